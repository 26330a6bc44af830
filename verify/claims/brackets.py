"""The control sequence in linear arithmetic, so that z3 can reason about every pair at once.

Numbers run from 0 here. After c brackets, c·b = laps·q + start, and the next bracket is the p
numbers from ``start`` on. The claim ``occurrence-formula`` shows that ``count`` is right.
"""

from collections.abc import Callable

import z3

from ...model.sequences import Pair
from .symbols import Formula, Point, Term, ints, one_if

p, b, c, laps, start, x, y = ints("p b c laps start x y")
q = p + 2 * b

PAIR = {
    "a pair": z3.And(p >= 1, b >= 1),
    "numbers in range": z3.And([z3.And(value >= 0, value < q) for value in (start, x, y)]),
}
GIVEN_COUNTS = "all pairs, given occurrence-formula, whose induction is in prose"


def point(pair: Pair, brackets: int, number: int) -> Point:
    """The variables for a pair after so many brackets. ``number`` runs from 1, as in the model."""
    whole_laps, rest = divmod(brackets * pair.b, pair.q)
    return {p: pair.p, b: pair.b, c: brackets, laps: whole_laps, start: rest, x: number - 1}


def wrapped(value: Term) -> Term:
    """A value from −q to 2q−1, modulo q."""
    return z3.If(value < 0, value + q, z3.If(value >= q, value - q, value))


def place(number: Term, start: Term = start) -> Term:
    """How far a number lies after the start of the bracket."""
    return wrapped(number - start)


def inside(number: Term, start: Term = start) -> Formula:
    """Whether the bracket holds the number."""
    return place(number, start) < p


def wait(position: Term) -> Term:
    """0 in the bracket, 1 for the b numbers after it, and 2 for the last b."""
    return one_if(position >= p) + one_if(position >= p + b)


def count(number: Term, c: Term = c, laps: Term = laps, start: Term = start) -> Term:
    """The occurrences of a number before this bracket."""
    return c - 2 * laps - 2 * one_if(number < start) + wait(place(number, start)) - wait(number)


def standard_shift(number: Term) -> Term:
    """1 for the last b numbers, and for the first one too if p ≥ 2b+2."""
    return one_if(z3.Or(number >= p + b, z3.And(number == 0, p >= 2 * b + 2)))


def shifted_count(number: Term) -> Term:
    """The occurrences of a number, plus its standard shift."""
    return count(number) + standard_shift(number)


def late(number: Term) -> Formula:
    """The numbers that the standard shift leaves two rounds behind."""
    return z3.And(number >= 1, number < p - 2 * b - 1)


def consistent(block: Callable[[Term], Formula]) -> Formula:
    """Two numbers of the block do not contradict each other in this bracket."""
    both = z3.And(block(x), block(y), inside(x), inside(y))
    return z3.Implies(both, count(x) - count(y) <= 1)
