(** * From a sequence of colourings to a run

    The construction says which colouring the graph has at each tick of a clock. Between two ticks
    many nodes may change. This file shows that they can switch one at a time, in the order of their
    ranks, if each of them has enough support from neighbours of lower rank. *)
From Coq Require Import Reals List Bool Lia Lra Arith.
From Switchbound Require Import Statement Counting.

(** If some u < n has the property P, then one of least rank has. *)
Lemma least_rank (P : nat -> bool) (rank : nat -> nat) n :
  (forall u, u < n -> P u = false) \/
  exists v, v < n /\ P v = true /\ forall u, u < n -> P u = true -> rank v <= rank u.
Proof.
  induction n as [|n IH]; [left; lia|].
  assert (Cases : forall u, u < S n -> u < n \/ u = n) by lia.
  destruct IH as [Nobody|(v & Hv & Pv & Least)], (P n) eqn:Pn.
  - (* n is the first with P. *)
    right. exists n. repeat split; auto.
    intros u [Hu| ->]%Cases Pu; [|lia]. now rewrite Nobody in Pu.
  - left. intros u [Hu| ->]%Cases; auto.
  - (* n competes with the best so far. *)
    right. destruct (le_lt_dec (rank v) (rank n)) as [Old|New].
    + exists v. repeat split; auto.
      intros u [Hu| ->]%Cases Pu; auto.
    + exists n. repeat split; auto.
      intros u [Hu| ->]%Cases Pu; [specialize (Least u Hu Pu)|]; lia.
  - right. exists v. repeat split; auto.
    intros u [Hu| ->]%Cases Pu; [auto|congruence].
Qed.

Section Sweep.
Variables (lambda : R) (p : process) (G : graph).

(** ** Runs *)

(** From c there is a run of at least y switches. *)
Definition lasts c (y : R) := exists vs, run lambda p G c vs /\ (y <= INR (length vs))%R.

(** The empty run. *)
Lemma lasts_zero c : lasts c 0.
Proof. exists nil. simpl. split; [easy|lra]. Qed.

(** We may ask for fewer switches. *)
Lemma lasts_le c y z : lasts c y -> (z <= y)%R -> lasts c z.
Proof.
  intros (vs & Run & Long) Fewer.
  exists vs. split; [exact Run|lra].
Qed.

(** Colours outside the graph do not matter, to a switch ... *)
Lemma switchable_ext c d v : (forall u, u < size G -> c u = d u) ->
  switchable lambda p G c v -> switchable lambda p G d v.
Proof.
  intros Same (Hv & Linked & Rule). repeat split; [assumption..|].
  assert (Conflicts : forall u, u < size G -> conflict p d v u = conflict p c v u).
  { intros u Hu. unfold conflict. now rewrite !Same. }
  rewrite (count_ext (fun u => _ && conflict p d v u) (fun u => adj G v u && conflict p c v u))
    by (intros u Hu; now rewrite Conflicts).
  rewrite (count_ext (fun u => _ && negb _) (fun u => adj G v u && negb (conflict p c v u)))
    by (intros u Hu; now rewrite Conflicts).
  exact Rule.
Qed.

(** ... or to a run. *)
Lemma run_ext vs : forall c d, (forall u, u < size G -> c u = d u) ->
  run lambda p G c vs -> run lambda p G d vs.
Proof.
  induction vs as [|v vs IH]; [easy|].
  intros c d Same [First Rest]. split.
  - now apply (switchable_ext c).
  - apply (IH (switch c v)); [|exact Rest].
    intros u Hu. unfold switch. now rewrite Same.
Qed.

(** Rule II, from a lower bound s on the conflicts. *)
Lemma switchable_by_count c v s : v < size G -> 0 < s ->
  s <= count (fun u => adj G v u && conflict p c v u) (size G) ->
  ((1 + lambda) * INR (degree G v) <= 2 * INR s)%R -> switchable lambda p G c v.
Proof.
  intros Hv Hs Conflicts Enough.
  pose proof (count_split (adj G v) (conflict p c v) (size G)) as Split.
  fold (degree G v) in Split. repeat split; [lia..|].
  apply le_INR in Conflicts. apply (f_equal INR) in Split.
  rewrite plus_INR in Split. lra.
Qed.

(** ** From one colouring to the next *)

Variable rank : nat -> nat.

(** In the colouring d, v is at peace with enough neighbours of lower rank. *)
Definition supported (d : colouring) v := exists s, 0 < s /\
  s <= count (fun u => adj G v u && (rank u <? rank v) && negb (conflict p d v u)) (size G) /\
  ((1 + lambda) * INR (degree G v) <= 2 * INR s)%R.

(** v has one colour in c and the other in d. *)
Definition differs (c d : colouring) v := negb (eqb (c v) (d v)).

(** Among the nodes that have yet to reach d, one of least rank may switch. Its supporters have
    reached d, so they are in conflict with it until it does. *)
Lemma least_switchable c d v : v < size G -> differs c d v = true -> supported d v ->
  (forall u, u < size G -> differs c d u = true -> rank v <= rank u) -> switchable lambda p G c v.
Proof.
  intros Hv Behind (s & Hs & Supporters & Enough) Least.
  apply switchable_by_count with s; [assumption..| |exact Enough].
  eapply Nat.le_trans; [exact Supporters|]. apply count_le. intros u Hu.
  destruct (adj G v u), (Nat.ltb_spec (rank u) (rank v)) as [Lower|]; try easy.
  assert (Arrived : differs c d u = false).
  { apply not_true_is_false. intros Higher%Least; lia. }
  revert Arrived Behind. unfold differs, conflict.
  now destruct p, (c v), (d v), (c u), (d u).
Qed.

(** Switching a node that differs removes just that difference ... *)
Lemma differs_switch c d v u : differs c d v = true ->
  differs (switch c v) d u = differs c d u && negb (u =? v).
Proof.
  unfold differs, switch. destruct (Nat.eqb_spec u v) as [->|Other].
  - now destruct (c v), (d v).
  - now rewrite andb_true_r.
Qed.

(** ... so it leaves one fewer. *)
Lemma one_fewer c d v n : v < n -> differs c d v = true ->
  count (differs c d) n = S (count (differs (switch c v) d) n).
Proof.
  intros Hv Behind. rewrite (count_split _ (fun u => u =? v)), <- Nat.add_1_l. f_equal.
  - rewrite <- (count_single v n Hv). apply count_ext. intros u _.
    destruct (Nat.eqb_spec u v) as [->|Other]; [now rewrite Behind|apply andb_false_r].
  - apply count_ext. intros u _. now rewrite differs_switch.
Qed.

(** If every node that differs is supported in d, then a run leads from c to d.
    The induction is on the number of those nodes. *)
Lemma sweep c d y : (forall v, v < size G -> differs c d v = true -> supported d v) ->
  lasts d y -> lasts c (y + INR (count (differs c d) (size G))).
Proof.
  intros Support Later. remember (count (differs c d) (size G)) as k eqn:Count.
  revert c Support Count. induction k as [|k IH]; intros c Support Count.
  - destruct (least_rank (differs c d) rank (size G)) as [Nobody|(v & Hv & Behind & _)].
    + destruct Later as (vs & Run & Long). exists vs. split; [|simpl; lra].
      apply (run_ext vs d); [|exact Run].
      intros u Same%Nobody. symmetry. now apply eqb_prop, negb_false_iff.
    + now rewrite (one_fewer c d v) in Count.
  - destruct (least_rank (differs c d) rank (size G)) as [Nobody|(v & Hv & Behind & Least)].
    + now rewrite count_none in Count.
    + rewrite (one_fewer c d v) in Count by assumption.
      destruct (IH (switch c v)) as (vs & Run & Long); [|lia|].
      { intros u Hu. rewrite differs_switch, andb_true_iff by exact Behind.
        intros [Still _]. now apply Support. }
      exists (v :: vs). split.
      * split; [|exact Run]. apply (least_switchable c d); auto.
      * cbn [length]. rewrite !S_INR. lra.
Qed.

(** T sweeps in a row. Any score that grows by at most one for each switch measures the run. *)
Lemma film T : forall (frame : nat -> colouring) (score : nat -> R),
  (forall t v, t < T -> v < size G -> differs (frame t) (frame (S t)) v = true ->
     supported (frame (S t)) v) ->
  (forall t, t < T ->
     (score (S t) - score t <= INR (count (differs (frame t) (frame (S t))) (size G)))%R) ->
  lasts (frame 0) (score T - score 0%nat).
Proof.
  induction T as [|T IH]; intros frame score Support Score.
  - apply lasts_le with 0%R; [apply lasts_zero|lra].
  - assert (Later : lasts (frame 1) (score (S T) - score 1%nat)).
    { apply (IH (fun t => frame (S t)) (fun t => score (S t))).
      - intros t v Ht. apply Support. lia.
      - intros t Ht. apply Score. lia. }
    apply (sweep (frame 0)) in Later; [|intros v; apply Support; lia].
    apply (lasts_le _ _ _ Later).
    specialize (Score 0 (Nat.lt_0_succ T)). lra.
Qed.
End Sweep.
