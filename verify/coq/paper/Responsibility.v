(* Lemma 14: a node's responsibility is at most a constant times its final switches. *)
From Coq Require Import Reals List Bool Relations Arith Lia Lra.
From Switchbound Require Import Statement Counting RealFacts Neighbours.
From Switchbound Require Import PaperStatement Digraphs Subtraction.
Import ListNotations.
Local Open Scope R_scope.

(** * Topological orders *)

(* An order stays topological when c is lowered. *)
Lemma topological_part G c' c order :
  part_of G c' c -> topological G c order -> topological G c' order.
Proof.
  intros Part. induction order as [|v rest IH]; [easy|]. intros (New & Unreached & Sorted).
  repeat split; auto. intros w Later Reached. eapply Unreached, part_reaches; eauto.
Qed.

(* Put first a node of the set that no other one reaches. *)
Lemma sorts_exists G c : acyclic G c -> forall set, exists order, sorts G c set order.
Proof.
  intros Acyclic. induction set as [set IH] using (set_induction G).
  destruct (empty_or_minimal (reaches G c) (fun v => set v = true) (size G) (t_trans _ _) Acyclic)
    as [Empty|(m & Hm & Member & First)].
  - exists []. split; [easy|]. intros v. split; [easy|]. intros [Hv Member]. now apply (Empty v).
  - destruct (IH m Hm Member) as (rest & Sorted & Members).
    setoid_rewrite without_true in Members. exists (m :: rest). split; [split; [|split]|].
    + now intros (_ & _ & Different)%Members.
    + intros w (Hw & Inside & _)%Members. auto.
    + exact Sorted.
    + intros v. simpl. rewrite Members. destruct (Nat.eq_dec m v); intuition congruence.
Qed.

(* After its first node, an order sorts the rest of the set. *)
Lemma sorts_tail G c set v rest : sorts G c set (v :: rest) -> sorts G c (without set v) rest.
Proof.
  intros [(New & _ & Sorted) Members]. split; [exact Sorted|]. intros u.
  specialize (Members u). rewrite without_true. simpl in Members. intuition congruence.
Qed.

Section Class.
Variables (lambda : R) (G : graph) (a : nat) (A : nat -> bool).
Hypothesis lambda_range : 0 < lambda < 1.
Hypothesis degree_range : forall v, (v < size G)%nat -> A v = true -> (a <= degree G v < 2 * a)%nat.
Local Notation rate := ((1 - lambda) / (1 + lambda)).
Local Notation factor := ((1 + lambda ^ 2) / (2 * lambda ^ 2)).
Local Notation subtraction := (subtraction Corrected lambda G).
Local Notation rounds := (rounds Corrected lambda G A).

(* The state between two rounds. *)
Definition dag_system s c : Prop := system lambda G s c /\ acyclic G c.

(** * One round *)

Section Round.
Variables (s ds : nat -> R) (c dc : nat -> nat -> R) (v0 : nat).
Hypothesis State : dag_system s c.
Hypothesis Subtraction : subtraction s c v0 ds dc.

(* A round only lowers c. *)
Lemma round_part : part_of G (c_less c dc) c.
Proof. destruct State. eauto using part_of_less, subtraction_part. Qed.

(* It leads to a state of the same kind. *)
Lemma round_state : dag_system (s_less s ds) (c_less c dc).
Proof. destruct State. split; eauto using subtraction_system, part_acyclic, round_part. Qed.

Hypothesis v0_node : (v0 < size G)%nat.

(* The geometric series: all other nodes pass on at most a share of what they lose. *)
Lemma total_loss : sum (size G) (c_in G dc) <= c_out G c v0 + rate * sum (size G) (c_in G dc).
Proof.
  destruct State as [System Acyclic]. rewrite total_in_out at 1.
  rewrite <- (sum_at (size G) v0 (c_out G c v0) v0_node), <- sum_scale, <- sum_plus.
  apply sum_le. intros v Hv. destruct (Nat.eqb_spec v v0) as [->|Other].
  - erewrite start_outputs, unreached_input by (eauto; apply Acyclic). lra.
  - rewrite Rplus_0_l. eapply passes_little, subtraction_sound; eauto.
Qed.

(* Each switch that a node of A gives up takes λ·a of that loss. *)
Lemma switches_from_loss : lambda * INR a * sum_over G A ds <= sum (size G) (c_in G dc).
Proof.
  destruct State as [System Acyclic]. unfold sum_over. rewrite <- sum_scale.
  assert (Part : part_of G dc c) by eauto using subtraction_part.
  apply sum_le. intros v Hv. pose proof (part_in G dc c v Part Hv).
  destruct (A v) eqn:Member; [|lra]. destruct (Nat.eq_dec v v0) as [->|Other].
  - rewrite (proj1 (proj1 Subtraction)). lra.
  - assert (Sound : sound_response lambda G s c v (c_in G dc v) (ds v) (dc v))
      by eauto using subtraction_sound.
    eapply Rle_trans; [|exact (gives_little _ _ _ _ _ _ _ _ Sound)].
    apply Rmult_le_compat_r; [apply Sound|]. apply Rmult_le_compat_l; [lra|].
    now apply le_INR, degree_range.
Qed.

(* Condition 2 bounds the outputs of v0, since its degree is below 2a. *)
Lemma round_bound : A v0 = true -> s v0 + sum_over G A ds <= factor * s v0.
Proof.
  intros Member. destruct State as [System _].
  destruct (degree_range v0 v0_node Member) as [_ Upper].
  assert (Ha : 0 < INR a) by (apply lt_0_INR; lia).
  apply lt_INR in Upper. rewrite mult_INR in Upper. change (INR 2) with 2 in Upper.
  assert (Outputs : c_out G c v0 <= (1 - lambda) * INR a * s v0).
  { eapply Rle_trans; [now apply System|]. apply Rmult_le_compat_r; [now apply System|].
    clear - Upper lambda_range. nra. }
  pose proof switches_from_loss as Switches. pose proof total_loss as Loss.
  pose proof (rate_range lambda lambda_range) as Hrate.
  apply (Rmult_le_compat_l (1 - rate)) in Switches; [|lra].
  assert (Exact : (1 - rate) * (lambda * INR a) * (factor - 1) * s v0 = (1 - lambda) * INR a * s v0)
    by (field; lra).
  apply (Rmult_le_reg_l ((1 - rate) * (lambda * INR a))); [|lra].
  repeat apply Rmult_lt_0_compat; lra.
Qed.
End Round.

(** * All rounds *)

(* Only the responsibilities of the listed nodes matter. *)
Lemma rounds_ext resp resp' order s' c' : (forall v, In v order -> resp v = resp' v) ->
  forall s c, rounds resp order s c s' c' -> rounds resp' order s c s' c'.
Proof.
  induction order as [|v rest IH]; intros Equal s c; [easy|].
  intros (ds & dc & Subtraction & Responsibility & Rest). exists ds, dc.
  rewrite <- Equal by now left. auto 6 using in_cons.
Qed.

(* Each subtraction exists, and so the rounds do. *)
Lemma rounds_exist order : forall s c, dag_system s c -> topological G c order ->
  exists resp s' c', rounds resp order s c s' c'.
Proof.
  induction order as [|v rest IH]; intros s c State Sorted; [now exists s, s, c|].
  destruct Sorted as (New & _ & Sorted).
  destruct (subtraction_exists lambda G s c lambda_range (proj1 State) (proj2 State) v)
    as (ds & dc & Subtraction).
  destruct (IH (s_less s ds) (c_less c dc)) as (resp & s' & c' & Rest);
    [eauto using round_state|eauto using topological_part, round_part|].
  exists (fun u => if u =? v then s v + sum_over G A ds else resp u), s', c', ds, dc.
  rewrite Nat.eqb_refl. split; [exact Subtraction|split; [reflexivity|]].
  revert Rest. apply rounds_ext. intros u Later. destruct (Nat.eqb_spec u v); congruence.
Qed.

(* The rounds only lower c, and take no switch from a node that none of them reaches. *)
Lemma rounds_spare resp order s' c' : forall s c, dag_system s c -> rounds resp order s c s' c' ->
  part_of G c' c /\ forall v, (forall w, In w order -> ~ reaches G c w v) -> s' v = s v.
Proof.
  induction order as [|v0 rest IH]; intros s c State.
  - intros [-> ->]. split; [eapply system_part_refl, State|easy].
  - intros (ds & dc & Subtraction & _ & Rest).
    pose proof (round_part s ds c dc v0 State Subtraction) as Part.
    destruct (IH _ _ (round_state s ds c dc v0 State Subtraction) Rest) as [Part' Spared].
    split; [eauto using part_of_trans|]. intros v Unreached. rewrite Spared.
    + unfold s_less. erewrite (unreached_switches lambda G s c v0 ds dc); auto using in_eq. ring.
    + intros w Later Reached. apply (Unreached w); eauto using in_cons, part_reaches.
Qed.

(* The induction, for the set of the nodes of A whose turn is still to come. *)
Lemma rounds_result resp order s' c' : forall waiting s c, dag_system s c ->
  (forall v, waiting v = true -> A v = true) ->
  sorts G c waiting order -> rounds resp order s c s' c' ->
  (forall v, In v order -> resp v <= factor * s' v /\ forall w, ~ real_edge G c' v w) /\
  sum_over G waiting resp - sum_over G waiting s' = sum_over G A s - sum_over G A s'.
Proof.
  induction order as [|v0 rest IH]; intros waiting s c State Subset Sorts.
  - intros [-> ->]. split; [easy|]. rewrite <- sum_over_minus, Rminus_diag_eq by reflexivity.
    apply sum_of_zeros. intros v Hv. destruct (waiting v) eqn:Member; [|reflexivity].
    now destruct (proj2 (proj2 Sorts v)).
  - intros (ds & dc & Subtraction & Responsibility & Rest).
    pose proof (round_part s ds c dc v0 State Subtraction) as Part.
    pose proof (round_state s ds c dc v0 State Subtraction) as State'.
    destruct (proj1 (proj2 Sorts v0) (in_eq _ _)) as [Hv0 Member].
    destruct (rounds_spare _ _ _ _ _ _ State' Rest) as [Part' Spared].
    assert (Final : s' v0 = s v0).
    { rewrite Spared.
      - unfold s_less. rewrite (proj1 (proj1 Subtraction)). ring.
      - intros w Later Reached. destruct Sorts as [(_ & Unreached & _) _].
        apply (Unreached w Later). eauto using part_reaches. }
    destruct (IH (without waiting v0) _ _ State') as [Bounds Sums]; [| |exact Rest|].
    { intros v [Inside _]%without_true. auto. }
    { destruct (sorts_tail _ _ _ _ _ Sorts). split; eauto using topological_part. }
    split.
    + intros v [<-|Later]; [split|auto].
      * rewrite Responsibility, Final. eauto using round_bound.
      * intros w [_ Positive]%(part_real_edge G _ _ _ _ Part'). unfold c_less in Positive.
        rewrite (proj2 (proj1 Subtraction)) in Positive. lra.
    + rewrite !(sum_over_without G waiting v0) by assumption.
      unfold s_less in Sums. rewrite sum_over_minus in Sums. lra.
Qed.
End Class.

(* At first all nodes of A are waiting. *)
Theorem responsibility_bound_holds : responsibility_bound.
Proof.
  intros lambda s0 G s c a A Hlambda [System _] Acyclic Degrees.
  assert (State : dag_system lambda G s c) by now split. split.
  - destruct (sorts_exists G c Acyclic A) as [order Sorts].
    destruct (rounds_exist lambda G A Hlambda order s c State (proj1 Sorts))
      as (resp & s' & c' & Rounds).
    now exists order, resp, s', c'.
  - intros order resp s' c' Sorts Rounds.
    destruct (rounds_result lambda G a A Hlambda Degrees resp order s' c' A s c) as [Bounds Sums];
      auto.
    split; [|split; [lra|]]; intros; now apply Bounds.
Qed.
