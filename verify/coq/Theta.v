(* The corollary in n alone: both bounds at m = n * n. *)
From Coq Require Import Reals Lia Lra.
From Switchbound Require Import Statement Counting RealFacts Upper Lower.
Local Open Scope R_scope.

Lemma order_at_square n f : (1 <= n)%nat ->
  Rpower (INR n) (1 - f) * Rpower (INR (n * n)) f = Rpower (INR n) (1 + f).
Proof.
  intros Hn%lt_0_INR. rewrite mult_INR, <- Rpower_mult_distr, <- !Rpower_plus by exact Hn.
  f_equal. ring.
Qed.

Theorem theta_in_n_holds : theta_in_n.
Proof.
  intros lambda f Hl Hf. destruct (upper_bound_holds lambda f Hl Hf) as [C Upper].
  destruct (lower_bound_holds lambda f Hl Hf) as (k & n0 & Hk & Hn0 & Lower).
  exists k, C, n0. split; [exact Hk|]. split; [exact Hn0|]. intros p n Hn.
  assert (Square : (1 <= n <= n * n)%nat) by (clear - Hn Hn0; nia).
  rewrite <- order_at_square, <- !Rmult_assoc by lia. split.
  - intros G c vs Size. apply Upper; try lia. rewrite <- Size. apply edges_le_square.
  - destruct (Lower p n (n * n)%nat) as (G & c & vs & Size & _ & Long); try lia. now exists G, c, vs.
Qed.
