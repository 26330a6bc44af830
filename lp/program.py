"""A program in exact numbers, and the exact evaluation of solutions and multipliers."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from ..model.cps import Amount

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


def _integers(values: Sequence[Amount]) -> tuple[list[int], int]:
    scale = math.lcm(*{value.denominator for value in values})
    return [value.numerator * (scale // value.denominator) for value in values], scale


@dataclass(frozen=True)
class Program:
    """Maximise the sum of the first ``counted`` variables, with 0 ≤ x ≤ ``ceilings``."""

    counted: int
    ceilings: Sequence[int]
    rows: Sequence[Row]

    def value(self, x: Sequence[Amount]) -> Fraction:
        """The objective."""
        numerators, scale = _integers(x[: self.counted])
        return Fraction(sum(numerators), scale)

    def shrinkage(self, x: Sequence[Amount]) -> Fraction:
        """The largest t ≤ 1 for which t·x is feasible."""
        numerators, scale = _integers(x)
        if min(numerators, default=0) < 0:
            return Fraction(0)
        factor = Fraction(1)
        for columns, weights, limit in self.rows:
            load = sum([numerators[j] * w for j, w in zip(columns, weights, strict=True)])
            if load > limit * scale:
                factor = min(factor, Fraction(limit * scale) / load)
        for numerator, ceiling in zip(numerators, self.ceilings, strict=True):
            if numerator > ceiling * scale:
                factor = min(factor, Fraction(ceiling * scale, numerator))
        return factor

    def feasible(self, x: Sequence[Amount]) -> bool:
        """Whether x meets every row and range, exactly."""
        return self.shrinkage(x) == 1

    def upper(self, dual: Dual, box: Box | None = None, *, objective: bool = True) -> Fraction:
        """The bound that weak duality gives for any non-negative multipliers.

        What the rows leave of a variable's cost is charged to its range, which makes the dual
        exactly feasible. Without the objective, a result below 0 proves that the box is empty.
        """
        numerators, scale = _integers(list(dual.values()))
        left: dict[int, Amount] = defaultdict(int)
        if objective:
            left.update(dict.fromkeys(range(self.counted), scale))
        total: Amount = 0
        for index, y in zip(dual, numerators, strict=True):
            columns, weights, limit = self.rows[index]
            total += y * limit
            for j, weight in zip(columns, weights, strict=True):
                left[j] -= y * weight
        for j, cost in left.items():
            if cost > 0:
                total += cost * (box[j][1] if box and j in box else self.ceilings[j])
            elif box and j in box:
                total += cost * box[j][0]
        return Fraction(total) / scale
