(** * Graphs side by side

    The runs of two graphs can be made one after the other in their disjoint union. So nodes, edges
    and switches all add up, and we may take copies of a graph, or pad it with isolated nodes. *)
From Coq Require Import Reals List Bool Lia Lra Arith.
From Switchbound Require Import Statement Counting Sweep.

(** Some graph with exactly n nodes and at most m edges has a run of at least y switches. *)
Definition achieves lambda p n m (y : R) :=
  exists G c, size G = n /\ edges G <= m /\ lasts lambda p G c y.

(** Distinguish the cases of each comparison in the goal, and drop those that cannot occur. *)
Ltac compare_all := repeat match goal with
  | |- context [?a <? ?b] => destruct (Nat.ltb_spec a b); try lia
  | |- context [?a =? ?b] => destruct (Nat.eqb_spec a b); try lia
  end.

(** A plain count, in the form of one with a second property. *)
Lemma count_and_true P n : count P n = count (fun u => P u && true) n.
Proof. apply count_ext. intros u _. now rewrite andb_true_r. Qed.

(** ** The disjoint union *)

Section Union.
Variables (lambda : R) (p : process) (G H : graph).

(** The nodes of G keep their numbers, and those of H follow. *)
Definition union_adj u v :=
  match u <? size G, v <? size G with
  | true, true => adj G u v
  | false, false => adj H (u - size G) (v - size G)
  | _, _ => false
  end.

Definition union : graph.
Proof.
  refine {| size := size G + size H; adj := union_adj |}; unfold union_adj.
  - intros u v. destruct (u <? size G), (v <? size G); auto using adj_symmetric.
  - intros v. destruct (v <? size G); apply adj_no_loops.
Defined.

(** A node of G has the same neighbours in the union ... *)
Lemma neighbours_left v Q Q' : v < size G -> (forall u, u < size G -> Q u = Q' u) ->
  count (fun u => adj union v u && Q u) (size union) = count (fun u => adj G v u && Q' u) (size G).
Proof.
  intros Hv Same. cbn [size adj union]. unfold union_adj. rewrite count_add.
  rewrite (count_none _ (size H)), Nat.add_0_r by (intros u _; now compare_all).
  apply count_ext. intros u Hu. rewrite Same by exact Hu. now compare_all.
Qed.

(** ... and so has a node of H. *)
Lemma neighbours_right v Q Q' k : (forall u, Q (size G + u) = Q' u) ->
  count (fun u => adj union (size G + v) u && Q u) (size G + k) =
  count (fun u => adj H v u && Q' u) k.
Proof.
  intros Same. cbn [adj union]. unfold union_adj. rewrite count_add.
  rewrite (count_none _ (size G)) by (intros u Hu; now compare_all).
  apply count_ext. intros u _. rewrite Same. compare_all.
  do 2 f_equal; lia.
Qed.

(** So the edges add up. *)
Lemma union_edges : edges union = edges G + edges H.
Proof.
  rewrite !edges_total. cbn [size union]. rewrite total_add.
  f_equal; apply total_ext; intros v Hv.
  - apply count_ext. intros u Hu. simpl. unfold union_adj. now compare_all.
  - rewrite count_and_true, (count_and_true (adj H v)). now apply neighbours_right.
Qed.

(** Rule II carries over from G, if the colouring e of the union agrees with c there ... *)
Lemma switchable_left e c v : (forall u, u < size G -> e u = c u) ->
  switchable lambda p G c v -> switchable lambda p union e v.
Proof.
  intros Same (Hv & Rule). split; [simpl; lia|].
  assert (Conflicts : forall u, u < size G -> conflict p e v u = conflict p c v u).
  { intros u Hu. unfold conflict. now rewrite !Same. }
  unfold degree in *. rewrite (count_and_true (adj G v)) in Rule.
  rewrite (count_and_true (adj union v)), (neighbours_left v _ (fun _ => true)) by auto.
  rewrite (neighbours_left v _ (conflict p c v)) by assumption.
  rewrite (neighbours_left v _ (fun u => negb (conflict p c v u))); auto using f_equal.
Qed.

(** ... and likewise from H. *)
Lemma switchable_right e d v : (forall u, e (size G + u) = d u) ->
  switchable lambda p H d v -> switchable lambda p union e (size G + v).
Proof.
  intros Same (Hv & Rule). split; [simpl; lia|].
  assert (Conflicts : forall u, conflict p e (size G + v) (size G + u) = conflict p d v u).
  { intros u. unfold conflict. now rewrite !Same. }
  unfold degree in *. rewrite (count_and_true (adj H v)) in Rule. cbn [size union].
  rewrite (count_and_true (adj union _)), (neighbours_right v _ (fun _ => true)) by auto.
  rewrite (neighbours_right v _ (conflict p d v)) by assumption.
  rewrite (neighbours_right v _ (fun u => negb (conflict p d v u))); auto using f_equal.
Qed.

(** A run of H is a run of the union, with the new numbers. *)
Lemma run_right ws : forall e d, (forall u, e (size G + u) = d u) ->
  run lambda p H d ws -> run lambda p union e (map (Nat.add (size G)) ws).
Proof.
  induction ws as [|w ws IH]; [easy|].
  intros e d Same [First Rest]. split.
  - now apply (switchable_right e d).
  - apply (IH _ (switch d w)); [|exact Rest].
    intros u. unfold switch. rewrite Same. now compare_all.
Qed.

(** A run of G leaves the colours of H alone, so it may come first. *)
Lemma run_both d ws vs : run lambda p H d ws -> forall e c,
  (forall u, u < size G -> e u = c u) -> (forall u, e (size G + u) = d u) ->
  run lambda p G c vs -> run lambda p union e (vs ++ map (Nat.add (size G)) ws).
Proof.
  intros RunH. induction vs as [|v vs IH]; intros e c Left Right RunG.
  - now apply (run_right ws e d).
  - destruct RunG as [First Rest]. split; [now apply (switchable_left e c)|].
    destruct First as [Hv _]. apply (IH _ (switch c v)); [| |exact Rest].
    + intros u Hu. unfold switch. now rewrite Left.
    + intros u. unfold switch. rewrite Right. now compare_all.
Qed.

(** So the switches add up. *)
Lemma union_lasts c d y z : lasts lambda p G c y -> lasts lambda p H d z ->
  exists e, lasts lambda p union e (y + z).
Proof.
  intros (vs & RunG & LongG) (ws & RunH & LongH).
  exists (fun u => if u <? size G then c u else d (u - size G)).
  exists (vs ++ map (Nat.add (size G)) ws). split.
  - apply run_both with d c; [exact RunH| | |exact RunG].
    + intros u Hu. now compare_all.
    + intros u. compare_all. f_equal. lia.
  - rewrite app_length, map_length, plus_INR. lra.
Qed.
End Union.

(** ** What can be achieved *)

(** n nodes and no edge. *)
Definition edgeless (n : nat) : graph.
Proof. now refine {| size := n; adj _ _ := false |}. Defined.

(** Two nodes and one edge. *)
Definition single_edge : graph.
Proof.
  refine {| size := 2; adj u v := negb (u =? v) |}.
  - intros u v. now rewrite Nat.eqb_sym.
  - intros v. now rewrite Nat.eqb_refl.
Defined.

Section Achieves.
Variables (lambda : R) (p : process).

(** Two graphs side by side. *)
Lemma achieves_add n m y n' m' y' : achieves lambda p n m y -> achieves lambda p n' m' y' ->
  achieves lambda p (n + n') (m + m') (y + y').
Proof.
  intros (G & c & <- & EdgesG & LastsG) (H & d & <- & EdgesH & LastsH).
  destruct (union_lasts lambda p G H c d y y' LastsG LastsH) as [e Lasts].
  exists (union G H), e. rewrite union_edges.
  repeat split; [lia|exact Lasts].
Qed.

(** Isolated nodes. *)
Lemma achieves_nothing n m : achieves lambda p n m 0.
Proof.
  exists (edgeless n), (fun _ => true). repeat split; [|apply lasts_zero].
  rewrite edges_total. simpl. induction n as [|n IH]; [apply Nat.le_0_l|].
  rewrite total_S, count_none by reflexivity. lia.
Qed.

(** More nodes, more edges allowed, or fewer switches. *)
Lemma achieves_weaken n m y n' m' y' : achieves lambda p n m y ->
  n <= n' -> m <= m' -> (y' <= y)%R -> achieves lambda p n' m' y'.
Proof.
  intros Achieves Hn Hm Hy.
  destruct (achieves_add _ _ _ _ _ _ Achieves (achieves_nothing (n' - n) 0))
    as (G & c & Size & Edges & Lasts).
  exists G, c. repeat split; [lia..|].
  apply (lasts_le _ _ _ _ _ _ Lasts). lra.
Qed.

(** k copies of one graph. *)
Lemma achieves_copies k n m y : achieves lambda p n m y ->
  achieves lambda p (k * n) (k * m) (INR k * y).
Proof.
  intros Achieves. induction k as [|k IH].
  - rewrite Rmult_0_l. apply achieves_nothing.
  - replace (INR (S k) * y)%R with (y + INR k * y)%R by (rewrite S_INR; ring).
    now apply achieves_add.
Qed.

(** One edge in conflict gives one switch. *)
Lemma achieves_edge : (lambda <= 1)%R -> achieves lambda p 2 1 1.
Proof.
  intros Hlambda.
  exists single_edge, (fun v => match p with Majority => v =? 0 | Minority => true end).
  repeat split; [reflexivity|].
  exists (0 :: nil). split; [|simpl; lra].
  split; [|exact I]. unfold switchable.
  destruct p; cbn; repeat split; (lia || lra).
Qed.
End Achieves.
