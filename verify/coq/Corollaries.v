(** * The paper's bounds, in its own form

    Lemma 8, Theorem 9, Corollary 10 and Theorem 11 follow from ours. The paper speaks of the time
    until a process is stable, so we also show that every run can be continued until then. *)
From Coq Require Import Reals List Bool Classical Lia Lra.
From Switchbound Require Import Statement Counting RealFacts Upper Theta.
Local Open Scope R_scope.

(** ** Every run ends *)

Section Ends.
Variables (lambda : R) (p : process) (G : graph).

(** A run may be continued by a node that may switch at its end. *)
Lemma run_snoc vs v : forall c, run lambda p G c vs -> switchable lambda p G (after c vs) v ->
  run lambda p G c (vs ++ v :: nil).
Proof.
  induction vs as [|w vs IH]; intros c Run Next.
  - now split.
  - destruct Run as [First Rest]. split; [exact First|]. now apply IH.
Qed.

(** If all runs from c are shorter than some bound, each can be continued until it is stable.
    The induction is on the number of switches that are left below the bound. *)
Lemma bounded_runs_end c bound : (forall vs, run lambda p G c vs -> (length vs < bound)%nat) ->
  forall left vs, (bound <= length vs + left)%nat -> run lambda p G c vs ->
  exists ws, run lambda p G c (vs ++ ws) /\ stable lambda p G (after c (vs ++ ws)).
Proof.
  intros Bounded. induction left as [|left IH]; intros vs Near Run.
  - apply Bounded in Run. lia.
  - destruct (classic (exists v, switchable lambda p G (after c vs) v)) as [[v Next]|Stable].
    + destruct (IH (vs ++ v :: nil)) as [ws End].
      * rewrite app_length. simpl. lia.
      * now apply run_snoc.
      * exists (v :: ws). now rewrite <- app_assoc in End.
    + exists nil. rewrite app_nil_r. split; [exact Run|].
      intros v Next. apply Stable. now exists v.
Qed.

(** The upper bound is such a bound. *)
Lemma runs_end f c vs : 0 < lambda < 1 -> is_f lambda f -> (1 <= size G)%nat ->
  run lambda p G c vs ->
  exists ws, run lambda p G c (vs ++ ws) /\ stable lambda p G (after c (vs ++ ws)).
Proof.
  intros Hlambda Hf Hn.
  set (most := constant lambda f * Rpower (INR (size G)) (1 + f)).
  destruct (nat_above (most + 1)) as (bound & _ & Above).
  apply (bounded_runs_end c bound) with (left := bound); [|lia].
  intros ws Run. apply INR_lt.
  pose proof (run_bound_in_n lambda f Hlambda Hf p G c ws Run Hn) as Short.
  fold most in Short. lra.
Qed.
End Ends.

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
