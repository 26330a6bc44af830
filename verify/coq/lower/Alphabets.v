(** * The growing alphabets

    Rounding wastes a few letters of each alphabet. With the same alphabet on all L levels, the
    losses would multiply to a power of n. So the alphabets grow: quickly enough that the sum of the
    wasted shares is small, and slowly enough that nearby levels have almost the same alphabet.
    Level i gets (i + start) * (i + start + 1) letters, whose reciprocals telescope. *)
From Coq Require Import Reals Lia Lra.
From Switchbound Require Import Statement RealFacts.
Local Open Scope R_scope.

Section Alphabets.
Variable start : nat.
Hypothesis start_pos : (0 < start)%nat.

Definition alphabet (i : nat) : nat := (i + start) * S (i + start).
Let root i := INR i + INR start.

(** No alphabet is empty. *)
Lemma alphabet_pos i : (0 < alphabet i)%nat.
Proof. apply Nat.mul_pos_pos; lia. Qed.

(** Its size as a real number. *)
Lemma alphabet_size i : INR (alphabet i) = root i * (root i + 1).
Proof. unfold alphabet. now rewrite mult_INR, S_INR, plus_INR. Qed.

(** The smaller factor is at least [start]. *)
Lemma root_large i : 0 < INR start <= root i.
Proof.
  pose proof (pos_INR i). pose proof (lt_0_INR start start_pos).
  unfold root. lra.
Qed.

(** With a late start, J levels raise the size by at most the factor rho. *)
Lemma alphabet_slow J rho i j : 1 < rho -> INR J * (INR J + 3) <= INR start * (rho - 1) ->
  (j <= i + J)%nat -> INR (alphabet j) <= rho * INR (alphabet i).
Proof.
  intros Hrho Late Near%le_INR. rewrite plus_INR in Near. rewrite !alphabet_size.
  pose proof (root_large i) as Hi. pose proof (root_large j) as Hj. pose proof (pos_INR J) as HJ.
  apply Rle_trans with ((root i + INR J) * (root i + INR J + 1)).
  - apply Rmult_le_compat; unfold root in *; lra.
  - assert (INR J * (INR J + 3) * (root i + 1) <= root i * (rho - 1) * (root i + 1)).
    { apply Rmult_le_compat_r; nra. }
    assert (0 <= INR J * (INR J + 1) * root i) by (repeat apply Rmult_le_pos; lra).
    lra.
Qed.

(** The reciprocals telescope. *)
Lemma alphabet_reciprocals n : sum n (fun i => / INR (alphabet i)) = 1 / INR start - / root n.
Proof.
  induction n as [|n IH].
  - pose proof (root_large 0). unfold root. simpl. field. lra.
  - cbn [sum]. rewrite IH, alphabet_size.
    replace (root (S n)) with (root n + 1) by (unfold root; rewrite S_INR; ring).
    pose proof (root_large n). field. lra.
Qed.

(** So their sum is at most 1 / start. *)
Lemma alphabet_summable n : sum n (fun i => / INR (alphabet i)) <= 1 / INR start.
Proof.
  rewrite alphabet_reciprocals. pose proof (root_large n).
  assert (0 < / root n) by (apply Rinv_0_lt_compat; lra).
  lra.
Qed.
End Alphabets.

(** Over J levels they grow by at most the factor rho, yet their reciprocals sum to at most eps. *)
Lemma alphabets_exist J rho eps : 1 < rho -> 0 < eps -> exists q : nat -> nat,
  (forall i, (0 < q i)%nat) /\
  (forall i j, (i <= j <= i + J)%nat -> INR (q j) <= rho * INR (q i)) /\
  (forall n, sum n (fun i => / INR (q i)) <= eps).
Proof.
  intros Hrho Heps.
  destruct (nat_above (Rmax (INR J * (INR J + 3) / (rho - 1)) (1 / eps)))
    as (start & Hstart & Late).
  exists (alphabet start). repeat split.
  - now apply alphabet_pos.
  - intros i j [_ Near]. apply (alphabet_slow start Hstart J); [exact Hrho| |exact Near].
    apply div_le_iff; [lra|]. exact (Rle_trans _ _ _ (Rmax_l _ _) Late).
  - intros n. eapply Rle_trans; [now apply alphabet_summable|].
    apply div_le_iff; [now apply lt_0_INR|]. rewrite Rmult_comm.
    apply div_le_iff; [exact Heps|]. exact (Rle_trans _ _ _ (Rmax_r _ _) Late).
Qed.
