"""Conflict propagation systems (CPSs): runs give them, and they have a normal form.

A node has the degree d and switches s times. It removes c_in conflicts that its neighbours created,
and they remove c_out that it created.
"""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product

import z3

from ...model.cps import CPS, Amount, NodeFlow, check_cps, check_relaxed_cps, cps_of_run
from ...model.graph import Graph
from ...model.network import Network
from ...model.relaxed import RelaxedCPS, relaxation
from ...model.rule import Rule
from ...properties.walk import walk
from .evidence import Evidence
from .registry import Erratum, claim
from .rules import d, lam, switchable
from .symbols import Formula, Point, Term, holds_at, nonnegative, reals, unit

s, c_in, c_out = reals("s c_in c_out")
NODE = {
    "lambda in range": unit(lam),
    "not isolated": d >= 1,
    "no negative count": nonnegative(s, c_in, c_out),
}


def condition_1(s: Term, c_in: Term, c_out: Term) -> Formula:
    """The inputs and the first conflicts pay for the waste and the outputs."""
    return c_in + d >= lam * d * s + c_out


def condition_1r(s: Term, c_in: Term, c_out: Term) -> Formula:
    """The relaxed form of condition 1, without the first conflicts."""
    return c_in >= lam * d * s + c_out


def condition_2(s: Term, c_out: Term) -> Formula:
    """A switch creates at most (1−λ)/2·d conflicts."""
    return c_out <= (1 - lam) / 2 * d * s


@claim(
    "The toolkit's checkers of a CPS report exactly the conditions that are broken.",
    strength="finite",
    method="exhaustive",
    scope="nodes of degree 3 whose values of s and c are below {}",
    sizes=(4, 7),
    place="§4.1",
    paper="Definition 1",
)
def cps_definition(e: Evidence) -> None:
    seen_broken: set[str] = set()
    for rate in (Fraction(1, 5), Fraction(1, 3), Fraction(2, 3)):
        for own, taken, *given in product(range(e.size), repeat=4):
            node = NodeFlow("v", 3, own, Counter[Amount]({taken: 2}), Counter[Amount](given))
            holds = {
                "1": 2 * taken + 3 >= rate * 3 * own + sum(given),
                "1R": 2 * taken >= rate * 3 * own + sum(given),
                "2": sum(given) <= (1 - rate) / 2 * 3 * own,
                "3": max(given) <= own,
            }
            for first in ("1", "1R"):
                expected = {name for name in (first, "2", "3") if not holds[name]}
                found = {broken.condition for broken in node.violations(Rule(rate), first)}
                e.equal(found, expected, f"what {node} breaks")
                seen_broken |= found
    e.equal(seen_broken, {"1", "1R", "2", "3"}, "the set of conditions that were seen to fail")
    _compare_with_formulas(e)
    _check_corner_cases(e)
    _check_a_network(e)


def _compare_with_formulas(e: Evidence) -> None:
    """The formulas about which z3 reasons are the checker's conditions, at equality too."""
    formulas = {
        "1": condition_1(s, c_in, c_out),
        "1R": condition_1r(s, c_in, c_out),
        "2": condition_2(s, c_out),
    }
    rate = Fraction(1, 3)
    for taken, given in product((1, 2, 7, 8), (4, 5)):
        node = NodeFlow("v", 6, 2, Counter[Amount]([taken]), Counter[Amount]([given]))
        point: Point = {lam: rate, d: 6, s: 2, c_in: taken, c_out: given}
        for name, formula in formulas.items():
            left, right = node.sides(Rule(rate))[name]
            e.equal(left <= right, holds_at(formula, point), f"condition {name} at {node}")


def _check_corner_cases(e: Evidence) -> None:
    """Negative values, isolated nodes, and the border between base nodes and the others."""
    rate = Fraction(1, 3)
    graph = Graph.from_pairs("uvw", [(0, 1)])
    flows = [(node.c_in, node.c_out) for node in CPS(graph, [5, 5, 0], {(0, 1): 2}).nodes]
    e.equal(flows, [(0, 2), (2, 0), (0, 0)], "(c_in, c_out) where u passes 2 conflicts to v")
    cases: dict[str, CPS] = {
        "0": CPS(graph, [0, 0, 0], {(0, 1): -1}),
        "isolated": CPS(graph, [0, 0, 1], {}),
        "1": CPS(graph, [4, 3, 0], {}),
    }
    for name, cps in cases.items():
        found = [broken.condition for broken in check_cps(cps, rate)]
        e.equal(found, [name], f"what s={cps.s} and c={cps.c} break")
    cps = CPS(graph, [2, 3, 0], {})
    e.equal(RelaxedCPS(cps, rate, 3).base, {0, 2}, "the set of base nodes")
    broken = [(each.node, each.condition) for each in check_relaxed_cps(cps, rate, 3)]
    e.equal(broken, [("v", "1R")], "what a node with s = s0 and no inputs breaks")


def _check_a_network(e: Evidence) -> None:
    """A star with the weights 5, −2 and 3, whose nodes have the degrees 10, 5, 2 and 3."""
    star = Graph.from_pairs(range(4), [(0, 1), (0, 2), (0, 3)], weights=[5, -2, 3])
    whole = Fraction(1)
    shares = [(Fraction(7, 10), whole), (whole, None), None, None]
    network = replace(star, shares=shares, stubborn={3: None})
    cps = CPS(network, [3, 2, 1, 1], {(0, 1): 7, (0, 2): 7, (0, 3): 1})
    expected = {
        (0, "1"): (7 * 3 + 15, 10 + 3),
        (0, "2"): (15, Fraction(3, 2) * 3 + Fraction(3, 2)),
        (0, "3"): (7, 2 * 3),
        (1, "never"): (2, 1),
        (1, "2"): (0, -Fraction(1, 2) * 2 + Fraction(1, 2)),
        (3, "never"): (1, 0),
        (3, "1"): (5, 1 + 3),
        (3, "2"): (0, -1),
    }
    found = {(b.node, b.condition): (b.left, b.right) for b in check_cps(cps, Fraction(1, 3))}
    e.equal(found, expected, "what a CPS on a network breaks")


@claim(
    "Count the switches of a run, and the conflicts that one node creates and a neighbour removes. "
    "These counts form a CPS at every moment.",
    strength="step",
    scope="an invariant of one node, for all parameters; the induction over a run is in prose",
    place="§4.1, App. A.1",
    paper=["Definition 1", "Corollary 10"],
)
def run_gives_cps(e: Evidence) -> None:
    # The conflicts that stand on the node's edges: made by it, by its neighbours, or at the start.
    own, theirs, old = reals("own theirs old")
    standing = own + theirs + old

    def invariant(s: Term, c_in: Term, c_out: Term, own: Term, old: Term) -> Formula:
        return z3.And(condition_1(s, c_in, c_out + own + old), condition_2(s, c_out + own))

    counts = {**NODE, "conflicts in range": z3.And(nonnegative(own, theirs, old), standing <= d)}
    now = {**counts, "invariant": invariant(s, c_in, c_out, own, old)}
    e.prove("start", counts, invariant(0, 0, 0, 0, old))
    e.prove(
        "it switches",
        {**now, "rule II": switchable(standing, d)},
        invariant(s + 1, c_in + theirs, c_out, d - standing, 0),
    )
    e.prove(
        "a neighbour takes its conflict",
        {**now, "there is one": own >= 1},
        invariant(s, c_in, c_out + 1, own - 1, old),
    )
    e.prove(
        "a neighbour takes an old one",
        {**now, "there is one": old >= 1},
        invariant(s, c_in, c_out, own, old - 1),
    )
    e.prove("conditions 1 and 2", now, condition_1(s, c_in, c_out), condition_2(s, c_out))

    # On one edge, c plus the conflict that the node has left there stays at most s.
    c, left, left_after = reals("c left left_after")
    edge = {
        "invariant": c + left <= s,
        "at most one conflict": z3.And(nonnegative(left, left_after), left_after <= 1),
    }
    after_its_switch = c + left_after <= s + 1
    after_a_removal = z3.Implies(left == 1, c + 1 <= s)
    e.prove("condition 3", edge, after_its_switch, after_a_removal, c <= s)

    # The centre of a star joins three of its leaves, and the other two follow it.
    star = Graph.from_pairs(range(6), [(0, leaf) for leaf in range(1, 6)])
    run = walk(Network.of(star, "1/5"), [0, 1, 1, 1, 0, 0], min)
    e.equal(cps_of_run(run).c, {(0, 4): 1, (0, 5): 1}, "the conflicts passed on in a star")
    heavy = Graph.from_pairs(range(6), star.edges, weights=[9, 9, 9, 2, 3])
    run = walk(Network.of(heavy, "1/5"), [0, 1, 1, 1, 0, 0], min)
    e.equal(cps_of_run(run).c, {(0, 4): 2, (0, 5): 3}, "the same with weights")
    e.law("run-gives-cps", examples=40)


@claim(
    "The proof needs the converse, which holds: for s ≥ 1/ε, condition 1 at λ implies 1R at λ−ε. "
    "So a CPS for λ is a relaxed CPS for λ−ε and s0 = 1/ε.",
    strength="full",
    place="App. A.2",
    paper="Theorem 9",
    erratum=Erratum(
        "misstatement",
        "For a node with many switches, condition 1R at λ−ε implies condition 1 at λ.",
        "None: one sentence is the wrong way round, and the next paragraph uses the right one.",
    ),
)
def e14(e: Evidence) -> str:
    node = NodeFlow("v", 4, 100, Counter[Amount]({25: 4}), Counter())
    e.equal(node.violations(Rule(Fraction(1, 4)), "1R"), [], "what the example breaks at λ−ε")
    violations = node.violations(Rule(Fraction(1, 2)))
    e.require(len(violations) > 0, "the example meets condition 1 at λ")

    (eps,) = reals("eps")
    premises = {
        **NODE,
        "epsilon in range": z3.And(eps > 0, eps < lam),
        "no base node": eps * s >= 1,
        "condition 1": condition_1(s, c_in, c_out),
        "condition 2": condition_2(s, c_out),
    }
    relaxed = z3.And(condition_1r(s, c_in, c_out), condition_2(s, c_out))
    e.prove("relaxation", premises, z3.substitute(relaxed, (lam, lam - eps)))
    e.equal(relaxation("1/2", "1/7"), (Fraction(5, 14), 7), "(λ−ε, s0) for λ = 1/2 and ε = 1/7")
    e.law("relaxation", examples=15)
    return "λ = 1/2, ε = 1/4, degree 4, s = 100 and c_in = 100 meet 1R and break condition 1"


@claim(
    "Subtracting conflicts around a directed cycle keeps every condition and every switch. So some "
    "largest CPS has no such cycle, if isolated nodes do not switch (E7).",
    strength="step",
    scope="one node of a cycle, for all parameters; that the cycles run out is in prose",
    place="§5.1",
    paper="Lemma 2",
)
def cycle_cancelling(e: Evidence) -> None:
    least, c = reals("least_on_cycle c")
    for name, first in (("1", condition_1), ("1R", condition_1r)):
        premises = {
            **NODE,
            f"condition {name}": first(s, c_in, c_out),
            "condition 2": condition_2(s, c_out),
            "condition 3": c <= s,
            "the least is positive": z3.And(least > 0, least <= c),
        }
        e.prove(
            f"a node that meets {name}",
            premises,
            first(s, c_in - least, c_out - least),
            condition_2(s, c_out - least),
            z3.And(c - least >= 0, c - least <= s),
        )
    e.law("normal-form", examples=15)


@claim(
    "A base node, one with fewer than s0 switches, needs no inputs. So in a relaxed CPS the base "
    "nodes can be made sources.",
    strength="step",
    scope="dropping one input, for all parameters; the induction is in prose",
    place="§5.1",
    paper="Lemma 3",
)
def base_sources(e: Evidence) -> None:
    c, s0 = reals("c s0")

    def valid(c_in: Term, c_out: Term) -> Formula:
        return z3.And(z3.Implies(s >= s0, condition_1r(s, c_in, c_out)), condition_2(s, c_out))

    before = {**NODE, "its conditions": valid(c_in, c_out), "a real edge": c > 0}
    e.prove("the base node", {**before, "few switches": s < s0}, valid(c_in - c, c_out))
    e.prove("the sender", before, valid(c_in, c_out - c))


@claim(
    "In a relaxed CPS a source is a base node, so an edge out of it carries fewer than s0 "
    "conflicts.",
    strength="full",
    place="§5.1",
    paper="Lemma 4",
)
def source_edges(e: Evidence) -> None:
    c, s0 = reals("c s0")
    premises = {
        **NODE,
        "s0 in range": s0 >= 1,
        "condition 1R without inputs": z3.Implies(s >= s0, condition_1r(s, 0, c_out)),
        "condition 3": c <= s,
    }
    e.prove("a source", premises, s < s0, c < s0)
    e.law("source-edges", examples=15)
