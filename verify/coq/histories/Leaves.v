(* A leaf bounds the runs of its case that cannot be extended.

   The run gives each node a word of live labels, and each edge a history. What the labels pay is
   counted twice: by nodes it is at least the length, and by edges at most the leaf's bound. *)
From Coq Require Import Reals List Bool Arith Lia Lra.
From Switchbound Require Import Statement Counting RealFacts Neighbours Digraphs.
From Switchbound Require Import HistoriesStatement Thresholds Tolls.
Import ListNotations.

(* A history is a path, and a settled table is closed under its steps. *)
Theorem tables_are_sound_holds : tables_are_sound.
Proof.
  intros K case L u v table su sv x (Starts & Left & Right).
  induction 1 as [|l su su' sv x _ (y & Entry & Bound)|l su sv sv' x _ (y & Entry & Bound)].
  - now apply Starts.
  - destruct (Left l su su' sv y) as (z & Entry' & Bound'); auto. exists z. split; [easy|lra].
  - destruct (Right l su sv sv' y) as (z & Entry' & Bound'); auto. exists z. split; [easy|lra].
Qed.

(* The run cannot be extended, at either end at which the problem leaves the colours free. *)
Definition unextendable (T : nat -> nat) (G : graph) (P : problem) c vs : Prop :=
  forall v w, v < size G ->
  need T G P v (Start w (c v)) <= conflicts Majority G c v /\
  need T G P v (Finish w (after c vs v)) <= agreements G Majority (after c vs) v.

Section Run.
Variables (G : graph) (K : nat) (case : list condition) (L : leaf) (c : colouring) (vs : list nat).
Hypothesis Meets : forall cond, In cond case -> meets K c vs cond.
Local Notation live := (live K case).

(** * The word of a node *)

(* Its word; and its colour, its state and its next label after m of its switches. *)
Definition word v := min (switches vs v) (K + 1).
Definition colour v m := xorb (c v) (Nat.odd m).
Definition state_at v m := State (word v) (steps_made K (switches vs v) m) (colour v m).
Definition label_at v m :=
  if (K <=? m) && (S m <? switches vs v) then Middle (colour v m)
  else Step (word v) (min m K) (colour v m).

(* Every switch changes the colour. *)
Lemma colour_succ v m : colour v (S m) = negb (colour v m).
Proof. unfold colour. rewrite Nat.odd_succ, <- Nat.negb_odd. now destruct (c v), Nat.odd. Qed.

(* The node's own fate is possible, because the run meets the case. *)
Lemma own_fate v : possible_fate K case v (word v) (c v) (colour v (switches vs v)).
Proof.
  unfold word. repeat split.
  - lia.
  - intros Short. now rewrite Nat.min_l by lia.
  - now intros first Condition%Meets.
  - intros last Condition%Meets. simpl in Condition. now rewrite after_by_parity in Condition.
  - intros j Condition%Meets. simpl in Condition. lia.
  - intros j Condition%Meets. simpl in Condition. lia.
Qed.

(* So its labels are live. *)
Lemma own_label_live v l : occurs K l (word v) (c v) (colour v (switches vs v)) -> live v l.
Proof. intros Occurs. do 3 eexists. split; [apply own_fate|exact Occurs]. Qed.

(* Among them are the labels of its switches. *)
Lemma label_live v m : m < switches vs v -> live v (label_at v m).
Proof.
  intros Hm. apply own_label_live. unfold label_at.
  destruct (Nat.leb_spec K m), (Nat.ltb_spec (S m) (switches vs v)); cbn [andb occurs].
  - unfold word. lia.
  - rewrite Nat.min_r, Nat.eqb_refl by lia. repeat split; [unfold word; lia|].
    replace (switches vs v) with (S m) by lia. now rewrite colour_succ, negb_involutive.
  - rewrite Nat.min_l, (proj2 (Nat.eqb_neq m K)) by lia. repeat split. unfold word. lia.
  - rewrite Nat.min_l, (proj2 (Nat.eqb_neq m K)) by lia. repeat split. unfold word. lia.
Qed.

(* Each leads from one state of the node to the next. *)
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

(* Before the latest switch, its node had switches still to make. *)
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

(* What v has paid its edge to u so far, and what it pays in all. *)
Fixpoint paid (past : list nat) (v u : nat) : R :=
  match past with
  | [] => payment L v u (Start (word v) (c v)) (c u)
  | w :: earlier => paid earlier v u +
      if w =? v then payment L v u (label_at v (switches earlier v)) (colour u (switches earlier u))
      else 0
  end.

Definition paid_in_all (v u : nat) : R :=
  paid (rev vs) v u + payment L v u (Finish (word v) (after c vs v)) (after c vs u).

Definition toll_due (u v : nat) : R := if xorb (c u) (c v) then toll L u v else 0.

(* Before any switch, a node is at the start of its word. *)
Lemma state_at_start v : state_at v 0 = State (word v) 0 (c v).
Proof.
  unfold state_at, steps_made, colour. rewrite xorb_false_r.
  now destruct (switches vs v).
Qed.

(* An edge follows the states of its ends, and collects what they pay. *)
Lemma edge_collects u v past : u <> v -> so_far past ->
  collects K case L u v (state_at u (switches past u)) (state_at v (switches past v))
    (paid past u v + paid past v u - toll_due u v).
Proof.
  intros Different. induction past as [|w past IH]; intros SoFar.
  - cbn [switches]. rewrite !state_at_start. apply both_start; now apply own_label_live.
  - pose proof (never_barred u v _ SoFar) as Allowed.
    apply so_far_earlier in SoFar as [Earlier%IH Pending]. cbn [switches paid] in *.
    set (amount := paid past u v + paid past v u - toll_due u v) in Earlier.
    destruct (Nat.eqb_spec w u) as [Hu|], (Nat.eqb_spec w v) as [Hv|]; [congruence|subst w..|].
    + set (new := payment _ _ _ _ _). replace (_ - _) with (amount + new) by (unfold amount; ring).
      exact (first_switches K case L u v _ _ _ _ _ Earlier
               (label_live _ _ Pending) (label_moves _ _ Pending) Allowed).
    + set (new := payment _ _ _ _ _). replace (_ - _) with (amount + new) by (unfold amount; ring).
      exact (second_switches K case L u v _ _ _ _ _ Earlier
               (label_live _ _ Pending) (label_moves _ _ Pending) Allowed).
    + now rewrite !Rplus_0_r.
Qed.

(* In the end all switches have been made. *)
Lemma so_far_all : so_far (rev vs).
Proof. exists []. now rewrite rev_involutive, app_nil_r. Qed.

(* The last label of a node is live. *)
Lemma finish_live v : live v (Finish (word v) (after c vs v)).
Proof. apply own_label_live. now rewrite after_by_parity. Qed.

(* So every edge has a whole history. *)
Lemma edge_history u v : u <> v ->
  history K case L u v (paid_in_all u v + paid_in_all v u - toll_due u v).
Proof.
  intros Different. pose proof (edge_collects u v _ Different so_far_all) as Collects.
  unfold state_at, steps_made, colour in Collects.
  rewrite !switches_rev, !Nat.leb_refl, <- !after_by_parity in Collects.
  fold (word u) (word v) in Collects.
  apply both_finish in Collects; try apply finish_live.
  set (amount := _ + payment _ _ _ _ _) in Collects.
  now replace (_ - _) with amount by (unfold amount, paid_in_all; ring).
Qed.

(** * What the nodes pay *)

Variables (T : nat -> nat) (P : problem).
Hypothesis Legal : legal T Majority G c vs.
Hypothesis Unextendable : unextendable T G P c vs.
Hypothesis Pays : pays_enough T G P K case L.

(* A live label with the good edges that it needs pays what is due. *)
Lemma label_pays v l (now : colouring) : (v < size G)%nat -> live v l ->
  (need T G P v l <= count (fun u => adj G v u && good l (now u)) (size G))%nat ->
  due L v l <= sum_neighbours G v (fun u => payment L v u l (now u)).
Proof.
  intros Hv Live Needs%le_INR. destruct (Pays v l Hv Live) as [Bonus Due].
  rewrite (sum_neighbours_agree G v _
             (fun u => share L v u l + bonus L v l * ind (good l (now u)))).
  - rewrite sum_neighbours_plus, sum_neighbours_scale, sum_neighbours_count.
    apply (Rmult_le_compat_l _ _ _ Bonus) in Needs. lra.
  - exact Hv.
  - intros u _. unfold payment. destruct good; simpl; ring.
Qed.

(* A majority conflict is a difference of colours. *)
Lemma majority_conflict now v u : conflict Majority now v u = xorb (now v) (now u).
Proof. simpl. now destruct (now v), (now u). Qed.

(* Each switch of the run is legal, and so pays the price of a switch. *)
Lemma switch_pays w past : so_far (w :: past) -> (w < size G)%nat /\
  scale L <= sum_neighbours G w
    (fun u => payment L w u (label_at w (switches past w)) (colour u (switches past u))).
Proof.
  intros SoFar. destruct (so_far_earlier w past SoFar) as [_ Live%label_live].
  destruct SoFar as [rest Split]. simpl in Split. rewrite <- app_assoc in Split.
  pose proof Legal as Step. rewrite Split in Step. apply legal_app in Step as (_ & Hw & Enough & _).
  split; [exact Hw|].
  eapply Rle_trans; [|apply (label_pays w _ (fun u => colour u (switches past u)) Hw Live)].
  - unfold label_at. destruct andb; simpl; lra.
  - replace (need _ _ _ _ _) with (T w) by (unfold label_at; now destruct andb).
    rewrite Enough. apply Nat.eq_le_incl, count_ext. intros u _.
    rewrite majority_conflict, !after_by_parity, !switches_rev.
    unfold label_at. now destruct (andb (K <=? _)).
Qed.

(* The starts pay all but the node tolls, and each switch adds its price. *)
Lemma nodes_pay past : so_far past ->
  scale L * INR (length past) - node_tolls G L c <=
  sum (size G) (fun v => sum_neighbours G v (paid past v)).
Proof.
  induction past as [|w past IH]; intros SoFar.
  - rewrite Rmult_0_r, <- (sum_of_zeros (size G) (fun _ => 0)) by easy.
    unfold node_tolls. rewrite <- sum_minus. apply sum_le. intros v Hv.
    eapply Rle_trans; [|apply (label_pays v (Start (word v) (c v)) c Hv)].
    + simpl. destruct (c v); lra.
    + now apply own_label_live.
    + rewrite (proj1 (Unextendable v _ Hv)). apply Nat.eq_le_incl, count_ext.
      intros u _. now rewrite majority_conflict.
  - destruct (switch_pays w past SoFar) as [Hw Price].
    specialize (IH (proj1 (so_far_earlier w past SoFar))). cbn [length]. rewrite S_INR.
    apply Rle_trans with
      (sum (size G) (fun v => sum_neighbours G v (paid past v) + if v =? w then scale L else 0)).
    + rewrite sum_plus, sum_at by exact Hw. lra.
    + apply sum_le. intros v _. cbn [paid]. rewrite sum_neighbours_plus, (Nat.eqb_sym v w).
      apply Rplus_le_compat_l.
      destruct (Nat.eqb_spec w v) as [<-|]; [exact Price|rewrite sum_neighbours_const; lra].
Qed.

(* The ends take nothing back. *)
Lemma nodes_pay_in_all : scale L * INR (length vs) - node_tolls G L c <=
  sum (size G) (fun v => sum_neighbours G v (paid_in_all v)).
Proof.
  rewrite <- rev_length. eapply Rle_trans; [apply nodes_pay, so_far_all|].
  apply sum_le. intros v Hv. unfold paid_in_all. rewrite sum_neighbours_plus.
  rewrite <- Rplus_0_r at 1. apply Rplus_le_compat_l.
  apply (label_pays v (Finish _ _) (after c vs) Hv (finish_live v)).
  rewrite (proj2 (Unextendable v _ Hv)). apply Nat.eq_le_incl, count_ext.
  intros u _. now rewrite majority_conflict.
Qed.
End Run.

Local Open Scope R_scope.

(* The two counts together. *)
Theorem leaf_bounds_run T G P K case L bound c vs : proves T G P K case L bound ->
  (forall cond, In cond case -> meets K c vs cond) ->
  legal T Majority G c vs -> unextendable T G P c vs -> (length vs <= bound)%nat.
Proof.
  intros (Scale & Fine & Pays & Spins & Best & Bound) Meets Legal Unextendable.
  pose proof (nodes_pay_in_all G K case L c vs Meets T P Legal Unextendable Pays) as Nodes.
  rewrite arcs_by_edges in Nodes.
  assert (Edges : sum_edges G (fun u v => paid_in_all K L c vs u v + paid_in_all K L c vs v u) <=
                  sum_edges G (best L) + edge_tolls G L c).
  { unfold edge_tolls, sum_edges. rewrite <- pairs_plus. apply pairs_le. intros u v Huv.
    destruct (adj G u v) eqn:Adjacent; [|lra].
    assert (Edge : edge G u v) by (repeat split; auto; lia).
    pose proof (edge_history K case L c vs Meets u v ltac:(lia)) as History.
    apply Best in History; [|exact Edge|lia]. unfold toll_due in History. lra. }
  assert (Tolls : edge_tolls G L c + node_tolls G L c <= owed G L).
  { apply tolls_le_owed; [|exact Fine]. intros v [Open|Known]%Spins; [now left|right].
    apply (Known (word K vs v)). now apply (own_label_live K case c vs Meets). }
  apply Nat.lt_succ_r, INR_lt. rewrite S_INR.
  eapply Rle_lt_trans; [|exact Bound]. apply le_div_iff; lra.
Qed.
