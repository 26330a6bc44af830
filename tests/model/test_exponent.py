"""The enclosures of f, against its definition as a maximum, computed in ``decimal``."""

from decimal import Decimal, localcontext
from fractions import Fraction

import pytest

from switchbound.model.exponent import exponent, lambda_from_mu
from switchbound.model.intervals import Enclosure, ball, decimal_text, precision, sign
from switchbound.support.errors import InputError, UndecidedError

THIRD = Fraction(1, 3)


def maximum(lam, relays):
    """(f, φ, μ), by bisection on the sign of the derivative of the quotient that defines f."""
    with localcontext(prec=130):
        a = Decimal(lam.numerator) / lam.denominator
        kappa = (1 + a) / (1 - a) if relays else 1
        low = Decimal(0)
        high = (1 - a) / 2
        for _ in range(145):
            phi = (low + high) / 2
            top = ((1 - phi) / (a + phi)).ln()
            bottom = (kappa * (1 - phi) / phi).ln()
            rising = top * (a + phi) > bottom * (1 + a) * phi
            low, high = (phi, high) if rising else (low, phi)
        return [Fraction(value) for value in (top / bottom, phi, (a + phi) / (1 - phi))]


@pytest.mark.parametrize("lam", ["1e-40", "1e-9", "0.05", "1/3", "1/2", "0.95", "0." + "9" * 40])
def test_enclosures_hold_the_maximum(lam):
    result = exponent(lam, digits=30)
    error = Fraction(1, 10**38)
    expected = [*maximum(result.lam, False), *maximum(result.lam, True)[:2]]
    for (lower, upper), value in zip(result.enclosures.values(), expected, strict=True):
        assert lower - error * value <= value <= upper + error * value
        assert abs(value - lower) < Fraction(1, 10**30) > upper - lower >= 0
    floats = result.to_json()
    assert [floats[name] for name in result.enclosures] == pytest.approx(expected, rel=1e-13, abs=0)


def test_one_third_is_exact():
    result = exponent("1/3")
    assert result.f == Enclosure(THIRD, THIRD)
    assert result.phi == (Fraction(1, 9), Fraction(1, 9))
    assert result.to_json()["enclosures"]["mu"] == ["0.5", "0.5"]
    nearby = exponent(THIRD + Fraction(1, 10**39), digits=45).f
    assert nearby.lower < nearby.upper < THIRD


def test_many_digits_bracket_the_root_of_the_equation_for_f():
    lower, upper = exponent("0.1", digits=500).f
    assert 0 < upper - lower < Fraction(1, 10**500)
    with localcontext(prec=520):
        ends = [Decimal(end.numerator) / end.denominator for end in (lower, upper)]
        lam = Decimal("0.1")
        gaps = [lam ** (1 - f) * (1 + lam) ** f - f**f * (1 - f) ** (1 - f) for f in ends]
    assert gaps[0] < 0 < gaps[1]


def test_more_digits_than_python_prints_by_default():
    lower, upper = exponent("1/2", digits=5000).to_json()["enclosures"]["f"]
    assert len(lower) > 5000
    assert lower[:4990] == upper[:4990]
    assert lower.startswith("0.189")


@pytest.mark.parametrize(("mu", "lam"), [("3/5", 0.4764509), ("5/7", 0.6348018), ("1/2", 1 / 3)])
def test_lambda_from_mu(mu, lam):
    assert float(lambda_from_mu(mu)) == pytest.approx(lam, abs=1e-7)


@pytest.mark.parametrize("mu", ["0.27847", "0.3", "1/2", "0.999999"])
def test_lambda_from_mu_brackets_the_inverse(mu):
    lower, upper = lambda_from_mu(mu, digits=20)
    assert upper - lower < Fraction(1, 10**20)
    assert maximum(lower, False)[2] < Fraction(mu) < maximum(upper, False)[2]


@pytest.mark.parametrize(
    "call",
    [
        lambda: exponent("basic"),
        lambda: exponent("1/2", digits=0),
        lambda: exponent("1/2", digits=10**6),
        lambda: lambda_from_mu("0.27846"),
        lambda: lambda_from_mu(1),
    ],
)
def test_bad_input_is_refused(call):
    with pytest.raises(InputError):
        call()


def test_enclosures_round_outward_and_print_exactly():
    assert Enclosure(THIRD, 2 * THIRD).rounded(2).strings() == ["0.33", "0.67"]
    values = (0, 10, Fraction(1, 8), THIRD, Fraction(-1, 8))
    assert [decimal_text(Fraction(v)) for v in values] == ["0", "10", "0.125", "1/3", "-0.125"]
    with precision(20):
        lower, upper = Enclosure.of(ball(THIRD))
    assert lower < THIRD < upper


def test_a_sign_is_certain_or_undecided():
    assert sign(lambda: ball(THIRD) - ball(THIRD + Fraction(1, 10**200)), "a gap") == -1
    assert sign(lambda: ball(0), "zero") == 0
    with pytest.raises(UndecidedError, match="a tie"):
        sign(lambda: ball(2).sqrt() ** 2 - 2, "a tie")
