(* A certificate bounds every run: the splits lose no run, and a longest run cannot be extended. *)
From Coq Require Import List Bool Arith Lia Classical_Prop.
From Switchbound Require Import Statement Neighbours Undoing HistoriesStatement Thresholds Leaves.
Import ListNotations.

(** * Splits *)

(* An event that has happened stays so. *)
Lemma happened_stays K vs past rest e : happened K vs past e -> happened K vs (past ++ rest) e.
Proof.
  destruct e as [v j]. simpl. unfold steps_made. rewrite switches_app.
  destruct (Nat.leb_spec (switches vs v) (switches past v)),
    (Nat.leb_spec (switches vs v) (switches past v + switches rest v)); lia.
Qed.

(* Of some events that stay once they are done, take the first to be done, or any if none is. *)
Lemma earliest_exists (done : list nat -> event -> Prop) events : events <> [] ->
  (forall past rest e, done past e -> done (past ++ rest) e) ->
  forall future past, exists winner, In winner events /\
    forall other soon late, In other events -> future = soon ++ late ->
      done (past ++ soon) other -> done (past ++ soon) winner.
Proof.
  intros Listed Stays. induction future as [|v future IH]; intros past;
    destruct (classic (exists e, In e events /\ done past e)) as [(e & Member & Done)|NoneYet];
    eauto.
  - destruct events as [|e events]; [easy|]. exists e. split; [now left|].
    intros other soon late Other [-> _]%eq_sym%app_eq_nil. rewrite app_nil_r.
    intros Done. destruct NoneYet. eauto.
  - destruct (IH (past ++ [v])) as (winner & Member & Earliest).
    exists winner. split; [exact Member|]. intros other [|w soon] late Other.
    + rewrite app_nil_r. intros _ Done. destruct NoneYet. eauto.
    + intros [= <- Split]. specialize (Earliest other soon late Other Split).
      now rewrite <- app_assoc in Earliest.
Qed.

(* Follow the run's own answers down to a leaf. *)
Lemma certified_bounds_run T G P K bound c vs case : legal T Majority G c vs ->
  unextendable T G P c vs -> certified T G P K bound case ->
  (forall cond, In cond case -> meets K c vs cond) -> length vs <= bound.
Proof.
  intros Legal Unextendable.
  induction 1 as [case L Proves|case L u v Edge NoHistory|case v _ IH|case v _ IH
                 |case v j _ No _ Yes|case events NotEmpty _ IH]; intros Meets.
  - eapply leaf_bounds_run; eassumption.
  - edestruct NoHistory. apply (edge_history K case L c vs Meets), (edge_ends_differ G), Edge.
  - apply (IH (c v)). intros cond [<-|]; simpl; auto.
  - apply (IH (after c vs v)). intros cond [<-|]; simpl; auto.
  - destruct (le_lt_dec j (switches vs v)); [apply Yes|apply No]; intros cond [<-|]; simpl; auto.
  - destruct (earliest_exists (happened K vs) events NotEmpty (happened_stays K vs) vs [])
      as (winner & Listed & Earliest).
    apply (IH winner Listed). intros cond [(other & <- & Other)%in_map_iff|]%in_app_or; [|auto].
    intros past rest. now apply (Earliest other past rest).
Qed.

(** * Longest runs *)

Section Problem.
Variables (T : nat -> nat) (G : graph) (P : problem) (K : nat).
Hypothesis Strict : strict_thresholds G T.

(* The run has the colours that the problem gives. *)
Definition fits (c : colouring) (vs : list nat) : Prop :=
  match P with
  | Free _ => True
  | FromColours given => forall v, v < size G -> c v = given v
  | ToColours given => forall v, v < size G -> after c vs v = given v
  end.

(* No majority run that fits is longer than this one. *)
Definition longest (c : colouring) (vs : list nat) : Prop :=
  legal T Majority G c vs /\ fits c vs /\
  forall c' vs', legal T Majority G c' vs' -> fits c' vs' -> length vs' <= length vs.

(* A node with too few conflicts at the start could have switched just before, and one with too few
   agreements at the end could switch next. *)
Lemma longest_unextendable c vs : longest c vs -> unextendable T G P c vs.
Proof.
  intros (Legal & Fits & Longest) v w Hv. split.
  - pose proof (conflicts_and_agreements G Majority c v).
    destruct (le_lt_dec (T v) (agreements G Majority c v)) as [Enough|]; [|destruct P; simpl; lia].
    specialize (Longest (switch c v) (v :: vs)). unfold fits in *. cbn [legal after] in Longest.
    rewrite switch_twice, conflicts_after_switch in Longest.
    destruct P; simpl in *; intuition lia.
  - pose proof (conflicts_and_agreements G Majority (after c vs) v).
    destruct (le_lt_dec (T v) (conflicts Majority G (after c vs) v)); [|destruct P; simpl; lia].
    specialize (Longest c (vs ++ [v])). rewrite legal_app, app_length in Longest.
    unfold fits in *. destruct P; simpl in *; intuition lia.
Qed.

(* Some longest run meets the whole case, if need be with the two colours exchanged. *)
Lemma longest_in_whole_case c vs : legal T Majority G c vs -> fits c vs ->
  exists c' vs', longest c' vs' /\ forall cond, In cond (whole_case G P) -> meets K c' vs' cond.
Proof.
  intros Legal Fits.
  destruct (longest_exists T G Strict fits Majority c vs Legal Fits) as (c' & vs' & Longest).
  unfold longest, fits in *. destruct P as [v|given|given].
  - destruct (c' v) eqn:Colour.
    + exists (fun u => negb (c' u)), vs'. split; [intuition auto using legal_inverted|].
      intros cond [<-|[]]. simpl. now rewrite Colour.
    + exists c', vs'. split; [exact Longest|]. now intros cond [<-|[]].
  - exists c', vs'. split; [exact Longest|].
    intros cond (v & <- & [_ Hv]%in_seq)%in_map_iff. now apply Longest.
  - exists c', vs'. split; [exact Longest|].
    intros cond (v & <- & [_ Hv]%in_seq)%in_map_iff. now apply Longest.
Qed.

(* So a certificate bounds the majority runs that fit. *)
Lemma majority_bound bound c vs : certified T G P K bound (whole_case G P) ->
  legal T Majority G c vs -> fits c vs -> length vs <= bound.
Proof.
  intros Certified Legal Fits.
  destruct (longest_in_whole_case c vs Legal Fits) as (c' & vs' & Longest & Meets).
  transitivity (length vs'); [now apply (proj2 (proj2 Longest) c)|].
  apply (certified_bounds_run T G P K bound c' vs' (whole_case G P));
    auto using longest_unextendable.
  apply Longest.
Qed.
End Problem.

(* A minority run is read backwards. *)
Theorem certificates_are_sound_holds : certificates_are_sound.
Proof.
  intros T G P K bound p c vs Strict Certified Covers Legal. destruct p.
  - apply (majority_bound T G P K Strict bound c vs Certified Legal). now destruct P, Covers.
  - rewrite <- rev_length.
    apply (majority_bound T G P K Strict bound _ _ Certified (legal_reversed T G vs c Legal)).
    unfold fits. rewrite after_reversed. now destruct P, Covers.
Qed.
