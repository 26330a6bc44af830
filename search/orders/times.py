"""The greatest time of an order: exact on the components that allow it, and bounded on the rest.

Components do not affect each other. So their switches add up, also in expectation, and the rounds
are those of the slowest.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from ...model.graph import Array
from ...model.network import OPEN, Network
from ...model.rounds import Rounds, rounds_from
from ...model.run import Run, replay
from ...support.background import interruptible
from ...support.clock import Clock
from ...support.errors import CheckError, LimitError
from ..narrowing.driver import narrow
from ..narrowing.ledger import Standing
from ..parts import components, movable
from ..question import Question
from ..simulate import random_colours, simulated
from ..states.budget import Budget
from ..states.exact import SMALL, search
from ..states.small import switchable_sets
from ..states.subsystem import Subsystem
from . import expectation, synchronous
from .answer import EXHAUSTIVE, WorstTime

Time: TypeAlias = int | Fraction

_EXACT_SHARE = 0.9  # of the time, for the exact search; it declines at once what is far too large
_ADVERSARY_SHARE = 0.7  # of the rest, for the adversary's bound
_SHORT_RUNS = 20  # the most that are tried from one colouring
_RESTART_AFTER = 50  # changes for each node without a gain, in the search for many rounds
_ADVERSARY = "the adversary's upper bound, where the exact search did not reach"
_UNAVOIDABLE = "switches that no order can avoid, where the exact search did not reach"


def worst_time(question: Question, order: str, seed: int, clock: Clock) -> WorstTime:
    """The answer for one of the three orders."""
    methods = {"benevolent": _benevolent, "random": _random, "synchronous": _synchronous}
    return methods[order](question, seed, clock)


def exact_time(question: Question, order: str) -> WorstTime:
    """The exact answer, with no time limit, or a ``LimitError``."""
    graph = question.graph
    budget = Budget(threads=1)
    largest = max(map(len, _groups(question)), default=0)
    if order == "benevolent":
        run, rest = interruptible(lambda: search(question, budget, True), budget.clock.halt)
        if not len(rest):
            return _settled(question, run)
    elif largest <= (expectation if order == "random" else synchronous).MOST_NODES:
        answer = interruptible(
            lambda: worst_time(question, order, 0, budget.clock), budget.clock.halt
        )
        if answer.exact:
            return answer
    raise LimitError(
        f"a graph of {graph.n:,} nodes is too large for an exact search in the {order} order: "
        "`worst` gives bounds for it"
    )


def _groups(question: Question) -> list[Array]:
    """Sets of nodes that may switch, between which there are only nodes that keep their colours."""
    network, colours = question
    may_switch = (network.fixed == OPEN) & (network.degrees > 0)
    if colours is not None:
        may_switch = movable(network, colours)
    return [np.sort(nodes) for nodes in components(network.graph, may_switch)]


def _colours_of(colouring: int, n: int) -> Array:
    return (colouring >> np.arange(n) & 1).astype(np.int8)


def _exactly(
    question: Question, solve: Callable[[Array], tuple[Time, int] | None]
) -> tuple[list[Time], Array, Array]:
    """The times of the components that ``solve`` settles, their worst colours, and the other nodes.

    ``solve`` gives the time and the worst colouring of a group, if it can.
    """
    graph = question.graph
    component = np.zeros(graph.n, np.int64)
    for number, nodes in enumerate(components(graph, graph.degrees > 0), 1):
        component[nodes] = number
    first = question.some_colours()
    times = []
    unsolved: set[int] = set()
    for nodes in reversed(_groups(question)):
        number = int(component[nodes[0]])
        found = None if number in unsolved else solve(nodes)
        if found is None:
            unsolved.add(number)
        else:
            times.append((number, found[0]))
            first[nodes] = _colours_of(found[1], len(nodes))
    settled = [time for number, time in times if number not in unsolved]
    return settled, first, np.flatnonzero(np.isin(component, list(unsolved)))


def _benevolent(question: Question, seed: int, clock: Clock) -> WorstTime:
    given = question.colours is not None
    settled, rest = search(question, Budget(clock.share(_EXACT_SHARE)), benevolent=True)
    if not len(rest):
        return _settled(question, settled)

    part = question.on(rest)
    adversary = None if given else _adversary(part, seed, clock.share(_ADVERSARY_SHARE))
    lower, colours = _most_unavoidable(part, adversary, seed, clock)
    short = _short_run(part.network, colours, seed, clock)
    first = settled.colours.copy()
    first[rest] = colours
    run = replay(question.network, first, np.append(settled.schedule, rest[short.schedule]))
    if given and short.stable:
        upper, upper_rests_on = short.switches, "a run that ends stable"
    else:
        upper = part.counting_bound() if adversary is None else adversary.upper
        upper_rests_on = _ADVERSARY
    bounds = (settled.switches + lower, settled.switches + upper)
    return WorstTime("benevolent", *bounds, run, given, _UNAVOIDABLE, upper_rests_on)


def _settled(question: Question, run: Run) -> WorstTime:
    """The benevolent answer, if the exact search found this run."""
    given = question.colours is not None
    upper_rests_on = "a run that ends stable" if given else EXHAUSTIVE
    time = run.switches
    return WorstTime("benevolent", time, time, run, given, EXHAUSTIVE, upper_rests_on)


def _random(question: Question, seed: int, clock: Clock) -> WorstTime:
    network, given = question
    budget = Budget(clock.share(_EXACT_SHARE))
    around = question.some_colours()

    def solve(nodes: Array) -> tuple[Time, int] | None:
        if len(nodes) > expectation.MOST_NODES:
            return None
        memory, seconds = expectation.cost(len(nodes))
        is_quick = len(nodes) == network.graph.n <= SMALL
        if not is_quick and (memory > budget.memory or seconds > budget.clock.left()):
            return None
        start = None if given is None else int(given[nodes] @ (1 << np.arange(len(nodes))))
        switchable = switchable_sets(Subsystem.of(network, nodes, around))
        times, colourings = expectation.expected_times(switchable, start)
        return times[0], int(colourings[0])

    times, first, rest = _exactly(question, solve)
    lower = upper = Fraction(sum(times))
    reasons = (EXHAUSTIVE, EXHAUSTIVE)
    if len(rest):
        part = question.on(rest)
        adversary = _adversary(part, seed, clock.share(_ADVERSARY_SHARE))
        unavoidable, first[rest] = _most_unavoidable(part, adversary, seed, clock)
        lower, upper = lower + unavoidable, upper + adversary.upper
        reasons = (_UNAVOIDABLE, _ADVERSARY)
    run = simulated(network, first, "random", seed)
    return WorstTime("random", lower, upper, run, given is not None, *reasons)


def _adversary(question: Question, seed: int, clock: Clock) -> Standing:
    standings: list[Standing] = []

    def keep(standing: Standing) -> None:
        standings[:] = [standing]

    narrow(question, seed, clock, keep, certify=False, needs_bound=False)
    return standings[0]


def _most_unavoidable(
    question: Question, adversary: Standing | None, seed: int, clock: Clock
) -> tuple[int, Array]:
    """A number of switches that every order needs from some first colouring, and that colouring."""
    network, given = question
    if adversary is not None:
        for tried in (question, Question(network, adversary.run.colours)):
            found = search(tried, Budget(clock.share(0.5)), benevolent=True)
            if not len(found.open):
                return found.run.switches, found.run.colours
    if given is not None:
        return _disjoint_demands(network, given), given
    assert adversary is not None
    tries = (adversary.run.colours, random_colours(network, np.random.default_rng(seed)))
    return max(
        ((_disjoint_demands(network, each), each) for each in tries), key=lambda pair: pair[0]
    )


def _disjoint_demands(network: Network, colours: Array) -> int:
    """A switchable node stays so until it switches, or a neighbour with which it conflicts does.

    So there are at least as many switches as there are disjoint sets of this kind.
    """
    start, heads = network.graph.csr
    conflicting = network.conflicting(colours)[network.graph.arc_edges]
    switchable = np.flatnonzero(network.surpluses(colours) >= 0)
    taken = np.zeros(network.graph.n, np.bool_)
    count = 0
    for v in switchable[np.argsort(network.graph.degrees[switchable], kind="stable")].tolist():
        arcs = slice(start[v], start[v + 1])
        if not taken[v] and not taken[opponents := heads[arcs][conflicting[arcs]]].any():
            taken[v] = taken[opponents] = True
            count += 1
    return count


def _short_run(network: Network, colours: Array, seed: int, clock: Clock) -> Run:
    runs = [simulated(network, colours, "most-waste", seed)]
    while len(runs) < _SHORT_RUNS and clock.left():
        order = "random" if len(runs) % 2 else "most-waste"
        runs.append(simulated(network, colours, order, seed + len(runs)))
    return min(runs, key=lambda run: (not run.stable, run.switches))


def _synchronous(question: Question, seed: int, clock: Clock) -> WorstTime:
    network, given = question
    replayed = "the rounds, replayed one by one"
    if given is not None:
        rounds = rounds_from(network, given)
        return WorstTime("synchronous", rounds.rounds, rounds.rounds, rounds, True, *[replayed] * 2)
    budget = Budget(clock.share(_EXACT_SHARE))

    def solve(nodes: Array) -> tuple[Time, int] | None:
        is_quick = len(nodes) == network.graph.n <= SMALL
        if len(nodes) > synchronous.MOST_NODES or not (is_quick or budget.clock.left()):
            return None
        return synchronous.most_rounds(Subsystem.of(network, nodes, network.fixed), budget)

    times, first, rest = _exactly(question, solve)
    upper, upper_rests_on = int(max(times, default=0)), EXHAUSTIVE
    if len(rest):
        part = network.on(rest)
        bound = synchronous.rounds_bound(part)
        first[rest] = _slow_rounds(part, bound, seed, clock).colours
        upper, upper_rests_on = (
            max(upper, bound),
            "the energy of Goles and Olivos; no certificate backs it",
        )
    rounds = rounds_from(network, first)
    if not max(times, default=0) <= rounds.rounds <= upper:
        raise CheckError("the search contradicts itself; please report this graph")
    return WorstTime("synchronous", rounds.rounds, upper, rounds, False, replayed, upper_rests_on)


def _slow_rounds(network: Network, enough: int, seed: int, clock: Clock) -> Rounds:
    """Change a few colours at a time, and keep each change that does not shorten the rounds."""
    random = np.random.default_rng(seed)
    n = network.graph.n
    best = latest = rounds_from(network, random_colours(network, random))
    stale = 0
    while clock.left() and best.rounds < enough:
        colours = latest.colours.copy()
        colours[random.integers(n, size=random.geometric(0.4))] ^= 1
        tried = rounds_from(network, network.with_fixed(colours))
        stale = 0 if tried.rounds > latest.rounds else stale + 1
        if tried.rounds >= latest.rounds:
            latest = tried
        best = max(best, latest, key=lambda rounds: rounds.rounds)
        if stale > _RESTART_AFTER * n:
            latest, stale = rounds_from(network, random_colours(network, random)), 0
    return best
