(** * The definitions on examples

    A theorem is only as good as its definitions. These examples show that those of Statement.v
    allow what they should and forbid what they should, and that the premises of its theorems can
    hold. *)
From Coq Require Import Reals List Bool Relations Lia Lra Arith.
From Switchbound Require Import Statement.
Import ListNotations.

(** The complete graph on n nodes. *)
Definition K (n : nat) : graph.
Proof.
  refine {| size := n; adj u v := negb (u =? v) |}.
  - intros u v. now rewrite Nat.eqb_sym.
  - intros v. now rewrite Nat.eqb_refl.
Defined.

(** Each edge is counted once. *)
Example edges_of_cliques : map (fun n => edges (K n)) [0; 1; 2; 3; 5] = [0; 0; 1; 3; 10].
Proof. reflexivity. Qed.

(** ** Runs *)

(** Count the neighbours, and decide the inequalities that remain. *)
Ltac evaluate := unfold run, switchable; cbn; intuition (try lia; try lra).

Definition two_of_five : colouring := fun v => v <? 2.

(** Node 0 is against three and with one, and 3 - 1 >= lambda * 4 up to lambda = 1/2 ... *)
Example at_threshold : run (1 / 2) Majority (K 5) two_of_five [0; 1].
Proof. evaluate. Qed.

(** ... but no further. *)
Example above_threshold : ~ run (51 / 100) Majority (K 5) two_of_five [0].
Proof. evaluate. Qed.

(** A node cannot switch straight back. *)
Example no_way_back : ~ run (1 / 2) Majority (K 5) two_of_five [0; 0].
Proof. evaluate. Qed.

(** Equal colours are a conflict in a minority process ... *)
Example minority : run (1 / 2) Minority (K 2) (fun _ => true) [0].
Proof. evaluate. Qed.

(** ... and not in a majority process. *)
Example not_majority : ~ run (1 / 2) Majority (K 2) (fun _ => true) [0].
Proof. evaluate. Qed.

(** An isolated node does not switch. *)
Example isolated : ~ run (1 / 2) Majority (K 1) (fun _ => true) [0].
Proof. evaluate. Qed.

(** Nor does a number that is no node. *)
Example outside : ~ run (1 / 2) Minority (K 2) (fun _ => true) [2].
Proof. evaluate. Qed.

(** ** Systems *)

(** Node 0 creates a conflict with node 1, which removes it. Nothing passes the other way. *)
Example one_conflict_passed :
  passed Majority two_of_five false [0; 1] 0 1 = 1 /\
  passed Majority two_of_five false [0; 1] 1 0 = 0.
Proof. now split. Qed.

Local Open Scope R_scope.

(** Without inputs, condition 1 allows no more than 1/lambda switches. *)
Example condition_1_binds : ~ cps (1 / 2) (K 2) (fun _ => 3) (fun _ _ => 0).
Proof.
  intros [_ Condition1]. specialize (Condition1 0%nat ltac:(simpl; lia)).
  cbn in Condition1. lra.
Qed.

(** On one edge, the base node 0 passes one conflict to node 1. *)
Definition one_arc (u v : nat) : R := match u with O => 1 | _ => 0 end.
Definition one_arc_switches (v : nat) : R := match v with O => 5 / 2 | _ => 3 end.

(** That is a relaxed CPS for lambda = 1/5 and s0 = 3. *)
Example one_arc_relaxed : relaxed_cps (1 / 5) 3 (K 2) one_arc_switches one_arc.
Proof.
  split; [constructor|].
  - intros [|v] _; simpl; lra.
  - intros [|u] v _; simpl; lra.
  - intros [|[|v]] Hv; simpl in Hv; [easy|easy|lia].
  - intros [|[|v]] Hv; cbn in *; [lra|lra|lia].
  - intros [|u] v _; simpl; lra.
  - intros [|[|v]] Hv; cbn in *; [lra|lra|lia].
Qed.

(** It meets the other premises of the potential lemma too, at node 1. *)
Example one_arc_in_normal_form :
  acyclic (K 2) one_arc /\
  (forall v, one_arc_switches v < 3 -> source (K 2) one_arc v) /\
  ~ source (K 2) one_arc 1.
Proof.
  assert (Only : forall u v, real_edge (K 2) one_arc u v -> u = O /\ v <> O).
  { intros [|u] v [(_ & _ & Adjacent) Carries]; [|simpl in Carries; lra].
    now destruct v. }
  repeat split.
  - assert (Paths : forall u v, clos_trans nat (real_edge (K 2) one_arc) u v -> u = O /\ v <> O).
    { intros u v Path. induction Path; [now apply Only|tauto]. }
    intros v Cycle%Paths. tauto.
  - intros [|v] Base; [|simpl in Base; lra].
    intros u Real%Only. tauto.
  - intros Source. apply (Source O). repeat split; simpl; [lia|lia|lra].
Qed.
