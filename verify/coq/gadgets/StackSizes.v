(** * Sizes for the graph of a wiring

    A node needs r neighbours above for each one below. So the edges grow by the factor r from level
    to level, and we let the blocks grow by its root rho. The bottom is the exception: it has as
    many blocks as the top, and one link to each input. Each other level gets the fewest links that
    outweigh its load. Rounding them up adds a constant for each level, and M has room for that. *)
From Coq Require Import Reals Lia Lra Arith.
From Switchbound Require Import Statement RealFacts GadgetStatement Wirings ClassSums.
Local Open Scope R_scope.

(** What Stack.v needs, with Omega(r^L) nodes at the bottom and O(r^L) in all. *)
Record good_blocks w (r C : R) (L M : nat) (blocks : nat -> nat) (links : nat -> nat -> nat) := {
  block_positive : (0 < M)%nat;
  blocks_positive : forall i, (0 < blocks i)%nat;
  links_fit : forall i g, (i < L)%nat -> (g < groups w)%nat -> (0 < links i g <= M)%nat;
  links_outweigh : forall i g, (S i < L)%nat ->
    r * (INR (blocks (S (S i))) * load w (links (S i)) g) <=
    INR (group_size w) * INR (blocks i) * INR (links i g);
  large_bottom : r ^ L <= INR M * INR (blocks L);
  few_nodes : INR M * sum (S L) (fun i => INR (blocks i)) <= C * r ^ L }.

(** The next whole number above x. *)
Definition above (x : R) : nat := S (nat_floor x).

Lemma above_spec x : 0 <= x -> x <= INR (above x) <= x + 1.
Proof. intros Near%nat_floor_spec. unfold above. rewrite S_INR. lra. Qed.

Section Sizes.
Variables (w : wiring) (rho : R) (L : nat).
Hypothesis Hw : well_formed w.
Hypothesis rho_large : 1 < rho.

Let G := INR (groups w).
Let q := INR (group_size w).
Let G_large : 1 <= G := le_INR 1 _ (has_groups w Hw).
Let q_positive : 0 < q.
Proof. apply lt_0_INR. destruct Hw. lia. Qed.
Let power_large h : 1 <= rho ^ h := pow_R1_Rle rho h (Rlt_le _ _ rho_large).

Lemma above_power h : rho ^ h <= INR (above (rho ^ h)) <= 2 * rho ^ h.
Proof. pose proof (power_large h). pose proof (above_spec (rho ^ h)). lra. Qed.

(** ** Blocks and links, by their height above the bottom *)

Definition blocks_at h := above (rho ^ match h with O => L | _ => h end).
Let a h := INR (blocks_at h).

Lemma blocks_large h : rho ^ h <= a h.
Proof.
  destruct h as [|h]; [|apply above_power].
  eapply Rle_trans; [apply (power_large L)|apply above_power].
Qed.

Let a_positive h : 0 < a h.
Proof. pose proof (blocks_large h). pose proof (power_large h). lra. Qed.

Definition need h (links : nat -> nat) g := rho * rho * (a h * load w links g) / (q * a (S (S h))).
Fixpoint links_at h g : nat := match h with O => 1 | S k => above (need k (links_at k) g) end.

Lemma links_spec h g : let load := rho * rho * (a h * load w (links_at h) g) in
  load <= q * a (S (S h)) * INR (links_at (S h) g) <= load + q * a (S (S h)).
Proof.
  pose proof (a_positive h). pose proof (load_nonneg w (links_at h) g).
  assert (Up : 0 < q * a (S (S h))) by now apply Rmult_lt_0_compat.
  destruct (above_spec (need h (links_at h) g)) as [Low High].
  { apply le_div_iff; [exact Up|]. rewrite Rmult_0_l. apply Rmult_le_pos; nra. }
  fold (links_at (S h) g) in Low, High. apply div_le_iff in Low; [|exact Up].
  assert (Less : INR (above (need h (links_at h) g)) - 1 <= need h (links_at h) g) by lra.
  apply le_div_iff in Less; [|exact Up]. cbn [links_at]. cbv zeta. lra.
Qed.

Let all_links h := sum (groups w) (fun g => INR (links_at h g)).

(** Summed over the groups, the loads are even, so the edges grow by r, but for the rounding. *)
Lemma all_links_step h : a (S (S h)) * all_links (S h) <= rho * rho * a h * all_links h + G * a (S (S h)).
Proof.
  pose proof (sum_le (groups w) _ _ (fun g _ => proj2 (links_spec h g))) as Sum.
  rewrite sum_plus, sum_const, !sum_scale, total_load in Sum by exact Hw.
  apply Rmult_le_reg_l with q; [exact q_positive|]. unfold all_links, G, q in *. lra.
Qed.

Lemma edges_bounded h :
  a h * a (S h) * all_links h <= rho ^ h * rho ^ S h * (G * (2 * a O + 4 * INR h)).
Proof.
  induction h as [|h IH].
  - pose proof (proj2 (above_power 1) : a 1%nat <= _) as First. unfold all_links. cbn [links_at].
    rewrite sum_const. fold G. apply (Rmult_le_compat_l (a O * G)) in First.
    + cbn [pow INR] in *. lra.
    + pose proof (a_positive O). nra.
  - pose proof (Rmult_le_compat_l (a (S h)) _ _ (Rlt_le _ _ (a_positive _)) (all_links_step h)).
    assert (Rounding : a (S h) * a (S (S h)) <= (2 * rho ^ S h) * (2 * rho ^ S (S h))).
    { apply Rmult_le_compat; [now left..|apply above_power|apply above_power]. }
    apply (Rmult_le_compat_l G) in Rounding; [|lra].
    apply (Rmult_le_compat_l (rho * rho)) in IH; [|nra].
    rewrite S_INR. cbn [pow] in *. lra.
Qed.

(** Half the nodes of a block. *)
Definition half_block := (groups w * (2 * blocks_at 0 + 4 * L))%nat.

Lemma half_block_real : INR half_block = G * (2 * a O + 4 * INR L).
Proof. unfold half_block, G, a. rewrite mult_INR, plus_INR, !mult_INR. cbn [INR]. ring. Qed.

Lemma links_at_most h g : (h <= L)%nat -> (g < groups w)%nat -> (links_at h g <= half_block)%nat.
Proof.
  intros Hh%le_INR Hg. apply INR_le. rewrite half_block_real.
  assert (One : INR (links_at h g) <= all_links h).
  { rewrite <- (sum_at _ g (INR _) Hg). apply sum_le. intros g' _.
    destruct (Nat.eqb_spec g' g) as [->|]; [lra|apply pos_INR]. }
  pose proof (power_large h). pose proof (power_large (S h)). pose proof (pos_INR (links_at h g)).
  assert (Blocks : rho ^ h * rho ^ S h <= a h * a (S h)).
  { apply Rmult_le_compat; [lra|lra|apply blocks_large..]. }
  apply Rle_trans with (G * (2 * a O + 4 * INR h)); [|nra].
  apply Rmult_le_reg_l with (rho ^ h * rho ^ S h); [nra|].
  eapply Rle_trans; [|apply edges_bounded]. apply Rmult_le_compat; [nra|assumption..].
Qed.

(** ** The number of nodes *)

Lemma half_block_order : rho ^ L <= INR half_block <= G * (4 + 4 / (rho - 1)) * rho ^ L.
Proof.
  rewrite half_block_real. pose proof (above_power L : _ <= a O <= _) as Bottom.
  pose proof (pos_INR L). pose proof (power_large L). split; [nra|].
  assert (Linear : INR L <= rho ^ L / (rho - 1)).
  { apply le_div_iff; [lra|]. pose proof (poly L (rho - 1)) as Bernoulli.
    replace (1 + (rho - 1)) with rho in Bernoulli by ring. lra. }
  rewrite Rmult_assoc. apply Rmult_le_compat_l; lra.
Qed.

Lemma all_blocks : sum (S L) (fun i => a (L - i)) <= (2 + 2 * rho / (rho - 1)) * rho ^ L.
Proof.
  assert (Upper : forall n, (n <= L)%nat ->
    sum n (fun i => a (L - i)) * (rho - 1) + 2 * rho * rho ^ (L - n) <= 2 * rho * rho ^ L).
  { induction n as [|n IH]; intros Hn; cbn [sum]; [rewrite Nat.sub_0_r; lra|].
    specialize (IH ltac:(lia)). replace (L - n)%nat with (S (L - S n)) in * by lia.
    pose proof (proj2 (above_power (S (L - S n))) : a (S (L - S n)) <= _) as Level.
    apply (Rmult_le_compat_r (rho - 1)) in Level; cbn [pow] in *; lra. }
  specialize (Upper L (le_n L)). cbn [sum]. rewrite Nat.sub_diag in *.
  assert (sum L (fun i => a (L - i)) <= 2 * rho * rho ^ L / (rho - 1)).
  { apply le_div_iff; cbn [pow] in Upper; lra. }
  pose proof (above_power L : _ <= a O <= _). lra.
Qed.

Lemma blocks_are_good :
  good_blocks w (rho * rho) (G * (4 + 4 / (rho - 1)) * (2 + 2 * rho / (rho - 1))) L half_block
    (fun i => blocks_at (L - i)) (fun i => links_at (L - S i)).
Proof.
  destruct half_block_order as [Low High]. pose proof (power_large L). split.
  - apply INR_lt. cbn [INR]. lra.
  - intros i. apply Nat.lt_0_succ.
  - intros i g _ Hg. split; [destruct (L - S i)%nat; apply Nat.lt_0_succ|apply links_at_most; lia].
  - intros i g Hi. replace (L - i)%nat with (S (S (L - S (S i)))) by lia.
    replace (L - S i)%nat with (S (L - S (S i))) by lia. apply links_spec.
  - rewrite Nat.sub_diag, Rpow_mult_distr. apply Rmult_le_compat; [lra..|apply above_power].
  - rewrite Rpow_mult_distr. eapply Rle_trans; [apply Rmult_le_compat; [..|exact High|exact all_blocks]|].
    + apply pos_INR.
    + apply sum_nonneg. intros i. apply pos_INR.
    + lra.
Qed.
End Sizes.

Theorem blocks_exist w r : well_formed w -> 1 < r ->
  exists C, forall L, exists M blocks links, good_blocks w r C L M blocks links.
Proof.
  intros Hw Hr. rewrite <- (sqrt_sqrt r) by lra. eexists. intros L. do 3 eexists.
  apply blocks_are_good; [exact Hw|]. rewrite <- sqrt_1. apply sqrt_lt_1; lra.
Qed.
