(** * Parts: sets of nodes that no edge leaves

    Inside a part, a node is named by its place in the list. A run of the whole is a run in each
    part, so the bounds of the parts add up. *)
From Coq Require Import String ZArith List Bool Lia Permutation.
From Switchbound Require Import Statement NetworkStatement ClaimStatement.
From Switchbound Require Import Json Results Tables Neighbourhoods Listing.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** From a place to its node, and back. *)
Record part := { part_size : nat; name : nat -> nat; place : nat -> nat }.

Definition part_of (nodes : list nat) : part :=
  let k := length nodes in
  let names := of_list O nodes in
  let places := of_pairs k (combine nodes (seq 0 k)) in
  {| part_size := k; name := look names; place := look places |}.

Definition inside (P : part) (v : nat) : bool :=
  (place P v <? part_size P)%nat && (name P (place P v) =? v)%nat.

Lemma inside_ok P v : inside P v = true <-> (place P v < part_size P)%nat /\ name P (place P v) = v.
Proof. unfold inside. now rewrite andb_true_iff, Nat.ltb_lt, Nat.eqb_eq. Qed.

(** The place i holds a node that no other place holds, and all its neighbours are inside. *)
Definition closed_at (L : listing) (P : part) (i : nat) : bool :=
  (name P i <? order L)%nat && (place P (name P i) =? i)%nat &&
  forallb (fun a => inside P (fst a)) (around (L (name P i))).

Definition closed (L : listing) (P : part) : bool := forallb (closed_at L P) (seq 0 (part_size P)).

Definition part_listing (L : listing) (P : part) : listing :=
  listing_of (part_size P) (fun i =>
    let x := L (name P i) in
    Build_node (in_order (map (fun '(u, w) => (place P u, w)) (around x))) (need0 x) (need1 x) (fixed x)).

Definition part_network (N : network) (P : part) : network := {|
  graph_of := {| size := part_size P;
                 adj i j := adj N (name P i) (name P j);
                 adj_symmetric i j := adj_symmetric N _ _;
                 adj_no_loops i := adj_no_loops N _ |};
  edge_weight i j := edge_weight N (name P i) (name P j);
  weight_symmetric i j := weight_symmetric N _ _;
  weight_nonzero i j := weight_nonzero N _ _;
  threshold i := threshold N (name P i);
  fixed_colour i := fixed_colour N (name P i) |}.

Definition part_colouring (P : part) (c : colouring) : colouring := fun i => c (name P i).

Section OnePart.
Context {L : listing} {N : network} {P : part} (Lists : lists L N) (Closed : closed L P = true).
Let k := part_size P.
Let M := part_network N P.

Lemma closed_place i : (i < k)%nat ->
  (name P i < size N)%nat /\ place P (name P i) = i /\
  forall u w, In (u, w) (around (L (name P i))) -> (place P u < k)%nat /\ name P (place P u) = u.
Proof.
  intros Place. assert (At : closed_at L P i = true).
  { apply (proj1 (forallb_forall _ _) Closed), in_seq. fold k. lia. }
  unfold closed_at in At. rewrite !andb_true_iff, Nat.ltb_lt, Nat.eqb_eq, forallb_forall in At.
  destruct At as [[Node Back] Around]. rewrite (lists_size _ _ Lists). do 2 (split; [assumption|]).
  now intros u w Inside%Around%inside_ok.
Qed.

Lemma part_neighbours i : (i < k)%nat ->
  Permutation (map (fun '(u, w) => (place P u, w)) (around (L (name P i)))) (around (part_listing L P i)).
Proof. intros Place. unfold part_listing. rewrite listing_of_node by exact Place. apply in_order_permutes. Qed.

Lemma part_is_listed : lists (part_listing L P) M.
Proof.
  split; [reflexivity|intros i Place|intros i j w Place|intros i colour Place|intros i Place];
    destruct (closed_place i Place) as (Node & _ & Around).
  - rewrite <- (part_neighbours i Place). apply (NoDup_map_inv (name P)).
    rewrite !map_map, (map_ext_in _ fst); [now apply Lists|]. now intros [u w] Listed%Around.
  - rewrite <- (part_neighbours i Place), in_map_iff. unfold edge. simpl. split.
    + intros ([u x] & [= <- ->] & Listed). destruct (Around _ _ Listed) as [Inside ->].
      now apply (lists_edges _ _ Lists) in Listed as [(_ & _ & Joined) Weight].
    + intros [(_ & Inside & Joined) Weight]. destruct (closed_place j Inside) as (Other & Back & _).
      exists (name P j, w). now rewrite Back, (lists_edges _ _ Lists).
  - unfold part_listing. rewrite listing_of_node by exact Place. now apply (lists_need _ _ Lists).
  - unfold part_listing. rewrite listing_of_node by exact Place. now apply (lists_fixed _ _ Lists).
Qed.

Lemma part_weight i (test : nat -> Z -> bool) : (i < k)%nat ->
  weight_towards M i (fun j => test (name P j) (edge_weight M i j)) =
  weight_towards N (name P i) (fun u => test u (edge_weight N (name P i) u)).
Proof.
  intros Place. destruct (closed_place i Place) as (Node & _ & Around).
  rewrite (weight_towards_listed part_is_listed i (fun j => test (name P j))) by exact Place.
  rewrite (weight_towards_listed Lists) by exact Node. unfold weight_if.
  rewrite <- (sum_of_permutation _ _ _ (part_neighbours i Place)), sum_of_map.
  apply sum_of_agree. now intros [u w] [_ ->]%Around.
Qed.

Lemma part_degree i : (i < k)%nat -> weighted_degree M i = weighted_degree N (name P i).
Proof. apply (part_weight i (fun _ _ => true)). Qed.

Lemma part_may_switch p c c' i : (i < k)%nat -> (forall j, (j < k)%nat -> c' j = c (name P j)) ->
  may_switch p N c (name P i) -> may_switch p M c' i.
Proof.
  intros Place Same [_ Enough]. split; [exact Place|]. rewrite (Same i Place).
  apply (Z.le_trans _ _ _ Enough), Z.eq_le_incl.
  etransitivity; [symmetry; apply (part_weight i (fun u => clash p (c (name P i)) (c u)) Place)|].
  apply IntegerSums.Zsum_agree. intros j Other. unfold in_conflict, conflict.
  now rewrite (Same i), (Same j).
Qed.

Lemma part_of_run p vs : forall c c', (forall j, (j < k)%nat -> c' j = c (name P j)) ->
  legal_run p N c vs -> legal_run p M c' (map (place P) (filter (inside P) vs)).
Proof.
  induction vs as [|v vs IH]; intros c c' Same; [easy|]. intros [May Rest].
  simpl filter. destruct (inside P v) eqn:Inside.
  - apply inside_ok in Inside as [Place Name]. split.
    + apply (part_may_switch p c); [exact Place|exact Same|now rewrite Name].
    + apply IH with (2 := Rest). intros j Other. destruct (closed_place j Other) as (_ & Back & _).
      unfold switch. rewrite (Same j Other).
      destruct (Nat.eqb_spec j (place P v)), (Nat.eqb_spec (name P j) v); congruence.
  - apply IH with (2 := Rest). intros j Other. destruct (closed_place j Other) as (_ & Back & _).
    unfold switch. destruct (Nat.eqb_spec (name P j) v) as [<-|]; [|now apply Same].
    now rewrite (proj2 (inside_ok _ _)) in Inside by now rewrite Back.
Qed.

Lemma part_is_well_listed : well_listed L N -> well_listed (part_listing L P) M.
Proof.
  intros [_ Margins Fixed]. split; [exact part_is_listed|intros i Place|intros i Place Has colour];
    destruct (closed_place i Place) as [Node _]; unfold margin; rewrite (part_degree i Place).
  - now apply Margins.
  - now apply Fixed.
Qed.

Lemma part_bound p given upper c vs : no_run_exceeds p M (option_map (part_colouring P) given) upper ->
  may_start N given c -> legal_run p N c vs -> Z.of_nat (length (filter (inside P) vs)) <= upper.
Proof.
  intros Bound [Fixed Given] Legal. rewrite <- (map_length (place P)).
  apply (Bound (part_colouring P c)); [|now apply (part_of_run p vs c)]. split.
  - intros i colour [Node _]%closed_place. now apply Fixed.
  - destruct given as [first|]; [|easy]. intros c' [= <-] i [Node _]%closed_place.
    now apply (Given first).
Qed.

End OnePart.

(** ** Adding up *)

Lemma length_le_parts {A} (has : A -> nat -> bool) (parts : list A) vs :
  (forall v, In v vs -> exists P, In P parts /\ has P v = true) ->
  Z.of_nat (length vs) <= sum_of (fun P => Z.of_nat (length (filter (has P) vs))) parts.
Proof.
  revert vs. induction parts as [|P parts IH]; intros vs Covered.
  - destruct vs as [|v vs]; [easy|]. now destruct (Covered v (or_introl eq_refl)).
  - set (others := filter (fun v => negb (has P v)) vs).
    assert (Split : length vs = (length (filter (has P) vs) + length others)%nat).
    { unfold others. clear. induction vs as [|v vs IH]; simpl; [|destruct (has P v); simpl]; lia. }
    cbn [sum_of]. rewrite Split, Nat2Z.inj_add. apply Z.add_le_mono_l. rewrite (IH others).
    + apply sum_of_le. intros Q _. apply inj_le. unfold others. clear.
      induction vs as [|v vs IH]; simpl; [lia|].
      destruct (has P v); simpl; destruct (has Q v); simpl length; lia.
    + intros v [(Q & [<-|Later] & Has)%Covered Outside]%filter_In; [now rewrite Has in Outside|eauto].
Qed.

Lemma in_run_may_switch p N v vs : forall c, legal_run p N c vs -> In v vs -> exists c', may_switch p N c' v.
Proof. induction vs as [|u vs IH]; intros c; [easy|]. intros [May Rest] [<-|Later]; eauto. Qed.
