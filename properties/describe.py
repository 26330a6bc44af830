"""Counterexamples as text."""

from ..model.cps import CPS
from ..model.graph import Graph
from ..model.relaxed import RelaxedCPS
from ..model.run import Run


def extras(graph: Graph) -> dict[str, str]:
    """The weights, stubborn nodes and thresholds that a graph has, as Python text."""
    texts = {}
    if graph.weights is not None:
        texts["weights"] = str(graph.weights.tolist())
    if graph.stubborn:
        texts["stubborn"] = str(dict(graph.stubborn))
    if graph.shares is not None:
        pairs = {
            v: tuple(None if share is None else str(share) for share in pair)
            for v, pair in enumerate(graph.shares)
            if pair is not None
        }
        texts["thresholds"] = str(pairs)
    return texts


def describe(example: object) -> str:
    """All that is needed to rebuild an example."""
    match example:
        case Graph():
            plain = f"nodes={example.n}, edges={example.edges.tolist()}"
            return ", ".join([plain, *(f"{name}={text}" for name, text in extras(example).items())])
        case Run():
            return (
                f"lambda={example.rule}, process={example.process}, {describe(example.graph)}, "
                f"colours={example.colours.tolist()}, schedule={example.schedule.tolist()}"
            )
        case CPS():
            return f"s={list(example.s)}, c={dict(example.c)}, {describe(example.graph)}"
        case RelaxedCPS():
            return f"lambda={example.lam}, s0={example.s0}, {describe(example.cps)}"
        case tuple():
            return f"({', '.join(map(describe, example))})"
    return repr(example)
