(** * JSON, and how its values are read

    A reader gives a value, or the reason why there is none. What a document claims depends on this
    file, so it is trusted, up to the wording of the reasons. *)
From Coq Require Import String Ascii ZArith QArith List Bool.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** [Number] is an integer. Every other number is [Inexact], which no reader takes. *)
Inductive json :=
| Null | Boolean (b : bool) | Number (z : Z) | Inexact | Text (s : string)
| Items (values : list json) | Object (fields : list (string * json)).

(** ** Results *)

(** A message is words, numbers, and values in quotes: << "step "; figure 3; " is illegal" >>. *)
Definition message := list json.
Coercion Text : string >-> json.
Coercion Number : Z >-> json.
Definition figure (n : nat) : json := Z.of_nat n.
Definition quoted (value : json) : json := Items [value].
Notation "<< x ; .. ; y >>" := (@cons json x .. (@cons json y nil) ..).

Inductive result (A : Type) := Ok (value : A) | Rejected (why : message) | Undecided (why : message).
Arguments Ok {A}. Arguments Rejected {A}. Arguments Undecided {A}.

Definition bind {A B} (first : result A) (next : A -> result B) : result B :=
  match first with Ok a => next a | Rejected why => Rejected why | Undecided why => Undecided why end.

(** Both forms stop at the first result that is not [Ok]. *)
Notation "'let*' x := first 'in' next" := (bind first (fun x => next))
  (at level 200, x pattern, first at level 200, next at level 200, right associativity).
Notation "'insist' test 'else' why 'in' next" := (if test : bool then next else Rejected why)
  (at level 200, test at level 200, why at level 200, next at level 200, only parsing).

(** The results for all entries of a list. It collects them backwards, to spare the stack. *)
Fixpoint each_onto {A B} (read : A -> result B) (l : list A) (done : list B) : result (list B) :=
  match l with
  | [] => Ok (rev' done)
  | a :: rest => let* b := read a in each_onto read rest (b :: done)
  end.
Definition each {A B} (read : A -> result B) (l : list A) := each_onto read l [].

(** ** Readers. The [name] is for the message *)

Definition is_not {A} (name : string) (value : json) (wanted : string) : result A :=
  Rejected << name; " is "; quoted value; ", not "; wanted >>.

Definition optional (key : string) (object : json) : option json :=
  match object with
  | Object fields => option_map snd (find (fun entry => String.eqb (fst entry) key) fields)
  | _ => None
  end.

Definition field (key : string) (object : json) : result json :=
  match optional key object with
  | Some value => Ok value
  | None => Rejected << "the key "; quoted key; " is missing" >>
  end.

(** The value of a key, by a reader that takes the key for its name. *)
Definition get {A} (read : string -> json -> result A) (key : string) (object : json) : result A :=
  let* value := field key object in read key value.

Definition is_text (s : string) (value : json) : bool :=
  match value with Text t => String.eqb t s | _ => false end.

Definition one_of {A} (options : list (string * A)) (name : string) (value : json) : result A :=
  match find (fun entry => is_text (fst entry) value) options with
  | Some (_, meaning) => Ok meaning
  | None => is_not name value ("one of " ++ String.concat ", " (map fst options))%string
  end.

Definition items (name : string) (value : json) : result (list json) :=
  match value with Items values => Ok values | _ => is_not name value "a list" end.

Definition list_of {A} (read : string -> json -> result A) (name : string) (value : json) :=
  let* values := items name value in each (read ("an entry of " ++ name)%string) values.

Definition index (name : string) (value : json) : result nat :=
  match value with
  | Number z => if 0 <=? z then Ok (Z.to_nat z) else is_not name value "an index"
  | _ => is_not name value "an index"
  end.

(** ** Exact numbers: an integer, or a text such as "141", "-117/4" or "0.25" *)

(** The value of the digits at the front, their number, and what follows them. *)
Fixpoint digits (s : list ascii) (value count : Z) : Z * Z * list ascii :=
  match s with
  | [] => (value, count, s)
  | a :: rest =>
      let digit := Z.of_N (N_of_ascii a) - 48 in
      if (0 <=? digit) && (digit <=? 9) then digits rest (10 * value + digit) (count + 1)
      else (value, count, s)
  end.

Definition unsigned (s : list ascii) : option Q :=
  let '(whole, count, rest) := digits s 0 0 in
  if count =? 0 then None else
  match rest with
  | [] => Some (inject_Z whole)
  | mark :: rest =>
      match digits rest 0 0 with
      | (second, places, []) =>
          if Ascii.eqb mark "/" && (0 <? second) then Some (whole # Z.to_pos second)
          else if Ascii.eqb mark "." && (0 <? places)
          then Some ((whole * 10 ^ places + second) # Z.to_pos (10 ^ places))
          else None
      | _ => None
      end
  end.

Definition exact (name : string) (value : json) : result Q :=
  let number := match value with
    | Number z => if Z.log2 (Z.abs z) <? 12000 then Some (inject_Z z) else None
    | Text text =>
        match list_ascii_of_string text with
        | [] => None
        | (first :: rest) as s =>
            if 4000 <? Z.of_nat (length s) then None
            else if Ascii.eqb first "-" then option_map Qopp (unsigned rest) else unsigned s
        end
    | _ => None
    end in
  match number with
  | Some q => Ok q
  | None => is_not name value "an exact number of at most 4000 digits"
  end.

(** The same in lowest terms. *)
Definition fraction (name : string) (value : json) : result Q :=
  let* q := exact name value in Ok (Qred q).

Definition integer (name : string) (value : json) : result Z :=
  let* q := exact name value in
  if Qnum q mod QDen q =? 0 then Ok (Qnum q / QDen q) else is_not name value "an integer".

(** A claim can be read from the document, and it holds. *)
Definition claims {C} (read : json -> result C) (holds : C -> Prop) (document : json) : Prop :=
  exists claim, read document = Ok claim /\ holds claim.
