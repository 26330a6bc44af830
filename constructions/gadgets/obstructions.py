"""Short reasons why a sequence has no partition or no shift. They are found without a solver."""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ...model.graph import Array
from ...model.sequences import ControlSequence, Pair

Step: TypeAlias = tuple[int, int, int]
"""Two numbers, and a bracket that holds both."""

_NEVER = -(10**6)  # the lead of numbers that share no bracket


class Clash(NamedTuple):
    """A bracket in which one number is at least two rounds ahead of another."""

    bracket: int
    ahead: int
    behind: int


def first_clash(
    sequence: ControlSequence, shifts: Array, among: Sequence[int] | None = None
) -> Clash | None:
    """The first clash under these shifts, among all numbers or the given ones."""
    watched = sequence.present
    if among is not None:
        watched = watched & np.isin(np.arange(1, sequence.q + 1), among)
    for bracket, rounds in enumerate(np.ma.masked_array(sequence.counts + shifts, ~watched), 1):
        if rounds.count() and rounds.max() - rounds.min() >= 2:
            return Clash(bracket, int(rounds.argmax()) + 1, int(rounds.argmin()) + 1)
    return None


def shift_constraint(sequence: ControlSequence, x: int, y: int, bracket: int) -> str:
    """What a bracket that holds x and y demands of their shifts."""
    counts = sequence.counts[bracket - 1]
    gain = int(counts[x - 1] - counts[y - 1]) - 1
    sign = "+" if gain > 0 else "−"
    term = f" {sign} {abs(gain)}" if gain else ""
    return f"σ{y} ≥ σ{x}{term}, in bracket {bracket}"


def _steps(sequence: ControlSequence, cycle: list[int], *, either_way: bool) -> list[Step]:
    """For each x and the y after it, the first bracket in which x leads y by most."""
    steps = []
    for x, y in zip(cycle, [*cycle[1:], cycle[0]], strict=True):
        lead = sequence.counts[:, x] - sequence.counts[:, y]
        shared = sequence.present[:, x] & sequence.present[:, y]
        best = np.where(shared, abs(lead) if either_way else lead, _NEVER).argmax()
        steps.append((x + 1, y + 1, int(best) + 1))
    return steps


def odd_cycle(pair: Pair) -> list[Step]:
    """An odd cycle of contradictions, or an empty list if there is none.

    In a breadth-first search, an edge between two numbers of equal depth closes one.
    """
    clash = np.maximum(pair.leads, pair.leads.T) >= 2
    paths: dict[int, list[int]] = {}
    for root in np.argsort(-clash.sum(axis=1), kind="stable").tolist():
        if root in paths:
            continue
        paths[root] = [root]
        queue = deque([root])
        while queue:
            x = queue.popleft()
            for y in np.flatnonzero(clash[x]).tolist():
                if y not in paths:
                    paths[y] = [*paths[x], y]
                    queue.append(y)
                elif len(paths[y]) == len(paths[x]):
                    shared = sum(u == v for u, v in zip(paths[x], paths[y], strict=True))
                    down_to_x = paths[x][shared - 1 :]
                    up_from_y = reversed(paths[y][shared:])
                    return _steps(pair.sequence, [*down_to_x, *up_from_y], either_way=True)
    return []


def shift_gains(sequence: ControlSequence) -> Array:
    """``gains[x, y]``: a shift must have σ(y+1) ≥ σ(x+1) + gain, which is x's lead less 1."""
    counts = sequence.counts.astype(np.int32)
    gains = np.empty((sequence.q, sequence.q), dtype=np.int32)
    for x in range(sequence.q):
        rows = sequence.present[:, x]
        leads = counts[rows, x, None] - counts[rows]
        gains[x] = np.where(sequence.present[rows], leads - 1, _NEVER).max(axis=0)
    np.fill_diagonal(gains, 0)
    return gains


def shift_cycle(sequence: ControlSequence) -> list[Step]:
    """Constraints σ(y) ≥ σ(x) + lead − 1 that sum to 0 ≥ 1, or an empty list if there are none.

    This grows the walks of most gain step by step, and stops at the first closed one that gains.
    """
    gains = shift_gains(sequence)
    for start in np.flatnonzero((gains > 0).any(axis=1)).tolist():
        best = gains[start]
        parents = []
        for _ in range(sequence.q):
            walks = best[:, None] + gains
            if (walks.max(axis=0) == best).all():
                break
            parents.append(walks.argmax(axis=0))
            best = walks.max(axis=0)
            if best[start] > 0:
                return _steps(sequence, _closed_walk(start, parents), either_way=False)
    return []


def _closed_walk(start: int, parents: list[Array]) -> list[int]:
    """The walk from ``start`` back to itself, without the steps at which it stands still."""
    backwards = [start]
    for parent in reversed(parents):
        backwards.append(int(parent[backwards[-1]]))
    moving = [x for place, x in enumerate(backwards) if x != backwards[place - 1]]
    return [moving[0], *reversed(moving[1:])]
