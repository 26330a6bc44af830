"""HiGHS: through PuLP for a small problem, and on arrays for a large one."""

import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from highspy import Highs, HighsModelStatus

from ...model.cps import Amount
from ...support.clock import Clock
from .arrays import Arrays, FloatRows
from .hint import Hint
from .problem import Problem

if TYPE_CHECKING:
    from highspy.highs import HighsCallbackEvent
    from pulp import LpProblem

LARGE = 2000
"""The rows beyond which HiGHS is slow to stop, and its interior point method beats its simplex."""

_SMALL_ILP = {  # these programs have many cheap nodes, and begin with a good solution
    "presolve": "off",
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pool_soft_limit": 10,
    "mip_pscost_minreliable": 1,
}


def obey(highs: Highs, clock: Clock) -> None:
    """Make HiGHS stop when the clock is halted."""

    def poll(event: "HighsCallbackEvent") -> None:
        if clock.halted.is_set():
            event.interrupt()

    for hook in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt):
        hook.subscribe(poll)


def solve_problem(problem: Problem, clock: Clock, start: Sequence[Amount] | None) -> Hint:
    """Solve a PuLP problem in this process. An integer program begins at ``start``."""
    import pulp

    class StoppableHighs(pulp.HiGHS):  # type: ignore[misc]
        """PuLP 3.3 has no option that gives HiGHS a first solution, so this step is extended."""

        def callSolver(self, lp: "LpProblem", **options: object) -> None:
            highs = lp.solverModel
            if start is not None:
                given = {v.name: value for v, value in zip(problem.variables, start, strict=True)}
                _begin_at(highs, [given[variable.name] for variable in lp.variables()])
                for option, setting in _SMALL_ILP.items():  # an older HiGHS ignores some
                    highs.setOptionValue(option, setting)
            highs.setOptionValue("time_limit", clock.left())
            obey(highs, clock)
            super().callSolver(lp, **options)

    try:
        problem.pulp.solve(StoppableHighs(msg=False, gapRel=0))
    except (pulp.PulpSolverError, IndexError, KeyError):  # it stopped with nothing to read
        return Hint()
    # PuLP 3.3 reports "Optimal" at a time limit too, so HiGHS itself is asked.
    return problem.hint(problem.pulp.solverModel.getModelStatus() == HighsModelStatus.kOptimal)


def solve_arrays(arrays: Arrays, clock: Clock, start: Sequence[Amount] | None) -> Hint:
    """Solve a small program in this process."""
    highs = _prepared(arrays, start)
    obey(highs, clock)
    return _run(highs, clock.left())


def solve_in_worker(
    report: Callable[[Hint], None], deadline: float, arrays: Arrays, start: Sequence[Amount] | None
) -> Hint:
    """The job of a worker process, which reports each solution since it may be ended any time."""

    def improved(event: "HighsCallbackEvent") -> None:
        report(Hint(False, np.asarray(event.data_out.mip_solution).tolist()))

    highs = _prepared(arrays, start)
    if arrays.integers.any():
        highs.cbMipImprovingSolution.subscribe(improved)
    else:
        highs.setOptionValue("solver", "ipm")
    return _run(highs, max(0.0, deadline - time.time()))


def load(arrays: Arrays) -> Highs:
    """A silent HiGHS that holds the linear program, as the minimisation of its negative."""
    highs = Highs()
    highs.setOptionValue("output_flag", False)
    highs.addVars(len(arrays.floors), arrays.floors, arrays.ceilings)
    counted = np.flatnonzero(arrays.objective).astype(np.int32)
    highs.changeColsCost(len(counted), counted, -arrays.objective[counted])
    add_rows(highs, arrays.rows)
    return highs


def add_rows(highs: Highs, rows: FloatRows) -> None:
    """Append rows."""
    starts, columns, weights, limits = rows
    floors = np.full(len(limits), -np.inf)
    highs.addRows(len(limits), floors, limits, len(columns), starts, columns, weights)


def _prepared(arrays: Arrays, start: Sequence[Amount] | None) -> Highs:
    highs = load(arrays)
    whole = np.flatnonzero(arrays.integers).astype(np.int32)
    highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8))
    highs.setOptionValue("mip_rel_gap", 0.0)
    if start is not None:
        _begin_at(highs, start)
    return highs


def _begin_at(highs: Highs, start: Sequence[Amount]) -> None:
    columns = np.arange(len(start), dtype=np.int32)
    highs.setSolution(len(start), columns, np.array(start, np.float64))


def _run(highs: Highs, seconds: float) -> Hint:
    highs.setOptionValue("time_limit", seconds)
    highs.run()
    solution = highs.getSolution()
    return Hint(
        highs.getModelStatus() == HighsModelStatus.kOptimal,
        solution.col_value if solution.value_valid else None,
        [-y for y in solution.row_dual] if solution.dual_valid else None,
    )
