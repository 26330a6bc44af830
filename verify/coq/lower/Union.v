(* What can be achieved with n nodes and m edges. Disjoint unions add up. *)
From Coq Require Import Reals List Bool Lia Lra Arith.
From Switchbound Require Import Statement Counting Sweep.

(* Some graph with exactly n nodes and at most m edges has a run of at least y switches. *)
Definition achieves lambda p n m (y : R) :=
  exists G c, size G = n /\ edges G <= m /\ lasts lambda p G c y.

Section Union.
Variables (lambda : R) (p : process) (G H : graph).

(* The nodes of G keep their numbers, and those of H follow. *)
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

Ltac compare_all := repeat match goal with
  | |- context [?a <? ?b] => destruct (Nat.ltb_spec a b); try lia
  | |- context [?a =? ?b] => destruct (Nat.eqb_spec a b); try lia
  end.

(* A node of G has the same neighbours in the union ... *)
Lemma neighbours_left v Q Q' : v < size G -> (forall u, u < size G -> Q u = Q' u) ->
  count (fun u => adj union v u && Q u) (size union) = count (fun u => adj G v u && Q' u) (size G).
Proof.
  intros Hv E. cbn [size adj union]. unfold union_adj.
  rewrite count_add, (count_none _ (size H)), Nat.add_0_r by (intros; now compare_all).
  apply count_ext. intros u Hu. rewrite E by exact Hu. now compare_all.
Qed.

(* ... and so has a node of H. *)
Lemma neighbours_right v Q Q' k : (forall u, Q (size G + u) = Q' u) ->
  count (fun u => adj union (size G + v) u && Q u) (size G + k) = count (fun u => adj H v u && Q' u) k.
Proof.
  intros E. cbn [adj union]. unfold union_adj.
  rewrite count_add, (count_none _ (size G)) by (intros; now compare_all).
  apply count_ext. intros u _. rewrite E. compare_all. do 2 f_equal; lia.
Qed.

Lemma count_and_true P n : count P n = count (fun u => P u && true) n.
Proof. apply count_ext. intros. now rewrite andb_true_r. Qed.

Lemma union_edges : edges union = edges G + edges H.
Proof.
  rewrite !edges_total. cbn [size union]. rewrite total_add. f_equal; apply total_ext; intros v Hv.
  - apply count_ext. intros u Hu. simpl. unfold union_adj. now compare_all.
  - rewrite count_and_true, (count_and_true (adj H v)). now apply neighbours_right.
Qed.

(* So Rule II carries over, from G and from H. *)
Lemma switchable_left e c v : (forall u, u < size G -> e u = c u) ->
  switchable lambda p G c v -> switchable lambda p union e v.
Proof.
  intros E (Hv & Rule). split; [simpl; lia|]. revert Rule. unfold degree.
  rewrite (count_and_true (adj G v)), (count_and_true (adj union v)).
  rewrite (neighbours_left v _ (fun _ => true)), (neighbours_left v _ (conflict p c v)),
    (neighbours_left v _ (fun u => negb (conflict p c v u))); auto;
    intros; unfold conflict; now rewrite !E.
Qed.

Lemma switchable_right e d v : (forall u, e (size G + u) = d u) ->
  switchable lambda p H d v -> switchable lambda p union e (size G + v).
Proof.
  intros E (Hv & Rule). split; [simpl; lia|]. revert Rule. unfold degree.
  rewrite (count_and_true (adj H v)), (count_and_true (adj union _)). cbn [size union].
  rewrite (neighbours_right v _ (fun _ => true)), (neighbours_right v _ (conflict p d v)),
    (neighbours_right v _ (fun u => negb (conflict p d v u))); auto;
    intros; unfold conflict; now rewrite !E.
Qed.

Lemma run_right ws : forall e d, (forall u, e (size G + u) = d u) ->
  run lambda p H d ws -> run lambda p union e (map (Nat.add (size G)) ws).
Proof.
  induction ws as [|w ws IH]; [easy|]. intros e d E [Hw Hrest]. split.
  - now apply (switchable_right e d).
  - apply (IH _ (switch d w)); [|exact Hrest]. intros u. unfold switch. rewrite E. now compare_all.
Qed.

(* First the run of G, then that of H. *)
Lemma run_both d ws vs : run lambda p H d ws -> forall e c,
  (forall u, u < size G -> e u = c u) -> (forall u, e (size G + u) = d u) ->
  run lambda p G c vs -> run lambda p union e (vs ++ map (Nat.add (size G)) ws).
Proof.
  intros Hws. induction vs as [|v vs IH]; intros e c Left Right Hvs.
  - now apply (run_right ws e d).
  - destruct Hvs as [Hv Hrest]. split; [now apply (switchable_left e c)|]. destruct Hv as [Hv _].
    apply (IH _ (switch c v)); [| |exact Hrest]; intros u; unfold switch.
    + intros Hu. now rewrite Left.
    + rewrite Right. now compare_all.
Qed.

Lemma union_lasts c d y z : lasts lambda p G c y -> lasts lambda p H d z ->
  exists e, lasts lambda p union e (y + z).
Proof.
  intros (vs & Hvs & Hy) (ws & Hws & Hz).
  exists (fun u => if u <? size G then c u else d (u - size G)), (vs ++ map (Nat.add (size G)) ws).
  split; [|rewrite app_length, map_length, plus_INR; lra].
  apply run_both with d c; auto; intros; compare_all; f_equal; lia.
Qed.
End Union.

Section Achieves.
Variables (lambda : R) (p : process).

(* Two graphs side by side. *)
Lemma achieves_add n m y n' m' y' : achieves lambda p n m y -> achieves lambda p n' m' y' ->
  achieves lambda p (n + n') (m + m') (y + y').
Proof.
  intros (G & c & <- & EG & LG) (H & d & <- & EH & LH).
  destruct (union_lasts lambda p G H c d y y' LG LH) as [e He].
  exists (union G H), e. rewrite union_edges. repeat split; [lia|exact He].
Qed.

(* Isolated nodes. *)
Lemma achieves_nothing n m : achieves lambda p n m 0.
Proof.
  exists (Build_graph n (fun _ _ => false) (fun _ _ => eq_refl) (fun _ => eq_refl)), (fun _ => true).
  repeat split; [|apply lasts_zero]. rewrite edges_total. simpl.
  induction n; [apply Nat.le_0_l|]. rewrite total_S, count_none by reflexivity. lia.
Qed.

(* More nodes, more edges allowed, or fewer switches. *)
Lemma achieves_weaken n m y n' m' y' : achieves lambda p n m y ->
  n <= n' -> m <= m' -> (y' <= y)%R -> achieves lambda p n' m' y'.
Proof.
  intros A Hn Hm Hy.
  destruct (achieves_add _ _ _ _ _ _ A (achieves_nothing (n' - n) 0)) as (G & c & Size & Edges & L).
  exists G, c. repeat split; [lia..|]. eapply lasts_le; [exact L|lra].
Qed.

(* k copies of one graph. *)
Lemma achieves_copies k n m y : achieves lambda p n m y ->
  achieves lambda p (k * n) (k * m) (INR k * y).
Proof.
  intros A. induction k as [|k IH].
  - rewrite Rmult_0_l. apply achieves_nothing.
  - replace (INR (S k) * y)%R with (y + INR k * y)%R by (rewrite S_INR; ring).
    now apply achieves_add.
Qed.

(* One edge in conflict. *)
Lemma achieves_edge : (lambda <= 1)%R -> achieves lambda p 2 1 1.
Proof.
  intros Hl. unshelve eexists {| size := 2; adj u v := negb (u =? v) |}.
  { intros. simpl. now rewrite Nat.eqb_sym. }
  { intros. simpl. now rewrite Nat.eqb_refl. }
  exists (fun v => match p with Majority => v =? 0 | Minority => true end).
  repeat split; [reflexivity|]. exists (0 :: nil). split; [|simpl; lra].
  split; [|exact I]. unfold switchable. destruct p; cbn; repeat split; try lia; lra.
Qed.
End Achieves.
