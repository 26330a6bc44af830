(* The potential is convex, so a given total costs least if it is split evenly. *)
From Coq Require Import Reals Lra.
From Switchbound Require Import Statement Counting RealFacts Neighbours.
Local Open Scope R_scope.

Section Convexity.
Variable f : R.
Hypothesis f_range : 0 < f <= 1.
Local Notation P := (potential f).

Lemma potential_pos x : 0 < x -> 0 < P x.
Proof. intros Hx. unfold potential. rewrite power_pos by exact Hx. apply Rpower_pos. Qed.

(* P lies above its tangent at x, whose slope is P(x)/(f·x). This is Bernoulli's inequality for
   the ratio P(y)/P(x). *)
Lemma above_tangent x y : 0 < x -> 0 <= y -> P x * (y - x) <= f * x * (P y - P x).
Proof.
  intros Hx Hy. pose proof (Rmult_lt_0_compat _ _ Hx (potential_pos x Hx)) as Scale.
  destruct Hy as [Hy| <-].
  - assert (Ratio : 0 < y / x) by now apply Rdiv_lt_0_compat.
    pose proof (bernoulli (Rpower (y / x) (/ f)) f (Rpower_pos _ _) ltac:(lra)) as Bernoulli.
    rewrite Rpower_root in Bernoulli by lra.
    apply (Rmult_le_compat_l (x * P x)) in Bernoulli; [|lra].
    replace y with (y / x * x) by (field; lra).
    unfold potential in *. rewrite power_scale by lra. lra.
  - unfold potential in *. rewrite power_zero. nra.
Qed.

Variables (G : graph) (A : nat -> bool) (g : nat -> R).
Hypothesis g_nonneg : forall v, (v < size G)%nat -> A v = true -> 0 <= g v.
Local Notation members := (INR (count A (size G))).

(* The same, summed over the set A. *)
Lemma sum_above_tangent x : 0 < x ->
  P x * (sum_over G A g - x * members) <=
  f * x * (sum_over G A (fun v => P (g v)) - P x * members).
Proof.
  intros Hx. rewrite <- !sum_over_const, <- !sum_over_minus, <- !sum_over_scale.
  apply sum_over_le. auto using above_tangent.
Qed.

(* If the mean of g is at least x, then the mean of its potential is at least P(x). *)
Lemma least_potential x : 0 <= x -> x * members <= sum_over G A g ->
  P x * members <= sum_over G A (fun v => P (g v)).
Proof.
  intros [Hx| <-] Mean.
  - pose proof (sum_above_tangent x Hx) as Tangent.
    assert (0 <= P x * (sum_over G A g - x * members)).
    { apply Rmult_le_pos; [apply power_nonneg|lra]. }
    apply (Rmult_le_reg_l (f * x)); [apply Rmult_lt_0_compat|]; lra.
  - rewrite <- sum_over_const. apply sum_over_le. intros v _ _.
    unfold potential. rewrite power_zero. apply power_nonneg.
Qed.

(* With the potential n·P(x) to spend, no set of nodes gets more than if all n nodes get x. *)
Lemma greatest_total x : 0 < x -> sum_over G A (fun v => P (g v)) <= INR (size G) * P x ->
  sum_over G A g <= INR (size G) * x.
Proof.
  intros Hx Budget. pose proof (sum_above_tangent x Hx) as Tangent.
  pose proof (potential_pos x Hx) as Positive.
  pose proof (le_INR _ _ (count_at_most A (size G))) as Few.
  apply (Rmult_le_compat_l (f * x)) in Budget; [|apply Rmult_le_pos; lra].
  apply (Rmult_le_compat_l ((1 - f) * x * P x)) in Few; [|repeat apply Rmult_le_pos; lra].
  apply (Rmult_le_reg_l (P x)); lra.
Qed.
End Convexity.
