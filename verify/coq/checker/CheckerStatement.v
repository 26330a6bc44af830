(** * The checker is sound

    ClaimStatement.v says what each claim means, and Reading.v which keys of a document make up its
    claim. The pairs of files whose names begin with Gadget and Bound do the same for those kinds.
    Nothing of [check] has to be read: the theorem is all that there is to know of it. *)
From Coq Require Import String List.
From Switchbound Require Import ClaimStatement Json Reading Checker.
From Switchbound Require Import GadgetStatement GadgetReading.
From Switchbound Require Import BoundStatement BoundReading.
Import ListNotations.
Local Open Scope string_scope.

(** What a document of each kind says. *)
Definition meanings : list (string * (json -> Prop)) := [
  ("run", claims read_run run_holds);
  ("class-run", claims read_class_run class_run_holds);
  ("lossless-gadget", claims read_lossless lossless_holds);
  ("gadget-stall", claims read_stall stall_holds);
  ("bound", claims read_bound bound_holds);
  ("worst", claims read_worst worst_holds)].

(** If the checker accepts a document, then it has one of these kinds, and what it says is true. *)
Definition checker_is_sound : Prop :=
  forall document sentence, check document = Ok sentence ->
  exists kind meaning,
    field "kind" document = Ok (Text kind) /\ In (kind, meaning) meanings /\ meaning document.
