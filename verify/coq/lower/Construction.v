(* The construction, for given sizes. Each level i <= L has every word a i times.
   Level L+1 holds the leaves, and time runs in T small ticks from 0 to tau. *)
From Coq Require Import Reals Bool Lia Lra ZArith Arith.
From Switchbound Require Import Statement Counting RealFacts Union Levels Control Words Timetable.

Section Shape.
Variables (q : nat -> nat) (k : nat) (a : nat -> nat).

Definition level_size i := a i * words q (S k) i.
(* The neighbours of a node of level i on the level below. At level L these are its leaves. *)
Definition down_degree i := a (S i) * q (S i + k).
Definition leaves L := down_degree L * level_size L.
Definition nodes L := total (S L) level_size + leaves L.
End Shape.

Section Construction.
Variables (lambda mu tau : R) (p : process) (q a : nat -> nat) (k L T : nat).
Hypothesis lambda_pos : (0 < lambda < 1)%R.
Hypothesis mu_range : (0 < mu < 1)%R.
Hypothesis q_pos : forall i, 0 < q i.
Hypothesis a_pos : forall i, i <= L -> 0 < a i.
Hypothesis k_large : (kappa mu ^ k <= 1 / 32)%R.
Hypothesis tau_pos : (0 < tau)%R.
Hypothesis top_still : forall x t, (0 <= t <= tau)%R ->
  floor (value mu q k 0 x t) = floor (value mu q k 0 x 0).
Hypothesis T_pos : 0 < T.
Hypothesis T_large : (16 * tau / mu ^ L <= INR T)%R.
Hypothesis inputs_outweigh : forall i, i < L ->
  ((1 + lambda) * INR (down_degree q k a (S i)) <= ((mu - lambda) * INR (q i) - 2) * INR (a i))%R.

Definition time (t : nat) : R := (INR t * (tau / INR T))%R.
Definition count_at i x t : Z := floor (value mu q k i x (time t)).

Definition width i :=
  if i <=? L then level_size q k a i else if i =? S L then leaves q k a L else 0.
Definition parent y := y mod level_size q k a L.
Definition link i x y := if i <? L then overlap q k i x y else parent y =? x.
Definition counter i x t := if i <=? L then count_at i x t else count_at L (parent x) t.

(** * Time *)

Lemma time_0 : time 0 = 0%R.
Proof. unfold time. simpl. ring. Qed.

Lemma time_T : time T = tau.
Proof. pose proof (lt_0_INR T T_pos). unfold time. field. lra. Qed.

Lemma time_mono s t : s <= t -> (time s <= time t)%R.
Proof.
  intros H%le_INR. apply Rmult_le_compat_r; [|exact H]. left. apply Rdiv_lt_0_compat; auto using lt_0_INR.
Qed.

(* In one tick no value grows by more than 1/16. *)
Lemma small_tick i x t : i <= L ->
  (0 <= value mu q k i x (time (S t)) - value mu q k i x (time t) <= 1 / 16)%R.
Proof.
  intros Hi. pose proof (value_speed mu q mu_range k i x _ _ (time_mono t (S t) ltac:(lia))).
  enough ((time (S t) - time t) / mu ^ i <= 1 / 16)%R by lra.
  replace (time (S t) - time t)%R with (tau / INR T)%R by (unfold time; rewrite S_INR; ring).
  pose proof (lt_0_INR T T_pos) as HT. pose proof (pow_unit mu i ltac:(lra)) as Hmu.
  assert (Faster : (mu ^ L <= mu ^ i)%R).
  { replace L with (i + (L - i)) by lia. rewrite pow_add.
    pose proof (pow_unit mu (L - i) ltac:(lra)) as Rest. clear - Hmu Rest. nra. }
  pose proof T_large as Large. apply div_le_iff in Large; [|apply pow_lt; lra].
  do 2 (apply div_le_iff; [lra|]). clear - Large Faster HT. nra.
Qed.

(* At a switch, each input has the count that its phase asks for. *)
Lemma inputs_at_switch i x y t : i < L -> overlap q k i x y = true ->
  count_at (S i) y t <> count_at (S i) y (S t) ->
  count_at i x (S t) = control mu (phase q i x) (count_at (S i) y (S t)).
Proof.
  intros Hi Overlap Moves. apply (input_count mu q mu_range q_pos k k_large i x y _ _ Overlap).
  pose proof (small_tick (S i) y t Hi) as Tick. unfold count_at in *.
  set (old := value _ _ _ _ _ (time t)) in *. set (new := value _ _ _ _ _ (time (S t))) in *.
  pose proof (floor_mono old new ltac:(lra)).
  assert (Step : (floor old + 1 <= floor new)%Z) by lia. apply IZR_le in Step. rewrite plus_IZR in Step.
  pose proof (floor_spec old). pose proof (floor_spec new). lra.
Qed.

(** * The definitions, level by level *)

Lemma width_word i : i <= L -> width i = level_size q k a i.
Proof. unfold width. now intros ->%Nat.leb_le. Qed.

Lemma width_leaf : width (S L) = leaves q k a L.
Proof. unfold width. now rewrite leb_correct_conv, Nat.eqb_refl by lia. Qed.

Lemma width_beyond : width (S (S L)) = 0.
Proof. unfold width. now rewrite leb_correct_conv, (proj2 (Nat.eqb_neq _ _)) by lia. Qed.

Lemma counter_word i x t : i <= L -> counter i x t = count_at i x t.
Proof. unfold counter. now intros ->%Nat.leb_le. Qed.

Lemma counter_leaf x t : counter (S L) x t = count_at L (parent x) t.
Proof. unfold counter. now rewrite leb_correct_conv by lia. Qed.

(** * A word may switch *)

(* The degree of a word upwards, its degree downwards, and its agreeing inputs at a switch. *)
Lemma word_inputs i y : i < L -> inputs width link i y = a i * q i.
Proof.
  intros Hi. unfold inputs, link. rewrite width_word, (proj2 (Nat.ltb_lt _ _)) by lia.
  now apply count_all_inputs.
Qed.

Lemma word_consumers i y : i < L -> y < width (S i) ->
  consumers width link i y = down_degree q k a (S i).
Proof.
  intros Hi Hy. unfold consumers, link. destruct (Nat.ltb_spec (S i) L).
  - rewrite width_word by lia. now apply count_consumers.
  - replace (S i) with L in * by lia. rewrite width_word in Hy by lia.
    rewrite width_leaf. now apply count_residue.
Qed.

Lemma word_agreeing i y t : i < L -> count_at (S i) y t <> count_at (S i) y (S t) ->
  agreeing width link counter i y (S t) = a i * count (agrees mu (q i) (count_at (S i) y (S t))) (q i).
Proof.
  intros Hi Moves. unfold agreeing, link. rewrite width_word, (proj2 (Nat.ltb_lt _ _)) by lia.
  rewrite <- (count_inputs q q_pos k i y). apply count_ext. intros x _.
  destruct (overlap q k i x y) eqn:Overlap; [|reflexivity].
  now rewrite !counter_word, (inputs_at_switch i x y t) by (assumption || lia).
Qed.

Definition may_switch i y t := 0 < agreeing width link counter i y t /\
  ((1 + lambda) * (INR (consumers width link i y) + INR (inputs width link i y)) <=
   2 * INR (agreeing width link counter i y t))%R.

(* Most inputs agree, and they outweigh all other neighbours. *)
Lemma word_may_switch i y t : i < L -> y < width (S i) ->
  counter (S i) y t <> counter (S i) y (S t) -> may_switch i y (S t).
Proof.
  intros Hi Hy Moves. rewrite !counter_word in Moves by exact Hi. unfold may_switch.
  rewrite word_inputs, word_consumers, word_agreeing by assumption.
  pose proof (most_agree mu mu_range (q i) (count_at (S i) y (S t)) (q_pos i)) as Most.
  set (good := count _ (q i)) in *. apply (Rmult_le_compat_l (INR (a i))) in Most; [|apply pos_INR].
  assert (Enough : ((1 + lambda) * (INR (down_degree q k a (S i)) + INR (a i * q i)) <=
                    2 * INR (a i * good))%R).
  { specialize (inputs_outweigh i Hi). rewrite !mult_INR. lra. }
  split; [|exact Enough]. apply INR_lt. change (INR 0) with 0%R.
  pose proof (lt_0_INR _ (Nat.mul_pos_pos _ _ (a_pos i ltac:(lia)) (q_pos i))) as Up.
  pose proof (pos_INR (down_degree q k a (S i))) as Down. clear - Enough Up Down lambda_pos. nra.
Qed.

(** * A leaf may follow its parent *)

(* A leaf has one neighbour, and copies its counter. *)
Lemma leaf_may_switch y t : may_switch L y t.
Proof.
  assert (One : inputs width link L y = 1).
  { unfold inputs, link. rewrite width_word, Nat.ltb_irrefl by lia.
    rewrite (count_ext _ (fun x => x =? parent y)) by (intros; apply Nat.eqb_sym).
    apply count_single, Nat.mod_upper_bound, Nat.neq_0_lt_0, Nat.mul_pos_pos; auto using words_pos. }
  assert (All : agreeing width link counter L y t = inputs width link L y).
  { apply count_ext. intros x _. unfold link. rewrite Nat.ltb_irrefl.
    destruct (Nat.eqb_spec (parent y) x) as [<-|]; [|reflexivity].
    now rewrite counter_leaf, counter_word, eqb_reflx by lia. }
  unfold may_switch, consumers. rewrite All, One, width_beyond. split; [lia|]. cbn. lra.
Qed.

(** * The run *)

(* Every leaf switches about tau / mu^L times. *)
Theorem construction : let n := nodes q k a L in
  achieves lambda p n (n * n) (INR (leaves q k a L) * ((mu / 10) ^ S k * (tau / mu ^ L) - 1)).
Proof.
  replace (nodes q k a L) with (total (S (S L)) width).
  2: { rewrite total_S, width_leaf. unfold nodes. f_equal. apply total_ext. intros. apply width_word. lia. }
  rewrite <- width_leaf. apply (levels_achieve lambda p width (S L) T link counter).
  - apply lambda_pos.
  - assert (Range : forall t, t <= T -> (0 <= time t <= tau)%R).
    { intros t Ht. rewrite <- time_0, <- time_T. split; apply time_mono; lia. }
    intros x t Ht. rewrite !counter_word by lia. unfold count_at.
    now rewrite (top_still x (time t)), (top_still x (time (S t))) by (apply Range; lia).
  - intros i y t Hi Hy Moves. destruct (Nat.eq_dec i L) as [->|]; [apply leaf_may_switch|].
    apply word_may_switch; auto; lia.
  - intros x t. rewrite !counter_leaf. apply floor_step.
    pose proof (small_tick L (parent x) t (le_n L)). lra.
  - intros x. rewrite !counter_leaf. unfold count_at. rewrite time_0, time_T.
    pose proof (value_speed mu q mu_range k L (parent x) 0 tau ltac:(lra)) as Speed.
    rewrite Rminus_0_r in Speed. pose proof (floor_spec (value mu q k L (parent x) 0)).
    pose proof (floor_spec (value mu q k L (parent x) tau)). lra.
Qed.
End Construction.
