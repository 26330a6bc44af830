(** * The weighted count of conflicts

    Give each node a weight that grows with its number of switches, multiply condition 1 by it, and
    add up over all nodes. A conflict that is passed on then cancels, except for the difference of
    two weights. That difference counts against us only if the conflict goes to the heavier end, and
    by condition 3 the lighter end passes on no more conflicts than it has switches, for each unit
    of the edge's own weight. *)
From Coq Require Import Reals Lra.
From Switchbound Require Import Statement RealFacts Neighbours.
Local Open Scope R_scope.

(** What the upper bound needs of a CPS: conditions 1 and 3, on a graph whose edges have the
    weights w. The strength of a node is the weight of its edges. *)
Definition strength (G : graph) (w : nat -> nat -> R) (v : nat) : R := sum_neighbours G v (w v).

Record weighted_cps (lambda : R) (G : graph) (w : nat -> nat -> R) s c : Prop := {
  weights_nonneg : forall u v, 0 <= w u v;
  weights_sym : forall u v, w u v = w v u;
  switches_nonneg : forall v, (v < size G)%nat -> 0 <= s v;
  flow_range : forall u v, edge G u v -> 0 <= c u v <= w u v * s u;
  flow_balance : forall v, (v < size G)%nat ->
    lambda * strength G w v * s v + c_out G c v <= c_in G c v + strength G w v }.

Lemma unit_strength G v : strength G (fun _ _ => 1) v = INR (degree G v).
Proof. unfold strength. rewrite sum_neighbours_const. ring. Qed.

Lemma cps_is_weighted lambda G s c : cps lambda G s c -> weighted_cps lambda G (fun _ _ => 1) s c.
Proof.
  intros [System Condition1]. split; auto using Rle_0_1.
  - apply System.
  - intros u v Edge. rewrite Rmult_1_l. split; now apply System.
  - intros v. rewrite unit_strength. apply Condition1.
Qed.

Section Weighted.
Variables (lambda : R) (G : graph) (w : nat -> nat -> R) (s : nat -> R) (c : nat -> nat -> R).
Hypothesis Hcps : weighted_cps lambda G w s c.

Lemma strength_nonneg v : 0 <= strength G w v.
Proof. apply sum_nonneg. intros u. destruct adj; [apply Hcps|lra]. Qed.

(** A node with x switches has the weight [weight x], and pays [fee x] towards each of its edges. *)
Variables weight fee : R -> R.
Hypothesis weight_rises : forall a b, 0 <= a <= b -> 0 <= weight a <= weight b.
Hypothesis fees_suffice : forall a b, 0 <= a <= b -> a * (weight b - weight a) <= fee a + fee b.

(** What the conflicts on the edge to u add to the weighted count of v, beyond the fee of v. *)
Let unpaid v u := weight (s v) * (c u v - c v u) - fee (s v) * w v u.

(** The two fees pay for an edge. *)
Lemma edge_paid u v : edge G u v -> s u <= s v -> unpaid u v + unpaid v u <= 0.
Proof.
  intros Edge Lighter.
  assert (Order : 0 <= s u <= s v) by (split; [apply Hcps, Edge|exact Lighter]).
  assert (Net : c u v - c v u <= w u v * s u).
  { pose proof (flow_range _ _ _ _ _ Hcps u v Edge).
    pose proof (flow_range _ _ _ _ _ Hcps v u (edge_sym G u v Edge)). lra. }
  pose proof (weight_rises _ _ Order) as Weights. pose proof (fees_suffice _ _ Order) as Fees.
  apply (Rmult_le_compat_l (w u v)) in Fees; [|apply Hcps].
  apply (Rmult_le_compat_l (weight (s v) - weight (s u))) in Net; [|lra].
  unfold unpaid. rewrite (weights_sym _ _ _ _ _ Hcps v u). lra.
Qed.

(** Condition 1 at v, times the weight of v. *)
Lemma node_weighted v : (v < size G)%nat ->
  strength G w v * (lambda * weight (s v) * s v - weight (s v) - fee (s v)) <=
  sum_neighbours G v (unpaid v).
Proof.
  intros Hv. pose proof (flow_balance _ _ _ _ _ Hcps v Hv) as Condition1.
  assert (Nonneg : 0 <= weight (s v)).
  { apply (weight_rises (s v) (s v)). split; [now apply Hcps|lra]. }
  apply (Rmult_le_compat_l _ _ _ Nonneg) in Condition1.
  unfold unpaid. rewrite sum_neighbours_minus, !sum_neighbours_scale, net_flow.
  fold (strength G w v). lra.
Qed.

Theorem weighted_count :
  sum (size G) (fun v =>
    strength G w v * (lambda * weight (s v) * s v - weight (s v) - fee (s v))) <= 0.
Proof.
  eapply Rle_trans; [apply sum_le, node_weighted|].
  apply sum_arcs_nonpos. intros u v Edge.
  destruct (Rle_or_lt (s u) (s v)) as [Lighter|Heavier].
  - now apply edge_paid.
  - rewrite Rplus_comm. apply edge_paid; [now apply edge_sym|lra].
Qed.
End Weighted.
