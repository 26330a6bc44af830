"""CPSs, their relaxation and normal form, potential, and responsibility, on worked examples."""

from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from switchbound.formats.load import graph
from switchbound.model.cps import CPS, Violation, check_cps, check_relaxed_cps, cps_of_run
from switchbound.model.graph import Graph
from switchbound.model.potential import compare_potential, potential
from switchbound.model.relaxed import (
    RelaxedCPS,
    cancel_cycles,
    dicut,
    dipartitions,
    is_dipartition,
    relax,
    relaxation,
    topological_order,
)
from switchbound.model.responsibility import (
    degree_class,
    effects,
    responsibilities,
    truncation_level,
)
from switchbound.properties import runs, tower_runs
from switchbound.search.simulate import simulate
from switchbound.support.errors import InputError, LimitError

THIRD = Fraction(1, 3)
STAR = graph([("hub", "a"), ("hub", "b"), ("hub", "c")])


def system(s, c):
    return CPS(Graph.from_pairs(range(len(s)), list(c)), s, c)


def test_the_cps_of_a_worked_run_whose_raw_potential_grows():
    edges = [(0, 2), (1, 2), (1, 3), (1, 4), (2, 5), (3, 5), (4, 5)]
    run = simulate(edges, THIRD, colours=[0, 0, 1, 1, 1, 0], schedule=[0, 2, 0, 1, 5, 2, 0])
    cps = cps_of_run(run)
    assert cps.s == [3, 1, 2, 0, 0, 1]
    assert cps.total == 7
    assert cps.c == {(2, 0): 2, (1, 2): 1, (5, 2): 1}
    assert check_cps(cps, THIRD) == []
    assert compare_potential(cps.nodes[2].outputs, cps.nodes[2].inputs, THIRD) == 1


@settings(max_examples=50)
@given(runs() | tower_runs())
def test_the_cps_of_a_run_matches_a_count_edge_by_edge(run):
    expected = Counter()
    for u, v in run.graph.edges.tolist():
        clash = (run.colours[u] == run.colours[v]) == (run.process == "minority")
        touches = [w for w in run.schedule.tolist() if w in (u, v)][int(clash) :]
        expected.update(zip(touches[::2], touches[1::2], strict=False))
    assert cps_of_run(run).c == {(u, v): count for (u, v), count in expected.items() if u != v}


@pytest.mark.parametrize(
    ("s", "c", "expected"),
    [
        ([3, 3, 0, 0], {}, []),
        ([4, 0, 0, 0], {}, [("hub", "1", 4, 3)]),
        ([1, 0, 0, 0], {(0, 1): 1, (0, 2): 1}, [("hub", "2", 2, 1)]),
        ([1, 0, 0, 0], {(0, 1): 2}, [("hub", "2", 2, 1), ("hub", "3", 2, 1)]),
        ([0, 1, 0, 0], {(1, 0): -1}, [("a", "0", 0, -1)]),
    ],
)
def test_the_checker_gives_node_condition_and_both_sides(s, c, expected):
    assert check_cps(CPS(STAR, s, c), THIRD) == [Violation(*row) for row in expected]


def test_a_violation_reads_well_and_an_isolated_node_may_not_switch():
    (broken,) = check_cps(CPS(STAR, [0, 4, 0, 0], {}), THIRD)
    assert str(broken) == "node 'a' breaks condition 1 (λ·deg·s + c_out ≤ c_in + deg): 4/3 > 1"
    assert check_cps(system([1], {}), "basic") == [Violation(0, "isolated", 1, 0)]


def test_condition_1r_binds_from_s0_on():
    cps = CPS(STAR, [3, 0, 0, 0], {})
    assert check_relaxed_cps(cps, THIRD, 3) == [Violation("hub", "1R", 3, 0)]
    assert check_relaxed_cps(cps, THIRD, Fraction(7, 2)) == []


def test_numpy_integers_cannot_overflow():
    assert CPS(STAR, np.full(4, 2**62), {}).total == 2**64


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: CPS(STAR, [0], {}), "1 values"),
        (lambda: CPS(STAR, [0] * 4, {(1, 2): 1}), "no edge"),
        (lambda: CPS(STAR, [0.5] * 4, {}), "not exact"),
        (lambda: check_relaxed_cps(system([0], {}), THIRD, 0), "s0=0"),
        (lambda: check_relaxed_cps(system([0], {}), THIRD, "3"), "s0='3'"),
        (lambda: relaxation(THIRD, THIRD), "epsilon < lambda"),
        (lambda: topological_order(system([1, 1], {(0, 1): 1, (1, 0): 1})), "cycle"),
        (lambda: dicut(system([1, 1], {(0, 1): 1}), {1}), "not a dipartition"),
        (lambda: compare_potential([-1], [1], THIRD), "c=-1"),
        (lambda: compare_potential([0.5], [1], THIRD), "not exact"),
        (lambda: truncation_level([1, 2], 4), "sum to 3"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_relaxation_and_normal_form():
    cps = system([5, 5, 5, 1], {(0, 1): 4, (1, 2): 3, (2, 0): 2, (1, 0): 1, (2, 3): 1, (3, 0): 1})
    relaxed = relax(cps, THIRD, "1/4")
    assert relaxed.lam == Fraction(1, 12)
    assert relaxed.s0 == 4
    assert relaxed.base == {3}
    assert relaxed.normal_form().cps.c == {(0, 1): 1, (1, 2): 1, (3, 0): 1}


ARCS = st.sampled_from([(u, v) for u in range(5) for v in range(5) if u != v])


@given(st.dictionaries(ARCS, st.integers(1, 9), min_size=5))
def test_cancelling_cycles_keeps_every_balance(c):
    before = system([0] * 5, c)
    after = cancel_cycles(before)
    order = topological_order(after)
    assert all(order.index(u) < order.index(v) and x <= c[u, v] for (u, v), x in after.c.items())
    assert [v.c_in - v.c_out for v in after.nodes] == [v.c_in - v.c_out for v in before.nodes]


def test_the_dipartitions_of_a_diamond():
    diamond = system([1] * 4, dict.fromkeys([(0, 1), (0, 2), (1, 3), (2, 3)], 1))
    sides = sorted(map(sorted, dipartitions(diamond)))
    assert sides == [[0], [0, 1], [0, 1, 2], [0, 1, 2, 3], [0, 2]]
    assert dicut(diamond, {0, 1}) == [(0, 2), (1, 3)]
    assert not is_dipartition(diamond, {0, 1, 3})
    assert not is_dipartition(diamond, set())


def test_potential_at_one_third_decides_equality():
    assert compare_potential([5] * 8, [10], THIRD) == 0
    assert compare_potential([3, 4, 5], {6: 1}, THIRD) == 0
    assert compare_potential({10**30: 8}, [2 * 10**30 + 1], THIRD) == -1
    assert compare_potential({Fraction(1, 2): 9}, [1], THIRD) == 1


def test_potential_elsewhere_is_rigorous():
    assert compare_potential([7, 3, 0], [3, 7], "1/2") == 0
    assert compare_potential([10**60 + 1], [10**60], "1/2") == 1
    assert [compare_potential({1: count}, [2], "1/2") for count in (38, 39)] == [-1, 1]
    assert compare_potential({9: 10**6}, [10], "0.999999999999") == -1
    lower, upper = potential([2, 3], THIRD)
    assert lower <= 35 <= upper < lower + Fraction(1, 10**20)
    assert potential([], "1/2") == (0, 0)
    with pytest.raises(LimitError):
        potential([2], "0.999999999999")


@given(st.lists(st.integers(1, 20), min_size=1), st.fractions(0, 1, max_denominator=30))
def test_truncation_removes_exactly_the_amount(loads, share):
    level = truncation_level(loads, share * sum(loads))
    assert level >= 0
    assert sum(max(0, load - level) for load in loads) == share * sum(loads)


def test_effects_take_from_the_largest_outputs_first():
    cps = system([9, 9, 9, 9], {(0, 1): 8, (1, 2): 5, (1, 3): 3})
    delta_s, delta_c = effects(cps, THIRD, 0)
    assert delta_c == {(0, 1): 8, (1, 2): 3, (1, 3): 1}
    assert delta_s == {1: 4, 2: 9, 3: 3}


def test_effects_when_the_outputs_run_out():
    delta_s, delta_c = effects(system([20] * 3, {(0, 1): 8, (1, 2): 1}), THIRD, 0)
    assert delta_c == {(0, 1): 8, (1, 2): 1}
    assert delta_s == {1: Fraction(2 * 3, 4) + Fraction(6 * 3, 2), 2: 3}


def test_the_subtraction_as_printed_goes_negative_and_the_clamp_mends_it():
    relaxed = RelaxedCPS(system([5, 6, 6], {(0, 1): 2, (1, 2): 1}), Fraction(1, 12), 6)
    assert relaxed.violations() == []
    assert degree_class(relaxed, 1) == {2}
    assert degree_class(relaxed, 2) == {1}
    assert responsibilities(relaxed, {1}, clamp=False)[0].rest.s == [5, 6, -6]
    first, second = responsibilities(relaxed, {1, 2})
    assert first.rest.s == [5, 6, 0]
    assert first.responsibility == 12
    assert second.responsibility == 0
