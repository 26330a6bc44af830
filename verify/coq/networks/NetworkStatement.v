(** * Threshold networks

    The processes of Statement.v, on graphs with weights, signs, stubborn nodes and a pair of
    thresholds for each node. That file explains the notation, and defines graphs, colourings,
    [switch] and [after]. Here arithmetic is that of the integers [Z]. An [option] is [None], or
    [Some x] for a value x. [xorb] is "exactly one of", and [x <? y] tests for x < y. *)
From Coq Require Import ZArith List Bool.
From Switchbound Require Import Statement.
Import ListNotations.
Local Open Scope Z_scope.

(** ** 1. The process *)

(** A network may stand wherever a graph is expected ([:>]). Colour 0 is false, and 1 is true. *)
Record network := {
  graph_of :> graph;
  edge_weight : nat -> nat -> Z;
  weight_symmetric : forall u v, edge_weight u v = edge_weight v u;
  weight_nonzero : forall u v, adj graph_of u v = true -> edge_weight u v <> 0;
  threshold : nat -> bool -> Z;         (* the conflicts that a node needs to leave a colour *)
  fixed_colour : nat -> option bool }.  (* the colour that a node must start with, if any *)

(** g 0 + ... + g (n-1). *)
Fixpoint Zsum (n : nat) (g : nat -> Z) : Z := match n with O => 0 | S k => Zsum k g + g k end.

(** The weight of the edges from v to the neighbours with the property P. Signs do not count. *)
Definition weight_towards (N : network) (v : nat) (P : nat -> bool) : Z :=
  Zsum (size N) (fun u => if adj N v u && P u then Z.abs (edge_weight N v u) else 0).

Definition weighted_degree (N : network) (v : nat) : Z := weight_towards N v (fun _ => true).

(** A negative weight reverses what counts as a conflict. *)
Definition in_conflict (p : process) (N : network) (c : colouring) (v u : nat) : bool :=
  xorb (conflict p c v u) (edge_weight N v u <? 0).

Definition conflict_weight (p : process) (N : network) (c : colouring) (v : nat) : Z :=
  weight_towards N v (in_conflict p N c v).

(** So a node never leaves a colour whose threshold is above its degree. *)
Definition may_switch (p : process) (N : network) (c : colouring) (v : nat) : Prop :=
  (v < size N)%nat /\ threshold N v (c v) <= conflict_weight p N c v.

(** Starting from c, the nodes vs may switch one after the other. *)
Fixpoint legal_run (p : process) (N : network) (c : colouring) (vs : list nat) : Prop :=
  match vs with
  | [] => True
  | v :: rest => may_switch p N c v /\ legal_run p N (switch c v) rest
  end.

Definition is_stable (p : process) (N : network) (c : colouring) : Prop :=
  forall v, ~ may_switch p N c v.

(** A run may start from any colouring that has the fixed colours. *)
Definition has_fixed_colours (N : network) (c : colouring) : Prop :=
  forall v colour, (v < size N)%nat -> fixed_colour N v = Some colour -> c v = colour.

(** ** 2. Two conditions on the thresholds *)

(** By how much the two thresholds of v together exceed its degree. *)
Definition margin (N : network) (v : nat) : Z :=
  threshold N v false + threshold N v true - weighted_degree N v.

Definition positive_margins (N : network) : Prop := forall v, (v < size N)%nat -> 0 < margin N v.

(** A stubborn node can leave neither colour. Every node with a fixed colour is to be one. *)
Definition stubborn (N : network) (v : nat) : Prop :=
  forall colour, weighted_degree N v < threshold N v colour.

Definition fixed_nodes_are_stubborn (N : network) : Prop :=
  forall v, (v < size N)%nat -> fixed_colour N v <> None -> stubborn N v.

(** ** 3. Every run ends *)

(** The weight of the edges with the property P. Each is counted at its larger end. *)
Definition weight_of_edges (N : network) (P : nat -> nat -> bool) : Z :=
  Zsum (size N) (fun v => weight_towards N v (fun u => (u <? v)%nat && P v u)).

(** If no margin is below m, then m times the length of a run is at most the weight of its first
    conflicts, plus the differences between the two thresholds of each node. *)
Definition network_counting_bound : Prop :=
  forall p (N : network) c vs m, (forall v, (v < size N)%nat -> m <= margin N v) ->
    legal_run p N c vs ->
    m * Z.of_nat (length vs) <=
    weight_of_edges N (in_conflict p N c) +
    Zsum (size N) (fun v => Z.abs (threshold N v false - threshold N v true)).

(** So with positive margins, no run goes on for ever, and each can be continued until it is
    stable. [vs ++ ws] is the list vs followed by ws. *)
Definition network_runs_end : Prop :=
  forall p N, positive_margins N ->
  exists most, forall c vs, legal_run p N c vs ->
    (length vs <= most)%nat /\
    exists ws, legal_run p N c (vs ++ ws) /\ is_stable p N (after c (vs ++ ws)).

(** ** 4. Two symmetries *)

(** The network with the two thresholds of each node exchanged. *)
Definition exchanged (N : network) : network := {|
  graph_of := N;
  edge_weight := edge_weight N;
  weight_symmetric := weight_symmetric N;
  weight_nonzero := weight_nonzero N;
  threshold v colour := threshold N v (negb colour);
  fixed_colour := fixed_colour N |}.

(** A run read backwards ([rev]) is a run of the other process, with the thresholds exchanged. *)
Definition network_reversal : Prop :=
  forall p q N c vs, p <> q ->
    legal_run p N c vs -> legal_run q (exchanged N) (after c vs) (rev vs).

(** Take any set of nodes. Exchange the two colours and the two thresholds at each of them, and
    reverse the signs of the edges that leave the set. Then the runs stay the same. *)
Definition network_sign_change : Prop :=
  forall p (N M : network) (inside : nat -> bool) c vs,
    graph_of M = graph_of N ->
    (forall u v, edge N u v ->
       edge_weight M u v = if xorb (inside u) (inside v) then - edge_weight N u v
                           else edge_weight N u v) ->
    (forall v colour, (v < size N)%nat ->
       threshold M v (xorb (inside v) colour) = threshold N v colour) ->
    legal_run p N c vs -> legal_run p M (fun v => xorb (inside v) (c v)) vs.
