(** * The paper's bounds, in its own form

    Lemma 8, Theorem 9, Corollary 10 and Theorem 11 follow from ours. The paper speaks of the time
    until a process is stable, so we also show that every run can be continued until then.
    The paper's own way to the first three is in paper/DegreeClasses.v and paper/PaperBound.v. *)
From Coq Require Import Reals List Bool Lia Lra.
From Switchbound Require Import Statement Counting RealFacts Endings Upper Theta.
Local Open Scope R_scope.

(** By the upper bound, every run ends. *)
Lemma runs_end lambda p G f c vs : 0 < lambda < 1 -> is_f lambda f -> (1 <= size G)%nat ->
  run lambda p G c vs ->
  exists ws, run lambda p G c (vs ++ ws) /\ stable lambda p G (after c (vs ++ ws)).
Proof.
  intros Hlambda Hf Hn. eapply short_runs_end. intros ws Run.
  exact (run_bound_in_n lambda f Hlambda Hf p G c ws Run Hn).
Qed.

(** ** The four statements *)

(** A larger exponent of n gives a larger bound. *)
Lemma larger_exponent C n x y : 0 < C -> (1 <= n)%nat -> x <= y ->
  C * Rpower (INR n) x <= C * Rpower (INR n) y.
Proof.
  intros HC Hn Hxy. apply Rmult_le_compat_l; [lra|].
  apply Rle_Rpower; [exact (le_INR 1 n Hn)|exact Hxy].
Qed.

(** Lemma 8 is the bound for a set of at most n nodes, in a graph of volume at most n * n. *)
Theorem degree_class_lemma_holds : degree_class_lemma.
Proof.
  intros lambda f Hlambda Hf. exists (constant lambda f). intros G s c a Hcps Ha.
  assert (Hn : 0 < INR (size G)) by (apply lt_0_INR; lia).
  assert (Positive : 0 < INR a) by (apply lt_0_INR; lia).
  set (n := INR (size G)) in *.
  apply Rle_trans with (constant lambda f * n * Rpower (n * n / (INR a * n)) f).
  - apply (set_bound_general lambda G s c Hcps); try assumption.
    + split; [exact Hn|apply le_INR, count_at_most].
    + intros v _ [Large%Nat.leb_le _]%andb_true_iff. now apply le_INR.
    + split; [now apply Rmult_lt_0_compat|apply volume_le_square].
  - replace (n * n / (INR a * n)) with (n / INR a) by (field; lra).
    rewrite Rpower_succ by exact Hn. unfold Rpower. rewrite ln_quotient by assumption.
    replace (f * (ln n - ln (INR a))) with (f * ln n + - f * ln (INR a)) by ring.
    rewrite exp_plus. lra.
Qed.

(** Theorem 9. *)
Theorem paper_cps_bound_holds : paper_cps_bound.
Proof.
  intros lambda f epsilon Hlambda Hf Hepsilon. exists (constant lambda f). intros G s c Hn Hcps.
  eapply Rle_trans; [exact (cps_bound_in_n lambda f Hlambda Hf G s c Hcps Hn)|].
  apply larger_exponent; [now apply constant_pos|exact Hn|lra].
Qed.

(** Corollary 10. *)
Theorem paper_run_bound_holds : paper_run_bound.
Proof.
  intros lambda f epsilon Hlambda Hf Hepsilon. exists (constant lambda f).
  intros p G c vs Hn Run. split.
  - eapply Rle_trans; [exact (run_bound_in_n lambda f Hlambda Hf p G c vs Run Hn)|].
    apply larger_exponent; [now apply constant_pos|exact Hn|lra].
  - now apply (runs_end lambda p G f).
Qed.

(** Theorem 11: continue the long run until it is stable. *)
Theorem paper_lower_bound_holds : paper_lower_bound.
Proof.
  intros lambda f epsilon Hlambda Hf Hepsilon.
  destruct (theta_in_n_holds lambda f Hlambda Hf) as (k & C & n0 & Hk & Hn0 & Theta).
  exists k, n0. split; [exact Hk|]. split; [exact Hn0|]. intros p n Hn.
  destruct (Theta p n Hn) as [_ (G & c & vs & Size & Run & Long)].
  destruct (runs_end lambda p G f c vs Hlambda Hf ltac:(lia) Run) as (ws & Longer & Stable).
  exists G, c, (vs ++ ws). repeat split; [assumption..|].
  rewrite app_length, plus_INR. pose proof (pos_INR (length ws)).
  pose proof (larger_exponent k n (1 + f - epsilon) (1 + f) Hk ltac:(lia) ltac:(lra)). lra.
Qed.
