"""Choosing the variable to split: by what splitting it has gained so far, then by trial."""

import math
from collections.abc import Sequence

import numpy as np

from ..model.graph import Array
from ..support.clock import Clock
from .hint import Hint
from .program import Box, Program
from .relaxation import Relaxation

_TRIALS = 8  # the most variables that are tried for one split
_RELIABLE = 2  # trials after which a variable's record is believed
_LEAST = 1e-3  # a gain of 0 on one side must not hide the gain on the other


class Splitter:
    """Reliability branching, with switches counting double."""

    def __init__(self, program: Program, clock: Clock) -> None:
        self.program, self.relaxation = program, Relaxation(program, clock)
        size = len(program.ceilings)
        self._gains, self._trials = np.zeros((2, size)), np.zeros(size)
        self._weights = 1 + (np.arange(size) < program.counted)
        self._ceilings = np.array(program.ceilings, np.float64)

    def halves(self, box: Box, j: int, k: int) -> tuple[Box, Box]:
        """The box with x[j] ≤ k, and with x[j] ≥ k+1."""
        low, high = box.get(j, (0, self.program.ceilings[j]))
        return {**box, j: (low, k)}, {**box, j: (k + 1, high)}

    def loose(self, box: Box, x: Sequence[float]) -> tuple[Array, Array]:
        """The variables that are not whole, and their values."""
        values = np.clip(x, 0, self._ceilings)
        for j, (low, high) in box.items():
            values[j] = min(max(values[j], low), high)
        columns = np.flatnonzero(np.abs(values - np.rint(values)) > 1e-6)
        return columns, values[columns]

    def choose(
        self, box: Box, level: float, goal: int, loose: tuple[Array, Array]
    ) -> tuple[int, int, list[Hint]]:
        """A split (j, k) that brings ``level`` down toward ``goal``, and its halves' solutions."""
        columns, values = loose
        distances = np.array([values % 1, 1 - values % 1])
        promise = np.maximum(_LEAST, self._gains[:, columns] * distances).prod(axis=0)
        promise = promise * self._weights[columns] + 1e6 * (self._trials[columns] < _RELIABLE)
        enough, options = max(0.0, level - goal - 1) + 0.1, []
        for i in np.argsort(-promise, kind="stable")[:_TRIALS].tolist():
            j, k = int(columns[i]), math.floor(values[i])
            hints = [self.relaxation.solve(half) for half in self.halves(box, j, k)]
            drops = [self._drop(level, hint, enough) for hint in hints]
            self._trials[j] += 1
            self._gains[:, j] += (drops / distances[:, i] - self._gains[:, j]) / self._trials[j]
            options.append((self._weights[j] * drops[0] * drops[1], j, k, hints))
            best = max(options, key=lambda option: option[0])
            stale = len(options) > 2 and best is not options[-1] and best is not options[-2]
            if min(drops) == enough or (stale and self._trials[j] > _RELIABLE):
                break
        return best[1:]

    def _drop(self, level: float, hint: Hint, enough: float) -> float:
        if hint.x is None:
            return enough if hint.optimal else _LEAST
        drop = level - sum(hint.x[: self.program.counted])
        return enough if drop > enough - 0.1 + 1e-6 else max(_LEAST, drop)
