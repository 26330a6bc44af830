(** * The exponent f

    The substitution z = (lambda + phi) / (1 - phi) turns the definition of f into a picture.
    The curve z^(1/f) lies above the line (z - lambda) / (1 + lambda), which gives the upper bound.
    It also touches the line, which gives the lower bound. *)
From Coq Require Import Reals Lra.
From Switchbound Require Import Statement RealFacts.
Local Open Scope R_scope.

Section Exponent.
Variable lambda : R.
Hypothesis lambda_range : 0 < lambda < 1.

(** f is the least upper bound of [quotient]. *)
Definition quotient phi := ln ((1 - phi) / (lambda + phi)) / ln ((1 - phi) / phi).
Definition line z := (z - lambda) / (1 + lambda).

(** ** The substitution *)

(** The line is positive, and below the diagonal. *)
Lemma line_range z : lambda < z <= 1 -> 0 < line z < z.
Proof.
  intros Hz.
  assert (line z * (1 + lambda) = z - lambda) by (unfold line; field; lra).
  nra.
Qed.

(** From phi to z ... *)
Lemma quotient_as_z phi : 0 < phi <= (1 - lambda) / 2 ->
  let z := (lambda + phi) / (1 - phi) in lambda < z <= 1 /\ quotient phi = ln z / ln (line z).
Proof.
  intros Hphi z.
  assert (z * (1 - phi) = lambda + phi) by (unfold z; field; lra).
  assert (Hz : lambda < z <= 1) by nra.
  split; [exact Hz|].
  pose proof (line_range z Hz).
  assert (ln (line z) < 0) by (apply ln_lt_0; lra).
  unfold quotient.
  replace ((1 - phi) / (lambda + phi)) with (/ z) by (unfold z; field; lra).
  replace ((1 - phi) / phi) with (/ line z) by (unfold line, z; field; nra).
  rewrite !ln_Rinv by lra. field. lra.
Qed.

(** ... and from z to phi. *)
Lemma phi_of_z z : lambda < z <= 1 ->
  let phi := (z - lambda) / (1 + z) in
  0 < phi <= (1 - lambda) / 2 /\ ln z / ln (line z) = quotient phi.
Proof.
  intros Hz phi.
  assert (phi * (1 + z) = z - lambda) by (unfold phi; field; lra).
  assert (Hphi : 0 < phi <= (1 - lambda) / 2) by nra.
  split; [exact Hphi|].
  destruct (quotient_as_z phi Hphi) as [_ ->].
  now replace ((lambda + phi) / (1 - phi)) with z by (unfold phi; field; lra).
Qed.

(** So every z comes from some phi. *)
Lemma z_as_quotient z : lambda < z <= 1 ->
  exists phi, 0 < phi <= (1 - lambda) / 2 /\ ln z / ln (line z) = quotient phi.
Proof. intros Hz. eexists. now apply phi_of_z. Qed.

(** Clearing the denominator, which is negative. *)
Lemma quotient_le_iff z y : lambda < z <= 1 -> ln z / ln (line z) <= y <-> y * ln (line z) <= ln z.
Proof.
  intros Hz. pose proof (line_range z Hz).
  assert (ln (line z) < 0) by (apply ln_lt_0; lra).
  assert (ln z / ln (line z) * ln (line z) = ln z) by (field; lra).
  split; nra.
Qed.

(** ** f exists *)

(** For y > 0 this says that the curve z^(1/y) lies above the line. *)
Definition dominates y := forall z, lambda < z <= 1 -> y * ln (line z) <= ln z.

(** The numbers that dominate are the upper bounds of the quotient, so f is the least of them. *)
Lemma dominates_iff y : dominates y <->
  is_upper_bound (fun x => exists phi, 0 < phi <= (1 - lambda) / 2 /\ x = quotient phi) y.
Proof.
  split.
  - intros Dominates x (phi & Hphi & ->).
    destruct (quotient_as_z phi Hphi) as [Hz ->].
    apply quotient_le_iff; auto.
  - intros Bound z Hz.
    apply quotient_le_iff, Bound, z_as_quotient; exact Hz.
Qed.

(** The diagonal lies above the line. *)
Lemma one_dominates : dominates 1.
Proof.
  intros z Hz%line_range. rewrite Rmult_1_l.
  apply ln_mono; lra.
Qed.

(** The quotient is bounded and has a value, so it has a least upper bound. *)
Lemma some_f : exists f, is_f lambda f.
Proof.
  set (values x := exists phi, 0 < phi <= (1 - lambda) / 2 /\ x = quotient phi).
  destruct (completeness values) as [f Hf].
  - exists 1. apply dominates_iff, one_dominates.
  - exists (quotient ((1 - lambda) / 2)), ((1 - lambda) / 2). split; [lra|reflexivity].
  - now exists f.
Qed.

(** ** The curve lies above the line *)

Variable f : R.
Hypothesis Hf : is_f lambda f.

(** f dominates ... *)
Lemma f_dominates : dominates f.
Proof. apply dominates_iff, Hf. Qed.

(** ... and no smaller number does. *)
Lemma f_least y : dominates y -> f <= y.
Proof. intros Dominates. apply Hf, dominates_iff, Dominates. Qed.

(** f is positive, since any z strictly between lambda and 1 has a positive quotient. *)
Lemma f_range : 0 < f <= 1.
Proof.
  split; [|apply f_least, one_dominates].
  set (z := (1 + lambda) / 2).
  assert (Hz : lambda < z < 1) by (unfold z; lra).
  assert (Line : 0 < line z < z) by (apply line_range; lra).
  assert (f * ln (line z) <= ln z) by (apply f_dominates; lra).
  assert (ln z < 0) by (apply ln_lt_0; lra).
  assert (ln (line z) < 0) by (apply ln_lt_0; lra).
  nra.
Qed.

(** So the curve is convex. *)
Lemma inverse_f_large : 1 <= / f.
Proof.
  pose proof f_range.
  rewrite <- Rinv_1. apply Rinv_le_contravar; lra.
Qed.

(** The definition of f, without logarithms. *)
Lemma curve_above_line z : 0 < z <= 1 -> z - lambda <= (1 + lambda) * Rpower z (/ f).
Proof.
  intros Hz. pose proof (Rpower_pos z (/ f)).
  destruct (Rle_dec z lambda) as [Small|Large]; [nra|].
  rewrite Rmult_comm. apply div_le_iff; [lra|]. fold (line z).
  rewrite <- (exp_ln (line z)) by (apply line_range; lra).
  apply exp_mono. rewrite Rmult_comm. apply le_div_iff; [apply f_range|].
  rewrite Rmult_comm. apply f_dominates. lra.
Qed.

(** The same for every z >= 0. Beyond 1 the curve is even above the diagonal. *)
Lemma power_above_line z : 0 <= z -> z - lambda <= (1 + lambda) * power z (/ f).
Proof.
  intros [Hz| <-]; [|rewrite power_zero; lra].
  rewrite power_pos by exact Hz.
  destruct (Rle_dec z 1) as [Small|Large]; [now apply curve_above_line|].
  assert (Diagonal : Rpower z 1 <= Rpower z (/ f)) by (apply Rle_Rpower, inverse_f_large; lra).
  rewrite Rpower_1 in Diagonal by exact Hz. nra.
Qed.

(** ** The curve touches the line *)

(** With a gap between the curve and the line, a smaller number than f would dominate. *)
Lemma no_gap gap : 0 < gap -> ~ forall z, lambda <= z <= 1 -> line z + gap <= Rpower z (/ f).
Proof.
  intros Hgap Above. pose proof f_range as Range. pose proof inverse_f_large.
  pose proof (ln_lt_0 lambda lambda_range).
  assert (0 < ln (1 + gap)) by (apply ln_gt_0; lra).
  (* Raising the exponent by [extra] lowers the curve by at most the factor 1 + gap. *)
  set (extra := ln (1 + gap) / - ln lambda).
  assert (Hextra : 0 < extra) by (apply Rdiv_lt_0_compat; lra).
  assert (Factor : extra * ln lambda = - ln (1 + gap)) by (unfold extra; field; lra).
  assert (Smaller : dominates (/ (/ f + extra))).
  { intros z Hz. pose proof (line_range z Hz) as Line.
    assert (Gap : line z + gap <= Rpower z (/ f)) by (apply Above; lra).
    assert (Log : ln (line z * (1 + gap)) <= ln (Rpower z (/ f))) by (apply ln_mono; nra).
    unfold Rpower in Log. rewrite ln_mult, ln_exp in Log by lra.
    assert (ln lambda <= ln z) by (apply ln_mono; lra).
    rewrite Rmult_comm. apply div_le_iff; nra. }
  apply f_least in Smaller. rewrite <- (Rmult_1_l (/ _)) in Smaller.
  apply le_div_iff in Smaller; [|lra].
  assert (f * / f = 1) by (field; lra).
  nra.
Qed.

(** The distance between them is continuous, so it has a minimum, which cannot be positive. *)
Lemma curve_touches_line : exists mu, lambda < mu < 1 /\ Rpower mu (/ f) <= line mu.
Proof.
  set (distance z := Rpower z (/ f) - line z).
  assert (Continuous : forall z, lambda <= z <= 1 -> continuity_pt distance z).
  { intros z Hz. apply (continuity_pt_minus (fun z => Rpower z (/ f)) line).
    - apply derivable_continuous_pt. eexists. apply derivable_pt_lim_power. lra.
    - unfold line. reg. }
  destruct (continuity_ab_min distance lambda 1) as (mu & Minimum & Hmu); [lra|exact Continuous|].
  assert (Touch : Rpower mu (/ f) <= line mu).
  { apply Rnot_lt_le. intros Gap. apply (no_gap (distance mu)); unfold distance in *; [lra|].
    intros z Hz%Minimum. lra. }
  exists mu. split; [|exact Touch].
  (* At both ends of the interval the curve is strictly above the line. *)
  apply le_div_iff in Touch; [|lra]. split.
  - pose proof (Rpower_pos mu (/ f)). nra.
  - destruct (Req_dec mu 1) as [->|Below]; [rewrite Rpower_one in Touch|]; lra.
Qed.

(** In the construction, a level costs the factor r in edges and gains the factor 1/mu in switches.
    At the point of contact, that gain is r^f. *)
Lemma best_rate : exists mu r,
  lambda < mu < 1 /\ 1 < r /\ (mu - lambda) * r = 1 + lambda /\ Rpower r f <= / mu.
Proof.
  destruct curve_touches_line as (mu & Hmu & Touch). pose proof f_range.
  assert (Line : 0 < line mu < mu) by (apply line_range; lra).
  exists mu, (/ line mu). split; [exact Hmu|]. repeat split.
  - rewrite <- Rinv_1. apply Rinv_lt_contravar; lra.
  - unfold line. field. lra.
  - unfold Rpower. rewrite ln_Rinv, <- Ropp_mult_distr_r, exp_Ropp by lra.
    apply Rinv_le_contravar; [lra|].
    rewrite <- (Rpower_root mu f) at 1 by lra.
    apply Rle_Rpower_l; [lra|]. split; [apply Rpower_pos|exact Touch].
Qed.
End Exponent.

(** Every lambda has an f. *)
Theorem f_exists_holds : f_exists.
Proof.
  intros lambda Hlambda. destruct (some_f lambda Hlambda) as [f Hf].
  exists f. split; [exact Hf|]. exact (f_range lambda Hlambda f Hf).
Qed.
