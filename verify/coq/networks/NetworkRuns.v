(** * Conflicts and runs on a network, and its symmetries *)
From Coq Require Import ZArith List Bool Lia FunctionalExtensionality.
From Switchbound Require Import Statement Endings Undoing NetworkStatement IntegerSums.
Import ListNotations.
Local Open Scope Z_scope.

(** ** Lists of switches *)

Lemma switches_app vs ws v : switches (vs ++ ws) v = (switches vs v + switches ws v)%nat.
Proof. induction vs as [|w vs IH]; simpl; [|destruct (w =? v)%nat]; lia. Qed.

Lemma switches_rev vs v : switches (rev vs) v = switches vs v.
Proof.
  induction vs as [|w vs IH]; [reflexivity|].
  simpl. rewrite switches_app. simpl. destruct (w =? v)%nat; lia.
Qed.

Lemma switch_self c v : switch c v v = negb (c v).
Proof. unfold switch. now rewrite Nat.eqb_refl. Qed.

Lemma switch_other c v u : u <> v -> switch c v u = c u.
Proof. unfold switch. now intros ->%Nat.eqb_neq. Qed.

Lemma after_by_parity vs v : forall c, after c vs v = xorb (c v) (Nat.odd (switches vs v)).
Proof.
  induction vs as [|w vs IH]; intros c; cbn [after switches]; [now destruct (c v)|].
  rewrite IH. unfold switch. rewrite (Nat.eqb_sym v w). destruct (w =? v)%nat; [|reflexivity].
  rewrite Nat.odd_succ, <- Nat.negb_odd. now destruct (c v), Nat.odd.
Qed.

Section Network.
Variable N : network.

(** ** The weight at a node *)

Lemma weight_towards_le v P Q :
  (forall u, (u < size N)%nat -> adj N v u = true -> P u = true -> Q u = true) ->
  weight_towards N v P <= weight_towards N v Q.
Proof.
  intros Weaker. apply Zsum_le. intros u Hu. specialize (Weaker u Hu).
  destruct (adj N v u), (P u), (Q u); simpl; try lia; now discriminate Weaker.
Qed.

Lemma weight_towards_agree v P Q : (forall u, (u < size N)%nat -> adj N v u = true -> P u = Q u) ->
  weight_towards N v P = weight_towards N v Q.
Proof.
  intros Same. apply Z.le_antisymm; apply weight_towards_le; intros u Hu Adjacent;
    now rewrite Same.
Qed.

Lemma weight_towards_range v P : 0 <= weight_towards N v P <= weighted_degree N v.
Proof.
  split; [|now apply weight_towards_le]. apply Zsum_nonneg. intros u _. destruct andb; lia.
Qed.

Lemma weight_towards_others v P :
  weight_towards N v (fun u => negb (P u)) = weighted_degree N v - weight_towards N v P.
Proof.
  unfold weighted_degree, weight_towards. rewrite <- Zsum_minus. apply Zsum_agree. intros u _.
  destruct (adj N v u), (P u); simpl; lia.
Qed.

Lemma weight_of_edges_range P : 0 <= weight_of_edges N P <= weight_of_edges N (fun _ _ => true).
Proof.
  split; [apply Zsum_nonneg|apply Zsum_le]; intros v _; [apply weight_towards_range|].
  apply weight_towards_le. now intros u _ _ [-> _]%andb_prop.
Qed.

Lemma weighted_handshake :
  Zsum (size N) (weighted_degree N) = 2 * weight_of_edges N (fun _ _ => true).
Proof.
  rewrite <- Z.add_diag. unfold weight_of_edges, weighted_degree, weight_towards.
  rewrite (Zsum_swap (size N) (size N) (fun v u => if _ && (_ && _) then _ else _)) at 1.
  rewrite <- Zsum_plus. apply Zsum_agree. intros v _. rewrite <- Zsum_plus.
  apply Zsum_agree. intros u _. rewrite (adj_symmetric N u v), (weight_symmetric N u v).
  destruct (Nat.eq_dec u v) as [->|]; [now rewrite adj_no_loops|].
  destruct (Nat.ltb_spec u v), (Nat.ltb_spec v u), (adj N v u); simpl; lia.
Qed.

(** ** Conflicts *)

Lemma in_conflict_sym p c u v : in_conflict p N c u v = in_conflict p N c v u.
Proof. unfold in_conflict, conflict. rewrite weight_symmetric. now destruct p, (c u), (c v). Qed.

Lemma in_conflict_switch p c w v u :
  in_conflict p N (switch c w) v u = xorb (xorb (v =? w)%nat (u =? w)%nat) (in_conflict p N c v u).
Proof.
  unfold in_conflict, conflict, switch.
  now destruct (v =? w)%nat, (u =? w)%nat, p, (c v), (c u), (_ <? _).
Qed.

Lemma conflict_weight_range p c v : 0 <= conflict_weight p N c v <= weighted_degree N v.
Proof. apply weight_towards_range. Qed.

Lemma conflict_weight_switch p c v :
  conflict_weight p N (switch c v) v = weighted_degree N v - conflict_weight p N c v.
Proof.
  unfold conflict_weight. rewrite <- weight_towards_others. apply weight_towards_agree.
  intros u _ Adjacent. rewrite in_conflict_switch, Nat.eqb_refl.
  destruct (Nat.eqb_spec u v) as [->|]; [now rewrite adj_no_loops in Adjacent|].
  now destruct in_conflict.
Qed.

Lemma conflict_weight_other_process p q c v : p <> q ->
  conflict_weight q N c v = weighted_degree N v - conflict_weight p N c v.
Proof.
  intros Other. unfold conflict_weight. rewrite <- weight_towards_others.
  apply weight_towards_agree. intros u _ _. unfold in_conflict, conflict.
  now destruct p, q, (eqb _ _), (_ <? _).
Qed.

(** ** Runs *)

Lemma legal_run_obeys p vs : forall c, legal_run p N c vs <-> obeys (may_switch p N) c vs.
Proof. induction vs as [|v vs IH]; intros c; simpl; [|rewrite IH]; tauto. Qed.

Lemma legal_run_app p c vs ws :
  legal_run p N c (vs ++ ws) <-> legal_run p N c vs /\ legal_run p N (after c vs) ws.
Proof. rewrite !legal_run_obeys. apply obeys_app. Qed.

(** A node stays with a colour whose threshold is above its degree. *)
Lemma switches_until_stuck p v colour vs : weighted_degree N v < threshold N v colour ->
  forall c, legal_run p N c vs -> (switches vs v <= if eqb (c v) colour then 0 else 1)%nat.
Proof.
  intros Stuck. induction vs as [|w vs IH]; intros c; [simpl; lia|].
  intros [[_ Enough] Rest%IH]. cbn [switches]. destruct (Nat.eqb_spec w v) as [->|].
  - pose proof (conflict_weight_range p c v). rewrite switch_self in Rest.
    destruct (c v), colour; simpl in *; lia.
  - now rewrite switch_other in Rest by auto.
Qed.

Lemma stubborn_never_switches p v c vs : stubborn N v -> legal_run p N c vs -> switches vs v = O.
Proof.
  intros Stubborn Legal%(switches_until_stuck p v (c v) vs (Stubborn _)).
  rewrite eqb_reflx in Legal. lia.
Qed.

Lemma fixed_colours_stay p c vs : fixed_nodes_are_stubborn N -> legal_run p N c vs ->
  has_fixed_colours N c -> has_fixed_colours N (after c vs).
Proof.
  intros Stubborn Legal Fixed v colour Hv Given.
  rewrite after_by_parity, (stubborn_never_switches p v c vs), xorb_false_r; auto.
  apply Stubborn; congruence.
Qed.
End Network.

(** ** Symmetries *)

(** The conflicts that a switch removes are, for the other process, the ones that it creates. *)
Theorem network_reversal_holds : network_reversal.
Proof.
  intros p q N c vs Other. revert c. induction vs as [|v vs IH]; intros c; [easy|].
  intros [[Hv Enough] Rest]. simpl. apply legal_run_app. split; [now apply IH|].
  rewrite after_reversed. repeat split; [exact Hv|].
  change (threshold N v (negb (switch c v v)) <= conflict_weight q N (switch c v) v).
  rewrite switch_self, negb_involutive, (conflict_weight_other_process N p q) by exact Other.
  rewrite conflict_weight_switch. lia.
Qed.

(** Every edge keeps its state. *)
Theorem network_sign_change_holds : network_sign_change.
Proof.
  intros p N M inside c vs Graph Weights Thresholds. revert c.
  induction vs as [|v vs IH]; intros c; [easy|]. intros [[Hv Enough] Rest]. repeat split.
  - now rewrite Graph.
  - rewrite Thresholds, Enough by exact Hv. unfold conflict_weight, weight_towards. rewrite Graph.
    apply Zsum_le. intros u Hu. destruct (adj N v u) eqn:Adjacent; [|reflexivity].
    pose proof (weight_nonzero N v u Adjacent). unfold in_conflict, conflict.
    rewrite Weights by now repeat split.
    now destruct (edge_weight N v u), p, (inside v), (inside u), (c v), (c u).
  - replace (switch _ v) with (fun u => xorb (inside u) (switch c v u)); [now apply IH|].
    extensionality u. unfold switch. now destruct (u =? v)%nat, (inside u), (c u).
Qed.

(** With all nodes inside, that exchanges the two colours. *)
Lemma legal_run_inverted p (N : network) c vs :
  (forall v, (v < size N)%nat -> threshold N v false = threshold N v true) ->
  legal_run p N c vs -> legal_run p N (fun v => negb (c v)) vs.
Proof.
  intros Equal. apply (network_sign_change_holds p N N (fun _ => true)); try easy.
  intros v [] Hv%Equal; simpl; congruence.
Qed.
