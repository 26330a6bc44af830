"""Counterexamples as text."""

from ..model.cps import CPS
from ..model.graph import Graph
from ..model.relaxed import RelaxedCPS
from ..model.run import Run


def describe(example: object) -> str:
    """All that is needed to rebuild an example."""
    match example:
        case Graph():
            return f"nodes={example.n}, edges={example.edges.tolist()}"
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
