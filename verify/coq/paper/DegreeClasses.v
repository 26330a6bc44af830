(* Lemma 8, by the paper's proof (Section 5.3 and Appendix A.4).

   Let A be the nodes with degrees in [a, 2a). Part 1 subtracts their effects until none of them
   has an output, and keeps a constant share of their switches (Lemmas 13 and 14). In part 2 their
   inputs then form a dicut, whose potential is small (Lemma 7), and so they switch little.

   The lemmas are hypotheses here, so this file sees their statements and nothing of their proofs.
   PaperBound.v supplies those. *)
From Coq Require Import Reals List Bool Arith Lia Lra.
From Switchbound Require Import Statement Counting RealFacts Neighbours Exponent.
From Switchbound Require Import PaperStatement Digraphs Convexity.
Local Open Scope R_scope.

Section Lemmas.
Hypothesis lemma_3 : base_sources.
Hypothesis lemma_4 : source_edges.
Hypothesis lemma_7 : dicut_bound.
Hypothesis lemma_13 : subtraction_keeps_cps.
Hypothesis lemma_14 : responsibility_bound.

Variables (lambda f s0 : R) (G : graph) (a : nat) (A : nat -> bool).
Hypothesis lambda_range : 0 < lambda < 1.
Hypothesis Hf : is_f lambda f.
Hypothesis s0_pos : 0 < s0.
Hypothesis a_range : (1 <= a <= size G)%nat.
Hypothesis degree_range : forall v, (v < size G)%nat -> A v = true -> (a <= degree G v < 2 * a)%nat.
Local Notation n := (INR (size G)).
Local Notation P := (potential f).
Local Notation factor := ((1 + lambda ^ 2) / (2 * lambda ^ 2)).

(* What Lemma 7 asks of a system. The form of Lemma 3 would not last: a subtraction can take a node
   below s0 switches and leave it some inputs. But such a node still meets 1R. *)
Definition fit_for_dicuts s c : Prop :=
  relaxed_cps lambda s0 G s c /\ acyclic G c /\
  forall v, (v < size G)%nat -> source G c v \/ meets_1R lambda G s c v.

Definition without_outputs c : Prop := forall v w, A v = true -> ~ real_edge G c v w.

(** * Part 1: no path between the nodes of A *)

(* Lemma 3 gives such a system, with the same switches. *)
Lemma fit_at_first s c : relaxed_cps lambda s0 G s c -> exists c', fit_for_dicuts s c'.
Proof.
  intros Cps. destruct (lemma_3 lambda s0 lambda_range s0_pos) as [_ NormalForm].
  destruct (NormalForm G s c Cps) as (c' & Cps' & Acyclic & Sources & _).
  exists c'. split; [exact Cps'|]. split; [exact Acyclic|].
  intros v Hv. destruct (Rlt_or_le (s v) s0) as [Base|Busy].
  - left. now apply Sources.
  - right. now apply Cps'.
Qed.

(* By Lemma 13, it stays one in each round. *)
Lemma fit_after_rounds resp order s' c' : forall s c, fit_for_dicuts s c ->
  rounds Corrected lambda G A resp order s c s' c' -> fit_for_dicuts s' c'.
Proof.
  induction order as [|v0 rest IH]; intros s c Fit.
  - now intros [-> ->].
  - intros (ds & dc & Subtraction & _ & Rest). revert Rest. apply IH.
    destruct Fit as (Cps & Acyclic & Nodes).
    destruct (lemma_13 lambda s0 G s c v0 lambda_range Cps Acyclic) as [_ Keeps].
    destruct (Keeps ds dc Subtraction) as (Cps' & Acyclic' & Kept).
    split; [exact Cps'|]. split; [exact Acyclic'|].
    intros v Hv. destruct (Kept v Hv), (Nodes v Hv); auto.
Qed.

(* By Lemma 14, the rounds leave A without outputs, and with a constant share of its switches. *)
Lemma part_1 s c : fit_for_dicuts s c -> exists s' c',
  fit_for_dicuts s' c' /\ without_outputs c' /\ sum_over G A s <= factor * sum_over G A s'.
Proof.
  intros Fit. pose proof Fit as (Cps & Acyclic & _).
  destruct (lemma_14 lambda s0 G s c a A lambda_range Cps Acyclic degree_range)
    as [(order & resp & s' & c' & Sorts & Rounds) Result].
  destruct (Result order resp s' c' Sorts Rounds) as (Bounded & Redistributed & Sinks).
  assert (Listed : forall v, (v < size G)%nat -> A v = true -> In v order).
  { intros v Hv Member. now apply Sorts. }
  exists s', c'. split; [|split].
  - exact (fit_after_rounds resp order s' c' s c Fit Rounds).
  - intros v w Member Real. apply (Sinks v w); [|exact Real]. apply Listed; [apply Real|easy].
  - rewrite <- Redistributed, <- sum_over_scale. apply sum_over_le. auto.
Qed.

(** * Part 2: the inputs of A form a dicut *)

(* The number of switches that each node of A has in the worst case, up to a constant. *)
Definition even_share : R := s0 * Rpower (n / INR a) f.

Lemma a_between : 0 < INR a <= n.
Proof. split; [apply lt_0_INR|apply le_INR]; lia. Qed.

(* It is at least s0, as a <= n. *)
Lemma even_share_large : s0 <= even_share.
Proof.
  pose proof a_between. pose proof (f_range lambda lambda_range f Hf).
  rewrite <- (Rmult_1_r s0) at 1. apply Rmult_le_compat_l; [lra|].
  rewrite <- (Rpower_one f). apply Rle_Rpower_l; [lra|]. split; [lra|]. apply le_div_iff; lra.
Qed.

(* If n nodes have it on each of a edges, they use up the potential n²·P(s0). *)
Lemma even_share_potential : INR a * (n * P even_share) = n * n * P s0.
Proof.
  pose proof a_between. pose proof (f_range lambda lambda_range f Hf).
  assert (Ratio : 0 < n / INR a) by (apply Rdiv_lt_0_compat; lra).
  unfold potential, even_share. rewrite (Rmult_comm s0), power_scale by (apply Rpower_pos || lra).
  rewrite root_Rpower by lra. field. lra.
Qed.

Section Cut.
Variables (s : nat -> R) (c : nat -> nat -> R) (V2 : nat -> bool).
Hypothesis Fit : fit_for_dicuts s c.
Hypothesis Sinks : without_outputs c.

(* The paper puts all of A into V2, having set the sources aside. A source belongs in V1, and the
   rounds can make new ones, so we set them aside only now. *)
Hypothesis V2_members : forall v, V2 v = true <-> (v < size G)%nat /\ A v = true /\ ~ source G c v.
Let V1 v := negb (V2 v).

Lemma is_system : system lambda G s c.
Proof. apply Fit. Qed.

(* Every real edge begins in V1. *)
Lemma tail_in_V1 u v : real_edge G c u v -> V1 u = true.
Proof.
  intros Real. apply negb_true_iff, not_true_iff_false. intros (_ & Member & _)%V2_members.
  exact (Sinks u v Member Real).
Qed.

Lemma is_dipartition : dipartition G c V1.
Proof.
  split; [|eauto using tail_in_V1].
  intros v _ Source. apply negb_true_iff, not_true_iff_false. now intros (_ & _ & Inner)%V2_members.
Qed.

(* So the dicut holds every input of V2. *)
Lemma inputs_in_dicut :
  sum_over G V2 (fun v => sum_neighbours G v (fun u => P (c u v))) = dicut_potential f G c V1.
Proof.
  set (cut u v := if V1 u && negb (V1 v) then P (c u v) else 0).
  change (dicut_potential f G c V1) with (sum (size G) (c_out G cut)).
  rewrite <- total_in_out. apply sum_agree. intros v Hv.
  unfold c_in, cut. unfold V1 at 2. rewrite negb_involutive. destruct (V2 v).
  - apply sum_neighbours_agree; [exact Hv|]. intros u Edge%edge_sym.
    destruct (c_nonneg _ _ _ _ is_system u v Edge) as [Positive| <-].
    + now rewrite (tail_in_V1 u v).
    + unfold potential. rewrite power_zero. now destruct (V1 u).
  - symmetry. apply sum_neighbours_zero; [exact Hv|]. intros u _. now rewrite andb_false_r.
Qed.

Lemma scaled_switches_nonneg v : (v < size G)%nat -> 0 <= lambda * s v.
Proof. intros Hv. apply Rmult_le_pos; [lra|now apply is_system]. Qed.

(* By 1R, a node of V2 takes in λ·s conflicts per edge, at best split evenly over a edges or more. *)
Lemma inputs_cost v : (v < size G)%nat -> V2 v = true ->
  INR a * P (lambda * s v) <= sum_neighbours G v (fun u => P (c u v)).
Proof.
  intros Hv (_ & Member & Inner)%V2_members.
  destruct (proj2 (proj2 Fit) v Hv) as [Source|Meets]; [contradiction|].
  apply Rle_trans with (P (lambda * s v) * INR (degree G v)).
  - rewrite Rmult_comm. apply Rmult_le_compat_l; [apply power_nonneg|].
    now apply le_INR, degree_range.
  - apply (least_potential f (f_range lambda lambda_range f Hf) G (adj G v) (fun u => c u v)).
    + intros u Hu Adjacent. now apply is_system, edge_sym.
    + now apply scaled_switches_nonneg.
    + change (lambda * s v * INR (degree G v) <= c_in G c v).
      pose proof (part_out G c c v (system_part_refl _ _ _ _ is_system) Hv).
      unfold meets_1R in Meets. lra.
Qed.

(* Lemma 7 bounds the sum of these costs. *)
Lemma total_cost : INR a * sum_over G V2 (fun v => P (lambda * s v)) <= n * n * P s0.
Proof.
  apply Rle_trans with (dicut_potential f G c V1).
  { rewrite <- inputs_in_dicut, <- sum_over_scale. apply sum_over_le, inputs_cost. }
  apply Rle_trans with (INR (edges G) * P s0).
  { apply (lemma_7 lambda f s0 G s); auto using is_dipartition; apply Fit. }
  apply Rmult_le_compat_r; [apply power_nonneg|].
  rewrite <- mult_INR. apply le_INR, edges_le_square.
Qed.

(* For that cost, the switches are most if n nodes share them evenly. *)
Lemma switches_behind_dicut : lambda * sum_over G V2 s <= n * even_share.
Proof.
  pose proof even_share_large. rewrite <- sum_over_scale.
  apply (greatest_total f (f_range lambda lambda_range f Hf)).
  - auto using scaled_switches_nonneg.
  - lra.
  - apply (Rmult_le_reg_l (INR a)); [apply a_between|].
    rewrite even_share_potential. exact total_cost.
Qed.

(* The other nodes of A are sources, with fewer than s0 switches each by Lemma 4. *)
Lemma switches_with_sources : sum_over G A s <= sum_over G V2 s + n * s0.
Proof.
  unfold sum_over. rewrite <- sum_const, <- sum_plus. apply sum_le. intros v Hv.
  pose proof (s_nonneg _ _ _ _ is_system v Hv).
  destruct (A v) eqn:Member, (V2 v) eqn:Side; try lra.
  apply Rnot_lt_le. intros Busy. apply not_true_iff_false in Side. apply Side, V2_members.
  repeat split; auto. intros Source.
  destruct (lemma_4 lambda s0 G s c v (proj1 lambda_range) s0_pos (proj1 Fit) Hv Source). lra.
Qed.
End Cut.

Lemma part_2 s c : fit_for_dicuts s c -> without_outputs c ->
  sum_over G A s <= (1 + / lambda) * (n * even_share).
Proof.
  intros Fit Sinks.
  destruct (set_of_property (fun v => A v = true /\ ~ source G c v) (size G)) as [V2 Members].
  pose proof (switches_with_sources s c V2 Fit Members) as Split.
  pose proof (switches_behind_dicut s c V2 Fit Sinks Members) as Behind.
  rewrite Rmult_comm in Behind. apply le_div_iff in Behind; [|lra].
  pose proof (Rmult_le_compat_l n _ _ (pos_INR _) even_share_large). lra.
Qed.

(** * Both parts together *)

Lemma class_bound s c : relaxed_cps lambda s0 G s c ->
  sum_over G A s <= factor * (1 + / lambda) * s0 * Rpower n (1 + f) * Rpower (INR a) (- f).
Proof.
  intros [c1 Fit]%fit_at_first. destruct (part_1 s c1 Fit) as (s' & c' & Fit' & Sinks & Share).
  pose proof (part_2 s' c' Fit' Sinks) as Few.
  apply (Rmult_le_compat_l factor) in Few; [|apply le_div_iff; clear - lambda_range; nra].
  assert (Order : n * even_share = s0 * Rpower n (1 + f) * Rpower (INR a) (- f)).
  { pose proof a_between. rewrite Rpower_succ by lra. unfold even_share, Rpower.
    rewrite ln_quotient by lra.
    replace (f * (ln n - ln (INR a))) with (f * ln n + - f * ln (INR a)) by ring.
    rewrite exp_plus. ring. }
  rewrite Order in Few. lra.
Qed.
End Lemmas.

(* The lemmas ask for s0 > 0. Raising s0 to 1 only spares more nodes from 1R. *)
Theorem lemmas_give_degree_class_holds : lemmas_give_degree_class.
Proof.
  intros Lemma3 Lemma4 Lemma7 Lemma13 Lemma14 lambda f s0 Hlambda Hf.
  pose proof (Rmax_l 1 s0). pose proof (Rmax_r 1 s0).
  exists ((1 + lambda ^ 2) / (2 * lambda ^ 2) * (1 + / lambda) * Rmax 1 s0).
  intros G s c a [System Condition_1R] Ha. apply class_bound with (c := c); try assumption.
  - lra.
  - now intros v _ [Large%Nat.leb_le Small%Nat.ltb_lt]%andb_true_iff.
  - split; [exact System|]. intros v Hv Busy. apply Condition_1R; [exact Hv|lra].
Qed.
