(* Contradictions, consistent blocks and shifts: Lemmas 18 to 21, and which pairs have what.

   Within a bracket, the occurrence number of x is a constant less the lag of x. So all these
   notions can be restated in lags, for an arbitrary start of the bracket. *)
From Coq Require Import List Bool Arith Lia Classical_Prop.
From Switchbound Require Import PaperStatement Occurrences.

Section Pair.
Variables p q b : nat.
Hypothesis Hpair : control_pair p q b.
Local Notation follows := (follows p q).
Local Notation lag := (lag p b).

Let p_pos : 0 < p. Proof. apply Hpair. Qed.
Let b_pos : 0 < b. Proof. apply Hpair. Qed.
Let q_eq : q = p + 2 * b. Proof. apply Hpair. Qed.

(* Decide a claim about lags by linear arithmetic. *)
Ltac by_lags := unfold Occurrences.follows, Occurrences.lag, wait in *; compare_all; lia.

(** * From occurrence numbers to lags *)

(* A block is consistent if no two of its numbers have lags that differ by 2. *)
Lemma consistent_by_lags (block : nat -> Prop) :
  (forall a x y, a < q -> follows a x -> follows a y -> block x -> block y ->
                 lag a x <> lag a y + 2) ->
  consistent p q b block.
Proof.
  intros Lags x y Bx By ([|i] & Hi & Hx & Hy & Gap); [lia|].
  rewrite in_bracket in Hx, Hy by exact Hpair.
  apply (Lags _ x y (start_range p q b Hpair i) Hx Hy Bx By).
  pose proof (occurrences_in_bracket p q b Hpair i x y Hx Hy). lia.
Qed.

(* If every start is taken, then such lags are a contradiction. *)
Lemma contradiction_by_lags a x y : Nat.gcd b q = 1 ->
  a < q /\ follows a x /\ follows a y /\ lag a x = lag a y + 2 -> in_contradiction p q b x y.
Proof.
  intros Coprime (Ha & Hx & Hy & Gap). destruct (start_onto p q b Hpair a Coprime Ha) as [i <-].
  exists (S i). rewrite !in_bracket by exact Hpair.
  pose proof (occurrences_in_bracket p q b Hpair i x y Hx Hy). intuition lia.
Qed.

(* Delays that even out the lags are a shift. *)
Lemma shift_by_lags delay :
  (forall a x y, a < q -> follows a x -> follows a y ->
                 lag a y + delay x <= lag a x + delay y + 1) ->
  is_shift p q b delay.
Proof.
  intros Lags [|i] x y Hi Hx Hy; [lia|]. rewrite in_bracket in Hx, Hy by exact Hpair.
  specialize (Lags _ x y (start_range p q b Hpair i) Hx Hy).
  pose proof (occurrences_in_bracket p q b Hpair i x y Hx Hy). lia.
Qed.

(* If every start is taken, then every shift does that. *)
Lemma lags_of_shift delay a x y : Nat.gcd b q = 1 -> is_shift p q b delay ->
  a < q /\ follows a x /\ follows a y -> lag a y + delay x <= lag a x + delay y + 1.
Proof.
  intros Coprime Shift (Ha & Hx & Hy). destruct (start_onto p q b Hpair a Coprime Ha) as [i <-].
  specialize (Shift (S i) x y ltac:(lia)). rewrite !in_bracket in Shift by exact Hpair.
  specialize (Shift Hx Hy). pose proof (occurrences_in_bracket p q b Hpair i x y Hx Hy). lia.
Qed.

(** * Where contradictions lie *)

(* If x is ever two behind y, then y is in the first bracket. Either x is too, more than 2b places
   before y, or x is in the third block, less than p places after y. *)
Lemma consistent_by_position (block : nat -> Prop) :
  (forall x y, block x -> block y ->
     ~ (1 <= x /\ x + 2 * b < y <= p) /\ ~ (p + b < x <= q /\ x < y + p /\ y <= p)) ->
  consistent p q b block.
Proof.
  intros Apart. apply consistent_by_lags. intros a x y Ha Hx Hy Bx By.
  specialize (Apart x y Bx By). by_lags.
Qed.

(* If every start is taken, then the converse holds. *)
Lemma contradiction_by_position x y : Nat.gcd b q = 1 ->
  1 <= x /\ x + 2 * b < y <= p \/ p + b < x <= q /\ x < y + p /\ y <= p ->
  in_contradiction p q b x y.
Proof.
  intros Coprime Position. apply (contradiction_by_lags (y - 1)); [exact Coprime|]. by_lags.
Qed.

(** * The three criteria *)

(* The first contradiction to appear is between p + b + 1 and p. *)
Lemma no_contradiction_iff : Nat.gcd b q = 1 -> consistent p q b (fun _ => True) <-> p <= b + 1.
Proof.
  intros Coprime. split.
  - intros Consistent. apply Nat.nlt_ge. intros Large.
    apply (Consistent (p + b + 1) p I I), contradiction_by_position; lia.
  - intros Small. apply consistent_by_position. lia.
Qed.

(* If p is larger, then three numbers contradict each other in pairs. *)
Lemma partition_iff : Nat.gcd b q = 1 ->
  (exists block, consistent_partition p q b block) <-> p <= 3 * b + 2.
Proof.
  intros Coprime. split.
  - intros (block & Inside & Outside). apply Nat.nlt_ge. intros Large.
    set (x := b + 2). set (y := 3 * b + 3). set (z := p + b + 1).
    assert (Hxy : in_contradiction p q b x y) by (apply contradiction_by_position; lia).
    assert (Hzx : in_contradiction p q b z x) by (apply contradiction_by_position; lia).
    assert (Hzy : in_contradiction p q b z y) by (apply contradiction_by_position; lia).
    assert (Separated : forall u v, in_contradiction p q b u v -> block u <-> ~ block v).
    { intros u v Huv. specialize (Inside u v). specialize (Outside u v). cbv beta in Outside.
      clear - Huv Inside Outside. destruct (classic (block u)); tauto. }
    apply Separated in Hxy, Hzx, Hzy. clear - Hxy Hzx Hzy. tauto.
  - intros Small. exists (between (b + 2) p).
    split; apply consistent_by_position; unfold between; lia.
Qed.

(* Our shift, by going through the cases. *)
Lemma corrected_delay_is_shift : p <= 2 * b + 2 -> is_shift p q b (corrected_delay p b).
Proof.
  intros Small. apply shift_by_lags. intros a x y Ha Hx Hy.
  assert (Delay : forall z, let late := p + b < z \/ z = 1 /\ p = 2 * b + 2 in
            late /\ corrected_delay p b z = 1 \/ ~ late /\ corrected_delay p b z = 0).
  { intros z. unfold corrected_delay. clear Hx Hy. cbv zeta. compare_all; cbn [andb orb]; lia. }
  pose proof (Delay x). pose proof (Delay y). cbv zeta in *. by_lags.
Qed.

(* Suppose that p >= 2b + 3. Compare x with the last number z of the bracket that x begins, and z
   with the number after x, in the bracket that z begins. This shows that delay - wait never falls
   from x to x + 1, and that it rises by 2 from q to 1, which is absurd. *)
Lemma no_shift delay : Nat.gcd b q = 1 -> 2 * b + 2 < p -> ~ is_shift p q b delay.
Proof.
  intros Coprime Large Shift. pose proof (lags_of_shift delay) as Compare.
  assert (Step : forall x, 1 <= x < q -> delay x + wait p b x <= delay (S x) + wait p b (x - 1)).
  { intros x Hx. set (z := if x + p - 1 <=? q then x + p - 1 else x + p - 1 - q).
    assert (Hz : z = x + p - 1 /\ z <= q \/ z + q = x + p - 1 /\ 1 <= z)
      by (unfold z; compare_all).
    generalize (Compare (x - 1) x z Coprime Shift ltac:(by_lags)).
    generalize (Compare (z - 1) z (S x) Coprime Shift ltac:(by_lags)).
    unfold Occurrences.lag. replace (S x - 1) with x by lia. compare_all. }
  assert (Rising : forall x, x < q -> delay 1 + wait p b x <= delay (S x)).
  { induction x as [|x IH]; intros Hx; [by_lags|].
    specialize (Step (S x)). replace (S x - 1) with x in Step; lia. }
  generalize (Rising (q - 1) ltac:(lia)). replace (S (q - 1)) with q by lia.
  generalize (Compare (q - 1) q (p - 1) Coprime Shift ltac:(by_lags)).
  generalize (Compare (p - 2) (p - 1) 1 Coprime Shift ltac:(by_lags)). by_lags.
Qed.
End Pair.

(** * The statements *)

(* Check that a block made of intervals avoids the positions of contradictions. *)
Ltac by_position Hpair :=
  apply (consistent_by_position _ _ _ Hpair);
  unfold control_pair, first_block, second_block, third_block, last_block, between in *; lia.

Theorem short_block_consistent_holds : short_block_consistent.
Proof. intros p q b i len Hpair Short Inside. by_position Hpair. Qed.

Theorem late_blocks_consistent_hold : late_blocks_consistent.
Proof. intros p q b Hpair. split; by_position Hpair. Qed.

Theorem merged_last_consistent_holds : merged_last_consistent.
Proof. intros p q b Hpair. by_position Hpair. Qed.

Theorem merged_first_consistent_holds : merged_first_consistent.
Proof. intros p q b Hpair. by_position Hpair. Qed.

Theorem partition_up_to_three_fifths_holds : partition_up_to_three_fifths.
Proof. intros p q b Hpair Rate. split; by_position Hpair. Qed.

Theorem contradiction_criterion_holds : contradiction_criterion.
Proof. exact no_contradiction_iff. Qed.

Theorem partition_criterion_holds : partition_criterion.
Proof. exact partition_iff. Qed.

Theorem shift_criterion_holds : shift_criterion.
Proof. intros p q b Hpair. split; auto using corrected_delay_is_shift, no_shift. Qed.

Theorem partitions_without_shift_hold : partitions_without_shift.
Proof.
  assert (Pairs : control_pair 5 7 1 /\ control_pair 11 19 4 /\ control_pair 5 9 2)
    by (unfold control_pair; lia).
  destruct Pairs as (Pair_5_7 & Pair_11_19 & Pair_5_9). repeat split.
  - apply partition_iff; auto; lia.
  - intros delay. apply no_shift; auto; lia.
  - apply partition_iff; auto; lia.
  - intros delay. apply no_shift; auto; lia.
  - apply corrected_delay_is_shift; auto; lia.
  - (* Bracket 6 holds the fourth 2 and the third 6, and only 2 is delayed. *)
    intros Shift. specialize (Shift 6 2 6). cbv in Shift. lia.
Qed.
