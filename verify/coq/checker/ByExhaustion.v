(** * The method "exhaustion": the colourings after 0, 1, 2, ... switches, until none is left *)
From Coq Require Import String ZArith List Bool Lia Permutation.
From Switchbound Require Import Statement NetworkStatement IntegerSums NetworkRuns Undoing.
From Switchbound Require Import ClaimStatement Json Results Tables Neighbourhoods Listing Replay Worst.
From Switchbound Require Import Twins BitSets ColouringSets.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** A block then has 1 kB, and OCaml makes and drops so small a number at almost no cost. *)
Definition most_low : nat := 13.

(** The limits: the nodes without a fixed colour, the bits of a set, and the blocks of all sets. *)
Definition most_free : nat := 64.
Definition most_colourings : Z := 2 ^ 32.
Definition most_blocks : Z := 2 ^ 26.

Definition same_neighbours (a b : neighbours) : {a = b} + {a <> b}.
Proof. apply list_eq_dec. decide equality; [apply Z.eq_dec|apply Nat.eq_dec]. Defined.

Definition same_wish (a b : option bool) : {a = b} + {a <> b}.
Proof. decide equality. apply bool_dec. Defined.

Section Exhaustion.
Variables (p : process) (L : listing) (given : option colouring).

Definition must (v : nat) : option bool :=
  match given with Some c => Some (c v) | None => fixed (L v) end.

Definition is_free (v : nat) : bool := if fixed (L v) then false else true.

Definition are_twins (u v : nat) : bool :=
  let without x := filter (fun a : nat * Z => negb (fst a =? x)%nat) in
  (u <? v)%nat && (v <? order L)%nat && (need0 (L u) =? need0 (L v)) && (need1 (L u) =? need1 (L v)) &&
  if same_wish (must u) (must v)
  then if same_neighbours (without v (around (L u))) (without u (around (L v))) then true else false
  else false.

(** ** The order of the nodes, on which only the speed depends *)

(** Twins come last, and side by side. The nodes of low degree come first. *)
Definition rank (free : list nat) (v : nat) : nat :=
  let class := filter (fun u => (u =? v)%nat || are_twins u v || are_twins v u) free in
  let first := hd v class in
  let count := length free in
  ((length class * count + Nat.min count (length (around (L v)))) * count +
   length (filter (fun u => u <? first) free))%nat.

Definition by_rank (free : list nat) : list nat :=
  map (fun a => Z.to_nat (snd a)) (in_order (map (fun v => (rank free v, Z.of_nat v)) free)).

Lemma by_rank_permutes free : Permutation (by_rank free) free.
Proof.
  unfold by_rank. rewrite <- in_order_permutes, map_map, (map_ext _ (fun v => v)), map_id; [easy|].
  intros v. apply Nat2Z.id.
Qed.

(** Each node, and whether it is a twin of the one before. *)
Fixpoint marked (last : nat) (high : list nat) : list (nat * bool) :=
  match high with [] => [] | v :: rest => (v, are_twins last v) :: marked v rest end.

(** The colourings with the wanted colours in which no twin has a 1 after a 0. *)
Fixpoint all_with (wanted : nat -> option bool) (leaf : colouring_set) (high : list (nat * bool))
    (last : bool) : colouring_set :=
  match high with
  | [] => leaf
  | (v, is_twin) :: rest =>
      let branch colour :=
        if agrees (wanted v) colour && implb (is_twin && colour) last
        then all_with wanted leaf rest colour else Nothing in
      Fork (branch false) (branch true)
  end.

(** The blocks of such a set, after a 0 and after a 1, if only the fixed colours are wanted. *)
Fixpoint block_counts (high : list (nat * bool)) : Z * Z :=
  match high with
  | [] => (1, 1)
  | (v, is_twin) :: rest =>
      let (zero, one) := block_counts rest in
      if is_free v then (if is_twin then zero else zero + one, zero + one) else (one, one)
  end.

(** ** The steps *)

Definition gain_of (v : nat) (own : bool) : nat -> bool -> Z :=
  let weights := of_pairs 0 (around (L v)) in fun u colour => pressure p own colour (look weights u).

Definition plans (high low : list nat) : list (Z * plan) :=
  flat_map (fun v => flat_map (fun own =>
      if need (L v) own <=? whole_weight (around (L v))
      then [(need (L v) own, plan_of low v own (gain_of v own) high)] else [])
    [false; true]) (seq 0 (order L)).

Fixpoint dies_out (shape : colouring_set) (plans : list (Z * plan)) (steps : nat) (s : colouring_set) :=
  match s, steps with
  | Nothing, _ => true
  | _, O => false
  | _, S steps =>
      dies_out shape plans steps (advance shape (map (fun '(need, plan) => Build_move s need plan) plans))
  end.

Definition exhaust (upper : Z) : result unit :=
  let too_large := Undecided << "exhaustion on "; figure (order L); " nodes is beyond the limit" >> in
  let free := filter is_free (seq 0 (order L)) in
  if (most_free <? length free)%nat then too_large else
  let low_count := Nat.min most_low (S (length free / 2)) in
  let low := firstn low_count (by_rank free) in
  let high := filter (fun v => negb (is_free v)) (seq 0 (order L)) ++ skipn low_count (by_rank free) in
  let marks := marked (order L) high in
  let blocks := snd (block_counts marks) in
  if most_colourings <? blocks * Z.of_N (span low) then too_large else
  let all wanted := all_with wanted (Block (bits_with wanted low)) marks true in
  let steps := Z.min (upper + 1) (most_blocks / blocks) in
  if dies_out (all (fun v => fixed (L v))) (plans high low) (Z.to_nat steps) (all must) then Ok tt
  else if steps <=? upper then too_large
  else Rejected << "a part claims "; upper; ", but has a longer run" >>.

(** ** Soundness *)

Context {N : network} (Well : well_listed L N).
Let Lists : lists L N := Well.

Lemma tie_listed v u : (v < size N)%nat -> (u < size N)%nat -> weight_in (around (L v)) u = tie N v u.
Proof.
  intros Node Other. unfold tie. destruct (adj N v u) eqn:Joined.
  - apply weight_in_listed; now apply Lists.
  - destruct (Z.eq_dec (weight_in (around (L v)) u) 0) as [|Edge%weight_in_nonzero]; [assumption|].
    apply Lists in Edge as [(_ & _ & Edge) _]; [congruence|exact Node].
Qed.

Lemma weight_in_without x l y : y <> x ->
  weight_in (filter (fun a => negb (fst a =? x)%nat) l) y = weight_in l y.
Proof.
  intros Other. unfold weight_in. induction l as [|[u w] l IH]; [reflexivity|]. simpl.
  destruct (Nat.eqb_spec u x); simpl; destruct (Nat.eqb_spec u y); congruence.
Qed.

Lemma are_twins_ok u v : are_twins u v = true -> twins N must u v.
Proof.
  unfold are_twins. rewrite !andb_true_iff, !Nat.ltb_lt, !Z.eqb_eq, <- (lists_size _ _ Lists).
  destruct same_wish; [destruct same_neighbours as [Same|]|]; try easy.
  intros [[[[Before Node] Need0] Need1] _]. split; [lia|assumption| |].
  - intros colour. rewrite !(lists_need _ _ Lists) by lia. now destruct colour.
  - intros x Other NotU NotV. rewrite <- !tie_listed by lia.
    now rewrite <- (weight_in_without v), Same, weight_in_without.
Qed.

Lemma all_with_ok wanted low c high : ordered N must c ->
  (forall v, In v (high ++ low) -> agrees_with (wanted v) (c v)) ->
  forall u last, (c u = true -> last = true) ->
  has high low (all_with wanted (Block (bits_with wanted low)) (marked u high) last) c.
Proof.
  intros Ordered. induction high as [|v high IH]; intros Agrees u last Last; [now apply bits_with_ok|].
  assert (Taken : agrees (wanted v) (c v) && implb (are_twins u v && c v) last = true).
  { apply andb_true_intro. split.
    - specialize (Agrees v (or_introl eq_refl)). destruct (wanted v); [|reflexivity].
      now apply eqb_true_iff, Agrees.
    - apply implb_true_iff. intros [Twins%are_twins_ok One]%andb_prop. eauto. }
  specialize (IH (fun x Later => Agrees x (or_intror Later)) v (c v) (fun Same => Same)).
  unfold has in *. cbn [marked all_with block_at side]. destruct (c v); now rewrite Taken.
Qed.

Section Steps.
Variables (high low : list nat) (shape : colouring_set).
Hypothesis Nodes : Permutation (high ++ low) (seq 0 (size N)).
Hypothesis Shape : forall k c, ordered N must c -> reached p N must k c -> has high low shape c.

Let covers k s := forall c, ordered N must c -> reached p N must k c -> has high low s c.

Lemma step_covers k s : covers k s ->
  covers (S k) (advance shape (map (fun '(need, plan) => Build_move s need plan) (plans high low))).
Proof.
  intros Covers last Ordered Reached. pose proof (Shape _ _ Ordered Reached) as Fits.
  destruct (ordered_step p N must k last Ordered Reached) as (v & Before & Earlier & Node & Enough).
  rewrite <- (switch_twice last v) in Fits |- *. set (c := switch last v) in *.
  rewrite (lists_need _ _ Lists) in Enough by exact Node.
  assert (Gain : forall u, (u < size N)%nat -> gain_of v (c v) u (c u) = pressure p (c v) (c u) (tie N v u)).
  { intros u Other. unfold gain_of. now rewrite look_of_pairs, <- tie_listed. }
  apply (advance_ok low v (c v) (gain_of v (c v)) c eq_refl) with (s := s) (lack := need (L v) (c v));
    [| |now apply Covers| |exact Fits].
  - rewrite (Gain v Node). unfold tie, pressure. rewrite adj_no_loops. now destruct clash.
  - apply in_map_iff. eexists (_, _). split; [reflexivity|]. apply in_flat_map. exists v.
    split; [rewrite in_seq, <- (lists_size _ _ Lists); lia|]. apply in_flat_map. exists (c v).
    split; [destruct (c v); simpl; auto|]. pose proof (conflict_weight_range N p c v).
    rewrite <- (degree_listed Lists), (proj2 (Z.leb_le _ _)) by lia. now left.
  - now rewrite (sum_of_permutation _ _ _ Nodes), sum_of_seq, (Zsum_agree _ _ _ Gain), <- conflicts_by_ties.
Qed.

Lemma dies_out_ok steps : forall k s c, covers k s -> dies_out shape (plans high low) steps s = true ->
  ~ reached p N must (steps + k) c.
Proof.
  assert (Gone : forall j k c, covers k Nothing -> ~ reached p N must (j + k) c).
  { intros j k c Covers Reached. destruct (reached_earlier p N must k (j + k)) as [c' Earlier]; [lia|eauto|].
    apply some_ordered in Earlier as (c'' & Ordered & Earlier). now apply (nothing_has high low c''), Covers. }
  induction steps as [|steps IH]; intros k s c Covers Dies; (destruct s; [now apply Gone| |]);
    try discriminate; rewrite Nat.add_succ_comm; exact (IH _ _ _ (step_covers _ _ Covers) Dies).
Qed.

End Steps.

(** If a given colouring lacks a fixed colour, then no run starts from it and all is well. *)
Hypothesis Given_fits : forall c, obeys_must N must c -> has_fixed_colours N c.

Lemma reached_keeps_fixed k : forall c, reached p N must k c -> has_fixed_colours N c.
Proof.
  induction k as [|k IH]; [exact Given_fits|]. intros c (v & Fixed%IH & May).
  rewrite <- (switch_twice c v). apply (fixed_colours_stay N p (switch c v) [v]); [apply Well|easy..].
Qed.

Lemma exhaust_ok upper k c : exhaust upper = Ok tt -> reached p N must k c -> (Z.to_nat (upper + 1) > k)%nat.
Proof.
  unfold exhaust. set (low := firstn _ _). set (high := _ ++ skipn _ _).
  assert (Nodes : Permutation (high ++ low) (seq 0 (size N))).
  { unfold high, low. rewrite <- app_assoc, (Permutation_app_comm (skipn _ _)), firstn_skipn.
    rewrite by_rank_permutes, (lists_size _ _ Lists). generalize (seq 0 (order L)). intros l.
    induction l as [|v l IH]; [easy|]. simpl. destruct (is_free v); simpl; rewrite <- ?Permutation_middle; auto. }
  assert (Node : forall v, In v (high ++ low) -> (v < size N)%nat) by (intros v; rewrite Nodes, in_seq; lia).
  destruct (_ <? _)%nat; [easy|]. destruct (_ <? _); [easy|]. set (steps := Z.min _ _).
  destruct dies_out eqn:Dies; [intros _ Reached|now destruct (_ <=? _)].
  apply Nat.nle_gt. intros Longer.
  destruct (reached_earlier p N must (Z.to_nat steps + 0) k) as [c' Earlier]; [lia|eauto|].
  revert Earlier. eapply (dies_out_ok high low _ Nodes); [..|exact Dies].
  - intros j last Ordered Fixed%reached_keeps_fixed. apply all_with_ok; [exact Ordered| |easy].
    intros v Inside%Node colour. rewrite <- (lists_fixed _ _ Lists) by exact Inside. now apply Fixed.
  - intros first Ordered Start. apply all_with_ok; [exact Ordered| |easy].
    intros v Inside%Node colour. now apply Start.
Qed.

End Exhaustion.

Definition by_exhaustion : method := fun document evidence p L given upper =>
  let* _ := known_keys document part_keys evidence in exhaust p L given upper.

Theorem by_exhaustion_sound : method_sound by_exhaustion.
Proof.
  intros document evidence p L given upper N Well Checked c vs [Fixed Given] Legal. step Checked as ? _.
  assert (Start : obeys_must N (must L given) c).
  { intros v colour Node. unfold must. destruct given as [first|].
    - intros [= <-]. now apply Given.
    - rewrite <- (lists_fixed _ _ Well) by exact Node. now apply Fixed. }
  apply (run_reaches p N _ vs 0 c Start), (exhaust_ok p L given Well) with (upper := upper) in Legal;
    [lia| |exact Checked].
  intros c' Obeys v colour Node Wanted. specialize (Obeys v). unfold must in Obeys. destruct given as [first|].
  - now rewrite (Obeys _ Node eq_refl), <- (Given first), (Fixed v colour).
  - apply Obeys; [exact Node|]. now rewrite <- (lists_fixed _ _ Well).
Qed.
