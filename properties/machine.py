"""A Hypothesis state machine that chooses the order, for code that takes one step at a time."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any, Protocol

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from ..model.rule import PROCESSES
from ..support.errors import InputError, quote
from .kit.battery import process_names, tower_case
from .kit.cases import Case, ties
from .kit.referee import arguments
from .reference import Reference
from .strategies import colourings, graphs, lambdas


class Stepper(Protocol):
    """A process that is told which node goes next."""

    def switchable(self) -> Iterable[Any]:
        """The nodes that may switch now, in any order."""

    def switch(self, node: Any, /) -> object:
        """Switch this node, which is switchable."""


def _cases(processes: Sequence[str]) -> st.SearchStrategy[Case]:
    """Random graphs, nodes on or just under their threshold, and low towers."""
    process = st.sampled_from(processes)

    @st.composite
    def coloured(draw: st.DrawFn) -> Case:
        graph = draw(graphs())
        edges = [(u, v) for u, v in graph.edges.tolist()]
        return Case(range(graph.n), edges, draw(colourings(graph)), draw(lambdas()), draw(process))

    def poised(tie: tuple[int, int, Fraction], short: bool, process: str) -> Case:
        degree, conflicts, lam = tie
        return Case.poised(degree, conflicts - short, lam, process)

    return st.one_of(
        coloured(),
        st.builds(poised, st.sampled_from(list(ties(26))), st.booleans(), process),
        st.builds(tower_case, st.integers(3, 6), st.just(Fraction(1, 3)), process),
    )


def process_machine(
    start: Callable[[Any, dict[Any, int], Fraction, str], Stepper],
    *,
    processes: Sequence[str] = PROCESSES,
) -> type[RuleBasedStateMachine]:
    """A machine that steps ``start(graph, colours, lam, process)`` beside a plain reference.

    After every step both must name the same switchable nodes. When the process is stable, it
    starts again on a new case. Assign its ``TestCase`` to a name in a test module to run it.
    """
    if not callable(start):
        raise InputError(f"start={quote(start)} cannot be called: give a class or a function")
    cases = _cases(process_names(processes))

    class ProcessMachine(RuleBasedStateMachine):
        @initialize(case=cases)
        def begin(self, case: Case) -> None:
            self.reference = Reference(case.edges, case.colours, Fraction(case.lam), case.process)
            self.stepper = start(*arguments(case))

        @rule(data=st.data())
        def step(self, data: st.DataObject) -> None:
            if ready := self.reference.switchable():
                node = data.draw(st.sampled_from(ready), "switch")
                self.reference.switch(node)
                self.stepper.switch(node)
            else:
                self.begin(data.draw(cases, "stable, so begin again"))

        @invariant()
        def same_nodes_are_switchable(self) -> None:
            claimed: set[Hashable] = set(self.stepper.switchable())
            for node in claimed - set(self.reference.colours):
                raise AssertionError(f"switchable() has {quote(node)}, which is not a node")
            for node in self.reference.colours:
                if (node in claimed) != self.reference.may_switch(node):
                    verb = "has" if node in claimed else "lacks"
                    why = self.reference.explain(node)
                    raise AssertionError(f"switchable() {verb} {node!r}, but {why}")

    return ProcessMachine
