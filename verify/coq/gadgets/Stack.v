(** * The graph of a wiring, for given sizes

    A class on level i has [blocks i] blocks of 2M nodes. Its even and its odd nodes are the twins
    of the two colours. A node of the group g on level i+1 has [links i g] neighbours in each block
    of each input. Groups may need different numbers, since some have more followers than others.

    We show that this graph stacks the wiring, and that a stretch of moves is a run on it, provided
    that the inputs of a node outweigh its consumers. StackSizes.v chooses sizes for which they do. *)
From Coq Require Import Reals List Bool Lia Lra ZArith Arith.
From Switchbound Require Import Statement Counting RealFacts Sweep Levels.
From Switchbound Require Import GadgetStatement Wirings ClassSums Stretch.

(** A property with the period m holds equally often in any a periods. *)
Lemma count_periods P m a s : (forall t, P (m + t) = P t) ->
  count (fun t => P (s + t)) (a * m) = a * count P m.
Proof.
  intros Period. revert s. induction a as [|a IH]; intros s; [reflexivity|].
  cbn [Nat.mul]. rewrite count_add, <- (IH (s + m)). f_equal.
  - pose proof (count_add P s m) as Late. rewrite Nat.add_comm, count_add in Late.
    rewrite (count_ext (fun u => P (m + u)) P) in Late by auto. lia.
  - apply count_ext. intros t _. f_equal. lia.
Qed.

(** A sum over n * m numbers, by quotient and remainder. *)
Lemma sum_blocks n m f :
  sum (n * m) (fun x => f (x / m) (x mod m)) = sum n (fun t => sum m (f t)).
Proof.
  induction n as [|n IH]; [reflexivity|]. cbn [sum]. rewrite <- IH, Nat.mul_succ_l.
  enough (Part : forall k, k <= m -> sum (n * m + k) (fun x => f (x / m) (x mod m)) =
    (sum (n * m) (fun x => f (x / m)%nat (x mod m)) + sum k (f n))%R) by now apply Part.
  induction k as [|k IHk]; intros Hk; [rewrite Nat.add_0_r; cbn; lra|].
  rewrite Nat.add_succ_r. cbn [sum]. rewrite IHk by lia.
  rewrite <- (Nat.div_unique (n * m + k) m n k), <- (Nat.mod_unique (n * m + k) m n k) by lia. lra.
Qed.

Section Stack.
Variables (w : wiring) (L M : nat) (blocks : nat -> nat) (links : nat -> nat -> nat).
Variable start : nat -> bool.
Hypothesis Hw : well_formed w.
Hypothesis M_positive : 0 < M.
Hypothesis blocks_positive : forall i, 0 < blocks i.
Hypothesis links_range : forall i g, i < L -> g < groups w -> 0 < links i g <= M.

(** ** The places of a level *)

Definition class_size i := blocks i * (M * 2).
Definition level_width i := if i <=? L then class_size i * groups w * group_size w else 0.

(** The place x holds the node number [member x] of the class [class_in x]. *)
Definition class_in x := class_at (x / group_size w mod groups w) (x mod group_size w).
Definition member x := x / group_size w / groups w.

Lemma class_in_range x : is_class w (class_in x).
Proof. destruct Hw. split; apply Nat.mod_upper_bound; lia. Qed.

Lemma sum_by_class f i : i <= L -> sum (level_width i) (fun x => f (class_in x) (member x)) =
  class_sum w (fun y => sum (class_size i) (f y)).
Proof.
  intros Hi. unfold level_width, class_in, member. rewrite (proj2 (Nat.leb_le _ _) Hi).
  rewrite (sum_blocks _ _ (fun a j => f (class_at (a mod groups w) j) (a / groups w))).
  rewrite (sum_blocks _ _ (fun t g => sum (group_size w) (fun j => f (class_at g j) t))).
  apply (class_sum_swap w _ (fun t y => f y t)).
Qed.

Lemma count_by_class P i : i <= L ->
  INR (count (fun x => P (class_in x) (member x)) (level_width i)) =
  class_sum w (fun y => INR (count (P y) (class_size i))).
Proof.
  intros Hi. rewrite sum_count, (sum_by_class (fun y t => ind (P y t))) by exact Hi.
  apply class_sum_ext. intros y _. now rewrite sum_count.
Qed.

(** ** The edges *)

(** Two nodes are joined by u links if the sum of their numbers is one of the first u even numbers,
    modulo 2M. So each has u neighbours in every block of the other's class. *)
Definition bundle u z := ((z / 2) mod M <? u) && (z mod 2 =? 0).

Lemma count_bundle u s i : u <= M -> count (fun t => bundle u (s + t)) (class_size i) = blocks i * u.
Proof.
  intros Hu. unfold class_size. rewrite count_periods.
  - f_equal. unfold bundle.
    rewrite (count_product (fun a => a mod M <? u) (fun b => b =? 0)), count_single, Nat.mul_1_r by lia.
    rewrite <- (Nat.sub_add u M Hu) at 1. rewrite Nat.add_comm, count_add, (count_none _ (M - u)).
    + rewrite (count_ext _ (fun _ => true)), count_true; [lia|].
      intros a Ha. apply Nat.ltb_lt. rewrite Nat.mod_small; lia.
    + intros a Ha. apply Nat.ltb_ge. rewrite Nat.mod_small; lia.
  - intros t. unfold bundle. rewrite Nat.add_comm, Nat.div_add, Nat.mod_add by lia.
    rewrite <- (Nat.mul_1_l M) at 1. now rewrite Nat.mod_add by lia.
Qed.

(** 1 if a consumer takes the other twin of y, to get the colour that the sequence counts on. *)
Definition crossed y := Nat.b2n (eqb (start (number y)) (Z.odd (shift w y))).

(** The node s of the class y on level i, and the node t of the class x below it. *)
Definition members_joined i y s x t :=
  (group y =? follows w x) && bundle (links i (group x)) (crossed y + t + s).
Definition joined i a b := members_joined i (class_in a) (member a) (class_in b) (member b).

Definition stack : graph := level_graph level_width L joined.

(** The neighbours of b above, among the inputs with certain numbers. *)
Lemma count_inputs Q i b : i < L ->
  count (fun a => joined i a b && Q (number (class_in a))) (level_width i) =
  blocks i * links i (group (class_in b)) * count Q (group_size w).
Proof.
  intros Hi. pose proof (class_in_range b) as Hb. apply INR_eq. unfold joined.
  rewrite (count_by_class (fun y s => members_joined i y s (class_in b) (member b) && Q (number y))) by lia.
  rewrite mult_INR, sum_count, <- sum_scale, <- (class_sum_group w _ _ (follows_group w Hw _ Hb)).
  apply class_sum_ext. intros y _. unfold members_joined.
  destruct (group y =? _); [destruct (Q (number y))|]; cbn [andb ind].
  - rewrite <- Union.count_and_true, count_bundle by (apply links_range; [lia|apply Hb]). lra.
  - rewrite count_none by (intros; apply andb_false_r). cbn. lra.
  - now rewrite count_none.
Qed.

(** The neighbours of a below. *)
Lemma count_consumers i a : i < L ->
  INR (count (joined i a) (level_width (S i))) =
  (INR (blocks (S i)) * load w (links i) (group (class_in a)))%R.
Proof.
  intros Hi. unfold joined, load.
  rewrite (count_by_class (members_joined i (class_in a) (member a))), <- class_sum_scale by lia.
  apply class_sum_ext. intros x Hx. unfold members_joined. destruct (_ =? follows w x); cbn [andb].
  - rewrite <- mult_INR, <- (count_bundle _ (crossed (class_in a) + member a)).
    + f_equal. apply count_ext. intros t _. f_equal. lia.
    + apply links_range; [lia|apply Hx].
  - rewrite count_none by reflexivity. cbn. lra.
Qed.

(** ** The graph stacks the wiring *)

Definition level_of v := fst (place level_width L v).
Definition class_of v := class_in (snd (place level_width L v)).

Lemma level_range v : v < size stack -> level_of v <= L.
Proof. intros Hv. eapply (place_range level_width L v _ _ Hv), surjective_pairing. Qed.

Lemma class_has_node i x : i <= L -> is_class w x ->
  exists v, v < size stack /\ level_of v = i /\ class_of v = x.
Proof.
  intros Hi Hx.
  destruct (count_witness (fun v => (level_of v =? i) && same_class (class_of v) x) (size stack))
    as (v & Hv & [Level%Nat.eqb_eq Same]%andb_true_iff).
  - unfold level_of, class_of. cbn [size stack level_graph].
    rewrite (count_level level_width L (fun a => same_class (class_in a) x)) by exact Hi.
    apply INR_lt. rewrite (count_by_class (fun y _ => same_class y x)) by exact Hi.
    eapply Rlt_le_trans; [|apply (class_sum_term w _ x Hx); intros; apply pos_INR].
    cbv beta. destruct (same_class_spec x x); [|easy]. rewrite count_true. apply lt_INR.
    specialize (blocks_positive i). unfold class_size. nia.
  - exists v. now destruct (same_class_spec (class_of v) x).
Qed.

(** A neighbour that is not below v is joined to it from the level above. *)
Lemma upper_neighbour u v : level_of u <= level_of v -> adj stack v u =
  (level_of v =? S (level_of u)) &&
  joined (level_of u) (snd (place level_width L u)) (snd (place level_width L v)).
Proof.
  intros Order. cbn [adj stack level_graph]. unfold feeds at 1. fold (level_of u) (level_of v).
  now rewrite (proj2 (Nat.eqb_neq (level_of u) _)) by lia.
Qed.

Lemma neighbours_in_input v i j : v < size stack -> level_of v = S i -> j < group_size w ->
  count (fun u => adj stack v u && (level_of u <? level_of v) && (number (class_of u) =? j))
    (size stack) = blocks i * links i (group (class_of v)).
Proof.
  intros Hv%level_range Level Hj.
  rewrite <- (Nat.mul_1_r (_ * _)), <- (count_single j _ Hj). unfold class_of at 2.
  rewrite <- count_inputs, <- (count_level level_width L) by lia.
  apply count_ext. intros u _. fold (level_of u) (class_of u).
  destruct (Nat.ltb_spec (level_of u) (level_of v)).
  - rewrite upper_neighbour, Level, andb_true_r by lia. cbn [Nat.eqb]. rewrite (Nat.eqb_sym i).
    now destruct (Nat.eqb_spec (level_of u) i) as [->|].
  - now rewrite andb_false_r, (proj2 (Nat.eqb_neq (level_of u) i)) by lia.
Qed.

Theorem stack_stacks : stacks w (S L) stack level_of class_of.
Proof.
  split.
  - intros i x. split; [intros [Hi Hx]; apply class_has_node; [lia|exact Hx]|].
    intros (v & Hv%level_range & <- & <-). split; [lia|apply class_in_range].
  - intros u v (_ & _ & Edge) Order. rewrite adj_symmetric, upper_neighbour in Edge by exact Order.
    apply andb_true_iff in Edge as [Level%Nat.eqb_eq [Follows%Nat.eqb_eq _]%andb_true_iff].
    split; [exact Level|]. split; [apply class_in_range|]. split; [apply class_in_range|exact Follows].
  - intros v Hv Lower. pose proof (level_range v Hv).
    exists (blocks (level_of v - 1) * links (level_of v - 1) (group (class_of v))). split.
    + apply Nat.mul_pos_pos; [auto|]. apply links_range; [lia|apply class_in_range].
    + intros j. apply neighbours_in_input; [exact Hv|lia].
Qed.

Lemma stack_size : INR (size stack) =
  (2 * class_count w * (INR M * sum (S L) (fun i => INR (blocks i))))%R.
Proof.
  cbn [size stack level_graph]. rewrite sum_total, <- !sum_scale.
  apply Rle_antisym; apply sum_le; intros i Hi; unfold level_width, class_size, class_count;
    rewrite (proj2 (Nat.leb_le i L)), !mult_INR by lia; cbn; lra.
Qed.

(** ** A move is a run *)

Variables (lambda : R) (p : process).
Hypothesis lambda_positive : (0 < lambda)%R.
Hypothesis lambda_small : (lambda < rate w)%R.
Hypothesis conflicts : forall c,
  2 * count (fun j => in_conflict start (occurrences w j c) c j) (group_size w) =
  bracket_size w + group_size w.
Hypothesis outweigh : forall i g, S i < L -> g < groups w ->
  ((1 + lambda) * (INR (blocks (S (S i))) * load w (links (S i)) g) <=
   (rate w - lambda) * (INR (group_size w) * INR (blocks i) * INR (links i g)))%R.

(** The counters that Levels.v asks for, in the state s at time 0 and in the state s' afterwards.
    The odd nodes of a class are one ahead, and so have the other colour. *)
Definition counters (s s' : state) i x (t : nat) :=
  ((match t with O => s | _ => s' end) i (class_in x) + Z.of_nat (member x))%Z.
Definition colours s : colouring := frame p level_width L (counters s s) 0.

(** An input has the colour that its consumer takes just if the sequence has it in conflict. *)
Lemma same_colour i y s x t c : members_joined i y s x t = true ->
  eqb (Z.odd (count_after w y c + Z.of_nat s)) (Z.odd (c + Z.of_nat t)) =
  in_conflict start (occurrences w (number y) c) c (number y).
Proof.
  intros [_ [_ Even%Nat.eqb_eq]%andb_true_iff]%andb_true_iff.
  apply Nat.mod_divides in Even as [half Even]; [|lia].
  replace (Z.of_nat s) with (2 * Z.of_nat half - Z.of_nat (crossed y) - Z.of_nat t)%Z by lia.
  unfold in_conflict, count_after, crossed. repeat rewrite ?Z.odd_add, ?Z.odd_sub, ?Z.odd_mul.
  now destruct (start _), (Z.odd (shift w y)), (Z.odd (occurrences _ _ _)), (Z.odd c),
    (Z.odd (Z.of_nat t)).
Qed.

(** So at a move, (p+q)/2 of the q inputs agree. *)
Lemma agreeing_inputs s i b : safe w L s -> ready w L s (S i) (class_in b) ->
  2 * agreeing level_width joined (counters s (moved s (S i) (class_in b))) i b 1 =
  blocks i * links i (group (class_in b)) * (bracket_size w + group_size w).
Proof.
  intros Safe Ready. set (c := (s (S i) (class_in b) + 1)%Z).
  rewrite <- (conflicts c), Nat.mul_shuffle3, <- count_inputs by apply Ready.
  f_equal. apply count_ext. intros a _. destruct (joined i a b) eqn:Joined; [cbn [andb]|reflexivity].
  rewrite <- (same_colour _ _ _ _ _ c Joined). unfold counters, moved.
  rewrite Nat.eqb_refl, (proj2 (Nat.eqb_neq i (S i))) by lia.
  destruct (same_class_spec (class_in b) (class_in b)); [cbn [andb]|easy].
  rewrite (ready_inputs w L s i (class_in b) (class_in a)); [reflexivity|assumption..|].
  apply andb_true_iff in Joined as [Follows%Nat.eqb_eq _].
  split; [apply class_in_range|]. split; [apply class_in_range|exact Follows].
Qed.

(** That is enough for Rule II, whatever the colours of the consumers. *)
Lemma inputs_outweigh i b : i < L ->
  ((1 + lambda) * (INR (consumers level_width joined i b) + INR (inputs level_width joined i b)) <=
   INR (blocks i * links i (group (class_in b)) * (bracket_size w + group_size w)))%R.
Proof.
  intros Hi. unfold inputs, consumers.
  rewrite (Union.count_and_true _ (level_width i)), (count_inputs (fun _ => true)), count_true by exact Hi.
  assert (Rate : INR (bracket_size w) = (rate w * INR (group_size w))%R).
  { unfold rate. field. apply not_0_INR. destruct Hw. lia. }
  rewrite !mult_INR, plus_INR, Rate. destruct (Nat.eq_dec (S i) L) as [Bottom|Inner].
  - unfold level_width. rewrite leb_correct_conv by lia. change (INR (count _ 0)) with 0%R.
    pose proof (pos_INR (blocks i * links i (group (class_in b)) * group_size w)) as Up.
    rewrite !mult_INR in Up. clear - Up lambda_small. nra.
  - rewrite count_consumers by lia.
    pose proof (outweigh i _ ltac:(lia) (proj1 (class_in_range b))). lra.
Qed.

Lemma bottom_score s s' t :
  score level_width L (counters s s') t =
  (INR (class_size L) * level_sum w (match t with O => s | _ => s' end) L +
   class_count w * sum (class_size L) INR)%R.
Proof.
  unfold score, counters, level_sum. set (now := match t with O => s | _ => s' end).
  rewrite (sum_by_class (fun y m => IZR (now L y + Z.of_nat m))) by lia.
  rewrite <- class_sum_scale, <- class_sum_const, <- class_sum_plus. apply class_sum_ext. intros y _.
  rewrite <- sum_const, <- sum_plus. apply sum_ext. intros m. now rewrite plus_IZR, <- INR_IZR_INZ.
Qed.

Lemma move_lasts s i x y : safe w L s -> ready w L s (S i) x ->
  lasts lambda p stack (colours (moved s (S i) x)) y ->
  lasts lambda p stack (colours s)
    (y + INR (class_size L) * (level_sum w (moved s (S i) x) L - level_sum w s L)).
Proof.
  intros Safe Ready Later. set (counter := counters s (moved s (S i) x)).
  apply (sweep lambda p stack level_of (colours s)) in Later.
  - apply (lasts_le _ _ _ _ _ _ Later), Rplus_le_compat_l.
    eapply Rle_trans; [|apply (score_step p level_width L counter) with (t := 0)].
    + unfold counter. rewrite !bottom_score. lra.
    + intros a [|t]; unfold counter, counters; [|lia]. destruct (moved_cases s (S i) x L (class_in a)); lia.
  - intros v. apply (frames_supported lambda p level_width L 1 joined counter lambda_positive) with (t := 0);
      [now intros a [|t]| |lia].
    intros j b [|t] Hj _ Moves; [|easy]. unfold counter, counters in Moves.
    destruct (moved_cases s (S i) x (S j) (class_in b)) as [([= ->] & <- & _)|]; [|lia].
    pose proof (agreeing_inputs s i b Safe Ready) as Agreeing. fold counter in Agreeing. split.
    + pose proof (links_range i _ Hj (proj1 (class_in_range b))). pose proof (blocks_positive i).
      pose proof (pair_range w Hw). nia.
    + change 2%R with (INR 2). rewrite <- mult_INR, Agreeing. now apply inputs_outweigh.
Qed.

(** Every node at the bottom makes the switches of its class. *)
Theorem stretch_lasts first s : stretch w L first s -> forall y, lasts lambda p stack (colours s) y ->
  lasts lambda p stack (colours first) (y + INR (class_size L) * (level_sum w s L - level_sum w first L)).
Proof.
  induction 1 as [|s i x _ IH Safe Ready]; intros y Later.
  - apply (lasts_le _ _ _ _ _ _ Later). lra.
  - apply move_lasts, IH in Later; [|assumption..]. apply (lasts_le _ _ _ _ _ _ Later). lra.
Qed.
End Stack.
