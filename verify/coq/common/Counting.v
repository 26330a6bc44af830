(* Counting the numbers below n that have a property, and counting edges. *)
From Coq Require Import List Bool Lia Arith.
From Switchbound Require Import Statement.

Lemma count_S P n : count P (S n) = count P n + (if P n then 1 else 0).
Proof. unfold count. rewrite seq_S, filter_app, app_length. simpl. now destruct (P n). Qed.

(* A weaker property holds more often. *)
Lemma count_le P Q n : (forall u, u < n -> P u = true -> Q u = true) -> count P n <= count Q n.
Proof.
  induction n; intros H; [reflexivity|]. rewrite !count_S.
  assert (count P n <= count Q n) by auto. specialize (H n).
  destruct (P n); [rewrite H by auto|destruct (Q n)]; lia.
Qed.

Lemma count_ext P Q n : (forall u, u < n -> P u = Q u) -> count P n = count Q n.
Proof. intros H. apply Nat.le_antisymm; apply count_le; intros u Hu; now rewrite (H u Hu). Qed.

Lemma count_true n : count (fun _ => true) n = n.
Proof. induction n; [reflexivity|]. rewrite count_S. lia. Qed.

Lemma count_none P n : (forall u, u < n -> P u = false) -> count P n = 0.
Proof. induction n; intros H; [reflexivity|]. rewrite count_S, IHn, H; auto. Qed.

Lemma count_at_most P n : count P n <= n.
Proof. rewrite <- (count_true n) at 2. now apply count_le. Qed.

Lemma count_single w n : w < n -> count (fun u => u =? w) n = 1.
Proof.
  induction n; intros H; [lia|]. rewrite count_S. destruct (Nat.eqb_spec n w).
  - rewrite count_none; [reflexivity|]. intros. apply Nat.eqb_neq. lia.
  - rewrite IHn; lia.
Qed.

(* Split a count by a second property. *)
Lemma count_split P Q n :
  count P n = count (fun u => P u && Q u) n + count (fun u => P u && negb (Q u)) n.
Proof. induction n; [reflexivity|]. rewrite !count_S. destruct (P n), (Q n); simpl; lia. Qed.

Lemma count_or P Q n : count (fun u => P u || Q u) n <= count P n + count Q n.
Proof. induction n; [reflexivity|]. rewrite !count_S. destruct (P n), (Q n); simpl; lia. Qed.

(* Split a count at a. *)
Lemma count_add P a b : count P (a + b) = count P a + count (fun u => P (a + u)) b.
Proof.
  induction b; [rewrite Nat.add_0_r; cbn; lia|]. rewrite Nat.add_succ_r, !count_S. lia.
Qed.

(* Below n * q, the quotient and the remainder by q are independent. *)
Lemma count_product P Q q n :
  count (fun u => P (u / q) && Q (u mod q)) (n * q) = count P n * count Q q.
Proof.
  induction n; [reflexivity|]. rewrite Nat.mul_succ_l, count_add, IHn, count_S.
  rewrite Nat.mul_add_distr_r. f_equal.
  rewrite (count_ext _ (fun u => P n && Q u)).
  - destruct (P n); simpl; [apply plus_n_O|now apply count_none].
  - intros u Hu.
    rewrite <- (Nat.div_unique (n * q + u) q n u), <- (Nat.mod_unique (n * q + u) q n u) by lia.
    reflexivity.
Qed.

(* Below n * q, every remainder occurs n times. *)
Lemma count_residue q w n : w < q -> count (fun u => u mod q =? w) (n * q) = n.
Proof.
  intros H. pose proof (count_product (fun _ => true) (fun u => u =? w) q n) as E.
  rewrite count_true, count_single, Nat.mul_1_r in E by exact H. exact E.
Qed.

(* h 0 + ... + h (n-1). *)
Definition total (n : nat) (h : nat -> nat) : nat := list_sum (map h (seq 0 n)).

Lemma total_S n h : total (S n) h = total n h + h n.
Proof. unfold total. rewrite seq_S, map_app, list_sum_app. simpl. lia. Qed.

Lemma total_ext n h k : (forall u, u < n -> h u = k u) -> total n h = total n k.
Proof. induction n; intros H; [reflexivity|]. rewrite !total_S, IHn, H; auto. Qed.

Lemma total_add a b h : total (a + b) h = total a h + total b (fun u => h (a + u)).
Proof.
  induction b; [rewrite Nat.add_0_r; cbn; lia|]. rewrite Nat.add_succ_r, !total_S. lia.
Qed.

Lemma edges_total G : edges G = total (size G) (fun v => count (adj G v) v).
Proof. reflexivity. Qed.

(* There are at most n * n edges. *)
Lemma edges_le_square G : edges G <= size G * size G.
Proof.
  rewrite edges_total. induction (size G) as [|n IH]; [reflexivity|].
  rewrite total_S. pose proof (count_at_most (adj G n) n). lia.
Qed.

(* The degrees add up to twice the edges. *)
Lemma handshake G : total (size G) (degree G) = 2 * edges G.
Proof.
  rewrite edges_total. unfold degree. induction (size G) as [|n IH]; [reflexivity|].
  assert (new_node : forall j, total j (fun v => count (adj G v) (S n)) =
                               total j (fun v => count (adj G v) n) + count (adj G n) j).
  { induction j; [reflexivity|]. rewrite !total_S, IHj, !count_S, (adj_symmetric G j n). lia. }
  rewrite !total_S, new_node, IH, count_S, adj_no_loops. lia.
Qed.
