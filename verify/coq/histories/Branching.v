(* A certificate bounds every run: the splits lose no run, and a longest run cannot be extended. *)
From Coq Require Import ZArith List Bool Arith Lia Classical_Prop.
From Switchbound Require Import Statement Undoing NetworkStatement NetworkRuns Termination.
From Switchbound Require Import HistoriesStatement NetworkHistoriesStatement Leaves.
Import ListNotations.

(** * Splits *)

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

Lemma some_event_is_earliest K c vs events : events <> [] ->
  exists winner, In winner events /\
    forall other, In other events -> meets K c vs (Before winner other).
Proof.
  intros NotEmpty.
  destruct (earliest_exists (happened K vs) events NotEmpty (happened_stays K vs) vs [])
    as (winner & Listed & Earliest).
  exists winner. split; [exact Listed|]. intros other Other past rest. now apply Earliest.
Qed.

Definition in_case K c vs (case : list condition) := forall cond, In cond case -> meets K c vs cond.

Lemma splits_lose_no_run K c vs case cases : splits case cases -> in_case K c vs case ->
  Exists (in_case K c vs) cases.
Proof.
  intros Split Meets.
  assert (Extend : forall cond, meets K c vs cond -> in_case K c vs (cond :: case)).
  { intros cond New other [<-|]; auto. }
  destruct Split as [v|v|v j|events (winner & Listed & Earliest)%(some_event_is_earliest K c vs)].
  - destruct (c v) eqn:Colour; auto.
  - destruct (after c vs v) eqn:Colour; auto.
  - destruct (le_lt_dec j (switches vs v)); auto.
  - apply Exists_map, Exists_exists. exists winner. split; [exact Listed|].
    intros cond [(other & <- & Other)%in_map_iff|]%in_app_or; auto.
Qed.

(* Follow the run's own answers down to a leaf. *)
Lemma certified_bounds_run N Q K bound c vs case : candidate N Q c vs ->
  network_certified N Q K bound case -> in_case K c vs case -> length vs <= bound.
Proof.
  intros Candidate.
  induction 1 as [case L L' bonuses Proves|case L L' bonuses u v Edge NoHistory
                 |case cases Split _ IH]; intros Meets.
  - eapply leaf_bounds_run; eassumption.
  - edestruct NoHistory. apply (run_history N K case c vs Meets); [|exact Edge].
    now apply (own_label_live N Q).
  - apply (splits_lose_no_run K c vs), Exists_exists in Split as (smaller & Listed & Within); eauto.
Qed.

(** * Longest runs *)

Section Question.
Variables (N : network) (Q : question) (K : nat).
Hypothesis Positive : positive_margins N.
Hypothesis Stubborn : fixed_nodes_are_stubborn N.

(* The run has the colours that the network and the question give. *)
Definition fits (c : colouring) (vs : list nat) : Prop :=
  has_fixed_colours N c /\
  match Q with
  | AnyColours => True
  | Anchored _ => asks_about N Q Majority c
  | Starting given => forall v, v < size N -> c v = given v
  | Ending given => forall v, v < size N -> after c vs v = given v
  end.

Definition longest (c : colouring) (vs : list nat) : Prop :=
  legal_run Majority N c vs /\ fits c vs /\
  forall c' vs', legal_run Majority N c' vs' -> fits c' vs' -> length vs' <= length vs.

(* A node with too few conflicts at the start could have switched just before. *)
Lemma longest_start c vs v w : longest c vs -> v < size N -> need_is_met N Q v (Start w (c v)) c.
Proof.
  intros (Legal & [Fixed Fits] & Longest) Hv. unfold need_is_met.
  rewrite (weight_towards_agree N v _ (in_conflict Majority N c v)) by auto using good_is_conflict.
  fold (conflict_weight Majority N c v). pose proof (conflict_weight_range N Majority c v) as Range.
  destruct (Z_lt_le_dec (weighted_degree N v - conflict_weight Majority N c v)
                        (threshold N v (negb (c v)))) as [|Enough]; [destruct Q; simpl; lia|].
  assert (Earlier : legal_run Majority N (switch c v) (v :: vs)).
  { cbn. unfold may_switch. now rewrite switch_twice, switch_self, conflict_weight_switch. }
  assert (Still : has_fixed_colours N (switch c v)).
  { intros u colour Hu Given. rewrite switch_other; [auto|]. intros ->.
    specialize (Stubborn v Hv ltac:(congruence) (negb (c v))). lia. }
  specialize (Longest _ _ Earlier). unfold fits in Longest. cbn [after length] in Longest.
  rewrite switch_twice in Longest. destruct Q; cbn [needed_weight]; [..|lia|];
    specialize (Longest (conj Still Fits)); lia.
Qed.

(* One with too few agreements at the end could switch next. *)
Lemma longest_end c vs v w : longest c vs -> v < size N ->
  need_is_met N Q v (Finish w (after c vs v)) (after c vs).
Proof.
  intros (Legal & [Fixed Fits] & Longest) Hv. unfold need_is_met. set (last := after c vs).
  rewrite (weight_towards_agree N v _ (fun u => negb (in_conflict Majority N last v u))).
  2: { intros u _ _. rewrite <- (good_is_conflict _ _ _ _ w). symmetry. apply negb_xorb_l. }
  rewrite weight_towards_others. fold (conflict_weight Majority N last v).
  pose proof (conflict_weight_range N Majority last v) as Range.
  destruct (Z_lt_le_dec (conflict_weight Majority N last v) (threshold N v (last v))) as [|Enough];
    [destruct Q; simpl; lia|].
  assert (Later : legal_run Majority N c (vs ++ [v])) by now apply legal_run_app.
  specialize (Longest _ _ Later). unfold fits in Longest. rewrite app_length in Longest.
  destruct Q; cbn [needed_weight length] in *; [..|lia];
    specialize (Longest (conj Fixed Fits)); lia.
Qed.

Lemma longest_is_candidate c vs : longest c vs -> candidate N Q c vs.
Proof.
  intros Longest. split; [apply Longest..|]. split; eauto using longest_start, longest_end.
Qed.

(* Some longest run is in the root case, if need be with the two colours exchanged. *)
Lemma longest_in_root_case c vs : legal_run Majority N c vs -> fits c vs ->
  exists c' vs', longest c' vs' /\ in_case K c' vs' (root_case N Q).
Proof.
  intros Legal Fits.
  destruct (longest_exists Majority N fits c vs Positive Legal Fits) as (c' & vs' & Longest).
  unfold longest, fits in *. destruct Q as [|v|given|given].
  - now exists c', vs'.
  - destruct (c' v) eqn:Colour.
    + destruct Longest as (Legal' & [_ Alike] & Longest). exists (fun u => negb (c' u)), vs'.
      split; [split; [|split; [split|]]|]; auto.
      * apply legal_run_inverted; [apply Alike|exact Legal'].
      * intros u colour [-> _]%Alike. easy.
      * intros cond [<-|[]]. simpl. now rewrite Colour.
    + exists c', vs'. split; [exact Longest|]. now intros cond [<-|[]].
  - exists c', vs'. split; [exact Longest|].
    intros cond (v & <- & [_ Hv]%in_seq)%in_map_iff. now apply Longest.
  - exists c', vs'. split; [exact Longest|].
    intros cond (v & <- & [_ Hv]%in_seq)%in_map_iff. now apply Longest.
Qed.
End Question.

(* So it is enough to bound the candidates of the root case. A minority run is read backwards. *)
Theorem some_candidate_is_as_long N Q K p c vs :
  positive_margins N -> fixed_nodes_are_stubborn N ->
  asks_about N Q p c -> has_fixed_colours N c -> legal_run p N c vs ->
  exists c' vs', candidate (as_majority p N) Q c' vs' /\ in_case K c' vs' (root_case N Q) /\
    length vs <= length vs'.
Proof.
  intros Positive Stubborn Asks Fixed Legal. set (M := as_majority p N).
  assert (Margins : positive_margins M).
  { destruct p; [easy|]. intros v Hv%Positive. unfold margin in *.
    change (weighted_degree M v) with (weighted_degree N v). simpl. lia. }
  assert (Stays : fixed_nodes_are_stubborn M).
  { destruct p; [easy|]. intros v Hv Given colour. now apply Stubborn. }
  assert (exists d ws, legal_run Majority M d ws /\ fits M Q d ws /\ length vs = length ws)
    as (d & ws & Run & Fits & ->).
  { destruct p.
    - exists c, vs. repeat split; auto. destruct Q; try easy; now destruct Asks.
    - exists (after c vs), (rev vs). rewrite rev_length. repeat split.
      + now apply (network_reversal_holds Minority).
      + now apply (fixed_colours_stay N Minority).
      + rewrite after_reversed. destruct Q; try easy; try now destruct Asks.
        now intros u [Free Equal]%Asks. }
  destruct (longest_in_root_case M Q K Margins d ws Run Fits) as (c' & vs' & Longest & Root).
  exists c', vs'. split; [now apply longest_is_candidate|]. split; [now destruct p|].
  now apply (proj2 (proj2 Longest) d).
Qed.

Theorem network_certificates_are_sound_holds : network_certificates_are_sound.
Proof.
  intros N Q K bound p c vs Positive Stubborn Certified Asks Fixed Legal.
  destruct (some_candidate_is_as_long N Q K p c vs) as (c' & vs' & Candidate & Root & ->); auto.
  eapply certified_bounds_run; eassumption.
Qed.
