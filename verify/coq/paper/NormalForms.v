(* Lemmas 2 to 4: cancelling cycles, making base nodes sources, and the edges out of sources. *)
From Coq Require Import Reals List Bool Relations Arith Lia Lra Classical_Prop.
From Switchbound Require Import Statement Counting RealFacts Neighbours.
From Switchbound Require Import PaperStatement Digraphs.
Import ListNotations.
Local Open Scope R_scope.

(* A difference of whole numbers is whole, unless it is negative. *)
Lemma whole_minus x y : whole x -> whole y -> y <= x -> whole (x - y).
Proof. intros [m ->] [n ->] Less%INR_le. exists (m - n)%nat. now rewrite minus_INR. Qed.

(* Zero is whole. *)
Lemma whole_zero : whole 0.
Proof. now exists O. Qed.

(** * Cancelling one cycle *)

Section Cycle.
Variables (G : graph) (c : nat -> nat -> R).

(* A list of real edges that leads from u to the goal, and has no edge twice. *)
Inductive trail (goal : nat) : nat -> list (nat * nat) -> Prop :=
| arrived : trail goal goal []
| onward u v rest :
    real_edge G c u v -> ~ In (u, v) rest -> trail goal v rest -> trail goal u ((u, v) :: rest).

(* A trail can be joined at any of its edges. *)
Lemma trail_suffix goal w steps u v : trail goal w steps -> In (u, v) steps ->
  exists rest, trail goal u ((u, v) :: rest).
Proof.
  induction 1 as [|x y rest Real New Trail IH]; [easy|]. intros [[= <- <-]|Later]; [|auto].
  exists rest. now constructor.
Qed.

(* A path can be put before a trail, cutting out what would repeat. *)
Lemma trail_of_path goal u v : reaches G c u v ->
  forall steps, trail goal v steps -> exists first rest, trail goal u (first :: rest).
Proof.
  induction 1 as [u v Real|u v w _ Before _ After]; intros steps Trail.
  - exists (u, v). destruct (classic (In (u, v) steps)).
    + eapply trail_suffix; eassumption.
    + exists steps. now constructor.
  - destruct (After steps Trail) as (first & rest & Longer). eauto.
Qed.

(* The edges of a trail are real. *)
Lemma trail_real goal w steps u v : trail goal w steps -> In (u, v) steps -> real_edge G c u v.
Proof. induction 1; [easy|]. intros [[= <- <-]|Later]; auto. Qed.

(* The flow that sends the amount x along each edge of the list. *)
Fixpoint along (x : R) (steps : list (nat * nat)) (u v : nat) : R :=
  match steps with
  | [] => 0
  | (a, b) :: rest => (if u =? a then (if v =? b then x else 0) else 0) + along x rest u v
  end.

(* As no edge repeats, the flow is x on the trail and 0 elsewhere. *)
Lemma along_trail x goal w steps u v : trail goal w steps ->
  In (u, v) steps /\ along x steps u v = x \/ ~ In (u, v) steps /\ along x steps u v = 0.
Proof.
  induction 1 as [|a b rest _ New _ IH]; [now right|]. cbn [along In].
  destruct (classic ((a, b) = (u, v))) as [[= -> ->]|Other].
  - rewrite !Nat.eqb_refl. destruct IH as [[]|[_ ->]]; [easy|]. left. split; [auto|ring].
  - replace (if u =? a then _ else 0) with 0.
    + rewrite Rplus_0_l. tauto.
    + destruct (Nat.eqb_spec u a), (Nat.eqb_spec v b); congruence.
Qed.

(* This flow is conserved, except at the ends of the trail. *)
Lemma along_conserved x goal w steps v : trail goal w steps -> (v < size G)%nat ->
  c_in G (along x steps) v + (if v =? w then x else 0) =
  c_out G (along x steps) v + (if v =? goal then x else 0).
Proof.
  intros Trail Hv. unfold c_in, c_out. induction Trail as [|a b rest [Edge _] _ _ IH].
  - reflexivity.
  - cbn [along]. rewrite !sum_neighbours_plus.
    assert (Enters : sum_neighbours G v (fun u => if u =? a then (if v =? b then x else 0) else 0)
                     = if v =? b then x else 0).
    { destruct (Nat.eqb_spec v b) as [->|]; [now apply sum_neighbours_single, edge_sym|].
      apply sum_neighbours_zero; [exact Hv|]. intros u _. now destruct (u =? a). }
    assert (Leaves : sum_neighbours G v (fun u => if v =? a then (if u =? b then x else 0) else 0)
                     = if v =? a then x else 0).
    { destruct (Nat.eqb_spec v a) as [->|];
        [now apply sum_neighbours_single|now apply sum_neighbours_zero]. }
    rewrite Enters, Leaves. unfold sum_neighbours in *. lra.
Qed.

(* A list that is not empty has an edge on which c is least. *)
Lemma lightest_edge first rest : exists a b, In (a, b) (first :: rest) /\
  forall u v, In (u, v) (first :: rest) -> c a b <= c u v.
Proof.
  revert first. induction rest as [|second rest IH]; intros [x y].
  - exists x, y. split; [now left|]. intros u v [[= <- <-]|[]]. lra.
  - destruct (IH second) as (a & b & Member & Lightest). destruct (Rle_or_lt (c a b) (c x y)).
    + exists a, b. split; [now right|]. intros u v [[= <- <-]|Later]; auto.
    + exists x, y. split; [now left|]. intros u v [[= <- <-]|Later%Lightest]; lra.
Qed.

(* c' is c less some flow around cycles. It stays whole if c is. *)
Definition cancelled (c' : nat -> nat -> R) : Prop :=
  part_of G c' c /\
  (forall v, (v < size G)%nat -> c_in G c' v - c_out G c' v = c_in G c v - c_out G c v) /\
  ((forall u v, edge G u v -> whole (c u v)) -> forall u v, edge G u v -> whole (c' u v)).

(* Subtracting the lightest edge's value around a cycle empties that edge. *)
Lemma cancel_one_cycle w : part_of G c c -> reaches G c w w ->
  exists c' a b, cancelled c' /\ real_edge G c a b /\ c' a b = 0.
Proof.
  intros Nonneg Cycle.
  destruct (trail_of_path w w w Cycle [] (arrived w)) as (first & rest & Trail).
  destruct (lightest_edge first rest) as (a & b & Member & Lightest).
  pose proof (trail_real _ _ _ a b Trail Member) as Real.
  pose proof (fun u v => along_trail (c a b) _ _ _ u v Trail) as Flow.
  exists (c_less c (along (c a b) (first :: rest))), a, b. split; [split; [|split]|split].
  - apply part_of_less. intros u v Edge%Nonneg. destruct Real as [_ Positive].
    destruct (Flow u v) as [[Used%Lightest ->]|[_ ->]]; lra.
  - intros v Hv. rewrite c_in_less, c_out_less.
    pose proof (along_conserved (c a b) _ _ _ v Trail Hv). lra.
  - intros Whole u v Edge. unfold c_less. destruct (Flow u v) as [[Used ->]|[_ ->]].
    + apply whole_minus; auto. apply Whole, Real.
    + rewrite Rminus_0_r. auto.
  - exact Real.
  - unfold c_less. destruct (Flow a b) as [[_ ->]|[]]; [ring|easy].
Qed.
End Cycle.

(** * Cancelling all cycles *)

(* By induction on a list that holds every real edge. *)
Lemma cancel_cycles_among G (candidates : list (nat * nat)) : forall c, part_of G c c ->
  (forall u v, real_edge G c u v -> In (u, v) candidates) ->
  exists c', cancelled G c c' /\ acyclic G c'.
Proof.
  induction candidates as [candidates IH] using (induction_ltof1 _ (@length _)).
  intros c Nonneg Listed. destruct (classic (exists w, reaches G c w w)) as [[w Cycle]|NoCycle].
  - destruct (cancel_one_cycle G c w Nonneg Cycle) as (c1 & a & b & First & Real & Emptied).
    destruct First as (Part1 & Balance1 & Whole1).
    destruct (in_split _ _ (Listed a b Real)) as (before & after & ->).
    destruct (IH (before ++ after)) with (c := c1) as (c2 & (Part2 & Balance2 & Whole2) & Acyclic).
    + unfold ltof. rewrite !app_length. simpl. lia.
    + intros u v Edge%Part1. lra.
    + intros u v Real1. pose proof (Listed u v (part_real_edge G c1 c u v Part1 Real1)) as Old.
      apply in_elt_inv in Old as [[= -> ->]|]; [destruct Real1; lra|assumption].
    + exists c2. split; [split; [|split]|]; eauto using part_of_trans.
      intros v Hv. now rewrite Balance2, Balance1.
  - exists c. split; [now split|]. intros w Cycle. apply NoCycle. now exists w.
Qed.

(* Start from the list of all pairs of nodes. *)
Lemma cancel_cycles G c : part_of G c c -> exists c', cancelled G c c' /\ acyclic G c'.
Proof.
  intros Nonneg. apply (cancel_cycles_among G (list_prod (seq 0 (size G)) (seq 0 (size G)))); auto.
  intros u v [(Hu & Hv & _) _]. apply in_prod; apply in_seq; lia.
Qed.

(* Condition 1 sees only the difference of inputs and outputs, which cancelling keeps. *)
Lemma acyclic_cps lambda G s c : cps lambda G s c ->
  exists c', cps lambda G s c' /\ acyclic G c' /\ (whole_values G s c -> whole_values G s c').
Proof.
  intros [System Condition_1].
  destruct (cancel_cycles G c (system_part_refl _ _ _ _ System))
    as (c' & (Part & Balance & Whole) & Acyclic).
  exists c'. split; [split|split]; eauto using part_system.
  - intros v Hv. specialize (Balance v Hv). specialize (Condition_1 v Hv). lra.
  - intros []. split; auto.
Qed.

(* After the cycles, drop the inputs of the base nodes. *)
Lemma normal_relaxed_cps lambda s0 G s c : relaxed_cps lambda s0 G s c ->
  exists c', relaxed_cps lambda s0 G s c' /\ acyclic G c' /\ base_nodes_are_sources s0 G s c' /\
    (whole_values G s c -> whole_values G s c').
Proof.
  intros [System Condition_1R].
  destruct (cancel_cycles G c (system_part_refl _ _ _ _ System))
    as (c1 & (Part1 & Balance & Whole) & Acyclic).
  set (c2 u v := if Rlt_dec (s v) s0 then 0 else c1 u v).
  assert (Part2 : part_of G c2 c1).
  { intros u v Edge%Part1. unfold c2. destruct Rlt_dec; lra. }
  exists c2. split; [split|split; [|split]].
  - eauto using part_system.
  - intros v Hv Many. specialize (Balance v Hv). specialize (Condition_1R v Hv Many).
    replace (c_in G c2 v) with (c_in G c1 v).
    + pose proof (part_out G c2 c1 v Part2 Hv). lra.
    + unfold c_in, c2. destruct Rlt_dec; [lra|reflexivity].
  - eauto using part_acyclic.
  - intros v Hv Few u [_ Positive]. unfold c2 in Positive. destruct Rlt_dec; lra.
  - intros []. split; auto. intros u v Edge. unfold c2. destruct Rlt_dec; auto using whole_zero.
Qed.

(** * Maximal systems exist *)

(* Let condition 1 hold with a slack of k per edge. Summed over the nodes, the flows cancel. *)
Lemma crude_bound lambda k G s c : 0 < lambda -> 0 <= k -> system lambda G s c ->
  (forall v, (v < size G)%nat ->
     lambda * INR (degree G v) * s v + c_out G c v <= c_in G c v + k * INR (degree G v)) ->
  sum (size G) s <= INR (size G) * (k * INR (size G)) / lambda.
Proof.
  intros Hlambda Hk System Condition. apply le_div_iff; [exact Hlambda|].
  assert (Sum : sum (size G) (fun v => lambda * s v + c_out G c v) <=
                sum (size G) (fun v => c_in G c v + k * INR (size G))).
  { apply sum_le. intros v Hv. specialize (Condition v Hv).
    pose proof (Rmult_le_compat_l k _ _ Hk (le_INR _ _ (count_at_most (adj G v) (size G)))) as Few.
    assert (lambda * s v <= lambda * INR (degree G v) * s v); [|unfold degree in *; lra].
    destruct (degree G v) as [|d] eqn:Degree; [rewrite (isolated_rest _ _ _ _ System v); auto;
      lra|].
    pose proof (Rmult_le_pos lambda _ ltac:(lra) (s_nonneg _ _ _ _ System v Hv)) as Hs.
    rewrite S_INR. pose proof (pos_INR d) as Hd. clear - Hs Hd. nra. }
  rewrite !sum_plus, sum_scale, sum_const in Sum.
  pose proof (total_in_out G c) as Cancel. unfold c_in, c_out in *. lra.
Qed.

(* A bounded set of whole numbers that holds 0 has a largest element. *)
Lemma largest_whole (P : R -> Prop) bound : P 0 -> (forall x, P x -> whole x /\ x <= bound) ->
  exists x, P x /\ forall y, P y -> y <= x.
Proof.
  intros Zero Bounded. destruct (nat_above bound) as (n & _ & Above).
  destruct (empty_or_minimal gt (fun k => P (INR k)) (S n)) as [Empty|(m & _ & Pm & Largest)];
    [lia|lia|destruct (Empty O); auto with arith|].
  exists (INR m). split; [exact Pm|]. intros y Py. destruct (Bounded y Py) as [[k ->] Small].
  apply le_INR, not_gt, Largest; [|exact Py]. apply le_n_S, INR_le. lra.
Qed.

(* A sum of whole numbers is whole. *)
Lemma whole_sum n h : (forall v, (v < n)%nat -> whole (h v)) -> whole (sum n h).
Proof.
  induction n as [|n IH]; intros Whole; [apply whole_zero|]. simpl.
  destruct IH as [a ->]; [auto|]. destruct (Whole n) as [b ->]; [auto|].
  exists (a + b)%nat. now rewrite plus_INR.
Qed.

Definition edgeless (n : nat) : graph :=
  {| size := n; adj _ _ := false; adj_symmetric _ _ := eq_refl; adj_no_loops _ := eq_refl |}.

(* A kind of system has a maximal member, if it has an idle one and its switches are bounded. *)
Lemma maximal_exists (kind : graph -> (nat -> R) -> (nat -> nat -> R) -> Prop) n bound :
  kind (edgeless n) (fun _ => 0) (fun _ _ => 0) ->
  (forall G s c, size G = n -> kind G s c -> sum n s <= bound) ->
  exists G s c, maximal kind n G s c.
Proof.
  intros Idle Bounded.
  set (P x := exists G s c, size G = n /\ kind G s c /\ whole_values G s c /\ x = sum n s).
  destruct (largest_whole P bound) as (x & (G & s & c & Size & Kind & Whole & ->) & Largest).
  - exists (edgeless n), (fun _ => 0), (fun _ _ => 0).
    repeat split; auto using whole_zero. symmetry. now apply sum_of_zeros.
  - intros x (G & s & c & <- & Kind & [Whole _] & ->). eauto using whole_sum.
  - exists G, s, c. repeat (split; [assumption|]).
    intros G' s' c' Size' Kind' Whole'. apply Largest. now exists G', s', c'.
Qed.

(* Nothing switches, and nothing flows. *)
Lemma idle_system lambda G : system lambda G (fun _ => 0) (fun _ _ => 0).
Proof. split; intros; unfold c_out; rewrite ?sum_neighbours_const; lra. Qed.

(* That applies to CPSs. *)
Lemma maximal_cps lambda n : 0 < lambda -> exists G s c, maximal (cps lambda) n G s c.
Proof.
  intros Hlambda. apply maximal_exists with (bound := INR n * (1 * INR n) / lambda).
  - split; [apply idle_system|]. intros v _. unfold c_in, c_out.
    pose proof (pos_INR (degree (edgeless n) v)). lra.
  - intros G s c <- [System Condition_1]. apply crude_bound with (c := c); auto; [lra|].
    intros v Hv%Condition_1. lra.
Qed.

(* By condition 2, even a base node meets condition 1 with a slack of s0 per edge. *)
Lemma relaxed_with_slack lambda s0 k G s c v : 0 < lambda < 1 -> 0 <= k -> s0 <= k ->
  relaxed_cps lambda s0 G s c -> (v < size G)%nat ->
  lambda * INR (degree G v) * s v + c_out G c v <= c_in G c v + k * INR (degree G v).
Proof.
  intros Hlambda Hk Slack [System Condition_1R] Hv.
  pose proof (pos_INR (degree G v)) as Hdeg. pose proof (Rmult_le_pos k _ Hk Hdeg).
  destruct (Rle_or_lt s0 (s v)) as [Many|Few]; [specialize (Condition_1R v Hv Many); lra|].
  pose proof (condition_2 _ _ _ _ System v Hv).
  pose proof (part_in G c c v (system_part_refl _ _ _ _ System) Hv).
  assert (Small : (1 + lambda) / 2 * s v <= k).
  { pose proof (s_nonneg _ _ _ _ System v Hv) as Hs. clear - Hs Few Slack Hlambda. nra. }
  apply (Rmult_le_compat_l _ _ _ Hdeg) in Small. lra.
Qed.

(* So it applies to relaxed CPSs too. *)
Lemma maximal_relaxed_cps lambda s0 n : 0 < lambda < 1 -> 0 < s0 ->
  exists G s c, maximal (relaxed_cps lambda s0) n G s c.
Proof.
  intros Hlambda Hs0. apply maximal_exists with (bound := INR n * (s0 * INR n) / lambda).
  - split; [apply idle_system|]. intros. lra.
  - intros G s c <- Cps. apply crude_bound with (c := c); [lra|lra|apply Cps|].
    intros v. apply (relaxed_with_slack lambda s0); auto; lra.
Qed.

(** * The statements *)

(* With 1/ε switches or more, ε·deg·s pays for the extra deg of condition 1. *)
Theorem relaxing_holds : relaxing.
Proof.
  intros lambda epsilon G s c Hepsilon [System Condition_1]. split; [split; try apply System|].
  - intros v Hv. pose proof (condition_2 _ _ _ _ System v Hv).
    pose proof (Rmult_le_pos _ _ (pos_INR (degree G v)) (s_nonneg _ _ _ _ System v Hv)). nra.
  - intros v Hv%Condition_1 Many. apply (Rmult_le_compat_l epsilon) in Many; [|lra].
    rewrite Rinv_r in Many by lra.
    apply (Rmult_le_compat_l _ _ _ (pos_INR (degree G v))) in Many. lra.
Qed.

(* Cancel the cycles of a maximal CPS. *)
Theorem cycle_cancelling_holds : cycle_cancelling.
Proof.
  intros lambda Hlambda. split; [|apply acyclic_cps]. intros n.
  destruct (maximal_cps lambda n) as (G & s & c & Size & Cps & Whole & Largest); [lra|].
  destruct (acyclic_cps lambda G s c Cps) as (c' & Cps' & Acyclic & Whole').
  exists G, s, c'. unfold maximal. auto 6.
Qed.

(* The same for a maximal relaxed CPS. *)
Theorem base_sources_hold : base_sources.
Proof.
  intros lambda s0 Hlambda Hs0. split; [|apply normal_relaxed_cps]. intros n.
  destruct (maximal_relaxed_cps lambda s0 n Hlambda Hs0)
    as (G & s & c & Size & Cps & Whole & Largest).
  destruct (normal_relaxed_cps lambda s0 G s c Cps) as (c' & Cps' & Acyclic & Sources & Whole').
  exists G, s, c'. unfold maximal. auto 7.
Qed.

(* A source has no input, so it could meet 1R only by being isolated, and then it never switches. *)
Theorem source_edges_hold : source_edges.
Proof.
  intros lambda s0 G s c u Hlambda Hs0 [System Condition_1R] Hu Source.
  pose proof (system_part_refl _ _ _ _ System) as Nonneg.
  assert (Base : s u < s0).
  { apply Rnot_le_lt. intros Many. specialize (Condition_1R u Hu Many).
    replace (c_in G c u) with 0 in Condition_1R.
    2: { symmetry. apply sum_neighbours_zero; [exact Hu|]. intros w Edge%edge_sym.
         now apply (part_zero G c c). }
    pose proof (part_out G c c u Nonneg Hu).
    destruct (Nat.eq_0_gt_0_cases (degree G u)) as [Isolated|Degree%lt_0_INR].
    - rewrite (isolated_rest _ _ _ _ System u Hu Isolated) in Many. lra.
    - assert (0 < lambda * INR (degree G u) * s u) by (repeat apply Rmult_lt_0_compat; lra). lra. }
  split; [exact Base|]. intros v Edge. pose proof (condition_3 _ _ _ _ System u v Edge). lra.
Qed.
