(** * A wiring that never stalls has a long stretch in which its top rests

    A state gives each class a count. Without a stall, some class can always make its next switch.
    No input is ever ahead of its consumers, so the top makes only about mu^L switches for each one
    at the bottom, L levels down. So between some two switches of the top, the bottom makes many. *)
From Coq Require Import Reals List Bool Lia Lra ZArith Relations Classical.
From Switchbound Require Import Statement Counting RealFacts GadgetStatement Wirings ClassSums.
Local Open Scope R_scope.

Section Stretch.
Variables (w : wiring) (L : nat).
Hypothesis Hw : well_formed w.

(** ** States and moves *)

(** The count of each class on each level. *)
Definition state := nat -> class -> Z.

(** No input has gone beyond the count that the next switch of its consumer needs. *)
Definition safe (s : state) := forall i x y, (i < L)%nat -> is_input w y x ->
  (s i y <= count_after w y (s (S i) x + 1))%Z.

(** The next switch of a class, and that it waits for no next switch. *)
Definition next (s : state) i x := switch_at i x (s i x + 1)%Z.
Definition ready (s : state) i x := (i <= L)%nat /\ is_class w x /\
  forall j y, (j <= L)%nat -> is_class w y -> ~ waits w (S L) (next s i x) (next s j y).

(** The state after that switch. *)
Definition moved (s : state) i x : state :=
  fun j y => if (j =? i)%nat && same_class y x then (s j y + 1)%Z else s j y.

Lemma moved_cases s i x j y :
  j = i /\ y = x /\ moved s i x j y = (s j y + 1)%Z \/ moved s i x j y = s j y.
Proof. unfold moved. destruct (Nat.eqb_spec j i), (same_class_spec y x); auto. Qed.

Lemma some_ready s : ~ stalls w (S L) -> exists i x, ready s i x.
Proof.
  intros Runs. set (all := flat_map (fun i => map (next s i) (classes w)) (seq 0 (S L))).
  assert (All : forall i x, (i <= L)%nat -> is_class w x -> In (next s i x) all).
  { intros i x Hi Hx. apply in_flat_map. exists i.
    split; [apply in_seq; lia|now apply in_map, in_classes]. }
  (* Among the next switches, take one from which no chain of waits leads to another. *)
  set (listed k := nth k all (next s 0 (class_at 0 0))).
  destruct (empty_or_minimal (fun k m => clos_trans _ (waits w (S L)) (listed m) (listed k))
    (fun _ => True) (length all)) as [Empty|(m & Hm & _ & Last)].
  - intros k m n First Second. now apply t_trans with (listed m).
  - intros k Cycle. apply Runs. now exists (listed k).
  - destruct (In_nth _ _ (listed O) (All O _ (Nat.le_0_l L) (first_class w Hw))) as (k & Hk & _).
    now destruct (Empty k).
  - assert (Listed : In (listed m) all) by now apply nth_In.
    apply in_flat_map in Listed as (i & Hi%in_seq & (x & Next & Hx%in_classes)%in_map_iff).
    exists i, x. split; [lia|]. split; [exact Hx|]. intros j y Hj Hy Wait.
    destruct (In_nth _ _ (next s 0 (class_at 0 0)) (All j y Hj Hy)) as (k & Hk & Other).
    apply (Last k Hk I), t_step. rewrite <- Next. unfold listed. now rewrite Other.
Qed.

(** A class that is ready finds each input at exactly the right count ... *)
Lemma ready_inputs s i x y : safe s -> ready s (S i) x -> is_input w y x ->
  s i y = count_after w y (s (S i) x + 1).
Proof.
  intros Safe (Hi & _ & Ready) Input. specialize (Safe i x y Hi Input).
  apply Z.le_antisymm; [exact Safe|]. apply Z.nlt_ge. intros Late.
  apply (Ready i y); [lia|apply Input|]. split; [cbn; lia|left].
  split; [reflexivity|]. split; [exact Input|cbn; lia].
Qed.

(** ... and does not overtake its consumers. *)
Lemma moved_safe s i x : safe s -> ready s i x -> safe (moved s i x).
Proof.
  intros Safe (Hi & _ & Ready) j z y Hj Input.
  apply Z.le_trans with (count_after w y (s (S j) z + 1)).
  - destruct (moved_cases s i x j y) as [(-> & -> & ->)| ->]; [|now apply Safe].
    apply Z.nlt_ge. intros Early. apply (Ready (S i) z); [lia|apply Input|].
    split; [cbn; lia|right]. now split.
  - apply count_mono; [exact Hw|apply Input|]. destruct (moved_cases s i x (S j) z); lia.
Qed.

(** Moves below the top, one after the other. *)
Inductive stretch (first : state) : state -> Prop :=
| Start : stretch first first
| Move s i x : stretch first s -> safe s -> ready s (S i) x -> stretch first (moved s (S i) x).

Definition level_sum (s : state) i := class_sum w (fun x => IZR (s i x)).

Lemma level_sum_moved s i x j : is_class w x ->
  level_sum (moved s i x) j = level_sum s j + if (j =? i)%nat then 1 else 0.
Proof.
  intros Hx. unfold level_sum, moved. destruct (j =? i)%nat; cbn [andb]; [|lra].
  rewrite <- (class_sum_at w x 1 Hx), <- class_sum_plus. apply class_sum_ext. intros y _.
  destruct (same_class y x); [apply plus_IZR|lra].
Qed.

(** ** The top is slow *)

Section Slow.
Hypothesis Followed : all_followed w.

(** D absorbs the constant by which a count can differ from the rate, on all levels at once. *)
Variable D : Z.
Hypothesis D_large : IZR (turns w) + 11 <= (1 - rate w) * IZR D.

Let D_positive : 0 < IZR D.
Proof. pose proof (rate_range w Hw). pose proof (IZR_lt _ _ (turns_positive w Hw)). nra. Qed.

(** We start with the count -D everywhere. *)
Lemma start_safe : safe (fun _ _ => - D)%Z.
Proof.
  intros i x y _ [Hy _]. apply le_IZR. pose proof (count_at_rate w Hw y (- D + 1) Hy) as Rate.
  pose proof (rate_range w Hw). rewrite plus_IZR, opp_IZR in *. lra.
Qed.

(** The switches that a level has made since then. *)
Definition made s i := level_sum s i + class_count w * IZR D.
Definition started (s : state) := forall i x, (- D <= s i x)%Z.

Lemma count_le_made s i x : started s -> is_class w x -> 0 <= IZR (s i x) + IZR D <= made s i.
Proof.
  intros Started Hx. unfold made, level_sum. rewrite <- class_sum_const, <- class_sum_plus.
  assert (Terms : forall y, 0 <= IZR (s i y) + IZR D).
  { intros y. pose proof (IZR_le _ _ (Started i y)) as Low. rewrite opp_IZR in Low. lra. }
  split; [apply Terms|now apply (class_sum_term w (fun y => IZR (s i y) + IZR D))].
Qed.

(** Each class has a consumer, so each level up is slower by the rate. *)
Lemma counts_shrink s : safe s -> started s -> forall height i y, (i + height = L)%nat ->
  is_class w y -> IZR (s i y) - IZR D <= rate w ^ height * made s L.
Proof.
  intros Safe Started. induction height as [|height IH]; intros i y Level Hy.
  - replace i with L by lia. pose proof (count_le_made s L y Started Hy). cbn. lra.
  - destruct (Followed (group y) (proj1 Hy)) as (x & Hx & Follows).
    assert (Behind : IZR (s i y) <= IZR (count_after w y (s (S i) x + 1))).
    { apply IZR_le, Safe; [lia|now split]. }
    pose proof (count_at_rate w Hw y (s (S i) x + 1) Hy) as Rate. rewrite plus_IZR in Rate.
    pose proof (rate_range w Hw). specialize (IH (S i) x ltac:(lia) Hx).
    apply (Rmult_le_compat_l (rate w)) in IH; cbn [pow]; lra.
Qed.

Lemma levels_shrink s i : safe s -> started s -> (i <= L)%nat ->
  made s i <= class_count w * (rate w ^ (L - i) * made s L + 2 * IZR D).
Proof.
  intros Safe Started Hi. unfold made at 1, level_sum. rewrite <- !class_sum_const, <- class_sum_plus.
  apply class_sum_le. intros y Hy.
  pose proof (counts_shrink s Safe Started (L - i) i y ltac:(lia) Hy). lra.
Qed.

Lemma all_made_le s : safe s -> started s ->
  sum (S L) (made s) <= INR (S L) * (class_count w * (made s L + 2 * IZR D)).
Proof.
  intros Safe Started. rewrite <- sum_const. apply sum_le. intros i Hi.
  eapply Rle_trans; [apply levels_shrink; [assumption..|lia]|].
  apply Rmult_le_compat_l; [now left; apply class_count_positive|].
  assert (0 < rate w ^ (L - i) <= 1) by (pose proof (rate_range w Hw); apply pow_unit; lra).
  pose proof (count_le_made s L _ Started (first_class w Hw)). nra.
Qed.

(** ** So some stretch is long *)

Hypothesis Runs : ~ stalls w (S L).
Hypothesis L_positive : (0 < L)%nat.

(** Suppose that the bottom never makes more than B switches in a stretch. Then we can make any
    number T of moves, with at most B switches of the bottom for each switch of the top. *)
Lemma short_stretches B :
  (forall first s, stretch first s -> level_sum s L - level_sum first L <= B) ->
  forall T, exists first s, stretch first s /\ safe s /\ started s /\
    sum (S L) (made s) = INR T /\ made first L <= B * made s O.
Proof.
  intros Short. induction T as [|T (first & s & Stretch & Safe & Started & Total & Few)].
  - assert (Nothing : forall i, made (fun _ _ => - D)%Z i = 0).
    { intros i. unfold made, level_sum. rewrite class_sum_const, opp_IZR. ring. }
    exists (fun _ _ => - D)%Z, (fun _ _ => - D)%Z.
    rewrite (sum_ext _ _ _ Nothing), sum_const, !Nothing, !Rmult_0_r.
    repeat split; [constructor|apply start_safe|now intros i x|lra].
  - destruct (some_ready s Runs) as (i & x & Ready). set (s' := moved s i x).
    assert (Made : forall j, made s' j = made s j + if (j =? i)%nat then 1 else 0).
    { intros j. unfold made, s'. rewrite level_sum_moved by apply Ready. ring. }
    assert (Rest : safe s' /\ started s' /\ sum (S L) (made s') = INR (S T)).
    { split; [now apply moved_safe|]. split.
      - intros j y. specialize (Started j y). unfold s'. destruct (moved_cases s i x j y); lia.
      - rewrite (sum_ext _ _ _ Made), sum_plus, Total, sum_at, S_INR;
          [reflexivity|destruct Ready; lia]. }
    destruct i as [|i].
    + (* The top has moved, so a new stretch begins. *)
      exists s', s'. split; [constructor|]. repeat (split; [apply Rest|]).
      rewrite !Made, (proj2 (Nat.eqb_neq L 0)) by lia. specialize (Short first s Stretch).
      unfold made in Few |- *. cbn. lra.
    + exists first, s'. split; [now constructor|]. repeat (split; [apply Rest|]).
      rewrite Made. cbn. lra.
Qed.

Lemma long_stretch_from : exists first s, stretch first s /\
  / (2 * class_count w * rate w ^ L) <= level_sum s L - level_sum first L.
Proof.
  pose proof (class_count_positive w Hw) as HK. set (K := class_count w) in *.
  assert (Power : 0 < rate w ^ L) by (apply pow_lt, rate_range, Hw).
  set (B := / _). assert (HB : 0 < B) by (apply Rinv_0_lt_compat; nra).
  apply NNPP. intros None.
  assert (Short : forall first s, stretch first s -> level_sum s L - level_sum first L <= B).
  { intros first s Stretch. apply Rnot_lt_le. intros Long%Rlt_le. eauto. }
  (* The bottom would make at most [most] switches in all, and so the moves would come to an end. *)
  set (most := 2 * B * (2 * K * IZR D + 1)).
  destruct (nat_above (INR (S L) * (K * (most + 2 * IZR D)) + 1)) as (T & _ & Many).
  destruct (short_stretches B Short T) as (first & s & Stretch%Short & Safe & Started & Total & Few).
  assert (Bottom : made s L <= most).
  { pose proof (levels_shrink s O Safe Started (Nat.le_0_l L)) as Top.
    rewrite Nat.sub_0_r in Top. apply (Rmult_le_compat_l B) in Top; [|lra]. fold K in Top.
    replace (B * (K * _)) with (made s L / 2 + B * 2 * K * IZR D) in Top by (unfold B; field; lra).
    unfold most, made in *. lra. }
  pose proof (all_made_le s Safe Started) as All. fold K in All.
  apply (Rmult_le_compat_l (INR (S L) * K)) in Bottom; [lra|].
  apply Rmult_le_pos; [apply pos_INR|lra].
Qed.
End Slow.

Theorem long_stretch : all_followed w -> ~ stalls w (S L) -> (0 < L)%nat ->
  exists first s, stretch first s /\
    / (2 * class_count w * rate w ^ L) <= level_sum s L - level_sum first L.
Proof.
  intros Followed. pose proof (rate_range w Hw).
  destruct (nat_above ((IZR (turns w) + 11) / (1 - rate w))) as (D & _ & Large%div_le_iff); [|lra].
  apply (long_stretch_from Followed (Z.of_nat D)). rewrite <- INR_IZR_INZ. lra.
Qed.
End Stretch.
