(** * From a document of the kind "bound" to its claim. Like Reading.v, this is trusted *)
From Coq Require Import String List.
From Switchbound Require Import BoundStatement Json Reading.
Import ListNotations.
Local Open Scope string_scope.

Definition a_truth name value : result bool :=
  match value with Boolean b => Ok b | _ => is_not name value "true or false" end.

Definition read_bound (document : json) : result bound_claim :=
  let* _ := get (one_of [("cps", tt)]) "model" document in
  let* network := read_network document in
  let* integer := get a_truth "integer" document in
  let* value := claimed exact "value" document in
  let* upper := claimed exact "upper" document in
  Ok (Build_bound_claim network integer value upper).
