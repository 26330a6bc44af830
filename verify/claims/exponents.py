"""The exponent f: its definition as a maximum, and its printed values.

f(λ) is the maximum over φ of g = ln((1−φ)/(λ+φ)) / ln((1−φ)/φ), and φ* attains it. φ is the share
of a node's edges that are outputs, μ = (λ+φ)/(1−φ) is the rate at which its inputs switch, and
r = (1−φ)/φ is the number of inputs for each output.
"""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import z3

from ...model import exponent
from ...model.intervals import Enclosure, ball, precision
from .evidence import Evidence
from .registry import Erratum, claim
from .symbols import derivative, ln, reals, unit, with_logs

# Table 1 of the paper, in thousandths, for λ = 0.05, 0.10, …, 0.95.
_TABLE = {
    "f": "839 709 601 512 436 371 316 268 226 189 157 129 104 82 63 46 31 18 8",
    "phi": "199 181 164 149 134 120 107 95 83 72 62 53 44 36 28 21 15 9 4",
    "mu": "311 343 376 410 443 477 512 546 581 617 653 689 726 763 800 838 877 917 958",
}
TABLE_LAMBDAS = [Fraction(k, 20) for k in range(1, 20)]
_MISPRINTS = [("mu", Fraction(lam)) for lam in ("0.20", "0.35", "0.65", "0.95")]
_FREE_LOGARITHMS = "all parameters, with logarithms as free variables"
_NARROWEST_CELL = 2**-30


class _Entry(NamedTuple):
    """An entry of Table 1, in thousandths."""

    printed: int
    computed: int | None


def _rounded(value: Enclosure, places: int) -> int | None:
    """The value in units of 10^−places, unless its ends round differently."""
    low = round(value.lower * 10**places)
    high = round(value.upper * 10**places)
    return low if low == high else None


def _table() -> dict[tuple[str, Fraction], _Entry]:
    return {
        (name, lam): _Entry(int(printed), _rounded(exponent.exponent(lam).enclosures[name], 3))
        for name, column in _TABLE.items()
        for lam, printed in zip(TABLE_LAMBDAS, column.split(), strict=True)
    }


@claim(
    "f is the maximum over φ of g = ln((1−φ)/(λ+φ)) / ln((1−φ)/φ). The printed derivative of g is "
    "right.",
    strength="full",
    scope=_FREE_LOGARITHMS,
    place="App. C",
)
def f_derivative(e: Evidence) -> None:
    lam, phi, ln_gain, ln_cost = reals("lam phi ln_gain ln_cost")
    gain = ln((1 - phi) / (lam + phi))
    cost = ln((1 - phi) / phi)
    slope = with_logs(derivative(gain / cost, phi), (gain, ln_gain), (cost, ln_cost))
    numerator = (lam + 1) * phi * ln_cost - (lam + phi) * ln_gain
    denominator = (phi - 1) * phi * (lam + phi) * ln_cost * ln_cost
    premises = {"in range": unit(lam, phi), "phi is below one half": ln_cost > 0}
    e.prove("derivative", premises, slope == numerator / denominator)


@claim(
    "The two printed equations for the best φ are equivalent. At a solution, g = (1+λ)·φ/(λ+φ), "
    "and the rate μ = (λ+φ)/(1−φ) is λ/(1−g).",
    strength="full",
    scope=_FREE_LOGARITHMS,
    place="§3.3, App. C",
)
def f_stationarity(e: Evidence) -> None:
    lam, phi, g = reals("lam phi g")
    ln_phi, ln_rest, ln_sum = reals("ln_phi ln_one_minus_phi ln_lam_plus_phi")
    first = (lam + 1) * phi * (ln_rest - ln_phi) == (lam + phi) * (ln_rest - ln_sum)
    second = (lam + phi) * ln_sum == (lam + 1) * phi * ln_phi + lam * (1 - phi) * ln_rest
    in_range = {"in range": unit(lam, phi)}
    e.prove("two forms", in_range, first == second)
    solution = {
        **in_range,
        "phi is below one half": ln_rest > ln_phi,
        "the equation": first,
        "g": g * (ln_rest - ln_phi) == ln_rest - ln_sum,
    }
    value = g * (lam + phi) == (1 + lam) * phi
    rate = (lam + phi) * (1 - g) == lam * (1 - phi)
    e.prove("value", solution, value, rate)


@claim(
    "The root f of h(x) = (1−x)·ln(λ/(1−x)) + x·ln((1+λ)/x) is the maximum of g. That is the "
    "inequality behind the potential: μ^(1/f) ≥ φ/(1−φ) for every φ, with equality at the best.",
    strength="step",
    scope="the algebra, for all parameters; that the root exists, ln t ≤ t − 1 and the logarithm "
    "of a product are assumed",
    place="§1, §5.2",
    paper="Lemma 6",
)
def f_maximum(e: Evidence) -> None:
    # Two ratios u and v have the weighted mean 1, so their logarithms have a mean of at most 0.
    lam, phi, f, u, v = reals("lam phi f u v")
    mu = (lam + phi) / (1 - phi)
    r = (1 - phi) / phi
    ratios = {
        "in range": unit(lam, phi, f),
        "u": u * (1 - f) * mu == lam,
        "v": v * f * mu * r == 1 + lam,
    }
    mean_is_one = (1 - f) * u + f * v == 1
    e.prove("the ratios have mean 1", ratios, mean_is_one, u > 0, v > 0)

    ln_u, ln_v, ln_mu, ln_r, first, second = reals("ln_u ln_v ln_mu ln_r ln_first ln_second")
    logarithms = {
        "in range": unit(f),
        "f is the root": (1 - f) * first + f * second == 0,
        "assumed, ln of products": z3.And(ln_u == first - ln_mu, ln_v == second - ln_mu - ln_r),
    }
    tangents = {"mean": mean_is_one, "assumed, tangents": z3.And(ln_u <= u - 1, ln_v <= v - 1)}
    e.prove("inequality", {**logarithms, **tangents}, ln_mu + f * ln_r >= 0)

    best = {**ratios, "the best phi": phi * (1 + lam - f) == f * lam}
    e.prove("the ratios can both be 1", best, u == 1, v == 1)
    both_one = {**logarithms, "both ratios are 1": z3.And(ln_u == 0, ln_v == 0)}
    e.prove("equality", both_one, ln_mu + f * ln_r == 0)


def _require_for_all_phi(e: Evidence, lam: Fraction, power: Fraction) -> None:
    """μ·r^power ≥ 1, for each cell of values of φ: μ rises with φ and with λ, and r falls."""
    at = ball(lam)
    weight = ball(power)
    cells = [(ball(0), ball(Fraction(1, 2)))]
    while cells:
        low, high = cells.pop()
        least_mu = (at + low) / (1 - low)
        least_r = (1 - high) / high
        if least_mu > 1 or least_mu.log() + weight * least_r.log() > 0:
            continue
        e.require(high - low > _NARROWEST_CELL, f"it fails at lambda={lam}, phi={float(low):.6f}")
        middle = (low + high) / 2
        cells += [(low, middle), (middle, high)]


@claim(
    "With the f that this toolkit computes, μ^(1/f) ≥ φ/(1−φ), and the best φ attains it.",
    strength="finite",
    method="interval",
    scope="every φ; every λ in [0.02, 0.98] to within 2/{} in f, and the λ of Table 1 to within "
    "10^-4",
    sizes=(100, 2000),
    place="§5.2",
    paper="Lemma 6",
)
def potential_inequality(e: Evidence) -> None:
    steps = 2 * e.size
    grid = [Fraction(k, steps) for k in range(steps * 2 // 100, steps * 98 // 100 + 1)]
    with precision(96):
        for low, high in pairwise(grid):
            least_f = exponent.f_enclosure(high).lower  # f decreases
            _require_for_all_phi(e, low, least_f + Fraction(2, e.size))
        for lam in TABLE_LAMBDAS:
            found = exponent.exponent(lam)
            _require_for_all_phi(e, lam, found.f.lower + Fraction(1, 10**4))
            reached = exponent.objective(ball(lam), found.phi.ball())
            e.require(reached.overlaps(found.f.ball()), f"g(phi*) is not f at lambda={lam}")


@claim(
    "f(1/3) = 1/3, with φ* = 1/9, μ = 1/2 and eight inputs for each output.",
    strength="finite",
    method="exact",
    scope="λ = 1/3",
    place="App. B.1",
    paper="Lemma 15",
)
def f_one_third(e: Evidence) -> None:
    found = exponent.exponent("1/3")
    for name, value in (("f", Fraction(1, 3)), ("phi", Fraction(1, 9)), ("mu", Fraction(1, 2))):
        e.equal(found.enclosures[name], Enclosure(value, value), name)
    e.equal((1 - found.phi.lower) / found.phi.lower, 8, "the ratio of inputs to outputs")


@claim(
    "The paper's table of f, φ* and μ is correctly rounded, apart from the four entries of E15.",
    strength="finite",
    method="interval",
    scope="the other 53 entries",
    place="Table 1",
)
def f_table(e: Evidence) -> None:
    for (name, lam), entry in _table().items():
        if (name, lam) not in _MISPRINTS:
            e.equal(entry.computed, entry.printed, f"1000·{name}({lam})")


@claim(
    "Correctly rounded, these four values of μ are 0.409, 0.511, 0.725 and 0.957.",
    strength="finite",
    method="interval",
    scope="the four entries",
    place="Table 1",
    erratum=Erratum("typo", "μ is 0.410, 0.512, 0.726 and 0.958 at λ = 0.20, 0.35, 0.65 and 0.95."),
)
def e15(e: Evidence) -> None:
    table = _table()
    for name, lam in _MISPRINTS:
        entry = table[name, lam]
        e.equal(entry.computed, entry.printed - 1, f"1000·{name}({lam})")


@claim(
    "The best rate μ is 3/5 at λ = 0.4764509, and 5/7 at λ = 0.6348018.",
    strength="finite",
    method="interval",
    scope="seven decimals",
    place="App. B.6",
    paper=["Lemma 16", "Lemma 17"],
)
def f_thresholds(e: Evidence) -> None:
    for mu, digits in (("3/5", 4764509), ("5/7", 6348018)):
        e.equal(_rounded(exponent.lambda_from_mu(mu), 7), digits, f"10^7·lambda at mu={mu}")


@claim(
    "The exponent f̂ of the paper's simpler construction, with relays, is the maximum of its "
    "printed formula, and 0 < f̂ < f.",
    strength="finite",
    method="interval",
    scope="λ = k/{}",
    sizes=(20, 500),
    place="App. B.8",
    paper="Theorem 22",
)
def f_hat(e: Evidence) -> None:
    for k in range(1, e.size):
        lam = Fraction(k, e.size)
        found = exponent.exponent(lam, digits=25)
        is_between = found.f_hat.lower > 0 and found.f_hat.upper < found.f.lower
        e.require(is_between, f"f_hat is not between 0 and f at lambda={lam}")
        with precision(128):
            at = ball(lam)
            phi = found.phi_hat.ball()
            value = found.f_hat.ball()
            gain = ((1 - phi) / (at + phi)).log()
            cost = ((1 - phi) / phi * (1 + at) / (1 - at)).log()
            is_attained = (gain / cost).overlaps(value)
            # So f̂·cost − gain is 0 here. Its slope has the sign of (1+λ)·φ − f̂·(λ+φ), which
            # rises with φ. Where that is 0 too, no other φ does better.
            is_best = ((1 + at) * phi).overlaps(value * (at + phi))
        e.require(is_attained and is_best, f"f_hat is not the maximum at lambda={lam}")
