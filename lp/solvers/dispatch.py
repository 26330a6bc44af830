"""Which solver gets a program, in which form, and in which process."""

from collections.abc import Sequence
from functools import partial
from typing import Literal, TypeAlias

from ...model.cps import Amount
from ...support.clock import Clock
from ..certificates.program import Program
from . import cbc, highs
from .arrays import Arrays
from .child import run_in_worker
from .hint import Hint
from .problem import Problem

Solver: TypeAlias = Literal["auto", "highs", "cbc"]
SOLVERS: tuple[Solver, ...] = ("auto", "highs", "cbc")

TRUSTED = 10**7
"""Beyond numbers of this size a solver's tolerances exceed 1, and its "optimal" is not believed."""

Start: TypeAlias = Sequence[Amount] | None


def runs_here(rows: int, solver: str) -> bool:
    """Whether a program with this many rows is solved in this process, and not in a worker."""
    return solver != "cbc" and rows <= highs.LARGE


def solve(program: Program | Problem, solver: str, clock: Clock, start: Start = None) -> Hint:
    """Solve with ``cbc``, or else with HiGHS. What comes out is in floats, and only a hint.

    A program is solved in integers when it comes with ``start``, an integer solution, and
    otherwise in reals.
    """
    if not clock.left():
        return Hint()
    if isinstance(program, Program):
        return solve_arrays(Arrays.of(program, integer=start is not None), solver, clock, start)
    if runs_here(program.pulp.numConstraints(), solver):
        return highs.solve_problem(program, clock, start)
    return solve_arrays(program.arrays(), solver, clock, start)


def solve_arrays(arrays: Arrays, solver: str, clock: Clock, start: Start = None) -> Hint:
    """As ``solve``, but the arrays say which variables are integers."""
    if runs_here(len(arrays.rows.limits), solver):
        return highs.solve_arrays(arrays, clock, start)
    if solver == "cbc":
        job = partial(cbc.solve_in_worker, arrays=arrays, path=cbc.require_cbc())
        return run_in_worker(job, clock, needs_folder=True)
    return run_in_worker(partial(highs.solve_in_worker, arrays=arrays, start=start), clock)
