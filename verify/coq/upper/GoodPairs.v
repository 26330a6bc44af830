(* Good pairs. The pair (l, p) of tight-theorem.md is written good l e here, with e = p - 1. *)
From Coq Require Import Reals Lra.
From Switchbound Require Import Statement RealFacts Exponent.
Local Open Scope R_scope.

Definition good (l e : R) : Prop := forall a b, 0 <= a <= b ->
  a * (power b e - power a e) <= l * (a * power a e + b * power b e).

(* The condition is homogeneous, so only z = a/b matters. *)
Lemma good_of_ratio l e : 0 <= l ->
  (forall z, 0 < z <= 1 -> z - l <= (1 + l) * Rpower z (1 + e)) -> good l e.
Proof.
  intros Hl H a b Hab. destruct (Req_dec a 0) as [->|Ha].
  - pose proof (Rmult_le_pos b _ ltac:(lra) (power_nonneg b e)). nra.
  - set (z := a / b). assert (Ea : a = z * b) by (unfold z; field; lra).
    assert (Hz : 0 < z <= 1) by nra. specialize (H z Hz). rewrite Rpower_succ in H by lra.
    rewrite !power_pos, Ea, <- Rpower_mult_distr by lra. pose proof (Rpower_pos b e).
    apply (Rmult_le_compat_l (b * Rpower b e)) in H; [lra|apply Rmult_le_pos; lra].
Qed.

(* Lowering the exponent by one leaves room to lower lambda. *)
Lemma lower_exponent lambda e : 0 < lambda < 1 -> 0 < e ->
  (forall z, 0 < z <= 1 -> z - lambda <= (1 + lambda) * Rpower z (1 + e)) ->
  exists delta, 0 < delta <= lambda /\
    forall z, 0 < z <= 1 -> z - (lambda - delta) <= (1 + (lambda - delta)) * Rpower z e.
Proof.
  intros Hl He H. set (high := Rpower (1 - lambda / 2) (/ e)). set (low := Rpower (lambda / 2) e).
  assert (Ehigh : Rpower high e = 1 - lambda / 2) by (apply Rpower_root; lra).
  assert (Hhigh : 0 < high < 1).
  { split; [apply Rpower_pos|]. rewrite <- (Rpower_one (/ e)).
    apply Rlt_Rpower_l; [now apply Rinv_0_lt_compat|lra]. }
  assert (Hlow : 0 < low) by apply Rpower_pos.
  pose proof (Rmin_l (lambda / 2) (low * (1 - high) / 2)) as D1.
  pose proof (Rmin_r (lambda / 2) (low * (1 - high) / 2)) as D2.
  assert (D0 : 0 < Rmin (lambda / 2) (low * (1 - high) / 2)) by (apply Rmin_pos; nra).
  set (delta := Rmin _ _) in *. exists delta. split; [lra|]. intros z Hz.
  specialize (H z Hz). rewrite Rpower_succ in H by lra.
  pose proof (Rpower_pos z e) as W0. pose proof (Rpower_le_1 z e Hz ltac:(lra)) as W1.
  assert (0 <= (lambda - delta) * Rpower z e) by (apply Rmult_le_pos; lra).
  destruct (Rle_dec z (lambda / 2)) as [Small|NotSmall]; [lra|].
  destruct (Rle_dec high z) as [Large|NotLarge].
  - pose proof (Rle_Rpower_l high z e ltac:(lra) ltac:(lra)). lra.
  - assert (low <= Rpower z e) by (apply Rle_Rpower_l; lra).
    assert (low * (1 - high) <= Rpower z e * (1 - z)) by (apply Rmult_le_compat; lra).
    assert (0 <= lambda * (Rpower z e * (1 - z))) by (repeat apply Rmult_le_pos; lra).
    assert (delta * Rpower z e <= delta * 1) by (apply Rmult_le_compat_l; lra). lra.
Qed.

Section TwoPairs.
Variables lambda f : R.
Hypothesis lambda_range : 0 < lambda < 1.
Hypothesis Hf : is_f lambda f.

(* (lambda, 1/f) is good. *)
Lemma first_pair : good lambda (/ f - 1).
Proof.
  apply good_of_ratio; [lra|]. rewrite Rplus_minus. now apply curve_above_line.
Qed.

(* (lambda - delta, max 1 (1/f - 1)) is good, for some delta > 0. *)
Lemma second_pair : exists delta e,
  0 < delta <= lambda /\ 0 <= e /\ / f - 1 <= 1 + e /\ good (lambda - delta) e.
Proof.
  destruct (Rle_dec (/ f) 2).
  - exists lambda, 0. repeat split; try lra. apply good_of_ratio; [lra|].
    intros z Hz. rewrite Rplus_0_r, Rpower_1; lra.
  - destruct (lower_exponent lambda (/ f - 1)) as (delta & Hdelta & H); try lra.
    { rewrite Rplus_minus. now apply curve_above_line. }
    exists delta, (/ f - 1 - 1). repeat split; try lra.
    apply good_of_ratio; [lra|]. now rewrite (Rplus_minus 1).
Qed.
End TwoPairs.
