"""An exact bound on the tolls that one colouring can owe, by a sum of squares.

Write colours as spins x = ±1. A toll w between a and b is owed if they differ, which gives
w·(1 − x_a·x_b)/2. Let W be the symmetric matrix of the tolls, with every node of known colour
merged into the pole. Since |Bᵀx|² ≥ 0 for any matrix B,

    −xᵀWx ≤ the sum of the squares of B's entries + the sum of |W − BBᵀ| off the diagonal.

A good B is a Cholesky factor of W plus a diagonal, which the relaxation's vectors suggest.
"""

from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...support.clock import Clock
from ...support.kernels import kernel
from .lanes import LANES, filled, load, store, total
from .pattern import Pattern

_MOST_PRECISION = 2**40  # of the matrix that is factored; its entries stay well inside 64 bits
_LARGEST_ENTRY = 2**28  # of the factor, for the same reason
_FIRST_SHIFT = 2e-4  # what is added to the diagonal, as a part of each row's absolute sum
_SHIFT_GROWTH = 2.5
_SAFE_SHIFT = 2.0  # the matrix is then diagonally dominant, and so has a factor


class Squares(NamedTuple):
    """A factor, in the slots of a pattern, of the tolls times ``fineness``."""

    entries: Array
    fineness: int
    owed: int  # 4·fineness times the most that a colouring owes


def bound_tolls(
    edges: Array,
    pattern: Pattern,
    spins: Array,
    tolls: Array,
    node_tolls: Array,
    vectors: Array,
    scale: int,
    clock: Clock,
) -> Squares | None:
    """The best factor that a few tries give, for integer tolls over ``scale``, if there is time."""
    # Rounding costs about 1/sqrt(precision) switches for each slot.
    precision = min((64 * len(pattern.rows)) ** 2, _MOST_PRECISION)
    fineness = max(1, precision // scale)
    matrix, constant = _merged(edges, pattern, spins, tolls, node_tolls)
    sweeps = 20 + min(len(spins) // 10, 200)  # large graphs take longer to settle
    diagonal, row_sums = _diagonal(pattern, matrix, vectors[pattern.order], sweeps)
    best = None
    shift = _FIRST_SHIFT
    while shift < _SAFE_SHIFT * _SHIFT_GROWTH and clock.left():
        entries = matrix * fineness
        entries[pattern.starts[:-1]] = (diagonal + shift * row_sums + 1) * fineness
        costs = _factor(pattern, entries)
        if len(costs):
            owed = constant * fineness + sum(costs.tolist())
            if best is not None and owed >= best.owed:
                break
            best = Squares(entries.astype(np.int32), fineness, owed)
        shift *= _SHIFT_GROWTH
    return best


def _merged(
    edges: Array, pattern: Pattern, spins: Array, tolls: Array, node_tolls: Array
) -> tuple[Array, int]:
    """The matrix W, and the constant c for which four times the tolls owed is c − xᵀWx."""
    u, v = edges.T
    is_open = spins[:-1] == 0
    with_pole = node_tolls.copy()
    np.add.at(with_pole, u, tolls * spins[v])
    np.add.at(with_pole, v, tolls * spins[u])
    matrix = np.zeros(len(pattern.rows), np.int64)
    matrix[pattern.starts[1:] - 1] = (with_pole * is_open)[pattern.order[:-1]]
    inner = is_open[u] & is_open[v] & pattern.tied
    matrix[pattern.edge_slots[inner]] = tolls[inner]
    return matrix, 2 * int(node_tolls @ (1 - spins[:-1]) + tolls @ (1 - spins[u] * spins[v]))


@kernel
def _diagonal(pattern: Pattern, matrix: Array, vectors: Array, sweeps: int) -> tuple[Array, Array]:
    """The diagonal that the best vectors suggest, and the absolute sum of each row.

    Each vector in turn is moved against the pull of its neighbours, whose length is the suggestion.
    """
    n = len(pattern.starts) - 1
    starts = np.zeros(n + 1, np.int64)
    others = np.empty(n + 2 * len(pattern.tied), np.int64)
    weights = np.empty(len(others), np.float32)
    row_sums = np.zeros(n)
    count = 0
    for j in range(n):
        for k in range(pattern.row_starts[j], pattern.row_starts[j + 1]):
            if matrix[pattern.row_slots[k]]:
                others[count] = pattern.row_columns[k]
                weights[count] = matrix[pattern.row_slots[k]]
                count += 1
        for slot in range(pattern.starts[j], pattern.starts[j + 1]):
            if matrix[slot]:
                others[count] = pattern.rows[slot]
                weights[count] = matrix[slot]
                count += 1
        starts[j + 1] = count
        for k in range(starts[j], count):
            row_sums[j] += abs(weights[k])

    diagonal = np.zeros(n)
    for _ in range(sweeps):
        for j in range(n):
            pull = filled(0)
            for k in range(starts[j], starts[j + 1]):
                pull = pull + load(vectors, others[k]) * filled(weights[k])
            diagonal[j] = np.sqrt(total(pull * pull))
            if diagonal[j] > 1 / LANES:
                store(vectors, j, pull * filled(-1 / diagonal[j]))
    return diagonal, row_sums


@kernel
def _factor(pattern: Pattern, entries: Array) -> Array:
    """Turn a matrix into its Cholesky factor, rounded to integers as it goes.

    The answer has, for each column, the squares of its entries and twice what rounding left over.
    It is empty if the matrix is not positive definite.
    """
    starts = pattern.starts
    rows = pattern.rows
    n = len(starts) - 1
    costs = np.zeros(n, np.int64)
    rest = np.zeros(n + 1, np.int64)  # what the earlier columns leave of this one, by row
    for j in range(n):
        for slot in range(starts[j], starts[j + 1]):
            rest[rows[slot]] = entries[slot]
        for k in range(pattern.row_starts[j], pattern.row_starts[j + 1] - 1):
            first = pattern.row_slots[k]
            multiple = entries[first]
            if multiple:
                for slot in range(first, starts[pattern.row_columns[k] + 1]):
                    rest[rows[slot]] -= multiple * entries[slot]
        if rest[j] <= 0:
            return costs[:0]
        pivot = int(np.sqrt(rest[j])) + 1
        for slot in range(starts[j] + 1, starts[j + 1]):
            wanted = rest[rows[slot]]
            entry = (2 * wanted + pivot) // (2 * pivot)
            costs[j] += entry * entry + 2 * abs(wanted - entry * pivot)
            entries[slot] = entry
            if max(abs(entry), pivot) > _LARGEST_ENTRY or costs[j] > 4 * _LARGEST_ENTRY**2:
                return costs[:0]
        entries[starts[j]] = pivot if costs[j] else 0
        costs[j] += entries[starts[j]] ** 2
    return costs
