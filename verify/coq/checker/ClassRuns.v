(** * The kind "class-run"

    The checker replays the schedule with a node for each class. No edge lies inside a class, so its
    members may then switch one after the other. *)
From Coq Require Import String ZArith List Bool Lia FunctionalExtensionality.
From Switchbound Require Import Statement NetworkStatement IntegerSums NetworkRuns ClaimStatement.
From Switchbound Require Import Json Reading Results Tables Neighbourhoods Listing Replay ClassGraphs.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

Definition link := (nat * nat * Z * Z)%type.

Definition class_listing (count : nat) (links : list link) (r : rule) : listing :=
  let linked := lists_of count (flat_map (fun '(A, B, a, b) => [(A, (B, a)); (B, (A, b))]) links) in
  listing_of count (fun A => node_with r (look linked A)).

Definition proper_link (count : nat) (size_of : nat -> Z) (l : link) : bool :=
  let '(A, B, a, b) := l in
  (A <? count)%nat && (B <? count)%nat && negb (A =? B)%nat &&
  (0 <=? a) && (a <=? size_of B) && (0 <=? b) && (b <=? size_of A) && (size_of A * a =? size_of B * b).

Definition check_names (document : json) (count : nat) : result unit :=
  match optional "names" document with
  | Some names =>
      let* names := items "names" names in
      insist forallb (fun name => match name with Text _ => true | _ => false end) names
      else << "a class's name is not text" >> in
      insist (length names =? count)%nat else << "names must have an entry for each class" >> in Ok tt
  | None => Ok tt
  end.

Definition check_class_run (document : json) : result message :=
  let* claim := read_class_run document in
  let (sizes, links, r, p, colours, schedule, switches) := claim in
  let count := length sizes in
  let size_of := look (of_list 0 sizes) in
  let* _ := claim_keys ["switches"] document in
  let* _ := check_names document count in
  let* _ := check_rule r in
  let* _ := all_pass (fun size => 0 <? size) sizes (fun size => << "a class has the size "; size >>) in
  let* _ := all_pass (proper_link count size_of) links (fun '(A, B, _, _) =>
    << "no simple graph has the link from "; figure A; " to "; figure B >>) in
  let L := class_listing count links r in
  let* _ := all_pass (fun A => rising 0 count (map fst (around (L A)))) (seq 0 count) (fun A =>
    << "class "; figure A; " has a repeated link" >>) in
  let* first := check_colours L colours in
  let* _ := replay p L 1 first schedule in
  let* _ := same "switches" switches (fold_left (fun sum A => sum + size_of A) schedule 0) in
  Ok (<< "a "; process_name p; " run of "; switches; " switches on "; sum_of (fun size => size) sizes;
         " nodes" >> ++ setting document r).

(** ** From a run of classes to a run of nodes *)

Lemma independent_run p (N : network) c (vs : list nat) : NoDup vs ->
  (forall u v, In u vs -> In v vs -> adj N u v = false) -> (forall v, In v vs -> may_switch p N c v) ->
  legal_run p N c vs.
Proof.
  intros Once. revert c. induction Once as [|v vs New _ IH]; intros c Apart May; [easy|].
  split; [apply May; now left|]. apply IH; [intros; apply Apart; now right|]. intros u Later.
  destruct (May u (or_intror Later)) as [Node Enough]. split; [exact Node|].
  assert (Other : u <> v) by congruence. rewrite switch_other, Enough by exact Other.
  apply Z.eq_le_incl, weight_towards_agree. intros x _ Joined. rewrite in_conflict_switch.
  destruct (Nat.eqb_spec u v); [easy|]. destruct (Nat.eqb_spec x v) as [->|]; [|now destruct in_conflict].
  rewrite Apart in Joined; simpl; easy || auto.
Qed.

Lemma after_each_once c vs v : NoDup vs ->
  after c vs v = if in_dec Nat.eq_dec v vs then negb (c v) else c v.
Proof.
  intros Once. revert c. induction Once as [|u vs New _ IH]; intros c; [reflexivity|].
  cbn [after]. rewrite IH. unfold switch.
  destruct (Nat.eqb_spec v u), (in_dec _ v vs), (in_dec _ v (u :: vs)); simpl in *; intuition congruence.
Qed.

Lemma Zsum_by_neighbours n l (g : nat -> Z -> Z) : rising 0 n (map fst l) = true -> (forall u, g u 0 = 0) ->
  Zsum n (fun u => g u (weight_in l u)) = sum_of (fun '(u, w) => g u w) l.
Proof.
  intros [Once Range]%rising_ok Zero. induction l as [|[v w] l IH]; [now apply Zsum_zeros|].
  apply NoDup_cons_iff in Once as [New Once]. simpl in *.
  rewrite <- IH, <- (Zsum_at n v (fun u => g u w)), <- Zsum_plus by (auto || now apply Range; left).
  apply Zsum_agree. intros u _. unfold weight_in at 1. simpl. rewrite Nat.eqb_sym.
  destruct (Nat.eqb_spec u v) as [->|]; [|reflexivity].
  destruct (Z.eq_dec (weight_in l v) 0) as [->|Listed%weight_in_nonzero%(in_map fst)]; [rewrite Zero; lia|easy].
Qed.

Section Expanded.
Variables (p : process) (r : rule) (L : listing) (G : graph) (class : nat -> nat).
Hypothesis Ruled : forall A, (A < order L)%nat -> L A = node_with r (around (L A)).
Hypothesis Once : forall A, (A < order L)%nat -> rising 0 (order L) (map fst (around (L A))) = true.
Hypothesis Proper : forall A B a, (A < order L)%nat -> In (B, a) (around (L A)) -> A <> B /\ 0 <= a.
Hypothesis Classes : forall v, (v < size G)%nat -> (class v < order L)%nat.
Hypothesis Degrees : forall v B, (v < size G)%nat -> (B < order L)%nat ->
  Zsum (size G) (fun u => Z.b2z (adj G v u && (class u =? B)%nat)) = weight_in (around (L (class v))) B.

Definition expanded : network := {|
  graph_of := G; edge_weight _ _ := 1; weight_symmetric _ _ := eq_refl;
  weight_nonzero _ _ _ := Z.neq_succ_diag_l 0;
  threshold v := need (L (class v)); fixed_colour _ := colour_fixed_by r |}.

Let members A := filter (fun v => (class v =? A)%nat) (seq 0 (size G)).

Lemma edge_is_linked u v : edge G u v -> exists a, In (class v, a) (around (L (class u))).
Proof.
  intros (One & Other & Joined). eexists. apply weight_in_nonzero. rewrite <- Degrees by auto.
  enough (Zsum (size G) (fun x => Z.b2z (x =? v)%nat) <=
          Zsum (size G) (fun x => Z.b2z (adj G u x && (class x =? class v)%nat))) as Least
    by (rewrite Zsum_once in Least; lia).
  apply Zsum_le. intros x _.
  destruct (Nat.eqb_spec x v) as [->|]; [now rewrite Joined, Nat.eqb_refl|now destruct andb].
Qed.

Lemma weight_by_classes v (test : nat -> bool) : (v < size G)%nat ->
  weight_towards expanded v (fun u => test (class u)) = weight_if (fun B _ => test B) (around (L (class v))).
Proof.
  intros Node. pose proof (Classes v Node) as Own.
  set (l := around (L (class v))).
  transitivity (Zsum (order L) (fun B => if test B then weight_in l B else 0)).
  - rewrite (Zsum_agree (order L) _ (fun B => Zsum (size G) (fun u =>
      if (B =? class u)%nat then Z.b2z (adj G v u && test B) else 0))).
    + rewrite Zsum_swap. apply Zsum_agree. intros u Other. now rewrite Zsum_at by auto.
    + intros B Class. unfold l. rewrite <- Degrees by assumption.
      destruct (test B); [|symmetry; apply Zsum_zeros]; [apply Zsum_agree|]; intros u _;
        rewrite (Nat.eqb_sym B); now destruct (adj G v u), (_ =? _)%nat.
  - rewrite (Zsum_by_neighbours _ l (fun B a => if test B then a else 0) (Once _ Own)) by (intros B; now destruct test).
    apply sum_of_agree. intros [B a] Listed%Proper; [|exact Own]. destruct (test B); lia.
Qed.

Lemma expanded_follows : follows expanded (fun _ => r).
Proof.
  intros v Node. split; [reflexivity|]. intros colour. cbn [threshold expanded].
  rewrite Ruled, need_node_with by auto. f_equal. symmetry. now apply (weight_by_classes v (fun _ => true)).
Qed.

Lemma in_members v A : In v (members A) <-> (v < size G)%nat /\ class v = A.
Proof. unfold members. rewrite filter_In, in_seq, Nat.eqb_eq. lia. Qed.

Lemma expanded_run schedule : forall colours c, (forall v, (v < size G)%nat -> c v = colours (class v)) ->
  listed_run p L colours schedule -> legal_run p expanded c (flat_map members schedule).
Proof.
  induction schedule as [|A schedule IH]; intros colours c Same; [easy|]. intros (Class & Enough & Rest).
  assert (Distinct : NoDup (members A)) by apply NoDup_filter, seq_NoDup.
  apply legal_run_app. split; [apply independent_run; [exact Distinct| |]|apply IH with (2 := Rest)].
  - intros u v [One <-]%in_members [Other Alike]%in_members. apply not_true_is_false. intros Joined.
    destruct (edge_is_linked u v) as [a Linked%Proper]; [easy|lia|exact Class].
  - intros v [Node <-]%in_members. split; [exact Node|]. cbn [threshold expanded].
    rewrite (Same v Node), Enough. apply Z.eq_le_incl. unfold conflicts_among.
    rewrite (weight_if_agree _ (fun B _ => clash p (colours (class v)) (colours B) 1)).
    + rewrite <- (weight_by_classes v _ Node). apply weight_towards_agree. intros u Other _.
      now rewrite <- !Same.
    + intros B a [_ Positive]%Proper; [|exact Class]. unfold clash. f_equal. now apply Z.ltb_ge.
  - intros v Node. rewrite after_each_once, (Same v Node) by exact Distinct. unfold switch.
    destruct in_dec as [Member|Member]; rewrite in_members in Member; destruct (Nat.eqb_spec (class v) A); tauto.
Qed.

End Expanded.

(** ** From the links to the graph *)

Section Links.
Variables (sizes : list Z) (links : list link) (r : rule).
Let count := length sizes.
Let size_of A := nth A sizes 0.
Let L := class_listing count links r.
Let linked A B a b := In (A, B, a, b) links \/ In (B, A, b, a) links.

Hypothesis Sizes : forall size, In size sizes -> (0 <? size) = true.
Hypothesis Proper : forall l, In l links -> proper_link count size_of l = true.
Hypothesis Once : forall A, (A < count)%nat -> rising 0 count (map fst (around (L A))) = true.

Lemma link_listed A B a : (A < count)%nat -> In (B, a) (around (L A)) <-> exists b, linked A B a b.
Proof.
  intros Class. unfold L, class_listing, linked. rewrite listing_of_node by exact Class. simpl around.
  rewrite in_lists_of, in_flat_map by exact Class. split.
  - intros ([[[A' B'] a'] b] & Listed & [[= -> -> ->]|[[= -> -> ->]|[]]]); eauto.
  - intros [b [Listed|Listed]]; eexists; (split; [exact Listed|simpl; auto]).
Qed.

Lemma link_is_proper A B a b : linked A B a b ->
  (A < count)%nat /\ (B < count)%nat /\ A <> B /\ 0 <= a <= size_of B /\ size_of A * a = size_of B * b.
Proof.
  intros [Link%Proper|Link%Proper]; simpl in Link;
    rewrite !andb_true_iff, negb_true_iff, !Nat.ltb_lt, Nat.eqb_neq, Z.eqb_eq, !Z.leb_le in Link; lia.
Qed.

Let degree A B := weight_in (around (L A)) B.

Lemma degree_of_link A B a b : linked A B a b -> degree A B = a.
Proof.
  intros Link. destruct (link_is_proper _ _ _ _ Link) as [Class _].
  apply weight_in_listed; [apply (rising_ok _ _ _ (Once A Class))|apply link_listed; eauto].
Qed.

Lemma size_nonneg A : 0 <= size_of A.
Proof. unfold size_of. destruct (nth_in_or_default A sizes 0) as [Listed%Sizes| ->]; lia. Qed.

Lemma degrees_fit A B : (A < count)%nat -> (B < count)%nat ->
  (A = B -> degree A B = 0) /\ 0 <= degree A B <= size_of B /\ size_of A * degree A B = size_of B * degree B A.
Proof.
  assert (Linked : forall A B, (A < count)%nat -> degree A B = 0 \/ exists b, linked A B (degree A B) b).
  { intros A' B' Class. destruct (Z.eq_dec (degree A' B') 0); [now left|right].
    now apply link_listed, weight_in_nonzero. }
  intros One Other. pose proof (size_nonneg B).
  destruct (Linked A B One) as [Forth|[b Link]]; [destruct (Linked B A Other) as [Back|[a Link]]|]; [lia|..];
    pose proof (link_is_proper _ _ _ _ Link); apply or_comm, degree_of_link in Link; subst; lia.
Qed.

Lemma class_run_exists p colours schedule : listed_run p L (colouring_from colours) schedule ->
  class_run_holds (Build_class_run_claim sizes links r p colours schedule (sum_of size_of schedule)).
Proof.
  intros Legal.
  destruct (class_graph_exists count (fun A => Z.to_nat (size_of A)) (fun A B => Z.to_nat (degree A B)))
    as (G & class & Classes & Counts).
  { intros A Class. now rewrite (proj1 (degrees_fit A A Class Class)). }
  { intros A B One Other. destruct (degrees_fit A B One Other) as (_ & ? & ?), (degrees_fit B A Other One) as (_ & ? & _).
    rewrite <- !Z2Nat.inj_mul; lia. }
  assert (Degrees : forall v B, (v < size G)%nat -> (B < count)%nat ->
            Zsum (size G) (fun u => Z.b2z (adj G v u && (class u =? B)%nat)) = degree (class v) B).
  { intros v B Node Class. rewrite (proj2 (Counts B Class) v Node). apply Z2Nat.id, degrees_fit; auto. }
  assert (Listed : forall A B a, (A < count)%nat -> In (B, a) (around (L A)) -> A <> B /\ 0 <= a).
  { intros A B a Class [b Link%link_is_proper]%link_listed; [lia|exact Class]. }
  assert (Members : forall A, Z.of_nat (length (filter (fun v => (class v =? A)%nat) (seq 0 (size G)))) = size_of A).
  { intros A. etransitivity; [symmetry; apply Zsum_count|]. destruct (Nat.lt_ge_cases A count) as [Class|Beyond].
    - etransitivity; [apply (Counts A Class)|apply Z2Nat.id, size_nonneg].
    - unfold size_of. rewrite nth_overflow by exact Beyond. apply Zsum_zeros. intros v Class%Classes.
      destruct (Nat.eqb_spec (class v) A); lia. }
  exists (expanded r L G class), class. split; [|split; [exact Members|split; [|split; [|split]]]].
  - apply expanded_follows; trivial. intros A Class. unfold L, class_listing. now rewrite listing_of_node.
  - intros u v Edge. split; [reflexivity|]. destruct (edge_is_linked L G class Classes Degrees u v Edge) as [a Link].
    exists a. apply link_listed; [apply Classes, Edge|exact Link].
  - intros v B a Node [b Link]. rewrite <- (degree_of_link _ _ _ _ Link).
    apply Degrees; [exact Node|apply (link_is_proper _ _ _ _ Link)].
  - now apply expanded_run with (colouring_from colours).
  - clear Legal. induction schedule as [|A schedule IH]; [reflexivity|].
    cbn [flat_map sum_of]. now rewrite app_length, Nat2Z.inj_add, <- IH, <- Members.
Qed.

End Links.

Lemma fold_left_sum {A} (g : A -> Z) l : forall start, fold_left (fun sum a => sum + g a) l start = start + sum_of g l.
Proof. induction l as [|a l IH]; intros start; simpl; [|rewrite IH]; lia. Qed.

Theorem check_class_run_sound : sound check_class_run read_class_run class_run_holds.
Proof.
  intros document sentence Checked. step Checked as claim Read. exists claim. split; [exact Read|].
  destruct claim as [sizes links r p colours schedule switches].
  replace (look (of_list 0 sizes)) with (fun A => nth A sizes 0) in Checked
    by (extensionality A; now rewrite look_of_list).
  do 3 step Checked as ? _. step Checked as ? Sizes. step Checked as ? Proper. step Checked as ? Once.
  step Checked as first [First _]%check_colours_ok. step Checked as last [Legal _]%replay_ok.
  step Checked as ? ->%same_ok. rewrite fold_left_sum. rewrite First in Legal.
  apply class_run_exists; [exact (all_pass_ok _ _ _ _ Sizes)|exact (all_pass_ok _ _ _ _ Proper)| |exact Legal].
  intros A Class. apply (all_pass_ok _ _ _ _ Once), in_seq. lia.
Qed.
