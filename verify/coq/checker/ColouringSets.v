(** * Sets of colourings, and one step of the process on all their members at once

    A set is a tree over the colours of the nodes [high]. Its leaves are blocks of bits, over the
    colours of the nodes [low]. A step builds each block once, while it is in the processor's cache. *)
From Coq Require Import ZArith List Bool Lia.
From Switchbound Require Import Statement Neighbourhoods BitSets.
Import ListNotations.
Local Open Scope Z_scope.

Inductive colouring_set := Nothing | Block (bits : N) | Fork (zero one : colouring_set).

Definition side (colour : bool) (s : colouring_set) : colouring_set :=
  match s with Fork zero one => if colour then one else zero | _ => Nothing end.

Definition bits_in (s : colouring_set) : N := match s with Block bits => bits | _ => 0%N end.

Fixpoint block_at (s : colouring_set) (high : list nat) (c : colouring) : N :=
  match high with [] => bits_in s | u :: rest => block_at (side (c u) s) rest c end.

Definition has (high low : list nat) (s : colouring_set) (c : colouring) : Prop :=
  N.testbit (block_at s high c) (bit_of low c) = true.

Lemma nothing_has high low c : ~ has high low Nothing c.
Proof. induction high; [discriminate|assumption]. Qed.

(** These two keep an empty set as [Nothing]. *)
Definition block (bits : N) : colouring_set := if (bits =? 0)%N then Nothing else Block bits.

Definition fork (zero one : colouring_set) : colouring_set :=
  match zero, one with Nothing, Nothing => Nothing | _, _ => Fork zero one end.

Lemma bits_in_block bits : bits_in (block bits) = bits.
Proof. unfold block. now destruct (N.eqb_spec bits 0). Qed.

Lemma side_fork colour zero one : side colour (fork zero one) = if colour then one else zero.
Proof. now destruct zero, one, colour. Qed.

(** ** Moves: one node leaves one colour *)

(** For each high node in turn: it is the one that switches, or it adds some conflicts. At the end,
    [enough] has the colourings of the low nodes that supply the conflicts which are still lacking. *)
Inductive plan :=
| Itself (own : bool) (rest : plan)
| Another (if_zero if_one : Z) (rest : plan)
| Finally (own : bool) (by_ : N) (enough : stairs).

Record move := { source : colouring_set; lacking : Z; to_do : plan }.

Definition with_move (s : colouring_set) (lack : Z) (rest : plan) (others : list move) : list move :=
  match s with Nothing => others | _ => Build_move s lack rest :: others end.

(** The moves after which the next high node has this colour. *)
Fixpoint descend (colour : bool) (moves : list move) : list move :=
  match moves with
  | [] => []
  | Build_move s lack to_do :: moves =>
      let others := descend colour moves in
      match to_do with
      | Itself own rest => if xorb own colour then with_move (side own s) lack rest others else others
      | Another if_zero if_one rest =>
          with_move (side colour s) (lack - if colour then if_one else if_zero) rest others
      | Finally _ _ _ => others
      end
  end.

Definition arrivals (m : move) : N :=
  match to_do m with
  | Finally own by_ enough => shifted own by_ (N.land (bits_in (source m)) (at_least enough (lacking m)))
  | _ => 0%N
  end.

(** Zarith copies a number even to join it with 0. *)
Definition union (a b : N) : N := if (a =? 0)%N then b else if (b =? 0)%N then a else N.lor a b.

Lemma union_spec a b i : N.testbit (union a b) i = N.testbit a i || N.testbit b i.
Proof.
  unfold union. destruct (N.eqb_spec a 0) as [->|]; [reflexivity|].
  destruct (N.eqb_spec b 0) as [->|]; [symmetry; apply orb_false_r|apply N.lor_spec].
Qed.

(** All that the moves lead to, in those blocks that [shape] has. *)
Fixpoint advance (shape : colouring_set) (moves : list move) : colouring_set :=
  match moves, shape with
  | [], _ | _, Nothing => Nothing
  | _, Block _ => block (fold_right (fun m => union (arrivals m)) 0%N moves)
  | _, Fork zero one => fork (advance zero (descend false moves)) (advance one (descend true moves))
  end.

Section Move.
Variables (low : list nat) (v : nat) (own : bool) (gain : nat -> bool -> Z).

Definition low_stairs : stairs :=
  let parts := by_sum (bits_where low) gain low (bits_where low v own) in
  stairs_of (length parts) parts 0.

Fixpoint plan_of (high : list nat) : plan :=
  match high with
  | [] => Finally own (stride low v) low_stairs
  | u :: rest =>
      if (u =? v)%nat then Itself own (plan_of rest) else Another (gain u false) (gain u true) (plan_of rest)
  end.

Variable c : colouring.
Hypothesis Own : c v = own.
Hypothesis No_loop : gain v own = 0.

Lemma arrivals_ok s lack : has [] low s c -> lack <= sum_of (fun u => gain u (c u)) low ->
  N.testbit (arrivals (Build_move s lack (plan_of []))) (bit_of low (switch c v)) = true.
Proof.
  intros Has Enough. unfold arrivals. cbn [to_do plan_of source lacking]. rewrite <- Own at 1.
  rewrite shifted_ok, N.land_spec. apply andb_true_intro. split; [exact Has|].
  destruct (by_sum_ok (bits_where low) gain c (bit_of low c) (bits_where low v own) low)
    as (some & Listed & Inside); [intros u|rewrite <- Own|]; try apply bits_where_ok.
  apply stairs_of_ok. eauto 6.
Qed.

Lemma descend_ok u high s lack moves : In (Build_move s lack (plan_of (u :: high))) moves ->
  side (c u) s <> Nothing ->
  In (Build_move (side (c u) s) (lack - gain u (c u)) (plan_of high)) (descend (switch c v u) moves).
Proof.
  intros Listed Inhabited. induction moves as [|m moves IH]; [easy|]. destruct Listed as [->|Later%IH].
  - cbn [descend plan_of]. unfold switch. destruct (Nat.eqb_spec u v) as [->|].
    + rewrite Own, No_loop, Z.sub_0_r in *. replace (xorb own (negb own)) with true by now destruct own.
      destruct (side own s); [easy|now left..].
    + destruct (side (c u) s); [easy|left; now destruct (c u)..].
  - destruct m as [? ? []]; cbn [descend]; [destruct xorb| |]; trivial; destruct side at 2; simpl; auto.
Qed.

Lemma advance_ok high : forall shape moves s lack, In (Build_move s lack (plan_of high)) moves ->
  has high low s c -> lack <= sum_of (fun u => gain u (c u)) (high ++ low) ->
  has high low shape (switch c v) -> has high low (advance shape moves) (switch c v).
Proof.
  induction high as [|u high IH]; intros shape moves s lack Listed Has Enough Shape;
    (destruct moves as [|first others]; [easy|]).
  - destruct shape; try discriminate. unfold has. cbn [advance block_at]. rewrite bits_in_block.
    induction (first :: others) as [|m moves IH]; [easy|]. cbn [fold_right].
    rewrite union_spec, orb_true_iff. destruct Listed as [->|]; auto using arrivals_ok.
  - destruct shape as [| |zero one]; try now apply (nothing_has high low) in Shape.
    apply descend_ok in Listed; [|intros Empty; apply (nothing_has high low c); now rewrite <- Empty].
    unfold has in *. cbn [advance block_at] in *. rewrite side_fork. simpl in Enough.
    destruct (switch c v u); apply (IH _ _ _ _ Listed Has); trivial; lia.
Qed.

End Move.
