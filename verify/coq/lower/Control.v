(** * Control sequences, and their smoothing

    A node can switch again and again while each of its inputs switches only mu times as often.
    Each input has a phase between 0 and 1, and the control sequence of that phase says how many
    switches the input must have made when its consumer makes switch number c. For most phases that
    number has the parity of c, so the input has the colour that the consumer is about to take.

    The timetable composes such sequences. For that we smooth each into a real function that rises
    strictly and shrinks distances, and still has the same floor at every integer. *)
From Coq Require Import Reals Bool Lia Lra ZArith.
From Switchbound Require Import Statement Counting RealFacts.
Local Open Scope R_scope.

(** ** Slopes *)

(** All difference quotients of F lie between a and b. *)
Definition slopes (a b : R) (F : R -> R) :=
  forall x y, x <= y -> a * (y - x) <= F y - F x <= b * (y - x).

(** Under composition, slopes multiply. *)
Lemma slopes_compose a b F a' b' F' : 0 <= a -> 0 <= b -> 0 <= a' ->
  slopes a b F -> slopes a' b' F' -> slopes (a * a') (b * b') (fun x => F (F' x)).
Proof.
  intros Ha Hb Ha' Outer Inner x y Hxy. specialize (Inner x y Hxy).
  assert (Order : F' x <= F' y) by nra.
  specialize (Outer _ _ Order). nra.
Qed.

(** Distances shrink by the upper slope. *)
Lemma slopes_contract a b F x y d : 0 <= a -> 0 <= b -> slopes a b F ->
  - d <= x - y <= d -> - (b * d) <= F x - F y <= b * d.
Proof.
  intros Ha Hb Slopes Near.
  destruct (Rle_or_lt x y) as [Order|Order%Rlt_le]; specialize (Slopes _ _ Order); nra.
Qed.

(** ** Linear interpolation of a sequence whose steps are 0 and 1 *)

Section Interpolation.
Variable o : Z -> Z.
Hypothesis o_slow : forall c, (o c <= o (c + 1) <= o c + 1)%Z.

Definition interpolate x :=
  let c := floor x in IZR (o c) + (x - IZR c) * (IZR (o (c + 1)) - IZR (o c)).

(** At an integer it is the sequence. *)
Lemma interpolate_integer c : interpolate (IZR c) = IZR (o c).
Proof. unfold interpolate. rewrite (floor_unique _ c); lra. Qed.

(** From a to b, the sequence rises by at most b - a. *)
Lemma slow_range a b : (a <= b)%Z -> 0 <= IZR (o b) - IZR (o a) <= IZR b - IZR a.
Proof.
  intros Hab. rewrite <- !minus_IZR.
  enough (Integers : (0 <= o b - o a <= b - a)%Z) by (split; now apply IZR_le).
  pattern b. apply Zlt_lower_bound_ind with (z := a); [|exact Hab].
  intros c IH Hc. destruct (Z.eq_dec a c) as [->|Later]; [lia|].
  specialize (IH (c - 1)%Z). specialize (o_slow (c - 1)).
  rewrite Z.sub_add in o_slow. lia.
Qed.

(** The interpolation never falls, and never rises faster than its argument. *)
Lemma interpolate_slopes : slopes 0 1 interpolate.
Proof.
  intros x y Hxy. unfold interpolate. pose proof (floor_mono x y Hxy) as Hab.
  pose proof (floor_spec x) as Hx. pose proof (floor_spec y) as Hy.
  set (a := floor x) in *. set (b := floor y) in *.
  pose proof (slow_range a (a + 1) ltac:(lia)) as StepA. rewrite plus_IZR in StepA.
  destruct (Z.eq_dec a b) as [<-|Apart]; [nra|].
  (* Go from x to a + 1, on to b, and on to y. *)
  pose proof (slow_range (a + 1) b ltac:(lia)) as Between.
  pose proof (slow_range b (b + 1) ltac:(lia)) as StepB.
  rewrite plus_IZR in Between, StepB.
  assert (First : 0 <= (IZR a + 1 - x) * (IZR (o (a + 1)) - IZR (o a)) <= IZR a + 1 - x)
    by (clear - Hx StepA; nra).
  assert (Last : 0 <= (y - IZR b) * (IZR (o (b + 1)) - IZR (o b)) <= y - IZR b)
    by (clear - Hy StepB; nra).
  lra.
Qed.
End Interpolation.

(** ** Sums of floors over equally spaced phases *)

Definition floor_sum (q : nat) (u : R) := sum q (fun j => IZR (floor (u + INR j / INR q))).

(** Shifting all phases by 1/q carries one of them past an integer ... *)
Lemma floor_sum_step q u : (0 < q)%nat -> floor_sum q (u + / INR q) = floor_sum q u + 1.
Proof.
  intros Hq%lt_0_INR. unfold floor_sum. set (term j := IZR (floor (u + INR j / INR q))).
  assert (Around : term q = term O + 1).
  { unfold term. rewrite <- plus_IZR, <- floor_plus_1. do 2 f_equal. simpl. field. lra. }
  rewrite (sum_ext _ _ (fun j => term (S j))).
  - rewrite sum_telescope. lra.
  - intros j. unfold term. rewrite S_INR. do 2 f_equal. field. lra.
Qed.

(** ... and shifting them by b/q carries b of them. *)
Lemma floor_sum_shift q u b : (0 < q)%nat ->
  floor_sum q (u + INR b / INR q) = floor_sum q u + INR b.
Proof.
  intros Hq. pose proof (lt_0_INR q Hq). induction b as [|b IH].
  - simpl. unfold Rdiv. now rewrite Rmult_0_l, !Rplus_0_r.
  - rewrite S_INR, <- Rplus_assoc, <- IH, <- floor_sum_step by exact Hq.
    f_equal. field. lra.
Qed.

Section Control.
Variable mu : R.
Hypothesis mu_range : 0 < mu < 1.
Let beta := (1 - mu) / 2.

(** ** Control sequences *)

(** The count of the input of phase phi, when its consumer makes switch number c. *)
Definition control (phi : R) (c : Z) : Z :=
  (c - floor (IZR c * beta + phi) - floor (IZR c * beta - beta + phi))%Z.

(** An input makes at most one switch for each switch of its consumer ... *)
Lemma control_slow phi c : (control phi c <= control phi (c + 1) <= control phi c + 1)%Z.
Proof.
  unfold control. rewrite plus_IZR.
  replace ((IZR c + 1) * beta - beta) with (IZR c * beta) by ring.
  (* Two steps of beta are less than 1, so they pass at most one integer. *)
  pose proof (floor_step (IZR c * beta - beta + phi) ((IZR c + 1) * beta + phi)) as TwoSteps.
  specialize (TwoSteps ltac:(unfold beta; lra)). lia.
Qed.

(** ... and mu of them on average. *)
Lemma control_rate phi c : 0 <= phi <= 1 -> -2 <= IZR (control phi c) - mu * IZR c <= 5 / 2.
Proof.
  intros Hphi. unfold control. rewrite !minus_IZR.
  pose proof (floor_spec (IZR c * beta + phi)).
  pose proof (floor_spec (IZR c * beta - beta + phi)).
  unfold beta in *. lra.
Qed.

(** The phase j/q agrees with c if its count has the parity of c. *)
Definition agrees (q : nat) (c : Z) (j : nat) := eqb (Z.odd (control (INR j / INR q) c)) (Z.odd c).

(** It does so unless the two floors differ. *)
Lemma agrees_unless q c j : let x := IZR c * beta in
  1 - (IZR (floor (x + INR j / INR q)) - IZR (floor (x - beta + INR j / INR q))) <=
  ind (agrees q c j).
Proof.
  intros x. unfold agrees, control. fold x. set (phi := INR j / INR q).
  pose proof (floor_step (x - beta + phi) (x + phi) ltac:(unfold beta; lra)) as Step.
  set (a := floor (x - beta + phi)) in *.
  assert (Cases : floor (x + phi) = a \/ floor (x + phi) = (a + 1)%Z) by lia.
  destruct Cases as [-> | ->].
  - replace (c - a - a)%Z with (c + 2 * - a)%Z by ring.
    rewrite Z.odd_add_mul_2, eqb_reflx. simpl. lra.
  - rewrite plus_IZR. destruct eqb; simpl; lra.
Qed.

(** So at most beta * q + 1 of the q phases disagree. *)
Lemma most_agree q c : (0 < q)%nat -> (1 + mu) * INR q - 2 <= 2 * INR (count (agrees q c) q).
Proof.
  intros Hq. pose proof (lt_0_INR q Hq). set (x := IZR c * beta).
  assert (Disagree :
    INR q * 1 - (floor_sum q x - floor_sum q (x - beta)) <= INR (count (agrees q c) q)).
  { unfold floor_sum. rewrite sum_count, <- sum_const, <- !sum_minus.
    apply sum_le. intros j _. apply agrees_unless. }
  (* Round the shift beta up to a multiple b/q of 1/q. *)
  pose proof (nat_floor_spec (beta * INR q + 1) ltac:(unfold beta; nra)) as Hb.
  set (b := nat_floor _) in Hb.
  assert (Rounded : beta <= INR b / INR q) by (apply le_div_iff; lra).
  assert (Shift : floor_sum q x <= floor_sum q (x - beta + INR b / INR q)).
  { apply sum_le. intros j _. apply IZR_le, floor_mono. lra. }
  rewrite floor_sum_shift in Shift by exact Hq.
  unfold beta in Hb. lra.
Qed.

(** ** Smoothing *)

(** Mix the interpolation with a tenth of its average line, which moves it by at most 1/4, and lift
    it to the middle of the unit interval. *)
Definition smooth (phi x : R) : R :=
  9 / 10 * interpolate (control phi) x + 1 / 10 * (mu * x) + 1 / 2.

(** Its largest slope. *)
Definition kappa := (9 + mu) / 10.

(** That slope is below 1. *)
Lemma kappa_range : 0 < kappa < 1.
Proof. unfold kappa. lra. Qed.

(** The smoothed sequence rises, and is a contraction. *)
Lemma smooth_slopes phi : slopes (mu / 10) kappa (smooth phi).
Proof.
  intros x y Hxy. pose proof (interpolate_slopes _ (control_slow phi) x y Hxy).
  unfold smooth, kappa. lra.
Qed.

(** At an integer it is well inside the right unit interval. *)
Lemma smooth_integer phi c : 0 <= phi <= 1 ->
  1 / 4 <= smooth phi (IZR c) - IZR (control phi c) <= 3 / 4.
Proof.
  intros Hphi. pose proof (control_rate phi c Hphi).
  unfold smooth. rewrite interpolate_integer. lra.
Qed.

(** It stays near the line mu * x. *)
Lemma smooth_rate phi x : 0 <= phi <= 1 -> - (4) <= mu * x - smooth phi x <= 4.
Proof.
  intros Hphi. pose proof (floor_spec x) as Hx.
  pose proof (interpolate_slopes _ (control_slow phi) _ _ (proj1 Hx)) as Near.
  rewrite interpolate_integer in Near.
  pose proof (control_rate phi (floor x) Hphi) as Rate.
  assert (Fraction : 0 <= mu * (x - IZR (floor x)) <= 1) by nra.
  unfold smooth. lra.
Qed.
End Control.
