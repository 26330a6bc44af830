(** * What a document claims

    Each kind of document has a record of what it states, and a proposition that says what this
    means for the process of NetworkStatement.v. Nothing here mentions evidence or a checker.
    [Q] is the fractions, [In x l] says that the list l has x, and [nth i l x] is its entry i. *)
From Coq Require Import ZArith QArith Qround List Bool.
From Switchbound Require Import Statement NetworkStatement.
Import ListNotations.
Local Open Scope Z_scope.

(** ** 1. The network *)

(** A share of [None] is "never". A stubborn node may have a fixed colour. *)
Inductive rule :=
| RuleI | RuleII (lambda : Q) | Shares (share0 share1 : option Q) | Stubborn (colour : option bool).

(** The conflicts that a node needs to leave a colour. It never has more than its degree. *)
Definition needed (r : rule) (degree : Z) (colour : bool) : Z :=
  let never := degree + 1 in
  let part share := Qceiling (share * inject_Z degree) in
  if degree =? 0 then never else
  match r with
  | RuleI => degree / 2 + 1
  | RuleII lambda => part ((1 + lambda) / 2)%Q
  | Shares share0 share1 =>
      match (if colour then share1 else share0) with Some share => part share | None => never end
  | Stubborn _ => never
  end.

Definition colour_fixed_by (r : rule) : option bool :=
  match r with Stubborn colour => colour | _ => None end.

(** An edge is its two ends and its weight. A node follows the first of its own rules, if any. *)
Record description := {
  node_count : nat; edge_list : list (nat * nat * Z);
  common_rule : rule; own_rules : list (nat * rule) }.

Definition rule_of (d : description) (v : nat) : rule :=
  match find (fun entry => (fst entry =? v)%nat) (own_rules d) with
  | Some (_, r) => r
  | None => common_rule d
  end.

Definition follows (N : network) (rules : nat -> rule) : Prop :=
  forall v, (v < size N)%nat ->
    fixed_colour N v = colour_fixed_by (rules v) /\
    forall colour, threshold N v colour = needed (rules v) (weighted_degree N v) colour.

Definition describes (d : description) (N : network) : Prop :=
  size N = node_count d /\ follows N (rule_of d) /\
  forall u v w, In (u, v, w) (edge_list d) \/ In (v, u, w) (edge_list d) <->
                edge N u v /\ edge_weight N u v = w.

(** There is a network as described, and every such network has the property P. *)
Definition the_network (d : description) (P : network -> Prop) : Prop :=
  (exists N, describes d N) /\ forall N, describes d N -> P N.

Definition colouring_from (colours : list bool) : colouring := fun v => nth v colours false.

(** ** 2. The kind "run" *)

Record run_claim := {
  run_network : description; run_process : process; run_colours : list bool;
  run_schedule : list nat; run_switches : Z; run_ends_stable : bool }.

Definition run_holds (claim : run_claim) : Prop :=
  let (d, p, colours, vs, switches, ends_stable) := claim in
  let c := colouring_from colours in
  the_network d (fun N =>
    has_fixed_colours N c /\ legal_run p N c vs /\ Z.of_nat (length vs) = switches /\
    (ends_stable = true -> is_stable p N (after c vs))).

(** ** 3. The kind "worst" *)

Record worst_claim := {
  worst_network : description; worst_process : process; worst_start : option (list bool);
  worst_lower : Z; worst_upper : Z }.

(** A run starts from the given colouring. If none is given, it starts from any. *)
Definition may_start (N : network) (given : option colouring) (c : colouring) : Prop :=
  has_fixed_colours N c /\ forall c', given = Some c' -> forall v, (v < size N)%nat -> c v = c' v.

Definition no_run_exceeds (p : process) (N : network) (given : option colouring) (upper : Z) :=
  forall c vs, may_start N given c -> legal_run p N c vs -> Z.of_nat (length vs) <= upper.

Definition worst_holds (claim : worst_claim) : Prop :=
  let (d, p, start, lower, upper) := claim in
  let given := option_map colouring_from start in
  the_network d (fun N =>
    (exists c vs, may_start N given c /\ legal_run p N c vs /\ Z.of_nat (length vs) = lower) /\
    no_run_exceeds p N given upper).

(** ** 4. The kind "class-run" *)

(** A link (A, B, a, b) gives each node of A a neighbours in B, and each node of B b in A. *)
Record class_run_claim := {
  class_sizes : list Z; class_links : list (nat * nat * Z * Z); class_rule : rule;
  class_process : process; class_colours : list bool; class_schedule : list nat;
  class_switches : Z }.

(** Some simple graph has such classes and links, and no other edge. In it, the members of the
    classes of the schedule may switch one after the other ([flat_map] joins their lists). *)
Definition class_run_holds (claim : class_run_claim) : Prop :=
  let (sizes, links, r, p, colours, schedule, switches) := claim in
  let linked A B a := exists b, In (A, B, a, b) links \/ In (B, A, b, a) links in
  exists (N : network) (class : nat -> nat),
    let members A := filter (fun v => (class v =? A)%nat) (seq 0 (size N)) in
    let vs := flat_map members schedule in
    follows N (fun _ => r) /\
    (forall A, Z.of_nat (length (members A)) = nth A sizes 0) /\
    (forall u v, edge N u v -> edge_weight N u v = 1 /\ exists a, linked (class u) (class v) a) /\
    (forall v B a, (v < size N)%nat -> linked (class v) B a ->
       weight_towards N v (fun u => (class u =? B)%nat) = a) /\
    legal_run p N (fun v => colouring_from colours (class v)) vs /\
    Z.of_nat (length vs) = switches.
