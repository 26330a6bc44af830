"""Whether some legal run leads from one colouring to another."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from functools import cache

from ..reference import Reference

_NODE_VISITS = 14 * 2**14  # enough for every colouring of the largest random case


def is_reachable(start: Reference, target: Mapping[Hashable, int]) -> bool | None:
    """Search the colourings that runs reach from ``start``. None means that there are too many.

    A colouring is a number with one bit for each node.
    """
    bit = {node: 1 << index for index, node in enumerate(start.colours)}
    around: dict[Hashable, dict[int, int]] = {node: defaultdict(int) for node in bit}
    for node in bit:
        for other, weight in start.neighbours[node].items():
            around[node][weight] |= bit[other]  # the neighbours across edges of this weight
    enough = cache(start.enough)
    first = sum(bit[node] for node in bit if start.colours[node])
    goal = sum(bit[node] for node in bit if target[node])
    equal_colours_conflict = start.process == "minority"
    seen = {first}
    unexplored = [first]
    for _ in range(max(1, _NODE_VISITS // max(1, len(bit)))):
        colouring = unexplored.pop()
        if colouring == goal:
            return True
        after = []
        for node, by_weight in around.items():
            colour = 1 if colouring & bit[node] else 0
            opponents = colouring if colour == equal_colours_conflict else ~colouring
            conflicts = 0
            for weight, neighbours in by_weight.items():
                against = opponents if weight > 0 else ~opponents
                conflicts += abs(weight) * (against & neighbours).bit_count()
            if enough(node, colour, conflicts):
                after.append(colouring ^ bit[node])
        fresh = [other for other in after if other not in seen]
        seen.update(fresh)
        # The one that is nearest to the goal comes last, and so is explored first.
        unexplored += sorted(fresh, key=lambda other: -(other ^ goal).bit_count())
        if not unexplored:
            return False
    return None
