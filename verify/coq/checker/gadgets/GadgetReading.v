(** * From the document of a gadget to its claim

    Like Reading.v, this file is trusted, and looks at no evidence. *)
From Coq Require Import String Ascii ZArith List Bool.
From Switchbound Require Import Json Reading GadgetStatement.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

Definition code (a : ascii) : Z := Z.of_N (N_of_ascii a).

(** The value of at most so many capitals at the front, and what follows them. A is 1, and AA 27. *)
Fixpoint capitals (most : nat) (s : list ascii) (value : Z) : Z * list ascii :=
  match most, s with
  | S fewer, a :: rest =>
      let letter := code a - 64 in
      if (1 <=? letter) && (letter <=? 26) then capitals fewer rest (26 * value + letter)
      else (value, s)
  | _, _ => (value, s)
  end.

Definition group_at_front (s : list ascii) : option (nat * list ascii) :=
  let (value, rest) := capitals 3 s 0 in
  if value =? 0 then None else Some (Z.to_nat (value - 1), rest).

(** The words between spaces. [word] is the current one so far, backwards. *)
Definition finished (word : list ascii) := match word with [] => [] | _ => [rev' word] end.
Fixpoint words (s word : list ascii) : list (list ascii) :=
  match s with
  | [] => finished word
  | a :: rest => if Ascii.eqb a " " then finished word ++ words rest [] else words rest (a :: word)
  end.

(** "D", "D+1" or "D-1". *)
Definition an_entry (word : list ascii) : result (nat * Z) :=
  let refusal := is_not "an entry of the wiring" (string_of_list_ascii word) "a group and a shift" in
  match group_at_front word with
  | Some (upper, []) => Ok (upper, 0)
  | Some (upper, [sign; digit]) =>
      match digits [digit] 0 0 with
      | (size, _, []) =>
          if Ascii.eqb sign "+" then Ok (upper, size)
          else if Ascii.eqb sign "-" then Ok (upper, - size) else refusal
      | _ => refusal
      end
  | _ => refusal
  end.

(** A group and its line. A tab or another blank comes here as an escape, which we do not read. *)
Definition a_line (named : string * json) : result (nat * list (nat * Z)) :=
  let (name, line) := named in
  match group_at_front (list_ascii_of_string name), line with
  | Some (g, []), Text text =>
      let s := list_ascii_of_string text in
      if existsb (Ascii.eqb "\") s
      then Undecided << "the proved checker reads only plain spaces in the line of group "; name >>
      else let* entries := each an_entry (words s []) in Ok (g, entries)
  | Some (_, []), _ => is_not ("the line of group " ++ name) line "text"
  | _, _ => is_not "a key of the wiring" name "the name of a group"
  end.

(** The lines of A, B, C, ..., in whichever order the document has them. *)
Definition all_lines (name : string) (value : json) : result (list (list (nat * Z))) :=
  match value with
  | Object fields =>
      insist (length fields <=? 1000)%nat else << "the wiring has over 1000 groups" >> in
      let* named := each a_line fields in
      each (fun g => match find (fun line => (fst line =? g)%nat) named with
                     | Some (_, entries) => Ok entries
                     | None => Rejected << "the groups must be named A, B, C, ... in turn" >>
                     end) (seq 0 (length named))
  | _ => is_not name value "an object"
  end.

Definition natural (name : string) (value : json) : result nat :=
  let* number := integer name value in index name number.

Definition read_wiring (document : json) : result wiring :=
  let* p := get natural "p" document in
  let* q := get natural "q" document in
  let* brackets := get (list_of (list_of integer)) "brackets" document in
  let* lines := get all_lines "wiring" document in
  Ok (Build_wiring p q brackets lines).

Definition read_lossless (document : json) : result lossless_claim :=
  let* w := read_wiring document in
  let* length := claimed natural "length" document in
  let* classes := claimed integer "classes" document in
  Ok (Build_lossless_claim w length classes).

Definition read_stall (document : json) : result stall_claim :=
  let* w := read_wiring document in
  let* levels := claimed natural "levels" document in
  Ok (Build_stall_claim w levels).
