(** * Rule II as a program

    [switchable] compares real numbers, so Coq cannot evaluate it. For a rational lambda the program
    below decides the same question in integers. The toolkit runs it on generated cases and compares
    the answers with its own. *)
From Coq Require Import Reals List Bool ZArith.
From Switchbound Require Import Statement.

(** Rule II for lambda = top / bottom, with the denominator cleared. *)
Definition may_switch (top : Z) (bottom : positive) p G c (v : nat) : bool :=
  let conflicts := Z.of_nat (count (fun u => adj G v u && conflict p c v u) (size G)) in
  let others := Z.of_nat (count (fun u => adj G v u && negb (conflict p c v u)) (size G)) in
  Nat.ltb v (size G) && Nat.ltb 0 (degree G v) &&
  Z.leb (top * Z.of_nat (degree G v)) ((conflicts - others) * Zpos bottom).

(** The program says true exactly if the node may switch. [IZR z] is the integer z as a real. *)
Definition rule_is_decided : Prop :=
  forall top bottom p G c v,
    may_switch top bottom p G c v = true <-> switchable (IZR top / IZR (Zpos bottom)) p G c v.
