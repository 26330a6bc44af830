(** * Two uses of the weighted count

    With the weight s^e, the count bounds a moment of the switches: a sum of degree * s^j. With the
    same weight cut off at a threshold T, it bounds the switches beyond T by such a moment. *)
From Coq Require Import Reals Lra.
From Switchbound Require Import Statement RealFacts Neighbours Weighted GoodPairs.
Local Open Scope R_scope.

(** What the first count sums at a node is at least y^j - 1, up to the factor j.
    This is Bernoulli's inequality for y^(1+e), once with each of two exponents. *)
Lemma power_gap y e j : 0 <= y -> 0 <= e -> 0 <= j <= 1 + e ->
  power y j - 1 <= j * (power y e * (y - 1)).
Proof.
  intros [Hy| <-] He Hj; [|rewrite !power_zero; lra].
  rewrite !power_pos by exact Hy.
  set (slope := (y * Rpower y e - 1) / (1 + e)).
  assert (Tangent : forall i, 0 <= i <= 1 + e -> Rpower y i <= 1 + i * slope).
  { intros i Hi. replace i with ((1 + e) * (i / (1 + e))) at 1 by (field; lra).
    rewrite <- Rpower_mult. eapply Rle_trans; [apply bernoulli|].
    - apply Rpower_pos.
    - split; [apply le_div_iff|apply div_le_iff]; lra.
    - right. rewrite Rpower_succ by exact Hy. unfold slope. field. lra. }
  assert (Slope : slope <= Rpower y e * (y - 1)).
  { assert (slope * (1 + e) = y * Rpower y e - 1) by (unfold slope; field; lra).
    pose proof (Tangent e ltac:(lra)). lra. }
  pose proof (Tangent j Hj) as AtJ.
  apply (Rmult_le_compat_l j) in Slope; lra.
Qed.

Section Moments.
Variables (lambda : R) (G : graph) (w : nat -> nat -> R) (s : nat -> R) (c : nat -> nat -> R).
Hypothesis Hcps : weighted_cps lambda G w s c.
Let d := strength G w.
Let d_nonneg : forall v, 0 <= d v := strength_nonneg lambda G w s c Hcps.

(** The sum of degree * switches^j. For j = 0, that is the degrees of the nodes that switch. *)
Definition moment (j : R) : R := sum (size G) (fun v => d v * power (s v) j).

(** If lambda can be lowered by [room], then no moment of room * s exceeds that of order 0. *)
Theorem moment_bound room e j : 0 < room -> good (lambda - room) e -> 0 <= e -> 0 <= j <= 1 + e ->
  Rpower room j * moment j <= moment 0.
Proof.
  intros Hroom Good He Hj.
  set (weight x := power x e). set (fee x := (lambda - room) * (x * weight x)).
  set (term v := d v * (lambda * weight (s v) * s v - weight (s v) - fee (s v))).
  assert (Count : sum (size G) term <= 0).
  { apply (weighted_count lambda G w s c Hcps weight fee); intros a b Hab.
    - split; [apply power_nonneg|now apply power_mono].
    - specialize (Good a b Hab). unfold fee, weight. lra. }
  set (factor := j * Rpower room e).
  assert (Hfactor : 0 <= factor) by (apply Rmult_le_pos; [lra|left; apply Rpower_pos]).
  assert (Node : forall v, (v < size G)%nat ->
    Rpower room j * (d v * power (s v) j) <= d v * power (s v) 0 + factor * term v).
  { intros v Hv. assert (Hs : 0 <= s v) by now apply Hcps.
    destruct (Req_dec (s v) 0) as [Still|Busy].
    { unfold term, fee, weight. rewrite Still, !power_zero. lra. }
    rewrite (power_pos (s v) 0), Rpower_O by lra.
    pose proof (power_gap (room * s v) e j ltac:(apply Rmult_le_pos; lra) He Hj) as Gap.
    rewrite !power_scale in Gap by assumption.
    apply (Rmult_le_compat_l (d v)) in Gap; [|apply d_nonneg].
    unfold factor, term, fee, weight. lra. }
  apply sum_le in Node. rewrite sum_plus, !sum_scale in Node.
  fold (moment j) (moment 0) in Node.
  apply (Rmult_le_compat_l _ _ _ Hfactor) in Count. lra.
Qed.

(** The switches of v beyond the first T. *)
Definition excess (T : R) (v : nat) : R := Rmax 0 (s v - T).

(** With the weights cut off at T, the fees use up lambda exactly on the first T switches of each
    node. So a moment must pay for all the others. *)
Theorem tail_bound e T : 0 <= lambda -> good lambda e -> 0 <= e -> 0 < T ->
  lambda * Rpower T e * sum (size G) (fun v => d v * excess T v) <= moment e.
Proof.
  intros Hlambda Good He HT.
  set (weight x := power (Rmin x T) e). set (fee x := lambda * (Rmin x T * weight x)).
  set (term v := d v * (lambda * weight (s v) * s v - weight (s v) - fee (s v))).
  assert (Count : sum (size G) term <= 0).
  { apply (weighted_count lambda G w s c Hcps weight fee); intros a b Hab.
    - split; [apply power_nonneg|apply power_mono, Rle_min_compat_r; lra].
    - unfold fee, weight. destruct (Rle_dec a T) as [Light|Heavy].
      + rewrite (Rmin_left a T), <- Rmult_plus_distr_l by lra.
        apply Good. split; [lra|apply Rmin_glb; lra].
      + (* Both ends have the full weight. *)
        rewrite !Rmin_right by lra.
        assert (0 <= T * power T e) by (apply Rmult_le_pos; [lra|apply power_nonneg]).
        nra. }
  assert (Node : forall v, (v < size G)%nat ->
    lambda * Rpower T e * (d v * excess T v) <= term v + d v * power (s v) e).
  { intros v _. unfold term, fee, weight, excess. destruct (Rle_dec (s v) T) as [Few|Many].
    - rewrite Rmin_left, Rmax_left by lra. lra.
    - rewrite Rmin_right, Rmax_right, <- power_pos by lra.
      pose proof (power_mono T (s v) e He ltac:(lra)) as Heavier.
      apply (Rmult_le_compat_l (d v)) in Heavier; [lra|apply d_nonneg]. }
  apply sum_le in Node. rewrite sum_plus, sum_scale in Node.
  unfold moment. lra.
Qed.
End Moments.
