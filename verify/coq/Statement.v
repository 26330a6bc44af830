(** * What is claimed

    This file defines the processes of Papp and Wattenhofer, "A General Stabilization Bound for
    Influence Propagation in Graphs" (ICALP 2020), and states the theorems. It proves nothing.
    Main.v has a proof of each statement, and Coq checks those proofs. What Coq cannot check is that
    a statement means what we say it means, so this is the one file that a reader has to trust.

    ** How to read Coq

    - [f x y] is f(x, y), and [fun x => e] is the function that maps x to e.
    - [x : T] says that x belongs to T. [nat] is 0, 1, 2, ..., [R] is the real numbers, [bool] has
      the values [true] and [false], and [Prop] holds the mathematical statements.
    - [A -> B] is the set of functions from A to B. Between statements it is "A implies B", and
      [A -> B -> C] is "A and B imply C". [/\] is "and", [~] is "not". On [bool], [&&] is "and",
      [negb] is "not", and [eqb] and [Nat.eqb] test for equality.
    - [Definition] gives a name to something, and asserts nothing. [Fixpoint] does so by recursion.
      [match] distinguishes cases. A [Record] is a tuple whose parts have names.
    - A list is [nil], which is empty, or [v :: rest], which begins with v.
    - Natural numbers are not real numbers: [INR n] is n as a real number, and [(...)%nat] marks
      a formula about natural numbers. [O] is 0, and [S k] is k + 1. [/ x] is 1/x.
    - Every function has a value everywhere, so [x / 0] and [ln 0] are some real numbers. Each
      statement below has premises that keep clear of such values, and its comment says how. *)
From Coq Require Import Reals List Bool Relations.

(** ** 1. Graphs *)

(** A finite simple graph on the nodes 0, ..., size-1. [adj G u v] is true if u and v are
    neighbours. It has a value for larger numbers too, but nothing below depends on that value. *)
Record graph := {
  size : nat;
  adj : nat -> nat -> bool;
  adj_symmetric : forall u v, adj u v = adj v u;
  adj_no_loops : forall v, adj v v = false }.

(** How many of 0, ..., n-1 satisfy P: list them ([seq 0 n]), keep those with P, take the length. *)
Definition count (P : nat -> bool) (n : nat) : nat := length (filter P (seq 0 n)).

(** The number of neighbours of v. *)
Definition degree (G : graph) (v : nat) : nat := count (adj G v) (size G).

(** The number of edges: the sum, over all nodes v, of the number of neighbours u < v. *)
Definition edges (G : graph) : nat :=
  list_sum (map (fun v => count (adj G v) v) (seq 0 (size G))).

(** ** 2. The processes *)

(** Each node has one of two colours. [switch c v] is c with the colour of v changed. *)
Definition colouring := nat -> bool.
Definition switch (c : colouring) (v : nat) : colouring :=
  fun u => if Nat.eqb u v then negb (c u) else c u.

(** Two nodes are in conflict if their colours differ (majority) or are equal (minority). *)
Inductive process := Majority | Minority.
Definition conflict (p : process) (c : colouring) (v u : nat) : bool :=
  match p with Majority => negb (eqb (c v) (c u)) | Minority => eqb (c v) (c u) end.

(** From here on, arithmetic is that of the real numbers. *)
Local Open Scope R_scope.

(** Rule II of the paper: v may switch if its neighbours in conflict outnumber the others by at
    least lambda times its degree. An isolated node would meet this for ever (0 - 0 >= 0), so it may
    not switch. *)
Definition switchable (lambda : R) (p : process) (G : graph) (c : colouring) (v : nat) : Prop :=
  let conflicts := count (fun u => adj G v u && conflict p c v u) (size G) in
  let others := count (fun u => adj G v u && negb (conflict p c v u)) (size G) in
  (v < size G)%nat /\ (0 < degree G v)%nat /\
  INR conflicts - INR others >= lambda * INR (degree G v).

(** Starting from c, the nodes of the list vs may switch one after the other. Such a list is a run,
    and [length vs] is its number of switches. A run may stop while some node could still switch. *)
Fixpoint run (lambda : R) (p : process) (G : graph) (c : colouring) (vs : list nat) : Prop :=
  match vs with
  | nil => True
  | v :: rest => switchable lambda p G c v /\ run lambda p G (switch c v) rest
  end.

(** The colouring after the nodes vs have switched. *)
Fixpoint after (c : colouring) (vs : list nat) : colouring :=
  match vs with
  | nil => c
  | v :: rest => after (switch c v) rest
  end.

(** A colouring is stable if no node may switch. *)
Definition stable (lambda : R) (p : process) (G : graph) (c : colouring) : Prop :=
  forall v, ~ switchable lambda p G c v.

(** ** 3. The exponent f *)

(** Equation (1) of the paper: f is the least upper bound ([is_lub]) of the quotients y below.
    For 0 < lambda < 1 the first ln is taken of a number >= 1 and the second of a number > 1, so
    neither ln nor / meets a value where it is undefined. *)
Definition is_f (lambda f : R) : Prop :=
  is_lub (fun y => exists phi, 0 < phi <= (1 - lambda) / 2 /\
                   y = ln ((1 - phi) / (lambda + phi)) / ln ((1 - phi) / phi)) f.

(** Every lambda has an f. Without this, the theorems could hold for want of one. *)
Definition f_exists : Prop :=
  forall lambda, 0 < lambda < 1 -> exists f, is_f lambda f /\ 0 < f <= 1.

(** The toolkit computes f from the sign of h, which we use only for 0 < x < 1. *)
Definition h (lambda x : R) : R :=
  (1 - x) * ln (lambda / (1 - x)) + x * ln ((1 + lambda) / x).

(** Between 0 and 1, h is negative below f, zero at f, and positive above f. *)
Definition f_is_root : Prop :=
  forall lambda f, 0 < lambda < 1 -> is_f lambda f ->
    0 < f < 1 - lambda /\ h lambda f = 0 /\
    (forall x, 0 < x < f -> h lambda x < 0) /\
    (forall x, f < x < 1 -> 0 < h lambda x).

(** The least upper bound is a maximum, as the paper has it, and this phi attains it. *)
Definition f_is_attained : Prop :=
  forall lambda f, 0 < lambda < 1 -> is_f lambda f ->
    let mu := lambda / (1 - f) in
    let phi := (mu - lambda) / (1 + mu) in
    0 < phi <= (1 - lambda) / 2 /\ f = ln ((1 - phi) / (lambda + phi)) / ln ((1 - phi) / phi).

(** ** 4. The main theorem

    [Rpower x y] is exp (y * ln x), which is x^y only for x > 0: hence n >= 1 and m >= 1 below.
    The constants C, k and n0 are chosen after lambda and before everything else, so they depend on
    lambda alone. *)

(** With n nodes and at most m edges, every run has O(n^(1-f) * m^f) switches ... *)
Definition upper_bound : Prop :=
  forall lambda f, 0 < lambda < 1 -> is_f lambda f ->
  exists C, forall (p : process) (n m : nat) G c vs,
    (1 <= n)%nat -> (1 <= m)%nat -> size G = n -> (edges G <= m)%nat -> run lambda p G c vs ->
    INR (length vs) <= C * Rpower (INR n) (1 - f) * Rpower (INR m) f.

(** ... and some run has that many, up to a constant factor. *)
Definition lower_bound : Prop :=
  forall lambda f, 0 < lambda < 1 -> is_f lambda f ->
  exists k n0, 0 < k /\ (1 <= n0)%nat /\
    forall (p : process) (n m : nat), (n0 <= n)%nat -> (n <= m <= n * n)%nat ->
    exists G c vs, size G = n /\ (edges G <= m)%nat /\ run lambda p G c vs /\
      INR (length vs) >= k * Rpower (INR n) (1 - f) * Rpower (INR m) f.

(** The longest run on n nodes has Theta(n^(1+f)) switches. *)
Definition theta_in_n : Prop :=
  forall lambda f, 0 < lambda < 1 -> is_f lambda f ->
  exists k C n0, 0 < k /\ (1 <= n0)%nat /\ forall (p : process) (n : nat), (n0 <= n)%nat ->
    (forall G c vs, size G = n -> run lambda p G c vs ->
       INR (length vs) <= C * Rpower (INR n) (1 + f)) /\
    (exists G c vs, size G = n /\ run lambda p G c vs /\
       INR (length vs) >= k * Rpower (INR n) (1 + f)).

(** A reader who wants only the main theorem can stop here.

    ** 5. Conflict propagation systems

    A conflict propagation system (CPS) is what is left of a run if we forget colours and time.
    [s v] stands for the number of switches of v, and [c u v] for the number of conflicts that u
    created and v then removed. *)

(** g 0 + ... + g (n-1); the sum of g over the nodes in a set A; and over the neighbours of v. *)
Fixpoint sum (n : nat) (g : nat -> R) : R := match n with O => 0 | S k => sum k g + g k end.
Definition sum_over (G : graph) (A : nat -> bool) (g : nat -> R) : R :=
  sum (size G) (fun v => if A v then g v else 0).
Definition sum_neighbours (G : graph) (v : nat) (g : nat -> R) : R :=
  sum (size G) (fun u => if adj G v u then g u else 0).

(** u and v are nodes of G, and neighbours. *)
Definition edge (G : graph) (u v : nat) : Prop :=
  (u < size G)%nat /\ (v < size G)%nat /\ adj G u v = true.

(** The conflicts that v takes from its neighbours, and those that they take from v. *)
Definition c_in (G : graph) (c : nat -> nat -> R) (v : nat) : R :=
  sum_neighbours G v (fun u => c u v).
Definition c_out (G : graph) (c : nat -> nat -> R) (v : nat) : R :=
  sum_neighbours G v (fun u => c v u).

(** All conditions of the paper's Definition 1 but the first. We depart from it twice. The values
    may be any real numbers >= 0, as in its Appendix A.4, which makes each bound stronger. And an
    isolated node has s = 0, for otherwise no bound could hold. *)
Record system (lambda : R) (G : graph) (s : nat -> R) (c : nat -> nat -> R) : Prop := {
  s_nonneg : forall v, (v < size G)%nat -> 0 <= s v;
  c_nonneg : forall u v, edge G u v -> 0 <= c u v;
  isolated_rest : forall v, (v < size G)%nat -> degree G v = O -> s v = 0;
  condition_2 : forall v, (v < size G)%nat ->
    c_out G c v <= (1 - lambda) / 2 * INR (degree G v) * s v;
  condition_3 : forall u v, edge G u v -> c u v <= s u }.

(** A CPS also meets condition 1. *)
Definition cps (lambda : R) (G : graph) (s : nat -> R) (c : nat -> nat -> R) : Prop :=
  system lambda G s c /\
  forall v, (v < size G)%nat ->
    lambda * INR (degree G v) * s v + c_out G c v <= c_in G c v + INR (degree G v).

(** A relaxed CPS meets condition 1R instead. It spares the base nodes, those with s v < s0. *)
Definition relaxed_cps (lambda s0 : R) (G : graph) (s : nat -> R) (c : nat -> nat -> R) : Prop :=
  system lambda G s c /\
  forall v, (v < size G)%nat -> s0 <= s v ->
    lambda * INR (degree G v) * s v + c_out G c v <= c_in G c v.

(** How often v occurs in the list vs. *)
Fixpoint switches (vs : list nat) (v : nat) : nat :=
  match vs with
  | nil => O
  | w :: rest => if Nat.eqb w v then S (switches rest v) else switches rest v
  end.

(** How many conflicts between u and v are created by u and then removed by v, while the nodes vs
    switch. [by_u] says whether a conflict that u created stands between them now. *)
Fixpoint passed (p : process) (c : colouring) (by_u : bool) (vs : list nat) (u v : nat) : nat :=
  match vs with
  | nil => O
  | w :: rest =>
      if Nat.eqb w u then passed p (switch c w) (negb (conflict p c u v)) rest u v
      else if Nat.eqb w v then (if by_u then 1 else 0) + passed p (switch c w) false rest u v
      else passed p (switch c w) by_u rest u v
  end.

(** Every run gives a CPS with the same number of switches. *)
Definition run_gives_cps : Prop :=
  forall lambda p G c vs, 0 < lambda < 1 -> run lambda p G c vs ->
    let s := fun v => INR (switches vs v) in
    cps lambda G s (fun u v => INR (passed p c false vs u v)) /\ sum (size G) s = INR (length vs).

(** ** 6. The upper bound with its constant *)

(** delta is lambda if f >= 1/2. Otherwise 0 < f / (1 - f) < 1, where h is defined. *)
Definition delta (lambda f : R) : R :=
  if Rle_dec (1 / 2) f then lambda else lambda * (1 - exp (- h lambda (f / (1 - f)))).

(** So we may divide by delta. *)
Definition delta_is_positive : Prop :=
  forall lambda f, 0 < lambda < 1 -> is_f lambda f -> 0 < delta lambda f <= lambda.

(** The number of nodes that are not isolated. It is positive if there is an edge. *)
Definition linked_nodes (G : graph) : nat := count (fun v => Nat.ltb 0 (degree G v)) (size G).

(** A CPS with m >= 1 edges, on n nodes that are not isolated, has at most
    (1/lambda + 1/delta) * n * (2m/n)^f switches ... *)
Definition cps_bound : Prop :=
  forall lambda f G s c, 0 < lambda < 1 -> is_f lambda f -> cps lambda G s c ->
    (1 <= edges G)%nat ->
    let n := INR (linked_nodes G) in
    let m := INR (edges G) in
    sum (size G) s <= (1 / lambda + 1 / delta lambda f) * n * Rpower (2 * m / n) f.

(** ... and so has a run. *)
Definition run_bound : Prop :=
  forall lambda f p G c vs, 0 < lambda < 1 -> is_f lambda f -> run lambda p G c vs ->
    (1 <= edges G)%nat ->
    let n := INR (linked_nodes G) in
    let m := INR (edges G) in
    INR (length vs) <= (1 / lambda + 1 / delta lambda f) * n * Rpower (2 * m / n) f.

(** At lambda = 1/3 we have f = 1/3 and delta = 1/12, so that is at most 15 * n^(4/3). *)
Definition bound_at_one_third : Prop :=
  is_f (1 / 3) (1 / 3) /\ delta (1 / 3) (1 / 3) = 1 / 12 /\
  forall G, (1 <= size G)%nat ->
    (forall s c, cps (1 / 3) G s c -> sum (size G) s <= 15 * Rpower (INR (size G)) (4 / 3)) /\
    (forall p c vs, run (1 / 3) p G c vs -> INR (length vs) <= 15 * Rpower (INR (size G)) (4 / 3)).

(** The bound for a set A of n >= 1 nodes whose degrees are at least a >= 1. Then m >= 1 too.
    A may be a single node. *)
Definition set_bound : Prop :=
  forall lambda f G s c A a, 0 < lambda < 1 -> is_f lambda f -> cps lambda G s c ->
    (1 <= count A (size G))%nat -> (1 <= a)%nat ->
    (forall v, (v < size G)%nat -> A v = true -> (a <= degree G v)%nat) ->
    let n := INR (count A (size G)) in
    let m := INR (edges G) in
    sum_over G A s <= (1 / lambda + 1 / delta lambda f) * n * Rpower (2 * m / (INR a * n)) f.

(** Both bounds also hold with the constant 1/epsilon and the exponent f(lambda - epsilon). On a
    small graph that can be less. *)
Definition epsilon_bound : Prop :=
  forall lambda epsilon f G s c, 0 < epsilon < lambda -> lambda < 1 ->
    is_f (lambda - epsilon) f -> cps lambda G s c -> (1 <= edges G)%nat ->
    let n := INR (linked_nodes G) in
    let m := INR (edges G) in
    sum (size G) s <= 1 / epsilon * n * Rpower (2 * m / n) f.

Definition epsilon_set_bound : Prop :=
  forall lambda epsilon f G s c A a, 0 < epsilon < lambda -> lambda < 1 ->
    is_f (lambda - epsilon) f -> cps lambda G s c ->
    (1 <= count A (size G))%nat -> (1 <= a)%nat ->
    (forall v, (v < size G)%nat -> A v = true -> (a <= degree G v)%nat) ->
    let n := INR (count A (size G)) in
    let m := INR (edges G) in
    sum_over G A s <= 1 / epsilon * n * Rpower (2 * m / (INR a * n)) f.

(** ** 7. The paper's statements, in its own form *)

(** The real edges are the directed edges that carry something. They are acyclic if no path of one
    or more of them ([clos_trans]) leads from a node back to itself. None enters a source. *)
Definition real_edge (G : graph) (c : nat -> nat -> R) (u v : nat) : Prop :=
  edge G u v /\ 0 < c u v.
Definition acyclic (G : graph) (c : nat -> nat -> R) : Prop :=
  forall v, ~ clos_trans nat (real_edge G c) v v.
Definition source (G : graph) (c : nat -> nat -> R) (v : nat) : Prop :=
  forall u, ~ real_edge G c u v.

(** x^e for x > 0, and 0 at x = 0, where [Rpower] would give 1. *)
Definition power (x e : R) : R := if Rlt_dec 0 x then Rpower x e else 0.

(** Definition 5: an edge that carries x has the potential x^(1/f). It is 0 unless the edge is
    real, so a sum over all neighbours is a sum over the real edges. *)
Definition potential (f x : R) : R := power x (/ f).

(** Lemma 6. Take a relaxed CPS whose real edges are acyclic and whose base nodes are sources, as
    the paper does at that point. No node but a source puts out more potential than it takes in. *)
Definition potential_lemma : Prop :=
  forall lambda f s0 G s c, 0 < lambda < 1 -> is_f lambda f ->
    relaxed_cps lambda s0 G s c -> acyclic G c ->
    (forall v, (v < size G)%nat -> s v < s0 -> source G c v) ->
    forall v, (v < size G)%nat -> ~ source G c v ->
      sum_neighbours G v (fun u => potential f (c v u)) <=
      sum_neighbours G v (fun u => potential f (c u v)).

(** Lemma 8, for a CPS that is not relaxed: the nodes with a <= degree < 2a switch
    O(n^(1+f) * a^(-f)) times. *)
Definition degree_class_lemma : Prop :=
  forall lambda f, 0 < lambda < 1 -> is_f lambda f ->
  exists C, forall G s c a, cps lambda G s c -> (1 <= a <= size G)%nat ->
    sum_over G (fun v => Nat.leb a (degree G v) && Nat.ltb (degree G v) (2 * a)) s <=
    C * Rpower (INR (size G)) (1 + f) * Rpower (INR a) (- f).

(** Theorem 9: every CPS has O(n^(1+f+epsilon)) switches. The paper needs epsilon > 0. *)
Definition paper_cps_bound : Prop :=
  forall lambda f epsilon, 0 < lambda < 1 -> is_f lambda f -> 0 <= epsilon ->
  exists C, forall G s c, (1 <= size G)%nat -> cps lambda G s c ->
    sum (size G) s <= C * Rpower (INR (size G)) (1 + f + epsilon).

(** Corollary 10: every run can be continued until it is stable, and has O(n^(1+f+epsilon))
    switches. [vs ++ ws] is the list vs followed by ws. *)
Definition paper_run_bound : Prop :=
  forall lambda f epsilon, 0 < lambda < 1 -> is_f lambda f -> 0 <= epsilon ->
  exists C, forall p G c vs, (1 <= size G)%nat -> run lambda p G c vs ->
    INR (length vs) <= C * Rpower (INR (size G)) (1 + f + epsilon) /\
    exists ws, run lambda p G c (vs ++ ws) /\ stable lambda p G (after c (vs ++ ws)).

(** Theorem 11: some run takes Omega(n^(1+f-epsilon)) switches to become stable. The paper needs
    epsilon > 0, and claims this for "a wide range" of lambda. *)
Definition paper_lower_bound : Prop :=
  forall lambda f epsilon, 0 < lambda < 1 -> is_f lambda f -> 0 <= epsilon ->
  exists k n0, 0 < k /\ (1 <= n0)%nat /\ forall (p : process) (n : nat), (n0 <= n)%nat ->
    exists G c vs, size G = n /\ run lambda p G c vs /\ stable lambda p G (after c vs) /\
      INR (length vs) >= k * Rpower (INR n) (1 + f - epsilon).
