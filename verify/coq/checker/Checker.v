(** * The checker: a check for each kind of document, and for each method of "worst" *)
From Coq Require Import String List Bool.
From Switchbound Require Import Json Reading Results Replay Worst ClassRuns Bounds.
From Switchbound Require Import ByCounting ByExhaustion ByHistories.
From Switchbound Require Import Gadgets.
Import ListNotations.
Local Open Scope string_scope.

(** In the order of the alphabet, in which a verdict names them. *)
Definition methods : list (string * method) := [
  ("counting", by_counting);
  ("exhaustion", by_exhaustion);
  ("histories", by_histories)].

Definition checks : list (string * (json -> result message)) := [
  ("run", check_run);
  ("class-run", check_class_run);
  ("lossless-gadget", check_lossless);
  ("gadget-stall", check_stall);
  ("bound", check_bound);
  ("worst", check_worst methods)].

Definition kinds_of_format : list (string * list string) := [
  ("switchbound/1", ["run"; "class-run"; "bound"; "gadget"; "lower-bound"; "worst"; "changed-program";
                     "lossless-gadget"; "gadget-stall"]);
  ("switchbound/2", ["run"; "rounds"; "worst"; "bound"; "changed-program"])].

Definition check (document : json) : result message :=
  let* kinds := get (one_of kinds_of_format) "format" document in
  let* kind := field "kind" document in
  let* known := one_of (map (fun name => (name, name)) kinds) "kind" kind in
  match find (fun entry => is_text (fst entry) kind) checks with
  | Some (_, check_kind) => check_kind document
  | None => Undecided << "the proved checker does not cover the kind "; known >>
  end.
