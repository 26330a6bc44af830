(** * Lists of neighbours, each with a weight *)
From Coq Require Import ZArith List Bool Lia Sorted Permutation Mergesort Orders.
From Switchbound Require Import Statement NetworkStatement IntegerSums Tables.
Import ListNotations.
Local Open Scope Z_scope.

Definition neighbours := list (nat * Z).

(** ** Sums *)

Fixpoint sum_of {A} (g : A -> Z) (l : list A) : Z :=
  match l with [] => 0 | a :: rest => g a + sum_of g rest end.

Lemma sum_of_agree {A} (g k : A -> Z) l : (forall a, In a l -> g a = k a) -> sum_of g l = sum_of k l.
Proof. induction l as [|a l IH]; simpl; intros Same; [|rewrite Same, IH]; auto. Qed.

Lemma sum_of_le {A} (g k : A -> Z) l : (forall a, In a l -> g a <= k a) -> sum_of g l <= sum_of k l.
Proof. induction l as [|a l IH]; simpl; intros Less; [easy|]. apply Z.add_le_mono; auto. Qed.

Lemma sum_of_map {A B} (g : B -> Z) (f : A -> B) l : sum_of g (map f l) = sum_of (fun a => g (f a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma sum_of_app {A} (g : A -> Z) l l' : sum_of g (l ++ l') = sum_of g l + sum_of g l'.
Proof. induction l; simpl; lia. Qed.

Lemma sum_of_flat_map {A B} (g : B -> Z) (f : A -> list B) l :
  sum_of g (flat_map f l) = sum_of (fun a => sum_of g (f a)) l.
Proof. induction l; simpl; rewrite ?sum_of_app; congruence. Qed.

Lemma sum_of_scale {A} k (g : A -> Z) l : sum_of (fun a => k * g a) l = k * sum_of g l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_of_permutation {A} (g : A -> Z) l l' : Permutation l l' -> sum_of g l = sum_of g l'.
Proof. induction 1; simpl; lia. Qed.

Lemma sum_of_seq g n : sum_of g (seq 0 n) = Zsum n g.
Proof.
  induction n as [|n IH]; [reflexivity|].
  rewrite seq_S, <- (sum_of_permutation _ _ _ (Permutation_cons_append _ _)). simpl. lia.
Qed.

Lemma sum_of_filter {A} (g : A -> Z) P l :
  sum_of g (filter P l) = sum_of (fun a => if P a then g a else 0) l.
Proof. induction l as [|a l IH]; simpl; [|destruct (P a); simpl]; lia. Qed.

(** A sum over all numbers below n with the property P is a sum over any list of them. *)
Lemma Zsum_listed n (P : nat -> bool) g l :
  NoDup l -> (forall u, In u l <-> (u < n)%nat /\ P u = true) ->
  Zsum n (fun u => if P u then g u else 0) = sum_of g l.
Proof.
  intros Once Listed. rewrite <- sum_of_seq, <- sum_of_filter.
  apply sum_of_permutation, NoDup_Permutation; auto using NoDup_filter, seq_NoDup.
  intros u. rewrite Listed, filter_In, in_seq. intuition lia.
Qed.

(** The weight of the neighbours that pass a test, which sees the neighbour and the weight. *)
Definition weight_if (test : nat -> Z -> bool) (l : neighbours) : Z :=
  sum_of (fun '(u, w) => if test u w then Z.abs w else 0) l.

Definition whole_weight : neighbours -> Z := weight_if (fun _ _ => true).

Lemma weight_if_agree test test' l :
  (forall u w, In (u, w) l -> test u w = test' u w) -> weight_if test l = weight_if test' l.
Proof. intros Same. apply sum_of_agree. intros [u w] Listed. now rewrite Same. Qed.

(** Whether two colours are in conflict over an edge of the weight w. *)
Definition clash (p : process) (own other : bool) (w : Z) : bool :=
  xorb (match p with Majority => negb (eqb own other) | Minority => eqb own other end) (w <? 0).

Definition conflicts_among (p : process) (c : colouring) (own : bool) (l : neighbours) : Z :=
  weight_if (fun u w => clash p own (c u) w) l.

(** ** Sorting *)

Module ByNeighbour <: TotalLeBool.
  Definition t := (nat * Z)%type.
  Definition leb (a b : t) := (fst a <=? fst b)%nat.
  Lemma leb_total a b : leb a b = true \/ leb b a = true.
  Proof. unfold leb. rewrite !Nat.leb_le. lia. Qed.
End ByNeighbour.
Module NeighbourSort := Sort ByNeighbour.

Definition in_order : neighbours -> neighbours := NeighbourSort.sort.

Lemma in_order_permutes l : Permutation l (in_order l).
Proof. apply NeighbourSort.Permuted_sort. Qed.

Lemma in_in_order l a : In a (in_order l) <-> In a l.
Proof. split; apply Permutation_in; [symmetry|]; apply in_order_permutes. Qed.

(** The numbers rise strictly, from [least] on, and stay below n. *)
Fixpoint rising (least n : nat) (l : list nat) : bool :=
  match l with [] => true | u :: rest => (least <=? u)%nat && (u <? n)%nat && rising (S u) n rest end.

Lemma rising_ok n l : forall least, rising least n l = true ->
  NoDup l /\ forall u, In u l -> (least <= u < n)%nat.
Proof.
  induction l as [|v l IH]; intros least; simpl; [now split; [constructor|]|].
  rewrite !andb_true_iff, Nat.leb_le, Nat.ltb_lt. intros [Range [Once Rest]%IH]. split.
  - constructor; [intros Again%Rest; lia|exact Once].
  - intros u [<-|Later%Rest]; lia.
Qed.

(** ** From arcs to lists of neighbours *)

(** An arc (v, (u, w)) makes u a neighbour of v. *)
Definition lists_of (n : nat) (arcs : list (nat * (nat * Z))) : table neighbours :=
  let groups := grouped arcs in tabulate [] n (fun v => in_order (look groups v)).

Lemma in_lists_of n arcs v a : (v < n)%nat -> In a (look (lists_of n arcs) v) <-> In (v, a) arcs.
Proof. intros Node. unfold lists_of. now rewrite look_tabulate, in_in_order, in_grouped. Qed.

(** The weight that is listed for u, or 0. *)
Definition weight_in (l : neighbours) (u : nat) : Z :=
  match find (fun a => (fst a =? u)%nat) l with Some (_, w) => w | None => 0 end.

Lemma weight_in_listed l u w : NoDup (map fst l) -> In (u, w) l -> weight_in l u = w.
Proof.
  unfold weight_in. induction l as [|[v x] l IH]; simpl; [easy|].
  intros [New Once]%NoDup_cons_iff [[= -> ->]|Later]; [now rewrite Nat.eqb_refl|].
  destruct (Nat.eqb_spec v u) as [->|]; [|auto]. now apply (in_map fst) in Later.
Qed.

Lemma weight_in_nonzero l u : weight_in l u <> 0 -> In (u, weight_in l u) l.
Proof.
  unfold weight_in. destruct find as [[v w]|] eqn:Found; [|easy].
  now apply find_some in Found as [Listed <-%Nat.eqb_eq].
Qed.
