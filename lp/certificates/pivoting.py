"""Solving a linear program exactly, from a solver's last basis.

A basis is a set of as many constraints as there are variables. Met with equality, they fix a
point, and the objective is one combination of them. The point is optimal if it breaks no other
constraint and that combination has no negative multiplier.

A solver's basis nearly always passes this test. If it does not, the criss-cross method (Terlaky,
1985) exchanges one constraint at a time, always by least index. That ends from any basis.
"""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from flint import fmpq

from ...model.cps import Amount
from ...support.clock import Clock
from ..solvers.relaxation import Basis
from .equations import SingularError, Vector, dot, solve_equations
from .program import Box, Dual, Program
from .rationals import from_flint, to_flint


class Optimum(NamedTuple):
    """A solution, and multipliers that prove that none is better."""

    x: list[Amount]
    dual: Dual


class Empty(NamedTuple):
    """Multipliers that prove that there is no solution."""

    dual: Dual


class Ray(NamedTuple):
    """A direction in which any solution can be moved without end, while the objective rises."""

    direction: list[Amount]


LPAnswer: TypeAlias = Optimum | Empty | Ray


def pivot(program: Program, box: Box, basis: Basis | None, clock: Clock) -> LPAnswer:
    """Solve the linear relaxation within a box, none of whose ranges is empty."""
    method = _CrissCross(program, box, clock)
    if basis is not None and sum(map(len, basis)) == program.size:
        with suppress(SingularError):  # it was a basis only in floats
            return method.run(basis)
    return method.run(Basis([], list(range(program.size)), []))


class _CrissCross:
    """The constraints side·x ≤ limit by number: the rows from 0 on, and then the ends of ranges.

    A variable that starts at an open end is pinned to 0 by a constraint with a negative number.
    A pin is no part of the program, so it must end with the multiplier 0 or leave the basis.
    """

    def __init__(self, program: Program, box: Box, clock: Clock) -> None:
        self._program = program
        self._clock = clock
        self._objective = {j: to_flint(weight) for j, weight in program.objective.items()}
        self._sides: dict[int, Vector] = {}
        self._limits: dict[int, fmpq] = {}
        for i, (columns, weights, limit) in enumerate(program.rows):
            terms = zip(columns, weights, strict=True)
            self._add(i, {j: to_flint(weight) for j, weight in terms if weight}, limit)
        for j in range(program.size):
            low, high = program.range_in(box, j)
            if low is not None:
                self._add(self._floor(j), {j: fmpq(-1)}, -low)
            if high is not None:
                self._add(self._ceiling(j), {j: fmpq(1)}, high)
        self._real = list(self._sides)  # in increasing order

    def _add(self, number: int, side: Vector, limit: Amount) -> None:
        self._sides[number] = side
        self._limits[number] = to_flint(limit)

    def _floor(self, j: int) -> int:
        return len(self._program.rows) + 2 * j

    def _ceiling(self, j: int) -> int:
        return self._floor(j) + 1

    def _end_or_pin(self, end: int, j: int) -> int:
        if end in self._sides:
            return end
        pin = -1 - j
        self._add(pin, {j: fmpq(1)}, 0)
        return pin

    def run(self, start: Basis) -> LPAnswer:
        """Pivot from this basis to the end."""
        basis = set(start.tight_rows)
        basis.update(self._end_or_pin(self._floor(j), j) for j in start.at_floor)
        basis.update(self._end_or_pin(self._ceiling(j), j) for j in start.at_ceiling)
        while True:
            x = self._point(basis, self._limits)
            y = self._combination(basis, self._objective)
            broken = _least(i for i in self._real if dot(self._sides[i], x) > self._limits[i])
            wasteful = _least(i for i, multiplier in y.items() if multiplier < 0 or i < 0)

            if broken is not None and (wasteful is None or broken < wasteful):
                entering: int | None = broken
                parts = self._combination(basis, self._sides[broken])
                leaving = _least(i for i, part in parts.items() if part > 0 or i < 0)
                if leaving is None:  # the basis implies the opposite of the broken constraint
                    proof = {i: -part for i, part in parts.items()} | {broken: fmpq(1)}
                    return Empty(self._on_rows(proof))
            elif wasteful is not None:
                leaving = wasteful
                direction = self._point(basis, {wasteful: y[wasteful] / abs(y[wasteful])})
                entering = _least(i for i in self._real if dot(self._sides[i], direction) > 0)
            else:
                return Optimum(self._listed(x), self._on_rows(y))

            if entering is None:
                return Ray(self._listed(direction))
            basis.remove(leaving)
            basis.add(entering)

    def _point(self, basis: set[int], values: Vector) -> Vector:
        """Where the sides of the basis take these values."""
        sides = [self._sides[i] for i in basis]
        return solve_equations(sides, [values.get(i, fmpq(0)) for i in basis], self._clock)

    def _combination(self, basis: set[int], target: Vector) -> Vector:
        """The multipliers with which the sides of the basis add up to ``target``."""
        columns: list[dict[int, fmpq]] = [{} for _ in range(self._program.size)]
        for i in basis:
            for j, weight in self._sides[i].items():
                columns[j][i] = weight
        values = [target.get(j, fmpq(0)) for j in range(self._program.size)]
        return solve_equations(columns, values, self._clock)

    def _listed(self, x: Vector) -> list[Amount]:
        return [from_flint(x.get(j, 0)) for j in range(self._program.size)]

    def _on_rows(self, multipliers: Vector) -> Dual:
        """Those of the ranges are left out, since a certificate implies them."""
        rows = range(len(self._program.rows))
        return {i: from_flint(y) for i, y in multipliers.items() if i in rows}


def _least(numbers: Iterable[int]) -> int | None:
    return min(numbers, default=None)
