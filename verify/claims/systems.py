"""Conflict propagation systems: runs give them, and they have a normal form."""

from collections import Counter
from fractions import Fraction
from itertools import product

import z3

from ...model.cps import Amount, NodeFlow
from ...model.rule import Rule
from .evidence import Evidence
from .registry import ONE_STEP, Erratum, claim
from .symbols import Term, nonnegative, reals, unit

lam, d, s, c_in, c_out = reals("lam d s c_in c_out")
NODE = [unit(lam), d >= 1, nonnegative(s, c_in, c_out)]


def condition_1r(s: Term, c_in: Term, c_out: Term) -> Term:
    """Condition 1R. Condition 1 is the same with ``c_in + d``."""
    return c_in >= lam * d * s + c_out


def condition_2(s: Term, c_out: Term) -> Term:
    """Condition 2."""
    return c_out <= (1 - lam) / 2 * d * s


@claim(
    "The checkers of this toolkit report exactly the broken conditions among 1, 1R, 2 and 3.",
    strength="finite",
    method="exhaustive",
    scope="nodes of degree 3 whose values of s and c are below {}",
    sizes=(4, 7),
    place="§4.1",
    paper="Definition 1",
)
def cps_definition(e: Evidence) -> None:
    rates, seen = (Fraction(1, 5), Fraction(1, 3), Fraction(2, 3)), set[str]()
    for rate, (own, taken, *given) in product(rates, product(range(e.size), repeat=4)):
        node = NodeFlow("v", 3, own, Counter[Amount]({taken: 2}), Counter[Amount](given))
        for first, grace in (("1", 3), ("1R", 0)):
            holds = {
                first: 2 * taken + grace >= rate * 3 * own + sum(given),
                "2": sum(given) <= (1 - rate) / 2 * 3 * own,
                "3": max(given) <= own,
            }
            found = {broken.condition for broken in node.violations(Rule(rate), first)}
            e.equal(found, {name for name in holds if not holds[name]}, f"what {node} breaks")
            seen |= found
    e.equal(seen, {"1", "1R", "2", "3"}, "the set of conditions that were seen to fail")


@claim(
    "The switches of a run, and the conflicts that one node creates and another removes, form a "
    "CPS at every moment.",
    strength="step",
    scope="an inductive invariant of one node, for all parameters",
    place="§4.1, App. A.1",
    paper=["Definition 1", "Corollary 10"],
)
def run_gives_cps(e: Evidence) -> None:
    # The conflicts that stand on the node's edges: made by it, by its neighbours, or at the start.
    own, theirs, old = reals("own theirs old")

    def invariant(s: Term, c_in: Term, c_out: Term, own: Term, old: Term) -> Term:
        return z3.And(condition_1r(s, c_in + d, c_out + own + old), condition_2(s, c_out + own))

    counts = [*NODE, nonnegative(own, theirs, old), own + theirs + old <= d]
    now, total = [*counts, invariant(s, c_in, c_out, own, old)], own + theirs + old
    e.prove("start", counts, invariant(0, 0, 0, 0, old))
    switched = invariant(s + 1, c_in + theirs, c_out, d - total, 0)
    e.prove("it switches", [*now, total >= (1 + lam) / 2 * d], switched)
    e.prove(
        "a neighbour takes its conflict",
        [*now, own >= 1],
        invariant(s, c_in, c_out + 1, own - 1, old),
    )
    e.prove(
        "a neighbour takes an old one", [*now, old >= 1], invariant(s, c_in, c_out, own, old - 1)
    )
    e.prove("conditions 1 and 2", now, condition_1r(s, c_in + d, c_out), condition_2(s, c_out))
    # On one edge, c plus the conflict that the node has left there stays at most s.
    c, left, after = reals("c left left_after")
    edge = [c + left <= s, nonnegative(left, after), after <= 1]
    taken = z3.Implies(left == 1, c + 1 <= s)
    e.prove("condition 3", edge, c + after <= s + 1, taken, c <= s)
    e.law("run-gives-cps")


@claim(
    "The proof needs the converse, which holds: for s ≥ 1/ε, condition 1 at λ implies 1R at λ−ε. "
    "So a CPS for λ is a relaxed CPS for λ−ε and s0 = 1/ε.",
    strength="full",
    place="App. A.2",
    paper="Theorem 9",
    erratum=Erratum("misstatement", "For large s, condition 1R at λ−ε implies condition 1 at λ."),
)
def e14(e: Evidence) -> str:
    node = NodeFlow("v", 4, 100, Counter[Amount]({25: 4}), Counter())
    relaxed, plain = node.violations(Rule(Fraction(1, 4)), "1R"), node.violations(Rule.of("1/2"))
    e.require(not relaxed and plain, "the counterexample does not refute the printed statement")
    (eps,) = reals("eps")
    premises = [*NODE, eps > 0, eps < lam, eps * s >= 1]
    premises += [condition_1r(s, c_in + d, c_out), condition_2(s, c_out)]
    smaller = c_in >= (lam - eps) * d * s + c_out, c_out <= (1 - (lam - eps)) / 2 * d * s
    e.prove("relaxation", premises, *smaller)
    e.law("relaxation")
    return "λ = 1/2, ε = 1/4, degree 4, s = 100 and c_in = 100 meet 1R and break condition 1"


@claim(
    "Subtracting flow around a cycle of real edges keeps every condition and every switch. So "
    "some optimal CPS has a DAG of real edges.",
    strength="step",
    scope=ONE_STEP,
    place="§5.1",
    paper="Lemma 2",
)
def cycle_cancelling(e: Evidence) -> None:
    least, c, grace = reals("least c grace")
    before = [condition_1r(s, c_in + grace, c_out), condition_2(s, c_out), c <= s]
    after = condition_1r(s, c_in - least + grace, c_out - least), condition_2(s, c_out - least)
    premises = [*NODE, *before, least > 0, least <= c, z3.Or(grace == 0, grace == d)]
    e.prove("a node of the cycle", premises, *after, c - least <= s, c - least >= 0)
    e.law("normal-form")


@claim(
    "Dropping an input of a base node keeps a relaxed CPS, so base nodes can be made sources.",
    strength="step",
    scope=ONE_STEP,
    place="§5.1",
    paper="Lemma 3",
)
def base_sources(e: Evidence) -> None:
    c, s0 = reals("c s0")

    def valid(c_in: Term, c_out: Term) -> Term:
        return z3.And(z3.Implies(s >= s0, condition_1r(s, c_in, c_out)), condition_2(s, c_out))

    e.prove("the base node", [*NODE, valid(c_in, c_out), s < s0, c > 0], valid(c_in - c, c_out))
    e.prove("the sender", [*NODE, valid(c_in, c_out), c > 0], valid(c_in, c_out - c))


@claim(
    "A source is a base node, so an edge out of it carries less than s0.",
    strength="full",
    place="§5.1",
    paper="Lemma 4",
)
def source_edges(e: Evidence) -> None:
    c, s0 = reals("c s0")
    source = z3.Implies(s >= s0, condition_1r(s, 0, c_out))
    e.prove("a source", [*NODE, s0 >= 1, source, c <= s], s < s0, c < s0)
    e.law("source-edges")
