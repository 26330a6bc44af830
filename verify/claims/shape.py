"""How f and the best φ change with λ, from the equation h(f, λ) = 0 that defines f."""

from fractions import Fraction

import z3
from flint import arb_series

from ...model import exponent
from ...model.intervals import Ball, Enclosure, ball, precision
from .evidence import Evidence
from .registry import claim
from .symbols import Term, derivative, ln, reals, unit, value_at, with_logs

_lam, _f, _slope, _ln_mu, _ln_ratio = reals("lam f slope ln_mu ln_ratio")
_LN_MU = ln(_lam / (1 - _f))
_LN_RATIO = ln((1 + _lam) / _f)
_H = (1 - _f) * _LN_MU + _f * _LN_RATIO
_H_F = derivative(_H, _f)
_H_LAM = derivative(_H, _lam)
_NARROWEST_CELL = Fraction(1, 10**8)


def _free(term: Term) -> Term:
    """The term with variables for the two logarithms of h."""
    return with_logs(term, (_LN_MU, _ln_mu), (_LN_RATIO, _ln_ratio))


_IN_RANGE = {"in range": unit(_lam, _f)}
_AT_THE_ROOT = {
    **_IN_RANGE,
    "mu is below 1": _ln_mu < 0,
    "f is below 1 plus lambda": _ln_ratio > 0,
    "the slope of f, by implicit differentiation": _free(_H_F * _slope + _H_LAM) == 0,
}
_IMPLICIT = "the sign of an implicit derivative, for all λ; the calculus around it is in prose"


@claim(
    "f is differentiable, and so continuous, and it decreases strictly.",
    strength="step",
    scope=_IMPLICIT,
    place="§3.3",
)
def f_decreasing(e: Evidence) -> None:
    e.prove("negative slope", _AT_THE_ROOT, _free(_H_F) > 0, _slope < 0)


@claim("f is strictly convex.", strength="step", scope=_IMPLICIT, place="§3.3")
def f_convex(e: Evidence) -> None:
    h_f, h_f_f, h_f_lam, h_lam_lam, bend = reals("h_f h_f_f h_f_lam h_lam_lam bend")
    second_derivatives = {
        **_IN_RANGE,
        "h_f_f": h_f_f == -1 / (_f * (1 - _f)),
        "h_f_lam": h_f_lam == -1 / (_lam * (1 + _lam)),
        "h_lam_lam": h_lam_lam == -(1 - _f) / (_lam * _lam) - _f / ((1 + _lam) * (1 + _lam)),
    }
    for stated, derived in (
        (h_f_f, derivative(_H_F, _f)),
        (h_f_lam, derivative(_H_F, _lam)),
        (h_lam_lam, derivative(_H_LAM, _lam)),
    ):
        e.prove(f"the formula for {stated}", second_derivatives, stated == _free(derived))
    concave = z3.And(h_f_f < 0, h_f_f * h_lam_lam > h_f_lam * h_f_lam)
    e.prove("h is concave", second_derivatives, concave)
    twice = h_f * bend + h_f_f * _slope * _slope + 2 * h_f_lam * _slope + h_lam_lam == 0
    premises = {"h is concave": concave, "h rises in f": h_f > 0, "h differentiated twice": twice}
    e.prove("positive bend", premises, bend > 0)


@claim(
    "The best φ, which is φ* = f·λ/(1+λ−f), decreases strictly.",
    strength="step",
    scope=f"{_IMPLICIT}, and ln t < t − 1 is assumed",
    place="§3.3, App. C",
)
def phi_decreasing(e: Evidence) -> None:
    premises = {
        **_AT_THE_ROOT,
        "f is the root": _free(_H) == 0,
        "assumed, the tangent of ln": _ln_ratio < (1 + _lam) / _f - 1,
    }
    steep = _slope * _lam * (1 + _lam) < -_f * (1 - _f)
    e.prove("f falls fast enough", premises, steep)
    phi = _f * _lam / (1 + _lam - _f)
    change = _free(derivative(phi, _lam) + derivative(phi, _f) * _slope)
    e.prove("negative slope", {**_IN_RANGE, "f falls fast enough": steep}, change < 0)

    lam = Fraction(2, 7)
    found = exponent.exponent(lam)
    low, high = (value_at(phi, {_lam: lam, _f: end}) for end in found.f)
    e.require(low <= found.phi.upper and found.phi.lower <= high, "the toolkit has another φ*")


@claim(
    "φ* is strictly convex.",
    strength="finite",
    method="interval",
    scope="every λ from 1/{} to 1 − 1/{}",
    sizes=(10, 100),
    place="§3.3",
)
def phi_convex(e: Evidence) -> None:
    cells = [Enclosure(Fraction(1, e.size), 1 - Fraction(1, e.size))]
    with precision(96):
        while cells:
            cell = cells.pop()
            low, high = cell
            f = Enclosure(exponent.f_enclosure(high).lower, exponent.f_enclosure(low).upper)
            is_convex = _bend(cell.ball(), f.ball()) > 0
            may_split = high - low > _NARROWEST_CELL
            e.require(is_convex or may_split, f"it is not convex near lambda={low}")
            if not is_convex:
                middle = (low + high) / 2
                cells += [Enclosure(low, middle), Enclosure(middle, high)]


def _bend(lam: Ball, f: Ball) -> Ball:
    """Half the second derivative of φ*, or 0 if the balls are too wide to tell.

    Each round of solving f' = −h_λ/h_f in power series gains one term of f.
    """
    if not (0 < f < 1 and lam > 0):
        return ball(0)
    lam_series = arb_series([lam, 1], prec=3)
    f_series = arb_series([f], prec=1)
    for _ in range(2):
        h_f = ((1 + 1 / lam_series) * (1 / f_series - 1)).log()
        if not h_f[0] > 0:
            return ball(0)
        h_lam = (1 - f_series) / lam_series + f_series / (1 + lam_series)
        f_series = f - (h_lam / h_f).integral()
    phi_series = f_series / (1 + (1 - f_series) / lam_series)
    return phi_series[2]


@claim(
    "Near λ = 0, f is near 1 and φ* is near 0.2178117. Near λ = 1, both are near 0.",
    strength="finite",
    method="interval",
    scope="λ = 10^-k and 1 − 10^-k, up to k = {}",
    sizes=(12, 35),
    place="§3.3, App. C",
)
def f_limits(e: Evidence) -> None:
    for k in range(1, e.size + 1):
        gap = Fraction(1, 10**k)
        near_0 = exponent.exponent(gap, digits=k + 9)
        near_1 = exponent.exponent(1 - gap, digits=k + 9)
        e.require(near_0.f.lower > 1 - 4 * gap, f"f({gap}) is too small")
        e.require(max(near_1.f.upper, near_1.phi.upper) < gap, f"f(1 − {gap}) is too large")
    e.equal({round(end * 10**7) for end in near_0.phi}, {2178117}, "10^7·phi* near 0")
