(** * The upper bound

    We first bound the switches in any set of nodes, given a lower bound on their degrees. There are
    two such bounds: one with the exponent f, from a moment and a tail, and one with the exponent
    f(lambda - epsilon), from a moment alone. All other upper bounds are special cases, those for
    networks too. *)
From Coq Require Import Reals List Lia Lra.
From Switchbound Require Import Statement Counting RealFacts Neighbours Exponent Root.
From Switchbound Require Import RunGivesCps Weighted GoodPairs Moments.
Local Open Scope R_scope.

(** ** A set of nodes *)

Section SetOfNodes.
Variables (lambda : R) (G : graph) (w : nat -> nat -> R) (s : nat -> R) (c : nat -> nat -> R).
Hypothesis Hcps : weighted_cps lambda G w s c.
Let d_nonneg := strength_nonneg lambda G w s c Hcps.

(** A has at most n nodes, of degree at least a. The degrees of all nodes that switch add up to at
    most [volume]. *)
Variables (A : nat -> bool) (n a volume : R).
Hypothesis n_large : 0 < n /\ INR (count A (size G)) <= n.
Hypothesis a_pos : 0 < a.
Hypothesis degrees_large : forall v, (v < size G)%nat -> A v = true -> a <= strength G w v.
Hypothesis volume_large : 0 < volume /\ moment G w s 0 <= volume.
Let density := volume / (a * n).

Lemma density_pos : 0 < density.
Proof. apply Rdiv_lt_0_compat; [lra|]. apply Rmult_lt_0_compat; lra. Qed.

(** The bound with the exponent f. The threshold T balances the first T switches of each node
    against all the later ones. *)
Theorem weighted_set_bound f : 0 < lambda < 1 -> is_f lambda f ->
  sum_over G A s <= (1 / lambda + 1 / delta lambda f) * n * Rpower density f.
Proof.
  intros Hlambda Hf. pose proof (f_range lambda Hlambda f Hf) as Range.
  pose proof (inverse_f_large lambda Hlambda f Hf) as Inverse.
  pose proof (delta_range lambda f Hlambda Hf) as Hroom.
  destruct (second_pair lambda f Hlambda Hf) as (e & He & Hje & Second).
  set (room := delta lambda f) in *. set (j := / f - 1) in *.
  assert (Hj : 0 <= j) by (unfold j; lra).
  set (X := Rpower density f). assert (HX : 0 < X) by apply Rpower_pos.
  set (T := X / room). assert (HT : 0 < T) by (apply Rdiv_lt_0_compat; lra).
  set (late := sum_over G A (excess s T)).
  (* The first T switches of each node. *)
  assert (Early : sum_over G A s <= T * n + late).
  { apply Rle_trans with (sum_over G A (fun v => T + excess s T v)).
    - apply sum_over_le. intros v _ _. pose proof (Rmax_r 0 (s v - T)). unfold excess. lra.
    - rewrite sum_over_plus, sum_over_const.
      apply Rplus_le_compat_r, Rmult_le_compat_l; lra. }
  (* The later ones are bounded by the moment of order j, and that by the volume. *)
  assert (Tail : lambda * Rpower T j * (a * late) <= moment G w s j).
  { eapply Rle_trans; [|apply (tail_bound lambda G w s c Hcps j T); try lra; now apply first_pair].
    apply Rmult_le_compat_l; [apply Rmult_le_pos; [lra|left; apply Rpower_pos]|].
    apply sum_over_by_degree; [exact degrees_large|exact d_nonneg|]. intros v. apply Rmax_l. }
  pose proof (moment_bound lambda G w s c Hcps room e j (proj1 Hroom) Second He (conj Hj Hje))
    as Moment.
  assert (Balance : Rpower room j * Rpower T j * X = density).
  { rewrite Rpower_mult_distr by lra. replace (room * T) with X by (unfold T; field; lra).
    rewrite Rmult_comm, <- Rpower_succ by exact HX. unfold j. rewrite Rplus_minus.
    apply root_Rpower; [exact density_pos|lra]. }
  assert (Late : late <= n * X / lambda).
  { apply le_div_iff; [lra|].
    apply Rmult_le_reg_l with (Rpower room j * Rpower T j * a).
    { repeat apply Rmult_lt_0_compat; auto using Rpower_pos. }
    apply (Rmult_le_compat_l (Rpower room j)) in Tail; [|left; apply Rpower_pos].
    apply Rle_trans with volume; [lra|].
    replace volume with (density * (a * n)) by (unfold density; field; lra).
    rewrite <- Balance. lra. }
  unfold T in Early. lra.
Qed.

(** The bound with the exponent f(lambda - epsilon). The first pair of lambda - epsilon already
    leaves room, so it bounds the moment of order 1/f. *)
Theorem weighted_epsilon_bound epsilon f :
  0 < epsilon < lambda -> lambda < 1 -> is_f (lambda - epsilon) f ->
  sum_over G A s <= 1 / epsilon * n * Rpower density f.
Proof.
  intros Hepsilon Hlambda Hf. assert (Smaller : 0 < lambda - epsilon < 1) by lra.
  pose proof (f_range _ Smaller f Hf) as Range. pose proof (inverse_f_large _ Smaller f Hf).
  set (X := Rpower density f). assert (HX : 0 < X) by apply Rpower_pos.
  set (unit := epsilon / X). assert (Hunit : 0 < unit) by (apply Rdiv_lt_0_compat; lra).
  (* In this unit, the powers 1/f of the switches in A add up to at most n ... *)
  assert (Powers : Rpower unit (/ f) * sum_over G A (fun v => power (s v) (/ f)) <= n).
  { assert (Moment : Rpower epsilon (/ f) * moment G w s (/ f) <= moment G w s 0).
    { apply (moment_bound lambda G w s c Hcps epsilon (/ f - 1)); try lra. now apply first_pair. }
    assert (Part : a * sum_over G A (fun v => power (s v) (/ f)) <= moment G w s (/ f)).
    { apply sum_over_by_degree; auto using power_nonneg. }
    apply (Rmult_le_compat_l (Rpower epsilon (/ f))) in Part; [|left; apply Rpower_pos].
    assert (Scale : Rpower epsilon (/ f) = Rpower unit (/ f) * density).
    { rewrite <- (root_Rpower density f density_pos), Rpower_mult_distr by (fold X; lra).
      f_equal. unfold unit. fold X. field. lra. }
    apply Rmult_le_reg_l with (density * a); [apply Rmult_lt_0_compat; auto using density_pos|].
    apply Rle_trans with volume; [rewrite Scale in Part, Moment; lra|].
    right. unfold density. field. lra. }
  (* ... and so do the switches themselves, by Bernoulli's inequality. *)
  assert (Linear : sum_over G A (fun v => unit * s v) <=
                   sum_over G A (fun v => (1 - f) + f * (Rpower unit (/ f) * power (s v) (/ f)))).
  { apply sum_over_le. intros v Hv _.
    destruct (switches_nonneg _ _ _ _ _ Hcps v Hv) as [Busy| <-]; [|rewrite power_zero; lra].
    assert (Scaled : 0 < unit * s v) by now apply Rmult_lt_0_compat.
    rewrite power_pos, Rpower_mult_distr by assumption.
    pose proof (bernoulli (Rpower (unit * s v) (/ f)) f (Rpower_pos _ _) ltac:(lra)) as Tangent.
    rewrite Rpower_root in Tangent; lra. }
  rewrite sum_over_plus, !sum_over_scale, sum_over_const in Linear.
  apply (Rmult_le_compat_l f) in Powers; [|lra].
  pose proof (Rmult_le_compat_l (1 - f) _ _ ltac:(lra) (proj2 n_large)) as Members.
  apply Rmult_le_reg_l with unit; [exact Hunit|].
  apply Rle_trans with n; [lra|]. right. unfold unit. field. lra.
Qed.
End SetOfNodes.

(** ** Graphs without weights *)

Lemma unit_moment G s : moment G (fun _ _ => 1) s 0 <= 2 * INR (edges G).
Proof.
  rewrite <- sum_degrees. apply sum_le. intros v _. pose proof (pos_INR (degree G v)).
  rewrite unit_strength. unfold power. destruct Rlt_dec; rewrite ?Rpower_O; lra.
Qed.

Lemma set_bound_general lambda G s c (Hcps : cps lambda G s c) A n a volume f :
  0 < n /\ INR (count A (size G)) <= n -> 0 < a ->
  (forall v, (v < size G)%nat -> A v = true -> a <= INR (degree G v)) ->
  0 < volume /\ 2 * INR (edges G) <= volume -> 0 < lambda < 1 -> is_f lambda f ->
  sum_over G A s <= (1 / lambda + 1 / delta lambda f) * n * Rpower (volume / (a * n)) f.
Proof.
  intros Hn Ha Degrees Volume. pose proof (unit_moment G s).
  apply (weighted_set_bound lambda G _ s c (cps_is_weighted _ _ _ _ Hcps)); try lra.
  intros v. rewrite unit_strength. apply Degrees.
Qed.

(** A set with a node that is not isolated shows that there is an edge. *)
Lemma set_has_edge G A a : (1 <= count A (size G))%nat -> (1 <= a)%nat ->
  (forall v, (v < size G)%nat -> A v = true -> (a <= degree G v)%nat) -> 0 < INR (edges G).
Proof.
  intros (v & Hv & Member)%count_witness Ha Degrees.
  apply lt_0_INR, edges_positive. exists v. specialize (Degrees v Hv Member). lia.
Qed.

(** The first bound, with the exact size of A and the exact number of edges. *)
Theorem set_bound_holds : set_bound.
Proof.
  intros lambda f G s c A a Hlambda Hf Hcps HA Ha Degrees n m.
  pose proof (set_has_edge G A a HA Ha Degrees). apply lt_0_INR in HA, Ha.
  apply (set_bound_general lambda G s c Hcps); unfold n, m; auto using le_INR; lra.
Qed.

(** The second bound, likewise. *)
Theorem epsilon_set_bound_holds : epsilon_set_bound.
Proof.
  intros lambda epsilon f G s c A a Hepsilon Hlambda Hf Hcps HA Ha Degrees n m.
  pose proof (set_has_edge G A a HA Ha Degrees). apply lt_0_INR in HA, Ha.
  pose proof (unit_moment G s).
  apply (weighted_epsilon_bound lambda G _ s c (cps_is_weighted _ _ _ _ Hcps));
    unfold n, m; try (assumption || lra).
  intros v Hv Member. rewrite unit_strength. auto using le_INR.
Qed.

(** ** All nodes *)

(** The set of the nodes that are not isolated. *)
Definition linked (G : graph) (v : nat) : bool := Nat.ltb 0 (degree G v).

Lemma linked_degree G v : linked G v = true -> (1 <= degree G v)%nat.
Proof. apply Nat.ltb_lt. Qed.

(** They make all the switches. *)
Lemma switches_are_linked lambda G s c : cps lambda G s c ->
  sum (size G) s <= sum_over G (linked G) s.
Proof.
  intros [System _]. apply sum_le. intros v Hv. unfold linked.
  destruct (Nat.ltb_spec 0 (degree G v)) as [Linked|Isolated]; [lra|].
  rewrite (isolated_rest _ _ _ _ System v Hv) by lia. lra.
Qed.

(** The bound for every CPS is the case a = 1. *)
Theorem cps_bound_holds : cps_bound.
Proof.
  intros lambda f G s c Hlambda Hf Hcps Edge%linked_nodes_positive n m.
  eapply Rle_trans; [exact (switches_are_linked lambda G s c Hcps)|].
  rewrite <- (Rmult_1_l n) at 2.
  apply (set_bound_holds lambda f G s c (linked G) 1%nat); auto using linked_degree.
Qed.

(** So is the bound with epsilon. *)
Theorem epsilon_bound_holds : epsilon_bound.
Proof.
  intros lambda epsilon f G s c Hepsilon Hlambda Hf Hcps Edge%linked_nodes_positive n m.
  eapply Rle_trans; [exact (switches_are_linked lambda G s c Hcps)|].
  rewrite <- (Rmult_1_l n) at 2.
  apply (epsilon_set_bound_holds lambda epsilon f G s c (linked G) 1%nat); auto using linked_degree.
Qed.

(** A run has as many switches as its CPS. *)
Theorem run_bound_holds : run_bound.
Proof.
  intros lambda f p G c vs Hlambda Hf [Hcps <-]%cps_of_run.
  exact (cps_bound_holds lambda f G _ _ Hlambda Hf Hcps).
Qed.

(** ** The order of growth *)

Section Order.
Variables lambda f : R.
Hypothesis lambda_range : 0 < lambda < 1.
Hypothesis Hf : is_f lambda f.

Definition constant : R := 1 / lambda + 1 / delta lambda f.

Lemma constant_pos : 0 < constant.
Proof.
  pose proof (delta_range lambda f lambda_range Hf).
  apply Rplus_lt_0_compat; apply Rdiv_lt_0_compat; lra.
Qed.

(** The bound still holds if we count isolated nodes too, and overestimate the edges. *)
Lemma cps_bound_by_volume G s c volume : cps lambda G s c -> (1 <= size G)%nat ->
  0 < volume -> 2 * INR (edges G) <= volume ->
  sum (size G) s <= constant * INR (size G) * Rpower (volume / INR (size G)) f.
Proof.
  intros Hcps Hn%lt_0_INR Positive Volume.
  eapply Rle_trans; [exact (switches_are_linked lambda G s c Hcps)|].
  rewrite <- (Rmult_1_l (INR (size G))) at 2.
  apply (set_bound_general lambda G s c Hcps); auto using le_INR, count_at_most, Rlt_0_1.
  intros v _ Linked%linked_degree. exact (le_INR 1 _ Linked).
Qed.

(** The volume of a graph on n nodes is at most n * n. *)
Lemma volume_le_square G : 2 * INR (edges G) <= INR (size G) * INR (size G).
Proof.
  pose proof (le_INR _ _ (twice_edges_le_square G)) as Square.
  now rewrite !mult_INR in Square.
Qed.

(** So every CPS on n nodes has O(n^(1+f)) switches ... *)
Lemma cps_bound_in_n G s c : cps lambda G s c -> (1 <= size G)%nat ->
  sum (size G) s <= constant * Rpower (INR (size G)) (1 + f).
Proof.
  intros Hcps Hn. pose proof (lt_0_INR _ Hn) as Positive.
  rewrite Rpower_succ, <- Rmult_assoc by exact Positive.
  replace (INR (size G)) with (INR (size G) * INR (size G) / INR (size G)) at 2 by (field; lra).
  apply (cps_bound_by_volume G s c); auto using Rmult_lt_0_compat, volume_le_square.
Qed.

(** ... and so has every run. *)
Lemma run_bound_in_n p G c vs : run lambda p G c vs -> (1 <= size G)%nat ->
  INR (length vs) <= constant * Rpower (INR (size G)) (1 + f).
Proof. intros [Hcps <-]%cps_of_run. exact (cps_bound_in_n G _ _ Hcps). Qed.
End Order.

(** With at most m edges, the volume is at most 2m. *)
Theorem upper_bound_holds : upper_bound.
Proof.
  intros lambda f Hlambda Hf. exists (constant lambda f * Rpower 2 f).
  intros p n m G c vs Hn Hm%lt_0_INR <- Edges%le_INR [Hcps <-]%cps_of_run.
  eapply Rle_trans.
  { apply (cps_bound_by_volume lambda f Hlambda Hf G _ _ (2 * INR m) Hcps Hn); lra. }
  apply lt_0_INR in Hn.
  rewrite (Rmult_assoc (_ * Rpower 2 f)), order_by_density by assumption.
  replace (2 * INR m / INR (size G)) with (2 * (INR m / INR (size G))) by lra.
  rewrite <- Rpower_mult_distr; [lra|lra|now apply Rdiv_lt_0_compat].
Qed.

(** ** The case lambda = 1/3 *)

(** Here h (1/2) = ln (4/3). *)
Lemma delta_of_one_third : delta (1 / 3) (1 / 3) = 1 / 12.
Proof.
  assert (AtHalf : h (1 / 3) (1 / 3 / (1 - 1 / 3)) = ln (2 * 2 / 3)).
  { replace (1 / 3 / (1 - 1 / 3)) with (1 / 2) by field. unfold h.
    replace (1 / 3 / (1 - 1 / 2)) with (2 / 3) by field.
    replace ((1 + 1 / 3) / (1 / 2)) with (2 * 2 * 2 / 3) by field.
    rewrite !ln_quotient, !ln_mult by lra. field. }
  unfold delta. destruct Rle_dec; [lra|].
  rewrite AtHalf, exp_Ropp, exp_ln by lra. field.
Qed.

(** So the constant is 3 + 12. *)
Theorem bound_at_one_third_holds : bound_at_one_third.
Proof.
  split; [exact f_of_one_third|]. split; [exact delta_of_one_third|]. intros G Hn.
  replace 15 with (constant (1 / 3) (1 / 3))
    by (unfold constant; rewrite delta_of_one_third; field).
  replace (4 / 3) with (1 + 1 / 3) by field.
  assert (Range : 0 < 1 / 3 < 1) by lra. split.
  - intros s c Hcps. exact (cps_bound_in_n _ _ Range f_of_one_third G s c Hcps Hn).
  - intros p c vs Run. exact (run_bound_in_n _ _ Range f_of_one_third p G c vs Run Hn).
Qed.
