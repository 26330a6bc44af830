"""Solving sparse linear equations exactly. FLINT's own solver is for dense matrices."""

import heapq
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from flint import fmpq

from ...support.clock import Clock

Vector: TypeAlias = Mapping[int, fmpq]
"""The entries that are not 0, by index."""


class SingularError(ArithmeticError):
    """The equations do not have exactly one solution."""


def dot(left: Vector, right: Vector) -> fmpq:
    """The scalar product. The shorter vector should come first."""
    return sum((weight * right[j] for j, weight in left.items() if j in right), fmpq(0))


def solve_equations(sides: Sequence[Vector], values: Sequence[fmpq], clock: Clock) -> Vector:
    """The x with sides[i]·x = values[i], where there are as many unknowns as equations.

    This is Gaussian elimination that takes the shortest equation first, and in it the rarest
    unknown, which keeps the equations sparse.
    """
    pending = {i: dict(side) for i, side in enumerate(sides)}
    values = list(values)
    equations_with: defaultdict[int, set[int]] = defaultdict(set)
    for i, side in pending.items():
        for j in side:
            equations_with[j].add(i)

    shortest_first = [(len(side), i) for i, side in pending.items()]
    heapq.heapify(shortest_first)
    eliminated = []
    while shortest_first:
        length, i = heapq.heappop(shortest_first)
        if i not in pending or len(pending[i]) != length:  # the entry is out of date
            continue
        clock.require_time("making the solver's answer exact")
        side = pending.pop(i)
        if not side:
            raise SingularError
        for j in side:
            equations_with[j].discard(i)
        unknown = min(side, key=lambda j: len(equations_with[j]))
        weight = side.pop(unknown)
        for other in equations_with.pop(unknown):
            target = pending[other]
            factor = target.pop(unknown) / weight
            values[other] -= factor * values[i]
            for j, entry in side.items():
                target[j] = target.get(j, 0) - factor * entry
                equations_with[j].add(other)
                if not target[j]:
                    del target[j]
                    equations_with[j].discard(other)
            heapq.heappush(shortest_first, (len(target), other))
        eliminated.append((unknown, weight, side, values[i]))

    x: dict[int, fmpq] = {}
    for unknown, weight, side, value in reversed(eliminated):
        found = (value - dot(side, x)) / weight
        if found:
            x[unknown] = found
    return x
