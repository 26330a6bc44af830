"""Checking someone else's simulator of the process."""

import time
from collections.abc import Sequence
from fractions import Fraction

from ...model.rule import PROCESSES
from ...support.arguments import seconds, whole
from ...support.errors import InputError, quote
from .battery import battery, process_names
from .cases import Case
from .referee import OVERDUE, Fault, Simulator, first_fault
from .shrink import shrink

_SHRINK_SECONDS = 2.0
_WARM_UP = 6  # a first call may import or compile, and gets this many times the limit
_PRINTED_EDGES = 300
_PRINTED_STEPS = 12


def check_simulator(
    simulate: Simulator,
    *,
    examples: int = 300,
    seed: int = 0,
    processes: Sequence[str] = PROCESSES,
    relabel: bool = True,
    max_nodes: int | None = None,
    max_denominator: int = 10**17,
    time_limit: float = 5,
) -> None:
    """Raise ``AssertionError``, with a shrunk case, if ``simulate`` breaks a law of the process.

    ``simulate(graph, colours, lam, process)`` gets a networkx graph, ``{node: 0 or 1}``, a
    ``Fraction`` and ``"majority"`` or ``"minority"``. It returns or yields the nodes in the order
    they switched, until stable. It may choose any order, and may change its arguments.

    It is tried on about 800 built cases and on ``examples`` random ones. For a simulator with
    limits, ``processes``, ``max_nodes`` and ``max_denominator`` (of λ) leave cases out, and
    ``relabel=False`` keeps the nodes 0 … n−1 in order. One call may take ``time_limit`` seconds,
    and as much again for every 200 edges.
    """
    __tracebackhide__ = True
    _require_callable(simulate)
    names = process_names(processes)
    finest, limit = whole("max_denominator", max_denominator, 10), seconds(time_limit)
    most = None if max_nodes is None else whole("max_nodes", max_nodes, 4)
    cold = set(names)
    examples, seed = whole("examples", examples, 0), whole("seed", seed, 0)
    for case in battery(names, examples, seed, relabel, finest):
        if Fraction(case.lam).denominator > finest or (most and len(case.nodes) > most):
            continue
        allowed = _allowed(case, limit) * (_WARM_UP if case.process in cold else 1)
        cold.discard(case.process)
        if fault := first_fault(simulate, case, allowed):
            _fail(simulate, _shrunk(simulate, fault, limit))


def check_case(simulate: Simulator, case: Case, *, time_limit: float = 5) -> None:
    """Raise ``AssertionError`` if ``simulate`` breaks a law of the process on this one case."""
    __tracebackhide__ = True
    _require_callable(simulate)
    if not isinstance(case, Case):
        raise InputError(f"case={quote(case)} is not a Case")
    if fault := first_fault(simulate, case, _allowed(case, seconds(time_limit))):
        _fail(simulate, fault)


def _require_callable(simulate: object) -> None:
    if not callable(simulate):
        raise InputError(
            f"simulate={quote(simulate)} is not a function of (graph, colours, lam, process)"
        )


def _allowed(case: Case, time_limit: float) -> float:
    return time_limit * (1 + len(case.edges) // 200)


def _shrunk(simulate: Simulator, fault: Fault, time_limit: float) -> Fault:
    hangs, end = fault.law == OVERDUE, time.monotonic() + _SHRINK_SECONDS
    brief = min(time_limit, _SHRINK_SECONDS / (20 if hangs else 2))
    small = shrink(
        fault, lambda case: first_fault(simulate, case, brief), lambda: time.monotonic() < end
    )
    if len(small.case.edges) > _PRINTED_EDGES and fault.case.recipe:
        return fault  # one line builds it
    if not hangs:
        return small
    if len(small.case.nodes) == len(fault.case.nodes):
        return fault
    # So far the smaller case was only given a moment.
    return first_fault(simulate, small.case, _allowed(small.case, time_limit)) or fault


def _fail(simulate: Simulator, fault: Fault) -> None:
    __tracebackhide__ = True
    name = getattr(simulate, "__name__", "")
    shown = ", ".join(map(repr, fault.steps[-_PRINTED_STEPS:]))
    earlier = "..., " if len(fault.steps) > _PRINTED_STEPS else ""
    case = fault.case
    text = repr(case) if len(case.edges) > _PRINTED_EDGES else case.literal()
    raise AssertionError(
        f"broken law: {fault.law}\n"
        f"at step {len(fault.steps) + 1}: {fault.detail}\n"
        f"switched before: [{earlier}{shown}]\n"
        "To repeat this in a test:\n\n"
        "from switchbound.properties import Case, check_case\n"
        f"case = {text}\n"
        f"check_case({name if name.isidentifier() else 'simulate'}, case)"
    ) from fault.error
