"""Whether some legal run leads from one colouring to another."""

from collections.abc import Hashable, Mapping

from ..reference import Reference

_NODE_VISITS = 14 * 2**14  # enough for every colouring of the largest random case


def is_reachable(start: Reference, target: Mapping[Hashable, int]) -> bool | None:
    """Search the colourings that runs reach from ``start``. None means that there are too many.

    A colouring is a number with one bit for each node.
    """
    bit = {node: 1 << index for index, node in enumerate(start.colours)}
    around = {bit[node]: sum(bit[u] for u in start.neighbours[node]) for node in bit}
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
        for node, neighbours in around.items():
            has_colour_1 = bool(colouring & node)
            opponents = colouring if has_colour_1 == equal_colours_conflict else ~colouring
            if start.enough((opponents & neighbours).bit_count(), neighbours.bit_count()):
                after.append(colouring ^ node)
        fresh = [other for other in after if other not in seen]
        seen.update(fresh)
        # The one that is nearest to the goal comes last, and so is explored first.
        unexplored += sorted(fresh, key=lambda other: -(other ^ goal).bit_count())
        if not unexplored:
            return False
    return None
