(* Why a certificate of histories bounds every run: every definition, and every statement.

   The theorem says that the conditions below imply the bound. They are the ones that
   verify/checker/histories.py is written to test, but nothing here is proved about that program.
   Graphs, colourings and sums are defined in Statement.v, and paper/PaperStatement.v begins with a
   guide to the notation. Two more forms occur here.
   - "Inductive t := A x | B" lists the forms that an object of the type t can take, and
     "match ... with" distinguishes them. "Record" defines a tuple with named parts.
   - "Inductive P ... : Prop" defines the least property that is closed under the listed rules.

   The idea. Each node's part in a run is a word of labels. Each label pays the node's edges, and a
   switch pays at least 1 in all. So the run is no longer than what the edges collect. That is
   bounded edge by edge, over all the ways in which the words of the two ends can interleave. *)
From Coq Require Import Reals List Bool Arith.
From Switchbound Require Import Statement.
Import ListNotations.

(** * 1. Runs with thresholds *)

Local Open Scope nat_scope.

Definition conflicts (p : process) (G : graph) (c : colouring) (v : nat) : nat :=
  count (fun u => adj G v u && conflict p c v u) (size G).

(* A run in which a node v may switch when it has at least (T v) conflicts. *)
Fixpoint legal (T : nat -> nat) (p : process) (G : graph) (c : colouring) (vs : list nat) : Prop :=
  match vs with
  | [] => True
  | v :: rest => v < size G /\ T v <= conflicts p G c v /\ legal T p G (switch c v) rest
  end.

(* Every threshold is more than half the degree. Rule I is the case of the least such thresholds. *)
Definition strict_thresholds (G : graph) (T : nat -> nat) : Prop :=
  forall v, v < size G -> degree G v < 2 * T v.

(* Rule II is the case of (1+λ)/2·deg rounded up, or 1 at an isolated node. *)
Definition rule_II_thresholds : Prop :=
  forall lambda G T, (0 < lambda)%R ->
  (forall v, v < size G ->
     (degree G v = 0 /\ T v = 1) \/
     (0 < degree G v /\ (INR (T v) - 1 < (1 + lambda) / 2 * INR (degree G v) <= INR (T v))%R)) ->
  strict_thresholds G T /\ forall p c vs, run lambda p G c vs <-> legal T p G c vs.

(* The weakest of the checker's methods. If every switch removes on balance d conflicts or more,
   then d times the length is at most the number of edges that start in conflict. *)
Definition counting_bound : Prop :=
  forall T G p c vs d, (forall v, v < size G -> degree G v + d <= 2 * T v) -> legal T p G c vs ->
  d * length vs <=
  list_sum (map (fun v => count (fun u => adj G v u && conflict p c v u) v) (seq 0 (size G))).

(** * 2. Cases

    A certificate has a depth K. It calls the first K switches of a node its steps 1, ..., K. If the
    node has more, then its last switch is step K + 1, and the others are middle switches. *)

(* The steps that a node has made after so many of its switches, if it has [total] in the run. *)
Definition steps_made (K total so_many : nat) : nat :=
  if total <=? so_many then min total (K + 1) else min so_many K.

(* The event (v, j) is step j of the node v. Here it lies in the part [past] of the run. *)
Definition event : Type := nat * nat.
Definition happened (K : nat) (vs past : list nat) (e : event) : Prop :=
  let (v, j) := e in j <= steps_made K (switches vs v) (switches past v).

(* A case is a list of conditions on a run. Colour 0 is false, and colour 1 is true. *)
Inductive condition :=
| First (v : nat) (colour : bool)
| Last (v : nat) (colour : bool)
| Fewer (v j : nat)
| AtLeast (v j : nat)
| Before (earlier later : event).

(* The run vs from c meets the condition. [past ++ rest] is the list past followed by rest. *)
Definition meets (K : nat) (c : colouring) (vs : list nat) (cond : condition) : Prop :=
  match cond with
  | First v colour => c v = colour
  | Last v colour => after c vs v = colour
  | Fewer v j => switches vs v < j
  | AtLeast v j => j <= switches vs v
  | Before earlier later =>
      forall past rest, vs = past ++ rest -> happened K vs past later -> happened K vs past earlier
  end.

(* The orders of a case, and those that follow from them and from each node's own order. *)
Inductive precedes (case : list condition) : event -> event -> Prop :=
| stated e e' : In (Before e e') case -> precedes case e e'
| chained e v j j' e' :
    precedes case e (v, j) -> j <= j' -> precedes case (v, j') e' -> precedes case e e'.

(* The colours are free, or given at the start, or given at the end. If they are free, then one node
   may be taken to start with colour 0. *)
Inductive problem := Free (v : nat) | FromColours (c : colouring) | ToColours (c : colouring).

Definition whole_case (G : graph) (P : problem) : list condition :=
  match P with
  | Free v => [First v false]
  | FromColours c => map (fun v => First v (c v)) (seq 0 (size G))
  | ToColours c => map (fun v => Last v (c v)) (seq 0 (size G))
  end.

(** * 3. Labels

    At depth K, a node with w <= K switches has the word w: a start, w steps and an end. A node
    with more has the word K + 1: a start, K steps, any number of middle switches, a last step and
    an end. Each label carries the node's colour just before it. *)

Inductive label :=
| Start (word : nat) (colour : bool)
| Step (word made : nat) (colour : bool)
| Middle (colour : bool)
| Finish (word : nat) (colour : bool).

(* A node between two labels. It has made some of its steps; middle switches do not count. *)
Record state := State { word_of : nat; made_of : nat; colour_of : bool }.

Section Depth.
Variables (K : nat) (case : list condition).

(* The label l is a switch from one state to the other. *)
Definition moves (l : label) (old new : state) : Prop :=
  match l with
  | Step w made colour => old = State w made colour /\ new = State w (made + 1) (negb colour)
  | Middle colour => old = State (K + 1) K colour /\ new = State (K + 1) K (negb colour)
  | _ => False
  end.

(* A fate is a word, a first colour and a last colour. This one is possible for the node v. *)
Definition possible_fate (v w : nat) (first last : bool) : Prop :=
  w <= K + 1 /\
  (w <= K -> last = xorb first (Nat.odd w)) /\
  (forall colour, In (First v colour) case -> first = colour) /\
  (forall colour, In (Last v colour) case -> last = colour) /\
  (forall j, In (Fewer v j) case -> w < j) /\
  (forall j, In (AtLeast v j) case -> j <= w \/ w = K + 1).

(* The label occurs in that fate. Middle switches hide the colour until the last step shows it. *)
Definition occurs (l : label) (w : nat) (first last : bool) : Prop :=
  match l with
  | Start word colour => word = w /\ colour = first
  | Step word made colour =>
      word = w /\ made < w /\ colour = if made =? K then negb last else xorb first (Nat.odd made)
  | Middle _ => w = K + 1
  | Finish word colour => word = w /\ colour = last
  end.

Definition live (v : nat) (l : label) : Prop :=
  exists w first last, possible_fate v w first last /\ occurs l w first last.

(* These states of u and v show an event of v without an event of u that precedes it. *)
Definition too_early (u v : nat) (su sv : state) : Prop :=
  exists i j, precedes case (u, i) (v, j) /\ made_of su < i /\ j <= made_of sv.
Definition barred (u v : nat) (su sv : state) : Prop := too_early u v su sv \/ too_early v u sv su.
End Depth.

(** * 4. The proof for one case *)

Local Open Scope R_scope.

(* The numbers of a leaf. A certificate has integers, and the theorem allows any reals. Numbers that
   belong to an edge uv are read with u < v. *)
Record leaf := {
  scale : R;                          (* the price of one switch *)
  share : nat -> nat -> label -> R;   (* what a label of v pays its edge to u ... *)
  bonus : nat -> label -> R;          (* ... and on top of that, if the edge is good for it *)
  toll : nat -> nat -> R;             (* due from an edge that starts in conflict *)
  node_toll : nat -> R;               (* due from a node that starts with colour 1 *)
  best : nat -> nat -> R;             (* the most that an edge collects *)
  spin : nat -> R;                    (* 1 or -1 for a first colour known as 0 or 1, else 0 *)
  fineness : R;                       (* the scale of the matrix *)
  columns : nat;
  factor : nat -> nat -> R }.         (* the matrix B, with a row for each node and for the pole *)

(* The sum of g over the pairs a < b < n, and over the edges. *)
Definition sum_pairs_below (n : nat) (g : nat -> nat -> R) : R :=
  sum n (fun b => sum b (fun a => g a b)).
Definition sum_edges (G : graph) (g : nat -> nat -> R) : R :=
  sum_pairs_below (size G) (fun u v => if adj G u v then g u v else 0).

Section Leaf.
Variables (T : nat -> nat) (G : graph) (P : problem) (K : nat) (case : list condition) (L : leaf).
Local Notation live := (live K case).
Local Notation barred := (barred case).
Local Notation moves := (moves K).

(* An edge is good for a label if it is in conflict, and for an end if it is not. *)
Definition good (l : label) (other : bool) : bool :=
  match l with
  | Start _ colour | Step _ _ colour | Middle colour => xorb colour other
  | Finish _ colour => negb (xorb colour other)
  end.

(* The good edges that a label needs. A longest run can be extended neither backwards nor forwards,
   except at an end where the colours are given. *)
Definition need (v : nat) (l : label) : nat :=
  match l, P with
  | Step _ _ _, _ | Middle _, _ => T v
  | Start _ _, FromColours _ | Finish _ _, ToColours _ => 0
  | _, _ => degree G v + 1 - T v
  end.

(* What a label must pay in all. *)
Definition due (v : nat) (l : label) : R :=
  match l with
  | Step _ _ _ | Middle _ => scale L
  | Start _ true => - node_toll L v
  | _ => 0
  end.

Definition pays_enough :=
  forall v l, (v < size G)%nat -> live v l ->
  0 <= bonus L v l /\
  due v l <= sum_neighbours G v (fun u => share L v u l) + INR (need v l) * bonus L v l.

(* What the label l of v pays the edge to u, while u has the colour [other]. *)
Definition payment (v u : nat) (l : label) (other : bool) : R :=
  share L v u l + if good l other then bonus L v l else 0.

(* Some history of the edge uv leads to these states of u and v, and has collected this amount. *)
Inductive collects (u v : nat) : state -> state -> R -> Prop :=
| both_start wu cu wv cv :
    live u (Start wu cu) -> live v (Start wv cv) ->
    collects u v (State wu 0 cu) (State wv 0 cv)
      (payment u v (Start wu cu) cv + payment v u (Start wv cv) cu -
       if xorb cu cv then toll L u v else 0)
| first_switches l su su' sv x :
    collects u v su sv x -> live u l -> moves l su su' -> ~ barred u v su' sv ->
    collects u v su' sv (x + payment u v l (colour_of sv))
| second_switches l su sv sv' x :
    collects u v su sv x -> live v l -> moves l sv sv' -> ~ barred u v su sv' ->
    collects u v su sv' (x + payment v u l (colour_of su)).

(* Some whole history of the edge uv collects this amount. *)
Inductive history (u v : nat) : R -> Prop :=
| both_finish wu cu wv cv x :
    collects u v (State wu wu cu) (State wv wv cv) x ->
    live u (Finish wu cu) -> live v (Finish wv cv) ->
    history u v (x + payment u v (Finish wu cu) cv + payment v u (Finish wv cv) cu).

(* The checker finds best(uv) as a longest path. It fills a table on the pairs of states, with no
   entry (None) where nothing arrives, until no start and no switch improves it. *)
Definition settled (u v : nat) (table : state -> state -> option R) : Prop :=
  let has_at_least su sv x := exists y, table su sv = Some y /\ x <= y in
  (forall wu cu wv cv, live u (Start wu cu) -> live v (Start wv cv) ->
     has_at_least (State wu 0 cu) (State wv 0 cv)
       (payment u v (Start wu cu) cv + payment v u (Start wv cv) cu -
        if xorb cu cv then toll L u v else 0)) /\
  (forall l su su' sv x, table su sv = Some x -> live u l -> moves l su su' ->
     ~ barred u v su' sv -> has_at_least su' sv (x + payment u v l (colour_of sv))) /\
  (forall l su sv sv' x, table su sv = Some x -> live v l -> moves l sv sv' ->
     ~ barred u v su sv' -> has_at_least su sv' (x + payment v u l (colour_of su))).

(* The tolls are bounded as a maximum cut, with an extra node of colour 0, the pole. It has the
   number n. Its toll with a node is that node's own toll. *)
Local Notation pole := (size G).
Definition weight (a b : nat) : R :=
  if b =? pole then node_toll L a else if adj G a b then toll L a b else 0.
Definition known (a : nat) : R := if a =? pole then 1 else spin L a.
Definition open (a : nat) : R := 1 - known a * known a.

Definition spins_are_known :=
  forall v, (v < size G)%nat -> spin L v = 0 \/
  forall w colour, live v (Start w colour) -> spin L v = if colour then -1 else 1.

(* The weights for a < b, once every node of known colour is merged into the pole. *)
Definition merged (a b : nat) : R :=
  if b =? pole then open a * sum (pole + 1) (fun u => weight (min a u) (max a u) * known u)
  else open a * open b * weight a b.

(* The entry of B times its transpose. *)
Definition product (a b : nat) : R := sum (columns L) (fun k => factor L a k * factor L b k).

(* No first colouring owes more tolls than this. *)
Definition owed : R :=
  sum_pairs_below (pole + 1) (fun a b => weight a b * (1 - known a * known b)) / 2 +
  (sum (pole + 1) (fun a => product a a) +
   2 * sum_pairs_below (pole + 1) (fun a b => Rabs (fineness L * merged a b - product a b)))
  / (4 * fineness L).

(* The leaf proves the bound for its case: its value, rounded down, is no larger. *)
Definition proves (bound : nat) : Prop :=
  0 < scale L /\ 0 < fineness L /\ pays_enough /\ spins_are_known /\
  (forall u v x, edge G u v -> (u < v)%nat -> history u v x -> x <= best L u v) /\
  (sum_edges G (best L) + owed) / scale L < INR bound + 1.
End Leaf.

(* A settled table bounds what any history has collected, and has an entry wherever one arrives. *)
Definition tables_are_sound : Prop :=
  forall K case L u v table su sv x,
  settled K case L u v table -> collects K case L u v su sv x ->
  exists y, table su sv = Some y /\ x <= y.

(** * 5. The whole proof *)

(* A case is certified by a leaf, or by an edge with no history, or by splitting it in one of four
   ways. The last asks which of some events has none of the others before it. *)
Inductive certified (T : nat -> nat) (G : graph) (P : problem) (K bound : nat) :
    list condition -> Prop :=
| by_leaf case L : proves T G P K case L bound -> certified T G P K bound case
| by_no_history case L u v :
    edge G u v -> (forall x, ~ history K case L u v x) -> certified T G P K bound case
| by_first_colour case v :
    (forall colour, certified T G P K bound (First v colour :: case)) ->
    certified T G P K bound case
| by_last_colour case v :
    (forall colour, certified T G P K bound (Last v colour :: case)) ->
    certified T G P K bound case
| by_switches case v j :
    certified T G P K bound (Fewer v j :: case) -> certified T G P K bound (AtLeast v j :: case) ->
    certified T G P K bound case
| by_earliest case events :
    events <> [] ->
    (forall winner, In winner events ->
       certified T G P K bound (map (Before winner) events ++ case)) ->
    certified T G P K bound case.

(* The certificate speaks of majority runs only. A minority run is one of those read backwards, so
   its first colours are their last. A problem covers these runs of the process p from c. *)
Definition covers (G : graph) (P : problem) (p : process) (c : colouring) : Prop :=
  match P with
  | Free _ => True
  | FromColours given => p = Majority /\ forall v, (v < size G)%nat -> c v = given v
  | ToColours given => p = Minority /\ forall v, (v < size G)%nat -> c v = given v
  end.

(* The main statement: a certified bound holds for every run that the problem covers. *)
Definition certificates_are_sound : Prop :=
  forall T G P K bound p c vs, strict_thresholds G T -> certified T G P K bound (whole_case G P) ->
  covers G P p c -> legal T p G c vs -> (length vs <= bound)%nat.

(* The conditions can be met. On a triangle with thresholds 2 they give the bound 1, and there is
   a run of one switch. *)
Definition triangle_example : Prop :=
  exists G, size G = 3%nat /\ edges G = 3%nat /\
    let T := fun _ => 2%nat in
    strict_thresholds G T /\ certified T G (Free 0) 1 1 (whole_case G (Free 0)) /\
    exists c, legal T Majority G c [0%nat].

(* H is a part of G, in which its node a has the number (name a). No edge leaves the part. *)
Definition is_part (G H : graph) (name : nat -> nat) : Prop :=
  (forall a b, (a < size H)%nat -> (b < size H)%nat ->
     (name a = name b -> a = b) /\ adj H a b = adj G (name a) (name b)) /\
  (forall a u, (a < size H)%nat -> edge G (name a) u -> exists b, (b < size H)%nat /\ u = name b).

(* So components may be certified one by one. If parts cover every node that is not isolated, then
   bounds for their runs add up to a bound for the graph. *)
Definition parts_add_up : Prop :=
  forall T G p c vs parts (H : nat -> graph) (name : nat -> nat -> nat) (bound : nat -> R),
  strict_thresholds G T ->
  (forall k, (k < parts)%nat -> is_part G (H k) (name k) /\
     forall ws, legal (fun a => T (name k a)) p (H k) (fun a => c (name k a)) ws ->
       INR (length ws) <= bound k) ->
  (forall v, (v < size G)%nat -> (0 < degree G v)%nat ->
     exists k a, (k < parts)%nat /\ (a < size (H k))%nat /\ v = name k a) ->
  legal T p G c vs -> INR (length vs) <= sum parts bound.
