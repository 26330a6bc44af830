(* Lemma 13: subtracting the effects of one node leaves a relaxed CPS, once the rule for Δs is
   corrected. First one node's response is studied, then the responses are put together. *)
From Coq Require Import Reals List Bool Relations Arith ZArith Lia Lra Classical_Prop.
From Switchbound Require Import Statement Counting RealFacts Neighbours.
From Switchbound Require Import PaperStatement Digraphs.
Local Open Scope R_scope.

(** * Cutting outputs down to a level *)

(* What lies above a level is a part of the whole. *)
Lemma excess_range x level : 0 <= x -> 0 <= level -> 0 <= Rmax 0 (x - level) <= x.
Proof. intros. unfold Rmax. destruct Rle_dec; lra. Qed.

(* What lies above the level depends continuously on the level. *)
Lemma excess_continuous n (member : nat -> bool) h :
  continuity (fun level => sum n (fun w => if member w then Rmax 0 (h w - level) else 0)).
Proof.
  induction n as [|n IH]; cbn [sum]; [reg|]. apply (continuity_plus _ _ IH).
  destruct (member n); [|reg]. intros x epsilon Hepsilon. exists epsilon. split; [exact Hepsilon|].
  intros y [_ Near%Rabs_def2]. apply Rabs_def1; unfold Rmax; repeat destruct Rle_dec; lra.
Qed.

(* So any amount up to the total lies above some level. *)
Lemma level_exists G v cv top amount : (v < size G)%nat -> 0 <= top ->
  (forall w, edge G v w -> 0 <= cv w <= top) -> 0 <= amount <= sum_neighbours G v cv ->
  exists level, 0 <= level /\ sum_neighbours G v (fun w => Rmax 0 (cv w - level)) = amount.
Proof.
  intros Hv Htop Range Hamount.
  destruct
    (IVT_cor (fun level => sum_neighbours G v (fun w => Rmax 0 (cv w - level)) - amount) 0 top)
    as (level & Between & Exact); [|exact Htop| |exists level; lra].
  - apply (continuity_minus _ (fun _ => amount) (excess_continuous _ _ _)). reg.
  - rewrite (sum_neighbours_agree G v _ cv),
      (sum_neighbours_zero G v (fun w => Rmax 0 (cv w - top))); auto.
    + nra.
    + intros w Edge%Range. apply Rmax_left. lra.
    + intros w Edge%Range. rewrite Rmax_right; lra.
Qed.

(* Condition 3 survives. Suppose that an edge kept m > sv - ds. Then each edge that was cut lost at
   most sv - m and kept at least m, so that more than k·(sv - ds) was kept in all. *)
Lemma level_keeps_condition_3 G v cv level k sv ds w : edge G v w -> 0 < k -> 0 <= level ->
  let dc u := Rmax 0 (cv u - level) in
  (forall u, edge G v u -> 0 <= cv u <= sv) ->
  sum_neighbours G v cv <= k * sv -> sum_neighbours G v dc = k * ds ->
  cv w - dc w <= sv - ds.
Proof.
  intros Edge Hk Hlevel dc Range Total Taken. pose proof (proj1 Edge) as Hv.
  set (m := cv w - dc w).
  assert (Hm : 0 <= m <= sv /\ m <= level).
  { specialize (Range w Edge). unfold m, dc, Rmax. destruct Rle_dec; lra. }
  assert (Room : sum_neighbours G v dc <= sum_neighbours G v cv).
  { apply sum_neighbours_le; [exact Hv|]. intros u Hu%Range. apply excess_range; lra. }
  assert (Each : sum_neighbours G v (fun u => sv * dc u) <=
                 sum_neighbours G v (fun u => (sv - m) * cv u)).
  { apply sum_neighbours_le; [exact Hv|]. intros u Hu%Range. clearbody m. unfold dc, Rmax.
    clear - Hu Hm. destruct Rle_dec; nra. }
  rewrite !sum_neighbours_scale, Taken in Each. rewrite Taken in Room.
  apply (Rmult_le_compat_l (sv - m)) in Total as Scaled; [|lra].
  destruct (Req_dec sv 0) as [Idle|Busy].
  - assert (ds <= sv) by (apply (Rmult_le_reg_l k); lra). lra.
  - apply (Rmult_le_reg_l (k * sv)); [apply Rmult_lt_0_compat|]; lra.
Qed.

Section System.
Variables (lambda : R) (G : graph) (s : nat -> R) (c : nat -> nat -> R).
Hypothesis lambda_range : 0 < lambda < 1.
Hypothesis System : system lambda G s c.
Local Notation rate := ((1 - lambda) / (1 + lambda)).
Local Notation deg v := (INR (degree G v)).

(* The share of its lost inputs that a node passes on is below 1. *)
Lemma rate_range : 0 < rate < 1.
Proof. assert (rate * (1 + lambda) = 1 - lambda) by (field; lra). nra. Qed.

(* Condition 3, with the sign of c. *)
Lemma c_range v w : edge G v w -> 0 <= c v w <= s v.
Proof. intros Edge. split; now apply System. Qed.

(** * One node *)

(* A node can respond to any loss. *)
Lemma response_exists v d_in : (v < size G)%nat -> 0 <= d_in ->
  exists ds dc, response Corrected lambda G v (s v) (c v) d_in ds dc.
Proof.
  intros Hv Hin. unfold response. cbv zeta.
  destruct (Rle_or_lt (rate * d_in) (sum_neighbours G v (c v))) as [Enough|TooFew].
  - destruct (level_exists G v (c v) (s v) (rate * d_in)) as (level & Hlevel & Exact);
      auto using c_range.
    + now apply System.
    + split; [|exact Enough]. apply Rmult_le_pos; [left; apply rate_range|exact Hin].
    + eexists. exists (fun w => Rmax 0 (c v w - level)). left. repeat split; eauto.
  - eexists. exists (c v). right. now repeat split.
Qed.

(* It takes from no edge more than the edge carries. *)
Lemma response_range v d_in ds dc w : response Corrected lambda G v (s v) (c v) d_in ds dc ->
  edge G v w -> 0 <= dc w <= c v w.
Proof.
  intros [(_ & _ & _ & level & Hlevel & ->)|(_ & _ & ->)] Edge%c_range.
  - apply excess_range; lra.
  - lra.
Qed.

(* All that the later proofs need to know of a node whose inputs lose d_in. It keeps conditions 2
   and 3. It gives up exactly what its inputs lost, or else everything that it has. *)
Record sound_response v (d_in ds : R) (dc : nat -> R) : Prop := {
  ds_range : 0 <= ds <= s v;
  keeps_2 : c_out G c v - sum_neighbours G v dc <= (1 - lambda) / 2 * deg v * (s v - ds);
  keeps_3 : forall w, edge G v w -> c v w - dc w <= s v - ds;
  gives_enough : d_in <= lambda * deg v * ds + sum_neighbours G v dc \/
                 ds = s v /\ sum_neighbours G v dc = c_out G c v;
  passes_little : sum_neighbours G v dc <= rate * d_in;
  gives_little : lambda * deg v * ds <= d_in }.

(* Both cases of the corrected rule are sound, at a node that is not isolated. *)
Lemma response_sound v w0 d_in ds dc : edge G v w0 -> 0 <= d_in ->
  response Corrected lambda G v (s v) (c v) d_in ds dc -> sound_response v d_in ds dc.
Proof.
  intros Edge0 Hin Response. pose proof (proj1 Edge0) as Hv.
  pose proof (edge_degree G v w0 Edge0) as Hdeg.
  pose proof (condition_2 _ _ _ _ System v Hv) as Condition_2.
  pose proof (s_nonneg _ _ _ _ System v Hv) as Hs.
  pose proof (part_out G c c v (system_part_refl _ _ _ _ System) Hv) as [Hout _].
  pose proof rate_range as Hrate.
  assert (Hwaste : 0 < lambda * deg v) by (apply Rmult_lt_0_compat; lra).
  assert (Hk : 0 < (1 - lambda) / 2 * deg v) by (apply Rmult_lt_0_compat; lra).
  unfold response in Response. cbv zeta in Response.
  change (sum_neighbours G v (c v)) with (c_out G c v) in Response.
  destruct Response as [(Enough & Hds & Taken & level & Hlevel & Hdc)|(TooFew & Hds & Hdc)].
  - assert (Outputs : rate * d_in = (1 - lambda) / 2 * deg v * ds) by (rewrite Hds; field; lra).
    assert (Inputs : d_in = lambda * deg v * ds + rate * d_in) by (rewrite Hds; field; lra).
    pose proof (Rmult_le_pos rate d_in ltac:(lra) Hin). clear Hds. split; try lra.
    + split; apply (Rmult_le_reg_l _ _ _ Hk); lra.
    + intros w Edge. rewrite Hdc.
      apply (level_keeps_condition_3 G v (c v) level ((1 - lambda) / 2 * deg v));
        auto using c_range.
      rewrite <- Outputs, <- Taken. now apply sum_neighbours_agree.
  - set (printed := _ / _ + _ / _) in Hds.
    assert (Inputs : lambda * deg v * printed = d_in - c_out G c v) by (unfold printed; field; lra).
    assert (Taken : sum_neighbours G v dc = c_out G c v) by now apply sum_neighbours_agree.
    assert (Hprinted : 0 <= printed).
    { apply (Rmult_le_reg_l _ _ _ Hwaste). rewrite Inputs. clear - TooFew Hrate Hin. nra. }
    clearbody printed.
    assert (Range : 0 <= ds <= s v /\ ds <= printed /\ (ds = s v \/ ds = printed)).
    { rewrite Hds. unfold Rmin. destruct Rle_dec; lra. }
    destruct Range as (Range & Capped & Cases). clear Hds. split; try lra.
    + pose proof (Rmult_le_pos _ (s v - ds) (Rlt_le _ _ Hk)). lra.
    + intros w _. rewrite Hdc. lra.
    + destruct Cases as [->| ->]; lra.
    + apply (Rmult_le_compat_l (lambda * deg v)) in Capped; lra.
Qed.

(* A node that loses nothing gives up nothing. *)
Lemma no_response_sound v dc : (v < size G)%nat -> (forall w, dc w = 0) -> sound_response v 0 0 dc.
Proof.
  intros Hv Zero. pose proof (sum_neighbours_zero G v dc Hv (fun w _ => Zero w)).
  pose proof (condition_2 _ _ _ _ System v Hv). pose proof (s_nonneg _ _ _ _ System v Hv).
  split; try lra. intros w Edge%c_range. rewrite Zero. lra.
Qed.

(** * The responses exist *)

Hypothesis Acyclic : acyclic G c.
Variable v0 : nat.

(* Let the nodes of any set respond. Take a last node of the set, which affects none of the others,
   and let it respond after them. *)
Lemma responses_exist : forall set, set v0 = false -> exists ds dc, part_of G dc c /\
  (ds v0 = 0 /\ forall w, dc v0 w = c v0 w) /\
  (forall v, (v < size G)%nat -> set v = true ->
     response Corrected lambda G v (s v) (c v) (c_in G dc v) (ds v) (dc v)) /\
  (forall v, v <> v0 -> set v = false -> ds v = 0 /\ forall w, dc v w = 0).
Proof.
  induction set as [set IH] using (set_induction G). intros Outside.
  destruct (empty_or_last G c (fun v => set v = true) Acyclic) as [Empty|(m & Hm & Member & Last)].
  - exists (fun _ => 0), (fun v w => if v =? v0 then c v w else 0). split; [|split; [|split]].
    + intros v w Edge%c_range. destruct (v =? v0); lra.
    + now rewrite Nat.eqb_refl.
    + intros v Hv Member. now apply Empty in Member.
    + now intros v ->%Nat.eqb_neq _.
  - destruct (IH m Hm Member) as (ds & dc & Part & Start & Responses & Others).
    { unfold without. now rewrite Outside. }
    destruct (response_exists m (c_in G dc m) Hm) as (ds_m & dc_m & Response).
    { now apply (part_in G dc c). }
    set (dc' v := if v =? m then dc_m else dc v).
    assert (Part' : part_of G dc' c).
    { intros v w Edge. unfold dc'.
      destruct (Nat.eqb_spec v m) as [->|]; eauto using response_range. }
    assert (Unaffected : forall v, (v < size G)%nat -> set v = true -> c_in G dc' v = c_in G dc v).
    { intros v Hv Inside. apply sum_neighbours_agree; [exact Hv|]. intros u Edge%edge_sym.
      destruct (Nat.eqb_spec u m) as [->|Other].
      - rewrite (part_zero G dc' c), (part_zero G dc c); auto; now intros Real%Last.
      - unfold dc'. now apply Nat.eqb_neq in Other as ->. }
    exists (fun v => if v =? m then ds_m else ds v), dc'. split; [exact Part'|split; [|split]].
    + unfold dc'. destruct (Nat.eqb_spec v0 m); [congruence|exact Start].
    + intros v Hv Inside. rewrite Unaffected by assumption. unfold dc'.
      destruct (Nat.eqb_spec v m) as [->|]; [exact Response|].
      apply Responses; [exact Hv|now apply without_true].
    + intros v Hv Absent. unfold dc'. destruct (Nat.eqb_spec v m); [congruence|].
      apply Others; [exact Hv|]. unfold without. now rewrite Absent.
Qed.

(* Apply that to the nodes that v0 reaches. *)
Lemma subtraction_exists : exists ds dc, subtraction Corrected lambda G s c v0 ds dc.
Proof.
  destruct (set_of_property (reaches G c v0) (size G)) as [set Members].
  assert (Absent : forall v, ~ reaches G c v0 v -> set v = false).
  { intros v Unreached. apply not_true_is_false. now intros []%Members. }
  destruct (responses_exist set) as (ds & dc & _ & Start & Responses & Others).
  { apply Absent, Acyclic. }
  exists ds, dc. split; [exact Start|split; [|auto]].
  intros v Reached. destruct (reaches_node G c v0 v Reached) as (_ & Hv & _).
  apply Responses; [exact Hv|now apply Members].
Qed.

(** * The responses together *)

Variables (ds : nat -> R) (dc : nat -> nat -> R).
Hypothesis Subtraction : subtraction Corrected lambda G s c v0 ds dc.

(* Δc lies between 0 and c. *)
Lemma subtraction_part : part_of G dc c.
Proof.
  destruct Subtraction as ([_ Start] & Responses & Others).
  intros v w Edge. pose proof (c_range v w Edge).
  destruct (Nat.eq_dec v v0) as [->|Other]; [rewrite Start; lra|].
  destruct (classic (reaches G c v0 v)) as [Reached|Unreached]; [eauto using response_range|].
  destruct (Others v Other Unreached) as [_ ->]. lra.
Qed.

(* A node that v0 does not reach, such as v0 itself, loses no input. *)
Lemma unreached_input v : (v < size G)%nat -> ~ reaches G c v0 v -> c_in G dc v = 0.
Proof.
  intros Hv Unreached. apply sum_neighbours_zero; [exact Hv|]. intros u Edge%edge_sym.
  destruct (classic (real_edge G c u v)) as [Real|]; [|eauto using part_zero, subtraction_part].
  apply Subtraction.
  - intros ->. now apply Unreached, t_step.
  - intros Reached. apply Unreached. eapply t_trans; [exact Reached|now apply t_step].
Qed.

(* Such a node gives up no switch either. *)
Lemma unreached_switches v : ~ reaches G c v0 v -> ds v = 0.
Proof.
  intros Unreached. destruct Subtraction as ([Start _] & _ & Others).
  destruct (Nat.eq_dec v v0) as [->|]; [exact Start|now apply Others].
Qed.

(* Every node but v0 responds soundly, if only by doing nothing. *)
Lemma subtraction_sound v : (v < size G)%nat -> v <> v0 ->
  sound_response v (c_in G dc v) (ds v) (dc v).
Proof.
  intros Hv Other. destruct (classic (reaches G c v0 v)) as [Reached|Unreached].
  - destruct (reaches_node G c v0 v Reached) as [w Edge].
    apply (response_sound v w); [exact Edge| |now apply Subtraction].
    now apply (part_in G dc c v subtraction_part).
  - rewrite unreached_input, unreached_switches by assumption.
    apply no_response_sound; [exact Hv|now apply Subtraction].
Qed.

(* v0 gives up all its outputs. *)
Lemma start_outputs : c_out G dc v0 = c_out G c v0.
Proof. apply sum_ext. intros w. now rewrite (proj2 (proj1 Subtraction)). Qed.

(* Δs lies between 0 and s. This is what fails for the printed rule. *)
Lemma subtraction_range v : (v < size G)%nat -> 0 <= ds v <= s v.
Proof.
  intros Hv. destruct (Nat.eq_dec v v0) as [->|Other]; [|now apply subtraction_sound].
  rewrite (unreached_switches v0 (Acyclic v0)). split; [lra|now apply System].
Qed.

(* Conditions 2 and 3 survive. At v0, only the outputs fall. *)
Lemma subtraction_system : system lambda G (s_less s ds) (c_less c dc).
Proof.
  pose proof (part_of_less G c dc subtraction_part) as Part.
  pose proof (part_system G lambda s _ c Part System) as Lowered.
  pose proof (unreached_switches v0 (Acyclic v0)) as Start. unfold s_less. split.
  - intros v Hv%subtraction_range. lra.
  - apply Lowered.
  - intros v Hv Isolated. pose proof (isolated_rest _ _ _ _ System v Hv Isolated).
    pose proof (subtraction_range v Hv). lra.
  - intros v Hv. destruct (Nat.eq_dec v v0) as [->|Other].
    + rewrite Start, Rminus_0_r. now apply Lowered.
    + rewrite c_out_less. now apply subtraction_sound.
  - intros v w Edge. destruct (Nat.eq_dec v v0) as [->|Other].
    + rewrite Start, Rminus_0_r. now apply Lowered.
    + now apply (subtraction_sound v (proj1 Edge) Other).
Qed.

(* Condition 1R survives: its right side falls by no more than its left, or the left becomes
   0. *)
Lemma subtraction_keeps_1R v : (v < size G)%nat ->
  meets_1R lambda G s c v -> meets_1R lambda G (s_less s ds) (c_less c dc) v.
Proof.
  intros Hv. unfold meets_1R, s_less. rewrite c_in_less, c_out_less.
  pose proof (part_in G dc c v subtraction_part Hv).
  destruct (Nat.eq_dec v v0) as [->|Other].
  - rewrite (unreached_input v0 Hv (Acyclic v0)), (unreached_switches v0 (Acyclic v0)).
    pose proof (part_out G dc c v0 subtraction_part Hv). lra.
  - change (c_out G dc v) with (sum_neighbours G v (dc v)).
    destruct (gives_enough _ _ _ _ (subtraction_sound v Hv Other)) as [Enough|[-> ->]]; lra.
Qed.
End System.

(** * The statements *)

(* A node with s0 switches afterwards had as many before, and so met 1R. *)
Theorem subtraction_keeps_cps_holds : subtraction_keeps_cps.
Proof.
  intros lambda s0 G s c v0 Hlambda [System Condition_1R] Acyclic.
  split; [now apply subtraction_exists|]. intros ds dc Subtraction s' c'.
  assert (Part : part_of G c' c) by eauto using part_of_less, subtraction_part.
  split; [split|split; [|split]].
  - eauto using subtraction_system.
  - intros v Hv Many. eapply subtraction_keeps_1R; eauto. apply Condition_1R; [exact Hv|].
    assert (0 <= ds v <= s v) by eauto using subtraction_range. unfold s', s_less in Many. lra.
  - eauto using part_acyclic.
  - eauto using subtraction_keeps_1R.
  - intros Source u Real. eapply Source, part_real_edge; eauto.
Qed.

(* The counterexample is the path 0 - 1 - 2, with λ = 1/12, s0 = 6, s = (5, 6, 6) and c = (2, 1).
   When node 1 gives up its output, the printed rule takes 12 switches from node 2. *)
Section Counterexample.
Definition path_of_three : graph.
Proof.
  refine {| size := 3; adj u v := (S u =? v) || (S v =? u) |}.
  - intros u v. apply orb_comm.
  - intros v. rewrite orb_diag. apply Nat.eqb_neq. lia.
Defined.

Let G := path_of_three.
Let s (v : nat) : R := match v with O => 5 | _ => 6 end.
Let c (u v : nat) : R := match u, v with 0%nat, 1%nat => 2 | 1%nat, 2%nat => 1 | _, _ => 0 end.
Let ds (v : nat) : R := match v with 2%nat => 12 | _ => 0 end.
Let dc (u v : nat) : R := match u with 1%nat => c u v | _ => 0 end.

Ltac each_node v := destruct v as [|[|[|v]]].

(* The real edges lead from 0 to 1 and from 1 to 2. *)
Lemma path_real_edge u v : real_edge G c u v -> v = S u /\ (u < 2)%nat.
Proof. intros [_ Positive]. each_node u; each_node v; simpl in Positive; lia || lra. Qed.

(* So paths lead upwards. *)
Lemma path_reaches u v : reaches G c u v -> (u < v < 3)%nat.
Proof. induction 1 as [u v Real%path_real_edge|]; lia. Qed.

(* The conditions, node by node. *)
Lemma path_relaxed_cps : relaxed_cps (1 / 12) 6 G s c.
Proof.
  split; [split|].
  - intros v _. destruct v; simpl; lra.
  - intros u v _. each_node u; each_node v; simpl; lra.
  - intros v Hv. each_node v; simpl in Hv; discriminate || lia.
  - intros v Hv. each_node v; simpl in Hv; try lia; cbn; lra.
  - intros u v _. each_node u; each_node v; simpl; lra.
  - intros v Hv. each_node v; simpl in Hv; try lia; cbn; lra.
Qed.

(* All values are whole. *)
Lemma path_whole : whole_values G s c.
Proof.
  assert (Whole : forall z, (0 <= z)%Z -> whole (IZR z)).
  { intros z Hz. exists (Z.to_nat z). now rewrite INR_IZR_INZ, Z2Nat.id. }
  split.
  - intros v _. destruct v; now apply Whole.
  - intros u v _. each_node u; each_node v; now apply Whole.
Qed.

(* Node 2 has no outputs, so its Δs is 1/λ = 12. *)
Lemma path_subtraction : subtraction Printed (1 / 12) G s c 1 ds dc.
Proof.
  split; [easy|split].
  - intros v Range%path_reaches. replace v with 2%nat by lia. right. cbn.
    repeat split; [lra|field].
  - intros v Other Unreached. each_node v; try easy.
    destruct Unreached. apply t_step. repeat split; simpl; lia || lra.
Qed.

Theorem printed_subtraction_fails_holds : printed_subtraction_fails.
Proof.
  exists (1 / 12), 6, G, s, c, 1%nat, ds, dc, 2%nat.
  split; [lra|]. split; [exact path_relaxed_cps|]. split; [exact path_whole|].
  split; [intros v Cycle%path_reaches; lia|]. split.
  { intros v _ Few u Real%path_real_edge. destruct v; [lia|simpl in Few; lra]. }
  split; [simpl; lra|]. split; [exact path_subtraction|].
  unfold s_less. simpl. split; [lia|lra].
Qed.
End Counterexample.
