(* Control sequences: a closed form of the occurrence numbers, and what follows for the colours.

   Everything depends only on where the next bracket starts. Once that is a variable, each claim
   is a statement of linear arithmetic with a few cases. *)
From Coq Require Import List Bool Arith Lia.
From Switchbound Require Import Statement Counting PaperStatement.
Import ListNotations.

(* Split on every comparison in the goal, dropping impossible cases early. *)
Ltac compare_all :=
  repeat match goal with
  | |- context [?x <? ?y] => destruct (Nat.ltb_spec x y); try lia
  | |- context [?x <=? ?y] => destruct (Nat.leb_spec x y); try lia
  | |- context [?x =? ?y] => destruct (Nat.eqb_spec x y); try lia
  end.

(* Reducing a number below 2q modulo q. *)
Lemma mod_once n q : n < 2 * q -> n < q /\ n mod q = n \/ q <= n /\ n mod q + q = n.
Proof.
  intros Hn. destruct (le_lt_dec q n) as [Large|Small].
  - right. rewrite <- (Nat.mod_unique n q 1 (n - q)); lia.
  - left. auto using Nat.mod_small.
Qed.

(* Numbers with an even sum have the same parity. *)
Lemma same_parity m n k l : m + 2 * k = n + 2 * l -> Nat.odd m = Nat.odd n.
Proof. intros E. now rewrite <- (Nat.odd_add_mul_2 m k), E, Nat.odd_add_mul_2. Qed.

(* How many of 0, ..., n-1 lie in an interval. *)
Lemma count_interval low high n :
  count (fun k => (low <=? k) && (k <? high)) n = min high n - low.
Proof.
  induction n as [|n IH]; [cbn; lia|].
  rewrite count_S, IH. compare_all; cbn [andb]; lia.
Qed.

Section Pair.
Variables p q b : nat.
Hypothesis Hpair : control_pair p q b.
Local Notation bracket := (bracket p q b).
Local Notation occurrences := (occurrences p q b).
Local Notation white := (white p q b).
Local Notation wait := (wait p b).

Let p_pos : 0 < p. Proof. apply Hpair. Qed.
Let b_pos : 0 < b. Proof. apply Hpair. Qed.
Let q_eq : q = p + 2 * b. Proof. apply Hpair. Qed.

(** * Where a bracket starts *)

(* Bracket i + 1 begins just after the number (start i), having gone round (laps i) times. *)
Definition start i := (i * b) mod q.
Definition laps i := (i * b) / q.

(* The start is a remainder. *)
Lemma start_range i : start i < q.
Proof. apply Nat.mod_upper_bound. lia. Qed.

(* The start moves on by b, and may complete a lap. *)
Lemma start_step i :
  start i + b < q /\ start (S i) = start i + b /\ laps (S i) = laps i \/
  q <= start i + b /\ start (S i) + q = start i + b /\ laps (S i) = S (laps i).
Proof.
  pose proof (start_range i).
  assert (Division : i * b = q * laps i + start i) by (apply Nat.div_mod; lia).
  unfold start at 2 5, laps at 1 3.
  destruct (le_lt_dec q (start i + b)).
  - rewrite <- (Nat.mod_unique _ q (S (laps i)) (start i + b - q)) by lia.
    rewrite <- (Nat.div_unique _ q (S (laps i)) (start i + b - q)); lia.
  - rewrite <- (Nat.mod_unique _ q (laps i) (start i + b)) by lia.
    rewrite <- (Nat.div_unique _ q (laps i) (start i + b)); lia.
Qed.

(* If b and q are coprime, then every start is taken. *)
Lemma start_onto a : Nat.gcd b q = 1 -> a < q -> exists i, start i = a.
Proof.
  intros Coprime Ha. destruct (Nat.gcd_bezout_pos b q b_pos) as (u & v & Bezout).
  rewrite Coprime in Bezout. exists (a * u). symmetry.
  apply (Nat.mod_unique _ q (a * v)); [exact Ha|].
  rewrite <- Nat.mul_assoc, Bezout. ring.
Qed.

(** * The numbers of a bracket *)

(* x is among the p numbers that follow a, cyclically. *)
Definition follows a x : Prop := 1 <= x <= q /\ (a < x <= a + p \/ x + q <= a + p).

(* A bracket depends only on its start. *)
Lemma bracket_from_start i : bracket (S i) = map (fun k => (start i + k) mod q + 1) (seq 0 p).
Proof.
  apply map_ext. intros k. unfold start.
  rewrite Nat.add_mod_idemp_l by lia. now replace (S i - 1) with i by lia.
Qed.

(* The first n numbers after a are all different, as long as n <= q. *)
Lemma count_in_interval a n x : a < q -> n <= q ->
  let times := count_occ Nat.eq_dec (map (fun k => (a + k) mod q + 1) (seq 0 n)) x in
  let inside := 1 <= x <= q /\ (a < x <= a + n \/ x + q <= a + n) in
  inside /\ times = 1 \/ ~ inside /\ times = 0.
Proof.
  intros Ha. cbv zeta. induction n as [|n IH]; intros Hn; [simpl; lia|].
  rewrite seq_S, map_app, count_occ_app. simpl.
  pose proof (mod_once (a + n) q ltac:(lia)). destruct Nat.eq_dec; lia.
Qed.

(* A bracket holds the numbers that follow its start, once each. *)
Lemma count_in_bracket i x :
  follows (start i) x /\ count_occ Nat.eq_dec (bracket (S i)) x = 1 \/
  ~ follows (start i) x /\ count_occ Nat.eq_dec (bracket (S i)) x = 0.
Proof. rewrite bracket_from_start. apply count_in_interval; [apply start_range|lia]. Qed.

(* So membership is a condition on the start. *)
Lemma in_bracket i x : In x (bracket (S i)) <-> follows (start i) x.
Proof.
  rewrite (count_occ_In Nat.eq_dec).
  destruct (count_in_bracket i x) as [[? ->]|[? ->]]; intuition lia.
Qed.

(* One more bracket adds its own occurrences. *)
Lemma occurrences_step i x :
  occurrences (S i) x = occurrences i x + count_occ Nat.eq_dec (bracket (S i)) x.
Proof.
  unfold PaperStatement.occurrences.
  rewrite seq_S, flat_map_app, count_occ_app. simpl. now rewrite app_nil_r.
Qed.

(** * The closed form *)

(* How far x is ahead when the next bracket starts after a, apart from its head start. It is a
   staircase in x, with steps at a and at the ends of the two intervals of length b before a. *)
Definition lead a x : nat :=
  if x <=? a then (if x + 2 * b <=? a then 0 else if x + b <=? a then 1 else 2)
  else (if x <=? a + p then 2 else if x <=? a + p + b then 3 else 4).

(* The invariant, by induction on the brackets. *)
Lemma occurrences_by_lead i x : 1 <= x <= q ->
  occurrences i x + 2 * laps i + wait (x - 1) + 2 = i + lead (start i) x.
Proof.
  intros Hx. induction i as [|i IH].
  - unfold start, laps. simpl (0 * b). rewrite Nat.mod_0_l, Nat.div_0_l by lia.
    change (occurrences 0 x) with 0. unfold lead, PaperStatement.wait. compare_all.
  - rewrite occurrences_step. pose proof (start_range i).
    pose proof (count_in_bracket i x) as New. unfold follows in New.
    revert IH. unfold lead.
    destruct (start_step i) as [(? & ? & ->)|(? & ? & ->)]; compare_all.
Qed.

(* Two occurrence numbers can be compared without counting laps. *)
Lemma occurrences_compared i x y : 1 <= x <= q -> 1 <= y <= q ->
  occurrences i x + wait (x - 1) + lead (start i) y =
  occurrences i y + wait (y - 1) + lead (start i) x.
Proof.
  intros Hx%(occurrences_by_lead i) Hy%(occurrences_by_lead i). lia.
Qed.

(* The formula as the statement writes it. *)
Lemma occurrences_closed_form i x : 1 <= x <= q ->
  occurrences i x + 2 * laps i + (if x <=? start i then 2 else 0) + wait (x - 1) =
  i + wait ((x - 1 + q - start i) mod q).
Proof.
  intros Hx. generalize (occurrences_by_lead i x Hx). generalize (wait (x - 1)).
  pose proof (start_range i). pose proof (mod_once (x - 1 + q - start i) q ltac:(lia)).
  intros head_start. unfold lead, PaperStatement.wait. compare_all.
Qed.

(* How far a number of the bracket that starts after a lags: 2 for being past q, and its wait. *)
Definition lag a x : nat := (if x <=? a then 2 else 0) + wait (x - 1).

(* Within a bracket, the occurrence number plus the lag is the same for all numbers. *)
Lemma occurrences_in_bracket i x y : follows (start i) x -> follows (start i) y ->
  occurrences (S i) x + lag (start i) x = occurrences (S i) y + lag (start i) y.
Proof.
  intros Hx Hy. rewrite !occurrences_step.
  destruct (count_in_bracket i x) as [[_ ->]|[? _]]; [|contradiction].
  destruct (count_in_bracket i y) as [[_ ->]|[? _]]; [|contradiction].
  generalize (occurrences_compared i x y (proj1 Hx) (proj1 Hy)).
  unfold follows, lag, lead in *. compare_all.
Qed.

(** * Colours *)

(* The colour of an input is the parity of the number of brackets plus its lead. *)
Lemma white_by_lead i x : 1 <= x <= q -> white i x = xorb (Nat.odd i) (Nat.odd (lead (start i) x)).
Proof.
  intros Hx. pose proof (occurrences_by_lead i x Hx) as Formula. rewrite <- Nat.odd_add.
  rewrite (same_parity (i + _) (wait (x - 1) + occurrences i x) 0 (S (laps i))) by lia.
  rewrite Nat.odd_add. unfold PaperStatement.white, PaperStatement.wait. f_equal.
  clear Formula. compare_all; reflexivity.
Qed.

(* The numbers of the next bracket have one colour. *)
Lemma bracket_colour i x : In x (bracket (S i)) -> white i x = Nat.odd i.
Proof.
  intros [Hx Inside]%in_bracket. rewrite white_by_lead by exact Hx.
  unfold lead. compare_all; apply xorb_false_r.
Qed.

(* All but b inputs have that colour. The others lie in an interval, which may wrap round. *)
Lemma majority_colour i : count (fun k => eqb (white i (k + 1)) (Nat.odd i)) q = p + b.
Proof.
  pose proof (start_range i). set (a := start i) in *.
  set (same k := eqb (white i (k + 1)) (Nat.odd i)).
  pose proof (count_split (fun _ => true) same q) as Both. rewrite count_true in Both.
  pose proof (count_split (fun k => negb (same k)) (fun k => k <? a) q) as Others.
  assert (Same : forall k, k < q -> negb (same k) = Nat.odd (lead a (k + 1))).
  { intros k Hk. unfold same. rewrite white_by_lead by lia. fold a.
    now destruct (Nat.odd i), (Nat.odd (lead a (k + 1))). }
  rewrite (count_ext (fun k => negb (same k) && (k <? a))
                     (fun k => (a - 2 * b <=? k) && (k <? a - b))) in Others.
  2: { intros k Hk. rewrite Same by exact Hk. unfold lead. clear Others. now compare_all. }
  rewrite (count_ext (fun k => negb (same k) && negb (k <? a))
                     (fun k => (a + p <=? k) && (k <? a + p + b))) in Others.
  2: { intros k Hk. rewrite Same by exact Hk. unfold lead. clear Others. now compare_all. }
  rewrite !count_interval in Others. cbn [andb] in Both.
  change (fun u => same u) with same in Both. lia.
Qed.

(** * Balance and period *)

(* Lead less wait takes at most three adjacent values. *)
Lemma occurrences_spread i x y : 1 <= x <= q -> 1 <= y <= q ->
  occurrences i x <= occurrences i y + 2.
Proof.
  intros Hx Hy. generalize (occurrences_compared i x y Hx Hy). pose proof (start_range i).
  unfold lead, PaperStatement.wait. compare_all.
Qed.

(* A number outside the bracket that has its colour has an even lead, and so is not behind. *)
Lemma least_used_first i x y : 1 <= y <= q -> In x (bracket (S i)) -> ~ In y (bracket (S i)) ->
  white i x = white i y -> occurrences i x <= occurrences i y.
Proof.
  intros Hy Inside Outside Colour.
  rewrite (bracket_colour i x Inside), white_by_lead in Colour by exact Hy.
  assert (Even : Nat.odd (lead (start i) y) = false) by now destruct (Nat.odd i), Nat.odd.
  rewrite in_bracket in Inside, Outside. clear Colour. revert Even.
  generalize (occurrences_compared i x y (proj1 Inside) Hy). pose proof (start_range i).
  unfold follows, lead, PaperStatement.wait in *. compare_all; discriminate.
Qed.

(* After q brackets the start is the same again. *)
Lemma bracket_periodic i : bracket (S i + q) = bracket (S i).
Proof.
  simpl (S i + q). rewrite !bracket_from_start. unfold start.
  now rewrite Nat.mul_add_distr_r, (Nat.mul_comm q), Nat.mod_add by lia.
Qed.

(* A period is b laps, and ends where it began. *)
Lemma occurrences_in_period x : 1 <= x <= q -> occurrences q x = p.
Proof.
  intros Hx. generalize (occurrences_by_lead q x Hx). unfold start, laps.
  rewrite (Nat.mul_comm q), Nat.mod_mul, Nat.div_mul by lia.
  unfold lead, PaperStatement.wait. compare_all.
Qed.

(* Equal brackets have equal starts, so that q divides their distance times b. *)
Lemma brackets_differ i j : Nat.gcd b q = 1 -> i < j < q -> bracket (S i) <> bracket (S j).
Proof.
  intros Coprime Hij Equal. rewrite !bracket_from_start in Equal.
  pose proof (proj1 map_ext_in_iff Equal 0 ltac:(apply in_seq; lia)) as First.
  cbv beta in First. rewrite !Nat.add_0_r, !Nat.mod_small in First by apply start_range.
  assert (Divides : Nat.divide q (j - i)).
  { apply (Nat.gauss q b); [|now rewrite Nat.gcd_comm]. exists (laps j - laps i).
    pose proof (Nat.div_mod (i * b) q ltac:(lia)). pose proof (Nat.div_mod (j * b) q ltac:(lia)).
    rewrite Nat.mul_sub_distr_l, Nat.mul_sub_distr_r. unfold start, laps in *. lia. }
  apply Nat.divide_pos_le in Divides; lia.
Qed.

(* Follow the start through three steps. *)
Lemma returns_after_two i x : b <= p -> In x (bracket (S i)) -> ~ In x (bracket (S (S i))) ->
  ~ In x (bracket (S (S (S i)))) /\ In x (bracket (S (S (S (S i))))).
Proof.
  rewrite !in_bracket. unfold follows. pose proof (start_range i).
  destruct (start_step i) as [(? & ? & _)|(? & ? & _)];
    destruct (start_step (S i)) as [(? & ? & _)|(? & ? & _)];
    destruct (start_step (S (S i))) as [(? & ? & _)|(? & ? & _)]; lia.
Qed.
End Pair.

(** * The statements *)

Theorem printed_sequences_hold : printed_sequences.
Proof.
  repeat split.
  - exists 3. cbv. lia.
  - exists 3. cbv. lia.
  - exists 6. cbv. lia.
Qed.

Theorem occurrence_formula_holds : occurrence_formula.
Proof. intros p q b i x Hpair. now apply occurrences_closed_form. Qed.

Theorem colour_invariant_holds : colour_invariant.
Proof.
  intros p q b i Hpair Hi. split; [|now apply majority_colour].
  destruct i as [|i]; [lia|]. replace (S i - 1) with i by lia.
  rewrite Nat.even_succ. now apply bracket_colour.
Qed.

Theorem balanced_occurrences_hold : balanced_occurrences.
Proof.
  intros p q b i x y Hpair Hx Hy. rewrite Nat.add_1_r. split.
  - now apply occurrences_spread.
  - now apply least_used_first.
Qed.

Theorem sequence_period_holds : sequence_period.
Proof.
  intros p q b Hpair. repeat split.
  - intros [|i] Hi; [lia|]. now apply bracket_periodic.
  - now apply occurrences_in_period.
  - intros Coprime [|i] [|j] Hij Hj; try lia. apply brackets_differ; auto. lia.
Qed.

Theorem absent_for_two_holds : absent_for_two.
Proof.
  split; [|reflexivity]. intros p q b [|i] x Hpair Hp Hi; [lia|].
  rewrite !(Nat.add_comm (S i)). now apply returns_after_two.
Qed.
