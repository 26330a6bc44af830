"""Lossless gadgets, for every pair. docs/gadget-proofs.md has the proofs."""

import math
import random
from fractions import Fraction

import z3

from ...constructions.families import Family, contracting_length
from ...constructions.gadgets.catalogue import catalogue
from ...constructions.gadgets.lossless import smallest_gadget
from ...constructions.plans.words import WordPlan
from ...model.exponent import f_enclosure
from ...model.intervals import Enclosure, ball, precision
from ...model.sequences import Pair, admissible_pairs
from ...support.clock import Clock
from ..checker import verify_document
from .evidence import Evidence
from .registry import claim
from .symbols import Point, Term, ints, one_if, reals, value_at

c, n = ints("c n")
beta, phi, t = reals("beta phi t")

# n + t stands for c·β + φ, with t its fractional part. That keeps every formula linear.
_PHASE = {
    "beta is below 1/2": z3.And(beta > 0, 2 * beta < 1),
    "phi is a phase": z3.And(phi >= 0, phi < 1),
    "t is a fractional part": z3.And(t >= 0, t < 1),
}
_QUARTER = z3.Q(1, 4)
_HALF = z3.Q(1, 2)


def _floor(step: int) -> Term:
    """⌊(c + step)·β + φ⌋, for a step from −1 to 1."""
    return n + one_if(t + step * beta >= 1) - one_if(t + step * beta < 0)


def _count(step: int) -> Term:
    """o(c + step)."""
    return c + step - _floor(step) - _floor(step - 1)


def _line(step: int) -> Term:
    """A(c + step) = μ·(c + step) + β + 1/2, with μ = 1 − 2β."""
    return c + step - 2 * (n + t - phi + step * beta) + beta + _HALF


def _smooth(step: int) -> Term:
    """S(c + step)."""
    return (7 * (_count(step) + _HALF) + _line(step)) / 8


def _phase(pair: Pair, number: int) -> Fraction:
    return Fraction((-pair.b - number) % pair.q, pair.q)


@claim(
    "Give an input the phase φ and the count o(c) = c − ⌊cβ+φ⌋ − ⌊(c−1)β+φ⌋. It moves by 0 or 1, "
    "stays within 2 of μc + β, and has the parity of c unless the fractional part of cβ+φ is "
    "below β.",
    strength="full",
    scope="all integers c, 0 < β < 1/2 and 0 ≤ φ < 1, with μ = 1 − 2β",
)
def phase_counts(e: Evidence) -> None:
    move = _count(1) - _count(0)
    e.prove("the steps", _PHASE, move >= 0, move <= 1)
    deviation = _count(0) + _HALF - _line(0)
    e.prove("the distance", _PHASE, deviation > -2, deviation < 2)
    e.prove("the parity", _PHASE, ((c - _count(0)) % 2 == 1) == (t < beta))

    pair = Pair(5, 9)
    slope = Fraction(pair.b, pair.q)
    for number in range(1, pair.q + 1):
        for index in range(1, 4):
            whole, part = divmod((index - 1) * slope + _phase(pair, number), 1)
            point: Point = {c: index - 1, beta: slope, n: whole, t: part}
            e.equal(value_at(move, point), int(number in pair.bracket(index)), "the toolkit's step")


@claim(
    "Smoothing the counts gives maps with slopes of at most κ = 1 − (1−μ)/8. If κ^K ≤ 1/8, then on "
    "words of K letters every input has the right count whenever its consumer switches.",
    strength="step",
    scope="one map, and the last step, for all parameters; composing K maps is in prose",
)
def words_contract(e: Evidence) -> None:
    slope = _smooth(1) - _smooth(0)
    e.prove("the slopes", _PHASE, slope >= (1 - 2 * beta) / 8, slope <= 1 - 2 * beta / 8)
    gap = _smooth(0) - _line(0)
    e.prove("near the line", _PHASE, gap > -2, gap < 2)
    (error,) = reals("error")
    premises = {**_PHASE, "K maps leave a small error": z3.And(-error < _QUARTER, error < _QUARTER)}
    value = _smooth(0) + error
    e.prove("the input's value", premises, value > _count(0), value < _count(0) + 1)
    for pair in (Pair(2, 4), Pair(5, 7), Pair(11, 13)):
        kappa = 1 - (1 - pair.mu) / 8
        length = contracting_length(pair)
        is_least = kappa**length <= Fraction(1, 8) < kappa ** (length - 1)
        e.require(is_least, f"the toolkit's length for {pair} is not the least that contracts")


class _Timetable:
    """The maps of docs/gadget-proofs.md for one pair, in exact fractions."""

    def __init__(self, pair: Pair) -> None:
        self.pair = pair
        self.beta = Fraction(pair.b, pair.q)

    def count(self, letter: int, switch: int) -> int:
        position = switch * self.pair.b + letter
        return switch - position // self.pair.q - (position - self.pair.b) // self.pair.q

    def line(self, value: Fraction) -> Fraction:
        return self.pair.mu * value + self.beta + Fraction(1, 2)

    def _at_integer(self, letter: int, switch: int) -> Fraction:
        middle = self.count(letter, switch) + Fraction(1, 2)
        return (7 * middle + self.line(Fraction(switch))) / 8

    def smooth(self, letter: int, value: Fraction) -> Fraction:
        below = math.floor(value)
        low = self._at_integer(letter, below)
        return low + (value - below) * (self._at_integer(letter, below + 1) - low)

    def unsmooth(self, letter: int, value: Fraction) -> Fraction:
        below = math.floor((value - 3) / self.pair.mu) - 2  # S stays within 2 of the line
        while self._at_integer(letter, below + 1) <= value:
            below += 1
        low = self._at_integer(letter, below)
        return below + (value - low) / (self._at_integer(letter, below + 1) - low)


@claim(
    "By the timetable of words that contract, an input's value lies strictly between its due count "
    "and the next when its consumer switches.",
    strength="finite",
    method="exact",
    scope="all inputs of one random word and switch for each pair with q ≤ {}",
    sizes=(5, 21),
)
def word_timetable(e: Evidence) -> None:
    draw = random.Random(e.seed)
    for pair in e.each(admissible_pairs(e.size)):
        maps = _Timetable(pair)
        word = [draw.randrange(pair.q) for _ in range(contracting_length(pair))]
        switch = draw.randrange(-100, 100)
        time = Fraction(switch)
        for letter in word:
            time = maps.unsmooth(letter, time)
        shared = maps.line(
            time
        )  # the level above reads this time, through all letters but the last
        for letter in reversed(word[:-1]):
            shared = maps.smooth(letter, shared)
        for letter in range(pair.q):
            due = maps.count(letter, switch)
            e.require(due < maps.smooth(letter, shared) < due + 1, f"input {letter} of {pair}")


@claim(
    "Pairs without a shift have small lossless gadgets too: each wiring of the catalogue "
    "has an invariant, which the checker of documents accepts.",
    strength="finite",
    method="exact",
    scope="the catalogue up to q = {}; that an invariant covers all numbers of levels is part of "
    "coq-checker-is-sound",
    sizes=(7, 19),
)
def small_gadgets(e: Evidence) -> str:
    sizes = []
    for pair in e.each(pair for pair in catalogue() if pair.q <= e.size):
        found = smallest_gadget(pair, Clock())
        e.equal(found.evidence, "invariant", f"the evidence for {pair}")
        verdict = verify_document(found.document())
        e.require(verdict.valid, f"{pair}: {verdict.reason}")
        sizes.append(f"{pair} has {found.classes}")
    return f"classes a level and colour: {', '.join(sizes)}"


@claim(
    "The graphs of the lossless gadget for (5,7) at λ = 33/52 keep switches/n^(1+e) within a "
    "factor of 2, where e is within 10^−5 of f.",
    strength="finite",
    method="exact",
    scope="10, 18 and 26 levels, from the first and last states; a deep run also replays them",
)
def words_keep_the_exponent(e: Evidence) -> str:
    wiring = catalogue()[Pair(5, 7)].smallest()
    family = Family("words", Fraction(33, 52), Pair(5, 7), wiring.length)
    gap = f_enclosure(family.lam).upper - family.exponent.lower
    e.require(gap < Fraction(1, 10**5), "e is far from f")
    ratios = []
    for levels in (10, 18, 26):
        plan = WordPlan(family, levels, 0, wiring)
        if e.deep:
            run = plan.construct("majority")
            e.require(verify_document(run.document()).valid, f"{levels} levels do not replay")
            e.equal(run.switches(), plan.total_switches(), "the switches")
        with precision(96):
            power = ball(plan.nodes()) ** (1 + family.exponent.ball())
            ratios.append(Enclosure.of(ball(plan.total_switches()) / power))
    least = min(ratio.lower for ratio in ratios)
    most = max(ratio.upper for ratio in ratios)
    found = f"the ratio is {float(least):.3f} to {float(most):.3f}"
    e.require(0 < most <= 2 * least, found)
    return found
