(* The tolls that a colouring owes are a cut, and a sum of squares bounds every cut. *)
From Coq Require Import Reals Bool Arith Lia Lra.
From Switchbound Require Import Statement RealFacts Neighbours Digraphs HistoriesStatement.
Local Open Scope R_scope.

(** * Sums over pairs *)

(* They compare term by term. *)
Lemma pairs_le n g k : (forall a b, (a < b < n)%nat -> g a b <= k a b) ->
  sum_pairs_below n g <= sum_pairs_below n k.
Proof. intros Terms. apply sum_le. intros b Hb. apply sum_le. auto. Qed.

(* So equal terms give equal sums. *)
Lemma pairs_agree n g k : (forall a b, (a < b < n)%nat -> g a b = k a b) ->
  sum_pairs_below n g = sum_pairs_below n k.
Proof. intros Terms. apply sum_agree. intros b Hb. apply sum_agree. auto. Qed.

(* They commute with addition. *)
Lemma pairs_plus n g k :
  sum_pairs_below n (fun a b => g a b + k a b) = sum_pairs_below n g + sum_pairs_below n k.
Proof. unfold sum_pairs_below. rewrite <- sum_plus. apply sum_ext. intros. apply sum_plus. Qed.

(* They commute with a constant factor. *)
Lemma pairs_scale n x g : sum_pairs_below n (fun a b => x * g a b) = x * sum_pairs_below n g.
Proof. unfold sum_pairs_below. rewrite <- sum_scale. apply sum_ext. intros. apply sum_scale. Qed.

(* The pairs with the last number, apart. *)
Lemma pairs_last n g : sum_pairs_below (n + 1) g = sum_pairs_below n g + sum n (fun a => g a n).
Proof. now rewrite Nat.add_1_r. Qed.

(* A square is its two triangles and its diagonal. *)
Lemma square_by_pairs n g : sum n (fun a => sum n (fun b => g a b)) =
  sum_pairs_below n (fun a b => g a b + g b a) + sum n (fun a => g a a).
Proof.
  unfold sum_pairs_below. induction n as [|n IH]; cbn [sum]; [lra|].
  rewrite sum_plus, IH, (sum_plus n (fun a => g a n) (fun a => g n a)). ring.
Qed.

(* So a sum over the neighbours of all nodes meets each edge in both directions. *)
Lemma arcs_by_edges G g :
  sum (size G) (fun v => sum_neighbours G v (g v)) = sum_edges G (fun u v => g u v + g v u).
Proof.
  unfold sum_neighbours.
  rewrite square_by_pairs, (sum_of_zeros _ (fun a => if adj G a a then _ else _)).
  - rewrite Rplus_0_r. apply pairs_agree. intros a b _.
    rewrite (adj_symmetric G b a). destruct (adj G a b); ring.
  - intros a _. now rewrite adj_no_loops.
Qed.

(** * The sum of squares *)

(* The product of two sums. *)
Lemma sum_times_sum n g k : sum n g * sum n k = sum n (fun a => sum n (fun b => g a * k b)).
Proof.
  rewrite Rmult_comm, <- sum_scale. apply sum_ext. intros a. rewrite sum_scale. ring.
Qed.

(* The form of B times its transpose is a sum of squares. *)
Lemma product_form_nonneg L n x :
  0 <= sum n (fun a => sum n (fun b => product L a b * (x a * x b))).
Proof.
  unfold product. induction (columns L) as [|k IH]; cbn [sum].
  - apply sum_nonneg. intros a. apply sum_nonneg. intros b. lra.
  - pose proof (Rle_0_sqr (sum n (fun a => factor L a k * x a))) as Square.
    unfold Rsqr in Square. rewrite sum_times_sum in Square.
    eapply Rle_trans; [apply (Rplus_le_le_0_compat _ _ IH Square)|]. right.
    rewrite <- sum_plus. apply sum_ext. intros a. rewrite <- sum_plus. apply sum_ext. intros b.
    ring.
Qed.

(* For signs x, the form of any W is within the sum of |W - BBᵀ| of that sum of squares. *)
Lemma form_bound L n W x : (forall a, x a = 1 \/ x a = -1) ->
  - 2 * sum_pairs_below n (fun a b => W a b * (x a * x b)) <=
  sum n (fun a => product L a a) + 2 * sum_pairs_below n (fun a b => Rabs (W a b - product L a b)).
Proof.
  intros Signs. pose proof (product_form_nonneg L n x) as Squares.
  rewrite square_by_pairs, (sum_ext n (fun a => _ * (x a * x a)) (fun a => product L a a))
    in Squares.
  2: { intros a. destruct (Signs a) as [-> | ->]; ring. }
  set (form := sum_pairs_below n _) in Squares.
  enough (form <= 2 * sum_pairs_below n (fun a b => W a b * (x a * x b)) +
                  2 * sum_pairs_below n (fun a b => Rabs (W a b - product L a b))) by lra.
  rewrite <- !pairs_scale, <- pairs_plus. apply pairs_le. intros a b _.
  replace (product L b a) with (product L a b) by (apply sum_ext; intros; ring).
  unfold Rabs. destruct Rcase_abs, (Signs a) as [-> | ->], (Signs b) as [-> | ->]; lra.
Qed.

(** * The tolls of a colouring *)

Section Colouring.
Variables (G : graph) (L : leaf) (c : colouring).
Local Notation pole := (size G).
Local Notation sum_with_pole := (sum_pairs_below (pole + 1)).
Local Notation weight := (weight G L).
Local Notation known := (known G L).
Local Notation open := (open G L).

Definition toll_due (u v : nat) : R := if xorb (c u) (c v) then toll L u v else 0.
Definition edge_tolls : R := sum_edges G toll_due.
Definition node_tolls : R := sum (size G) (fun v => if c v then node_toll L v else 0).
Definition all_tolls : R := edge_tolls + node_tolls.

(* The colours as signs, with the pole's. *)
Definition sign (a : nat) : R := if a =? pole then 1 else if c a then -1 else 1.

(* A toll is owed if the signs at its ends differ. *)
Lemma tolls_as_cut : all_tolls =
  sum_with_pole (fun a b => / 2 * (weight a b * (1 - sign a * sign b))).
Proof.
  rewrite pairs_last. unfold all_tolls, HistoriesStatement.weight, sign. f_equal.
  - apply pairs_agree. intros a b Hab. unfold toll_due.
    rewrite !(proj2 (Nat.eqb_neq _ pole)) by lia.
    destruct (adj G a b), (c a), (c b); simpl; lra.
  - apply sum_agree. intros a Ha. rewrite Nat.eqb_refl, (proj2 (Nat.eqb_neq a pole)) by lia.
    destruct (c a); lra.
Qed.

Hypothesis Spins : forall v, (v < size G)%nat -> spin L v = 0 \/ spin L v = if c v then -1 else 1.

(* A node is open, or its sign is known. *)
Lemma open_or_known a : (a <= pole)%nat ->
  known a = 0 /\ open a = 1 \/ known a = sign a /\ open a = 0.
Proof.
  intros Ha. unfold HistoriesStatement.open, HistoriesStatement.known, sign.
  destruct (Nat.eqb_spec a pole); [lra|].
  destruct (Spins a) as [-> | ->]; [lia|lra|destruct (c a); lra].
Qed.

(* The pole's sign is known. *)
Lemma pole_is_known : open pole = 0 /\ sign pole = 1.
Proof.
  unfold HistoriesStatement.open, HistoriesStatement.known, sign.
  rewrite Nat.eqb_refl. lra.
Qed.

(* Merging moves the pairs with one known end to the pole, and leaves out those with two. *)
Lemma merged_form :
  sum_with_pole (fun a b => weight a b * (sign a * sign b)) =
  sum_with_pole (fun a b => weight a b * (known a * known b)) +
  sum_with_pole (fun a b => merged G L a b * (sign a * sign b)).
Proof.
  destruct pole_is_known as [Closed Positive].
  set (mixed a u := sign a * open a * (weight (min a u) (max a u) * known u)).
  set (inner a b := open a * open b * weight a b * (sign a * sign b)).
  assert (Merged : sum_with_pole (fun a b => merged G L a b * (sign a * sign b)) =
            sum_with_pole inner +
            sum (pole + 1) (fun a => sum (pole + 1) (fun u => mixed a u))).
  { rewrite !pairs_last, Rplus_assoc. f_equal.
    - apply pairs_agree. intros a b Hab. unfold merged.
      now rewrite (proj2 (Nat.eqb_neq b pole)) by lia.
    - unfold inner, mixed, merged. rewrite Nat.eqb_refl, Positive.
      rewrite (sum_of_zeros pole (fun a => open a * open pole * _ * _))
        by (intros; rewrite Closed; ring).
      rewrite (sum_ext (pole + 1) (fun a => sum _ _) _ (fun a => sum_scale _ _ _)).
      set (row a := sum (pole + 1) (fun u => weight (min a u) (max a u) * known u)).
      change (sum pole (fun a => open a * row a * (sign a * 1)) =
              0 + sum (pole + 1) (fun a => sign a * open a * row a)).
      clearbody row. rewrite Nat.add_1_r. cbn [sum]. rewrite Closed.
      rewrite (sum_ext pole _ (fun a => sign a * open a * row a)); intros; ring. }
  rewrite Merged, square_by_pairs, (sum_of_zeros _ (fun a => mixed a a)).
  - rewrite Rplus_0_r, <- !pairs_plus. apply pairs_agree. intros a b Hab. unfold inner, mixed.
    rewrite (Nat.min_l a b), (Nat.max_r a b), (Nat.min_r b a), (Nat.max_l b a) by lia.
    destruct (open_or_known a ltac:(lia)) as [[-> ->]|[-> ->]],
      (open_or_known b ltac:(lia)) as [[-> ->]|[-> ->]]; ring.
  - intros a Ha. unfold mixed. destruct (open_or_known a) as [[-> ->]|[-> ->]]; lia || ring.
Qed.

(* The cut is a constant less half the merged form, which the squares bound. *)
Theorem tolls_le_owed : 0 < fineness L -> all_tolls <= owed G L.
Proof.
  intros Fine. unfold owed.
  assert (Signs : forall a, sign a = 1 \/ sign a = -1).
  { intros a. unfold sign. destruct (a =? pole), (c a); auto. }
  pose proof (form_bound L (pole + 1) (fun a b => fineness L * merged G L a b) sign Signs) as Bound.
  cbv beta in Bound. set (squares := sum _ _ + 2 * _) in *.
  rewrite (pairs_agree _ _ (fun a b => fineness L * (merged G L a b * (sign a * sign b)))),
    pairs_scale in Bound by (intros; ring).
  assert (Complement : forall x, sum_with_pole (fun a b => weight a b * (1 - x a * x b)) +
            sum_with_pole (fun a b => weight a b * (x a * x b)) =
            sum_with_pole weight).
  { intros x. rewrite <- pairs_plus. apply pairs_agree. intros. ring. }
  rewrite tolls_as_cut, pairs_scale.
  pose proof (Complement sign) as Signed. pose proof (Complement known) as Known.
  rewrite merged_form in Signed.
  set (form := sum_pairs_below _ (fun a b => merged G L a b * _)) in *.
  enough (- form / 2 <= squares / (4 * fineness L)) by lra.
  apply le_div_iff; lra.
Qed.
End Colouring.

(** * No tolls *)

Definition toll_free : leaf := {|
  scale := 1; share _ _ _ := 0; bonus _ _ := 0; toll _ _ := 0; node_toll _ := 0; best _ _ := 0;
  spin _ := 0; fineness := 1; columns := 0; factor _ _ := 0 |}.

Lemma pairs_of_zeros n g : (forall a b, g a b = 0) -> sum_pairs_below n g = 0.
Proof. intros Zero. apply sum_of_zeros. intros b _. now apply sum_of_zeros. Qed.

Lemma toll_free_owes_nothing G : owed G toll_free = 0.
Proof.
  assert (Weight : forall a b, weight G toll_free a b = 0).
  { intros a b. unfold weight. now destruct (b =? size G), (adj G a b). }
  assert (Merged : forall a b, merged G toll_free a b = 0).
  { intros a b. unfold merged. rewrite sum_of_zeros by (intros; rewrite Weight; ring).
    rewrite Weight. destruct (b =? size G); ring. }
  unfold owed. rewrite !pairs_of_zeros, sum_of_zeros; [lra|easy|..]; intros a b.
  - rewrite Merged, Rmult_0_r, Rminus_0_r. apply Rabs_R0.
  - rewrite Weight. ring.
Qed.
