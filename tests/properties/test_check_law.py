"""check_law keeps apart a broken law, a premise that failed, and a law that could not be run."""

import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from switchbound.properties import LAWS, Law, check_law, graphs, runs, tower_runs
from switchbound.support.errors import InputError, UndecidedError

NUMBERS = st.integers(0, 10**6)


@pytest.mark.parametrize(
    "check", [lambda run: run.switches <= 1, lambda run: run.counts.sum() <= 1], ids=["", "numpy"]
)
def test_false_still_means_no_premise_but_never_in_silence(check):
    with pytest.warns(UserWarning, match="returned False on .* NOT as a counterexample"):
        report = check_law(Law("p", "", runs(), check), examples=40)
    assert report.status == "checked"
    assert 0 < report.exercised < report.examples
    assert "returned False" in repr(report)


def test_a_named_premise_draws_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        report = check_law(Law("p", "", NUMBERS, lambda n: n % 2 == 0, premise="n is even"))
    assert report
    assert report.warning is None


def test_every_built_in_law_names_its_premise():
    for law in LAWS.values():
        assert law.statement.endswith(f". Premise: {law.premise}.")


@pytest.mark.parametrize(
    ("strategy", "check"),
    [
        (st.integers(0, 99), lambda number: number < 5),
        (st.integers(), lambda _: assume(False)),
        (st.integers().filter(lambda _: False), lambda _: True),
    ],
    ids=["seldom", "assumed away", "no examples"],
)
def test_too_few_premises_are_vacuous(strategy, check):
    report = check_law(Law("rare", "", strategy, check, premise="seldom"))
    assert report.status == "vacuous"
    assert not report


def test_a_check_that_returns_nothing_is_told_so():
    report = check_law(Law("silent", "", NUMBERS, lambda _: None))
    assert report.status == "vacuous"
    assert "must return True" in report.reason


def asserts(n):
    assert n < 1000, "too large"
    return True


def raises(n):
    if n >= 1000:
        raise ValueError("too large")
    return True


def asks_numpy(n):
    np.testing.assert_array_less(n, 1000, err_msg="too large")
    return True


@pytest.mark.parametrize("check", [asserts, raises, asks_numpy])
def test_a_failure_is_shrunk(check):
    report = check_law(Law("small", "", NUMBERS, check))
    assert report.status == "failed"
    assert not report
    assert "too large" in report.counterexample
    assert report.counterexample.endswith("\n1000")


@pytest.mark.parametrize(
    ("check", "error"),
    [
        (lambda run: run.swiches <= 1, AttributeError),
        (lambda run: 1 / run.switches, ZeroDivisionError),
        (lambda run, extra: True, TypeError),
        (lambda run: sys.exit(0), SystemExit),
    ],
    ids=["typo", "division", "arguments", "exit"],
)
def test_a_law_that_raises_by_accident_has_no_counterexample(check, error):
    report = check_law(Law("p", "", runs(), check))
    assert report.status == "unknown"
    assert not report
    assert report.counterexample is None
    assert report.reason.startswith(f"the law 'p' itself raised {error.__name__}")
    assert isinstance(report.error, error)


def test_an_error_inside_a_dependency_is_undecided():
    report = check_law(Law("p", "", NUMBERS, lambda _: nx.is_connected(nx.Graph())))
    assert report.status == "unknown"
    assert report.counterexample is None
    assert "undecided, since its call into networkx raised" in report.reason


def test_an_assertion_inside_a_dependency_is_undecided():
    library = {"__name__": "library"}
    exec(compile("def f(n): assert n < 0", "/lib/site-packages/library.py", "exec"), library)
    report = check_law(Law("p", "", NUMBERS, lambda n: library["f"](n)))
    assert report.status == "unknown"
    assert "call into library raised AssertionError" in report.reason


def test_an_error_in_the_strategy_is_undecided():
    report = check_law(Law("p", "", NUMBERS.map(lambda n: n.typo), asserts))
    assert report.status == "unknown"
    assert report.reason.startswith("drawing an example for the law 'p' raised AttributeError")


def test_an_accident_while_shrinking_does_not_hide_a_failure():
    failed = []

    def check(n):
        if failed:
            return n.typo
        failed.append(n)
        raise AssertionError("broken")

    assert check_law(Law("p", "", NUMBERS, check)).status == "failed"


def test_an_undecided_example_is_no_verdict():
    def undecided(_):
        raise UndecidedError("out of time")

    with pytest.raises(UndecidedError):
        check_law(Law("slow", "", st.integers(), undecided))


@pytest.mark.parametrize("law", [Law("p", "", runs, asserts), Law("p", "", NUMBERS, None)])
def test_a_malformed_law_is_refused(law):
    with pytest.raises(InputError):
        check_law(law)


def drawn(seed):
    seen = []
    check_law(Law("any", "", st.integers(0, 99), seen.append), examples=20, seed=seed)
    return seen


def test_the_seed_fixes_the_examples_in_any_thread():
    alone = [drawn(seed) for seed in range(8)]
    assert alone[0] != alone[1]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(drawn, range(8))) == alone


@settings(max_examples=2, suppress_health_check=[])
@given(st.integers(0, 9))
def test_a_law_can_be_checked_inside_a_hypothesis_test(seed):
    assert len(drawn(seed)) == 20


def yields(n):
    yield asserts(n)


async def waits(n):
    return asserts(n)


@pytest.mark.parametrize(
    "check",
    [yields, waits, lambda n: [False], lambda n: n.bit_length, lambda n: np.zeros(2) < n],
    ids=["generator", "async", "list", "method", "array"],
)
def test_an_answer_that_is_no_truth_value_is_no_pass(check):
    report = check_law(Law("p", "", NUMBERS, check))
    assert report.status == "unknown"
    assert "not True or False" in report.reason


@pytest.mark.parametrize("where", ["drawing", "checking"])
def test_the_time_out_of_a_test_is_passed_on(where):
    calls = []

    def times_out_once(n):
        calls.append(n)
        if len(calls) == 5:
            pytest.fail("Timeout")  # as the signal handler of pytest-timeout does
        return True

    parts = {"drawing": (NUMBERS.map(times_out_once), bool), "checking": (NUMBERS, times_out_once)}
    with pytest.raises(pytest.fail.Exception, match="Timeout"):
        check_law(Law("p", "", *parts[where]))


def test_a_check_may_draw_more_data():
    def check(data):
        return data.draw(st.integers(0, 9).filter(lambda n: n > 6)) > 6

    assert check_law(Law("p", "", st.data(), check), examples=20)


def test_drawn_examples_have_wide_arrays():
    def check(example):
        graph, *some_runs = example
        arrays = [graph.edges, *(array for r in some_runs for array in (r.colours, r.schedule))]
        assert {array.dtype for array in arrays} == {np.dtype(np.int64)}
        return True

    assert check_law(Law("p", "", st.tuples(graphs(), runs(), tower_runs()), check), examples=5)
