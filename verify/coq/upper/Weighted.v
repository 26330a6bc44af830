(** * The weighted count of conflicts

    Give each node a weight that grows with its number of switches, multiply condition 1 by it, and
    add up over all nodes. A conflict that is passed on then cancels, except for the difference of
    two weights. That difference counts against us only if the conflict goes to the heavier end, and
    by condition 3 the lighter end passes on no more conflicts than it has switches. *)
From Coq Require Import Reals Lra.
From Switchbound Require Import Statement RealFacts Neighbours.
Local Open Scope R_scope.

Section Weighted.
Variables (lambda : R) (G : graph) (s : nat -> R) (c : nat -> nat -> R).
Hypothesis Hcps : cps lambda G s c.

(** A node with x switches has the weight [weight x], and pays [fee x] towards each of its edges. *)
Variables weight fee : R -> R.
Hypothesis weight_rises : forall a b, 0 <= a <= b -> 0 <= weight a <= weight b.
Hypothesis fees_suffice : forall a b, 0 <= a <= b -> a * (weight b - weight a) <= fee a + fee b.

(** What the conflicts on the edge to u add to the weighted count of v, beyond the fee of v. *)
Let unpaid v u := weight (s v) * (c u v - c v u) - fee (s v).

(** The two fees pay for an edge. *)
Lemma edge_paid u v : edge G u v -> s u <= s v -> unpaid u v + unpaid v u <= 0.
Proof.
  intros Edge Lighter. destruct Hcps as [System _].
  assert (Order : 0 <= s u <= s v) by (split; [apply System, Edge|exact Lighter]).
  assert (Net : c u v - c v u <= s u).
  { pose proof (condition_3 _ _ _ _ System u v Edge).
    pose proof (c_nonneg _ _ _ _ System v u (edge_sym G u v Edge)). lra. }
  pose proof (weight_rises _ _ Order) as Weights. pose proof (fees_suffice _ _ Order) as Fees.
  unfold unpaid. clear - Net Weights Fees. nra.
Qed.

(** Condition 1 at v, times the weight of v. *)
Lemma node_weighted v : (v < size G)%nat ->
  INR (degree G v) * (lambda * weight (s v) * s v - weight (s v) - fee (s v)) <=
  sum_neighbours G v (unpaid v).
Proof.
  intros Hv. destruct Hcps as [System Condition1]. specialize (Condition1 v Hv).
  assert (Nonneg : 0 <= weight (s v)).
  { apply (weight_rises (s v) (s v)). split; [now apply System|lra]. }
  apply (Rmult_le_compat_l _ _ _ Nonneg) in Condition1.
  unfold unpaid. rewrite sum_neighbours_minus, sum_neighbours_scale.
  rewrite net_flow, sum_neighbours_const. lra.
Qed.

(** The weighted count. *)
Theorem weighted_count :
  sum (size G) (fun v =>
    INR (degree G v) * (lambda * weight (s v) * s v - weight (s v) - fee (s v))) <= 0.
Proof.
  eapply Rle_trans; [apply sum_le, node_weighted|].
  apply sum_arcs_nonpos. intros u v Edge.
  destruct (Rle_or_lt (s u) (s v)) as [Lighter|Heavier].
  - now apply edge_paid.
  - rewrite Rplus_comm. apply edge_paid; [now apply edge_sym|lra].
Qed.
End Weighted.
