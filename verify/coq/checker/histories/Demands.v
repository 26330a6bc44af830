(** * What follows from a need

    A label needs good edges of some weight. A demand gives each edge a worth, and says that every
    set of edges of that weight is worth at least so much. Each demand has a bonus of its own. *)
From Coq Require Import String ZArith List Bool Lia.
From Switchbound Require Import Json Reading Results Tables Neighbourhoods Listing.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** [worth_of] sees a neighbour and the weight of its edge. *)
Record demand := { least : Z; worth_of : nat -> Z -> Z }.

Definition worth_if (d : demand) (test : nat -> Z -> bool) (l : neighbours) : Z :=
  sum_of (fun '(u, w) => if test u w then worth_of d u w else 0) l.

Definition is_implied (l : neighbours) (need : Z) (d : demand) : Prop :=
  forall test, need <= weight_if test l -> least d <= worth_if d test l.

(** The demands of a node, for each need. *)
Definition demands := Z -> list demand.

Definition all_implied (l : neighbours) (ds : demands) : Prop :=
  forall need, Forall (is_implied l need) (ds need).

(** The first demand is always the need itself. *)
Definition plain_demand (need : Z) : demand := Build_demand need (fun _ w => Z.abs w).

Lemma plain_demand_ok l need : is_implied l need (plain_demand need).
Proof. now intros test. Qed.

(** ** The knapsack table: entry s is the greatest weight of a set that is worth at most s *)

(** The table after one more edge. [lower] is the old table, read [worth] places further back. *)
Fixpoint with_edge (worth : nat) (weight : Z) (old lower : list Z) : list Z :=
  match old, worth with
  | [], _ => []
  | x :: old, S worth => x :: with_edge worth weight old lower
  | x :: old, O => Z.max x (hd 0 lower + weight) :: with_edge O weight old (tl lower)
  end.

Lemma with_edge_length weight old : forall worth lower,
  length (with_edge worth weight old lower) = length old.
Proof. induction old; intros [|worth] lower; simpl; auto. Qed.

Lemma with_edge_entry weight old : forall worth lower s, (s < length old)%nat ->
  nth s (with_edge worth weight old lower) 0 =
  if (s <? worth)%nat then nth s old 0 else Z.max (nth s old 0) (nth (s - worth) lower 0 + weight).
Proof.
  induction old as [|x old IH]; [easy|]. intros [|worth] lower [|s] Inside; cbn [with_edge nth].
  - now destruct lower.
  - rewrite IH, !Nat.sub_0_r by (simpl in Inside; lia). now destruct lower; [destruct s|].
  - reflexivity.
  - apply (IH worth lower s). simpl in Inside. lia.
Qed.

Fixpoint heaviest (d : demand) (l : neighbours) : list Z :=
  match l with
  | [] => repeat 0 (Z.to_nat (least d))
  | (u, w) :: l => let old := heaviest d l in with_edge (Z.to_nat (worth_of d u w)) (Z.abs w) old old
  end.

Lemma heaviest_length d l : length (heaviest d l) = Z.to_nat (least d).
Proof. induction l as [|[u w] l IH]; simpl; now rewrite ?with_edge_length, ?repeat_length. Qed.

Lemma heaviest_ok d test l : (forall u w, 0 <= worth_of d u w) ->
  0 <= worth_if d test l /\
  forall s, worth_if d test l <= Z.of_nat s < least d -> weight_if test l <= nth s (heaviest d l) 0.
Proof.
  intros Signs. unfold worth_if, weight_if.
  induction l as [|[u w] l [Sign IH]]; cbn [sum_of heaviest].
  { split; [easy|]. intros s _. now rewrite nth_repeat. }
  specialize (Signs u w). split; [destruct (test u w); lia|]. intros s Light.
  rewrite with_edge_entry by (rewrite heaviest_length; lia).
  pose proof (IH s). pose proof (IH (s - Z.to_nat (worth_of d u w))%nat).
  destruct (test u w), (Nat.ltb_spec s (Z.to_nat (worth_of d u w))); lia.
Qed.

Lemma knapsack_ok d l need : (forall u w, 0 <= worth_of d u w) ->
  nth (Z.to_nat (least d - 1)) (heaviest d l) 0 < need -> is_implied l need d.
Proof.
  intros Signs Light test Heavy. destruct (heaviest_ok d test l Signs) as [Sign Table].
  specialize (Table (Z.to_nat (least d - 1))). lia.
Qed.

(** ** The demands of a document *)

Definition most_worth : Z := 1024.

Definition a_worth (name : string) (value : json) : result nat :=
  match value with
  | Number z => if z <=? most_worth then index name value else is_not name value "at most 1024"
  | _ => is_not name value "an integer"
  end.

Definition read_demand (l : neighbours) (name : string) (value : json) : result (Z * demand) :=
  match value with
  | Items (need :: most :: worths) =>
      let* need := integer "a demand's need" need in
      let* most := a_worth "a demand's least" most in
      let* worths := each (a_worth "a demand's worth") worths in
      insist (0 <? most)%nat && (length worths =? length l)%nat &&
             forallb (fun c => c <=? most)%nat worths
      else << "a demand needs a positive least, and for each edge a worth that is no larger" >> in
      let worths := of_pairs O (combine (map fst l) worths) in
      let d := Build_demand (Z.of_nat most) (fun u _ => Z.of_nat (look worths u)) in
      insist nth (Z.to_nat (least d - 1)) (heaviest d l) 0 <? need
      else << "a demand does not follow from its need" >> in
      Ok (need, d)
  | _ => is_not name value "a need, a least and worths"
  end.

Lemma read_demand_ok l name value need d :
  read_demand l name value = Ok (need, d) -> is_implied l need d.
Proof.
  destruct value as [| | | | |[|? [|? ?]]|]; try discriminate. intros Read. cbn [read_demand] in Read.
  do 3 step Read as ? _. step Read as _. step Read as Light%Z.ltb_lt. injection Read as <- <-.
  apply knapsack_ok; [|exact Light]. intros u w. apply Nat2Z.is_nonneg.
Qed.

Definition read_node_demands (l : neighbours) (value : json) : result demands :=
  let* rows := list_of (read_demand l) "a node's demands" value in
  Ok (fun need => plain_demand need :: map snd (filter (fun row => fst row =? need) rows)).

Lemma read_node_demands_ok l value ds : read_node_demands l value = Ok ds -> all_implied l ds.
Proof.
  intros Read need. step Read as rows Rows. injection Read as <-.
  constructor; [apply plain_demand_ok|]. step Rows as values _. apply each_ok in Rows.
  induction Rows as [|? [stated d] ? ? Implied%read_demand_ok _ IH]; simpl; [constructor|].
  destruct (Z.eqb_spec stated need) as [<-|]; simpl; auto.
Qed.

Fixpoint put_demands (L : listing) (v : nat) (values : list json) (known : table demands) :=
  match values with
  | [] => Ok known
  | value :: values =>
      let* ds := read_node_demands (around (L v)) value in put_demands L (S v) values (put v ds known)
  end.

(** The format 1 ignores the key. *)
Definition read_demands (document evidence : json) (L : listing) : result (table demands) :=
  match optional "demands" evidence, in_format_2 document with
  | Some value, true =>
      let* values := items "demands" value in
      insist (length values =? order L)%nat else << "demands must have an entry for each node" >> in
      put_demands L O values (constant (fun need => [plain_demand need]))
  | _, _ => Ok (constant (fun need => [plain_demand need]))
  end.

Definition are_implied (L : listing) (D : table demands) : Prop :=
  forall v, all_implied (around (L v)) (look D v).

Lemma put_demands_ok L D values : forall v known,
  are_implied L known -> put_demands L v values known = Ok D -> are_implied L D.
Proof.
  induction values as [|value values IH]; intros v known Known Read; [now injection Read as <-|].
  cbn [put_demands] in Read. step Read as ds Implied%read_node_demands_ok.
  apply IH in Read; [exact Read|]. intros u. rewrite look_put.
  now destruct (Nat.eqb_spec u v) as [->|].
Qed.

Theorem read_demands_ok document evidence L D :
  read_demands document evidence L = Ok D -> are_implied L D.
Proof.
  assert (Plain : are_implied L (constant (fun need => [plain_demand need]))).
  { intros v. rewrite look_constant. intros need. auto using plain_demand_ok. }
  unfold read_demands. destruct optional; [destruct in_format_2|]; intros Read.
  2, 3: now injection Read as <-.
  step Read as values _. step Read as _. exact (put_demands_ok _ _ _ _ _ Plain Read).
Qed.
