"""The lower-bound graphs replay, grow as promised, and have the sizes that were planned."""

import json
import re
from fractions import Fraction
from itertools import pairwise

import pytest

import switchbound
from switchbound import InputError, LimitError, build, lower_bound, simulate, verify_file
from switchbound.constructions.families import Family, drift, suitable_lambda
from switchbound.model.sequences import Pair, admissible_pairs
from switchbound.support.errors import CheckError

SMALL = [
    ("levels", "1/3", (2, 4), {"levels": 3, "drive": 3}),
    ("levels", "1/4", (3, 5), {"levels": 2, "drive": 3}),
    ("relays", "1/4", (2, 4), {"levels": 2, "drive": 3}),
    ("mixed", "1/5", (5, 7), {"levels": 2, "drive": 3}),
    ("blocks", "1/5", (3, 5), {"depth": 1, "blocks": 1, "drive": 4}),
    ("blocks", "1/10", (2, 4), {"depth": 2, "blocks": 1, "drive": 3}),
]


@pytest.mark.parametrize("levels", [9, pytest.param(15, marks=pytest.mark.slow)])
def test_one_third_doubles_for_each_eightfold_degree(levels):
    stages = build("1/3", levels=levels).rows()
    assert len(stages) == levels
    for above, below in pairwise(stages):
        assert Fraction(below["switches"]) >= 2 * Fraction(above["switches"])
    assert {int(a["up_degree"]) / int(b["up_degree"]) for a, b in pairwise(stages[1:])} == {8}


@pytest.mark.parametrize(
    "pair",
    [pytest.param(p, marks=[pytest.mark.slow] if p.q > 11 else []) for p in admissible_pairs(21)],
    ids=str,
)
def test_every_pair_grows_by_nearly_the_ideal_factor(pair):
    method = "levels" if pair.is_shiftable else "mixed"
    built = build(suitable_lambda(pair), pair=(pair.p, pair.q), method=method, levels=3)
    made = [0] * len(built.classes.sizes)
    for v in built.classes.schedule:
        made[v] += 1
    totals = [sum(made[v] for v in stage) for stage in built.classes.stages]
    assert all(100 * pair.p * below >= 93 * pair.q * above > 0 for above, below in pairwise(totals))


@pytest.mark.parametrize("process", ["majority", "minority"])
@pytest.mark.parametrize(("method", "lam", "pair", "sizes"), SMALL)
def test_the_real_graph_is_simple_and_replays_node_by_node(method, lam, pair, sizes, process):
    built = build(lam, pair=pair, method=method, process=process, **sizes)
    run = built.expand()
    plan = built.plan
    assert run.graph.n == plan.nodes()
    assert run.graph.m == plan.edges()
    assert run.graph.notes == ()
    assert built.nodes == plan.nodes()
    assert sum(built.classes.sizes[v] for v in built.classes.stages[-1]) == plan.stage_nodes()
    assert len(built.classes.links) == plan.links()
    assert len(built.classes.schedule) <= plan.steps()
    again = simulate(run.graph, lam, process=process, colours=run.colours, schedule=run.switched)
    assert again.switches == built.switches > 0


@pytest.mark.parametrize("name", ["real.json", "real.graphml", "real.edges", "real.csv.gz"])
def test_an_export_reads_back_and_replays(tmp_path, name):
    files = {key: tmp_path / key for key in ("out", "colours_out", "schedule_out")}
    built = build("1/3", levels=2, drive=2, expand=tmp_path / name, **files)
    start = {"colours": files["colours_out"], "schedule": files["schedule_out"]}
    assert simulate(tmp_path / name, "1/3", **start).switches == built.switches
    assert verify_file(files["out"])
    assert name != "real.json" or verify_file(tmp_path / name)


def test_the_flows_of_classes_are_the_cps_of_the_real_run():
    built = build("1/3", levels=2, drive=4)
    real = switchbound.cps_of_run(built.expand()).nodes
    first = 0
    for flow, size in zip(built.classes.flows(), built.classes.sizes, strict=True):
        node = real[first]
        assert flow.degree == node.degree
        assert flow.s == node.s
        assert flow.c_in - flow.c_out == node.c_in - node.c_out
        first += size


@pytest.mark.parametrize(
    "wish",
    [{"levels": 60}, {"depth": 40}, {"levels": 12, "expand": "real.json"}, {"drive": 10**9}],
    ids=str,
)
def test_too_large_a_request_names_its_size_and_the_nearest_that_fits(tmp_path, monkeypatch, wish):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(LimitError, match=r"has .* limit is .* nearest that fits is --") as caught:
        build("1/3", **wish)
    advice = {key: int(n) for key, n in re.findall(r"--(\w+) (\d+)", str(caught.value))}
    assert any(advice[key] < wish[key] for key in advice.keys() & wish.keys())
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pair": (5, 7), "method": "levels"}, "has no shift"),
        ({"pair": (1, 3)}, "needs p/q > lambda"),
        ({"levels": 3, "depth": 2}, "go with"),
        ({"method": "towers"}, "choose from"),
        ({"levels": 1}, "levels=1"),
    ],
)
def test_bad_requests_name_their_cause(options, message):
    with pytest.raises(InputError, match=message):
        build("1/2", **options)


def test_relay_layers_do_not_grow_with_depth():
    pairs = [Pair(3, 5), Pair(7, 9), Pair(8, 10), Pair(11, 13), Pair(22, 24)]
    assert [drift(pair, 10**6) + 1 for pair in pairs] == [4, 8, 9, 12, 23]


def test_too_few_relay_layers_overflow(monkeypatch):
    monkeypatch.setattr(Family, "relays", 2)
    with pytest.raises(CheckError, match="overflowed"):
        build("18/25", pair=(7, 9), depth=2)


@pytest.mark.parametrize(
    "lam", [*(Fraction(k, 20) for k in range(1, 20)), "0.001", "0.999", "0.9995", "0.999999999999"]
)
@pytest.mark.parametrize("method", ["words", "blocks"])
def test_a_lower_bound_is_certified_at_every_lambda(tmp_path, lam, method):
    found = lower_bound(lam, epsilon="0.001", method=method, out=tmp_path / "bound.json").to_json()
    assert verify_file(tmp_path / "bound.json")
    assert json.loads((tmp_path / "bound.json").read_text())["depth"] == found["depth"]
    assert found["f"] - 0.001 <= found["exponent"] <= found["f"]
    assert method == "words" or found["exponent"] < found["f"]
    f_hat = float(switchbound.exponent(lam).f_hat)
    assert f_hat - 1e-15 <= found["paper_exponent"] <= found["f"] + 1e-15


def test_the_exponents_at_three_quarters_are_the_formulas():
    families = [Family("blocks", Fraction(3, 4), Pair(8, 10), k) for k in (32, 128, 1024)]
    assert [round(float(family.exponent), 4) for family in families] == [0.0544, 0.0604, 0.0625]


def test_an_epsilon_out_of_reach_is_refused():
    with pytest.raises(LimitError, match=r"10\^-12"):
        lower_bound("3/4", epsilon="1e-20")
    with pytest.raises(InputError, match="epsilon='0'"):
        lower_bound("3/4", epsilon="0")


def test_a_pair_too_large_to_count_needs_the_relays_of_the_drift_bound():
    document = lower_bound("0.9999", epsilon="1e-9", method="blocks").document()
    assert (
        document["relays"] == 2 * document["q"] > drift(Pair(document["p"], document["q"]), 10**9)
    )
    verdict = switchbound.verify_document(document | {"relays": document["relays"] - 1})
    assert "relay layers" in verdict.reason


@pytest.mark.parametrize("method", ["words", "blocks"])
@pytest.mark.parametrize("lam", ["1e-17", "1e-18", "1e-19", "3e-30", "1e-40"])
def test_a_tiny_lambda_has_a_lower_bound(lam, method):
    found = lower_bound(lam, method=method)
    assert 1 - Fraction(1, 10**12) < found.exponent.lower < found.f.upper < 1


def test_a_graph_too_dense_to_expand_is_blamed_on_lambda(tmp_path):
    with pytest.raises(LimitError, match="choose a smaller lambda"):
        build("0.9", expand=tmp_path / "graph.txt")
