(** * Classes and links describe a simple graph

    Take a link that gives each node of A a neighbours in B. Deal the nodes of B out in a circle,
    a of them to each node of A in turn. No node gets one twice, and all are dealt equally often. *)
From Coq Require Import ZArith List Bool Lia.
From Switchbound Require Import Statement NetworkStatement IntegerSums Neighbourhoods.
Import ListNotations.
Local Open Scope Z_scope.

Lemma Zsum_const n a : Zsum n (fun _ => a) = Z.of_nat n * a.
Proof. induction n; cbn [Zsum]; lia. Qed.

Lemma Zsum_blocks m k g : Zsum (m * k) g = Zsum m (fun i => Zsum k (fun s => g (i * k + s)%nat)).
Proof.
  induction m as [|m IH]; [reflexivity|]. cbn [Zsum]. rewrite <- IH, Nat.mul_succ_l.
  generalize (m * k)%nat. clear. intros start.
  induction k as [|k IH]; [rewrite Nat.add_0_r|rewrite Nat.add_succ_r]; cbn [Zsum]; lia.
Qed.

Lemma Zsum_once n v : (v < n)%nat -> Zsum n (fun u => Z.b2z (u =? v)%nat) = 1.
Proof. apply (Zsum_at n v (fun _ => 1)). Qed.

(** ** One link *)

Section Link.
Variables (one other a : nat).
Hypothesis Fits : (a <= other)%nat.

(** How often node i of the one class is dealt node j of the other. *)
Definition dealt (i j : nat) : Z := Zsum a (fun s => Z.b2z (j =? (i * a + s) mod other)%nat).

Lemma dealt_at_most_once i j : 0 <= dealt i j <= 1.
Proof.
  unfold dealt. generalize (i * a)%nat. intros start.
  induction a as [|k IH]; [easy|]. cbn [Zsum].
  destruct (Nat.eqb_spec j ((start + k) mod other)) as [->|]; cbn [Z.b2z]; [|lia].
  rewrite Zsum_zeros; [easy|]. intros s Before. destruct (Nat.eqb_spec ((start + k) mod other) ((start + s) mod other)) as [Same|]; [|easy].
  pose proof (Nat.div_mod_eq (start + k) other). pose proof (Nat.div_mod_eq (start + s) other).
  destruct (Nat.le_gt_cases ((start + k) / other) ((start + s) / other)); nia.
Qed.

Lemma dealt_to_one i : Zsum other (dealt i) = Z.of_nat a.
Proof.
  unfold dealt. rewrite Zsum_swap, (Zsum_agree _ _ (fun _ => 1)), Zsum_const; [lia|].
  intros s Card. apply Zsum_once, Nat.mod_upper_bound. lia.
Qed.

Lemma dealt_of_other b j : (one * a = b * other)%nat -> (j < other)%nat ->
  Zsum one (fun i => dealt i j) = Z.of_nat b.
Proof.
  intros Even Node. unfold dealt.
  rewrite <- (Zsum_blocks one a (fun t => Z.b2z (j =? t mod other)%nat)), Even, Zsum_blocks.
  rewrite (Zsum_agree _ _ (fun _ => 1)), Zsum_const; [lia|]. intros round _.
  rewrite <- (Zsum_once other j Node). apply Zsum_agree. intros s Card.
  now rewrite Nat.add_comm, Nat.mod_add, Nat.mod_small, Nat.eqb_sym by lia.
Qed.

End Link.

(** ** All links *)

Lemma sum_of_app {A} (g : A -> Z) l l' : sum_of g (l ++ l') = sum_of g l + sum_of g l'.
Proof. induction l; simpl; lia. Qed.

Lemma sum_of_flat_map {A B} (g : B -> Z) (f : A -> list B) l :
  sum_of g (flat_map f l) = sum_of (fun a => sum_of g (f a)) l.
Proof. induction l; simpl; [|rewrite sum_of_app]; lia. Qed.

Lemma Zsum_nth {A} (g : A -> Z) default l : Zsum (length l) (fun v => g (nth v l default)) = sum_of g l.
Proof.
  rewrite <- sum_of_seq. induction l as [|a l IH]; [reflexivity|].
  cbn [length seq sum_of]. now rewrite <- seq_shift, sum_of_map, <- IH.
Qed.

Section Classes.
(** Each node of the class A is to have [degree A B] neighbours in B. *)
Variables (count : nat) (size_of : nat -> nat) (degree : nat -> nat -> nat).
Hypothesis No_loops : forall A, (A < count)%nat -> degree A A = O.
Hypothesis Links : forall A B, (A < count)%nat -> (B < count)%nat ->
  (degree A B <= size_of B /\ size_of A * degree A B = degree B A * size_of B)%nat.

Let nodes := flat_map (fun A => map (pair A) (seq 0 (size_of A))) (seq 0 count).
Let node v := nth v nodes (O, O).

Let between '(A, i) '(B, j) :=
  if (A <? B)%nat then dealt (size_of B) (degree A B) i j
  else if (B <? A)%nat then dealt (size_of A) (degree B A) j i else 0.

Lemma between_both_ways x y : between x y = between y x.
Proof. destruct x as [A i], y as [B j]. simpl. destruct (Nat.ltb_spec A B), (Nat.ltb_spec B A); lia. Qed.

Lemma between_itself x : between x x = 0.
Proof. destruct x as [A i]. simpl. now rewrite Nat.ltb_irrefl. Qed.

Lemma node_exists v : (v < length nodes)%nat ->
  (fst (node v) < count /\ snd (node v) < size_of (fst (node v)))%nat.
Proof.
  intros (A & Class%in_seq & (i & Same & Member%in_seq)%in_map_iff)%(nth_In nodes (O, O))%in_flat_map.
  unfold node. rewrite <- Same. simpl. lia.
Qed.

Lemma sum_over_class B (g : nat * nat -> Z) : (B < count)%nat ->
  Zsum (length nodes) (fun u => if (fst (node u) =? B)%nat then g (node u) else 0) =
  Zsum (size_of B) (fun j => g (B, j)).
Proof.
  intros Class. unfold node. rewrite (Zsum_nth (fun x => if (fst x =? B)%nat then g x else 0)).
  unfold nodes. rewrite sum_of_flat_map, sum_of_seq.
  rewrite <- (Zsum_at count B (fun A => Zsum (size_of A) (fun j => g (A, j))) Class).
  apply Zsum_agree. intros A _. rewrite sum_of_map, sum_of_seq. simpl.
  destruct (A =? B)%nat; [reflexivity|now apply Zsum_zeros].
Qed.

Theorem class_graph_exists : exists (G : graph) (class : nat -> nat),
  (forall v, (v < size G)%nat -> (class v < count)%nat) /\
  forall B, (B < count)%nat ->
    Zsum (size G) (fun u => Z.b2z (class u =? B)%nat) = Z.of_nat (size_of B) /\
    forall v, (v < size G)%nat ->
      Zsum (size G) (fun u => Z.b2z (adj G v u && (class u =? B)%nat)) = Z.of_nat (degree (class v) B).
Proof.
  unshelve eexists (Build_graph (length nodes) (fun u v => between (node u) (node v) =? 1) _ _),
    (fun v => fst (node v)); cbn [size adj].
  - intros u v. cbv beta. now rewrite between_both_ways.
  - intros v. cbv beta. now rewrite between_itself.
  - split; [apply node_exists|]. intros B Class. split.
    { etransitivity; [apply (sum_over_class B (fun _ => 1) Class)|]. rewrite Zsum_const. lia. }
    intros v [Own Member]%node_exists. destruct (node v) as [A i]. cbn [fst snd] in *.
    destruct (Links A B Own Class) as [Forth _], (Links B A Class Own) as [Back Even].
    transitivity (Zsum (size_of B) (fun j => between (A, i) (B, j))).
    + rewrite <- (sum_over_class B _ Class). apply Zsum_agree. intros u _. destruct (node u) as [B' j].
      cbn [fst]. destruct (Nat.eqb_spec B' B) as [->|]; [|now rewrite andb_false_r].
      assert (Range : 0 <= between (A, i) (B, j) <= 1).
      { simpl. destruct (A <? B)%nat, (B <? A)%nat; now try apply dealt_at_most_once. }
      destruct (Z.eqb_spec (between (A, i) (B, j)) 1); cbn [andb Z.b2z]; lia.
    + simpl. destruct (Nat.ltb_spec A B); [now apply dealt_to_one|].
      destruct (Nat.ltb_spec B A); [now apply dealt_of_other|].
      replace B with A by lia. now rewrite No_loops, Zsum_zeros.
Qed.

End Classes.
