"""Conditions on a node's good edges that follow from their weight. See docs/histories.md."""

from typing import Any, NamedTuple

from .fields import Document, Work, indices, integer, listed, require
from .networks import Network

MAX_WORTH = 1024


class Demand(NamedTuple):
    """The good edges are worth at least so much together."""

    least: int
    worths: list[int]


def listed_demands(network: Network, proof: Document, work: Work) -> list[dict[int, list[Demand]]]:
    """For each node and need, the demands that the proof lists, each of which is tested."""
    n = len(network.around)
    if "demands" not in proof:
        return [{}] * n
    demands = []
    for v, rows in enumerate(listed(proof["demands"], "demands", n)):
        # Only the needs that a label can have: others could be chosen to have one hash.
        zero, one = network.thresholds[v]
        needs = (zero, one, network.degrees[v] - zero + 1, network.degrees[v] - one + 1)
        by_need: dict[int, list[Demand]] = {need: [] for need in needs}
        for row in listed(rows, "a node's demands"):
            need, demand = _tested(network, v, row, work)
            if need in by_need:
                by_need[need].append(demand)
        demands.append({need: kept for need, kept in by_need.items() if kept})
    return demands


def _tested(network: Network, v: int, row: Any, work: Work) -> tuple[int, Demand]:
    edges = network.edges_at(v)
    need, *numbers = listed(row, "a demand", 2 + len(edges))
    need = integer(need, "a demand's need", 0)
    least, *worths = indices(numbers, "a demand", MAX_WORTH + 1)
    require(max(worths) <= least > 0, "a demand needs a positive least, and no greater worth")
    work.spend(2 * least * network.additions(v))
    heaviest = [0] * least  # the greatest weight of a set of edges that is worth at most so much
    for (_, weight), worth in zip(edges, worths, strict=True):
        pairs = zip(heaviest[worth:], heaviest, strict=False)
        heaviest[worth:] = [max(without, rest + abs(weight)) for without, rest in pairs]
    require(heaviest[-1] < need, f"a demand of a part's node {v} does not follow from its need")
    return need, Demand(least, worths)
