"""Control sequences: colours, occurrence numbers, and the worked examples."""

from itertools import groupby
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
    q,
    start,
    wrapped,
    x,
    y,
)
from .evidence import Evidence
from .registry import Erratum, claim
from .symbols import Term, one_if, reals, unit

_INDUCTIVE = "an inductive invariant, for all pairs"
_FIVE_NINE = "12345 34567 56789 78912 91234 23456 45678 67891 89123"


def _text(pair: Pair) -> str:
    return " ".join("".join(map(str, pair.bracket(i))) for i in range(1, pair.q + 1))


@claim(
    "Before each bracket, just the b inputs that follow it conflict with the node. So a bracket "
    "only creates conflicts, and brings their number to p+b.",
    strength="step",
    scope=_INDUCTIVE,
    place="App. B.3",
)
def colour_invariant(e: Evidence) -> None:

    def conflicts(start: Term) -> Term:
        return z3.And(place(x, start) >= p, place(x, start) < p + b)

    after_bracket = z3.Xor(conflicts(start), inside(x))
    e.prove("start", PAIR, conflicts(0) == z3.And(x + 1 > p, x + 1 <= p + b))
    e.prove("the bracket", PAIR, after_bracket == (place(x) < p + b))
    e.prove("the node switches", PAIR, z3.Not(after_bracket) == conflicts(wrapped(start + b)))


@claim(
    "With μ = p/q, a node with p+b of its q inputs in conflict is exactly on its threshold.",
    strength="full",
    place="App. B.2, B.3",
)
def on_the_threshold(e: Evidence) -> None:
    lam, phi, mu = reals("lam phi mu")
    share = mu + (1 - mu) / 2
    e.prove(
        "share", [unit(lam, phi), mu * (1 - phi) == lam + phi], (1 - phi) * share == (1 + lam) / 2
    )


@claim(
    "If c·b = W·q + a, the first c brackets hold x exactly c − 2W − 2[x<a] + H(x−a) − H(x) times."
    " Numbers run from 0, modulo q, and H is 0 below p, 1 below p+b, and else 2.",
    strength="step",
    scope=_INDUCTIVE + "; the toolkit's formulas are compared with counting for q ≤ {}",
    sizes=(20, 50),
)
def occurrence_formula(e: Evidence) -> None:
    e.prove("start", PAIR, count(x, 0, 0, 0) == 0)
    onward = count(x, c + 1, laps + one_if(start + b >= q), wrapped(start + b))
    e.prove("one bracket", PAIR, onward == count(x) + one_if(inside(x)))
    for pair in admissible_pairs(e.size):
        for i, row in enumerate(pair.counts.tolist(), 1):
            formula = [pair.occurrences(i, number) for number in range(1, pair.q + 1)]
            e.equal((formula, pair.most(i)), (row, max(row)), f"the count for {pair} at {i}")


@claim(
    "After any number of whole brackets, two occurrence numbers differ by at most 2. (Part of the"
    " way through a bracket they can differ by 3.)",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.3",
)
def occurrence_spread(e: Evidence) -> None:
    e.prove("spread", PAIR, count(x) - count(y) <= 2)
    e.equal(int(Pair(4, 6).counts[3, 3] - Pair(4, 6).counts[2, 0]), 3, "the gap inside a bracket")


@claim(
    "Among the inputs of its colour, a bracket takes those that have occurred least.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.3",
)
def least_used_first(e: Evidence) -> None:
    e.prove("order", [*PAIR, inside(x), place(y) >= p + b], count(x) <= count(y))


@claim(
    "A period has q different brackets, and holds each number p times.",
    strength="finite",
    method="exhaustive",
    scope="admissible pairs with q ≤ {}",
    sizes=(40, 150),
    place="App. B.3",
)
def sequence_period(e: Evidence) -> None:
    for pair in admissible_pairs(e.size):
        e.equal(len({row.tobytes() for row in pair.present}), pair.q, f"the period of {pair}")
        e.equal(pair.bracket(pair.q + 1), pair.bracket(1), f"bracket q+1 of {pair}")
        e.equal(set(pair.counts[-1].tolist()), {pair.p}, f"the counts of {pair}")


@claim(
    "The printed sequences, first colours and contradictions are right.",
    strength="finite",
    method="exact",
    scope="the pairs (2,4), (3,5), (5,9) and (7,9)",
    place="App. B.1 to B.6",
)
def sequence_examples(e: Evidence) -> None:
    seven_nine = "1234567 2345678 3456789 4567891 5678912 6789123 7891234 8912345 9123456"
    printed = {(2, 4): "12 23 34 41", (3, 5): "123 234 345 451 512", (5, 9): _FIVE_NINE}
    for pair, text in (printed | {(7, 9): seven_nine}).items():
        e.equal(_text(Pair(*pair)), text, f"the sequence of {pair}")
    e.equal([j for j in range(1, 10) if Pair(5, 9).inverted(j)], [6, 7], "the white inputs")
    e.equal(Pair(2, 4).contradictions(), [], "the contradictions of (2,4)")
    e.equal(Pair(3, 5).counts[2, [2, 4]].tolist(), [3, 1], "3 and 5 in bracket 3 of (3,5)")
    found = Pair(7, 9).counts[[2, 2, 5, 5], [8, 2, 2, 6]].tolist()
    e.equal(found, [1, 3, 4, 6], "9 and 3 in bracket 3, and 3 and 7 in bracket 6, of (7,9)")


@claim(
    "b = (q−p)/2, as elsewhere in the paper.",
    strength="finite",
    method="exact",
    scope="the printed example (5,9)",
    place="App. B.3",
    erratum=Erratum("typo", "b = (p−q)/2."),
)
def e10(e: Evidence) -> str:
    second = "".join(str(((5 - 9) // 2 + k) % 9 + 1) for k in range(5))
    e.require(second != _FIVE_NINE.split()[1], "the printed b gives the printed example")
    e.equal(_text(Pair(5, 9)), _FIVE_NINE, "the sequence")
    return f"the printed b makes the second bracket ({second}), and the example has (34567)"


@claim(
    "That holds when p ≥ b. Nothing rests on the other case.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.3",
    erratum=Erratum("misstatement", "A number is always absent for exactly 2 brackets in a row."),
)
def e12(e: Evidence) -> str:
    absences = groupby(Pair(1, 5).present[:, 0].tolist())
    e.equal([len(list(run)) for present, run in absences if not present], [4], "the gap in (1,5)")
    later = [wrapped(start + b), wrapped(start + 2 * b), wrapped(wrapped(start + 2 * b) + b)]
    leaves = [*PAIR, p >= b, inside(x), z3.Not(inside(x, later[0]))]
    e.prove("it returns", leaves, z3.Not(inside(x, later[1])), inside(x, later[2]))
    return "in (1,5) a number is absent for 4 brackets"


@claim(
    "That holds within a bracket. It is enough, because a number outside the bracket that is two "
    "behind does not need its group until that has caught up.",
    strength="step",
    scope=GIVEN_COUNTS,
    place="App. B.4",
    erratum=Erratum(
        "misstatement", "Without contradictions, counts differ by at most 1 at any point."
    ),
)
def e13(e: Evidence) -> str:
    e.equal(Pair(2, 4).contradictions(), [], "the contradictions of (2,4)")
    e.equal(Pair(2, 4).counts[1].tolist(), [1, 2, 1, 0], "the counts after two brackets")
    e.prove("before a bracket", [*PAIR, p <= b + 1, inside(x)], count(x) - count(y) <= 1)
    return "(2,4) has no contradiction, and its counts reach 1, 2, 1, 0"


@claim(
    "gcd(b,q) = 1 for the reduced fraction, doubled only if its sum is odd.",
    strength="finite",
    method="exhaustive",
    scope="all p < q ≤ {}",
    sizes=(100, 600),
    place="App. B.3",
    erratum=Erratum("misstatement", "gcd(b,q) = 1 because gcd(p,q) is 1 or 2."),
)
def e19(e: Evidence) -> str:
    e.equal((gcd(2, 6), gcd(Pair(2, 6).b, 6)), (2, 2), "gcd(p,q) and gcd(b,q) for (2,6)")
    for pair in {Pair.of(top, bottom) for bottom in range(e.size + 1) for top in range(1, bottom)}:
        e.equal(gcd(pair.b, pair.q), 1, f"gcd(b,q) for {pair}")
    return "(2,6) has gcd(b,q) = 2"
