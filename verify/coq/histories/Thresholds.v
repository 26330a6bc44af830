(* Runs with thresholds: Rule II, symmetries, and longest runs. *)
From Coq Require Import Reals List Bool Arith Lia Lra FunctionalExtensionality.
From Switchbound Require Import Statement Counting RealFacts Neighbours Digraphs Undoing.
From Switchbound Require Import HistoriesStatement.
Import ListNotations.

(** * Lists of switches *)

(* Switches are counted piece by piece. *)
Lemma switches_app vs ws v : switches (vs ++ ws) v = switches vs v + switches ws v.
Proof. induction vs as [|w vs IH]; simpl; [|destruct (w =? v)]; lia. Qed.

(* Their order does not matter for the count. *)
Lemma switches_rev vs v : switches (rev vs) v = switches vs v.
Proof.
  induction vs as [|w vs IH]; [reflexivity|].
  simpl. rewrite switches_app. simpl. destruct (w =? v); lia.
Qed.

(* A node's colour tells the parity of its switches. *)
Lemma after_by_parity vs v : forall c, after c vs v = xorb (c v) (Nat.odd (switches vs v)).
Proof.
  induction vs as [|w vs IH]; intros c; cbn [after switches]; [now destruct (c v)|].
  rewrite IH. unfold switch. rewrite (Nat.eqb_sym v w). destruct (w =? v); [|reflexivity].
  rewrite Nat.odd_succ, <- Nat.negb_odd. now destruct (c v), Nat.odd.
Qed.

Section Graph.
Variables (T : nat -> nat) (G : graph).

(* A run is legal piece by piece. *)
Lemma legal_app p vs ws : forall c,
  legal T p G c (vs ++ ws) <-> legal T p G c vs /\ legal T p G (after c vs) ws.
Proof. induction vs as [|v vs IH]; intros c; simpl; [|rewrite IH]; tauto. Qed.

(** * Counting conflicts *)

(* The edges of v that are not in conflict. *)
Definition agreements p c v := count (fun u => adj G v u && negb (conflict p c v u)) (size G).

(* Every edge is one or the other. *)
Lemma conflicts_and_agreements p c v : conflicts p G c v + agreements p c v = degree G v.
Proof. symmetry. apply count_split. Qed.

(* A switch of v exchanges the two. *)
Lemma conflicts_after_switch p c v : conflicts p G (switch c v) v = agreements p c v.
Proof.
  apply count_ext. intros u _. unfold conflict, switch. rewrite Nat.eqb_refl.
  destruct (Nat.eqb_spec u v) as [->|]; [now rewrite adj_no_loops|now destruct p, (c v), (c u)].
Qed.

(* The conflicts of one process are the agreements of the other. *)
Lemma agreements_of_majority c v : agreements Majority c v = conflicts Minority G c v.
Proof. apply count_ext. intros u _. simpl. now rewrite negb_involutive. Qed.

(** * Symmetries *)

(* A minority run, read backwards, is a majority run. *)
Lemma legal_reversed vs : forall c,
  legal T Minority G c vs -> legal T Majority G (after c vs) (rev vs).
Proof.
  induction vs as [|v vs IH]; intros c; [easy|]. intros (Hv & Enough & Rest).
  simpl. apply legal_app. split; [now apply IH|]. rewrite after_reversed.
  simpl. now rewrite conflicts_after_switch, agreements_of_majority.
Qed.

(* Exchanging the two colours changes nothing. *)
Lemma legal_inverted p vs : forall c, legal T p G c vs -> legal T p G (fun v => negb (c v)) vs.
Proof.
  induction vs as [|v vs IH]; intros c; [easy|]. intros (Hv & Enough & Rest). repeat split.
  - exact Hv.
  - erewrite Enough. apply Nat.eq_le_incl, count_ext. intros u _. unfold conflict.
    now destruct p, (c v), (c u).
  - replace (switch _ v) with (fun u => negb (switch c v u)); [now apply IH|].
    extensionality u. unfold switch. now destruct (u =? v).
Qed.

(** * Runs end *)

Local Open Scope R_scope.

(* Each conflict is counted from both ends. *)
Definition tension p c : R := sum (size G) (fun v => INR (conflicts p G c v)).

(* A switch of v changes the conflicts of v, and as many of its neighbours. *)
Lemma tension_after_switch p c v : (v < size G)%nat ->
  tension p (switch c v) = tension p c + 2 * (INR (agreements p c v) - INR (conflicts p G c v)).
Proof.
  intros Hv. set (change u := ind (negb (conflict p c v u)) - ind (conflict p c v u)).
  set (own a b := if a =? v then change b else 0).
  assert (Own : sum (size G) (c_out G own) = INR (agreements p c v) - INR (conflicts p G c v)).
  { rewrite <- (sum_at (size G) v (_ - _) Hv). apply sum_ext. intros a. unfold c_out, own.
    destruct (Nat.eqb_spec a v) as [->|]; [|rewrite sum_neighbours_const; ring].
    unfold change. now rewrite sum_neighbours_minus, !sum_neighbours_count. }
  rewrite <- Own, double. rewrite <- total_in_out at 1. unfold tension. rewrite <- !sum_plus.
  apply sum_agree. intros a Ha. unfold conflicts, c_in, c_out.
  rewrite <- !sum_neighbours_count, <- !sum_neighbours_plus.
  apply sum_neighbours_agree; [exact Ha|]. intros b Different%edge_ends_differ.
  unfold own, change, conflict, switch.
  destruct (Nat.eqb_spec a v) as [->|], (Nat.eqb_spec b v) as [->|]; [easy|..].
  - destruct p, (c v), (c b); simpl; lra.
  - destruct p, (c v), (c a); simpl; lra.
  - lra.
Qed.

(* So a switch lowers the tension by twice its surplus, and the tension cannot be negative. *)
Lemma length_le_tension d p vs : (forall v, v < size G -> degree G v + d <= 2 * T v)%nat ->
  forall c, legal T p G c vs -> 2 * INR d * INR (length vs) <= tension p c.
Proof.
  intros Margin. induction vs as [|v vs IH]; intros c.
  - intros _. rewrite Rmult_0_r. apply sum_nonneg. intros. apply pos_INR.
  - intros (Hv & Enough & Rest%IH). rewrite tension_after_switch in Rest by exact Hv.
    pose proof (conflicts_and_agreements p c v). pose proof (Margin v Hv).
    assert (Surplus : (agreements p c v + d <= conflicts p G c v)%nat) by lia.
    apply le_INR in Surplus. rewrite plus_INR in Surplus. cbn [length]. rewrite S_INR. lra.
Qed.

Hypothesis Strict : strict_thresholds G T.

(* No run has more than n² switches. *)
Lemma length_bounded p c vs : legal T p G c vs -> (length vs <= size G * size G)%nat.
Proof.
  intros Legal%(length_le_tension 1); [|intros v Hv%Strict; lia].
  apply INR_le. rewrite mult_INR, <- sum_const. apply Rle_trans with (tension p c).
  - pose proof (pos_INR (length vs)). change (INR 1) with 1 in Legal. lra.
  - apply sum_le. intros v _. apply le_INR, count_at_most.
Qed.

(* So among the runs with any property there is a longest, if there is one at all. *)
Lemma longest_exists (wanted : colouring -> list nat -> Prop) p c vs :
  legal T p G c vs -> wanted c vs ->
  exists c' vs', legal T p G c' vs' /\ wanted c' vs' /\
    forall c'' vs'', legal T p G c'' vs'' -> wanted c'' vs'' -> (length vs'' <= length vs')%nat.
Proof.
  intros Legal Wanted.
  set (taken k := exists c' vs', legal T p G c' vs' /\ wanted c' vs' /\ k = length vs').
  destruct (empty_or_minimal gt taken (S (size G * size G)))
    as [Empty|(k & _ & (c' & vs' & Legal' & Wanted' & ->) & Longest)]; try lia.
  - destruct (Empty (length vs)); [eapply le_n_S, length_bounded, Legal|now exists c, vs].
  - exists c', vs'. repeat split; auto. intros c'' vs'' Legal'' Wanted''.
    apply not_gt, Longest; [eapply le_n_S, length_bounded, Legal''|now exists c'', vs''].
Qed.
End Graph.

(** * Counting, and Rule II *)

(* The graph of the edges that are in conflict. *)
Definition conflict_graph (p : process) (G : graph) (c : colouring) : graph.
Proof.
  refine {| size := size G; adj v u := adj G v u && conflict p c v u |}.
  - intros u v. rewrite adj_symmetric. unfold conflict. now destruct p, (c u), (c v).
  - intros v. now rewrite adj_no_loops.
Defined.

(* The tension is the sum of its degrees. *)
Theorem counting_bound_holds : counting_bound.
Proof.
  intros T G p c vs d Margin Legal%(length_le_tension T G d p vs Margin).
  change (d * length vs <= edges (conflict_graph p G c)). apply INR_le. rewrite mult_INR.
  pose proof (sum_degrees (conflict_graph p G c) : tension G p c = _). lra.
Qed.

(* A whole number reaches (1+λ)/2·deg exactly if it reaches that number rounded up. *)
Theorem rule_II_thresholds_hold : rule_II_thresholds.
Proof.
  intros lambda G T Hlambda Rounded. split.
  - intros v [[-> ->]|[Degree%lt_0_INR [_ Upper]]]%Rounded; [lia|].
    apply INR_lt. rewrite mult_INR. simpl (INR 2).
    pose proof (Rmult_lt_0_compat _ _ Hlambda Degree). lra.
  - intros p c vs. revert c. induction vs as [|v vs IH]; intros c; [easy|].
    cbn [run legal]. rewrite IH. unfold switchable. cbv zeta.
    fold (conflicts p G c v) (agreements G p c v).
    pose proof (conflicts_and_agreements G p c v) as Split.
    pose proof (f_equal INR Split) as Sum. rewrite plus_INR in Sum. split.
    + intros [(Hv & Degree & Rule) Rest]. repeat split; auto.
      destruct (Rounded v Hv) as [|[_ Range]]; [lia|].
      apply Nat.lt_succ_r, INR_lt. rewrite S_INR. lra.
    + intros (Hv & Enough & Rest). destruct (Rounded v Hv) as [|[Degree Range]]; [lia|].
      apply le_INR in Enough. repeat split; auto. lra.
Qed.
