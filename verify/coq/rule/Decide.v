(** * The program decides Rule II

    This file also has what the toolkit needs to put a case to Coq: a graph from a list of edges,
    and the answers of the program along a list of switches. *)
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

(** The graph on n nodes with the edges in a list. Loops are left out. *)
Definition graph_of (n : nat) (pairs : list (nat * nat)) : graph.
Proof.
  set (listed u v := existsb (fun pair => (fst pair =? u) && (snd pair =? v)) pairs).
  refine {| size := n; adj u v := negb (u =? v) && (listed u v || listed v u) |}.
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

(** The table of c(u, v) in the CPS of the run vs, with a row for each u. *)
Definition flows p G c (vs : list nat) : list (list nat) :=
  let nodes := seq 0 (size G) in
  map (fun u => map (fun v => if adj G u v then passed p c false vs u v else 0) nodes) nodes.
