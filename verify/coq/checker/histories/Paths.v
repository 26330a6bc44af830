(** * The most that an edge collects

    Fix the words of the two ends. A history then walks through a grid, whose cell (i, j) holds the
    states in which the ends have made i and j steps. Only middle switches stay within a cell. So
    the longest paths are found row by row, with a few rounds of relaxation inside each cell. *)
From Coq Require Import Reals ZArith List Bool Lia Lra.
From Switchbound Require Import Statement HistoriesStatement NetworkHistoriesStatement.
Import ListNotations.
Local Open Scope Z_scope.

(** ** Amounts *)

(** A value for each colour. *)
Definition both {A} (f : bool -> A) : A * A := (f false, f true).
Definition pick {A} (pair : A * A) (colour : bool) : A := if colour then snd pair else fst pair.

Lemma pick_both {A} (f : bool -> A) colour : pick (both f) colour = f colour.
Proof. now destruct colour. Qed.

(** The most that has been collected, or [None] where no history arrives. *)
Definition amount := option Z.

Definition covered (a : amount) (x : R) : Prop :=
  match a with Some most => (x <= IZR most)%R | None => False end.

Definition larger (a b : amount) : amount :=
  match a, b with Some x, Some y => if x <=? y then b else a | None, _ => b | _, None => a end.

Definition at_most (a b : amount) : bool :=
  match a, b with Some x, Some y => x <=? y | None, _ => true | _, None => false end.

Lemma covered_at_most a b x : at_most a b = true -> covered a x -> covered b x.
Proof. destruct a, b; try easy. simpl. intros Less%Z.leb_le%IZR_le. lra. Qed.

Lemma covered_larger a b x : covered a x \/ covered b x -> covered (larger a b) x.
Proof.
  intros [Covered|Covered]; revert Covered; apply covered_at_most;
    destruct a as [y|], b as [z|]; simpl; try destruct (y <=? z) eqn:Order; simpl; lia.
Qed.

(** What a label pays, for each colour of the other end, or [None] if the label cannot occur. A
    letter of a word has two labels, one for each colour of its own node. *)
Definition offer := option (Z * Z).
Definition letter := (offer * offer)%type.

Definition with_payment (a : amount) (l : letter) (own other : bool) : amount :=
  match a, pick l own with Some x, Some pays => Some (x + pick pays other) | _, _ => None end.

(** ** Cells: an amount for each pair of colours *)

Definition cell := ((amount * amount) * (amount * amount))%type.
Definition cell_of (f : bool -> bool -> amount) : cell :=
  ((f false false, f false true), (f true false, f true true)).
Definition entry (x : cell) (cu cv : bool) : amount := pick (pick x cu) cv.

Lemma entry_of f cu cv : entry (cell_of f) cu cv = f cu cv.
Proof. now destruct cu, cv. Qed.

Definition unreached : cell := cell_of (fun _ _ => None).
Definition join (x y : cell) : cell := cell_of (fun cu cv => larger (entry x cu cv) (entry y cu cv)).

Definition below (x y : cell) : bool :=
  let at_colours cu cv := at_most (entry x cu cv) (entry y cu cv) in
  at_colours false false && at_colours false true && at_colours true false && at_colours true true.

Lemma covered_join x y cu cv z :
  covered (entry x cu cv) z \/ covered (entry y cu cv) z -> covered (entry (join x y) cu cv) z.
Proof. unfold join. rewrite entry_of. apply covered_larger. Qed.

Lemma covered_below x y cu cv z :
  below x y = true -> covered (entry x cu cv) z -> covered (entry y cu cv) z.
Proof.
  unfold below. rewrite !andb_true_iff. intros Below. apply covered_at_most. now destruct cu, cv.
Qed.

(** The amounts after a switch of the first end, of the second, and after a start or end of both. *)
Definition first_moves (l : letter) (x : cell) : cell :=
  cell_of (fun cu cv => with_payment (entry x (negb cu) cv) l (negb cu) cv).
Definition second_moves (l : letter) (x : cell) : cell :=
  cell_of (fun cu cv => with_payment (entry x cu (negb cv)) l (negb cv) cu).
Definition both_pay (one two : letter) (x : cell) : cell :=
  cell_of (fun cu cv => with_payment (with_payment (entry x cu cv) one cu cv) two cv cu).

(** The amounts less a toll, which is owed where the colours differ. *)
Definition charged (owed : Z) (x : cell) : cell :=
  cell_of (fun cu cv =>
    if xorb cu cv then option_map (fun most => most - owed) (entry x cu cv) else entry x cu cv).

Lemma covered_charged owed x cu cv z : covered (entry x cu cv) z ->
  covered (entry (charged owed x) cu cv) (z - if xorb cu cv then IZR owed else 0).
Proof.
  unfold charged. rewrite entry_of. destruct xorb, (entry x cu cv); simpl; rewrite ?minus_IZR; lra.
Qed.

(** Middle switches are made until none improves an amount. If the rounds run out, a loop gains. *)
Fixpoint relaxed (rounds : nat) (one two : letter) (x : cell) : option cell :=
  match rounds with
  | O => None
  | S rounds =>
      let moved := join (first_moves one x) (second_moves two x) in
      if below moved x then Some x else relaxed rounds one two (join x moved)
  end.

Lemma relaxed_ok one two y rounds : forall x, relaxed rounds one two x = Some y ->
  below (join (first_moves one y) (second_moves two y)) y = true /\
  forall cu cv z, covered (entry x cu cv) z -> covered (entry y cu cv) z.
Proof.
  induction rounds as [|rounds IH]; intros x; [easy|]. cbn [relaxed].
  destruct (below _ x) eqn:Settled; [now intros [= <-]|].
  intros [Final Grown]%IH. auto using covered_join.
Qed.

(** ** The grid *)

(** A place in a word: the steps made, the middle switch that stays there, and the next step. *)
Record stage := { steps_so_far : nat; middle : letter; next_step : letter }.
Record spelling := { opening : letter; stages : list stage; closing : letter }.

Definition stage_of (K : nat) (offers : label -> offer) (w made : nat) : stage := {|
  steps_so_far := made;
  middle := if (w =? K + 1)%nat && (made =? K)%nat then both (fun c => offers (Middle c))
            else (None, None);
  next_step := both (fun c => offers (Step w made c)) |}.

Definition spelled (K : nat) (offers : label -> offer) (w : nat) : spelling := {|
  opening := both (fun c => offers (Start w c));
  stages := map (stage_of K offers w) (seq 0 (S w));
  closing := both (fun c => offers (Finish w c)) |}.

(** A path through the four states of a cell has at most three switches. *)
Definition enough_rounds : nat := 4.

Section Grid.
Variables (is_barred : nat -> nat -> bool) (first_toll last_toll : Z).

Definition cell_at (a b : stage) (arriving : cell) : option cell :=
  if is_barred (steps_so_far a) (steps_so_far b) then Some unreached
  else relaxed enough_rounds (middle a) (middle b) arriving.

Fixpoint row (a : stage) (bs : list stage) (from_above : list cell) (from_left : cell) :=
  match bs with
  | [] => Some []
  | b :: bs =>
      match cell_at a b (join (hd unreached from_above) from_left) with
      | Some x => option_map (cons x) (row a bs (tl from_above) (second_moves (next_step b) x))
      | None => None
      end
  end.

Fixpoint last_row (others bs : list stage) (from_above previous : list cell) :=
  match others with
  | [] => Some previous
  | a :: others =>
      match row a bs from_above unreached with
      | Some cells => last_row others bs (map (first_moves (next_step a)) cells) cells
      | None => None
      end
  end.

Definition first_cell (one two : spelling) : cell :=
  charged first_toll (both_pay (opening one) (opening two) (cell_of (fun _ _ => Some 0))).

Definition final_cell (one two : spelling) (x : cell) : cell :=
  charged last_toll (both_pay (closing one) (closing two) x).

Definition largest (x : cell) : amount :=
  larger (larger (entry x false false) (entry x false true))
         (larger (entry x true false) (entry x true true)).

Definition best_for_words (one two : spelling) : option amount :=
  option_map (fun cells => largest (final_cell one two (last cells unreached)))
    (last_row (stages one) (stages two) [first_cell one two] []).

Fixpoint best_among (pairs : list (spelling * spelling)) : option amount :=
  match pairs with
  | [] => Some None
  | (one, two) :: rest =>
      match best_for_words one two with
      | Some a => option_map (larger a) (best_among rest)
      | None => None
      end
  end.

(** The best history over all pairs of words, or [None] if a loop gains. *)
Definition best_history (K : nat) (offers_u offers_v : label -> offer) (words_u words_v : list nat) :=
  best_among (list_prod (map (spelled K offers_u) words_u) (map (spelled K offers_v) words_v)).

Lemma best_among_ok pairs one two : In (one, two) pairs ->
  forall most, best_among pairs = Some most ->
  exists a, best_for_words one two = Some a /\ forall x, covered a x -> covered most x.
Proof.
  induction pairs as [|[s t] pairs IH]; [easy|]. intros Listed most. cbn [best_among].
  destruct (best_for_words s t) as [a|] eqn:First, (best_among pairs) as [b|]; try discriminate.
  intros [= <-]. destruct Listed as [[= -> ->]|Later];
    [exists a; split; [congruence|auto using covered_larger]|].
  destruct (IH Later b eq_refl) as (c & Found & Covers).
  exists c. auto using covered_larger.
Qed.

(** ** No history collects more *)

Variables (K : nat) (case : list condition) (alive : nat -> label -> Prop).
Variables (pay : nat -> nat -> label -> bool -> R) (tolls last_tolls : nat -> nat -> R).
Variables (u v : nat) (offers_u offers_v : label -> offer).

Definition offered (a b : nat) (offers : label -> offer) : Prop := forall l, alive a l ->
  exists pays, offers l = Some pays /\ forall other, pay a b l other = IZR (pick pays other).

Hypothesis OffersU : offered u v offers_u.
Hypothesis OffersV : offered v u offers_v.
Hypothesis FirstToll : tolls u v = IZR first_toll.
Hypothesis LastToll : last_tolls u v = IZR last_toll.
Hypothesis StartIsFree : is_barred 0 0 = false.
Hypothesis Barred : forall su sv, is_barred (made_of su) (made_of sv) = true -> barred case u v su sv.

Lemma covered_with_payment {a b offers} (Offers : offered a b offers) labels own other most x :
  alive a (labels own) -> covered most x ->
  covered (with_payment most (both (fun c => offers (labels c))) own other)
    (x + pay a b (labels own) other).
Proof.
  intros (pays & Offer & ->)%Offers. unfold with_payment. rewrite pick_both, Offer.
  destruct most; [|easy]. simpl. rewrite plus_IZR. lra.
Qed.

Section Words.
Variables wu wv : nat.
Let one := spelled K offers_u wu.
Let two := spelled K offers_v wv.
Let stage_u := stage_of K offers_u wu.
Let stage_v := stage_of K offers_v wv.

Definition bounds (i j : nat) (x : cell) : Prop := forall cu cv z,
  edge_collects K case alive pay tolls u v (State wu i cu) (State wv j cv) z ->
  covered (entry x cu cv) z.

Definition comes_from_above (i j : nat) (x : cell) : Prop :=
  match i with
  | O => j = O -> x = first_cell one two
  | S i => exists y, bounds i j y /\ x = first_moves (next_step (stage_u i)) y
  end.

Definition comes_from_left (i j : nat) (x : cell) : Prop :=
  match j with
  | O => True
  | S j => exists y, bounds i j y /\ x = second_moves (next_step (stage_v j)) y
  end.

Lemma first_cell_ok cu cv : alive u (Start wu cu) -> alive v (Start wv cv) ->
  covered (entry (first_cell one two) cu cv)
    (pay u v (Start wu cu) cv + pay v u (Start wv cv) cu - if xorb cu cv then tolls u v else 0).
Proof.
  intros AliveU AliveV. rewrite FirstToll. apply covered_charged.
  unfold both_pay. rewrite !entry_of, <- (Rplus_0_l (pay u v _ _)).
  apply (covered_with_payment OffersV (Start wv)), (covered_with_payment OffersU (Start wu)); auto.
  apply Rle_refl.
Qed.

Lemma barred_cell_ok i j : is_barred i j = true -> bounds i j unreached.
Proof.
  intros Bar cu cv z Collects. exfalso.
  pose proof (Barred (State wu i cu) (State wv j cv) Bar). inversion Collects; subst; congruence.
Qed.

Lemma cell_at_ok i j above left x : comes_from_above i j above -> comes_from_left i j left ->
  cell_at (stage_u i) (stage_v j) (join above left) = Some x -> bounds i j x.
Proof.
  intros Above Left. unfold cell_at. destruct (is_barred (steps_so_far _) _) eqn:Bar.
  { intros [= <-]. now apply barred_cell_ok. }
  clear Bar. intros [Settled Grown]%relaxed_ok cu cv z Collects.
  remember (State wu i cu) as su eqn:StateU. remember (State wv j cv) as sv eqn:StateV.
  revert cu cv StateU StateV.
  induction Collects as [? ? ? ? AliveU AliveV|l su su' sv z Earlier IH Alive Moves _
                        |l su sv sv' z Earlier IH Alive Moves _]; intros c d StateU StateV.
  - injection StateU as -> <- ->. injection StateV as -> <- ->.
    apply Grown, covered_join. left. rewrite (Above eq_refl). now apply first_cell_ok.
  - subst sv. destruct l as [|w made colour|colour|]; try easy; destruct Moves as [-> ->].
    + injection StateU as -> <- <-. rewrite Nat.add_1_r in Above. destruct Above as (y & Bounds & ->).
      apply Grown, covered_join. left. unfold first_moves. rewrite entry_of, negb_involutive.
      apply (covered_with_payment OffersU (Step wu made)); auto.
    + injection StateU as Word <- <-. apply (covered_below _ _ _ _ _ Settled), covered_join. left.
      unfold first_moves. rewrite entry_of, negb_involutive. cbn [middle stage_u stage_of].
      rewrite <- Word, !Nat.eqb_refl. apply (covered_with_payment OffersU Middle); [exact Alive|].
      apply IH; congruence.
  - subst su. destruct l as [|w made colour|colour|]; try easy; destruct Moves as [-> ->].
    + injection StateV as -> <- <-. rewrite Nat.add_1_r in Left. destruct Left as (y & Bounds & ->).
      apply Grown, covered_join. right. unfold second_moves. rewrite entry_of, negb_involutive.
      apply (covered_with_payment OffersV (Step wv made)); auto.
    + injection StateV as Word <- <-. apply (covered_below _ _ _ _ _ Settled), covered_join. right.
      unfold second_moves. rewrite entry_of, negb_involutive. cbn [middle stage_v stage_of].
      rewrite <- Word, !Nat.eqb_refl. apply (covered_with_payment OffersV Middle); [exact Alive|].
      apply IH; congruence.
Qed.

Lemma row_ok i n : forall j above left cells,
  (forall k, (k < n)%nat -> comes_from_above i (j + k) (nth k above unreached)) ->
  comes_from_left i j left -> row (stage_u i) (map stage_v (seq j n)) above left = Some cells ->
  length cells = n /\ forall k, (k < n)%nat -> bounds i (j + k) (nth k cells unreached).
Proof.
  induction n as [|n IH]; intros j above left cells Above Left; [now intros [= <-]|].
  cbn [seq map row]. destruct cell_at as [x|] eqn:Here; [|easy].
  apply cell_at_ok in Here; [| |exact Left].
  2: { specialize (Above O). rewrite Nat.add_0_r in Above. destruct above; apply Above; lia. }
  destruct row as [later|] eqn:Later; [|easy]. intros [= <-].
  apply IH in Later as [<- Later]; [| |now exists x].
  - split; [reflexivity|]. intros [|k] Hk; [now rewrite Nat.add_0_r|].
    rewrite Nat.add_succ_r. apply Later. lia.
  - intros k Hk. specialize (Above (S k)). rewrite Nat.add_succ_r in Above.
    destruct above; [destruct k|]; apply Above; lia.
Qed.

Lemma last_row_ok n : forall i above previous cells,
  (forall j, (j < S wv)%nat -> comes_from_above i j (nth j above unreached)) ->
  last_row (map stage_u (seq i (S n))) (stages two) above previous = Some cells ->
  length cells = S wv /\ bounds (i + n) wv (nth wv cells unreached).
Proof.
  induction n as [|n IH]; intros i above previous cells Above;
    rewrite <- cons_seq; cbn [map last_row]; (destruct row as [here|] eqn:Row; [|easy]);
    apply (row_ok i (S wv) O _ _ _ Above I) in Row as [Length Bounds].
  - intros [= <-]. rewrite Nat.add_0_r. split; [exact Length|apply (Bounds wv); lia].
  - rewrite Nat.add_succ_r. apply (IH (S i)). intros j Hj.
    exists (nth j here unreached). split; [now apply (Bounds j)|].
    apply (map_nth (first_moves _) here unreached).
Qed.

Lemma last_is_nth {A} (l : list A) default :
  forall n, length l = S n -> last l default = nth n l default.
Proof.
  induction l as [|a [|b l] IH]; intros [|n] Length; try easy. apply (IH n), eq_add_S, Length.
Qed.

Lemma best_for_words_ok a cu cv z : best_for_words one two = Some a ->
  edge_collects K case alive pay tolls u v (State wu wu cu) (State wv wv cv) z ->
  alive u (Finish wu cu) -> alive v (Finish wv cv) ->
  covered a (z + pay u v (Finish wu cu) cv + pay v u (Finish wv cv) cu -
             if xorb cu cv then last_tolls u v else 0).
Proof.
  unfold best_for_words. destruct last_row as [cells|] eqn:Rows; [|easy].
  apply (last_row_ok wu O) in Rows as [Length Bounds]; [|now intros j _ ->].
  cbn [option_map]. rewrite (last_is_nth _ _ _ Length). set (ends := final_cell _ _ _).
  intros Best Collects%Bounds AliveU AliveV. replace a with (largest ends) by congruence.
  set (whole := (_ - _)%R). enough (covered (entry ends cu cv) whole).
  { unfold largest. destruct cu, cv; auto 6 using covered_larger. }
  unfold whole. rewrite LastToll. apply covered_charged. unfold both_pay. rewrite entry_of.
  now apply (covered_with_payment OffersV (Finish wv)), (covered_with_payment OffersU (Finish wu)).
Qed.
End Words.

Theorem best_history_ok words_u words_v most x :
  (forall w colour, alive u (Finish w colour) -> In w words_u) ->
  (forall w colour, alive v (Finish w colour) -> In w words_v) ->
  best_history K offers_u offers_v words_u words_v = Some most ->
  edge_history K case alive pay tolls last_tolls u v x -> covered most x.
Proof.
  intros WordsU WordsV Best [wu cu wv cv z Collects AliveU AliveV].
  apply best_among_ok with (one := spelled K offers_u wu) (two := spelled K offers_v wv) in Best.
  - destruct Best as (a & Found & Covers). now apply Covers, best_for_words_ok.
  - apply in_prod; apply in_map; eauto.
Qed.
End Grid.
