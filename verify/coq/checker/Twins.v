(** * Twins: nodes that can be exchanged

    Exchanging two twins turns a run into a run. So it is enough to follow the colourings in which,
    among twins, the ones come before the zeros. *)
From Coq Require Import ZArith List Bool Lia Permutation FunctionalExtensionality Classical_Prop.
From Switchbound Require Import Statement NetworkStatement IntegerSums Undoing Neighbourhoods.
Import ListNotations.

Definition swap (u v x : nat) : nat := if x =? u then v else if x =? v then u else x.

Definition swapped (u v : nat) (c : colouring) : colouring := fun x => c (swap u v x).

(** Decide every test of equality in the goal, innermost first. *)
Ltac compare_nodes :=
  unfold swapped, switch, swap;
  repeat match goal with |- context [?a =? ?b] => is_var a; is_var b; destruct (Nat.eqb_spec a b) end;
  subst; try congruence.

Lemma swap_twice u v x : swap u v (swap u v x) = x.
Proof. compare_nodes. Qed.

Lemma swap_below n u v x : u < n -> v < n -> x < n -> swap u v x < n.
Proof. compare_nodes. Qed.

Lemma Zsum_swapped n u v g : u < n -> v < n -> Zsum n (fun x => g (swap u v x)) = Zsum n g.
Proof.
  intros One Other. rewrite <- !sum_of_seq, <- sum_of_map.
  apply sum_of_permutation, nat_bijection_Permutation.
  - intros x. now apply swap_below.
  - intros x y Same. now rewrite <- (swap_twice u v x), Same, swap_twice.
Qed.

Lemma switch_swapped u v c x : switch (swapped u v c) (swap u v x) = swapped u v (switch c x).
Proof. extensionality y. compare_nodes. Qed.

Lemma swapped_alike u v c : c u = c v -> swapped u v c = c.
Proof. intros Alike. extensionality x. compare_nodes. Qed.

(** The weight between two nodes, which is 0 if they are not neighbours. *)
Definition tie (N : network) (u v : nat) : Z := if adj N u v then edge_weight N u v else 0%Z.

(** What an edge of the weight w adds to the conflicts of a node with the colour [own]. *)
Definition pressure (p : process) (own other : bool) (w : Z) : Z :=
  if clash p own other w then Z.abs w else 0%Z.

Lemma conflicts_by_ties p N c v :
  conflict_weight p N c v = Zsum (size N) (fun u => pressure p (c v) (c u) (tie N v u)).
Proof.
  apply Zsum_agree. intros u _. unfold pressure, tie.
  destruct (adj N v u); [reflexivity|now destruct clash].
Qed.

Section Twins.
(** [must v] is the colour with which v starts, if that is known. *)
Variables (p : process) (N : network) (must : nat -> option bool).

Record twins (u v : nat) : Prop := {
  twins_order : u < v < size N;
  twins_must : must u = must v;
  twins_threshold : forall colour, threshold N u colour = threshold N v colour;
  twins_tie : forall x, x < size N -> x <> u -> x <> v -> tie N u x = tie N v x }.

Lemma tie_swapped u v x y : twins u v -> x < size N -> y < size N ->
  tie N (swap u v x) (swap u v y) = tie N x y.
Proof.
  intros [_ _ _ Ties] One Other.
  assert (Back : forall a b, tie N a b = tie N b a).
  { intros a b. unfold tie. now rewrite adj_symmetric, weight_symmetric. }
  assert (Loop : forall a, tie N a a = 0%Z) by (intros a; unfold tie; now rewrite adj_no_loops).
  generalize (Ties x One) (Ties y Other) (Back u v) (Back x u) (Back x v) (Loop u) (Loop v).
  clear. compare_nodes; lia.
Qed.

Lemma may_switch_swapped u v c x : twins u v ->
  may_switch p N c x -> may_switch p N (swapped u v c) (swap u v x).
Proof.
  intros Twins [Node Enough]. destruct (twins_order _ _ Twins). split; [apply swap_below; lia|].
  rewrite conflicts_by_ties in *. rewrite <- (Zsum_swapped _ u v) by lia. unfold swapped.
  rewrite swap_twice. replace (threshold N (swap u v x) (c x)) with (threshold N x (c x)).
  - rewrite Enough. apply Zsum_le. intros y Other. now rewrite swap_twice, tie_swapped.
  - generalize (twins_threshold _ _ Twins (c x)). compare_nodes.
Qed.

Definition obeys_must (c : colouring) : Prop :=
  forall v colour, v < size N -> must v = Some colour -> c v = colour.

(** Some run of k switches ends with the colouring c. *)
Fixpoint reached (k : nat) (c : colouring) : Prop :=
  match k with
  | O => obeys_must c
  | S k => exists v, reached k (switch c v) /\ may_switch p N (switch c v) v
  end.

Lemma run_reaches vs : forall k c, reached k c -> legal_run p N c vs ->
  reached (length vs + k) (after c vs).
Proof.
  induction vs as [|v vs IH]; intros k c Reached; [easy|]. intros [May Rest].
  cbn [length after]. rewrite Nat.add_succ_comm. apply IH; [|exact Rest].
  exists v. now rewrite switch_twice.
Qed.

Lemma reached_earlier j k : j <= k -> (exists c, reached k c) -> exists c, reached j c.
Proof. induction 1; [easy|]. intros (c & v & Reached & _). eauto. Qed.

Lemma reached_swapped u v k : twins u v -> forall c, reached k c -> reached k (swapped u v c).
Proof.
  intros Twins. induction k as [|k IH]; intros c.
  - intros Start x colour Node Must. destruct Twins as [Order Same _ _].
    apply Start; [apply swap_below; lia|]. revert Must. compare_nodes.
  - intros (x & Reached & May). exists (swap u v x). rewrite switch_swapped.
    auto using may_switch_swapped.
Qed.

Definition ordered (c : colouring) : Prop := forall u v, twins u v -> c v = true -> c u = true.

Lemma ordered_or_not c : ordered c \/ exists u v, twins u v /\ c u = false /\ c v = true.
Proof.
  apply NNPP. intros Neither. apply Neither. left. intros u v Twins One.
  destruct (c u) eqn:Zero; [reflexivity|]. destruct Neither. eauto 6.
Qed.

(** An exchange that moves a one to the front lowers the sum of the places of the ones. *)
Lemma some_ordered k c : reached k c -> exists c', ordered c' /\ reached k c'.
Proof.
  set (places (c : colouring) := Zsum (size N) (fun x => if c x then Z.of_nat x else 0%Z)).
  induction c as [c IH] using (induction_ltof1 _ (fun c => Z.to_nat (places c))). intros Reached.
  destruct (ordered_or_not c) as [|(u & v & Twins & Zero & One)]; [eauto|].
  apply (IH (swapped u v c)); [|now apply reached_swapped]. destruct (twins_order _ _ Twins).
  assert (0 <= places (swapped u v c))%Z by (apply Zsum_nonneg; intros; destruct swapped; lia).
  enough (places (swapped u v c) + Z.of_nat v = places c + Z.of_nat u)%Z by (unfold ltof; lia).
  rewrite <- (Zsum_at (size N) u Z.of_nat), <- (Zsum_at (size N) v Z.of_nat) by lia.
  unfold places. rewrite <- !Zsum_plus. apply Zsum_agree. intros x _.
  compare_nodes; rewrite ?Zero, ?One; lia.
Qed.

(** If the last switch came from a colouring that is not ordered, a twin can make it instead. That
    twin is an earlier one if the switch is to 0, and else a later one, so the search for it ends. *)
Lemma ordered_step k c : ordered c -> reached (S k) c ->
  exists v, ordered (switch c v) /\ reached k (switch c v) /\ may_switch p N (switch c v) v.
Proof.
  intros Ordered (x & Step). revert Step.
  induction x as [x IH] using (induction_ltof1 _ (fun x => if c x then size N - x else x)).
  intros [Reached May]. destruct (ordered_or_not (switch c x)) as [|(u & v & Twins & Zero & One)]; [eauto|].
  assert (Cases : c u = c v /\ (x = u /\ c u = true \/ x = v /\ c u = false)).
  { generalize Zero One (Ordered u v Twins). clear. unfold switch.
    destruct (Nat.eqb_spec u x), (Nat.eqb_spec v x), (c u) eqn:?, (c v) eqn:?; intuition congruence. }
  destruct Cases as [Alike Cases]. apply (IH (swap u v x)).
  - destruct (twins_order _ _ Twins). unfold ltof.
    destruct Cases as [[-> Colour]|[-> Colour]]; compare_nodes; rewrite <- ?Alike, Colour; lia.
  - rewrite <- (swapped_alike u v c Alike), switch_swapped.
    auto using reached_swapped, may_switch_swapped.
Qed.

End Twins.
