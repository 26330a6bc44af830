"""Which nodes to draw, and where. Points have x from 0 to 1, and y downward from 0 to at most 1."""

import heapq
from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from ...model.graph import Array, Graph
from ...support.errors import InputError, quote

_FLATTEST = 0.45  # height over width
_TALLEST = 0.8
_ROW_HEIGHT = 0.16
_STRESS_ROUNDS = 60
_PUSHES = 40
_ROOM = 0.85  # between two nodes, as a share of what a square grid would give


def busy_nodes(graph: Graph, switches: Array, most: int) -> list[int]:
    """The busiest node and those that a busiest-first search finds from it, up to ``most``."""
    ranked = np.lexsort((-graph.degrees, -switches))
    ranks = np.argsort(ranked)
    start, heads = graph.csr
    is_seen = np.zeros(graph.n, np.bool_)
    unseen = (v for v in ranked if not is_seen[v])
    chosen: list[int] = []
    frontier: list[int] = []  # a heap of ranks
    while len(chosen) < min(most, graph.n):
        v = int(ranked[heapq.heappop(frontier)] if frontier else next(unseen))
        chosen.append(v)
        is_seen[v] = True
        around = heads[start[v] : start[v + 1]]
        for rank in ranks[around[~is_seen[around]]].tolist():
            heapq.heappush(frontier, rank)
        is_seen[around] = True
    return chosen


def given_places(labels: Sequence[Hashable], places: Mapping[Hashable, Sequence[float]]) -> Array:
    """The user's points, whose y grows upward, scaled alike in both directions."""
    if not isinstance(places, Mapping):
        raise InputError(f"places={quote(places)} is not allowed: give {{node: (x, y)}}")
    points = np.zeros((len(labels), 2))
    for index, label in enumerate(labels):
        try:
            x, y = places[label]
            points[index] = float(x), -float(y)
        except (KeyError, TypeError, ValueError, OverflowError):
            points[index] = np.nan
        if not np.isfinite(points[index]).all():
            raise InputError(f"places has no point (x, y) for the node {quote(label)}")
    if not labels:
        return points
    points -= points.min(axis=0)
    points /= points.max() or 1
    points[:, 0] += (1 - points[:, 0].max()) / 2
    return points


def in_rows(rows: Array) -> Array:
    """The nodes of each row side by side, in their order."""
    places = np.zeros((len(rows), 2))
    used = np.unique(rows)
    height = min(_ROW_HEIGHT, _TALLEST / len(used))
    for depth, row in enumerate(used):
        members = np.flatnonzero(rows == row)
        places[members, 0] = (np.arange(len(members)) + 0.5) / len(members)
        places[members, 1] = depth * height
    return places


def spread_out(n: int, edges: Array) -> Array:
    """Points whose distances are near those in the graph, and of which no two cover each other.

    The layouts of networkx that do this, or that take 500 nodes, need SciPy, which we do not.
    """
    if n <= 2:
        return np.array([[0.25, 0], [0.75, 0]][:n]).reshape(n, 2)
    points = _least_stress(_distances(n, edges))
    points -= points.mean()
    points *= np.exp(-0.5j * np.angle((points**2).sum()))  # the long side lies across
    height = float(np.clip(np.ptp(points.imag) / np.ptp(points.real), _FLATTEST, _TALLEST))
    across = (points.real - points.real.min()) / np.ptp(points.real)
    down = height / 2 + (points.imag - (points.imag.max() + points.imag.min()) / 2) * min(
        2 / np.ptp(points.real), height / (np.ptp(points.imag) + 1e-9)
    )
    points = _pushed_apart((across + 1j * down).astype(np.complex64), height)
    return np.column_stack((points.real, points.imag - points.imag.min())).astype(float)


def _distances(n: int, edges: Array) -> Array:
    """By Floyd and Warshall. Nodes that no path joins are a little further apart than the rest."""
    steps = np.full((n, n), n, np.int16)
    steps[edges[:, 0], edges[:, 1]] = steps[edges[:, 1], edges[:, 0]] = 1
    np.fill_diagonal(steps, 0)
    for v in range(n):
        np.minimum(steps, steps[:, v, None] + steps[v], out=steps)
    steps[steps == n] = steps[steps < n].max() + 1
    return steps.astype(np.float32)


def _least_stress(distances: Array) -> Array:
    """Points as complex numbers, by stress majorization from the distances to a few far nodes."""
    n = len(distances)
    pivots = [0]
    for _ in range(min(n, 20)):
        pivots.append(int(distances[pivots].min(axis=0).argmax()))
    squares = distances[:, pivots] ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    directions, sizes, _ = np.linalg.svd(squares, full_matrices=False)
    start = directions[:, :2] * np.sqrt(sizes[:2])
    start *= distances.max() / np.ptp(start)
    start += np.random.default_rng(1).normal(0, 0.1, (n, 2))  # parts nodes that are alike
    points: Array = (start[:, 0] + 1j * start[:, 1]).astype(np.complex64)
    pulls = np.divide(1, distances, out=np.zeros_like(distances), where=distances > 0)
    weights = pulls**2
    totals = weights.sum(axis=1)
    for _ in range(_STRESS_ROUNDS if n > 100 else 5 * _STRESS_ROUNDS):
        pushes = pulls / (np.abs(points[:, None] - points) + 1e-4)
        wanted = ((weights - pushes) * points).sum(axis=1) + pushes.sum(axis=1) * points
        points += 0.8 * (wanted / totals - points)  # a full step may swing for ever
    return points


def _pushed_apart(points: Array, height: float) -> Array:
    room = min(0.25, _ROOM * (height / len(points)) ** 0.5)
    for _ in range(_PUSHES):
        offsets = points[:, None] - points
        pushes = np.maximum(0, room / (np.abs(offsets) + 1e-6) - 1)
        points = points + (offsets * pushes).sum(axis=1) / 4
        points.real = points.real.clip(0, 1)
        points.imag = points.imag.clip(0, height)
    return points


def usual_gap(places: Array) -> float:
    """A distance that nearly every point keeps from all others, which limits a node's size."""
    if len(places) < 2:
        return 1000  # any size will do
    points = places[:, 0] + 1j * places[:, 1]
    distances = np.abs(points[:, None] - points)
    np.fill_diagonal(distances, np.inf)
    return float(np.quantile(distances.min(axis=1), 0.05))
