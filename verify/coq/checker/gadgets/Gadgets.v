(** * The kinds "lossless-gadget" and "gadget-stall" *)
From Coq Require Import String Ascii ZArith List Bool Lia Relations.
From Switchbound Require Import Json Results GadgetStatement Wirings Invariant Growth.
From Switchbound Require Import GadgetReading WiringChecks Leads.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

Definition pair_name w : message := << "("; figure (bracket_size w); ","; figure (group_size w); ")" >>.

(** ** A gadget with an invariant *)

Definition so_many {A} (count : Z) (read : string -> json -> result A) name value : result (list A) :=
  let* entries := list_of read name value in
  insist Z.of_nat (length entries) =? count else << name; " must have "; count; " entries" >> in
  Ok entries.

(** 0 to 9, a to z and A to Z stand for 0 to 61. Any other symbol gives -1. *)
Definition symbol_value (symbol : ascii) : Z :=
  let n := code symbol in
  if (48 <=? n) && (n <=? 57) then n - 48
  else if (97 <=? n) && (n <=? 122) then n - 87
  else if (65 <=? n) && (n <=? 90) then n - 29 else -1.

Definition a_row (width : nat) (least : Z) (_ : string) (value : json) : result (list Z) :=
  let row := match value with
             | Text text => map (fun symbol => least + symbol_value symbol) (list_ascii_of_string text)
             | _ => []
             end in
  insist (length row =? width)%nat && forallb (Z.leb least) row
  else << "the row of leads "; quoted value; " is not "; figure width; " digits or letters" >> in
  Ok row.

(** The limits of the plain checker. *)
Definition within_limits w (P : Z) : bool :=
  let G := Z.of_nat (groups w) in
  let counts := periods_in_span w P * period w * Z.of_nat (group_size w) in
  (G * G * P <=? 33000000) && (counts <=? 400000) &&
  (G * G * (counts * Z.of_nat (bracket_size w) + P * G) <=? 40000000000).

Definition check_lossless (document : json) : result message :=
  let* _ := claim_keys ["length"; "classes"] document in
  let* is_listed := get (one_of [("invariant", true); ("contraction", false)]) "evidence" document in
  if negb is_listed then Undecided << "the proved checker does not cover the evidence contraction" >> else
  let* claim := read_lossless document in
  let (w, length, classes) := claim : lossless_claim in
  let* t := check_wiring w in
  let* found := check_length w in
  let* _ := same "length" (Z.of_nat length) (Z.of_nat found) in
  let* _ := same "classes" classes (Z.of_nat (groups w) * Z.of_nat (group_size w)) in
  let* P := get (integer_in 1 400000) "period" document in
  let* least := get (integer_in (-61) 0) "least_lead" document in
  insist within_limits w P else << "the table is beyond the checker's limits" >> in
  let* leads := get (so_many (Z.of_nat (groups w)) (so_many P (a_row (groups w) least)))
                  "leads" document in
  let* _ := check_leads w P leads t in
  Ok (pair_name w ++
      << " has a lossless gadget of "; classes; " classes a level and colour; ";
         "it runs on any number of levels, by an invariant of period "; P >>).

Theorem check_lossless_sound : sound check_lossless read_lossless lossless_holds.
Proof.
  intros document sentence Checked. step Checked as [] _. step Checked as [|] _; [|discriminate].
  cbn [negb] in Checked. step Checked as [w length classes] Read.
  step Checked as t [Hw ->]%check_wiring_sound. step Checked as found [Followed Length]%check_length_sound.
  step Checked as [] ->%same_ok%Nat2Z.inj. step Checked as [] Classes%same_ok.
  step Checked as P Period. step Period as ? _. apply integer_in_ok in Period.
  step Checked as least _. step Checked as _. step Checked as leads _. step Checked as [] Leads.
  apply check_leads_sound in Leads; [|exact Hw|lia].
  eexists. split; [exact Read|]. split; [|now split].
  apply never_stalling_is_lossless; [exact Hw|exact Followed|].
  intros levels. exact (invariant_excludes_stall w _ levels Hw Leads).
Qed.

(** ** A stall *)

(** "B3". A number has at most four digits, and no 0 in front. *)
Definition a_class (value : json) : result class :=
  let refusal := is_not "a class of the cycle" value "a group and a number" in
  match match value with Text text => group_at_front (list_ascii_of_string text) | _ => None end with
  | Some (g, (first :: _) as rest) =>
      if Ascii.eqb first "0" || (4 <? length rest)%nat then refusal else
      match digits rest 0 0 with
      | (j, _, []) => Ok (class_at g (Z.to_nat (j - 1)))
      | _ => refusal
      end
  | _ => refusal
  end.

(** A document counts its levels from 1. *)
Definition a_switch (levels : nat) (name : string) (value : json) : result class_switch :=
  match value with
  | Items [level; x; c] =>
      let* level := integer_in 1 (Z.of_nat levels) "a level" level in
      let* x := a_class x in
      let* c := integer_in (-1000000000000000000) 1000000000000000000 "a count" c in
      Ok (switch_at (Z.to_nat (level - 1)) x c)
  | _ => is_not name value "a level, a class and a count"
  end.

Definition has_class w (x : class) : bool := (group x <? groups w)%nat && (number x <? group_size w)%nat.

Definition must_wait w (t : tally) (levels : nat) (a b : class_switch) : bool :=
  let (i, x, c) := a in
  let (j, y, d) := b in
  (i <? levels)%nat && has_class w x && has_class w y &&
  ((i =? S j)%nat && (group y =? follows w x)%nat && (d <=? counted w t y c) ||
   (j =? S i)%nat && (group x =? follows w y)%nat && (counted w t x d <? c)).

Lemma must_wait_sound w levels a b : well_formed w ->
  must_wait w (tally_of w) levels a b = true -> waits w levels a b.
Proof.
  destruct a as [i x c], b as [j y d]. intros Hw. unfold must_wait, has_class.
  rewrite !andb_true_iff, orb_true_iff, !andb_true_iff, !Nat.ltb_lt, !Nat.eqb_eq, Z.leb_le, Z.ltb_lt.
  intros [[[Level Hx] Hy] Kind]. rewrite !counted_spec in Kind by assumption.
  unfold waits, waits_for_input, waits_for_consumer, is_input, is_class. cbn. tauto.
Qed.

(** Each switch of the list waits for the next, and its last one for [final]. *)
Fixpoint check_waits (test : class_switch -> class_switch -> bool) (place : Z)
    (a : class_switch) (rest : list class_switch) (final : class_switch) : result unit :=
  insist test a (hd final rest) else << "switch "; place; " of the cycle does not wait for the next" >> in
  match rest with [] => Ok tt | b :: later => check_waits test (place + 1) b later final end.

Lemma check_waits_sound test (R : relation class_switch) final done rest :
  (forall a b, test a b = true -> R a b) ->
  forall place a, check_waits test place a rest final = Ok done -> clos_trans _ R a final.
Proof.
  intros Test. induction rest as [|b later IH]; intros place a Checked; step Checked as Waits%Test.
  - now apply t_step.
  - apply t_trans with b; [now apply t_step|eauto].
Qed.

Definition check_stall (document : json) : result message :=
  let* _ := claim_keys ["levels"] document in
  let* claim := read_stall document in
  let (w, levels) := claim : stall_claim in
  let* t := check_wiring w in
  let* _ := between 2 1000000 "the claim's levels" (Z.of_nat levels) in
  let* cycle := get (list_of (a_switch levels)) "cycle" document in
  match cycle with
  | [] => Rejected << "the cycle is empty" >>
  | first :: rest =>
      let* _ := check_waits (must_wait w t levels) 1 first rest first in
      Ok (<< "this wiring for " >> ++ pair_name w ++
          << " stalls on "; figure levels; " levels: "; figure (length cycle);
             " of its switches wait for each other" >>)
  end.

Theorem check_stall_sound : sound check_stall read_stall stall_holds.
Proof.
  intros document sentence Checked. step Checked as [] _. step Checked as [w levels] Read.
  step Checked as t [Hw ->]%check_wiring_sound. step Checked as [] _.
  step Checked as [|first rest] _; [discriminate|]. step Checked as [] Waits.
  eexists. split; [exact Read|]. exists first.
  eapply check_waits_sound; [|exact Waits]. intros a b. now apply must_wait_sound.
Qed.
