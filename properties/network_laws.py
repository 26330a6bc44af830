"""The laws of networks with weights, stubborn nodes and own thresholds."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product
from typing import Any

import numpy as np
from hypothesis import strategies as st

from ..model.cps import check_cps, cps_of_run
from ..model.graph import Array, Graph
from ..model.network import Network
from ..model.rounds import rounds_from
from ..model.rule import Rule
from ..model.run import Run
from ..model.upper_bound import DegreeSet, set_bound, sharp_growth
from .features import Features
from .law import Law
from .run_laws import law_with_premise, require, require_legal, require_valid, reverses
from .strategies import graphs, networks_on, runs, varied_towers
from .walk import longest_run, reference_of, weighted_path

_RULES = [Rule(Fraction(1, q)) for q in (3, 2, 10)]
_EVERY_MIX = [
    features
    for mix in product((None, "positive", "signed"), (False, True), (None, "own", "one-way"))
    if (features := Features.of(*mix))
]


@st.composite
def _runs(draw: st.DrawFn, rules: list[Rule]) -> Run:
    """Runs with any mix of the features, and on weighted paths, where they are long."""
    rule = draw(st.sampled_from(rules))
    if draw(st.integers(0, 3)) == 3:
        graph = weighted_path(rule.lam, draw(st.integers(2, 8)))
    else:
        small = graphs(min_nodes=4, max_nodes=7) | varied_towers(rule, max_nodes=8)
        graph = draw(networks_on(small, draw(st.sampled_from(_EVERY_MIX))))
    if graph.shares is not None:  # some nodes follow λ
        graph = replace(graph, shares=[p if draw(st.booleans()) else None for p in graph.shares])
    run = draw(runs(graph=graph, lam=rule))
    return run if draw(st.booleans()) else longest_run(run.network)


def _ends(run: Run) -> bool:
    thresholds, degrees = run.network.thresholds.tolist(), run.network.degrees.tolist()
    state = reference_of(run.network, run.colours)

    def energy() -> int:
        conflicts = sum(map(state.conflicts, state.colours)) // 2
        gaps: int = sum(zero - one for v, (zero, one) in enumerate(thresholds) if state.colours[v])
        return conflicts + gaps

    energies = [energy()]
    for v in run.schedule.tolist():
        state.switch(v)
        energies.append(energy())
    for v, (before, after) in zip(run.schedule.tolist(), pairwise(energies), strict=True):
        least = max(1, sum(thresholds[v]) - degrees[v])
        require(before - after >= least, f"node {v} lowers it by {before - after} < {least}")
    most = run.network.longest_possible(run.colours)
    require(run.switches <= most, f"the run is longer than the bound by counting, {most}")
    return run.switches > 0


def _weights(graph: Graph) -> Array:
    return np.ones(graph.m, np.int64) if graph.weights is None else graph.weights


def _with_signs_reversed(graph: Graph, node: int) -> Graph:
    """The network in which this node has the other signs, thresholds and fixed colour."""
    weights = _weights(graph)
    is_reversed = (graph.edges == node).any(axis=1)
    shares = graph.shares and [
        (pair[1], pair[0]) if pair and v == node else pair for v, pair in enumerate(graph.shares)
    ]
    stubborn = {
        v: 1 - colour if colour is not None and v == node else colour
        for v, colour in graph.stubborn.items()
    }
    signed = np.where(is_reversed, -weights, weights)
    return replace(graph, weights=signed, shares=shares, stubborn=stubborn)


def _reverses_by_signs(run: Run) -> bool:
    graph = run.graph
    weights = _weights(graph)
    shares = graph.shares and [pair and (pair[1], pair[0]) for pair in graph.shares]
    backwards = Network(replace(graph, weights=-weights, shares=shares), run.rule, run.process)
    state = reference_of(backwards, run.final_colours)
    require_legal(state, run.schedule[::-1].tolist(), "run with the signs reversed")
    return reverses(run)


def _changes_signs(run: Run) -> bool:
    for v in range(run.graph.n):
        changed = Network(_with_signs_reversed(run.graph, v), run.rule, run.process)
        colours = run.colours.copy()
        colours[v] ^= 1
        first = reference_of(run.network, run.colours)
        for step, node in enumerate([*run.schedule.tolist(), None]):
            ready = np.flatnonzero(changed.surpluses(colours) >= 0).tolist()
            require(
                ready == first.switchable(),
                f"with node {v} changed, {ready} may switch after {step} step(s), "
                f"and not {first.switchable()}",
            )
            if node is not None:
                first.switch(node)
                colours[node] ^= 1
    return run.switches > 0


def _gives_cps(run: Run) -> bool:
    cps = cps_of_run(run)
    require_valid(check_cps(cps, run.rule), "the CPS of the run")
    # Condition 1 at the largest λ that each node's thresholds allow, where λ·d is the margin.
    for node, (zero, one) in zip(cps.nodes, run.network.thresholds.tolist(), strict=True):
        d = node.degree
        for margin, allowance in ((2 * min(zero, one) - d, d), (zero + one - d, 2 * d)):
            spent, earned = margin * node.s + node.c_out, node.c_in + allowance
            require(spent <= earned, f"node {node.label} breaks condition 1: {spent} > {earned}")
    return bool(cps.c)


def _bound_factor(network: Network, lam: Fraction) -> int | None:
    """The factor with which the theorem holds at this λ, or None if it says nothing."""
    nodes = list(zip(network.thresholds.tolist(), network.degrees.tolist(), strict=True))
    if all(2 * min(pair) >= (1 + lam) * d for pair, d in nodes):
        return 1
    if all(sum(pair) >= (1 + lam) * d or max(pair) > d for pair, d in nodes):
        return 2
    return None


def _obeys_the_theorem(run: Run) -> bool:
    lam = run.rule.lam
    if lam is None or (factor := _bound_factor(run.network, lam)) is None:
        return False
    degrees, counts = run.network.degrees.tolist(), run.counts.tolist()
    busy = sorted((v for v, count in enumerate(counts) if count), key=lambda v: -degrees[v])
    for nodes in [*([v] for v in busy), *(busy[:size] for size in range(2, len(busy) + 1))]:
        heavy = DegreeSet(len(nodes), degrees[nodes[-1]])
        most = factor * set_bound(sharp_growth(lam), sum(degrees) // 2, heavy).upper
        switches = sum(counts[v] for v in nodes)
        require(switches <= most, f"the nodes {nodes} switch {switches} > {float(most):.3g} times")
    return bool(busy)


def _has_a_short_period(run: Run) -> bool:
    start = reference_of(run.network, run.colours)
    colourings = [start.colours, *start.rounds()]
    rounds = colourings.index(colourings[-1])
    period = len(colourings) - 1 - rounds
    require(period <= 2, f"the period is {period}")
    ours = rounds_from(run.network, run.colours.astype(np.int8))
    require(
        (ours.rounds, ours.period) == (rounds, period),
        f"simulate has {ours.rounds} rounds and period {ours.period}, not {rounds} and {period}",
    )
    return len(colourings) > 2


_ANY_RULE = _runs([*_RULES, Rule(None)])
_MOVES = "some node switches"
_EXAMPLES = 50

NETWORK_LAWS: list[Law[Any]] = [
    law_with_premise(name, statement, premise, strategy, check, _EXAMPLES)
    for name, statement, premise, strategy, check in (
        (
            "network-runs-end",
            "The conflicts, plus T(0) − T(1) for each node of colour 1, fall at each switch by at "
            "least T(0) + T(1) − d.",
            _MOVES,
            _ANY_RULE,
            _ends,
        ),
        (
            "network-reversal",
            "A run read backwards is a run with all signs reversed, or of the other process, if "
            "each node's two thresholds are exchanged.",
            "the run has two steps or more",
            _ANY_RULE,
            _reverses_by_signs,
        ),
        (
            "network-signs",
            "Reversing the signs at one node, with its colour and its two thresholds, changes "
            "nothing.",
            _MOVES,
            _ANY_RULE,
            _changes_signs,
        ),
        (
            "network-cps",
            "A run gives a CPS with c(u,v) ≤ |w|·s(u). Condition 1 holds where both thresholds are "
            "at least (1+λ)/2·d, and with 2d for d where their mean is.",
            "some conflict is created and later removed",
            _ANY_RULE,
            _gives_cps,
        ),
        (
            "network-bound",
            "N nodes of degree at least a switch at most k·(1/λ + 1/δ)·N·(2W/(a·N))^f times.",
            "some node switches, and all thresholds are at least (1+λ)/2·d (k = 1), or at each "
            "node their mean is or one is never (k = 2)",
            _runs(_RULES),
            _obeys_the_theorem,
        ),
        (
            "network-rounds",
            "Synchronous rounds end in a period of 1 or 2.",
            _MOVES,
            _ANY_RULE,
            _has_a_short_period,
        ),
    )
]
