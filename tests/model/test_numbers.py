"""Floats as λ, and enclosures for the eye."""

import warnings
from fractions import Fraction

import numpy as np
import pytest

import switchbound as sb


@pytest.mark.parametrize(
    ("lam", "meant", "degree"),
    [(5 / 7, "5/7", 7), (0.1 + 0.2, "3/10", 20), (np.float64(5 / 7), "5/7", 7)],
)
def test_a_float_that_changes_a_threshold_keeps_its_reading_and_warns(lam, meant, degree):
    with pytest.warns(sb.SwitchboundWarning, match=f"above {meant}: a node of degree {degree} "):
        rule = sb.Rule.of(lam)
    assert rule.lam == Fraction(repr(float(lam)))
    assert rule.threshold(degree) == sb.Rule.of(meant).threshold(degree) + 1


@pytest.mark.parametrize("lam", [1 / 3, 0.1, 0.25, 0.123456789, "0.7142857142857143"])
def test_any_other_lambda_passes_in_silence(lam):
    with warnings.catch_warnings(action="error"):
        sb.Rule.of(lam)


def test_an_enclosure_formats_as_a_number_and_prints_rounded_outward():
    assert f"{sb.exponent('1/3').f:.3f}" == "0.333"
    assert f"{sb.exponent('1/3').f:.30f}" == "0." + "3" * 30
    assert f"{sb.exponent('1/3').mu:.0%}" == "50%"
    wide = sb.Enclosure(Fraction(2, 3), Fraction(7, 9))
    assert f"{wide}" == "Enclosure(0.666666666666, 0.777777777778)"
