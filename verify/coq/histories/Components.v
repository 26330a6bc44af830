(* A run of a graph is made of runs of its components. *)
From Coq Require Import Reals List Bool Arith Lia Lra Classical_Prop.
From Switchbound Require Import Statement Counting RealFacts Digraphs HistoriesStatement Thresholds.
Import ListNotations.

Section Part.
Variables (T : nat -> nat) (p : process) (G H : graph) (name : nat -> nat).
Hypothesis Part : is_part G H name.

(* d is the colouring c, as the part sees it. *)
Definition seen (c d : colouring) : Prop := forall a, a < size H -> d a = c (name a).

(* Every conflict of a node lies within its part. *)
Lemma conflicts_in_part c d a : seen c d -> a < size H -> name a < size G ->
  conflicts p G c (name a) <= conflicts p H d a.
Proof.
  intros Seen Ha Named. unfold conflicts, count.
  rewrite <- (map_length name (filter _ (seq 0 (size H)))).
  apply NoDup_incl_length; [apply NoDup_filter, seq_NoDup|].
  intros u [[_ Hu]%in_seq [Adjacent Conflict]%andb_prop]%filter_In.
  destruct (proj2 Part a u Ha) as (b & Hb & ->); [now repeat split|].
  apply in_map, filter_In. split; [apply in_seq; lia|].
  rewrite (proj2 (proj1 Part a b Ha Hb)), Adjacent. unfold conflict. now rewrite !Seen.
Qed.

(* The switches within the part are a run of the part. *)
Lemma run_of_part vs : forall c d, seen c d -> legal T p G c vs ->
  exists ws, legal (fun a => T (name a)) p H d ws /\
    INR (length ws) = sum (size H) (fun a => INR (switches vs (name a))).
Proof.
  induction vs as [|v vs IH]; intros c d Seen.
  - exists []. split; [easy|]. symmetry. now apply sum_of_zeros.
  - intros (Hv & Enough & Rest).
    destruct (classic (exists a, a < size H /\ v = name a)) as [(a & Ha & ->)|Outside].
    + assert (Same : forall b, b < size H -> (name b =? name a) = (b =? a)).
      { intros b Hb. apply eq_true_iff_eq. rewrite !Nat.eqb_eq.
        split; [now apply Part|congruence]. }
      destruct (IH (switch c (name a)) (switch d a)) as (ws & Legal & Length); [|exact Rest|].
      { intros b Hb. unfold switch. now rewrite Same, Seen. }
      exists (a :: ws). split.
      * repeat split; auto. rewrite Enough. now apply conflicts_in_part.
      * cbn [length]. rewrite S_INR, Length, <- (sum_at (size H) a 1 Ha), <- sum_plus.
        apply sum_agree. intros b Hb. cbn [switches].
        rewrite (Nat.eqb_sym (name a)), Same by exact Hb.
        destruct (b =? a); rewrite ?S_INR; lra.
    + assert (Other : forall b, b < size H -> (name b =? v) = false).
      { intros b Hb. apply Nat.eqb_neq. intros <-. eauto. }
      destruct (IH (switch c v) d) as (ws & Legal & Length); [|exact Rest|].
      { intros b Hb. unfold switch. now rewrite Other, Seen. }
      exists ws. split; [exact Legal|]. rewrite Length.
      apply sum_agree. intros b Hb. cbn [switches]. now rewrite Nat.eqb_sym, Other.
Qed.
End Part.

Local Open Scope R_scope.

(* One term that rises by 1 lifts a sum, if no term falls. *)
Lemma sum_rises n g k j : (j < n)%nat -> (forall i, g i <= k i) -> g j + 1 <= k j ->
  sum n g + 1 <= sum n k.
Proof.
  intros Hj Terms Rises. rewrite <- (sum_at n j 1 Hj), <- sum_plus. apply sum_le. intros i _.
  specialize (Terms i). destruct (Nat.eqb_spec i j) as [->|]; lra.
Qed.

(* Isolated nodes never switch, so each switch is counted in some part. *)
Theorem parts_add_up_holds : parts_add_up.
Proof.
  intros T G p c vs parts H name bound Strict Parts Covered Legal.
  apply Rle_trans with (sum parts (fun k => sum (size (H k))
    (fun a => INR (switches vs (name k a))))).
  - clear Parts. revert c Legal. induction vs as [|v vs IH]; intros c.
    + intros _. apply sum_nonneg. intros k. apply sum_nonneg. intros a. apply pos_INR.
    + intros (Hv & Enough & Rest%IH). cbn [length]. rewrite S_INR.
      eapply Rle_trans; [apply Rplus_le_compat_r, Rest|].
      assert (Grows : forall u, INR (switches vs u) <= INR (switches (v :: vs) u)).
      { intros u. apply le_INR. simpl. destruct (v =? u); lia. }
      destruct (Covered v Hv) as (k & a & Hk & Ha & Named).
      { pose proof (Strict v Hv). pose proof (conflicts_and_agreements G p c v). lia. }
      apply (sum_rises _ _ _ k Hk); [auto using sum_le|]. apply (sum_rises _ _ _ a Ha); [auto|].
      cbn [switches]. rewrite <- Named, Nat.eqb_refl, S_INR. lra.
  - apply sum_le. intros k [Part Bound]%Parts.
    destruct (run_of_part T p G (H k) (name k) Part vs c (fun a => c (name k a)))
      as (ws & Run & <-); [easy|exact Legal|auto].
Qed.
