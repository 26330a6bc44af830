(** * The soundness of the checker, from that of each of its checks *)
From Coq Require Import String List.
From Switchbound Require Import Json Results Replay Worst ClassRuns Bounds.
From Switchbound Require Import ByCounting ByExhaustion ByHistories.
From Switchbound Require Import Gadgets.
From Switchbound Require Import Checker CheckerStatement.

Lemma methods_sound : Forall (fun entry => method_sound (snd entry)) methods.
Proof.
  repeat apply Forall_cons; [..|apply Forall_nil].
  - exact by_counting_sound.
  - exact by_exhaustion_sound.
  - exact by_histories_sound.
Qed.

Definition confirms (check : string * (json -> result message)) (meaning : string * (json -> Prop)) :=
  fst check = fst meaning /\
  forall document sentence, snd check document = Ok sentence -> snd meaning document.

Lemma checks_sound : Forall2 confirms checks meanings.
Proof.
  repeat apply Forall2_cons; [split; [reflexivity|]..|apply Forall2_nil].
  - exact check_run_sound.
  - exact check_class_run_sound.
  - exact check_lossless_sound.
  - exact check_stall_sound.
  - exact check_bound_sound.
  - exact (check_worst_sound methods methods_sound).
Qed.

Theorem checker_is_sound_holds : checker_is_sound.
Proof.
  intros document sentence Checked. step Checked as ? _. step Checked as kind ->. step Checked as ? _.
  induction checks_sound as [|[name check] [name' meaning] ? ? [Name Sound] _ IH]; [discriminate|].
  simpl in *. subst name'. destruct (is_text name kind) eqn:Named.
  - destruct kind; try discriminate. apply String.eqb_eq in Named as ->.
    exists name, meaning. simpl. eauto.
  - destruct (IH Checked) as (other & its_meaning & Kind & Listed & Holds).
    exists other, its_meaning. simpl. auto.
Qed.
