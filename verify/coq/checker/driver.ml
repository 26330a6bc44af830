(* Hands documents to the proved checker, and prints its verdicts, one a line. This file is trusted.

   The input is what Python's json.dumps writes: ASCII, without spaces. A text keeps its escapes,
   which no key and no number has. *)
open Checker

let parse line =
  let at = ref 0 in
  let next () = incr at; line.[!at - 1] in
  let since start = String.sub line start (!at - start) in
  let text () =
    let start = !at in
    while line.[!at] <> '"' do at := !at + if line.[!at] = '\\' then 2 else 1 done;
    let content = since start in
    incr at; content in
  let until closing entry =
    let rec more entries =
      let entries = entry () :: entries in
      if next () = closing then List.rev entries else more entries in
    if line.[!at] = closing then (incr at; []) else more [] in
  let rec value () =
    match next () with
    | '"' -> Text (text ())
    | '[' -> Items (until ']' value)
    | '{' -> Object (until '}' (fun () -> incr at; let key = text () in incr at; (key, value ())))
    | _ ->
      let start = !at - 1 in
      let goes_on = function ',' | ']' | '}' -> false | _ -> true in
      while !at < String.length line && goes_on line.[!at] do incr at done;
      let is_digit c = c = '-' || ('0' <= c && c <= '9') in
      match since start with
      | "null" -> Null
      | "true" -> Boolean true
      | "false" -> Boolean false
      | word when String.for_all is_digit word ->
        Number (if String.length word < 9 then Big.of_int (int_of_string word) else Big.of_string word)
      | _ -> Inexact in
  value ()

let rec printed = function
  | Null -> "null"
  | Boolean b -> string_of_bool b
  | Number z -> Big.to_string z
  | Inexact -> "NaN"
  | Text s -> "\"" ^ s ^ "\""
  | Items values -> "[" ^ String.concat "," (List.rev (List.rev_map printed values)) ^ "]"
  | Object fields ->
    "{" ^ String.concat "," (List.map (fun (k, v) -> printed (Text k) ^ ":" ^ printed v) fields) ^ "}"

let () =
  Gc.set { (Gc.get ()) with space_overhead = 120; max_overhead = 1_000_000 };
  try
    while true do
      let status, message = match check (parse (input_line stdin)) with
        | Ok sentence -> "valid", sentence
        | Rejected why -> "rejected", why
        | Undecided why -> "undecided", why in
      print_endline (printed (Items (Text status :: message)))
    done
  with End_of_file -> ()
