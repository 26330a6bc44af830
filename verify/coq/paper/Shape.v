(* The shape of f and of φ*, without derivatives.

   For a fixed φ, the quotient that defines f is a decreasing convex function of λ, and a maximum of
   such functions is one too. φ* is the zero of a function that increases in both λ and φ. *)
From Coq Require Import Reals Lra.
From Switchbound Require Import Statement RealFacts Exponent Root PaperStatement.
Local Open Scope R_scope.

(** * Logarithms *)

(* The logarithm lies strictly below its tangents. *)
Lemma ln_below_tangent x y : 0 < x -> 0 < y -> x <> y -> x * (ln y - ln x) < y - x.
Proof.
  intros Hx Hy Different.
  assert (Apart : ln y - ln x <> 0) by (intros Equal; apply Different, ln_inv; lra).
  apply exp_ineq1 in Apart. rewrite <- ln_quotient, exp_ln in Apart by auto using Rdiv_lt_0_compat.
  apply (Rmult_lt_compat_l x) in Apart; [|exact Hx].
  replace (x * (y / x)) with y in Apart by (field; lra). rewrite ln_quotient in Apart; lra.
Qed.

(* The same, with the point of contact. *)
Lemma ln_below_tangent_weak x y : 0 < x -> 0 < y -> x * (ln y - ln x) <= y - x.
Proof.
  intros Hx Hy. destruct (Req_dec x y) as [->|]; [lra|]. left. now apply ln_below_tangent.
Qed.

(* So it is strictly concave. *)
Lemma ln_concave x y t : 0 < x < y -> 0 < t < 1 ->
  t * ln x + (1 - t) * ln y < ln (t * x + (1 - t) * y).
Proof.
  intros Hxy Ht. assert (Between : x < t * x + (1 - t) * y < y) by nra.
  remember (t * x + (1 - t) * y) as m eqn:Mean.
  pose proof (ln_below_tangent m x ltac:(lra) ltac:(lra) ltac:(lra)) as Left.
  pose proof (ln_below_tangent m y ltac:(lra) ltac:(lra) ltac:(lra)) as Right.
  apply (Rmult_lt_compat_l t) in Left; [|lra]. apply (Rmult_lt_compat_l (1 - t)) in Right; [|lra].
  apply (Rmult_lt_reg_l m); lra.
Qed.

(** * The function f *)

(* f bounds the quotient for every φ < 1/2, since it is negative beyond (1 - λ)/2. *)
Lemma f_bounds_quotient lambda f phi : 0 < lambda < 1 -> is_f lambda f -> 0 < phi < 1 / 2 ->
  ln (1 - phi) - ln (lambda + phi) <= f * (ln (1 - phi) - ln phi).
Proof.
  intros Hlambda Hf Hphi. pose proof (ln_increasing phi (1 - phi) ltac:(lra) ltac:(lra)).
  destruct (Rle_or_lt phi ((1 - lambda) / 2)).
  - apply div_le_iff; [lra|]. rewrite <- !ln_quotient by lra. apply Hf. exists phi. split; lra.
  - pose proof (ln_mono (1 - phi) (lambda + phi) ltac:(lra) ltac:(lra)).
    pose proof (f_range lambda Hlambda f Hf).
    pose proof (Rmult_le_pos f (ln (1 - phi) - ln phi)). lra.
Qed.

(* The equation of a best rate, with its denominator cleared. *)
Lemma quotient_cleared lambda phi : 0 < lambda < 1 -> 0 < phi <= (1 - lambda) / 2 ->
  0 < ln (1 - phi) - ln phi /\
  ln (1 - phi) - ln (lambda + phi) = quotient lambda phi * (ln (1 - phi) - ln phi).
Proof.
  intros Hlambda Hphi. pose proof (ln_increasing phi (1 - phi) ltac:(lra) ltac:(lra)).
  split; [lra|]. unfold quotient. rewrite !ln_quotient by lra. field. lra.
Qed.

(* For some φ the bound is attained. *)
Lemma f_equals_quotient lambda f : 0 < lambda < 1 -> is_f lambda f ->
  exists phi, 0 < phi < 1 / 2 /\ 0 < ln (1 - phi) - ln phi /\
    ln (1 - phi) - ln (lambda + phi) = f * (ln (1 - phi) - ln phi).
Proof.
  intros Hlambda Hf. destruct (f_is_attained_holds lambda f Hlambda Hf) as [Hphi Attained].
  set (phi := (_ - lambda) / _) in *. clearbody phi. exists phi.
  split; [lra|]. rewrite Attained. now apply quotient_cleared.
Qed.

(* Use the best φ of the middle point at both ends. *)
Theorem f_convex_holds : f_convex.
Proof.
  intros lambda1 lambda2 t f1 f2 f H1 H2 Ht Hf1 Hf2 Hf.
  assert (Between : lambda1 < t * lambda1 + (1 - t) * lambda2 < lambda2) by nra.
  apply f_equals_quotient in Hf as (phi & Hphi & Denominator & Attained); [|lra].
  pose proof (f_bounds_quotient lambda1 f1 phi ltac:(lra) Hf1 Hphi) as Left.
  pose proof (f_bounds_quotient lambda2 f2 phi ltac:(lra) Hf2 Hphi) as Right.
  pose proof (ln_concave (lambda1 + phi) (lambda2 + phi) t ltac:(lra) Ht) as Concave.
  replace (t * (lambda1 + phi) + (1 - t) * (lambda2 + phi))
    with (t * lambda1 + (1 - t) * lambda2 + phi) in Concave by ring.
  apply (Rmult_le_compat_l t) in Left; [|lra]. apply (Rmult_le_compat_l (1 - t)) in Right; [|lra].
  apply (Rmult_lt_reg_r _ _ _ Denominator). lra.
Qed.

(* Use the best φ of the larger λ at the smaller one. *)
Lemma f_falls lambda1 lambda2 f1 f2 : 0 < lambda1 < lambda2 -> lambda2 < 1 ->
  is_f lambda1 f1 -> is_f lambda2 f2 -> f2 < f1.
Proof.
  intros H1 H2 Hf1 Hf2.
  destruct (f_equals_quotient lambda2 f2 ltac:(lra) Hf2) as (phi & Hphi & Denominator & Attained).
  pose proof (f_bounds_quotient lambda1 f1 phi ltac:(lra) Hf1 Hphi).
  pose proof (ln_increasing (lambda1 + phi) (lambda2 + phi) ltac:(lra) ltac:(lra)).
  apply (Rmult_lt_reg_r _ _ _ Denominator). lra.
Qed.

(* By convexity, f falls no faster from λ1 to λ2 than from λ1/2 to λ2, where it falls by under 1. *)
Theorem f_decreasing_holds : f_decreasing.
Proof.
  intros lambda1 lambda2 f1 f2 H1 H2 Hf1 Hf2.
  pose proof (f_falls lambda1 lambda2 f1 f2 H1 H2 Hf1 Hf2). split; [lra|].
  destruct (f_exists_holds (lambda1 / 2) ltac:(lra)) as (f0 & Hf0 & Range0).
  pose proof (f_range lambda2 ltac:(lra) f2 Hf2) as Range2.
  set (t := (lambda2 - lambda1) / (lambda2 - lambda1 / 2)).
  assert (Share : t * (lambda2 - lambda1 / 2) = lambda2 - lambda1) by (unfold t; field; lra).
  clearbody t. assert (Ht : 0 < t < 1) by (clear - Share H1; nra).
  replace lambda1 with (t * (lambda1 / 2) + (1 - t) * lambda2) in Hf1 by lra.
  pose proof (f_convex_holds (lambda1 / 2) lambda2 t f0 f2 f1 ltac:(lra) H2 Ht Hf0 Hf2 Hf1)
    as Convex.
  apply Rle_trans with t; [clear - Convex Ht Range0 Range2; nra|].
  replace (2 / lambda2 * _) with (2 * (lambda2 - lambda1) / lambda2) by (field; lra).
  apply le_div_iff; [lra|]. clear - Share Ht H1. nra.
Qed.

(* Near 0, take φ = λ, which gives f >= 1 - ln 2 / ln ((1 - λ)/λ). Near 1, use f < 1 - λ. *)
Theorem f_limits_hold : f_limits.
Proof.
  intros epsilon Hepsilon. set (tiny := exp (- (ln 2 / epsilon) - ln 2)).
  exists (Rmin epsilon (Rmin (1 / 2) tiny)).
  split; [repeat apply Rmin_pos; [lra|lra|apply exp_pos]|]. intros lambda f Hlambda Hf.
  pose proof (f_range lambda Hlambda f Hf) as Range. split.
  - intros [_ [Half Tiny]%Rmin_Rgt]%Rmin_Rgt. split; [|lra].
    pose proof (f_bounds_quotient lambda f lambda Hlambda Hf ltac:(lra)) as Bound.
    rewrite <- double, ln_mult in Bound by lra.
    apply ln_increasing in Tiny; [|lra]. unfold tiny in Tiny. rewrite ln_exp in Tiny.
    pose proof (ln_mono (/ 2) (1 - lambda) ltac:(lra) ltac:(lra)) as Rest.
    rewrite ln_Rinv in Rest by lra.
    pose proof (ln_increasing lambda (1 - lambda) ltac:(lra) ltac:(lra)).
    assert (Large : epsilon * (ln 2 / epsilon) < epsilon * (ln (1 - lambda) - ln lambda))
      by (apply Rmult_lt_compat_l; lra).
    replace (epsilon * (ln 2 / epsilon)) with (ln 2) in Large by (field; lra).
    apply (Rmult_lt_reg_r (ln (1 - lambda) - ln lambda)); lra.
  - intros Near. pose proof (Rmin_l epsilon (Rmin (1 / 2) tiny)).
    destruct (f_is_root_holds lambda f Hlambda Hf) as [Small _]. lra.
Qed.

(** * The best rate *)

(* At a best rate, the tangent inequalities of ln at λ/(1-f) and at (1+λ)φ/f must be equalities,
   because h(f) = 0. So the rate is the one that f determines. *)
Lemma best_rate_by_f lambda phi : 0 < lambda < 1 -> is_best_rate lambda phi ->
  lambda * (1 - phi) = (1 - quotient lambda phi) * (lambda + phi).
Proof.
  intros Hlambda [Hphi Hf]. destruct (quotient_cleared lambda phi Hlambda Hphi) as [_ Attained].
  fold (quotient lambda phi) in Hf. set (f := quotient lambda phi) in *. clearbody f.
  destruct (f_is_root_holds lambda f Hlambda Hf) as (Range & Zero & _).
  unfold h in Zero. rewrite !ln_quotient in Zero by lra.
  destruct (Req_dec ((1 - f) * (lambda + phi)) (lambda * (1 - phi))) as [|Different]; [lra|].
  apply ln_below_tangent in Different; try (apply Rmult_lt_0_compat; lra).
  assert (Other := ln_below_tangent_weak (f * (lambda + phi)) ((1 + lambda) * phi)
                     ltac:(apply Rmult_lt_0_compat; lra) ltac:(apply Rmult_lt_0_compat; lra)).
  rewrite !ln_mult in Different, Other by lra.
  apply (f_equal (Rmult (lambda + phi))) in Zero, Attained. lra.
Qed.

Definition x_ln_x (x : R) : R := x * ln x.

(* The last equation of Appendix C says that this is zero. *)
Definition imbalance (lambda phi : R) : R :=
  (x_ln_x (lambda + phi) - x_ln_x phi) - lambda * (x_ln_x phi + x_ln_x (1 - phi)).

(* The best rate is a zero of the imbalance. *)
Lemma best_rate_balanced lambda phi : 0 < lambda < 1 -> is_best_rate lambda phi ->
  imbalance lambda phi = 0.
Proof.
  intros Hlambda Best. pose proof (best_rate_by_f lambda phi Hlambda Best) as Rate.
  destruct (quotient_cleared lambda phi Hlambda (proj1 Best)) as [_ Attained].
  apply (f_equal (Rmult (lambda + phi))) in Attained.
  apply (f_equal (Rmult (ln (1 - phi) - ln phi))) in Rate. unfold imbalance, x_ln_x. lra.
Qed.

(* f is attained, and it determines the rate by a linear equation. *)
Theorem best_rate_unique_holds : best_rate_unique.
Proof.
  intros lambda Hlambda. destruct (f_exists_holds lambda Hlambda) as (f & Hf & Range).
  destruct (f_is_attained_holds lambda f Hlambda Hf) as [Hphi Attained].
  set (phi := (_ - lambda) / _) in *. clearbody phi.
  assert (Best : is_best_rate lambda phi) by (split; [|rewrite <- Attained]; assumption).
  exists phi. split; [exact Best|split].
  - intros other Best'.
    pose proof (best_rate_by_f lambda phi Hlambda Best) as Rate.
    pose proof (best_rate_by_f lambda other Hlambda Best') as Rate'.
    unfold quotient in Rate, Rate'.
    rewrite (is_lub_u _ _ _ (proj2 Best) Hf) in Rate.
    rewrite (is_lub_u _ _ _ (proj2 Best') Hf) in Rate'.
    apply (Rmult_eq_reg_l (1 + lambda - f)); lra.
  - pose proof (best_rate_balanced lambda phi Hlambda Best) as Zero.
    unfold imbalance, x_ln_x in Zero. lra.
Qed.

(* x ln x is strictly convex: the slope of a chord lies between the slopes at its ends. *)
Lemma chord_slope x y : 0 < x < y ->
  (ln x + 1) * (y - x) < x_ln_x y - x_ln_x x < (ln y + 1) * (y - x).
Proof.
  intros Hxy. pose proof (ln_below_tangent x y). pose proof (ln_below_tangent y x).
  unfold x_ln_x. lra.
Qed.

(* So it rises more over an interval that is moved to the right. *)
Lemma rise_increases x y d : 0 < x <= y -> 0 <= d ->
  x_ln_x (d + x) - x_ln_x x <= x_ln_x (d + y) - x_ln_x y.
Proof.
  intros [Hx [Less| ->]] [Hd| <-]; rewrite ?Rplus_0_l; try lra.
  destruct (Rle_or_lt (d + x) y) as [Apart|Overlap].
  - pose proof (chord_slope x (d + x) ltac:(lra)). pose proof (chord_slope y (d + y) ltac:(lra)).
    pose proof (Rmult_le_compat_l d _ _ ltac:(lra) (ln_mono (d + x) y ltac:(lra) Apart)). lra.
  - pose proof (chord_slope x y ltac:(lra)). pose proof (chord_slope (d + x) (d + y) ltac:(lra)).
    pose proof (Rmult_le_compat_l (y - x) _ _ ltac:(lra) (ln_mono y (d + x) ltac:(lra) ltac:(lra))).
    lra.
Qed.

(* The imbalance increases in φ, up to 1/2. *)
Lemma imbalance_in_phi lambda phi1 phi2 : 0 < lambda -> 0 < phi1 <= phi2 -> phi2 <= 1 / 2 ->
  imbalance lambda phi1 <= imbalance lambda phi2.
Proof.
  intros Hlambda H1 H2. pose proof (rise_increases phi1 phi2 lambda H1 ltac:(lra)).
  pose proof (rise_increases phi1 (1 - phi2) (phi2 - phi1) ltac:(lra) ltac:(lra)) as Entropy.
  replace (phi2 - phi1 + phi1) with phi2 in Entropy by ring.
  replace (phi2 - phi1 + (1 - phi2)) with (1 - phi1) in Entropy by ring.
  apply (Rmult_le_compat_l lambda) in Entropy; unfold imbalance; lra.
Qed.

(* The imbalance divided by λ increases strictly in λ. *)
Lemma imbalance_in_lambda lambda1 lambda2 phi : 0 < lambda1 < lambda2 -> 0 < phi ->
  lambda2 * imbalance lambda1 phi < lambda1 * imbalance lambda2 phi.
Proof.
  intros Hlambda Hphi.
  destruct (chord_slope phi (lambda1 + phi) ltac:(lra)) as [_ Before].
  destruct (chord_slope (lambda1 + phi) (lambda2 + phi) ltac:(lra)) as [After _].
  apply (Rmult_lt_compat_l (lambda2 - lambda1)) in Before; [|lra].
  apply (Rmult_lt_compat_l lambda1) in After; unfold imbalance; lra.
Qed.

(* If both λ and φ rose, the imbalance could not stay zero. *)
Theorem best_rate_decreasing_holds : best_rate_decreasing.
Proof.
  intros lambda1 lambda2 phi1 phi2 H1 H2 Best1 Best2. apply Rnot_le_lt. intros Rising.
  pose proof (proj1 Best1). pose proof (proj1 Best2).
  pose proof (imbalance_in_lambda lambda1 lambda2 phi1 H1 ltac:(lra)) as Strict.
  pose proof (imbalance_in_phi lambda2 phi1 phi2 ltac:(lra) ltac:(lra) ltac:(lra)) as Weak.
  rewrite (best_rate_balanced lambda1 phi1 ltac:(lra) Best1) in Strict.
  rewrite (best_rate_balanced lambda2 phi2 ltac:(lra) Best2) in Weak.
  apply (Rmult_le_compat_l lambda1) in Weak; lra.
Qed.
