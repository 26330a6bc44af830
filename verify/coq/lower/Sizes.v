(** * The sizes of the levels

    How often does each word occur? The inputs of a node must outweigh its consumers by the factor
    r, so the number of edges falls by that factor from level to level. We first solve this
    recurrence exactly, in real numbers, and then scale the ideal sizes up and round them down.
    With L levels there are O(r^L) nodes, of which Omega(r^L) are leaves. *)
From Coq Require Import Reals Lia Lra Arith.
From Switchbound Require Import Statement Counting RealFacts Words Construction Alphabets.
Local Open Scope R_scope.

(** Induction in steps of two. *)
Lemma two_step_induction (P : nat -> Prop) :
  P 0%nat -> P 1%nat -> (forall i, P i -> P (S (S i))) -> forall i, P i.
Proof.
  intros Zero One Step i. enough (Pair : P i /\ P (S i)) by apply Pair.
  induction i as [|i [This Next]]; auto.
Qed.

(** What we ask of the numbers [a i]: none is 0; the inputs outweigh the consumers by the factor r,
    even if B letters of each alphabet are wasted; there are few nodes; and there are many
    leaves. *)
Definition good_sizes (r B : R) (q : nat -> nat) (k : nat) (c C : R) (L : nat) (a : nat -> nat) :=
  (forall i, (i <= L)%nat -> (0 < a i)%nat) /\
  (forall i, (i < L)%nat -> r * INR (down_degree q k a (S i)) <= (INR (q i) - B) * INR (a i)) /\
  INR (nodes q k a L) <= C * r ^ L /\
  c * r ^ L <= INR (leaves q k a L).

Section Sizes.

(** Each small loss below is at most a factor rho, the cube root of r. *)
Variables (r rho B : R) (q : nat -> nat) (k : nat).
Hypothesis rho_large : 1 < rho.
Hypothesis r_cube : r = rho * rho * rho.
Hypothesis B_pos : 0 < B.
Hypothesis q_pos : forall i, (0 < q i)%nat.
Hypothesis q_slow : forall i j, (i <= j <= i + (k + 2))%nat -> INR (q j) <= rho * INR (q i).

(** The share of the inputs that level i wastes. The one extra letter pays for the rounding. *)
Definition waste i := (B + 1) * / INR (q i).
Hypothesis waste_summable : forall n, sum n waste <= 1 - / rho.

(** The numbers of letters, and of words of j letters, as real numbers. *)
Let Q i := INR (q i).
Let W j i := INR (words q j i).

(** Every alphabet has a letter ... *)
Lemma Q_ge_1 i : 1 <= Q i.
Proof. apply (le_INR 1), q_pos. Qed.

(** ... so there is a word. *)
Lemma W_pos j i : 0 < W j i.
Proof. now apply lt_0_INR, words_pos. Qed.

(** Count the words by their first letter ... *)
Lemma W_first j i : W (S j) i = Q i * W j (S i).
Proof. apply mult_INR. Qed.

(** ... or by their last. *)
Lemma W_last j i : W (S j) i = W j i * Q (i + j).
Proof. unfold W. now rewrite words_last, mult_INR. Qed.

(** r is above its cube root. *)
Lemma r_large : rho < r.
Proof.
  clear - rho_large r_cube.
  assert (1 < rho * rho) by nra. nra.
Qed.

(** No level wastes much. *)
Lemma waste_range i : 0 < / rho <= 1 - waste i /\ 0 <= waste i.
Proof.
  assert (Nonneg : forall j, 0 <= waste j).
  { intros j. left. apply Rdiv_lt_0_compat; [lra|now apply lt_0_INR]. }
  pose proof (waste_summable (S i)) as Sum. simpl in Sum.
  pose proof (sum_nonneg i waste Nonneg) as Earlier.
  assert (0 < / rho) by (apply Rinv_0_lt_compat; lra).
  specialize (Nonneg i). lra.
Qed.

(** ** The ideal sizes *)

(** A node of level i+1 has its inputs in level i and its consumers in level i+2. So the ratio of
    their sizes is fixed, and we start with 1 on the two top levels. *)
Definition ratio i := Q i * (1 - waste i) / (r * Q (S (S i) + k)).
Fixpoint ideal (i : nat) : R :=
  match i with
  | S (S i) => ideal i * ratio i
  | _ => 1
  end.

(** The recurrence, for rewriting. *)
Lemma ideal_step i : ideal (S (S i)) = ideal i * ratio i.
Proof. reflexivity. Qed.

(** The ratios are positive ... *)
Lemma ratio_pos i : 0 < ratio i.
Proof.
  pose proof (Q_ge_1 i). pose proof (Q_ge_1 (S (S i) + k)).
  pose proof (waste_range i). pose proof r_large.
  apply Rdiv_lt_0_compat; apply Rmult_lt_0_compat; lra.
Qed.

(** ... and so are the ideal sizes. *)
Lemma ideal_pos i : 0 < ideal i.
Proof.
  induction i as [| |i IH] using two_step_induction; [simpl; lra..|].
  rewrite ideal_step. apply Rmult_lt_0_compat; [exact IH|apply ratio_pos].
Qed.

(** Relative to the alphabets, two levels lose at most the factor r * r. *)
Lemma ratio_large i : Q (S (S i)) <= Q i * (ratio i * r * r).
Proof.
  pose proof (Q_ge_1 i). pose proof (Q_ge_1 (S (S i))). pose proof (Q_ge_1 (S (S i) + k)).
  pose proof r_large. destruct (waste_range i) as [[_ Kept] _].
  replace (Q i * _) with (Q i * Q i * r * (1 - waste i) / Q (S (S i) + k))
    by (unfold ratio; field; lra).
  apply le_div_iff; [lra|].
  apply Rle_trans with (Q i * Q i * r * / rho).
  - replace (Q i * Q i * r * / rho) with ((rho * Q i) * (rho * Q i))
      by (rewrite r_cube; field; lra).
    apply Rmult_le_compat; [lra|lra|apply q_slow; lia..].
  - apply Rmult_le_compat_l; [|exact Kept]. repeat apply Rmult_le_pos; lra.
Qed.

(** So, scaled by r^i, an ideal size is as large as its alphabet. Rounding will cost little. *)
Lemma ideal_large i : Q i <= (Q 0 + Q 1) * r ^ i * ideal i.
Proof.
  pose proof (Q_ge_1 0) as Q0. pose proof (Q_ge_1 1) as Q1. pose proof r_large as Hr.
  induction i as [| |i IH] using two_step_induction.
  - simpl. lra.
  - simpl. clear - Q0 Q1 Hr rho_large. nra.
  - pose proof (ratio_large i) as Ratio. pose proof (ratio_pos i).
    apply (Rmult_le_compat_r (ratio i * r * r)) in IH; [|do 2 (apply Rmult_le_pos; [|lra]); lra].
    rewrite ideal_step. simpl pow. lra.
Qed.

(** ** The ideal number of nodes *)

Definition ideal_level i := ideal i * W (S k) i.

(** Every level has a positive ideal size. *)
Lemma ideal_level_pos i : 0 < ideal_level i.
Proof. apply Rmult_lt_0_compat; [apply ideal_pos|apply W_pos]. Qed.

(** The recurrence, for whole levels. *)
Lemma ideal_level_step i :
  ideal_level (S (S i)) = (1 - waste i) * Q (S i + k) / Q (S i) / r * ideal_level i.
Proof.
  pose proof (Q_ge_1 (S i)). pose proof (Q_ge_1 (S (S i) + k)). pose proof r_large.
  assert (Shift : W k (S (S i)) = W k (S i) * Q (S i + k) / Q (S i)).
  { rewrite <- W_last, W_first. field. lra. }
  unfold ideal_level. rewrite ideal_step, (W_first k i), W_last, Shift.
  unfold ratio. field. lra.
Qed.

(** The levels shrink geometrically ... *)
Lemma ideal_level_shrinks i : ideal_level (S (S i)) <= rho / r * ideal_level i.
Proof.
  pose proof (Q_ge_1 (S i)). pose proof (Q_ge_1 (S i + k)).
  pose proof r_large. pose proof (waste_range i).
  rewrite ideal_level_step.
  apply Rmult_le_compat_r; [left; apply ideal_level_pos|].
  apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat; lra|].
  apply div_le_iff; [lra|]. apply Rle_trans with (1 * Q (S i + k)).
  - apply Rmult_le_compat_r; lra.
  - rewrite Rmult_1_l. apply q_slow. lia.
Qed.

Definition level_bound := (ideal_level 0 + ideal_level 1) / (1 - rho / r).

(** ... so their total is at most the sum of a geometric series. *)
Lemma ideal_levels_bounded n : sum n ideal_level <= level_bound.
Proof.
  assert (Invariant : sum n ideal_level * (1 - rho / r) + ideal_level n + ideal_level (S n) <=
                      ideal_level 0 + ideal_level 1).
  { induction n as [|n IH]; simpl sum; [lra|].
    pose proof (ideal_level_shrinks n). lra. }
  pose proof r_large. pose proof (ideal_level_pos n). pose proof (ideal_level_pos (S n)).
  apply le_div_iff; [|lra].
  replace (1 - rho / r) with ((r - rho) / r) by (field; lra).
  apply Rdiv_lt_0_compat; lra.
Qed.

(** ** The ideal number of edges *)

(** The edges between level i and the next. *)
Definition ideal_edges i := ideal (S i) * Q (S i + k) * ideal_level i.

(** Their number is positive. *)
Lemma ideal_edges_pos i : 0 < ideal_edges i.
Proof.
  pose proof (Q_ge_1 (S i + k)).
  apply Rmult_lt_0_compat; [|apply ideal_level_pos].
  apply Rmult_lt_0_compat; [apply ideal_pos|lra].
Qed.

(** It falls by the factor r, and by the wasted share. *)
Lemma ideal_edges_step i : r * ideal_edges (S i) = (1 - waste i) * ideal_edges i.
Proof.
  pose proof (Q_ge_1 (S (S i) + k)). pose proof r_large.
  unfold ideal_edges, ideal_level. rewrite ideal_step, (W_first k i), W_last.
  unfold ratio. field. lra.
Qed.

(** So it falls like r^(-i), as the wasted shares have a small sum. *)
Lemma ideal_edges_order i : / rho * ideal_edges 0 <= r ^ i * ideal_edges i <= ideal_edges 0.
Proof.
  pose proof (ideal_edges_pos 0) as Positive. pose proof r_large.
  assert (Invariant : (1 - sum i waste) * ideal_edges 0 <= r ^ i * ideal_edges i <= ideal_edges 0).
  { induction i as [|i IH]; [simpl; lra|].
    replace (r ^ S i * ideal_edges (S i)) with (r ^ i * (r * ideal_edges (S i))) by (simpl; ring).
    rewrite ideal_edges_step. simpl sum. destruct (waste_range i) as [_ Waste].
    assert (Nonneg : 0 <= r ^ i * ideal_edges i).
    { apply Rmult_le_pos; [apply pow_le; lra|left; apply ideal_edges_pos]. }
    clear - IH Waste Nonneg. nra. }
  specialize (waste_summable i).
  clear - Invariant waste_summable Positive. nra.
Qed.

(** ** The true sizes *)

(** With L levels, we scale the ideal sizes by [base * r^L]. *)
Let base := (Q 0 + Q 1) * r.

(** That constant is positive. *)
Lemma base_pos : 0 < base.
Proof.
  pose proof (Q_ge_1 0). pose proof (Q_ge_1 1). pose proof r_large.
  apply Rmult_lt_0_compat; lra.
Qed.

Section Rounded.
Variable L : nat.
Let scale := base * r ^ L.

(** How often each word of level i occurs. *)
Definition copies i := nat_floor (scale * ideal i).

(** The scale is positive. *)
Lemma scale_pos : 0 < scale.
Proof.
  pose proof r_large.
  apply Rmult_lt_0_compat; [apply base_pos|apply pow_lt; lra].
Qed.

(** Every scaled size is at least the size of its alphabet. *)
Lemma scaled_large i : (i <= S L)%nat -> Q i <= scale * ideal i.
Proof.
  intros Hi. pose proof (Q_ge_1 0). pose proof (Q_ge_1 1). pose proof r_large.
  eapply Rle_trans; [apply ideal_large|].
  apply Rmult_le_compat_r; [left; apply ideal_pos|].
  unfold scale, base. rewrite Rmult_assoc. apply Rmult_le_compat_l; [lra|].
  apply (Rle_pow r i (S L)); [lra|exact Hi].
Qed.

(** Rounding takes less than 1 from it ... *)
Lemma copies_spec i : scale * ideal i - 1 < INR (copies i) <= scale * ideal i.
Proof.
  apply nat_floor_spec. left.
  apply Rmult_lt_0_compat; [apply scale_pos|apply ideal_pos].
Qed.

(** ... so it leaves something ... *)
Lemma copies_pos i : (i <= S L)%nat -> (0 < copies i)%nat.
Proof.
  intros Large%scaled_large. pose proof (copies_spec i). pose proof (Q_ge_1 i).
  apply INR_lt. simpl. lra.
Qed.

(** ... and in fact at least half. *)
Lemma copies_half i : (i <= S L)%nat -> 0 <= scale * ideal i / 2 <= INR (copies i).
Proof.
  intros Hi. assert (One : 1 <= INR (copies i)) by now apply (le_INR 1), copies_pos.
  pose proof (copies_spec i). lra.
Qed.

(** After rounding, the inputs still outweigh the consumers. *)
Lemma copies_outweigh i : (i < L)%nat ->
  r * INR (down_degree q k copies (S i)) <= (Q i - B) * INR (copies i).
Proof.
  intros Hi. pose proof (Q_ge_1 i). pose proof (Q_ge_1 (S (S i) + k)). pose proof r_large.
  assert (Kept : Q i - B - 1 = Q i * (1 - waste i)) by (unfold waste; fold (Q i); field; lra).
  assert (Room : 0 <= Q i - B - 1).
  { rewrite Kept. pose proof (waste_range i). apply Rmult_le_pos; lra. }
  apply Rle_trans with (r * (scale * ideal (S (S i)) * Q (S (S i) + k))).
  - (* Rounding makes the consumers fewer. *)
    unfold down_degree. rewrite mult_INR.
    apply Rmult_le_compat_l, Rmult_le_compat_r, copies_spec; [lra|apply pos_INR].
  - (* The extra letter makes up for the inputs that it takes. *)
    replace (r * _) with ((Q i - B - 1) * (scale * ideal i))
      by (rewrite Kept, ideal_step; unfold ratio; field; lra).
    pose proof (scaled_large i ltac:(lia)) as Large. pose proof (copies_spec i) as Floor.
    clear - Large Floor Room B_pos. nra.
Qed.

(** There is a leaf for each edge below level L, and rounding loses at most the factor 4. *)
Lemma leaves_rounded :
  scale * scale * ideal_edges L / 4 <= INR (leaves q k copies L) <= scale * scale * ideal_edges L.
Proof.
  set (rest := Q (S L + k) * W (S k) L).
  assert (Hrest : 0 <= rest) by (apply Rmult_le_pos; apply pos_INR).
  replace (INR (leaves q k copies L)) with (INR (copies (S L)) * INR (copies L) * rest)
    by (unfold leaves, down_degree, level_size, rest, Q, W; rewrite !mult_INR; ring).
  replace (scale * scale * ideal_edges L) with ((scale * ideal (S L)) * (scale * ideal L) * rest)
    by (unfold ideal_edges, ideal_level, rest; ring).
  split.
  - apply Rle_trans with ((scale * ideal (S L) / 2) * (scale * ideal L / 2) * rest); [lra|].
    apply Rmult_le_compat_r; [exact Hrest|].
    apply Rmult_le_compat; apply copies_half; lia.
  - apply Rmult_le_compat_r; [exact Hrest|].
    apply Rmult_le_compat; auto using pos_INR; apply copies_spec.
Qed.

(** The levels have O(r^L) nodes. *)
Lemma levels_rounded n : INR (total n (level_size q k copies)) <= scale * level_bound.
Proof.
  apply Rle_trans with (sum n (fun i => scale * ideal_level i)).
  - rewrite sum_total. apply sum_le. intros i _.
    unfold level_size, ideal_level. rewrite mult_INR, <- Rmult_assoc.
    apply Rmult_le_compat_r; [apply pos_INR|apply copies_spec].
  - rewrite sum_scale.
    apply Rmult_le_compat_l; [left; apply scale_pos|apply ideal_levels_bounded].
Qed.
End Rounded.

(** The rounded sizes meet all four demands. *)
Lemma sizes_for_alphabets : exists c C, 0 < c /\ forall L, exists a, good_sizes r B q k c C L a.
Proof.
  pose proof base_pos as Base. pose proof (ideal_edges_pos 0).
  exists (base * base * (/ rho * ideal_edges 0) / 4).
  exists (base * level_bound + base * base * ideal_edges 0). split.
  - assert (0 < / rho) by (apply Rinv_0_lt_compat; lra).
    apply Rdiv_lt_0_compat; [|lra].
    apply Rmult_lt_0_compat; now apply Rmult_lt_0_compat.
  - intros L. exists (copies L). pose proof (leaves_rounded L) as Leaves.
    assert (Factor : 0 <= base * (base * r ^ L)).
    { left. apply Rmult_lt_0_compat; [exact Base|apply scale_pos]. }
    destruct (ideal_edges_order L) as [Low High].
    apply (Rmult_le_compat_l _ _ _ Factor) in Low, High. repeat split.
    + intros i Hi. apply copies_pos. lia.
    + apply copies_outweigh.
    + unfold nodes. rewrite plus_INR. pose proof (levels_rounded L (S L)). lra.
    + lra.
Qed.
End Sizes.

(** A number above 1 has a cube root above 1. *)
Lemma cube_root r : 1 < r -> exists rho, 1 < rho /\ r = rho * rho * rho.
Proof.
  intros Hr. exists (Rpower r (/ 3)). split.
  - rewrite <- (Rpower_O r) by lra. apply Rpower_lt; lra.
  - rewrite <- !Rpower_plus. replace (/ 3 + / 3 + / 3) with 1 by field.
    now rewrite Rpower_1 by lra.
Qed.

(** Alphabets and sizes exist for every r > 1. *)
Theorem sizes_exist r B k : 1 < r -> 0 < B -> exists q c C,
  (forall i, (0 < q i)%nat) /\ 0 < c /\ forall L, exists a, good_sizes r B q k c C L a.
Proof.
  intros (rho & Hrho & Cube)%cube_root HB.
  assert (/ rho < 1) by (rewrite <- Rinv_1; apply Rinv_lt_contravar; lra).
  assert (Budget : 0 < (1 - / rho) / (B + 1)) by (apply Rdiv_lt_0_compat; lra).
  destruct (alphabets_exist (k + 2) rho _ Hrho Budget) as (q & Positive & Slow & Sum).
  destruct (sizes_for_alphabets r rho B q k Hrho Cube HB Positive Slow) as (c & C & Sizes).
  - intros n. unfold waste. rewrite sum_scale, Rmult_comm.
    apply le_div_iff; [lra|apply Sum].
  - now exists q, c, C.
Qed.
