(* Switches can be undone. *)
From Coq Require Import List Arith FunctionalExtensionality.
From Switchbound Require Import Statement.

(* A switch undoes itself. *)
Lemma switch_twice c v : switch (switch c v) v = c.
Proof. extensionality u. unfold switch. now destruct (u =? v), (c u). Qed.

(* Switching in the opposite order leads back to the first colouring. *)
Lemma after_reversed vs : forall c, after (after c vs) (rev vs) = c.
Proof.
  assert (Last : forall ws v c, after c (ws ++ v :: nil) = switch (after c ws) v).
  { induction ws; simpl; auto. }
  induction vs as [|v rest IH]; intros c; [reflexivity|].
  simpl. now rewrite Last, IH, switch_twice.
Qed.
