(* From a sequence of colourings to a run. Between two colourings, low ranks switch first. *)
From Coq Require Import Reals List Bool Lia Lra Arith.
From Switchbound Require Import Statement Counting.

(* If some node has P, then one of least rank has. *)
Lemma least_rank (P : nat -> bool) (rank : nat -> nat) n :
  (forall u, u < n -> P u = false) \/
  exists v, v < n /\ P v = true /\ forall u, u < n -> P u = true -> rank v <= rank u.
Proof.
  induction n as [|n IH]; [left; lia|].
  assert (Cases : forall u, u < S n -> u < n \/ u = n) by lia.
  destruct IH as [None|(v & Hv & Pv & Least)], (P n) eqn:Pn.
  - right. exists n. repeat split; auto. intros u [Hu| ->]%Cases Pu; [|lia]. now rewrite None in Pu.
  - left. intros u [Hu| ->]%Cases; auto.
  - right. destruct (le_lt_dec (rank v) (rank n)); [exists v|exists n]; repeat split; auto;
      intros u [Hu| ->]%Cases Pu; try specialize (Least u Hu Pu); lia.
  - right. exists v. repeat split; auto. intros u [Hu| ->]%Cases Pu; [auto|congruence].
Qed.

Section Sweep.
Variables (lambda : R) (p : process) (G : graph).

(* From c there is a run of at least y switches. *)
Definition lasts c (y : R) := exists vs, run lambda p G c vs /\ (y <= INR (length vs))%R.

Lemma lasts_zero c : lasts c 0.
Proof. exists nil. simpl. split; [easy|lra]. Qed.

Lemma lasts_le c y z : lasts c y -> (z <= y)%R -> lasts c z.
Proof. intros (vs & Hrun & Hy) Hz. exists vs. split; [exact Hrun|lra]. Qed.

(* Colours outside the graph do not matter. *)
Lemma run_ext vs : forall c d, (forall u, u < size G -> c u = d u) ->
  run lambda p G c vs -> run lambda p G d vs.
Proof.
  induction vs as [|v vs IH]; [easy|]. intros c d E [(Hv & Hd & H) Hrest]. split.
  - repeat split; auto.
    rewrite (count_ext (fun u => _ && conflict p d v u) (fun u => adj G v u && conflict p c v u)),
      (count_ext (fun u => _ && negb _) (fun u => adj G v u && negb (conflict p c v u))); auto;
      intros; unfold conflict; now rewrite !E.
  - apply (IH (switch c v)); auto. intros. unfold switch. now rewrite E.
Qed.

(* Rule II, from a lower bound s on the conflicts. *)
Lemma switchable_by_count c v s : v < size G -> 0 < s ->
  s <= count (fun u => adj G v u && conflict p c v u) (size G) ->
  ((1 + lambda) * INR (degree G v) <= 2 * INR s)%R -> switchable lambda p G c v.
Proof.
  intros Hv Hs Le Enough. pose proof (count_split (adj G v) (conflict p c v) (size G)) as Split.
  fold (degree G v) in Split. repeat split; [lia..|].
  apply le_INR in Le. apply (f_equal INR) in Split. rewrite plus_INR in Split. lra.
Qed.

Variable rank : nat -> nat.

(* In the colouring d, v is at peace with enough neighbours of lower rank. *)
Definition supported (d : colouring) v := exists s, 0 < s /\
  s <= count (fun u => adj G v u && (rank u <? rank v) && negb (conflict p d v u)) (size G) /\
  ((1 + lambda) * INR (degree G v) <= 2 * INR s)%R.

Definition differs (c d : colouring) v := negb (eqb (c v) (d v)).

(* Among the nodes that have yet to reach d, one of least rank may switch. *)
Lemma least_switchable c d v : v < size G -> differs c d v = true -> supported d v ->
  (forall u, u < size G -> differs c d u = true -> rank v <= rank u) -> switchable lambda p G c v.
Proof.
  intros Hv Dv (s & Hs & Le & Enough) Least. apply switchable_by_count with s; auto.
  eapply Nat.le_trans; [exact Le|]. apply count_le. intros u Hu.
  destruct (adj G v u), (Nat.ltb_spec (rank u) (rank v)); try easy.
  assert (Du : differs c d u = false) by (apply not_true_is_false; intros ?%Least; lia).
  revert Du Dv. unfold differs, conflict. now destruct p, (c v), (d v), (c u), (d u).
Qed.

(* Switching a node that differs removes just that difference. *)
Lemma differs_switch c d v u : differs c d v = true ->
  differs (switch c v) d u = differs c d u && negb (u =? v).
Proof.
  unfold differs, switch. destruct (Nat.eqb_spec u v) as [->|]; [|now rewrite andb_true_r].
  now destruct (c v), (d v).
Qed.

Lemma one_fewer c d v n : v < n -> differs c d v = true ->
  count (differs c d) n = S (count (differs (switch c v) d) n).
Proof.
  intros Hv Dv. rewrite (count_split _ (fun u => u =? v)), <- Nat.add_1_l. f_equal.
  - rewrite <- (count_single v n Hv). apply count_ext. intros u _.
    destruct (Nat.eqb_spec u v) as [->|]; [now rewrite Dv|apply andb_false_r].
  - apply count_ext. intros u _. now rewrite differs_switch.
Qed.

(* If every node that differs is supported in d, then a run leads from c to d. *)
Lemma sweep c d y : (forall v, v < size G -> differs c d v = true -> supported d v) ->
  lasts d y -> lasts c (y + INR (count (differs c d) (size G))).
Proof.
  intros Support Later. remember (count (differs c d) (size G)) as k eqn:Ek.
  revert c Support Ek. induction k as [|k IH]; intros c Support Ek;
    destruct (least_rank (differs c d) rank (size G)) as [None|(v & Hv & Dv & Least)].
  - destruct Later as (vs & Hrun & Hy). exists vs. split; [|simpl; lra].
    revert Hrun. apply run_ext. intros u Hu%None. symmetry. now apply eqb_prop, negb_false_iff.
  - now rewrite (one_fewer c d v) in Ek.
  - now rewrite count_none in Ek.
  - rewrite (one_fewer c d v) in Ek by assumption.
    destruct (IH (switch c v)) as (vs & Hrun & Hy); [|lia|].
    + intros u Hu. rewrite differs_switch, andb_true_iff by exact Dv. intros [Du _]. auto.
    + exists (v :: vs). split; [split; [apply (least_switchable c d)|]; auto|].
      cbn [length]. rewrite !S_INR. lra.
Qed.

(* T sweeps in a row. Any score that grows by at most one for each switch measures the run. *)
Lemma film T : forall (frame : nat -> colouring) (score : nat -> R),
  (forall t v, t < T -> v < size G -> differs (frame t) (frame (S t)) v = true ->
     supported (frame (S t)) v) ->
  (forall t, t < T ->
     (score (S t) - score t <= INR (count (differs (frame t) (frame (S t))) (size G)))%R) ->
  lasts (frame 0) (score T - score 0%nat).
Proof.
  induction T as [|T IH]; intros frame score Support Score.
  - apply lasts_le with 0%R; [apply lasts_zero|lra].
  - eapply lasts_le; [apply (sweep (frame 0) (frame 1))|].
    + intros. apply Support; auto; lia.
    + apply (IH (fun t => frame (S t)) (fun t => score (S t))); intros;
        [apply Support|apply Score]; auto; lia.
    + specialize (Score 0 ltac:(lia)). lra.
Qed.
End Sweep.
