"""The potential P(c) = c^(1/f) of an edge, at a node and across a dicut."""

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import z3

from ...model import exponent
from ...model.cps import CPS, Amount, NodeFlow
from ...model.graph import Graph
from ...model.intervals import Enclosure, ball, precision
from ...model.potential import compare_potential, potential
from ...model.relaxed import dicut, dipartitions, is_dipartition
from ...model.rule import Rule
from .evidence import Evidence
from .registry import Erratum, claim
from .rules import d, lam
from .symbols import nonnegative, reals, unit
from .systems import NODE, c_in, c_out, condition_1r, s

_SEEDED = "seeded relaxed systems, both drawn and from runs on towers"


@claim(
    "An edge that carries c conflicts has the potential c^(1/f). In a relaxed CPS whose base nodes "
    "are sources, only a source puts out more potential than it takes in.",
    strength="finite",
    method="property",
    scope=_SEEDED,
    place="§5.2",
    paper="Lemma 6",
)
def potential_lemma(e: Evidence) -> None:
    e.law("potential", examples=30)
    e.law("potential-on-runs", examples=20)


@claim(
    "The proof also works when c_out/s is no whole number, with φ = c_out/(deg·s) in place of a "
    "share of the edges.",
    strength="step",
    scope="the algebra at one node; f-maximum is assumed, and so are the two bounds on the sums of "
    "potential that convexity gives",
    place="§5.2",
    paper="Lemma 6",
    erratum=Erratum(
        "gap",
        "The proof of Lemma 6 lets every output edge carry s conflicts, so c_out/s is whole.",
        "None: it is a routine step, and the lemma is true as stated.",
    ),
)
def e18(e: Evidence) -> None:
    phi, mu, outs, ins = reals("phi mu output_edges input_edges")
    p_in, p_out, p_mu, slope = reals("P_in P_out P_of_mu slope_at_mu")
    node = {
        **NODE,
        "scaled to one switch": s == 1,
        "phi": z3.And(unit(phi), c_out == phi * d),
        "mu": mu * (1 - phi) == lam + phi,
    }
    edges = {
        "condition 1R": condition_1r(s, c_in, c_out),
        "condition 3": c_out <= outs * s,
        "the edges fit": z3.And(ins + outs <= d, nonnegative(ins)),
    }
    inputs = {"few inputs": ins <= (1 - phi) * d, "much input": c_in >= (1 - phi) * d * mu}
    e.prove("the inputs", {**node, **edges}, *inputs.values())

    convexity = {
        "assumed, P is above its tangent": p_in >= ins * p_mu + slope * (c_in - ins * mu),
        "assumed, P is convex from 0": z3.And(p_mu <= slope * mu, slope >= 0),
    }
    much_potential = p_in >= (1 - phi) * d * p_mu
    e.prove("the tangent at mu", {**inputs, **convexity}, much_potential)

    rest = {
        "the step before": much_potential,
        "assumed, P is below its chord": p_out <= c_out,
        "assumed, f-maximum": (1 - phi) * p_mu >= phi,
    }
    e.prove("no growth", {**node, **rest}, p_out <= p_in)


@claim(
    "A node with the best share φ* of outputs, and with equal inputs, keeps all its potential. One "
    "conflict more on an input is already a loss.",
    strength="finite",
    method="exact",
    scope="λ = 1/3, degree 9, every even s up to {}",
    sizes=(40, 2000),
    place="§5.2",
    paper="Lemma 6",
)
def potential_equality(e: Evidence) -> None:
    rule = Rule(Fraction(1, 3))
    for own in range(2, e.size + 1, 2):
        node = NodeFlow("v", 9, own, Counter[Amount]({own // 2: 8}), Counter[Amount]([own]))
        e.equal(node.violations(rule, "1R"), [], f"what s={own} breaks")
        e.equal(compare_potential(node.outputs, node.inputs, rule), 0, f"the sign at s={own}")
        richer = [own // 2] * 7 + [own // 2 + 1]
        e.equal(compare_potential(node.outputs, richer, rule), -1, "the sign with one more")
    e.equal(compare_potential([2], {1: 7}, rule), 1, "the sign of 2³ against seven times 1³")


@claim(
    "The toolkit computes and compares the potential as it is defined: the sum of c^(1/f).",
    strength="finite",
    method="interval",
    scope="edges that carry up to {} conflicts, at three λ",
    sizes=(5, 40),
    place="§5.2",
)
def potential_definition(e: Evidence) -> None:
    for rate, load in product(map(Fraction, ("1/10", "1/4", "1/2")), range(2, e.size + 1)):
        with precision(96):
            expected = Enclosure.of(ball(load) ** (1 / exponent.f_enclosure(rate).ball()))
        found = potential([load] * 3, rate)
        agrees = found.lower <= 3 * expected.upper and 3 * expected.lower <= found.upper
        e.require(agrees, f"three edges with {load} have the wrong potential at lambda={rate}")
        fewer = math.floor(expected.lower)  # edges of potential 1
        e.equal(compare_potential([load], {1: fewer}, rate), 1, "the sign against fewer edges")
        e.equal(compare_potential([load], {1: fewer + 1}, rate), -1, "the sign against more")


@claim(
    "A dipartition is a set of nodes that holds every source and that no edge enters. Each is "
    "reached from the set of sources by adding one node at a time.",
    strength="finite",
    method="exhaustive",
    scope="every acyclic graph on {} nodes, and seeded larger ones",
    sizes=(4, 6),
    place="App. A.3",
    paper="Lemma 12",
)
def dipartitions_reachable(e: Evidence) -> None:
    nodes = range(e.size)
    arcs = list(combinations(nodes, 2))
    graph = Graph.from_pairs(nodes, arcs)
    subsets = [frozenset(side) for k in range(e.size + 1) for side in combinations(nodes, k)]
    for loads in product((0, 1), repeat=len(arcs)):
        dag = CPS(graph, [1] * e.size, dict(zip(arcs, loads, strict=True)))
        sources = frozenset(nodes) - {head for _, head in dag.c}
        every = {
            side
            for side in subsets
            if sources <= side and not any(u not in side and v in side for u, v in dag.c)
        }
        accepted = {side for side in subsets if is_dipartition(dag, side)}
        e.equal(accepted, every, f"the accepted sets for {dag.c}")
        e.equal(Counter(dipartitions(dag)), Counter(every), f"the list for {dag.c}")
        for side in every:
            leaving = {(u, v) for u, v in dag.c if u in side and v not in side}
            e.equal(set(dicut(dag, side)), leaving, "a dicut")
            is_reached = side == sources or any(side - {v} in every for v in side)
            e.require(is_reached, f"{set(side)} is not reached in {dag.c}")
    e.law("dipartitions", examples=15)


@claim(
    "The edges that leave a dipartition have no more potential than those that leave the sources. "
    "With m edges, that is at most m·s0^(1/f).",
    strength="finite",
    method="property",
    scope=_SEEDED,
    place="§5.2, App. A.3",
    paper="Lemma 7",
)
def dicut_bound(e: Evidence) -> None:
    e.law("dicut", examples=25)
