(** * The method "histories": a tree of cases, with a bound at each leaf *)
From Coq Require Import String ZArith List Bool Lia.
From Switchbound Require Import Statement NetworkStatement NetworkHistoriesStatement Leaves Branching.
From Switchbound Require Import ClaimStatement Json Reading Results Tables Listing Worst.
From Switchbound Require Import Cases Demands Leaf.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** ** The tree *)

Definition leaf_keys : list string :=
  ["scale"; "fineness"; "payments"; "tolls"; "node_tolls"; "squares"; "last"].

Section Tree.
Variables (document : json) (L : listing) (D : table demands) (edges : list (nat * (nat * Z))).
Variables (Q : question) (K : nat).

(** The greatest bound at a leaf. Each step of the tree takes the first of the [unproved] cases. *)
Fixpoint tree_bound (steps : list json) (unproved : list open_case) (so_far : Z) : result Z :=
  match steps, unproved with
  | [], [] => Ok so_far
  | [], _ => Rejected << "a tree leaves a case without a proof" >>
  | _, [] => Rejected << "a tree goes on after its last case" >>
  | next :: steps, case :: unproved =>
      if optional "split" next then
        let* cases := smaller_cases document K (order L) case next in
        tree_bound steps (cases ++ unproved) so_far
      else
        let* _ := known_keys document leaf_keys next in
        let* bound := leaf_bound document L D edges Q K case next in
        tree_bound steps unproved (Z.max so_far bound)
  end.
End Tree.

Lemma tree_bound_ok {L N} (Lists : lists L N) document D Q K c vs bound steps :
  are_implied L D -> candidate N Q c vs ->
  forall unproved so_far, tree_bound document L D (edges_of L) Q K steps unproved so_far = Ok bound ->
  Z.of_nat (length vs) <= so_far \/ Exists (holds_run K (order L) c vs) unproved ->
  Z.of_nat (length vs) <= bound.
Proof.
  intros Implied Candidate.
  induction steps as [|next steps IH]; intros [|case unproved] so_far; try easy.
  { now intros [= <-] [Short|[]%Exists_nil]. }
  cbn [tree_bound]. rewrite Exists_cons. destruct optional; intros Checked Pending.
  - step Checked as cases Split. apply (IH _ _ Checked). rewrite Exists_app.
    pose proof (smaller_cases_ok _ _ _ _ _ _ c vs Split). tauto.
  - step Checked as ? _. step Checked as most Leaf. apply (IH _ _ Checked).
    pose proof (leaf_bound_ok Lists document D Q K _ _ _ c vs Implied Leaf Candidate).
    rewrite Z.max_le_iff. tauto.
Qed.

(** ** The question *)

Definition majority_listing (p : process) (L : listing) : listing :=
  match p with
  | Majority => L
  | Minority => Build_listing (order L) (fun v =>
      let x := L v in Build_node (around x) (need1 x) (need0 x) (fixed x))
  end.

Lemma majority_listing_ok p L N : lists L N -> lists (majority_listing p L) (as_majority p N).
Proof.
  intros Lists. destruct p; [exact Lists|]. split; try apply Lists.
  intros v [] Node; exact (lists_need _ _ Lists v _ Node).
Qed.

Definition colours_are_alike (x : node) : bool :=
  match fixed x with Some _ => false | None => need0 x =? need1 x end.

(** The format 1 needs an anchor unless the colours are given, and then ignores it. *)
Definition read_question (document evidence : json) p (L : listing) (given : option colouring) :=
  let has_anchor := if optional "anchor" evidence then true else false in
  match given with
  | Some c =>
      insist negb (has_anchor && in_format_2 document) else << "given colours allow no anchor" >> in
      Ok (match p with Majority => Starting c | Minority => Ending c end)
  | None =>
      if in_format_2 document && negb has_anchor then Ok AnyColours else
      let* anchor := get (within 0 (order L - 1)) "anchor" evidence in
      insist forallb (fun v => colours_are_alike (L v)) (seq 0 (order L))
      else << "fixed colours and unequal thresholds allow no anchor" >> in
      Ok (Anchored anchor)
  end.

Lemma read_question_ok {L N} (Lists : lists L N) document evidence p given Q c :
  read_question document evidence p L given = Ok Q -> may_start N given c -> asks_about N Q p c.
Proof.
  intros Read [_ Given]. unfold read_question in Read. destruct given as [first|].
  - step Read as _. injection Read as <-. destruct p; simpl; auto.
  - destruct andb; [now injection Read as <-|].
    step Read as anchor _. step Read as Alike. injection Read as <-. intros v Node.
    rewrite (lists_fixed _ _ Lists), !(lists_need _ _ Lists) by exact Node.
    rewrite (lists_size _ _ Lists) in Node. rewrite forallb_forall in Alike.
    specialize (Alike v ltac:(apply in_seq; lia)). unfold colours_are_alike in Alike.
    destruct fixed; [easy|]. now apply Z.eqb_eq in Alike.
Qed.

(** ** The method *)

Definition most_depth : nat := 6.

Definition by_histories : method := fun document evidence p L given upper =>
  let* _ := known_keys document ("depth" :: "anchor" :: "demands" :: "tree" :: part_keys) evidence in
  let* K := get (within 1 most_depth) "depth" evidence in
  let* Q := read_question document evidence p L given in
  let* steps := get items "tree" evidence in
  let M := majority_listing p L in
  let* D := read_demands document evidence M in
  let* proved := tree_bound document M D (edges_of M) Q K steps [first_case K M Q] 0 in
  insist proved <=? upper else << "a part claims "; upper; ", but proves only "; proved >> in
  Ok tt.

Theorem by_histories_sound : method_sound by_histories.
Proof.
  intros document evidence p L given upper N [Lists Margins Stubborn] Checked c vs Start Legal.
  step Checked as ? _. step Checked as K _. step Checked as Q Read. step Checked as steps _.
  step Checked as D Implied%read_demands_ok. step Checked as proved Tree. step Checked as <-%Z.leb_le.
  apply (read_question_ok Lists) with (c := c) in Read; [|exact Start].
  destruct (some_candidate_is_as_long N Q K p c vs Margins Stubborn Read (proj1 Start) Legal)
    as (c' & vs' & Candidate & Root & ->%Nat2Z.inj_le).
  apply (majority_listing_ok p) in Lists.
  apply (tree_bound_ok Lists _ _ _ _ _ _ _ _ Implied Candidate _ _ Tree). right. left.
  apply (first_case_ok Lists); [exact Candidate|now destruct p].
Qed.
