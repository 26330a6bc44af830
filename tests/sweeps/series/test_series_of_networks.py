"""Series on threshold networks and in every order, and the experiments of ``series runs``."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest
from networks import Reference, mixed

import switchbound as sb
from switchbound.search.worst import ORDERS
from switchbound.sweeps.series import lambdas

TINY = Fraction(1, 10**9)


def assert_steps_follow_the_definition(network, order):
    """Try both sides of each λ at which any whole threshold changes."""
    series = sb.series_lambda(network.graph(), process=network.process, order=order)
    assert series.exact
    degrees = {sum(abs(weight) for _, weight in edges) for edges in network.around}
    changes = {Fraction(2 * t - d, d) for d in degrees for t in range(d // 2 + 1, d)}
    for lam in {TINY, *changes, *(change + TINY for change in changes)}:
        assert series.at(lam).upper == replace(network, lam=str(lam)).worst(order)
    return series


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("seed", range(6))
def test_the_steps_of_a_network(order, seed):
    network = mixed(seed, 5, connected=True)
    light = {edge: weight % 7 - 3 or 5 for edge, weight in network.weights.items()}
    assert_steps_follow_the_definition(replace(network, weights=light), order)


def test_the_time_of_another_order_may_rise_with_lambda():
    star = Reference(6, {(0, leaf): 1 for leaf in range(1, 6)})
    series = assert_steps_follow_the_definition(star, "benevolent")
    assert [step.upper for step in series.steps] == [3, 4]


def test_fine_weights_have_few_steps(monkeypatch):
    edges = [(0, 1, "0.123456"), (1, 2, "0.654321"), (1, 3, "0.7"), (2, 3, "-0.31")]
    graph = sb.graph(
        nx.Graph((u, v, {"weight": Fraction(w)}) for u, v, w in edges), weights="weight"
    )
    steps = sb.series_lambda(graph).steps
    assert len(steps) > 1
    for step in steps[:-1]:
        assert sb.worst(graph, step.up_to).upper == step.upper
        assert sb.worst(graph, step.up_to + TINY).upper < step.upper
    monkeypatch.setattr(lambdas, "_MOST_SUMS", 1)
    with pytest.raises(sb.LimitError, match="narrow the range"):
        sb.series_lambda(graph)
    above, up_to = steps[0].up_to - TINY, steps[0].up_to + TINY
    narrow = sb.series_lambda(graph, above=above, up_to=up_to)
    assert [step.upper for step in narrow.steps] == [step.upper for step in steps[:2]]


@pytest.mark.parametrize("order", ORDERS)
def test_growth_of_networks(order):
    def weights(n):
        return {(v, v + 1): (-1) ** v * (v + 1) for v in range(n - 1)}

    def family(n):
        return nx.Graph((*edge, {"weight": weight}) for edge, weight in weights(n).items())

    series = sb.series_growth(family, [3, 6], "1/3", order=order, weights="weight", stubborn={0: 1})
    expected = [Reference(n, weights(n), stubborn={0: 1}).worst(order) for n in (3, 6)]
    assert [member.upper for member in series.members] == expected
    assert series.exact


def test_the_commands_take_networks_and_orders(ask):
    (step,) = ask("series lambda kite --thresholds 1/2,3/4 --order random")["steps"]
    assert (step["lower"], step["upper"]) == ("127/18", "127/18")
    adoption = ask("series growth path 4 9 --thresholds 0.3,never --stubborn 0=1")
    assert [member["upper"] for member in adoption["members"]] == [3, 8]
    assert ask("series growth path 8 --lambda 1/3 --order benevolent")["members"][0]["upper"] == 3
    spread = ask("series runs path:9 --thresholds 0.3,never --ones 1/9 --runs 4")
    assert (spread["switches"], spread["final_shares"]) == ([8] * 4, ["0", "1"])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("series lambda kite --of bound --order random", "needs of='worst'"),
        ("series lambda kite --of bound --stubborn 0", "cannot take a graph with stubborn nodes"),
        ("series lambda kite --order least-waste", "order='least-waste'"),
        ("series growth path 3", "lambda is missing"),
        ("series growth path 9 3 --lambda 1/3 --stubborn 7", "'7'"),
        ("series runs kite", "lambda is missing"),
        ("series runs kite --lambda 1/3 --ones 2", "share from 0 to 1"),
        ("series runs karate --lambda 1/3 --ones 0.5 --colour-attribute club", "not both"),
        ("series runs kite --lambda 1/3 --order benevolent", "order='benevolent'"),
    ],
)
def test_bad_input(ask, line, cause):
    assert cause in ask(line, 2)["error"]


def test_a_file_of_stubborn_nodes_is_not_written_over(ask):
    Path("nodes.csv").write_text("0\n")
    line = "series growth path 3 --lambda 1/3 --stubborn nodes.csv --table nodes.csv"
    assert "also an input" in ask(line, 2)["error"]


@pytest.mark.parametrize("order", ["random", "most-waste", "synchronous"])
def test_the_experiments_add_up_the_runs_of_simulate(order, tmp_path):
    options = {"order": order, "ones": "30%", "weights": "weight", "stubborn": {0: 1, 33: 0}}
    series = sb.series_runs("karate", "1/10", runs=7, seed=2, out=tmp_path / "run", **options)
    runs = [sb.simulate("karate", "1/10", seed=seed, **options) for seed in range(2, 9)]
    assert [(run.colours.sum(), run.colours[0], run.colours[33]) for run in runs] == [
        (10, 1, 0)
    ] * 7
    assert len({run.colours.tobytes() for run in runs}) == 7

    lengths = [run.rounds if order == "synchronous" else run.switches for run in runs]
    assert series.lengths == lengths
    assert series.longest.seed == 2 + lengths.index(max(lengths))
    assert sb.verify_file(tmp_path / "run").valid
    assert series.stable == [run.stable for run in runs]
    assert [row["final ones"] for row in series.rows()] == [run.final_colours.sum() for run in runs]
    assert series.final_shares == tuple(
        sum(run.final_shares[c] for run in runs) / 7 for c in (0, 1)
    )
    totals = Counter({v: sum(run.counts[v] for run in runs) for v in range(34)})
    assert series.switched_most == (+totals).most_common()


def test_the_text_says_how_runs_end_and_who_switched(shell, ask):
    Path("pair.txt").write_text("ann bob\n")
    Path("colours.txt").write_text("ann 0\nbob 1\n")
    line = "series runs pair.txt --lambda 1/3 --colours colours.txt --runs 3"
    text = shell(f"{line} --stubborn bob")[1]
    assert "0.0% have 0, and 100.0% have 1" in text
    assert "Switched most: ann (3)." in text
    assert ask(f"{line} --stubborn bob")["switched_most"] == [{"node": "ann", "switches": 3}]
    assert "period 2 3 of the runs" in " ".join(shell(f"{line} --order synchronous")[1].split())
    _, text, errors = shell(f"{line} --max-switches 0")
    assert "cut off 3 of the runs" in " ".join(text.split())
    assert errors.count("cut off") == 1


def test_plots_name_their_graph(tmp_path):
    (tmp_path / "friends.txt").write_text("a b\nb c\n")
    assert "friends.txt" in sb.series_lambda(tmp_path / "friends.txt").plot().axes[0].get_title()
    title = sb.series_runs("kite", "1/3", runs=2, stubborn=[0]).plot().get_suptitle()
    assert "kite (10 nodes, 18 edges) with stubborn nodes" in title


@pytest.mark.parametrize("sizes", [[12, 14, 16], [4, 16], [2, 40]])
def test_the_ticks_of_growth_span_the_values(sizes):
    (axes,) = sb.series_growth("complete", sizes, "1/3").plot().axes
    for axis in (axes.xaxis, axes.yaxis):
        low, high = axis.get_view_interval()
        ticks = [tick for tick in axis.get_majorticklocs() if low <= tick <= high]
        assert len(ticks) >= 2
        assert max(ticks) > high / 2.5
