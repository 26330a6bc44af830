(** * Sets of colourings of a few nodes, as the bits of a number

    The colours of the nodes [low] are the binary digits of a bit's place. An upper bound needs only
    that a set has every colouring that it should, so nothing says what a set does not have. *)
From Coq Require Import ZArith List Bool Lia ZifyBool.
From Switchbound Require Import Statement Neighbourhoods.
Import ListNotations.
Local Open Scope N_scope.

Fixpoint span (low : list nat) : N := match low with [] => 1 | _ :: rest => 2 * span rest end.

Fixpoint bit_of (low : list nat) (c : colouring) : N :=
  match low with [] => 0 | v :: rest => bit_of rest c + if c v then span rest else 0 end.

Definition agrees_with (wanted : option bool) (colour : bool) : Prop :=
  forall other, wanted = Some other -> colour = other.

(** The colourings in which each node has the colour that is wanted of it, if any. *)
Fixpoint bits_with (wanted : nat -> option bool) (low : list nat) : N :=
  match low with
  | [] => 1
  | v :: rest =>
      let zeros := bits_with wanted rest in
      let ones := N.shiftl zeros (span rest) in
      match wanted v with Some false => zeros | Some true => ones | None => N.lor zeros ones end
  end.

Lemma testbit_raised bits i by_ : N.testbit (N.shiftl bits by_) (i + by_) = N.testbit bits i.
Proof. now rewrite N.shiftl_spec_high', N.add_sub by lia. Qed.

Lemma bits_with_ok wanted c low : (forall v, In v low -> agrees_with (wanted v) (c v)) ->
  N.testbit (bits_with wanted low) (bit_of low c) = true.
Proof.
  induction low as [|v low IH]; intros Agrees; [reflexivity|]. cbn [bits_with bit_of].
  specialize (IH (fun u Later => Agrees u (or_intror Later))). specialize (Agrees v (or_introl eq_refl)).
  destruct (wanted v) as [[]|]; [rewrite (Agrees _ eq_refl)..|rewrite N.lor_spec; destruct (c v)];
    rewrite ?N.add_0_r, ?testbit_raised, IH; auto using orb_true_r.
Qed.

Definition bits_where (low : list nat) (v : nat) (colour : bool) : N :=
  bits_with (fun u => if (u =? v)%nat then Some colour else None) low.

Lemma bits_where_ok low v c : N.testbit (bits_where low v (c v)) (bit_of low c) = true.
Proof. apply bits_with_ok. intros u _ colour. destruct (Nat.eqb_spec u v); congruence. Qed.

(** ** Switching a node *)

(** What the colour 1 at v adds to the place of a bit. *)
Definition stride (low : list nat) (v : nat) : N := bit_of low (fun u => (u =? v)%nat).

Definition shifted (own : bool) (by_ bits : N) : N :=
  if own then N.shiftr bits by_ else N.shiftl bits by_.

Lemma shifted_ok low v c bits :
  N.testbit (shifted (c v) (stride low v) bits) (bit_of low (switch c v)) = N.testbit bits (bit_of low c).
Proof.
  assert (Moves : if c v then bit_of low c = bit_of low (switch c v) + stride low v
                  else bit_of low (switch c v) = bit_of low c + stride low v).
  { unfold stride. induction low as [|u low IH]; cbn [bit_of]; [now destruct (c v)|].
    change (switch c v u) with (if (u =? v)%nat then negb (c u) else c u).
    destruct (Nat.eqb_spec u v) as [->|]; destruct (c v); cbn [negb]; lia. }
  destruct (c v); rewrite Moves; [apply N.shiftr_spec'|apply testbit_raised].
Qed.

(** ** The colourings in which a sum is large enough *)

(** The [bits], divided by the sum of [gain u (c u)] over some nodes u. *)
Fixpoint by_sum (where_ : nat -> bool -> N) (gain : nat -> bool -> Z) (nodes : list nat) (bits : N)
    : list (Z * N) :=
  match nodes with
  | [] => [(0%Z, bits)]
  | u :: rest =>
      let others := by_sum where_ gain rest bits in
      let with_ colour := let these := where_ u colour in
        map (fun '(sum, bits) => ((gain u colour + sum)%Z, N.land these bits)) others in
      if ((gain u false =? 0) && (gain u true =? 0))%Z then others else with_ false ++ with_ true
  end.

Lemma by_sum_ok where_ gain (c : colouring) i bits nodes :
  (forall u, N.testbit (where_ u (c u)) i = true) -> N.testbit bits i = true ->
  exists some, In (sum_of (fun u => gain u (c u)) nodes, some) (by_sum where_ gain nodes bits) /\
               N.testbit some i = true.
Proof.
  intros Where Has. induction nodes as [|u nodes (some & Listed & Inside)]; simpl; [eauto|].
  destruct (_ && _) eqn:Idle.
  - exists some. now replace (gain u (c u)) with 0%Z by (destruct (c u); lia).
  - exists (N.land (where_ u (c u)) some). rewrite N.land_spec, Where, in_app_iff, !in_map_iff.
    split; [|exact Inside]. destruct (c u); [right|left]; now eexists (_, some); split; [|exact Listed].
Qed.

(** A search tree that gives, for any number, the colourings whose sum is at least that. *)
Inductive stairs := Stair (bits : N) | Flight (sum : Z) (up_to beyond : stairs).

Fixpoint at_least (s : stairs) (least : Z) : N :=
  match s with
  | Stair bits => bits
  | Flight sum up_to beyond => at_least (if (least <=? sum)%Z then up_to else beyond) least
  end.

Definition joined (parts : list (Z * N)) (bits : N) : N :=
  fold_right (fun part => N.lor (snd part)) bits parts.

Lemma joined_ok parts bits i :
  N.testbit bits i = true \/ (exists sum some, In (sum, some) parts /\ N.testbit some i = true) ->
  N.testbit (joined parts bits) i = true.
Proof.
  induction parts as [|part parts IH]; simpl; [firstorder|]. rewrite N.lor_spec, orb_true_iff.
  intros [Has|(sum & some & [->|Later] & Has)]; eauto 7.
Qed.

(** As in quicksort. The colourings [above] have a larger sum than all the [parts]. *)
Fixpoint stairs_of (fuel : nat) (parts : list (Z * N)) (above : N) : stairs :=
  match fuel, nth_error parts (length parts / 2) with
  | S fuel, Some (pivot, _) =>
      let those test := filter (fun part => test pivot (fst part)) parts in
      Flight pivot (stairs_of fuel (those Z.gtb) (joined (those Z.leb) above))
                   (stairs_of fuel (those Z.ltb) above)
  | _, _ => Stair (joined parts above)
  end.

Lemma stairs_of_ok least i fuel : forall parts above,
  N.testbit above i = true \/
  (exists sum some, In (sum, some) parts /\ N.testbit some i = true /\ (least <= sum)%Z) ->
  N.testbit (at_least (stairs_of fuel parts above) least) i = true.
Proof.
  induction fuel as [|fuel IH]; intros parts above Has; cbn [stairs_of];
    [|destruct nth_error as [[pivot ?]|]]; cbn [at_least];
    [apply joined_ok; firstorder| |apply joined_ok; firstorder].
  destruct (Z.leb_spec least pivot); apply IH;
    destruct Has as [Has|(sum & some & Listed & Has & Enough)]; auto using joined_ok.
  - destruct (Z.le_gt_cases pivot sum); [left; apply joined_ok|]; right; exists sum, some;
      rewrite filter_In; simpl; repeat split; trivial; lia.
  - right. exists sum, some. rewrite filter_In. simpl. repeat split; trivial; lia.
Qed.
