(** * Checking that a table of leads is an invariant

    (I1) to (I3) are checked for one span, and hold for all c since everything repeats. Each row of
    the table is turned into layers over the classes, so that (I2) takes all classes y at once, and
    (I3) all groups z. *)
From Coq Require Import String ZArith List Bool Lia.
From Switchbound Require Import Json Results Tables Layers GadgetStatement Wirings Invariant WiringChecks.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** The first n entries of a row, so that no proof has to know its length. *)
Fixpoint padded (n : nat) (row : list Z) : list Z :=
  match n with O => [] | S fewer => hd 0 row :: padded fewer (tl row) end.

Lemma padded_spec n : forall row, padded n row = map (fun h => nth h row 0) (seq 0 n).
Proof.
  induction n as [|n IH]; intros row; [easy|]. simpl. rewrite IH, <- seq_shift, map_map.
  destruct row; f_equal. apply map_ext. now intros [|h].
Qed.

Lemma in_combine_map {A B} (f : A -> B) l a : In a l -> In (a, f a) (combine l (map f l)).
Proof. induction l as [|b l IH]; [easy|]. intros [->|Later]; simpl; auto. Qed.

Section Leads.
Variables (w : wiring) (P : Z) (leads : list (list (list Z))).
Hypothesis Hw : well_formed w.
Hypothesis P_positive : 0 < P.

Definition all_groups : list nat := seq 0 (groups w).

Lemma in_groups g : (g < groups w)%nat -> In g all_groups.
Proof. intros Hg. apply in_seq. lia. Qed.

(** ** The table *)

Definition lead (g : nat) (c : Z) (h : nat) : Z :=
  nth h (nth (Z.to_nat (c mod P)) (nth g leads []) []) 0.

Lemma lead_periodic g c m h : lead g (c + m * P) h = lead g c h.
Proof. unfold lead. now rewrite Z.mod_add by lia. Qed.

Definition largest_lead (f : Z -> Z) : Z := largest (largest (largest f 0) 0) 0 leads.

Lemma lead_range g c h : - largest_lead Z.opp <= lead g c h <= largest_lead (fun v => v).
Proof.
  enough (Each : forall f, f 0 = 0 -> f (lead g c h) <= largest_lead f).
  { pose proof (Each Z.opp eq_refl). pose proof (Each (fun v => v) eq_refl). cbv beta in *. lia. }
  intros f Zero. unfold lead, largest_lead.
  do 2 (eapply Z.le_trans; [|apply largest_nth with (default := []); easy]).
  apply largest_nth. lia.
Qed.

(** What f makes of each row, computed once. *)
Definition of_rows {A} (f : list Z -> A) : table (table A) :=
  let of_row row := f (padded (groups w) row) in
  let of_group rows := of_list (of_row []) (map of_row rows) in
  of_list (of_group []) (map of_group leads).

Definition at_row {A} (rows : table (table A)) (g : nat) (c : Z) : A :=
  look (look rows g) (Z.to_nat (c mod P)).

Lemma at_row_spec {A} (f : list Z -> A) g c : at_row (of_rows f) g c = f (map (lead g c) all_groups).
Proof.
  unfold at_row, of_rows. cbv zeta. set (of_row row := f (padded (groups w) row)).
  rewrite look_of_list, (map_nth (fun rows => of_list (of_row []) (map of_row rows)) leads []).
  rewrite look_of_list, map_nth. unfold of_row. now rewrite padded_spec.
Qed.

(** The layers of each row, where the class y reads the entry of the group [key y]. *)
Definition layered (low high : Z) (key : class -> nat) : table (table (list N)) :=
  let keys := map key (classes w) in
  let readers := map (fun h => bits (Nat.eqb h) keys) all_groups in
  of_rows (fun row =>
    map (fun v => union_with (fun entry set => if v <=? entry then set else 0%N) row readers)
      (range low high)).

Lemma layered_spec low high key g c : (forall y, is_class w y -> (key y < groups w)%nat) ->
  at_row (layered low high key) g c = layers (classes w) low high (fun y => lead g c (key y)).
Proof.
  intros Keys. unfold layered. rewrite at_row_spec. apply map_ext. intros v.
  rewrite union_with_bits with (places := classes w)
    (P := fun h y => (v <=? lead g c h) && (h =? key y)%nat).
  - apply bits_ext. intros y Hy%in_classes%Keys%in_groups. apply eq_true_iff_eq.
    rewrite existsb_exists. setoid_rewrite andb_true_iff. setoid_rewrite Nat.eqb_eq.
    split; [now intros (h & _ & Above & <-)|eauto].
  - intros h. rewrite bits_map. destruct (v <=? _); [reflexivity|now rewrite bits_none].
Qed.

Section Conditions.
Variables (low high : Z) (t : tally) (own followed : table (table (list N))).
Hypothesis Range : forall g c h, low <= lead g c h <= high.
Hypothesis Tally : t = tally_of w.
Hypothesis Own : forall g c,
  at_row own g c = layers (classes w) low high (fun y => lead g c (group y)).
Hypothesis Followed : forall g c,
  at_row followed g c = layers (classes w) low high (fun y => lead g c (follows w y)).

(** ** (I1) and (I3) *)

Definition check_row (g : nat) (c : Z) (row : list Z) : result unit :=
  insist nth g row 0 =? 0 else << "(I1) fails for group "; group_name g; " at switch "; c >> in
  let outer := at_row own g c in
  all_pass (fun '(h, entry) => at_most (1 - entry) (at_row own h (c + (entry - 1))) outer)
    (combine all_groups row)
    (fun '(h, _) => << "(I3) fails for group "; group_name g; " at switch "; c;
                       ", by way of group "; group_name h >>).

Definition check_rows : result unit :=
  let rows := of_rows (fun row => row) in
  each_decided (fun g => each_decided (fun c => check_row g c (at_row rows g c)) (range 0 (P - 1)))
    all_groups.

Lemma check_rows_sound done g c : check_rows = Ok done -> (g < groups w)%nat ->
  lead g c g = 0 /\ forall h z, (h < groups w)%nat -> (z < groups w)%nat ->
    lead g c h - 1 + lead h (c + (lead g c h - 1)) z <= lead g c z.
Proof.
  intros Checked Hg. pose proof (Z.mod_pos_bound c P P_positive).
  apply each_decided_ok with (a := g) in Checked; [|now apply in_groups].
  apply each_decided_ok with (a := c mod P) in Checked; [|apply in_range; lia].
  rewrite at_row_spec in Checked. step Checked as Zero%Z.eqb_eq.
  replace c with (c mod P + c / P * P) by (rewrite Z.mod_eq; lia). split.
  - rewrite (nth_indep _ _ (lead g (c mod P) O)), map_nth in Zero
      by (unfold all_groups; now rewrite map_length, seq_length).
    unfold all_groups in Zero. now rewrite lead_periodic, seq_nth in *.
  - intros h z Hh%in_groups Hz. rewrite Z.add_shuffle0, !lead_periodic.
    eapply all_pass_ok in Checked; [|apply in_combine_map, Hh]. cbv beta iota in Checked.
    rewrite !Own in Checked. apply at_most_sound with (y := class_at z 0) in Checked;
      [cbn [group] in Checked; lia| |apply Range..].
    apply in_classes. split; [exact Hz|apply (first_class w Hw)].
Qed.

(** ** (I2) *)

(** The left side of (I2) is at least n for a class y if, for some v, the lead of its group is at
    least v, and its count after r + v brackets is at least n. These are the latter sets. *)
Definition high_counts (r first last : Z) : list (list N) :=
  let counts := map (fun v => map (fun y => counted w t y (r + v)) (classes w)) (range low high) in
  map (fun n => map (bits (Z.leb n)) counts) (range first last).

Definition left_side (counts : list (list N)) (g : nat) (c : Z) : list N :=
  map (union_with N.land (at_row own g c)) counts.

Lemma left_side_spec r first last g c : left_side (high_counts r first last) g c =
  layers (classes w) first last (fun y => count_after w y (r + lead g c (group y))).
Proof.
  unfold left_side, high_counts. rewrite map_map, Own. apply map_ext. intros n.
  unfold layers. rewrite map_map, union_with_bits with (places := classes w)
    (P := fun v y => (v <=? lead g c (group y)) && (n <=? counted w t y (r + v))).
  - apply bits_ext. intros y Hy%in_classes. apply eq_true_iff_eq. rewrite existsb_exists, Tally.
    setoid_rewrite andb_true_iff. setoid_rewrite Z.leb_le. split.
    + intros (v & _ & Lead & Count). rewrite counted_spec in Count by assumption.
      apply (Z.le_trans _ _ _ Count), count_mono; (assumption || lia).
    + exists (lead g c (group y)). now rewrite in_range, counted_spec.
  - intros v. now rewrite bits_map, bits_and.
Qed.

(** After so many periods of the brackets, both c and the counts have gained a multiple of P. *)
Definition periods_in_span : Z := P / Z.gcd P (Z.gcd (period w) (turns w)).

Lemma span_repeats : 0 < periods_in_span /\
  (P | periods_in_span * period w) /\ (P | periods_in_span * turns w).
Proof.
  unfold periods_in_span. set (d := Z.gcd P _).
  assert (Divides : (d | P) /\ (d | period w) /\ (d | turns w)).
  { rewrite <- !Z.gcd_divide_iff. apply Z.divide_refl. }
  destruct Divides as ([M HP] & [a ->] & [b ->]). assert (0 <= d) by apply Z.gcd_nonneg.
  clearbody d. rewrite HP, Z.div_mul by lia. repeat split; [nia|exists a; ring|exists b; ring].
Qed.

(** The classes of the group g that switch in bracket r+1, with whom they follow and their count. *)
Definition due (g : nat) (r : Z) : list (class * nat * Z) :=
  map (fun x => (x, follows w x, counted w t x (r + 1)))
    (filter (fun x => counted w t x r <? counted w t x (r + 1))
       (map (class_at g) (seq 0 (group_size w)))).

(** (I2) for c = r + m * period, for each m of [periods]. *)
Definition check_bracket (each_turns : Z) (periods : list Z) (r : Z) : result unit :=
  let some_count := counted w t (class_at 0 0) r in
  let first := - largest (fun y => - counted w t y (r + low)) (- some_count) (classes w) in
  let last := largest (fun y => counted w t y (r + high)) some_count (classes w) in
  let counts := high_counts r first last in
  each_decided (fun g =>
    let switching := due g r in
    each_decided (fun m =>
      let c := r + m * tally_period t in
      let inner := left_side counts g c in
      all_pass (fun '(_, upper, k) =>
          at_most (k + low - first) inner (at_row followed upper (k + m * each_turns)))
        switching
        (fun '(x, _, _) => << "(I2) fails for class " >> ++ class_name x ++ << " in bracket "; c + 1 >>))
      periods) all_groups.

Definition inherits (x y : class) (c : Z) : Prop :=
  let k := count_after w x (c + 1) in count_after w x c < k ->
  count_after w y (c + lead (group x) c (group y)) <= k + lead (follows w x) k (follows w y).

Lemma check_bracket_sound periods r m x y done : check_bracket (turns w) periods r = Ok done ->
  In m periods -> is_class w x -> is_class w y -> inherits x y (r + m * period w).
Proof.
  intros Checked Hm Hx Hy. unfold inherits. cbv zeta.
  rewrite !(Z.add_shuffle0 r (m * _)), !count_periodic by assumption. intros Switches.
  apply each_decided_ok with (a := group x) in Checked; [|apply in_groups, Hx].
  apply each_decided_ok with (a := m) in Checked; [|exact Hm].
  apply all_pass_ok with (a := (x, follows w x, counted w t x (r + 1))) in Checked.
  - rewrite left_side_spec, Followed, Tally, (counted_spec w x) in Checked by assumption.
    cbn [tally_period tally_of] in Checked. pose proof (proj2 (in_classes w y) Hy) as Listed.
    apply at_most_sound with (y := y) in Checked; [lia|exact Listed| |apply Range].
    pose proof (Range (group x) (r + m * period w) (group y)). split; [apply Z.opp_le_mono; rewrite Z.opp_involutive|];
      (eapply Z.le_trans; [|apply largest_in, Listed]); cbv beta; rewrite counted_spec by assumption;
      [apply -> Z.opp_le_mono|]; apply count_mono; (assumption || lia).
  - apply in_map_iff. exists x. split; [reflexivity|]. apply filter_In. split.
    + destruct x as [g j], Hx as [_ Hj]. apply in_map, in_seq. cbn in Hj. lia.
    + rewrite Tally, !counted_spec by assumption. apply Z.ltb_lt. lia.
Qed.

Lemma inherits_periodic x y c n : is_class w x -> is_class w y ->
  inherits x y c -> inherits x y (c + n * periods_in_span * period w).
Proof.
  intros Hx Hy. unfold inherits. cbv zeta. destruct span_repeats as (_ & [a Brackets] & [b Counts]).
  rewrite !(Z.add_shuffle0 c (_ * period w)), !count_periodic by assumption.
  rewrite <- !Z.mul_assoc, Brackets, Counts, !Z.mul_assoc, !lead_periodic. lia.
Qed.

Definition check_conditions : result unit :=
  let* _ := check_rows in
  each_decided (check_bracket (turns w) (range 0 (periods_in_span - 1))) (range 0 (period w - 1)).

Lemma check_conditions_sound done : check_conditions = Ok done -> invariant w lead.
Proof.
  intros Checked. step Checked as [] Rows. split.
  - intros g c Hg. now apply (check_rows_sound _ g c Rows).
  - intros x y c k Hx Hy Before <-. enough (Inherits : inherits x y c) by (apply Inherits; lia).
    destruct (by_periods w Hw c) as (r & m & Hr & ->). set (M := periods_in_span).
    pose proof (Z.mod_pos_bound m M (proj1 span_repeats)).
    replace (r + _) with (r + m mod M * period w + m / M * M * period w) by (rewrite Z.mod_eq; lia).
    apply each_decided_ok with (a := r) in Checked; [|apply in_range; lia].
    apply inherits_periodic, (check_bracket_sound _ _ _ _ _ _ Checked); try assumption.
    apply in_range. fold M. lia.
  - intros g c h z Hg. now apply (check_rows_sound _ g c Rows).
Qed.
End Conditions.

Definition check_leads (t : tally) : result unit :=
  let low := - largest_lead Z.opp in
  let high := largest_lead (fun v => v) in
  check_conditions low high t (layered low high group) (layered low high (follows w)).

Theorem check_leads_sound done : check_leads (tally_of w) = Ok done -> invariant w lead.
Proof.
  apply (check_conditions_sound _ _ _ _ _ lead_range eq_refl); intros g c; apply layered_spec.
  - now intros y [].
  - exact (follows_group w Hw).
Qed.
End Leads.
