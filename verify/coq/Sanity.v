(* The definitions allow what they should, and forbid what they should. *)
From Coq Require Import Reals List Bool Lia Lra Arith.
From Switchbound Require Import Statement RealFacts Exponent.
Import ListNotations.
Definition K (n : nat) : graph.
Proof.
  refine {| size := n; adj u v := negb (u =? v) |}; intros;
    [now rewrite Nat.eqb_sym|now rewrite Nat.eqb_refl].
Defined.
Ltac check := unfold run, switchable; cbn; intuition (try lia; try lra).
(* K5 with node 0 against three and with one: 3 - 1 >= lambda * 4 exactly up to 1/2. *)
Example at_threshold : run (1/2) Majority (K 5) (fun v => v <? 2) [0; 1]. Proof. check. Qed.
Example above_threshold : ~ run (51/100) Majority (K 5) (fun v => v <? 2) [0]. Proof. check. Qed.
Example no_way_back : ~ run (1/2) Majority (K 5) (fun v => v <? 2) [0; 0]. Proof. check. Qed.
Example minority : run (1/2) Minority (K 2) (fun _ => true) [0]. Proof. check. Qed.
Example not_majority : ~ run (1/2) Majority (K 2) (fun _ => true) [0]. Proof. check. Qed.
Example isolated : ~ run (1/2) Majority (K 1) (fun _ => true) [0]. Proof. check. Qed.
Example outside : ~ run (1/2) Minority (K 2) (fun _ => true) [2]. Proof. check. Qed.

(* Each edge is counted once. *)
Example edges_of_cliques : map (fun n => edges (K n)) [0; 1; 2; 3; 5] = [0; 0; 1; 3; 10].
Proof. reflexivity. Qed.

(* The known value f(1/3) = 1/3: the curve z^3 touches the line at z = 1/2. *)
Local Open Scope R_scope.
Example f_of_one_third : is_f (1/3) (1/3).
Proof.
  assert (Range : 0 < 1/3 < 1) by lra. split.
  - apply (dominates_iff _ Range). intros z Hz.
    assert (0 <= Rsqr (2 * z - 1) * (z + 1)) by (apply Rmult_le_pos; [apply Rle_0_sqr|lra]).
    assert (Log : ln (line (1/3) z) <= ln (z ^ 3)) by (apply ln_mono; unfold line, Rsqr in *; lra).
    rewrite ln_pow in Log by lra. simpl in Log. lra.
  - intros y Upper%(dominates_iff _ Range). specialize (Upper (1/2) ltac:(lra)).
    replace (line (1/3) (1/2)) with ((1/2) ^ 3) in Upper by (unfold line; field).
    rewrite ln_pow in Upper by lra. simpl in Upper. pose proof (ln_lt_0 (1/2) ltac:(lra)). nra.
Qed.
