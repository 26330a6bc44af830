(** * Bounding a CPS from above: ceilings, multipliers, and a tree of cases

    A variable is a pair of nodes: (v, v) is s v, and an arc (v, u) is c v u. *)
From Coq Require Import String ZArith QArith Reals List Bool Lia Lra.
From Switchbound Require Import Statement RealFacts Neighbours NetworkStatement NetworkCps BoundStatement.
From Switchbound Require Import Json Reading Results Tables Neighbourhoods Listing CpsRows.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** The ends of ranges that branches have set. *)
Definition ends := table (table (option Z)).
Record box := { floors : ends; ceilings : ends }.

Definition end_of (e : ends) (v u : nat) : option Z := look (look e v) u.
Definition with_end (v u : nat) (k : Z) (e : ends) : ends := put v (put u (Some k) (look e v)) e.
Definition whole_box : box := Build_box (constant (constant None)) (constant (constant None)).

(** The multipliers of the three conditions, times [common]. Their signs are dropped. *)
Record multipliers := { first : nat -> Z; second : nat -> Z; third : nat -> nat -> Z; common : positive }.

Inductive entry :=
| Branch (v u : nat) (k : Z) | Dual (y : multipliers) | Infeasible (y : multipliers) | Empty_range.

Section Program.
Variables (L : listing) (unit : positive) (row : nat -> rows) (integer : bool).
Let nodes := seq 0 (order L).

(** Summed over the nodes, condition 1 says that all the waste is at most all the supply. *)
Definition most_switches (all_supply : Z) (v : nat) : Z :=
  or_else (ceiling (row v)) (- (- all_supply / waste (row v))).

Definition has_ceiling (v : nat) : bool :=
  (0 <? waste (row v)) || (0 =? waste (row v)) && if ceiling (row v) then true else false.

Variable most : nat -> Z.

(** The weight w is 1 for the variable (v, v). *)
Definition range (b : box) (v u : nat) (w : Z) : Z * Z :=
  (or_else (end_of (floors b) v u) 0, or_else (end_of (ceilings b) v u) (Z.abs w * most v)).

Definition greatest (ends : Z * Z) (factor : Z) : Z := factor * if 0 <? factor then snd ends else fst ends.

(** The most that the objective can be, if it is taken [goal] times [unit]. *)
Definition dual_total (b : box) (y : multipliers) (goal : Z) : Z :=
  sum_of (fun v =>
    let r := row v in
    let y1 := Z.abs (first y v) in
    let y2 := Z.abs (second y v) in
    let y3 := third y v in
    y1 * supply r + y2 * slack r +
    greatest (range b v v 1)
      (Zpos unit * (goal + sum_of (fun '(u, w) => Z.abs (y3 u) * Z.abs w) (around (L v)))
       - y1 * waste r + y2 * spare r) +
    sum_of (fun '(u, w) =>
      greatest (range b v u w) (Zpos unit * (Z.abs (first y u) - y1 - y2 - Z.abs (y3 u)))) (around (L v)))
  nodes.

Definition dual_bound (b : box) (y : multipliers) : Q :=
  let total := dual_total b y (Zpos (common y)) in
  if integer then inject_Z (total / Zpos (unit * common y)) else total # unit * common y.

Definition has_empty_range (b : box) : bool :=
  existsb (fun v => existsb (fun '(u, w) => let (low, high) := range b v u w in high <? low)
                      ((v, 1) :: around (L v))) nodes.

(** The bounds of the leaves. The [open] cases are those to come, and the next entry is for the first. *)
Fixpoint leaf_bounds {A} (read : A -> result entry) (tree : list A) (open : list box) : result (list Q) :=
  let not_proved := << "a leaf that is called infeasible is not proved to be" >> in
  match tree, open with
  | [], [] => Ok []
  | [], _ => Rejected << "the tree leaves a case open" >>
  | _, [] => Rejected << "the tree goes on after its last leaf" >>
  | step :: tree, b :: open =>
      let* step := read step in
      match step with
      | Branch v u k =>
          insist integer else << "only an integer program may branch" >> in
          leaf_bounds read tree (Build_box (floors b) (with_end v u k (ceilings b)) ::
                                 Build_box (with_end v u (k + 1) (floors b)) (ceilings b) :: open)
      | Dual y => let bound := dual_bound b y in let* others := leaf_bounds read tree open in Ok (bound :: others)
      | Infeasible y => insist dual_total b y 0 <? 0 else not_proved in leaf_bounds read tree open
      | Empty_range => insist has_empty_range b else not_proved in leaf_bounds read tree open
      end
  end.

(** ** Soundness, for any one solution *)

Local Open Scope R_scope.
Context {N : network} (Lists : lists L N).
Variables (s : nat -> R) (c : nat -> nat -> R).
Hypothesis Meets : forall v, (v < size N)%nat -> meets_rows (Zpos unit) (row v) N s c v.
Hypothesis Whole : integer = true -> forall u v, is_whole (s v) /\ is_whole (c u v).

Lemma in_nodes v : In v nodes <-> (v < size N)%nat.
Proof. unfold nodes. rewrite in_seq, (lists_size _ _ Lists). lia. Qed.

(** What one node takes in, another puts out. *)
Lemma flows_cancel (y : nat -> R) :
  sum (size N) (fun v => y v * c_in N c v - sum_neighbours N v (fun u => y u * c v u)) <= 0.
Proof.
  erewrite sum_ext; [apply (sum_arcs_nonpos N (fun v u => y v * c u v - y u * c v u)); intros; lra|].
  intros v. cbv beta. now rewrite sum_neighbours_minus, sum_neighbours_scale.
Qed.

Lemma most_switches_ok v : (forall u, In u nodes -> has_ceiling u = true) -> (v < size N)%nat ->
  s v <= IZR (most_switches (sum_of (fun u => supply (row u)) nodes) v).
Proof.
  intros Ceilings Node. unfold most_switches. destruct (ceiling (row v)) eqn:Ceiling; [now apply Meets|].
  set (all_supply := sum_of _ _). set (wasted u := IZR (waste (row u)) * s u).
  assert (Positive : (0 < waste (row v))%Z).
  { apply in_nodes, Ceilings in Node. unfold has_ceiling in Node. rewrite Ceiling in Node. lia. }
  assert (Each : forall u, (u < size N)%nat -> 0 <= wasted u).
  { intros u Other. apply Rmult_le_pos; [apply IZR_le|now apply Meets].
    apply in_nodes, Ceilings in Other. unfold has_ceiling in Other. lia. }
  assert (One : wasted v <= sum (size N) wasted).
  { revert Each Node. generalize (size N). clear. intros n. induction n as [|n IH]; intros Each Node; [lia|].
    pose proof (Each n (le_n _)). pose proof (sum_le n (fun _ => 0) wasted ltac:(auto)) as Earlier.
    rewrite sum_const in Earlier. simpl. destruct (Nat.eq_dec v n) as [->|]; [lra|].
    specialize (IH ltac:(auto) ltac:(lia)). lra. }
  assert (All : sum (size N) wasted <= IZR all_supply).
  { pose proof (Rmult_le_compat_l (IZR (Zpos unit)) _ _ ltac:(now apply IZR_le) (flows_cancel (fun _ => 1))) as Cancel.
    unfold all_supply, nodes. rewrite (real_sum_of_nodes Lists). apply Rminus_le.
    rewrite Rmult_0_r, <- sum_scale in Cancel. rewrite <- sum_minus. eapply Rle_trans; [|exact Cancel].
    apply sum_le. intros u (_ & _ & Row & _)%Meets. rewrite sum_neighbours_scale. unfold wasted, c_out in *.
    change (fun x => c u x) with (c u) in *. lra. }
  pose proof (Z.mul_div_le (- all_supply) _ Positive) as Rounded. apply IZR_le in Rounded. apply IZR_lt in Positive.
  cbn [or_else]. rewrite mult_IZR, opp_IZR in *. unfold wasted at 1 in One. clear - One All Rounded Positive. nra.
Qed.

Hypothesis Most : forall v, (v < size N)%nat -> s v <= IZR (most v).

Let x v u := if (v =? u)%nat then s v else c v u.

Definition holds_solution (b : box) : Prop := forall v u k,
  (end_of (floors b) v u = Some k -> IZR k <= x v u) /\ (end_of (ceilings b) v u = Some k -> x v u <= IZR k).

Lemma in_range b v u w : holds_solution b -> 0 <= x v u <= IZR (Z.abs w) * s v -> (v < size N)%nat ->
  IZR (fst (range b v u w)) <= x v u <= IZR (snd (range b v u w)).
Proof.
  intros Inside Implied Below%Most. apply (Rmult_le_compat_l (IZR (Z.abs w))) in Below; [|apply IZR_le; lia].
  unfold range. cbn [fst snd]. split; destruct end_of eqn:Set_; cbn [or_else]; try (now apply Inside); rewrite ?mult_IZR; lra.
Qed.

Lemma switches_in_range b v : holds_solution b -> (v < size N)%nat ->
  IZR (fst (range b v v 1)) <= s v <= IZR (snd (range b v v 1)).
Proof.
  intros Inside Node. generalize (in_range b v v 1 Inside). unfold x. rewrite Nat.eqb_refl.
  intros Range. apply Range; [|exact Node]. destruct (Meets v Node). simpl. lra.
Qed.

Lemma flow_in_range b v u : holds_solution b -> edge N v u ->
  IZR (fst (range b v u (edge_weight N v u))) <= c v u <= IZR (snd (range b v u (edge_weight N v u))).
Proof.
  intros Inside Edge. generalize (in_range b v u (edge_weight N v u) Inside). unfold x.
  rewrite (proj2 (Nat.eqb_neq _ _) (edge_ends_differ N v u Edge)).
  intros Range. apply Range; [apply Meets|]; exact Edge || apply Edge.
Qed.

Lemma greatest_ok ends factor value : IZR (fst ends) <= value <= IZR (snd ends) ->
  IZR factor * value <= IZR (greatest ends factor).
Proof.
  clear. intros Range. unfold greatest. rewrite mult_IZR.
  destruct (Z.ltb_spec 0 factor) as [Sign%IZR_lt|Sign%IZR_le]; nra.
Qed.

Lemma weak_duality b y goal : holds_solution b ->
  IZR (Zpos unit) * IZR goal * sum (size N) s <= IZR (dual_total b y goal).
Proof.
  intros Inside. set (U := IZR (Zpos unit)). assert (Unit : 0 <= U) by now apply IZR_le.
  assert (Sign : forall z, 0 <= IZR (Z.abs z)) by (intros z; apply IZR_le; lia).
  set (y1 v := IZR (Z.abs (first y v))).
  pose proof (Rmult_le_compat_l U _ _ Unit (flows_cancel y1)) as Cancel.
  unfold dual_total, nodes. rewrite (real_sum_of_nodes Lists). apply Rminus_le.
  rewrite Rmult_0_r, <- sum_scale in Cancel. rewrite <- sum_scale, <- sum_minus.
  eapply Rle_trans; [|exact Cancel]. apply sum_le. intros v Node. clear Cancel.
  destruct (Meets v Node) as (_ & _ & Row1 & Row2 & Row3). fold U in Row1, Row2.
  set (y2 := IZR (Z.abs (second y v))). set (y3 u := IZR (Z.abs (third y v u))).
  apply (Rmult_le_compat_l (y1 v)) in Row1; [|apply Sign]. apply (Rmult_le_compat_l y2) in Row2; [|apply Sign].
  rewrite !plus_IZR, !mult_IZR. fold (y1 v) y2. set (factor := (_ - _ + _)%Z).
  pose proof (greatest_ok _ factor _ (switches_in_range b v Inside Node)) as Own.
  unfold factor at 1 in Own. repeat rewrite ?plus_IZR, ?minus_IZR, ?mult_IZR in Own.
  rewrite (real_sum_listed Lists v (fun u w => Z.abs (third y v u) * Z.abs w)%Z Node) in Own. fold U (y1 v) y2 in Own.
  set (arcs := sum_of _ _).
  assert (Arcs : U * (sum_neighbours N v (fun u => y1 u * c v u) - (y1 v + y2) * c_out N c v -
                      s v * sum_neighbours N v (fun u => IZR (Z.abs (third y v u) * Z.abs (edge_weight N v u))))
                 <= IZR arcs).
  { unfold arcs, c_out. rewrite (real_sum_listed Lists v _ Node).
    rewrite <- !sum_neighbours_scale, <- !sum_neighbours_minus, <- sum_neighbours_scale.
    apply sum_neighbours_le; [exact Node|]. intros u Edge.
    eapply Rle_trans; [|apply greatest_ok, (flow_in_range b v u Inside Edge)].
    rewrite !mult_IZR, !minus_IZR. fold U (y1 v) (y1 u) y2 (y3 u) (real_weight N v u).
    destruct (Row3 u Edge) as [_ Row]. apply (Rmult_le_compat_l (U * y3 u)) in Row; [lra|].
    apply Rmult_le_pos; [exact Unit|apply Sign]. }
  lra.
Qed.

Lemma dual_bound_ok b y : holds_solution b -> sum (size N) s <= Q2R (dual_bound b y).
Proof.
  intros Bound%(weak_duality b y (Zpos (common y))). rewrite <- mult_IZR, <- Pos2Z.inj_mul in Bound.
  unfold dual_bound. destruct integer.
  - assert (Sum : is_whole (sum (size N) s)).
    { clear - Whole. induction (size N) as [|n [a Earlier]]; [now exists 0%Z|].
      destruct (Whole eq_refl n n) as [[z Last] _]. exists (a + z)%Z. simpl. now rewrite plus_IZR, Earlier, Last. }
    destruct Sum as [z Sum]. rewrite Sum, <- mult_IZR in *.
    apply le_IZR, Z.div_le_lower_bound, IZR_le in Bound; [|easy]. unfold Q2R. cbn [Qnum Qden inject_Z]. lra.
  - apply le_div_iff; [now apply IZR_lt|]. cbn [Qnum Qden]. lra.
Qed.

Lemma no_empty_range b : holds_solution b -> has_empty_range b <> true.
Proof.
  intros Inside (v & Node%in_nodes & ([u w] & Listed & Empty)%existsb_exists)%existsb_exists.
  apply Z.ltb_lt, IZR_lt in Empty. destruct Listed as [[= <- <-]|[Edge <-]%Lists]; [..|exact Node].
  - pose proof (switches_in_range b v Inside Node) as Range. cbn [range fst snd] in Range. lra.
  - pose proof (flow_in_range b v u Inside Edge) as Range. cbn [range fst snd] in Range. lra.
Qed.

Lemma end_with_end v u k e v' u' k' : end_of (with_end v u k e) v' u' = Some k' ->
  v' = v /\ u' = u /\ k' = k \/ end_of e v' u' = Some k'.
Proof.
  unfold end_of, with_end. rewrite look_put. destruct (Nat.eqb_spec v' v) as [->|]; [|auto].
  rewrite look_put. destruct (Nat.eqb_spec u' u); [intros [= ->]|]; auto.
Qed.

Lemma branch_ok b v u k : integer = true -> holds_solution b ->
  holds_solution (Build_box (floors b) (with_end v u k (ceilings b))) \/
  holds_solution (Build_box (with_end v u (k + 1) (floors b)) (ceilings b)).
Proof.
  intros Integer Inside. assert (Value : is_whole (x v u)).
  { unfold x. destruct (v =? u)%nat; [apply (Whole Integer v v)|now apply Whole]. }
  destruct Value as [z Value], (Z.le_gt_cases z k); [left|right]; intros v' u' k'; split; try apply Inside;
    (intros [(-> & -> & ->)|Old]%end_with_end; [rewrite Value; apply IZR_le; lia|now apply Inside]).
Qed.

Lemma leaf_bounds_ok {A} (read : A -> result entry) tree : forall open bounds,
  leaf_bounds read tree open = Ok bounds -> Exists holds_solution open ->
  exists bound, In bound bounds /\ sum (size N) s <= Q2R bound.
Proof.
  induction tree as [|step tree IH]; intros [|b open] bounds Checked; try easy.
  cbn [leaf_bounds] in Checked. step Checked as found _. rewrite Exists_cons. destruct found as [v u k|y|y|].
  - step Checked as Integer. intros Open. apply (IH _ _ Checked). rewrite !Exists_cons.
    generalize (branch_ok b v u k Integer). tauto.
  - step Checked as others Rest. injection Checked as <-.
    intros [Inside|(bound & Listed & Bound)%(IH _ _ Rest)]; simpl; eauto using dual_bound_ok.
  - step Checked as Negative%Z.ltb_lt%IZR_lt. intros [Bound%(weak_duality b y 0)|Later]; [lra|eauto].
  - step Checked as Empty. intros [Inside%no_empty_range|Later]; [easy|eauto].
Qed.

Lemma whole_box_holds : holds_solution whole_box.
Proof. intros v u k. unfold end_of. cbn [whole_box floors ceilings]. now rewrite !look_constant. Qed.

End Program.
