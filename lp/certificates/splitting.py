"""Choosing the variable to split: by what splitting it has gained so far, then by trial."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ..solvers.hint import Hint
from ..solvers.relaxation import Relaxation
from .program import Box, Program

_WHOLE = 1e-6  # a float this close to an integer is taken for it
_TRIALS = 8  # the most variables that are tried for one split
_RELIABLE = 2  # trials after which a variable's record is believed
_UNTRIED = 1e6  # the promise of a variable whose record is not, which puts it first
_LEAST = 1e-3  # a gain of 0 on one side must not hide the gain on the other
_CLOSING_BONUS = 0.1  # closing a half counts for this much more than almost closing it


class Loose(NamedTuple):
    """The integer variables that are not whole in a linear program's solution.

    The value of each is its entry of ``wholes`` plus its entry of ``parts``, between 0 and 1.
    """

    columns: Sequence[int] | Array
    wholes: Sequence[int] | Array
    parts: Array


class Choice(NamedTuple):
    """A split into x[column] ≤ value and x[column] ≥ value + 1, and the solution of each half."""

    score: float
    column: int
    value: int
    hints: list[Hint]


def halves(program: Program, box: Box, column: int, value: int) -> tuple[Box, Box]:
    """The box with x[column] ≤ value, and with x[column] ≥ value + 1."""
    low, high = program.range_in(box, column)
    return {**box, column: (low, value)}, {**box, column: (value + 1, high)}


class Splitter:
    """Reliability branching, with the variables of the objective counting double.

    The ``favoured`` variables are tried before all others.
    """

    def __init__(
        self, program: Program, relaxation: Relaxation, favoured: Collection[int] = ()
    ) -> None:
        self._program = program
        self._relaxation = relaxation
        self._arrays = relaxation.arrays
        self._integers = np.array(program.integers, np.bool_)
        self._importance = np.where(self._arrays.objective != 0, 2, 1)
        self._favoured = np.isin(np.arange(program.size), list(favoured))
        self._trials = np.zeros(program.size)
        self._gains = np.zeros((2, program.size))  # the mean drop for a unit, downward and upward

    def level(self, x: Sequence[float]) -> float:
        """The objective, in floats."""
        terms = (float(weight) * x[j] for j, weight in self._program.objective.items())
        return sum(terms) + float(self._program.constant)

    def loose(self, box: Box, x: Sequence[float]) -> Loose:
        """The variables that could be split. A solver may overstep a range by a little."""
        values = np.clip(x, self._arrays.floors, self._arrays.ceilings)
        for j, (low, high) in box.items():
            if low is not None:
                values[j] = max(values[j], low)
            if high is not None:
                values[j] = min(values[j], high)
        columns = np.flatnonzero(self._integers & (np.abs(values - np.rint(values)) > _WHOLE))
        return Loose(columns, *np.divmod(values[columns], 1))

    def choose(self, box: Box, level: float, closing_level: float, loose: Loose) -> Choice:
        """A split that brings ``level`` down. A half below ``closing_level`` needs no more."""
        columns, wholes, parts = loose
        distances = np.array([parts, 1 - parts])
        promise = np.maximum(_LEAST, self._gains[:, columns] * distances).prod(axis=0)
        promise *= self._importance[columns]
        promise += _UNTRIED * (self._trials[columns] < _RELIABLE)
        promise += 2 * _UNTRIED * self._favoured[columns]
        closing_drop = max(0.0, level - closing_level) + _CLOSING_BONUS

        tried: list[Choice] = []
        for i in np.argsort(-promise, kind="stable")[:_TRIALS].tolist():
            column = int(columns[i])
            value = int(wholes[i])
            boxes = halves(self._program, box, column, value)
            hints = [self._relaxation.solve(half) for half in boxes]
            drops = [self._drop(level, hint, closing_drop) for hint in hints]
            self._record(column, drops / distances[:, i])
            score = self._importance[column] * drops[0] * drops[1]
            tried.append(Choice(score, column, value, hints))

            best = max(tried, key=lambda choice: choice.score)
            closes_both = min(drops) == closing_drop
            has_stalled = all(best is not recent for recent in tried[-2:])
            if closes_both or (has_stalled and self._trials[column] > _RELIABLE):
                break
        return best

    def _record(self, column: int, gains: Array) -> None:
        self._trials[column] += 1
        self._gains[:, column] += (gains - self._gains[:, column]) / self._trials[column]

    def _drop(self, level: float, hint: Hint, closing_drop: float) -> float:
        """By how much a half lowers the level, up to what closes it."""
        if hint.x is None:
            return closing_drop if hint.optimal else _LEAST
        drop = level - self.level(hint.x)
        if drop > closing_drop - _CLOSING_BONUS + _WHOLE:
            return closing_drop
        return max(_LEAST, drop)
