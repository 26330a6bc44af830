(** * The counts of a well-formed wiring

    What both kinds of document must meet, and what follows from it for all counts c, although it
    is checked for one period only. *)
From Coq Require Import Reals List Bool Lia Lra ZArith.
From Switchbound Require Import Statement Counting GadgetStatement.
Local Open Scope Z_scope.

(** The number of brackets, and how often each number occurs in them. *)
Definition period w : Z := Z.of_nat (length (brackets w)).
Definition turns w : Z := occurs 0 (brackets w).

(** The input j is in conflict when its consumer is about to make switch c. Each switch of either
    changes that, and [start j] tells it at first. *)
Definition in_conflict (start : nat -> bool) (occurred c : Z) (j : nat) : bool :=
  xorb (start j) (Z.odd (occurred + c - 1)).

Record well_formed w : Prop := {
  pair_range : (0 < bracket_size w < group_size w)%nat;
  has_groups : (0 < groups w)%nat;
  has_brackets : 0 < period w;
  follows_group : forall x, is_class w x -> (follows w x < groups w)%nat;
  small_shift : forall x, is_class w x -> -9 <= shift w x <= 9;
  no_repeats : forall bracket, In bracket (brackets w) -> NoDup bracket;
  equal_turns : forall j, (j < group_size w)%nat -> occurs j (brackets w) = turns w;
  turns_at_rate : Z.of_nat (group_size w) * turns w = Z.of_nat (bracket_size w) * period w;
  colours_repeat : Z.odd (turns w + period w) = false;
  enough_conflicts : exists start, forall c, 0 <= c < period w ->
    (2 * count (fun j => in_conflict start (occurrences w j c) c j) (group_size w) =
     bracket_size w + group_size w)%nat }.

(** The classes of a level, as a list. *)
Definition classes w : list class :=
  flat_map (fun g => map (class_at g) (seq 0 (group_size w))) (seq 0 (groups w)).

Lemma in_classes w x : In x (classes w) <-> is_class w x.
Proof.
  unfold classes, is_class. rewrite in_flat_map. split.
  - intros (g & Hg%in_seq & (j & <- & Hj%in_seq)%in_map_iff). cbn. lia.
  - destruct x as [g j]. cbn. intros [Hg Hj]. exists g. split; [|apply in_map]; apply in_seq; lia.
Qed.

(** Every group has a class that follows it, so that each class has a consumer. *)
Definition all_followed w := forall g, (g < groups w)%nat -> exists x, is_class w x /\ follows w x = g.

(** ** Occurrences in lists of brackets *)

Lemma occurs_app j l m : occurs j (l ++ m) = occurs j l + occurs j m.
Proof. unfold occurs. rewrite concat_app, count_occ_app. lia. Qed.

Lemma occurs_cons j bracket l : occurs j (bracket :: l) = occurs j (bracket :: nil) + occurs j l.
Proof. apply (occurs_app j (bracket :: nil)). Qed.

Lemma occurs_firstn j n l : 0 <= occurs j (firstn n l) <= occurs j l.
Proof. rewrite <- (firstn_skipn n l) at 3. rewrite occurs_app. unfold occurs. lia. Qed.

(** One more bracket adds at most one occurrence. *)
Lemma occurs_next j l : (forall bracket, In bracket l -> NoDup bracket) ->
  forall n, 0 <= occurs j (firstn (S n) l) - occurs j (firstn n l) <= 1.
Proof.
  induction l as [|bracket l IH]; intros Distinct n; [rewrite !firstn_nil; lia|].
  destruct n as [|n].
  - pose proof (Distinct bracket (or_introl eq_refl)) as Once.
    rewrite (NoDup_count_occ Z.eq_dec) in Once. specialize (Once (Z.of_nat j + 1)).
    unfold occurs. cbn. rewrite app_nil_r. lia.
  - rewrite !firstn_cons, !(occurs_cons j bracket (firstn _ _)).
    specialize (IH (fun b Hb => Distinct b (or_intror Hb)) n). lia.
Qed.

(** A sequence with steps of at most 1 passes through every value on its way up. *)
Lemma passes_through (f : Z -> Z) k c d : (forall e, f (e + 1) <= f e + 1) ->
  c <= d -> f c < k -> k <= f d -> exists e, c <= e /\ f e + 1 = k /\ f (e + 1) = k.
Proof.
  intros Slow Order Below. pattern d. apply Z.le_ind with (n := c); [now intros ? ? ->|lia| |easy].
  intros e He IH Above. destruct (Z_le_gt_dec k (f e)); [auto|].
  exists e. specialize (Slow e). unfold Z.succ in Above. lia.
Qed.

(** A sequence that falls in no step never falls. *)
Lemma never_falls (f : Z -> Z) c d : (forall e, f e <= f (e + 1)) -> c <= d -> f c <= f d.
Proof.
  intros Rises. revert d. apply Z.le_ind; [now intros ? ? ->|lia|].
  intros e _ IH. specialize (Rises e). unfold Z.succ. lia.
Qed.

Section Counts.
Variable w : wiring.
Hypothesis Hw : well_formed w.
Let Period := has_brackets w Hw.

Lemma first_class : is_class w (class_at 0 0).
Proof. destruct Hw. split; cbn; lia. Qed.

Lemma turns_positive : 0 < turns w.
Proof. pose proof (turns_at_rate w Hw). pose proof (pair_range w Hw). pose proof Period. nia. Qed.

Lemma rate_range : (0 < rate w < 1)%R.
Proof.
  destruct (pair_range w Hw) as [Hp%lt_0_INR Hq%lt_INR]. unfold rate. split.
  - apply Rdiv_lt_0_compat; lra.
  - apply Rmult_lt_reg_r with (INR (group_size w)); [lra|]. field_simplify; lra.
Qed.

(** ** From one period to all *)

Lemma occurrences_periodic j m c : (j < group_size w)%nat ->
  occurrences w j (c + m * period w) = occurrences w j c + m * turns w.
Proof.
  intros Hj. pose proof Period. unfold occurrences. fold (period w).
  rewrite Z.div_add, Z.mod_add, (equal_turns w Hw) by lia. ring.
Qed.

Lemma count_periodic y m c : is_class w y ->
  count_after w y (c + m * period w) = count_after w y c + m * turns w.
Proof. intros [_ Hj]. unfold count_after. rewrite occurrences_periodic by exact Hj. ring. Qed.

(** The first period includes its end. *)
Lemma occurrences_at_first j r : 0 <= r <= period w ->
  occurrences w j r = occurs j (firstn (Z.to_nat r) (brackets w)).
Proof.
  intros Hr. pose proof Period. unfold occurrences. fold (period w).
  destruct (Z.eq_dec r (period w)) as [->|Inside].
  - rewrite Z.div_same, Z.mod_same by lia. unfold period. rewrite Nat2Z.id, firstn_all.
    change (occurs j (firstn _ _)) with 0. ring.
  - now rewrite Z.div_small, Z.mod_small by lia.
Qed.

Lemma by_periods c : exists r m, 0 <= r < period w /\ c = r + m * period w.
Proof.
  exists (c mod period w), (c / period w). pose proof Period.
  split; [now apply Z.mod_pos_bound|]. rewrite Z.mod_eq by lia. ring.
Qed.

(** A count rises by 0 or 1 with each bracket ... *)
Lemma count_slow y c : is_class w y -> 0 <= count_after w y (c + 1) - count_after w y c <= 1.
Proof.
  intros Hy. destruct (by_periods c) as (r & m & Hr & ->).
  rewrite Z.add_shuffle0, !count_periodic by exact Hy.
  unfold count_after. rewrite !occurrences_at_first by lia.
  replace (Z.to_nat (r + 1)) with (S (Z.to_nat r)) by lia.
  pose proof (occurs_next (number y) _ (no_repeats w Hw) (Z.to_nat r)). lia.
Qed.

(** ... so it never falls ... *)
Lemma count_mono y c d : is_class w y -> c <= d -> count_after w y c <= count_after w y d.
Proof. intros Hy. apply never_falls. intros e. pose proof (count_slow y e Hy). lia. Qed.

(** ... and reaches each greater value in some later bracket. *)
Lemma count_reaches y c k : is_class w y -> count_after w y c < k ->
  exists e, c <= e /\ count_after w y e + 1 = k /\ count_after w y (e + 1) = k.
Proof.
  intros Hy Below. pose proof turns_positive. pose proof Period.
  apply passes_through with (d := c + (k - count_after w y c) * period w).
  - intros e. pose proof (count_slow y e Hy). lia.
  - nia.
  - exact Below.
  - rewrite count_periodic by exact Hy. nia.
Qed.

(** A count stays within a constant of the rate times the brackets. *)
Lemma count_at_rate y c : is_class w y ->
  (- IZR (turns w) - 10 <= IZR (count_after w y c) - rate w * IZR c <= IZR (turns w) + 10)%R.
Proof.
  intros Hy. destruct (by_periods c) as (r & m & Hr & ->). rewrite count_periodic by exact Hy.
  assert (First : -10 <= count_after w y r <= turns w + 10).
  { unfold count_after. rewrite occurrences_at_first, <- (equal_turns w Hw _ (proj2 Hy)) by lia.
    pose proof (occurs_firstn (number y) (Z.to_nat r) (brackets w)).
    pose proof (small_shift w Hw y Hy). lia. }
  assert (Turns : (IZR (turns w) = rate w * IZR (period w))%R).
  { pose proof (f_equal IZR (turns_at_rate w Hw)) as Rate. rewrite !mult_IZR, <- !INR_IZR_INZ in Rate.
    assert (0 < INR (group_size w))%R by (apply lt_0_INR; destruct Hy; lia).
    apply Rmult_eq_reg_l with (INR (group_size w)); [|lra]. rewrite Rate. unfold rate. field. lra. }
  destruct First as [Low%IZR_le High%IZR_le], Hr as [Early%IZR_le Late%IZR_lt].
  pose proof rate_range. rewrite !plus_IZR, !mult_IZR, Turns in *. nra.
Qed.

(** Every switch, and not only those of the first period, finds (p+q)/2 inputs in conflict. *)
Lemma conflicts_for_ever : exists start, forall c,
  (2 * count (fun j => in_conflict start (occurrences w j c) c j) (group_size w) =
   bracket_size w + group_size w)%nat.
Proof.
  destruct (enough_conflicts w Hw) as [start Enough]. exists start. intros c.
  destruct (by_periods c) as (r & m & Hr & ->). rewrite <- (Enough r Hr).
  f_equal. apply count_ext. intros j Hj. unfold in_conflict. rewrite occurrences_periodic by exact Hj.
  replace (_ - 1) with (occurrences w j r + r - 1 + m * (turns w + period w)) by ring.
  now rewrite Z.odd_add, Z.odd_mul, (colours_repeat w Hw), andb_false_r, xorb_false_r.
Qed.
End Counts.
