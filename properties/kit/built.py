"""Cases that are built around one node, and that fit into as few nodes as a user allows."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle, pairwise

from ...model.rule import Rule
from .cases import Case, part

_Edges = list[tuple[int, int]]


def poised(degree: int, conflicts: int, rule: Rule, process: str, max_nodes: int | None) -> Case:
    """Node 0 has this degree and this many conflicts, and no other node can switch before it.

    This is ``Case.poised``, unless that has too many nodes. Then the neighbours hold each other,
    where they can, so that degree + 1 nodes are enough.
    """
    case = Case.poised(degree, conflicts, rule, process)
    if max_nodes is None or len(case.nodes) <= max_nodes:
        return case
    opponents = range(1, conflicts + 1)
    friends = range(conflicts + 1, degree + 1)
    if process == "majority" and len(opponents) > 1:
        calm = list(pairwise(opponents))
    elif process == "minority" and friends:
        calm = list(zip(opponents, cycle(friends)))
    else:
        return case
    edges = [(0, v) for v in (*opponents, *friends)] + calm
    colours = {v: case.colours[v] for v in range(degree + 1)}
    return Case(range(degree + 1), edges, dict(colours.items()), rule, process)


def woken(degree: int, waker_degree: int, rule: Rule, process: str) -> Case:
    """Node 0 is one conflict short. It gets that from node 1, the only node that can switch.

    The two have these degrees. All other edges of node 1 are in conflict, which must be enough.
    """
    conflicts = rule.threshold(degree) - 1
    calm = degree - conflicts - 1  # apart from the edge to node 1
    pushing = waker_degree - 1
    if process == "majority":
        # Both nodes have colour 0, and their opponents hold each other in a ring.
        zeros = range(2, 2 + calm)
        ones = range(zeros.stop, zeros.stop + max(conflicts, pushing, 3))
        edges = [*pairwise(ones), (ones[0], ones[-1])]
        edges += _star(0, [*ones[:conflicts], *zeros])
    else:
        # Node 1 has colour 1, and each opponent is held by an edge to the other colour.
        zeros = range(2, 2 + max(conflicts, 1))
        ones = range(zeros.stop, zeros.stop + max(calm, pushing))
        rungs = range(max(len(zeros), len(ones)))
        edges = [(zeros[k % len(zeros)], ones[k % len(ones)]) for k in rungs]
        edges += _star(0, [*zeros[:conflicts], *ones[:calm]])
    edges += _star(1, [0, *ones[:pushing]])
    colours = [0, int(process == "minority")] + [0] * len(zeros) + [1] * len(ones)
    return Case(range(len(colours)), edges, dict(enumerate(colours)), rule, process)


def backwards(case: Case) -> Case:
    """A case on 0 … n−1, numbered from the other end."""
    last = len(case.nodes) - 1
    flipped = case.renamed({v: last - v for v in range(last + 1)})
    colours = {v: flipped.colours[v] for v in case.nodes}
    return replace(part(flipped, case.nodes, reversed(range(len(case.edges)))), colours=colours)


def _star(centre: int, leaves: Sequence[int]) -> _Edges:
    return [(centre, leaf) for leaf in leaves]
