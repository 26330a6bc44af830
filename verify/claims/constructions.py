"""The lower-bound graphs, replayed in exact integers."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import z3

from ...model import exponent
from ...model.constructions.classes import ClassRun, up_degree
from ...model.constructions.families import Family, best_family, suitable_lambda
from ...model.constructions.plans import Plan
from ...model.constructions.sizing import choose_plan
from ...model.intervals import ball, precision
from ...model.potential import compare_potential, potential
from ...model.rule import PROCESSES, Rule
from ...model.sequences import Pair, admissible_pairs
from ...model.upper_bound import bound_from_degrees
from ..checker import verify_document
from .brackets import PAIR, count, inside, late, standard_shift, x, y
from .evidence import Evidence
from .registry import Erratum, claim
from .symbols import one_if, reals, unit

_GROWTH = Fraction(93, 100)


def replayed(
    e: Evidence,
    family: Family,
    stages: int = 3,
    process: str = "majority",
    drive: int | None = None,
) -> tuple[Plan, ClassRun]:
    """Build a member of the family, have the checker replay it, and require its growth."""
    plan = choose_plan(family, True, stages, drive, False)
    run, name = plan.construct(process), f"{family.method} for {family.pair}"
    verdict = verify_document(run.document())
    e.require(verdict.valid, f"{name}: {verdict.reason}")
    made = Counter(run.schedule)
    counted = [Fraction(sum(made[v] for v in stage), len(stage)) for stage in run.stages]
    e.equal(counted, list(plan.switches()), f"the switches of {name}")
    e.require(min(plan.growth()) >= _GROWTH, f"{name} grows too slowly")
    return plan, run


def _require_cost(e: Evidence, plan: Plan, cost: Fraction) -> None:
    """Degrees grow by this factor a level, up to rounding, and the exponent is its formula."""
    pair = plan.family.pair
    upper, lower = replace(plan, count=30).up_degrees()[1:3]
    e.require(1 <= upper / lower / cost < Fraction(101, 100), f"the degrees of {pair}")
    with precision(96):
        formula = ball(1 / pair.mu).log() / ball(cost).log()
        e.require(formula.overlaps(plan.family.exponent.ball()), f"the exponent of {pair}")


@claim(
    "At λ = 1/3, a level has an eighth of the degree of the one above, and twice the switches.",
    strength="finite",
    method="replay",
    scope="{} levels",
    sizes=(11, 15),
    place="App. B.1",
    paper="Lemma 15",
)
def one_third_construction(e: Evidence) -> None:
    plan, _ = replayed(e, Family("levels", Fraction(1, 3), Pair(2, 4)), e.size)
    e.equal({up / down for up, down in pairwise(plan.up_degrees()[1:])}, {8}, "the degree factor")
    e.require(min(plan.growth()) >= 1, "a level does not double its switches")


@claim(
    "No group has to run ahead of the nodes that follow it. With the standard shift, no count "
    "lags a bracket's by more than 1, or by more than 2 for the p−2b−2 numbers that get a relay.",
    strength="step",
    scope="the invariant of the schedule, for all pairs",
    place="App. B.4, B.5, B.8",
)
def level_schedule(e: Evidence) -> None:
    lead = count(x) + standard_shift(x) - count(y) - standard_shift(y)
    e.prove("with the shift", [*PAIR, inside(x)], lead <= 1 + one_if(late(y)))


@claim(
    "Every pair has a construction whose switches grow by at least 0.93·q/p a level: the paper's "
    "levels where there is a shift, and else with relays on some letters.",
    strength="finite",
    method="replay",
    scope="admissible pairs with q ≤ {}, on three levels",
    sizes=(9, 21),
    place="§6, App. B.5",
    paper="Theorem 11",
)
def every_pair_grows(e: Evidence) -> str:
    pairs = admissible_pairs(e.size)
    plans = [replayed(e, best_family(suitable_lambda(pair), pair))[0] for pair in pairs]
    least = min(min(plan.growth()) for plan in plans)
    return f"{len(pairs)} pairs; the least growth is {float(least):.3f} of the ideal"


@claim(
    "With a relay layer between the levels, any pair works without a shift. The exponent is the "
    "printed formula for f̂, at the φ of the pair.",
    strength="finite",
    method="replay",
    scope="admissible pairs with q ≤ {}, on three levels",
    sizes=(7, 21),
    place="App. B.8",
    paper="Theorem 22",
)
def relay_construction(e: Evidence) -> None:
    for pair in admissible_pairs(e.size):
        family = Family("relays", suitable_lambda(pair), pair)
        lam, phi = family.lam, (pair.mu - family.lam) / (1 + pair.mu)
        _require_cost(e, replayed(e, family)[0], (1 - phi) / phi * (1 + lam) / (1 - lam))
        best = exponent.f_enclosure(family.lam, 96, True)
        e.require(family.exponent.lower <= best.upper, f"{pair} is above f_hat")
        if pair.mu > Fraction(1, 3):
            e.require(family.exponent.lower > best.upper * _GROWTH, f"{pair} is far below f_hat")


@claim(
    "Relays on only the p−2b−2 late letters are enough, and give an exponent above f̂.",
    strength="finite",
    method="replay",
    scope="pairs without a shift with q ≤ {}, each at a λ that suits it, on four levels",
    sizes=(11, 21),
)
def mixed_beats_relays(e: Evidence) -> str:
    gains = []
    for pair in e.each(pair for pair in admissible_pairs(e.size) if pair.late()):
        family = Family("mixed", suitable_lambda(pair), pair)
        plan, _ = replayed(e, family, 4)
        share = Fraction(len(pair.late()), pair.q)
        _require_cost(e, plan, family.control_rate * (1 + share * (family.relay_rate - 1)))
        gains.append(family.exponent.lower / exponent.f_enclosure(family.lam, 96, True).upper)
    e.require(min(gains) > 1, "an exponent is not above f_hat")
    return f"the exponents are {float(min(gains)):.2f} to {float(max(gains)):.2f} times f̂"


@claim(
    "In a bipartite graph, flipping one side turns a majority run into a minority run.",
    strength="step",
    scope="one edge, for all colours; each method is also replayed for both processes",
    place="App. B.1",
    paper="Theorem 11",
)
def majority_to_minority(e: Evidence) -> None:
    u, v, side_u, side_v = z3.Bools("u v side_u side_v")
    e.prove("an edge", [side_u != side_v], (u != v) == (z3.Xor(u, side_u) == z3.Xor(v, side_v)))
    for method, pair in (("levels", 3), ("mixed", 5), ("relays", 5), ("blocks", 3)):
        family = Family(method, Fraction(1, 2), Pair(pair, pair + 2))
        runs = [replayed(e, family, 2, process)[1] for process in PROCESSES]
        e.equal(runs[1].switches(), runs[0].switches(), f"the minority total of {method}")


@claim(
    "A stack of S pseudo-levels lets a class switch S times.",
    strength="finite",
    method="replay",
    scope="stacks of up to {} pseudo-levels, at three λ",
    sizes=(12, 100),
    place="App. B.9",
    paper="Theorem 11",
)
def pseudo_levels(e: Evidence) -> None:
    for lam in (Fraction(1, 10), Fraction(1, 3), Fraction(9, 10)):
        for height in range(1, e.size + 1):
            run = ClassRun(lam, "majority")
            below, driven = run.add(5, 0), run.add(3, 0)
            run.join(below, driven, 3)
            stack = run.add_stack(driven, 5, height, (1 + lam) / (1 - lam))
            for k in range(1, height + 1):
                run.schedule += [*stack[-k:], below]
            verdict = verify_document(run.document())
            e.require(verdict.valid, f"{height} pseudo-levels at lambda={lam}: {verdict.reason}")


@claim(
    "It needs (1+λ)/(1−λ)·d of them, rounded up. The printed number is negative.",
    strength="full",
    place="App. B.9",
    erratum=Erratum("typo", "A node of down-degree d gets (λ+1)/(λ−1)·d pseudo-level neighbours."),
)
def e9(e: Evidence) -> None:
    lam, d, up = reals("lam d up")
    e.prove("as printed", [unit(lam), d >= 1], (lam + 1) / (lam - 1) * d < 0)
    switchable = up >= (1 + lam) / 2 * (up + d)
    e.prove("corrected", [unit(lam), d >= 1], switchable == (up >= (1 + lam) / (1 - lam) * d))


@claim(
    "The down-degree that results need not be whole. Instead, keep the sizes and round each "
    "up-degree up: over all levels that costs only a constant factor.",
    strength="step",
    scope="one level, for all parameters; induction does the rest",
    place="App. B.10",
    paper="Theorem 11",
    erratum=Erratum("gap", "Resizing a level by p′/(k·q′) makes all degrees whole numbers."),
)
def e20(e: Evidence) -> str:
    rate, k, d = Fraction(7, 2), 3, 4
    e.equal(d / (rate / k), Fraction(24, 7), "the down-degree")
    e.equal(up_degree(d, rate, k), 15, "the up-degree, rounded to a multiple of 3")
    r, down, up, step = reals("r down up multiple")
    rounded = [r > 1, step >= 1, up <= r * down + step]
    e.prove("rounding", rounded, up + step / (r - 1) <= r * (down + step / (r - 1)))
    return "the rate 7/2 with k = 3 and d = 4 gives a down-degree of 24/7"


@claim(
    "The constructed runs are CPSs. They obey the potential lemma, wherever 1R holds at λ − "
    "1/100, and the upper bound.",
    strength="finite",
    method="replay",
    scope="each method, on up to {} levels",
    sizes=(8, 11),
    place="§5, §6",
    paper="Corollary 10",
)
def constructions_obey_the_bounds(e: Evidence) -> str:
    remarks, third = [], Fraction(1, 3)
    for family, stages in (
        (Family("levels", third, Pair(2, 4)), e.size),
        (Family("mixed", Fraction(7, 11), Pair(5, 7)), e.size),
        (Family("relays", third, Pair(2, 4)), e.size - 2),
        (Family("blocks", third, Pair(2, 4), 2), e.size // 2),
    ):
        run, relaxed = replayed(e, family, stages)[1], Rule(family.lam - Fraction(1, 100))
        kept, tight, degrees = [], [], Counter[int]()
        for node, size in zip(run.flows(), run.sizes, strict=True):
            e.equal(node.violations(Rule(family.lam)), [], f"what {family.method} breaks")
            degrees[node.degree] += size
            tight.append(Fraction(*node.sides(Rule(family.lam))["1"]))
            if node.outputs and not node.violations(relaxed, "1R"):
                grows = compare_potential(node.outputs, node.inputs, relaxed) > 0
                e.require(
                    not grows, f"the potential grows at class {node.label} of {family.method}"
                )
                sides = [potential(loads, relaxed).upper for loads in (node.outputs, node.inputs)]
                kept.append(sides[0] / sides[1])
        most = min(bound_from_degrees(degrees, family.lam, Fraction(1, k)) for k in (4, 10, 30))
        e.require(run.switches() <= most, f"{family.method} is above the upper bound")
        remarks.append(
            f"{family.method} reaches {float(max(tight)):.3f} of condition 1, keeps up to "
            f"{float(max(e.each(kept))):.3f} of the potential, and has "
            f"{run.switches() / most:.0e} of the upper bound"
        )
    return "; ".join(remarks)
