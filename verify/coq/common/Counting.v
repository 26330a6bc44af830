(** * Counting

    Facts about [count P n], the number of u < n that satisfy P, and about sums of natural numbers.
    The file ends with the handshake lemma. *)
From Coq Require Import List Bool Lia Arith Classical_Prop.
From Switchbound Require Import Statement.

(** ** Counts *)

(** The last number adds 1 or 0. *)
Lemma count_S P n : count P (S n) = count P n + (if P n then 1 else 0).
Proof.
  unfold count. rewrite seq_S, filter_app, app_length.
  simpl. now destruct (P n).
Qed.

(** A weaker property holds more often. *)
Lemma count_le P Q n : (forall u, u < n -> P u = true -> Q u = true) -> count P n <= count Q n.
Proof.
  induction n as [|n IH]; intros Weaker; [reflexivity|].
  rewrite !count_S.
  assert (Earlier : count P n <= count Q n) by auto.
  destruct (P n) eqn:Pn.
  - rewrite (Weaker n) by auto. lia.
  - lia.
Qed.

(** Only the values below n matter. *)
Lemma count_ext P Q n : (forall u, u < n -> P u = Q u) -> count P n = count Q n.
Proof.
  intros Same.
  apply Nat.le_antisymm; apply count_le; intros u Hu; now rewrite (Same u Hu).
Qed.

(** A property that always holds is counted n times ... *)
Lemma count_true n : count (fun _ => true) n = n.
Proof.
  induction n as [|n IH]; [reflexivity|].
  rewrite count_S. lia.
Qed.

(** ... and one that never holds is not counted. *)
Lemma count_none P n : (forall u, u < n -> P u = false) -> count P n = 0.
Proof.
  induction n as [|n IH]; intros Never; [reflexivity|].
  rewrite count_S, IH, Never; auto.
Qed.

(** No count exceeds n. *)
Lemma count_at_most P n : count P n <= n.
Proof.
  rewrite <- (count_true n) at 2.
  now apply count_le.
Qed.

(** Exactly one number equals w. *)
Lemma count_single w n : w < n -> count (fun u => u =? w) n = 1.
Proof.
  induction n as [|n IH]; intros Hw; [lia|].
  rewrite count_S. destruct (Nat.eqb_spec n w) as [Last|Earlier].
  - rewrite count_none; [reflexivity|].
    intros u Hu. apply Nat.eqb_neq. lia.
  - rewrite IH; lia.
Qed.

(** A positive count has a witness. *)
Lemma count_witness P n : 0 < count P n -> exists u, u < n /\ P u = true.
Proof.
  induction n as [|n IH]; [easy|].
  rewrite count_S. intros Positive. destruct (P n) eqn:Pn.
  - exists n. auto.
  - destruct IH as (u & Hu & Pu); [lia|].
    exists u. auto.
Qed.

(** Split a count by a second property. *)
Lemma count_split P Q n :
  count P n = count (fun u => P u && Q u) n + count (fun u => P u && negb (Q u)) n.
Proof.
  induction n as [|n IH]; [reflexivity|].
  rewrite !count_S. destruct (P n), (Q n); simpl; lia.
Qed.

(** A union has at most as many members as its two parts together. *)
Lemma count_or P Q n : count (fun u => P u || Q u) n <= count P n + count Q n.
Proof.
  induction n as [|n IH]; [reflexivity|].
  rewrite !count_S. destruct (P n), (Q n); simpl; lia.
Qed.

(** Split a count at a. *)
Lemma count_add P a b : count P (a + b) = count P a + count (fun u => P (a + u)) b.
Proof.
  induction b as [|b IH].
  - rewrite Nat.add_0_r. cbn. lia.
  - rewrite Nat.add_succ_r, !count_S. lia.
Qed.

(** Below n * q, the quotient and the remainder by q are independent. *)
Lemma count_product P Q q n :
  count (fun u => P (u / q) && Q (u mod q)) (n * q) = count P n * count Q q.
Proof.
  induction n as [|n IH]; [reflexivity|].
  rewrite Nat.mul_succ_l, count_add, IH, count_S, Nat.mul_add_distr_r. f_equal.
  (* The last q numbers have the quotient n, and each remainder once. *)
  rewrite (count_ext _ (fun u => P n && Q u)).
  - destruct (P n); simpl.
    + apply plus_n_O.
    + now apply count_none.
  - intros u Hu.
    rewrite <- (Nat.div_unique (n * q + u) q n u) by lia.
    rewrite <- (Nat.mod_unique (n * q + u) q n u) by lia.
    reflexivity.
Qed.

(** Below n * q, every remainder occurs n times. *)
Lemma count_residue q w n : w < q -> count (fun u => u mod q =? w) (n * q) = n.
Proof.
  intros Hw.
  pose proof (count_product (fun _ => true) (fun u => u =? w) q n) as Product.
  rewrite count_true, count_single, Nat.mul_1_r in Product by exact Hw.
  exact Product.
Qed.

(** In a strict order, a finite set is empty or has a minimal element. *)
Lemma empty_or_minimal (before : nat -> nat -> Prop) (P : nat -> Prop) n :
  (forall u v w, before u v -> before v w -> before u w) -> (forall v, ~ before v v) ->
  (forall v, v < n -> ~ P v) \/
  exists m, m < n /\ P m /\ forall v, v < n -> P v -> ~ before v m.
Proof.
  intros Transitive Strict. induction n as [|n IH]; [left; lia|].
  assert (Cases : forall v, v < S n -> v < n \/ v = n) by lia.
  destruct IH as [Empty|(m & Hm & Pm & Minimal)].
  - destruct (classic (P n)) as [Yes|No].
    + right. exists n. repeat split; auto. intros v [Hv| ->]%Cases Pv; [now apply Empty in Pv|auto].
    + left. intros v [Hv| ->]%Cases; auto.
  - right. destruct (classic (P n /\ before n m)) as [[Yes Earlier]|No].
    + exists n. repeat split; auto. intros v [Hv| ->]%Cases Pv; [|auto].
      intros Before. apply (Minimal v); eauto.
    + exists m. repeat split; auto. intros v [Hv| ->]%Cases Pv; [auto|tauto].
Qed.

(** ** Sums of natural numbers *)

(** g 0 + ... + g (n-1). *)
Definition total (n : nat) (g : nat -> nat) : nat := list_sum (map g (seq 0 n)).

(** Split off the last term. *)
Lemma total_S n g : total (S n) g = total n g + g n.
Proof.
  unfold total. rewrite seq_S, map_app, list_sum_app.
  simpl. lia.
Qed.

(** Only the terms below n matter. *)
Lemma total_ext n g k : (forall u, u < n -> g u = k u) -> total n g = total n k.
Proof.
  induction n as [|n IH]; intros Same; [reflexivity|].
  rewrite !total_S, IH, Same; auto.
Qed.

(** Split a sum at a. *)
Lemma total_add a b g : total (a + b) g = total a g + total b (fun u => g (a + u)).
Proof.
  induction b as [|b IH].
  - rewrite Nat.add_0_r. cbn. lia.
  - rewrite Nat.add_succ_r, !total_S. lia.
Qed.

(** A sum is positive exactly if one of its terms is. *)
Lemma total_positive n g : 0 < total n g <-> exists u, u < n /\ 0 < g u.
Proof.
  induction n as [|n IH].
  - split; [easy|]. now intros (u & Hu & _).
  - rewrite total_S. split.
    + intros Positive. destruct (g n) eqn:Last.
      * destruct (proj1 IH) as (u & Hu & Term); [lia|].
        exists u. auto.
      * exists n. lia.
    + intros (u & Hu & Term). destruct (Nat.eq_dec u n) as [->|Earlier]; [lia|].
      enough (0 < total n g) by lia.
      apply IH. exists u. lia.
Qed.

(** ** Edges *)

(** The definition of [edges], as a [total]. *)
Lemma edges_total G : edges G = total (size G) (fun v => count (adj G v) v).
Proof. reflexivity. Qed.

(** There are at most n * n / 2 edges ... *)
Lemma twice_edges_le_square G : 2 * edges G <= size G * size G.
Proof.
  rewrite edges_total. induction (size G) as [|n IH]; [reflexivity|].
  rewrite total_S. pose proof (count_at_most (adj G n) n). lia.
Qed.

(** ... and so at most n * n. *)
Lemma edges_le_square G : edges G <= size G * size G.
Proof. pose proof (twice_edges_le_square G). lia. Qed.

(** The degrees add up to twice the edges. *)
Lemma handshake G : total (size G) (degree G) = 2 * edges G.
Proof.
  rewrite edges_total. unfold degree.
  induction (size G) as [|n IH]; [reflexivity|].
  (* Node n adds 1 to the degree of each of its neighbours. *)
  assert (NewNode : forall j,
    total j (fun v => count (adj G v) (S n)) =
    total j (fun v => count (adj G v) n) + count (adj G n) j).
  { induction j as [|j IHj]; [reflexivity|].
    rewrite !total_S, IHj, !count_S, (adj_symmetric G j n). lia. }
  rewrite !total_S, NewNode, IH, count_S, adj_no_loops. lia.
Qed.

(** There is an edge exactly if some node is not isolated. *)
Lemma edges_positive G : 0 < edges G <-> exists v, v < size G /\ 0 < degree G v.
Proof. rewrite <- total_positive, handshake. lia. Qed.

(** If there is an edge, [linked_nodes] is positive. *)
Lemma linked_nodes_positive G : 0 < edges G -> 0 < linked_nodes G.
Proof.
  intros (v & Hv & Degree)%edges_positive.
  apply Nat.lt_le_trans with (count (fun u => u =? v) (size G)).
  - rewrite count_single by exact Hv. lia.
  - apply count_le. intros u _ ->%Nat.eqb_eq. now apply Nat.ltb_lt.
Qed.
