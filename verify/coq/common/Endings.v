(** * Runs under any rule

    Some facts about runs do not depend on which nodes may switch. The chief one is that runs of
    bounded length can be continued until they are stable. *)
From Coq Require Import Reals List Classical Lia Lra.
From Switchbound Require Import Statement RealFacts.
Import ListNotations.

Section Rule.
Variable allowed : colouring -> nat -> Prop.

(** Each of the nodes vs is allowed to switch when its turn comes. *)
Fixpoint obeys (c : colouring) (vs : list nat) : Prop :=
  match vs with [] => True | v :: rest => allowed c v /\ obeys (switch c v) rest end.

Lemma obeys_app vs ws : forall c, obeys c (vs ++ ws) <-> obeys c vs /\ obeys (after c vs) ws.
Proof. induction vs as [|v vs IH]; intros c; simpl; [|rewrite IH]; tauto. Qed.

(** The induction is on the number of switches that are left below the bound. *)
Lemma bounded_runs_end c most vs : (forall ws, obeys c ws -> length ws <= most) -> obeys c vs ->
  exists ws, obeys c (vs ++ ws) /\ forall v, ~ allowed (after c (vs ++ ws)) v.
Proof.
  intros Bounded. assert (exists left, most < length vs + left) as [left Near].
  { exists (S most). lia. }
  revert vs Near. induction left as [|left IH]; intros vs Near Run.
  - apply Bounded in Run. lia.
  - destruct (classic (exists v, allowed (after c vs) v)) as [[v Next]|Stable].
    + destruct (IH (vs ++ [v])) as [ws End].
      * rewrite app_length. simpl. lia.
      * now apply obeys_app.
      * exists (v :: ws). now rewrite <- app_assoc in End.
    + exists []. rewrite app_nil_r. eauto.
Qed.
End Rule.

Section RuleII.
Variables (lambda : R) (p : process) (G : graph).

Lemma run_obeys vs : forall c, run lambda p G c vs <-> obeys (switchable lambda p G) c vs.
Proof. induction vs as [|v vs IH]; intros c; simpl; [|rewrite IH]; tauto. Qed.

Lemma run_snoc vs v c : run lambda p G c vs -> switchable lambda p G (after c vs) v ->
  run lambda p G c (vs ++ [v]).
Proof. now rewrite !run_obeys, obeys_app. Qed.

(** Here the bound may be a real number. *)
Lemma short_runs_end c most vs :
  (forall ws, run lambda p G c ws -> (INR (length ws) <= most)%R) -> run lambda p G c vs ->
  exists ws, run lambda p G c (vs ++ ws) /\ stable lambda p G (after c (vs ++ ws)).
Proof.
  setoid_rewrite run_obeys. intros Short. destruct (nat_above most) as (bound & _ & Above).
  apply (bounded_runs_end _ c bound). intros ws Run%Short. apply INR_le. lra.
Qed.
End RuleII.
