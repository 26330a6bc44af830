(* The bound by edge histories, for threshold networks.

   Cases, labels, states and tolls are those of HistoriesStatement.v, and networks are defined in
   networks/NetworkStatement.v. What is new: a need is a weight and depends on the colour, each edge
   has a bonus of its own, thresholds and fixed colours rule out some fates, and the last colouring
   owes tolls as well as the first. *)
From Coq Require Import Reals ZArith List Bool.
From Switchbound Require Import Statement NetworkStatement HistoriesStatement.
Import ListNotations.

(** * 1. The question *)

(* The colours of a majority run are free, or free but for an anchor that starts with colour 0, or
   given at its start, or given at its end. *)
Inductive question :=
  AnyColours | Anchored (v : nat) | Starting (c : colouring) | Ending (c : colouring).

Definition root_case (G : graph) (Q : question) : list condition :=
  match Q with
  | AnyColours => []
  | Anchored v => whole_case G (Free v)
  | Starting c => whole_case G (FromColours c)
  | Ending c => whole_case G (ToColours c)
  end.

(* A minority run is read backwards, as a majority run of this network. *)
Definition as_majority (p : process) (N : network) : network :=
  match p with Majority => N | Minority => exchanged N end.

(* The question covers the runs of the process p from c. An anchor needs the two colours to play the
   same part. *)
Definition asks_about (N : network) (Q : question) (p : process) (c : colouring) : Prop :=
  match Q with
  | AnyColours => True
  | Anchored _ => forall v, (v < size N)%nat ->
      fixed_colour N v = None /\ threshold N v false = threshold N v true
  | Starting given => covers N (FromColours given) p c
  | Ending given => covers N (ToColours given) p c
  end.

(** * 2. The histories of an edge *)

Local Open Scope R_scope.

(* As [collects] and [history], for any labels that are [alive] and any payments. The edge owes one
   toll if the first colours of its ends differ, and another if their last colours do. *)
Section Edge.
Variables (K : nat) (case : list condition) (alive : nat -> label -> Prop).
Variable pay : nat -> nat -> label -> bool -> R.
Variables (first_toll last_toll : nat -> nat -> R) (u v : nat).

Inductive edge_collects : state -> state -> R -> Prop :=
| edge_starts wu cu wv cv :
    alive u (Start wu cu) -> alive v (Start wv cv) ->
    edge_collects (State wu 0 cu) (State wv 0 cv)
      (pay u v (Start wu cu) cv + pay v u (Start wv cv) cu -
       if xorb cu cv then first_toll u v else 0)
| first_end_switches l su su' sv x :
    edge_collects su sv x -> alive u l -> moves K l su su' -> ~ barred case u v su' sv ->
    edge_collects su' sv (x + pay u v l (colour_of sv))
| second_end_switches l su sv sv' x :
    edge_collects su sv x -> alive v l -> moves K l sv sv' -> ~ barred case u v su sv' ->
    edge_collects su sv' (x + pay v u l (colour_of su)).

Inductive edge_history : R -> Prop :=
| edge_finishes wu cu wv cv x :
    edge_collects (State wu wu cu) (State wv wv cv) x ->
    alive u (Finish wu cu) -> alive v (Finish wv cv) ->
    edge_history (x + pay u v (Finish wu cu) cv + pay v u (Finish wv cv) cu -
                  if xorb cu cv then last_toll u v else 0).
End Edge.

(** * 3. The proof for one case *)

Section Case.
Variables (N : network) (Q : question) (K : nat) (case : list condition).

(* The node v can have this fate: it starts with its fixed colour, and can leave each colour that
   it is to leave. *)
Definition feasible_fate (v w : nat) (first : bool) : Prop :=
  (forall colour, fixed_colour N v = Some colour -> first = colour) /\
  ((1 <= w)%nat -> (threshold N v first <= weighted_degree N v)%Z) /\
  ((2 <= w)%nat -> (threshold N v (negb first) <= weighted_degree N v)%Z).

Definition network_live (v : nat) (l : label) : Prop :=
  exists w first last,
    possible_fate K case v w first last /\ feasible_fate v w first /\ occurs K l w first last.

(* A negative weight reverses which edges are good. *)
Definition good_edge (v u : nat) (l : label) (other : bool) : bool :=
  xorb (good l other) (edge_weight N v u <? 0)%Z.

(* The weight of good edges that a label needs. *)
Definition needed_weight (v : nat) (l : label) : Z :=
  match l, Q with
  | Step _ _ colour, _ | Middle colour, _ => threshold N v colour
  | Start _ _, Starting _ | Finish _ _, Ending _ => 0
  | Start _ colour, _ => weighted_degree N v - threshold N v (negb colour) + 1
  | Finish _ colour, _ => weighted_degree N v - threshold N v colour + 1
  end.

(* A leaf has the numbers L. In place of [bonus L v l], the label l of v has a bonus for each
   neighbour u. L' is to the last colouring what L is to the first: it has its tolls, its known
   spins, its fineness and its matrix. No other part of L' is used. *)
Variables (L L' : leaf) (edge_bonus : nat -> nat -> label -> R).

Definition network_payment (v u : nat) (l : label) (other : bool) : R :=
  share L v u l + if good_edge v u l other then edge_bonus v u l else 0.

(* An end with colour 1 counts its node's toll as paid, just as a start does. *)
Definition network_due (v : nat) (l : label) : R :=
  match l with Finish _ true => - node_toll L' v | _ => due L v l end.

(* Each label pays what is due, for every set of good edges that meets its need. *)
Definition always_pays_enough :=
  forall v l (is_good : nat -> bool), (v < size N)%nat -> network_live v l ->
  (needed_weight v l <= weight_towards N v is_good)%Z ->
  network_due v l <=
  sum_neighbours N v (fun u => share L v u l + if is_good u then edge_bonus v u l else 0).

Definition network_history := edge_history K case network_live network_payment (toll L) (toll L').

(* Under these conditions, [owed N M] bounds the tolls of the colours at one side of the run. The
   side is [Start] or [Finish]. *)
Definition bounds_tolls (M : leaf) (side : nat -> bool -> label) : Prop :=
  0 < fineness M /\
  forall v, (v < size N)%nat -> spin M v = 0 \/
    forall w colour, network_live v (side w colour) -> spin M v = if colour then -1 else 1.

Definition network_proves (bound : nat) : Prop :=
  0 < scale L /\ always_pays_enough /\ bounds_tolls L Start /\ bounds_tolls L' Finish /\
  (forall u v x, edge N u v -> (u < v)%nat -> network_history u v x -> x <= best L u v) /\
  (sum_edges N (best L) + owed N L + owed N L') / scale L < INR bound + 1.
End Case.

(** * 4. The whole proof *)

(* The cases into which each of the four splits divides a case. *)
Inductive splits (case : list condition) : list (list condition) -> Prop :=
| split_first v : splits case [First v false :: case; First v true :: case]
| split_last v : splits case [Last v false :: case; Last v true :: case]
| split_switches v j : splits case [Fewer v j :: case; AtLeast v j :: case]
| split_earliest events : events <> [] ->
    splits case (map (fun winner => map (Before winner) events ++ case) events).

Inductive network_certified (N : network) (Q : question) (K bound : nat) (case : list condition) :
    Prop :=
| by_network_leaf L L' edge_bonus :
    network_proves N Q K case L L' edge_bonus bound -> network_certified N Q K bound case
| by_impossible_edge L L' edge_bonus u v :
    edge N u v -> (forall x, ~ network_history N K case L L' edge_bonus u v x) ->
    network_certified N Q K bound case
| by_split cases :
    splits case cases ->
    (forall smaller, In smaller cases -> network_certified N Q K bound smaller) ->
    network_certified N Q K bound case.

(* A certified bound holds for every run that the question covers. *)
Definition network_certificates_are_sound : Prop :=
  forall N Q K bound p c vs, positive_margins N -> fixed_nodes_are_stubborn N ->
  network_certified (as_majority p N) Q K bound (root_case N Q) ->
  asks_about N Q p c -> has_fixed_colours N c -> legal_run p N c vs -> (length vs <= bound)%nat.
