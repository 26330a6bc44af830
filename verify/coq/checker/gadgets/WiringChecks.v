(** * Checking that a wiring is well formed, and finding its length *)
From Coq Require Import String Ascii ZArith List Bool Lia.
From Switchbound Require Import Statement Counting Json Results Tables Layers.
From Switchbound Require Import GadgetStatement Wirings.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** ** Names and limits, for messages *)

Fixpoint name_within (letters g : nat) : string :=
  match letters with
  | O => ""
  | S fewer => (if (g <? 26)%nat then "" else name_within fewer (g / 26 - 1))
               ++ String (ascii_of_nat (65 + g mod 26)) ""
  end.
Definition group_name : nat -> string := name_within 3.
Definition class_name (x : class) : message := << group_name (group x); figure (S (number x)) >>.

Definition between (low high : Z) (name : string) (value : Z) : result unit :=
  insist (low <=? value) && (value <=? high)
  else << name; " is "; value; ", not an integer from "; low; " to "; high >> in Ok tt.

Lemma between_ok low high name value done : between low high name value = Ok done -> low <= value <= high.
Proof. intros [[Low%Z.leb_le High%Z.leb_le]%andb_true_iff _]%insist_ok. lia. Qed.

Definition integer_in (low high : Z) (name : string) (value : json) : result Z :=
  let* number := integer name value in let* _ := between low high name number in Ok number.

Lemma integer_in_ok low high name value n : integer_in low high name value = Ok n -> low <= n <= high.
Proof. intros Read. step Read as m _. step Read as ? Range%between_ok. now injection Read as <-. Qed.

(** ** Occurrences, from a table of one period *)

Fixpoint running (j : nat) (so_far : Z) (rest : list (list Z)) : list Z :=
  so_far :: match rest with
            | [] => []
            | bracket :: later => running j (so_far + occurs j [bracket]) later
            end.

Lemma nth_running j rest : forall so_far r, (r <= length rest)%nat ->
  nth r (running j so_far rest) 0 = so_far + occurs j (firstn r rest).
Proof.
  induction rest as [|bracket later IH]; intros so_far [|r] Inside; try (cbn in *; lia).
  cbn [running nth firstn length] in *. rewrite IH, (occurs_cons j bracket (firstn _ _)); lia.
Qed.

Record tally := { tally_period : Z; tally_rows : table (table Z) }.

Definition tally_of w : tally :=
  {| tally_period := period w;
     tally_rows := tabulate (constant 0) (group_size w)
                     (fun j => of_list 0 (running j 0 (brackets w))) |}.

Definition occurred (t : tally) (j : nat) (c : Z) : Z :=
  let row := look (tally_rows t) j in
  c / tally_period t * look row (Z.to_nat (tally_period t))
  + look row (Z.to_nat (c mod tally_period t)).

Lemma occurred_spec w j c : 0 < period w -> (j < group_size w)%nat ->
  occurred (tally_of w) j c = occurrences w j c.
Proof.
  intros Period Hj. pose proof (Z.mod_pos_bound c _ Period).
  unfold occurred, occurrences, tally_of, period in *. cbn [tally_period tally_rows].
  rewrite look_tabulate, !look_of_list, !nth_running, Nat2Z.id, firstn_all by lia. reflexivity.
Qed.

Definition counted w (t : tally) (y : class) (c : Z) : Z := occurred t (number y) c + shift w y - 1.

Lemma counted_spec w y c : well_formed w -> is_class w y ->
  counted w (tally_of w) y c = count_after w y c.
Proof. intros Hw [_ Hj]. unfold counted. now rewrite occurred_spec by (apply Hw || apply Hj). Qed.

(** ** The sequence and the lines *)

Fixpoint distinct (l : list Z) : bool :=
  match l with [] => true | a :: rest => negb (existsb (Z.eqb a) rest) && distinct rest end.

Lemma distinct_sound l : distinct l = true -> NoDup l.
Proof.
  induction l as [|a l IH]; [constructor|]. intros [New Rest]%andb_true_iff. constructor; [|auto].
  intros Again. rewrite (proj2 (existsb_exists _ _)) in New; [easy|]. eauto using Z.eqb_refl.
Qed.

(** A number must be out of conflict before its first bracket, and each switch before that flips it. *)
Fixpoint starts_in_conflict (j : nat) (rest : list (list Z)) : bool :=
  match rest with
  | [] => false
  | bracket :: later => (occurs j [bracket] =? 0) && negb (starts_in_conflict j later)
  end.

(** The tally is made only within the limits, and handed on. *)
Definition check_wiring (w : wiring) : result tally :=
  let p := Z.of_nat (bracket_size w) in
  let q := Z.of_nat (group_size w) in
  let* _ := between 3 1000 "q" q in
  let* _ := between 1 (q - 1) "p" p in
  let* _ := between 1 1000 "the number of brackets" (period w) in
  let* _ := between 1 1000 "the number of groups" (Z.of_nat (groups w)) in
  let* _ := all_pass (fun bracket => (length bracket =? bracket_size w)%nat &&
                                     forallb (fun j => (1 <=? j) && (j <=? q)) bracket)
              (brackets w) (fun _ => << "a bracket must have "; p; " numbers from 1 to "; q >>) in
  let* _ := all_pass distinct (brackets w) (fun _ => << "a bracket repeats a number" >>) in
  let each_turns := turns w in
  insist forallb (fun j => occurs j (brackets w) =? each_turns) (seq 0 (group_size w))
         && (q * each_turns =? p * period w)
  else << "the numbers do not occur equally often" >> in
  insist negb (Z.odd (each_turns + period w)) else << "the colours do not repeat with the brackets" >> in
  let t := tally_of w in
  let start := tabulate false (group_size w) (fun j => starts_in_conflict j (brackets w)) in
  let conflicts c := count (fun j => in_conflict (look start) (occurred t j c) c j) (group_size w) in
  let* _ := all_pass (fun c => (2 * conflicts c =? bracket_size w + group_size w)%nat)
              (range 0 (period w - 1))
              (fun c => << "bracket "; (c - 1) mod period w + 1;
                           " does not bring the node to (p+q)/2 conflicts" >>) in
  let* _ := all_pass (fun g => (length (nth g (lines w) []) =? group_size w)%nat) (seq 0 (groups w))
              (fun g => << "the line of group "; group_name g; " must have "; q; " entries" >>) in
  let last := groups w in
  let* _ := all_pass (fun x => (follows w x <? last)%nat && (Z.abs (shift w x) <=? 9)) (classes w)
              (fun x => << "class " >> ++ class_name x ++ << " follows no group of the wiring" >>) in
  Ok t.

Lemma check_wiring_sound w t : check_wiring w = Ok t -> well_formed w /\ t = tally_of w.
Proof.
  intros Checked. unfold check_wiring in Checked. cbv zeta in Checked.
  step Checked as [] Hq%between_ok. step Checked as [] Hp%between_ok.
  step Checked as [] Period%between_ok. step Checked as [] Groups%between_ok.
  step Checked as [] _. step Checked as [] Distinct.
  step Checked as [Turns Rate%Z.eqb_eq]%andb_true_iff. step Checked as Colours%negb_true_iff.
  step Checked as [] Conflicts. step Checked as [] _. step Checked as [] Entries.
  split; [|congruence].
  assert (Entry : forall x, is_class w x -> (follows w x < groups w)%nat /\ Z.abs (shift w x) <= 9).
  { intros x Hx%in_classes%(all_pass_ok _ _ _ _ Entries).
    now rewrite andb_true_iff, Nat.ltb_lt, Z.leb_le in Hx. }
  split; try assumption; try lia; try (intros x Hx%Entry; lia).
  - intros bracket Listed. now apply distinct_sound, (all_pass_ok _ _ _ _ Distinct).
  - intros j Hj. rewrite forallb_forall in Turns. apply Z.eqb_eq, Turns, in_seq. lia.
  - eexists. intros c Hc. apply all_pass_ok with (a := c) in Conflicts; [|apply in_range; lia].
    apply Nat.eqb_eq in Conflicts as <-. f_equal. apply count_ext. intros j Hj.
    rewrite occurred_spec by lia. reflexivity.
Qed.

(** ** The length *)

Section Length.
Variable w : wiring.

(** For each group, the groups of the classes that follow it. *)
Definition followers : table (list nat) := grouped (map (fun x => (follows w x, group x)) (classes w)).

Lemma in_followers g h :
  In g (look followers h) <-> exists x, is_class w x /\ group x = g /\ follows w x = h.
Proof.
  unfold followers. rewrite in_grouped, in_map_iff. setoid_rewrite in_classes.
  split; intros [x Hx]; exists x; intuition congruence.
Qed.

(** [seen] has the groups that n steps reach. *)
Fixpoint length_from (below : table (list nat)) (fuel n : nat) (seen : table bool) : result nat :=
  if forallb (look seen) (seq 0 (groups w)) then Ok (S n) else
  match fuel with
  | O => Rejected << "some group cannot be reached from group A" >>
  | S less => length_from below less (S n)
                (tabulate false (groups w) (fun h => look seen h || existsb (look seen) (look below h)))
  end.

Definition all_reached n := forall h, (h < groups w)%nat -> reached w n h.

Lemma length_from_sound fuel found : forall n seen,
  (forall h, (h < groups w)%nat -> look seen h = true <-> reached w n h) ->
  (forall m, (m < n)%nat -> ~ all_reached m) ->
  length_from followers fuel n seen = Ok found -> has_length w found.
Proof.
  induction fuel as [fuel IH] using lt_wf_ind. intros n seen Seen Earlier Found.
  assert (All : forallb (look seen) (seq 0 (groups w)) = true <-> all_reached n).
  { rewrite forallb_forall. setoid_rewrite in_seq. split; intros All h Hh; apply Seen, All; lia. }
  destruct (forallb (look seen) _) eqn:Done.
  - assert (found = S n) as -> by (destruct fuel; simpl in Found; rewrite Done in Found; congruence).
    intros m. split.
    + intros Reached. apply le_n_S, Nat.nlt_ge. intros Less. exact (Earlier m Less Reached).
    + intros Later%le_S_n h Hh. induction Later; [now apply All|now left].
  - destruct fuel as [|less]; simpl in Found; rewrite Done in Found; [discriminate|].
    apply IH in Found; [exact Found|lia| |].
    + intros h Hh. rewrite look_tabulate, orb_true_iff, existsb_exists, Seen by exact Hh.
      setoid_rewrite in_followers. apply or_iff_compat_l. split.
      * intros (g & (x & Hx & <- & Follows) & Reached%Seen); [eauto|apply Hx].
      * intros (x & Hx & Reached%Seen & Follows); [eauto 6|apply Hx].
    + intros m Less. destruct (Nat.eq_dec m n) as [->|]; [now rewrite <- All|apply Earlier; lia].
Qed.

Definition check_length : result nat :=
  let below := followers in
  let* _ := all_pass (fun g => (0 <? length (look below g))%nat) (seq 0 (groups w))
              (fun g => << "no class follows group "; group_name g >>) in
  length_from below (groups w) 0 (put 0 true (constant false)).

Lemma check_length_sound found : check_length = Ok found -> all_followed w /\ has_length w found.
Proof.
  intros Checked. step Checked as [] Followed. split.
  - intros h Hh. apply all_pass_ok with (a := h) in Followed; [|apply in_seq; lia].
    apply Nat.ltb_lt, (nth_In _ O), in_followers in Followed as (x & Hx & _ & Follows). eauto.
  - apply length_from_sound in Checked; [exact Checked| |lia].
    intros h _. rewrite look_put, look_constant. now destruct h.
Qed.
End Length.
