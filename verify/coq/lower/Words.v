(** * Words as numbers

    Level i has the alphabet 0, ..., q i - 1. A word of level i has one letter from each of the
    levels i, i+1, ... We write it as a number x: its first letter is x mod q i, and its rest is
    x / q i, which is read at level i+1. The numbers below a multiple of the number of words then
    hold each word equally often, so one number serves as both a node and its word. *)
From Coq Require Import Lia Arith Bool.
From Switchbound Require Import Statement Counting.

Section Words.
Variable q : nat -> nat.
Hypothesis q_pos : forall i, 0 < q i.

(** The number of words of k letters that begin at level i. *)
Fixpoint words (k i : nat) : nat :=
  match k with
  | 0 => 1
  | S k => q i * words k (S i)
  end.

(** There is always a word. *)
Lemma words_pos k : forall i, 0 < words k i.
Proof.
  induction k as [|k IH]; intros i; simpl; [lia|].
  now apply Nat.mul_pos_pos.
Qed.

(** Split off the last letter instead of the first. *)
Lemma words_last k : forall i, words (S k) i = words k i * q (i + k).
Proof.
  induction k as [|k IH]; intros i.
  - simpl. rewrite !Nat.add_0_r. lia.
  - change (words (S (S k)) i) with (q i * words (S k) (S i)).
    rewrite IH, Nat.add_succ_r. simpl. ring.
Qed.

(** The first k letters of x are the number x mod [words k i]. *)
Lemma word_range k i x : x mod words k i < words k i.
Proof. apply Nat.mod_upper_bound, Nat.neq_0_lt_0, words_pos. Qed.

(** x and y have the same first k letters. *)
Definition same (k i x y : nat) : Prop := x mod words k i = y mod words k i.

(** Equal words have equal first letters and equal rests. *)
Lemma same_S k i x y : same (S k) i x y ->
  x mod q i = y mod q i /\ same k (S i) (x / q i) (y / q i).
Proof.
  unfold same. cbn [words]. pose proof (q_pos i). pose proof (words_pos k (S i)).
  rewrite !Nat.mod_mul_r by lia. intros Equal.
  apply and_comm, (Nat.div_mod_unique (q i)).
  - apply Nat.mod_upper_bound. lia.
  - apply Nat.mod_upper_bound. lia.
  - lia.
Qed.

(** ** Inputs and consumers *)

(** x of level i is an input of y of level i+1: after its first letter, x has the first k of y. *)
Definition overlap (k i x y : nat) : bool := (x / q i) mod words k (S i) =? y mod words k (S i).

(** If level i has each of its words a times, then y has a inputs for each first letter ... *)
Lemma count_inputs k i y a Q :
  count (fun x => overlap k i x y && Q (x mod q i)) (a * words (S k) i) = a * count Q (q i).
Proof.
  replace (a * words (S k) i) with (a * words k (S i) * q i) by (simpl; ring).
  unfold overlap.
  rewrite (count_product (fun rest => rest mod words k (S i) =? y mod words k (S i))).
  now rewrite count_residue by apply word_range.
Qed.

(** ... which makes a * q i inputs in all. *)
Lemma count_all_inputs k i y a : count (fun x => overlap k i x y) (a * words (S k) i) = a * q i.
Proof.
  rewrite <- (count_true (q i)), <- (count_inputs k i y).
  apply count_ext. intros x _. now rewrite andb_true_r.
Qed.

(** If level i+1 has each word a times, then x has a consumers for each last letter. *)
Lemma count_consumers k i x a : count (overlap k i x) (a * words (S k) (S i)) = a * q (S i + k).
Proof.
  rewrite words_last, (Nat.mul_comm (words _ _)), Nat.mul_assoc.
  etransitivity; [|apply count_residue, (word_range k (S i) (x / q i))].
  apply count_ext. intros y _. apply Nat.eqb_sym.
Qed.
End Words.
