(** * What the labels of a node pay its edges

    The proofs treat an account as any function from labels and neighbours to numbers. How it is
    read from a leaf matters only for whether the leaf is accepted. *)
From Coq Require Import ZArith List Bool Lia.
From Switchbound Require Import Statement NetworkStatement.
From Switchbound Require Import HistoriesStatement NetworkHistoriesStatement Leaves.
From Switchbound Require Import Tables Neighbourhoods Listing Demands Paths.
Import ListNotations.
Local Open Scope Z_scope.

(** ** Accounts *)

(** A label has a bonus for each of its demands. The bonuses, and the shares of each neighbour, are
    in the order of the labels. *)
Record account := {
  labels : list label; words : list nat; demands_of : label -> list demand;
  bonuses : list (list Z); shares : table (list Z) }.

Definition same_label (a b : label) : bool :=
  match a, b with
  | Start w c, Start w' c' | Finish w c, Finish w' c' => eqb c c' && (w =? w')%nat
  | Step w made c, Step w' made' c' => eqb c c' && (w =? w')%nat && (made =? made')%nat
  | Middle c, Middle c' => eqb c c'
  | _, _ => false
  end.

Lemma same_label_refl l : same_label l l = true.
Proof. destruct l; simpl; now rewrite ?Nat.eqb_refl, eqb_reflx. Qed.

Fixpoint value_for {A} (default : A) (l : label) (keys : list label) (values : list A) : A :=
  match keys, values with
  | key :: keys, value :: values =>
      if same_label l key then value else value_for default l keys values
  | _, _ => default
  end.

Definition words_of (keys : list label) : list nat :=
  nodup Nat.eq_dec (flat_map (fun l => match l with Finish w _ => [w] | _ => [] end) keys).

Lemma in_words_of keys w colour : In (Finish w colour) keys -> In w (words_of keys).
Proof. intros Listed. apply nodup_In, in_flat_map. exists (Finish w colour). simpl. auto. Qed.

(** A leaf lists for each label its bonuses, and then a share for each neighbour. This gives the
    bonuses, and the numbers from the first share on. *)
Fixpoint rows_of (ds : label -> list demand) (degree : nat) (keys : list label) (numbers : list Z) :=
  match keys with
  | [] => []
  | l :: keys =>
      let count := length (ds l) in
      let rest := skipn count numbers in
      (firstn count numbers, rest) :: rows_of ds degree keys (skipn degree rest)
  end.

Fixpoint put_columns (others : neighbours) (rows : list (list Z)) (columns : table (list Z)) :=
  match others with
  | [] => columns
  | (u, _) :: others => put_columns others (map (@tl Z) rows) (put u (map (hd 0) rows) columns)
  end.

Definition account_of (keys : list label) ds (others : neighbours) (numbers : list Z) : account :=
  let rows := rows_of ds (length others) keys numbers in {|
    labels := keys; words := words_of keys; demands_of := ds; bonuses := map fst rows;
    shares := put_columns others (map snd rows) (constant []) |}.

(** ** Payments *)

Definition bonuses_for (a : account) (l : label) : list (demand * Z) :=
  combine (demands_of a l) (value_for [] l (labels a) (bonuses a)).

(** What a label pays the neighbour u, over an edge of the weight w. *)
Definition payments (a : account) (u : nat) (w : Z) : label -> Z * Z :=
  let column := look (shares a) u in fun l =>
  let share := value_for 0 l (labels a) column in
  let with_bonus := share + sum_of (fun '(d, bonus) => worth_of d u w * bonus) (bonuses_for a l) in
  both (fun other => if xorb (good l other) (w <? 0) then with_bonus else share).

Definition offers (a : account) (u : nat) (w : Z) (l : label) : offer :=
  if existsb (same_label l) (labels a) then Some (payments a u w l) else None.

Lemma offers_ok a u w l : In l (labels a) -> offers a u w l = Some (payments a u w l).
Proof.
  intros Listed. unfold offers. rewrite (proj2 (existsb_exists _ _)); eauto using same_label_refl.
Qed.

Definition need_of (Q : question) (x : node) (degree : Z) (l : label) : Z :=
  match l, Q with
  | Step _ _ colour, _ | Middle colour, _ => need x colour
  | Start _ _, Starting _ | Finish _ _, Ending _ => 0
  | Start _ colour, _ => degree - need x (negb colour) + 1
  | Finish _ colour, _ => degree - need x colour + 1
  end.

(** The first label of a node that may pay too little. *)
Definition defaulter (due_of : label -> Z) (others : neighbours) (a : account) : option label :=
  let columns := map (fun other => look (shares a) (fst other)) others in
  find (fun l =>
    let earned := bonuses_for a l in
    let paid := sum_of (value_for 0 l (labels a)) columns +
                sum_of (fun '(d, bonus) => least d * bonus) earned in
    existsb (fun '(_, bonus) => bonus <? 0) earned || (paid <? due_of l)) (labels a).

Lemma bonuses_are_paid others need test ds : Forall (is_implied others need) ds ->
  need <= weight_if test others -> forall numbers, let earned := combine ds numbers in
  existsb (fun '(_, bonus) => bonus <? 0) earned = false ->
  sum_of (fun '(d, bonus) => least d * bonus) earned <=
  sum_of (fun '(u, w) =>
    if test u w then sum_of (fun '(d, bonus) => worth_of d u w * bonus) earned else 0)
    others.
Proof.
  intros Implied Met. induction Implied as [|d ds Follows _ IH]; intros [|bonus numbers]; simpl.
  1-3: intros _; clear; induction others as [|[u w] others]; simpl; [|destruct test]; lia.
  intros [Sign%Z.ltb_ge Others%IH]%orb_false_elim.
  rewrite (Z.add_le_mono _ _ _ _ (Z.mul_le_mono_nonneg_r _ _ _ Sign (Follows test Met)) Others).
  unfold worth_if. clear.
  induction others as [|[u w] others]; simpl; [|destruct test]; lia.
Qed.

Theorem no_defaulter {L N} (Lists : lists L N) Q due_of v a l now : (v < size N)%nat ->
  let others := around (L v) in
  Forall (is_implied others (need_of Q (L v) (whole_weight others) l)) (demands_of a l) ->
  defaulter due_of others a = None -> In l (labels a) -> need_is_met N Q v l now ->
  due_of l <= sum_of (fun '(u, w) => pick (payments a u w l) (now u)) others.
Proof.
  intros Node others Implied Passed Listed Met.
  apply find_none with (x := l) in Passed; [|exact Listed].
  apply orb_false_elim in Passed as [Signs Enough%Z.ltb_ge].
  apply (Z.le_trans _ _ _ Enough).
  set (is_good u w := xorb (good l (now u)) (w <? 0)).
  assert (Need : need_of Q (L v) (whole_weight others) l <= weight_if is_good others).
  { unfold others. rewrite <- (weight_towards_listed Lists), <- (degree_listed Lists) by exact Node.
    destruct l, Q; cbn [need_of]; rewrite <- ?(lists_need _ _ Lists) by exact Node; exact Met. }
  pose proof (bonuses_are_paid _ _ _ _ Implied Need _ Signs) as Bonuses.
  apply (Z.le_trans _ _ _ (proj1 (Z.add_le_mono_l _ _ _) Bonuses)). clear.
  induction others as [|[u w] others IH]; [reflexivity|]. cbn [map sum_of fst].
  unfold payments at 1, bonuses_for. rewrite pick_both. fold (is_good u w).
  destruct (is_good u w); lia.
Qed.
