"""How f and φ* change with λ, from the equation h(f, λ) = 0 that defines f."""

from fractions import Fraction

from flint import arb_series

from ...model import exponent
from ...model.intervals import Ball, Enclosure, ball, precision
from .evidence import Evidence
from .registry import claim
from .symbols import derivative, ln, reals, unit, with_logs

_lam, _f, _a, _c, _slope = reals("lam f ln_mu ln_ratio slope")
_LOGS = (ln(_lam / (1 - _f)), _a), (ln((1 + _lam) / _f), _c)
_H = (1 - _f) * _LOGS[0][0] + _f * _LOGS[1][0]
_H_F, _H_LAM = derivative(_H, _f), derivative(_H, _lam)
# Here μ = λ/(1−f) < 1 < (1+λ)/f, and the slope is that of f by implicit differentiation.
_AT_THE_ROOT = [
    unit(_lam, _f),
    _a < 0,
    _c > 0,
    with_logs(_H_F * _slope + _H_LAM, *_LOGS) == 0,
]
_IMPLICIT = "the sign of the implicit derivative, for all λ"


@claim(
    "f is differentiable, and so continuous, and it decreases strictly.",
    strength="step",
    scope=_IMPLICIT,
    place="§3.3",
)
def f_decreasing(e: Evidence) -> None:
    e.prove("negative slope", _AT_THE_ROOT, with_logs(_H_F, *_LOGS) > 0, _slope < 0)


@claim(
    "f is strictly convex.",
    strength="step",
    scope=_IMPLICIT,
    place="§3.3",
)
def f_convex(e: Evidence) -> None:
    ff, f_lam, lam_lam, bend, h_f = reals("h_ff h_f_lam h_lam_lam bend h_f")
    second = [
        ff == -1 / (_f * (1 - _f)),
        f_lam == -1 / (_lam * (1 + _lam)),
        lam_lam == -(1 - _f) / (_lam * _lam) - _f / ((1 + _lam) * (1 + _lam)),
    ]
    derived = zip((ff, f_lam, lam_lam), ((_H_F, _f), (_H_F, _lam), (_H_LAM, _lam)), strict=True)
    for name, (term, x) in derived:
        found = with_logs(derivative(term, x), *_LOGS)
        e.prove(str(name), [unit(_lam, _f), *second], name == found)
    definite = [ff < 0, ff * lam_lam > f_lam * f_lam]
    e.prove("h is concave", [unit(_lam, _f), *second], *definite)
    twice = h_f * bend + ff * _slope * _slope + 2 * f_lam * _slope + lam_lam == 0
    e.prove("positive bend", [*definite, h_f > 0, twice], bend > 0)


@claim(
    "φ* = fλ/(1+λ−f) decreases strictly.",
    strength="step",
    scope=_IMPLICIT + ", given ln t < t − 1",
    place="§3.3, App. C",
)
def phi_decreasing(e: Evidence) -> None:
    root, tangent = with_logs(_H, *_LOGS) == 0, _c < (1 + _lam) / _f - 1
    phi = _f * _lam / (1 + _lam - _f)
    change = with_logs(derivative(phi, _lam) + derivative(phi, _f) * _slope)
    steep = _slope * _lam * (1 + _lam) < -_f * (1 - _f)
    e.prove("f falls fast enough", [*_AT_THE_ROOT, root, tangent], steep)
    e.prove("negative slope", [unit(_lam, _f), steep], change < 0)


@claim(
    "φ* is strictly convex.",
    strength="finite",
    method="interval",
    scope="every λ from 1/{} to 1 − 1/{}",
    sizes=(20, 100),
    place="§3.3",
)
def phi_convex(e: Evidence) -> None:
    cells = [(Fraction(1, e.size), 1 - Fraction(1, e.size))]
    with precision(96):
        while cells:
            low, high = cells.pop()
            f = Enclosure(exponent.f_enclosure(high).lower, exponent.f_enclosure(low).upper)
            if _bend(Enclosure(low, high).ball(), f.ball()) > 0:
                e.checks += 1
                continue
            e.require(high - low > Fraction(1, 10**8), f"it is not convex near lambda={low}")
            cells += [(low, (low + high) / 2), ((low + high) / 2, high)]


def _bend(lam: Ball, f: Ball) -> Ball:
    """The second derivative of φ*, by solving f' = −h_λ/h_f in power series."""
    if not (f > 0 and f < 1 and lam > 0):
        return ball(0)
    x, y = arb_series([lam, 1], prec=3), arb_series([f], prec=1)
    for _ in range(2):
        h_f = ((1 + 1 / x) * (1 / y - 1)).log()
        if not h_f[0] > 0:
            return ball(0)
        y = f - (((1 - y) / x + y / (1 + x)) / h_f).integral()
    return (y / (1 + (1 - y) / x))[2]


@claim(
    "f tends to 1 and φ* to 0.2178117 as λ tends to 0, and both tend to 0 as λ tends to 1.",
    strength="finite",
    method="interval",
    scope="λ = 10^-k and 1 − 10^-k up to k = {}; monotone in between",
    sizes=(12, 35),
    place="§3.3, App. C",
)
def f_limits(e: Evidence) -> None:
    for k in range(1, e.size + 1):
        gap = Fraction(1, 10**k)
        near_0, near_1 = (exponent.exponent(lam, digits=k + 9) for lam in (gap, 1 - gap))
        e.require(near_0.f.lower > 1 - 4 * gap, f"f({gap}) is too small")
        e.require(max(near_1.f.upper, near_1.phi.upper) < gap, f"f(1 − {gap}) is too large")
    e.equal({round(end * 10**7) for end in near_0.phi}, {2178117}, "10^7·phi* near 0")
