(** * The bound of a leaf

    It has the three steps of docs/histories.md: the nodes pay, the edges collect, and the tolls
    of the first and the last colouring are bounded by squares. *)
From Coq Require Import Reals String ZArith List Bool Lia Lra.
From Switchbound Require Import Statement NetworkStatement IntegerSums.
From Switchbound Require Import HistoriesStatement NetworkHistoriesStatement Tolls Leaves.
From Switchbound Require Import Json Reading Results Tables Neighbourhoods Listing.
From Switchbound Require Import Cases Demands Paths Payments Squares.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope Z_scope.

(** ** Edges *)

Definition edges_of (L : listing) : list (nat * (nat * Z)) :=
  flat_map (fun u => map (pair u) (filter (fun other => (u <? fst other)%nat) (around (L u))))
    (seq 0 (order L)).

Section Listed.
Context {L : listing} {N : network} (Lists : lists L N).

Lemma in_edges_of u v w :
  In (u, (v, w)) (edges_of L) <-> edge N u v /\ (u < v)%nat /\ edge_weight N u v = w.
Proof.
  unfold edges_of. rewrite in_flat_map, <- (lists_size _ _ Lists). split.
  - intros (a & [_ Node]%in_seq & (b & [= -> ->] & [Listed Later%Nat.ltb_lt]%filter_In)%in_map_iff).
    now apply (lists_edges _ _ Lists) in Listed.
  - intros (Edge & Later%Nat.ltb_lt & Weight). pose proof (proj1 Edge) as Node.
    exists u. split; [apply in_seq; lia|].
    apply in_map, filter_In. now rewrite (lists_edges _ _ Lists).
Qed.

Lemma sum_neighbours_listed v (g : nat -> Z -> Z) : (v < size N)%nat ->
  sum_neighbours N v (fun u => IZR (g u (edge_weight N v u))) =
  IZR (sum_of (fun '(u, w) => g u w) (around (L v))).
Proof.
  intros Node.
  rewrite (sum_of_agree _ (fun other => g (fst other) (edge_weight N v (fst other))))
    by now intros [u w] [_ <-]%(lists_edges _ _ Lists).
  rewrite <- (sum_of_map (fun u => g u (edge_weight N v u))), <- (Zsum_listed (size N) (adj N v)).
  - rewrite Zsum_real. apply RealFacts.sum_ext. intros u. now destruct adj.
  - now apply Lists.
  - intros u. rewrite in_map_iff. split.
    + now intros ([u' w] & <- & [(_ & Inside & Joined) _]%(lists_edges _ _ Lists)).
    + intros [Inside Joined]. exists (u, edge_weight N v u). now rewrite (lists_edges _ _ Lists).
Qed.

Lemma sum_edges_listed (g : nat -> nat -> Z -> Z) :
  sum_edges N (fun u v => IZR (g u v (edge_weight N u v))) =
  IZR (sum_of (fun '(u, (v, w)) => g u v w) (edges_of L)).
Proof.
  set (forward u v w := if (u <? v)%nat then g u v w else 0).
  transitivity (sum (size N) (fun u =>
    sum_neighbours N u (fun v => IZR (forward u v (edge_weight N u v))))).
  - rewrite arcs_by_edges. apply pairs_agree. intros u v [Later _]. unfold forward.
    destruct (adj N u v), (Nat.ltb_spec u v), (Nat.ltb_spec v u); lia || lra.
  - unfold edges_of. rewrite sum_of_flat_map, sum_of_seq, Zsum_real, <- (lists_size _ _ Lists).
    apply Digraphs.sum_agree. intros u Node. rewrite (sum_neighbours_listed u (forward u) Node).
    rewrite sum_of_map, sum_of_filter. f_equal. apply sum_of_agree. now intros [v w].
Qed.
End Listed.

(** The sum of what the edges collect, up to the first that has no history. *)
Fixpoint collected {E} (best_of : E -> option amount) (edges : list E) (so_far : Z) : result amount :=
  match edges with
  | [] => Ok (Some so_far)
  | e :: edges =>
      match best_of e with
      | Some (Some most) => collected best_of edges (so_far + most)
      | Some None => Ok None
      | None => Rejected << "a loop in the history of an edge gains" >>
      end
  end.

Definition value_or_0 (found : option amount) : Z := match found with Some (Some z) => z | _ => 0 end.

Lemma collected_ok {E} (best_of : E -> option amount) edges total : forall so_far,
  (forall e, In e edges -> best_of e <> Some None) -> collected best_of edges so_far = Ok total ->
  total = Some (so_far + sum_of (fun e => value_or_0 (best_of e)) edges) /\
  forall e, In e edges -> best_of e = Some (Some (value_or_0 (best_of e))).
Proof.
  induction edges as [|e edges IH]; intros so_far Reached; cbn [collected sum_of].
  - intros [= <-]. now rewrite Z.add_0_r.
  - destruct (best_of e) as [[most|]|] eqn:First; [|now destruct (Reached e); [left|]|easy].
    intros [-> Later]%IH; [|auto with datatypes]. split; [f_equal; simpl; lia|].
    intros other [<-|Listed]; [now rewrite First|auto].
Qed.

(** ** The three steps *)

(** What one colouring owes at an edge whose ends differ, and at a node of colour 1. *)
Record tolls := { edge_toll : nat -> nat -> Z; own_toll : nat -> Z }.

Definition no_tolls : tolls := {| edge_toll _ _ := 0; own_toll _ := 0 |}.

Definition owed_by (L : listing) (T : tolls) (now : colouring) : Z :=
  sum_of (fun v => if now v then own_toll T v else 0) (seq 0 (order L)) +
  sum_of (fun '(u, (v, _)) => if xorb (now u) (now v) then edge_toll T u v else 0) (edges_of L).

Lemma nothing_owed L now : owed_by L no_tolls now = 0.
Proof.
  assert (Zeros : forall A (f : A -> Z) l, (forall a, f a = 0) -> sum_of f l = 0).
  { intros A f l Zero. induction l; simpl; now rewrite ?Zero. }
  unfold owed_by. rewrite !Zeros; [reflexivity|intros [u [v w]]; now destruct xorb|].
  intros v. now destruct (now v).
Qed.

(** The numbers of steps 1 and 2. *)
Record prices := { price : Z; row_of : nat -> list Z; first_tolls : tolls; last_tolls : tolls }.

Definition due_of (P : prices) (v : nat) (l : label) : Z :=
  match l with
  | Step _ _ _ | Middle _ => price P
  | Start _ true => - own_toll (first_tolls P) v
  | Finish _ true => - own_toll (last_tolls P) v
  | _ => 0
  end.

Section Steps.
Variables (L : listing) (D : table demands) (Q : question) (K : nat) (case : open_case) (P : prices).
Local Notation pole := (order L).

Definition accounts_of : table account :=
  let every := all_labels K in
  tabulate (account_of [] (fun _ => []) [] []) (order L) (fun v =>
    let (x, ds) := (L v, look D v) in
    let degree := whole_weight (around x) in
    account_of (labels_of K every (look (fates_of case) v)) (fun l => ds (need_of Q x degree l))
      (around x) (row_of P v)).

Definition best_of_edge (accounts : table account) closed (e : nat * (nat * Z)) : option amount :=
  let '(u, (v, w)) := e in
  let (one, two) := (look accounts u, look accounts v) in
  let (ahead, behind) := (orders_between closed u v, orders_between closed v u) in
  best_history (fun i j => breaks ahead i j || breaks behind j i)
    (edge_toll (first_tolls P) u v) (edge_toll (last_tolls P) u v) K
    (offers one v w) (offers two u w) (words one) (words two).

(** The spin of a node as a sign times another spin. A known colour uses the pole's, which is 1.
    The [side] is [fate_first] or [fate_last]. *)
Definition spin_of (side : fate -> bool) (v : nat) : Z * nat :=
  match look (fates_of case) v with
  | f :: others =>
      if forallb (fun other => eqb (side other) (side f)) others
      then (if side f then -1 else 1, pole) else (1, v)
  | [] => (1, v)
  end.

(** No colouring at that side owes more than this, over 4 * [fine]. *)
Definition most_owed side (T : tolls) (edges : list (nat * (nat * Z))) fine (forms : list linear) :=
  let spin := spin_of side in
  most_of_sum (map square forms ++
    map (fun v => cut_term (fine * own_toll T v) (spin v) (1, pole)) (seq 0 (order L)) ++
    map (fun '(u, (v, _)) => cut_term (fine * edge_toll T u v) (spin u) (spin v)) edges).

Context {N : network} (Lists : lists L N).
Hypothesis Implied : are_implied L D.
Variables (c : colouring) (vs : list nat).
Hypothesis Holds : holds_run K (order L) c vs case.

Let accounts := accounts_of.
Let best_of := best_of_edge accounts (closure (orders case)).
Let alive v l := In l (labels (look accounts v)).
Let pay v u l other := IZR (pick (payments (look accounts v) u (edge_weight N v u) l) other).

(** The same numbers as reals, for the theorems of Leaves.v. They use no other field. *)
Let real_leaf (T : tolls) : leaf := {|
  scale := IZR (price P); toll u v := IZR (edge_toll T u v); node_toll v := IZR (own_toll T v);
  best u v := IZR (value_or_0 (best_of (u, (v, edge_weight N u v))));
  share _ _ _ := 0%R; bonus _ _ := 0%R; spin _ := 0%R; fineness := 1%R; columns := O;
  factor _ _ := 0%R |}.
Let first_leaf := real_leaf (first_tolls P).
Let last_leaf := real_leaf (last_tolls P).

Lemma own_label_listed v l : (v < size N)%nat ->
  occurs K l (word K vs v) (c v) (after c vs v) -> alive v l.
Proof.
  rewrite (lists_size _ _ Lists). intros Node. unfold alive, accounts, accounts_of.
  rewrite look_tabulate by exact Node. now apply in_labels_of, Holds.
Qed.

Lemma own_word_listed v w colour : (v < size N)%nat ->
  alive v (Finish w colour) -> In w (words (look accounts v)).
Proof.
  rewrite (lists_size _ _ Lists). intros Node. unfold alive, accounts, accounts_of.
  rewrite look_tabulate by exact Node. apply in_words_of.
Qed.

Lemma best_of_ok u v most x : edge N u v -> best_of (u, (v, edge_weight N u v)) = Some most ->
  edge_history K (conditions (orders case)) alive pay (toll first_leaf) (toll last_leaf) u v x ->
  covered most x.
Proof.
  intros (NodeU & NodeV & _). apply best_history_ok.
  - intros l Alive. eexists. split; [apply offers_ok, Alive|reflexivity].
  - intros l Alive. rewrite weight_symmetric. eexists. split; [apply offers_ok, Alive|reflexivity].
  - reflexivity.
  - reflexivity.
  - unfold breaks. now rewrite !andb_false_r.
  - intros su sv [Early%breaks_ok|Early%breaks_ok]%orb_prop; [now left|now right].
  - intros w colour. now apply own_word_listed.
  - intros w colour. now apply own_word_listed.
Qed.

Lemma every_edge_has_a_history e : In e (edges_of L) -> best_of e <> Some None.
Proof.
  destruct e as [u [v w]]. intros (Edge & _ & <-)%(in_edges_of Lists) Nothing.
  exact (best_of_ok u v None _ Edge Nothing
           (run_history N K _ c vs (proj2 Holds) alive _ _ pay own_label_listed u v Edge)).
Qed.

Lemma tolls_listed T now : all_tolls N (real_leaf T) now = IZR (owed_by L T now).
Proof.
  unfold all_tolls, owed_by. rewrite plus_IZR, Rplus_comm. f_equal.
  - rewrite sum_of_seq, Zsum_real, <- (lists_size _ _ Lists). apply RealFacts.sum_ext.
    intros v. now destruct (now v).
  - rewrite <- (sum_edges_listed Lists
                  (fun u v _ => if xorb (now u) (now v) then edge_toll T u v else 0)).
    apply pairs_agree. intros u v _. unfold toll_due. now destruct xorb.
Qed.

Lemma run_is_paid_for total : candidate N Q c vs ->
  (forall v, (v < order L)%nat -> defaulter (due_of P v) (around (L v)) (look accounts v) = None) ->
  collected best_of (edges_of L) 0 = Ok total ->
  exists most, total = Some most /\
    price P * Z.of_nat (length vs) <=
    most + owed_by L (first_tolls P) c + owed_by L (last_tolls P) (after c vs).
Proof.
  intros [Legal _ Unextendable] Pays [-> Found]%collected_ok; [|exact every_edge_has_a_history].
  eexists. split; [reflexivity|]. apply le_IZR.
  rewrite mult_IZR, <- INR_IZR_INZ, Z.add_0_l, !plus_IZR, <- !tolls_listed.
  rewrite (sum_of_agree _ (fun '(u, (v, w)) => value_or_0 (best_of (u, (v, w)))))
    by now intros [? []].
  rewrite <- (sum_edges_listed Lists (fun u v w => value_or_0 (best_of (u, (v, w))))).
  apply (length_le_collected N K _ c vs (proj2 Holds) alive first_leaf last_leaf pay
           own_label_listed Q Legal Unextendable).
  - intros v l now Node Alive Met. set (a := look accounts v).
    replace (network_due _ _ v l) with (IZR (due_of P v l))
      by (destruct l as [? []| | |? []]; simpl; auto using opp_IZR).
    eapply Rle_trans; [|right; symmetry; apply (sum_neighbours_listed Lists v
                          (fun u w => pick (payments a u w l) (now u)) Node)].
    apply IZR_le, (no_defaulter Lists Q); trivial;
      rewrite (lists_size _ _ Lists) in Node; [|now apply Pays].
    unfold a, accounts, accounts_of. rewrite look_tabulate by exact Node. apply Implied.
  - intros u v x Edge Later. apply (best_of_ok u v (Some _) x Edge), Found.
    now apply (in_edges_of Lists).
Qed.

(** Step 3, for the colours [now] that the run has at one side. *)
Variables (side : fate -> bool) (now : colouring).
Hypothesis Side : forall v, side (fate_in K c vs v) = now v.

Let spins a := if (a =? pole)%nat then 1 else if now a then -1 else 1.

Lemma spin_of_ok v : (v < order L)%nat ->
  fst (spin_of side v) * spins (snd (spin_of side v)) = if now v then -1 else 1.
Proof.
  intros Node. pose proof (proj1 Holds v Node) as Own. unfold spin_of, spins.
  destruct look as [|f others]; [easy|]. destruct forallb eqn:Known; cbn [fst snd].
  - rewrite Nat.eqb_refl, Z.mul_1_r, <- Side. destruct Own as [->|Other]; [reflexivity|].
    rewrite forallb_forall in Known. now rewrite <- (eqb_prop _ _ (Known _ Other)).
  - destruct (Nat.eqb_spec v pole); lia.
Qed.

Lemma most_owed_ok T fine forms :
  4 * fine * owed_by L T now <= most_owed side T (edges_of L) fine forms.
Proof.
  assert (Spins : forall a, spins a = 1 \/ spins a = -1).
  { intros a. unfold spins. destruct (a =? pole)%nat, (now a); auto. }
  unfold most_owed, owed_by. rewrite <- (most_of_sum_ok spins Spins), !sum_of_app, !sum_of_map.
  rewrite Z.mul_add_distr_l, <- !sum_of_scale, <- (Z.add_0_l (_ + _)) at 1.
  apply Z.add_le_mono; [|apply Z.add_le_mono; apply sum_of_le].
  - induction forms as [|form forms IH]; [reflexivity|].
    apply Z.add_nonneg_nonneg; auto using square_nonneg.
  - intros v [_ Node]%in_seq. rewrite cut_term_value, spin_of_ok by easy.
    unfold spins. cbn [fst snd]. rewrite Nat.eqb_refl. destruct (now v); lia.
  - intros [u [v w]] [(NodeU & NodeV & _) _]%(in_edges_of Lists). rewrite (lists_size _ _ Lists) in *.
    rewrite cut_term_value, !spin_of_ok by easy. destruct (now u), (now v); cbn [xorb]; lia.
Qed.
End Steps.

(** ** A leaf of a document *)

Definition largest_number : Z := 2 ^ 62.
Definition most_in_square : Z := 4096.

Definition is_plain (value : json) : bool :=
  match value with Number z => Z.abs z <? largest_number | _ => false end.
Definition number_of (value : json) : Z := match value with Number z => z | _ => 0 end.

(** A list of so many JSON integers. They are left as they are, to save a copy. *)
Definition plain_numbers (count : nat) (name : string) (value : json) : result (list json) :=
  let* values := items name value in
  insist (length values =? count)%nat else << name; " must have "; figure count; " entries" >> in
  insist forallb is_plain values else << name; ": not 63-bit integers" >> in
  Ok values.

Definition read_positive (key : string) (leaf : json) : result Z :=
  let* z := get integer key leaf in
  insist (0 <? z) && (z <=? largest_number) else << key; " is not from 1 to "; largest_number >> in
  Ok z.

Definition read_form (pole : nat) (name : string) (value : json) : result linear :=
  match value with
  | Items [nodes; coefficients] =>
      let* nodes := list_of index "a square's nodes" nodes in
      let count := length nodes in
      let* coefficients := plain_numbers count "a square" coefficients in
      let form := merge_all Z.add (fun '(a, k) => [(a, number_of k)]) (combine nodes coefficients) in
      insist (Z.of_nat count <=? most_in_square) && forallb (fun a => (a <=? pole)%nat) nodes &&
             (length form =? count)%nat
      else << "a square has too many nodes, or one that is unknown or repeated" >> in
      Ok form
  | _ => is_not name value "a list of nodes and a list of coefficients"
  end.

(** The [holder] of the first tolls is the leaf, and that of the last is its entry "last". *)
Definition read_tolls (n : nat) (edges : list (nat * (nat * Z))) (holder : json) : result tolls :=
  let* of_edges := get (plain_numbers (length edges)) "tolls" holder in
  let* of_nodes := get (plain_numbers n) "node_tolls" holder in
  let of_edges := fold_left (fun t '((u, (v, _)), z) => put u (put v (number_of z) (look t u)) t)
                    (combine edges of_edges) (constant (constant 0)) in
  let of_nodes := of_list 0 (map number_of of_nodes) in
  Ok (Build_tolls (fun u v => look (look of_edges u) v) (look of_nodes)).

Definition read_prices (n : nat) edges (leaf : json) (last_holder : option json) :=
  let* scale := read_positive "scale" leaf in
  let* first := read_tolls n edges leaf in
  let* last := match last_holder with
               | Some holder => let* _ := only_keys ["tolls"; "node_tolls"; "squares"] holder in
                                read_tolls n edges holder
               | None => Ok no_tolls
               end in
  let* rows := get (list_of items) "payments" leaf in
  insist (length rows =? n)%nat else << "payments must have "; figure n; " entries" >> in
  let rows := of_list [] rows in
  Ok (rows, Build_prices scale (fun v => map number_of (look rows v)) first last).

Definition role (l : label) : string :=
  match l with Start _ _ => "start" | Finish _ _ => "end" | _ => "switch" end.

Definition check_node (P : prices) (v : nat) (x : node) (a : account) (row : list json) :=
  let degree := length (around x) in
  let count := list_sum (map (fun l => length (demands_of a l) + degree)%nat (labels a)) in
  let* _ := plain_numbers count "a node's payments" (Items row) in
  match defaulter (due_of P v) (around x) a with
  | Some l => Rejected << "a "; role l; " of a part's node "; figure v; " pays too little" >>
  | None => Ok tt
  end.

Definition read_owed (L : listing) case side T edges (fine : Z) (holder : json) : result Z :=
  let* forms := get (list_of (read_form (order L))) "squares" holder in
  Ok (most_owed L case side T edges fine forms).

(** The format 1 ignores the key "last". *)
Definition leaf_bound (document : json) (L : listing) D edges (Q : question) (K : nat)
    (case : open_case) (leaf : json) :=
  let last_holder := if in_format_2 document then optional "last" leaf else None in
  let* (rows, P) := read_prices (order L) edges leaf last_holder in
  let accounts := accounts_of L D Q K case P in
  let* _ := each_decided (fun v => check_node P v (L v) (look accounts v) (look rows v))
              (seq 0 (order L)) in
  let* total := collected (best_of_edge K P accounts (closure (orders case))) edges 0 in
  match total with
  | None => Ok 0  (* the case has no run *)
  | Some most =>
      let* fine := read_positive "fineness" leaf in
      let* at_first := read_owed L case fate_first (first_tolls P) edges fine leaf in
      let* at_last := match last_holder with
                      | Some holder => read_owed L case fate_last (last_tolls P) edges fine holder
                      | None => Ok 0
                      end in
      Ok ((4 * fine * most + at_first + at_last) / (4 * fine * price P))
  end.

Lemma read_positive_ok key leaf z : read_positive key leaf = Ok z -> 0 < z.
Proof. intros Read. step Read as found _. step Read as Range. injection Read as <-. lia. Qed.

Lemma read_prices_ok n edges leaf last_holder rows P :
  read_prices n edges leaf last_holder = Ok (rows, P) ->
  0 < price P /\ (last_holder = None -> last_tolls P = no_tolls).
Proof.
  intros Read. step Read as scale Positive%read_positive_ok. step Read as first _.
  step Read as last Last. step Read as ? _. step Read as _. injection Read as _ <-.
  split; [exact Positive|]. intros ->. now injection Last as <-.
Qed.

Lemma read_owed_ok {L N} (Lists : lists L N) {K c vs case side T fine holder most} now :
  holds_run K (order L) c vs case -> read_owed L case side T (edges_of L) fine holder = Ok most ->
  (forall v, side (fate_in K c vs v) = now v) -> 4 * fine * owed_by L T now <= most.
Proof.
  intros Holds Read Side. step Read as forms _. injection Read as <-.
  now apply (most_owed_ok L K case Lists c vs Holds).
Qed.

Theorem leaf_bound_ok {L N} (Lists : lists L N) document D Q K case leaf bound c vs :
  are_implied L D -> leaf_bound document L D (edges_of L) Q K case leaf = Ok bound ->
  candidate N Q c vs -> holds_run K (order L) c vs case -> Z.of_nat (length vs) <= bound.
Proof.
  intros Implied Checked Candidate Holds. step Checked as [rows P] [Price NoLast]%read_prices_ok.
  step Checked as ? Nodes. step Checked as total Collected.
  apply (run_is_paid_for L D Q K case P Lists Implied c vs Holds) in Collected as (most & -> & Paid);
    [|exact Candidate|].
  - step Checked as fine Fine%read_positive_ok.
    step Checked as at_first First. step Checked as at_last Last.
    apply (read_owed_ok Lists c Holds) in First; [|reflexivity].
    assert (4 * fine * owed_by L (last_tolls P) (after c vs) <= at_last).
    { destruct (if in_format_2 document then _ else _);
        [now apply (read_owed_ok Lists _ Holds Last)|].
      injection Last as <-. rewrite NoLast, nothing_owed; [lia|reflexivity]. }
    apply (f_equal (fun r => match r with Ok z => z | _ => 0 end)) in Checked as <-.
    apply (Z.mul_le_mono_nonneg_l _ _ (4 * fine)) in Paid; [|lia].
    apply Z.div_le_lower_bound; lia.
  - intros v Node. apply each_decided_ok with (a := v) in Nodes; [|apply in_seq; lia].
    step Nodes as ? _. now destruct defaulter.
Qed.
