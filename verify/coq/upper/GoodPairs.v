(** * Good pairs

    A pair (l, e) is good if the weight x^e and the fee l * x^(1+e) meet the demands of the weighted
    count. The definition of f says that (lambda, 1/f - 1) is good. With an exponent that is smaller
    by 1, there is room to lower lambda by delta. *)
From Coq Require Import Reals Lra.
From Switchbound Require Import Statement RealFacts Exponent Root.
Local Open Scope R_scope.

Definition good (l e : R) : Prop := forall a b, 0 <= a <= b ->
  a * (power b e - power a e) <= l * (a * power a e + b * power b e).

(** The condition is homogeneous, so only z = a/b matters: a curve must lie above a line. *)
Lemma good_of_ratio l e : 0 <= l ->
  (forall z, 0 < z <= 1 -> z - l <= (1 + l) * Rpower z (1 + e)) -> good l e.
Proof.
  intros Hl Above a b Hab.
  assert (Scale : 0 <= b * power b e) by (apply Rmult_le_pos; [lra|apply power_nonneg]).
  destruct (Req_dec a 0) as [->|Positive]; [nra|].
  set (z := a / b).
  assert (Ratio : a = z * b) by (unfold z; field; lra).
  assert (Hz : 0 < z <= 1) by nra.
  specialize (Above z Hz). rewrite Rpower_succ in Above by lra.
  apply (Rmult_le_compat_l _ _ _ Scale) in Above.
  rewrite Ratio, power_scale by lra. lra.
Qed.

(** Where h is not negative, lambda may be lowered by the factor exp (- h). *)
Lemma good_of_h lambda x : 0 < lambda -> 0 < x < 1 -> 0 <= h lambda x ->
  good (lambda * exp (- h lambda x)) (/ x - 1).
Proof.
  intros Hlambda Hx Hh. set (factor := exp (- h lambda x)). set (l := lambda * factor).
  assert (Hfactor : 0 < factor <= 1).
  { split; [apply exp_pos|]. rewrite <- exp_0. apply exp_mono. lra. }
  assert (Hl : 0 < l) by (apply Rmult_lt_0_compat; lra).
  (* Both logarithms in h fall by at most h. *)
  assert (First : ln l = ln lambda - h lambda x).
  { unfold l. rewrite ln_mult by lra. unfold factor. now rewrite ln_exp. }
  assert (Second : ln (1 + lambda) - h lambda x <= ln (1 + l)).
  { unfold Rminus. rewrite <- (ln_exp (- h lambda x)). fold factor. rewrite <- ln_mult by lra.
    apply ln_mono; unfold l; nra. }
  assert (Still : 0 <= h l x).
  { apply (Rmult_le_compat_l x) in Second; [|lra].
    unfold h in *. rewrite !ln_quotient in * by lra. rewrite First. lra. }
  apply exp_mono in Still. rewrite exp_0 in Still.
  apply good_of_ratio; [lra|]. intros z Hz.
  pose proof (h_lower l x z Hl Hx (proj1 Hz)) as Means.
  rewrite Rplus_minus. clear - Still Means Hz. nra.
Qed.

Section TwoPairs.
Variables lambda f : R.
Hypothesis lambda_range : 0 < lambda < 1.
Hypothesis Hf : is_f lambda f.

(** The first pair is the definition of f. *)
Lemma first_pair : good lambda (/ f - 1).
Proof.
  apply good_of_ratio; [lra|].
  rewrite Rplus_minus. now apply curve_above_line.
Qed.

(** For f < 1/2, the second pair uses h at this point. *)
Lemma second_point : f < 1 / 2 -> f < f / (1 - f) < 1.
Proof.
  intros Small. pose proof (f_range lambda lambda_range f Hf).
  assert (f / (1 - f) * (1 - f) = f) by (field; lra).
  nra.
Qed.

(** h is positive there, and so is delta. *)
Lemma delta_range : 0 < delta lambda f <= lambda.
Proof.
  unfold delta. destruct Rle_dec as [Large|Small]; [lra|].
  assert (Positive : 0 < h lambda (f / (1 - f))).
  { apply (h_positive lambda f lambda_range Hf), second_point. lra. }
  assert (Factor : 0 < exp (- h lambda (f / (1 - f))) < 1).
  { split; [apply exp_pos|]. rewrite <- exp_0 at 2. apply exp_increasing. lra. }
  nra.
Qed.

(** The second pair has the exponent max (0, 1/f - 2). *)
Lemma second_pair : exists e, 0 <= e /\ / f - 1 <= 1 + e /\ good (lambda - delta lambda f) e.
Proof.
  pose proof (f_range lambda lambda_range f Hf) as Range.
  assert (Inverse : f * / f = 1) by (field; lra).
  unfold delta. destruct Rle_dec as [Large|Small].
  - (* All weights are equal, so no fee is needed. *)
    exists 0. split; [lra|]. split; [nra|].
    apply good_of_ratio; [lra|]. intros z Hz. rewrite Rplus_0_r, Rpower_1; lra.
  - exists (/ f - 2). split; [nra|]. split; [lra|].
    pose proof (second_point ltac:(lra)) as Point.
    replace (/ f - 2) with (/ (f / (1 - f)) - 1) by (field; lra).
    replace (lambda - _) with (lambda * exp (- h lambda (f / (1 - f)))) by ring.
    apply good_of_h; [lra..|].
    left. now apply (h_positive lambda f).
Qed.
End TwoPairs.

(** We may divide by delta. *)
Theorem delta_is_positive_holds : delta_is_positive.
Proof. exact delta_range. Qed.
