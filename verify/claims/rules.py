"""The switching rules. A node has degree d, and c of its edges are in conflict."""

from fractions import Fraction

import z3

from ...model.rule import Rule
from .evidence import Evidence
from .registry import Erratum, claim
from .symbols import Term, ints, nonnegative, reals, unit


@claim(
    "Each rule has two equal forms: a surplus of λ·deg conflicts is a share of (1+λ)/2, and any "
    "surplus is more than half.",
    strength="full",
    place="§3.2",
)
def rule_forms(e: Evidence) -> None:
    lam, c, d = reals("lam c d")
    proportional = (c - (d - c) >= lam * d) == (c >= (1 + lam) / 2 * d)
    e.prove(
        "both rules", [unit(lam), c >= 0, c <= d], proportional, (c - (d - c) > 0) == (c > d / 2)
    )


@claim(
    "Rule I is the limit of Rule II: they agree at every node with 0 < λ·deg ≤ 1.",
    strength="full",
    place="§3.2",
)
def rule_limit(e: Evidence) -> None:
    (c, d), (lam_d,) = ints("c d"), reals("lam_d")
    premises = [c >= 0, c <= d, lam_d > 0, lam_d <= 1]
    e.prove("same nodes", premises, (c - (d - c) >= lam_d) == (c - (d - c) > 0))


@claim(
    "A switch creates at most (1−λ)/2·deg conflicts, and lowers their total by λ·deg or more.",
    strength="full",
    place="§3.2, §3.3",
)
def rule_waste(e: Evidence) -> None:
    lam, c, d = reals("lam c d")
    premises = [unit(lam), c >= (1 + lam) / 2 * d, c <= d, d >= 1]
    e.prove("one switch", premises, d - c <= (1 - lam) / 2 * d, c - (d - c) >= lam * d)


@claim(
    "The integer thresholds that this toolkit uses are the ones that Rules I and II define.",
    strength="finite",
    method="exhaustive",
    scope="degrees, and denominators of λ, up to {}",
    sizes=(30, 80),
    place="§3.2",
)
def rule_thresholds(e: Evidence) -> None:
    lambdas = {Fraction(a, b) for b in range(2, e.size + 1) for a in range(1, b)}
    for lam in [None, *sorted(lambdas)]:
        for d in range(1, e.size + 1):
            least = Rule(lam).threshold(d)
            surplus = 1 if lam is None else lam * d
            fits = 2 * (least - 1) - d < surplus <= 2 * least - d
            e.require(fits, f"the threshold at lambda={Rule(lam)} and degree {d} is not {least}")


@claim(
    "Rule II needs deg ≥ 1. Then every switch lowers the number of conflicts, so runs end.",
    strength="full",
    place="§3.2",
    paper="Corollary 10",
    erratum=Erratum("misstatement", "Rule II applies to every node."),
)
def e7(e: Evidence) -> str:
    lam, c, d, s = reals("lam c d s")
    switchable, condition_1 = c - (d - c) >= lam * d, d >= lam * d * s
    e.prove("as printed", [unit(lam), d == 0, c == 0, nonnegative(s)], switchable, condition_1)
    e.prove("corrected", [unit(lam), d >= 1, switchable], d - c < c)
    e.require(Rule(Fraction(1, 3)).threshold(0) > 0, "an isolated node may switch")
    return "an isolated node meets 0 ≥ 0 for ever, and condition 1 allows it any s"


@claim(
    "A majority run read backwards is a minority run, and the other way round. So over all "
    "colourings the two processes have the same worst case on every graph.",
    strength="step",
    scope="one step for all parameters; induction gives whole runs",
)
def reversal(e: Evidence) -> None:
    lam, d, ones = reals("lam d ones")
    before, after = z3.Bools("one_before one_after")

    def switchable(is_one: Term, minority: bool) -> Term:
        alike = z3.If(is_one, ones, d - ones)
        return (alike if minority else d - alike) >= (1 + lam) / 2 * d

    step = [unit(lam), ones >= 0, ones <= d, after != before]
    for name, minority in (("majority", False), ("minority", True)):
        forth, back = switchable(before, minority), switchable(after, not minority)
        e.prove(f"a {name} step", [*step, forth], back)
    e.law("reversal")
