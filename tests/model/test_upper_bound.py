"""The explicit bounds agree with a plain evaluation in floats, and hold where we know the truth."""

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise

import networkx
import pytest

import switchbound as sb
from switchbound.model.upper_bound import (
    DegreeSet,
    bound_from_degrees,
    delta,
    set_bound,
    sharp_growth,
)

THIRD = Fraction(1, 3)


def plain_f(lam):
    phis = [k / 4000 * (1 - lam) / 2 for k in range(1, 4001)]
    return max(math.log((1 - x) / (lam + x)) / math.log((1 - x) / x) for x in phis)


def plain_delta(lam):
    f = plain_f(lam)
    if f >= 1 / 2:
        return lam
    x = f / (1 - f)
    h = (1 - x) * math.log(lam / (1 - x)) + x * math.log((1 + lam) / x)
    return lam * (1 - math.exp(-h))


def plain_best(degrees, lam):
    """The least total over every way to cut the sorted degrees, and over a grid of ε."""
    growths = [(1 / lam + 1 / plain_delta(lam), plain_f(lam)), (1 / lam, 1)]
    growths += [(40 / (k * lam), plain_f(lam - k * lam / 40)) for k in range(1, 40)]
    degrees = sorted(degrees)
    steps = [i for i in range(1, len(degrees)) if degrees[i] > degrees[i - 1]]

    def part(start, end):
        size = end - start
        return min(c * size * (sum(degrees) / (degrees[start] * size)) ** x for c, x in growths)

    return min(
        sum(part(start, end) for start, end in pairwise([0, *cuts, len(degrees)]))
        for count in range(len(steps) + 1)
        for cuts in combinations(steps, count)
    )


@pytest.mark.parametrize("lam", ["0.1", "0.207", "0.208", "1/3", "0.8"])
def test_delta_is_its_formula(lam):
    exact = Fraction(lam)
    assert float(delta(exact)) == pytest.approx(plain_delta(float(exact)), rel=1e-4)


def test_the_sharp_bound_on_karate_is_847():
    assert math.floor(set_bound(sharp_growth(THIRD), 78, DegreeSet(34, 1)).upper) == 847
    assert sb.theorem_bound("karate", THIRD) <= 847


@pytest.mark.parametrize("lam", [THIRD, Fraction(9, 10)])
@pytest.mark.parametrize("counts", [{1: 50, 2: 20, 30: 3}, {1: 2, 40: 60}, {3: 10, 9: 30, 80: 100}])
def test_the_best_bound_is_the_least_over_all_cuts(counts, lam):
    expected = plain_best(Counter(counts).elements(), float(lam))
    assert bound_from_degrees(counts, lam) == pytest.approx(expected, rel=0.005, abs=1)


def test_a_huge_graph_gets_the_sharp_exponent():
    n = 10**402  # beyond floats; half of the nodes form a clique, and the rest a matching
    found = bound_from_degrees({1: n // 2, n // 2 - 1: n // 2}, THIRD)
    assert 10**536 < found <= 15 * 10**536


@pytest.mark.parametrize("lam", ["0.1", "1/3", "0.9"])
@pytest.mark.parametrize("graph", ["path:2", "star:9", "complete:6", "florentine"])
def test_no_cps_is_above_the_bound(graph, lam):
    assert math.floor(sb.bound(graph, lam, lp=True).value) <= sb.theorem_bound(graph, lam)


@pytest.mark.parametrize("lam", [Fraction(1, 10**40), 1 - Fraction(1, 10**40)])
def test_extreme_lambdas(lam):
    assert 2 / lam <= sb.theorem_bound("path:2", lam) + 1 < 3 / lam + 1


def test_isolated_nodes_do_not_count():
    graph = networkx.Graph(list(networkx.karate_club_graph().edges))
    graph.add_nodes_from(range(100, 200))
    assert sb.theorem_bound(graph, THIRD) == sb.theorem_bound("karate", THIRD)
    assert sb.theorem_bound("path:1", THIRD) == 0


def test_the_call_with_epsilon_gives_the_papers_bound():
    assert sb.theorem_bound("karate", "1/3", "1/10") == 23079


def test_reading_options_are_passed_on(tmp_path):
    (tmp_path / "g").write_text("a b c\nb c\n")
    found = sb.theorem_bound(tmp_path / "g", THIRD, format="adjlist")
    assert found == sb.theorem_bound("complete:3", THIRD)


@pytest.mark.parametrize(("lam", "epsilon"), [("basic", None), ("1/3", "1/3"), ("1/3", 0)])
def test_bad_parameters_are_refused(lam, epsilon):
    with pytest.raises(sb.InputError, match="not allowed"):
        sb.theorem_bound("karate", lam, epsilon)
