"""From a list of pairs, perhaps with weights, to the sorted edges of a simple graph."""

import math
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..support.errors import InputError, LimitError, quote
from ..support.kernels import small_kernel

Array: TypeAlias = NDArray[Any]

MAX_TOTAL_WEIGHT = 2**58
"""Below this total, no sum of weights overflows 64 bits. Heavier graphs hold Python's integers."""

MAX_WEIGHT_DIGITS = 1000


class Edges(NamedTuple):
    """Sorted pairs u < v with their weights, and what was left out on the way."""

    pairs: Array
    weights: Array | None
    repeats: int
    loops: int  # nodes that had one


def keys(high: Array, low: Array) -> Array:
    """One number for each pair, since numbers sort far faster than pairs."""
    halves = np.empty((len(high), 2), "<i4")
    halves[:, 0], halves[:, 1] = low, high
    return halves.view("<i8").ravel()


def whole_weights(values: Array | Sequence[int | Fraction]) -> tuple[Array, Fraction]:
    """Integers or fractions as whole multiples of one unit, and that unit."""
    weights = np.asarray(values, None if isinstance(values, np.ndarray) else object)
    if weights.dtype.kind in "iub":
        return _safely_typed(weights), Fraction(1)
    exact = weights.tolist()
    denominator = 1
    for each in {weight.denominator for weight in exact}:
        denominator = math.lcm(denominator, each)
        _require_few_digits(denominator)
    scaled = [int(weight.numerator) * (denominator // weight.denominator) for weight in exact]
    _require_few_digits(max(map(abs, scaled), default=0))
    return _safely_typed(np.array(scaled, object)), Fraction(1, denominator)


def _require_few_digits(number: int) -> None:
    if number.bit_length() > 3 * MAX_WEIGHT_DIGITS and number >= 10**MAX_WEIGHT_DIGITS:
        raise LimitError(
            f"as whole numbers, the weights have over {MAX_WEIGHT_DIGITS} digits: "
            "round them to a few digits, as round(weight, 4) does"
        )


def _safely_typed(weights: Array) -> Array:
    heaviest = max(int(weights.max(initial=0)), -int(weights.min(initial=0)))
    is_light = heaviest * len(weights) < MAX_TOTAL_WEIGHT
    if is_light or sum(map(abs, weights.tolist())) < MAX_TOTAL_WEIGHT:
        return weights.astype(np.int64, copy=False)
    return weights.astype(object)


def merged(labels: Sequence[Hashable], ends: Array, weights: Array | None, add: bool) -> Edges:
    """Drop loops and weights of 0, and make one edge of repeats: of their sum, if we ``add``."""
    u, v = ends.astype(np.int32).T
    is_edge = True if weights is None else weights != 0
    is_loop = (u == v) & is_edge
    loops = len(set(u[is_loop].tolist()))
    is_kept = is_edge & ~is_loop
    if not is_kept.all():
        u, v, weights = u[is_kept], v[is_kept], None if weights is None else weights[is_kept]
    low, high = np.minimum(u, v), np.maximum(u, v)
    if weights is None:
        ordered = keys(low, high)
        ordered.sort()
    else:
        ordered, weights = _sorted_with_weights(low, high, weights, len(labels))

    is_repeat = ordered[1:] == ordered[:-1]
    repeats = int(np.count_nonzero(is_repeat))
    if repeats and weights is None:
        ordered = ordered[np.append(True, ~is_repeat)]
    elif repeats and weights is not None:
        firsts = np.flatnonzero(np.append(True, ~is_repeat))
        if not add:
            _require_equal(labels, ordered, weights, is_repeat)
        weights = np.add.reduceat(weights, firsts) if add else weights[firsts]
        ordered, weights = ordered[firsts][weights != 0], _safely_typed(weights[weights != 0])
    pairs = np.empty((len(ordered), 2), dtype=np.int32)
    pairs[:, 1], pairs[:, 0] = ordered.view("<i4").reshape(-1, 2).T
    pairs.flags.writeable = False
    return Edges(pairs, weights, repeats, loops)


def _sorted_with_weights(low: Array, high: Array, weights: Array, n: int) -> tuple[Array, Array]:
    """The sorted ``keys`` of the pairs, and the weights in the same order."""
    node_bits, place_bits = n.bit_length(), len(low).bit_length()
    if 2 * node_bits + place_bits > 63:
        numbers = keys(low, high)
        order = np.argsort(numbers)
        return numbers[order], weights[order]
    # Sorting numbers that carry their place along is ten times as quick as argsort.
    numbers = low.astype(np.int64)
    numbers <<= node_bits
    numbers |= high
    numbers <<= place_bits
    numbers |= np.arange(len(low), dtype=np.int32)
    numbers.sort()
    weights = weights.take(numbers & ((1 << place_bits) - 1))
    numbers >>= place_bits
    high = numbers.astype(np.int32) & ((1 << node_bits) - 1)
    numbers >>= node_bits
    return keys(numbers, high), weights


def _require_equal(
    labels: Sequence[Hashable], ordered: Array, weights: Array, is_repeat: Array
) -> None:
    differs = is_repeat & (weights[1:] != weights[:-1])
    if differs.any():
        u, v = divmod(int(ordered[differs.argmax()]), 2**32)
        raise InputError(
            f"the edge between {quote(labels[u])} and {quote(labels[v])} is given with different "
            'weights: add them up with merge="sum" (--merge sum), or make them equal'
        )


@small_kernel
def copy_to_arcs(ends: Array, of_edges: Array, next_arc: Array, of_arcs: Array) -> None:
    """Give each edge's value to its two arcs. Sorted edges meet a node's arcs in their order."""
    for place in range(len(ends)):
        v = np.uint32(ends[place])
        of_arcs[np.uint64(next_arc[v])] = of_edges[place >> 1]
        next_arc[v] += 1


@small_kernel
def list_neighbours(ends: Array, next_arc: Array, heads: Array) -> None:
    """As ``copy_to_arcs``, where an arc gets the other end of its edge."""
    for place in range(len(ends)):
        v = np.uint32(ends[place])
        heads[np.uint64(next_arc[v])] = ends[place ^ 1]
        next_arc[v] += 1
