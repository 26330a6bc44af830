"""The hunt: try the grounds in turn, shrink what is found, and check it once more."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Literal

from ...model.graph import MAX_NODES
from ...model.rule import NO_RULE, Lambda, optional_rule, process_name
from ...model.run import Run
from ...search import small_graphs
from ...support.arguments import seconds, whole
from ...support.clock import Clock
from ...support.errors import CheckError, InputError
from ...support.progress import Progress, silent
from ..features import Features, Thresholds, Weights
from ..walk import reference_of
from ..watchdog import Overdue, limited
from ..wide import wide_graph, wide_run
from .answer import Hunt
from .grounds import Ground, Grounds
from .judge import Judge, Predicate, Ruling
from .shrink import Shrinker

_SEARCH_SHARE = 0.95  # of the time limit; the rest is kept for shrinking
_SHRINK_SHARE = 1 / 6  # of the time limit, at most
_GRACE = 1.0  # seconds past the limit, after which a call of the conjecture is interrupted
_PROGRESS_STEP = 1000  # runs


def hunt(
    conjecture: Predicate,
    lam: Lambda | None = None,
    *,
    given: Predicate | None = None,
    process: str = "majority",
    weights: Weights | None = None,
    stubborn: bool = False,
    thresholds: Thresholds | None = None,
    time_limit: float = 60,
    seed: int = 0,
    small_nodes: int = 8,
    max_nodes: int | None = None,
    progress: Progress | None = None,
) -> Hunt:
    """Look for a run that refutes a conjecture, and shrink it.

    It tries every run on graphs of up to 5 nodes, and then the extreme runs of all graphs of up to
    8 nodes, in order of size. Towers, trees, regular graphs, runs drawn by Hypothesis and the
    lower-bound constructions follow. If nothing is found, the answer says what was covered.
    It cannot see a failure that needs a large graph, such as those of ``build``.

    The extreme runs of a graph are found exactly, over all colourings and orders: the longest; for
    each node, one in which it switches most; those that change the most edges, create the most
    conflicts and leave the most; the longest and the shortest from the most conflicts; and the
    shortest from the slowest colouring. A random run and two unfinished ones go with them.

    Among networks, it puts random weights, stubborn nodes and thresholds on these graphs, so no
    size is exhausted.

    Parameters
    ----------
    conjecture
        A function of a ``Run``, which may be unfinished. For a counterexample it returns False or
        fails an assertion. Any other error in it is raised.
    lam
        λ, or ``"basic"`` for Rule I. With ``thresholds`` no node follows it, so it is optional.
    given
        The premise: a function of a ``Run``. The conjecture is asked only where it is true.
    process
        ``"majority"`` or ``"minority"``.
    weights
        ``"positive"`` or ``"signed"``, to hunt among networks with whole weights.
    stubborn
        Whether some nodes may be stubborn.
    thresholds
        ``"own"`` or ``"one-way"``, to give every node thresholds of its own.
    time_limit
        Seconds for the whole hunt, which ends sooner if it has tried everything.
    seed
        Fixes the random graphs and runs, and the choice among equally extreme runs.
    small_nodes
        All graphs with up to this many nodes are tried. The most is 9, which takes minutes.
    max_nodes
        Leaves out all larger graphs, for a conjecture that is costly to evaluate.
    progress
        Called now and then as ``progress(runs tried, None)``.

    Examples
    --------
    >>> answer = sb.hunt(lambda run: run.switches <= run.graph.n, "1/3")
    >>> answer.refuted
    True
    >>> answer.counterexample.graph.n, answer.counterexample.switches
    (6, 7)
    """
    judge = Judge(conjecture, given)
    features = Features.of(weights, stubborn, thresholds)
    rule = optional_rule(lam)
    if rule == NO_RULE and not features.thresholds:
        raise InputError("lambda is missing: give lam, such as 1/3, or basic for Rule I")
    largest = MAX_NODES if max_nodes is None else whole("max_nodes", max_nodes, 1)
    small = min(largest, whole("small_nodes", small_nodes, 1, small_graphs.MAX_NODES))
    limit = seconds(time_limit)
    clock = Clock.after(limit)
    searching = clock.share(_SEARCH_SHARE)
    plan = Grounds(
        rule, process_name(process), whole("seed", seed, 0), small, largest, searching, features
    )
    hunter = _Hunter(judge, plan, progress or silent)
    hunter.within_time(hunter.search, clock)
    if hunter.found is not None:
        hunter.shrink(hunter.found, clock.within(_SHRINK_SHARE * limit))
    return hunter.answer()


class _Hunter:
    """One hunt in progress. ``found`` is the counterexample, and ``message`` its assertion's."""

    def __init__(self, judge: Judge, plan: Grounds, progress: Progress) -> None:
        self.judge = judge
        self.plan = plan
        self.progress = progress
        self.grounds = plan.in_order(has_premise=judge.given is not None)
        self.tried = 0
        self.most_switches_per_node = Fraction(0)
        self.found: Run | None = None
        self.message = ""

    def search(self) -> None:
        """Give each ground a share of the time, so that none starves, and then finish them."""
        clock = self.plan.clock
        half_time = clock.left() / 2
        constructions = self.grounds[-1]
        for ground in self.grounds:
            # They are unlike all other graphs here, so they go first when time gets short.
            if not constructions.runs and clock.left() < max(half_time, ground.stride):
                self._search_ground(constructions, clock.share(constructions.share))
            self._search_ground(ground, clock.share(ground.share))
        for ground in self.grounds:
            self._search_ground(ground, clock)

    def _search_ground(self, ground: Ground, clock: Clock) -> None:
        while self.found is None and not ground.complete and clock.left():
            run = next(ground.remaining, None)
            if run is None:
                # Drawn runs watch the clock themselves, and may end early.
                ground.complete = ground.total is not None or self.plan.clock.left() > 0
                return
            ruling = self.judge(run)
            ground.runs += 1
            if ruling is not Ruling.NO_PREMISE:
                ground.premise_held += 1
                self.plan.note_premise(ground, run.graph)
                self._note_length(run)
            if ruling is Ruling.REFUTES:
                self._confirm(run)
            self.tried += 1
            if self.tried % _PROGRESS_STEP == 0:
                self.progress(self.tried, None)

    def _note_length(self, run: Run) -> None:
        most = self.most_switches_per_node
        if run.switches * most.denominator > most.numerator * run.graph.n:
            self.most_switches_per_node = Fraction(run.switches, run.graph.n)

    def _confirm(self, run: Run) -> None:
        """Accept a counterexample if the conjecture says so twice."""
        if self.judge(run) is not Ruling.REFUTES:
            raise InputError(
                "the conjecture gave two different answers on the same run: "
                "it must depend on the run alone"
            )
        self.found = run
        self.message = self.judge.message

    def shrink(self, run: Run, clock: Clock) -> None:
        """Replace the counterexample by a smaller one."""

        def refutes(smaller: Run) -> bool:
            # An error on a smaller run does not undo the counterexample that is in hand.
            with suppress(Exception):
                if self.judge(smaller) is Ruling.REFUTES:
                    self._confirm(smaller)
            return self.found is smaller

        self.within_time(Shrinker(run, refutes, clock).shrink, clock)

    def within_time(self, work: Callable[[], None], clock: Clock) -> None:
        """Our own code watches the clock. The user's is interrupted if it runs well past it."""
        with suppress(Overdue):
            limited(work, clock.left() + _GRACE, lambda: self.judge.in_users_code)

    def answer(self) -> Hunt:
        """The answer, with the counterexample replayed by the plain reference."""
        counterexample = None
        if self.found is not None:
            _require_legal(self.found)
            counterexample = wide_run(self.found, wide_graph(self.found.graph))
        # A refutation ends the hunt, and some grounds are empty for this λ, size or premise.
        unused = [g for g in self.grounds if not g.runs and (g.complete or self.found is not None)]
        covered = tuple(ground.coverage() for ground in self.grounds if ground not in unused)
        has_premise = self.judge.given is not None or any(
            ground.premise_held < ground.runs for ground in self.grounds
        )
        return Hunt(
            self._status(),
            counterexample,
            self.plan.rule,
            self.plan.process,
            covered,
            has_premise,
            self.message,
            self._has_fewest_nodes(),
            self.judge.returned_nothing,
            self.most_switches_per_node,
            str(self.plan.features),
        )

    def _status(self) -> Literal["refuted", "checked", "stopped", "vacuous"]:
        if self.found is not None:
            return "refuted"
        if not all(ground.complete for ground in self.grounds):
            return "stopped"
        return "checked" if any(ground.premise_held for ground in self.grounds) else "vacuous"

    def _has_fewest_nodes(self) -> bool:
        """The first ground has every run, graph by graph in order of size."""
        if self.found is None or self.plan.features or self.found.graph.n > small_graphs.MAX_NODES:
            return False
        smaller_graphs = sum(small_graphs.GRAPH_COUNTS[1 : self.found.graph.n])
        return self.grounds[0].graphs >= smaller_graphs


def _require_legal(run: Run) -> None:
    state = reference_of(run.network, run.colours)
    for node in run.schedule.tolist():
        if not state.may_switch(node):
            raise CheckError(f"the counterexample is no legal run: {state.explain(node)}")
        state.switch(node)
    if run.stable != (not state.switchable()):
        raise CheckError("the counterexample is wrong about whether it ends stable")
