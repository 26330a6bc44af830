(** * Tables: functions on the natural numbers that are quick to look up and to change *)
From Coq Require Import ZArith List Lia FMapPositive.
Import ListNotations.

Record table (A : Type) := { entries : PositiveMap.t A; elsewhere : A }.
Arguments entries {A}. Arguments elsewhere {A}.

Section Tables.
Context {A : Type}.

Definition constant (default : A) : table A :=
  {| entries := PositiveMap.empty A; elsewhere := default |}.

Definition look (t : table A) (i : nat) : A :=
  match PositiveMap.find (Pos.of_succ_nat i) (entries t) with Some a => a | None => elsewhere t end.

Definition put (i : nat) (a : A) (t : table A) : table A :=
  {| entries := PositiveMap.add (Pos.of_succ_nat i) a (entries t); elsewhere := elsewhere t |}.

Lemma look_constant default i : look (constant default) i = default.
Proof. unfold look. simpl. now rewrite PositiveMap.gempty. Qed.

Lemma look_put i a t j : look (put i a t) j = if j =? i then a else look t j.
Proof.
  unfold look. simpl. destruct (Nat.eqb_spec j i) as [->|Other].
  - now rewrite PositiveMap.gss.
  - now rewrite PositiveMap.gso by lia.
Qed.

(** The table with the first value that is listed for each number. *)
Definition of_pairs (default : A) (pairs : list (nat * A)) : table A :=
  fold_left (fun t '(i, a) => put i a t) (rev' pairs) (constant default).

Lemma look_of_pairs default pairs i :
  look (of_pairs default pairs) i =
  match find (fun pair => fst pair =? i) pairs with Some (_, a) => a | None => default end.
Proof.
  unfold of_pairs, rev'. rewrite <- rev_alt, <- fold_left_rev_right, rev_involutive.
  induction pairs as [|[j a] pairs IH]; simpl; [apply look_constant|].
  rewrite look_put, Nat.eqb_sym. now destruct (j =? i).
Qed.

Fixpoint put_from (i : nat) (l : list A) (t : table A) : table A :=
  match l with [] => t | a :: rest => put_from (S i) rest (put i a t) end.

Definition of_list (default : A) (l : list A) : table A := put_from 0 l (constant default).

Lemma look_put_from l j : forall i t,
  look (put_from i l t) j = if j <? i then look t j else nth (j - i) l (look t j).
Proof.
  induction l as [|a l IH]; intros i t; simpl put_from.
  - now destruct (j <? i), (j - i).
  - rewrite IH, look_put.
    destruct (Nat.ltb_spec j (S i)), (Nat.eqb_spec j i), (Nat.ltb_spec j i); try lia; trivial.
    + now replace (j - i) with 0 by lia.
    + now replace (j - i) with (S (j - S i)) by lia.
Qed.

Lemma look_of_list default l i : look (of_list default l) i = nth i l default.
Proof. unfold of_list. now rewrite look_put_from, look_constant, Nat.sub_0_r. Qed.

(** The values of f below n, each computed once. *)
Definition tabulate (default : A) (n : nat) (f : nat -> A) : table A :=
  of_list default (map f (seq 0 n)).

Lemma look_tabulate default n f i : i < n -> look (tabulate default n f) i = f i.
Proof.
  intros Inside. unfold tabulate.
  rewrite look_of_list, (nth_indep _ _ (f 0)) by now rewrite map_length, seq_length.
  now rewrite map_nth, seq_nth.
Qed.

End Tables.

(** For each number, all the values that are listed for it. *)
Definition grouped {A} (pairs : list (nat * A)) : table (list A) :=
  fold_left (fun t '(i, a) => put i (a :: look t i) t) (rev' pairs) (constant []).

Lemma look_grouped {A} (pairs : list (nat * A)) i :
  look (grouped pairs) i = map snd (filter (fun pair => fst pair =? i) pairs).
Proof.
  unfold grouped, rev'. rewrite <- rev_alt, <- fold_left_rev_right, rev_involutive.
  induction pairs as [|[j a] pairs IH]; simpl; [apply look_constant|].
  rewrite look_put, Nat.eqb_sym. destruct (Nat.eqb_spec j i) as [->|]; [now rewrite IH|trivial].
Qed.

Lemma in_grouped {A} (pairs : list (nat * A)) i a : In a (look (grouped pairs) i) <-> In (i, a) pairs.
Proof.
  rewrite look_grouped, in_map_iff. setoid_rewrite filter_In. setoid_rewrite Nat.eqb_eq. split.
  - now intros ([j b] & <- & Listed & <-).
  - now exists (i, a).
Qed.
