"""A linear program that stays inside HiGHS, to be solved again and again from its basis."""

from collections.abc import Sequence

import highspy
import numpy as np

from ..support.clock import Clock
from . import worker
from .adapter import LARGE, obey
from .hint import Hint
from .program import Box, Matrix, Program, Row


class Relaxation:
    """The program without integrality, with ranges that narrow and rows that are added."""

    def __init__(self, program: Program, clock: Clock) -> None:
        self._program, self._clock = program, clock
        self._narrowed: Box = {}
        self._highs = worker.load(program.counted, program.ceilings, program.matrix.floats())
        self._highs.setOptionValue("presolve", "off")  # it would leave no proof of infeasibility
        if len(program.rows) > LARGE:
            self._highs.setOptionValue("solver", "ipm")
            obey(self._highs, clock)

    def add(self, rows: Sequence[Row]) -> None:
        """Append rows."""
        worker.add_rows(self._highs, *Matrix.of(rows).floats())

    def solve(self, box: Box) -> Hint:
        """Solve within the box. Multipliers without a solution mean that it seems empty."""
        highs = self._highs
        for j in {j for j, _ in box.items() ^ self._narrowed.items()}:
            highs.changeColBounds(j, *map(float, box.get(j, (0, self._program.ceilings[j]))))
        self._narrowed = box
        if not self._clock.left():
            return Hint()
        highs.setOptionValue("time_limit", highs.getRunTime() + self._clock.left())
        highs.run()
        highs.setOptionValue("solver", "simplex")
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kOptimal:
            solution = highs.getSolution()
            return Hint(True, solution.col_value, [-y for y in solution.row_dual])
        if status == highspy.HighsModelStatus.kInfeasible:
            _, found, ray = highs.getDualRay()
            if found and ray.any():
                return Hint(True, None, (-ray / np.abs(ray).max()).tolist())
        return Hint()
