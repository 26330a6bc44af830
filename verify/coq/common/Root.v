(** * f is the root of h

    By the inequality of the means, exp (h x) is the least value, over all z > 0, of (lambda + (1 +
    lambda) * z^(1/x)) / z. So h x has the sign of the smallest distance from the line (z - lambda)
    / (1 + lambda) up to the curve z^(1/x). That distance is 0 for x = f. *)
From Coq Require Import Reals Lra.
From Switchbound Require Import Statement RealFacts Exponent.
Local Open Scope R_scope.

(** ** The least value *)

(** The geometric mean of lambda / (1 - x) and (1 + lambda) / x * z^(1/x). *)
Lemma geometric_mean lambda x z : 0 < lambda -> 0 < x < 1 -> 0 < z ->
  exp ((1 - x) * ln (lambda / (1 - x)) + x * ln ((1 + lambda) / x * Rpower z (/ x))) =
  exp (h lambda x) * z.
Proof.
  intros Hlambda Hx Hz.
  rewrite (ln_mult ((1 + lambda) / x)); [|apply Rdiv_lt_0_compat; lra|apply Rpower_pos].
  rewrite <- (exp_ln z Hz) at 2. rewrite <- exp_plus. f_equal.
  unfold h, Rpower. rewrite ln_exp. field. lra.
Qed.

(** No z gives less than exp (h x) ... *)
Lemma h_lower lambda x z : 0 < lambda -> 0 < x < 1 -> 0 < z ->
  exp (h lambda x) * z <= lambda + (1 + lambda) * Rpower z (/ x).
Proof.
  intros Hlambda Hx Hz. rewrite <- geometric_mean by assumption.
  eapply Rle_trans; [apply means_inequality|].
  - lra.
  - apply Rdiv_lt_0_compat; lra.
  - apply Rmult_lt_0_compat; [apply Rdiv_lt_0_compat; lra|apply Rpower_pos].
  - right. field. lra.
Qed.

(** ... and the z at which the two terms of the mean are equal gives just that. *)
Lemma h_attained lambda x : 0 < lambda -> 0 < x < 1 -> exists z, 0 < z /\
  exp (h lambda x) * z = lambda / (1 - x) /\
  lambda + (1 + lambda) * Rpower z (/ x) = lambda / (1 - x).
Proof.
  intros Hlambda Hx.
  assert (Term : 0 < lambda / (1 - x)) by (apply Rdiv_lt_0_compat; lra).
  set (height := lambda / (1 - x) * (x / (1 + lambda))).
  assert (Hheight : 0 < height) by (apply Rmult_lt_0_compat, Rdiv_lt_0_compat; lra).
  exists (Rpower height x). split; [apply Rpower_pos|].
  rewrite <- geometric_mean by auto using Rpower_pos.
  rewrite root_Rpower by lra. split.
  - replace ((1 + lambda) / x * height) with (lambda / (1 - x)) by (unfold height; field; lra).
    rewrite <- (exp_ln _ Term) at 3. f_equal. ring.
  - unfold height. field. lra.
Qed.

(** ** The sign of h *)

Section Root.
Variables lambda f : R.
Hypothesis lambda_range : 0 < lambda < 1.
Hypothesis Hf : is_f lambda f.

(** At the point mu where the curve for f touches the line, [h_lower] bounds h from above. *)
Lemma h_at_contact : exists mu, 0 < mu < 1 /\ forall x, 0 < x < 1 ->
  (exp (h lambda x) - 1) * mu <= (1 + lambda) * (Rpower mu (/ x) - Rpower mu (/ f)).
Proof.
  destruct (curve_touches_line lambda lambda_range f Hf) as (mu & Hmu & Touch).
  apply le_div_iff in Touch; [|lra].
  exists mu. split; [lra|]. intros x Hx.
  pose proof (h_lower lambda x mu ltac:(lra) Hx ltac:(lra)). lra.
Qed.

(** Below f, the curve dips under the line. *)
Lemma h_negative x : 0 < x < f -> h lambda x < 0.
Proof.
  intros Hx. pose proof (f_range lambda lambda_range f Hf) as Range.
  destruct h_at_contact as (mu & Hmu & Contact). specialize (Contact x ltac:(lra)).
  assert (Lower : Rpower mu (/ x) < Rpower mu (/ f)).
  { apply Rpower_falls; [exact Hmu|]. apply Rinv_lt_contravar; nra. }
  apply exp_lt_inv. rewrite exp_0.
  apply Rmult_lt_reg_r with mu; nra.
Qed.

(** At f it touches the line. *)
Lemma h_at_f_nonpos : f < 1 -> h lambda f <= 0.
Proof.
  intros Below. pose proof (f_range lambda lambda_range f Hf) as Range.
  destruct h_at_contact as (mu & Hmu & Contact). specialize (Contact f ltac:(lra)).
  apply Rnot_lt_le. intros Positive%exp_increasing. rewrite exp_0 in Positive. nra.
Qed.

(** h is positive at 1 - lambda, which is therefore above f. *)
Lemma f_below_complement : f < 1 - lambda.
Proof.
  assert (Positive : 0 < h lambda (1 - lambda)).
  { unfold h. replace (lambda / (1 - (1 - lambda))) with 1 by (field; lra).
    rewrite ln_1, ln_quotient by lra.
    assert (ln (1 - lambda) < ln (1 + lambda)) by (apply ln_increasing; lra).
    nra. }
  apply Rnot_le_lt. intros [Above|Equal].
  - pose proof (h_negative (1 - lambda)). lra.
  - rewrite Equal in Positive. pose proof h_at_f_nonpos. lra.
Qed.

(** The curve for f is nowhere below the line, so h f is not negative either. *)
Lemma h_at_f : h lambda f = 0.
Proof.
  pose proof (f_range lambda lambda_range f Hf). pose proof f_below_complement.
  apply Rle_antisym; [apply h_at_f_nonpos; lra|].
  destruct (h_attained lambda f) as (z & Hz & Mean & Curve); [lra..|].
  pose proof (power_above_line lambda lambda_range f Hf z ltac:(lra)) as Above.
  rewrite power_pos in Above by exact Hz.
  apply Rnot_lt_le. intros Negative%exp_increasing. rewrite exp_0 in Negative. nra.
Qed.

(** Above f, the curve stays strictly above the line. *)
Lemma h_positive x : f < x < 1 -> 0 < h lambda x.
Proof.
  intros Hx. pose proof (f_range lambda lambda_range f Hf) as Range.
  destruct (h_attained lambda x) as (z & Hz & Mean & Curve); [lra..|].
  assert (Above : z < lambda + (1 + lambda) * Rpower z (/ x)).
  { destruct (Rlt_or_le z 1) as [Small|Large].
    - pose proof (curve_above_line lambda lambda_range f Hf z ltac:(lra)) as AtF.
      assert (Higher : Rpower z (/ f) < Rpower z (/ x)).
      { apply Rpower_falls; [lra|]. apply Rinv_lt_contravar; nra. }
      clear - AtF Higher lambda_range. nra.
    - assert (Diagonal : Rpower z 1 <= Rpower z (/ x)).
      { apply Rle_Rpower; [exact Large|]. rewrite <- Rinv_1. apply Rinv_le_contravar; lra. }
      rewrite Rpower_1 in Diagonal by exact Hz.
      clear - Diagonal Large lambda_range. nra. }
  apply exp_lt_inv. rewrite exp_0.
  apply Rmult_lt_reg_r with z; lra.
Qed.

(** The point of contact is lambda / (1 - f). *)
Lemma contact_point : let mu := lambda / (1 - f) in
  lambda < mu < 1 /\ Rpower mu (/ f) = line lambda mu.
Proof.
  intros mu. pose proof (f_range lambda lambda_range f Hf). pose proof f_below_complement.
  assert (mu * (1 - f) = lambda) by (unfold mu; field; lra).
  split; [nra|].
  destruct (h_attained lambda f) as (z & _ & Mean & Curve); [lra..|].
  rewrite h_at_f, exp_0, Rmult_1_l in Mean. subst z. fold mu in Curve.
  unfold line. rewrite <- Curve at 2. field. lra.
Qed.
End Root.

(** f is the only root of h between 0 and 1, and h changes its sign there. *)
Theorem f_is_root_holds : f_is_root.
Proof.
  intros lambda f Hlambda Hf. repeat split.
  - now apply (f_range lambda).
  - now apply f_below_complement.
  - now apply h_at_f.
  - now apply h_negative.
  - now apply h_positive.
Qed.

(** The phi of the point of contact attains the maximum. *)
Theorem f_is_attained_holds : f_is_attained.
Proof.
  intros lambda f Hlambda Hf mu phi. pose proof (f_range lambda Hlambda f Hf).
  destruct (contact_point lambda f Hlambda Hf) as [Hmu Contact]. fold mu in Hmu, Contact.
  destruct (phi_of_z lambda Hlambda mu) as [Hphi Quotient]; [lra|].
  split; [exact Hphi|].
  change (f = quotient lambda phi). unfold phi. rewrite <- Quotient, <- Contact.
  assert (ln mu < 0) by (apply ln_lt_0; lra).
  unfold Rpower. rewrite ln_exp. field. lra.
Qed.

(** Conversely, a root of h is f. *)
Lemma root_is_f lambda x : 0 < lambda < 1 -> 0 < x < 1 -> h lambda x = 0 -> is_f lambda x.
Proof.
  intros Hlambda Hx Zero. destruct (some_f lambda Hlambda) as [f Hf].
  destruct (Rtotal_order x f) as [Below|[->|Above]].
  - pose proof (h_negative lambda f Hlambda Hf x). lra.
  - exact Hf.
  - pose proof (h_positive lambda f Hlambda Hf x). lra.
Qed.

(** One value is known exactly. *)
Lemma f_of_one_third : is_f (1 / 3) (1 / 3).
Proof.
  apply root_is_f; [lra..|]. unfold h.
  replace (1 / 3 / (1 - 1 / 3)) with (/ 2) by field.
  replace ((1 + 1 / 3) / (1 / 3)) with (2 * 2) by field.
  rewrite ln_Rinv, ln_mult by lra. field.
Qed.
