(** * The checker as an OCaml program

    This file is trusted. Coq's own directives turn all its numbers into those of Zarith, and its
    strings into OCaml's. The directives below put Zarith's functions in place of Coq's where those
    would go bit by bit, or count in ones. [Big] is Zarith's module Z, whose name is taken. *)
From Coq Require Import Ascii ZArith Extraction.
From Coq Require Import ExtrOcamlBasic ExtrOcamlNativeString ExtrOcamlNatBigInt ExtrOcamlZBigInt.
From Switchbound Require Import Json Checker.

Extraction Blacklist List String.
Extraction Inline bind.

(** A table is a tree over the bits of a positive number, so this case distinction must be quick. *)
Extract Inductive positive => "Big.t"
  [ "(fun p -> Big.succ (Big.add p p))" "(fun p -> Big.add p p)" "Big.one" ]
  "(fun odd even one p -> if Big.equal p Big.one then one () else
    let half = Big.shift_right p 1 in if Big.equal (Big.add half half) p then even half else odd half)".

Extract Inlined Constant Z.of_nat => "(fun n -> n)".
Extract Inlined Constant N.of_nat => "(fun n -> n)".
Extract Inlined Constant N.to_nat => "(fun n -> n)".
Extract Inlined Constant Pos.to_nat => "(fun p -> p)".
Extract Inlined Constant Pos.of_succ_nat => "Big.succ".
Extract Constant Z.to_nat => "Big.max Big.zero".
Extract Constant N_of_ascii => "fun a -> Big.of_int (Char.code a)".

(** Coq has two copies of each function on [nat]. Its own directives leave out most of the second. *)
Extract Inlined Constant Nat.add => "Big.add".
Extract Inlined Constant Nat.mul => "Big.mul".
Extract Inlined Constant Nat.min => "Big.min".
Extract Inlined Constant Nat.max => "Big.max".
Extract Inlined Constant Nat.eqb => "Big.equal".
Extract Inlined Constant Nat.leb => "Big.leq".
Extract Inlined Constant Nat.ltb => "Big.lt".
Extract Constant Nat.sub => "fun a b -> Big.max Big.zero (Big.sub a b)".
Extract Constant Nat.div => "fun a b -> if Big.sign b = 0 then b else Big.div a b".
Extract Constant Nat.modulo => "fun a b -> if Big.sign b = 0 then a else Big.rem a b".

Extract Inlined Constant Z.leb => "Big.leq".
Extract Inlined Constant Z.ltb => "Big.lt".
Extract Inlined Constant Z.gcd => "Big.gcd".
Extract Constant Z.log2 => "fun a -> if Big.sign a <= 0 then Big.zero else Big.of_int (Big.log2 a)".

(** Sets of bits. *)
Extract Inlined Constant N.eqb => "Big.equal".
Extract Inlined Constant N.land => "Big.logand".
Extract Inlined Constant N.lor => "Big.logor".
Extract Inlined Constant N.lxor => "Big.logxor".
Extract Constant N.testbit => "fun a i -> Big.testbit a (Big.to_int i)".

Extraction "checker.ml" check.
