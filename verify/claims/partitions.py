"""Consistent blocks and shifts: the paper's lemmas, and exactly which pairs have what."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from itertools import combinations

import numpy as np
import z3

from ...constructions.families import Family
from ...constructions.gadgets.gadget import gadget
from ...constructions.gadgets.obstructions import odd_cycle
from ...constructions.gadgets.solving import least_shift
from ...model.sequences import Pair, admissible_pairs
from .brackets import (
    GIVEN_COUNTS,
    PAIR,
    b,
    consistent,
    count,
    inside,
    p,
    point,
    shifted_count,
    wait,
    wrapped,
    x,
    y,
)
from .constructions import replayed
from .evidence import Evidence
from .registry import OURS, Erratum, claim
from .symbols import Formula, Term, holds_at, ints, one_if

_ALSO_SEARCHED = (
    "all admissible pairs, given occurrence-formula and that every number starts some bracket; "
    "also compared with a search for q ≤ {}"
)
_CENSUS = "the admissible pairs with q ≤ {}"
_CENSUS_SIZES = (60, 150)
_STILL_TRUE = "The lemma is still true: our proof in Coq uses other graphs."


def _is_shift(pair: Pair, shifted: Collection[int]) -> bool:
    """Whether, with 1 added for these numbers, the counts in each bracket differ by at most 1."""
    rounds = pair.counts + np.isin(np.arange(1, pair.q + 1), list(shifted))
    highest = np.where(pair.present, rounds, 0).max(axis=1, keepdims=True)
    return bool((rounds >= highest - 1)[pair.present].all())


def _has_shift(pair: Pair) -> bool:
    """If any set of numbers is a shift, then so is the part that every shift must hold."""
    return _is_shift(pair, least_shift(pair))


def _has_partition(pair: Pair) -> bool:
    """Whether the middle block and the rest are consistent. If any partition is, this one is."""
    is_middle = np.isin(np.arange(1, pair.q + 1), pair.middle_block())
    same_block = is_middle[:, None] == is_middle[None, :]
    return not (pair.leads[same_block] >= 2).any()


def _pairs(max_q: int) -> Iterator[Pair]:
    """The admissible pairs, as copies that do not keep their large tables alive."""
    return (Pair(pair.p, pair.q) for pair in admissible_pairs(max_q))


def _first_block(number: Term) -> Formula:
    """The first b numbers and the last b, which the paper shifts."""
    return z3.Or(number < b, number >= p + b)


def _last_block(number: Term) -> Formula:
    """The last 2b numbers of the first bracket, and the b after them."""
    return z3.And(number >= p - 2 * b, number < p + b)


@claim(
    "Any 2b or fewer consecutive numbers of the first bracket form a consistent block.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.7",
    paper="Lemma 18",
)
def block_of_first_bracket(e: Evidence) -> None:
    (first,) = ints("first")

    def block(number: Term) -> Formula:
        return z3.And(number >= first, number < first + 2 * b, number < p)

    e.prove("block", {**PAIR, "the block starts at a number": first >= 0}, consistent(block))


@claim(
    "The b numbers after the first bracket are consistent, and so are the last b numbers.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.7",
    paper="Lemma 19",
)
def blocks_after_first_bracket(e: Evidence) -> None:
    e.prove("the next b", PAIR, consistent(lambda number: wait(number) == 1))
    e.prove("the last b", PAIR, consistent(lambda number: wait(number) == 2))


@claim(
    "The last 2b numbers of the first bracket, together with the b after them, are consistent.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.7",
    paper="Lemma 20",
)
def block_merged_last(e: Evidence) -> None:
    e.prove("block", PAIR, consistent(_last_block))


@claim(
    "The first b numbers, together with the last b, are consistent.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.7",
    paper="Lemma 21",
)
def block_merged_first(e: Evidence) -> None:
    e.prove("block", PAIR, consistent(_first_block))


@claim(
    "A pair has no contradiction exactly when p ≤ b+1.",
    strength="step",
    scope=_ALSO_SEARCHED,
    sizes=(25, 300),
    place=f"App. B.7 has p < b; the rest is {OURS}",
)
def contradiction_closed_form(e: Evidence) -> None:
    e.prove("none", {**PAIR, "p is small": p <= b + 1}, consistent(lambda number: number >= 0))
    at = p - 1
    clash = count(at, start=at) - count(p + b, start=at) == 2
    e.prove("one", {**PAIR, "p is large": p >= b + 2}, inside(p + b, at), clash)
    for pair in _pairs(e.size):
        expected = pair.p <= pair.b + 1
        e.equal(not pair.contradictions(), expected, f"the search's answer for {pair}")
        e.equal(pair.is_contradiction_free, expected, f"the toolkit's answer for {pair}")


@claim(
    "A pair has a partition into two consistent blocks exactly when p ≤ 3b+2.",
    strength="step",
    scope=_ALSO_SEARCHED,
    sizes=(25, 150),
)
def partition_closed_form(e: Evidence) -> None:
    def middle(number: Term) -> Formula:
        return z3.And(number >= b + 1, number < p)

    def clash(u: Term, v: Term, at: Term) -> Formula:
        lead = count(u, start=at) - count(v, start=at)
        return z3.And(inside(u, at), inside(v, at), z3.Or(lead == 2, lead == -2))

    e.prove(
        "two blocks",
        {**PAIR, "p is small": p <= 3 * b + 2},
        consistent(middle),
        consistent(lambda number: z3.Not(middle(number))),
    )
    low = b + 1
    mid = 3 * b + 2
    high = p + b
    e.prove(
        "three numbers contradict each other",
        {**PAIR, "p is large": p >= 3 * b + 3},
        clash(low, mid, at=mid),
        clash(mid, high, at=mid),
        clash(low, high, at=low),
    )
    for pair in _pairs(e.size):
        expected = pair.p <= 3 * pair.b + 2
        e.equal(not odd_cycle(pair), expected, f"the search's answer for {pair}")
        e.equal(pair.is_partitionable, expected, f"the toolkit's answer for {pair}")
        e.equal(_has_partition(pair), expected, f"whether the middle block parts {pair}")
    pair = Pair(5, 7)
    block = [number for number in range(1, 8) if holds_at(middle(x), point(pair, 0, number))]
    e.equal(list(pair.middle_block()), block, "the toolkit's middle block of (5,7)")


@claim(
    "A pair has a shift exactly when p ≤ 2b+2, even if delays may be of any length. Then the last "
    "b numbers are one, together with the first if p = 2b+2.",
    strength="step",
    scope=f"{_ALSO_SEARCHED}; for p > 2b+2, a sum over the q numbers is in prose",
    sizes=(25, 300),
)
def shift_closed_form(e: Evidence) -> None:
    premises = {**PAIR, "p is small": p <= 2 * b + 2, "in a bracket": z3.And(inside(x), inside(y))}
    e.prove("a shift", premises, shifted_count(x) - shifted_count(y) <= 1)

    # For larger p, wait − delay cannot rise from one number to the next, and falls by 2 from the
    # last number to the first. Around all q numbers that is impossible.
    delay = z3.Function("delay", z3.IntSort(), z3.IntSort())

    def at_most_one_ahead(u: Term, v: Term) -> Formula:
        lead = count(u, start=u) + delay(u) - count(v, start=u) - delay(v)
        return z3.Implies(inside(v, u), lead <= 1)

    far = wrapped(x + p - 1)
    near = wrapped(x + 1)
    premises = {
        **PAIR,
        "p is large": p >= 2 * b + 3,
        "the delays suit the bracket from x": at_most_one_ahead(x, far),
        "and that from its last number": at_most_one_ahead(far, near),
    }
    falls = wait(near) - delay(near) + 2 * one_if(near == 0) <= wait(x) - delay(x)
    e.prove("no shift", premises, falls)
    for pair in _pairs(e.size):
        expected = pair.p <= 2 * pair.b + 2
        e.equal(_has_shift(pair), expected, f"the search's answer for {pair}")
        e.equal(pair.is_shiftable, expected, f"the toolkit's answer for {pair}")
        e.equal(_is_shift(pair, pair.standard_shift()), expected, f"the standard shift of {pair}")


@claim(
    "Delaying one block can turn a difference of 1 into 2, so a consistent partition is not "
    "enough. The paper's wiring needs a shift: a set of numbers to delay by one round, after which "
    "the counts in each bracket differ by at most 1.",
    strength="finite",
    method="exhaustive",
    scope=f"{_CENSUS}, and a replay",
    sizes=_CENSUS_SIZES,
    place="App. B.6",
    paper=["Theorem 11", "Lemma 16", "Lemma 17"],
    erratum=Erratum(
        "gap",
        "Any partition into two consistent blocks gives a control gadget, by delaying one block.",
        "The paper's test of whether its lower-bound graphs work is too weak. This causes E2 and "
        "E3.",
        matters=True,
    ),
)
def e1(e: Evidence) -> str:
    failing = [
        str(pair) for pair in _pairs(e.size) if _has_partition(pair) and not _has_shift(pair)
    ]
    e.equal(failing[:1], ["(5,7)"], "the first pair with a partition and no shift")
    replayed(e, Family("levels", Fraction(3, 5), Pair(4, 6)), 2)
    return f"{len(failing)} pairs have a consistent partition and no shift; the first is (5,7)"


@claim(
    "The pair (5,7) has a consistent partition, but no shift.",
    strength="finite",
    method="exact",
    scope="the pair (5,7)",
    place="App. B.6",
    paper="Lemma 17",
    erratum=Erratum(
        "gap",
        "The pair (5,7) gives a control gadget by shifting, and so the lower bound at λ ≈ 0.635.",
        f"The proof of Lemma 17, the lower bound at λ ≈ 0.635, fails. {_STILL_TRUE}",
        matters=True,
    ),
)
def e2(e: Evidence) -> str:
    pair = Pair(5, 7)
    found = gadget(pair.p, pair.q)
    e.require(found.partition is not None, "(5,7) has no partition")
    e.require(found.shift is None, "the search finds a shift for (5,7)")
    e.equal(_shifts(pair), [], "the list of shifts")
    return f"none of the {2**pair.q} sets of numbers is a shift"


def _shifts(pair: Pair) -> list[tuple[int, ...]]:
    """Every shift, by trying all sets of numbers."""
    numbers = range(1, pair.q + 1)
    subsets = (subset for size in range(pair.q + 1) for subset in combinations(numbers, size))
    return [subset for subset in subsets if _is_shift(pair, subset)]


@claim(
    "With the shift corrected (E4), the paper's method covers every rate p/q ≤ 1/2, and so "
    "λ ≤ 1/3. Above that it covers only the isolated rates (m+1)/(2m+1).",
    strength="finite",
    method="exhaustive",
    scope=f"{_CENSUS} and p/q ≤ 3/5",
    sizes=_CENSUS_SIZES,
    place="App. B.6, B.7",
    paper=["Theorem 11", "Lemma 16"],
    erratum=Erratum(
        "gap",
        "Shifting gives a control gadget for every rate p/q ≤ 3/5, and so the lower bound for "
        "every λ < 0.476.",
        "The proof of Lemma 16, the lower bound for λ < 0.476, misses almost all λ above 1/3. "
        f"{_STILL_TRUE}",
        matters=True,
    ),
)
def e3(e: Evidence) -> str:
    above_half = 0
    failing = []
    for pair in _pairs(e.size):
        if pair.mu > Fraction(3, 5):
            continue
        is_isolated = 2 * pair.mu.numerator == pair.mu.denominator + 1
        has_shift = _has_shift(pair)
        e.equal(has_shift, pair.mu <= Fraction(1, 2) or is_isolated, f"the answer for {pair}")
        above_half += pair.mu > Fraction(1, 2)
        if not has_shift:
            failing.append(str(pair))
    e.equal(failing[:1], ["(11,19)"], "the first pair without a shift")
    return (
        f"{len(failing)} of the {above_half} pairs with 1/2 < p/q ≤ 3/5 have no shift; the first "
        "is (11,19)"
    )


@claim(
    "Where a pair has any shift, the last b numbers alone are one, together with the first number "
    "if p = 2b+2.",
    strength="finite",
    method="exhaustive",
    scope=f"{_CENSUS} and p/q ≤ 3/5",
    sizes=_CENSUS_SIZES,
    place="App. B.7",
    paper="Lemma 16",
    erratum=Erratum(
        "gap",
        "For p/q ≤ 3/5, delaying the first b numbers and the last b gives a control gadget.",
        "The printed recipe for the lower-bound graphs mostly fails, below λ = 1/3 too. There a "
        "small change repairs it.",
        matters=True,
    ),
)
def e4(e: Evidence) -> str:
    main_case: dict[str, bool] = {}
    other_case: dict[str, bool] = {}
    for pair in _pairs(e.size):
        if pair.mu > Fraction(3, 5):
            continue
        last = list(range(pair.p + pair.b + 1, pair.q + 1))
        printed = [*range(1, pair.b + 1), *last]
        corrected = [1, *last] if pair.p == 2 * pair.b + 2 else last
        e.equal(_is_shift(pair, corrected), _has_shift(pair), f"the repair for {pair}")
        if pair.p >= 2 * pair.b:
            main_case[str(pair)] = _is_shift(pair, printed)
        elif pair.p > pair.b + 1:  # the others need no shift
            other_case[str(pair)] = _is_shift(pair, printed)
    findings = []
    for condition, case in (("p ≥ 2b", main_case), ("b+1 < p < 2b", other_case)):
        failing = [pair for pair, works in case.items() if not works]
        e.require(2 * len(failing) > len(case), f"the printed set mostly works for {condition}")
        findings.append(
            f"{len(failing)} of the {len(case)} pairs with {condition}, first {failing[0]}"
        )
    return f"the printed set fails for {', and for '.join(findings)}"


@claim(
    "For p/q ≤ 3/5 the two blocks cover all numbers. With the numbers that they share given to the "
    "first, they are a partition into two consistent blocks.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.7",
    paper="Lemma 16",
    erratum=Erratum(
        "withdrawn",
        "For p/q ≤ 3/5, the blocks of Lemmas 20 and 21 cover all numbers, and give a consistent "
        "partition.",
        "The blocks overlap if p < 3b, but the paper says only that they cover, and an overlap "
        "does no harm. It also discusses p < 2b.",
    ),
)
def e5(e: Evidence) -> None:
    e.prove(
        "the partition",
        {**PAIR, "the rate is at most three fifths": p <= 3 * b},
        z3.Or(_first_block(x), _last_block(x)),
        consistent(_first_block),
        consistent(lambda number: z3.Not(_first_block(number))),
    )


@claim(
    "A partition for (3,5) is consistent when it separates C and E, as App. B.4 has it. The "
    "shifts are E, as printed, and AE, ADE and ABDE.",
    strength="finite",
    method="exhaustive",
    scope="all 32 sets of letters",
    place="App. B.5, B.6",
    erratum=Erratum("typo", "A partition for (3,5) is consistent when it separates A and E."),
)
def e11(e: Evidence) -> None:
    pair = Pair(3, 5)
    e.equal(pair.contradictions(), [(3, 5)], "the list of contradictions")
    shifts = ["".join("ABCDE"[number - 1] for number in shift) for shift in _shifts(pair)]
    e.equal(shifts, ["E", "AE", "ADE", "ABDE"], "the list of shifts")
