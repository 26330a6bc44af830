(** * The conditions of a CPS, as rows with whole coefficients *)
From Coq Require Import ZArith QArith Qround Qreals Reals List Bool Lia Lra.
From Switchbound Require Import Statement RealFacts Neighbours RunGivesCps.
From Switchbound Require Import NetworkStatement IntegerSums NetworkRuns NetworkCps.
From Switchbound Require Import ClaimStatement BoundStatement Tables Neighbourhoods Listing.
Import ListNotations.
Local Open Scope Z_scope.

(** The two rows of a node, times some [unit]. Its switches may have a [ceiling] by definition.

      waste * s + unit * (c_out - c_in) <= supply        unit * c_out - spare * s <= slack *)
Record rows := { waste : Z; supply : Z; spare : Z; slack : Z; ceiling : option Z }.

Definition denominator_of (r : rule) : Z := match r with RuleII lambda => QDen lambda | _ => 1 end.

Definition quarter_unit (d : description) : Z :=
  fold_right (fun entry => Z.mul (denominator_of (snd entry))) (denominator_of (common_rule d)) (own_rules d).

(** The program's threshold, times 2k. *)
Definition scaled_threshold (k : Z) (r : rule) (x : node) (colour : bool) : Z :=
  let degree := whole_weight (around x) in
  match r with
  | RuleII lambda => (QDen lambda + Qnum lambda) * degree * (k / QDen lambda)
  | _ => if degree =? 0 then 0 else 2 * k * need x colour
  end.

(** The unit is 4k. *)
Definition rows_of (k : Z) (r : rule) (x : node) : rows :=
  let degree := whole_weight (around x) in
  let t0 := scaled_threshold k r x false in
  let t1 := scaled_threshold k r x true in
  {| waste := 2 * (t0 + t1) - 4 * k * degree; supply := 4 * k * degree + 2 * Z.abs (t0 - t1);
     spare := 4 * k * degree - (t0 + t1); slack := Z.abs (t0 - t1);
     ceiling := match degree <? need0 x, degree <? need1 x with
                | true, true => Some 0 | false, false => None | _, _ => Some 1
                end |}.

Lemma quarter_unit_ok d : 0 < quarter_unit d /\ forall v, (denominator_of (rule_of d v) | quarter_unit d).
Proof.
  assert (Positive : forall r, 0 < denominator_of r) by now intros [].
  unfold quarter_unit, rule_of. induction (own_rules d) as [|[u r] rules [IH Divides]]; simpl.
  - auto using Z.divide_refl.
  - split; [now apply Z.mul_pos_pos|]. intros v.
    destruct (u =? v)%nat; [apply Z.divide_factor_l|apply Z.divide_mul_r, Divides].
Qed.

Local Open Scope R_scope.

Definition meets_rows (unit : Z) (row : rows) (N : network) (s : nat -> R) c (v : nat) : Prop :=
  0 <= s v /\ (forall most, ceiling row = Some most -> s v <= IZR most) /\
  IZR (waste row) * s v + IZR unit * (c_out N c v - c_in N c v) <= IZR (supply row) /\
  IZR unit * c_out N c v - IZR (spare row) * s v <= IZR (slack row) /\
  forall u, edge N v u -> 0 <= c v u <= real_weight N v u * s v.

Section Node.
Context {L : listing} {N : network} (Lists : lists L N).
Variables (k : Z) (r : rule) (v : nat).
Hypothesis Positive : (0 < k)%Z.
Hypothesis Divides : (denominator_of r | k)%Z.
Hypothesis Node : (v < size N)%nat.

Lemma scaled_threshold_ok colour :
  IZR (scaled_threshold k r (L v) colour) = 2 * IZR k * cps_threshold r N v colour.
Proof.
  unfold scaled_threshold, cps_threshold. rewrite <- (degree_listed Lists), <- (lists_need _ _ Lists) by exact Node.
  destruct r as [|lambda| |]; try (destruct (_ =? _)%Z; rewrite ?mult_IZR; lra).
  destruct Divides as [times ->]. cbn [denominator_of]. rewrite Z.div_mul, !mult_IZR, plus_IZR by easy.
  unfold Q2R. field. now apply not_0_IZR.
Qed.

Lemma rows_are_conditions s c : cps_at r N s c v <-> meets_rows (4 * k) (rows_of k r (L v)) N s c v.
Proof.
  unfold cps_at, meets_rows, rows_of. cbn [waste supply spare slack ceiling].
  rewrite <- (degree_listed Lists), !(lists_need _ _ Lists) by exact Node. cbn [need].
  repeat rewrite ?minus_IZR, ?plus_IZR, ?mult_IZR, ?abs_IZR. rewrite !scaled_threshold_ok.
  apply IZR_lt in Positive. rewrite <- Rmult_minus_distr_l, Rabs_mult, (Rabs_pos_eq (2 * IZR k)) by lra.
  set (t0 := cps_threshold r N v false). set (t1 := cps_threshold r N v true).
  assert (Scaled : forall a b a' b', a' - b' = 4 * IZR k * (a - b) -> a <= b <-> a' <= b').
  { clear - Positive. intros a b a' b' Same. split; nra. }
  apply and_iff_compat_l. rewrite <- and_assoc.
  repeat apply Morphisms_Prop.and_iff_morphism; [|apply Scaled; field..|reflexivity].
  clear. destruct (Z.ltb_spec (weighted_degree N v) (need0 (L v))), (Z.ltb_spec (weighted_degree N v) (need1 (L v)));
    (split; [intros [Once Never] most [= <-]; auto|intros Ceiling]);
    try specialize (Ceiling _ eq_refl); split; intros; lia || lra.
Qed.

End Node.

(** ** Every run is a solution *)

Lemma cps_threshold_le N rules v colour : follows N rules -> (v < size N)%nat ->
  cps_threshold (rules v) N v colour <= IZR (threshold N v colour).
Proof.
  intros Follows Node. unfold cps_threshold. rewrite (proj2 (Follows v Node)). unfold needed.
  destruct (Z.eqb_spec (weighted_degree N v) 0) as [->|], (rules v) as [|lambda| |]; simpl Z.add; try lra.
  pose proof (Qle_Rle _ _ (Qle_ceiling ((1 + lambda) / 2 * inject_Z (weighted_degree N v)))) as Rounded.
  rewrite Q2R_mult, Q2R_div, Q2R_plus in Rounded by easy.
  set (ceiling := Qceiling _) in *. set (share := Q2R lambda) in *. unfold Q2R in Rounded. simpl in Rounded. lra.
Qed.

Lemma run_is_solution d integer p N c vs : follows N (rule_of d) -> legal_run p N c vs ->
  exists s passes, cps_solution d integer N s passes /\ sum (size N) s = INR (length vs).
Proof.
  intros Follows Legal. exists (fun v => INR (switches vs v)), (weight_passed p N c vs). split; [split|].
  - intros v Node. split; [apply pos_INR|]. split; [|split; [|apply and_assoc; split]].
    + intros Stuck. apply (le_INR _ 1).
      destruct Stuck as [Stuck|Stuck]; rewrite (switches_until_stuck N p v _ vs Stuck c Legal); destruct eqb; lia.
    + intros [Zero One]. rewrite (stubborn_never_switches N p v c vs); [apply Rle_refl|now intros []|exact Legal].
    + apply network_conditions; auto using cps_threshold_le.
    + intros u _. apply weight_passed_range.
  - intros _ u v. unfold weight_passed, flow, real_weight. rewrite !INR_IZR_INZ, <- mult_IZR.
    split; eexists; reflexivity.
  - apply (switches_total (may_switch p N)) with c; [now intros ? ? []|now apply legal_run_obeys].
Qed.

(** ** Sums over listed neighbours, as real numbers *)

Lemma real_sum_listed {L N} (Lists : lists L N) v (g : nat -> Z -> Z) : (v < size N)%nat ->
  IZR (sum_of (fun '(u, w) => g u w) (around (L v))) =
  sum_neighbours N v (fun u => IZR (g u (edge_weight N v u))).
Proof.
  intros Node. transitivity (IZR (Zsum (size N) (fun u => if adj N v u then g u (edge_weight N v u) else 0%Z))).
  - f_equal. rewrite (Zsum_listed _ _ _ _ (lists_once _ _ Lists v Node)), sum_of_map.
    + apply sum_of_agree. now intros [u w] [_ <-]%Lists.
    + intros u. rewrite in_map_iff. split.
      * now intros ([u' w] & <- & [(_ & Inside & Joined) _]%Lists).
      * intros [Inside Joined]. exists (u, edge_weight N v u). now rewrite (lists_edges _ _ Lists).
  - rewrite Zsum_real. apply sum_ext. intros u. now destruct adj.
Qed.

Lemma real_sum_of_nodes {L N} (Lists : lists L N) g :
  IZR (sum_of g (seq 0 (order L))) = sum (size N) (fun v => IZR (g v)).
Proof. now rewrite sum_of_seq, Zsum_real, (lists_size _ _ Lists). Qed.
