(** * Comparing two functions at many places at once

    A set of places is a number, with a bit for each place. The layers of a function are the sets on
    which it is at least v, for each v of a range. One function is at most another if its layers lie
    within the other's, and that takes one operation for each layer, however many the places are. *)
From Coq Require Import ZArith List Bool Lia.
Import ListNotations.
Local Open Scope Z_scope.

(** ** Ranges and maxima *)

Definition range (low high : Z) : list Z :=
  map (fun j => low + Z.of_nat j) (seq 0 (Z.to_nat (high - low + 1))).

Lemma in_range low high v : In v (range low high) <-> low <= v <= high.
Proof.
  unfold range. rewrite in_map_iff. setoid_rewrite in_seq. split.
  - intros (j & <- & Hj). lia.
  - exists (Z.to_nat (v - low)). lia.
Qed.

Definition largest {A} (f : A -> Z) (start : Z) (l : list A) : Z :=
  fold_right (fun a => Z.max (f a)) start l.

Lemma largest_in {A} (f : A -> Z) start l a : In a l -> f a <= largest f start l.
Proof. induction l as [|b l IH]; [easy|]. intros [->|Later%IH]; simpl; lia. Qed.

Lemma largest_nth {A} (f : A -> Z) start l default :
  f default <= start -> forall i, f (nth i l default) <= largest f start l.
Proof.
  intros Default. induction l as [|b l IH]; intros [|i]; simpl; try specialize (IH i); lia.
Qed.

(** ** Sets *)

Fixpoint bits {A} (P : A -> bool) (places : list A) : N :=
  match places with
  | [] => 0%N
  | y :: rest => if P y then N.succ_double (bits P rest) else N.double (bits P rest)
  end.

Lemma bits_map {A B} (P : B -> bool) (f : A -> B) l : bits P (map f l) = bits (fun y => P (f y)) l.
Proof. induction l as [|y l IH]; simpl; now rewrite ?IH. Qed.

(** The union of the sets that f makes of two lists, entry by entry. *)
Fixpoint union_with {A B} (f : A -> B -> N) (l : list A) (m : list B) : N :=
  match l, m with
  | a :: l, b :: m =>
      let first := f a b in
      if (first =? 0)%N then union_with f l m else N.lor first (union_with f l m)
  | _, _ => 0%N
  end.

Section Places.
Context {A : Type}.
Implicit Types (P Q : A -> bool) (places : list A).

Lemma bits_ext P Q places : (forall y, In y places -> P y = Q y) -> bits P places = bits Q places.
Proof. induction places as [|y l IH]; simpl; intros Same; [|rewrite IH, Same]; auto. Qed.

Lemma bits_none places : bits (fun _ => false) places = 0%N.
Proof. induction places as [|y l IH]; simpl; now rewrite ?IH. Qed.

Lemma bits_and P Q places :
  N.land (bits P places) (bits Q places) = bits (fun y => P y && Q y) places.
Proof.
  induction places as [|y l IH]; [easy|]. simpl bits. rewrite <- IH.
  now destruct (P y), (Q y), (bits P l), (bits Q l).
Qed.

Lemma bits_or P Q places :
  N.lor (bits P places) (bits Q places) = bits (fun y => P y || Q y) places.
Proof.
  induction places as [|y l IH]; [easy|]. simpl bits. rewrite <- IH.
  now destruct (P y), (Q y), (bits P l), (bits Q l).
Qed.

Lemma bits_equal P Q places y : bits P places = bits Q places -> In y places -> P y = Q y.
Proof.
  induction places as [|z l IH]; [easy|]. simpl. intros Same [->|Later].
  - destruct (P y), (Q y); lia.
  - apply IH; [|exact Later]. destruct (P z), (Q z); lia.
Qed.

Lemma union_with_bits {I B C} (f : B -> C -> N) b c (P : I -> A -> bool) places l :
  (forall i, f (b i) (c i) = bits (P i) places) ->
  union_with f (map b l) (map c l) = bits (fun y => existsb (fun i => P i y) l) places.
Proof.
  intros Each. induction l as [|i l IH]; simpl; [now rewrite bits_none|].
  rewrite <- bits_or, <- IH, <- Each. now destruct (f (b i) (c i)).
Qed.

(** ** Layers *)

Definition layers places (low high : Z) (a : A -> Z) : list N :=
  map (fun v => bits (fun y => v <=? a y) places) (range low high).

Lemma nth_layer places low high a j : nth j (layers places low high a) 0%N =
  bits (fun y => (low + Z.of_nat j <=? high) && (low + Z.of_nat j <=? a y)) places.
Proof.
  unfold layers, range. rewrite map_map. destruct (Z.leb_spec (low + Z.of_nat j) high); simpl.
  - erewrite nth_indep, (map_nth _ _ O), seq_nth; rewrite ?map_length, ?seq_length; (easy || lia).
  - rewrite bits_none. apply nth_overflow. rewrite map_length, seq_length. lia.
Qed.

Fixpoint included (inner outer : list N) : bool :=
  match inner with
  | [] => true
  | first :: rest => (N.land first (hd 0%N outer) =? first)%N && included rest (tl outer)
  end.

Lemma included_nth inner : forall outer j, included inner outer = true ->
  N.land (nth j inner 0%N) (nth j outer 0%N) = nth j inner 0%N.
Proof.
  induction inner as [|first rest IH]; intros outer [|j]; try easy;
    intros [First%N.eqb_eq Rest]%andb_true_iff.
  - now destruct outer.
  - apply (IH _ j) in Rest. now destruct outer, j.
Qed.

Lemma nth_skipped (l : list N) j : forall n, nth j (skipn n l) 0%N = nth (n + j) l 0%N.
Proof. induction l as [|s l IH]; intros [|n]; simpl; trivial. now destruct j. Qed.

(** The outer layers begin [gap] higher than the inner ones. *)
Definition at_most (gap : Z) (inner outer : list N) : bool :=
  included (skipn (Z.to_nat gap) inner) (skipn (Z.to_nat (- gap)) outer).

Lemma at_most_sound places a b low high low' high' gap y :
  at_most gap (layers places low high a) (layers places low' high' b) = true ->
  In y places -> low <= a y <= high -> low' <= b y -> a y - low - gap <= b y - low'.
Proof.
  intros Included Hy Ha Hb. destruct (Z_lt_le_dec (a y - low) gap) as [|Above]; [lia|].
  apply (included_nth _ _ (Z.to_nat (a y - low - Z.max gap 0))) in Included.
  rewrite !nth_skipped, !nth_layer, bits_and in Included.
  apply (bits_equal _ _ _ y) in Included; [|exact Hy].
  apply eq_iff_eq_true in Included. rewrite !andb_true_iff, !Z.leb_le in Included. lia.
Qed.
End Places.
