"""Control sequences: colours, occurrence numbers, and the worked examples."""

from itertools import groupby, product
from math import gcd

import z3

from ...model.sequences import Pair, admissible_pairs
from .brackets import (
    GIVEN_COUNTS,
    PAIR,
    b,
    c,
    count,
    inside,
    laps,
    p,
    place,
    point,
    q,
    start,
    wrapped,
    x,
    y,
)
from .evidence import Evidence
from .registry import Erratum, claim
from .symbols import Formula, Term, holds_at, one_if, reals, unit, value_at

_INDUCTIVE = "one bracket, for all pairs; the induction is in prose"
_PRINTED = {
    Pair(2, 4): "12 23 34 41",
    Pair(3, 5): "123 234 345 451 512",
    Pair(5, 9): "12345 34567 56789 78912 91234 23456 45678 67891 89123",
    Pair(7, 9): "1234567 2345678 3456789 4567891 5678912 6789123 7891234 8912345 9123456",
}


def _written(pair: Pair) -> str:
    brackets = [pair.bracket(index) for index in range(1, pair.q + 1)]
    return " ".join("".join(map(str, bracket)) for bracket in brackets)


def _counted(pair: Pair, brackets: int, number: int) -> int:
    """How often a number occurs in the first brackets, from the table that counts them."""
    return int(pair.counts[brackets - 1, number - 1])


@claim(
    "Before each bracket, just the b inputs that follow it are in conflict with the node. So the "
    "bracket only creates conflicts, and brings their number to p+b.",
    strength="step",
    scope=_INDUCTIVE,
    place="App. B.3",
)
def colour_invariant(e: Evidence) -> None:
    def in_conflict(start: Term) -> Formula:
        return z3.And(place(x, start) >= p, place(x, start) < p + b)

    at_first = z3.And(x >= p, x < p + b)
    after_bracket = z3.Xor(in_conflict(start), inside(x))
    e.prove("start", PAIR, in_conflict(0) == at_first)
    e.prove("the bracket", PAIR, after_bracket == (place(x) < p + b))
    e.prove("the node switches", PAIR, z3.Not(after_bracket) == in_conflict(wrapped(start + b)))
    pair = Pair(3, 7)
    for number in range(1, pair.q + 1):
        expected = holds_at(at_first, point(pair, 0, number))
        e.equal(pair.inverted(number), expected, f"whether {number} starts in conflict")


@claim(
    "Let a share 1−φ of a node's edges be inputs, and let p/q = (λ+φ)/(1−φ). With p+b of every q "
    "inputs in conflict, the node is exactly on its threshold.",
    strength="full",
    place="App. B.2, B.3",
)
def on_the_threshold(e: Evidence) -> None:
    lam, phi, mu = reals("lam phi mu")
    share = mu + (1 - mu) / 2  # p/q + b/q
    premises = {"in range": unit(lam, phi), "mu": mu * (1 - phi) == lam + phi}
    e.prove("share", premises, (1 - phi) * share == (1 + lam) / 2)


@claim(
    "If c·b = W·q + a, the first c brackets hold x exactly c − 2W − 2[x<a] + H(x−a) − H(x) times. "
    "Numbers run from 0, modulo q, and H is 0 below p, 1 below p+b, and else 2.",
    strength="step",
    scope=f"{_INDUCTIVE}; the toolkit's formulas are compared with counting for q ≤ {{}}",
    sizes=(13, 50),
)
def occurrence_formula(e: Evidence) -> None:
    e.prove("start", PAIR, count(x, 0, 0, 0) == 0)
    onward = count(x, c + 1, laps + one_if(start + b >= q), wrapped(start + b))
    e.prove("one bracket", PAIR, onward == count(x) + one_if(inside(x)))

    pair = Pair(3, 7)
    formula = count(x)
    for brackets, number in product(range(1, pair.q + 1), repeat=2):
        found = value_at(formula, point(pair, brackets, number))
        e.equal(found, _counted(pair, brackets, number), f"the formula for {number} at {brackets}")
    for pair in admissible_pairs(e.size):
        rows = pair.counts.tolist()
        for brackets, row in enumerate(rows, 1):
            closed = [pair.occurrences(brackets, number) for number in range(1, pair.q + 1)]
            e.equal(closed, row, f"the counts of {pair} after {brackets} brackets")
            e.equal(pair.most(brackets), max(row), f"the largest count of {pair} at {brackets}")
        for limit in range(pair.p):
            within = sum(max(row) <= limit for row in rows)
            e.equal(pair.brackets_within(limit), within, f"the brackets of {pair} within {limit}")
    pair = Pair(7, 9)
    for u, v in product(range(1, pair.q + 1), repeat=2):
        shared = [index for index in range(1, pair.q + 1) if {u, v} <= set(pair.bracket(index))]
        lead = max(0, *(_counted(pair, index, u) - _counted(pair, index, v) for index in shared))
        e.equal(pair.leads[u - 1, v - 1], lead, f"the lead of {u} over {v} in {pair}")


@claim(
    "After any number of whole brackets, two occurrence numbers differ by at most 2. (Part of the "
    "way through a bracket they can differ by 3.)",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.3",
)
def occurrence_spread(e: Evidence) -> None:
    e.prove("spread", PAIR, count(x) - count(y) <= 2)
    # The fourth bracket of (4,6) begins with the number 4, and reaches the number 1 last.
    pair = Pair(4, 6)
    e.equal(_counted(pair, 4, 4) - _counted(pair, 3, 1), 3, "the gap inside a bracket")


@claim(
    "Among the inputs of its colour, a bracket takes those that have occurred least.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.3",
)
def least_used_first(e: Evidence) -> None:
    premises = {**PAIR, "x is taken": inside(x), "y has its colour": place(y) >= p + b}
    e.prove("order", premises, count(x) <= count(y))


@claim(
    "A control sequence repeats after q different brackets, which hold each number p times.",
    strength="finite",
    method="exhaustive",
    scope="admissible pairs with q ≤ {}",
    sizes=(30, 150),
    place="App. B.3",
)
def sequence_period(e: Evidence) -> None:
    for pair in admissible_pairs(e.size):
        e.equal(len({row.tobytes() for row in pair.present}), pair.q, f"the period of {pair}")
        e.equal(pair.bracket(pair.q + 1), pair.bracket(1), f"bracket q+1 of {pair}")
        e.equal(set(pair.counts[-1].tolist()), {pair.p}, f"the counts of {pair}")


@claim(
    "The printed control sequences, first colours and contradictions are right.",
    strength="finite",
    method="exact",
    scope="the pairs (2,4), (3,5), (5,9) and (7,9)",
    place="App. B.1 to B.6",
)
def sequence_examples(e: Evidence) -> None:
    for pair, printed in _PRINTED.items():
        e.equal(_written(pair), printed, f"the sequence of {pair}")
    e.equal([j for j in range(1, 10) if Pair(5, 9).inverted(j)], [6, 7], "the white inputs")
    e.equal(Pair(2, 4).contradictions(), [], "the contradictions of (2,4)")
    for pair, bracket, number, occurrence in (
        (Pair(3, 5), 3, 3, 3),
        (Pair(3, 5), 3, 5, 1),
        (Pair(7, 9), 3, 9, 1),
        (Pair(7, 9), 3, 3, 3),
        (Pair(7, 9), 6, 3, 4),
        (Pair(7, 9), 6, 7, 6),
    ):
        what = f"the occurrence of {number} in bracket {bracket} of {pair}"
        e.equal(_counted(pair, bracket, number), occurrence, what)


@claim(
    "b = (q−p)/2, as elsewhere in the paper.",
    strength="finite",
    method="exact",
    scope="the printed example (5,9)",
    place="App. B.3",
    erratum=Erratum("typo", "Each bracket moves on by b = (p−q)/2."),
)
def e10(e: Evidence) -> str:
    pair = Pair(5, 9)
    printed_b = (pair.p - pair.q) // 2
    second = "".join(str((printed_b + k) % pair.q + 1) for k in range(pair.p))
    e.require(second != _PRINTED[pair].split()[1], "the printed b gives the printed example")
    e.equal(_written(pair), _PRINTED[pair], "the sequence")
    return f"the printed b makes the second bracket ({second}), and the example has (34567)"


@claim(
    "If p ≥ b, a number that leaves the sequence is absent for exactly 2 brackets. If p < b, it "
    "can be absent for longer.",
    strength="full",
    scope="all pairs",
    place="App. B.3",
    erratum=Erratum(
        "misstatement",
        "A number that leaves the control sequence is always absent for exactly 2 brackets.",
        "None. The paper itself warns, at the end of App. B.7, that some statements need "
        "rewording if p < b, and that case needs no shift.",
    ),
)
def e12(e: Evidence) -> str:
    presence = groupby(Pair(1, 5).present[:, 0].tolist())
    absences = [len(list(stretch)) for is_present, stretch in presence if not is_present]
    e.equal(absences, [4], "the absences of 1 in (1,5)")
    first = wrapped(start + b)
    second = wrapped(first + b)
    third = wrapped(second + b)
    leaves = {**PAIR, "p is large": p >= b, "x leaves": z3.And(inside(x), z3.Not(inside(x, first)))}
    e.prove("it returns", leaves, z3.Not(inside(x, second)), inside(x, third))
    return "in (1,5) a number is absent for 4 brackets"


@claim(
    "Without contradictions, counts can still differ by 2. But no number of the next bracket is "
    "more than 1 ahead of any other number.",
    strength="step",
    scope="all pairs with p ≤ b+1, given occurrence-formula and contradiction-closed-form",
    place="App. B.4",
    erratum=Erratum(
        "misstatement",
        "Without contradictions, occurrence numbers differ by at most 1 at any point.",
        "None: the schedule looks only at the numbers of the next bracket.",
    ),
)
def e13(e: Evidence) -> str:
    e.equal(Pair(2, 4).contradictions(), [], "the contradictions of (2,4)")
    e.equal(Pair(2, 4).counts[1].tolist(), [1, 2, 1, 0], "the counts after two brackets")
    premises = {**PAIR, "no contradictions": p <= b + 1, "x is in the next bracket": inside(x)}
    e.prove("before a bracket", premises, count(x) - count(y) <= 1)
    return "(2,4) has no contradiction, and its counts reach 1, 2, 1, 0"


@claim(
    "The paper takes a fraction in lowest terms, and doubles p and q only if their sum is odd. For "
    "every such pair, b and q are coprime.",
    strength="finite",
    method="exhaustive",
    scope="all fractions with a denominator of up to {}",
    sizes=(60, 600),
    place="App. B.3",
    erratum=Erratum(
        "withdrawn",
        "b and q are coprime, as gcd(p,q) is 1 or 2.",
        "The reason alone would also admit (2,6), where gcd(b,q) = 2, but the paper's recipe "
        "never yields that pair.",
    ),
)
def e19(e: Evidence) -> None:
    pairs = {Pair.of(top, bottom) for bottom in range(e.size + 1) for top in range(1, bottom)}
    for pair in pairs:
        e.equal(gcd(pair.b, pair.q), 1, f"gcd(b,q) for {pair}")
    small = {pair for pair in pairs if pair.q <= e.size}
    e.require(small == set(admissible_pairs(e.size)), "the toolkit lists other pairs as admissible")
