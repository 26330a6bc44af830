"""A certified exponent within ε of f(λ), for any λ, by tree blocks."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from ...model.constructions.families import MAX_COUNTED_Q, Family, ideal_exponent, pairs_near
from ...model.exponent import f_enclosure, rates
from ...model.intervals import Enclosure
from ...model.rule import Lambda, Number, proportional, unit_fraction
from ...model.sequences import Pair
from ...support.errors import CheckError, LimitError
from ...support.files import StrPath, require_writable
from ...support.result import Certified, document
from ..checker import verify_document

MIN_EPSILON = Fraction(1, 10**12)
_PAD = Fraction(1, 10**18)


def _padded(value: Enclosure) -> Enclosure:
    """Wide enough for the checker's own arithmetic to confirm it."""
    return Enclosure(value.lower - _PAD, value.upper + _PAD).rounded(18)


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
    options = [("levels", Family("levels", lam, p).exponent) for p in shiftable if p.mu > lam]
    return max([("relays", f_enclosure(lam, 96, True)), *options], key=lambda option: option[1])


@dataclass(frozen=True, repr=False)
class LowerBound(Certified):
    """Tree blocks give Ω((n/log n)^(1+exponent)) switches, with exponent ≥ f − ``epsilon``."""

    family: Family
    epsilon: Fraction

    @property
    def exponent(self) -> Enclosure:
        """The exponent of the family."""
        return _padded(self.family.exponent)

    @property
    def f(self) -> Enclosure:
        """The exponent of the upper bound."""
        return _padded(f_enclosure(self.family.lam))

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


def _pairs(lam: Fraction) -> list[Pair]:
    """The small pairs near μ(λ). Where μ is too near 1 for those, the nearest (q−2, q)."""
    if 1 - lam < MIN_EPSILON:
        raise LimitError(f"lambda={lam} is too near 1: the limit is 1 - 10^-12")
    q = round(2 / (1 - rates(lam, f_enclosure(lam))[1].lower))
    return [Pair.of(q - 2, q)] if q > MAX_COUNTED_Q else pairs_near(lam, MAX_COUNTED_Q)


def lower_bound(
    lam: Lambda, *, epsilon: Number = "0.001", out: StrPath | None = None
) -> LowerBound:
    """Pick (p, q), a depth and the relay layers whose exponent is within ``epsilon`` of f(λ)."""
    exact, slack = proportional(lam), unit_fraction("epsilon", epsilon)
    if slack < MIN_EPSILON:
        raise LimitError(f"epsilon={slack} is too small: the limit is 10^-12")
    require_writable(out)
    f, pairs = float(f_enclosure(exact)), _pairs(exact)
    pair = max(pairs, key=lambda pair: min(f - slack / 2, ideal_exponent(exact, pair)))
    first = Family("blocks", exact, pair)

    def reaches(depth: int) -> bool:
        found = LowerBound(replace(first, depth=depth), slack)
        return found.f.upper - found.exponent.lower <= slack

    depths = range(1, 2**53)
    if not reaches(depths[-1]):
        nearest = 10 ** math.ceil(math.log10(2 * (f - ideal_exponent(exact, pair)) + 1e-15))
        raise LimitError(
            f"no pair within the limits comes as near to f as epsilon={slack}: try {nearest:g}"
        )
    top = next(bits for bits in range(54) if reaches(2**bits))
    depth = depths[bisect_left(depths, True, 0, 2**top - 1, key=reaches)]
    answer = LowerBound(replace(first, depth=depth), slack)
    if not (verdict := verify_document(answer.document())):
        raise CheckError(f"the lower bound failed its check: {verdict.reason}")
    if out is not None:
        answer.save(out)
    return answer
