"""A construction as a weighted network with one node for each class, and its nodes' attributes."""

import json
import re
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest
from networks import Reference

import switchbound as sb

NEARLY_HALF = "0.4999999999"  # for (2,4), the degrees then grow 10^10-fold from level to level
SMALL = [
    ("1/3", {"method": "levels", "pair": (2, 4), "levels": 2, "drive": 3}),
    ("1/4", {"method": "relays", "pair": (2, 4), "levels": 2, "drive": 2}),
    ("1/5", {"method": "blocks", "pair": (3, 5), "depth": 1, "blocks": 1, "drive": 4}),
    ("1/10", {"method": "words", "pair": (2, 4), "levels": 2}),
]


@pytest.mark.parametrize("process", ["majority", "minority"])
@pytest.mark.parametrize(("lam", "options"), SMALL)
def test_the_weights_count_the_real_edges_and_the_run_is_legal(lam, options, process):
    built = sb.build(lam, process=process, **options)
    run, real = built.weighted(), built.expand()
    graph = run.graph
    weights = dict(zip(map(tuple, graph.edges.tolist()), graph.weights.tolist(), strict=True))
    number = {name: v for v, name in enumerate(graph.labels)}
    classes = [number[name] for name in real.graph.attributes["class"]]
    assert weights == Counter((classes[u], classes[v]) for u, v in real.graph.edges.tolist())
    assert Counter(classes) == dict(enumerate(graph.attributes["size"]))
    assert real.graph.attributes["level"] == [graph.attributes["level"][v] for v in classes]
    assert real.counts.tolist() == run.counts[classes].tolist()

    reference = Reference(graph.n, weights, lam, process)
    colours = run.colours.tolist()
    for v in run.schedule.tolist():
        assert reference.may_switch(colours, v)
        colours[v] ^= 1
    assert run.stable == real.stable == (not reference.switchable(colours))


@pytest.mark.parametrize(("lam", "options"), SMALL)
def test_a_level_is_that_of_the_name_and_no_edge_skips_one(lam, options):
    graph = sb.build(lam, **options).weighted().graph
    levels = graph.attributes["level"]
    for name, level in zip(graph.labels, levels, strict=True):
        named = int(re.search(r"(on level|root) (\d+)", name)[2])
        above = int(name.split()[1]) if name.startswith("pseudo-level") else 0
        assert level == named - above + name.startswith("the leaves")
    assert all(abs(levels[u] - levels[v]) <= 1 for u, v in graph.edges.tolist())


def test_graphml_says_the_level_and_class_of_a_real_node(tmp_path):
    built = sb.build("1/3", levels=2, drive=2, expand=tmp_path / "real.graphml")
    nodes = nx.read_graphml(tmp_path / "real.graphml").nodes
    found = Counter((data["class"], data["level"]) for data in nodes.values())
    classes = built.classes
    assert found == dict(
        zip(zip(classes.names, classes.levels, strict=True), classes.sizes, strict=True)
    )


@pytest.mark.slow
def test_five_seven_loads_into_networkx_at_its_own_lambda(tmp_path):
    path = tmp_path / "five-seven.graphml"
    built = sb.build("33/52", pair=(5, 7), levels=6, weighted=path)
    loaded = nx.read_graphml(path)
    assert sum(weight for *_, weight in loaded.edges(data="weight")) == built.plan.edges()
    assert sum(size for _, size in loaded.nodes(data="size")) == built.nodes
    schedule = [built.classes.names[v] for v in built.classes.schedule]
    options = {"weights": "weight", "colour_attribute": "colour", "schedule": schedule}
    assert sb.simulate(loaded, "33/52", **options).switches == len(schedule) > 1000


@pytest.mark.filterwarnings("ignore:read line 1 as a header")
@pytest.mark.parametrize("name", ["network.csv", "network.edges", "network.graphml"])
def test_weights_beyond_64_bits_are_written_and_replayed_exactly(tmp_path, name):
    files = {"colours_out": tmp_path / "colours.csv", "schedule_out": tmp_path / "schedule.txt"}
    built = sb.build(NEARLY_HALF, pair=(2, 4), levels=3, drive=2, weighted=tmp_path / name, **files)
    graph = sb.graph(tmp_path / name, weights="weight")
    assert max(graph.weights) > 2**64
    assert sum(graph.weights) == built.plan.edges()
    run = sb.simulate(
        graph, NEARLY_HALF, colours=files["colours_out"], schedule=files["schedule_out"]
    )
    assert run.switched == built.weighted().switched


def test_verify_replays_the_run_and_notices_a_weight_that_is_too_light(tmp_path):
    path = tmp_path / "run.json"
    built = sb.build(NEARLY_HALF, pair=(2, 4), levels=3, drive=2, weighted=path)
    assert sb.verify_file(path).reason is None
    assert sb.load_run(path).switches == len(built.classes.schedule)
    document = json.loads(path.read_text())
    assert document["format"] == "switchbound/2"
    assert (
        "illegal" in sb.verify_document(document | {"weights": [1] * len(document["edges"])}).reason
    )


def test_an_illegal_run_is_never_handed_out():
    built = sb.build("1/3", levels=2, drive=2)
    twice = replace(built.classes, schedule=built.classes.schedule[:1] * 2)
    with pytest.raises(sb.CheckError, match="the weighted network"):
        replace(built, classes=twice).weighted()


def test_classes_of_one_name_stay_apart():
    built = sb.build("1/3", levels=2, drive=2)
    alike = replace(built.classes, names=["<A>"] * len(built.classes.sizes))
    assert len(replace(built, classes=alike).weighted().graph.to_networkx()) == len(alike.sizes)


def test_weights_too_long_for_a_document_are_refused_before_anything_is_written(tmp_path):
    files = {"weighted": tmp_path / "run.json", "out": tmp_path / "classes.json"}
    with pytest.raises(sb.LimitError, match="the limit for --weighted"):
        sb.build("0.49", pair=(2, 4), depth=1, blocks=1, drive=2500, **files)
    assert not list(tmp_path.iterdir())
