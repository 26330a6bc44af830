(* What is claimed. This is the only file that a reader has to trust. *)
From Coq Require Import Reals List Bool Relations.

(* A finite simple graph on the nodes 0, ..., size-1. Nothing below reads adj elsewhere. *)
Record graph := {
  size : nat;
  adj : nat -> nat -> bool;
  adj_symmetric : forall u v, adj u v = adj v u;
  adj_no_loops : forall v, adj v v = false }.

(* How many of 0, ..., n-1 satisfy P. *)
Definition count (P : nat -> bool) (n : nat) : nat := length (filter P (seq 0 n)).
Definition degree (G : graph) (v : nat) : nat := count (adj G v) (size G).

(* The number of adjacent pairs u < v. *)
Definition edges (G : graph) : nat :=
  list_sum (map (fun v => count (adj G v) v) (seq 0 (size G))).

Definition colouring := nat -> bool.
Definition switch (c : colouring) (v : nat) : colouring :=
  fun u => if Nat.eqb u v then negb (c u) else c u.

Inductive process := Majority | Minority.
Definition conflict (p : process) (c : colouring) (v u : nat) : bool :=
  match p with Majority => negb (eqb (c v) (c u)) | Minority => eqb (c v) (c u) end.

Local Open Scope R_scope.

(* Rule II. An isolated node would meet it for ever (0 - 0 >= 0), so it may not switch. *)
Definition switchable (lambda : R) (p : process) (G : graph) (c : colouring) (v : nat) : Prop :=
  let conflicts := count (fun u => adj G v u && conflict p c v u) (size G) in
  let others := count (fun u => adj G v u && negb (conflict p c v u)) (size G) in
  (v < size G)%nat /\ (0 < degree G v)%nat /\
  INR conflicts - INR others >= lambda * INR (degree G v).

(* Starting from c, the nodes vs may switch one after the other. *)
Fixpoint run (lambda : R) (p : process) (G : graph) (c : colouring) (vs : list nat) : Prop :=
  match vs with
  | nil => True
  | v :: rest => switchable lambda p G c v /\ run lambda p G (switch c v) rest
  end.

(* Equation (1) of the paper. For 0 < lambda < 1 the first ln is taken of a number >= 1
   and the second of a number > 1, so neither ln nor / meets a value where it is undefined. *)
Definition is_f (lambda f : R) : Prop :=
  is_lub (fun y => exists phi, 0 < phi <= (1 - lambda) / 2 /\
                   y = ln ((1 - phi) / (lambda + phi)) / ln ((1 - phi) / phi)) f.

(* Without this, the two bounds could hold for want of an f. *)
Definition f_exists : Prop :=
  forall lambda, 0 < lambda < 1 -> exists f, is_f lambda f /\ 0 < f <= 1.

(* Rpower x y is exp (y * ln x), which is x^y only for x > 0: hence n >= 1 and m >= 1 below. *)

(* With n nodes and at most m edges, every run has O(n^(1-f) * m^f) switches ... *)
Definition upper_bound : Prop :=
  forall lambda f, 0 < lambda < 1 -> is_f lambda f ->
  exists C, forall (p : process) (n m : nat) G c vs,
    (1 <= n)%nat -> (1 <= m)%nat -> size G = n -> (edges G <= m)%nat -> run lambda p G c vs ->
    INR (length vs) <= C * Rpower (INR n) (1 - f) * Rpower (INR m) f.

(* ... and some run has that many, up to a constant factor. *)
Definition lower_bound : Prop :=
  forall lambda f, 0 < lambda < 1 -> is_f lambda f ->
  exists k n0, 0 < k /\ (1 <= n0)%nat /\
    forall (p : process) (n m : nat), (n0 <= n)%nat -> (n <= m <= n * n)%nat ->
    exists G c vs, size G = n /\ (edges G <= m)%nat /\ run lambda p G c vs /\
      INR (length vs) >= k * Rpower (INR n) (1 - f) * Rpower (INR m) f.

(* The longest run on n nodes has Theta(n^(1+f)) switches. *)
Definition theta_in_n : Prop :=
  forall lambda f, 0 < lambda < 1 -> is_f lambda f ->
  exists k C n0, 0 < k /\ (1 <= n0)%nat /\ forall (p : process) (n : nat), (n0 <= n)%nat ->
    (forall G c vs, size G = n -> run lambda p G c vs ->
       INR (length vs) <= C * Rpower (INR n) (1 + f)) /\
    (exists G c vs, size G = n /\ run lambda p G c vs /\
       INR (length vs) >= k * Rpower (INR n) (1 + f)).

(** * Conflict propagation systems *)

(* h 0 + ... + h (n-1), and the sum of h over the neighbours of v. *)
Fixpoint sum (n : nat) (h : nat -> R) : R := match n with O => 0 | S k => sum k h + h k end.
Definition sum_neighbours (G : graph) (v : nat) (h : nat -> R) : R :=
  sum (size G) (fun u => if adj G v u then h u else 0).

(* u and v are nodes of G, and neighbours. *)
Definition edge (G : graph) (u v : nat) : Prop :=
  (u < size G)%nat /\ (v < size G)%nat /\ adj G u v = true.

Definition c_in (G : graph) (c : nat -> nat -> R) (v : nat) : R :=
  sum_neighbours G v (fun u => c u v).
Definition c_out (G : graph) (c : nat -> nat -> R) (v : nat) : R :=
  sum_neighbours G v (fun u => c v u).

(* What a CPS and a relaxed CPS have in common. The values are real numbers. *)
Record system (lambda : R) (G : graph) (s : nat -> R) (c : nat -> nat -> R) : Prop := {
  s_nonneg : forall v, (v < size G)%nat -> 0 <= s v;
  c_nonneg : forall u v, edge G u v -> 0 <= c u v;
  isolated_rest : forall v, (v < size G)%nat -> degree G v = O -> s v = 0;
  condition_2 : forall v, (v < size G)%nat ->
    c_out G c v <= (1 - lambda) / 2 * INR (degree G v) * s v;
  condition_3 : forall u v, edge G u v -> c u v <= s u }.

Definition cps (lambda : R) (G : graph) (s : nat -> R) (c : nat -> nat -> R) : Prop :=
  system lambda G s c /\
  forall v, (v < size G)%nat ->
    lambda * INR (degree G v) * s v + c_out G c v <= c_in G c v + INR (degree G v).

Definition relaxed_cps (lambda s0 : R) (G : graph) (s : nat -> R) (c : nat -> nat -> R) : Prop :=
  system lambda G s c /\
  forall v, (v < size G)%nat -> s0 <= s v ->
    lambda * INR (degree G v) * s v + c_out G c v <= c_in G c v.

(** * The potential *)

Definition real_edge (G : graph) (c : nat -> nat -> R) (u v : nat) : Prop :=
  edge G u v /\ 0 < c u v.
Definition acyclic (G : graph) (c : nat -> nat -> R) : Prop :=
  forall v, ~ clos_trans nat (real_edge G c) v v.
Definition source (G : graph) (c : nat -> nat -> R) (v : nat) : Prop :=
  forall u, ~ real_edge G c u v.

(* x^e, but 0 at x = 0, where Rpower is 1. *)
Definition power (x e : R) : R := if Rlt_dec 0 x then Rpower x e else 0.
Definition potential (f x : R) : R := power x (/ f).
