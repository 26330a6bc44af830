"""Following what a simulator returns against the plain reference."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice
from numbers import Real
from typing import TYPE_CHECKING, Any, Literal, NoReturn, TypeAlias

import numpy as np

from ...support.errors import quote
from ..reference import Reference
from ..watchdog import Overdue, limited
from . import diagnosis
from .cases import Case
from .reachable import is_reachable

if TYPE_CHECKING:
    import networkx as nx

Simulator: TypeAlias = Callable[["nx.Graph", dict[Any, int], Any, str], object]
"""A function of (graph, colours, lam, process). λ is a ``Fraction`` or ``"basic"``."""

Returns: TypeAlias = Literal["nodes", "step", "colours", "round"]
RETURNS: tuple[Returns, ...] = ("nodes", "step", "colours", "round")

OVERDUE = "every run ends"

_ROUNDS = 20  # of one case: a function of one round has no memory, so further ones show little


@dataclass(frozen=True)
class Fault:
    """The first thing that a simulator did wrong on a case, after the legal ``steps``.

    A synchronous simulator has the colourings after its right ``rounds`` in their place. ``remark``
    names another order of updates that would explain the fault.
    """

    case: Case
    law: str
    detail: str
    steps: list[Hashable]
    rounds: list[dict[Hashable, int]]
    remark: str = ""
    error: Exception | SystemExit | None = None

    def like(self, other: "Fault") -> bool:
        """Whether this breaks the same law in the same way, and bears out any remark on that."""
        is_same = self.law == other.law and type(self.error) is type(other.error)
        return is_same and other.remark in ("", self.remark)


class _Broken(Exception):
    """The simulator broke a law."""

    def __init__(self, law: str, detail: str, remark: str = "") -> None:
        self.law = law
        self.detail = detail
        self.remark = remark


def arguments(case: Case) -> tuple["nx.Graph", dict[Any, int], Fraction | str, str]:
    """Fresh copies of what the user's code is given, which it may change."""
    import networkx as nx

    graph = nx.Graph()
    graph.add_nodes_from(case.nodes)
    graph.add_edges_from(case.edges)
    if case.weights is not None:
        for (u, v), weight in zip(case.edges, case.weights, strict=True):
            graph[u][v]["weight"] = weight
    if case.stubborn is not None:
        nx.set_node_attributes(graph, False, "stubborn")
        nx.set_node_attributes(graph, dict.fromkeys(case.stubborn, True), "stubborn")
    if case.thresholds is not None:
        nx.set_node_attributes(graph, case.thresholds, "thresholds")
    return graph, dict(case.colours), case.rule.lam or "basic", case.process


def reference(case: Case) -> Reference:
    """The plain reference at the start of a case."""
    return Reference(
        case.edges,
        case.colours,
        case.rule.lam,
        case.process,
        weights=case.weights,
        stubborn=case.stubborn,
        shares=case.thresholds,
    )


def first_fault(
    simulate: Simulator, case: Case, returns: Returns, time_limit: float
) -> Fault | None:
    """Run the simulator. Every legal run ends, so an endless one is caught too."""
    referee = _Referee(simulate, case)
    follow = {
        "nodes": referee.whole_run,
        "step": referee.by_steps,
        "colours": referee.end_only,
        "round": referee.by_rounds,
    }
    fault = partial(Fault, case, steps=referee.steps, rounds=referee.rounds)
    try:
        limited(follow[returns], time_limit)
        if returns == "colours":
            referee.judge_the_end()  # outside the limit, since this time is not the simulator's
    except _Broken as broken:
        return fault(broken.law, broken.detail, remark=broken.remark)
    except Overdue:
        detail = f"the simulator was still running after {time_limit:.3g} s"
        if case.is_plain and returns != "round":
            detail += f", and no run on this graph has more than {len(case.edges)} switch(es)"
        loops = returns in ("nodes", "colours") and diagnosis.rounds_never_settle(reference(case))
        remark = _simultaneous_if(loops)
        return fault(OVERDUE, f"{detail}; if it is only slow, raise time_limit", remark=remark)
    except (Exception, SystemExit) as error:
        return fault("the simulator raises no error", f"it raised {error!r}", error=error)
    return None


def _simultaneous_if(is_so: bool) -> str:
    return diagnosis.SIMULTANEOUS if is_so else ""


class _Referee:
    """One simulator on one case. There is a method for each kind of simulator."""

    def __init__(self, simulate: Simulator, case: Case) -> None:
        self.simulate = simulate
        self.case = case
        self.state = reference(case)
        self.graph, self.colours, self.lam, self.process = arguments(case)
        self.labels = {node: node for node in case.nodes}  # so that np.int64(3) is printed as 3
        self.last: dict[Hashable, int] = {}
        self.steps: list[Hashable] = []
        self.rounds: list[dict[Hashable, int]] = []

    def whole_run(self) -> None:
        """The simulator returns or yields the nodes in the order in which they switched."""
        answer: Any = self.simulate(self.graph, self.colours, self.lam, self.process)
        wrong_kind = _Broken(
            "the result lists the switched nodes",
            f"the simulator returned {quote(answer)}; for another kind of simulator, give "
            "returns='colours' or returns='step', or returns='round' for simultaneous updates",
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
        self.last = self._colouring(self.colours if answer is None else answer)

    def judge_the_end(self) -> None:
        """It is stable, and some legal run leads to it, as far as a search can tell."""
        start = self.state
        changed = self._changed(start.colours, self.last)
        for node in changed:
            self._require_mobile(node)
        self.state = start.recoloured(self.last)
        try:
            self._require_stable()
            if is_reachable(start, self.last) is False:
                raise _Broken(
                    "a legal run leads to the last colouring",
                    f"no order of legal switches changes exactly the nodes {quote(changed)}",
                )
        except _Broken as broken:
            broken.remark = _simultaneous_if(diagnosis.rounds_reach(start, self.last))
            raise

    def by_rounds(self) -> None:
        """The simulator makes one synchronous round, and is called again on its own answer."""
        import networkx as nx

        nx.freeze(self.graph)
        for expected in islice(self.state.rounds(), _ROUNDS):
            colours = dict(self.state.colours)
            answer = self.simulate(self.graph, colours, self.lam, self.process)
            after = self._colouring(colours if answer is None else answer)
            for node in self._changed(expected, after):
                self._refuse_round(node, after)
            self.state = self.state.recoloured(expected)
            self.rounds.append(expected)

    def _refuse_round(self, node: Hashable, after: Mapping[Hashable, int]) -> NoReturn:
        """The node has the wrong colour after a round."""
        in_place = diagnosis.is_sweep(self.state, after, self.case.nodes)
        remark = diagnosis.IN_PLACE if in_place else ""
        why = self.state.explain(node)
        if self.state.may_switch(node):
            law = "every switchable node switches in a round"
            raise _Broken(law, f"{why}, but it stayed", remark)
        self._require_mobile(node)
        raise _Broken("only switchable nodes switch", f"{why}, but it switched", remark)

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
            remark = _simultaneous_if(all(map(self.state.may_switch, changed)))
            detail = f"one step switched {quote(changed)}"
            raise _Broken("one node switches at a time", detail, remark)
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
            remark = _simultaneous_if(self._is_batch(item))
            law = "only nodes of the graph switch"
            raise _Broken(law, f"{quote(item)} is not a node", remark) from None

    def _is_batch(self, item: object) -> bool:
        """Whether it is a collection of the nodes that may switch now."""
        if not isinstance(item, list | tuple | Set) or not item:
            return False
        return all(isinstance(x, Hashable) for x in item) and {*item} == {*self.state.switchable()}

    def _require_mobile(self, node: Hashable) -> None:
        if not self.state.neighbours[node]:
            raise _Broken("isolated nodes stay", self.state.explain(node))
        if node in self.state.stubborn:
            raise _Broken("stubborn nodes stay", self.state.explain(node))

    def _switch(self, node: Hashable) -> None:
        self._require_mobile(node)
        if not self.state.may_switch(node):
            in_rounds = diagnosis.are_rounds(reference(self.case), [*self.steps, node])
            why = self.state.explain(node)
            raise _Broken("only switchable nodes switch", why, _simultaneous_if(in_rounds))
        self.state.switch(node)
        self.steps.append(node)

    def _require_stable(self) -> None:
        if ready := self.state.switchable():
            law = "the run ends only when stable"
            raise _Broken(law, f"the run ended, but {self.state.explain(ready[0])}")
