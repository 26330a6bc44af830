(* Every claim of Statement.v, and the axioms that it rests on. *)
From Switchbound Require Statement Exponent Upper Lower Theta.

Definition f_exists : Statement.f_exists := Exponent.f_exists_holds.
Definition upper_bound : Statement.upper_bound := Upper.upper_bound_holds.
Definition lower_bound : Statement.lower_bound := Lower.lower_bound_holds.
Definition theta_in_n : Statement.theta_in_n := Theta.theta_in_n_holds.

Definition all := conj f_exists (conj upper_bound (conj lower_bound theta_in_n)).
Print Assumptions all.
