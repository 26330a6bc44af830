(** * What is claimed of a gadget

    This file defines a wiring, its graphs, and what it means that it is lossless or that it stalls.
    It proves nothing. Statement.v says how to read Coq, and docs/gadgets.md explains the terms.
    [Z] is the integers, and [nth i l d] is the entry number i of the list l, or d if l is short. *)
From Coq Require Import Reals List Bool ZArith Relations.
From Switchbound Require Import Statement.

(** ** 1. Wirings *)

(** The pair (p,q), one period of brackets over the numbers 1 to q, and a line for each group. A
    line lists, for each class of the group, the group that it follows and its shift. *)
Record wiring := {
  bracket_size : nat;
  group_size : nat;
  brackets : list (list Z);
  lines : list (list (nat * Z)) }.

(** Groups, and the classes of a group, count from 0. So the class B3 is [class_at 1 2]. *)
Record class := class_at { group : nat; number : nat }.
Definition groups (w : wiring) : nat := length (lines w).
Definition is_class w (x : class) : Prop := group x < groups w /\ number x < group_size w.

Definition entry w x := nth (number x) (nth (group x) (lines w) nil) (0, 0%Z).
Definition follows w x : nat := fst (entry w x).
Definition shift w x : Z := snd (entry w x).

(** The inputs of x are the classes y of the group that it follows, on the level above. *)
Definition is_input w (y x : class) : Prop :=
  is_class w y /\ is_class w x /\ group y = follows w x.

(** Group A reaches the group h in at most n steps, each from a class to the group that it follows.
    The length of a wiring is one more than the steps that it takes to reach all groups. *)
Fixpoint reached w (n h : nat) : Prop :=
  match n with
  | O => h = 0
  | S m => reached w m h \/ exists x, is_class w x /\ reached w m (group x) /\ follows w x = h
  end.
Definition has_length w (length : nat) : Prop :=
  forall n, (forall h, h < groups w -> reached w n h) <-> length <= S n.

(** ** 2. The schedule of a wiring *)

(** How often the number j+1 occurs in some brackets ... *)
Definition occurs (j : nat) (some : list (list Z)) : Z :=
  Z.of_nat (count_occ Z.eq_dec (concat some) (Z.of_nat j + 1)%Z).

(** ... and in the first c of the endless sequence. [/] rounds down, and c may be negative. *)
Definition occurrences w (j : nat) (c : Z) : Z :=
  let period := Z.of_nat (length (brackets w)) in
  (c / period * occurs j (brackets w) + occurs j (firstn (Z.to_nat (c mod period)) (brackets w)))%Z.

(** A class numbers its switches by its count. This is its count once its group has run c brackets. *)
Definition count_after w (y : class) (c : Z) : Z := (occurrences w (number y) c + shift w y - 1)%Z.

(** One switch of a class on some level. Level 0 is the top. *)
Record class_switch := switch_at { on_level : nat; of_class : class; to_count : Z }.

(** The wiring demands that a class make its switch c while each input y has exactly the count
    [count_after w y c]. So that switch waits for the switches of y up to this count, and the later
    switches of y wait for it. *)
Definition waits_for_input w (a b : class_switch) : Prop :=
  on_level a = S (on_level b) /\ is_input w (of_class b) (of_class a) /\
  (to_count b <= count_after w (of_class b) (to_count a))%Z.
Definition waits_for_consumer w (a b : class_switch) : Prop :=
  on_level b = S (on_level a) /\ is_input w (of_class a) (of_class b) /\
  (count_after w (of_class a) (to_count b) < to_count a)%Z.
Definition waits w (levels : nat) (a b : class_switch) : Prop :=
  on_level a < levels /\ (waits_for_input w a b \/ waits_for_consumer w a b).

(** The wiring stalls if a chain of one or more waits ([clos_trans]) leads from a switch back to
    itself. This is about the schedule that the wiring demands, and not about the process: its
    graphs may still have other runs. *)
Definition stalls w (levels : nat) : Prop := exists a, clos_trans _ (waits w levels) a a.

(** ** 3. The graphs of a wiring, and their runs *)

(** G stacks so many levels of the wiring, if each node v is in the class [class_of v] on the level
    [level v]. A class here includes its twin of the other colour. *)
Record stacks w (levels : nat) (G : graph) (level : nat -> nat) (class_of : nat -> class) : Prop := {
  (** Each level has all classes of the wiring, and no others. *)
  all_classes : forall i x,
    i < levels /\ is_class w x <-> exists v, v < size G /\ level v = i /\ class_of v = x;
  (** Each edge joins a class to one of its inputs. *)
  only_inputs : forall u v, edge G u v -> level u <= level v ->
    level v = S (level u) /\ is_input w (class_of u) (class_of v);
  (** A node below the top has the same number d >= 1 of neighbours in each of its q inputs. *)
  equal_inputs : forall v, v < size G -> 0 < level v -> exists d, 0 < d /\ forall j,
    j < group_size w ->
    count (fun u => adj G v u && (level u <? level v) && (number (class_of u) =? j)) (size G) = d }.

(** The rate mu = p/q, and the exponent of the pair at lambda. For 0 < lambda < mu < 1, both ln are
    taken of numbers above 1. At the best mu, the exponent is the f of Statement.v. *)
Definition rate w : R := (INR (bracket_size w) / INR (group_size w))%R.
Definition pair_exponent w (lambda : R) : R :=
  (ln (1 / rate w) / ln ((1 + lambda) / (rate w - lambda)))%R.

(** A wiring is lossless if it never stalls, and if for each lambda below its rate, and on any
    number of levels, one of its graphs has a run of at least k * n^(1+e) switches on its n nodes.
    Here e is the exponent of the pair, and k > 0 does not depend on the number of levels. *)
Definition lossless w : Prop :=
  (0 < rate w < 1)%R /\ (forall levels, ~ stalls w levels) /\
  forall lambda, (0 < lambda < rate w)%R -> exists k, (0 < k)%R /\
    forall (p : process) (levels : nat), 2 <= levels ->
    exists G level class_of c vs, stacks w levels G level class_of /\ run lambda p G c vs /\
      (INR (length vs) >= k * Rpower (INR (size G)) (1 + pair_exponent w lambda))%R.

(** ** 4. The kinds "lossless-gadget" and "gadget-stall" *)

Record lossless_claim := { lossless_wiring : wiring; lossless_length : nat; lossless_classes : Z }.

Definition lossless_holds (claim : lossless_claim) : Prop :=
  let (w, length, classes) := claim in
  lossless w /\ has_length w length /\ classes = (Z.of_nat (groups w) * Z.of_nat (group_size w))%Z.

Record stall_claim := { stall_wiring : wiring; stall_levels : nat }.

Definition stall_holds (claim : stall_claim) : Prop :=
  stalls (stall_wiring claim) (stall_levels claim).
