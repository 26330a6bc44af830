"""A certified exponent within ε of f(λ), for any λ, by words or by tree blocks."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..model.exponent import f_enclosure, rates
from ..model.intervals import Enclosure
from ..model.rule import Lambda, Number, proportional, unit_fraction
from ..model.sequences import Pair
from ..support.arguments import one_of
from ..support.errors import LimitError
from ..support.files import StrPath, require_writable
from ..support.result import Certified, document
from .acceptance import require_accepted
from .families import (
    MAX_COUNTED_Q,
    Family,
    contracting_length,
    first_pair_reaching,
    ideal_exponent,
    simplest_between,
)

MIN_EPSILON = Fraction(1, 10**12)
MAX_WORD_Q = 10**15
_MAX_DEPTH = 2**53  # the largest that JSON readers keep exactly
_FLOAT_ERROR = 1e-15
_DIGITS = 18  # of an enclosure, at least


def _padded(value: Enclosure, lam: Fraction) -> Enclosure:
    """Wide enough for the checker's own arithmetic to confirm it.

    The checker needs f to stay below 1 − λ or so, so a tiny λ takes more digits.
    """
    digits = max(_DIGITS, len(str(math.ceil(1 / lam))) + 1)
    pad = Fraction(1, 10**digits)
    return Enclosure(value.lower - pad, value.upper + pad).rounded(digits)


def papers_best(lam: Fraction) -> tuple[str, Enclosure]:
    """The method and the exponent that the paper's own constructions reach, in the limit.

    Every μ ≤ 1/2 is a limit of pairs with a shift. Above 1/2, only the ratios (m+1)/(2m+1) have
    one, and the best of them lies next to μ(λ).
    """
    if lam <= Fraction(1, 3):
        return "levels", f_enclosure(lam)
    mu = rates(lam, f_enclosure(lam, 256))[1].upper
    below = int((1 - mu) / (2 * mu - 1))
    shiftable = [Pair.of(m + 1, 2 * m + 1) for m in (max(1, below), below + 1)]
    options = [("relays", f_enclosure(lam, relays=True))]
    for pair in shiftable:
        if pair.mu > lam:
            options.append(("levels", Family("levels", lam, pair).exponent))
    return max(options, key=lambda option: option[1])


@dataclass(frozen=True, repr=False)
class LowerBound(Certified):
    """A family of graphs whose exponent is certified to be at least f(λ) − ε.

    Words give Ω(n^(1+exponent)) switches, and tree blocks give Ω((n/log n)^(1+exponent)).

    Parameters
    ----------
    family
        The method, λ, the pair, and the length of the words or the depth of the trees.
    epsilon
        The ε.

    Examples
    --------
    >>> found = sb.lower_bound("1/3")
    >>> print(found.family.pair)
    (2,4)
    >>> float(found.exponent) == float(found.f)
    True
    """

    family: Family
    epsilon: Fraction

    @property
    def exponent(self) -> Enclosure:
        """The exponent of the family."""
        return _padded(self.family.exponent, self.family.lam)

    @property
    def f(self) -> Enclosure:
        """The exponent of the upper bound."""
        return _padded(f_enclosure(self.family.lam), self.family.lam)

    @cached_property
    def paper(self) -> tuple[str, Enclosure]:
        """The best of the paper's own methods at this λ, and its exponent."""
        return papers_best(self.family.lam)

    def _choice(self) -> dict[str, Any]:
        family = self.family
        return {
            "lambda": str(family.lam),
            "method": family.method,
            "p": family.pair.p,
            "q": family.pair.q,
            "depth": family.depth,
            "relays": family.relays,
        }

    def to_json(self) -> dict[str, Any]:
        return {
            **self._choice(),
            "exponent": float(self.exponent),
            "f": float(self.f),
            "epsilon": str(self.epsilon),
            "paper_method": self.paper[0],
            "paper_exponent": float(self.paper[1]),
            "enclosures": {"exponent": self.exponent.strings(), "f": self.f.strings()},
        }

    def document(self) -> dict[str, Any]:
        ends = {"exponent": self.exponent.strings(), "f": self.f.strings()}
        return document(
            "lower-bound",
            **self._choice(),
            claim={**ends, "epsilon": str(self.epsilon)},
            control_rate=str(self.family.control_rate),
            relay_rate=str(self.family.relay_rate),
        )


def lower_bound(
    lam: Lambda, *, epsilon: Number = "0.001", method: str = "words", out: StrPath | None = None
) -> LowerBound:
    """Certify a family of graphs whose runs have about n^(1+e) switches, with e ≥ f(λ) − ε.

    The graphs are not built: the certificate holds the premises of a theorem.

    Parameters
    ----------
    lam
        The λ of the rule.
    epsilon
        How near to f(λ) the exponent must be, down to 10^−12. Words also come within 1% of f.
    method
        ``words`` gives Ω(n^(1+e)), and loses only by taking a rational rate p/q. ``blocks`` gives
        Ω((n/log n)^(1+e)), and also loses to its relays. Its pairs have q ≤ 4,000, or are (q−2, q)
        for a λ very near 1. If none is near enough, the error names an ε that works.
    out
        A file for the certificate.

    Examples
    --------
    >>> found = sb.lower_bound("3/4", epsilon="1e-6")
    >>> round(float(found.exponent), 5)
    0.06276
    >>> float(found.f) - float(found.exponent) < 1e-6
    True
    """
    exact = proportional(lam)
    slack = unit_fraction("epsilon", epsilon)
    method = one_of("method", method, ("words", "blocks"))
    if slack < MIN_EPSILON:
        raise LimitError(f"epsilon={slack} is too small: the limit is 10^-12")
    if 1 - exact < MIN_EPSILON:
        raise LimitError(f"lambda={exact} is too near 1: the limit is 1 - 10^-12")
    require_writable(out)
    answer = _words(exact, slack) if method == "words" else _blocks(exact, slack)
    require_accepted(answer.document(), "the lower bound")
    if out is not None:
        answer.save(out)
    return answer


def _gap(bound: LowerBound) -> Fraction:
    """The most by which the exponent may lie below f."""
    return bound.f.upper - bound.exponent.lower


def word_families(lam: Fraction) -> Iterator[Family]:
    """Words for ever closer fractions p/q around the best rate μ(λ), in rising order of q."""
    mu = rates(lam, f_enclosure(lam, 256))[1].lower
    radius = min(mu - lam, 1 - mu) / 2
    last = None
    while True:
        ratio = simplest_between(mu - radius, mu + radius)
        pair = Pair.of(ratio.numerator, ratio.denominator)
        if pair.q > MAX_WORD_Q:
            return
        if pair != last:
            yield Family("words", lam, pair, contracting_length(pair))
        if radius < MIN_EPSILON**2:
            return
        last = pair
        radius /= 2


def _words(lam: Fraction, slack: Fraction) -> LowerBound:
    for family in word_families(lam):
        found = LowerBound(family, slack)
        # Near λ = 1, f itself is below any usual ε. The exponent should still be worth having.
        if _gap(found) <= min(slack, found.f.lower / 100):
            return found
    raise LimitError(f"no pair within the limits comes as near to f as epsilon={slack}")


def _block_pair(lam: Fraction, enough: float) -> Pair:
    """A small pair near μ(λ). Where μ is too near 1 for those, the nearest (q−2, q)."""
    q = round(2 / (1 - rates(lam, f_enclosure(lam))[1].lower))
    if q > MAX_COUNTED_Q:
        return Pair.of(q - 2, q)
    return first_pair_reaching(lam, enough, MAX_COUNTED_Q)


def _blocks(lam: Fraction, slack: Fraction) -> LowerBound:
    """The first pair that loses at most half of ε, at the least depth that then suffices."""
    f = float(f_enclosure(lam))
    pair = _block_pair(lam, f - slack / 2)

    def at_depth(depth: int) -> LowerBound:
        return LowerBound(Family("blocks", lam, pair, depth), slack)

    def reaches(depth: int) -> bool:
        return _gap(at_depth(depth)) <= slack

    if not reaches(_MAX_DEPTH):
        loss = 2 * (f - ideal_exponent(lam, pair)) + _FLOAT_ERROR
        raise LimitError(
            f"no pair within the limits comes as near to f as epsilon={slack}: "
            f"try {10 ** math.ceil(math.log10(loss)):g}"
        )
    deep_enough = 1
    while not reaches(deep_enough):
        deep_enough *= 2
    depths = range(1, deep_enough + 1)
    return at_depth(depths[bisect_left(depths, True, hi=deep_enough - 1, key=reaches)])
