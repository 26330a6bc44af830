(** * A run of a network gives a CPS with weights *)
From Coq Require Import Reals ZArith Bool Lia Lra.
From Switchbound Require Import Statement RealFacts Neighbours RunGivesCps.
From Switchbound Require Import NetworkStatement IntegerSums NetworkRuns.
Local Open Scope R_scope.

Definition real_weight (N : network) (u v : nat) : R := IZR (Z.abs (edge_weight N u v)).

Lemma real_weight_nonneg N u v : 0 <= real_weight N u v.
Proof. apply IZR_le, Z.abs_nonneg. Qed.

Lemma real_weight_symmetric N u v : real_weight N u v = real_weight N v u.
Proof. unfold real_weight. now rewrite weight_symmetric. Qed.

Lemma real_weight_towards N v P :
  IZR (weight_towards N v P) = sum_neighbours N v (fun u => real_weight N v u * ind (P u)).
Proof.
  unfold weight_towards. rewrite Zsum_real. apply sum_ext. intros u. unfold real_weight.
  destruct (adj N v u), (P u); simpl; lra.
Qed.

Lemma real_degree (N : network) v : sum_neighbours N v (real_weight N v) = IZR (weighted_degree N v).
Proof.
  unfold weighted_degree. rewrite real_weight_towards. apply sum_ext. intros u. destruct adj; simpl; lra.
Qed.

(** On an edge of negative weight, the process is the other one. *)
Definition process_on (p : process) (N : network) (u v : nat) : process :=
  if (edge_weight N u v <? 0)%Z then match p with Majority => Minority | Minority => Majority end
  else p.

Lemma conflict_on p N c v u : conflict (process_on p N v u) c v u = in_conflict p N c v u.
Proof. unfold in_conflict, conflict, process_on. now destruct (_ <? _)%Z, p, (eqb _ _). Qed.

Section Run.
Variables (p : process) (N : network) (c : colouring) (vs : list nat).

Let w := real_weight N.
Let kind := process_on p N.
Let s v := INR (switches vs v).

(** The weight of the conflicts that u created and v removed. *)
Definition weight_passed : nat -> nat -> R := flow w kind c vs.

Lemma weight_passed_range u v : 0 <= weight_passed u v <= w u v * s u.
Proof.
  split; [apply Rmult_le_pos|apply Rmult_le_compat_l];
    try apply real_weight_nonneg; [apply pos_INR|apply passed_le_switches].
Qed.

(** Conditions 1 and 2, for any two numbers that are at most the thresholds of v. *)
Lemma network_conditions v t0 t1 : legal_run p N c vs -> (v < size N)%nat ->
  t0 <= IZR (threshold N v false) -> t1 <= IZR (threshold N v true) ->
  let d := IZR (weighted_degree N v) in
  (t0 + t1 - d) * s v + c_out N weight_passed v <= c_in N weight_passed v + d + Rabs (t0 - t1) /\
  c_out N weight_passed v <= (d - (t0 + t1) / 2) * s v + Rabs (t0 - t1) / 2.
Proof.
  intros Legal Hv From0 From1 d.
  assert (Kinds : forall a b, kind a b = kind b a).
  { intros a b. unfold kind, process_on. now rewrite weight_symmetric. }
  pose proof (node_balance N w kind (real_weight_nonneg N) (real_weight_symmetric N) Kinds c vs v Hv)
    as Balance.
  fold weight_passed (s v) in Balance. unfold w at 1 3 in Balance. rewrite real_degree in Balance.
  assert (Few : created_by N w kind c vs v <=
                (d - (t0 + t1) / 2) * s v + (t1 - t0) / 2 * (ind (after c vs v) - ind (c v))).
  { apply (few_created N w kind (may_switch p N)); [|now apply legal_run_obeys].
    intros now [_ Enough%IZR_le]. unfold w.
    rewrite <- real_weight_towards, weight_towards_others, minus_IZR. fold d.
    rewrite (weight_towards_agree N v _ (in_conflict p N now v)).
    - unfold conflict_weight in Enough. destruct (now v); lra.
    - intros u _ _. apply conflict_on. }
  assert (Out : c_out N weight_passed v <= created_by N w kind c vs v).
  { apply sum_neighbours_le; [exact Hv|]. intros u _. apply Rmult_le_compat_l; [apply real_weight_nonneg|].
    pose proof (passed_le_created (kind v u) vs v u c false). simpl in *. lra. }
  fold d in Balance. unfold Rabs. destruct Rcase_abs, (after c vs v), (c v); simpl in Few; lra.
Qed.

End Run.
