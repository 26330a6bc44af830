(** * The kind "bound": a solution from below, and a tree of multipliers from above

    No proof rests on how the variables and the rows are numbered. *)
From Coq Require Import String ZArith QArith Qround Qreals Reals List Bool Lia Lra.
From Switchbound Require Import Statement RealFacts Neighbours NetworkStatement NetworkCps.
From Switchbound Require Import ClaimStatement BoundStatement Json Reading BoundReading Results.
From Switchbound Require Import Tables Neighbourhoods Listing CpsRows Duality.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** ** Reading the evidence *)

Fixpoint common_denominator (limit : Z) (numbers : list Q) (common : Z) : result positive :=
  match numbers with
  | [] => Ok (Z.to_pos common)
  | q :: rest =>
      let scaled := Qnum q * common in
      let common := if scaled mod QDen q =? 0 then common else common * (QDen q / Z.gcd scaled (QDen q)) in
      insist common <=? limit else << "a common denominator is above the limit of 10^600" >> in
      common_denominator limit rest common
  end.

Definition times (common : positive) (q : Q) : Z := Qnum q * Zpos common / QDen q.

(** [arc_at] gives the arc with a number, and [number_of] the number of an arc. *)
Record numbering := {
  node_total : nat; arc_total : nat; arc_at : nat -> nat * nat; number_of : nat -> table nat;
  denominator_limit : Z }.

Definition numbering_of (d : description) : numbering :=
  let arcs := map (fun '(v, (u, _)) => (v, u)) (arcs_of d) in
  let count := length arcs in
  let by_node := grouped (map (fun '((v, u), i) => (v, (u, i))) (combine arcs (seq 0 count))) in
  let numbers := tabulate (constant O) (node_count d) (fun v => of_pairs O (look by_node v)) in
  let by_number := of_list (O, O) arcs in
  Build_numbering (node_count d) count (look by_number) (look numbers) (10 ^ 600).

Definition read_multipliers (names : numbering) (body : json) : result multipliers :=
  let (n, arcs, _, number, limit) := names in
  let* pairs := list_of (a_pair index exact) "a leaf" body in
  insist forallb (fun '(i, y) => (i <? arcs + 2 * n)%nat && (0 <=? Qnum y)) pairs
  else << "a multiplier is negative, or is for a row that does not exist" >> in
  let* common := common_denominator limit (map snd pairs) 1 in
  let y := fold_left (fun t '(i, y) => put i (times common y + look t i) t) pairs (constant 0) in
  Ok (Build_multipliers (fun v => look y (arcs + v)) (fun v => look y (arcs + n + v))
        (fun v => let number := number v in fun u => look y (look number u)) common).

Definition read_entry (names : numbering) (value : json) : result entry :=
  match value with
  | Object [(key, body)] =>
      if String.eqb key "branch" then
        let* (j, k) := a_pair integer integer "a branch" body in
        insist (0 <=? j) && (j <? Z.of_nat (node_total names + arc_total names))
        else << "there is no variable "; j >> in
        let j := Z.to_nat j in
        let (v, u) := if (j <? node_total names)%nat then (j, j) else arc_at names (j - node_total names) in
        Ok (Branch v u k)
      else
        let* leaf := one_of [("dual", Dual); ("infeasible", match body with Items [] => fun _ => Empty_range
                                                                           | _ => Infeasible end)]
                       "the key of a leaf" key in
        let* y := read_multipliers names body in Ok (leaf y)
  | _ => Rejected << "a tree entry must have one key" >>
  end.

(** ** The solution *)

(** The values [s] and [c] are those of the solution times [common]. *)
Definition solves_at (L : listing) (unit common : Z) (r : rows) (s : Z) (c : nat -> nat -> Z) (v : nat) :=
  let out := sum_of (fun '(u, _) => c v u) (around (L v)) in
  let into := sum_of (fun '(u, _) => c u v) (around (L v)) in
  (0 <=? s) && match ceiling r with Some most => s <=? most * common | None => true end &&
  (waste r * s + unit * (out - into) <=? supply r * common) &&
  (unit * out - spare r * s <=? slack r * common) &&
  forallb (fun '(u, w) => let passed := c v u in (0 <=? passed) && (passed <=? Z.abs w * s)) (around (L v)).

Definition solution_value (L : listing) (unit : Z) (row : nat -> rows) (integer : bool) (names : numbering)
    (document : json) : result Q :=
  let* values := get (list_of exact) "solution" document in
  insist (length values =? node_total names + arc_total names)%nat
  else << "the solution must have an entry for each variable" >> in
  let* common := common_denominator (denominator_limit names) values 1 in
  insist implb integer (Zpos common =? 1) else << "the solution is not integral" >> in
  let x := of_list 0 (map (times common) values) in
  let c v u := look x (node_total names + look (number_of names v) u) in
  let* _ := all_pass (fun v => solves_at L unit (Zpos common) (row v) (look x v) c v) (seq 0 (order L))
              (fun v => << "the solution breaks a condition at node "; figure v >>) in
  Ok (sum_of (look x) (seq 0 (order L)) # common).

Lemma solves_at_ok {L N} (Lists : lists L N) unit common r s c v : (v < size N)%nat -> 0 < common ->
  solves_at L unit common r (s v) c v = true ->
  meets_rows unit r N (fun v => / IZR common * IZR (s v))%R (fun v u => / IZR common * IZR (c v u))%R v.
Proof.
  intros Node Positive%IZR_lt. unfold solves_at, meets_rows, c_out, c_in.
  rewrite !andb_true_iff, !Z.leb_le, forallb_forall, !sum_neighbours_scale.
  rewrite <- (real_sum_listed Lists v (fun u _ => c v u)), <- (real_sum_listed Lists v (fun u _ => c u v)) by exact Node.
  intros [[[[Sign Ceiling] Row1] Row2] Row3].
  assert (Divided : forall a b a' b', a <= b -> (a' - b' = / IZR common * (IZR a - IZR b) -> a' <= b')%R).
  { apply Rinv_0_lt_compat in Positive. clear - Positive. intros a b a' b' Less%IZR_le Same. nra. }
  assert (Arcs : forall u, edge N v u -> 0 <= c v u <= Z.abs (edge_weight N v u) * s v).
  { intros u Edge. specialize (Row3 (u, edge_weight N v u) ltac:(now apply Lists)). clear - Row3. cbv beta iota zeta in Row3. lia. }
  repeat split;
    [apply (Divided _ _ _ _ Sign)|intros most Has; rewrite Has in Ceiling; apply Z.leb_le in Ceiling; apply (Divided _ _ _ _ Ceiling)
    |apply (Divided _ _ _ _ Row1)|apply (Divided _ _ _ _ Row2)
    |apply (Divided _ _ _ _ (proj1 (Arcs u ltac:(assumption))))|apply (Divided _ _ _ _ (proj2 (Arcs u ltac:(assumption))))];
    unfold real_weight; repeat rewrite ?plus_IZR, ?minus_IZR, ?mult_IZR; field; lra.
Qed.

Lemma solution_value_ok {L N} (Lists : lists L N) unit row integer names document value :
  solution_value L unit row integer names document = Ok value -> exists s c,
  (forall v, (v < size N)%nat -> meets_rows unit (row v) N s c v) /\
  (integer = true -> forall u v, is_whole (s v) /\ is_whole (c u v)) /\ sum (size N) s = Q2R value.
Proof.
  intros Checked. step Checked as values _. step Checked as _. step Checked as common _. step Checked as Integral.
  step Checked as ? Solves. injection Checked as <-. eexists _, _. split; [|split].
  - intros v Node. apply all_pass_ok with (a := v) in Solves; [|now apply (in_nodes L Lists)].
    exact (solves_at_ok Lists _ (Zpos common) _ _ _ v Node eq_refl Solves).
  - intros -> u v. apply (Z.eqb_eq (Zpos common) 1) in Integral as ->. rewrite Rinv_1, !Rmult_1_l. split; eexists; reflexivity.
  - unfold Q2R. cbn [Qnum Qden]. now rewrite sum_scale, (real_sum_of_nodes Lists), Rmult_comm.
Qed.

(** ** The whole document *)

(** A fraction in lowest terms. A long one is rounded this way, to six places. *)
Definition shown (round : Q -> Z) (q : Q) : message :=
  let factor := Z.gcd (Qnum q) (QDen q) in
  let (above, below) := (Qnum q / factor, QDen q / factor) in
  if below =? 1 then << above >>
  else if Z.abs above * below <? 10 ^ 40 then << above; "/"; below >>
  else let millionths := round (q * inject_Z (10 ^ 6))%Q in
       (if millionths <? 0 then << "-" >> else []) ++ << Z.abs millionths / 10 ^ 6; "." >> ++
       map (fun place => Number (Z.abs millionths / 10 ^ place mod 10)) [5; 4; 3; 2; 1; 0].

Definition same_fraction (name : string) (claimed found : Q) : result unit :=
  insist Qeq_bool claimed found
  else << "the claim has "; name; " = " >> ++ shown Qfloor claimed ++
       << ", but the evidence gives " >> ++ shown Qfloor found in Ok tt.

Definition highest (first : Q) (others : list Q) : Q :=
  fold_right (fun a b => if Qle_bool a b then b else a) first others.

Lemma highest_ok first others q : In q (first :: others) -> (q <= highest first others)%Q.
Proof.
  induction others as [|a others IH]; [intros [<-|[]]; apply Qle_refl|]. simpl in *.
  pose proof (Qle_bool_iff a (highest first others)) as Compared.
  assert (Cases : In q [a] \/ (q <= highest first others)%Q -> (q <= if Qle_bool a (highest first others) then highest first others else a)%Q).
  { destruct Qle_bool; intros [[<-|[]]|Below]; [now apply Compared|exact Below|apply Qle_refl|].
    apply (Qle_trans _ _ _ Below), Qlt_le_weak, Qnot_le_lt. now intros Less%Compared. }
  simpl in Cases. tauto.
Qed.

Definition check_model (document : json) : result unit :=
  let others := if in_format_2 document then [] else ["relaxed"; "tight"; "cuts"] in
  let* model := get (one_of (map (fun name => (name, name)) ("cps" :: others))) "model" document in
  if String.eqb model "cps" then Ok tt
  else Undecided << "the proved checker does not cover the model "; model >>.

Definition check_bound (document : json) : result message :=
  let* _ := check_model document in
  let* claim := read_bound document in
  let (d, integer, value, upper) := claim in
  let* _ := known_keys document (network_keys ++ ["model"; "integer"; "solution"; "tree"]) document in
  let* _ := claim_keys ["value"; "upper"] document in
  let* L := check_network document d in
  let nodes := seq 0 (order L) in
  let k := quarter_unit d in
  let rules := of_pairs (common_rule d) (own_rules d) in
  let rows := tabulate (Build_rows 0 0 0 0 None) (order L) (fun v => rows_of k (look rules v) (L v)) in
  let* _ := all_pass (has_ceiling (look rows)) nodes (fun v => << "node "; figure v; " wastes nothing" >>) in
  let all_supply := sum_of (fun v => supply (look rows v)) nodes in
  let most := tabulate 0 (order L) (most_switches (look rows) all_supply) in
  let names := numbering_of d in
  let* found := solution_value L (4 * k) (look rows) integer names document in
  let* _ := same_fraction "value" value found in
  let* tree := get items "tree" document in
  let* bounds := leaf_bounds L (Z.to_pos (4 * k)) (look rows) integer (look most) (read_entry names) tree [whole_box] in
  let* _ := same_fraction "upper" upper (highest (hd found bounds) bounds) in
  Ok (shown Qfloor value ++ << " <= optimum <= " >> ++ shown Qceiling upper ++
      << " for the cps "; if integer then "ILP" else "LP"; " on "; figure (order L); " nodes" >> ++
      setting document (common_rule d)).

Theorem check_bound_sound : sound check_bound read_bound bound_holds.
Proof.
  intros document sentence Checked. step Checked as ? _. step Checked as claim Read.
  exists claim. split; [exact Read|]. destruct claim as [d integer value upper].
  do 2 step Checked as ? _. step Checked as L Network. step Checked as ? Ceilings.
  step Checked as found Solution. step Checked as ? [Value%Qeq_bool_eq%Qeq_eqR _]%insist_ok.
  step Checked as tree _. step Checked as bounds Tree. step Checked as ? [Upper%Qeq_bool_eq%Qeq_eqR _]%insist_ok.
  clear Checked. apply (check_network_ok _ _ _ _ Network). intros N (_ & Follows & _) [Lists _ _].
  destruct (quarter_unit_ok d) as [Positive Divides]. set (rows := tabulate (Build_rows _ _ _ _ _) _ _) in *.
  assert (Rows : forall s c v, (v < size N)%nat ->
            cps_at (rule_of d v) N s c v <-> meets_rows (4 * quarter_unit d) (look rows v) N s c v).
  { intros s c v Node. unfold rows. rewrite look_tabulate, look_of_pairs by now rewrite <- (lists_size _ _ Lists).
    exact (rows_are_conditions Lists _ _ v Positive (Divides v) Node s c). }
  assert (Bound : forall s c, cps_solution d integer N s c -> (sum (size N) s <= Q2R upper)%R).
  { intros s c [Conditions Whole].
    assert (Meets : forall v, (v < size N)%nat ->
              meets_rows (Zpos (Z.to_pos (4 * quarter_unit d))) (look rows v) N s c v).
    { intros v Node. rewrite Z2Pos.id by lia. apply Rows; auto. }
    apply leaf_bounds_ok with (N := N) (s := s) (c := c) in Tree as (bound & Listed & Below); trivial.
    - rewrite Upper. apply (Rle_trans _ _ _ Below), Qle_Rle, highest_ok. now right.
    - intros v Node. rewrite look_tabulate by now rewrite <- (lists_size _ _ Lists).
      exact (most_switches_ok L _ _ Lists s c Meets v (all_pass_ok _ _ _ _ Ceilings) Node).
    - left. apply whole_box_holds. }
  split; [|split; [|exact Bound]].
  - intros p c vs (s & passes & Solves & <-)%(run_is_solution d integer); eauto.
  - destruct (solution_value_ok Lists _ _ _ _ _ _ Solution) as (s & c & Meets & Whole & Sum).
    exists s, c. split; [split; [|exact Whole]|congruence]. intros v Node. apply Rows; auto.
Qed.
