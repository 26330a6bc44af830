(* The paper's upper bound, by its own proof: Lemma 8, Theorem 9 and Corollary 10.

   Neither this file nor any that it loads may load a file of upper/, which holds our argument.
   A test sees to that. *)
From Coq Require Import Reals Bool Arith Lia Lra.
From Switchbound Require Import Statement Counting RealFacts Neighbours Exponent.
From Switchbound Require Import RunGivesCps Endings PaperStatement Digraphs Shape.
From Switchbound Require Import NormalForms Dicuts Subtraction Responsibility DegreeClasses.
Local Open Scope R_scope.

(* Lemma 8, from Lemmas 3, 4, 7, 13 and 14. *)
Theorem relaxed_degree_class_holds : relaxed_degree_class.
Proof.
  exact (lemmas_give_degree_class_holds base_sources_hold source_edges_hold dicut_bound_holds
           subtraction_keeps_cps_holds responsibility_bound_holds).
Qed.

(** * The sum over the degree classes (Section 5.3) *)

Section Classes.
Variables (G : graph) (s : nat -> R).
Local Notation below a := (fun v => degree G v <? a).
Local Notation class a := (fun v => (a <=? degree G v) && (degree G v <? 2 * a)).

Lemma add_class a : sum_over G (below (2 * a)) s = sum_over G (below a) s + sum_over G (class a) s.
Proof.
  unfold sum_over. rewrite <- sum_plus. apply sum_ext. intros v. rewrite Nat.leb_antisym.
  destruct (Nat.ltb_spec (degree G v) a), (Nat.ltb_spec (degree G v) (2 * a));
    cbn [negb andb]; lra || lia.
Qed.

(* No degree is above n. *)
Lemma below_all a : (size G < a)%nat -> sum_over G (below a) s = sum (size G) s.
Proof.
  intros Large. apply sum_ext. intros v. pose proof (count_at_most (adj G v) (size G)).
  destruct (Nat.ltb_spec (degree G v) a); [reflexivity|unfold degree in *; lia].
Qed.

(* Let the class of a = 2^k have at most first·ratio^k switches. *)
Variables first ratio : R.
Hypothesis first_nonneg : 0 <= first.
Hypothesis ratio_range : 0 < ratio < 1.
Hypothesis Isolated : forall v, (v < size G)%nat -> degree G v = O -> s v = 0.
Hypothesis Classes : forall k, (2 ^ k <= size G)%nat ->
  sum_over G (class (2 ^ k)%nat) s <= first * ratio ^ k.

(* The geometric series, up to k. Isolated nodes are in no class, and must not switch (E7). *)
Lemma first_classes k : (1 - ratio) * sum_over G (below (2 ^ k)%nat) s <= first * (1 - ratio ^ k).
Proof.
  induction k as [|k IH].
  - unfold sum_over. rewrite sum_of_zeros; [simpl; lra|]. intros v Hv.
    destruct (Nat.ltb_spec (degree G v) (2 ^ 0)) as [Zero%Nat.lt_1_r|]; auto.
  - assert (Next : sum_over G (class (2 ^ k)%nat) s <= first * ratio ^ k).
    { destruct (le_lt_dec (2 ^ k) (size G)) as [Small|Large]; [now apply Classes|].
      pose proof (add_class (2 ^ k)) as Empty. rewrite !below_all in Empty by lia.
      pose proof (Rmult_le_pos first _ first_nonneg (pow_le ratio k ltac:(lra))). lra. }
    apply (Rmult_le_compat_l (1 - ratio)) in Next; [|lra].
    rewrite Nat.pow_succ_r', add_class, <- tech_pow_Rmult. lra.
Qed.

(* The first n classes hold all nodes. *)
Lemma all_classes : sum (size G) s <= first / (1 - ratio).
Proof.
  pose proof (first_classes (size G)) as Sum.
  rewrite below_all in Sum by (apply Nat.pow_gt_lin_r; lia).
  pose proof (Rmult_le_pos first _ first_nonneg (pow_le ratio (size G) ltac:(lra))).
  apply le_div_iff; lra.
Qed.
End Classes.

Lemma power_of_power_of_two k e : Rpower (INR (2 ^ k)) e = Rpower 2 e ^ k.
Proof.
  rewrite pow_INR. change (INR 2) with 2.
  rewrite <- !Rpower_pow by (apply Rpower_pos || lra).
  now rewrite !Rpower_mult, Rmult_comm.
Qed.

(* By Lemma 8, the ratio is 2^(-f). *)
Theorem relaxed_cps_bound_holds : relaxed_cps_bound.
Proof.
  intros lambda f s0 Hlambda Hf.
  destruct (relaxed_degree_class_holds lambda f s0 Hlambda Hf) as [C Lemma8].
  set (ratio := Rpower 2 (- f)).
  assert (Ratio : 0 < ratio < 1).
  { split; [apply Rpower_pos|]. pose proof (f_range lambda Hlambda f Hf).
    rewrite <- (Rpower_O 2) by lra. apply Rpower_lt; lra. }
  exists (Rabs C / (1 - ratio)). intros G s c Hn Cps.
  pose proof (Rpower_pos (INR (size G)) (1 + f)) as Positive.
  apply Rle_trans with (Rabs C * Rpower (INR (size G)) (1 + f) / (1 - ratio)); [|lra].
  apply all_classes.
  - apply Rmult_le_pos; [apply Rabs_pos|lra].
  - exact Ratio.
  - apply Cps.
  - intros k Small. pose proof (Nat.pow_nonzero 2 k).
    eapply Rle_trans; [apply (Lemma8 G s c _ Cps); lia|].
    rewrite power_of_power_of_two. fold ratio.
    apply Rmult_le_compat_r; [apply pow_le; lra|].
    apply Rmult_le_compat_r; [lra|apply Rle_abs].
Qed.

(** * From relaxed systems to all systems, and to runs (Appendices A.2 and A.1) *)

(* f is continuous, so lowering λ by a small gap raises it by at most ε. *)
Lemma small_gap lambda f epsilon : 0 < lambda < 1 -> is_f lambda f -> 0 < epsilon ->
  exists gap f', 0 < gap < lambda /\ is_f (lambda - gap) f' /\ f' <= f + epsilon.
Proof.
  intros Hlambda Hf Hepsilon.
  pose proof (Rmin_l 1 epsilon). pose proof (Rmin_r 1 epsilon).
  pose proof (Rmin_pos 1 epsilon Rlt_0_1 Hepsilon). set (rise := Rmin 1 epsilon) in *.
  set (gap := lambda * rise / 2). assert (Gap : 0 < gap < lambda) by (unfold gap; nra).
  destruct (some_f (lambda - gap)) as [f' Hf']; [lra|].
  destruct (f_decreasing_holds (lambda - gap) lambda f' f) as [_ Close]; [lra|lra|easy..|].
  replace (2 / lambda * (lambda - (lambda - gap))) with rise in Close by (unfold gap; field; lra).
  exists gap, f'. split; [exact Gap|]. split; [exact Hf'|lra].
Qed.

(* Theorem 9. A CPS is a relaxed one for λ - gap and s0 = 1/gap (E14). *)
Theorem cps_bound_by_paper_holds : cps_bound_by_paper.
Proof.
  intros lambda f epsilon Hlambda Hf Hepsilon.
  destruct (small_gap lambda f epsilon Hlambda Hf Hepsilon) as (gap & f' & Gap & Hf' & Close).
  destruct (relaxed_cps_bound_holds (lambda - gap) f' (/ gap)) as [C Bound]; [lra|exact Hf'|].
  exists (Rabs C). intros G s c Hn Cps.
  apply (relaxing_holds lambda gap) in Cps; [|lra].
  eapply Rle_trans; [exact (Bound G s c Hn Cps)|].
  eapply Rle_trans; [apply Rmult_le_compat_r; [left; apply Rpower_pos|apply Rle_abs]|].
  apply Rmult_le_compat_l; [apply Rabs_pos|]. apply Rle_Rpower; [exact (le_INR 1 _ Hn)|lra].
Qed.

(* Corollary 10, since every run gives a CPS. *)
Theorem run_bound_by_paper_holds : run_bound_by_paper.
Proof.
  intros lambda f epsilon Hlambda Hf Hepsilon.
  destruct (cps_bound_by_paper_holds lambda f epsilon Hlambda Hf Hepsilon) as [C Theorem9].
  exists C. intros p G c vs Hn Run.
  assert (Short : forall ws, run lambda p G c ws ->
                    INR (length ws) <= C * Rpower (INR (size G)) (1 + f + epsilon)).
  { intros ws [Cps <-]%(run_gives_cps_holds lambda p G c ws Hlambda).
    exact (Theorem9 G _ _ Hn Cps). }
  split; [now apply Short|]. exact (short_runs_end lambda p G c _ vs Short Run).
Qed.
