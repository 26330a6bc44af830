(** * The order in n alone

    A graph on n nodes has at most n * n edges, so this is the case m = n * n of both bounds. *)
From Coq Require Import Reals Lia Lra.
From Switchbound Require Import Statement Counting RealFacts Upper Lower.
Local Open Scope R_scope.

(** n^(1-f) * (n * n)^f = n^(1+f). *)
Lemma order_at_square n f : (1 <= n)%nat ->
  Rpower (INR n) (1 - f) * Rpower (INR (n * n)) f = Rpower (INR n) (1 + f).
Proof.
  intros Hn%lt_0_INR.
  rewrite mult_INR, <- Rpower_mult_distr, <- !Rpower_plus by exact Hn.
  f_equal. ring.
Qed.

(** The longest run on n nodes has Theta(n^(1+f)) switches. *)
Theorem theta_in_n_holds : theta_in_n.
Proof.
  intros lambda f Hlambda Hf.
  destruct (lower_bound_holds lambda f Hlambda Hf) as (k & n0 & Hk & Hn0 & Lower).
  exists k, (constant lambda f), n0. split; [exact Hk|]. split; [exact Hn0|].
  intros p n Hn. split.
  - intros G c vs <- Run. apply (run_bound_in_n lambda f Hlambda Hf p G c vs Run). lia.
  - assert (Square : (n <= n * n <= n * n)%nat) by (clear - Hn Hn0; nia).
    destruct (Lower p n (n * n)%nat Hn Square) as (G & c & vs & Size & _ & Run & Long).
    rewrite Rmult_assoc, order_at_square in Long by lia.
    now exists G, c, vs.
Qed.
