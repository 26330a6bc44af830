(* A graph with one threshold for each node is a network with unit weights. So the statements of
   HistoriesStatement.v are special cases of those for networks, in which the last colouring owes
   nothing. *)
From Coq Require Import Reals ZArith List Bool Lia Lra.
From Switchbound Require Import Statement Counting Neighbours Digraphs.
From Switchbound Require Import NetworkStatement IntegerSums Termination.
From Switchbound Require Import HistoriesStatement NetworkHistoriesStatement Tolls Branching.
Import ListNotations.

Section Graph.
Variables (T : nat -> nat) (G : graph).

Definition unweighted : network := {|
  graph_of := G;
  edge_weight _ _ := 1%Z;
  weight_symmetric _ _ := eq_refl;
  weight_nonzero _ _ _ := Z.neq_succ_diag_l 0;
  threshold v _ := Z.of_nat (T v);
  fixed_colour _ := None |}.

Lemma unweighted_towards v P :
  weight_towards unweighted v P = Z.of_nat (count (fun u => adj G v u && P u) (size G)).
Proof. apply Zsum_count. Qed.

Lemma unweighted_degree v : weighted_degree unweighted v = Z.of_nat (degree G v).
Proof.
  unfold weighted_degree. rewrite unweighted_towards. f_equal. apply count_ext.
  intros u _. apply andb_true_r.
Qed.

Lemma unweighted_conflicts p c v : conflict_weight p unweighted c v = Z.of_nat (conflicts p G c v).
Proof.
  unfold conflict_weight. rewrite unweighted_towards. f_equal. apply count_ext. intros u _.
  unfold in_conflict. simpl. now rewrite xorb_false_r.
Qed.

Lemma unweighted_margin v : margin unweighted v = (2 * Z.of_nat (T v) - Z.of_nat (degree G v))%Z.
Proof. unfold margin. rewrite unweighted_degree. cbn [threshold unweighted]. lia. Qed.

Lemma unweighted_run p vs : forall c, legal T p G c vs <-> legal_run p unweighted c vs.
Proof.
  induction vs as [|v vs IH]; intros c; [easy|]. cbn [legal legal_run]. unfold may_switch.
  rewrite IH, unweighted_conflicts. cbn. rewrite <- Nat2Z.inj_le. tauto.
Qed.

Lemma conflicts_and_agreements p c v :
  conflicts p G c v + count (fun u => adj G v u && negb (conflict p c v u)) (size G) = degree G v.
Proof. symmetry. apply count_split. Qed.

(** * Certificates *)

Definition question_of (P : problem) : question :=
  match P with Free v => Anchored v | FromColours c => Starting c | ToColours c => Ending c end.

Variables (P : problem) (K : nat).

Lemma unweighted_live case v l : network_live unweighted K case v l -> live K case v l.
Proof. intros (w & first & last & Fate & _ & Occurs). now exists w, first, last. Qed.

Lemma unweighted_payment L v u l other :
  network_payment unweighted L (fun v _ => bonus L v) v u l other = payment L v u l other.
Proof. unfold network_payment, good_edge. simpl. now rewrite xorb_false_r. Qed.

Lemma unweighted_history case L u v x :
  network_history unweighted K case L toll_free (fun v _ => bonus L v) u v x ->
  history K case L u v x.
Proof.
  intros [wu cu wv cv y Collects LiveU%unweighted_live LiveV%unweighted_live].
  replace (if xorb cu cv then _ else _) with 0%R by now destruct xorb.
  rewrite Rminus_0_r, !unweighted_payment. apply both_finish; [clear LiveU LiveV|assumption..].
  induction Collects; rewrite !unweighted_payment;
    eauto using collects, unweighted_live.
Qed.

(* With equal bonuses, only the number of good edges matters. *)
Lemma unweighted_pays case L : pays_enough T G P K case L ->
  always_pays_enough unweighted (question_of P) K case L toll_free (fun v _ => bonus L v).
Proof.
  intros Pays v l is_good Hv Live%unweighted_live Needs. destruct (Pays v l Hv Live) as [Bonus Due].
  replace (network_due _ _ v l) with (due L v l) by (destruct l as [| | |? []]; simpl; lra).
  assert (Count : need T G P v l <= count (fun u => adj G v u && is_good u) (size G)).
  { unfold needed_weight in Needs. rewrite unweighted_towards, unweighted_degree in Needs.
    destruct l, P; cbn [need question_of threshold unweighted] in *; lia. }
  apply le_INR, (Rmult_le_compat_l _ _ _ Bonus) in Count.
  rewrite <- sum_neighbours_count, <- sum_neighbours_scale in Count.
  rewrite (sum_neighbours_agree G v _
             (fun u => share L v u l + bonus L v l * RealFacts.ind (is_good u))%R).
  - rewrite sum_neighbours_plus. lra.
  - exact Hv.
  - intros u _. destruct (is_good u); simpl; ring.
Qed.

Lemma unweighted_certified bound case : certified T G P K bound case ->
  network_certified unweighted (question_of P) K bound case.
Proof.
  induction 1 as [case L (Scale & Fine & Pays & Spins & Best & Bound)|case L u v Edge NoHistory
                 |case v _ IH|case v _ IH|case v j _ No _ Yes|case events NotEmpty _ IH].
  - apply by_network_leaf with L toll_free (fun v _ => bonus L v).
    unfold network_proves. rewrite toll_free_owes_nothing, Rplus_0_r.
    repeat split; auto using unweighted_pays, unweighted_history, Rlt_0_1.
    intros v [Open|Known]%Spins; eauto using unweighted_live.
  - apply by_impossible_edge with L toll_free (fun v _ => bonus L v) u v; [exact Edge|].
    now intros x History%unweighted_history%NoHistory.
  - eapply by_split; [apply (split_first _ v)|]. now intros smaller [<-|[<-|[]]].
  - eapply by_split; [apply (split_last _ v)|]. now intros smaller [<-|[<-|[]]].
  - eapply by_split; [apply (split_switches _ v j)|]. now intros smaller [<-|[<-|[]]].
  - eapply by_split; [apply (split_earliest _ _ NotEmpty)|].
    intros smaller (winner & <- & Listed)%in_map_iff. auto.
Qed.
End Graph.

Theorem certificates_are_sound_holds : certificates_are_sound.
Proof.
  intros T G P K bound p c vs Strict Certified%unweighted_certified Covers Legal%unweighted_run.
  apply (network_certificates_are_sound_holds (unweighted T G) (question_of P) K bound p c);
    try easy.
  - intros v Hv%Strict. rewrite unweighted_margin. lia.
  - now destruct p, P.
  - now destruct P.
Qed.

(* A history is a path, and a settled table is closed under its steps. *)
Theorem tables_are_sound_holds : tables_are_sound.
Proof.
  intros K case L u v table su sv x (Starts & Left & Right).
  induction 1 as [|l su su' sv x _ (y & Entry & Bound)|l su sv sv' x _ (y & Entry & Bound)].
  - now apply Starts.
  - destruct (Left l su su' sv y) as (z & Entry' & Bound'); auto. exists z. split; [easy|lra].
  - destruct (Right l su sv sv' y) as (z & Entry' & Bound'); auto. exists z. split; [easy|lra].
Qed.

(** * Counting, and Rule II *)

Lemma count_below P v n : v <= n -> count (fun u => (u <? v) && P u) n = count P v.
Proof.
  intros Hv. replace n with (v + (n - v)) by lia. rewrite count_add, (count_none _ (n - v)).
  - rewrite Nat.add_0_r. apply count_ext. now intros u ->%Nat.ltb_lt.
  - intros u _. destruct (Nat.ltb_spec (v + u) v); [lia|reflexivity].
Qed.

Theorem counting_bound_holds : counting_bound.
Proof.
  intros T G p c vs d Margins Legal%unweighted_run.
  apply (network_counting_bound_holds _ _ _ _ (Z.of_nat d)) in Legal.
  2: { intros v Hv%Margins. rewrite unweighted_margin. lia. }
  rewrite Zsum_zeros, Z.add_0_r in Legal by (intros; cbn [threshold unweighted]; lia).
  apply Nat2Z.inj_le. rewrite Nat2Z.inj_mul, Legal.
  change (list_sum (map ?g _)) with (total (size G) g).
  rewrite <- Zsum_total. apply Zsum_le. intros v Hv.
  rewrite unweighted_towards, <- (count_below _ v (size G)) by (simpl in Hv; lia).
  apply Nat2Z.inj_le, count_le. intros u _. unfold in_conflict. simpl.
  now destruct (adj G v u), (u <? v), conflict.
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
    fold (conflicts p G c v).
    pose proof (conflicts_and_agreements G p c v) as Split.
    pose proof (f_equal INR Split) as Sum. rewrite plus_INR in Sum. split.
    + intros [(Hv & Degree & Rule) Rest]. repeat split; auto.
      destruct (Rounded v Hv) as [|[_ Range]]; [lia|].
      apply Nat.lt_succ_r, INR_lt. rewrite S_INR. lra.
    + intros (Hv & Enough & Rest). destruct (Rounded v Hv) as [|[Degree Range]]; [lia|].
      apply le_INR in Enough. repeat split; auto. lra.
Qed.
