"""λ, thresholds, graphs and colourings, from whatever a user gives."""

from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from switchbound.formats.builtin import builtin_graph
from switchbound.formats.load import colouring, graph
from switchbound.model.graph import Graph
from switchbound.model.rule import Rule, process_name, proportional
from switchbound.properties import graphs, lambdas
from switchbound.support.errors import InputError, LimitError

pytestmark = pytest.mark.filterwarnings("ignore::switchbound.SwitchboundWarning")

TWELVE_PERCENT = ["3/25", " 3 / 25 ", "0.12", "0,12", ".12", "12%", "12 %", "1.2E-1", 0.12]


@pytest.mark.parametrize(
    "value", [*TWELVE_PERCENT, Fraction(3, 25), Decimal("0.12"), np.float64(0.12), np.float32(0.12)]
)
def test_every_spelling_of_lambda_is_exact(value):
    assert Rule.of(value) == Rule(Fraction(3, 25))


@pytest.mark.parametrize(
    "value",
    [0, 1, -1, "0", "1", "-1", "nan", float("nan"), "inf", "1/0", "", "100%", "1e999", None],
)
def test_a_bad_lambda_is_named_with_the_range(value):
    with pytest.raises(InputError, match="0 < lambda < 1") as caught:
        Rule.of(value)
    assert repr(value) in str(caught.value)


@pytest.mark.parametrize("value", ["1e-999", Fraction(1, 10**5000)], ids=["text", "fraction"])
def test_a_lambda_that_is_too_fine_names_the_limit(value):
    with pytest.raises(LimitError, match=r"10\^40"):
        Rule.of(value)


def test_rule_one_and_the_processes():
    assert [Rule.of(" Basic").threshold(degree) for degree in range(6)] == [1, 1, 2, 2, 3, 3]
    assert [Rule.of("basic").waste(degree) for degree in range(5)] == [0, 1, 2, 1, 2]
    assert process_name("Minority") == "minority"
    with pytest.raises(InputError, match="basic"):
        proportional("basic")


@pytest.mark.parametrize(
    ("lam", "degree", "threshold"), [(0.12, 25, 14), (0.2, 5, 3), ("1/2", 3, 3), ("1/3", 0, 1)]
)
def test_thresholds_that_floats_and_truncation_get_wrong(lam, degree, threshold):
    assert Rule.of(lam).threshold(degree) == threshold


@given(lambdas(max_denominator=10**40), st.integers(1, 2**31 - 1))
def test_the_threshold_is_the_least_count_that_meets_the_rule(lam, degree):
    least = Rule(lam).threshold(np.int32(degree))
    assert least - 1 < (1 + lam) / 2 * degree <= least


@given(graphs(min_nodes=0))
def test_the_arrays_of_a_graph_agree_with_networkx(drawn):
    other = drawn.to_networkx()
    rule = Rule.of("1/3")
    assert drawn.neighbours == [sorted(other[v]) for v in other]
    assert drawn.thresholds(rule).tolist() == [rule.threshold(d) for _, d in other.degree]
    assert graph(other).edges.tolist() == drawn.edges.tolist()


def test_a_multigraph_becomes_simple_and_says_so():
    given = nx.MultiDiGraph([("a-b", "a b"), ("a b", "a-b"), ((1, 2), (1, 2))])
    given.nodes["a b"]["side"] = "left"
    loaded = graph(given)
    assert list(loaded.labels) == ["a-b", "a b", (1, 2)]
    assert loaded.edges.tolist() == [[0, 1]]
    assert loaded.self_loops == 1
    assert loaded.notes == (
        "dropped the directions",
        "merged 1 repeated or reversed edge(s)",
        "dropped 1 self-loop(s)",
    )
    assert loaded.attributes == {"side": [None, "left", None]}


EDGES = [(70, -3), (5, 70)]


@pytest.mark.parametrize(
    "edges",
    [EDGES, iter(EDGES), np.array(EDGES), np.array(EDGES, float), list(np.array(EDGES, np.int8))],
)
def test_numbered_edges_give_one_graph_in_any_container(edges):
    loaded = graph(edges)
    assert repr(loaded.labels) == "[-3, 5, 70]"
    assert loaded.edges.tolist() == [[0, 2], [1, 2]]


def test_other_labels_keep_their_first_order_and_no_edges_are_a_graph():
    assert graph(np.array([["b", "007"], ["007", "7"]])).labels == ["b", "007", "7"]
    assert graph([(10**30, 1)]).labels == [1, 10**30]
    assert graph([]).n == graph(np.empty((0, 2))).n == 0


@pytest.mark.parametrize(
    "source",
    [
        None,
        7,
        np.eye(3),
        [(0, 1), (0, 1, 2, 3)],
        np.zeros((2, 2, 2)),
        ["ab", "bc"],
        {(0, 1): 2},
        nx.path_graph(3).degree,
        [([0], 1)],
        [(0, None)],
        np.array([[0, np.nan]]),
    ],
)
def test_what_is_no_graph_is_refused(source):
    with pytest.raises(InputError):
        graph(source)


def test_an_index_outside_the_labels_is_refused():
    with pytest.raises(InputError, match="outside 0 to 1"):
        Graph.from_pairs("ab", [(0, 2)])


@pytest.mark.parametrize(
    ("name", "nodes", "edges"),
    [
        ("karate", 34, 78),
        ("Florentine", 15, 20),
        ("davis", 32, 89),
        ("lesmis", 77, 254),
        ("petersen", 10, 15),
        ("path:8", 8, 7),
        ("path:1", 1, 0),
        ("cycle:5", 5, 5),
        ("complete:6", 6, 15),
        ("gnp:9,1,0", 9, 36),
        ("ba:20, 3, 1", 20, 51),
    ],
)
def test_built_in_graphs(name, nodes, edges):
    assert graph(name).n == nodes
    assert graph(name).m == edges


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("path:5", nx.path_graph(5)),
        ("cycle:5", nx.cycle_graph(5)),
        ("complete:5", nx.complete_graph(5)),
        ("star:5", nx.star_graph(4)),
        ("grid:1,1", nx.empty_graph(1)),
        ("grid:3,4", nx.grid_2d_graph(3, 4)),
        ("torus:3,4", nx.grid_2d_graph(3, 4, periodic=True)),
        ("tree:3,2", nx.balanced_tree(3, 2)),
        ("tree:1,3", nx.balanced_tree(1, 3)),
        (f"tree:{10**25},0", nx.empty_graph(1)),
        ("hypercube:4", nx.hypercube_graph(4)),
    ],
)
def test_the_families_are_those_of_networkx(name, expected):
    numbered = nx.convert_node_labels_to_integers(expected, ordering="sorted")
    assert nx.utils.graphs_equal(graph(name).to_networkx(), numbered)
    assert graph(name).notes == ()


def test_names_are_distinct_where_labels_print_alike():
    assert graph([(1, "1"), ("1", "1 (int)")]).names == ["1 (int) (0)", "1", "1 (int)"]


def test_a_graph_knows_its_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g").write_text("1 2\n")
    (tmp_path / "link").symlink_to("g")
    assert graph("link").input_files == (str((tmp_path / "g").resolve()),)
    assert graph("karate").input_files == ()


def test_a_random_built_in_graph_is_that_of_networkx():
    assert nx.utils.graphs_equal(
        graph("gnp:26,0.2,1").to_networkx(), nx.gnp_random_graph(26, 0.2, 1)
    )


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("path", "write path:N"),
        ("path:-1", "write path:N"),
        ("cycle:2", "N=2"),
        ("gnp:5,1.5,0", "P=1.5"),
        ("gnp:5,..,0", "write gnp:N,P,SEED"),
        ("ba:5,5,0", "M=5"),
        ("ba:1,1,0", "N=1"),
        ("path:1000000000000", "limit"),
        ("complete:100000", "limit"),
        ("wheel", "choose from karate"),
        ("grid:3", "write grid:R,C"),
        ("grid:5000,5000", "limit"),
        ("torus:2,5", "R=2"),
        ("tree:0,2", "B=0"),
        ("tree:2,999999999999", "H=999999999999"),
        ("tree:999999999999,60", "limit"),
        ("hypercube:20", "limit"),
    ],
)
def test_a_bad_built_in_name_says_what_is_wrong(name, message):
    with pytest.raises(InputError, match=message):
        builtin_graph(name)


def test_a_file_wins_over_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "karate").write_text("1 2\n2 3\n")
    assert graph("karate").n == 3


@pytest.mark.parametrize("colours", [{"b": 1, "a": 0}, [0, 1], (False, True), np.array([0.0, 1.0])])
def test_colourings(colours):
    assert colouring(graph([("a", "b")]), colours).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("colours", "message"),
    [
        ({"a": 0}, "'b' has no colour"),
        ({"a": 0, "b": 1, "c": 0}, "'c' has a colour but is not in the graph"),
        ([0], "2 nodes, but there are 1 colours"),
        ([0, 256], "'b' has colour 256"),
        ([2, 2], "'a' has colour 2"),
        ([0, None], "'b' has no colour"),
        (np.array([0, np.nan]), "'b' has no colour"),
        ([0, 1j], "'b' has colour 1j"),
        ({0, 1}, "no order"),
        (7, "a colour for each node"),
    ],
)
def test_a_bad_colouring_names_the_node(colours, message):
    with pytest.raises(InputError, match=message):
        colouring(graph([("a", "b")]), colours)


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("karate", nx.karate_club_graph),
        ("florentine", nx.florentine_families_graph),
        ("davis", nx.davis_southern_women_graph),
        ("lesmis", nx.les_miserables_graph),
        ("petersen", nx.petersen_graph),
        ("kite", nx.krackhardt_kite_graph),
    ],
)
def test_the_named_graphs_are_those_of_networkx(name, make):
    theirs = make()
    ours = builtin_graph(name)
    assert ours.labels == list(theirs)
    assert [(ours.labels[u], ours.labels[v]) for u, v in ours.pairs] == list(theirs.edges)
    for v, (_, data) in enumerate(theirs.nodes(data=True)):
        assert data == {key: values[v] for key, values in ours.attributes.items()}
    if nx.is_weighted(theirs):
        assert list(ours.values("weight")) == [w for *_, w in theirs.edges(data="weight")]


@pytest.mark.parametrize("dtype", ["i1", "u1", "<i4", ">i4", "i8", "u8", "f8"])
@pytest.mark.parametrize("numbers", [(0, 1, 2), (1, 2, 3), (5, 0, 3), (0, 1, 127), (-128, 0, 1)])
def test_an_array_of_whole_numbers_is_read_as_its_list(dtype, numbers):
    a, b, c = numbers
    array = np.array([(a, b), (c, b)] * 20 + [(b, a)]).astype(dtype)
    rows = array.astype(int).tolist() if dtype == "f8" else array.tolist()
    with pytest.warns(UserWarning, match="merged 39"):
        ours, plain = graph(array), graph(rows)
    assert (ours.labels, ours.edges.tolist()) == (plain.labels, plain.edges.tolist())
