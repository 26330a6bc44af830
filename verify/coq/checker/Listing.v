(** * A network as the checker holds it

    A [network] is made of functions that would be far too slow to run. A [listing] has the same
    content in tables, and [lists] says that the two agree. *)
From Coq Require Import String ZArith QArith List Bool Lia.
From Switchbound Require Import Statement NetworkStatement ClaimStatement.
From Switchbound Require Import Json Reading Results Tables Neighbourhoods.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** The neighbours are in increasing order, though no proof rests on that. *)
Record node := { around : neighbours; need0 : Z; need1 : Z; fixed : option bool }.
Record listing := { order : nat; node_at :> nat -> node }.

Definition need (x : node) (colour : bool) : Z := if colour then need1 x else need0 x.

Record lists (L : listing) (N : network) : Prop := {
  lists_size : size N = order L;
  lists_once : forall v, (v < size N)%nat -> NoDup (map fst (around (L v)));
  lists_edges : forall v u w, (v < size N)%nat ->
    In (u, w) (around (L v)) <-> edge N v u /\ edge_weight N v u = w;
  lists_need : forall v colour, (v < size N)%nat -> threshold N v colour = need (L v) colour;
  lists_fixed : forall v, (v < size N)%nat -> fixed_colour N v = fixed (L v) }.

(** The listing with these nodes, each computed once. *)
Definition listing_of (n : nat) (f : nat -> node) : listing :=
  let nodes := tabulate (Build_node [] 1 1 None) n f in {| order := n; node_at := look nodes |}.

Lemma listing_of_node n f v : (v < n)%nat -> listing_of n f v = f v.
Proof. apply look_tabulate. Qed.

Definition node_with (r : rule) (l : neighbours) : node :=
  let degree := whole_weight l in
  Build_node l (needed r degree false) (needed r degree true) (colour_fixed_by r).

Lemma need_node_with r l colour : need (node_with r l) colour = needed r (whole_weight l) colour.
Proof. now destruct colour. Qed.

(** ** Sums over neighbours *)

Lemma weight_towards_list (N : network) v l (test : nat -> Z -> bool) : (v < size N)%nat ->
  NoDup (map fst l) -> (forall u w, In (u, w) l <-> edge N v u /\ edge_weight N v u = w) ->
  weight_towards N v (fun u => test u (edge_weight N v u)) = weight_if test l.
Proof.
  intros Node Once Edges.
  set (term u := if test u (edge_weight N v u) then Z.abs (edge_weight N v u) else 0).
  transitivity (Zsum (size N) (fun u => if adj N v u then term u else 0)).
  { apply IntegerSums.Zsum_agree. intros u _. now destruct (adj N v u). }
  rewrite (Zsum_listed _ _ _ _ Once), sum_of_map.
  - apply sum_of_agree. now intros [u w] [_ <-]%Edges.
  - intros u. rewrite in_map_iff. split.
    + now intros ([u' w] & <- & [(_ & Inside & Joined) _]%Edges).
    + intros [Inside Joined]. exists (u, edge_weight N v u). now rewrite Edges.
Qed.

Section Listed.
Context {L : listing} {N : network} (Lists : lists L N).

Lemma weight_towards_listed v (test : nat -> Z -> bool) : (v < size N)%nat ->
  weight_towards N v (fun u => test u (edge_weight N v u)) = weight_if test (around (L v)).
Proof.
  intros Node. apply weight_towards_list; [exact Node|now apply Lists|].
  intros u w. now apply Lists.
Qed.

Lemma degree_listed v : (v < size N)%nat -> weighted_degree N v = whole_weight (around (L v)).
Proof. apply (weight_towards_listed v (fun _ _ => true)). Qed.

Lemma conflicts_listed p c v : (v < size N)%nat ->
  conflict_weight p N c v = conflicts_among p c (c v) (around (L v)).
Proof. apply (weight_towards_listed v (fun u w => clash p (c v) (c u) w)). Qed.

Lemma neighbour_is_node v u w : (v < size N)%nat -> In (u, w) (around (L v)) -> (u < size N)%nat.
Proof. now intros Node [(_ & Inside & _) _]%(lists_edges _ _ Lists). Qed.

End Listed.

(** ** The listing of a description *)

Definition arcs_of (d : description) : list (nat * (nat * Z)) :=
  flat_map (fun '(u, v, w) => [(u, (v, w)); (v, (u, w))]) (edge_list d).

Definition listed (d : description) : listing :=
  let neighbours := lists_of (node_count d) (arcs_of d) in
  let rules := of_pairs (common_rule d) (own_rules d) in
  listing_of (node_count d) (fun v => node_with (look rules v) (look neighbours v)).

Definition proper_edge (n : nat) (e : nat * nat * Z) : bool :=
  let '(u, v, w) := e in (u <? n)%nat && (v <? n)%nat && negb (u =? v)%nat && negb (w =? 0).

Section Description.
Variable d : description.
Let n := node_count d.
Let L := listed d.
Let stated u v w := In (u, v, w) (edge_list d) \/ In (v, u, w) (edge_list d).

Lemma listed_node v : (v < n)%nat -> L v = node_with (rule_of d v) (around (L v)).
Proof. intros Node. unfold L, listed. now rewrite listing_of_node, look_of_pairs. Qed.

Lemma listed_edges v u w : (v < n)%nat -> In (u, w) (around (L v)) <-> stated v u w.
Proof.
  intros Node. unfold L, listed, arcs_of. rewrite listing_of_node by exact Node. simpl around.
  rewrite in_lists_of, in_flat_map by exact Node. split.
  - intros ([[a b] x] & Listed & [[= -> -> ->]|[[= -> -> ->]|[]]]); [now left|now right].
  - intros [Listed|Listed]; eexists; (split; [exact Listed|simpl; auto]).
Qed.

Hypothesis Once : forall v, (v < n)%nat -> NoDup (map fst (around (L v))).

Lemma described_is_listed N : describes d N -> lists L N.
Proof.
  intros (Size & Follows & Edges).
  assert (Around : forall v u w, (v < size N)%nat ->
            In (u, w) (around (L v)) <-> edge N v u /\ edge_weight N v u = w).
  { intros v u w Node. rewrite <- Edges. apply listed_edges. unfold n. lia. }
  fold n in Size. split; [exact Size|rewrite Size; exact Once|exact Around| |].
  - intros v colour Node. rewrite (proj2 (Follows v Node)), listed_node, need_node_with by lia.
    f_equal. apply (weight_towards_list N v _ (fun _ _ => true)); auto. apply Once. lia.
  - intros v Node. now rewrite (proj1 (Follows v Node)), listed_node by lia.
Qed.

Hypothesis Proper : forall e, In e (edge_list d) -> proper_edge n e = true.

Lemma stated_is_proper u v w : stated u v w -> (u < n)%nat /\ (v < n)%nat /\ u <> v /\ w <> 0.
Proof.
  intros [Edge%Proper|Edge%Proper]; simpl in Edge;
    rewrite !andb_true_iff, !negb_true_iff, !Nat.ltb_lt, Nat.eqb_neq, Z.eqb_neq in Edge; lia.
Qed.

Let weight u v := if (u <? n)%nat then weight_in (around (L u)) v else 0.

Lemma weight_is_stated u v w : stated u v w <-> weight u v = w /\ w <> 0.
Proof.
  unfold weight. split.
  - intros Edge. destruct (stated_is_proper _ _ _ Edge) as (Node & _ & _ & Nonzero).
    rewrite (proj2 (Nat.ltb_lt _ _) Node). split; [|exact Nonzero].
    now apply weight_in_listed, listed_edges; auto.
  - destruct (Nat.ltb_spec u n); [|lia]. intros [<- Nonzero].
    now apply listed_edges, weight_in_nonzero.
Qed.

Lemma weight_both_ways u v : weight u v = weight v u.
Proof.
  assert (Back : forall a b, weight a b <> 0 -> weight b a = weight a b).
  { intros a b Nonzero. apply weight_is_stated, or_comm. now apply weight_is_stated. }
  generalize (Back u v) (Back v u). lia.
Qed.

Lemma no_weight_on_loops v : negb (weight v v =? 0) = false.
Proof.
  destruct (Z.eqb_spec (weight v v) 0); [reflexivity|].
  now destruct (stated_is_proper v v (weight v v)); [apply weight_is_stated|].
Qed.

Lemma described_exists : exists N, describes d N.
Proof.
  unshelve epose (G := Build_graph n (fun u v => negb (weight u v =? 0)) _ no_weight_on_loops).
  { intros u v. cbv beta. now rewrite weight_both_ways. }
  assert (Joined : forall u v, adj G u v = true <-> weight u v <> 0).
  { intros u v. simpl. now rewrite negb_true_iff, Z.eqb_neq. }
  pose (with_thresholds T := Build_network G weight weight_both_ways (fun u v => proj1 (Joined u v))
                               T (fun v => colour_fixed_by (rule_of d v))).
  (* The degrees do not depend on the thresholds. *)
  exists (with_thresholds
            (fun v => needed (rule_of d v) (weighted_degree (with_thresholds (fun _ _ => 0)) v))).
  split; [reflexivity|]. split; [now intros v _|]. intros u v w.
  change (stated u v w <-> ((u < n)%nat /\ (v < n)%nat /\ adj G u v = true) /\ weight u v = w).
  rewrite Joined. generalize (stated_is_proper u v w). rewrite weight_is_stated. lia.
Qed.

End Description.

(** ** The check of a network *)

Definition Qless (a b : Q) : bool := negb (Qle_bool b a).

Definition check_rule (r : rule) : result unit :=
  let in_range share := match share with Some a => Qle_bool 0 a && Qle_bool a 1 | None => true end in
  match r with
  | RuleII lambda =>
      insist Qless 0 lambda && Qless lambda 1 else << "lambda is not between 0 and 1" >> in
      insist QDen lambda <=? 10 ^ 40
      else << "the denominator of lambda is above the limit of 10^40" >> in Ok tt
  | Shares share0 share1 =>
      insist in_range share0 && in_range share1 else << "a threshold is not from 0 to 1" >> in Ok tt
  | _ => Ok tt
  end.

Definition is_label (value : json) : bool := match value with Text _ | Number _ => true | _ => false end.

Definition is_isolated (x : node) : bool := match around x with [] => true | _ => false end.

(** What a document must meet although its claim would make sense without. *)
Definition check_form (document : json) (d : description) (L : listing) : result unit :=
  let n := node_count d in
  let* labels := get items "nodes" document in
  insist forallb is_label labels else << "a node's label is not text" >> in
  let* _ := each check_rule (common_rule d :: map snd (own_rules d)) in
  let* shares := extension (fun _ => Ok) "thresholds" document in
  insist (length (or_else shares labels) =? n)%nat
  else << "thresholds must have an entry for each node" >> in
  let stubborn := flat_map (fun '(v, r) => match r with Stubborn _ => [(v, 0)] | _ => [] end)
                    (own_rules d) in
  insist rising 0 n (map fst (in_order stubborn))
  else << "stubborn has a node twice, or one that does not exist" >> in
  let has_own_rule := of_pairs false (map (fun '(v, _) => (v, true)) (own_rules d)) in
  match common_rule d with
  | Shares _ _ => all_pass (fun v => look has_own_rule v || is_isolated (L v)) (seq 0 n)
                    (fun v => << "node "; figure v; " follows lambda, but there is none" >>)
  | _ => Ok tt
  end.

Definition node_margin (x : node) : Z := need0 x + need1 x - whole_weight (around x).

Definition check_network (document : json) (d : description) : result listing :=
  let n := node_count d in
  let* _ := all_pass (proper_edge n) (edge_list d) (fun '(u, v, _) =>
    << "the edge ["; figure u; ", "; figure v; "] has the weight 0, or does not join two of the ";
       figure n; " nodes" >>) in
  let L := listed d in
  let* _ := all_pass (fun v => rising 0 n (map fst (around (L v)))) (seq 0 n) (fun v =>
    << "the graph is not simple: node "; figure v; " has a repeated edge" >>) in
  let* _ := check_form document d L in
  let* _ := all_pass (fun v => 0 <? node_margin (L v)) (seq 0 n) (fun v =>
    << "the two thresholds of node "; figure v; " do not add up to more than its degree" >>) in
  Ok L.

(** What the check of a bound may take for granted. *)
Record well_listed (L : listing) (N : network) : Prop := {
  well_lists :> lists L N;
  well_margins : positive_margins N;
  well_fixed : fixed_nodes_are_stubborn N }.

Lemma margin_listed {L N} (Lists : lists L N) v : (v < size N)%nat -> margin N v = node_margin (L v).
Proof. intros Node. unfold margin. now rewrite !(lists_need _ _ Lists), (degree_listed Lists). Qed.

Lemma fixed_by_rule_is_stubborn N rules : follows N rules -> fixed_nodes_are_stubborn N.
Proof.
  intros Follows v Node Fixed colour. destruct (Follows v Node) as [Colour ->].
  rewrite Colour in Fixed. unfold needed. destruct (rules v); try easy. destruct (_ =? 0); lia.
Qed.

Lemma check_network_ok document d L (P : network -> Prop) : check_network document d = Ok L ->
  (forall N, describes d N -> well_listed L N -> P N) -> the_network d P.
Proof.
  unfold check_network. intros Checked Holds.
  step Checked as ? Proper. step Checked as ? Simple. step Checked as ? _. step Checked as ? Margins.
  injection Checked as <-.
  assert (Once : forall v, (v < node_count d)%nat -> NoDup (map fst (around (listed d v)))).
  { intros v Node. eapply rising_ok, (all_pass_ok _ _ _ _ Simple), in_seq. lia. }
  split; [exact (described_exists d Once (all_pass_ok _ _ _ _ Proper))|].
  intros N Described. pose proof (described_is_listed d Once N Described) as Lists.
  apply (Holds N Described). destruct Described as (Size & Follows & _). split.
  - exact Lists.
  - intros v Node. rewrite (margin_listed Lists) by exact Node.
    apply Z.ltb_lt, (all_pass_ok _ _ _ _ Margins), in_seq. lia.
  - exact (fixed_by_rule_is_stubborn _ _ Follows).
Qed.
