(** * What a document of the kind "bound" claims, for the model "cps"

    Without weights and under Rule II, the conditions below are those of [cps] in Statement.v.
    [IZR] and [Q2R] turn an integer and a fraction into a real number. *)
From Coq Require Import ZArith QArith Reals List.
From Switchbound Require Import Statement NetworkStatement ClaimStatement.
Local Open Scope R_scope.

Record bound_claim := {
  bound_network : description; bound_integer : bool; bound_value : Q; bound_upper : Q }.

(** The threshold as the program has it, which under Rule II is not rounded up. *)
Definition cps_threshold (r : rule) (N : network) (v : nat) (colour : bool) : R :=
  match r with
  | RuleII lambda => (1 + Q2R lambda) / 2 * IZR (weighted_degree N v)
  | _ => if (weighted_degree N v =? 0)%Z then 0 else IZR (threshold N v colour)
  end.

Definition cps_at (r : rule) (N : network) (s : nat -> R) (c : nat -> nat -> R) (v : nat) : Prop :=
  let d := IZR (weighted_degree N v) in
  let t0 := cps_threshold r N v false in
  let t1 := cps_threshold r N v true in
  let never_leaves colour := (weighted_degree N v < threshold N v colour)%Z in
  0 <= s v /\
  (never_leaves false \/ never_leaves true -> s v <= 1) /\
  (never_leaves false /\ never_leaves true -> s v <= 0) /\
  (t0 + t1 - d) * s v + c_out N c v <= c_in N c v + d + Rabs (t0 - t1) /\      (* condition 1 *)
  c_out N c v <= (d - (t0 + t1) / 2) * s v + Rabs (t0 - t1) / 2 /\             (* condition 2 *)
  forall u, edge N v u -> 0 <= c v u <= IZR (Z.abs (edge_weight N v u)) * s v. (* condition 3 *)

Definition is_whole (x : R) : Prop := exists z, x = IZR z.

Definition cps_solution (d : description) (integer : bool) (N : network) s c : Prop :=
  (forall v, (v < size N)%nat -> cps_at (rule_of d v) N s c v) /\
  (integer = true -> forall u v, is_whole (s v) /\ is_whole (c u v)).

(** No run of either process is longer than [upper], and the optimum is from [value] to [upper]. *)
Definition bound_holds (claim : bound_claim) : Prop :=
  let (d, integer, value, upper) := claim in
  the_network d (fun N =>
    (forall p c vs, legal_run p N c vs -> INR (length vs) <= Q2R upper) /\
    (exists s c, cps_solution d integer N s c /\ sum (size N) s = Q2R value) /\
    (forall s c, cps_solution d integer N s c -> sum (size N) s <= Q2R upper)).
