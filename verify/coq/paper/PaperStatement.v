(* The lemmas of the paper: every definition, and every statement.

   The paper is "A General Stabilization Bound for Influence Propagation in Graphs" by Pál András
   Papp and Roger Wattenhofer. Lemmas are numbered as it numbers them, and E1, E2, ... are the
   entries of our list of errata. Graphs, runs, f and conflict propagation systems are defined in
   Statement.v. To trust the results, a reader needs that file and this one, and no proof.

   How to read this file.
   - "Definition name x y := ..." gives a name to an object that depends on x and y. A function is
     applied without parentheses: "occurrences i x" is occurrences(i, x). "fun x => ..." is x ↦ ...
   - "Definition name : Prop := ..." only states a proposition. theorems.toml names its proof.
   - /\ is "and", \/ is "or", ~ is "not", <> is ≠, and <-> is "if and only if".
     "A -> B -> C" says that A and B imply C. "exists x, ..." and "forall x, ..." are ∃ and ∀.
   - nat is the type of the numbers 0, 1, 2, ..., in which a - b stops at 0. S n is n + 1.
     R is the type of the real numbers, and INR n is the natural number n seen as a real one.
   - A set is given by its test of membership: either a proposition (nat -> Prop), or a function
     to the two values true and false (nat -> bool). x =? y, x <? y and x <=? y are such tests.
   - Lists are written [1; 2; 3], and "x :: l" puts x before l. "seq a n" is the list of the n
     numbers from a on, "map h l" applies h to each entry, and "In x l" says that x occurs in l.
   - "let x := a in ..." abbreviates a as x. / x is 1/x. && and || are "and" and "or" on tests,
     negb is "not", and xorb is "exactly one of". "filter test l" keeps the entries that pass.
   - Inside a "Section", the "Variables" are parameters of every definition. After its "End" they
     are written out, so that "bracket i" becomes "bracket p q b i". *)
From Coq Require Import Reals List Bool Relations Arith.
From Switchbound Require Import Statement.
Import ListNotations.

(** * 1. Control sequences (Appendix B.3 to B.7) *)

Local Open Scope nat_scope.

(* The paper takes 0 < p < q with p + q even, and b = (q - p)/2. (It once prints p - q: E10.) *)
Definition control_pair (p q b : nat) : Prop := 0 < p /\ 0 < b /\ q = p + 2 * b.

Section ControlSequence.
Variables p q b : nat.

(* Bracket i, for i = 1, 2, ..., lists the p numbers from (i-1)·b + 1 on, reduced into 1, ..., q. *)
Definition bracket (i : nat) : list nat := map (fun k => ((i - 1) * b + k) mod q + 1) (seq 0 p).

(* The occurrence number: how often x occurs in the brackets 1, ..., i together. *)
Definition occurrences (i x : nat) : nat := count_occ Nat.eq_dec (flat_map bracket (seq 1 i)) x.

(* Whether the input x is white after i brackets. The inputs p+1, ..., p+b start white, the others
   start black, and every occurrence switches the colour. *)
Definition white (i x : nat) : bool :=
  xorb ((p <? x) && (x <=? p + b)) (Nat.odd (occurrences i x)).

(* Some bracket holds occurrence number j of x, and occurrence number j + 2 of y. *)
Definition in_contradiction (x y : nat) : Prop :=
  exists i, 1 <= i /\ In x (bracket i) /\ In y (bracket i) /\
    occurrences i y = occurrences i x + 2.

(* A block is a set of numbers. It is consistent if no two of them are in contradiction. *)
Definition consistent (block : nat -> Prop) : Prop :=
  forall x y, block x -> block y -> ~ in_contradiction x y.

Definition consistent_partition (block : nat -> Prop) : Prop :=
  consistent block /\ consistent (fun x => ~ block x).

(* Delay the group of each number x by (delay x) rounds. That is a shift if, within each bracket,
   the delayed occurrence numbers differ by at most 1, which is what a control gadget needs (E1).
   The paper allows only the delays 0 and 1. *)
Definition is_shift (delay : nat -> nat) : Prop :=
  forall i x y, 1 <= i -> In x (bracket i) -> In y (bracket i) ->
    occurrences i x + delay x <= occurrences i y + delay y + 1.

(* The blocks of Appendix B.7. The paper calls the last four B', B'', B^first and B^last. *)
Definition between (low high x : nat) : Prop := low <= x <= high.
Definition second_block : nat -> Prop := between (p + 1) (p + b).
Definition third_block : nat -> Prop := between (p + b + 1) q.
Definition first_block : nat -> Prop := between 1 b.
Definition last_block : nat -> Prop := between (p - 2 * b + 1) p.

(* The shift that the paper prints delays first_block and third_block. Ours delays third_block,
   and the number 1 as well if p = 2b + 2. *)
Definition printed_delay (x : nat) : nat := if (x <=? b) || (p + b <? x) then 1 else 0.
Definition corrected_delay (x : nat) : nat :=
  if (p + b <? x) || ((x =? 1) && (p =? 2 * b + 2)) then 1 else 0.

(* For the formula below, with places counted from 0: this is 0 in the first bracket, 1 in
   second_block and 2 in third_block. *)
Definition wait (place : nat) : nat := if place <? p then 0 else if place <? p + b then 1 else 2.
End ControlSequence.

(* The sequences that the paper prints for (2,4), (5,9) and (7,9) are the ones defined here. So are
   the first colours of (5,9), and the contradictions that it finds in (3,5) and (7,9). *)
Definition printed_sequences : Prop :=
  map (bracket 2 4 1) (seq 1 4) = [[1; 2]; [2; 3]; [3; 4]; [4; 1]] /\
  map (bracket 5 9 2) (seq 1 9) =
    [[1; 2; 3; 4; 5]; [3; 4; 5; 6; 7]; [5; 6; 7; 8; 9]; [7; 8; 9; 1; 2]; [9; 1; 2; 3; 4];
     [2; 3; 4; 5; 6]; [4; 5; 6; 7; 8]; [6; 7; 8; 9; 1]; [8; 9; 1; 2; 3]] /\
  bracket 7 9 1 6 = [6; 7; 8; 9; 1; 2; 3] /\
  filter (white 5 9 2 0) (seq 1 9) = [6; 7] /\
  in_contradiction 3 5 1 5 3 /\ in_contradiction 7 9 1 9 3 /\ in_contradiction 7 9 1 3 7.

(* A closed form of the occurrence numbers, which is not in the paper. *)
Definition occurrence_formula : Prop :=
  forall p q b i x, control_pair p q b -> 1 <= x <= q ->
  let laps := (i * b) / q in
  let start := (i * b) mod q in
  occurrences p q b i x + 2 * laps + (if x <=? start then 2 else 0) + wait p b (x - 1) =
  i + wait p b ((x - 1 + q - start) mod q).

(* Just before an odd bracket all its numbers are black, and before an even one they are white.
   Just after it, p + b of the q inputs have the colour that it switched to. *)
Definition colour_invariant : Prop :=
  forall p q b i, control_pair p q b -> 1 <= i ->
  (forall x, In x (bracket p q b i) -> white p q b (i - 1) x = Nat.even i) /\
  count (fun k => eqb (white p q b i (k + 1)) (Nat.odd i)) q = p + b.

(* After whole brackets, occurrence numbers differ by at most 2. Among the inputs of its colour,
   the next bracket takes those that have occurred least. *)
Definition balanced_occurrences : Prop :=
  forall p q b i x y, control_pair p q b -> 1 <= x <= q -> 1 <= y <= q ->
  occurrences p q b i x <= occurrences p q b i y + 2 /\
  (In x (bracket p q b (i + 1)) -> ~ In y (bracket p q b (i + 1)) ->
   white p q b i x = white p q b i y -> occurrences p q b i x <= occurrences p q b i y).

(* The sequence repeats after q brackets, which hold each number p times. If b and q are coprime,
   then no two of these q lists are equal. *)
Definition sequence_period : Prop :=
  forall p q b, control_pair p q b ->
  (forall i, 1 <= i -> bracket p q b (i + q) = bracket p q b i) /\
  (forall x, 1 <= x <= q -> occurrences p q b q x = p) /\
  (Nat.gcd b q = 1 -> forall i j, 1 <= i < j -> j <= q -> bracket p q b i <> bracket p q b j).

(* If p >= b, a number that leaves is absent for exactly two brackets. The paper's B.3 omits the
   condition, and in (1,5) the number 1 stays away for longer (E12). *)
Definition absent_for_two : Prop :=
  (forall p q b i x, control_pair p q b -> b <= p -> 1 <= i ->
   In x (bracket p q b i) -> ~ In x (bracket p q b (i + 1)) ->
   ~ In x (bracket p q b (i + 2)) /\ In x (bracket p q b (i + 3))) /\
  map (bracket 1 5 2) (seq 1 6) = [[1]; [3]; [5]; [2]; [4]; [1]].

(* Lemma 18. At most 2b consecutive numbers among 1, ..., p form a consistent block. *)
Definition short_block_consistent : Prop :=
  forall p q b i len, control_pair p q b -> len <= 2 * b -> i + len <= p ->
  consistent p q b (between (i + 1) (i + len)).

(* Lemma 19. *)
Definition late_blocks_consistent : Prop :=
  forall p q b, control_pair p q b ->
  consistent p q b (second_block p b) /\ consistent p q b (third_block p q b).

(* Lemma 20. If p < 2b, then last_block is all of 1, ..., p. *)
Definition merged_last_consistent : Prop :=
  forall p q b, control_pair p q b ->
  consistent p q b (fun x => last_block p b x \/ second_block p b x).

(* Lemma 21. *)
Definition merged_first_consistent : Prop :=
  forall p q b, control_pair p q b ->
  consistent p q b (fun x => first_block b x \/ third_block p q b x).

(* So if p/q <= 3/5, the block of Lemma 21 and the rest are a consistent partition. *)
Definition partition_up_to_three_fifths : Prop :=
  forall p q b, control_pair p q b -> 5 * p <= 3 * q ->
  consistent_partition p q b (fun x => first_block b x \/ third_block p q b x).

(* The next three say exactly which pairs have what. They are not in the paper. *)
Definition contradiction_criterion : Prop :=
  forall p q b, control_pair p q b -> Nat.gcd b q = 1 ->
  (consistent p q b (fun _ => True) <-> p <= b + 1).

Definition partition_criterion : Prop :=
  forall p q b, control_pair p q b -> Nat.gcd b q = 1 ->
  ((exists block, consistent_partition p q b block) <-> p <= 3 * b + 2).

(* If p <= 2b + 2, then ours is a shift. Otherwise there is none, however long the delays. *)
Definition shift_criterion : Prop :=
  forall p q b, control_pair p q b ->
  (p <= 2 * b + 2 -> is_shift p q b (corrected_delay p b)) /\
  (Nat.gcd b q = 1 -> 2 * b + 2 < p -> forall delay, ~ is_shift p q b delay).

(* The paper derives Lemmas 16 and 17 from consistent partitions, and that step fails (E1 to E4).
   The pair (5,7) of Lemma 17 has a consistent partition and no shift. So has (11,19), although
   11/19 < 3/5. The pair (5,9) has a shift, but not the printed one. The two lemmas themselves are
   true, by another construction. *)
Definition partitions_without_shift : Prop :=
  ((exists block, consistent_partition 5 7 1 block) /\ forall delay, ~ is_shift 5 7 1 delay) /\
  ((exists block, consistent_partition 11 19 4 block) /\ forall delay, ~ is_shift 11 19 4 delay) /\
  (is_shift 5 9 2 (corrected_delay 5 2) /\ ~ is_shift 5 9 2 (printed_delay 5 2)).

(** * 2. Normal forms of a CPS (Sections 4.1 and 5.1) *)

Local Open Scope R_scope.

(* A CPS of Statement.v has real values, as in Appendix A.4. Definition 1 asks for whole numbers,
   and the first lemmas are stated for both. *)
Definition whole (x : R) : Prop := exists n, x = INR n.
Definition whole_values (G : graph) (s : nat -> R) (c : nat -> nat -> R) : Prop :=
  (forall v, (v < size G)%nat -> whole (s v)) /\ (forall u v, edge G u v -> whole (c u v)).

(* (G, s, c) is of the given kind (a CPS, or a relaxed one), and has n nodes and whole values.
   No other such system, on any graph with n nodes, has more switches. There is such a system
   only because isolated nodes do not switch (E7). *)
Definition maximal (kind : graph -> (nat -> R) -> (nat -> nat -> R) -> Prop) n G s c : Prop :=
  size G = n /\ kind G s c /\ whole_values G s c /\
  forall G' s' c', size G' = n -> kind G' s' c' -> whole_values G' s' c' -> sum n s' <= sum n s.

(* Condition 1R at the node v. *)
Definition meets_1R (lambda : R) (G : graph) (s : nat -> R) (c : nat -> nat -> R) v : Prop :=
  lambda * INR (degree G v) * s v + c_out G c v <= c_in G c v.

(* A base node has fewer than s0 switches. *)
Definition base_nodes_are_sources (s0 : R) (G : graph) (s : nat -> R) (c : nat -> nat -> R) :=
  forall v, (v < size G)%nat -> s v < s0 -> source G c v.

(* A CPS for λ is a relaxed CPS for λ - ε and s0 = 1/ε. Appendix A.2 needs this, and argues the
   converse (E14). *)
Definition relaxing : Prop :=
  forall lambda epsilon G s c, 0 < epsilon ->
  cps lambda G s c -> relaxed_cps (lambda - epsilon) (/ epsilon) G s c.

(* Lemma 2. Some maximal CPS has no cycle of real edges. More is true: every CPS can be rid of its
   cycles without changing s. *)
Definition cycle_cancelling : Prop :=
  forall lambda, 0 < lambda < 1 ->
  (forall n, exists G s c, maximal (cps lambda) n G s c /\ acyclic G c) /\
  (forall G s c, cps lambda G s c ->
   exists c', cps lambda G s c' /\ acyclic G c' /\ (whole_values G s c -> whole_values G s c')).

(* Lemma 3, with Lemma 2 for relaxed systems. Again this holds for every s. *)
Definition base_sources : Prop :=
  forall lambda s0, 0 < lambda < 1 -> 0 < s0 ->
  (forall n, exists G s c,
   maximal (relaxed_cps lambda s0) n G s c /\ acyclic G c /\ base_nodes_are_sources s0 G s c) /\
  (forall G s c, relaxed_cps lambda s0 G s c ->
   exists c', relaxed_cps lambda s0 G s c' /\ acyclic G c' /\ base_nodes_are_sources s0 G s c' /\
     (whole_values G s c -> whole_values G s c')).

(* Lemma 4. A source is a base node, so its edges carry less than s0. *)
Definition source_edges : Prop :=
  forall lambda s0 G s c u, 0 < lambda -> 0 < s0 -> relaxed_cps lambda s0 G s c ->
  (u < size G)%nat -> source G c u -> s u < s0 /\ forall v, edge G u v -> c u v < s0.

(** * 3. Dipartitions (Section 5.2 and Appendix A.3) *)

(* The set V1 holds every source, and no real edge enters it. *)
Definition dipartition (G : graph) (c : nat -> nat -> R) (V1 : nat -> bool) : Prop :=
  (forall v, (v < size G)%nat -> source G c v -> V1 v = true) /\
  (forall u v, real_edge G c u v -> V1 v = true -> V1 u = true).

Definition without (set : nat -> bool) (v : nat) : nat -> bool := fun u => set u && negb (u =? v).

(* "Inductive" defines the least property that is closed under the listed rules. Here the set of
   the sources is obtainable, and so is a dipartition that has one node more than an obtainable
   set. *)
Inductive obtainable (G : graph) (c : nat -> nat -> R) : (nat -> bool) -> Prop :=
| from_the_sources V1 :
    (forall v, (v < size G)%nat -> (V1 v = true <-> source G c v)) -> obtainable G c V1
| by_one_more_node V1 v :
    obtainable G c (without V1 v) -> (v < size G)%nat -> V1 v = true -> dipartition G c V1 ->
    obtainable G c V1.

(* Lemma 12. *)
Definition dipartitions_obtainable : Prop :=
  forall G c V1, acyclic G c -> dipartition G c V1 -> obtainable G c V1.

(* The total potential of the edges that leave V1. *)
Definition dicut_potential (f : R) (G : graph) (c : nat -> nat -> R) (V1 : nat -> bool) : R :=
  sum (size G) (fun u =>
    sum_neighbours G u (fun v => if V1 u && negb (V1 v) then potential f (c u v) else 0)).

(* Lemma 7, with its constant: m·P(s0) for m edges, which is O(n²). In the normal form of Lemma 3,
   a node that is no source is no base node, and so meets 1R. Only that is assumed, because it
   still holds after the subtractions below. *)
Definition dicut_bound : Prop :=
  forall lambda f s0 G s c V1, 0 < lambda < 1 -> is_f lambda f -> 0 < s0 ->
  relaxed_cps lambda s0 G s c -> acyclic G c ->
  (forall v, (v < size G)%nat -> source G c v \/ meets_1R lambda G s c v) ->
  dipartition G c V1 ->
  dicut_potential f G c V1 <= INR (edges G) * potential f s0.

(** * 4. Responsibilities (Appendix A.4) *)

(* A path of one or more real edges leads from u to v. *)
Definition reaches (G : graph) (c : nat -> nat -> R) : nat -> nat -> Prop :=
  clos_trans nat (real_edge G c).

(* The paper's rule for Δs can take more switches from a node than it has (E6). The corrected rule
   takes at most all of them. Both have the factor (1+λ)/(1-λ) where the paper misprints it (E8). *)
Inductive version := Printed | Corrected.

Section Subtraction.
Variables (rule : version) (lambda : R) (G : graph).

(* What the node v gives up when its inputs lose d_in: ds of its switches, and (dc w) on its edge
   to w. Before that it has sv switches, and sends (cv w) conflicts to w.
   If its outputs suffice, then the largest are cut down to a common level. Otherwise all go. *)
Definition response (v : nat) (sv : R) (cv : nat -> R) (d_in ds : R) (dc : nat -> R) : Prop :=
  let deg := INR (degree G v) in
  let outputs := sum_neighbours G v cv in
  let d_out := (1 - lambda) / (1 + lambda) * d_in in
  let unmatched := d_in - (1 + lambda) / (1 - lambda) * outputs in
  let printed := (d_in - unmatched) / ((1 + lambda) / 2 * deg) + unmatched / (lambda * deg) in
  (d_out <= outputs /\
   ds = d_in / ((1 + lambda) / 2 * deg) /\
   sum_neighbours G v dc = d_out /\
   exists level, 0 <= level /\ forall w, dc w = Rmax 0 (cv w - level))
  \/
  (outputs < d_out /\
   ds = match rule with Printed => printed | Corrected => Rmin sv printed end /\
   forall w, dc w = cv w).

(* Δs and Δc for the node v0. It gives up all its outputs, the nodes that it reaches respond, and
   the others are left alone. *)
Definition subtraction (s : nat -> R) (c : nat -> nat -> R) (v0 : nat)
                       (ds : nat -> R) (dc : nat -> nat -> R) : Prop :=
  (ds v0 = 0 /\ forall w, dc v0 w = c v0 w) /\
  (forall v, reaches G c v0 v -> response v (s v) (c v) (c_in G dc v) (ds v) (dc v)) /\
  (forall v, v <> v0 -> ~ reaches G c v0 v -> ds v = 0 /\ forall w, dc v w = 0).

Definition s_less (s ds : nat -> R) : nat -> R := fun v => s v - ds v.
Definition c_less (c dc : nat -> nat -> R) : nat -> nat -> R := fun u v => c u v - dc u v.

(* The nodes of the list have their turns, one after another, and take (s, c) to (s', c'). The
   responsibility of a node is its switches at its turn, plus what it then takes from the set A.
   ("Fixpoint" is a definition by recursion, here on the list.) *)
Fixpoint rounds (A : nat -> bool) (responsibility : nat -> R) (order : list nat)
                (s : nat -> R) (c : nat -> nat -> R) (s' : nat -> R) (c' : nat -> nat -> R) :=
  match order with
  | [] => s' = s /\ c' = c
  | v0 :: rest => exists ds dc,
      subtraction s c v0 ds dc /\ responsibility v0 = s v0 + sum_over G A ds /\
      rounds A responsibility rest (s_less s ds) (c_less c dc) s' c'
  end.
End Subtraction.

(* Lemma 13, corrected. Δs and Δc exist, and subtracting them leaves a relaxed CPS without cycles.
   Every node that met 1R still meets it, and every source is still a source. *)
Definition subtraction_keeps_cps : Prop :=
  forall lambda s0 G s c v0, 0 < lambda < 1 -> relaxed_cps lambda s0 G s c -> acyclic G c ->
  (exists ds dc, subtraction Corrected lambda G s c v0 ds dc) /\
  forall ds dc, subtraction Corrected lambda G s c v0 ds dc ->
    let s' := s_less s ds in
    let c' := c_less c dc in
    relaxed_cps lambda s0 G s' c' /\ acyclic G c' /\
    forall v, (v < size G)%nat ->
      (meets_1R lambda G s c v -> meets_1R lambda G s' c' v) /\ (source G c v -> source G c' v).

(* Lemma 13 as printed is false. In some system in the normal form of Lemma 3, with whole values,
   the subtraction for a node that is no base node leaves a negative number of switches.
   (In our example the node v has no outputs, so the misprinted factor plays no part. It has slack
   in 1R, without which the printed rule is sound.) *)
Definition printed_subtraction_fails : Prop :=
  exists lambda s0 G s c v0 ds dc v,
    0 < lambda < 1 /\ relaxed_cps lambda s0 G s c /\ whole_values G s c /\
    acyclic G c /\ base_nodes_are_sources s0 G s c /\ s0 <= s v0 /\
    subtraction Printed lambda G s c v0 ds dc /\ (v < size G)%nat /\ s_less s ds v < 0.

(* The list has no node twice, and no node of it reaches an earlier one. *)
Fixpoint topological (G : graph) (c : nat -> nat -> R) (order : list nat) : Prop :=
  match order with
  | [] => True
  | v :: rest => ~ In v rest /\ (forall w, In w rest -> ~ reaches G c w v) /\ topological G c rest
  end.

(* The list holds just the nodes of A, in a topological order. *)
Definition sorts (G : graph) (c : nat -> nat -> R) (A : nat -> bool) (order : list nat) : Prop :=
  topological G c order /\ forall v, In v order <-> (v < size G)%nat /\ A v = true.

(* Lemma 14, with its constant. Let A be any set of nodes with degrees in [a, 2a). The rounds can
   be carried out. However that is done, each responsibility is at most a constant times the
   node's final switches, the responsibilities add up to the switches of A, and no node of A has
   an output left. *)
Definition responsibility_bound : Prop :=
  forall lambda s0 G s c a A, 0 < lambda < 1 -> relaxed_cps lambda s0 G s c -> acyclic G c ->
  (forall v, (v < size G)%nat -> A v = true -> (a <= degree G v < 2 * a)%nat) ->
  (exists order resp s' c', sorts G c A order /\
  rounds Corrected lambda G A resp order s c s' c') /\
  forall order resp s' c', sorts G c A order -> rounds Corrected lambda G A resp order s c s' c' ->
    (forall v, In v order -> resp v <= (1 + lambda ^ 2) / (2 * lambda ^ 2) * s' v) /\
    sum_over G A resp = sum_over G A s /\
    (forall v w, In v order -> ~ real_edge G c' v w).

(** * 5. The upper bound, and the lower bounds (Section 5.3 and Appendices A.2 and B) *)

(* Lemma 8, for a relaxed CPS, which is where the paper proves it. *)
Definition relaxed_degree_class : Prop :=
  forall lambda f s0, 0 < lambda < 1 -> is_f lambda f ->
  exists C, forall G s c a, relaxed_cps lambda s0 G s c -> (1 <= a <= size G)%nat ->
    sum_over G (fun v => (a <=? degree G v) && (degree G v <? 2 * a)) s <=
    C * Rpower (INR (size G)) (1 + f) * Rpower (INR a) (- f).

(* The paper's proof of Lemma 8: it follows from Lemmas 3, 4, 7, 13 and 14, as stated above.

   A proposition cannot say how it is proved, and our own bound would give this one and the next
   three as well. But their proofs, and that of Lemma 8 above, load no file of the folder upper/,
   which holds our argument. So they check the paper's chain of lemmas from end to end. *)
Definition lemmas_give_degree_class : Prop :=
  base_sources -> source_edges -> dicut_bound -> subtraction_keeps_cps -> responsibility_bound ->
  relaxed_degree_class.

(* The sum of Lemma 8 over a = 1, 2, 4, ...: a relaxed CPS has O(n^(1+f)) switches. *)
Definition relaxed_cps_bound : Prop :=
  forall lambda f s0, 0 < lambda < 1 -> is_f lambda f ->
  exists C, forall G s c, (1 <= size G)%nat -> relaxed_cps lambda s0 G s c ->
    sum (size G) s <= C * Rpower (INR (size G)) (1 + f).

(* Theorem 9, with ε > 0, which is as far as the paper's proof goes. *)
Definition cps_bound_by_paper : Prop :=
  forall lambda f epsilon, 0 < lambda < 1 -> is_f lambda f -> 0 < epsilon ->
  exists C, forall G s c, (1 <= size G)%nat -> cps lambda G s c ->
    sum (size G) s <= C * Rpower (INR (size G)) (1 + f + epsilon).

(* Corollary 10, likewise. Every run is that short, and can be continued until it is stable. *)
Definition run_bound_by_paper : Prop :=
  forall lambda f epsilon, 0 < lambda < 1 -> is_f lambda f -> 0 < epsilon ->
  exists C, forall p G c vs, (1 <= size G)%nat -> run lambda p G c vs ->
    INR (length vs) <= C * Rpower (INR (size G)) (1 + f + epsilon) /\
    exists ws, run lambda p G c (vs ++ ws) /\ stable lambda p G (after c (vs ++ ws)).

(* For both processes and all large n, some run on n nodes stabilizes after Ω(n^e) switches. *)
Definition slow_to_stabilize (lambda e : R) : Prop :=
  exists k n0, 0 < k /\ (1 <= n0)%nat /\ forall (p : process) (n : nat), (n0 <= n)%nat ->
    exists G c vs, size G = n /\ run lambda p G c vs /\ stable lambda p G (after c vs) /\
      INR (length vs) >= k * Rpower (INR n) e.

(* The next four follow from the main theorem, and not from the paper's constructions.
   Lemma 15. The paper allows for logarithmic factors, which are not needed. *)
Definition lower_bound_at_one_third : Prop := slow_to_stabilize (1 / 3) (4 / 3).

(* Lemma 16. *)
Definition lower_bound_below_0476 : Prop :=
  forall lambda f epsilon, 0 < lambda < 476 / 1000 -> is_f lambda f -> 0 < epsilon ->
  slow_to_stabilize lambda (1 + f - epsilon).

(* Lemma 17, for every λ that rounds to 0.635. *)
Definition lower_bound_near_0635 : Prop :=
  forall lambda f epsilon, 6345 / 10000 <= lambda <= 6355 / 10000 -> is_f lambda f -> 0 < epsilon ->
  slow_to_stabilize lambda (1 + f - epsilon).

(* The exponent of the construction with relays, in Appendix B.8. *)
Definition is_f_hat (lambda f_hat : R) : Prop :=
  is_lub (fun y => exists phi, 0 < phi <= (1 - lambda) / 2 /\
            y = ln ((1 - phi) / (lambda + phi)) /
                ln ((1 - phi) / phi * ((1 + lambda) / (1 - lambda)))) f_hat.

(* Theorem 22. The exponent exists, and is at most f. *)
Definition relay_lower_bound : Prop :=
  forall lambda f, 0 < lambda < 1 -> is_f lambda f ->
  exists f_hat, is_f_hat lambda f_hat /\ f_hat <= f /\
    forall epsilon, 0 < epsilon -> slow_to_stabilize lambda (1 + f_hat - epsilon).

(** * 6. Majority and minority (Appendix B.1) *)

Definition opposite (p : process) : process :=
  match p with Majority => Minority | Minority => Majority end.

(* In a bipartite graph, inverting the colours of one side turns a run of either process into a run
   of the other. *)
Definition flipping_one_side : Prop :=
  forall lambda p G (side : nat -> bool) c vs, (forall u v, edge G u v -> side u <> side v) ->
  run lambda p G c vs -> run lambda (opposite p) G (fun v => xorb (side v) (c v)) vs.

(* In any graph, a run read backwards is a run of the other process. This is not in the paper. *)
Definition reversal : Prop :=
  forall lambda p G c vs, run lambda p G c vs -> run lambda (opposite p) G (after c vs) (rev vs).

(** * 7. The shape of f and φ* (Section 3.3 and Appendix C)

    The paper reads these facts off a plot. *)

(* f decreases strictly, and is continuous: it falls by at most 2/λ2 times the change in λ. *)
Definition f_decreasing : Prop :=
  forall lambda1 lambda2 f1 f2, 0 < lambda1 < lambda2 -> lambda2 < 1 ->
  is_f lambda1 f1 -> is_f lambda2 f2 -> 0 < f1 - f2 <= 2 / lambda2 * (lambda2 - lambda1).

(* f is strictly convex. *)
Definition f_convex : Prop :=
  forall lambda1 lambda2 t f1 f2 f, 0 < lambda1 < lambda2 -> lambda2 < 1 -> 0 < t < 1 ->
  is_f lambda1 f1 -> is_f lambda2 f2 -> is_f (t * lambda1 + (1 - t) * lambda2) f ->
  f < t * f1 + (1 - t) * f2.

(* f tends to 1 as λ tends to 0, and to 0 as λ tends to 1. *)
Definition f_limits : Prop :=
  forall epsilon, 0 < epsilon -> exists margin, 0 < margin /\
  forall lambda f, 0 < lambda < 1 -> is_f lambda f ->
    (lambda < margin -> 1 - epsilon < f <= 1) /\ (1 - margin < lambda -> 0 < f < epsilon).

(* φ attains the maximum that defines f. *)
Definition is_best_rate (lambda phi : R) : Prop :=
  0 < phi <= (1 - lambda) / 2 /\
  is_f lambda (ln ((1 - phi) / (lambda + phi)) / ln ((1 - phi) / phi)).

(* Exactly one φ does, which is the paper's φ*. It solves the last equation of Appendix C. *)
Definition best_rate_unique : Prop :=
  forall lambda, 0 < lambda < 1 ->
  exists phi, is_best_rate lambda phi /\ (forall other, is_best_rate lambda other -> other = phi) /\
    (lambda + phi) * ln (lambda + phi) =
    (lambda + 1) * phi * ln phi + lambda * (1 - phi) * ln (1 - phi).

(* φ* decreases strictly. *)
Definition best_rate_decreasing : Prop :=
  forall lambda1 lambda2 phi1 phi2, 0 < lambda1 < lambda2 -> lambda2 < 1 ->
  is_best_rate lambda1 phi1 -> is_best_rate lambda2 phi2 -> phi2 < phi1.
