(** * The cases of a tree: the fates that each node may have, and orders between switches *)
From Coq Require Import String ZArith List Bool Lia.
From Switchbound Require Import Statement NetworkStatement NetworkRuns.
From Switchbound Require Import HistoriesStatement NetworkHistoriesStatement Leaves Branching.
From Switchbound Require Import Json Results Tables Neighbourhoods Listing.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope nat_scope.

(** ** Fates and labels *)

Record fate := { fate_word : nat; fate_first : bool; fate_last : bool }.

Definition fate_in (K : nat) (c : colouring) (vs : list nat) (v : nat) : fate :=
  Build_fate (word K vs v) (c v) (after c vs v).

Definition each_colour {A} (f : bool -> list A) : list A := f false ++ f true.

Lemma in_each_colour {A} (f : bool -> list A) a colour : In a (f colour) -> In a (each_colour f).
Proof. intros Listed. apply in_or_app. destruct colour; auto. Qed.

(** Only middle switches can hide the last colour. *)
Definition all_fates (K : nat) : list fate :=
  flat_map (fun w => each_colour (fun first =>
    if w <=? K then [Build_fate w first (xorb first (Nat.odd w))]
    else each_colour (fun last => [Build_fate w first last])))
    (seq 0 (K + 2)).

Lemma in_all_fates K c vs v : In (fate_in K c vs v) (all_fates K).
Proof.
  unfold fate_in, word. apply in_flat_map. eexists (min (switches vs v) (K + 1)).
  split; [apply in_seq; lia|]. apply (in_each_colour _ _ (c v)).
  destruct (Nat.leb_spec (min (switches vs v) (K + 1)) K).
  - left. now rewrite after_by_parity, Nat.min_l by lia.
  - apply (in_each_colour _ _ (after c vs v)). now left.
Qed.

(** In the order of a leaf's payments. *)
Definition all_labels (K : nat) : list label :=
  let only_if (test : bool) (l : label) := if test then [l] else [] in
  flat_map (fun w => flat_map (fun made => each_colour (fun colour =>
    only_if (made =? w) (Finish w colour) ++ only_if (made =? 0) (Start w colour) ++
    only_if ((w =? K + 1) && (made =? K)) (Middle colour) ++
    only_if (made <? w) (Step w made colour)))
    (seq 0 (S w))) (seq 0 (K + 2)).

Definition occurs_in (K : nat) (l : label) (f : fate) : bool :=
  let (w, first, last) := f in
  match l with
  | Start word colour => (word =? w) && eqb colour first
  | Step word made colour =>
      (word =? w) && eqb colour (if made =? K then negb last else xorb first (Nat.odd made))
  | Middle _ => w =? K + 1
  | Finish word colour => (word =? w) && eqb colour last
  end.

Lemma in_all_labels K l w first last : w <= K + 1 -> occurs K l w first last -> In l (all_labels K).
Proof.
  intros Word Occurs. apply in_flat_map. exists w. split; [apply in_seq; lia|]. apply in_flat_map.
  destruct l as [? colour|? made colour|colour|? colour]; simpl in Occurs;
    [exists 0|exists made|exists K|exists w]; (split; [apply in_seq; lia|]);
    apply (in_each_colour _ _ colour); rewrite !in_app_iff.
  - destruct Occurs as [-> _]. simpl. auto.
  - destruct Occurs as (-> & ->%Nat.ltb_lt & _). simpl. auto.
  - rewrite Occurs, !Nat.eqb_refl. simpl. auto.
  - destruct Occurs as [-> _]. rewrite Nat.eqb_refl. simpl. auto.
Qed.

(** Those of the [labels] that occur in one of the fates. *)
Definition labels_of (K : nat) (labels : list label) (fates : list fate) : list label :=
  filter (fun l => existsb (occurs_in K l) fates) labels.

Lemma in_labels_of K c vs v fates l : In (fate_in K c vs v) fates ->
  occurs K l (word K vs v) (c v) (after c vs v) -> In l (labels_of K (all_labels K) fates).
Proof.
  intros Own Occurs. apply filter_In.
  split; [apply in_all_labels in Occurs; [easy|apply Nat.le_min_r]|].
  apply existsb_exists. exists (fate_in K c vs v). split; [exact Own|].
  destruct l; simpl in *; rewrite ?andb_true_iff, Nat.eqb_eq, ?eqb_true_iff; tauto.
Qed.

(** ** Cases *)

(** An order (a, b) says that whenever b has happened, so has a. *)
Record open_case := { fates_of : table (list fate); orders : list (event * event) }.

Definition conditions (pairs : list (event * event)) : list condition :=
  map (fun '(a, b) => Before a b) pairs.

Definition holds_run (K n : nat) (c : colouring) (vs : list nat) (case : open_case) : Prop :=
  (forall v, v < n -> In (fate_in K c vs v) (look (fates_of case) v)) /\
  in_case K c vs (conditions (orders case)).

(** ** The closure of the orders *)

(** The events that cannot happen without one of the [queue]. Each order is followed only once. *)
Fixpoint implying (fuel : nat) (queue : list event) (unused : list (event * event)) : list event :=
  match fuel, queue with
  | S fuel, (v, j) :: queue =>
      let follows (pair : event * event) := let '((u, i), _) := pair in (u =? v) && (j <=? i) in
      (v, j) :: match filter follows unused with
                | [] => implying fuel queue unused
                | found => implying fuel (map snd found ++ queue)
                             (filter (fun pair => negb (follows pair)) unused)
                end
  | _, _ => []
  end.

Lemma implying_ok pairs source fuel : forall queue unused, incl unused pairs ->
  Forall (precedes (conditions pairs) source) queue ->
  Forall (precedes (conditions pairs) source) (implying fuel queue unused).
Proof.
  induction fuel as [|fuel IH]; intros [|[v j] queue] unused Stated Queue; try now constructor.
  apply Forall_cons_iff in Queue as [First Queue]. cbn [implying]. constructor; [exact First|].
  destruct (filter _ unused) eqn:Found; [now apply IH|]. rewrite <- Found.
  apply IH; [eapply incl_tran; [apply incl_filter|exact Stated]|].
  apply Forall_app. split; [|exact Queue]. apply Forall_map, Forall_forall.
  intros [[u i] later] [Listed%Stated [->%Nat.eqb_eq Later%Nat.leb_le]%andb_prop]%filter_In.
  apply (chained _ _ v j i _ First Later), stated, in_map_iff. now exists ((v, i), later).
Qed.

Definition same_event (a b : event) : bool := (fst a =? fst b) && (snd a =? snd b).

Fixpoint distinct (events : list event) : list event :=
  match events with
  | [] => []
  | e :: rest => e :: filter (fun other => negb (same_event e other)) (distinct rest)
  end.

(** For a node u, each (i, (v, j)) such that u has made i steps whenever v has made j. *)
Definition closure (pairs : list (event * event)) : table (list (nat * event)) :=
  grouped (flat_map (fun source =>
    let next := map snd (filter (fun pair => same_event (fst pair) source) pairs) in
    map (fun later => (fst source, (snd source, later)))
      (distinct (implying (2 * length pairs) next pairs)))
    (distinct (map fst pairs))).

Lemma distinct_incl events : incl (distinct events) events.
Proof. induction events as [|e rest IH]; [easy|]. intros a [<-|[Later _]%filter_In]; simpl; auto. Qed.

Lemma closure_ok pairs u i later :
  In (i, later) (look (closure pairs) u) -> precedes (conditions pairs) (u, i) later.
Proof.
  intros ([a b] & _ & (e & [= <- <- <-] & Found%distinct_incl)%in_map_iff)%in_grouped%in_flat_map.
  revert e Found. apply Forall_forall, implying_ok; [easy|]. apply Forall_map, Forall_forall.
  intros [[a' b'] e] [Listed [Node%Nat.eqb_eq Count%Nat.eqb_eq]%andb_prop]%filter_In.
  simpl in *. subst. apply stated, in_map_iff. now exists ((a, b), e).
Qed.

Definition orders_between (closed : table (list (nat * event))) (u v : nat) : list (nat * event) :=
  filter (fun '(_, (other, _)) => other =? v) (look closed u).

(** One end has made [few] steps and the other [many], against one of the orders between them. *)
Definition breaks (between : list (nat * event)) (few many : nat) : bool :=
  existsb (fun '(i, (_, j)) => (few <? i) && (j <=? many)) between && (0 <? many).

Lemma breaks_ok pairs u v su sv :
  breaks (orders_between (closure pairs) u v) (made_of su) (made_of sv) = true ->
  too_early (conditions pairs) u v su sv.
Proof.
  intros [([i [other j]] & Listed & Broken)%existsb_exists _]%andb_prop.
  apply filter_In in Listed as [Precedes%closure_ok ->%Nat.eqb_eq].
  apply andb_prop in Broken as [Few%Nat.ltb_lt Many%Nat.leb_le]. now exists i, j.
Qed.

(** ** Splits *)

Definition restricted (case : open_case) (v : nat) (test : fate -> bool) : open_case :=
  Build_open_case (put v (filter test (look (fates_of case) v)) (fates_of case)) (orders case).

Lemma restricted_ok K n c vs case v test : holds_run K n c vs case ->
  test (fate_in K c vs v) = true -> holds_run K n c vs (restricted case v test).
Proof.
  intros [Fates Orders] Passes. split; [|exact Orders]. intros u Node. simpl. rewrite look_put.
  destruct (Nat.eqb_spec u v) as [->|]; [apply filter_In|]; auto.
Qed.

Definition divided (case : open_case) (v : nat) (test : fate -> bool) : list open_case :=
  [restricted case v (fun f => negb (test f)); restricted case v test].

Lemma divided_ok K n c vs case v test : holds_run K n c vs case ->
  Exists (holds_run K n c vs) (divided case v test).
Proof.
  intros Holds. destruct (test (fate_in K c vs v)) eqn:Answer; [right|]; left;
    apply restricted_ok; now rewrite ?Answer.
Qed.

Definition races (case : open_case) (events : list event) : list open_case :=
  map (fun winner => Build_open_case (fates_of case)
         (map (pair winner) (filter (fun e => negb (same_event e winner)) events) ++ orders case))
    events.

Lemma races_ok K n c vs case events : events <> [] -> holds_run K n c vs case ->
  Exists (holds_run K n c vs) (races case events).
Proof.
  intros (winner & Listed & Earliest)%(some_event_is_earliest K c vs) [Fates Orders].
  apply Exists_map, Exists_exists. exists winner. repeat split; [exact Listed|exact Fates|].
  unfold conditions. cbn [orders]. rewrite map_app, map_map.
  intros cond [(e & <- & [Other _]%filter_In)%in_map_iff|Old]%in_app_or; auto.
Qed.

Definition most_orders : Z := 400.

Definition within (low high : nat) (name : string) (value : json) : result nat :=
  let* z := integer name value in
  insist (Z.of_nat low <=? z)%Z && (z <=? Z.of_nat high)%Z
  else << name; " is "; z; ", not from "; figure low; " to "; figure high >> in
  Ok (Z.to_nat z).

Definition read_event (K n : nat) (name : string) (value : json) : result event :=
  match value with
  | Items [v; j] =>
      let* v := within 0 (n - 1) "a split's node" v in
      let* j := within 1 (K + 1) "a split's count" j in Ok (v, j)
  | _ => is_not name value "a node and a count"
  end.

Definition smaller_cases (document : json) (K n : nat) (case : open_case) (split : json) :=
  let* question := field "split" split in
  if is_text "earliest" question then
    let* _ := known_keys document ["split"; "events"] split in
    let* events := get (list_of (read_event K n)) "events" split in
    insist (0 <? length events) && (Z.of_nat (length events + length (orders case)) <=? most_orders)%Z
    else << "no events, or too many" >> in
    Ok (races case events)
  else
    let* v := get (within 0 (n - 1)) "node" split in
    let* test :=
      if is_text "switches" question then
        let* _ := known_keys document ["split"; "node"; "count"] split in
        let* j := get (within 1 (K + 1)) "count" split in Ok (fun f => j <=? fate_word f)
      else
        let* _ := known_keys document ["split"; "node"] split in
        one_of [("first", fate_first); ("last", fate_last)] "split" question in
    Ok (divided case v test).

Theorem smaller_cases_ok document K n case split cases c vs :
  smaller_cases document K n case split = Ok cases -> holds_run K n c vs case ->
  Exists (holds_run K n c vs) cases.
Proof.
  intros Split. step Split as question _. destruct (is_text "earliest" question).
  - step Split as ? _. step Split as events _. step Split as Listed. injection Split as <-.
    apply races_ok. now intros ->.
  - step Split as v _. step Split as test _. injection Split as <-. apply divided_ok.
Qed.

(** ** The first case *)

Definition may_have (x : node) (f : fate) : bool :=
  let can_leave colour := (need x colour <=? whole_weight (around x))%Z in
  match fixed x with Some colour => eqb (fate_first f) colour | None => true end &&
  ((fate_word f <? 1) || can_leave (fate_first f)) &&
  ((fate_word f <? 2) || can_leave (negb (fate_first f))).

Definition answers (Q : question) (v : nat) (f : fate) : bool :=
  match Q with
  | AnyColours => true
  | Anchored anchor => negb ((v =? anchor) && fate_first f)
  | Starting given => eqb (fate_first f) (given v)
  | Ending given => eqb (fate_last f) (given v)
  end.

Definition first_case (K : nat) (L : listing) (Q : question) : open_case :=
  let fates := all_fates K in
  Build_open_case
    (tabulate [] (order L) (fun v =>
       let x := L v in filter (fun f => may_have x f && answers Q v f) fates))
    [].

Theorem first_case_ok {L N} (Lists : lists L N) K Q c vs : candidate N Q c vs ->
  in_case K c vs (root_case N Q) -> holds_run K (order L) c vs (first_case K L Q).
Proof.
  intros [Legal Fixed _] Root. split; [|easy]. intros v Node. cbn [fates_of first_case].
  rewrite look_tabulate by exact Node. rewrite <- (lists_size _ _ Lists) in Node.
  apply filter_In. split; [apply in_all_fates|]. apply andb_true_intro. split.
  - destruct (own_fate_feasible N K c vs v Legal Fixed Node) as (Colour & Once & Twice).
    unfold may_have. cbn [fate_in fate_word fate_first].
    rewrite <- (lists_fixed _ _ Lists), <- !(lists_need _ _ Lists), <- (degree_listed Lists) by easy.
    rewrite !andb_true_iff, !orb_true_iff, !Nat.ltb_lt, !Z.leb_le. repeat split; [|lia..].
    destruct fixed_colour; [now apply eqb_true_iff, Colour|reflexivity].
  - assert (Listed : In v (seq 0 (size N))) by (apply in_seq; lia).
    destruct Q as [|anchor|given|given]; simpl; [reflexivity|..].
    + destruct (Nat.eqb_spec v anchor) as [->|]; [|easy]. now rewrite (Root _ (or_introl eq_refl)).
    + apply eqb_true_iff, (Root _ (in_map _ _ _ Listed)).
    + apply eqb_true_iff, (Root _ (in_map _ _ _ Listed)).
Qed.
