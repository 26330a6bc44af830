"""A program in exact numbers, and the exact evaluation of solutions and multipliers."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from ..model.cps import Amount
from ..model.graph import Array
from ..support.errors import CheckError

Dual: TypeAlias = Mapping[int, Amount]
"""Non-negative multipliers by row; the rows that are left out have 0."""
Box: TypeAlias = Mapping[int, tuple[int, int]]
"""The ranges of the variables that a branch has narrowed."""

MAX_DENOMINATOR = 10**600


class Row(NamedTuple):
    """Σ weight·x[column] ≤ limit."""

    columns: Sequence[int]
    weights: Sequence[Amount]
    limit: Amount


def common_denominator(values: Iterable[Amount]) -> int | None:
    """The least common denominator, or None if it is too large for a certificate."""
    common = 1
    for denominator in {value.denominator for value in values}:
        common = math.lcm(common, denominator)
        if common > MAX_DENOMINATOR:
            return None
    return common


def _integers(values: Collection[Amount]) -> tuple[Array, int]:
    """The numerators over one denominator, as an array of Python's unbounded integers."""
    scale = math.lcm(*{value.denominator for value in values})
    numerators = [value.numerator * (scale // value.denominator) for value in values]
    return np.array(numerators, object), scale


class Matrix(NamedTuple):
    """Rows in compressed form. Weights and limits are times ``scale``, which makes them whole."""

    lengths: Array
    columns: Array
    weights: Array
    limits: Array
    scale: int

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Matrix":
        """Compress rows, each of which has a column."""
        lengths = np.array([len(row.columns) for row in rows], np.int32)
        columns = np.array([j for row in rows for j in row.columns], np.int32)
        weights = [weight for row in rows for weight in row.weights]
        numbers, scale = _integers(weights + [row.limit for row in rows])
        return cls(lengths, columns, numbers[: len(weights)], numbers[len(weights) :], scale)

    @property
    def starts(self) -> Array:
        """Where each row begins among the columns and weights."""
        starts: Array = np.cumsum(self.lengths, dtype=np.int32) - self.lengths
        return starts

    def floats(self) -> tuple[Array, Array, Array, Array]:
        """Starts, columns, weights and limits, as a solver takes them."""
        weights, limits = self.weights / self.scale, self.limits / self.scale
        return self.starts, self.columns, weights.astype(np.float64), limits.astype(np.float64)


@dataclass(frozen=True)
class Program:
    """Maximise the sum of the first ``counted`` variables, with 0 ≤ x ≤ ``ceilings``."""

    counted: int
    ceilings: Sequence[int]
    rows: Sequence[Row]

    @cached_property
    def matrix(self) -> Matrix:
        """The rows, compressed."""
        return Matrix.of(self.rows)

    def value(self, x: Sequence[Amount]) -> Fraction:
        """The objective."""
        numerators, scale = _integers(x[: self.counted])
        return Fraction(numerators.sum(), scale)

    def shrinkage(self, x: Sequence[Amount]) -> Fraction:
        """The largest t ≤ 1 for which t·x is feasible. No limit is negative."""
        (numerators, scale), matrix = _integers(x), self.matrix
        if (numerators < 0).any():
            return Fraction(0)
        loads = np.add.reduceat(numerators[matrix.columns] * matrix.weights, matrix.starts)
        used = np.concatenate((loads, numerators))
        allowed = np.concatenate((matrix.limits, np.array(self.ceilings, object))) * scale
        over = used > allowed
        return min(map(Fraction, allowed[over], used[over]), default=Fraction(1))

    def feasible(self, x: Sequence[Amount]) -> bool:
        """Whether x meets every row and range, exactly."""
        return self.shrinkage(x) == 1

    def upper(self, dual: Dual, box: Box | None = None, *, objective: bool = True) -> Fraction:
        """The bound that weak duality gives for any non-negative multipliers.

        What the rows leave of a variable's cost is charged to its range, which makes the dual
        exactly feasible. Without the objective, a result below 0 proves that the box is empty.
        """
        (y, scale), matrix = _integers(dual.values()), self.matrix
        if (y < 0).any():
            raise CheckError("a multiplier is negative; please report this graph")
        rows = np.fromiter(dual, np.int64, len(y))
        lengths = matrix.lengths[rows]
        shift = matrix.starts[rows] - (np.cumsum(lengths) - lengths)
        terms = np.arange(lengths.sum()) + shift.repeat(lengths)
        unit, left = scale * matrix.scale, np.zeros(len(self.ceilings), object)
        left[: self.counted] = unit * objective
        np.subtract.at(left, matrix.columns[terms], y.repeat(lengths) * matrix.weights[terms])
        total = (y * matrix.limits[rows]).sum()
        for j, (low, high) in (box or {}).items():
            total += left[j] * (high if left[j] > 0 else low)
            left[j] = 0
        total += sum(left[j] * self.ceilings[j] for j in np.flatnonzero(left > 0).tolist())
        return Fraction(total, unit)
