(* A certificate for the triangle, to show that the conditions can be met.

   A switch pays 1 to each edge in conflict and takes 1 from the others, at a scale of 2. Each edge
   has a toll of 1, so that it collects at most 0. One column of B bounds the cut by 9/4. *)
From Coq Require Import Reals List Bool Arith Lia Lra.
From Switchbound Require Import Statement HistoriesStatement.
Import ListNotations.
Local Open Scope R_scope.

Definition triangle : graph.
Proof.
  refine {| size := 3; adj u v := negb (u =? v) |}.
  - intros u v. now rewrite Nat.eqb_sym.
  - intros v. now rewrite Nat.eqb_refl.
Defined.

Definition triangle_leaf : leaf := {|
  scale := 2;
  share _ _ l := match l with Step _ _ _ | Middle _ => -1 | _ => 0 end;
  bonus _ l := match l with Step _ _ _ | Middle _ => 2 | _ => 0 end;
  toll _ _ := 1;
  node_toll _ := 0;
  best _ _ := 0;
  spin _ := 0;
  fineness := 1;
  columns := 1;
  factor a _ := if a =? 3 then 0 else 1 |}.

(* An edge has collected -1 while it is in conflict, and 0 otherwise. *)
Lemma triangle_collects case u v su sv x : collects 1 case triangle_leaf u v su sv x ->
  x = if xorb (colour_of su) (colour_of sv) then -1 else 0.
Proof.
  induction 1 as [wu cu wv cv|l su su' sv x _ -> _ Moves|l su sv sv' x _ -> _ Moves].
  - unfold payment. destruct cu, cv; cbn; lra.
  - unfold payment. destruct l as [|w m []|[]|]; try easy;
      destruct Moves as [-> ->], sv as [? ? []]; cbn; lra.
  - unfold payment. destruct l as [|w m []|[]|]; try easy;
      destruct Moves as [-> ->], su as [? ? []]; cbn; lra.
Qed.

(* B times its transpose is the matrix of the tolls, with 1 on the diagonal. *)
Lemma triangle_owed : owed triangle triangle_leaf = 9 / 4.
Proof.
  unfold owed. cbn - [Rabs]. unfold open, known. cbn - [Rabs].
  repeat match goal with |- context [Rabs ?x] => replace x with 0 by ring; rewrite Rabs_R0 end.
  lra.
Qed.

(* The value of the leaf is 9/8, in every case. *)
Lemma triangle_proves case : proves (fun _ => 2%nat) triangle (Free 0) 1 case triangle_leaf 1.
Proof.
  split; [|split; [|split; [|split; [|split]]]].
  - simpl. lra.
  - simpl. lra.
  - intros v l Hv _. simpl in Hv.
    destruct v as [|[|[|v]]]; [..|lia]; destruct l as [? []| | |]; cbn; lra.
  - intros v _. now left.
  - intros u v total _ _ [wu cu wv cv x ->%triangle_collects _ _].
    unfold payment. destruct cu, cv; cbn; lra.
  - rewrite triangle_owed. cbn. lra.
Qed.

(* The tree is that one leaf. *)
Theorem triangle_example_holds : triangle_example.
Proof.
  exists triangle. repeat split.
  - intros [|[|[|v]]] Hv; cbn in *; lia.
  - eapply by_leaf, triangle_proves.
  - exists (fun v => v =? 0). cbn. lia.
Qed.
