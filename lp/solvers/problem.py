"""A PuLP problem, with the order in which its variables and conditions are to be reported."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .arrays import Arrays, FloatRows, float_ends
from .hint import Hint

if TYPE_CHECKING:
    from pulp import LpAffineExpression, LpProblem, LpVariable


class Problem(NamedTuple):
    """``pulp`` maximises, and all of its conditions are written with ≤."""

    pulp: "LpProblem"
    variables: Sequence["LpVariable"]
    row_names: Sequence[str]

    @classmethod
    def of(cls, arrays: Arrays) -> "Problem":
        """Load arrays into PuLP, for a solver that is reached only through PuLP."""
        import pulp

        problem = pulp.LpProblem("switchbound", pulp.LpMaximize)
        variables = []
        ranges = zip(arrays.floors.tolist(), arrays.ceilings.tolist(), strict=True)
        for j, ends in enumerate(ranges):
            low, high = (end if np.isfinite(end) else None for end in ends)
            category = pulp.LpInteger if arrays.integers[j] else pulp.LpContinuous
            variables.append(problem.add_variable(f"variable_{j}", low, high, category))

        def weighted_sum(columns: Sequence[int], weights: Sequence[float]) -> "LpAffineExpression":
            terms = zip(columns, weights, strict=True)
            return pulp.lpSum(weight * variables[j] for j, weight in terms if weight)

        problem.setObjective(weighted_sum(range(len(variables)), arrays.objective.tolist()))
        starts, columns, weights, limits = (part.tolist() for part in arrays.rows)
        starts.append(len(columns))
        row_names = [f"row_{i}" for i in range(len(limits))]
        for i, name in enumerate(row_names):
            terms = slice(starts[i], starts[i + 1])
            problem += weighted_sum(columns[terms], weights[terms]) <= limits[i], name
        return cls(problem, variables, row_names)

    def arrays(self) -> Arrays:
        """The problem as arrays. Their rows are in PuLP's order, which need not be ours."""
        column_of = {variable.name: j for j, variable in enumerate(self.variables)}
        objective = np.zeros(len(self.variables))
        for variable, weight in self.pulp.objective.items():
            objective[column_of[variable.name]] = weight
        starts = []
        columns: list[int] = []
        weights: list[float] = []
        limits = []
        for condition in self.pulp.constraints():
            starts.append(len(columns))
            columns += (column_of[variable.name] for variable in condition)
            weights += condition.values()
            limits.append(-condition.constant)
        rows = FloatRows(
            np.array(starts, np.int32),
            np.array(columns, np.int32),
            np.array(weights, np.float64),
            np.array(limits, np.float64),
        )
        return Arrays(
            objective,
            float_ends([variable.lowBound for variable in self.variables], -np.inf),
            float_ends([variable.upBound for variable in self.variables], np.inf),
            np.array([variable.isInteger() for variable in self.variables], np.bool_),
            rows,
        )

    def hint(self, optimal: bool) -> Hint:
        """What a solver has left in the problem."""
        x = [variable.value() or 0.0 for variable in self.variables]
        if self.pulp.isMIP():
            return Hint(optimal, x)
        # The multipliers share one sign, which differs between solvers and versions of PuLP.
        multipliers = {row.name: abs(row.pi or 0.0) for row in self.pulp.constraints()}
        return Hint(optimal, x, [multipliers.get(name, 0.0) for name in self.row_names])
