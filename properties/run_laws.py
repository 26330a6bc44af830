"""The laws of runs: each gives a CPS, can be read backwards, and obeys every upper bound."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

from hypothesis import strategies as st

from ..model.cps import Violation, check_cps, cps_of_run
from ..model.graph import Graph
from ..model.network import Network
from ..model.relaxed import relax
from ..model.rule import PROCESSES, Rule, proportional
from ..model.run import Run
from ..support.truth import truth
from .features import Features, Thresholds, Weights
from .law import Law
from .reference import Reference
from .strategies import fractions_between, graphs, lambdas, networks_on, runs, tower_runs
from .walk import longest_run, reference_of, weighted_path

T = TypeVar("T")

_SEARCHED = 7  # the most nodes at which a law tries every colouring and order

_MILD = fractions_between(Fraction(1, 12), Fraction(1, 2)) | lambdas()
_RULES = (_MILD | st.just("basic")).map(Rule.of)


def require(holds: bool, otherwise: str) -> None:
    """Break the law being checked, unless this holds."""
    if not holds:
        raise AssertionError(otherwise)


def require_valid(violations: Sequence[Violation], what: str) -> None:
    """Break the law being checked, at the first violation."""
    if violations:
        raise AssertionError(f"in {what}, {violations[0]}")


def require_legal(state: Reference, schedule: Sequence[int], what: str) -> None:
    """Break the law being checked, at the first step that the reference does not allow."""
    for step, v in enumerate(schedule, 1):
        require(state.may_switch(v), f"at step {step} of the {what}, {state.explain(v)}")
        state.switch(v)


def law_with_premise(
    name: str,
    statement: str,
    premise: str,
    strategy: st.SearchStrategy[T],
    check: Callable[[T], bool],
    examples: int = 100,
) -> Law[T]:
    """A law whose statement ends with its premise."""
    return Law(name, f"{statement} Premise: {premise}.", strategy, check, examples, premise=premise)


def _gives_cps(run: Run) -> bool:
    cps = cps_of_run(run)
    require_valid(check_cps(cps, run.rule), "the CPS of the run")
    return bool(cps.c)


def _relaxes(example: tuple[Run, Fraction]) -> bool:
    run, share = example
    lam = proportional(run.rule)
    system = relax(cps_of_run(run), lam, share * lam)
    require_valid(system.violations(), f"the relaxation by epsilon={share * lam}")
    return len(system.base) < run.graph.n


def reverses(run: Run) -> bool:
    """The check of the law that a run read backwards is a run of the other process."""
    other = run.network.reversed
    state = reference_of(other, run.final_colours)
    require_legal(state, run.schedule[::-1].tolist(), f"{other.process} run")
    if run.graph.n <= _SEARCHED:
        worst = [longest_run(each).switches for each in (run.network, run.network.reversed)]
        require(worst[0] == worst[1], f"the worst cases of majority and minority are {worst}")
    return run.switches > 1


def _on_a_weighted_path(lam: Fraction, edges: int) -> Run:
    return longest_run(Network.of(weighted_path(lam, edges), lam))


def no_run_beats(
    upper: Callable[[Graph, Rule], Fraction | int],
    *,
    weights: Weights | None = None,
    stubborn: bool = False,
    thresholds: Thresholds | None = None,
) -> Law[Run]:
    """The law that no run has more than ``upper(graph, rule)`` switches.

    It is tried on the longest runs of drawn graphs of up to 7 nodes, and on towers, at many λ.

    Parameters
    ----------
    upper
        Takes a ``Graph`` and a ``Rule``, and gives the bound to be tested.
    weights, stubborn, thresholds
        Try networks, as ``graphs`` draws them. The towers are then left out.

    Examples
    --------
    >>> from switchbound.properties import check_law, no_run_beats
    >>> check_law(no_run_beats(lambda graph, rule: graph.m)).status
    'checked'
    >>> check_law(no_run_beats(lambda graph, rule: 1)).status
    'failed'
    """

    def check(run: Run) -> bool:
        bound = upper(run.graph, run.rule)
        holds = truth(run.switches <= bound, "comparing a run with the bound gave")
        require(holds, f"the run has {run.switches} switches, above {bound}")
        return run.switches > 0

    features = Features.of(weights, stubborn, thresholds)
    small = networks_on(graphs(min_nodes=2, max_nodes=_SEARCHED), features)
    longest = st.builds(Network.of, small, _MILD, st.sampled_from(PROCESSES)).map(longest_run)
    statement = "No run has more switches than the upper bound for its graph and rule."
    examples = longest if features else longest | tower_runs()
    if features.weights and not features.thresholds:
        examples |= st.builds(_on_a_weighted_path, _MILD, st.integers(2, _SEARCHED + 2))
    return Law("no-run-beats", statement, examples, check, 30, premise="some node switches")


RUN_GIVES_CPS = law_with_premise(
    "run-gives-cps",
    "The switches and conflicts of a run, finished or not, form a CPS.",
    "some conflict is created and later removed",
    st.one_of(
        runs(graph=graphs(min_nodes=3, max_nodes=9), lam=_RULES),
        runs(graph=graphs(min_nodes=3, max_nodes=9), lam=_RULES, stable=False),
        tower_runs(),
    ),
    _gives_cps,
)
RELAXATION = law_with_premise(
    "relaxation",
    "The CPS of a run is a relaxed CPS for λ−ε and s0 = 1/ε.",
    "some node is not a base node",
    st.tuples(tower_runs(), fractions_between(Fraction(1, 2), Fraction(11, 12))),
    _relaxes,
)
REVERSAL = law_with_premise(
    "reversal",
    "A run read backwards is a run of the other process, so both have the same worst case.",
    "the run has two steps or more",
    runs(graph=graphs(min_nodes=4, max_nodes=9), lam=_MILD) | tower_runs(),
    reverses,
)
