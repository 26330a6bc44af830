(** * Every run gives a CPS

    This is the only step of the upper bound that looks at colours and time. We follow one edge
    through the run, and count how often each end creates a conflict on it. Rule II limits the sum
    of these counts over the edges of a node, and all three conditions of a CPS follow from that. *)
From Coq Require Import Reals List Bool Lia Lra Arith.
From Switchbound Require Import Statement Counting RealFacts Neighbours.
Local Open Scope R_scope.

(** The first switch of a list counts for the node that makes it. *)
Lemma switches_cons w vs v : INR (switches (w :: vs) v) = ind (w =? v) + INR (switches vs v).
Proof.
  cbn [switches]. destruct (w =? v); unfold ind.
  - rewrite S_INR. ring.
  - ring.
Qed.

(** ** One edge *)

Section Edge.
Variable p : process.

(** Being in conflict is symmetric. *)
Lemma conflict_sym c u v : conflict p c u v = conflict p c v u.
Proof. unfold conflict. now destruct p, (c u), (c v). Qed.

(** A switch of either end turns the state of an edge round, and no other switch changes it. *)
Lemma conflict_switch c w v u : v <> u ->
  conflict p (switch c w) v u = xorb ((w =? v) || (w =? u)) (conflict p c v u).
Proof.
  intros Differ. unfold conflict, switch. rewrite (Nat.eqb_sym v w), (Nat.eqb_sym u w).
  destruct (Nat.eqb_spec w v), (Nat.eqb_spec w u); [lia|..]; now destruct p, (c v), (c u).
Qed.

(** How many switches of v create a conflict with u. Its other switches remove one. *)
Fixpoint created (c : colouring) (vs : list nat) (v u : nat) : R :=
  match vs with
  | nil => 0
  | w :: rest => ind (w =? v) * ind (negb (conflict p c v u)) + created (switch c w) rest v u
  end.

(** A switch creates at most one conflict on an edge. *)
Lemma created_le_switches vs v u : forall c, created c vs v u <= INR (switches vs v).
Proof.
  induction vs as [|w vs IH]; intros c; [simpl; lra|].
  rewrite switches_cons. specialize (IH (switch c w)).
  cbn [created]. destruct (w =? v), (conflict p c v u); simpl; lra.
Qed.

(** A conflict must be created before it is passed on. *)
Lemma passed_le_created vs v u : forall c by_v,
  INR (passed p c by_v vs v u) <= created c vs v u + ind by_v.
Proof.
  induction vs as [|w vs IH]; intros c by_v; cbn [passed created].
  - destruct by_v; simpl; lra.
  - destruct (w =? v); [|destruct (w =? u)].
    + specialize (IH (switch c w) (negb (conflict p c v u))). destruct by_v; simpl; lra.
    + specialize (IH (switch c w) false). rewrite plus_INR. destruct by_v; simpl in *; lra.
    + specialize (IH (switch c w) by_v). simpl. lra.
Qed.

(** The balance of v on the edge to u. On the left are the conflicts that v removes, less those that
    it creates. They are covered by what u passes to v, less what v passes to u, and by a conflict
    that stands at the start, unless that one counts as passed on by u. *)
Lemma edge_balance vs v u : v <> u -> forall c by_u by_v,
  (by_v = true -> conflict p c v u && negb by_u = true) ->
  INR (switches vs v) - 2 * created c vs v u <=
  INR (passed p c by_u vs u v) - INR (passed p c by_v vs v u) + ind (conflict p c v u && negb by_u).
Proof.
  intros Differ. induction vs as [|w vs IH]; intros c by_u by_v Stands.
  - simpl. destruct (_ && _); simpl; lra.
  - rewrite switches_cons. cbn [passed created].
    specialize (IH (switch c w)). rewrite (conflict_switch c w v u Differ) in IH.
    rewrite (conflict_sym c u v).
    destruct (Nat.eqb_spec w v) as [IsV|NotV], (Nat.eqb_spec w u) as [IsU|NotU]; cbn [orb] in IH.
    + lia.
    + (* v switches. *)
      rewrite xorb_true_l in IH. rewrite plus_INR.
      specialize (IH false (negb (conflict p c v u)) ltac:(now intros ->)).
      destruct (conflict p c v u), by_u; simpl in *; lra.
    + (* u switches. *)
      rewrite xorb_true_l in IH. rewrite plus_INR.
      specialize (IH (negb (conflict p c v u)) false ltac:(easy)).
      rewrite andb_negb_r in IH. destruct by_v.
      * rewrite Stands by reflexivity. simpl in *. lra.
      * destruct (_ && _); simpl in *; lra.
    + (* Another node switches. *)
      rewrite xorb_false_l in IH. specialize (IH by_u by_v Stands). simpl. lra.
Qed.
End Edge.

(** ** One node *)

Section Node.
Variables (lambda : R) (p : process) (G : graph).

(** Under Rule II, a switch creates at most (1 - lambda) / 2 * degree conflicts ... *)
Lemma few_created_once c v : switchable lambda p G c v ->
  sum_neighbours G v (fun u => ind (negb (conflict p c v u))) <=
  (1 - lambda) / 2 * INR (degree G v).
Proof.
  intros (_ & _ & Rule). rewrite sum_neighbours_count.
  pose proof (count_split (adj G v) (conflict p c v) (size G)) as Split.
  fold (degree G v) in Split. apply (f_equal INR) in Split. rewrite plus_INR in Split.
  lra.
Qed.

(** ... and so do all switches of v on average. *)
Lemma few_created vs v : forall c, run lambda p G c vs ->
  sum_neighbours G v (created p c vs v) <=
  (1 - lambda) / 2 * INR (degree G v) * INR (switches vs v).
Proof.
  induction vs as [|w vs IH]; intros c Run.
  - change (created p c nil v) with (fun _ : nat => 0).
    rewrite sum_neighbours_const. simpl. lra.
  - destruct Run as [First%few_created_once Rest%IH].
    change (created p c (w :: vs) v) with
      (fun u => ind (w =? v) * ind (negb (conflict p c v u)) + created p (switch c w) vs v u).
    rewrite switches_cons, sum_neighbours_plus, sum_neighbours_scale.
    destruct (Nat.eqb_spec w v) as [->|Other]; simpl ind; lra.
Qed.

(** Isolated nodes never switch. *)
Lemma isolated_never_switches vs v : degree G v = O ->
  forall c, run lambda p G c vs -> switches vs v = O.
Proof.
  intros Isolated. induction vs as [|w vs IH]; intros c Run; [reflexivity|].
  destruct Run as [(_ & Linked & _) Rest].
  simpl. rewrite (IH _ Rest). destruct (Nat.eqb_spec w v) as [->|Other]; lia.
Qed.

(** The switches of all nodes add up to the length of the run. *)
Lemma switches_total vs : forall c, run lambda p G c vs ->
  sum (size G) (fun v => INR (switches vs v)) = INR (length vs).
Proof.
  induction vs as [|w vs IH]; intros c Run.
  - simpl. rewrite sum_const. ring.
  - destruct Run as [[Hw _] Rest].
    rewrite (sum_ext _ _ (fun v => ind (v =? w) + INR (switches vs v)))
      by (intros v; now rewrite switches_cons, Nat.eqb_sym).
    rewrite sum_plus, <- sum_count, count_single, (IH _ Rest) by exact Hw.
    now rewrite <- plus_INR.
Qed.

(** ** The three conditions *)

Variables (c : colouring) (vs : list nat).
Hypothesis Run : run lambda p G c vs.
Let s v := INR (switches vs v).
Let flow u v := INR (passed p c false vs u v).

(** Condition 1 is the sum of the balances of the edges of v. *)
Lemma run_condition_1 v : (v < size G)%nat ->
  lambda * INR (degree G v) * s v + c_out G flow v <= c_in G flow v + INR (degree G v).
Proof.
  intros Hv. pose proof (few_created vs v c Run) as Few. fold (s v) in Few.
  assert (Balance : sum_neighbours G v (fun u => s v - 2 * created p c vs v u) <=
                    sum_neighbours G v (fun u => flow u v - flow v u + 1)).
  { apply sum_neighbours_le; [exact Hv|]. intros u Differ%edge_ends_differ.
    pose proof (edge_balance p vs v u Differ c false false ltac:(easy)) as Edge.
    unfold s, flow. destruct (_ && _); simpl in Edge; lra. }
  rewrite sum_neighbours_plus, (net_flow G flow), sum_neighbours_minus in Balance.
  rewrite sum_neighbours_scale, !sum_neighbours_const in Balance.
  change (fun u => created p c vs v u) with (created p c vs v) in Balance. lra.
Qed.

(** Conditions 2 and 3 hold already for the conflicts that a node creates. *)
Lemma run_system : system lambda G s flow.
Proof.
  assert (Created : forall v u, flow v u <= created p c vs v u).
  { intros v u. pose proof (passed_le_created p vs v u c false) as Passed.
    unfold flow. simpl in Passed. lra. }
  constructor.
  - intros v _. apply pos_INR.
  - intros u v _. apply pos_INR.
  - intros v _ Isolated. unfold s. now rewrite (isolated_never_switches vs v Isolated c Run).
  - intros v Hv. eapply Rle_trans; [|exact (few_created vs v c Run)].
    now apply sum_neighbours_le.
  - intros u v _. eapply Rle_trans; [apply Created|apply created_le_switches].
Qed.

(** All that the upper bound needs to know of a run. *)
Lemma cps_of_run : cps lambda G s flow /\ sum (size G) s = INR (length vs).
Proof.
  split; [split|].
  - exact run_system.
  - exact run_condition_1.
  - exact (switches_total vs c Run).
Qed.
End Node.

(** Every run gives a CPS with the same number of switches. *)
Theorem run_gives_cps_holds : run_gives_cps.
Proof. intros lambda p G c vs _. apply cps_of_run. Qed.
