"""A Hypothesis state machine that chooses the order, for code that takes one step at a time."""

import random
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import product
from typing import Any, Protocol

from hypothesis import stateful
from hypothesis import strategies as st

from ..model.rule import PROCESSES, Lambda, Rule
from ..support.errors import InputError, quote
from .blame import exit_refused
from .features import Features, Thresholds, Weights
from .kit.battery import tower_case, wake_ups
from .kit.cases import Case, ties
from .kit.networks import LOW_DEGREES, adapted, varied
from .kit.options import MAX_DENOMINATOR, MAX_WEIGHT, Supported, given_rules, process_names
from .kit.referee import arguments, reference
from .seeded import SMALL_INTEGER
from .strategies import colourings, graphs, lambdas
from .walk import tower_heights

_TOWER_HEIGHTS = range(3, 7)
_TOWER_EDGES = 100
_HUB_NODES = 40


class Stepper(Protocol):
    """A process that is told which node goes next."""

    def switchable(self) -> Iterable[Any]:
        """The nodes that may switch now, in any order."""

    def switch(self, node: Any, /) -> object:
        """Switch this node, which is switchable."""


def _cases(supported: Supported) -> st.SearchStrategy[Case]:
    """The plain cases, as they are and as random networks."""
    plain = _plain_cases(supported.processes, supported.for_graphs.rules)
    if not supported.features:
        return plain
    chances = st.integers(0, SMALL_INTEGER).map(random.Random)
    networks = st.builds(varied, plain, st.just(supported), chances)
    return networks | plain.map(lambda case: adapted(case, supported))


def _plain_cases(processes: Sequence[str], rules: Sequence[Rule] | None) -> st.SearchStrategy[Case]:
    """Random graphs, nodes on or just under their threshold, hubs, and low towers."""
    any_process = st.sampled_from(processes)
    any_rule = lambdas().map(Rule) if rules is None else st.sampled_from(rules)

    @st.composite
    def coloured(draw: st.DrawFn) -> Case:
        graph = draw(graphs())
        edges = [(u, v) for u, v in graph.edges.tolist()]
        colours = draw(colourings(graph))
        return Case(range(graph.n), edges, colours, draw(any_rule), draw(any_process))

    if rules is None:
        thresholds = [(degree, Rule(lam)) for degree, _, lam in ties(LOW_DEGREES[-1])]
    else:
        thresholds = list(product(LOW_DEGREES, rules))

    @st.composite
    def poised(draw: st.DrawFn) -> Case:
        degree, rule = draw(st.sampled_from(thresholds))
        conflicts = rule.threshold(degree) - draw(st.integers(0, 1))
        return Case.poised(degree, conflicts, rule, draw(any_process))

    built = [
        tower_case(height, rule, process)
        for rule in rules or [Rule(Fraction(1, 3))]
        for height in tower_heights(rule.lam, _TOWER_HEIGHTS, _TOWER_EDGES)
        for process in processes
    ]
    for rule, process in product(rules or [Rule(Fraction(1, 3))], processes):
        built += wake_ups(rule, process, _HUB_NODES)
    return st.one_of(coloured(), poised(), st.sampled_from(built) if built else st.nothing())


@contextmanager
def _users_code() -> Iterator[None]:
    try:
        yield
    except SystemExit as error:
        raise exit_refused("process", error) from error


def process_machine(
    start: Callable[[Any, dict[Any, int], Any, str], Stepper],
    *,
    lam: Lambda | Iterable[Lambda] | None = None,
    processes: Sequence[str] = PROCESSES,
    weights: Weights | None = None,
    stubborn: bool = False,
    thresholds: Thresholds | None = None,
) -> type[stateful.RuleBasedStateMachine]:
    """A state machine that steps your process beside a plain reference, in orders of its choice.

    After every step both must name the same switchable nodes. When the process is stable, it
    starts again on a new case. Assign its ``TestCase`` to a name in a test module to run it.

    Parameters
    ----------
    start
        Called as ``start(graph, colours, lam, process)``, like a simulator in ``check_simulator``.
        It returns an object with the methods ``switchable()`` and ``switch(node)``.
    lam, processes, weights, stubborn, thresholds
        What your process supports, as for ``check_simulator``.

    Examples
    --------
    >>> from hypothesis import settings
    >>> from hypothesis.stateful import run_state_machine_as_test
    >>> from switchbound.properties import process_machine
    >>> class Voters:
    ...     def __init__(self, graph, colours, lam, process):
    ...         self.graph = graph
    ...         self.colours = colours
    ...     def outvoted(self, v):
    ...         against = sum(self.colours[u] != self.colours[v] for u in self.graph[v])
    ...         return 2 * against > len(self.graph[v])
    ...     def switchable(self):
    ...         return filter(self.outvoted, self.graph)
    ...     def switch(self, v):
    ...         self.colours[v] = 1 - self.colours[v]
    >>> machine = process_machine(Voters, lam="basic", processes=["majority"])
    >>> run_state_machine_as_test(machine, settings=settings(max_examples=3, deadline=None))
    """
    if not callable(start):
        raise InputError(f"start={quote(start)} cannot be called: give a class or a function")
    supported = Supported(
        process_names(processes),
        given_rules(lam),
        relabel=False,
        max_nodes=None,
        max_denominator=MAX_DENOMINATOR,
        features=Features.of(weights, stubborn, thresholds),
        max_weight=MAX_WEIGHT,
    )
    cases = _cases(supported)

    class ProcessMachine(stateful.RuleBasedStateMachine):
        @stateful.initialize(case=cases)
        def begin(self, case: Case) -> None:
            self.reference = reference(case)
            with _users_code():
                self.stepper = start(*arguments(case))

        @stateful.rule(data=st.data())
        def step(self, data: st.DataObject) -> None:
            if ready := self.reference.switchable():
                node = data.draw(st.sampled_from(ready), "switch")
                self.reference.switch(node)
                with _users_code():
                    self.stepper.switch(node)
            else:
                self.begin(data.draw(cases, "stable, so begin again"))

        @stateful.invariant()
        def same_nodes_are_switchable(self) -> None:
            with _users_code():
                claimed: set[Hashable] = set(self.stepper.switchable())
            if unknown := claimed - set(self.reference.colours):
                raise AssertionError(
                    f"switchable() has {quote(unknown.pop())}, which is not a node"
                )
            for node in self.reference.colours:
                if (node in claimed) != self.reference.may_switch(node):
                    verb = "has" if node in claimed else "lacks"
                    why = self.reference.explain(node)
                    raise AssertionError(f"switchable() {verb} {node!r}, but {why}")

    return ProcessMachine
