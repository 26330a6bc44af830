"""``check_simulator`` with its defaults, on simulators that are written as plainly as can be."""

import argparse
from collections.abc import Iterator

from harness import Case, Job, Work, beside_the_release

_NETWORKS = {"weights": "signed", "stubborn": True, "thresholds": "own"}


def _may_switch(graph, colours, lam, process, v):
    same = sum(colours[u] == colours[v] for u in graph[v])
    conflicts = same if process == "minority" else len(graph[v]) - same
    return conflicts > 0 and 2 * conflicts >= (1 + lam) * len(graph[v])


def _may_switch_in_a_network(graph, colours, lam, process, v):
    share = graph.nodes[v]["thresholds"][colours[v]]
    if graph.nodes[v]["stubborn"] or share is None:
        return False
    conflicts = degree = 0
    for u, edge in graph[v].items():
        degree += abs(edge["weight"])
        if (colours[u] != colours[v]) ^ (edge["weight"] < 0) ^ (process == "minority"):
            conflicts += abs(edge["weight"])
    return degree > 0 and conflicts >= share * degree


def checking(returns: str, on_networks: bool) -> Work:
    """The simulators keep no counts: for each switch or round they look at the nodes afresh."""
    from switchbound.properties import check_simulator

    may = _may_switch_in_a_network if on_networks else _may_switch

    def whole_run(graph, colours, lam, process):
        def ready():
            return (v for v in graph if may(graph, colours, lam, process, v))

        while (v := next(ready(), None)) is not None:
            colours[v] = 1 - colours[v]
            yield v

    def one_round(graph, colours, lam, process):
        return {v: colours[v] ^ may(graph, colours, lam, process, v) for v in graph}

    def work() -> str:
        simulate = one_round if returns == "round" else whole_run
        check_simulator(simulate, returns=returns, **(_NETWORKS if on_networks else {}))
        return "passes"

    return work


def jobs(options: argparse.Namespace) -> Iterator[Job]:
    """Whole runs and rounds, on plain graphs and with every feature."""
    yield beside_the_release("kit", "check a plain simulator", Case(checking, ("nodes", False)))
    yield Job("kit", "check a plain round", Case(checking, ("round", False)))
    yield Job("kit", "check a simulator of networks", Case(checking, ("nodes", True)))
    yield Job("kit", "check a round on networks", Case(checking, ("round", True)))
