(* The upper bound: one weighted count bounds a moment of the switches, a second one their tail. *)
From Coq Require Import Reals List Lia Lra.
From Switchbound Require Import Statement Counting RealFacts Exponent Weighted GoodPairs.
Local Open Scope R_scope.

(* What the count with the second pair sums is, up to constants, at least s^j. *)
Lemma absorb delta e j : 0 < delta <= 1 -> 0 <= e -> 0 <= j <= 1 + e ->
  exists C, 0 <= C /\ forall s, 0 <= s -> power s j <= 2 / delta * (power s e * (delta * s - 1)) + C.
Proof.
  intros Hdelta He Hj. set (M := 2 / delta).
  assert (EM : M * delta = 2) by (unfold M; field; lra). assert (HM : 1 <= M) by nra.
  pose proof (power_nonneg M j). pose proof (Rmult_le_pos M _ ltac:(lra) (power_nonneg M e)).
  exists (power M j + M * power M e). split; [lra|]. intros s Hs.
  replace (M * (power s e * (delta * s - 1))) with (power s e * (M * delta * s - M)) by ring.
  rewrite EM. pose proof (power_nonneg s e) as Hpower. destruct (Rle_or_lt s M) as [Small|Large].
  - pose proof (power_mono s M j ltac:(lra) Small). pose proof (power_mono s M e He Small). nra.
  - assert (power s j <= s * power s e); [|nra].
    rewrite !power_pos, <- Rpower_succ by lra. apply Rle_Rpower; lra.
Qed.

Section Run.
Variables (lambda : R) (p : process) (G : graph) (c : colouring) (vs : list nat).
Hypothesis lambda_pos : 0 < lambda.
Hypothesis Hrun : run lambda p G c vs.
Let n := size G.
Let s := times vs.
Let d v := INR (degree G v).

(* The sum of degree * switches^j. *)
Definition moment j := sum n (fun v => d v * power (s v) j).

(* Step 4 of tight-theorem.md: the moment is O(edges). *)
Lemma moment_bound delta e j A C : 0 <= e -> good (lambda - delta) e -> 0 <= A ->
  (forall x, 0 <= x -> power x j <= A * (power x e * (delta * x - 1)) + C) ->
  moment j <= C * (2 * INR (edges G)).
Proof.
  intros He Good HA Absorb.
  set (t x := power x e). set (g x := (lambda - delta) * (x * t x)).
  set (term v := d v * (lambda * t (s v) * s v - t (s v) - g (s v))).
  assert (Count : sum n term <= 0).
  { apply (weighted_count lambda p G t g) with (c := c); [| |exact Hrun]; intros a b Hab.
    - split; [apply power_nonneg|now apply power_mono].
    - specialize (Good a b Hab). unfold g, t. lra. }
  apply Rle_trans with (sum n (fun v => A * term v + C * d v)).
  - apply sum_le. intros v _. specialize (Absorb (s v) (times_nonneg vs v)).
    apply (Rmult_le_compat_l (d v)) in Absorb; [|apply pos_INR]. unfold term, g, t. lra.
  - rewrite sum_plus, !sum_scale. unfold d, n at 2. rewrite <- sum_total, handshake, mult_INR.
    simpl (INR 2). clear - Count HA. nra.
Qed.

(* The switches beyond the first T of each node are paid for by the moment. *)
Lemma tail_bound e T : 0 <= e -> good lambda e -> 0 < T ->
  lambda * power T e * (INR (length vs) - INR n * T) <= moment e.
Proof.
  intros He Good HT. set (t x := power (Rmin x T) e). set (g x := lambda * (Rmin x T * t x)).
  set (term v := d v * (lambda * t (s v) * s v - t (s v) - g (s v))).
  assert (Count : sum n term <= 0).
  { apply (weighted_count lambda p G t g) with (c := c); [| |exact Hrun]; intros a b Hab.
    - split; [apply power_nonneg|apply power_mono, Rle_min_compat_r; lra].
    - unfold g, t. destruct (Rle_dec a T).
      + rewrite (Rmin_left a T) by lra. rewrite <- Rmult_plus_distr_l.
        apply Good. split; [lra|apply Rmin_glb; lra].
      + rewrite !Rmin_right by lra.
        pose proof (Rmult_le_pos T _ ltac:(lra) (power_nonneg T e)). nra. }
  assert (Hweight : 0 <= lambda * power T e) by (apply Rmult_le_pos; [lra|apply power_nonneg]).
  assert (Node : forall v, lambda * power T e * (s v - T) <= term v + d v * power (s v) e).
  { intros v. unfold term, g, t. destruct (Rle_dec (s v) T) as [Few|Many].
    - rewrite Rmin_left by lra. clear - Hweight Few. nra.
    - rewrite Rmin_right by lra. assert (Hd : 1 <= d v).
      { apply (le_INR 1). destruct (degree G v) eqn:E; [|lia].
        pose proof (times_isolated lambda p G vs v E c Hrun). unfold s in Many. lra. }
      pose proof (power_mono T (s v) e He ltac:(lra)) as Hmono.
      pose proof (Rmult_le_pos _ (s v - T) Hweight ltac:(lra)) as Hpos.
      clear - Hd Hmono Hpos. nra. }
  pose proof (sum_le n _ _ (fun v _ => Node v)) as All.
  rewrite sum_scale, sum_minus, sum_const, sum_plus in All.
  rewrite <- (times_total lambda p G vs c Hrun). unfold moment. fold n s. lra.
Qed.
End Run.

(* Step 5 of tight-theorem.md, with the threshold T = (m/n)^f. *)
Theorem upper_bound_holds : upper_bound.
Proof.
  intros lambda f Hl Hf. pose proof (f_range lambda Hl f Hf) as Rf.
  assert (Hj : 0 <= / f - 1) by (assert (/ f * f = 1) by (field; lra); nra).
  destruct (second_pair lambda f Hl Hf) as (delta & e & Hdelta & He & Hje & Good).
  destruct (absorb delta e (/ f - 1)) as (C & HC & Absorb); try lra.
  exists (1 + 2 * C / lambda). intros p n m G c vs Hn%lt_0_INR Hm%lt_0_INR Size Edges%le_INR Hrun.
  rewrite Rmult_assoc, order_by_density by assumption.
  set (T := Rpower (INR m / INR n) f). assert (HT : 0 < T) by apply Rpower_pos.
  pose proof (Rdiv_lt_0_compat 2 delta ltac:(lra) ltac:(lra)) as HA%Rlt_le.
  pose proof (moment_bound lambda p G c vs Hrun _ _ _ _ _ He Good HA Absorb) as Moment.
  pose proof (tail_bound lambda p G c vs (proj1 Hl) Hrun _ T Hj (first_pair _ _ Hl Hf) HT) as Tail.
  rewrite Size, power_pos in Tail by exact HT.
  pose proof (Rpower_pos T (/ f - 1)) as Hweight.
  assert (Em : INR n * (T * Rpower T (/ f - 1)) = INR m).
  { rewrite <- Rpower_succ, Rplus_minus by exact HT. unfold T.
    rewrite Rpower_mult, Rinv_r, Rpower_1; [field|apply Rdiv_lt_0_compat|]; lra. }
  set (weight := Rpower T (/ f - 1)) in *.
  apply (Rmult_le_compat_l C) in Edges; [|exact HC]. rewrite <- Em in Edges.
  apply Rmult_le_reg_l with (lambda * weight); [apply Rmult_lt_0_compat; lra|].
  apply Rle_trans with ((lambda + 2 * C) * (INR n * (T * weight))); [lra|right; field; lra].
Qed.
