(** * From levels, links and counters to a graph and a run

    Level i has the places x < [width i]. Level 0 is the top, and level [bottom] is the last. Links
    join neighbouring levels only: the inputs of a place are above it, and its consumers below.

    Each place has a counter, which depends on the time t = 0, ..., T. Its colour is the parity of
    its counter, and for the minority process every second level is flipped. We get a run if the top
    never changes, and if enough inputs of a place share its parity whenever its counter moves. *)
From Coq Require Import Reals List Bool Lia Lra ZArith Arith.
From Switchbound Require Import Statement Counting RealFacts Sweep Union.

Section Levels.
Variables (lambda : R) (p : process) (width : nat -> nat) (bottom T : nat).

(** [link i x y] joins the place x of level i to the place y of level i+1. *)
Variable link : nat -> nat -> nat -> bool.

(** [counter i x t] is the counter of the place x of level i, at time t. *)
Variable counter : nat -> nat -> nat -> Z.

(** ** Numbering the places *)

(** The pairs (level, place) of the first [depth] levels, in order. *)
Fixpoint places (depth : nat) : list (nat * nat) :=
  match depth with
  | 0 => nil
  | S i => places i ++ map (pair i) (seq 0 (width i))
  end.

(** Their number is the sum of the widths. *)
Lemma places_length depth : length (places depth) = total depth width.
Proof.
  induction depth as [|i IH]; [reflexivity|].
  simpl. now rewrite app_length, map_length, seq_length, total_S, IH.
Qed.

(** Each is in range. *)
Lemma places_range depth i x : In (i, x) (places depth) -> i < depth /\ x < width i.
Proof.
  induction depth as [|j IH]; [easy|].
  simpl. rewrite in_app_iff, in_map_iff.
  intros [Earlier%IH|(y & [= <- <-] & Last%in_seq)]; lia.
Qed.

(** A count over all places goes level by level. *)
Lemma count_places P depth :
  count (fun u => P (nth u (places depth) (0, 0))) (total depth width) =
  total depth (fun i => count (fun x => P (i, x)) (width i)).
Proof.
  induction depth as [|i IH]; [reflexivity|].
  rewrite !total_S, count_add, <- IH, <- places_length. simpl places.
  f_equal; apply count_ext; intros u Hu; f_equal.
  - now apply app_nth1.
  - rewrite app_nth2_plus, (nth_indep _ _ (i, 0)) by now rewrite map_length, seq_length.
    now rewrite map_nth, seq_nth.
Qed.

(** The graph has n nodes, and the node u stands at [place u]. *)
Let n := total (S bottom) width.
Definition place (u : nat) : nat * nat := nth u (places (S bottom)) (0, 0).

(** The place of a node is in range. *)
Lemma place_range u i x : u < n -> place u = (i, x) -> i <= bottom /\ x < width i.
Proof.
  intros Hu Place. destruct (places_range (S bottom) i x); [|lia].
  rewrite <- Place. apply nth_In. now rewrite places_length.
Qed.

(** A count over all nodes is at least the count over one level ... *)
Lemma level_le_all P i : i <= bottom ->
  count (fun x => P (i, x)) (width i) <= count (fun u => P (place u)) n.
Proof.
  intros Hi. unfold place, n. rewrite count_places.
  replace (S bottom) with (S i + (bottom - i)) by lia.
  rewrite total_add, total_S. lia.
Qed.

(** ... and at most that, if only this level has the property. *)
Lemma all_le_level Q i :
  count (fun u => (fst (place u) =? i) && Q (snd (place u))) n <= count Q (width i).
Proof.
  assert (OneTerm : forall depth,
    total depth (fun j => count (fun x => (j =? i) && Q x) (width j)) =
    if i <? depth then count Q (width i) else 0).
  { induction depth as [|j IH]; [reflexivity|].
    rewrite total_S, IH. destruct (Nat.eqb_spec j i) as [->|Other].
    - now compare_all.
    - rewrite (count_none _ (width j)) by reflexivity. compare_all. }
  unfold place, n. rewrite (count_places (fun a => (fst a =? i) && Q (snd a))).
  cbn [fst snd]. rewrite OneTerm. compare_all.
Qed.

(** So a count over the nodes of one level is a count over its places. *)
Lemma count_level Q i : i <= bottom ->
  count (fun u => (fst (place u) =? i) && Q (snd (place u))) n = count Q (width i).
Proof.
  intros Hi. apply Nat.le_antisymm; [apply all_le_level|].
  eapply Nat.le_trans; [|apply (level_le_all (fun a => (fst a =? i) && Q (snd a)) i Hi)].
  cbn [fst snd]. now rewrite Nat.eqb_refl.
Qed.

(** ** The graph *)

(** The place a is an input of the place b. *)
Definition feeds (a b : nat * nat) := (fst b =? S (fst a)) && link (fst a) (snd a) (snd b).

Definition level_graph : graph.
Proof.
  refine {| size := n; adj u v := feeds (place u) (place v) || feeds (place v) (place u) |}.
  - intros u v. apply orb_comm.
  - intros v. unfold feeds. now compare_all.
Defined.

(** For the place y of level i+1: its neighbours above, those below, and those above that have its
    parity at time t. *)
Definition inputs i y := count (fun x => link i x y) (width i).
Definition consumers i y := count (link (S i) y) (width (S (S i))).
Definition agreeing i y t :=
  count (fun x => link i x y && eqb (Z.odd (counter i x t)) (Z.odd (counter (S i) y t))) (width i).

(** Every neighbour is a consumer or an input. *)
Lemma degree_le v i y : place v = (S i, y) -> degree level_graph v <= consumers i y + inputs i y.
Proof.
  intros Place. unfold degree. cbn [adj size level_graph]. rewrite Place.
  eapply Nat.le_trans; [apply count_or|]. apply Nat.add_le_mono.
  - apply all_le_level.
  - eapply Nat.le_trans; [|apply all_le_level]. apply count_le. intros u _.
    unfold feeds. cbn [fst snd]. rewrite !andb_true_iff, !Nat.eqb_eq.
    now intros [[= ->] Link].
Qed.

(** ** The run *)

(** The colour of a place at time t, and the colouring of the graph. *)
Definition paint t (a : nat * nat) : bool :=
  xorb (match p with Majority => false | Minority => Nat.odd (fst a) end)
       (Z.odd (counter (fst a) (snd a) t)).
Definition frame t : colouring := fun u => paint t (place u).

(** An input of the same parity is not in conflict, in either process. *)
Lemma agreeing_at_peace v i y t : i <= bottom -> place v = (S i, y) ->
  agreeing i y t <=
  count (fun u => adj level_graph v u && (fst (place u) <? fst (place v)) &&
                  negb (conflict p (frame t) v u)) n.
Proof.
  intros Hi Place.
  set (agrees a := (fst a =? i) &&
    (link i (snd a) y && eqb (Z.odd (counter i (snd a) t)) (Z.odd (counter (S i) y t)))).
  apply Nat.le_trans with (count (fun u => agrees (place u)) n).
  - eapply Nat.le_trans; [|apply (level_le_all agrees i Hi)].
    unfold agrees. simpl. now rewrite Nat.eqb_refl.
  - apply count_le. intros u _.
    unfold agrees, conflict, frame, paint. cbn [adj level_graph]. unfold feeds.
    rewrite Place. destruct (place u) as [j x]. cbn [fst snd].
    intros [Level Input]%andb_true_iff. apply Nat.eqb_eq in Level as ->.
    apply andb_true_iff in Input as [-> Parity]. apply eqb_prop in Parity as ->.
    rewrite Nat.eqb_refl, orb_true_r, (proj2 (Nat.ltb_lt _ _)) by lia.
    rewrite Nat.odd_succ, <- Nat.negb_odd.
    now destruct p, (Nat.odd i), (Z.odd _).
Qed.

Hypothesis lambda_pos : (0 < lambda)%R.
Hypothesis top_rests : forall x t, t < T -> counter 0 x t = counter 0 x (S t).
Hypothesis inputs_agree : forall i y t, i < bottom -> y < width (S i) ->
  counter (S i) y t <> counter (S i) y (S t) ->
  0 < agreeing i y (S t) /\
  ((1 + lambda) * (INR (consumers i y) + INR (inputs i y)) <= 2 * INR (agreeing i y (S t)))%R.
Hypothesis bottom_slow : forall x t,
  (counter bottom x t <= counter bottom x (S t) <= counter bottom x t + 1)%Z.

(** Every node that changes between two frames is supported by its inputs. *)
Lemma frames_supported t v : t < T -> v < n -> differs (frame t) (frame (S t)) v = true ->
  supported lambda p level_graph (fun u => fst (place u)) (frame (S t)) v.
Proof.
  intros Ht Hv Differs. destruct (place v) as [level y] eqn:Place.
  destruct (place_range v level y Hv Place) as [Hlevel Hy].
  assert (Moves : counter level y t <> counter level y (S t)).
  { intros Same. unfold differs, frame, paint in Differs. rewrite Place in Differs.
    simpl in Differs. now rewrite Same, eqb_reflx in Differs. }
  destruct level as [|i]; [now destruct Moves; apply top_rests|].
  destruct (inputs_agree i y t Hlevel Hy Moves) as [Positive Enough].
  exists (agreeing i y (S t)). repeat split.
  - exact Positive.
  - apply agreeing_at_peace; [lia|exact Place].
  - eapply Rle_trans; [|exact Enough]. apply Rmult_le_compat_l; [lra|].
    rewrite <- plus_INR. now apply le_INR, degree_le.
Qed.

(** We count only the switches at the bottom, by the sum of the counters there. *)
Definition score t : R := sum (width bottom) (fun x => IZR (counter bottom x t)).

(** Every step of a counter at the bottom is a switch. *)
Lemma score_step t : (score (S t) - score t <= INR (count (differs (frame t) (frame (S t))) n))%R.
Proof.
  set (changes a := negb (eqb (paint t a) (paint (S t) a))).
  eapply Rle_trans; [|apply le_INR, (level_le_all changes bottom), le_n].
  unfold score. rewrite sum_count, <- sum_minus. apply sum_le. intros x _.
  unfold changes, paint. cbn [fst snd].
  specialize (bottom_slow x t). set (old := counter bottom x t) in *.
  assert (Step : counter bottom x (S t) = old \/ counter bottom x (S t) = Z.succ old) by lia.
  destruct Step as [-> | ->].
  - rewrite eqb_reflx. simpl. lra.
  - rewrite succ_IZR, Z.odd_succ, <- Z.negb_odd.
    destruct p, (Nat.odd bottom), (Z.odd old); simpl; lra.
Qed.

(** If every counter at the bottom grows by [gain], a run has that many switches for each. *)
Theorem levels_achieve gain :
  (forall x, (gain <= IZR (counter bottom x T) - IZR (counter bottom x 0))%R) ->
  achieves lambda p n (n * n) (INR (width bottom) * gain).
Proof.
  intros Gain. exists level_graph, (frame 0).
  repeat split; [apply (edges_le_square level_graph)|].
  apply lasts_le with (score T - score 0)%R.
  - apply film with (rank := fun u => fst (place u)).
    + exact frames_supported.
    + intros t _. apply score_step.
  - unfold score. rewrite <- sum_minus, <- sum_const. now apply sum_le.
Qed.
End Levels.
