"""Series agree with the single questions that they stand for."""

import statistics
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

import switchbound as sb
from switchbound.sweeps.series.lambdas import _non_increasing
from switchbound.sweeps.series.quantity import Interval

TINY = Fraction(1, 10**9)
FRACTIONS = sorted({Fraction(top, bottom) for bottom in range(2, 10) for top in range(1, bottom)})


@pytest.mark.parametrize("graph", ["kite", "gnp:10,0.6,1", "star:8", "path:1"])
@pytest.mark.parametrize("process", ["majority", "minority"])
def test_the_steps_hold_at_and_around_every_small_fraction(graph, process):
    loaded = sb.graph(graph)
    series = sb.series_lambda(loaded, process=process)
    assert series.exact
    for fraction in FRACTIONS:
        for lam in (fraction - TINY, fraction, fraction + TINY):
            assert series.at(lam).upper == sb.worst(loaded, lam, process=process).upper
    values = [step.upper for step in series.steps]
    assert values == sorted(set(values), reverse=True)


def test_steps_from_a_colouring_and_in_a_range():
    colours = [0, 1] * 5
    series = sb.series_lambda("kite", colours=colours, above="1/5", up_to="0.55")
    assert series.steps[0].above == Fraction(1, 5)
    assert series.steps[-1].up_to == Fraction(11, 20)
    for lam in ("0.21", "1/3", "0.34", "1/2", "0.55"):
        assert series.at(lam).lower == sb.worst("kite", lam, colours=colours).lower
    with pytest.raises(sb.InputError, match="outside the range"):
        series.at("1/5")


def test_the_steps_of_a_bound():
    series = sb.series_lambda("kite", of="bound", lp=True)
    for lam in ("1/100", "1/5", "0.21", "1/3", "0.4", "0.99"):
        assert series.at(lam).upper == sb.bound("kite", lam, model="tight", lp=True).upper


def test_open_intervals_narrow_each_other_and_level_stretches_are_not_measured():
    values = [(7, 9), (8, 12), (5, 5), None, (5, 6)]
    narrowed = _non_increasing(lambda i: Interval(*values[i]), 5, lambda *_: None)
    assert narrowed == [(8, 9), (8, 9), (5, 5), (5, 5), (5, 5)]


def test_growth_along_a_name_and_along_a_function():
    named = sb.series_growth("path", [4, 8, 16], "1/3")
    made = sb.series_growth(nx.path_graph, range(4, 17, 4), "1/3")
    assert [member.upper for member in named.members] == [2, 4, 8]
    assert [member.upper for member in made.members] == [2, 4, 6, 8]
    assert named.slope == pytest.approx(1)
    assert sb.series_growth("path", [1, 2], "1/3").slope is None
    bounds = sb.series_growth("path", [8], "1/3", of="bound", model="cps", lp=True)
    assert bounds.rows()[0]["upper"] == "117/4"


def test_runs_are_those_of_simulate(tmp_path):
    options = {"process": "minority", "order": "least-waste"}
    series = sb.series_runs("karate", "1/10", runs=9, seed=3, out=tmp_path / "run", **options)
    lengths = [sb.simulate("karate", "1/10", seed=s, **options).switches for s in range(3, 12)]
    assert series.switches == lengths
    assert series.to_json()["deviation"] == statistics.stdev(lengths)
    assert series.to_json()["longest_seed"] == 3 + lengths.index(max(lengths))
    assert sb.load_run(tmp_path / "run").switches == max(lengths)


@pytest.mark.parametrize(
    "line",
    [
        "series lambda kite",
        "series lambda kite --of bound --model cuts --up-to 1/2",
        "series growth grid:N,3 1 2 3 --lambda 1/3",
        "series growth path 1 4 --lambda basic --of bound --model cps",
        "series runs karate --lambda 1/3 --runs 1",
    ],
)
def test_each_command_gives_text_a_table_and_a_plot(shell, ask, line):
    code, out, _ = shell(f"{line} --table t.csv --plot p.svg")
    assert code == 0
    assert out.count("\n") > 1
    assert Path("t.csv").read_text().count("\n") > 1
    assert "<svg" in Path("p.svg").read_text()
    assert {"steps", "members", "switches"} & set(ask(line))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("series lambda kite --of bound --model cps", "no such steps"),
        ("series lambda kite --lp", "go with of='bound'"),
        ("series lambda kite --above 1/2 --up-to 1/3", "leave no λ"),
        ("series lambda star:9000", "narrow the range"),
        ("series growth grid:3,3 2 --lambda 1/3", "write N in its place"),
        ("series runs kite --lambda 1/3 --runs 0", "runs=0"),
    ],
)
def test_bad_input(ask, line, cause):
    assert cause in ask(line, 2)["error"]


@pytest.mark.parametrize(("above", "up_to"), [("0.0", "1.0"), ("0%", "100%"), ("0/3", "3/3")])
def test_the_ends_of_the_range_may_be_written_like_any_lambda(above, up_to):
    series = sb.series_lambda("petersen", above=above, up_to=up_to)
    assert series.steps == sb.series_lambda("petersen").steps


def test_a_slope_is_called_an_estimate():
    series = sb.series_growth("grid:N,3", [2, 3, 4], "1/3")
    assert "an estimate" in series.plot().axes[0].get_title()
