(** * The potential lemma

    Lemma 6 of the paper. Our upper bound does not use it, but it rests on the same fact: the curve
    z^(1/f) lies above a line. That replaces the potential of each edge by a linear function of what
    the edge carries, and condition 1R says that these functions have a sum of at least 0. *)
From Coq Require Import Reals Relations Lra.
From Switchbound Require Import Statement RealFacts Neighbours Exponent.
Local Open Scope R_scope.

Section Potential.
Variables lambda f : R.
Hypothesis lambda_range : 0 < lambda < 1.
Hypothesis Hf : is_f lambda f.

(** For a node with x > 0 switches, an input that carries y lies above the line ... *)
Lemma input_potential x y : 0 < x -> 0 <= y ->
  Rpower x (/ f - 1) * (y - lambda * x) <= (1 + lambda) * potential f y.
Proof.
  intros Hx Hy. assert (Ratio : 0 <= y / x) by (apply le_div_iff; lra).
  pose proof (power_above_line lambda lambda_range f Hf (y / x) Ratio) as Above.
  apply (Rmult_le_compat_l (Rpower x (/ f))) in Above; [|left; apply Rpower_pos].
  unfold potential. replace y with (x * (y / x)) by (field; lra).
  rewrite power_scale by assumption.
  rewrite <- (Rplus_minus 1 (/ f)), Rpower_succ in Above at 1 by exact Hx. lra.
Qed.

(** ... and an output, which carries at most x, lies below the chord. *)
Lemma output_potential x y : 0 < x -> 0 <= y <= x -> potential f y <= Rpower x (/ f - 1) * y.
Proof.
  intros Hx Hy. pose proof (inverse_f_large lambda lambda_range f Hf).
  unfold potential. rewrite <- (Rplus_minus 1 (/ f)) at 1.
  rewrite power_succ, Rmult_comm, <- power_pos by lra.
  apply Rmult_le_compat_r, power_mono; lra.
Qed.

(** An edge that is not both an input and an output gains at least its linear share. *)
Lemma edge_potential x input output : 0 < x -> 0 <= input -> 0 <= output <= x ->
  output = 0 \/ input = 0 ->
  Rpower x (/ f - 1) * (input - output - lambda * x) <=
  (1 + lambda) * (potential f input - potential f output).
Proof.
  intros Hx Hinput Houtput [-> | ->]; unfold potential; rewrite power_zero.
  - pose proof (input_potential x input Hx Hinput) as Input. unfold potential in Input. lra.
  - pose proof (output_potential x output Hx Houtput) as Output. unfold potential in Output.
    apply (Rmult_le_compat_l (1 + lambda)) in Output; [|lra].
    assert (0 <= lambda * (Rpower x (/ f - 1) * (x - output))).
    { pose proof (Rpower_pos x (/ f - 1)). repeat apply Rmult_le_pos; lra. }
    lra.
Qed.

(** The lemma needs only condition 1R at v, and that no edge of v is real in both directions. *)
Theorem node_potential G s c v : system lambda G s c -> (v < size G)%nat ->
  lambda * INR (degree G v) * s v + c_out G c v <= c_in G c v ->
  (forall u, edge G u v -> c u v = 0 \/ c v u = 0) ->
  sum_neighbours G v (fun u => potential f (c v u)) <=
  sum_neighbours G v (fun u => potential f (c u v)).
Proof.
  intros System Hv Condition1R OneWay.
  assert (Output : forall u, edge G v u -> 0 <= c v u <= s v) by (split; now apply System).
  destruct (s_nonneg _ _ _ _ System v Hv) as [Busy|Idle].
  - assert (Edges :
      sum_neighbours G v (fun u => Rpower (s v) (/ f - 1) * (c u v - c v u - lambda * s v)) <=
      sum_neighbours G v (fun u => (1 + lambda) * (potential f (c u v) - potential f (c v u)))).
    { apply sum_neighbours_le; [exact Hv|]. intros u Edge. pose proof (edge_sym G v u Edge) as Back.
      apply edge_potential; [exact Busy|now apply System|now apply Output|].
      now apply or_comm, OneWay. }
    rewrite !sum_neighbours_scale, sum_neighbours_minus, net_flow in Edges.
    rewrite sum_neighbours_minus, sum_neighbours_const in Edges.
    apply (Rmult_le_compat_l (Rpower (s v) (/ f - 1))) in Condition1R; [|left; apply Rpower_pos].
    apply Rmult_le_reg_l with (1 + lambda); lra.
  - (* A node that never switches has no output. *)
    apply sum_neighbours_le; [exact Hv|]. intros u Edge%Output.
    replace (c v u) with 0 by lra. unfold potential. rewrite power_zero. apply power_nonneg.
Qed.
End Potential.

(** An edge that is real in both directions would be a cycle. *)
Lemma acyclic_one_way lambda G s c u v : system lambda G s c -> acyclic G c -> edge G u v ->
  c u v = 0 \/ c v u = 0.
Proof.
  intros System Acyclic Edge. pose proof (edge_sym G u v Edge) as Back.
  destruct (c_nonneg _ _ _ _ System u v Edge) as [Forward|Empty]; [|now left].
  destruct (c_nonneg _ _ _ _ System v u Back) as [Backward|Empty]; [|now right].
  destruct (Acyclic u). apply t_trans with v; now apply t_step.
Qed.

(** In the paper's setting, a node that is no source is no base node, and so meets condition 1R. *)
Theorem potential_lemma_holds : potential_lemma.
Proof.
  intros lambda f s0 G s c Hlambda Hf [System Condition1R] Acyclic Sources v Hv NoSource.
  apply (node_potential lambda f Hlambda Hf G s c v System Hv).
  - apply Condition1R; [exact Hv|]. apply Rnot_lt_le. intros Base. now apply NoSource, Sources.
  - intros u. now apply (acyclic_one_way lambda G s).
Qed.
