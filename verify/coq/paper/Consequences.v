(* The statements of the paper that follow from the main theorem: Lemma 8 for relaxed systems, and
   the special lower bounds of Appendix B. *)
From Coq Require Import Reals Lra.
From Switchbound Require Import Statement RealFacts Neighbours Exponent Root Corollaries.
From Switchbound Require Import PaperStatement Digraphs NormalForms.
Local Open Scope R_scope.

(** * Lemma 8 *)

(* Scaled down until base nodes have at most one switch, a relaxed CPS is a CPS. *)
Lemma scaled_cps lambda s0 G s c k : 0 < lambda < 1 -> 0 < k -> k * s0 <= 1 ->
  relaxed_cps lambda s0 G s c -> cps lambda G (fun v => k * s v) (fun u v => k * c u v).
Proof.
  intros Hlambda Hk Small Cps. pose proof (proj1 Cps) as System. split; [split|].
  - intros v Hv. apply Rmult_le_pos; [lra|now apply System].
  - intros u v Edge. apply Rmult_le_pos; [lra|now apply System].
  - intros v Hv Isolated. rewrite (isolated_rest _ _ _ _ System v Hv Isolated). ring.
  - intros v Hv%(condition_2 _ _ _ _ System). unfold c_out in *. rewrite sum_neighbours_scale.
    apply (Rmult_le_compat_l k) in Hv; unfold sum_neighbours in *; lra.
  - intros u v Edge. apply Rmult_le_compat_l; [lra|now apply System].
  - intros v Hv. assert (Slack : s0 <= / k) by (apply (Rmult_le_reg_l k); rewrite ?Rinv_r; lra).
    pose proof (Rinv_0_lt_compat k Hk) as Positive.
    pose proof (relaxed_with_slack lambda s0 (/ k) G s c v Hlambda ltac:(lra) Slack Cps Hv) as Node.
    apply (Rmult_le_compat_l k) in Node; [|lra].
    rewrite (Rmult_plus_distr_l k _ (/ k * _)), <- Rmult_assoc, Rinv_r in Node by lra.
    unfold c_in, c_out in *. rewrite !sum_neighbours_scale. unfold sum_neighbours in *. lra.
Qed.

(* So the bound for a CPS carries over, times max(1, s0). *)
Theorem relaxed_degree_class_holds : relaxed_degree_class.
Proof.
  intros lambda f s0 Hlambda Hf.
  destruct (degree_class_lemma_holds lambda f Hlambda Hf) as [C Bound].
  pose proof (Rmax_l 1 s0). pose proof (Rmax_r 1 s0). set (scale := Rmax 1 s0) in *.
  exists (scale * C). intros G s c a Cps Ha.
  apply (scaled_cps lambda s0 G s c (/ scale)) in Cps; auto.
  - specialize (Bound G _ _ a Cps Ha). rewrite sum_over_scale in Bound.
    apply (Rmult_le_compat_l scale) in Bound; [|lra].
    rewrite <- Rmult_assoc, Rinv_r, Rmult_1_l in Bound by lra.
    eapply Rle_trans; [exact Bound|]. right. ring.
  - apply Rinv_0_lt_compat. lra.
  - rewrite Rmult_comm. apply div_le_iff; lra.
Qed.

(** * Lower bounds *)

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
