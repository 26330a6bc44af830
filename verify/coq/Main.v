(** * The entry point

    Each statement of Statement.v, with its proof. [Definition x : S := P] is accepted only if P is
    a proof of S. [Print Assumptions x] lists the axioms that it rests on. *)
From Switchbound Require Statement Exponent Root RunGivesCps GoodPairs Upper Potential.
From Switchbound Require Lower Theta Corollaries.

(** ** The exponent f *)
Definition f_exists : Statement.f_exists := Exponent.f_exists_holds.
Definition f_is_root : Statement.f_is_root := Root.f_is_root_holds.
Definition f_is_attained : Statement.f_is_attained := Root.f_is_attained_holds.

(** ** The main theorem *)
Definition upper_bound : Statement.upper_bound := Upper.upper_bound_holds.
Definition lower_bound : Statement.lower_bound := Lower.lower_bound_holds.
Definition theta_in_n : Statement.theta_in_n := Theta.theta_in_n_holds.

(** ** The upper bound with its constant *)
Definition run_gives_cps : Statement.run_gives_cps := RunGivesCps.run_gives_cps_holds.
Definition delta_is_positive : Statement.delta_is_positive := GoodPairs.delta_is_positive_holds.
Definition cps_bound : Statement.cps_bound := Upper.cps_bound_holds.
Definition run_bound : Statement.run_bound := Upper.run_bound_holds.
Definition bound_at_one_third : Statement.bound_at_one_third := Upper.bound_at_one_third_holds.
Definition set_bound : Statement.set_bound := Upper.set_bound_holds.
Definition epsilon_bound : Statement.epsilon_bound := Upper.epsilon_bound_holds.
Definition epsilon_set_bound : Statement.epsilon_set_bound := Upper.epsilon_set_bound_holds.

(** ** The paper's statements *)
Definition potential_lemma : Statement.potential_lemma := Potential.potential_lemma_holds.
Definition degree_class_lemma : Statement.degree_class_lemma :=
  Corollaries.degree_class_lemma_holds.
Definition paper_cps_bound : Statement.paper_cps_bound := Corollaries.paper_cps_bound_holds.
Definition paper_run_bound : Statement.paper_run_bound := Corollaries.paper_run_bound_holds.
Definition paper_lower_bound : Statement.paper_lower_bound := Corollaries.paper_lower_bound_holds.
