(* The exponent f. The curve z^(1/f) lies above the line (z - lambda) / (1 + lambda), which
   gives the upper bound, and touches it, which gives the lower bound. *)
From Coq Require Import Reals Lra.
From Switchbound Require Import Statement RealFacts.
Local Open Scope R_scope.

Section Exponent.
Variable lambda : R.
Hypothesis lambda_range : 0 < lambda < 1.

Definition quotient phi := ln ((1 - phi) / (lambda + phi)) / ln ((1 - phi) / phi).
Definition line z := (z - lambda) / (1 + lambda).

(* The line is positive, and below the diagonal. *)
Lemma line_range z : lambda < z <= 1 -> 0 < line z < z.
Proof.
  intros. assert (line z * (1 + lambda) = z - lambda) by (unfold line; field; lra). nra.
Qed.

(* The substitution z = (lambda + phi) / (1 - phi), in one direction and in the other. *)
Lemma quotient_as_z phi : 0 < phi <= (1 - lambda) / 2 ->
  let z := (lambda + phi) / (1 - phi) in lambda < z <= 1 /\ quotient phi = ln z / ln (line z).
Proof.
  intros Hphi z. assert (z * (1 - phi) = lambda + phi) by (unfold z; field; lra).
  assert (Hz : lambda < z <= 1) by nra. split; [exact Hz|].
  pose proof (line_range z Hz). pose proof (ln_lt_0 (line z) ltac:(lra)). unfold quotient.
  replace ((1 - phi) / (lambda + phi)) with (/ z) by (unfold z; field; lra).
  replace ((1 - phi) / phi) with (/ line z) by (unfold line, z; field; nra).
  rewrite !ln_Rinv by lra. field. lra.
Qed.

Lemma z_as_quotient z : lambda < z <= 1 ->
  exists phi, 0 < phi <= (1 - lambda) / 2 /\ ln z / ln (line z) = quotient phi.
Proof.
  intros Hz. set (phi := (z - lambda) / (1 + z)). exists phi.
  assert (phi * (1 + z) = z - lambda) by (unfold phi; field; lra).
  assert (Hphi : 0 < phi <= (1 - lambda) / 2) by nra. split; [exact Hphi|].
  destruct (quotient_as_z phi Hphi) as [_ ->].
  now replace ((lambda + phi) / (1 - phi)) with z by (unfold phi; field; lra).
Qed.

(* Clearing the denominator, which is negative. *)
Lemma quotient_le_iff z y : lambda < z <= 1 -> ln z / ln (line z) <= y <-> y * ln (line z) <= ln z.
Proof.
  intros Hz. pose proof (line_range z Hz). pose proof (ln_lt_0 (line z) ltac:(lra)).
  assert (ln z / ln (line z) * ln (line z) = ln z) by (field; lra). split; nra.
Qed.

(* f is the least y with this property. *)
Definition dominates y := forall z, lambda < z <= 1 -> y * ln (line z) <= ln z.

Lemma dominates_iff y : dominates y <->
  is_upper_bound (fun x => exists phi, 0 < phi <= (1 - lambda) / 2 /\ x = quotient phi) y.
Proof.
  split.
  - intros H x (phi & Hphi & ->). destruct (quotient_as_z phi Hphi) as [Hz ->].
    apply quotient_le_iff; auto.
  - intros H z Hz. apply quotient_le_iff, H, z_as_quotient; exact Hz.
Qed.

Lemma one_dominates : dominates 1.
Proof. intros z Hz%line_range. rewrite Rmult_1_l. apply ln_mono; lra. Qed.

(* The supremum exists. *)
Lemma some_f : exists f, is_f lambda f.
Proof.
  unfold is_f. edestruct completeness as [f Hf]; [| |exists f; exact Hf].
  - exists 1. apply dominates_iff, one_dominates.
  - eexists. exists ((1 - lambda) / 2). split; [lra|reflexivity].
Qed.

Variable f : R.
Hypothesis Hf : is_f lambda f.

Lemma f_dominates : dominates f.
Proof. apply dominates_iff, Hf. Qed.

Lemma f_least y : dominates y -> f <= y.
Proof. intros H. apply Hf, dominates_iff, H. Qed.

Lemma f_range : 0 < f <= 1.
Proof.
  split; [|apply f_least, one_dominates].
  set (z := (1 + lambda) / 2). assert (Hz : lambda < z < 1) by (unfold z; lra).
  pose proof (f_dominates z ltac:(lra)). pose proof (line_range z ltac:(lra)).
  pose proof (ln_lt_0 z ltac:(lra)). pose proof (ln_lt_0 (line z) ltac:(lra)). nra.
Qed.

(* The definition of f, without logarithms. *)
Lemma curve_above_line z : 0 < z <= 1 -> z - lambda <= (1 + lambda) * Rpower z (/ f).
Proof.
  intros Hz. pose proof (Rpower_pos z (/ f)). destruct (Rle_dec z lambda); [nra|].
  rewrite Rmult_comm. apply div_le_iff; [lra|]. fold (line z).
  rewrite <- (exp_ln (line z)) by (apply line_range; lra). apply exp_mono.
  rewrite Rmult_comm. apply le_div_iff; [apply f_range|].
  rewrite Rmult_comm. apply f_dominates. lra.
Qed.

(* With a gap between the curve and the line, a smaller number would dominate. *)
Lemma no_gap gap : 0 < gap -> ~ forall z, lambda <= z <= 1 -> line z + gap <= Rpower z (/ f).
Proof.
  intros Hgap Above. pose proof f_range as Rf. pose proof (Rinv_0_lt_compat f ltac:(lra)).
  pose proof (ln_lt_0 lambda lambda_range). pose proof (ln_gt_0 (1 + gap) ltac:(lra)).
  set (extra := ln (1 + gap) / - ln lambda).
  assert (Hextra : 0 < extra) by (apply Rdiv_lt_0_compat; lra).
  assert (Eextra : extra * ln lambda = - ln (1 + gap)) by (unfold extra; field; lra).
  assert (Smaller : dominates (/ (/ f + extra))).
  { intros z Hz. pose proof (line_range z Hz) as Hline. specialize (Above z ltac:(lra)).
    assert (Log : ln (line z * (1 + gap)) <= ln (Rpower z (/ f))) by (apply ln_mono; nra).
    unfold Rpower in Log. rewrite ln_mult, ln_exp in Log by lra.
    pose proof (ln_mono lambda z ltac:(lra) ltac:(lra)).
    rewrite Rmult_comm. apply div_le_iff; nra. }
  apply f_least in Smaller. rewrite <- (Rmult_1_l (/ _)) in Smaller.
  apply le_div_iff in Smaller; [|lra]. assert (f * / f = 1) by (field; lra). nra.
Qed.

(* The supremum that defines f is attained. *)
Lemma curve_touches_line : exists mu, lambda < mu < 1 /\ Rpower mu (/ f) <= line mu.
Proof.
  destruct (continuity_ab_min (fun z => Rpower z (/ f) - line z) lambda 1) as (mu & Min & Hmu).
  - lra.
  - intros z Hz. apply (continuity_pt_minus (fun z => Rpower z (/ f)) line); [|unfold line; reg].
    apply derivable_continuous_pt. eexists. apply derivable_pt_lim_power. lra.
  - assert (Touch : Rpower mu (/ f) <= line mu).
    { apply Rnot_lt_le. intros Gap. apply (no_gap (Rpower mu (/ f) - line mu)); [lra|].
      intros z Hz%Min. lra. }
    exists mu. split; [|exact Touch]. apply le_div_iff in Touch; [|lra].
    pose proof (Rpower_pos mu (/ f)). split; [nra|].
    destruct (Req_dec mu 1) as [->|]; [rewrite Rpower_one in Touch|]; lra.
Qed.

(* In the construction a level costs the factor r in edges, and gains 1/mu in switches. *)
Lemma best_rate : exists mu r,
  lambda < mu < 1 /\ 1 < r /\ (mu - lambda) * r = 1 + lambda /\ Rpower r f <= / mu.
Proof.
  destruct curve_touches_line as (mu & Hmu & Touch). pose proof f_range.
  pose proof (line_range mu ltac:(lra)). exists mu, (/ line mu). repeat split; try lra.
  - rewrite <- Rinv_1. apply Rinv_lt_contravar; lra.
  - unfold line. field. lra.
  - unfold Rpower. rewrite ln_Rinv, <- Ropp_mult_distr_r, exp_Ropp by lra.
    apply Rinv_le_contravar; [lra|]. rewrite <- (Rpower_root mu f) at 1 by lra.
    apply Rle_Rpower_l; [lra|]. split; [apply Rpower_pos|exact Touch].
Qed.
End Exponent.

Theorem f_exists_holds : f_exists.
Proof.
  intros lambda Hl. destruct (some_f lambda Hl) as [f Hf].
  exists f. split; [exact Hf|exact (f_range lambda Hl f Hf)].
Qed.
