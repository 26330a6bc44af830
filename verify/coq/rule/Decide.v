(** * The program decides Rule II

    This file also has what the toolkit needs to put a case to Coq: a graph from lists of
    neighbours, and the answers of the program along a list of switches. *)
From Coq Require Import Reals List Bool Lia Lra ZArith.
From Switchbound Require Import Statement RealFacts RuleStatement.

(** The comparison of integers is that of the real numbers, times the denominator. *)
Lemma denominator_cleared top bottom (degree conflicts others : nat) :
  (top * Z.of_nat degree <= (Z.of_nat conflicts - Z.of_nat others) * Zpos bottom)%Z <->
  (INR conflicts - INR others >= IZR top / IZR (Zpos bottom) * INR degree)%R.
Proof.
  assert (Positive : (0 < IZR (Zpos bottom))%R) by now apply IZR_lt.
  replace (_ * INR degree)%R with (IZR top * INR degree / IZR (Zpos bottom))%R by (field; lra).
  rewrite !INR_IZR_INZ, <- minus_IZR, <- mult_IZR. split.
  - intros Rule. apply Rle_ge, div_le_iff; [exact Positive|].
    rewrite <- mult_IZR. now apply IZR_le.
  - intros Rule%Rge_le. apply div_le_iff in Rule; [|exact Positive].
    rewrite <- mult_IZR in Rule. now apply le_IZR.
Qed.

(** The program and the rule have the same three parts. *)
Theorem rule_is_decided_holds : rule_is_decided.
Proof.
  intros top bottom p G c v. unfold may_switch, switchable.
  rewrite !andb_true_iff, !Nat.ltb_lt, Z.leb_le, denominator_cleared. tauto.
Qed.

(** ** Cases *)

(** The graph with a node for each list of neighbours. Each edge need be listed only once. *)
Definition graph_of (neighbours : list (list nat)) : graph.
Proof.
  set (listed u v := existsb (Nat.eqb v) (nth u neighbours nil)).
  refine {| size := length neighbours;
            adj u v := negb (u =? v) && (listed u v || listed v u) |}.
  - intros u v. now rewrite Nat.eqb_sym, orb_comm.
  - intros v. now rewrite Nat.eqb_refl.
Defined.

(** The colouring in which just the listed nodes have the colour true. *)
Definition colouring_of (nodes : list nat) : colouring := fun v => existsb (Nat.eqb v) nodes.

(** The nodes that may switch: at the start, and after each switch of vs. *)
Fixpoint choices top bottom p G c (vs : list nat) : list (list nat) :=
  filter (may_switch top bottom p G c) (seq 0 (size G)) ::
  match vs with
  | nil => nil
  | v :: rest => choices top bottom p G (switch c v) rest
  end.

(** The real edges of the CPS of the run vs, in order, each as the list of u, v and c(u, v). *)
Definition flows p G c (vs : list nat) : list (list nat) :=
  let nodes := seq 0 (size G) in
  let entry '(u, v) :=
    let amount := passed p c false vs u v in
    if adj G u v && (0 <? amount) then (u :: v :: amount :: nil) :: nil else nil in
  flat_map entry (list_prod nodes nodes).
