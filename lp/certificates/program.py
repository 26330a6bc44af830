"""A program in exact numbers, and the exact evaluation of solutions and multipliers."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from ...model.cps import Amount, plain
from ...model.graph import Array
from ...support.errors import CheckError

End: TypeAlias = Amount | None
"""One end of a variable's range, or None if the range is open on that side."""
Dual: TypeAlias = Mapping[int, Amount]
"""Non-negative multipliers by row; the rows that are left out have 0."""
Box: TypeAlias = Mapping[int, tuple[End, End]]
"""The ranges of the variables that a branch has narrowed."""

MAX_DENOMINATOR = 10**600
"""The largest common denominator that the checker accepts in a solution or a dual."""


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


def _over_one_denominator(values: Collection[Amount]) -> tuple[Array, int]:
    """The numerators, as an array of Python's unbounded integers, and their denominator."""
    denominator = math.lcm(*{value.denominator for value in values})
    numerators = [value.numerator * (denominator // value.denominator) for value in values]
    return np.array(numerators, object), denominator


def _closed_ends(ends: Sequence[End]) -> tuple[Array, Array]:
    """The columns that have such an end, and their ends."""
    values = np.array(ends, object)
    columns = np.flatnonzero([end is not None for end in ends])
    return columns, values[columns]


class Matrix(NamedTuple):
    """Rows in compressed form. Weights and limits are times ``scale``, which makes them whole."""

    lengths: Array
    columns: Array
    weights: Array
    limits: Array
    scale: int

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Matrix":
        """Compress rows."""
        lengths = np.array([len(row.columns) for row in rows], np.int32)
        columns = np.array([j for row in rows for j in row.columns], np.int32)
        weights = [weight for row in rows for weight in row.weights]
        numbers, scale = _over_one_denominator(weights + [row.limit for row in rows])
        return cls(lengths, columns, numbers[: len(weights)], numbers[len(weights) :], scale)

    @property
    def starts(self) -> Array:
        """Where each row begins among the columns and weights."""
        starts: Array = np.cumsum(self.lengths, dtype=np.int32) - self.lengths
        return starts

    def times(self, x: Array) -> Array:
        """The left side of each row."""
        sides = np.zeros(len(self.lengths), object)
        has_terms = self.lengths > 0
        sides[has_terms] = np.add.reduceat(x[self.columns] * self.weights, self.starts[has_terms])
        return sides

    def terms_of(self, rows: Array) -> Array:
        """The places of these rows' terms among the columns and weights, row after row."""
        lengths = self.lengths[rows]
        terms_before = np.cumsum(lengths) - lengths
        shifts = (self.starts[rows] - terms_before).repeat(lengths)
        places: Array = np.arange(lengths.sum()) + shifts
        return places


@dataclass(frozen=True)
class Program:
    """Maximise ``constant`` + Σ ``objective[j]``·x[j], subject to the rows.

    Variable j lies between ``floors[j]`` and ``ceilings[j]``, and is whole if ``integers[j]``.
    """

    objective: Mapping[int, Amount]
    floors: Sequence[End]
    ceilings: Sequence[End]
    integers: Sequence[bool]
    rows: Sequence[Row]
    constant: Amount = 0

    @property
    def size(self) -> int:
        """The number of variables."""
        return len(self.ceilings)

    @cached_property
    def matrix(self) -> Matrix:
        """The rows, compressed."""
        return Matrix.of(self.rows)

    @cached_property
    def step(self) -> Amount:
        """The spacing of the objective's values, or 0 if they need not be spaced."""
        if not all(self.integers[j] for j in self.objective):
            return 0
        weights, denominator = _over_one_denominator(self.objective.values())
        return plain(Fraction(math.gcd(*weights), denominator))

    def round_down(self, bound: Amount) -> Amount:
        """The highest value up to ``bound`` that the objective can take."""
        return plain(bound - (bound - self.constant) % self.step) if self.step else bound

    def range_in(self, box: Box, j: int) -> tuple[End, End]:
        """The ends of variable j within a box."""
        return box.get(j, (self.floors[j], self.ceilings[j]))

    def value(self, x: Sequence[Amount]) -> Fraction:
        """The objective."""
        numerators, denominator = _over_one_denominator([x[j] for j in self.objective])
        weights = np.array(list(self.objective.values()), object)
        return Fraction((weights * numerators).sum(), denominator) + self.constant

    def is_empty(self, box: Box) -> bool:
        """Whether some variable's range ends before it begins."""
        ranges = (self.range_in(box, j) for j in range(self.size))
        return any(low is not None and high is not None and low > high for low, high in ranges)

    def is_whole(self, x: Sequence[Amount]) -> bool:
        """Whether the integer variables have whole values."""
        pairs = zip(x, self.integers, strict=True)
        return all(value.denominator == 1 for value, integer in pairs if integer)

    def feasible(self, x: Sequence[Amount], box: Box | None = None) -> bool:
        """Whether x meets every row and range, exactly. It need not be whole."""
        for j, (low, high) in (box or {}).items():
            if (low is not None and x[j] < low) or (high is not None and x[j] > high):
                return False
        numerators, denominator = _over_one_denominator(x)
        floored, floors = self._closed_floors
        capped, ceilings = self._closed_ceilings
        return bool(
            (numerators[floored] >= floors * denominator).all()
            and (numerators[capped] <= ceilings * denominator).all()
            and (self.matrix.times(numerators) <= self.matrix.limits * denominator).all()
        )

    def shrinkage(self, x: Sequence[Amount]) -> Fraction:
        """The largest t ≤ 1 for which t·x is feasible, if x ≥ 0 and the point 0 is feasible."""
        numerators, denominator = _over_one_denominator(x)
        capped, ceilings = self._closed_ceilings
        used = np.concatenate((self.matrix.times(numerators), numerators[capped]))
        allowed = np.concatenate((self.matrix.limits, ceilings)) * denominator
        over = used > allowed
        return min(map(Fraction, allowed[over], used[over]), default=Fraction(1))

    def upper(self, dual: Dual, box: Box | None = None) -> Fraction:
        """The bound of ``proves``, for a program in which every range is closed."""
        bound = self.proves(dual, box)
        assert bound is not None, "a range is open"
        return bound

    def proves(self, dual: Dual, box: Box | None = None) -> Fraction | None:
        """The bound on the objective that weak duality gives for any non-negative multipliers.

        What the rows leave of a variable's weight is charged to the end of its range. If that
        end is open, the multipliers prove nothing.
        """
        bound = self._weak_duality(self.objective, dual, box or {})
        return None if bound is None else bound + self.constant

    def refutes(self, dual: Dual, box: Box) -> bool:
        """Whether the multipliers prove 0 < 0 within the box, so that it holds no solution."""
        bound = self._weak_duality({}, dual, box)
        return bound is not None and bound < 0

    def _weak_duality(
        self, objective: Mapping[int, Amount], dual: Dual, box: Box
    ) -> Fraction | None:
        y, denominator = _over_one_denominator(dual.values())
        if (y < 0).any():
            raise CheckError("a multiplier is negative; please report this graph")
        matrix = self.matrix
        rows = np.fromiter(dual, np.int64, len(y))
        unit = denominator * matrix.scale  # everything below is times this

        left = np.zeros(self.size, object)
        left[list(objective)] = np.array(list(objective.values()), object) * unit
        terms = matrix.terms_of(rows)
        covered = y.repeat(matrix.lengths[rows]) * matrix.weights[terms]
        np.subtract.at(left, matrix.columns[terms], covered)

        total = (y * matrix.limits[rows]).sum()
        for j in np.flatnonzero(left).tolist():
            low, high = self.range_in(box, j)
            end = high if left[j] > 0 else low
            if end is None:
                return None
            total += left[j] * end
        return Fraction(total, unit)

    @cached_property
    def _closed_floors(self) -> tuple[Array, Array]:
        return _closed_ends(self.floors)

    @cached_property
    def _closed_ceilings(self) -> tuple[Array, Array]:
        return _closed_ends(self.ceilings)
