(** * Every run of a network ends

    Take the weight of the conflicts, and add |T(0) - T(1)| for each node whose present colour has
    the lower threshold. A switch lowers this potential by at least the margin of its node. *)
From Coq Require Import ZArith List Bool Lia Classical_Prop.
From Switchbound Require Import Statement Endings NetworkStatement IntegerSums NetworkRuns.
Local Open Scope Z_scope.

Section Network.
Variables (p : process) (N : network).

(** The edges at v are counted at v, or at their other end. *)
Lemma weight_of_edges_at v (P : nat -> nat -> bool) : (v < size N)%nat ->
  (forall a b, P a b = P b a) ->
  weight_of_edges N (fun a b => ((a =? v) || (b =? v))%nat && P a b) = weight_towards N v (P v).
Proof.
  intros Hv Symmetric.
  set (term a b := if adj N a b && ((b <? a)%nat && P a b) then Z.abs (edge_weight N a b) else 0).
  transitivity (Zsum (size N) (fun a =>
    Zsum (size N) (fun b => if (a =? v)%nat then term a b else 0) +
    Zsum (size N) (fun b => if (b =? v)%nat then term a b else 0))).
  - apply Zsum_agree. intros a _. rewrite <- Zsum_plus. apply Zsum_agree. intros b _. unfold term.
    destruct (Nat.eqb_spec a v), (Nat.eqb_spec b v), (Nat.ltb_spec b a), (adj N a b); simpl; lia.
  - rewrite Zsum_plus, Zsum_swap, <- Zsum_plus. apply Zsum_agree. intros u _.
    rewrite !Zsum_at by exact Hv. unfold term.
    rewrite (adj_symmetric N u v), (weight_symmetric N u v), (Symmetric u v).
    destruct (Nat.eq_dec u v) as [->|]; [now rewrite adj_no_loops|].
    destruct (Nat.ltb_spec u v), (Nat.ltb_spec v u), (adj N v u); simpl; lia.
Qed.

Let conflicts c := weight_of_edges N (in_conflict p N c).

(** A switch changes only the conflicts of its own node. *)
Lemma conflicts_after_switch c v : (v < size N)%nat ->
  conflicts (switch c v) - conflicts c =
  conflict_weight p N (switch c v) v - conflict_weight p N c v.
Proof.
  intros Hv. unfold conflict_weight. rewrite <- !weight_of_edges_at by auto using in_conflict_sym.
  unfold conflicts, weight_of_edges, weight_towards. rewrite <- !Zsum_minus.
  apply Zsum_agree. intros a _. rewrite <- !Zsum_minus. apply Zsum_agree. intros b _.
  rewrite in_conflict_switch.
  destruct (a =? v)%nat, (b =? v)%nat, (in_conflict p N c a b); try reflexivity; simpl; lia.
Qed.

Let credit v colour := Z.max 0 (threshold N v (negb colour) - threshold N v colour).
Let potential c := conflicts c + Zsum (size N) (fun v => credit v (c v)).

Lemma potential_falls c v : may_switch p N c v ->
  potential (switch c v) + margin N v <= potential c.
Proof.
  intros [Hv Enough]. pose proof (conflicts_after_switch c v Hv) as Conflicts.
  rewrite conflict_weight_switch in Conflicts.
  assert (Credits : Zsum (size N) (fun u => credit u (switch c v u) - credit u (c u)) =
                    credit v (negb (c v)) - credit v (c v)).
  { rewrite <- (Zsum_at (size N) v (fun u => credit u (negb (c u)) - credit u (c u)) Hv).
    apply Zsum_agree. intros u _. unfold switch. destruct (u =? v)%nat; lia. }
  rewrite Zsum_minus in Credits. unfold potential, margin. unfold credit at 3 4 in Credits.
  destruct (c v); cbn [negb] in Credits; lia.
Qed.

Lemma length_le_potential m vs : (forall v, (v < size N)%nat -> m <= margin N v) ->
  forall c, legal_run p N c vs -> m * Z.of_nat (length vs) <= potential c.
Proof.
  intros Margins. induction vs as [|v vs IH]; intros c.
  - intros _. rewrite Z.mul_0_r. apply Z.add_nonneg_nonneg; [apply weight_of_edges_range|].
    apply Zsum_nonneg. intros. apply Z.le_max_l.
  - intros [First Rest%IH]. pose proof (potential_falls c v First).
    pose proof (Margins v (proj1 First)). cbn [length]. lia.
Qed.
End Network.

Theorem network_counting_bound_holds : network_counting_bound.
Proof.
  intros p N c vs m Margins Legal. rewrite (length_le_potential p N m vs Margins c Legal).
  apply Z.add_le_mono_l, Zsum_le. intros v _. destruct (c v); simpl; lia.
Qed.

Lemma runs_are_bounded p N : positive_margins N ->
  exists most, forall c vs, legal_run p N c vs -> (length vs <= most)%nat.
Proof.
  intros Positive.
  set (gaps := Zsum (size N) (fun v => Z.abs (threshold N v false - threshold N v true))).
  exists (Z.to_nat (weight_of_edges N (fun _ _ => true) + gaps)).
  intros c vs Legal%(network_counting_bound_holds p N c vs 1); [|intros v Hv%Positive; lia].
  pose proof (weight_of_edges_range N (in_conflict p N c)). fold gaps in Legal. lia.
Qed.

Theorem network_runs_end_holds : network_runs_end.
Proof.
  intros p N [most Bounded]%(runs_are_bounded p). exists most. intros c vs Legal.
  split; [eauto|]. revert Bounded Legal. setoid_rewrite legal_run_obeys. intros Bounded.
  apply (bounded_runs_end _ c most), Bounded.
Qed.

(** So among the runs with any property there is a longest, if there is one at all. *)
Lemma longest_exists p N (wanted : colouring -> list nat -> Prop) c vs : positive_margins N ->
  legal_run p N c vs -> wanted c vs ->
  exists c' vs', legal_run p N c' vs' /\ wanted c' vs' /\
    forall c'' vs'', legal_run p N c'' vs'' -> wanted c'' vs'' -> (length vs'' <= length vs')%nat.
Proof.
  intros [most Bounded]%(runs_are_bounded p).
  remember (most - length vs)%nat as left eqn:Left. revert c vs Left.
  induction left as [left IH] using lt_wf_ind. intros c vs -> Legal Wanted.
  destruct (classic (exists d ws, legal_run p N d ws /\ wanted d ws /\ (length vs < length ws)%nat))
    as [(d & ws & Other & Fits & Longer)|Longest].
  - apply (IH (most - length ws)%nat) with d ws; auto. apply Bounded in Other. lia.
  - exists c, vs. repeat split; auto. intros d ws Other Fits. apply Nat.nlt_ge. eauto 8.
Qed.
