"""Short reasons why a pair has no partition or no shift. They are found without a solver."""

from collections import deque
from typing import TypeAlias

import numpy as np

from ...model.sequences import Pair

Step: TypeAlias = tuple[int, int, int]
"""Two numbers, and a bracket that holds both."""


def _steps(pair: Pair, cycle: list[int], *, either_way: bool) -> list[Step]:
    """For each x and the y after it, the first bracket in which x leads y by most."""
    steps = []
    for x, y in zip(cycle, [*cycle[1:], cycle[0]], strict=True):
        lead = pair.counts[:, x] - pair.counts[:, y]
        shared = pair.present[:, x] & pair.present[:, y]
        best = np.where(shared, abs(lead) if either_way else lead, -9).argmax()
        steps.append((x + 1, y + 1, int(best) + 1))
    return steps


def odd_cycle(pair: Pair) -> list[Step]:
    """An odd cycle of contradictions, or an empty list if there is none."""
    clash = np.maximum(pair.leads, pair.leads.T) >= 2
    paths: dict[int, list[int]] = {}
    for root in np.argsort(-clash.sum(axis=1), kind="stable").tolist():
        queue = deque([] if root in paths else [root])
        paths.setdefault(root, [root])
        while queue:
            x = queue.popleft()
            for y in np.flatnonzero(clash[x]).tolist():
                if y not in paths:
                    paths[y] = [*paths[x], y]
                    queue.append(y)
                elif len(paths[y]) == len(paths[x]):
                    shared = sum(u == v for u, v in zip(paths[x], paths[y], strict=True))
                    cycle = paths[x][shared - 1 :] + paths[y][: shared - 1 : -1]
                    return _steps(pair, cycle, either_way=True)
    return []


def shift_cycle(pair: Pair) -> list[Step]:
    """Constraints σ(y) ≥ σ(x) + lead − 1 that sum to 0 ≥ 1, or an empty list if there are none.

    This grows the walks of most gain step by step, and stops at the first closed one that gains.
    """
    gain = np.full((pair.q, pair.q), -4 * pair.q, dtype=np.int32)
    for x in range(pair.q):
        rows = pair.present[:, x]
        lead = pair.counts[rows, x, None] - pair.counts[rows]
        gain[x] = np.where(pair.present[rows], lead - 1, gain[x]).max(axis=0)
    np.fill_diagonal(gain, 0)
    for start in np.flatnonzero((gain > 0).any(axis=1)).tolist():
        best, parents = gain[start], []
        for _ in range(pair.q):
            walks = best[:, None] + gain
            if (walks.max(axis=0) == best).all():
                break
            parents.append(walks.argmax(axis=0))
            best = walks.max(axis=0)
            if best[start] > 0:
                walk = [start]
                for parent in reversed(parents):
                    walk.append(int(parent[walk[-1]]))
                walk = [x for i, x in enumerate(walk) if x != walk[i - 1]]
                return _steps(pair, [walk[0], *walk[:0:-1]], either_way=False)
    return []
