(** * The upper bound for threshold networks

    Statement.v defines f and delta, and NetworkStatement.v the networks. [IZR x] is the integer x
    as a real number, and [\/] is "or". *)
From Coq Require Import Reals ZArith Bool.
From Switchbound Require Import Statement NetworkStatement.

(** A node is mobile if it is not stubborn. The volume is the sum of the mobile nodes' degrees. *)
Definition mobile (N : network) (v : nat) : bool :=
  (Z.min (threshold N v false) (threshold N v true) <=? weighted_degree N v)%Z.

Definition volume (N : network) : Z :=
  Zsum (size N) (fun v => if mobile N v then weighted_degree N v else 0%Z).

Local Open Scope R_scope.

(** The bounds have the factor k = 1 if no threshold is below that of Rule II. They have k = 2 if
    at each node the mean of the two thresholds is not, or one colour can never be left. *)
Definition bound_factor (lambda : R) (N : network) (k : R) : Prop :=
  let d v := IZR (weighted_degree N v) in
  let T v colour := IZR (threshold N v colour) in
  (k = 1 /\ forall v colour, (v < size N)%nat -> (1 + lambda) / 2 * d v <= T v colour) \/
  (k = 2 /\ forall v, (v < size N)%nat ->
     (1 + lambda) * d v <= T v false + T v true \/ exists colour, d v < T v colour).

(** A is a set of one or more nodes, whose degrees are at least a > 0. *)
Definition heavy_set (N : network) (A : nat -> bool) (a : R) : Prop :=
  (1 <= count A (size N))%nat /\ 0 < a /\
  forall v, (v < size N)%nat -> A v = true -> a <= IZR (weighted_degree N v).

(** The n nodes of such a set switch at most k * (1/lambda + 1/delta) * n * (volume/(a*n))^f
    times ... *)
Definition network_set_bound : Prop :=
  forall lambda f k p (N : network) c vs A a, 0 < lambda < 1 -> is_f lambda f ->
    bound_factor lambda N k -> legal_run p N c vs -> heavy_set N A a -> (0 < volume N)%Z ->
    let n := INR (count A (size N)) in
    sum_over N A (fun v => INR (switches vs v)) <=
    k * ((1 / lambda + 1 / delta lambda f) * n * Rpower (IZR (volume N) / (a * n)) f).

(** ... and the same holds with the constant 1/epsilon and the exponent f(lambda - epsilon). *)
Definition network_epsilon_bound : Prop :=
  forall lambda epsilon f k p (N : network) c vs A a, 0 < epsilon < lambda -> lambda < 1 ->
    is_f (lambda - epsilon) f ->
    bound_factor lambda N k -> legal_run p N c vs -> heavy_set N A a -> (0 < volume N)%Z ->
    let n := INR (count A (size N)) in
    sum_over N A (fun v => INR (switches vs v)) <=
    k * (1 / epsilon * n * Rpower (IZR (volume N) / (a * n)) f).

(** The mobile nodes make all the switches, and the volume is at most twice the weight W of all
    edges. *)
Definition network_run_bound : Prop :=
  forall lambda f k p (N : network) c vs a, 0 < lambda < 1 -> is_f lambda f ->
    bound_factor lambda N k -> legal_run p N c vs -> heavy_set N (mobile N) a ->
    let n := INR (count (mobile N) (size N)) in
    let W := IZR (weight_of_edges N (fun _ _ => true)) in
    INR (length vs) <= k * ((1 / lambda + 1 / delta lambda f) * n * Rpower (2 * W / (a * n)) f).
