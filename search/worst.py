"""The true worst case of a graph: exact by search where that fits, and else a bracket."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Unpack

import numpy as np

from ..formats.load import GraphLike, ReadOptions, colouring
from ..formats.load import graph as load_graph
from ..lp.bound import MAX_SIZE, Bound, press_down
from ..lp.models import Model
from ..model.graph import Array, Graph
from ..model.rule import Lambda, Rule, process_name
from ..model.run import Run, replay
from ..support.arguments import seconds, whole
from ..support.background import in_background, interruptible
from ..support.clock import Clock
from ..support.errors import CheckError, LimitError
from ..support.files import StrPath, require_writable
from ..support.result import Certified
from .states.budget import Budget
from .states.exact import SMALL, Searched, search, worst_case

__all__ = ["Worst", "worst"]

_SECONDS_PER_ITEM = 1e-4  # to set a program up and to check it, for each node and edge
_BORDERLINE = range(30, 65)  # node counts at which a search is slow, yet may fit
_GLANCE = 1.0  # seconds for each method, before any is given much time
_GLANCE_SIZE = 2000  # the most nodes plus edges at which that is worth trying

_RESTS_ON = {
    "program": "a certificate of the cuts model",
    "counting": "counting: the conflicts at the start, over the least waste of a switch",
    "search": "exhaustive search alone; no certificate backs it",
    "search+program": "exhaustive search of some components, which no certificate backs, "
    "and a certificate of the cuts model for the rest",
    "search+counting": "exhaustive search of some components, which no certificate backs, "
    "and counting conflicts in the rest",
}


@dataclass(frozen=True, repr=False)
class Worst(Certified):
    """``lower`` ≤ the most switches of any run ≤ ``upper``. The document is that of ``run``.

    ``upper_from`` is ``search``, ``program`` or ``counting``, or ``search+program`` or
    ``search+counting`` if the search settled only some components. ``bound`` is the certificate
    of a program for the whole graph, where one was solved.
    """

    run: Run
    upper: int
    upper_from: str
    bound: Bound | None = None

    @property
    def lower(self) -> int:
        """The length of ``run``."""
        return self.run.switches

    @property
    def exact(self) -> bool:
        """Whether the bracket is closed."""
        return self.lower == self.upper

    def to_json(self) -> dict[str, Any]:
        return {
            "lower": self.lower,
            "upper": self.upper,
            "exact": self.exact,
            "upper_from": self.upper_from,
            "upper_rests_on": _RESTS_ON[self.upper_from],
            "certified_upper": int(self.bound.upper) if self.bound else None,
            "lambda": str(self.run.rule),
            "process": self.run.process,
        }

    def document(self) -> dict[str, Any]:
        return self.run.document()

    def save(self, path: StrPath) -> None:
        self.run.save(path)


def worst(
    graph: GraphLike,
    lam: Lambda,
    *,
    process: str = "majority",
    colours: Any = None,
    colour_attribute: str | None = None,
    time_limit: float = 60,
    seed: int = 0,
    out: StrPath | None = None,
    bound_out: StrPath | None = None,
    progress: Callable[[int, int], object] | None = None,
    **reading: Unpack[ReadOptions],
) -> Worst:
    """The most switches of any run, over all colourings or from the given one.

    ``out`` receives the run that reaches ``lower``. ``bound_out`` asks for a certified bound on
    the whole graph, even where the search is exact, and receives it. ``progress(lower, upper)``
    is called in the caller's thread whenever the bracket narrows.
    """
    rule, process = Rule.of(lam), process_name(process)
    limit, seed = seconds(time_limit), whole("seed", seed, 0)
    require_writable(out, bound_out, inputs=[graph, colours])
    loaded = load_graph(graph, **reading)
    first = colouring(loaded, colours, colour_attribute)
    if bound_out is not None and loaded.n + loaded.m > MAX_SIZE:
        raise LimitError(
            f"the graph has {loaded.n + loaded.m:,} nodes and edges; the limit for a certified "
            f"bound (bound_out) is {MAX_SIZE:,}"
        )
    bracket = _Bracket(loaded, rule, process, first, seed, bound_out is not None)
    clock, shown = Clock.after(limit), None

    def show() -> None:
        nonlocal shown
        if progress and bracket.upper_from and shown != (bracket.lower, bracket.upper):
            shown = bracket.lower, bracket.upper
            progress(*shown)

    answer = interruptible(lambda: bracket.narrow(clock), clock.halt, show)
    show()
    if out is not None:
        answer.save(out)
    if bound_out is not None and answer.bound:
        answer.bound.save(bound_out)
    return answer


@dataclass
class _Bracket:
    """The best that is known so far. ``best`` is the first colours and the schedule of a run."""

    graph: Graph
    rule: Rule
    process: str
    colours: Array | None
    seed: int
    certify: bool
    best: tuple[Array, Array] = field(default_factory=lambda: (np.zeros(0), np.zeros(0)))
    upper: int = 0
    upper_from: str = ""
    bound: Bound | None = None

    @property
    def lower(self) -> int:
        return len(self.best[1])

    def narrow(self, clock: Clock) -> Worst:
        graph, rule, process, colours = self.graph, self.rule, self.process, self.colours
        if colours is None and graph.n <= SMALL:
            found = Searched(worst_case(graph, rule, process), np.zeros(0, np.int64))
        else:
            found = self._search(clock)
        if found.run.switches >= self.lower:
            self.best = found.run.colours, found.run.schedule
        if not len(found.open):
            self._cap(found.run.switches, "search")
        if self.lower < self.upper or (self.certify and not self._certified()):
            self._squeeze(found, clock)
        run = replay(graph, rule, process, *self.best)
        if run.switches > self.upper:
            raise CheckError("a run is longer than the upper bound; please report this graph")
        return Worst(run, self.upper, self.upper_from, self.bound)

    def _certified(self) -> bool:
        return self.bound is not None and self.bound.upper == self.lower

    def _cap(self, upper: int, source: str, *, tie: bool = False) -> None:
        if not self.upper_from or upper < self.upper + tie:
            self.upper, self.upper_from = upper, source

    def _search(self, clock: Clock) -> Searched:
        from .annealing.cooling import greedy
        from .parts import counting_bound

        question = self.graph, self.rule, self.process, self.colours
        run = greedy(*question, self.seed)
        self.best = run.colours, run.schedule
        self._cap(counting_bound(*question), "counting")
        idle = replay(self.graph, self.rule, self.process, run.colours, [])
        nothing = Searched(idle, np.arange(self.graph.n))
        if self.lower == self.upper:
            return nothing
        n, part = self.graph.n, min(0.1, _GLANCE / max(clock.left(), _GLANCE))
        if n >= _BORDERLINE.start and n + self.graph.m <= _GLANCE_SIZE:
            found = search(*question, Budget(clock.share(part)))
            if len(found.open):
                self._squeeze(found, clock.share(part))
            if not len(found.open) or self.lower == self.upper:
                return found
        hopeful = n < _BORDERLINE.stop
        return search(*question, Budget(clock.share(0.85 if hopeful else 0.4)))

    def _squeeze(self, found: Searched, clock: Clock) -> None:
        """Anneal from below and press down from above, on the components that are still open."""
        from .annealing.cooling import anneal
        from .parts import counting_bound, subgraph

        settled, nodes = found.run.switches, found.open
        rest = subgraph(self.graph, nodes)
        colours = None if self.colours is None else self.colours[nodes]
        question = rest, self.rule, self.process, colours
        partly = "search+" if rest.m < self.graph.m else ""
        self._cap(settled + counting_bound(*question), partly + "counting")

        def offer(run: Run) -> None:
            if settled + run.switches > self.lower:
                first = found.run.colours.copy()
                first[nodes] = run.colours
                self.best = first, np.concatenate((found.run.schedule, nodes[run.schedule]))

        def left() -> float:
            return clock.left() if self.lower < self.upper else 0.0

        annealing = in_background(lambda: anneal(*question, self.seed, left, offer))
        if self.certify or not partly:
            if bound := self._press(self.graph, self.colours, 0, clock):
                self.bound = (
                    bound if not self.bound or bound.upper < self.bound.upper else self.bound
                )
                self._cap(int(bound.upper), "program", tie=True)
        elif bound := self._press(rest, colours, settled, clock):
            self._cap(settled + int(bound.upper), "search+program", tie=True)
        annealing.result()

    def _press(
        self, graph: Graph, colours: Array | None, settled: int, clock: Clock
    ) -> Bound | None:
        size = graph.n + graph.m
        margin = size * _SECONDS_PER_ITEM
        if not self.certify and (size > MAX_SIZE or (size > 1000 and 2 * margin > clock.left())):
            return None
        start = None if colours is None else (colours, self.process)
        model = Model("cuts", graph, self.rule, start=start)
        return press_down(model, clock.earlier(margin), lambda: self.lower - settled)
