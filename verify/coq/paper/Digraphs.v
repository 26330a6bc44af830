(* Sums over neighbours, and the directed graph of the real edges. *)
From Coq Require Import Reals List Bool Relations Arith Lia Lra Classical_Prop.
From Switchbound Require Import Statement Counting RealFacts Neighbours.
From Switchbound Require Import PaperStatement.
Local Open Scope R_scope.

(** * Sums *)

(* Only the terms below n matter. *)
Lemma sum_agree n h k : (forall u, (u < n)%nat -> h u = k u) -> sum n h = sum n k.
Proof. intros Equal. apply Rle_antisym; apply sum_le; intros u Hu; rewrite Equal; auto; lra. Qed.

(* So a sum of zeros is zero. *)
Lemma sum_of_zeros n h : (forall u, (u < n)%nat -> h u = 0) -> sum n h = 0.
Proof. intros Zero. rewrite (sum_agree n h (fun _ => 0) Zero), sum_const. ring. Qed.

(** * Edges and neighbours *)

Section Graph.
Variable G : graph.

(* The ends of an edge are not isolated. *)
Lemma edge_degree u v : edge G u v -> 1 <= INR (degree G u).
Proof.
  intros (_ & Hv & Adjacent). apply (le_INR 1). rewrite <- (count_single v (size G) Hv).
  apply count_le. now intros w _ ->%Nat.eqb_eq.
Qed.

(* In a sum over the neighbours, only the terms of edges matter. *)
Lemma sum_neighbours_agree v h k : (v < size G)%nat -> (forall u, edge G v u -> h u = k u) ->
  sum_neighbours G v h = sum_neighbours G v k.
Proof.
  intros Hv Each. apply Rle_antisym; apply sum_neighbours_le; auto; intros u ->%Each; lra.
Qed.

(* So it is zero if they are. *)
Lemma sum_neighbours_zero v h : (v < size G)%nat -> (forall u, edge G v u -> h u = 0) ->
  sum_neighbours G v h = 0.
Proof.
  intros Hv Zero.
  rewrite (sum_neighbours_agree v h (fun _ => 0)), sum_neighbours_const; auto. ring.
Qed.

(* And it is not negative if they are not. *)
Lemma sum_neighbours_nonneg v h : (v < size G)%nat -> (forall u, edge G v u -> 0 <= h u) ->
  0 <= sum_neighbours G v h.
Proof.
  intros Hv Each.
  rewrite <- (sum_neighbours_zero v (fun _ => 0)) by auto. now apply sum_neighbours_le.
Qed.

(* A sum over the neighbours with a single term. *)
Lemma sum_neighbours_single v w x : edge G v w ->
  sum_neighbours G v (fun u => if u =? w then x else 0) = x.
Proof.
  intros (_ & Hw & Adjacent). rewrite <- (sum_at (size G) w x Hw) at 1. apply sum_ext. intros u.
  destruct (Nat.eqb_spec u w) as [->|]; [now rewrite Adjacent|now destruct (adj G v u)].
Qed.

(* Every edge is an input of one node and an output of another. *)
Lemma total_in_out c : sum (size G) (c_in G c) = sum (size G) (c_out G c).
Proof.
  unfold c_in, c_out, sum_neighbours. rewrite sum_swap.
  apply sum_ext. intros u. apply sum_ext. intros v. now rewrite adj_symmetric.
Qed.

(* The inputs after a subtraction. *)
Lemma c_in_less c dc v : c_in G (c_less c dc) v = c_in G c v - c_in G dc v.
Proof. apply sum_neighbours_minus. Qed.

(* The outputs after a subtraction. *)
Lemma c_out_less c dc v : c_out G (c_less c dc) v = c_out G c v - c_out G dc v.
Proof. apply sum_neighbours_minus. Qed.

(** * Sets of nodes *)

(* The members of a set without v. *)
Lemma without_true set v u : without set v u = true <-> set u = true /\ u <> v.
Proof. unfold without. now rewrite andb_true_iff, negb_true_iff, Nat.eqb_neq. Qed.

(* Taking one term out of a sum over a set. *)
Lemma sum_over_without set v h : (v < size G)%nat -> set v = true ->
  sum_over G set h = h v + sum_over G (without set v) h.
Proof.
  intros Hv Member. unfold sum_over. rewrite <- (sum_at (size G) v (h v) Hv), <- sum_plus.
  apply sum_ext. intros u. unfold without.
  destruct (Nat.eqb_spec u v) as [->|]; [rewrite Member|destruct (set u)]; simpl; ring.
Qed.

(* Induction on a set of nodes, in which any one node may be taken out. *)
Lemma set_induction (P : (nat -> bool) -> Prop) :
  (forall set, (forall v, (v < size G)%nat -> set v = true -> P (without set v)) -> P set) ->
  forall set, P set.
Proof.
  intros Step. apply (induction_ltof1 _ (fun set => count set (size G))).
  intros set IH. apply Step. intros v Hv Member. apply IH. unfold ltof.
  rewrite (count_split set (fun u => u =? v)),
    (count_ext (fun u => _ && (u =? v)) (fun u => u =? v)).
  - rewrite count_single by exact Hv. apply le_n.
  - intros u _. destruct (Nat.eqb_spec u v) as [->|]; [now rewrite Member|apply andb_false_r].
Qed.

(* Any property of finitely many nodes is a set. *)
Lemma set_of_property (P : nat -> Prop) n :
  exists set, forall v, set v = true <-> (v < n)%nat /\ P v.
Proof.
  induction n as [|n [set Members]].
  - exists (fun _ => false). intros v. split; [discriminate|lia].
  - destruct (classic (P n)) as [Yes|No].
    + exists (fun v => set v || (v =? n)). intros v.
      rewrite orb_true_iff, Nat.eqb_eq, Members, Nat.lt_succ_r, Nat.le_lteq. intuition congruence.
    + exists set. intros v. rewrite Members, Nat.lt_succ_r, Nat.le_lteq. intuition congruence.
Qed.

(** * Real edges *)

(* A node that is reached has a neighbour. *)
Lemma reaches_node c u v : reaches G c u v -> exists w, edge G v w.
Proof. induction 1 as [u v [Edge _]|]; eauto using edge_sym. Qed.

(* In a DAG, a set is empty or has a node with no real edge into the set. *)
Lemma empty_or_last c (P : nat -> Prop) : acyclic G c ->
  (forall v, (v < size G)%nat -> ~ P v) \/
  exists m, (m < size G)%nat /\ P m /\ forall w, real_edge G c m w -> ~ P w.
Proof.
  intros Acyclic.
  destruct (empty_or_minimal (fun u v => reaches G c v u) P (size G)) as [|(m & Hm & Pm & Last)].
  - intros u v w Huv Hvw. exact (t_trans _ _ _ _ _ Hvw Huv).
  - exact Acyclic.
  - now left.
  - right. exists m. repeat split; auto. intros w Real Pw.
    apply (Last w); [apply Real|exact Pw|now apply t_step].
Qed.

(* c' lies between 0 and c. *)
Definition part_of (c' c : nat -> nat -> R) : Prop :=
  forall u v, edge G u v -> 0 <= c' u v <= c u v.

(* A part of a part is a part. *)
Lemma part_of_trans c'' c' c : part_of c'' c' -> part_of c' c -> part_of c'' c.
Proof.
  intros First Second u v Edge.
  specialize (First u v Edge). specialize (Second u v Edge). lra.
Qed.

(* What a part leaves is a part. *)
Lemma part_of_less c dc : part_of dc c -> part_of (c_less c dc) c.
Proof. intros Part u v Edge%Part. unfold c_less. lra. Qed.

(* Lowering c makes no new real edge. *)
Lemma part_real_edge c' c u v : part_of c' c -> real_edge G c' u v -> real_edge G c u v.
Proof. intros Part [Edge Positive]. split; [exact Edge|]. apply Part in Edge. lra. Qed.

(* So it makes no new path. *)
Lemma part_reaches c' c u v : part_of c' c -> reaches G c' u v -> reaches G c u v.
Proof.
  intros Part. induction 1; [apply t_step|eapply t_trans]; eauto using part_real_edge.
Qed.

(* And it makes no cycle. *)
Lemma part_acyclic c' c : part_of c' c -> acyclic G c -> acyclic G c'.
Proof. intros Part Acyclic v Cycle. eapply Acyclic, part_reaches; eauto. Qed.

(* An edge that is not real carries nothing. *)
Lemma part_zero c' c u v : part_of c' c -> edge G u v -> ~ real_edge G c u v -> c' u v = 0.
Proof.
  intros Part Edge Unreal. destruct (Part u v Edge). destruct (Rlt_or_le 0 (c u v)); [|lra].
  now destruct Unreal.
Qed.

(* Outputs only fall. *)
Lemma part_out c' c v : part_of c' c -> (v < size G)%nat -> 0 <= c_out G c' v <= c_out G c v.
Proof.
  intros Part Hv.
  split; [apply sum_neighbours_nonneg|apply sum_neighbours_le]; auto; intros; now apply Part.
Qed.

(* Inputs only fall. *)
Lemma part_in c' c v : part_of c' c -> (v < size G)%nat -> 0 <= c_in G c' v <= c_in G c v.
Proof.
  intros Part Hv. split; [apply sum_neighbours_nonneg|apply sum_neighbours_le]; auto;
    intros u Edge%edge_sym; now apply Part.
Qed.

(* [part_of c c] says that c is not negative. *)
Lemma system_part_refl lambda s c : system lambda G s c -> part_of c c.
Proof. intros System u v Edge. split; [now apply System|lra]. Qed.

(* Lowering c keeps conditions 2 and 3. *)
Lemma part_system lambda s c' c : part_of c' c -> system lambda G s c -> system lambda G s c'.
Proof.
  intros Part System. split; try apply System.
  - intros u v Edge. now apply Part.
  - intros v Hv. eapply Rle_trans; [now apply (part_out c' c)|now apply System].
  - intros u v Edge. eapply Rle_trans; [now apply Part|now apply System].
Qed.
End Graph.
