(* The growing alphabets: q i = (i + i0) * (i + i0 + 1), with i0 large. *)
From Coq Require Import Reals Lia Lra.
From Switchbound Require Import Statement RealFacts.
Local Open Scope R_scope.

(* Over J levels they grow by at most the factor rho, yet their reciprocals sum to at most eps. *)
Lemma alphabets_exist J rho eps : 1 < rho -> 0 < eps -> exists q : nat -> nat,
  (forall i, (0 < q i)%nat) /\
  (forall i j, (i <= j <= i + J)%nat -> INR (q j) <= rho * INR (q i)) /\
  (forall n, sum n (fun i => / INR (q i)) <= eps).
Proof.
  intros Hrho Heps. set (growth := INR J * (INR J + 3)).
  destruct (nat_above (Rmax (growth / (rho - 1)) (1 / eps))) as (i0 & Hi0 & Large).
  assert (Slow : growth <= INR i0 * (rho - 1)).
  { apply div_le_iff; [lra|]. eapply Rle_trans; [apply Rmax_l|exact Large]. }
  assert (Small : 1 <= INR i0 * eps).
  { apply div_le_iff; [lra|]. eapply Rle_trans; [apply Rmax_r|exact Large]. }
  clear Large. set (q i := ((i + i0) * S (i + i0))%nat). set (x i := INR i + INR i0).
  assert (Eq : forall i, INR (q i) = x i * (x i + 1)).
  { intros i. unfold q. now rewrite mult_INR, S_INR, plus_INR. }
  assert (Hx : forall i, 0 < INR i0 <= x i).
  { intros i. pose proof (pos_INR i). pose proof (lt_0_INR i0 Hi0). unfold x. lra. }
  exists q. repeat split.
  - intros i. apply Nat.mul_pos_pos; lia.
  - intros i j [_ Hj%le_INR]. rewrite plus_INR in Hj. rewrite !Eq.
    pose proof (Hx i) as Xi. pose proof (Hx j) as Xj. pose proof (pos_INR J) as HJ.
    apply Rle_trans with ((x i + INR J) * (x i + INR J + 1));
      [apply Rmult_le_compat; unfold x in *; lra|].
    assert (growth * (x i + 1) <= x i * (rho - 1) * (x i + 1)) by (apply Rmult_le_compat_r; nra).
    assert (0 <= INR J * (INR J + 1) * x i) by (repeat apply Rmult_le_pos; lra).
    unfold growth in *. lra.
  - assert (Telescope : forall n, sum n (fun i => / INR (q i)) = 1 / INR i0 - / x n).
    { induction n as [|n IH]; [unfold x; simpl; field|cbn [sum]; rewrite IH, Eq].
      - specialize (Hx O). lra.
      - replace (x (S n)) with (x n + 1) by (unfold x; rewrite S_INR; ring).
        specialize (Hx n). field. lra. }
    intros n. rewrite Telescope. specialize (Hx n). pose proof (Rinv_0_lt_compat (x n) ltac:(lra)).
    assert (1 / INR i0 <= eps) by (apply div_le_iff; lra). lra.
Qed.
