(* Finite sums, rounding and powers of real numbers. *)
From Coq Require Import Reals Lia Lra ZArith.
From Switchbound Require Import Statement Counting.
Local Open Scope R_scope.

(** * Sums *)

Definition ind (b : bool) : R := if b then 1 else 0.

Lemma sum_le n h k : (forall u, (u < n)%nat -> h u <= k u) -> sum n h <= sum n k.
Proof. induction n; intros H; simpl; [lra|]. apply Rplus_le_compat; auto. Qed.

Lemma sum_ext n h k : (forall u, h u = k u) -> sum n h = sum n k.
Proof. intros H. induction n; simpl; congruence. Qed.

Lemma sum_plus n h k : sum n (fun u => h u + k u) = sum n h + sum n k.
Proof. induction n; simpl; lra. Qed.

Lemma sum_minus n h k : sum n (fun u => h u - k u) = sum n h - sum n k.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale n a h : sum n (fun u => a * h u) = a * sum n h.
Proof. induction n; simpl; lra. Qed.

Lemma sum_const n a : sum n (fun _ => a) = INR n * a.
Proof. induction n; [simpl; lra|]. rewrite S_INR. simpl. lra. Qed.

Lemma sum_nonneg n h : (forall u, 0 <= h u) -> 0 <= sum n h.
Proof. intros H. induction n; simpl; [|specialize (H n)]; lra. Qed.

Lemma sum_telescope n h : sum n (fun u => h (S u)) = sum n h + h n - h O.
Proof. induction n; simpl; lra. Qed.

Lemma sum_count n P : INR (count P n) = sum n (fun u => ind (P u)).
Proof. induction n; [reflexivity|]. rewrite count_S, plus_INR, IHn. simpl. now destruct (P n). Qed.

Lemma sum_total n h : INR (total n h) = sum n (fun u => INR (h u)).
Proof. induction n; [reflexivity|]. now rewrite total_S, plus_INR, IHn. Qed.

(* A double sum may be estimated pair by pair. *)
Lemma sum_pairs n h : (forall u v, h u v + h v u <= 0) -> sum n (fun v => sum n (h v)) <= 0.
Proof.
  intros H. induction n; simpl; [lra|]. rewrite sum_plus.
  assert (border : sum n (fun v => h v n + h n v) <= sum n (fun _ => 0)) by now apply sum_le.
  rewrite sum_plus, sum_const in border. specialize (H n n). lra.
Qed.

(** * Rounding *)

Definition floor (x : R) : Z := Int_part x.

Lemma floor_spec x : IZR (floor x) <= x < IZR (floor x) + 1.
Proof. pose proof (base_Int_part x). unfold floor. lra. Qed.

Lemma Z_le_of_R a b : IZR a < IZR b + 1 -> (a <= b)%Z.
Proof. rewrite <- plus_IZR. intros H%lt_IZR. lia. Qed.

Lemma floor_unique x c : IZR c <= x < IZR c + 1 -> floor x = c.
Proof. intros. pose proof (floor_spec x). apply Z.le_antisymm; apply Z_le_of_R; lra. Qed.

Lemma floor_mono x y : x <= y -> (floor x <= floor y)%Z.
Proof. intros. pose proof (floor_spec x). pose proof (floor_spec y). apply Z_le_of_R. lra. Qed.

Lemma floor_plus_1 x : floor (x + 1) = (floor x + 1)%Z.
Proof. apply floor_unique. rewrite plus_IZR. pose proof (floor_spec x). lra. Qed.

Lemma floor_step x y : x <= y <= x + 1 -> (floor x <= floor y <= floor x + 1)%Z.
Proof. intros. rewrite <- floor_plus_1. split; now apply floor_mono. Qed.

Definition nat_floor (x : R) : nat := Z.to_nat (floor x).

Lemma nat_floor_spec x : 0 <= x -> x - 1 < INR (nat_floor x) <= x.
Proof.
  intros. pose proof (floor_spec x). unfold nat_floor.
  rewrite INR_IZR_INZ, Z2Nat.id; [lra|]. apply Z_le_of_R. lra.
Qed.

Lemma nat_above x : exists n, (1 <= n)%nat /\ x <= INR n.
Proof.
  exists (S (nat_floor (Rabs x))). split; [lia|]. rewrite S_INR.
  pose proof (nat_floor_spec _ (Rabs_pos x)). pose proof (Rle_abs x). lra.
Qed.

(** * Quotients and powers *)

Lemma div_le_iff a b c : 0 < b -> a / b <= c <-> a <= c * b.
Proof. intros. assert (a / b * b = a) by (field; lra). split; nra. Qed.

Lemma le_div_iff a b c : 0 < b -> c <= a / b <-> c * b <= a.
Proof. intros. assert (a / b * b = a) by (field; lra). split; nra. Qed.

Lemma ln_mono x y : 0 < x -> x <= y -> ln x <= ln y.
Proof. intros H [L| ->]; [left; now apply ln_increasing|lra]. Qed.

Lemma exp_mono x y : x <= y -> exp x <= exp y.
Proof. intros [L| ->]; [left; now apply exp_increasing|lra]. Qed.

Lemma ln_gt_0 x : 1 < x -> 0 < ln x.
Proof. intros. rewrite <- ln_1. apply ln_increasing; lra. Qed.

Lemma ln_lt_0 x : 0 < x < 1 -> ln x < 0.
Proof. intros. rewrite <- ln_1. apply ln_increasing; lra. Qed.

Lemma Rpower_pos x y : 0 < Rpower x y.
Proof. apply exp_pos. Qed.

Lemma Rpower_one y : Rpower 1 y = 1.
Proof. unfold Rpower. now rewrite ln_1, Rmult_0_r, exp_0. Qed.

Lemma Rpower_succ x y : 0 < x -> Rpower x (1 + y) = x * Rpower x y.
Proof. intros. now rewrite Rpower_plus, Rpower_1. Qed.

Lemma Rpower_le_1 x y : 0 < x <= 1 -> 0 <= y -> Rpower x y <= 1.
Proof. intros. rewrite <- (Rpower_one y). now apply Rle_Rpower_l. Qed.

Lemma Rpower_root x y : 0 < x -> 0 < y -> Rpower (Rpower x (/ y)) y = x.
Proof. intros. rewrite Rpower_mult, Rinv_l, Rpower_1; lra. Qed.

(* The two ways to write the order of the longest run. *)
Lemma order_by_density n m f : 0 < n -> 0 < m ->
  Rpower n (1 - f) * Rpower m f = n * Rpower (m / n) f.
Proof.
  intros Hn Hm. replace m with (n * (m / n)) at 1 by (field; lra).
  rewrite <- Rpower_mult_distr, <- Rmult_assoc, <- Rpower_plus by auto using Rdiv_lt_0_compat.
  replace (1 - f + f) with 1 by ring. now rewrite Rpower_1.
Qed.

Lemma pow_unit x k : 0 < x <= 1 -> 0 < x ^ k <= 1.
Proof. intros. induction k; simpl; nra. Qed.

Lemma power_pos x e : 0 < x -> power x e = Rpower x e.
Proof. intros. unfold power. now destruct Rlt_dec. Qed.

Lemma power_nonneg x e : 0 <= power x e.
Proof. unfold power. destruct Rlt_dec; [left; apply Rpower_pos|lra]. Qed.

Lemma power_mono a b e : 0 <= e -> a <= b -> power a e <= power b e.
Proof.
  intros. unfold power at 1. destruct Rlt_dec; [|apply power_nonneg].
  rewrite power_pos by lra. apply Rle_Rpower_l; lra.
Qed.
