"""Following what a simulator returns, step by step, against the plain reference."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from ...support.errors import quote
from ..reference import Reference
from .cases import Case
from .watchdog import Overdue, limited

Simulator: TypeAlias = Callable[[Any, dict[Any, int], Fraction, str], Iterable[Any]]

OVERDUE = "every run ends"


@dataclass(frozen=True)
class Fault:
    """The first thing that a simulator did wrong on a case, after the legal ``steps``."""

    case: Case
    law: str
    detail: str
    steps: list[Hashable]
    error: Exception | None = None

    def like(self, other: "Fault") -> bool:
        """Whether both break the same law in the same way."""
        return self.law == other.law and type(self.error) is type(other.error)


def arguments(case: Case) -> tuple[Any, dict[Any, int], Fraction, str]:
    """Fresh copies of what the user's code is given, which it may change."""
    import networkx as nx

    graph = nx.Graph()
    graph.add_nodes_from(case.nodes)
    graph.add_edges_from(case.edges)
    return graph, dict(case.colours), Fraction(case.lam), case.process


def first_fault(simulate: Simulator, case: Case, time_limit: float) -> Fault | None:
    """Run the simulator. No legal run is longer than m, so an endless one is caught too."""
    state = Reference(case.edges, case.colours, Fraction(case.lam), case.process)
    given, labels = arguments(case), {node: node for node in case.nodes}
    steps: list[Hashable] = []

    def follow() -> tuple[str, str] | None:
        answer = simulate(*given)
        try:
            items = iter(answer)
        except TypeError:
            return "the result lists the switched nodes", f"the simulator returned {quote(answer)}"
        for item in items:
            try:
                node = labels[item]
            except (KeyError, TypeError):
                return "only nodes of the graph switch", f"{quote(item)} is not a node"
            if not state.may_switch(node):
                law = "only switchable nodes switch"
                return law if state.neighbours[node] else "isolated nodes stay", state.explain(node)
            state.switch(node)
            steps.append(node)
        for node in state.switchable():
            return "the run ends only when stable", f"the run ended, but {state.explain(node)}"
        return None

    try:
        found = limited(follow, time_limit)
    except Overdue:
        detail = (
            f"the simulator was still running after {time_limit:.3g} s, and no run on this graph "
            f"has more than {len(case.edges)} switch(es); if it is only slow, raise time_limit"
        )
        return Fault(case, OVERDUE, detail, steps)
    except Exception as error:
        return Fault(case, "the simulator raises no error", f"it raised {error!r}", steps, error)
    return Fault(case, *found, steps) if found else None
