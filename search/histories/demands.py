"""What a label's need says of its good edges, as linear conditions.

With equal weights one condition says it all: so many edges are good. With unequal weights that is
loose, since it lets a part of a heavy edge stand in for light ones. So a node gets further
*demands*, each of which gives its edges a small whole *worth*, and asks for the least worth that
any set of edges has if it meets the need.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...model.network import Network

_MOST_WORTH = 1024  # that a demand may ask for, which is the checker's limit
_FURTHER = 3  # demands for each need
_MOST_EDGES = 5000  # of a graph that gets them
_MOST_DEGREE = 60  # of a node that does; at a hub the first condition is nearly exact
_SAMPLES = 200
_SIZES_TRIED = 12


class Demands(NamedTuple):
    """The conditions of all nodes. The first row has the weights themselves as its worths."""

    worths: Array  # worths[edge, side, row, kind]
    least: Array  # least[v, row, kind], which is 0 for a row that is not used

    @classmethod
    def of(cls, network: Network, needs: Array) -> "Demands":
        """The demands for ``needs[v, kind]``."""
        graph = network.graph
        weights = np.abs(network.couplings)
        is_even = (weights == weights[0]).all()
        rows = 1 if is_even or graph.m > _MOST_EDGES else 1 + _FURTHER
        worths = np.zeros((graph.m, 2, rows, needs.shape[1]), np.int64)
        least = np.zeros((graph.n, rows, needs.shape[1]), np.int64)
        worths[:, :, 0] = weights[:, None, None]
        least[:, 0] = needs
        start, heads = graph.csr
        for v in np.flatnonzero(graph.degrees <= _MOST_DEGREE) if rows > 1 else ():
            edges = graph.arc_edges[start[v] : start[v + 1]]
            sides = (heads[start[v] : start[v + 1]] < v).astype(np.int64)
            for kind, need in enumerate(needs[v].tolist()):
                further = _further(tuple(weights[edges].tolist()), need)
                for row, (worth, asked) in enumerate(further, 1):
                    worths[edges, sides, row, kind] = worth
                    least[v, row, kind] = asked
        return cls(worths, least)


@lru_cache(maxsize=64)
def _further(weights: tuple[int, ...], need: int) -> list[tuple[Array, int]]:
    """The demands that cut off most of some random points that just meet the need."""
    if not 0 < need <= sum(weights):
        return []
    heavy = np.array(weights)
    candidates = []
    for worth in _roundings(heavy):
        if asked := _least_worth(heavy, need, worth):
            candidates.append((np.minimum(worth, asked), asked))
    points = _just_enough(heavy, need)
    depths = np.array(
        [(asked - points @ worth) / np.linalg.norm(worth) for worth, asked in candidates]
    )
    chosen = []
    cut = np.zeros(len(points))
    for _ in range(_FURTHER):
        gains = np.maximum(depths - cut, 0).sum(axis=1)
        if gains.max() < 1e-3:
            break
        chosen.append(candidates[gains.argmax()])
        cut = np.maximum(cut, depths[gains.argmax()])
    return chosen


def _roundings(weights: Array) -> list[Array]:
    """Worths to try: whether an edge has some weight, and its weight in coarser units."""
    sizes = np.unique(weights)
    sizes = sizes[np.unique(np.linspace(0, len(sizes) - 1, _SIZES_TRIED).astype(int))]
    tried = []
    for size in sizes.tolist():
        tried.append((weights >= size).astype(np.int64))
        tried += [(weights + offset) // size for offset in (0, size // 2, size - 1)]
        tried += [(2 * weights + offset) // size for offset in (0, size - 1)]
    return [worth for worth in np.unique(tried, axis=0) if 0 < worth.sum() <= _MOST_WORTH]


def _least_worth(weights: Array, need: int, worth: Array) -> int:
    """By the knapsack table of the greatest weight that a set of at most each worth has."""
    heaviest = np.zeros(worth.sum() + 1, np.int64)
    for weight, cost in zip(weights.tolist(), worth.tolist(), strict=True):
        heaviest[cost:] = np.maximum(heaviest[cost:], heaviest[: len(heaviest) - cost] + weight)
    return int((heaviest >= need).argmax())


def _just_enough(weights: Array, need: int) -> Array:
    """Rows with a chance from 0 to 1 for each edge to be good, whose mean weight is the need."""
    points = np.random.default_rng(0).random((_SAMPLES, len(weights)))
    low, high = np.full((_SAMPLES, 1), -1.0), np.ones((_SAMPLES, 1))
    for _ in range(16):
        shift = (low + high) / 2
        is_enough = ((points + shift).clip(0, 1) @ weights >= need)[:, None]
        low, high = np.where(is_enough, low, shift), np.where(is_enough, shift, high)
    shifted: Array = (points + high).clip(0, 1)
    return shifted
