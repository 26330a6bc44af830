(* Dipartitions and their potential: Lemmas 12 and 7. *)
From Coq Require Import Reals Bool Relations Arith Lia Lra Classical_Prop.
From Switchbound Require Import Statement Counting RealFacts Neighbours Exponent Potential.
From Switchbound Require Import PaperStatement Digraphs NormalForms.
Local Open Scope R_scope.

(* Take out a last one of the nodes of V1 that are no sources. No real edge leads from it into V1,
   since its head would be no source either. *)
Theorem dipartitions_obtainable_holds : dipartitions_obtainable.
Proof.
  intros G c V1 Acyclic. induction V1 as [V1 IH] using (set_induction G).
  intros Dipartition. pose proof Dipartition as [Sources Closed].
  destruct (empty_or_last G c (fun v => V1 v = true /\ ~ source G c v) Acyclic)
    as [Empty|(m & Hm & [Member Inner] & Last)].
  - apply from_the_sources. intros v Hv. split; [|auto].
    intros Member. apply NNPP. intros Inner. now apply (Empty v).
  - apply (by_one_more_node G c V1 m); auto. apply IH; auto. split.
    + intros v Hv Source. apply without_true. split; [auto|congruence].
    + intros u v Real [Inside _]%without_true. apply without_true. split; [eauto|].
      intros ->. apply (Last v Real). split; [exact Inside|]. intros Source. now apply (Source m).
Qed.

Section Dicut.
Variables (lambda f s0 : R) (G : graph) (s : nat -> R) (c : nat -> nat -> R) (V1 : nat -> bool).
Hypothesis lambda_range : 0 < lambda < 1.
Hypothesis Hf : is_f lambda f.
Hypothesis s0_pos : 0 < s0.
Hypothesis Cps : relaxed_cps lambda s0 G s c.
Hypothesis Acyclic : acyclic G c.
Hypothesis Inner : forall v, (v < size G)%nat -> source G c v \/ meets_1R lambda G s c v.
Hypothesis Dipartition : dipartition G c V1.
Local Notation P u v := (potential f (c u v)).

(* Only real edges have potential. *)
Lemma unreal_potential u v : edge G u v -> ~ real_edge G c u v -> P u v = 0.
Proof.
  intros Edge Unreal. rewrite (part_zero G c c u v); auto; [apply power_zero|].
  eapply system_part_refl, Cps.
Qed.

(* Lemma 4, for potentials. *)
Lemma source_potential u v : edge G u v -> source G c u -> P u v <= potential f s0.
Proof.
  intros Edge Source. pose proof (inverse_f_large lambda lambda_range f Hf).
  apply power_mono; [lra|]. left.
  now apply (source_edges_hold lambda s0 G s c u (proj1 lambda_range) s0_pos Cps (proj1 Edge)).
Qed.

(* Lemma 6, summed over the nodes of V1 that are no sources. An edge that leaves V1 is an output of
   such a node or of a source, and the edges out of sources have at most P(s0) each. *)
Lemma dicut_potential_bound : dicut_potential f G c V1 <= INR (edges G) * potential f s0.
Proof.
  destruct (set_of_property (fun v => V1 v = true /\ ~ source G c v) (size G)) as [inner Members].
  set (cut u v := if V1 u && negb (V1 v) then P u v else 0).
  set (loss u v := if inner u then P v u - P u v else 0).
  assert (Nodes : 0 <= sum (size G) (fun u => sum_neighbours G u (loss u))).
  { rewrite <- (sum_of_zeros (size G) (fun _ => 0)) by easy. apply sum_le. intros u Hu.
    unfold loss. destruct (inner u) eqn:Member; [|rewrite sum_neighbours_const; lra].
    apply Members in Member as (_ & _ & NoSource). rewrite sum_neighbours_minus.
    destruct (Inner u Hu) as [|Meets]; [contradiction|].
    apply Rge_le, Rge_minus, Rle_ge, (node_potential lambda f lambda_range Hf G s); auto.
    - apply Cps.
    - intros v. apply (acyclic_one_way lambda G s); auto. apply Cps. }
  assert (OneWay : forall u v, edge G u v -> ~ real_edge G c v u ->
                     cut u v + loss u v + cut v u + loss v u <= potential f s0).
  { intros u v Edge Unreal. unfold cut, loss.
    rewrite (unreal_potential v u (edge_sym G u v Edge) Unreal).
    pose proof (power_nonneg s0 (/ f) : 0 <= potential f s0) as Budget.
    destruct (classic (real_edge G c u v)) as [Real|Empty].
    2: { rewrite (unreal_potential u v Edge Empty).
         destruct (V1 u), (V1 v), (inner u), (inner v); simpl; lra. }
    assert (Head : inner v = V1 v).
    { apply eq_true_iff_eq. rewrite Members. split; [tauto|]. intros Member.
      repeat split; [apply Edge|exact Member|]. intros Source. now apply (Source u). }
    assert (Tail : V1 u = true -> inner u = true \/ P u v <= potential f s0).
    { intros Member. destruct (classic (source G c u)); [auto using source_potential|].
      left. apply Members. now destruct Edge. }
    pose proof (proj2 Dipartition u v Real) as Closed.
    pose proof (power_nonneg (c u v) (/ f) : 0 <= P u v) as Nonneg.
    rewrite Head. clear - Tail Closed Budget Nonneg.
    destruct (V1 u), (V1 v), (inner u); simpl; intuition (discriminate || lra). }
  assert (Edges : sum (size G) (fun u =>
            sum_neighbours G u (fun v => cut u v + loss u v - potential f s0 / 2)) <= 0).
  { apply sum_arcs_nonpos. intros u v Edge. destruct (classic (real_edge G c v u)) as [Back|NoBack].
    - assert (NoForth : ~ real_edge G c u v).
      { intros Forth. apply (Acyclic u). eapply t_trans; apply t_step; eassumption. }
      specialize (OneWay v u (edge_sym G u v Edge) NoForth). lra.
    - specialize (OneWay u v Edge NoBack). lra. }
  rewrite (sum_ext _ _ (fun u => sum_neighbours G u (cut u) + sum_neighbours G u (loss u) -
                                 potential f s0 / 2 * INR (degree G u))) in Edges.
  2: { intros u. now rewrite sum_neighbours_minus, sum_neighbours_plus, sum_neighbours_const. }
  rewrite sum_minus, sum_plus, sum_scale, sum_degrees in Edges.
  change (dicut_potential f G c V1) with (sum (size G) (fun u => sum_neighbours G u (cut u))). lra.
Qed.
End Dicut.

Theorem dicut_bound_holds : dicut_bound.
Proof. exact dicut_potential_bound. Qed.
