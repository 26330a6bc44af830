(* A leaf bounds the runs of its case that cannot be extended.

   The run gives each node a word of live labels, and each edge a history. What the labels pay is
   counted twice: by nodes it is at least the length, and by edges at most the leaf's bound. *)
From Coq Require Import Reals ZArith List Bool Arith Lia Lra.
From Switchbound Require Import Statement RealFacts Neighbours Digraphs.
From Switchbound Require Import NetworkStatement NetworkRuns.
From Switchbound Require Import HistoriesStatement NetworkHistoriesStatement Tolls.
Import ListNotations.

(* The label has the good edges that it needs, while the colours are [now]. *)
Definition need_is_met (N : network) (Q : question) v l (now : colouring) : Prop :=
  (needed_weight N Q v l <= weight_towards N v (fun u => good_edge N v u l (now u)))%Z.

(* The run cannot be extended, at either end at which the question leaves the colours free. *)
Definition unextendable (N : network) (Q : question) c vs : Prop :=
  forall v w, v < size N ->
  need_is_met N Q v (Start w (c v)) c /\ need_is_met N Q v (Finish w (after c vs v)) (after c vs).

Lemma good_is_conflict N now v u w :
  good_edge N v u (Start w (now v)) (now u) = in_conflict Majority N now v u.
Proof. unfold good_edge, in_conflict. simpl. now destruct (now v), (now u). Qed.

Section Run.
Variables (N : network) (K : nat) (case : list condition) (c : colouring) (vs : list nat).
Hypothesis Meets : forall cond, In cond case -> meets K c vs cond.

(** * The word of a node *)

(* Its word; and its colour, its state and its next label after m of its switches. *)
Definition word v := min (switches vs v) (K + 1).
Definition colour v m := xorb (c v) (Nat.odd m).
Definition state_at v m := State (word v) (steps_made K (switches vs v) m) (colour v m).
Definition label_at v m :=
  if (K <=? m) && (S m <? switches vs v) then Middle (colour v m)
  else Step (word v) (min m K) (colour v m).

Lemma colour_succ v m : colour v (S m) = negb (colour v m).
Proof. unfold colour. rewrite Nat.odd_succ, <- Nat.negb_odd. now destruct (c v), Nat.odd. Qed.

Lemma own_fate v : possible_fate K case v (word v) (c v) (after c vs v).
Proof.
  unfold word. repeat split.
  - lia.
  - intros Short. now rewrite after_by_parity, Nat.min_l by lia.
  - now intros first Condition%Meets.
  - now intros last Condition%Meets.
  - intros j Condition%Meets. simpl in Condition. lia.
  - intros j Condition%Meets. simpl in Condition. lia.
Qed.

Lemma own_fate_feasible v : legal_run Majority N c vs -> has_fixed_colours N c -> v < size N ->
  feasible_fate N v (word v) (c v).
Proof.
  intros Legal Fixed Hv. unfold word. repeat split; [auto|..]; intros Busy;
    apply Z.nlt_ge; intros Stuck%(fun Stuck => switches_until_stuck N _ v _ vs Stuck c Legal);
    destruct (c v); simpl in Stuck; lia.
Qed.

Lemma label_occurs v m : m < switches vs v ->
  occurs K (label_at v m) (word v) (c v) (after c vs v).
Proof.
  intros Hm. rewrite after_by_parity. fold (colour v (switches vs v)). unfold label_at.
  destruct (Nat.leb_spec K m), (Nat.ltb_spec (S m) (switches vs v)); cbn [andb occurs].
  - unfold word. lia.
  - rewrite Nat.min_r, Nat.eqb_refl by lia. repeat split; [unfold word; lia|].
    replace (switches vs v) with (S m) by lia. now rewrite colour_succ, negb_involutive.
  - rewrite Nat.min_l, (proj2 (Nat.eqb_neq m K)) by lia. repeat split. unfold word. lia.
  - rewrite Nat.min_l, (proj2 (Nat.eqb_neq m K)) by lia. repeat split. unfold word. lia.
Qed.

Lemma label_moves v m : m < switches vs v ->
  moves K (label_at v m) (state_at v m) (state_at v (S m)).
Proof.
  intros Hm. unfold label_at, state_at, steps_made, word.
  rewrite colour_succ, (proj2 (Nat.leb_gt (switches vs v) m)) by lia.
  destruct (Nat.leb_spec K m), (Nat.ltb_spec (S m) (switches vs v)),
    (Nat.leb_spec (switches vs v) (S m)); cbn [andb moves]; split; f_equal; lia.
Qed.

(** * The history of an edge *)

(* The switches so far, the latest first. *)
Definition so_far (past : list nat) : Prop := exists rest, vs = rev past ++ rest.

Lemma so_far_earlier w past : so_far (w :: past) -> so_far past /\ switches past w < switches vs w.
Proof.
  intros [rest Split]. simpl in Split. rewrite <- app_assoc in Split.
  split; [now eexists; exact Split|].
  rewrite Split, switches_app, switches_rev. simpl. rewrite Nat.eqb_refl. lia.
Qed.

(* The run obeys all the orders that follow from its case. *)
Lemma precedes_sound e e' past : precedes case e e' -> so_far past ->
  happened K vs (rev past) e' -> happened K vs (rev past) e.
Proof.
  intros Precedes [rest Split].
  induction Precedes as [e e' Stated|e v j j' e' _ First Hj _ Second].
  - exact (Meets _ Stated _ _ Split).
  - intros Done%Second. apply First. simpl in *. lia.
Qed.

(* So it never comes to barred states. *)
Lemma never_barred u v past : so_far past ->
  ~ barred case u v (state_at u (switches past u)) (state_at v (switches past v)).
Proof.
  intros SoFar [Early|Early]; destruct Early as (i & j & Precedes & Missing & Shown);
    pose proof (precedes_sound _ _ past Precedes SoFar) as Order;
    simpl in Order, Missing, Shown; rewrite !switches_rev in Order; lia.
Qed.

Local Open Scope R_scope.

(* From here on, any set of labels will do that holds the run's own, and any payments. *)
Variables (alive : nat -> label -> Prop) (L L' : leaf) (pay : nat -> nat -> label -> bool -> R).
Hypothesis Alive : forall v l,
  (v < size N)%nat -> occurs K l (word v) (c v) (after c vs v) -> alive v l.

(* What v has paid its edge to u so far, and what it pays in all. *)
Fixpoint paid (past : list nat) (v u : nat) : R :=
  match past with
  | [] => pay v u (Start (word v) (c v)) (c u)
  | w :: earlier => paid earlier v u +
      if w =? v then pay v u (label_at v (switches earlier v)) (colour u (switches earlier u))
      else 0
  end.

Definition paid_in_all (v u : nat) : R :=
  paid (rev vs) v u + pay v u (Finish (word v) (after c vs v)) (after c vs u).

Lemma state_at_start v : state_at v 0 = State (word v) 0 (c v).
Proof.
  unfold state_at, steps_made, colour. rewrite xorb_false_r.
  now destruct (switches vs v).
Qed.

(* An edge follows the states of its ends, and collects what they pay. *)
Lemma run_collects u v past : edge N u v -> so_far past ->
  edge_collects K case alive pay (toll L) u v
    (state_at u (switches past u)) (state_at v (switches past v))
    (paid past u v + paid past v u - toll_due L c u v).
Proof.
  intros Edge. pose proof (edge_ends_differ N u v Edge). destruct Edge as (NodeU & NodeV & _).
  induction past as [|w past IH]; intros SoFar.
  - cbn [switches]. rewrite !state_at_start. apply edge_starts; now apply Alive.
  - pose proof (never_barred u v _ SoFar) as Allowed.
    apply so_far_earlier in SoFar as [Earlier%IH Pending]. cbn [switches paid] in *.
    set (amount := paid past u v + paid past v u - toll_due L c u v) in Earlier.
    destruct (Nat.eqb_spec w u) as [Hu|], (Nat.eqb_spec w v) as [Hv|]; [congruence|subst w..|].
    + set (new := pay _ _ _ _). replace (_ - _) with (amount + new) by (unfold amount; ring).
      exact (first_end_switches _ _ _ _ _ u v _ _ _ _ _ Earlier
               (Alive _ _ NodeU (label_occurs _ _ Pending)) (label_moves _ _ Pending) Allowed).
    + set (new := pay _ _ _ _). replace (_ - _) with (amount + new) by (unfold amount; ring).
      exact (second_end_switches _ _ _ _ _ u v _ _ _ _ _ Earlier
               (Alive _ _ NodeV (label_occurs _ _ Pending)) (label_moves _ _ Pending) Allowed).
    + now rewrite !Rplus_0_r.
Qed.

Lemma so_far_all : so_far (rev vs).
Proof. exists []. now rewrite rev_involutive, app_nil_r. Qed.

Lemma run_history u v : edge N u v ->
  edge_history K case alive pay (toll L) (toll L') u v
    (paid_in_all u v + paid_in_all v u - toll_due L c u v - toll_due L' (after c vs) u v).
Proof.
  intros Edge. pose proof (run_collects u v _ Edge so_far_all) as Collects.
  unfold state_at, steps_made, colour in Collects.
  rewrite !switches_rev, !Nat.leb_refl, <- !after_by_parity in Collects.
  fold (word u) (word v) in Collects.
  apply (edge_finishes _ _ _ _ _ (toll L')) in Collects; [|apply Alive; [apply Edge|easy]..].
  set (amount := _ + pay _ _ _ _ - _) in Collects.
  now replace (_ - _) with amount by (unfold amount, paid_in_all, toll_due; ring).
Qed.

(** * What the nodes pay *)

Variable Q : question.
Hypothesis Legal : legal_run Majority N c vs.
Hypothesis Unextendable : unextendable N Q c vs.
Hypothesis Pays : forall v l now, (v < size N)%nat -> alive v l -> need_is_met N Q v l now ->
  network_due L L' v l <= sum_neighbours N v (fun u => pay v u l (now u)).

(* Each switch of the run is legal, and so pays the price of a switch. *)
Lemma switch_pays w past : so_far (w :: past) -> (w < size N)%nat /\
  scale L <= sum_neighbours N w
    (fun u => pay w u (label_at w (switches past w)) (colour u (switches past u))).
Proof.
  intros SoFar. destruct (so_far_earlier w past SoFar) as [_ Occurs%label_occurs].
  destruct SoFar as [rest Split]. simpl in Split. rewrite <- app_assoc in Split.
  pose proof Legal as Step. rewrite Split in Step.
  apply legal_run_app in Step as (_ & [Hw Enough] & _). split; [exact Hw|].
  apply (Alive _ _ Hw) in Occurs.
  eapply Rle_trans; [|apply (Pays w _ (fun u => colour u (switches past u)) Hw Occurs)].
  - unfold label_at. destruct andb; simpl; lra.
  - assert (Now : forall u, after c (rev past) u = colour u (switches past u)).
    { intros u. now rewrite after_by_parity, switches_rev. }
    unfold conflict_weight in Enough. rewrite Now in Enough. unfold need_is_met.
    erewrite weight_towards_agree in Enough; [unfold label_at; destruct andb; exact Enough|].
    intros u _ _. now rewrite <- (good_is_conflict _ _ _ _ 0), !Now.
Qed.

(* The starts pay all but the node tolls, and each switch adds its price. *)
Lemma nodes_pay past : so_far past ->
  scale L * INR (length past) - node_tolls N L c <=
  sum (size N) (fun v => sum_neighbours N v (paid past v)).
Proof.
  induction past as [|w past IH]; intros SoFar.
  - rewrite Rmult_0_r, <- (sum_of_zeros (size N) (fun _ => 0)) by easy.
    unfold node_tolls. rewrite <- sum_minus. apply sum_le. intros v Hv.
    eapply Rle_trans; [|apply (Pays v (Start (word v) (c v)) c Hv)].
    + simpl. destruct (c v); lra.
    + now apply Alive.
    + now apply Unextendable.
  - destruct (switch_pays w past SoFar) as [Hw Price].
    specialize (IH (proj1 (so_far_earlier w past SoFar))). cbn [length]. rewrite S_INR.
    apply Rle_trans with
      (sum (size N) (fun v => sum_neighbours N v (paid past v) + if v =? w then scale L else 0)).
    + rewrite sum_plus, sum_at by exact Hw. lra.
    + apply sum_le. intros v _. cbn [paid]. rewrite sum_neighbours_plus, (Nat.eqb_sym v w).
      apply Rplus_le_compat_l.
      destruct (Nat.eqb_spec w v) as [<-|]; [exact Price|rewrite sum_neighbours_const; lra].
Qed.

(* The ends take back no more than the node tolls of the last colouring. *)
Lemma nodes_pay_in_all :
  scale L * INR (length vs) - node_tolls N L c - node_tolls N L' (after c vs) <=
  sum (size N) (fun v => sum_neighbours N v (paid_in_all v)).
Proof.
  rewrite <- rev_length. pose proof (nodes_pay _ so_far_all) as Before.
  set (before_ends := sum _ _) in Before.
  apply Rle_trans with (before_ends - node_tolls N L' (after c vs)); [lra|].
  unfold before_ends, node_tolls. rewrite <- sum_minus. apply sum_le. intros v Hv.
  unfold paid_in_all. rewrite sum_neighbours_plus. apply Rplus_le_compat_l.
  eapply Rle_trans; [|apply (Pays v (Finish (word v) (after c vs v)) (after c vs) Hv)].
  - simpl. destruct (after c vs v); lra.
  - now apply Alive.
  - now apply Unextendable.
Qed.

(* The two counts together. *)
Theorem length_le_collected :
  (forall u v x, edge N u v -> (u < v)%nat ->
     edge_history K case alive pay (toll L) (toll L') u v x -> x <= best L u v) ->
  scale L * INR (length vs) <=
  sum_edges N (best L) + all_tolls N L c + all_tolls N L' (after c vs).
Proof.
  intros Best. pose proof nodes_pay_in_all as Nodes. rewrite arcs_by_edges in Nodes.
  enough (sum_edges N (fun u v => paid_in_all u v + paid_in_all v u) <=
          sum_edges N (best L) + edge_tolls N L c + edge_tolls N L' (after c vs))
    by (unfold all_tolls; lra).
  unfold edge_tolls, sum_edges. rewrite <- !pairs_plus. apply pairs_le. intros u v Huv.
  destruct (adj N u v) eqn:Adjacent; [|lra].
  assert (Edge : edge N u v) by (repeat split; auto; lia).
  pose proof (Best u v _ Edge (proj1 Huv) (run_history u v Edge)). lra.
Qed.
End Run.

(* The runs that a certificate has to bound. *)
Record candidate (N : network) (Q : question) (c : colouring) (vs : list nat) : Prop := {
  candidate_legal : legal_run Majority N c vs;
  candidate_fixed : has_fixed_colours N c;
  candidate_unextendable : unextendable N Q c vs }.

Section Leaf.
Variables (N : network) (Q : question) (K : nat) (case : list condition).
Variables (c : colouring) (vs : list nat).
Hypothesis Candidate : candidate N Q c vs.
Hypothesis Meets : forall cond, In cond case -> meets K c vs cond.

Lemma own_label_live v l : v < size N ->
  occurs K l (word K vs v) (c v) (after c vs v) -> network_live N K case v l.
Proof.
  intros Hv Occurs. exists (word K vs v), (c v), (after c vs v).
  destruct Candidate. auto using own_fate, own_fate_feasible.
Qed.

(* At either side of the run, the colours owe no more than the leaf says. *)
Lemma side_owes M side now : bounds_tolls N K case M side ->
  (forall v, occurs K (side (word K vs v) (now v)) (word K vs v) (c v) (after c vs v)) ->
  (all_tolls N M now <= owed N M)%R.
Proof.
  intros [Fine Spins] Occurs. apply tolls_le_owed; [|exact Fine]. intros v Hv.
  destruct (Spins v Hv) as [Open|Known]; [now left|right].
  apply (Known (word K vs v)). now apply own_label_live.
Qed.

Theorem leaf_bounds_run L L' edge_bonus bound :
  network_proves N Q K case L L' edge_bonus bound -> length vs <= bound.
Proof.
  intros (Scale & Pays & First & Last & Best & Bound).
  apply (side_owes _ _ c) in First; [|easy]. apply (side_owes _ _ (after c vs)) in Last; [|easy].
  apply (length_le_collected N K case c vs Meets _ L L' _ own_label_live Q) in Best;
    [|apply Candidate..|intros v l now; apply Pays].
  apply Nat.lt_succ_r, INR_lt. rewrite S_INR.
  eapply Rle_lt_trans; [|exact Bound]. apply le_div_iff; lra.
Qed.
End Leaf.
