(** * A wiring with an invariant never stalls

    We add steps to the waits, and climb from the bottom to the top. On each level, the table bounds
    how far a chain on the levels from there down can lead: if switch c of a follower of g waits for
    switch d of a follower of h, then d <= c + lead g c h. Such a chain consists of steps, and of
    detours through the levels below. (I2) bounds one detour. Two detours that meet are one, since
    all consumers of a class follow one group. (I3) carries the bound across a step.
    That leaves no room for a step in a cycle, and a cycle without one is a cycle further down. *)
From Coq Require Import ZArith Lia Relations.
From Switchbound Require Import GadgetStatement Wirings.
Local Open Scope Z_scope.

(** (I1) to (I3), for all integers c. *)
Record invariant w (lead : nat -> Z -> nat -> Z) : Prop := {
  no_own_lead : forall g c, (g < groups w)%nat -> lead g c g = 0;
  inherited : forall x y c k, is_class w x -> is_class w y ->
    count_after w x c + 1 = k -> count_after w x (c + 1) = k ->
    count_after w y (c + lead (group x) c (group y)) <= k + lead (follows w x) k (follows w y);
  transitive_leads : forall g c h z, (g < groups w)%nat -> (h < groups w)%nat -> (z < groups w)%nat ->
    let e := lead g c h - 1 in e + lead h (c + e) z <= lead g c z }.

Section Invariant.
Variables (w : wiring) (lead : nat -> Z -> nat -> Z) (levels : nat).
Hypothesis Hw : well_formed w.
Hypothesis Hlead : invariant w lead.

(** ** Chains *)

Definition followed a := follows w (of_class a).
Definition is_switch a := is_class w (of_class a).

(** A switch also waits for the earlier ones of all classes on its level that follow its group. *)
Definition step a b :=
  on_level b = on_level a /\ is_switch a /\ is_switch b /\
  followed b = followed a /\ to_count b < to_count a.

(** Waits and steps on the levels from [top] down, and chains of any number of them. *)
Definition link top a b :=
  (top <= on_level a < levels)%nat /\ (top <= on_level b)%nat /\
  (waits_for_input w a b \/ waits_for_consumer w a b \/ step a b).
Definition chain top := clos_refl_trans _ (link top).

Lemma chain_then top a b c : chain top a b -> link top b c -> chain top a c.
Proof. intros Chain Link. eapply rt_trans; [exact Chain|now apply rt_step]. Qed.

(** To go up to an input and down again is to make a step. *)
Lemma up_and_down a b c : waits_for_input w a b -> waits_for_consumer w b c -> step a c.
Proof.
  intros (Up & (Hb & Ha & Fa) & Made) (Down & (_ & Hc & Fc) & Next).
  pose proof (count_mono w Hw _ (to_count a) (to_count c) Hb).
  unfold step, followed, is_switch. intuition lia.
Qed.

(** The four ways in which a link can lie to the level [top]. *)
Inductive link_case top a b : Prop :=
| Along : on_level a = top -> on_level b = top -> step a b -> link_case top a b
| Down : on_level a = top -> on_level b = S top -> waits_for_consumer w a b -> link_case top a b
| Up : on_level a = S top -> (S top < levels)%nat -> on_level b = top -> waits_for_input w a b ->
    link_case top a b
| Below : (top < on_level a)%nat -> (top < on_level b)%nat -> link (S top) a b -> link_case top a b.

Lemma link_cases top a b : link top a b -> link_case top a b.
Proof.
  intros (Ha & Hb & Kind).
  destruct (Nat.eq_dec (on_level a) top), (Nat.eq_dec (on_level b) top);
    [| | |apply Below; repeat split; (assumption || lia)];
    destruct Kind as [Kind|[Kind|Kind]]; pose proof (proj1 Kind); try lia.
  - now apply Along.
  - apply Down; (assumption || lia).
  - apply Up; (assumption || lia).
Qed.

Lemma step_below top a b : on_level a = S top -> (S top < levels)%nat -> step a b -> link (S top) a b.
Proof. intros Ha Inside Step. pose proof (proj1 Step). repeat split; auto; lia. Qed.

(** ** How far a chain can lead *)

(** The last switch of a follower of h that the table lets a wait for. *)
Definition horizon a h := to_count a + lead (followed a) (to_count a) h.
Definition within a b := to_count b <= horizon a (followed b).

(** b sees no further than a. *)
Definition behind a b := is_switch b /\ forall h, (h < groups w)%nat -> horizon b h <= horizon a h.

(** By (I3) with equal groups, a later switch sees further. *)
Lemma lead_mono g h c d : (g < groups w)%nat -> (h < groups w)%nat -> c <= d ->
  c + lead g c h <= d + lead g d h.
Proof.
  intros Hg Hh. apply (never_falls (fun e => e + lead g e h)). intros e.
  pose proof (transitive_leads w lead Hlead g (e + 1) g h Hg Hg Hh) as I3. cbv zeta in I3.
  rewrite (no_own_lead w lead Hlead) in I3 by exact Hg.
  replace (e + 1 + (0 - 1)) with e in I3 by ring. lia.
Qed.

Lemma own_horizon a : is_switch a -> horizon a (followed a) = to_count a.
Proof.
  intros Ha. unfold horizon. rewrite (no_own_lead w lead Hlead); [ring|now apply follows_group].
Qed.

Lemma behind_within a b : behind a b -> within a b.
Proof.
  intros [Hb Behind]. unfold within. rewrite <- (own_horizon b Hb).
  now apply Behind, follows_group.
Qed.

(** (I3): after a step, a chain is behind its start again. *)
Lemma step_behind a b c : is_switch a -> within a b -> step b c -> behind a c.
Proof.
  intros Ha%(follows_group w Hw) Within (_ & Hb%(follows_group w Hw) & Hc & Same & Earlier).
  split; [exact Hc|]. intros h Hh. unfold within, horizon in *. rewrite Same.
  pose proof (transitive_leads w lead Hlead _ (to_count a) _ h Ha Hb Hh) as I3.
  fold (followed a) (followed b) in I3, Hb. cbv zeta in I3.
  set (e := lead (followed a) (to_count a) (followed b) - 1) in *.
  pose proof (lead_mono (followed b) h (to_count c) (to_count a + e) Hb Hh). lia.
Qed.

(** (I2): a detour that obeys the table on the level below obeys it on this level. *)
Lemma detour_within a u v b :
  waits_for_consumer w a u -> within u v -> waits_for_input w v b -> within a b.
Proof.
  intros (_ & (Ha & _ & Fu) & Next) Within (_ & (Hb & _ & Fv) & Made).
  unfold within, horizon, followed in *. rewrite <- Fu, <- Fv in Within.
  destruct (count_reaches w Hw _ _ _ Ha Next) as (c & Later & Before & After).
  pose proof (inherited w lead Hlead _ _ c _ Ha Hb Before After) as I2.
  pose proof (lead_mono _ _ _ _ (proj1 Ha) (proj1 Hb) Later).
  eapply Z.le_trans; [exact Made|]. eapply Z.le_trans; [|exact I2].
  apply count_mono; [assumption..|lia].
Qed.

(** The table bounds the chains from a level back to itself. *)
Definition bounded top := forall a b, is_switch a -> on_level a = top -> on_level b = top ->
  chain top a b -> within a b.

Section Climb.
Variables (top : nat) (a : class_switch).
Hypothesis Lower : bounded (S top).

(** A chain from a is on a detour, which left the level [top] behind a ... *)
Definition on_detour v := exists b u,
  behind a b /\ on_level u = S top /\ waits_for_consumer w b u /\ chain (S top) u v.

(** ... or it is on that level: behind a, or just back from a detour. *)
Definition on_top b := behind a b \/ exists v,
  on_detour v /\ on_level v = S top /\ (S top < levels)%nat /\ waits_for_input w v b.

Lemma on_top_within c : on_top c -> within a c.
Proof.
  intros [Behind|(v & (b & u & [_ Behind] & Hu & Down & Chain) & Hv & _ & Up)].
  - now apply behind_within.
  - assert (Within : within u v) by (apply Lower; try assumption; apply Down).
    eapply Z.le_trans; [exact (detour_within b u v c Down Within Up)|].
    apply Behind, follows_group, Up. exact Hw.
Qed.

Lemma detour_goes_on v v' : on_detour v -> link (S top) v v' -> on_detour v'.
Proof. intros (b & u & ? & ? & ? & ?) Link. exists b, u. eauto using chain_then. Qed.

Lemma chain_position b : is_switch a -> on_level a = top -> chain top a b ->
  (on_level b = top -> on_top b) /\ ((top < on_level b)%nat -> on_detour b).
Proof.
  intros Ha Level Chain%clos_rt_rtn1. induction Chain as [|b c Link _ [Top Detour]].
  { split; [|lia]. left. now split. }
  destruct (link_cases _ _ _ Link) as [Hb Hc Step|Hb Hc Wait|Hb Inside Hc Wait|Hb Hc Deep];
    split; try lia; intros _.
  - left. apply step_behind with b; auto using on_top_within.
  - destruct (Top Hb) as [Behind|(v & Last & Hv & Inside & Back)].
    + exists b, c. repeat (split; [assumption|]). apply rt_refl.
    + (* Two detours that meet are one. *)
      apply (detour_goes_on v _ Last), step_below, (up_and_down v b); assumption.
  - right. exists b. split; [apply Detour; lia|auto].
  - apply detour_goes_on with b; auto.
Qed.
End Climb.

(** Induction from below the bottom, where there are no links. *)
Lemma climb (P : nat -> Prop) : (forall top, (levels <= top)%nat -> P top) ->
  (forall top, P (S top) -> P top) -> forall top, P top.
Proof.
  intros Beyond Next top. remember (levels - top)%nat as depth eqn:Depth. revert top Depth.
  induction depth as [|depth IH]; intros top Depth; [apply Beyond|apply Next, IH]; lia.
Qed.

Lemma all_bounded top : bounded top.
Proof.
  induction top as [top Beyond|top Lower] using climb; intros a b Ha Start End Chain.
  - apply clos_rt_rt1n in Chain as [|c b' [Inside _] _]; [|lia].
    apply behind_within. now split.
  - now apply (on_top_within top a Lower), (chain_position top a Lower).
Qed.

(** ** No cycle *)

Definition no_cycle top := forall a b, link top a b -> ~ chain top b a.

(** (I1): no cycle has a step on its highest level. *)
Lemma no_step_on_top top a b : on_level a = top -> step a b -> ~ chain top b a.
Proof.
  intros Level (Same & _ & Hb & Group & Earlier) Back%all_bounded; [|congruence..].
  unfold within in Back. rewrite <- Group, own_horizon in Back by exact Hb. lia.
Qed.

(** So a part of a cycle that starts below [top] can stay there, but for its last link. *)
Lemma stays_below top a b c : (top < on_level a)%nat ->
  chain top a b -> link top b c -> chain top c a ->
  exists v, chain (S top) a v /\ (link (S top) v c \/
    on_level v = S top /\ (S top < levels)%nat /\ on_level c = top /\ waits_for_input w v c).
Proof.
  intros Ha Chain%clos_rt_rtn1. revert c.
  induction Chain as [|b' b Link' Chain IH]; intros c Link Back.
  { exists a. split; [apply rt_refl|]. destruct (link_cases _ _ _ Link); auto; lia. }
  assert (Round : chain top c b).
  { apply rt_trans with a; [exact Back|]. apply chain_then with b'; [now apply clos_rtn1_rt|easy]. }
  destruct (IH b Link') as (v & Deep & [Last|(Hv & Inside & Hb & Wait)]).
  - apply rt_trans with c; [now apply rt_step|exact Back].
  - exists b. split; [now apply chain_then with v|].
    destruct Last as (_ & Hb & _), (link_cases _ _ _ Link); auto; lia.
  - exists v. split; [exact Deep|left].
    destruct (link_cases _ _ _ Link) as [_ _ Step|_ _ Next| |]; [| |lia..].
    + now destruct (no_step_on_top top b c Hb Step).
    + now apply step_below, (up_and_down v b).
Qed.

Lemma no_cycle_from_below top a b : no_cycle (S top) -> (top < on_level a)%nat ->
  chain top a b -> ~ link top b a.
Proof.
  intros Lower Ha Chain Link.
  destruct (stays_below top a b a Ha Chain Link (rt_refl _ _ _)) as (v & Deep & [Last|]); [|lia].
  exact (Lower v a Last Deep).
Qed.

Lemma never_a_cycle top : no_cycle top.
Proof.
  induction top as [top Beyond|top Lower] using climb; intros a b Link Back.
  { destruct Link. lia. }
  destruct (link_cases _ _ _ Link) as [Ha _ Step|_ Hb _|Ha _ Hb _|_ Hb _].
  - exact (no_step_on_top top a b Ha Step Back).
  - apply (no_cycle_from_below top b a); auto; lia.
  - (* Start the cycle at a, which is below. *)
    apply clos_rt_rtn1 in Back. destruct Back as [|c a' Last Rest%clos_rtn1_rt]; [lia|].
    apply (no_cycle_from_below top a' c); auto; [lia|].
    apply rt_trans with b; [now apply rt_step|exact Rest].
  - now apply (no_cycle_from_below top b a).
Qed.

Lemma wait_is_link a b : waits w levels a b -> link 0 a b.
Proof. unfold waits, link. intuition lia. Qed.

Theorem invariant_excludes_stall : ~ stalls w levels.
Proof.
  assert (First : forall a c, clos_trans _ (waits w levels) a c -> exists b, link 0 a b /\ chain 0 b c).
  { intros a c Waits%clos_trans_tn1. induction Waits as [c Wait|b c Wait _ (a' & Link & Chain)].
    - exists c. split; [now apply wait_is_link|apply rt_refl].
    - exists a'. split; [exact Link|]. now apply chain_then with b, wait_is_link. }
  intros (a & (b & Link & Back)%First). exact (never_a_cycle 0 a b Link Back).
Qed.
End Invariant.
