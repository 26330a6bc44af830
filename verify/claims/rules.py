"""The switching rules. A node has the degree d, and c of its edges are in conflict."""

from fractions import Fraction
from itertools import product

import numpy as np
import z3

from ...model.rule import Rule
from .evidence import Evidence
from .registry import Erratum, claim
from .symbols import Formula, Point, Term, ints, nonnegative, reals, unit, value_at

lam, c, d = reals("lam c d")
_NODE = {"lambda in range": unit(lam), "conflicts in range": z3.And(c >= 0, c <= d)}
_SURPLUS = c - (d - c)


def switchable(conflicts: Term, degree: Term) -> Formula:
    """Rule II, as a share of the degree."""
    return conflicts >= (1 + lam) / 2 * degree


@claim(
    "Rule II lets a node switch if its conflicts exceed its other edges by λ·deg. That is the same "
    "as a share of (1+λ)/2. Rule I asks for any surplus, which is the same as more than half.",
    strength="full",
    place="§3.2",
)
def rule_forms(e: Evidence) -> None:
    proportional = (lam * d <= _SURPLUS) == switchable(c, d)
    basic = (_SURPLUS > 0) == (c > d / 2)
    e.prove("both rules", _NODE, proportional, basic)


@claim(
    "Rule I is the limit of Rule II for small λ: they agree at every node with 0 < λ·deg ≤ 1.",
    strength="full",
    place="§3.2",
)
def rule_limit(e: Evidence) -> None:
    conflicts, degree = ints("conflicts degree")
    (needed,) = reals("lam_times_degree")
    surplus = conflicts - (degree - conflicts)
    premises = {
        "conflicts in range": z3.And(conflicts >= 0, conflicts <= degree),
        "lambda is small": z3.And(needed > 0, needed <= 1),
    }
    e.prove("same nodes", premises, (surplus >= needed) == (surplus > 0))


@claim(
    "A switch creates at most (1−λ)/2·deg conflicts, and lowers their total by λ·deg or more.",
    strength="full",
    place="§3.2, §3.3",
)
def rule_waste(e: Evidence) -> None:
    spare = (1 - lam) / 2 * d
    waste = lam * d
    premises = {**_NODE, "rule II": switchable(c, d)}
    e.prove("one switch", premises, d - c <= spare, waste <= _SURPLUS)
    for rate, degree in product((Fraction(1, 7), Fraction(3, 5)), (1, 4, 9)):
        point: Point = {lam: rate, d: degree}
        e.equal(Rule(rate).spare(degree), value_at(spare, point), f"what degree {degree} creates")
        e.equal(Rule(rate).waste(degree), value_at(waste, point), f"what degree {degree} wastes")


@claim(
    "The whole-number thresholds that this toolkit uses are the ones that Rules I and II define.",
    strength="finite",
    method="exhaustive",
    scope="degrees, and denominators of λ, up to {}",
    sizes=(20, 80),
    place="§3.2",
)
def rule_thresholds(e: Evidence) -> None:
    rates = {Fraction(top, bottom) for bottom in range(2, e.size + 1) for top in range(1, bottom)}
    for rate, degree in product([None, *sorted(rates)], range(1, e.size + 1)):
        rule = Rule(rate)
        threshold = rule.threshold(degree)
        needed = 1 if rate is None else rate * degree
        surplus = 2 * threshold - degree
        e.require(
            surplus - 2 < needed <= surplus,
            f"the threshold at lambda={rule} and degree {degree} is not {threshold}",
        )
        if rate is None:
            e.equal(rule.waste(degree), surplus, f"what degree {degree} wastes under Rule I")
    e.equal(Rule(None).waste(0), 0, "what an isolated node wastes under Rule I")
    for rule in map(Rule, [None, *sorted(rates)]):  # runs and searches take them all at once
        one_by_one = [rule.threshold(degree) for degree in range(e.size + 1)]
        at_once = rule.thresholds(np.arange(e.size + 1)).tolist()
        e.equal(at_once, one_by_one, f"the list of thresholds at lambda={rule}")


@claim(
    "Rule II must leave out nodes without neighbours. Then every switch lowers the number of "
    "conflicts.",
    strength="full",
    place="§3.2",
    paper=["Lemma 2", "Lemma 3", "Theorem 9", "Corollary 10"],
    erratum=Erratum(
        "misstatement",
        "Rule II applies to every node.",
        "None: isolated nodes are surely not meant to switch, and here they never do. If they did, "
        "Theorem 9 and Corollary 10 would fail, and so would Lemmas 2 and 3, for want of a largest "
        "CPS.",
    ),
)
def e7(e: Evidence) -> str:
    (s,) = reals("s")
    isolated = {**_NODE, "no neighbours": d == 0, "any switches": nonnegative(s)}
    condition_1 = d >= lam * d * s
    e.prove("as printed", isolated, switchable(c, d), condition_1)
    e.prove("corrected", {**_NODE, "a neighbour": d >= 1, "rule II": switchable(c, d)}, d - c < c)
    e.require(Rule(Fraction(1, 3)).threshold(0) > 0, "an isolated node may switch")
    return "an isolated node meets 0 ≥ 0 for ever, and condition 1 allows it any number of switches"


@claim(
    "A majority run read backwards is a minority run, and the other way round. So over all "
    "colourings the two processes have the same worst case on every graph.",
    strength="step",
    scope="one switch, for all parameters; the induction over a run is in prose",
)
def reversal(e: Evidence) -> None:
    (ones,) = reals("neighbours_of_colour_one")
    before, after = z3.Bools("is_one_before is_one_after")

    def conflicts(is_one: Formula, process: str) -> Term:
        alike = z3.If(is_one, ones, d - ones)
        return alike if process == "minority" else d - alike

    for process, other in (("majority", "minority"), ("minority", "majority")):
        premises = {
            "lambda in range": unit(lam),
            "neighbours in range": z3.And(ones >= 0, ones <= d),
            "it changes colour": after != before,
            "it may switch": switchable(conflicts(before, process), d),
        }
        e.prove(f"a {process} switch", premises, switchable(conflicts(after, other), d))
    e.law("reversal", examples=15)
