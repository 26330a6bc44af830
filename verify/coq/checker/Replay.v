(** * Replaying a schedule, and the kind "run" *)
From Coq Require Import String ZArith List Bool Lia FunctionalExtensionality.
From Switchbound Require Import Statement NetworkStatement ClaimStatement.
From Switchbound Require Import Json Reading Results Tables Neighbourhoods Listing.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** This does not ask that the weights be the same both ways, so it serves for classes too. *)
Fixpoint listed_run (p : process) (L : listing) (c : colouring) (vs : list nat) : Prop :=
  match vs with
  | [] => True
  | v :: rest => (v < order L)%nat /\ need (L v) (c v) <= conflicts_among p c (c v) (around (L v)) /\
                 listed_run p L (switch c v) rest
  end.

(** The colours at the end. The [step] is for the message. *)
Fixpoint replay (p : process) (L : listing) (step : Z) (colours : table bool) (vs : list nat)
    : result (table bool) :=
  match vs with
  | [] => Ok colours
  | v :: rest =>
      insist (v <? order L)%nat else << "the schedule has "; figure v; ", which is too high" >> in
      let x := L v in
      let own := look colours v in
      let conflicts := conflicts_among p (look colours) own (around x) in
      insist need x own <=? conflicts
      else << "step "; step; " is illegal: number "; figure v; " has "; conflicts;
              " conflicts and needs "; need x own >> in
      replay p L (step + 1) (put v (negb own) colours) rest
  end.

Lemma look_switched colours v : look (put v (negb (look colours v)) colours) = switch (look colours) v.
Proof.
  extensionality u. rewrite look_put. unfold switch. now destruct (Nat.eqb_spec u v) as [->|].
Qed.

Lemma look_colours colours : look (of_list false colours) = colouring_from colours.
Proof. extensionality v. apply look_of_list. Qed.

Lemma replay_ok p L vs last : forall step colours, replay p L step colours vs = Ok last ->
  listed_run p L (look colours) vs /\ look last = after (look colours) vs.
Proof.
  induction vs as [|v vs IH]; intros count colours Replayed; simpl in *.
  - now injection Replayed as <-.
  - step Replayed as Node%Nat.ltb_lt. step Replayed as Enough%Z.leb_le.
    apply IH in Replayed. now rewrite look_switched in Replayed.
Qed.

Definition can_switch (p : process) (L : listing) (c : colouring) (v : nat) : bool :=
  need (L v) (c v) <=? conflicts_among p c (c v) (around (L v)).

Lemma can_switch_ok {L N} (Lists : lists L N) p c v :
  may_switch p N c v <-> (v < order L)%nat /\ can_switch p L c v = true.
Proof.
  unfold may_switch, can_switch. rewrite <- (lists_size _ _ Lists), Z.leb_le.
  split; intros [Node Enough];
    [rewrite <- (lists_need _ _ Lists), <- (conflicts_listed Lists)
    |rewrite (lists_need _ _ Lists), (conflicts_listed Lists)]; auto.
Qed.

Lemma listed_run_is_legal {L N} (Lists : lists L N) p vs :
  forall c, listed_run p L c vs <-> legal_run p N c vs.
Proof.
  induction vs as [|v vs IH]; intros c; simpl; [reflexivity|].
  rewrite IH, (can_switch_ok Lists). unfold can_switch. rewrite Z.leb_le. tauto.
Qed.

Definition agrees (wanted : option bool) (colour : bool) : bool :=
  match wanted with Some other => eqb colour other | None => true end.

Definition check_colours (L : listing) (colours : list bool) : result (table bool) :=
  insist (length colours =? order L)%nat
  else << "colours must have "; figure (order L); " entries" >> in
  let first := of_list false colours in
  let* _ := all_pass (fun v => agrees (fixed (L v)) (look first v)) (seq 0 (order L))
              (fun v => << "the stubborn node "; figure v; " starts with the other colour" >>) in
  Ok first.

Lemma check_colours_ok {L colours first} : check_colours L colours = Ok first ->
  look first = colouring_from colours /\
  forall N, lists L N -> has_fixed_colours N (colouring_from colours).
Proof.
  intros Checked. step Checked as _. step Checked as ? Agree. injection Checked as <-.
  rewrite look_colours in *. split; [reflexivity|]. intros N Lists v colour Node Fixed.
  apply all_pass_ok with (a := v) in Agree; [|rewrite in_seq, <- (lists_size _ _ Lists); lia].
  rewrite <- (lists_fixed _ _ Lists), Fixed in Agree by exact Node. now apply eqb_prop.
Qed.

(** ** The kind "run" *)

Definition run_keys : list string := network_keys ++ ["process"; "colours"; "schedule"].

Definition check_run (document : json) : result message :=
  let* claim := read_run document in
  let (d, p, colours, vs, switches, ends_stable) := claim in
  let* _ := known_keys document run_keys document in
  let* _ := claim_keys ("switches" :: if in_format_2 document then ["stable"] else []) document in
  let* L := check_network document d in
  let* first := check_colours L colours in
  let* last := replay p L 1 first vs in
  let* _ := same "switches" switches (Z.of_nat (length vs)) in
  let* _ := all_pass (fun v => negb (ends_stable && can_switch p L (look last) v)) (seq 0 (order L))
              (fun v => << "the run does not end stable: node "; figure v; " may switch" >>) in
  Ok (<< "a "; process_name p; " run of "; switches; " switches on "; figure (order L); " nodes" >>
      ++ setting document (common_rule d) ++ if ends_stable then << ", which ends stable" >> else []).

Theorem check_run_sound : sound check_run read_run run_holds.
Proof.
  intros document sentence Checked. step Checked as claim Read. exists claim. split; [exact Read|].
  destruct claim as [d p colours vs switches ends_stable].
  step Checked as ? _. step Checked as ? _. step Checked as L Network.
  step Checked as first [First Fixed]%check_colours_ok. step Checked as last [Legal Last]%replay_ok.
  step Checked as ? ->%same_ok. step Checked as ? Stable. rewrite Last, First in *.
  apply (check_network_ok _ _ _ _ Network). intros N _ [Lists _ _].
  repeat split; [now apply Fixed|now apply (listed_run_is_legal Lists)|].
  intros -> v [Node Can]%(can_switch_ok Lists).
  apply all_pass_ok with (a := v) in Stable; [now rewrite Can in Stable|apply in_seq; lia].
Qed.
