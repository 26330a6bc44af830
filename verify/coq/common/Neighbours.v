(** * Sums over the neighbours of a node, and over a set of nodes *)
From Coq Require Import Reals Lia Lra.
From Switchbound Require Import Statement Counting RealFacts.
Local Open Scope R_scope.

Section Graph.
Variable G : graph.

Lemma edge_sym u v : edge G u v -> edge G v u.
Proof.
  intros (Hu & Hv & Adjacent). rewrite adj_symmetric in Adjacent.
  now repeat split.
Qed.

Lemma edge_ends_differ u v : edge G u v -> u <> v.
Proof. intros (_ & _ & Adjacent) ->. now rewrite adj_no_loops in Adjacent. Qed.

(** ** Sums over a set *)

Lemma sum_over_le A g k : (forall v, (v < size G)%nat -> A v = true -> g v <= k v) ->
  sum_over G A g <= sum_over G A k.
Proof.
  intros Terms. apply sum_le. intros v Hv.
  destruct (A v) eqn:Member; [now apply Terms|lra].
Qed.

Lemma sum_over_plus A g k : sum_over G A (fun v => g v + k v) = sum_over G A g + sum_over G A k.
Proof.
  unfold sum_over. rewrite <- sum_plus.
  apply sum_ext. intros v. destruct (A v); lra.
Qed.

Lemma sum_over_minus A g k : sum_over G A (fun v => g v - k v) = sum_over G A g - sum_over G A k.
Proof.
  unfold sum_over. rewrite <- sum_minus.
  apply sum_ext. intros v. destruct (A v); lra.
Qed.

Lemma sum_over_scale A a g : sum_over G A (fun v => a * g v) = a * sum_over G A g.
Proof.
  unfold sum_over. rewrite <- sum_scale.
  apply sum_ext. intros v. destruct (A v); lra.
Qed.

Lemma sum_over_const A a : sum_over G A (fun _ => a) = a * INR (count A (size G)).
Proof.
  rewrite sum_count, <- sum_scale.
  apply sum_ext. intros v. destruct (A v); simpl; lra.
Qed.

(** If the degrees d in A are at least a, a sum weighted by degree bounds the plain sum over A. *)
Lemma sum_over_by_degree (d : nat -> R) A a g :
  (forall v, (v < size G)%nat -> A v = true -> a <= d v) ->
  (forall v, 0 <= d v) -> (forall v, 0 <= g v) ->
  a * sum_over G A g <= sum (size G) (fun v => d v * g v).
Proof.
  intros Degrees Positive Nonneg. rewrite <- sum_over_scale.
  apply sum_le. intros v Hv. destruct (A v) eqn:Member.
  - apply Rmult_le_compat_r; auto.
  - now apply Rmult_le_pos.
Qed.

(** ** Sums over the neighbours, which are a set *)

Lemma sum_neighbours_le v g k : (v < size G)%nat -> (forall u, edge G v u -> g u <= k u) ->
  sum_neighbours G v g <= sum_neighbours G v k.
Proof.
  intros Hv Terms. apply (sum_over_le (adj G v)). intros u Hu Adjacent.
  now apply Terms.
Qed.

Lemma sum_neighbours_plus v g k :
  sum_neighbours G v (fun u => g u + k u) = sum_neighbours G v g + sum_neighbours G v k.
Proof. apply sum_over_plus. Qed.

Lemma sum_neighbours_minus v g k :
  sum_neighbours G v (fun u => g u - k u) = sum_neighbours G v g - sum_neighbours G v k.
Proof. apply sum_over_minus. Qed.

Lemma sum_neighbours_scale v a g : sum_neighbours G v (fun u => a * g u) = a * sum_neighbours G v g.
Proof. apply sum_over_scale. Qed.

Lemma sum_neighbours_const v a : sum_neighbours G v (fun _ => a) = a * INR (degree G v).
Proof. apply sum_over_const. Qed.

Lemma sum_neighbours_count v P :
  sum_neighbours G v (fun u => ind (P u)) = INR (count (fun u => andb (adj G v u) (P u)) (size G)).
Proof.
  rewrite sum_count. apply sum_ext. intros u.
  now destruct (adj G v u).
Qed.

(** What v takes in, less what it puts out, is a sum over its edges. *)
Lemma net_flow c v : sum_neighbours G v (fun u => c u v - c v u) = c_in G c v - c_out G c v.
Proof. apply sum_neighbours_minus. Qed.

(** ** Sums over all nodes *)

(** A sum over all directed edges may be estimated edge by edge, with both directions together. *)
Lemma sum_arcs_nonpos g : (forall u v, edge G u v -> g u v + g v u <= 0) ->
  sum (size G) (fun v => sum_neighbours G v (g v)) <= 0.
Proof.
  intros Edges.
  set (forward := sum (size G) (fun v => sum_neighbours G v (g v))).
  assert (Backward : forward = sum (size G) (fun v => sum_neighbours G v (fun u => g u v))).
  { unfold forward, sum_neighbours. rewrite sum_swap.
    apply sum_ext. intros v. apply sum_ext. intros u. now rewrite adj_symmetric. }
  enough (Twice : forward + forward <= sum (size G) (fun _ => 0)).
  { rewrite sum_const in Twice. lra. }
  rewrite Backward at 2. unfold forward. rewrite <- sum_plus.
  apply sum_le. intros v Hv.
  rewrite <- sum_neighbours_plus, <- (Rmult_0_l (INR (degree G v))), <- sum_neighbours_const.
  apply sum_neighbours_le; auto.
Qed.

(** The handshake lemma, in real numbers. *)
Lemma sum_degrees : sum (size G) (fun v => INR (degree G v)) = 2 * INR (edges G).
Proof. now rewrite <- sum_total, handshake, mult_INR. Qed.
End Graph.
