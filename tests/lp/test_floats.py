"""A number in a changed program means what its user wrote, or is refused."""

import math
import random
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pulp
import pytest

import switchbound as sb
from switchbound.lp.floats import exact_number


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (0.1, "1/10"),
        (1 / 3, "1/3"),
        (5 * (1 / 3), "5/3"),
        (0.1 + 0.2, "3/10"),
        (-5 / 7, "-5/7"),
        (0.333333333333, "0.333333333333"),
        (2.9999999999, "2.9999999999"),
        (1234.5678901, "1234.5678901"),
        (1234.5678 + 0.0001, "1234.5679"),
        (12345678901234.0, 12345678901234),
        (0.099609375, "51/512"),
        (1e-9 / 3, "1/3000000000"),
        (1e22, 10**22),
        (np.float32(0.1), "1/10"),
        (np.int64(2**62), 2**62),
        (Decimal("0.33333333333333333333"), "0.33333333333333333333"),
        (Fraction(1, 3) + Fraction(1, 10**30), Fraction(1, 3) + Fraction(1, 10**30)),
    ],
)
def test_the_exact_meaning_of_a_number(given, meant):
    assert exact_number(given, "here") == Fraction(meant)


@pytest.mark.parametrize(
    "given",
    [
        4.3 - 4.2,
        0.1 + 0.2 - 0.3,
        1e10 + 0.1 - 1e10,
        977126878.02 * 0.07 - 977126878 * 0.07,
        0.999999999999999,
        math.pi,
        sum(1 / k for k in range(1, 30)),
        float(2**53 + 1),
        float(10**16 + 2),
        np.float32(4.3) - np.float32(4.2),
        1 / Decimal(3),
    ],
)
def test_a_rounded_number_is_refused(given):
    with pytest.raises(sb.InputError, match=r"here has .* looks rounded.* fractions"):
        exact_number(given, "here")


def test_no_difference_of_decimals_is_misread():
    rng = random.Random(0)
    read = 0
    for _ in range(5000):
        unit = 10 ** rng.randint(1, 4)
        low = rng.randrange(10 ** rng.randint(1, 11))
        high = low + rng.randint(1, 3000)
        with suppress(sb.InputError):
            assert exact_number(high / unit - low / unit, "here") == Fraction(high - low, unit)
            read += 1
    assert read > 1000


def constrained(condition):
    def change(changed, number):
        changed.problem += condition(changed.s[0], number)

    return change


def bounded(changed, number):
    changed.s[0].upBound = number("16.4") - number("15.4")


def weighted(changed, number):
    changed.s[0].upBound = 1
    changed.problem.setObjective(number("16.4") * changed.s[0] - number("15.4") * changed.s[0])


def shifted(changed, number):
    changed.problem.setObjective(0 * changed.s[0] + number("16.4") - number("15.4"))


CHANGES = {
    "constants": constrained(lambda x, n: n("0.1") * x + n("4.2") <= n("4.3")),
    "a whole difference": constrained(lambda x, n: x + n("15.4") <= n("16.4")),
    "large constants": constrained(lambda x, n: x + n("1048575.4") <= n("1048576.4")),
    "weights": constrained(lambda x, n: n("4.4") * x - n("4.3") * x <= n("0.1")),
    "a product": constrained(lambda x, n: n("0.7") * (x + n("15.4")) <= n("11.48")),
    "a sum": constrained(lambda x, n: pulp.lpSum([n("0.1") * x] * 100) <= n("10")),
    "an equation": constrained(lambda x, n: pulp.lpSum([x, n("15.4")]) == n("16.4")),
    "a range": bounded,
    "an objective": weighted,
    "the objective's constant": shifted,
}


@pytest.mark.parametrize("number", [float, Fraction])
@pytest.mark.parametrize("change", CHANGES)
def test_decimals_give_their_optimum_or_a_refusal(change, number):
    changed = sb.program("path:4", "1/3")
    changed.problem.setObjective(changed.s[0])
    CHANGES[change](changed, number)
    try:
        answer = changed.solve(prove=True)
    except sb.InputError as error:
        assert "with fractions" in str(error)
    else:
        assert answer.value == answer.upper == 1


def test_the_advice_of_the_refusal_works():
    changed = sb.program("path:4", "1/3")
    changed.problem.setObjective(changed.s[0])
    room = Fraction("4.3") - Fraction("4.2")
    changed.problem += pulp.lpSum([Fraction("0.1") * changed.s[0]]) <= room
    assert changed.solve(prove=True).upper == 1
