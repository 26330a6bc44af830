(* The weighted count of conflicts: the only step of the upper bound that looks at the process. *)
From Coq Require Import Reals List Bool Lia Lra Arith.
From Switchbound Require Import Statement Counting RealFacts.
Local Open Scope R_scope.

(* How often v occurs in vs. *)
Fixpoint times (vs : list nat) (v : nat) : R :=
  match vs with nil => 0 | w :: rest => ind (v =? w) + times rest v end.

Lemma times_nonneg vs v : 0 <= times vs v.
Proof. induction vs as [|w vs IH]; simpl; [|destruct (v =? w); simpl]; lra. Qed.

Section Weighted.
Variables (lambda : R) (p : process) (G : graph).

(* The switches of all nodes add up to the length of the run. *)
Lemma times_total vs : forall c, run lambda p G c vs -> sum (size G) (times vs) = INR (length vs).
Proof.
  induction vs as [|w vs IH]; intros c Hrun; cbn [times length].
  - rewrite sum_const. simpl. ring.
  - destruct Hrun as [[Hw _] Hrest].
    rewrite sum_plus, <- sum_count, count_single, (IH _ Hrest), (S_INR (length vs)) by exact Hw.
    simpl. ring.
Qed.

(* Isolated nodes never switch. *)
Lemma times_isolated vs v : degree G v = O -> forall c, run lambda p G c vs -> times vs v = 0.
Proof.
  intros Hv. induction vs as [|w vs IH]; intros c Hrun; [reflexivity|].
  destruct Hrun as [(_ & Hw & _) Hrest]. simpl. rewrite (IH _ Hrest).
  destruct (Nat.eqb_spec v w) as [->|]; [lia|simpl; ring].
Qed.

Definition sign c v u := if conflict p c v u then 1 else -1.

(* The conflicts that v removes from the edge to u, less those that it creates there. *)
Fixpoint gain c vs v u :=
  match vs with nil => 0 | w :: rest => ind (v =? w) * sign c v u + gain (switch c w) rest v u end.

(* A switch creates at most one conflict on an edge. *)
Lemma gain_lower vs v u : forall c, - times vs v <= gain c vs v u.
Proof.
  induction vs as [|w vs IH]; intros c; simpl; [lra|]. specialize (IH (switch c w)).
  unfold sign. destruct (v =? w), conflict; simpl; lra.
Qed.

(* Together, the ends of an edge remove at most the conflict that was there at the start. *)
Lemma gain_pair vs v u : v <> u ->
  forall c, gain c vs v u + gain c vs u v <= ind (conflict p c v u).
Proof.
  intros N. induction vs as [|w vs IH]; intros c; simpl; [destruct conflict; simpl; lra|].
  specialize (IH (switch c w)). revert IH. generalize (gain (switch c w) vs). intros g.
  unfold sign, conflict, switch.
  destruct (Nat.eqb_spec v w), (Nat.eqb_spec u w); [lia|..]; destruct p, (c v), (c u); simpl; lra.
Qed.

(* Rule II, for one switch and for all switches of v. *)
Lemma sign_node c v : switchable lambda p G c v ->
  lambda * INR (degree G v) <= sum (size G) (fun u => ind (adj G v u) * sign c v u).
Proof.
  intros (_ & _ & Rule). rewrite !sum_count, <- sum_minus in Rule.
  eapply Rle_trans; [apply Rge_le, Rule|]. apply sum_le. intros u _.
  unfold sign. destruct adj, conflict; simpl; lra.
Qed.

Lemma gain_node vs v : forall c, run lambda p G c vs ->
  lambda * INR (degree G v) * times vs v <= sum (size G) (fun u => ind (adj G v u) * gain c vs v u).
Proof.
  induction vs as [|w vs IH]; intros c Hrun; cbn [times gain].
  - rewrite (sum_ext _ _ (fun _ => 0)), sum_const; intros; lra.
  - destruct Hrun as [Hw%sign_node Hrest%IH].
    rewrite (sum_ext _ _ (fun u => ind (v =? w) * (ind (adj G v u) * sign c v u) +
                                   ind (adj G v u) * gain (switch c w) vs v u)) by (intros; ring).
    rewrite sum_plus, sum_scale. destruct (Nat.eqb_spec v w) as [->|]; simpl ind; lra.
Qed.

(* A node with s switches has the weight t s, and pays g s towards each of its edges. *)
Variables t g : R -> R.
Hypothesis t_mono : forall a b, 0 <= a <= b -> 0 <= t a <= t b.
Hypothesis g_pays : forall a b, 0 <= a <= b -> a * (t b - t a) <= g a + g b.

(* One edge, whose ends have a <= b switches and the gains x and y. *)
Lemma edge_paid a b x y : 0 <= a <= b -> - a <= x -> x + y <= 1 ->
  t a * x + t b * y <= (t a + g a) + (t b + g b).
Proof. intros H Hx Hxy. pose proof (t_mono a b H). pose proof (g_pays a b H). nra. Qed.

(* Step 2 of tight-theorem.md: Rule II times the weight, summed over all nodes. *)
Theorem weighted_count c vs : run lambda p G c vs -> let s := times vs in
  sum (size G) (fun v => INR (degree G v) * (lambda * t (s v) * s v - t (s v) - g (s v))) <= 0.
Proof.
  intros Hrun s. pose proof (times_nonneg vs : forall v, 0 <= s v) as Hs.
  set (arc v u := t (s v) * (ind (adj G v u) * gain c vs v u) - (t (s v) + g (s v)) * ind (adj G v u)).
  apply Rle_trans with (sum (size G) (fun v => sum (size G) (arc v))).
  - apply sum_le. intros v _. unfold arc. rewrite sum_minus, !sum_scale, <- sum_count.
    change (count _ (size G)) with (degree G v).
    pose proof (gain_node vs v c Hrun) as Node. fold s in Node.
    apply (Rmult_le_compat_l (t (s v))) in Node; [lra|]. apply (t_mono _ (s v)). auto with real.
  - apply sum_pairs. intros u v. unfold arc. rewrite (adj_symmetric G v u).
    destruct (adj G u v) eqn:Edge; simpl ind; [|lra].
    assert (N : u <> v) by (intros ->; now rewrite adj_no_loops in Edge).
    assert (Pair : gain c vs u v + gain c vs v u <= 1).
    { pose proof (gain_pair vs u v N c). destruct conflict; simpl in *; lra. }
    destruct (Rle_or_lt (s u) (s v)) as [L|L%Rlt_le].
    + pose proof (edge_paid _ _ _ _ (conj (Hs u) L) (gain_lower vs u v c) Pair). lra.
    + rewrite Rplus_comm in Pair.
      pose proof (edge_paid _ _ _ _ (conj (Hs v) L) (gain_lower vs v u c) Pair). lra.
Qed.
End Weighted.
