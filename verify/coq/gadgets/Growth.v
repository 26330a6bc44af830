(** * A wiring that never stalls is lossless

    On L+1 levels its graph has n = O(r^L) nodes. Omega(r^L) of them are at the bottom, and switch
    Omega(mu^(-L)) times in one stretch. As 1/mu = r^e, that makes Omega(n^(1+e)) switches. *)
From Coq Require Import Reals List Lia Lra.
From Switchbound Require Import Statement RealFacts Sweep.
From Switchbound Require Import GadgetStatement Wirings ClassSums Stretch Stack StackSizes.
Local Open Scope R_scope.

Section Growth.
Variables (w : wiring) (lambda : R).
Hypothesis Hw : well_formed w.
Hypothesis Followed : all_followed w.
Hypothesis Runs : forall levels, ~ stalls w levels.
Hypothesis lambda_range : 0 < lambda < rate w.

Let r := (1 + lambda) / (rate w - lambda).
Let e := pair_exponent w lambda.
Let Rate := rate_range w Hw.

Lemma r_large : 1 < r.
Proof. pose proof Rate. apply Rnot_le_lt. unfold r. rewrite div_le_iff; lra. Qed.

Lemma exponent_spec : 0 < e /\ Rpower r e = / rate w.
Proof.
  pose proof Rate. pose proof (ln_gt_0 r r_large). unfold e, pair_exponent. fold r.
  assert (1 < 1 / rate w) by (apply Rnot_le_lt; rewrite div_le_iff; lra). split.
  - apply Rdiv_lt_0_compat; [now apply ln_gt_0|assumption].
  - unfold Rpower. replace (_ * ln r) with (ln (1 / rate w)) by (field; lra). rewrite exp_ln; lra.
Qed.

(** The graphs and their runs, in terms of the number of levels. *)
Lemma stacks_last : exists C, 0 < C /\ forall p L, (0 < L)%nat ->
  exists G level class_of c, stacks w (S L) G level class_of /\ INR (size G) <= C * r ^ L /\
    lasts lambda p G c (r ^ L / (class_count w * rate w ^ L)).
Proof.
  pose proof (class_count_positive w Hw) as HK. pose proof r_large. pose proof Rate.
  destruct (blocks_exist w r Hw r_large) as [C Sizes], (conflicts_for_ever w Hw) as [start Conflicts].
  exists (2 * class_count w * Rmax C 1). split; [pose proof (Rmax_r C 1); nra|]. intros p L HL.
  destruct (Sizes L) as (M & blocks & links & [HM Blocks Links Outweigh Bottom Nodes]).
  destruct (long_stretch w L Hw Followed (Runs _) HL) as (first & s & Stretch & Long).
  assert (Powers : 0 < r ^ L /\ 0 < rate w ^ L) by (split; apply pow_lt; lra).
  exists (stack w L M blocks links start). do 2 eexists. exists (colours w L M blocks p first).
  split; [now apply stack_stacks|]. split.
  - rewrite stack_size, (Rmult_assoc _ (Rmax C 1)) by assumption. apply Rmult_le_compat_l; [lra|].
    apply (Rle_trans _ _ _ Nodes), Rmult_le_compat_r; [lra|apply Rmax_l].
  - eapply lasts_le; [apply stretch_lasts with (s := s); try apply lasts_zero; try easy|].
    + intros i g Hi _. apply (Outweigh i g), (Rmult_le_compat_l (rate w - lambda)) in Hi; [|lra].
      eapply Rle_trans; [|exact Hi]. right. unfold r. field. lra.
    + replace (r ^ L / _) with (2 * r ^ L * / (2 * class_count w * rate w ^ L)) by (field; lra).
      rewrite Rplus_0_l. apply Rmult_le_compat; [lra| | |exact Long].
      * left. apply Rinv_0_lt_compat. nra.
      * unfold class_size. rewrite !mult_INR. cbn [INR]. lra.
Qed.

(** A graph of the wiring has a node, so that its size has real powers. *)
Lemma stack_has_node L G level class_of : stacks w (S L) G level class_of -> 0 < INR (size G).
Proof.
  intros [Classes _ _]. apply lt_0_INR.
  destruct (proj1 (Classes O _) (conj (Nat.lt_0_succ L) (first_class w Hw))) as (v & Hv & _). lia.
Qed.

Lemma growth : exists k, 0 < k /\ forall p levels, (2 <= levels)%nat ->
  exists G level class_of c vs, stacks w levels G level class_of /\ run lambda p G c vs /\
    INR (length vs) >= k * Rpower (INR (size G)) (1 + e).
Proof.
  destruct stacks_last as (C & HC & Stacks), exponent_spec as [He Power].
  pose proof (class_count_positive w Hw) as HK. pose proof (Rpower_pos C (1 + e)).
  pose proof r_large. pose proof Rate.
  assert (Hk : 0 < / (class_count w * Rpower C (1 + e))) by (apply Rinv_0_lt_compat; nra).
  eexists. split; [exact Hk|]. intros p [|L] Levels; [lia|].
  destruct (Stacks p L) as (G & level & class_of & c & Stack & Size & vs & Run & Long); [lia|].
  exists G, level, class_of, c, vs. split; [exact Stack|]. split; [exact Run|].
  assert (Powers : 0 < r ^ L /\ 0 < rate w ^ L) by (split; apply pow_lt; lra).
  apply Rle_ge. eapply Rle_trans; [|exact Long]. eapply Rle_trans.
  - apply Rmult_le_compat_l; [lra|]. apply Rle_Rpower_l; [lra|].
    split; [now apply stack_has_node in Stack|exact Size].
  - rewrite <- Rpower_mult_distr, (Rpower_succ (r ^ L)), Rpower_of_pow, Power, pow_inv by lra.
    right. field. lra.
Qed.
End Growth.

Theorem never_stalling_is_lossless w :
  well_formed w -> all_followed w -> (forall levels, ~ stalls w levels) -> lossless w.
Proof.
  intros Hw Followed Runs. split; [now apply rate_range|]. split; [exact Runs|].
  intros lambda. now apply growth.
Qed.
