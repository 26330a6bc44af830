"""The one place that talks to solvers, through what PuLP 3.3 and 4 have in common.

Everything that comes out of here is a float, and only a hint. PuLP's own status is not used:
3.3 reports "Optimal" at a time limit.
"""

import os
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import pulp

from ..model.cps import Amount
from ..model.errors import InputError
from .program import Box, Program, Row

_LARGE = 3000  # rows from which HiGHS's interior point method beats its simplex


@dataclass
class Clock:
    """A deadline that another thread can bring forward."""

    deadline: float
    halted: threading.Event = field(default_factory=threading.Event)

    @classmethod
    def after(cls, seconds: float) -> "Clock":
        """A clock that runs out in this many seconds."""
        return cls(time.monotonic() + seconds)

    def share(self, part: float) -> "Clock":
        """A clock for this part of the time that remains, which is halted with this one."""
        return Clock(time.monotonic() + part * self.left(), self.halted)

    def left(self) -> float:
        """The seconds that remain."""
        return 0.0 if self.halted.is_set() else max(0.0, self.deadline - time.monotonic())


@dataclass(frozen=True)
class Hint:
    """What a solver says: whether it finished, a solution, and the rows' multipliers."""

    optimal: bool = False
    x: Sequence[float] | None = None
    y: Sequence[float] | None = None


def cbc_path() -> str | None:
    """The CBC that PuLP 3.3 bundles, or one on the PATH."""
    bundled = getattr(getattr(pulp, "PULP_CBC_CMD", None), "pulp_cbc_path", None)
    return str(bundled) if bundled and os.access(bundled, os.X_OK) else shutil.which("cbc")


def require_cbc() -> str:
    """The path of CBC, or an error that says how to get it."""
    path = cbc_path()
    if path is None:
        raise InputError("solver='cbc' is not installed: put `cbc` on the PATH, or use 'highs'")
    return path


def formulate(program: Program, integers: Sequence[int] = ()) -> tuple[Any, list[Any]]:
    """The program in PuLP, as a minimisation so that the duals' signs agree everywhere."""
    problem, whole = pulp.LpProblem("switchbound", pulp.LpMinimize), set(integers)
    x = [
        problem.add_variable(f"x{j}", 0, float(top), "Integer" if j in whole else "Continuous")
        for j, top in enumerate(program.ceilings)
    ]
    problem += -pulp.lpSum(x[: program.counted])
    for i, (columns, weights, limit) in enumerate(program.rows):
        terms = pulp.lpSum(float(w) * x[j] for j, w in zip(columns, weights, strict=True))
        problem += terms <= float(limit), f"r{i}"
    return problem, x


def _obey(highs: Any, clock: Clock) -> None:
    def poll(event: Any) -> None:
        if clock.halted.is_set():
            event.interrupt()

    for hook in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt):
        hook.subscribe(poll)


def solve_with_highs(
    program: Program, clock: Clock, integers: Sequence[int] = (), start: Sequence[Amount] = ()
) -> Hint:
    """Solve with HiGHS, with ``integers`` whole and from the solution ``start`` if given."""
    problem, x = formulate(program, integers)

    def call(lp: Any, **_: Any) -> None:
        highs = lp.solverModel
        if start:
            columns = [v.id if hasattr(v, "id") else v.index for v in x]
            highs.setSolution(len(x), np.array(columns, np.int32), np.array(start, np.float64))
        highs.setOptionValue("time_limit", clock.left())
        _obey(highs, clock)
        highs.run()

    method = {"solver": "ipm"} if len(program.rows) > _LARGE and not integers else {}
    solver = pulp.HiGHS(msg=False, gapRel=0, **method)
    solver.callSolver = call
    try:
        problem.solve(solver)
    except (pulp.PulpSolverError, IndexError, KeyError):  # it stopped with nothing to read
        return Hint()
    optimal = problem.solverModel.getModelStatus() == highspy.HighsModelStatus.kOptimal
    values = [variable.value() or 0.0 for variable in x]
    if integers:
        return Hint(optimal, values)
    rows = (problem.get_constraint_by_name(f"r{i}") for i in range(len(program.rows)))
    return Hint(optimal, values, [-(row.pi or 0.0) for row in rows])


def solve_with_cbc(program: Program, clock: Clock, integers: Sequence[int] = ()) -> Hint:
    """Solve with CBC. It runs as our own child, since it does not always keep its time limit."""
    problem, _ = formulate(program, integers)
    with tempfile.TemporaryDirectory() as folder:
        problem.writeMPS(os.path.join(folder, "in.mps"))
        limits = ["-timeMode", "elapsed", "-sec", f"{clock.left():.3f}"]
        action = "-solve" if integers else "-initialSolve"
        command = [require_cbc(), "in.mps", *limits, action, "-printingOptions", "all"]
        quiet = subprocess.DEVNULL
        with subprocess.Popen(
            [*command, "-solution", "out"], cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet
        ) as child:
            while child.poll() is None:
                if clock.halted.wait(0.002) or time.monotonic() > clock.deadline + 1:
                    child.kill()
        answer = Path(folder, "out")
        if child.returncode or not answer.exists():
            return Hint()
        status, *lines = answer.read_text().splitlines()
    x, y = [0.0] * len(program.ceilings), [0.0] * len(program.rows)
    for line in lines:
        name, value, price = line.split()[-3:]
        if name[0] == "x":
            x[int(name[1:])] = float(value)
        elif name[0] == "r":
            y[int(name[1:])] = -float(price)
    return Hint(status.startswith("Optimal"), x, None if integers else y)


class Relaxation:
    """A linear program that stays inside HiGHS, to be solved again and again from its basis."""

    def __init__(self, program: Program, clock: Clock) -> None:
        self._program, self._clock = program, clock
        self._narrowed: Box = {}
        self._highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")  # it would leave no proof of infeasibility
        size = len(program.ceilings)
        highs.addVars(size, np.zeros(size), np.array(program.ceilings, np.float64))
        counted = np.arange(program.counted, dtype=np.int32)
        highs.changeColsCost(len(counted), counted, -np.ones(len(counted)))
        self.add(program.rows)
        if len(program.rows) > _LARGE:
            highs.setOptionValue("solver", "ipm")
            _obey(highs, clock)

    def add(self, rows: Sequence[Row]) -> None:
        """Append rows."""
        starts = np.cumsum([0, *(len(row.columns) for row in rows)], dtype=np.int32)
        self._highs.addRows(
            len(rows),
            np.full(len(rows), -np.inf),
            np.array([row.limit for row in rows], np.float64),
            starts[-1],
            starts[:-1],
            np.array([j for row in rows for j in row.columns], np.int32),
            np.array([w for row in rows for w in row.weights], np.float64),
        )

    def solve(self, box: Box) -> Hint:
        """Solve within the box. Multipliers without a solution mean that it seems empty."""
        highs = self._highs
        for j in self._narrowed.keys() | box.keys():
            if box.get(j) != self._narrowed.get(j):
                highs.changeColBounds(j, *box.get(j, (0, self._program.ceilings[j])))
        self._narrowed = box
        highs.setOptionValue("time_limit", highs.getRunTime() + self._clock.left())
        highs.run()
        highs.setOptionValue("solver", "simplex")
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kOptimal:
            solution = highs.getSolution()
            return Hint(True, solution.col_value, [-y for y in solution.row_dual])
        if status == highspy.HighsModelStatus.kInfeasible:
            _, found, ray = highs.getDualRay()
            if found:
                return Hint(True, None, (-ray / np.abs(ray).max()).tolist())
        return Hint()
