(** * Runs of bounded length can be continued until they are stable *)
From Coq Require Import Reals List Classical Lia Lra.
From Switchbound Require Import Statement RealFacts.
Local Open Scope R_scope.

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

(** The bound may be a real number. *)
Lemma short_runs_end c most vs : (forall ws, run lambda p G c ws -> INR (length ws) <= most) ->
  run lambda p G c vs ->
  exists ws, run lambda p G c (vs ++ ws) /\ stable lambda p G (after c (vs ++ ws)).
Proof.
  intros Short. destruct (nat_above (most + 1)) as (bound & _ & Above).
  apply (bounded_runs_end c bound) with (left := bound); [|lia].
  intros ws Run%Short. apply INR_lt. lra.
Qed.
End Ends.
