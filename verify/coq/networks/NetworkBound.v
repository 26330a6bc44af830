(** * The upper bound for networks

    A run gives a CPS with weights. With unequal thresholds, a node's first switch may remove fewer
    conflicts than condition 1 asks. That doubles the term d(v) of the condition, so we halve the
    CPS. *)
From Coq Require Import Reals ZArith Bool Lia Lra.
From Switchbound Require Import Statement Counting RealFacts Neighbours RunGivesCps.
From Switchbound Require Import Weighted Moments Upper.
From Switchbound Require Import NetworkStatement WeightedStatement IntegerSums NetworkRuns NetworkCps.
Local Open Scope R_scope.

Section Run.
Variables (lambda : R) (p : process) (N : network) (c : colouring) (vs : list nat).
Hypothesis lambda_range : 0 < lambda < 1.
Hypothesis Legal : legal_run p N c vs.

Let w := real_weight N.
Let d v := IZR (weighted_degree N v).
Let T v colour := IZR (threshold N v colour).
Let s v := INR (switches vs v).
Let passes := weight_passed p N c vs.

Lemma degree_nonneg v : 0 <= d v.
Proof. apply IZR_le, weight_towards_range. Qed.

Lemma strength_is_degree v : strength N w v = d v.
Proof. apply real_degree. Qed.

Lemma passes_range u v : 0 <= passes u v <= w u v * s u.
Proof. apply weight_passed_range. Qed.

(** Condition 1, if the thresholds are above those of Rule II shifted apart by [extra]. *)
Lemma balance_with_extra v extra : (v < size N)%nat ->
  (1 + lambda) / 2 * d v - extra <= T v false -> (1 + lambda) / 2 * d v + extra <= T v true ->
  lambda * d v * s v + c_out N passes v <= c_in N passes v + d v + 2 * Rabs extra.
Proof.
  intros Hv From0 From1. destruct (network_conditions p N c vs v _ _ Legal Hv From0 From1) as [Balance _].
  fold passes (s v) (d v) in Balance. revert Balance. unfold Rabs. do 2 destruct Rcase_abs; lra.
Qed.

(** A node that can never leave some colour switches at most once, so it puts out at most d(v). *)
Lemma balance_one_way v colour : (v < size N)%nat -> d v < T v colour ->
  lambda * d v * s v + c_out N passes v <= c_in N passes v + 2 * d v.
Proof.
  intros Hv Stuck%lt_IZR. pose proof (degree_nonneg v) as Degree.
  assert (Once : 0 <= s v <= 1).
  { split; [apply pos_INR|apply (le_INR _ 1)].
    rewrite (switches_until_stuck N p v colour vs Stuck c Legal). destruct eqb; lia. }
  assert (Out : c_out N passes v <= s v * d v).
  { rewrite <- strength_is_degree. unfold strength. rewrite <- sum_neighbours_scale.
    apply sum_neighbours_le; [exact Hv|]. intros u _. rewrite Rmult_comm. apply passes_range. }
  assert (Into : 0 <= c_in N passes v).
  { apply sum_nonneg. intros u. destruct adj; [apply passes_range|lra]. }
  assert (Product : 0 <= s v * d v <= d v) by (clear - Once Degree; nra).
  clear - Out Into Product lambda_range. nra.
Qed.

Variable k : R.
Hypothesis Factor : bound_factor lambda N k.

Lemma factor_pos : 0 < k.
Proof. destruct Factor as [[-> _]|[-> _]]; lra. Qed.

Lemma network_condition_1 v : (v < size N)%nat ->
  lambda * d v * s v + c_out N passes v <= c_in N passes v + k * d v.
Proof.
  intros Hv. destruct Factor as [[-> Large]|[-> Large]].
  - pose proof (balance_with_extra v 0 Hv) as Balance. rewrite Rabs_R0 in Balance.
    pose proof (Large v false Hv). pose proof (Large v true Hv). unfold d, T in *. lra.
  - destruct (Large v Hv) as [Mean|[colour Stuck]]; [|now apply (balance_one_way v colour)].
    destruct (Rlt_or_le (d v) (T v false)); [now apply (balance_one_way v false)|].
    destruct (Rlt_or_le (d v) (T v true)); [now apply (balance_one_way v true)|].
    pose proof (balance_with_extra v ((T v true - T v false) / 2) Hv) as Balance.
    pose proof (Rmult_le_pos lambda (d v) ltac:(lra) (degree_nonneg v)).
    fold (d v) (T v false) (T v true) in Mean. unfold Rabs in Balance. destruct Rcase_abs; lra.
Qed.

Lemma cps_of_network_run :
  weighted_cps lambda N w (fun v => / k * s v) (fun u v => / k * passes u v).
Proof.
  pose proof (Rlt_le _ _ (Rinv_0_lt_compat k factor_pos)) as Inverse.
  split; auto using (real_weight_nonneg N), (real_weight_symmetric N).
  - intros v _. apply Rmult_le_pos; [exact Inverse|apply pos_INR].
  - intros u v _. pose proof (passes_range u v) as Range. clear - Inverse Range. nra.
  - intros v Hv%network_condition_1. apply (Rmult_le_compat_l _ _ _ Inverse) in Hv.
    rewrite (Rmult_plus_distr_l _ _ (k * _)), <- (Rmult_assoc _ k), Rinv_l in Hv
      by apply Rgt_not_eq, factor_pos.
    unfold c_in, c_out in *. rewrite strength_is_degree, !sum_neighbours_scale.
    change (fun u => passes v u) with (passes v) in Hv. lra.
Qed.

Lemma only_mobile_nodes_switch v : mobile N v = false -> s v = 0.
Proof.
  intros Stubborn%Z.leb_gt. unfold s.
  rewrite (stubborn_never_switches N p v c vs); [easy|intros []; lia|exact Legal].
Qed.

Lemma moment_le_volume : moment N w (fun v => / k * s v) 0 <= IZR (volume N).
Proof.
  unfold volume. rewrite Zsum_real. apply sum_le. intros v _. rewrite strength_is_degree.
  destruct (mobile N v) eqn:Mobile.
  - pose proof (degree_nonneg v). unfold power, d in *. destruct Rlt_dec; rewrite ?Rpower_O; lra.
  - rewrite only_mobile_nodes_switch, Rmult_0_r, power_zero by exact Mobile. lra.
Qed.

Lemma scaled_back A bound : sum_over N A (fun v => / k * s v) <= bound ->
  sum_over N A s <= k * bound.
Proof.
  rewrite sum_over_scale, (Rmult_comm (/ k)), (Rmult_comm k). apply div_le_iff, factor_pos.
Qed.

Variables (A : nat -> bool) (a V : R).
Hypothesis Heavy : heavy_set N A a.
Hypothesis Volume : 0 < V /\ IZR (volume N) <= V.
Let n := INR (count A (size N)).

Lemma switches_in_set f : is_f lambda f ->
  sum_over N A s <= k * ((1 / lambda + 1 / delta lambda f) * n * Rpower (V / (a * n)) f).
Proof.
  intros Hf. destruct Heavy as (Hn%lt_0_INR & Ha & Degrees). pose proof moment_le_volume.
  apply scaled_back, (weighted_set_bound _ _ _ _ _ cps_of_network_run);
    unfold n; try (assumption || lra).
  intros v. rewrite strength_is_degree. apply Degrees.
Qed.

Lemma switches_in_set_by_epsilon epsilon f : 0 < epsilon < lambda -> is_f (lambda - epsilon) f ->
  sum_over N A s <= k * (1 / epsilon * n * Rpower (V / (a * n)) f).
Proof.
  intros Hepsilon Hf. destruct Heavy as (Hn%lt_0_INR & Ha & Degrees). pose proof moment_le_volume.
  apply scaled_back, (weighted_epsilon_bound _ _ _ _ _ cps_of_network_run);
    unfold n; try (assumption || lra).
  intros v. rewrite strength_is_degree. apply Degrees.
Qed.
End Run.

Theorem network_set_bound_holds : network_set_bound.
Proof.
  intros lambda f k p N c vs A a Hlambda Hf Factor Legal Heavy Volume%IZR_lt.
  apply (switches_in_set lambda p N c); auto using Rle_refl.
Qed.

Theorem network_epsilon_bound_holds : network_epsilon_bound.
Proof.
  intros lambda epsilon f k p N c vs A a Hepsilon Hlambda Hf Factor Legal Heavy Volume%IZR_lt.
  apply (switches_in_set_by_epsilon lambda p N c); auto using Rle_refl. lra.
Qed.

Lemma volume_le_twice_weight N : (volume N <= 2 * weight_of_edges N (fun _ _ => true))%Z.
Proof.
  rewrite <- weighted_handshake. apply Zsum_le. intros v _.
  destruct mobile; [reflexivity|apply weight_towards_range].
Qed.

Lemma volume_pos N a : heavy_set N (mobile N) a -> (0 < volume N)%Z.
Proof.
  intros ((v & Hv & Mobile)%count_witness & Ha & Degrees). specialize (Degrees v Hv Mobile).
  apply Z.lt_le_trans with (weighted_degree N v); [apply lt_IZR; lra|].
  rewrite <- (Zsum_at (size N) v _ Hv). apply Zsum_le. intros u _.
  pose proof (weight_towards_range N u (fun _ => true)).
  destruct (Nat.eqb_spec u v) as [->|]; [rewrite Mobile|destruct (mobile N u)]; lia.
Qed.

Theorem network_run_bound_holds : network_run_bound.
Proof.
  intros lambda f k p N c vs a Hlambda Hf Factor Legal Heavy n W.
  eapply Rle_trans; [|apply (switches_in_set lambda p N c vs Hlambda Legal k Factor); auto].
  - rewrite <- (switches_total (may_switch p N) (size N) vs) with (c := c).
    + apply sum_le. intros v _. destruct (mobile N v) eqn:Mobile; [lra|].
      right. now apply (only_mobile_nodes_switch p N c).
    + now intros ? ? [].
    + now apply legal_run_obeys.
  - pose proof (IZR_lt _ _ (volume_pos N a Heavy)).
    pose proof (IZR_le _ _ (volume_le_twice_weight N)) as Twice. rewrite mult_IZR in Twice.
    unfold W. lra.
Qed.
