(** * Every run gives a CPS

    This is the only step of the upper bound that looks at colours and time. We follow one edge
    through the run, and count how often each end creates a conflict on it. The rule limits the sum
    of these counts over the edges of a node, and all three conditions of a CPS follow from that.
    Only the last section is about Rule II. The others serve networks too. *)
From Coq Require Import Reals List Bool Lia Lra Arith.
From Switchbound Require Import Statement Counting RealFacts Neighbours Endings.
Local Open Scope R_scope.

Lemma switches_cons w vs v : INR (switches (w :: vs) v) = ind (w =? v) + INR (switches vs v).
Proof.
  cbn [switches]. destruct (w =? v); unfold ind.
  - rewrite S_INR. ring.
  - ring.
Qed.

(** ** One edge *)

Section Edge.
Variable p : process.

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

Lemma passed_le_switches vs v u c : INR (passed p c false vs v u) <= INR (switches vs v).
Proof.
  pose proof (passed_le_created vs v u c false). pose proof (created_le_switches vs v u c).
  simpl in *. lra.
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

(** Each edge has a weight, and a process of its own: a negative weight is the other process. *)
Section Node.
Variables (G : graph) (w : nat -> nat -> R) (kind : nat -> nat -> process).
Hypothesis w_nonneg : forall u v, 0 <= w u v.
Hypothesis w_sym : forall u v, w u v = w v u.
Hypothesis kind_sym : forall u v, kind u v = kind v u.

Definition flow c vs u v := w u v * INR (passed (kind u v) c false vs u v).
Definition created_by c vs v := sum_neighbours G v (fun u => w v u * created (kind v u) c vs v u).

(** The sum of the balances of the edges of v. *)
Lemma node_balance c vs v : (v < size G)%nat ->
  INR (switches vs v) * sum_neighbours G v (w v) - 2 * created_by c vs v <=
  c_in G (flow c vs) v - c_out G (flow c vs) v + sum_neighbours G v (w v).
Proof.
  intros Hv. unfold created_by.
  rewrite <- net_flow, <- !sum_neighbours_scale, <- sum_neighbours_minus, <- sum_neighbours_plus.
  apply sum_neighbours_le; [exact Hv|]. intros u Differ%edge_ends_differ.
  pose proof (edge_balance (kind v u) vs v u Differ c false false ltac:(easy)) as Edge.
  apply (Rmult_le_compat_l _ _ _ (w_nonneg v u)) in Edge. specialize (w_nonneg v u).
  unfold flow. rewrite (w_sym u v), (kind_sym u v). destruct (_ && _); simpl in Edge; lra.
Qed.

(** Suppose that a switch of v creates at most [rate], and [extra] more if it leaves colour 0, but
    as much less if it leaves colour 1. The colours alternate, so the extras cancel in pairs. *)
Lemma few_created (allowed : colouring -> nat -> Prop) v rate extra vs :
  (forall c, allowed c v ->
     sum_neighbours G v (fun u => w v u * ind (negb (conflict (kind v u) c v u))) <=
     rate + if c v then - extra else extra) ->
  forall c, obeys allowed c vs ->
  created_by c vs v <= rate * INR (switches vs v) + extra * (ind (after c vs v) - ind (c v)).
Proof.
  intros Once. unfold created_by. induction vs as [|x vs IH]; intros c Run; cbn [created after].
  - unfold sum_neighbours.
    rewrite (sum_ext _ _ (fun u => 0)), sum_const by (intros u; destruct adj; ring). simpl. lra.
  - destruct Run as [First Rest%IH]. rewrite switches_cons.
    replace (sum_neighbours G v _) with (sum_neighbours G v (fun u =>
      ind (x =? v) * (w v u * ind (negb (conflict (kind v u) c v u))) +
      w v u * created (kind v u) (switch c x) vs v u))
      by (apply sum_ext; intros u; destruct adj; ring).
    rewrite sum_neighbours_plus, sum_neighbours_scale.
    change (switch c x v) with (if v =? x then negb (c v) else c v) in Rest.
    rewrite (Nat.eqb_sym v x) in Rest. destruct (Nat.eqb_spec x v) as [->|Other]; [|simpl; lra].
    apply Once in First. destruct (c v); simpl in *; lra.
Qed.
End Node.

Lemma switches_total (allowed : colouring -> nat -> Prop) n vs :
  (forall c v, allowed c v -> (v < n)%nat) -> forall c, obeys allowed c vs ->
  sum n (fun v => INR (switches vs v)) = INR (length vs).
Proof.
  intros Nodes. induction vs as [|w vs IH]; intros c Run.
  - simpl. rewrite sum_const. ring.
  - destruct Run as [Hw%Nodes Rest].
    rewrite (sum_ext _ _ (fun v => ind (v =? w) + INR (switches vs v)))
      by (intros v; now rewrite switches_cons, Nat.eqb_sym).
    rewrite sum_plus, <- sum_count, count_single, (IH _ Rest) by exact Hw.
    now rewrite <- plus_INR.
Qed.

(** ** Rule II *)

Section RuleII.
Variables (lambda : R) (p : process) (G : graph).

Lemma isolated_never_switches vs v : degree G v = O ->
  forall c, run lambda p G c vs -> switches vs v = O.
Proof.
  intros Isolated. induction vs as [|w vs IH]; intros c Run; [reflexivity|].
  destruct Run as [(_ & Linked & _) Rest].
  simpl. rewrite (IH _ Rest). destruct (Nat.eqb_spec w v) as [->|Other]; lia.
Qed.

Variables (c : colouring) (vs : list nat).
Hypothesis Run : run lambda p G c vs.
Let s v := INR (switches vs v).
Let passes u v := INR (passed p c false vs u v).

Lemma few_created_by_rule_II v :
  created_by G (fun _ _ => 1) (fun _ _ => p) c vs v <= (1 - lambda) / 2 * INR (degree G v) * s v.
Proof.
  eapply Rle_trans.
  - apply (few_created G _ _ (switchable lambda p G) v ((1 - lambda) / 2 * INR (degree G v)) 0);
      [|now apply run_obeys].
    intros now (_ & _ & Rule). rewrite sum_neighbours_scale, sum_neighbours_count.
    unfold degree in *. rewrite (count_split (adj G v) (conflict p now v)), plus_INR in *.
    destruct (now v); lra.
  - unfold s. lra.
Qed.

(** All that the upper bound needs to know of a run. *)
Lemma cps_of_run : cps lambda G s passes /\ sum (size G) s = INR (length vs).
Proof.
  pose proof few_created_by_rule_II as Few. repeat split.
  - intros v _. apply pos_INR.
  - intros u v _. apply pos_INR.
  - intros v _ Isolated. unfold s. now rewrite (isolated_never_switches vs v Isolated c Run).
  - intros v Hv. eapply Rle_trans; [|apply Few]. apply sum_neighbours_le; [exact Hv|]. intros u _.
    pose proof (passed_le_created p vs v u c false). unfold passes. simpl in *. lra.
  - intros u v _. apply passed_le_switches.
  - intros v Hv. specialize (Few v).
    pose proof (node_balance G (fun _ _ => 1) (fun _ _ => p) (fun _ _ => Rle_0_1)
                  ltac:(easy) ltac:(easy) c vs v Hv) as Balance.
    unfold c_in, c_out, flow, passes, s in *.
    rewrite !sum_neighbours_scale, sum_neighbours_const in Balance. lra.
  - apply (switches_total (switchable lambda p G)) with c; [now intros ? ? []|now apply run_obeys].
Qed.
End RuleII.

Theorem run_gives_cps_holds : run_gives_cps.
Proof. intros lambda p G c vs _. apply cps_of_run. Qed.
