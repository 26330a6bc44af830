(** * The timetable

    At time t, the word x of level i has the count floor ([value i x t]). The value comes from the
    clock t / mu^i by the smoothed control sequences of the letters of x, the last letter first.

    An input has several consumers, and must suit them all. They differ only in their last letter,
    and so many contractions stand between that letter and the value that it hardly matters. This is
    [input_count], the key lemma of the lower bound. *)
From Coq Require Import Reals Bool Lia Lra ZArith Arith.
From Switchbound Require Import Statement Counting RealFacts Control Words.
Local Open Scope R_scope.

(** Finitely many numbers can all grow a little without reaching an integer. *)
Lemma room_below_integers (g : nat -> R) n :
  exists tau, 0 < tau /\ forall x, (x < n)%nat -> g x + tau < IZR (floor (g x)) + 1.
Proof.
  induction n as [|n (tau & Htau & IH)].
  - exists 1. split; [lra|lia].
  - pose proof (floor_spec (g n)). set (room := (IZR (floor (g n)) + 1 - g n) / 2).
    exists (Rmin tau room). split; [apply Rmin_pos; unfold room; lra|].
    intros x Hx. destruct (Nat.eq_dec x n) as [->|Earlier].
    + pose proof (Rmin_r tau room). unfold room in *. lra.
    + pose proof (Rmin_l tau room). specialize (IH x ltac:(lia)). lra.
Qed.

Section Timetable.
Variables (mu : R) (q : nat -> nat).
Hypothesis mu_range : 0 < mu < 1.
Hypothesis q_pos : forall i, (0 < q i)%nat.

(** ** Chains of control sequences *)

(** The first letter of x, as a phase. *)
Definition phase (i x : nat) : R := INR (x mod q i) / INR (q i).

(** It lies between 0 and 1. *)
Lemma phase_range i x : 0 <= phase i x <= 1.
Proof.
  pose proof (lt_0_INR _ (q_pos i)). pose proof (pos_INR (x mod q i)).
  assert (Letter : INR (x mod q i) < INR (q i)).
  { apply lt_INR, Nat.mod_upper_bound, Nat.neq_0_lt_0, q_pos. }
  split; [apply le_div_iff|apply div_le_iff]; lra.
Qed.

(** The smoothed control sequences of the first k letters of x, one inside the other. *)
Fixpoint chain (k i x : nat) (t : R) : R :=
  match k with
  | O => t
  | S k => smooth mu (phase i x) (chain k (S i) (x / q i) t)
  end.

(** Each letter contracts. *)
Lemma chain_slopes k : forall i x, slopes ((mu / 10) ^ k) (kappa mu ^ k) (chain k i x).
Proof.
  pose proof (kappa_range mu mu_range).
  induction k as [|k IH]; intros i x; simpl.
  - intros s t. lra.
  - apply (slopes_compose _ _ (smooth mu (phase i x))); [lra|lra|..].
    + apply pow_le. lra.
    + now apply smooth_slopes.
    + apply IH.
Qed.

(** Only the first k letters matter. *)
Lemma chain_same k t : forall i x y, same q k i x y -> chain k i x t = chain k i y t.
Proof.
  induction k as [|k IH]; intros i x y Same; [reflexivity|].
  apply same_S in Same as [First Rest]; [|exact q_pos].
  simpl. unfold phase. now rewrite First, (IH _ _ _ Rest).
Qed.

(** The last letter of a long word hardly matters: we may put the line mu * t in its place. *)
Lemma chain_forgets k t : forall i x,
  - (kappa mu ^ k * 4) <= chain k i x (mu * t) - chain (S k) i x t <= kappa mu ^ k * 4.
Proof.
  pose proof (kappa_range mu mu_range).
  induction k as [|k IH]; intros i x.
  - simpl. rewrite Rmult_1_l. apply smooth_rate; [exact mu_range|apply phase_range].
  - cbn [pow]. rewrite Rmult_assoc.
    apply (slopes_contract (mu / 10) _ (smooth mu (phase i x))); [lra|lra|..].
    + now apply smooth_slopes.
    + apply IH.
Qed.

(** ** The values *)

(** Words have k+1 letters, so many that the last one moves the value by at most 1/8. *)
Variable k : nat.
Hypothesis k_large : kappa mu ^ k <= 1 / 32.

Definition value (i x : nat) (t : R) : R := chain (S k) i x (t / mu ^ i).

(** Level i runs at the speed mu^(-i), up to a constant factor. *)
Lemma value_speed i x s t : s <= t ->
  (mu / 10) ^ S k * ((t - s) / mu ^ i) <= value i x t - value i x s <= (t - s) / mu ^ i /\
  value i x s <= value i x t.
Proof.
  intros Hst. pose proof (pow_lt mu i (proj1 mu_range)).
  assert (Elapsed : 0 <= (t - s) / mu ^ i) by (apply le_div_iff; lra).
  pose proof (chain_slopes (S k) i x (s / mu ^ i) (t / mu ^ i) ltac:(lra)) as Slopes.
  replace (t / mu ^ i - s / mu ^ i) with ((t - s) / mu ^ i) in Slopes by lra.
  pose proof (kappa_range mu mu_range).
  assert (Steepest : 0 < kappa mu ^ S k <= 1) by (apply pow_unit; lra).
  assert (Flattest : 0 < (mu / 10) ^ S k) by (apply pow_lt; lra).
  unfold value. clear - Elapsed Slopes Steepest Flattest. nra.
Qed.

(** Just after a word has reached the count c, each input has the count that its phase asks for. *)
Lemma input_count i x y t c : overlap q k i x y = true ->
  IZR c <= value (S i) y t <= IZR c + 1 / 16 -> floor (value i x t) = control mu (phase i x) c.
Proof.
  intros Overlap%Nat.eqb_eq Reached.
  pose proof (kappa_range mu mu_range). pose proof (pow_lt mu i (proj1 mu_range)).
  (* The value of x is its own smoothed sequence, applied to the chain of y less its last letter. *)
  unfold value in *. cbn [chain]. rewrite (chain_same k _ _ _ _ Overlap).
  replace (t / mu ^ i) with (mu * (t / mu ^ S i)) by (simpl; field; lra).
  pose proof (chain_forgets k (t / mu ^ S i) (S i) y) as Forgets.
  set (inner := chain k _ _ _) in *.
  (* That is within 1/8 + 1/16 of c, and the smoothed sequence has 1/4 to spare. *)
  assert (Near : - (kappa mu * (3 / 16)) <=
    smooth mu (phase i x) inner - smooth mu (phase i x) (IZR c) <= kappa mu * (3 / 16)).
  { apply (slopes_contract (mu / 10)); [lra|lra|now apply smooth_slopes|lra]. }
  pose proof (smooth_integer mu mu_range (phase i x) c (phase_range i x)) as Inside.
  apply floor_unique. lra.
Qed.

(** For a while, no count of the top level changes, since that level has finitely many words. *)
Lemma top_waits : exists tau, 0 < tau /\
  forall x t, 0 <= t <= tau -> floor (value 0 x t) = floor (value 0 x 0).
Proof.
  destruct (room_below_integers (fun x => value 0 x 0) (words q (S k) 0)) as (tau & Htau & Room).
  exists tau. split; [exact Htau|]. intros x t Ht.
  assert (Word : value 0 (x mod words q (S k) 0) 0 = value 0 x 0).
  { apply chain_same. unfold same. now apply Nat.mod_small, word_range. }
  specialize (Room _ (word_range q q_pos (S k) 0 x)). rewrite Word in Room.
  pose proof (value_speed 0 x 0 t (proj1 Ht)) as Speed. rewrite pow_O in Speed.
  pose proof (floor_spec (value 0 x 0)).
  apply floor_unique. lra.
Qed.
End Timetable.

(** Words can be long enough for [input_count]. *)
Lemma long_words_exist mu : 0 < mu < 1 -> exists k, kappa mu ^ k <= 1 / 32.
Proof.
  intros Hkappa%kappa_range.
  destruct (pow_lt_1_zero (kappa mu)) with (y := 1 / 32) as [k Small].
  - rewrite Rabs_pos_eq; lra.
  - lra.
  - exists k. specialize (Small k (le_n k)).
    pose proof (Rle_abs (kappa mu ^ k)). lra.
Qed.
