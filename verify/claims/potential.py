"""The edge potential P(c) = c^(1/f), at a node and across a dicut."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product

from ...model.cps import CPS, Amount, NodeFlow
from ...model.graph import Graph
from ...model.potential import compare_potential
from ...model.relaxed import dipartitions, is_dipartition, sources
from ...model.rule import Rule
from .evidence import Evidence
from .registry import Erratum, claim
from .symbols import nonnegative, reals, unit
from .systems import NODE, c_in, c_out, condition_1r, d, lam, s

_SEEDED = "seeded relaxed systems, both drawn and from runs on towers"


@claim(
    "In a relaxed CPS in normal form, only a source puts out more potential than it takes in.",
    strength="finite",
    method="property",
    scope=_SEEDED,
    place="§5.2",
    paper="Lemma 6",
)
def potential_lemma(e: Evidence) -> None:
    e.law("potential")
    e.law("potential-on-runs")


@claim(
    "The lemma holds for any real values, with φ = c_out/(deg·s) in place of a share of edges.",
    strength="step",
    scope="all parameters, given f-maximum and that the convex P lies between its tangents and chords",
    place="§5.2",
    paper="Lemma 6",
    erratum=Erratum("gap", "The proof of the potential lemma takes c_out/s to be a whole number."),
)
def e18(e: Evidence) -> None:
    phi, mu, outs, ins, p_in, p_out, p_mu, slope = reals("phi mu outs ins P_in P_out P_mu slope")
    node = [*NODE, s == 1, unit(phi), c_out == phi * d, mu * (1 - phi) == lam + phi]  # P scales
    edges = [c_out <= outs * s, ins + outs <= d, nonnegative(ins)]
    room = [ins <= (1 - phi) * d, c_in >= (1 - phi) * d * mu]
    e.prove("the inputs", [*node, *edges, condition_1r(s, c_in, c_out)], *room)
    tangent = [p_in >= ins * p_mu + slope * (c_in - ins * mu), p_mu <= slope * mu, slope >= 0]
    enough = p_in >= (1 - phi) * d * p_mu
    e.prove("the tangent at mu", [*room, *tangent], enough)
    chord, inequality = p_out <= c_out, (1 - phi) * p_mu >= phi
    e.prove("no growth", [*node, enough, chord, inequality], p_out <= p_in)


@claim(
    "A node with the output rate φ* and equal inputs keeps all its potential, and one conflict "
    "more on an input is already a loss.",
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


@claim(
    "Every dipartition is reached from the trivial one by moving one node at a time.",
    strength="finite",
    method="exhaustive",
    scope="every DAG on {} nodes, and seeded larger ones",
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
        every = {side for side in subsets if is_dipartition(dag, side)}
        e.equal(set(dipartitions(dag)), every, f"the list for {dag.c}")
        for side in every - {sources(dag)}:
            e.require(any(side - {v} in every for v in side), f"{set(side)} in {dag.c}")
    e.law("dipartitions")


@claim(
    "No dicut has more potential than the trivial one, which has at most m·P(s0) = O(n²).",
    strength="finite",
    method="property",
    scope=_SEEDED,
    place="§5.2, App. A.3",
    paper="Lemma 7",
)
def dicut_bound(e: Evidence) -> None:
    e.law("dicut")
