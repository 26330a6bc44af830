"""Checking someone else's simulator of the process."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ...model.rule import PROCESSES, Lambda
from ...support.arguments import one_of, seconds, whole
from ...support.clock import Clock
from ...support.errors import InputError, quote
from ...support.truth import truth
from ..features import Features, Thresholds, Weights
from ..seeded import drawn
from .battery import hard_cases, tiny_cases
from .cases import Case
from .drawn import random_cases
from .options import (
    MAX_DENOMINATOR,
    MAX_WEIGHT,
    Supported,
    finest_share,
    given_rules,
    process_names,
)
from .referee import OVERDUE, RETURNS, Fault, Returns, Simulator, first_fault
from .shrink import shrink

_SHRINK_SECONDS = 2.0
_HANGS_WHILE_SHRINKING = 20  # so many calls that never end fit in that time
_WARM_UP = 6  # a first call may import or compile, and gets this many times the limit
_EDGES_PER_LIMIT = 200
_PRINTED_EDGES = 300
_PRINTED_STEPS = 12
_FINE = 10**9  # from this denominator on, a failure says how to leave such numbers out


def check_simulator(
    simulate: Simulator,
    *,
    lam: Lambda | Iterable[Lambda] | None = None,
    returns: Returns = "nodes",
    weights: Weights | None = None,
    stubborn: bool = False,
    thresholds: Thresholds | None = None,
    examples: int = 300,
    seed: int = 0,
    processes: Sequence[str] = PROCESSES,
    relabel: bool = True,
    max_nodes: int | None = None,
    max_denominator: int = MAX_DENOMINATOR,
    max_weight: int = MAX_WEIGHT,
    time_limit: float = 5,
) -> None:
    """Raise ``AssertionError``, with a shrunk case, if a simulator breaks a law of the process.

    The simulator is tried on up to a few thousand built cases, and on random ones that Hypothesis
    draws. It may switch nodes in any order. A pass is evidence, and no proof.

    Parameters
    ----------
    simulate
        Called as ``simulate(graph, colours, lam, process)``, with a networkx graph,
        ``{node: 0 or 1}``, a ``Fraction`` or ``"basic"``, and ``"majority"`` or ``"minority"``.
    lam
        The λ that the simulator supports, or a list of them. ``"basic"`` is Rule I, a strict
        majority. The default is every λ between 0 and 1.
    returns
        ``"nodes"``: it returns or yields the nodes in the order they switched, until stable.
        Every step is checked, and so is the end.

        ``"step"``: it makes one switch, and returns that node or the new colours. On a stable
        colouring it changes nothing. It is called until then, and every step is checked.

        ``"colours"``: it returns the last colours. They must be stable, and some legal run must
        lead to them, which is decided at least on all graphs of up to 14 nodes. The steps that
        it really took cannot be checked.

        ``"round"``: it makes one synchronous round, in which all nodes that may switch do so, and
        returns the new colours. It is called until a colouring repeats, or 20 times, and each
        round is checked.
    weights
        ``"positive"`` or ``"signed"``: each edge has the integer attribute ``weight``.
    stubborn
        If true, each node has the Boolean attribute ``stubborn``.
    thresholds
        ``"own"`` or ``"one-way"``: each node has the attribute ``thresholds``, which overrules λ.
        It is a pair: the shares of its degree that the node needs in conflict to leave colour 0 and
        colour 1. Each is a ``Fraction``, or None for never. With ``"one-way"``, the first is always
        a ``Fraction`` and the second None.
    examples
        The number of random cases.
    seed
        Fixes the random cases.
    processes
        The processes that the simulator supports.
    relabel
        If false, the nodes are always 0 … n−1, in order.
    max_nodes
        Leaves out larger graphs, and so the faults that only they show. It is at least 4.
    max_denominator
        Leaves out any λ with a larger denominator, unless ``lam`` names it, and any such threshold.
    max_weight
        Leaves out heavier edges.
    time_limit
        Seconds for one run, and as much again for every 200 edges.

    Examples
    --------
    >>> from switchbound.properties import check_simulator
    >>> def step(graph, colours, lam, process):
    ...     for v in graph:
    ...         if 2 * sum(colours[u] != colours[v] for u in graph[v]) > len(graph[v]):
    ...             return v
    >>> options = {"returns": "step", "processes": ["majority"], "examples": 20, "max_nodes": 30}
    >>> check_simulator(step, lam="basic", **options)
    >>> check_simulator(step, lam="1/2", **options)
    Traceback (most recent call last):
    AssertionError: broken law: only switchable nodes switch
    ...
    """
    __tracebackhide__ = True
    candidate = _Candidate(
        _callable(simulate), one_of("returns", returns, RETURNS), seconds(time_limit)
    )
    supported = Supported(
        process_names(processes),
        given_rules(lam),
        truth(relabel, "relabel is"),
        None if max_nodes is None else whole("max_nodes", max_nodes, 4),
        whole("max_denominator", max_denominator, 10),
        Features.of(weights, stubborn, thresholds),
        whole("max_weight", max_weight, 1),
    )
    examples = whole("examples", examples, 0)
    seed = whole("seed", seed, 0)
    fault = (
        candidate.first_fault(filter(supported.allows, tiny_cases(supported)))
        or candidate.first_fault(drawn(random_cases(supported), examples, seed) if examples else [])
        or candidate.first_fault(filter(supported.allows, hard_cases(supported)))
    )
    if fault is not None:
        smallest = candidate.shrunk(fault, supported)
        raise AssertionError(candidate.message(smallest)) from smallest.error


def check_case(
    simulate: Simulator, case: Case, *, returns: Returns = "nodes", time_limit: float = 5
) -> None:
    """Raise ``AssertionError`` if a simulator breaks a law of the process on this one case.

    Parameters
    ----------
    simulate, returns, time_limit
        As for ``check_simulator``.
    case
        The input. A failure of ``check_simulator`` prints one.

    Examples
    --------
    >>> from switchbound.properties import Case, check_case
    >>> case = Case([0, 1], [(0, 1)], {0: 0, 1: 1}, "1/3", "majority")
    >>> check_case(lambda graph, colours, lam, process: [1], case)
    >>> check_case(lambda graph, colours, lam, process: [], case)
    Traceback (most recent call last):
    AssertionError: broken law: the run ends only when stable
    ...
    """
    __tracebackhide__ = True
    candidate = _Candidate(
        _callable(simulate), one_of("returns", returns, RETURNS), seconds(time_limit)
    )
    if not isinstance(case, Case):
        raise InputError(f"case={quote(case)} is not a Case")
    fault = candidate.fault(case, candidate.allowed(case))
    if fault is not None:
        raise AssertionError(candidate.message(fault)) from fault.error


def _callable(simulate: Simulator) -> Simulator:
    if not callable(simulate):
        raise InputError(
            f"simulate={quote(simulate)} is not a function of (graph, colours, lam, process)"
        )
    return simulate


@dataclass
class _Candidate:
    """One simulator under test. ``warm`` has the processes for which it has been called."""

    simulate: Simulator
    returns: Returns
    time_limit: float
    warm: set[str] = field(default_factory=set)

    def allowed(self, case: Case) -> float:
        """The seconds that a run on this case may take."""
        return self.time_limit * (1 + len(case.edges) // _EDGES_PER_LIMIT)

    def fault(self, case: Case, time_limit: float) -> Fault | None:
        """What the simulator does wrong on a case, if anything."""
        return first_fault(self.simulate, case, self.returns, time_limit)

    def first_fault(self, cases: Iterable[Case]) -> Fault | None:
        """The fault on the first of the cases that has one."""
        for case in cases:
            allowed = self.allowed(case) * (1 if case.process in self.warm else _WARM_UP)
            self.warm.add(case.process)
            if fault := self.fault(case, allowed):
                return fault
        return None

    def shrunk(self, fault: Fault, supported: Supported) -> Fault:
        """A like fault on a smaller case."""
        hangs = fault.law == OVERDUE
        brief = min(self.time_limit, _SHRINK_SECONDS / (_HANGS_WHILE_SHRINKING if hangs else 2))

        def retry(case: Case) -> Fault | None:
            return self.fault(case, brief) if supported.allows(case) else None

        small = shrink(fault, retry, Clock.after(_SHRINK_SECONDS))
        if len(small.case.edges) > _PRINTED_EDGES and fault.case.recipe:
            return fault  # one line builds it
        if not hangs:
            return small
        if len(small.case.nodes) == len(fault.case.nodes):
            return fault
        # So far the smaller case was only given a moment.
        return self.fault(small.case, self.allowed(small.case)) or fault

    def message(self, fault: Fault) -> str:
        """The law, the numbers, and a test that repeats the failure."""
        lines = [f"broken law: {fault.law}"]
        if self.returns == "colours":
            lines.append(fault.detail)
        elif self.returns == "round":
            lines.append(f"in round {len(fault.rounds) + 1}: {fault.detail}")
        else:
            shown = [repr(node) for node in fault.steps[-_PRINTED_STEPS:]]
            if len(fault.steps) > _PRINTED_STEPS:
                shown.insert(0, "...")
            lines.append(f"at step {len(fault.steps) + 1}: {fault.detail}")
            lines.append(f"switched before: [{', '.join(shown)}]")
        case = fault.case
        if fault.remark:
            lines.append(fault.remark)
        if finest_share(case) >= _FINE:
            lines.append("If your thresholds are never so fine, give a lower max_denominator.")
        name = getattr(self.simulate, "__name__", "")
        option = "" if self.returns == "nodes" else f", returns={self.returns!r}"
        lines += [
            "To repeat this in a test:",
            "",
            "from switchbound.properties import Case, check_case",
            f"case = {repr(case) if len(case.edges) > _PRINTED_EDGES else case.literal()}",
            f"check_case({name if name.isidentifier() else 'simulate'}, case{option})",
        ]
        return "\n".join(lines)
