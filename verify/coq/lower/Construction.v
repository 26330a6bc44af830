(** * The construction, for given sizes

    Each level i <= L has every word [a i] times, and overlapping words of neighbouring levels are
    joined. Level L+1 holds the leaves. Each leaf has one parent in level L and copies its counter.
    Time runs from 0 to tau, while the top level rests, in T ticks so short that no counter skips.

    We show that this meets the demands of Levels.v, provided that the inputs of a node outweigh its
    consumers. Sizes.v chooses sizes for which they do. *)
From Coq Require Import Reals Bool Lia Lra ZArith Arith.
From Switchbound Require Import Statement Counting RealFacts Union Levels Control Words Timetable.

Section Shape.
Variables (q : nat -> nat) (k : nat) (a : nat -> nat).

(** The nodes of level i. *)
Definition level_size i := a i * words q (S k) i.

(** The neighbours of a node of level i on the level below. At level L these are its leaves. *)
Definition down_degree i := a (S i) * q (S i + k).

(** The leaves, and all nodes, if the last level of words is L. *)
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

(** The time of tick t, and the count of the word x of level i at that tick. *)
Definition time (t : nat) : R := (INR t * (tau / INR T))%R.
Definition count_at i x t : Z := floor (value mu q k i x (time t)).

(** The widths, links and counters that Levels.v asks for. *)
Definition width i :=
  if i <=? L then level_size q k a i else if i =? S L then leaves q k a L else 0.
Definition parent y := y mod level_size q k a L.
Definition link i x y := if i <? L then overlap q k i x y else parent y =? x.
Definition counter i x t := if i <=? L then count_at i x t else count_at L (parent x) t.

(** ** Time *)

(** Time starts at 0 ... *)
Lemma time_0 : time 0 = 0%R.
Proof. unfold time. simpl. ring. Qed.

(** ... ends at tau ... *)
Lemma time_T : time T = tau.
Proof. pose proof (lt_0_INR T T_pos). unfold time. field. lra. Qed.

(** ... and never goes back. *)
Lemma time_mono s t : s <= t -> (time s <= time t)%R.
Proof.
  intros Hst%le_INR. apply Rmult_le_compat_r; [|exact Hst].
  left. apply Rdiv_lt_0_compat; auto using lt_0_INR.
Qed.

(** A tick is short even by the clock of level L, which is the fastest. *)
Lemma tick_length i : i <= L -> (tau / INR T / mu ^ i <= 1 / 16)%R.
Proof.
  intros Hi. pose proof (lt_0_INR T T_pos) as HT.
  assert (Clock : (0 < mu ^ i <= 1)%R) by (apply pow_unit; lra).
  assert (Faster : (mu ^ L <= mu ^ i)%R).
  { replace L with (i + (L - i)) by lia. rewrite pow_add.
    assert (Rest : (0 < mu ^ (L - i) <= 1)%R) by (apply pow_unit; lra).
    clear - Clock Rest. nra. }
  pose proof T_large as Large. apply div_le_iff in Large; [|apply pow_lt; lra].
  do 2 (apply div_le_iff; [lra|]).
  clear - Large Faster HT. nra.
Qed.

(** So in one tick no value grows by more than 1/16. *)
Lemma small_tick i x t : i <= L ->
  (0 <= value mu q k i x (time (S t)) - value mu q k i x (time t) <= 1 / 16)%R.
Proof.
  intros Short%tick_length.
  pose proof (value_speed mu q mu_range k i x _ _ (time_mono t (S t) ltac:(lia))) as Speed.
  replace (time (S t) - time t)%R with (tau / INR T)%R in Speed
    by (unfold time; rewrite S_INR; ring).
  lra.
Qed.

(** At a switch, each input has the count that its phase asks for. *)
Lemma inputs_at_switch i x y t : i < L -> overlap q k i x y = true ->
  count_at (S i) y t <> count_at (S i) y (S t) ->
  count_at i x (S t) = control mu (phase q i x) (count_at (S i) y (S t)).
Proof.
  intros Hi Overlap Moves.
  apply (input_count mu q mu_range q_pos k k_large i x y _ _ Overlap).
  (* The value of y has passed an integer during this tick, so it is still close to it. *)
  pose proof (small_tick (S i) y t Hi) as Tick. unfold count_at in *.
  set (old := value _ _ _ _ _ (time t)) in *. set (new := value _ _ _ _ _ (time (S t))) in *.
  assert (Rises : (floor old <= floor new)%Z) by (apply floor_mono; lra).
  assert (Step : (IZR (floor old) + 1 <= IZR (floor new))%R).
  { rewrite <- plus_IZR. apply IZR_le. lia. }
  pose proof (floor_spec old). pose proof (floor_spec new). lra.
Qed.

(** ** The definitions, level by level *)

(** The width of a level of words ... *)
Lemma width_word i : i <= L -> width i = level_size q k a i.
Proof. unfold width. now intros ->%Nat.leb_le. Qed.

(** ... of the level of leaves ... *)
Lemma width_leaf : width (S L) = leaves q k a L.
Proof. unfold width. now rewrite leb_correct_conv, Nat.eqb_refl by lia. Qed.

(** ... and of the level after that. *)
Lemma width_beyond : width (S (S L)) = 0.
Proof. unfold width. now rewrite leb_correct_conv, (proj2 (Nat.eqb_neq _ _)) by lia. Qed.

(** The widths add up to the number of nodes. *)
Lemma widths_total : total (S (S L)) width = nodes q k a L.
Proof.
  rewrite total_S, width_leaf. unfold nodes. f_equal.
  apply total_ext. intros i Hi. apply width_word. lia.
Qed.

(** The counter of a word ... *)
Lemma counter_word i x t : i <= L -> counter i x t = count_at i x t.
Proof. unfold counter. now intros ->%Nat.leb_le. Qed.

(** ... and of a leaf. *)
Lemma counter_leaf x t : counter (S L) x t = count_at L (parent x) t.
Proof. unfold counter. now rewrite leb_correct_conv by lia. Qed.

(** ** A word may switch *)

(** The degree of a word upwards. *)
Lemma word_inputs i y : i < L -> inputs width link i y = a i * q i.
Proof.
  intros Hi. unfold inputs, link.
  rewrite width_word, (proj2 (Nat.ltb_lt _ _)) by lia.
  now apply count_all_inputs.
Qed.

(** Its degree downwards, to words or to leaves. *)
Lemma word_consumers i y : i < L -> y < width (S i) ->
  consumers width link i y = down_degree q k a (S i).
Proof.
  intros Hi Hy. unfold consumers, link. destruct (Nat.ltb_spec (S i) L) as [Inner|Last].
  - rewrite width_word by lia. now apply count_consumers.
  - replace (S i) with L in * by lia. rewrite width_word in Hy by lia.
    rewrite width_leaf. now apply count_residue.
Qed.

(** At a switch, its agreeing inputs are those with an agreeing phase. *)
Lemma word_agreeing i y t : i < L -> count_at (S i) y t <> count_at (S i) y (S t) ->
  agreeing width link counter i y (S t) =
  a i * count (agrees mu (q i) (count_at (S i) y (S t))) (q i).
Proof.
  intros Hi Moves. unfold agreeing, link.
  rewrite width_word, (proj2 (Nat.ltb_lt _ _)) by lia.
  rewrite <- (count_inputs q q_pos k i y). apply count_ext. intros x _.
  destruct (overlap q k i x y) eqn:Overlap; [|reflexivity].
  rewrite !counter_word by lia.
  now rewrite (inputs_at_switch i x y t).
Qed.

(** The agreeing inputs of the place y of level i+1 are enough for Rule II. *)
Definition enough_agree i y t := 0 < agreeing width link counter i y t /\
  ((1 + lambda) * (INR (consumers width link i y) + INR (inputs width link i y)) <=
   2 * INR (agreeing width link counter i y t))%R.

(** Most inputs of a word agree, and they outweigh all its other neighbours. *)
Lemma word_may_switch i y t : i < L -> y < width (S i) ->
  counter (S i) y t <> counter (S i) y (S t) -> enough_agree i y (S t).
Proof.
  intros Hi Hy Moves. rewrite !counter_word in Moves by exact Hi.
  unfold enough_agree. rewrite word_inputs, word_consumers, word_agreeing by assumption.
  pose proof (most_agree mu mu_range (q i) (count_at (S i) y (S t)) (q_pos i)) as Most.
  set (phases := count _ (q i)) in *.
  assert (Enough : ((1 + lambda) * (INR (down_degree q k a (S i)) + INR (a i * q i)) <=
                    2 * INR (a i * phases))%R).
  { apply (Rmult_le_compat_l (INR (a i))) in Most; [|apply pos_INR].
    specialize (inputs_outweigh i Hi). rewrite !mult_INR. lra. }
  split; [|exact Enough].
  assert (Up : (0 < INR (a i * q i))%R).
  { apply lt_0_INR, Nat.mul_pos_pos; [apply a_pos; lia|apply q_pos]. }
  pose proof (pos_INR (down_degree q k a (S i))) as Down.
  apply INR_lt. change (INR 0) with 0%R. clear - Enough Up Down lambda_pos. nra.
Qed.

(** ** A leaf may follow its parent *)

(** A leaf has one neighbour, and copies its counter. *)
Lemma leaf_may_switch y t : enough_agree L y t.
Proof.
  assert (One : inputs width link L y = 1).
  { unfold inputs, link. rewrite width_word, Nat.ltb_irrefl by lia.
    rewrite (count_ext _ (fun x => x =? parent y)) by (intros x _; apply Nat.eqb_sym).
    apply count_single, Nat.mod_upper_bound, Nat.neq_0_lt_0.
    apply Nat.mul_pos_pos; auto using words_pos. }
  assert (All : agreeing width link counter L y t = inputs width link L y).
  { apply count_ext. intros x _. unfold link. rewrite Nat.ltb_irrefl.
    destruct (Nat.eqb_spec (parent y) x) as [<-|Other]; [|reflexivity].
    now rewrite counter_leaf, counter_word, eqb_reflx by lia. }
  unfold enough_agree, consumers. rewrite All, One, width_beyond.
  split; [lia|]. cbn. lra.
Qed.

(** ** The run *)

(** No counter of the top level moves. *)
Lemma top_counter_rests x t : t < T -> counter 0 x t = counter 0 x (S t).
Proof.
  assert (Range : forall s, s <= T -> (0 <= time s <= tau)%R).
  { intros s Hs. rewrite <- time_0, <- time_T. split; apply time_mono; lia. }
  intros Ht. rewrite !counter_word by lia. unfold count_at.
  now rewrite (top_still x (time t)), (top_still x (time (S t))) by (apply Range; lia).
Qed.

(** The counter of a leaf grows by about tau / mu^L. *)
Lemma leaf_gain x :
  ((mu / 10) ^ S k * (tau / mu ^ L) - 1 <= IZR (counter (S L) x T) - IZR (counter (S L) x 0))%R.
Proof.
  rewrite !counter_leaf. unfold count_at. rewrite time_0, time_T.
  pose proof (value_speed mu q mu_range k L (parent x) 0 tau ltac:(lra)) as Speed.
  rewrite Rminus_0_r in Speed.
  pose proof (floor_spec (value mu q k L (parent x) 0)).
  pose proof (floor_spec (value mu q k L (parent x) tau)). lra.
Qed.

(** So there is a run in which every leaf switches that often. *)
Theorem construction : let n := nodes q k a L in
  achieves lambda p n (n * n) (INR (leaves q k a L) * ((mu / 10) ^ S k * (tau / mu ^ L) - 1)).
Proof.
  rewrite <- widths_total, <- width_leaf.
  apply (levels_achieve lambda p width (S L) T link counter).
  - apply lambda_pos.
  - exact top_counter_rests.
  - intros i y t Hi Hy Moves. destruct (Nat.eq_dec i L) as [->|Word].
    + apply leaf_may_switch.
    + apply word_may_switch; [lia|assumption..].
  - intros x t. rewrite !counter_leaf. apply floor_step.
    pose proof (small_tick L (parent x) t (le_n L)). lra.
  - exact leaf_gain.
Qed.
End Construction.
