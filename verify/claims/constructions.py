"""The lower-bound graphs, replayed in exact integers."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import z3

from ...constructions.families import Family, best_family, suitable_lambda
from ...constructions.plans.classes import ClassRun, up_degree
from ...constructions.plans.plan import Plan
from ...constructions.plans.sizing import choose_plan
from ...model import exponent
from ...model.cps import NodeFlow
from ...model.intervals import Enclosure, ball, precision
from ...model.potential import compare_potential, potential
from ...model.rule import PROCESSES, Process, Rule
from ...model.sequences import Pair, admissible_pairs
from ...model.upper_bound import bound_from_degrees, sharp_growth
from ..checker import verify_document
from .brackets import PAIR, inside, late, point, shifted_count, standard_shift, x, y
from .evidence import Evidence
from .registry import Erratum, claim
from .rules import lam, switchable
from .symbols import holds_at, ints, one_if, reals, unit, value_at
from .upper import weighted_share

# The share of the ideal growth that a replay must reach. Rounding costs a few switches a level.
_GROWTH = Fraction(93, 100)
_ONE_THIRD = Family("levels", Fraction(1, 3), Pair(2, 4))


def replayed(
    e: Evidence, family: Family, stages: int = 3, process: Process = "majority"
) -> tuple[Plan, ClassRun]:
    """Build a member of the family, have the checker replay it, and require its growth."""
    plan = choose_plan(family, depth_given=True, count=stages, drive=None, expand=False)
    run = plan.construct(process)
    name = f"{family.method} for {family.pair}"
    verdict = verify_document(run.document())
    e.require(verdict.valid, f"{name}: {verdict.reason}")
    made = Counter(run.schedule)
    means = [Fraction(sum(made[v] for v in stage), len(stage)) for stage in run.stages]
    e.equal(means, list(plan.switches()), f"the switches of {name}")
    ideal = Fraction(family.pair.q, family.pair.p) ** family.depth
    grows = all(lower >= _GROWTH * ideal * upper > 0 for upper, lower in pairwise(means))
    e.require(grows, f"{name} grows too slowly")
    return plan, run


def _require_cost(e: Evidence, plan: Plan, cost: Fraction) -> None:
    """Degrees grow by this factor a level, up to rounding, and the exponent is its formula."""
    pair = plan.family.pair
    # Rounding fades as degrees grow, so look just below the top of a tall graph.
    _, upper, lower, *_ = replace(plan, count=30).up_degrees()
    e.require(1 <= upper / lower / cost < Fraction(101, 100), f"the degrees of {pair}")
    with precision(96):
        formula = ball(1 / pair.mu).log() / ball(cost).log()
        e.require(formula.overlaps(plan.family.exponent.ball()), f"the exponent of {pair}")


def _distinct_nodes(run: ClassRun) -> list[tuple[NodeFlow, int]]:
    """One node for each way to take and pass on conflicts, with the number of such nodes."""
    first: dict[Hashable, NodeFlow] = {}
    sizes = Counter[Hashable]()
    for node, size in zip(run.flows(), run.sizes, strict=True):
        kind = node.degree, node.s, frozenset(node.inputs.items()), frozenset(node.outputs.items())
        first.setdefault(kind, node)
        sizes[kind] += size
    return [(node, sizes[kind]) for kind, node in first.items()]


def _f_hat(family: Family) -> Enclosure:
    return exponent.f_enclosure(family.lam, relays=True)


@claim(
    "In the construction for λ = 1/3, a level has an eighth of the degree of the one above, and "
    "twice the switches.",
    strength="finite",
    method="replay",
    scope="{} levels",
    sizes=(7, 15),
    place="App. B.1",
    paper="Lemma 15",
)
def one_third_construction(e: Evidence) -> None:
    plan, _ = replayed(e, _ONE_THIRD, e.size)
    factors = {upper / lower for upper, lower in pairwise(plan.up_degrees()[1:])}
    e.equal(factors, {8}, "the factor between degrees")
    doubles = all(lower >= 2 * upper for upper, lower in pairwise(plan.switches()))
    e.require(doubles, "a level does not double its switches")


@claim(
    "Delay the last b numbers, and the first too if p ≥ 2b+2. Then no count lags behind one of the "
    "next bracket by more than 1, except that p−2b−2 late numbers may lag by 2.",
    strength="step",
    scope="this inequality, for all pairs; that it makes the levels' schedule legal is in prose, "
    "and is replayed by every-pair-grows",
    place="App. B.4, B.5, B.8",
)
def level_schedule(e: Evidence) -> None:
    lead = shifted_count(x) - shifted_count(y)
    premises = {**PAIR, "x is in the next bracket": inside(x)}
    e.prove("with the shift", premises, lead <= 1 + one_if(late(y)))
    shift = standard_shift(x)
    is_late = late(x)
    for pair in (Pair(3, 5), Pair(4, 6), Pair(7, 9), Pair(9, 13)):
        points = {number: point(pair, 0, number) for number in range(1, pair.q + 1)}
        shifted = [number for number, at in points.items() if value_at(shift, at)]
        lagging = [number for number, at in points.items() if holds_at(is_late, at)]
        e.equal(pair.standard_shift(), shifted, f"the toolkit's shift of {pair}")
        e.equal(list(pair.late()), lagging, f"the toolkit's late numbers of {pair}")


@claim(
    "Every pair has a construction whose switches grow by at least 0.93·q/p a level: the paper's "
    "levels where there is a shift, and else levels with relays for the late numbers.",
    strength="finite",
    method="replay",
    scope="admissible pairs with q ≤ {}, and (5,7), on three levels",
    sizes=(6, 21),
    place="§6, App. B.5",
    paper="Theorem 11",
)
def every_pair_grows(e: Evidence) -> str:
    pairs = dict.fromkeys([*admissible_pairs(e.size), Pair(5, 7)])  # the first without a shift
    least = Fraction(1)
    for pair in pairs:
        plan, _ = replayed(e, best_family(suitable_lambda(pair), pair))
        least = min(least, *plan.growth())
    return f"{len(pairs)} pairs; the least growth is {float(least):.3f} of the ideal"


@claim(
    "With a layer of relays between the levels, any pair works without a shift. The exponent is "
    "the printed formula for f̂, at the φ of the pair.",
    strength="finite",
    method="replay",
    scope="admissible pairs with q ≤ {}, on three levels",
    sizes=(5, 21),
    place="App. B.8",
    paper="Theorem 22",
)
def relay_construction(e: Evidence) -> None:
    for pair in admissible_pairs(e.size):
        rate = suitable_lambda(pair)
        family = Family("relays", rate, pair)
        plan, _ = replayed(e, family)
        phi = (pair.mu - rate) / (1 + pair.mu)
        _require_cost(e, plan, (1 - phi) / phi * (1 + rate) / (1 - rate))
        best = _f_hat(family).upper
        e.require(family.exponent.lower <= best, f"{pair} is above f_hat")
        if pair.mu > Fraction(1, 3):  # smaller rates are far from the best for every λ
            e.require(family.exponent.lower > best * _GROWTH, f"{pair} is far below f_hat")


@claim(
    "Relays for only the p−2b−2 late numbers are enough, and give an exponent above f̂.",
    strength="finite",
    method="replay",
    scope="pairs without a shift with q ≤ {}, each at a λ that suits it, on four levels",
    sizes=(7, 21),
)
def mixed_beats_relays(e: Evidence) -> str:
    gains = []
    for pair in e.each(pair for pair in admissible_pairs(e.size) if pair.late()):
        family = Family("mixed", suitable_lambda(pair), pair)
        plan, _ = replayed(e, family, 4)
        share = Fraction(len(pair.late()), pair.q)
        _require_cost(e, plan, family.control_rate * (1 + share * (family.relay_rate - 1)))
        gains.append(family.exponent.lower / _f_hat(family).upper)
    e.require(min(gains) > 1, "an exponent is not above f_hat")
    return f"the exponents are {float(min(gains)):.2f} to {float(max(gains)):.2f} times f̂"


@claim(
    "In a bipartite graph, flipping the colours of one side turns a majority run into a minority "
    "run.",
    strength="step",
    scope="one edge, for all colours; the induction over a run is in prose, and each construction "
    "is replayed for both processes",
    place="App. B.1",
    paper="Theorem 11",
)
def majority_to_minority(e: Evidence) -> None:
    u, v, flip_u, flip_v = z3.Bools("colour_u colour_v flip_u flip_v")
    equal_afterwards = z3.Xor(u, flip_u) == z3.Xor(v, flip_v)
    e.prove("an edge", {"one end is flipped": flip_u != flip_v}, (u != v) == equal_afterwards)
    for family in (
        Family("levels", Fraction(1, 2), Pair(3, 5)),
        Family("mixed", Fraction(1, 2), Pair(5, 7)),
        Family("relays", Fraction(1, 2), Pair(3, 5)),
        Family("blocks", Fraction(1, 2), Pair(3, 5)),
    ):
        (_, majority), (_, minority) = (replayed(e, family, 2, process) for process in PROCESSES)
        e.equal(minority.switches(), majority.switches(), f"the minority total of {family.method}")


@claim(
    "A stack of S extra levels above a class of nodes, the paper's pseudo-levels, lets the class "
    "switch S times.",
    strength="finite",
    method="replay",
    scope="stacks of up to {} levels, at three λ",
    sizes=(12, 100),
    place="App. B.9",
    paper="Theorem 11",
)
def pseudo_levels(e: Evidence) -> None:
    for rate in (Fraction(1, 10), Fraction(1, 3), Fraction(9, 10)):
        for height in range(1, e.size + 1):
            run = ClassRun(rate, "majority")
            below = run.add(5, 0)
            driven = run.add(3, 0)
            run.join(below, driven, 3)
            stack = run.add_stack(driven, 5, height, (1 + rate) / (1 - rate))
            for k in range(1, height + 1):
                run.schedule += [*stack[-k:], below]
            verdict = verify_document(run.document())
            e.require(verdict.valid, f"{height} pseudo-levels at lambda={rate}: {verdict.reason}")
            e.equal(run.schedule.count(driven), height, "the switches of the class")


@claim(
    "It needs (1+λ)/(1−λ)·d of them, rounded up. The printed number is negative.",
    strength="full",
    place="App. B.9",
    erratum=Erratum(
        "typo", "A top node with d neighbours below it gets (λ+1)/(λ−1)·d neighbours above it."
    ),
)
def e9(e: Evidence) -> None:
    down, up = reals("down up")
    premises = {"lambda in range": unit(lam), "a neighbour below": down >= 1}
    e.prove("as printed", premises, (lam + 1) / (lam - 1) * down < 0)
    relay_rate = (1 + lam) / (1 - lam)
    e.prove("corrected", premises, switchable(up, up + down) == (up >= relay_rate * down))
    family = Family("relays", Fraction(2, 7), Pair(3, 5))
    e.equal(family.relay_rate, value_at(relay_rate, {lam: family.lam}), "the toolkit's rate")


@claim(
    "If a level's up-degree d is a multiple of p′, then the next level's down-degree k·q′·d/p′ is "
    "whole, and its up-degree k·d is again a multiple of p′.",
    strength="step",
    scope="one level, for all parameters; the induction is in prose",
    place="App. B.10",
    paper="Theorem 11",
    erratum=Erratum(
        "withdrawn",
        "For the ratio p′/q′ of inputs to outputs, resizing a level by p′/(k·q′) keeps degrees "
        "whole.",
        "The paper does not say that the lowest degree is a multiple of p′, but that degree is a "
        "free constant.",
    ),
)
def e20(e: Evidence) -> None:
    inputs, outputs, k, multiple, down, up = ints("inputs outputs k multiple down up")
    degree = inputs * multiple
    premises = {
        "all are positive": z3.And(inputs >= 1, outputs >= 1, k >= 1, multiple >= 1),
        "a whole down-degree": down == k * outputs * multiple,
        "a multiple of the inputs": up == inputs * (k * multiple),
    }
    suits_the_sizes = down * inputs == k * outputs * degree
    has_the_ratio = up * outputs == down * inputs
    e.prove("one level", premises, suits_the_sizes, has_the_ratio, up == k * degree)


@claim(
    "The toolkit keeps the sizes of the levels, and rounds each up-degree up to a multiple of some "
    "m. With the rate r between degrees, degree + m/(r−1) grows by at most r a level. So rounding "
    "costs only a constant factor.",
    strength="step",
    scope="one level, for all parameters; the product over the levels is in prose",
)
def degree_rounding(e: Evidence) -> None:
    rate, down, up, multiple = reals("rate down up multiple")
    rounded = z3.And(up >= rate * down, up < rate * down + multiple)
    slack = multiple / (rate - 1)
    premises = {"in range": z3.And(rate > 1, multiple >= 1), "rounded up": rounded}
    e.prove("one level", premises, up + slack <= rate * (down + slack))
    e.equal(up_degree(0, Fraction(7, 2), 3), 3, "the up-degree of the lowest level")
    for below in range(1, 8):
        above = up_degree(below, Fraction(7, 2), 3)
        is_rounded = holds_at(rounded, {rate: Fraction(7, 2), multiple: 3, down: below, up: above})
        e.require(is_rounded and above % 3 == 0, f"the toolkit rounds 7/2·{below} to {above}")


@claim(
    "The constructed runs are CPSs. They obey the upper bound, the weighted inequality behind it, "
    "and the potential lemma wherever 1R holds at λ − 1/100.",
    strength="finite",
    method="replay",
    scope="four constructions, on up to {} levels",
    sizes=(6, 11),
    place="§5, §6",
    paper="Corollary 10",
)
def constructions_obey_the_bounds(e: Evidence) -> str:
    remarks = []
    for family, stages in (
        (_ONE_THIRD, e.size),
        (Family("mixed", Fraction(7, 11), Pair(5, 7)), e.size - 1),
        (Family("relays", Fraction(1, 3), Pair(2, 4)), e.size - 1),
        (Family("blocks", Fraction(1, 3), Pair(2, 4), 2), e.size // 2),
    ):
        _, run = replayed(e, family, stages)
        degrees = Counter[int]()
        nodes = []
        kept = []
        relaxed = Rule(family.lam - Fraction(1, 100))
        for node, size in _distinct_nodes(run):
            e.equal(node.violations(Rule(family.lam)), [], f"what {family.method} breaks")
            degrees[node.degree] += size
            nodes.append((node.degree, node.s, size))
            if node.outputs and not node.violations(relaxed, "1R"):
                growth = compare_potential(node.outputs, node.inputs, relaxed)
                e.require(growth <= 0, f"the potential grows in {family.method} at {node.label}")
                taken = potential(node.inputs, relaxed).upper
                kept.append(potential(node.outputs, relaxed).upper / taken)
        most = bound_from_degrees(degrees, family.lam)
        e.require(run.switches() <= most, f"{family.method} is above the upper bound")
        share = weighted_share(nodes, family.lam, sharp_growth(family.lam).power)
        e.require(share.upper <= 1, f"{family.method} breaks the weighted inequality")
        remarks.append(
            f"{family.method} keeps up to {float(max(e.each(kept))):.3f} of the potential, and "
            f"reaches {float(share):.3f} of the weighted inequality"
        )
    return "; ".join(remarks)
