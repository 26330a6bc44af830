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
from .intervals import Ball, Enclosure, ball, decimal_text, precision
from .rule import Lambda, Number, proportional, unit_fraction

MAX_DIGITS = 100_000
_SMALL_DENOMINATOR = 64
_CHEAP_BITS = 1000  # up to here, all of Newton's steps are taken at the full precision
_MOST_NEWTON_STEPS = 400
_FLOAT_DIGITS = 16


def objective(lam: Ball, phi: Ball) -> Ball:
    """The function g whose maximum over φ is f."""
    return ((1 - phi) / (lam + phi)).log() / ((1 - phi) / phi).log()


def h(x: Ball, lam: Ball, kappa: Ball) -> Ball:
    """The function whose root is f for κ = 1."""
    return (1 - x) * (lam / (1 - x)).log() + x * (kappa * (1 + lam) / x).log()


def _guard_bits(lam: Fraction) -> int:
    """Extra precision for λ near 0 or 1, where h loses digits."""
    return 40 + 3 * int(1 / (lam * (1 - lam))).bit_length()


def _root(lam: Fraction, kappa: Fraction, bits: int) -> Ball:
    """A hint only. h is concave, so Newton's steps from the left rise to its root."""
    guard = _guard_bits(lam)
    with precision(bits + 2 * guard):
        lam_ball = ball(lam)
        kappa_ball = ball(kappa)
        if bits > _CHEAP_BITS:
            x = _root(lam, kappa, bits // 2)  # each step doubles the digits, so few are left
        else:
            x = ball((1 - lam) ** 2 / 4096).mid()  # well to the left of the root
        for _ in range(_MOST_NEWTON_STEPS):
            slope = (kappa_ball * (1 + lam_ball) * (1 - x) / (lam_ball * x)).log()
            step = (h(x, lam_ball, kappa_ball) / slope).mid()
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
        hint = _root(lam, kappa, bits)
        radius = ball(2) ** -(bits + guard)
        low = (hint - radius).mid()
        high = (hint + radius).mid()
        is_in_domain = low > 0 and high < 1 - ball(lam)
        changes_sign = h(low, ball(lam), ball(kappa)) < 0 < h(high, ball(lam), ball(kappa))
        if not (is_in_domain and changes_sign):
            raise UndecidedError(f"could not enclose f at lambda={lam}")
        found = Enclosure(Enclosure.of(low).lower, Enclosure.of(high).upper)
    guess = found.lower.limit_denominator(_SMALL_DENOMINATOR)
    if found.lower <= guess <= found.upper and _is_root(guess, lam, kappa):
        return Enclosure(guess, guess)
    return found


def _is_root(x: Fraction, lam: Fraction, kappa: Fraction) -> bool:
    """Whether h(x) = 0 exactly. For x = a/b, exp(b·h(x)) is rational."""
    first = (lam / (1 - x)) ** (x.denominator - x.numerator)
    second = (kappa * (1 + lam) / x) ** x.numerator
    return first * second == 1


def rates(lam: Fraction, f: Enclosure) -> tuple[Enclosure, Enclosure]:
    """The optimal (φ, μ) that go with the exponent ``f``. Both increase with it."""
    mu = Enclosure(*(lam / (1 - end) for end in f))
    phi = Enclosure(*((end - lam) / (1 + end) for end in mu))
    return phi, mu


@dataclass(frozen=True, repr=False)
class Exponent(Result):
    """The exponent at one λ, and the rates that go with it. Each is an ``Enclosure``.

    Parameters
    ----------
    lam
        λ as a fraction.
    f
        The longest run on n nodes has Θ(n^(1+f)) switches.
    phi
        φ*, the share of its edges on which a node of the worst graphs passes conflicts on.
    mu
        μ, how often the inputs of such a node switch for each switch of its own.
    f_hat, phi_hat
        The smaller exponent that the paper reaches for every λ with relay nodes, and its φ.

    Examples
    --------
    >>> sb.exponent("1/3")
    Exponent(f=0.333333, phi=0.111111, mu=0.5, f_hat=0.255188, phi_hat=0.0788973, lambda=1/3)
    """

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
            **{name: float(value) for name, value in self.enclosures.items()},
            "lambda": str(self.lam),
            "enclosures": {name: value.strings() for name, value in self.enclosures.items()},
        }

    def rows(self) -> list[dict[str, Any]]:
        return [
            {
                "quantity": name,
                "lower": decimal_text(value.lower),
                "upper": decimal_text(value.upper),
            }
            for name, value in self.enclosures.items()
        ]


def exponent(lam: Lambda, *, digits: int = 15) -> Exponent:
    """Compute the exponent f(λ): the longest run on n nodes has Θ(n^(1+f)) switches.

    f is the maximum of ln((1−φ)/(λ+φ)) / ln((1−φ)/φ) over 0 < φ ≤ (1−λ)/2.

    Parameters
    ----------
    lam
        λ, with 0 < λ < 1.
    digits
        Each range is narrower than 10^−digits.

    Examples
    --------
    >>> sb.exponent("1/3").f
    Enclosure(1/3, 1/3)
    >>> f"{sb.exponent('1/2', digits=30).f:.25f}"
    '0.1892896249152317626023947'
    """
    exact = proportional(lam)
    places = whole("digits", digits, 1, MAX_DIGITS) + 2
    leading_zeros = len(str(int(1 / (1 - exact))))  # f is small where λ is near 1
    places = max(places, _FLOAT_DIGITS + leading_zeros)
    bits = 10 * places // 3  # 2^10 > 10^3
    f = f_enclosure(exact, bits, False)
    f_hat = f_enclosure(exact, bits, True)
    phi, mu = rates(exact, f)
    phi_hat, _ = rates(exact, f_hat)
    return Exponent(exact, *(value.rounded(places) for value in (f, phi, mu, f_hat, phi_hat)))


def lambda_from_mu(mu: Number, *, digits: int = 15) -> Enclosure:
    """Compute the λ whose optimal input rate is μ, which inverts ``exponent(lam).mu``.

    Parameters
    ----------
    mu
        μ. There is such a λ for μ above about 0.27846, where ln μ + 1 + μ = 0.
    digits
        The range is narrower than 10^−digits.

    Examples
    --------
    >>> f"{sb.lambda_from_mu('1/2'):.6f}"
    '0.333333'
    """
    rate = unit_fraction("mu", mu)
    digits = whole("digits", digits, 1, 1000)
    low = Fraction(0)
    high = rate
    with precision(4 * digits + 2 * _guard_bits(rate) + 200):
        if not ball(rate).log() + 1 + ball(rate) > 0:
            raise InputError(f"mu={rate} is optimal for no lambda: give 0.27847 <= mu < 1")
        while high - low > Fraction(1, 10 ** (digits + 1)):
            middle = (low + high) / 2
            side = h(ball(1 - middle / rate), ball(middle), ball(1))  # positive if μ(λ) < μ
            if side > 0:
                low = middle
            elif side < 0:
                high = middle
            else:
                raise UndecidedError(f"could not enclose lambda at mu={rate}")
    return Enclosure(low, high).rounded(digits + 1)
