(* Control sequences by phase, and their smoothing. *)
From Coq Require Import Reals Bool Lia Lra ZArith.
From Switchbound Require Import Statement Counting RealFacts.
Local Open Scope R_scope.

(* All difference quotients of F lie between a and b. *)
Definition slopes (a b : R) (F : R -> R) :=
  forall x y, x <= y -> a * (y - x) <= F y - F x <= b * (y - x).

(* Slopes multiply. *)
Lemma slopes_compose a b F a' b' F' : 0 <= a -> 0 <= b -> 0 <= a' ->
  slopes a b F -> slopes a' b' F' -> slopes (a * a') (b * b') (fun x => F (F' x)).
Proof.
  intros Ha Hb Ha' HF HF' x y Hxy. specialize (HF' x y Hxy).
  specialize (HF (F' x) (F' y) ltac:(nra)). nra.
Qed.

(* Distances shrink by the upper slope. *)
Lemma slopes_contract a b F x y d : 0 <= a -> 0 <= b -> slopes a b F ->
  - d <= x - y <= d -> - (b * d) <= F x - F y <= b * d.
Proof.
  intros Ha Hb HF Hd. destruct (Rle_or_lt x y) as [L|L%Rlt_le]; specialize (HF _ _ L); nra.
Qed.

(** * Linear interpolation of a sequence with steps 0 and 1 *)

Section Interpolation.
Variable o : Z -> Z.
Hypothesis o_slow : forall c, (o c <= o (c + 1) <= o c + 1)%Z.

Definition interpolate x :=
  let c := floor x in IZR (o c) + (x - IZR c) * (IZR (o (c + 1)) - IZR (o c)).

Lemma interpolate_integer c : interpolate (IZR c) = IZR (o c).
Proof. unfold interpolate. rewrite (floor_unique _ c); lra. Qed.

(* Many steps of 0 or 1. *)
Lemma slow_range a b : (a <= b)%Z -> 0 <= IZR (o b) - IZR (o a) <= IZR b - IZR a.
Proof.
  intros H. rewrite <- !minus_IZR.
  enough (0 <= o b - o a <= b - a)%Z by (split; now apply IZR_le).
  pattern b. apply Zlt_lower_bound_ind with (z := a); [|exact H]. clear b H. intros b IH H.
  destruct (Z.eq_dec a b) as [->|]; [lia|]. specialize (IH (b - 1)%Z). specialize (o_slow (b - 1)).
  rewrite Z.sub_add in o_slow. lia.
Qed.

(* The interpolation never falls, and never rises faster than its argument. *)
Lemma interpolate_slopes : slopes 0 1 interpolate.
Proof.
  intros x y Hxy. unfold interpolate. pose proof (floor_mono x y Hxy) as Hab.
  pose proof (floor_spec x) as Hx. pose proof (floor_spec y) as Hy.
  set (a := floor x) in *. set (b := floor y) in *.
  pose proof (slow_range a (a + 1) ltac:(lia)) as Sa. rewrite plus_IZR in Sa.
  destruct (Z.eq_dec a b) as [<-|]; [nra|].
  pose proof (slow_range b (b + 1) ltac:(lia)) as Sb.
  pose proof (slow_range (a + 1) b ltac:(lia)) as Between. rewrite plus_IZR in Sb, Between.
  assert (0 <= (IZR a + 1 - x) * (IZR (o (a + 1)) - IZR (o a)) <= IZR a + 1 - x)
    by (clear - Hx Sa; nra).
  assert (0 <= (y - IZR b) * (IZR (o (b + 1)) - IZR (o b)) <= y - IZR b) by (clear - Hy Sb; nra).
  lra.
Qed.
End Interpolation.

Section Control.
Variable mu : R.
Hypothesis mu_range : 0 < mu < 1.
Let beta := (1 - mu) / 2.

(** * Control sequences *)

(* The count of the input of phase phi, when its consumer makes switch number c. *)
Definition control (phi : R) (c : Z) : Z :=
  (c - floor (IZR c * beta + phi) - floor (IZR c * beta - beta + phi))%Z.

(* An input makes at most one switch for each switch of its consumer ... *)
Lemma control_slow phi c : (control phi c <= control phi (c + 1) <= control phi c + 1)%Z.
Proof.
  unfold control. rewrite plus_IZR.
  replace ((IZR c + 1) * beta - beta) with (IZR c * beta) by ring.
  pose proof (floor_step (IZR c * beta - beta + phi) ((IZR c + 1) * beta + phi)
                ltac:(unfold beta; lra)). lia.
Qed.

(* ... and mu of them on average. *)
Lemma control_rate phi c : 0 <= phi <= 1 -> -2 <= IZR (control phi c) - mu * IZR c <= 5 / 2.
Proof.
  intros Hphi. unfold control. rewrite !minus_IZR.
  pose proof (floor_spec (IZR c * beta + phi)). pose proof (floor_spec (IZR c * beta - beta + phi)).
  unfold beta in *. lra.
Qed.

(* The phase j/q disagrees with c only where the two floors differ. *)
Definition agrees (q : nat) (c : Z) (j : nat) := eqb (Z.odd (control (INR j / INR q) c)) (Z.odd c).

Definition floor_sum (q : nat) (u : R) := sum q (fun j => IZR (floor (u + INR j / INR q))).

(* Shifting all phases by b/q carries b of them past an integer. *)
Lemma floor_sum_shift q u b : (0 < q)%nat -> floor_sum q (u + INR b / INR q) = floor_sum q u + INR b.
Proof.
  intros Hq%lt_0_INR.
  assert (One : forall v, floor_sum q (v + / INR q) = floor_sum q v + 1).
  { intros v. unfold floor_sum. set (h j := IZR (floor (v + INR j / INR q))).
    rewrite (sum_ext _ _ (fun j => h (S j))), sum_telescope.
    - unfold h at 2 3. replace (v + INR q / INR q) with (v + INR 0 / INR q + 1) by (simpl; field; lra).
      rewrite floor_plus_1, plus_IZR. ring.
    - intros j. unfold h. rewrite S_INR. do 2 f_equal. field. lra. }
  induction b as [|b IH].
  - simpl. unfold Rdiv. now rewrite Rmult_0_l, !Rplus_0_r.
  - rewrite S_INR, <- Rplus_assoc, <- IH, <- One. f_equal. field. lra.
Qed.

(* At most beta * q + 1 of the q phases disagree. *)
Lemma most_agree q c : (0 < q)%nat -> (1 + mu) * INR q - 2 <= 2 * INR (count (agrees q c) q).
Proof.
  intros Hq. pose proof (lt_0_INR q Hq) as Hq'. set (u := IZR c * beta).
  assert (Disagree : INR q * 1 - (floor_sum q u - floor_sum q (u - beta)) <= INR (count (agrees q c) q)).
  { unfold floor_sum. rewrite sum_count, <- sum_const, <- !sum_minus. apply sum_le. intros j _.
    unfold agrees, control. fold u. set (phi := INR j / INR q).
    pose proof (floor_step (u - beta + phi) (u + phi) ltac:(unfold beta; lra)) as Step.
    set (a := floor (u - beta + phi)) in *.
    assert (Cases : floor (u + phi) = a \/ floor (u + phi) = (a + 1)%Z) by lia.
    destruct Cases as [-> | ->]; [|rewrite plus_IZR; destruct eqb; simpl; lra].
    replace (c - a - a)%Z with (c + 2 * - a)%Z by ring.
    rewrite Z.odd_add_mul_2, eqb_reflx. simpl. lra. }
  pose proof (nat_floor_spec (beta * INR q + 1) ltac:(unfold beta; nra)) as Hb.
  set (b := nat_floor _) in Hb.
  assert (Shift : floor_sum q u <= floor_sum q (u - beta + INR b / INR q)).
  { apply sum_le. intros j _. apply IZR_le, floor_mono.
    assert (beta <= INR b / INR q) by (apply le_div_iff; lra). lra. }
  rewrite floor_sum_shift in Shift by exact Hq. unfold beta in Hb. lra.
Qed.

(** * Smoothing *)

Definition smooth (phi x : R) : R := 9 / 10 * interpolate (control phi) x + 1 / 10 * (mu * x) + 1 / 2.
Definition kappa := (9 + mu) / 10.

Lemma kappa_range : 0 < kappa < 1.
Proof. unfold kappa. lra. Qed.

(* The smoothed sequence rises, and is a contraction. *)
Lemma smooth_slopes phi : slopes (mu / 10) kappa (smooth phi).
Proof.
  intros x y Hxy. pose proof (interpolate_slopes _ (control_slow phi) x y Hxy).
  unfold smooth, kappa. lra.
Qed.

(* At an integer it is well inside the right unit interval. *)
Lemma smooth_integer phi c : 0 <= phi <= 1 ->
  1 / 4 <= smooth phi (IZR c) - IZR (control phi c) <= 3 / 4.
Proof.
  intros Hphi. pose proof (control_rate phi c Hphi). unfold smooth. rewrite interpolate_integer. lra.
Qed.

(* It stays near the line mu * x. *)
Lemma smooth_rate phi x : 0 <= phi <= 1 -> - (4) <= mu * x - smooth phi x <= 4.
Proof.
  intros Hphi. pose proof (floor_spec x) as Hx.
  pose proof (interpolate_slopes _ (control_slow phi) _ _ (proj1 Hx)) as Near.
  rewrite interpolate_integer in Near. pose proof (control_rate phi (floor x) Hphi).
  assert (0 <= mu * (x - IZR (floor x)) <= 1) by nra. unfold smooth. lra.
Qed.
End Control.
