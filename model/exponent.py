"""The exponent f(λ), its maximiser φ*, the input rate μ, and the relay exponent f̂.

f is the maximum over φ of ln((1−φ)/(λ+φ)) / ln((1−φ)/φ). With μ = (λ+φ)/(1−φ) it is the root in
(0, 1−λ) of the increasing function

    h(x) = (1−x)·ln(λ/(1−x)) + x·ln(κ·(1+λ)/x),    κ = 1,

and then μ = λ/(1−f) and φ* = (μ−λ)/(1+μ). For f̂ take κ = (1+λ)/(1−λ). docs/theorem.md has the
derivation.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ..support.arguments import whole
from ..support.errors import InputError, UndecidedError
from ..support.result import Result
from .intervals import Ball, Enclosure, ball, precision
from .rule import Lambda, Number, proportional, unit_fraction

MAX_DIGITS = 100_000
_SMALL_DENOMINATOR = 64


def objective(lam: Ball, phi: Ball) -> Ball:
    """The function g whose maximum over φ is f."""
    return ((1 - phi) / (lam + phi)).log() / ((1 - phi) / phi).log()


def _h(x: Ball, lam: Ball, kappa: Ball) -> Ball:
    return (1 - x) * (lam / (1 - x)).log() + x * (kappa * (1 + lam) / x).log()


def _guard_bits(lam: Fraction) -> int:
    """Extra precision for λ near 0 or 1, where h loses digits."""
    return 40 + 3 * int(1 / (lam * (1 - lam))).bit_length()


def _root(lam: Fraction, kappa: Fraction, bits: int) -> Ball:
    """A hint only. h is concave, so Newton's steps from the left rise to its root."""
    guard = _guard_bits(lam)
    with precision(bits + 2 * guard):
        a, k = ball(lam), ball(kappa)
        x = _root(lam, kappa, bits // 2) if bits > 1000 else ball((1 - lam) ** 2 / 4096).mid()
        for _ in range(400):
            step = (_h(x, a, k) / (k * (1 + a) * (1 - x) / (a * x)).log()).mid()
            x = (x - step).mid()
            if abs(step) < ball(2) ** -(bits + guard + 2):
                break
    return x


@lru_cache(maxsize=4096)
def f_enclosure(lam: Fraction, bits: int = 96, relays: bool = False) -> Enclosure:
    """f(λ), or f̂(λ), within 2^−bits. It is a point when the value is a small rational."""
    kappa = (1 + lam) / (1 - lam) if relays else Fraction(1)
    guard = _guard_bits(lam)
    with precision(bits + 2 * guard):
        a, k = ball(lam), ball(kappa)
        x, radius = _root(lam, kappa, bits), ball(2) ** -(bits + guard)
        low, high = (x - radius).mid(), (x + radius).mid()
        if not (low > 0 and high < 1 - a and _h(low, a, k) < 0 < _h(high, a, k)):
            raise UndecidedError(f"could not enclose f at lambda={lam}")
    found = Enclosure(Enclosure.of(low).lower, Enclosure.of(high).upper)
    guess = found.lower.limit_denominator(_SMALL_DENOMINATOR)
    if found.lower <= guess <= found.upper:
        top, rest = guess.numerator, guess.denominator - guess.numerator
        if (lam / (1 - guess)) ** rest * (kappa * (1 + lam) / guess) ** top == 1:
            return Enclosure(guess, guess)
    return found


def rates(lam: Fraction, f: Enclosure) -> tuple[Enclosure, Enclosure]:
    """The optimal (φ, μ) that go with the exponent ``f``. Both increase with it."""
    low, high = lam / (1 - f.lower), lam / (1 - f.upper)
    return Enclosure((low - lam) / (1 + low), (high - lam) / (1 + high)), Enclosure(low, high)


@dataclass(frozen=True, repr=False)
class Exponent(Result):
    """Enclosures of f, φ*, μ, f̂ and the φ of f̂, at one λ."""

    lam: Fraction
    f: Enclosure
    phi: Enclosure
    mu: Enclosure
    f_hat: Enclosure
    phi_hat: Enclosure

    @property
    def enclosures(self) -> dict[str, Enclosure]:
        """The enclosures by name."""
        return {name: getattr(self, name) for name in ("f", "phi", "mu", "f_hat", "phi_hat")}

    def to_json(self) -> dict[str, Any]:
        return {
            "lambda": str(self.lam),
            **{name: float(value) for name, value in self.enclosures.items()},
            "enclosures": {name: value.strings() for name, value in self.enclosures.items()},
        }

    def rows(self) -> list[dict[str, Any]]:
        return [
            dict(zip(("quantity", "lower", "upper"), (name, *value.strings()), strict=True))
            for name, value in self.enclosures.items()
        ]


def exponent(lam: Lambda, *, digits: int = 15) -> Exponent:
    """f, φ*, μ, f̂ and its φ, each in an enclosure narrower than 10^−digits."""
    exact, places = proportional(lam), whole("digits", digits, 1, MAX_DIGITS) + 2
    places = max(places, 16 + len(str(int(1 / (1 - exact)))))  # enough for a good float
    f, f_hat = (f_enclosure(exact, 10 * places // 3, relays) for relays in (False, True))
    values = (f, *rates(exact, f), f_hat, rates(exact, f_hat)[0])
    return Exponent(exact, *(value.rounded(places) for value in values))


def lambda_from_mu(mu: Number, *, digits: int = 15) -> Enclosure:
    """The λ whose optimal input rate is μ. There is one for μ above about 0.27846."""
    rate, digits = unit_fraction("mu", mu), whole("digits", digits, 1, 1000)
    low, high = Fraction(0), rate
    with precision(4 * digits + 2 * _guard_bits(rate) + 200):
        if not ball(rate).log() + 1 + ball(rate) > 0:
            raise InputError(f"mu={rate} is optimal for no lambda: give 0.27847 <= mu < 1")
        while high - low > Fraction(1, 10 ** (digits + 1)):
            middle = (low + high) / 2
            side = _h(ball(1 - middle / rate), ball(middle), ball(1))  # positive if μ(λ) < μ
            if side > 0:
                low = middle
            elif side < 0:
                high = middle
            else:
                raise UndecidedError(f"could not enclose lambda at mu={rate}")
    return Enclosure(low, high).rounded(digits + 1)
