(** * Sums over the classes of a level *)
From Coq Require Import Reals Bool Lia Lra.
From Switchbound Require Import Statement RealFacts GadgetStatement Wirings.
Local Open Scope R_scope.

Section ClassSums.
Variable w : wiring.

Definition class_sum (f : class -> R) :=
  sum (groups w) (fun g => sum (group_size w) (fun j => f (class_at g j))).
Definition class_count := INR (groups w) * INR (group_size w).

Lemma class_count_positive : well_formed w -> 0 < class_count.
Proof. intros Hw. apply Rmult_lt_0_compat; apply lt_0_INR; destruct Hw; lia. Qed.

Lemma class_sum_le f g : (forall x, is_class w x -> f x <= g x) -> class_sum f <= class_sum g.
Proof. intros Terms. apply sum_le. intros h Hh. apply sum_le. intros j Hj. now apply Terms. Qed.

Lemma class_sum_ext f g : (forall x, is_class w x -> f x = g x) -> class_sum f = class_sum g.
Proof. intros Terms. apply Rle_antisym; apply class_sum_le; intros x ->%Terms; lra. Qed.

Lemma class_sum_const a : class_sum (fun _ => a) = class_count * a.
Proof. unfold class_sum, class_count. rewrite !sum_const. ring. Qed.

Lemma class_sum_plus f g : class_sum (fun x => f x + g x) = class_sum f + class_sum g.
Proof. unfold class_sum. rewrite <- sum_plus. apply sum_ext. intros h. apply sum_plus. Qed.

Lemma class_sum_scale a f : class_sum (fun x => a * f x) = a * class_sum f.
Proof. unfold class_sum. rewrite <- sum_scale. apply sum_ext. intros h. apply sum_scale. Qed.

Lemma class_sum_swap n f : sum n (fun t => class_sum (f t)) = class_sum (fun x => sum n (fun t => f t x)).
Proof. unfold class_sum. rewrite sum_swap. apply sum_ext. intros g. apply sum_swap. Qed.

(** ** Sums over one group, and over one class *)

Lemma class_sum_group h f : (h < groups w)%nat ->
  class_sum (fun x => if (group x =? h)%nat then f (number x) else 0) = sum (group_size w) f.
Proof.
  intros Hh. rewrite <- (sum_at _ h (sum (group_size w) f) Hh). apply sum_ext. intros g. cbn.
  destruct (g =? h)%nat; [reflexivity|]. rewrite sum_const. ring.
Qed.

Definition same_class x y := (group x =? group y)%nat && (number x =? number y)%nat.

Lemma same_class_spec x y : reflect (x = y) (same_class x y).
Proof.
  apply iff_reflect. unfold same_class. rewrite andb_true_iff, !Nat.eqb_eq.
  destruct x, y. cbn. intuition congruence.
Qed.

Lemma class_sum_at x a : is_class w x -> class_sum (fun y => if same_class y x then a else 0) = a.
Proof.
  intros [Hg Hj]. rewrite <- (sum_at _ (number x) a Hj) at 1. rewrite <- (class_sum_group _ _ Hg).
  apply class_sum_ext. intros y _. unfold same_class. now destruct (group y =? group x)%nat.
Qed.

Lemma class_sum_term f x : is_class w x -> (forall y, 0 <= f y) -> f x <= class_sum f.
Proof.
  intros Hx Terms. rewrite <- (class_sum_at x (f x) Hx). apply class_sum_le. intros y _.
  destruct (same_class_spec y x) as [->|]; [lra|apply Terms].
Qed.

(** ** The load on a group *)

(** If each class of the group g has [links g] links to each input, the inputs in h bear so many. *)
Definition load (links : nat -> nat) (h : nat) :=
  class_sum (fun x => if (h =? follows w x)%nat then INR (links (group x)) else 0).

Lemma load_nonneg links h : 0 <= load links h.
Proof.
  apply sum_nonneg. intros g. apply sum_nonneg. intros j. destruct (h =? _)%nat; [apply pos_INR|lra].
Qed.

(** Groups may differ in their loads, but each class follows just one of them. *)
Lemma total_load links : well_formed w ->
  sum (groups w) (load links) = INR (group_size w) * sum (groups w) (fun g => INR (links g)).
Proof.
  intros Hw. unfold load. rewrite class_sum_swap, (class_sum_ext _ (fun x => INR (links (group x)))).
  - rewrite <- sum_scale. apply sum_ext. intros g. cbn. apply sum_const.
  - intros x Hx. now apply sum_at, follows_group.
Qed.
End ClassSums.
