"""Stubborn nodes and own thresholds, from whatever holds them."""

import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import switchbound as sb
from switchbound.formats import write_graph
from switchbound.support.errors import InputError

pytestmark = pytest.mark.filterwarnings("ignore::switchbound.SwitchboundWarning")

PEOPLE = [("Ann Lee", "bo"), ("bo", "left:1"), ("left:1", 7)]
ONE_WAY = (Fraction(3, 10), None)
BOTH_WAYS = (Fraction(2, 3), Fraction(2, 3))


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(text):
    Path("nodes.txt").write_text(text)
    return "nodes.txt"


def in_file_if_lines(given):
    return saved(given) if isinstance(given, str) and "\n" in given else given


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["Ann Lee", 7], {0: None, 3: None}),
        ({"bo", "7"}, {1: None, 3: None}),
        (np.array([7]), {3: None}),
        (7, {3: None}),
        ([], {}),
        (pd.Series(["bo", 7]), {1: None, 3: None}),
        (pd.Series({"bo": 0}), {1: 0}),
        ({"bo": np.int8(1), 7: None, "Ann Lee": 0.0}, {1: 1, 3: None, 0: 0}),
        ("Ann Lee", {0: None}),
        ("bo=1, 7,left:1", {1: 1, 3: None, 2: None}),
        ("bo:0,left:1:0", {1: 0, 2: 0}),
        ("Ann Lee\n7\n", {0: None, 3: None}),
        ("node\nAnn Lee\n", {0: None}),
        ("bo 1\n7\n", {1: 1, 3: None}),
        ("# hubs\nAnn Lee\n7,0\n", {0: None, 3: 0}),
        ("Our hubs\n\ncolour;node\n1;bo\n;7\n", {1: 1, 3: None}),
        (",0\nbo,0\n7,1\n", {1: 0, 3: 1}),
        (",node,colour\n0,bo,0\n1,7,0\n", {1: 0, 3: 0}),
        ("node,stubborn\nbo,1\n7,0\n", {1: None}),
        ("node,colour,stubborn\nbo,0,True\n7,1,False\n", {1: 0}),
    ],
)
def test_stubborn_nodes(given, expected):
    assert sb.graph(PEOPLE, stubborn=in_file_if_lines(given)).stubborn == expected


@pytest.mark.parametrize(
    "given",
    [
        {"bo": (0.3, None), 7: Fraction(2, 3)},
        {"bo": [np.float32(0.3), "never"], "7": ("2/3", "2/3")},
        pd.Series({"bo": ONE_WAY, 7: "2/3"}),
        "bo=0.3:never,7=2/3",
        "bo:30%:never, 7:2/3",
        "bo 0.3 never\n7 2/3\n",
        "node;share0;share1\nbo;0,3;never\n7;2/3;2/3\n",
        "age,threshold_1,name,threshold_0\n1,never,bo,.3\n0,2/3,7,2/3\n",
        'node,thresholds\nbo,"(0.3, None)"\n7,2/3\n',
    ],
)
def test_thresholds_of_some_nodes(given):
    graph = sb.graph(PEOPLE, thresholds=in_file_if_lines(given))
    assert graph.shares == [None, ONE_WAY, None, BOTH_WAYS]


@pytest.mark.parametrize(
    ("given", "pair"),
    [
        ((0.3, None), ONE_WAY),
        ("0.3,never", ONE_WAY),
        ("2/3", BOTH_WAYS),
        (Fraction(2, 3), BOTH_WAYS),
        ([0, 1], (0, 1)),
        ([ONE_WAY] * 4, ONE_WAY),
        (np.ones(4), (1, 1)),
        (dict.fromkeys(["Ann Lee", "bo", "left:1", 7]), (None, None)),
    ],
)
def test_thresholds_of_all_nodes(given, pair):
    assert sb.graph(PEOPLE, thresholds=given).shares == [pair] * 4


@pytest.mark.parametrize(
    ("option", "given", "cause"),
    [
        ("stubborn", ["cy"], "stubborn: node 'cy' is not in the graph"),
        ("stubborn", "hubs.txt", "'hubs.txt' is not in the graph. There is no such file"),
        ("stubborn", Path("hubs.txt"), "no such file"),
        ("stubborn", "Bo\n7\n", "line 1: .* 'Bo' is not in the graph"),
        ("stubborn", "bo,1\nBo,1\n", "line 2: .* 'Bo' is not in the graph"),
        ("stubborn", "bo,7,left:1\n", "expected a node and its colour"),
        ("stubborn", "node,zealot\nbo,1\n7,0\n", "which column has the colours"),
        ("stubborn", "node\n", "no nodes here"),
        ("stubborn", {"bo": 2}, "node 'bo': 2 is no colour"),
        ("stubborn", {"bo": False}, "node 'bo': False is no colour"),
        ("stubborn", "bo=1,bo=0", "'bo' is given in two ways"),
        ("stubborn", pd.Series([0, 1, 0, 1]), "nodes or colours"),
        ("thresholds", {"cy": 1}, "thresholds: node 'cy' is not in the graph"),
        ("thresholds", {"bo": 1.5}, "node 'bo': .* from 0 to 1"),
        ("thresholds", {"bo": (1, -0.1)}, "node 'bo': .* from 0 to 1"),
        ("thresholds", {"bo": float("nan")}, "node 'bo': .* from 0 to 1"),
        ("thresholds", {"bo": True}, "node 'bo': .* from 0 to 1"),
        ("thresholds", (1, 1, 1), "neither one share nor two"),
        ("thresholds", "0,6", "from 0 to 1"),
        ("thresholds", "shares.csv", "no such file or node attribute"),
        ("thresholds", "bo=1,7", "'7' has no share"),
        ("thresholds", "bo,1\n7,2\n", "line 2: .* node '7': .* from 0 to 1"),
        ("thresholds", "node,share0,share1\nbo,0.3,\n", "line 2: node 'bo' lacks a share"),
    ],
)
def test_refusals_name_the_node(option, given, cause):
    with pytest.raises(InputError, match=cause):
        sb.graph(PEOPLE, **{option: in_file_if_lines(given)})


def test_a_mask_is_not_taken_for_the_nodes_0_and_1():
    with pytest.raises(InputError, match="True"):
        sb.graph("path:3", stubborn=[True, False, False])


def test_a_float_just_above_a_simple_fraction_gets_a_warning():
    with pytest.warns(sb.SwitchboundWarning, match="if you mean 5/6"):
        sb.graph("path:3", thresholds=5 / 6)


def with_attributes(**attributes):
    network = nx.path_graph(3)
    for name, values in attributes.items():
        nx.set_node_attributes(network, values, name)
    return network


def test_the_attributes_of_the_kit():
    network = with_attributes(
        stubborn={0: True, 1: False, 2: False}, thresholds={0: None, 1: ONE_WAY, 2: BOTH_WAYS}
    )
    graph = sb.graph(network, stubborn="stubborn", thresholds="thresholds")
    assert (graph.stubborn, graph.shares) == ({0: None}, [None, ONE_WAY, BOTH_WAYS])
    assert not graph.notes
    assert ["unused" in note for note in sb.graph(network).notes] == [True, True]


@pytest.mark.parametrize(
    ("name", "write", "pair"),
    [
        ("g.gml", nx.write_gml, (0.3, 1)),
        ("g.graphml", nx.write_graphml, "0.3 1"),
        ("g.gexf", nx.write_gexf, "(Fraction(3, 10), 1)"),
        ("g.json", lambda g, to: Path(to).write_text(json.dumps(nx.node_link_data(g))), (0.3, 1)),
    ],
)
def test_the_attributes_of_marked_formats(name, write, pair):
    write(with_attributes(zealot={0: False, 1: False, 2: True}, theta={1: pair}), name)
    graph = sb.graph(name, stubborn="zealot", thresholds="theta")
    assert (graph.stubborn, graph.shares) == ({2: None}, [None, (Fraction(3, 10), 1), None])


@pytest.mark.parametrize(
    ("values", "cause"), [({0: 1, 2: 0}, "a colour, or false"), ({1: "red"}, "node 1: 'red'")]
)
def test_an_attribute_that_is_no_truth_value_is_refused(values, cause):
    with pytest.raises(InputError, match=cause):
        sb.graph(with_attributes(zealot=values), stubborn="zealot")


def described(graph):
    weights = [weight * graph.weight_unit for weight in graph.weights.tolist()]
    return graph.names, graph.edges.tolist(), weights, graph.stubborn, graph.shares


def network():
    stubborn = {0: 0, 33: 1, 5: None}
    return sb.graph("karate", weights="weight", stubborn=stubborn, thresholds={2: ONE_WAY})


def test_an_option_replaces_only_its_own_part_of_a_graph():
    graph = sb.graph(network(), stubborn=[1])
    assert described(graph) == (*described(network())[:3], {1: None}, network().shares)


def test_graphml_keeps_all_and_a_table_is_refused():
    write_graph("g.graphml", network())
    again = sb.graph("g.graphml", weights="weight", stubborn="stubborn", thresholds="thresholds")
    assert described(again) == described(network())
    for options in ({"stubborn": [0]}, {"thresholds": 1}):
        with pytest.raises(InputError, match=r"cannot hold .*\.graphml"):
            write_graph("g.csv", sb.graph("karate", **options))


DOCUMENT = {
    "format": "switchbound/2",
    "kind": "run",
    "nodes": ["a", "b", "c"],
    "edges": [[1, 2], [0, 1]],
    "weights": [str(2**70), -2],
    "thresholds": [None, ["3/10", "never"], None],
    "stubborn": [[0, 1], [2, None]],
}


def test_a_document_of_the_second_format_keeps_all():
    expected = [-2, 2**70], {0: 1, 2: None}, [None, ONE_WAY, None]
    assert described(sb.graph(saved(json.dumps(DOCUMENT))))[2:] == expected
    assert described(sb.graph(DOCUMENT))[2:] == expected


@pytest.mark.parametrize("held", [dict, lambda document: saved(json.dumps(document))])
def test_no_other_format_drops_them_in_silence(held):
    first = sb.graph(held(DOCUMENT | {"format": "switchbound/1"}))
    assert not first.extras
    assert [note.split("`")[1] for note in first.notes] == ["weights", "thresholds", "stubborn"]
    with pytest.raises(InputError, match="cannot read the format 'switchbound/3'"):
        sb.graph(held(DOCUMENT | {"format": "switchbound/3"}))


@pytest.mark.parametrize("order", ["random", "synchronous"])
def test_a_saved_run_gives_its_network_and_says_what_it_ignores(order):
    sb.simulate(network(), "1/3", order=order, out="run.json")
    with pytest.warns(sb.SwitchboundWarning, match="ignored its colours, steps, lambda"):
        again = sb.simulate("run.json", "1/3")
    assert described(again.graph) == described(network())


def test_networkx_keeps_all():
    options = {"weights": "weight", "stubborn": "stubborn", "thresholds": "thresholds"}
    assert described(sb.graph(network().to_networkx(), **options)) == described(network())


@pytest.mark.parametrize(
    "change",
    [{"weights": [1]}, {"thresholds": None}, {"stubborn": [[3, 0]]}, {"stubborn": [[0, 2]]}],
)
def test_a_damaged_document_is_refused(change):
    with pytest.raises(InputError, match=next(iter(change))):
        sb.graph(saved(json.dumps(DOCUMENT | change)))


def test_the_flags_reach_the_graph_and_their_files_are_spared():
    def command(*flags):
        words = [sys.executable, "-m", "switchbound", "graph", "karate", *flags]
        return subprocess.run(words, capture_output=True, text=True, check=False)

    done = command("--weights", "weight", "--stubborn", "0,33=1", "--thresholds", "2=1", "--json")
    answer = json.loads(done.stdout)
    assert (answer["total_weight"], answer["stubborn"], answer["own_thresholds"]) == ("231", 2, 1)
    Path("hubs.csv").write_text("0\n")
    assert "also an input" in command("--stubborn", "hubs.csv", "--table", "hubs.csv").stderr
