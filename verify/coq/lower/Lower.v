(** * The lower bound

    The construction with L levels has O(r^L) nodes and Omega((r / mu)^L) switches. At the best rate
    mu, where 1/mu = r^f, that is Omega(n^(1+f)) on n nodes. For m edges we take disjoint copies of
    the graph on m/n nodes. *)
From Coq Require Import Reals Lia Lra Arith.
From Switchbound Require Import Statement Counting RealFacts Exponent.
From Switchbound Require Import Union Timetable Construction Sizes.
Local Open Scope R_scope.

(** ** L levels, at any rate mu *)

(** L levels need O(r^L) nodes, and Omega(r^L) leaves make Omega(mu^(-L)) switches each. *)
Theorem family lambda mu r : 0 < lambda < mu -> mu < 1 -> 1 < r -> (mu - lambda) * r = 1 + lambda ->
  exists c C speed, 0 < c /\ 0 < C /\ 0 < speed /\ forall p L n,
    C * r ^ L <= INR n -> 1 <= speed / mu ^ L ->
    achieves lambda p n (n * n) (c * r ^ L * (speed / mu ^ L - 1)).
Proof.
  intros Hlambda Below Hr Cost. assert (Hmu : 0 < mu < 1) by lra.
  (* The length of the words, the alphabets and the duration do not depend on L. *)
  destruct (long_words_exist mu Hmu) as [k Hk].
  assert (Wasted : 0 < 2 / (mu - lambda)) by (apply Rdiv_lt_0_compat; lra).
  destruct (sizes_exist r _ k Hr Wasted) as (q & c & C & Hq & Hc & Sizes).
  destruct (top_waits mu q Hmu Hq k) as (tau & Htau & Top).
  assert (Speed : 0 < (mu / 10) ^ S k * tau) by (apply Rmult_lt_0_compat; [apply pow_lt|]; lra).
  exists c, (Rmax C 1), ((mu / 10) ^ S k * tau). pose proof (Rmax_r C 1).
  repeat split; [lra..|]. intros p L n Hn Fast.
  (* The sizes and the number of ticks do. *)
  destruct (Sizes L) as (a & Ha & Outweigh & Nodes & Leaves).
  destruct (nat_above (16 * tau / mu ^ L)) as (T & HT & Ticks).
  assert (Power : 0 <= r ^ L) by (apply pow_le; lra).
  assert (Fits : (nodes q k a L <= n)%nat).
  { apply INR_le. pose proof (Rmult_le_compat_r _ _ _ Power (Rmax_l C 1)). lra. }
  eapply achieves_weaken.
  - apply (construction lambda mu tau p q a k L T); try assumption; [lra|].
    intros i Inputs%Outweigh. apply (Rmult_le_compat_l (mu - lambda)) in Inputs; [|lra].
    rewrite <- Cost, Rmult_assoc. eapply Rle_trans; [exact Inputs|].
    right. field. lra.
  - exact Fits.
  - now apply Nat.mul_le_mono.
  - apply Rmult_le_compat; [apply Rmult_le_pos|..]; lra.
Qed.

(** ** n nodes, at the best rate *)

(** Some power of r is within the factor r below x. *)
Lemma power_below r x : 1 < r -> 1 <= x -> exists L, x / r <= r ^ L <= x.
Proof.
  intros Hr Hx. pose proof (ln_gt_0 r Hr).
  assert (0 <= ln x) by (rewrite <- ln_1; apply ln_mono; lra).
  destruct (nat_floor_spec (ln x / ln r)) as [Low High]; [apply le_div_iff; lra|].
  set (L := nat_floor _) in *. exists L.
  assert (Logarithm : Rpower r (ln x / ln r) = x).
  { unfold Rpower. replace (ln x / ln r * ln r) with (ln x) by (field; lra).
    apply exp_ln. lra. }
  rewrite <- Rpower_pow, <- Logarithm by lra. split.
  - apply div_le_iff; [lra|]. rewrite Rmult_comm, <- Rpower_succ by lra.
    apply Rle_Rpower; lra.
  - apply Rle_Rpower; lra.
Qed.

Section Lower.
Variables lambda f : R.
Hypothesis lambda_range : 0 < lambda < 1.
Hypothesis Hf : is_f lambda f.
Let f_pos : 0 < f := proj1 (f_range lambda lambda_range f Hf).

(** The family at the best rate, indexed by a real x in place of r^L. *)
Lemma family_at_best_rate : exists k C x0, 0 < k /\ 0 < C /\ forall p x n,
  x0 <= x -> C * x <= INR n -> achieves lambda p n (n * n) (k * Rpower x (1 + f)).
Proof.
  destruct (best_rate lambda lambda_range f Hf) as (mu & r & Hmu & Hr & Cost & Best).
  destruct (family lambda mu r) as (c & C & speed & Hc & HC & Hspeed & Family); [lra..|].
  set (x0 := Rpower (2 / speed) (/ f)). assert (Hx0 : 0 < x0) by apply Rpower_pos.
  exists (c * speed / 2), (C * r), (1 + x0). repeat split; [nra..|]. intros p x n Hx Hn.
  destruct (power_below r (r * x)) as (L & Low & High); [lra|nra|].
  replace (r * x / r) with x in Low by (field; lra).
  (* A leaf switches about speed * x^f times ... *)
  assert (Fast : speed * Rpower x f <= speed / mu ^ L).
  { apply Rmult_le_compat_l; [lra|]. rewrite <- pow_inv.
    apply Rle_trans with (Rpower (r ^ L) f); [apply Rle_Rpower_l; lra|].
    rewrite Rpower_of_pow by lra.
    apply pow_incr. split; [left; apply Rpower_pos|exact Best]. }
  (* ... and from x0 on, the one switch that rounding may cost is at most half of that. *)
  assert (Many : 2 <= Rpower x f * speed).
  { apply div_le_iff; [lra|].
    rewrite <- (Rpower_root (2 / speed) f); [|apply Rdiv_lt_0_compat; lra|exact f_pos].
    fold x0. apply Rle_Rpower_l; lra. }
  eapply achieves_weaken; [apply (Family p L n)|reflexivity..|].
  - clear - Hn High HC. nra.
  - lra.
  - rewrite Rpower_succ by lra.
    apply Rle_trans with (c * x * (speed * Rpower x f / 2)); [lra|].
    apply Rmult_le_compat; [apply Rmult_le_pos| |apply Rmult_le_compat_l|]; lra.
Qed.

(** Omega(n^(1+f)) switches on n nodes: take x = n / C. *)
Theorem lower_in_n : exists k n0, 0 < k /\ (1 <= n0)%nat /\ forall p n, (n0 <= n)%nat ->
  achieves lambda p n (n * n) (k * Rpower (INR n) (1 + f)).
Proof.
  destruct family_at_best_rate as (k & C & x0 & Hk & HC & Family).
  destruct (nat_above (x0 * C)) as (n0 & Hn0 & Large).
  exists (k * Rpower (/ C) (1 + f)), n0.
  split; [apply Rmult_lt_0_compat, Rpower_pos; exact Hk|]. split; [exact Hn0|]. intros p n Hn.
  rewrite Rmult_assoc, Rpower_mult_distr; [|now apply Rinv_0_lt_compat|apply lt_0_INR; lia].
  apply Family.
  - rewrite Rmult_comm. apply le_div_iff; [exact HC|].
    apply le_INR in Hn. lra.
  - right. field. lra.
Qed.

(** ** n nodes and m edges *)

(** Fill at least half of n nodes with copies of a graph on s nodes, which has e edges and y
    switches for each node. *)
Lemma fill p s e y n m : achieves lambda p s (s * e) (INR s * y) -> 0 <= y ->
  (1 <= s <= n)%nat -> (n * e <= m)%nat -> achieves lambda p n m (INR n * y / 2).
Proof.
  intros Small Hy Hs Hm.
  pose proof (Nat.div_mod n s ltac:(lia)) as Division.
  pose proof (Nat.mod_upper_bound n s ltac:(lia)) as Remainder.
  assert (Filled : (n / s * s <= n <= 2 * (n / s * s))%nat) by (destruct (n / s)%nat; lia).
  eapply achieves_weaken.
  - apply (achieves_copies lambda p (n / s)), Small.
  - apply Filled.
  - rewrite Nat.mul_assoc. eapply Nat.le_trans; [apply Nat.mul_le_mono_r, Filled|exact Hm].
  - destruct Filled as [_ Half%le_INR]. rewrite !mult_INR in Half. simpl (INR 2) in Half.
    clear - Half Hy. nra.
Qed.

(** With s edges for each node, each node can switch Omega(s^f) times on average. *)
Lemma lower_by_density : exists k, 0 < k /\ forall p n s m,
  (2 <= n)%nat -> (1 <= s <= n)%nat -> (n * s <= m)%nat ->
  achieves lambda p n m (k * INR n * Rpower (INR s) f).
Proof.
  destruct lower_in_n as (k & s0 & Hk & Hs0 & Dense).
  pose proof (Rpower_pos (INR s0) f). set (k0 := / 2 / Rpower (INR s0) f).
  assert (Hk0 : 0 < k0) by (apply Rdiv_lt_0_compat; lra).
  pose proof (Rmin_pos k k0 Hk Hk0).
  exists (Rmin k k0 / 2). split; [lra|]. intros p n s m Hn Hs Hm.
  pose proof (Rpower_pos (INR s) f). pose proof (lt_0_INR s (proj1 Hs)).
  set (each := Rmin k k0 * Rpower (INR s) f).
  assert (Heach : 0 <= each) by (apply Rmult_le_pos; lra).
  replace (_ * Rpower (INR s) f) with (INR n * each / 2) by (unfold each; lra).
  destruct (le_lt_dec s0 s) as [Large|Small%lt_INR].
  - (* Copies of the construction on s nodes. *)
    apply (fill p s s); [|assumption..].
    eapply achieves_weaken; [apply (Dense p s Large)|reflexivity..|].
    rewrite Rpower_succ by lra.
    assert (Rmin k k0 * (INR s * Rpower (INR s) f) <= k * (INR s * Rpower (INR s) f)).
    { apply Rmult_le_compat_r; [apply Rmult_le_pos; lra|apply Rmin_l]. }
    unfold each. lra.
  - (* s is below a constant, so single edges will do. *)
    apply (fill p 2 s); [|auto..].
    eapply achieves_weaken; [apply achieves_edge; lra|lia..|].
    assert (Few : each <= k0 * Rpower (INR s0) f).
    { apply Rmult_le_compat; [lra..|apply Rmin_r|apply Rle_Rpower_l; lra]. }
    replace (k0 * Rpower (INR s0) f) with (/ 2) in Few by (unfold k0; field; lra).
    simpl (INR 2). lra.
Qed.

(** Take s = m / n. Rounding it down loses at most the factor 2. *)
Theorem lower_in_n_and_m : exists k, 0 < k /\ forall p n m,
  (2 <= n)%nat -> (n <= m <= n * n)%nat ->
  achieves lambda p n m (k * Rpower (INR n) (1 - f) * Rpower (INR m) f).
Proof.
  destruct lower_by_density as (k & Hk & Density).
  exists (k * Rpower (/ 2) f). split; [apply Rmult_lt_0_compat, Rpower_pos; exact Hk|].
  intros p n m Hn Hm.
  pose proof (Nat.div_mod m n ltac:(lia)) as Division.
  pose proof (Nat.mod_upper_bound m n ltac:(lia)) as Remainder.
  assert (Hs : (1 <= m / n <= n)%nat).
  { split; [apply Nat.div_le_lower_bound|apply Nat.div_le_upper_bound]; lia. }
  set (s := (m / n)%nat) in *.
  assert (Nodes : 0 < INR n) by (apply lt_0_INR; lia).
  assert (Edges : 0 < INR m) by (apply lt_0_INR; lia).
  assert (Half : 0 < INR m / INR n <= 2 * INR s).
  { split; [now apply Rdiv_lt_0_compat|]. apply div_le_iff; [exact Nodes|].
    change 2 with (INR 2). rewrite <- !mult_INR. apply le_INR. destruct s; lia. }
  eapply achieves_weaken; [apply (Density p n s m Hn Hs); lia|reflexivity..|].
  rewrite Rmult_assoc, order_by_density by assumption.
  apply Rle_trans with (k * INR n * (Rpower (/ 2) f * Rpower (INR m / INR n) f)); [lra|].
  apply Rmult_le_compat_l; [apply Rmult_le_pos; lra|].
  rewrite Rpower_mult_distr by lra. apply Rle_Rpower_l; lra.
Qed.
End Lower.

(** The lower bound holds from n = 2 on. *)
Theorem lower_bound_holds : lower_bound.
Proof.
  intros lambda f Hlambda Hf.
  destruct (lower_in_n_and_m lambda f Hlambda Hf) as (k & Hk & Lower).
  exists k, 2%nat. repeat split; [exact Hk|lia|]. intros p n m Hn Hm.
  destruct (Lower p n m Hn Hm) as (G & c & Size & Edges & vs & Run & Long%Rle_ge).
  now exists G, c, vs.
Qed.
