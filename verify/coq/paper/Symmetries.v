(* Two ways from a majority run to a minority run, and back. *)
From Coq Require Import Reals List Bool Arith FunctionalExtensionality.
From Switchbound Require Import Statement Counting Endings PaperStatement Undoing.

(* Rule II looks only at which of the node's edges are in conflict. *)
Lemma switchable_by_conflicts lambda G p c p' c' v :
  (forall u, edge G v u -> conflict p' c' v u = conflict p c v u) ->
  switchable lambda p G c v -> switchable lambda p' G c' v.
Proof.
  intros Same (Hv & Degree & Rule). split; [exact Hv|split; [exact Degree|]].
  assert (Counts : forall test : bool -> bool,
            count (fun u => adj G v u && test (conflict p' c' v u)) (size G) =
            count (fun u => adj G v u && test (conflict p c v u)) (size G)).
  { intros test. apply count_ext. intros u Hu.
    destruct (adj G v u) eqn:Adjacent; [now rewrite Same|reflexivity]. }
  now rewrite (Counts negb), (Counts (fun x => x)).
Qed.

(* Exactly one end of each edge is inverted, and that commutes with switching. *)
Theorem flipping_one_side_holds : flipping_one_side.
Proof.
  intros lambda p G side c vs Bipartite. revert c.
  induction vs as [|v rest IH]; intros c; [easy|]. intros [First Rest]. split.
  - revert First. apply switchable_by_conflicts. intros u Edge%Bipartite. unfold conflict.
    now destruct p, (side v), (side u), (c v), (c u).
  - replace (switch _ v) with (fun u => xorb (side u) (switch c v u)); [now apply IH|].
    extensionality u. unfold switch. now destruct (u =? v), (side u), (c u).
Qed.

(* The conflicts that a switch removes are, for the other process, the ones that it creates. *)
Lemma switchable_back lambda p G c v :
  switchable lambda p G c v -> switchable lambda (opposite p) G (switch c v) v.
Proof.
  apply switchable_by_conflicts. intros u (_ & _ & Adjacent). unfold conflict, switch.
  rewrite Nat.eqb_refl. destruct (Nat.eqb_spec u v) as [->|].
  - now rewrite adj_no_loops in Adjacent.
  - now destruct p, (c v), (c u).
Qed.

(* So each switch can be undone in turn, from the last to the first. *)
Theorem reversal_holds : reversal.
Proof.
  intros lambda p G c vs. revert c.
  induction vs as [|v rest IH]; intros c; [easy|]. intros [First Rest].
  simpl. apply run_snoc; [now apply IH|]. rewrite after_reversed. now apply switchable_back.
Qed.
