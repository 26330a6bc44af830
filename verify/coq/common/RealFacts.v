(** * Facts about real numbers

    Finite sums, rounding, logarithms and powers, as far as the standard library lacks them.
    Nothing here is about graphs. *)
From Coq Require Import Reals Lia Lra ZArith.
From Switchbound Require Import Statement Counting.
Local Open Scope R_scope.

(** ** Sums *)

(** The indicator of a truth value. *)
Definition ind (b : bool) : R := if b then 1 else 0.

(** Sums compare term by term. *)
Lemma sum_le n g k : (forall u, (u < n)%nat -> g u <= k u) -> sum n g <= sum n k.
Proof.
  induction n as [|n IH]; intros Terms; simpl; [lra|].
  apply Rplus_le_compat; auto.
Qed.

(** Equal terms give equal sums. *)
Lemma sum_ext n g k : (forall u, g u = k u) -> sum n g = sum n k.
Proof. intros Terms. induction n; simpl; congruence. Qed.

(** Summation commutes with addition ... *)
Lemma sum_plus n g k : sum n (fun u => g u + k u) = sum n g + sum n k.
Proof. induction n; simpl; lra. Qed.

(** ... with subtraction ... *)
Lemma sum_minus n g k : sum n (fun u => g u - k u) = sum n g - sum n k.
Proof. induction n; simpl; lra. Qed.

(** ... and with a constant factor. *)
Lemma sum_scale n a g : sum n (fun u => a * g u) = a * sum n g.
Proof. induction n; simpl; lra. Qed.

(** The sum of n equal terms. *)
Lemma sum_const n a : sum n (fun _ => a) = INR n * a.
Proof.
  induction n as [|n IH].
  - simpl. lra.
  - rewrite S_INR. simpl. lra.
Qed.

(** Terms that are not negative have a sum that is not negative. *)
Lemma sum_nonneg n g : (forall u, 0 <= g u) -> 0 <= sum n g.
Proof.
  intros Terms. induction n as [|n IH]; simpl; [lra|].
  specialize (Terms n). lra.
Qed.

(** Shifting the index gains the next term and loses the first. *)
Lemma sum_telescope n g : sum n (fun u => g (S u)) = sum n g + g n - g O.
Proof. induction n; simpl; lra. Qed.

(** A count is a sum of indicators. *)
Lemma sum_count n P : INR (count P n) = sum n (fun u => ind (P u)).
Proof.
  induction n as [|n IH]; [reflexivity|].
  rewrite count_S, plus_INR, IH. simpl. now destruct (P n).
Qed.

(** A sum with a single term. *)
Lemma sum_at n w x : (w < n)%nat -> sum n (fun u => if (u =? w)%nat then x else 0) = x.
Proof.
  intros Hw. rewrite (sum_ext n _ (fun u => x * ind (u =? w)%nat)).
  - rewrite sum_scale, <- sum_count, count_single by exact Hw. simpl. ring.
  - intros u. destruct (u =? w)%nat; simpl; ring.
Qed.

(** A sum of natural numbers, as a sum of real numbers. *)
Lemma sum_total n g : INR (total n g) = sum n (fun u => INR (g u)).
Proof.
  induction n as [|n IH]; [reflexivity|].
  now rewrite total_S, plus_INR, IH.
Qed.

(** The order of a double sum does not matter. *)
Lemma sum_swap n m g : sum n (fun u => sum m (g u)) = sum m (fun v => sum n (fun u => g u v)).
Proof.
  induction n as [|n IH]; simpl.
  - rewrite sum_const. ring.
  - now rewrite sum_plus, IH.
Qed.

(** A double sum may be estimated pair by pair. *)
Lemma sum_pairs n g : (forall u v, g u v + g v u <= 0) -> sum n (fun v => sum n (g v)) <= 0.
Proof.
  intros Pairs.
  assert (Twice : sum n (fun v => sum n (g v) + sum n (fun u => g u v)) <= sum n (fun _ => 0)).
  { apply sum_le. intros v _.
    rewrite <- sum_plus, <- (Rmult_0_r (INR n)), <- sum_const.
    now apply sum_le. }
  rewrite sum_plus, <- (sum_swap n n g), sum_const in Twice. lra.
Qed.

(** ** Rounding *)

Definition floor (x : R) : Z := Int_part x.

(** The floor is less than 1 below its argument ... *)
Lemma floor_spec x : IZR (floor x) <= x < IZR (floor x) + 1.
Proof. pose proof (base_Int_part x). unfold floor. lra. Qed.

(** An integer below b + 1 is at most b. *)
Lemma Z_le_of_R a b : IZR a < IZR b + 1 -> (a <= b)%Z.
Proof. rewrite <- plus_IZR. intros Less%lt_IZR. lia. Qed.

(** ... and no other integer is. *)
Lemma floor_unique x c : IZR c <= x < IZR c + 1 -> floor x = c.
Proof.
  intros Near. pose proof (floor_spec x).
  apply Z.le_antisymm; apply Z_le_of_R; lra.
Qed.

(** The floor never falls. *)
Lemma floor_mono x y : x <= y -> (floor x <= floor y)%Z.
Proof.
  intros Hxy. pose proof (floor_spec x). pose proof (floor_spec y).
  apply Z_le_of_R. lra.
Qed.

(** It commutes with adding 1. *)
Lemma floor_plus_1 x : floor (x + 1) = (floor x + 1)%Z.
Proof.
  apply floor_unique. rewrite plus_IZR.
  pose proof (floor_spec x). lra.
Qed.

(** So a step of at most 1 raises it by 0 or 1. *)
Lemma floor_step x y : x <= y <= x + 1 -> (floor x <= floor y <= floor x + 1)%Z.
Proof.
  intros Step. rewrite <- floor_plus_1.
  split; now apply floor_mono.
Qed.

(** The floor of a number x >= 0, as a natural number. *)
Definition nat_floor (x : R) : nat := Z.to_nat (floor x).

(** It too is less than 1 below its argument. *)
Lemma nat_floor_spec x : 0 <= x -> x - 1 < INR (nat_floor x) <= x.
Proof.
  intros Hx. pose proof (floor_spec x).
  unfold nat_floor. rewrite INR_IZR_INZ, Z2Nat.id; [lra|].
  apply Z_le_of_R. lra.
Qed.

(** Every real number is below some positive natural number. *)
Lemma nat_above x : exists n, (1 <= n)%nat /\ x <= INR n.
Proof.
  exists (S (nat_floor (Rabs x))). split; [lia|].
  pose proof (nat_floor_spec _ (Rabs_pos x)). pose proof (Rle_abs x).
  rewrite S_INR. lra.
Qed.

(** ** Quotients *)

(** Clear a positive denominator on the left ... *)
Lemma div_le_iff a b c : 0 < b -> a / b <= c <-> a <= c * b.
Proof.
  intros Hb. assert (a / b * b = a) by (field; lra).
  split; nra.
Qed.

(** ... or on the right. *)
Lemma le_div_iff a b c : 0 < b -> c <= a / b <-> c * b <= a.
Proof.
  intros Hb. assert (a / b * b = a) by (field; lra).
  split; nra.
Qed.

(** ** The logarithm and the exponential function *)

(** The logarithm never falls. *)
Lemma ln_mono x y : 0 < x -> x <= y -> ln x <= ln y.
Proof.
  intros Hx [Less| ->]; [|lra].
  left. now apply ln_increasing.
Qed.

(** Nor does the exponential function. *)
Lemma exp_mono x y : x <= y -> exp x <= exp y.
Proof.
  intros [Less| ->]; [|lra].
  left. now apply exp_increasing.
Qed.

(** The logarithm is positive above 1 ... *)
Lemma ln_gt_0 x : 1 < x -> 0 < ln x.
Proof. intros Hx. rewrite <- ln_1. apply ln_increasing; lra. Qed.

(** ... and negative below 1. *)
Lemma ln_lt_0 x : 0 < x < 1 -> ln x < 0.
Proof. intros Hx. rewrite <- ln_1. apply ln_increasing; lra. Qed.

(** The logarithm of a quotient. *)
Lemma ln_quotient x y : 0 < x -> 0 < y -> ln (x / y) = ln x - ln y.
Proof.
  intros Hx Hy. unfold Rdiv.
  now rewrite ln_mult, ln_Rinv by auto using Rinv_0_lt_compat.
Qed.

(** The weighted geometric mean of two numbers is at most their weighted arithmetic mean. *)
Lemma means_inequality x a b : 0 <= x <= 1 -> 0 < a -> 0 < b ->
  exp ((1 - x) * ln a + x * ln b) <= (1 - x) * a + x * b.
Proof.
  intros Hx Ha Hb. set (mean := (1 - x) * ln a + x * ln b).
  (* The exponential function lies above its tangent at the mean. *)
  assert (Tangent : forall y, 0 < y -> exp mean * (1 + (ln y - mean)) <= y).
  { intros y Hy. rewrite <- (exp_ln y Hy) at 2.
    replace (ln y) with (mean + (ln y - mean)) at 2 by ring.
    rewrite exp_plus. apply Rmult_le_compat_l; [left; apply exp_pos|apply exp_ineq1_le]. }
  pose proof (Rmult_le_compat_l (1 - x) _ _ ltac:(lra) (Tangent a Ha)) as AtA.
  pose proof (Rmult_le_compat_l x _ _ ltac:(lra) (Tangent b Hb)) as AtB.
  unfold mean in *. lra.
Qed.

(** ** Real powers *)

(** A power is positive. *)
Lemma Rpower_pos x y : 0 < Rpower x y.
Proof. apply exp_pos. Qed.

(** Every power of 1 is 1. *)
Lemma Rpower_one y : Rpower 1 y = 1.
Proof. unfold Rpower. now rewrite ln_1, Rmult_0_r, exp_0. Qed.

(** Split off one factor. *)
Lemma Rpower_succ x y : 0 < x -> Rpower x (1 + y) = x * Rpower x y.
Proof. intros Hx. now rewrite Rpower_plus, Rpower_1. Qed.

(** The powers of a number below 1 stay below 1. *)
Lemma Rpower_le_1 x y : 0 < x <= 1 -> 0 <= y -> Rpower x y <= 1.
Proof. intros Hx Hy. rewrite <- (Rpower_one y). now apply Rle_Rpower_l. Qed.

(** They fall as the exponent grows. *)
Lemma Rpower_falls x y z : 0 < x < 1 -> y < z -> Rpower x z < Rpower x y.
Proof.
  intros Hx Hyz. pose proof (ln_lt_0 x Hx).
  apply exp_increasing. nra.
Qed.

(** The power y undoes the root of order y ... *)
Lemma Rpower_root x y : 0 < x -> 0 < y -> Rpower (Rpower x (/ y)) y = x.
Proof. intros Hx Hy. rewrite Rpower_mult, Rinv_l, Rpower_1; lra. Qed.

(** ... and the root undoes the power. *)
Lemma root_Rpower x y : 0 < x -> 0 < y -> Rpower (Rpower x y) (/ y) = x.
Proof. intros Hx Hy. rewrite Rpower_mult, Rinv_r, Rpower_1; lra. Qed.

(** A real power and a whole power commute. *)
Lemma Rpower_of_pow r f L : 0 < r -> Rpower (r ^ L) f = Rpower r f ^ L.
Proof.
  intros Hr. rewrite <- !Rpower_pow, !Rpower_mult by auto using Rpower_pos.
  f_equal. ring.
Qed.

(** Bernoulli's inequality: for an exponent between 0 and 1, the power is below its tangent at 1. *)
Lemma bernoulli x y : 0 < x -> 0 <= y <= 1 -> Rpower x y <= 1 + y * (x - 1).
Proof.
  intros Hx Hy. pose proof (means_inequality y 1 x Hy Rlt_0_1 Hx) as Means.
  rewrite ln_1, Rmult_0_r, Rplus_0_l in Means.
  unfold Rpower. lra.
Qed.

(** The two ways to write the order of the longest run. *)
Lemma order_by_density n m f : 0 < n -> 0 < m ->
  Rpower n (1 - f) * Rpower m f = n * Rpower (m / n) f.
Proof.
  intros Hn Hm. replace m with (n * (m / n)) at 1 by (field; lra).
  rewrite <- Rpower_mult_distr by auto using Rdiv_lt_0_compat.
  rewrite <- Rmult_assoc, <- Rpower_plus.
  replace (1 - f + f) with 1 by ring.
  now rewrite Rpower_1.
Qed.

(** Whole powers of a number in (0, 1] stay there. *)
Lemma pow_unit x k : 0 < x <= 1 -> 0 < x ^ k <= 1.
Proof. intros Hx. induction k; simpl; nra. Qed.

(** ** Powers that vanish at 0 *)

(** For a positive base, [power] is the usual power. *)
Lemma power_pos x e : 0 < x -> power x e = Rpower x e.
Proof. intros Hx. unfold power. now destruct Rlt_dec. Qed.

(** At 0 it is 0. *)
Lemma power_zero e : power 0 e = 0.
Proof. unfold power. destruct Rlt_dec; lra. Qed.

(** It is never negative. *)
Lemma power_nonneg x e : 0 <= power x e.
Proof.
  unfold power. destruct Rlt_dec; [|lra].
  left. apply Rpower_pos.
Qed.

(** It never falls as the base grows. *)
Lemma power_mono a b e : 0 <= e -> a <= b -> power a e <= power b e.
Proof.
  intros He Hab. unfold power at 1. destruct Rlt_dec as [Ha|_].
  - rewrite power_pos by lra. apply Rle_Rpower_l; lra.
  - apply power_nonneg.
Qed.

(** A positive factor of the base may be taken out. *)
Lemma power_scale a x e : 0 < a -> 0 <= x -> power (a * x) e = Rpower a e * power x e.
Proof.
  intros Ha [Hx| <-].
  - rewrite !power_pos by auto using Rmult_lt_0_compat.
    symmetry. now apply Rpower_mult_distr.
  - rewrite Rmult_0_r, power_zero. ring.
Qed.

(** Split off one factor. *)
Lemma power_succ x e : 0 <= x -> power x (1 + e) = x * power x e.
Proof.
  intros [Hx| <-].
  - rewrite !power_pos by exact Hx. now apply Rpower_succ.
  - rewrite !power_zero. ring.
Qed.
