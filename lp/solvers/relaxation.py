"""A linear program that stays inside HiGHS, to be solved again and again from its basis."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from highspy import HighsBasisStatus, HighsModelStatus

from ...support.clock import Clock
from ..certificates.program import Box, Matrix, Program, Row
from . import highs
from .arrays import Arrays, FloatRows
from .hint import Hint


class Basis(NamedTuple):
    """What holds a vertex in place: rows met with equality, and variables that sit at an end.

    A variable with no end at all can be held at 0, and then counts as at its floor.
    """

    tight_rows: list[int]
    at_floor: list[int]
    at_ceiling: list[int]


class Relaxation:
    """The program without integrality, with ranges that narrow and rows that are added."""

    def __init__(self, program: Program, clock: Clock) -> None:
        self._program = program
        self._clock = clock
        self._narrowed: Box = {}
        self.arrays = Arrays.of(program, integer=False)
        self._highs = highs.load(self.arrays)
        self._highs.setOptionValue("presolve", "off")  # it would leave no proof of infeasibility
        if len(program.rows) > highs.LARGE:
            self._highs.setOptionValue("solver", "ipm")  # for the first solution only
            highs.obey(self._highs, clock)

    def add(self, rows: Sequence[Row]) -> None:
        """Append rows."""
        highs.add_rows(self._highs, FloatRows.of(Matrix.of(rows)))

    def solve(self, box: Box) -> Hint:
        """Solve within the box. Multipliers without a solution mean that it seems empty."""
        self._narrow(box)
        if not self._clock.left():
            return Hint()
        solver = self._highs
        solver.setOptionValue("time_limit", solver.getRunTime() + self._clock.left())
        solver.run()
        solver.setOptionValue("solver", "simplex")
        status = solver.getModelStatus()
        if status == HighsModelStatus.kOptimal:
            solution = solver.getSolution()
            return Hint(True, solution.col_value, [-y for y in solution.row_dual])
        if status == HighsModelStatus.kInfeasible:
            _, found, ray = solver.getDualRay()
            if found and ray.any():
                return Hint(True, None, (-ray / np.abs(ray).max()).tolist())
        return Hint()

    def _narrow(self, box: Box) -> None:
        for j in {j for j, _ in box.items() ^ self._narrowed.items()}:
            low, high = self._program.range_in(box, j)
            floor = -np.inf if low is None else float(low)
            ceiling = np.inf if high is None else float(high)
            self._highs.changeColBounds(j, floor, ceiling)
        self._narrowed = box

    def basis(self) -> Basis | None:
        """The basis at which the last ``solve`` ended, if it has one."""
        found = self._highs.getBasis()
        if not found.valid:
            return None
        basis = Basis([], [], [])
        for i, status in enumerate(found.row_status):
            if status != HighsBasisStatus.kBasic:
                basis.tight_rows.append(i)
        for j, status in enumerate(found.col_status):
            if status == HighsBasisStatus.kUpper:
                basis.at_ceiling.append(j)
            elif status != HighsBasisStatus.kBasic:
                basis.at_floor.append(j)
        return basis
