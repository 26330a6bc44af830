"""The function f: its definition as a maximum, and its printed values."""

from fractions import Fraction
from itertools import pairwise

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
_MISPRINTS = [("mu", Fraction(k, 20)) for k in (4, 7, 13, 19)]


def _rounded(value: Enclosure, places: int) -> int | None:
    low, high = (round(end * 10**places) for end in value)
    return low if low == high else None


def _table() -> dict[tuple[str, Fraction], tuple[int, int | None]]:
    """Each entry, as printed and as computed."""
    return {
        (name, lam): (int(printed), _rounded(exponent.exponent(lam).enclosures[name], 3))
        for name, column in _TABLE.items()
        for lam, printed in zip(TABLE_LAMBDAS, column.split(), strict=True)
    }


@claim(
    "The printed formula is the derivative in φ of g = ln((1−φ)/(λ+φ)) / ln((1−φ)/φ).",
    strength="full",
    scope="all parameters, with logarithms as free variables",
    place="App. C",
)
def f_derivative(e: Evidence) -> None:
    lam, phi, a, b = reals("lam phi ln_gain ln_cost")
    gain, cost = ln((1 - phi) / (lam + phi)), ln((1 - phi) / phi)
    slope = with_logs(derivative(gain / cost, phi), (gain, a), (cost, b))
    printed = ((lam + 1) * phi * b - (lam + phi) * a) / ((phi - 1) * phi * (lam + phi) * b * b)
    e.prove("derivative", [unit(lam, phi), b > 0], slope == printed)


@claim(
    "The two printed forms of the equation for φ* are equivalent. At a solution, g = (1+λ)φ/(λ+φ)"
    " and μ = λ/(1−g).",
    strength="full",
    scope="all parameters, with logarithms as free variables",
    place="§3.3, App. C",
)
def f_stationarity(e: Evidence) -> None:
    lam, phi, x, y, z, g = reals("lam phi ln_phi ln_rest ln_sum g")
    first = (lam + 1) * phi * (y - x) == (lam + phi) * (y - z)
    second = (lam + phi) * z == (lam + 1) * phi * x + lam * (1 - phi) * y
    e.prove("two forms", [unit(lam, phi)], first == second)
    value = g * (lam + phi) == (1 + lam) * phi, (lam + phi) * (1 - g) == lam * (1 - phi)
    e.prove("value", [unit(lam, phi), y > x, first, g * (y - x) == y - z], *value)


@claim(
    "The root f of (1−f)·ln(λ/(1−f)) + f·ln((1+λ)/f) is the maximum of g. That is the inequality "
    "of the potential lemma: μ^(1/f) ≥ φ/(1−φ) for every φ, with equality at φ*.",
    strength="step",
    scope="all parameters, given ln t ≤ t − 1",
    place="§1, §5.2",
    paper="Lemma 6",
)
def f_maximum(e: Evidence) -> None:
    lam, phi, f, u, v, ln_u, ln_v = reals("lam phi f u v ln_u ln_v")
    mu, r = (lam + phi) / (1 - phi), (1 - phi) / phi
    ratios = [unit(lam, phi, f), u * (1 - f) * mu == lam, v * f * mu * r == 1 + lam]
    e.prove("the ratios have mean 1", ratios, (1 - f) * u + f * v == 1, u > 0, v > 0)
    a, c, ln_mu, ln_r = reals("ln_first ln_second ln_mu ln_r")
    logs = [(1 - f) * a + f * c == 0, ln_u == a - ln_mu, ln_v == c - ln_mu - ln_r, unit(f)]
    tangents = [(1 - f) * u + f * v == 1, ln_u <= u - 1, ln_v <= v - 1]
    e.prove("inequality", [*logs, *tangents], ln_mu + f * ln_r >= 0)
    e.prove("the ratios can both be 1", [*ratios, phi * (1 + lam - f) == f * lam], u == 1, v == 1)
    e.prove("equality", [*logs, ln_u == 0, ln_v == 0], ln_mu + f * ln_r == 0)


def _holds_for_all_phi(e: Evidence, lam: Fraction, power: Fraction) -> None:
    """μ·r^power ≥ 1, cell by cell: μ rises with φ and with λ, and r falls with φ."""
    at, weight, cells = ball(lam), ball(power), [(ball(0), ball(Fraction(1, 2)))]
    while cells:
        low, high = cells.pop()
        if not ((at + low) / (1 - low)).log() + weight * ((1 - high) / high).log() > 0 and not (
            at + 2 * low > 1
        ):
            e.require(high - low > 2**-30, f"it fails near lambda={lam}, phi={float(low):.6f}")
            cells += [(low, (low + high) / 2), ((low + high) / 2, high)]
    e.checks += 1


@claim(
    "With the f that this toolkit computes, μ^(1/f) ≥ φ/(1−φ), and φ* attains it.",
    strength="finite",
    method="interval",
    scope="every φ; every λ in [0.02, 0.98] to within 2/{} in f, and the λ of Table 1 to within 10^-4",
    sizes=(200, 2000),
    place="§5.2",
    paper="Lemma 6",
)
def potential_inequality(e: Evidence) -> None:
    with precision(96):
        grid = [Fraction(k, 2 * e.size) for k in range(e.size // 25, 49 * e.size // 25 + 1)]
        for low, high in pairwise(grid):  # f decreases, so f(high) is its least value here
            _holds_for_all_phi(e, low, exponent.f_enclosure(high).lower + Fraction(2, e.size))
        for lam in TABLE_LAMBDAS:
            found = exponent.exponent(lam)
            _holds_for_all_phi(e, lam, found.f.lower + Fraction(1, 10**4))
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
        e.equal(tuple(found.enclosures[name]), (value, value), name)
    e.equal((1 - found.phi.lower) / found.phi.lower, 8, "the ratio of inputs to outputs")


@claim(
    "The table of f, φ* and μ is correctly rounded.",
    strength="finite",
    method="interval",
    scope="all entries but the four of E15",
    place="Table 1",
)
def f_table(e: Evidence) -> None:
    for (name, lam), (printed, computed) in _table().items():
        if (name, lam) not in _MISPRINTS:
            e.equal(computed, printed, f"1000·{name}({lam})")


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
    for entry in _MISPRINTS:
        e.equal(table[entry][1], table[entry][0] - 1, f"1000·mu({entry[1]})")


@claim(
    "The optimal rate is μ = 3/5 at λ = 0.4764509, and μ = 5/7 at λ = 0.6348018.",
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
    "The relay exponent f̂ is the maximum of its printed formula, and 0 < f̂ < f.",
    strength="finite",
    method="interval",
    scope="λ = k/{}",
    sizes=(20, 500),
    place="App. B.8",
    paper="Theorem 22",
)
def f_hat(e: Evidence) -> None:
    for lam in (Fraction(k, e.size) for k in range(1, e.size)):
        found = exponent.exponent(lam, digits=25)
        e.require(0 < found.f_hat.lower <= found.f_hat.upper < found.f.lower, f"at lambda={lam}")
        with precision(128):
            at, phi, value = ball(lam), found.phi_hat.ball(), found.f_hat.ball()
            cost = ((1 - phi) / phi * (1 + at) / (1 - at)).log()
            # ln μ + f̂·ln(r·ρ) is 0 here, and its slope has the sign of a rising linear function.
            attained = (((1 - phi) / (at + phi)).log() / cost).overlaps(value)
            least = ((1 + at) * phi).overlaps(value * (at + phi))
        e.require(attained and least, f"f_hat is not the maximum at lambda={lam}")
