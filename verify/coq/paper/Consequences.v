(* The special lower bounds of Appendix B, which follow from the main theorem. *)
From Coq Require Import Reals Lra.
From Switchbound Require Import Statement RealFacts Exponent Root Corollaries PaperStatement.
Local Open Scope R_scope.

(* The main theorem gives every exponent up to 1 + f. *)
Lemma slow_up_to_f lambda f e : 0 < lambda < 1 -> is_f lambda f -> e <= 1 + f ->
  slow_to_stabilize lambda e.
Proof.
  intros Hlambda Hf He. replace e with (1 + f - (1 + f - e)) by ring.
  apply paper_lower_bound_holds; auto. lra.
Qed.

Theorem lower_bound_at_one_third_holds : lower_bound_at_one_third.
Proof. apply (slow_up_to_f _ (1 / 3)); [lra|exact f_of_one_third|lra]. Qed.

Theorem lower_bound_below_0476_holds : lower_bound_below_0476.
Proof. intros lambda f epsilon Hlambda Hf Hepsilon. apply (slow_up_to_f _ f); auto; lra. Qed.

Theorem lower_bound_near_0635_holds : lower_bound_near_0635.
Proof. intros lambda f epsilon Hlambda Hf Hepsilon. apply (slow_up_to_f _ f); auto; lra. Qed.

(* The relays only make the denominator larger. *)
Lemma relay_quotient_le lambda phi : 0 < lambda < 1 -> 0 < phi <= (1 - lambda) / 2 ->
  ln ((1 - phi) / (lambda + phi)) / ln ((1 - phi) / phi * ((1 + lambda) / (1 - lambda))) <=
  ln ((1 - phi) / (lambda + phi)) / ln ((1 - phi) / phi).
Proof.
  intros Hlambda Hphi. rewrite ln_mult by (apply Rdiv_lt_0_compat; lra).
  rewrite !ln_quotient by lra.
  pose proof (ln_mono (lambda + phi) (1 - phi) ltac:(lra) ltac:(lra)).
  pose proof (ln_increasing phi (1 - phi) ltac:(lra) ltac:(lra)).
  pose proof (ln_mono (1 - lambda) (1 + lambda) ltac:(lra) ltac:(lra)).
  apply Rmult_le_compat_l; [lra|]. apply Rinv_le_contravar; lra.
Qed.

(* So f bounds all these quotients, and their supremum. *)
Theorem relay_lower_bound_holds : relay_lower_bound.
Proof.
  intros lambda f Hlambda Hf. unfold is_f_hat. set (quotients := fun y => exists phi, _).
  assert (Upper : is_upper_bound quotients f).
  { intros y (phi & Hphi & ->). eapply Rle_trans; [now apply relay_quotient_le|].
    apply Hf. now exists phi. }
  destruct (completeness quotients) as [f_hat Least].
  - now exists f.
  - eexists. exists ((1 - lambda) / 2). split; [lra|reflexivity].
  - pose proof (proj2 Least f Upper). exists f_hat. split; [exact Least|split; [assumption|]].
    intros epsilon Hepsilon. apply (slow_up_to_f _ f); auto. lra.
Qed.
