"""Following what a simulator returns against the plain reference."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from numbers import Real
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from ...support.errors import quote
from ..reference import Reference
from ..watchdog import Overdue, limited
from .cases import Case
from .reachable import is_reachable

if TYPE_CHECKING:
    import networkx as nx

Simulator: TypeAlias = Callable[["nx.Graph", dict[Any, int], Any, str], object]
"""A function of (graph, colours, lam, process). λ is a ``Fraction`` or ``"basic"``."""

Returns: TypeAlias = Literal["nodes", "step", "colours"]
RETURNS: tuple[Returns, ...] = ("nodes", "step", "colours")

OVERDUE = "every run ends"


@dataclass(frozen=True)
class Fault:
    """The first thing that a simulator did wrong on a case, after the legal ``steps``."""

    case: Case
    law: str
    detail: str
    steps: list[Hashable]
    error: Exception | SystemExit | None = None

    def like(self, other: "Fault") -> bool:
        """Whether both break the same law in the same way."""
        return self.law == other.law and type(self.error) is type(other.error)


class _Broken(Exception):
    """The simulator broke a law."""

    def __init__(self, law: str, detail: str) -> None:
        self.law = law
        self.detail = detail


def arguments(case: Case) -> tuple["nx.Graph", dict[Any, int], Fraction | str, str]:
    """Fresh copies of what the user's code is given, which it may change."""
    import networkx as nx

    graph = nx.Graph()
    graph.add_nodes_from(case.nodes)
    graph.add_edges_from(case.edges)
    return graph, dict(case.colours), case.rule.lam or "basic", case.process


def reference(case: Case) -> Reference:
    """The plain reference at the start of a case."""
    return Reference(case.edges, case.colours, case.rule.lam, case.process)


def first_fault(
    simulate: Simulator, case: Case, returns: Returns, time_limit: float
) -> Fault | None:
    """Run the simulator. No legal run is longer than m, so an endless one is caught too."""
    referee = _Referee(simulate, case)
    follow = {"nodes": referee.whole_run, "step": referee.by_steps, "colours": referee.end_only}
    try:
        limited(follow[returns], time_limit)
        if returns == "colours":
            referee.require_reachable()  # outside the limit, since this time is not the simulator's
    except _Broken as broken:
        return Fault(case, broken.law, broken.detail, referee.steps)
    except Overdue:
        detail = (
            f"the simulator was still running after {time_limit:.3g} s, and no run on this graph "
            f"has more than {len(case.edges)} switch(es); if it is only slow, raise time_limit"
        )
        return Fault(case, OVERDUE, detail, referee.steps)
    except (Exception, SystemExit) as error:
        law = "the simulator raises no error"
        return Fault(case, law, f"it raised {error!r}", referee.steps, error)
    return None


class _Referee:
    """One simulator on one case. There is a method for each kind of simulator."""

    def __init__(self, simulate: Simulator, case: Case) -> None:
        self.simulate = simulate
        self.case = case
        self.state = reference(case)
        self.graph, self.colours, self.lam, self.process = arguments(case)
        self.labels = {node: node for node in case.nodes}  # so that np.int64(3) is printed as 3
        self.steps: list[Hashable] = []

    def whole_run(self) -> None:
        """The simulator returns or yields the nodes in the order in which they switched."""
        answer: Any = self.simulate(self.graph, self.colours, self.lam, self.process)
        wrong_kind = _Broken(
            "the result lists the switched nodes",
            f"the simulator returned {quote(answer)}; for another kind of simulator, give "
            "returns='colours' or returns='step'",
        )
        if isinstance(answer, Mapping):
            raise wrong_kind
        try:
            items = iter(answer)
        except TypeError:
            raise wrong_kind from None
        for item in items:
            self._switch(self._node(item))
        self._require_stable()

    def by_steps(self) -> None:
        """The simulator makes one switch, or none if the colouring is stable."""
        import networkx as nx

        nx.freeze(self.graph)  # every call gets the same graph
        while switched := self._one_step():
            self._switch(switched[0])
        self._require_stable()

    def end_only(self) -> None:
        """The simulator gives the last colouring."""
        answer = self.simulate(self.graph, self.colours, self.lam, self.process)
        last = self._colouring(self.colours if answer is None else answer)
        start = self.state
        self.state = Reference(self.case.edges, last, start.lam, start.process)
        for node in self._changed(start.colours, last):
            if not start.neighbours[node]:
                raise _Broken("isolated nodes stay", start.explain(node))
        self._require_stable()

    def require_reachable(self) -> None:
        """Some legal run leads to the present colouring, as far as a search can tell."""
        if is_reachable(reference(self.case), self.state.colours) is False:
            changed = self._changed(self.case.colours, self.state.colours)
            raise _Broken(
                "a legal run leads to the last colouring",
                f"no order of legal switches changes exactly the nodes {quote(changed)}",
            )

    def _one_step(self) -> list[Hashable]:
        """The node that the simulator switches next, in a list that is empty if there is none."""
        before = self.state.colours
        colours = dict(before)
        answer = self.simulate(self.graph, colours, self.lam, self.process)
        if self._is_colouring(answer):
            changed = self._changed(before, self._colouring(answer))
        else:
            changed = self._changed(before, self._colouring(colours))
            if answer is not None and not isinstance(answer, bool | np.bool_):
                named = self._node(answer)
                changed = list(dict.fromkeys([named, *changed]))
        if len(changed) > 1:
            raise _Broken("one node switches at a time", f"one step switched {quote(changed)}")
        return changed

    @staticmethod
    def _is_colouring(answer: object) -> bool:
        """Nodes are hashable, and dictionaries, lists, arrays and series are not."""
        return isinstance(answer, Mapping) or not isinstance(answer, Hashable)

    def _changed(self, old: Mapping[Hashable, int], new: Mapping[Hashable, int]) -> list[Hashable]:
        return [node for node in self.case.nodes if old[node] != new[node]]

    def _colouring(self, answer: Any) -> dict[Hashable, int]:
        """A mapping or a pandas series is read by node, and a sequence in the graph's order."""
        law = "the result gives each node the colour 0 or 1"
        if hasattr(answer, "items"):
            colours = dict(answer.items())
        elif isinstance(answer, Iterable) and len(listed := list(answer)) == len(self.labels):
            colours = dict(zip(self.labels, listed, strict=True))
        else:
            raise _Broken(law, f"{quote(answer)} is no colouring of {len(self.labels)} node(s)")
        if colours.keys() != self.labels.keys():
            raise _Broken(law, f"{quote(answer)} does not have the nodes of the graph as its keys")
        for node, colour in colours.items():
            if not isinstance(colour, int | Real | np.bool_) or colour not in (0, 1):
                raise _Broken(law, f"node {quote(node)} has the colour {quote(colour)}")
        return {node: 1 if colours[node] else 0 for node in self.labels}

    def _node(self, item: Any) -> Hashable:
        try:
            return self.labels[item]
        except (KeyError, TypeError):
            law = "only nodes of the graph switch"
            raise _Broken(law, f"{quote(item)} is not a node") from None

    def _switch(self, node: Hashable) -> None:
        if not self.state.neighbours[node]:
            raise _Broken("isolated nodes stay", self.state.explain(node))
        if not self.state.may_switch(node):
            raise _Broken("only switchable nodes switch", self.state.explain(node))
        self.state.switch(node)
        self.steps.append(node)

    def _require_stable(self) -> None:
        if ready := self.state.switchable():
            law = "the run ends only when stable"
            raise _Broken(law, f"the run ended, but {self.state.explain(ready[0])}")
