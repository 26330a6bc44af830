(** * The method "counting": the conflicts at the start, over the least margin *)
From Coq Require Import String ZArith List Bool Lia.
From Switchbound Require Import Statement NetworkStatement IntegerSums NetworkRuns Termination.
From Switchbound Require Import ClaimStatement Json Results Neighbourhoods Listing Worst.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

Definition may_clash (p : process) (given : option colouring) (v u : nat) (w : Z) : bool :=
  match given with Some c => clash p (c v) (c u) w | None => true end.

Definition supply (p : process) (L : listing) (given : option colouring) : Z :=
  sum_of (fun v => weight_if (fun u w => (u <? v)%nat && may_clash p given v u w) (around (L v))
                   + Z.abs (need0 (L v) - need1 (L v)))
    (seq 0 (order L)).

Definition least_margin (L : listing) : Z :=
  fold_right (fun v => Z.min (node_margin (L v))) (node_margin (L O)) (seq 0 (order L)).

Definition by_counting : method := fun document evidence p L given upper =>
  let* _ := known_keys document part_keys evidence in
  let least := least_margin L in
  insist 0 <? least else << "a margin is not positive" >> in
  let proved := supply p L given / least in
  insist proved <=? upper else << "a part claims "; upper; ", but proves only "; proved >> in
  Ok tt.

Lemma least_margin_le L v : (v < order L)%nat -> least_margin L <= node_margin (L v).
Proof.
  intros Node. assert (Listed : In v (seq 0 (order L))) by (apply in_seq; lia).
  unfold least_margin. induction (seq 0 (order L)) as [|u l IH]; [easy|].
  simpl. destruct Listed as [->|Later%IH]; lia.
Qed.

Lemma supply_is_enough {L N} (Lists : lists L N) p given c : may_start N given c ->
  weight_of_edges N (in_conflict p N c) +
  Zsum (size N) (fun v => Z.abs (threshold N v false - threshold N v true)) <= supply p L given.
Proof.
  intros [_ Given]. unfold supply, weight_of_edges.
  rewrite sum_of_seq, <- (lists_size _ _ Lists), <- Zsum_plus. apply Zsum_le. intros v Node.
  rewrite !(lists_need _ _ Lists), <- (weight_towards_listed Lists) by exact Node.
  apply Z.add_le_mono_r, weight_towards_le. intros u Other _ [-> Conflict]%andb_prop.
  destruct given as [first|]; [|reflexivity]. simpl. now rewrite <- !(Given first).
Qed.

Theorem by_counting_sound : method_sound by_counting.
Proof.
  intros document evidence p L given upper N [Lists _ _] Checked c vs Start Legal.
  step Checked as ? _. step Checked as Positive%Z.ltb_lt. step Checked as <-%Z.leb_le.
  apply Z.div_le_lower_bound; [exact Positive|]. rewrite <- (supply_is_enough Lists p given c Start).
  apply network_counting_bound_holds; [|exact Legal]. intros v Node.
  rewrite (margin_listed Lists) by exact Node. apply least_margin_le.
  now rewrite <- (lists_size _ _ Lists).
Qed.
