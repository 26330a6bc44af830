"""The expected number of switches in the random order, exactly, for small graphs.

The expectation at a colouring is 1 plus the mean of those after its switches. It is first worked
out for all colourings in 64-bit fixed point, rounding down, which is off by less than a unit for
each switch. Then it is worked out in long integers, for those that may be worst and what follows.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ...model.graph import Array
from ..states.small import level_sets, moves_of, unpacked

MOST_NODES = 24
_BYTES_A_COLOURING = 100
_SECONDS_A_COLOURING = 3e-7  # a hopeful guess


def cost(n: int) -> tuple[float, float]:
    """About the bytes and the seconds for a graph of n nodes."""
    return _BYTES_A_COLOURING * 2.0**n, _SECONDS_A_COLOURING * 2.0**n


def expected_times(switchable: Array, start: int | None = None) -> tuple[list[Fraction], Array]:
    """For each graph of a stack, the greatest expectation and a colouring that has it.

    With a ``start``, only that colouring counts. Bit v of a colouring is the colour of node v.
    """
    n, _, count = switchable.shape
    moves = moves_of(switchable).ravel()
    depths = np.zeros(len(moves), np.int32)
    for colourings in level_sets(switchable)[1:]:
        depths += unpacked(colourings, n).ravel()
    by_depth = np.argsort(depths.astype(np.min_scalar_type(depths.max())), kind="stable")
    levels = np.split(by_depth, np.cumsum(np.bincount(depths))[:-1])[1:]

    candidates = np.zeros((count, 1 << n), np.bool_)
    if start is None:
        unit = 2**62 // (n * (len(levels) + 1))
        rough = _expectations(moves, levels, np.int64(unit), n).reshape(count, -1)
        candidates = rough >= rough.max(axis=1, keepdims=True) - len(levels)
        rows = moves.reshape(count, -1)
        is_symmetric = (rows == rows[:, ::-1]).all(axis=1)  # exchanging the colours changes nothing
        candidates[is_symmetric, 1 << n - 1 :] = False
    else:
        candidates[:, start] = True

    needed = candidates.flatten()
    for colourings in reversed(levels):
        for _, after in _switches(moves, colourings[needed[colourings]], n):
            needed[after] = True
    levels = [colourings[needed[colourings]] for colourings in levels]
    counts = (np.unique(np.bitwise_count(moves[colourings])).tolist() for colourings in levels)
    denominator = math.prod(math.lcm(*choices) for choices in counts)  # so no division rounds
    exact = _expectations(moves, levels, denominator, n).reshape(count, -1)

    worst = np.empty(count, np.int64)
    for graph, row in enumerate(candidates):
        colourings = np.flatnonzero(row)
        worst[graph] = colourings[exact[graph, colourings].argmax()]
    return [Fraction(time, denominator) for time in exact[np.arange(count), worst]], worst


def _switches(moves: Array, colourings: Array, n: int) -> Iterator[tuple[Array, Array]]:
    """For each node, the places of the colourings in which it may switch, and what they become."""
    own_moves = moves[colourings]
    for v in range(n):
        places = np.flatnonzero(own_moves & 1 << v != 0)
        yield places, colourings[places] ^ 1 << v


def _expectations(moves: Array, levels: list[Array], unit: np.int64 | int, n: int) -> Array:
    """The expectations at these colourings, in units. Each switch leads to an earlier level."""
    times = np.zeros(len(moves), object if isinstance(unit, int) else np.int64)
    for colourings in levels:
        totals = np.zeros(len(colourings), times.dtype)
        for places, after in _switches(moves, colourings, n):
            totals[places] += times[after]
        times[colourings] = totals // np.bitwise_count(moves[colourings]).astype(times.dtype) + unit
    return times
