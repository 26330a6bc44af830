"""Consistent blocks and shifts: the paper's lemmas, and exactly which pairs have what."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from itertools import combinations

import numpy as np
import z3

from ...model.constructions.families import Family
from ...model.sequences import Pair, admissible_pairs
from ..gadgets.gadget import gadget
from ..gadgets.lower_bound import lower_bound
from ..gadgets.obstructions import odd_cycle
from .brackets import (
    GIVEN_COUNTS,
    PAIR,
    b,
    consistent,
    count,
    inside,
    p,
    standard_shift,
    wait,
    wrapped,
    x,
    y,
)
from .constructions import replayed
from .evidence import Evidence
from .registry import BY_THEOREM, OURS, Erratum, claim
from .symbols import Term, ints, one_if

_BOTH = "all admissible pairs; also compared with a search for q ≤ {}"
_CENSUS = "the 1,521 admissible pairs with q ≤ 100"


def _is_valid(pair: Pair, shift: Collection[int]) -> bool:
    rounds = pair.counts + np.isin(np.arange(1, pair.q + 1), list(shift))
    highest = np.where(pair.present, rounds, 0).max(axis=1, keepdims=True)
    return bool((rounds >= highest - 1)[pair.present].all())


def _has_shift(pair: Pair) -> bool:
    """Shift whoever is two behind, then whoever is behind a shifted number, and so on."""
    shifted = (pair.leads >= 2).any(axis=0)
    while (more := shifted | (pair.leads[shifted] >= 1).any(axis=0)).sum() > shifted.sum():
        shifted = more
    return _is_valid(pair, (np.flatnonzero(shifted) + 1).tolist())


def _fresh(max_q: int) -> Iterator[Pair]:
    """Copies that do not keep their tables alive."""
    return (Pair(pair.p, pair.q) for pair in admissible_pairs(max_q))


@claim(
    "Any 2b or fewer consecutive numbers among 1, …, p form a consistent block.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.7",
    paper="Lemma 18",
)
def block_of_first_bracket(e: Evidence) -> None:
    (i,) = ints("i")
    e.prove("block", [*PAIR, i >= 0], consistent(lambda n: z3.And(n >= i, n < i + 2 * b, n < p)))


@claim(
    "B′ = {p+1, …, p+b} and B″ = {p+b+1, …, q} are consistent.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.7",
    paper="Lemma 19",
)
def blocks_after_first_bracket(e: Evidence) -> None:
    e.prove("blocks", PAIR, consistent(lambda n: wait(n) == 1), consistent(lambda n: wait(n) == 2))


@claim(
    "The last 2b numbers of the first bracket, together with B′, are consistent.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.7",
    paper="Lemma 20",
)
def block_merged_last(e: Evidence) -> None:
    e.prove("block", PAIR, consistent(lambda n: z3.And(n >= p - 2 * b, n < p + b)))


@claim(
    "The first b numbers, together with B″, are consistent.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.7",
    paper="Lemma 21",
)
def block_merged_first(e: Evidence) -> None:
    e.prove("block", PAIR, consistent(lambda n: z3.Or(n < b, n >= p + b)))


@claim(
    "A pair has no contradiction exactly when p ≤ b+1.",
    strength="step",
    scope=_BOTH,
    sizes=(40, 300),
    place="App. B.7 has p < b; the rest is " + OURS,
)
def contradiction_closed_form(e: Evidence) -> None:
    e.prove("none", [*PAIR, p <= b + 1], consistent(lambda n: n >= 0))
    at = p - 1  # every number starts some bracket, as gcd(b,q) = 1
    clash = count(at, start=at) - count(p + b, start=at) == 2
    e.prove("one", [*PAIR, p >= b + 2], inside(p + b, at), clash)
    for pair in _fresh(e.size):
        e.equal(bool((pair.leads < 2).all()), pair.p <= pair.b + 1, f"the answer for {pair}")


@claim(
    "A pair has a consistent partition into two blocks exactly when p ≤ 3b+2.",
    strength="step",
    scope=_BOTH,
    sizes=(40, 300),
)
def partition_closed_form(e: Evidence) -> None:

    def middle(n: Term) -> Term:
        return z3.And(n >= b + 1, n < p)

    def clash(u: Term, v: Term, at: Term) -> Term:
        lead = count(u, start=at) - count(v, start=at)
        return z3.And(inside(u, at), inside(v, at), z3.Or(lead == 2, lead == -2))

    blocks = consistent(middle), consistent(lambda n: z3.Not(middle(n)))
    e.prove("two blocks", [*PAIR, p <= 3 * b + 2], *blocks)
    u, v, w = b + 1, 3 * b + 2, p + b
    e.prove("a triangle", [*PAIR, p >= 3 * b + 3], clash(u, v, v), clash(v, w, v), clash(u, w, u))
    for pair in _fresh(e.size):
        e.equal(not odd_cycle(pair), pair.p <= 3 * pair.b + 2, f"the answer for {pair}")


@claim(
    "A pair has a shift exactly when p ≤ 2b+2, even if shifts may be any integers. Then {p+b+1, "
    "…, q} is one, with 1 added if p = 2b+2.",
    strength="step",
    scope=_BOTH + "; the step for p ≥ 2b+3 is summed around the q numbers",
    sizes=(40, 300),
)
def shift_closed_form(e: Evidence) -> None:
    lead = count(x) + standard_shift(x) - count(y) - standard_shift(y)
    e.prove("a shift", [*PAIR, p <= 2 * b + 2, inside(x), inside(y)], lead <= 1)
    sigma = z3.Function("sigma", z3.IntSort(), z3.IntSort())

    def valid(u: Term, v: Term, at: Term) -> Term:
        lead = count(u, start=at) + sigma(u) - count(v, start=at) - sigma(v)
        return z3.Implies(z3.And(inside(u, at), inside(v, at)), lead <= 1)

    far, near = wrapped(x + p - 1), wrapped(x + 1)
    falls = wait(near) - sigma(near) + 2 * one_if(near == 0) <= wait(x) - sigma(x)
    e.prove("no shift", [*PAIR, p >= 2 * b + 3, valid(x, far, x), valid(far, near, far)], falls)
    for pair in _fresh(e.size):
        found = _has_shift(pair), _is_valid(pair, pair.standard_shift())
        e.equal(found, (pair.p <= 2 * pair.b + 2,) * 2, f"the answer for {pair}")


@claim(
    "Shifting a block can turn a difference of 1 into 2. A gadget needs a shift: σ in {0,1}^q for"
    " which occurrence number + σ spreads by at most 1 in each bracket.",
    strength="finite",
    method="exhaustive",
    scope=_CENSUS + ", and a replay",
    place="App. B.6",
    paper=["Theorem 11", "Lemma 16", "Lemma 17"],
    erratum=Erratum("gap", "A consistent partition into two blocks gives a control gadget."),
)
def e1(e: Evidence) -> str:
    failing = [str(pair) for pair in _fresh(100) if not _has_shift(pair) and not odd_cycle(pair)]
    e.equal((len(failing), failing[0]), (144, "(5,7)"), "the number and the first of such pairs")
    replayed(e, Family("levels", Fraction(3, 5), Pair(4, 6)))
    return "144 pairs have a consistent partition and no shift; the first is (5,7)"


@claim(
    "(5,7) has no shift. The bound itself holds, by tree blocks.",
    strength="finite",
    method="exact",
    scope=f"the pair (5,7); for the bound, {BY_THEOREM}",
    place="App. B.6",
    paper="Lemma 17",
    erratum=Erratum("gap", "Shifting (5,7) gives the tight lower bound at λ ≈ 0.635."),
)
def e2(e: Evidence) -> str:
    found = gadget(5, 7)
    e.require(found.partition and found.shift is None, "(5,7) has a shift, or no partition")
    repaired = lower_bound("0.635")
    e.require(repaired.f.upper - repaired.exponent.lower <= repaired.epsilon, "no repair")
    return f"a cycle of {len(found.shift_cycle or ())} constraints on σ sums to 0 ≥ 1"


@claim(
    "Shifting covers λ ≤ 1/3 and the isolated rates μ = (m+1)/(2m+1). The bound itself holds in "
    "the whole range, by tree blocks.",
    strength="finite",
    method="exhaustive",
    scope=f"{_CENSUS}; for the bound, {BY_THEOREM}",
    place="App. B.6, B.7",
    paper="Lemma 16",
    erratum=Erratum("gap", "Shifting gives the tight lower bound for every λ < 0.476."),
)
def e3(e: Evidence) -> str:
    pairs = [pair for pair in admissible_pairs(100) if Fraction(1, 2) < pair.mu <= Fraction(3, 5)]
    failing = [str(pair) for pair in pairs if not _has_shift(pair)]
    e.equal((len(pairs), len(failing), failing[0]), (151, 116, "(11,19)"), "the census")
    for pair in pairs:
        isolated = 2 * pair.mu.numerator == pair.mu.denominator + 1
        e.equal(_has_shift(pair), isolated, f"the answer for {pair}")
    for lam in ("0.36", "0.42", "0.45"):
        repaired = lower_bound(lam)
        e.require(repaired.f.upper - repaired.exponent.lower <= repaired.epsilon, "no repair")
    return "116 of the 151 pairs with 1/2 < μ ≤ 3/5 have no shift; the first is (11,19)"


@claim(
    "Where any shift exists, shift B″ alone, and 1 too if p = 2b+2.",
    strength="finite",
    method="exhaustive",
    scope=_CENSUS,
    place="App. B.7",
    paper="Lemma 16",
    erratum=Erratum("gap", "For μ ≤ 3/5, shifting the first b numbers and B″ gives a gadget."),
)
def e4(e: Evidence) -> str:
    failing, pairs = [], [pair for pair in admissible_pairs(100) if pair.mu <= Fraction(3, 5)]
    for pair in pairs:
        printed = [*range(1, pair.b + 1), *range(pair.p + pair.b + 1, pair.q + 1)]
        if pair.p >= 2 * pair.b and not _is_valid(pair, printed):
            failing.append(str(pair))
        e.equal(_is_valid(pair, pair.standard_shift()), _has_shift(pair), f"the repair for {pair}")
    e.require(failing, "the printed shift is always valid")
    return (
        f"the printed shift fails for {len(failing)} of the {sum(x.p >= 2 * x.b for x in pairs)} "
        f"pairs in the paper's main case, p ≥ 2b; the first is {failing[0]}"
    )


@claim(
    "They overlap for p < 3b. Clipped, they are a consistent partition, also in the case p < 2b "
    "that the paper sets aside.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.7",
    paper="Lemma 16",
    erratum=Erratum("misstatement", "For μ ≤ 3/5, the two merged blocks partition 1, …, q."),
)
def e5(e: Evidence) -> str:
    pair = Pair(5, 9)
    shared = set(range(1, pair.b + 1)) & set(range(pair.p - 2 * pair.b + 1, pair.p + 1))
    e.equal(shared, {2}, "what the blocks of (5,9) share")

    def first(n: Term) -> Term:
        return z3.Or(n < b, n >= p + b)

    e.prove(
        "clipped", [*PAIR, p <= 3 * b], consistent(first), consistent(lambda n: z3.Not(first(n)))
    )
    return "in (5,9) both blocks hold the number 2"


@claim(
    "It must separate C and E. The valid shifts are E, as printed, and AE, ADE and ABDE.",
    strength="finite",
    method="exhaustive",
    scope="all 32 subsets",
    place="App. B.5, B.6",
    erratum=Erratum("typo", "A partition for (3,5) is consistent when it separates A and E."),
)
def e11(e: Evidence) -> None:
    pair = Pair(3, 5)
    e.equal(pair.contradictions(), [(3, 5)], "the list of contradictions")
    subsets = (subset for size in range(6) for subset in combinations(range(1, 6), size))
    valid = ["".join("ABCDE"[j - 1] for j in s) for s in subsets if _is_valid(pair, s)]
    e.equal(valid, ["E", "AE", "ADE", "ABDE"], "the list of shifts")
