(** * The kind "worst": a run from below, and a method for each part from above *)
From Coq Require Import String ZArith List Bool Lia.
From Switchbound Require Import Statement NetworkStatement ClaimStatement.
From Switchbound Require Import Json Reading Results Tables Neighbourhoods Listing Replay Parts.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** A method confirms the bound [upper] for a part, or does not. It gets the whole document, the
    part's object in it, and the part's listing and given colours, in which nodes are places. *)
Definition method :=
  forall (document evidence : json) (p : process) (L : listing) (given : option colouring) (upper : Z),
  result unit.

Definition method_sound (check : method) : Prop :=
  forall document evidence p L given upper N, well_listed L N ->
  check document evidence p L given upper = Ok tt -> no_run_exceeds p N given upper.

Definition part_keys : list string := ["nodes"; "upper"; "method"].

Record stated_part := { evidence_of : json; nodes_of : part; upper_of : Z; method_of : string }.

Definition read_part (evidence : json) : result stated_part :=
  let* nodes := get (list_of index) "nodes" evidence in
  let* upper := get integer "upper" evidence in
  let* how := get (one_of (map (fun s => (s, s)) ["counting"; "exhaustion"; "histories"]))
                "method" evidence in
  insist (0 <=? upper) && (0 <? length nodes)%nat else << "a part is empty, or its upper is negative" >> in
  Ok (Build_stated_part evidence (part_of nodes) upper how).

(** The parts hold each node that has an edge once, and the other nodes cannot switch. *)
Definition check_cover (L : listing) (parts : list stated_part) : result unit :=
  let members P := map (fun i => (name P i, P)) (seq 0 (part_size P)) in
  let owners := grouped (flat_map (fun stated => members (nodes_of stated)) parts) in
  all_pass (fun v => match look owners v with
                     | [] => is_isolated (L v) && (0 <? need0 (L v)) && (0 <? need1 (L v))
                     | [P] => negb (is_isolated (L v)) && inside P v
                     | _ => false
                     end)
    (seq 0 (order L))
    (fun v => << "node "; figure v; " is in no part, or is in one and is isolated or repeated" >>).

Lemma check_cover_ok {L N parts done} p c v : lists L N -> check_cover L parts = Ok done ->
  may_switch p N c v -> exists stated, In stated parts /\ inside (nodes_of stated) v = true.
Proof.
  intros Lists Covered [Node Can]%(can_switch_ok Lists).
  apply all_pass_ok with (a := v) in Covered; [|apply in_seq; lia].
  destruct look as [|P [|]] eqn:Owners; [exfalso| |discriminate].
  - unfold can_switch, is_isolated in *. destruct (around (L v)); [|discriminate].
    destruct (c v); cbn in Can; lia.
  - assert (Owner : In P [P]) by now left.
    rewrite <- Owners, in_grouped, in_flat_map in Owner.
    destruct Owner as (stated & Listed & (i & [= _ <-] & _)%in_map_iff).
    apply andb_prop in Covered as [_ Inside]. eauto.
Qed.

Section Methods.
Variable methods : list (string * method).

Definition check_part document p L given (stated : stated_part) : result unit :=
  let P := nodes_of stated in
  match find (fun entry => String.eqb (fst entry) (method_of stated)) methods with
  | Some (_, check) =>
      check document (evidence_of stated) p (part_listing L P) (option_map (part_colouring P) given)
        (upper_of stated)
  | None => Undecided << "the proved checker does not cover the method "; method_of stated >>
  end.

Definition methods_used (parts : list stated_part) : message :=
  match filter (fun how => existsb (fun stated => String.eqb (method_of stated) how) parts)
          (map fst methods) with
  | [] => []
  | used => << "; upper bound by "; String.concat ", " used >>
  end.

Definition worst_sentence document (claim : worst_claim) (parts : list stated_part) : message :=
  let (d, p, start, lower, upper) := claim in
  << "the longest "; process_name p; " run from "; if start then "the given" else "any";
     " colouring has " >>
  ++ (if lower =? upper then << "exactly "; upper >> else << "from "; lower; " to "; upper >>)
  ++ << " switches, on "; figure (node_count d); " nodes" >>
  ++ setting document (common_rule d) ++ methods_used parts.

Definition check_worst (document : json) : result message :=
  let* claim := read_worst document in
  let (d, p, start, lower, upper) := claim in
  let* _ := known_keys document ("start" :: "parts" :: run_keys) document in
  let* _ := claim_keys ["lower"; "upper"] document in
  let* L := check_network document d in
  let* colours := get (list_of a_colour) "colours" document in
  let colours := or_else start colours in
  let* first := check_colours L colours in
  let* vs := get (list_of index) "schedule" document in
  let* _ := replay p L 1 first vs in
  let* _ := same "lower" lower (Z.of_nat (length vs)) in
  let* parts := get (list_of (fun _ => read_part)) "parts" document in
  let* _ := check_cover L parts in
  insist forallb (fun stated => closed L (nodes_of stated)) parts
  else << "a part has a node that does not exist, or an edge leaves it" >> in
  let* _ := same "upper" upper (sum_of upper_of parts) in
  let* _ := each_decided (check_part document p L (if start then Some (look first) else None)) parts in
  Ok (worst_sentence document claim parts).

Hypothesis Sound : Forall (fun entry => method_sound (snd entry)) methods.

Lemma parts_bound {document p L N given parts done} : well_listed L N ->
  check_cover L parts = Ok done -> forallb (fun stated => closed L (nodes_of stated)) parts = true ->
  (forall stated, In stated parts -> check_part document p L given stated = Ok tt) ->
  no_run_exceeds p N given (sum_of upper_of parts).
Proof.
  intros Well Covered Closed Checked c vs Start Legal. rewrite forallb_forall in Closed.
  rewrite (length_le_parts (fun stated => inside (nodes_of stated)) parts).
  - apply sum_of_le. intros stated Listed. specialize (Checked _ Listed). specialize (Closed _ Listed).
    apply (part_bound Well Closed p given _ c); [|exact Start|exact Legal].
    unfold check_part in Checked. destruct find as [[how check]|] eqn:Found; [|discriminate].
    apply find_some in Found as [Known _]. apply (proj1 (Forall_forall _ _) Sound) in Known.
    exact (Known _ _ _ _ _ _ _ (part_is_well_listed Well Closed Well) Checked).
  - intros v [c' May]%(in_run_may_switch _ _ _ _ _ Legal). exact (check_cover_ok p c' v Well Covered May).
Qed.

Theorem check_worst_sound : sound check_worst read_worst worst_holds.
Proof.
  intros document sentence Checked. step Checked as claim Read. exists claim. split; [exact Read|].
  destruct claim as [d p start lower upper].
  step Checked as ? _. step Checked as ? _. step Checked as L Network. step Checked as colours _.
  step Checked as first [First Fixed]%check_colours_ok. step Checked as vs _.
  step Checked as last [Legal _]%replay_ok. step Checked as ? ->%same_ok. step Checked as parts _.
  step Checked as ? Covered. step Checked as Closed. step Checked as ? ->%same_ok.
  step Checked as ? Parts. rewrite First in *.
  apply (check_network_ok _ _ _ _ Network). intros N _ Well. split.
  - exists (colouring_from (or_else start colours)), vs.
    repeat split; [now apply Fixed, Well| |now apply (listed_run_is_legal Well)].
    destruct start; [now intros c' [= <-]|easy].
  - destruct start; exact (parts_bound Well Covered Closed (each_decided_ok _ _ _ Parts)).
Qed.

End Methods.
