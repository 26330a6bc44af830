(** * Bounding a quadratic form in spins by a sum of squares

    The forms are sparse, so they are lists of terms in the order of their nodes, and are added by
    merging. No proof rests on that order: out of order, like terms would only fail to cancel. *)
From Coq Require Import ZArith List Lia.
From Switchbound Require Import Neighbourhoods.
Import ListNotations.
Local Open Scope Z_scope.

(** ** Merging *)

Section Merge.
Context {A : Type} (add : A -> A -> A).
Local Notation keyed := (list (nat * A)).

Fixpoint merge (one : keyed) : keyed -> keyed :=
  fix into (two : keyed) :=
    match one, two with
    | [], _ => two
    | _, [] => one
    | ((a, x) as first) :: one', ((b, y) as second) :: two' =>
        if (a =? b)%nat then (a, add x y) :: merge one' two'
        else if (a <? b)%nat then first :: merge one' two else second :: into two'
    end.

(** As in a binary counter, place k of the stack is empty or the sum of 2^k lists. *)
Fixpoint push (l : keyed) (stack : list keyed) : list keyed :=
  match stack with
  | [] => [l]
  | [] :: higher => l :: higher
  | top :: higher => [] :: push (merge l top) higher
  end.

Definition merge_all {B} (terms_of : B -> keyed) (sources : list B) : keyed :=
  fold_left merge (fold_left (fun stack b => push (terms_of b) stack) sources []) [].

Variable worth : nat * A -> Z.
Hypothesis Additive : forall a x y, worth (a, add x y) = worth (a, x) + worth (a, y).
Local Notation total := (sum_of worth).

Lemma merge_ok one : forall two, total (merge one two) = total one + total two.
Proof.
  induction one as [|[a x] one IH]; [now intros []|].
  induction two as [|[b y] two IH']; [simpl; lia|]. cbn [merge] in *.
  destruct (Nat.eqb_spec a b) as [->|]; [|destruct (a <? b)%nat]; cbn [sum_of];
    rewrite ?Additive, ?IH, ?IH'; cbn [sum_of]; lia.
Qed.

Lemma push_ok stack : forall l, sum_of total (push l stack) = total l + sum_of total stack.
Proof.
  induction stack as [|[|t top] higher IH]; intros l; cbn [push sum_of];
    rewrite ?IH, ?merge_ok; cbn [sum_of]; lia.
Qed.

Lemma fold_adds {B C} (f : C -> B -> C) (value : C -> Z) (gain : B -> Z) l :
  (forall c b, value (f c b) = value c + gain b) ->
  forall c, value (fold_left f l c) = value c + sum_of gain l.
Proof. intros Step. induction l as [|b l IH]; intros c; simpl; rewrite ?IH, ?Step; lia. Qed.

Lemma merge_all_ok {B} (terms_of : B -> keyed) sources :
  total (merge_all terms_of sources) = sum_of (fun b => total (terms_of b)) sources.
Proof.
  unfold merge_all. rewrite (fold_adds merge total total) by apply merge_ok.
  rewrite (fold_adds _ (sum_of total) (fun b => total (terms_of b))); [reflexivity|].
  intros stack b. rewrite push_ok. lia.
Qed.
End Merge.

(** ** Forms *)

(** A linear form has a coefficient for some nodes. A row is a sum of multiples of linear forms. *)
Definition linear := list (nat * Z).
Definition multiples := list (Z * linear).

(** This stands for [constant_part] + 2 * (the sum of x(a) * row(a) over its rows). *)
Record quadratic := { constant_part : Z; rows : list (nat * multiples) }.

Definition scaled (multiple : Z * linear) : linear :=
  let (k, form) := multiple in map (fun '(a, coefficient) => (a, k * coefficient)) form.

Definition norm (form : linear) : Z := sum_of (fun term => Z.abs (snd term)) form.

(** Each row is expanded only when it is measured: all at once could fill the memory. *)
Definition most_of_sum (forms : list quadratic) : Z :=
  sum_of constant_part forms +
  2 * sum_of (fun r => norm (merge_all Z.add scaled (snd r))) (merge_all (@app _) rows forms).

(** The square of a linear form, with x * x = 1. *)
Fixpoint cross_terms (form : linear) : list (nat * multiples) :=
  match form with [] => [] | (a, k) :: later => (a, [(k, later)]) :: cross_terms later end.

Definition square (form : linear) : quadratic :=
  {| constant_part := sum_of (fun term => snd term * snd term) form; rows := cross_terms form |}.

(** 2w * (1 - x * x'), for two spins that are each a sign times the spin of a node. *)
Definition cut_term (w : Z) (one two : Z * nat) : quadratic :=
  let '((s, a), (t, b)) := (one, two) in
  if (a =? b)%nat then {| constant_part := 2 * w - 2 * w * s * t; rows := [] |}
  else {| constant_part := 2 * w; rows := [(Nat.min a b, [(- w * s * t, [(Nat.max a b, 1)])])] |}.

Section Spins.
Variable x : nat -> Z.
Hypothesis Spins : forall a, x a = 1 \/ x a = -1.

Definition linear_value : linear -> Z := sum_of (fun term => snd term * x (fst term)).
Definition multiples_value : multiples -> Z := sum_of (fun m => fst m * linear_value (snd m)).
Definition row_value (r : nat * multiples) : Z := x (fst r) * multiples_value (snd r).
Definition value_of (q : quadratic) : Z := constant_part q + 2 * sum_of row_value (rows q).

Lemma linear_value_le form : Z.abs (linear_value form) <= norm form.
Proof.
  unfold linear_value, norm. induction form as [|[a k] form IH]; simpl; [lia|].
  destruct (Spins a) as [-> | ->]; lia.
Qed.

Lemma row_value_le r : row_value r <= norm (merge_all Z.add scaled (snd r)).
Proof.
  rewrite <- linear_value_le. unfold row_value.
  replace (linear_value _) with (multiples_value (snd r));
    [destruct (Spins (fst r)) as [-> | ->]; lia|].
  unfold linear_value. rewrite merge_all_ok by (intros; simpl; ring).
  apply sum_of_agree. intros [k form] _. unfold linear_value.
  induction form as [|[a c] form IH]; simpl in *; lia.
Qed.

Theorem most_of_sum_ok forms : sum_of value_of forms <= most_of_sum forms.
Proof.
  unfold most_of_sum. pose proof (sum_of_le _ _ (merge_all (@app _) rows forms)
                                    (fun r _ => row_value_le r)) as Rows.
  rewrite merge_all_ok in Rows.
  - enough (sum_of value_of forms =
            sum_of constant_part forms + 2 * sum_of (fun q => sum_of row_value (rows q)) forms)
      as -> by (apply Z.add_le_mono_l, Z.mul_le_mono_nonneg_l; easy).
    clear. unfold value_of. induction forms; cbn [sum_of]; lia.
  - intros a one two. unfold row_value, multiples_value. simpl. rewrite sum_of_app. ring.
Qed.

Lemma square_nonneg form : 0 <= value_of (square form).
Proof.
  replace (value_of _) with (linear_value form * linear_value form); [apply Z.square_nonneg|].
  unfold value_of, square, row_value, multiples_value. cbn [constant_part rows].
  induction form as [|[a k] form IH]; [reflexivity|].
  change (linear_value ((a, k) :: form)) with (k * x a + linear_value form).
  cbn [cross_terms sum_of fst snd]. destruct (Spins a) as [-> | ->]; lia.
Qed.

Lemma cut_term_value w one two :
  value_of (cut_term w one two) = 2 * w * (1 - (fst one * x (snd one)) * (fst two * x (snd two))).
Proof.
  destruct one as [s a], two as [t b]. unfold cut_term, value_of, row_value.
  destruct (Nat.eqb_spec a b) as [->|]; cbn - [Z.mul Z.add Z.sub].
  - destruct (Spins b) as [-> | ->]; ring.
  - destruct (Nat.le_ge_cases a b); [rewrite Nat.min_l, Nat.max_r|rewrite Nat.min_r, Nat.max_l];
      trivial; ring.
Qed.
End Spins.
