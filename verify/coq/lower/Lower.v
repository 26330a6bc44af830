(* The lower bound: for L levels, then for n nodes, then for n nodes and m edges. *)
From Coq Require Import Reals Lia Lra Arith.
From Switchbound Require Import Statement Counting RealFacts Exponent Union Timetable Construction Sizes.
Local Open Scope R_scope.

(* L levels need O(r^L) nodes, and Omega(r^L) leaves make Omega(mu^(-L)) switches each. *)
Theorem family lambda mu r : 0 < lambda < mu -> mu < 1 -> 1 < r -> (mu - lambda) * r = 1 + lambda ->
  exists c C speed, 0 < c /\ 0 < C /\ 0 < speed /\ forall p L n,
    C * r ^ L <= INR n -> 1 <= speed / mu ^ L ->
    achieves lambda p n (n * n) (c * r ^ L * (speed / mu ^ L - 1)).
Proof.
  intros Hl Hmu1 Hr Er. assert (Hmu : 0 < mu < 1) by lra.
  destruct (long_words_exist mu Hmu) as [k Hk].
  destruct (sizes_exist r (2 / (mu - lambda)) k) as (q & c & C & Hq & Hc & Sizes);
    [exact Hr|apply Rdiv_lt_0_compat; lra|].
  destruct (top_waits mu q Hmu Hq k) as (tau & Htau & Top).
  exists c, (Rmax C 1), ((mu / 10) ^ S k * tau). pose proof (Rmax_r C 1).
  repeat split; [lra..|apply Rmult_lt_0_compat; [apply pow_lt|]; lra|]. intros p L n Hn Fast.
  destruct (Sizes L) as (a & Ha & Outweigh & Nodes & Leaves).
  destruct (nat_above (16 * tau / mu ^ L)) as (T & HT & Ticks).
  assert (Fits : (nodes q k a L <= n)%nat).
  { apply INR_le. pose proof (Rmult_le_compat_r _ _ _ (pow_le r L ltac:(lra)) (Rmax_l C 1)). lra. }
  eapply achieves_weaken; [apply (construction lambda mu tau p q a k L T); auto; try lra|..].
  - intros i Hi%Outweigh. apply (Rmult_le_compat_l (mu - lambda)) in Hi; [|lra].
    rewrite <- Er, Rmult_assoc. eapply Rle_trans; [exact Hi|]. right. field. lra.
  - exact Fits.
  - now apply Nat.mul_le_mono.
  - apply Rmult_le_compat; try lra. apply Rmult_le_pos, pow_le; lra.
Qed.

(* Some power of r is within the factor r below x. *)
Lemma power_below r x : 1 < r -> 1 <= x -> exists L, x / r <= r ^ L <= x.
Proof.
  intros Hr Hx. pose proof (ln_gt_0 r Hr) as Lr. pose proof (ln_mono 1 x Rlt_0_1 Hx) as Lx.
  rewrite ln_1 in Lx. destruct (nat_floor_spec (ln x / ln r)) as [Low High]; [apply le_div_iff; lra|].
  set (L := nat_floor _) in *. exists L.
  assert (Ex : Rpower r (ln x / ln r) = x).
  { unfold Rpower. replace (ln x / ln r * ln r) with (ln x) by (field; lra). apply exp_ln. lra. }
  rewrite <- Rpower_pow, <- Ex by lra. split; [|apply Rle_Rpower; lra].
  apply div_le_iff; [lra|]. rewrite Rmult_comm, <- Rpower_succ by lra. apply Rle_Rpower; lra.
Qed.

Lemma Rpower_of_pow r f L : 0 < r -> Rpower (r ^ L) f = Rpower r f ^ L.
Proof.
  intros. rewrite <- !Rpower_pow, !Rpower_mult by auto using Rpower_pos. f_equal. ring.
Qed.

Section Lower.
Variables lambda f : R.
Hypothesis lambda_range : 0 < lambda < 1.
Hypothesis Hf : is_f lambda f.
Let f_pos : 0 < f := proj1 (f_range lambda lambda_range f Hf).

(* The family at the best rate, indexed by a real x in place of r^L. *)
Lemma family_at_best_rate : exists k C x0, 0 < k /\ 0 < C /\ forall p x n,
  x0 <= x -> C * x <= INR n -> achieves lambda p n (n * n) (k * Rpower x (1 + f)).
Proof.
  destruct (best_rate lambda lambda_range f Hf) as (mu & r & Hmu & Hr & Er & Best).
  destruct (family lambda mu r) as (c & C & speed & Hc & HC & Hspeed & Family); try lra.
  set (x0 := Rpower (2 / speed) (/ f)). assert (Hx0 : 0 < x0) by apply Rpower_pos.
  exists (c * speed / 2), (C * r), (1 + x0). repeat split; [nra..|]. intros p x n Hx Hn.
  destruct (power_below r (r * x)) as (L & Low & High); [lra|nra|].
  replace (r * x / r) with x in Low by (field; lra).
  assert (Fast : speed * Rpower x f <= speed / mu ^ L).
  { apply Rmult_le_compat_l; [lra|]. rewrite <- pow_inv.
    apply Rle_trans with (Rpower (r ^ L) f); [apply Rle_Rpower_l; lra|].
    rewrite Rpower_of_pow by lra. apply pow_incr. split; [left; apply Rpower_pos|exact Best]. }
  assert (Many : 2 <= Rpower x f * speed).
  { apply div_le_iff; [lra|]. rewrite <- (Rpower_root (2 / speed) f) by (try apply Rdiv_lt_0_compat; lra).
    fold x0. apply Rle_Rpower_l; lra. }
  eapply achieves_weaken; [apply (Family p L n)|reflexivity..|].
  - clear - Hn High HC. nra.
  - lra.
  - rewrite Rpower_succ by lra. apply Rle_trans with (c * x * (speed * Rpower x f / 2)); [lra|].
    apply Rmult_le_compat; [apply Rmult_le_pos| |apply Rmult_le_compat_l|]; lra.
Qed.

(* Omega(n^(1+f)) switches on n nodes. *)
Theorem lower_in_n : exists k n0, 0 < k /\ (1 <= n0)%nat /\ forall p n, (n0 <= n)%nat ->
  achieves lambda p n (n * n) (k * Rpower (INR n) (1 + f)).
Proof.
  destruct family_at_best_rate as (k & C & x0 & Hk & HC & Family).
  destruct (nat_above (x0 * C)) as (n0 & Hn0 & Large). exists (k * Rpower (/ C) (1 + f)), n0.
  repeat split; [apply Rmult_lt_0_compat, Rpower_pos; exact Hk|exact Hn0|]. intros p n Hn.
  rewrite Rmult_assoc, Rpower_mult_distr; [|now apply Rinv_0_lt_compat|apply lt_0_INR; lia].
  apply Family; [|right; field; lra]. rewrite Rmult_comm. apply le_div_iff; [exact HC|].
  apply le_INR in Hn. lra.
Qed.

(* Fill at least half of n nodes with copies of a graph on s nodes. *)
Lemma fill p s e y n m : achieves lambda p s (s * e) (INR s * y) -> 0 <= y ->
  (1 <= s <= n)%nat -> (n * e <= m)%nat -> achieves lambda p n m (INR n * y / 2).
Proof.
  intros Small Hy Hs Hm. pose proof (Nat.div_mod n s ltac:(lia)) as Division.
  pose proof (Nat.mod_upper_bound n s ltac:(lia)) as Rest.
  assert (Fill : (n / s * s <= n <= 2 * (n / s * s))%nat) by (destruct (n / s)%nat; lia).
  eapply achieves_weaken; [apply (achieves_copies lambda p (n / s)), Small|lia|..].
  - rewrite Nat.mul_assoc. eapply Nat.le_trans; [apply Nat.mul_le_mono_r, Fill|exact Hm].
  - destruct Fill as [_ Half%le_INR]. rewrite !mult_INR in Half. simpl (INR 2) in Half.
    clear - Half Hy. nra.
Qed.

(* Copies of the graph on s nodes, or single edges if s is small. *)
Lemma lower_by_density : exists k, 0 < k /\ forall p n s m,
  (2 <= n)%nat -> (1 <= s <= n)%nat -> (n * s <= m)%nat ->
  achieves lambda p n m (k * INR n * Rpower (INR s) f).
Proof.
  destruct lower_in_n as (k & s0 & Hk & Hs0 & Dense).
  pose proof (Rpower_pos (INR s0) f) as Pos0. set (k0 := / 2 / Rpower (INR s0) f).
  assert (Hk0 : 0 < k0) by (apply Rdiv_lt_0_compat; lra).
  exists (Rmin k k0 / 2). pose proof (Rmin_pos k k0 Hk Hk0) as Hmin. split; [lra|].
  intros p n s m Hn Hs Hm. pose proof (Rpower_pos (INR s) f) as Pos. pose proof (lt_0_INR s (proj1 Hs)).
  replace (_ * Rpower (INR s) f) with (INR n * (Rmin k k0 * Rpower (INR s) f) / 2) by lra.
  assert (0 <= Rmin k k0 * Rpower (INR s) f) by (apply Rmult_le_pos; lra).
  destruct (le_lt_dec s0 s) as [Large|Small].
  - apply (fill p s s); auto. eapply achieves_weaken; [apply (Dense p s Large)|reflexivity..|].
    rewrite Rpower_succ by lra.
    pose proof (Rmult_le_compat_r (INR s * Rpower (INR s) f) _ _
                  ltac:(apply Rmult_le_pos; lra) (Rmin_l k k0)). lra.
  - apply (fill p 2 s); auto. eapply achieves_weaken; [apply achieves_edge; lra|lia..|].
    apply lt_INR in Small. assert (Rmin k k0 * Rpower (INR s) f <= k0 * Rpower (INR s0) f).
    { apply Rmult_le_compat; [lra..|apply Rmin_r|apply Rle_Rpower_l; lra]. }
    assert (k0 * Rpower (INR s0) f = / 2) by (unfold k0; field; lra). simpl (INR 2). lra.
Qed.

(* Take s = m / n, rounded down. *)
Theorem lower_in_n_and_m : exists k, 0 < k /\ forall p n m, (2 <= n)%nat -> (n <= m <= n * n)%nat ->
  achieves lambda p n m (k * Rpower (INR n) (1 - f) * Rpower (INR m) f).
Proof.
  destruct lower_by_density as (k & Hk & Density). pose proof (Rpower_pos (/ 2) f).
  exists (k * Rpower (/ 2) f). split; [now apply Rmult_lt_0_compat|]. intros p n m Hn Hm.
  pose proof (Nat.div_mod m n ltac:(lia)) as Division.
  pose proof (Nat.mod_upper_bound m n ltac:(lia)) as Rest.
  assert (Hs : (1 <= m / n <= n)%nat).
  { split; [apply Nat.div_le_lower_bound|apply Nat.div_le_upper_bound]; lia. }
  set (s := (m / n)%nat) in *. assert (Half : (m <= 2 * (n * s))%nat) by (destruct s; lia).
  eapply achieves_weaken; [apply (Density p n s m); auto; lia|reflexivity..|].
  pose proof (lt_0_INR n ltac:(lia)) as Pn. pose proof (lt_0_INR m ltac:(lia)) as Pm.
  pose proof (Rdiv_lt_0_compat _ _ Pm Pn). rewrite Rmult_assoc, order_by_density by assumption.
  apply Rle_trans with (k * INR n * (Rpower (/ 2) f * Rpower (INR m / INR n) f)); [lra|].
  apply Rmult_le_compat_l; [apply Rmult_le_pos; lra|]. rewrite Rpower_mult_distr by lra.
  apply le_INR in Half. rewrite !mult_INR in Half. simpl (INR 2) in Half.
  assert (INR m / INR n <= 2 * INR s) by (apply div_le_iff; lra). apply Rle_Rpower_l; lra.
Qed.
End Lower.

Theorem lower_bound_holds : lower_bound.
Proof.
  intros lambda f Hl Hf. destruct (lower_in_n_and_m lambda f Hl Hf) as (k & Hk & Lower).
  exists k, 2%nat. repeat split; [exact Hk|lia|]. intros p n m Hn Hm.
  destruct (Lower p n m Hn Hm) as (G & c & Size & Edges & vs & Hrun & Long%Rle_ge).
  now exists G, c, vs.
Qed.
