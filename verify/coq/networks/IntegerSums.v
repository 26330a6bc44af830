(** * Finite sums of integers *)
From Coq Require Import Reals ZArith Lia.
From Switchbound Require Import Statement Counting NetworkStatement.
Local Open Scope Z_scope.

Lemma Zsum_le n g k : (forall u, (u < n)%nat -> g u <= k u) -> Zsum n g <= Zsum n k.
Proof.
  induction n as [|n IH]; intros Terms; simpl; [lia|]. apply Z.add_le_mono; auto.
Qed.

Lemma Zsum_agree n g k : (forall u, (u < n)%nat -> g u = k u) -> Zsum n g = Zsum n k.
Proof. induction n as [|n IH]; intros Terms; simpl; [|rewrite IH, Terms]; auto. Qed.

Lemma Zsum_zeros n g : (forall u, (u < n)%nat -> g u = 0) -> Zsum n g = 0.
Proof. induction n as [|n IH]; intros Terms; simpl; [|rewrite IH, Terms]; auto. Qed.

Lemma Zsum_nonneg n g : (forall u, (u < n)%nat -> 0 <= g u) -> 0 <= Zsum n g.
Proof. intros Terms. rewrite <- (Zsum_zeros n (fun _ => 0)) by easy. now apply Zsum_le. Qed.

Lemma Zsum_plus n g k : Zsum n (fun u => g u + k u) = Zsum n g + Zsum n k.
Proof. induction n; simpl; lia. Qed.

Lemma Zsum_minus n g k : Zsum n (fun u => g u - k u) = Zsum n g - Zsum n k.
Proof. induction n; simpl; lia. Qed.

Lemma Zsum_scale n a g : Zsum n (fun u => a * g u) = a * Zsum n g.
Proof. induction n; simpl; lia. Qed.

Lemma Zsum_at n v g : (v < n)%nat -> Zsum n (fun u => if (u =? v)%nat then g u else 0) = g v.
Proof.
  induction n as [|n IH]; intros Hv; [lia|]. simpl. destruct (Nat.eqb_spec n v) as [->|].
  - rewrite Zsum_zeros; [reflexivity|]. intros u Hu. destruct (Nat.eqb_spec u v); lia.
  - rewrite IH; lia.
Qed.

Lemma Zsum_swap n m g :
  Zsum n (fun u => Zsum m (g u)) = Zsum m (fun v => Zsum n (fun u => g u v)).
Proof.
  induction n as [|n IH]; simpl; [now rewrite Zsum_zeros|]. now rewrite Zsum_plus, IH.
Qed.

Lemma Zsum_count n P : Zsum n (fun u => if P u : bool then 1 else 0) = Z.of_nat (count P n).
Proof.
  induction n as [|n IH]; [reflexivity|]. rewrite count_S. cbn [Zsum]. destruct (P n); lia.
Qed.

Lemma Zsum_real n g : IZR (Zsum n g) = sum n (fun u => IZR (g u)).
Proof. induction n as [|n IH]; [reflexivity|]. simpl. now rewrite plus_IZR, IH. Qed.

Lemma Zsum_total n g : Zsum n (fun u => Z.of_nat (g u)) = Z.of_nat (total n g).
Proof. induction n as [|n IH]; [reflexivity|]. rewrite total_S. simpl. lia. Qed.
