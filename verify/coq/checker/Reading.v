(** * From a document to its claim

    This says which key of a document is which part of its claim, so it is trusted. It looks at no
    evidence, and leaves it to the checker to refuse a claim that makes no sense. *)
From Coq Require Import String ZArith QArith List Bool.
From Switchbound Require Import Statement ClaimStatement Json.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

Definition in_format_2 (document : json) : bool :=
  match optional "format" document with Some format => is_text "switchbound/2" format | _ => false end.

(** A list that only the format 2 has, and may leave out. The format 1 ignores its key. *)
Definition extension {A} (read : string -> json -> result A) key document :=
  match optional key document with
  | Some value =>
      if in_format_2 document then let* l := list_of read key value in Ok (Some l) else Ok None
  | None => Ok None
  end.

Definition or_else {A} (given : option A) (default : A) : A :=
  match given with Some a => a | None => default end.

Definition claimed {A} (read : string -> json -> result A) key document : result A :=
  let* claim := field "claim" document in get read key claim.

Definition a_process := one_of [("majority", Majority); ("minority", Minority)].

Definition a_colour name value : result bool :=
  match value with Number 0 => Ok false | Number 1 => Ok true | _ => is_not name value "0 or 1" end.

Definition a_pair {A B} (first : string -> json -> result A) (second : string -> json -> result B)
    name value : result (A * B) :=
  match value with
  | Items [a; b] => let* a := first name a in let* b := second name b in Ok (a, b)
  | _ => is_not name value "a pair"
  end.

Definition or_null {A} (read : string -> json -> result A) name value : result (option A) :=
  match value with Null => Ok None | _ => let* a := read name value in Ok (Some a) end.

Definition a_share name value : result (option Q) :=
  if is_text "never" value then Ok None else let* share := fraction name value in Ok (Some share).

Definition read_rule (document : json) : result rule :=
  let* lambda := field "lambda" document in
  if is_text "basic" lambda then Ok RuleI
  else if is_text "none" lambda && in_format_2 document then Ok (Shares None None)
  else let* lambda := fraction "lambda" lambda in Ok (RuleII lambda).

(** The rules of the nodes v, v + 1, ... that have shares of their own. *)
Fixpoint rules_from (v : nat) (shares : list (option (option Q * option Q))) : list (nat * rule) :=
  match shares with
  | [] => []
  | None :: rest => rules_from (S v) rest
  | Some (share0, share1) :: rest => (v, Shares share0 share1) :: rules_from (S v) rest
  end.

Definition read_network (document : json) : result description :=
  let* nodes := get items "nodes" document in
  let* ends := get (list_of (a_pair index index)) "edges" document in
  let* common := read_rule document in
  let* weights := extension integer "weights" document in
  let* shares := extension (or_null (a_pair a_share a_share)) "thresholds" document in
  let* stubborn := extension (a_pair index (or_null a_colour)) "stubborn" document in
  let weights := or_else weights (map (fun _ => 1) ends) in
  insist (length weights =? length ends)%nat else << "weights must have an entry for each edge" >> in
  Ok {| node_count := length nodes; edge_list := combine ends weights; common_rule := common;
        own_rules := map (fun '(v, colour) => (v, Stubborn colour)) (or_else stubborn [])
                     ++ rules_from 0 (or_else shares []) |}.

Definition read_run (document : json) : result run_claim :=
  let* network := read_network document in
  let* process := get a_process "process" document in
  let* colours := get (list_of a_colour) "colours" document in
  let* schedule := get (list_of index) "schedule" document in
  let* switches := claimed integer "switches" document in
  let* claim := field "claim" document in
  let* stable := match optional "stable" claim with
                 | None => Ok false
                 | Some (Boolean true) => Ok true
                 | Some other => is_not "stable" other "true"
                 end in
  Ok (Build_run_claim network process colours schedule switches stable).

Definition read_worst (document : json) : result worst_claim :=
  let* network := read_network document in
  let* process := get a_process "process" document in
  let* colours := get (list_of a_colour) "colours" document in
  let* start := get (one_of [("any", None); ("given", Some colours)]) "start" document in
  let* lower := claimed integer "lower" document in
  let* upper := claimed integer "upper" document in
  Ok (Build_worst_claim network process start lower upper).

Definition a_link name value : result (nat * nat * Z * Z) :=
  match value with
  | Items [A; B; a; b] =>
      let* A := index name A in let* B := index name B in
      let* a := integer name a in let* b := integer name b in Ok (A, B, a, b)
  | _ => is_not name value "a list of four"
  end.

Definition read_class_run (document : json) : result class_run_claim :=
  let* sizes := get (list_of integer) "sizes" document in
  let* links := get (list_of a_link) "links" document in
  let* rule := read_rule document in
  let* process := get a_process "process" document in
  let* colours := get (list_of a_colour) "colours" document in
  let* schedule := get (list_of index) "schedule" document in
  let* switches := claimed integer "switches" document in
  Ok (Build_class_run_claim sizes links rule process colours schedule switches).
