"""Weights come exactly from whatever carries them, or are refused by name."""

import json
import math
import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import io as scipy_io
from scipy import sparse

import switchbound as sb
from switchbound.formats import graph6_lines, read_graphs, write_graph
from switchbound.support.errors import InputError, LimitError

pytestmark = pytest.mark.filterwarnings("ignore::switchbound.SwitchboundWarning")

ROWS = [(2, 3, 2.0), (0, 1, 0.1), (2, 1, -3.0), (0, 2, 0.25), (3, 4, 7.0)]
EXPECTED = {(0, 1): "1/10", (0, 2): "1/4", (1, 2): "-3", (2, 3): "2", (3, 4): "7"}
NETWORK = nx.empty_graph(5)
NETWORK.add_weighted_edges_from(ROWS)
MATRIX = nx.to_numpy_array(NETWORK)
FRAME = nx.to_pandas_edgelist(NETWORK)


def weights_of(graph):
    """Each edge's weight in the user's unit, by the places of its ends."""
    pairs = zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    return {tuple(edge): str(weight * graph.weight_unit) for edge, weight in pairs}


def lines(form, start=1):
    return "".join(form.format(u=u + start, v=v + start, w=w) + "\n" for u, v, w in ROWS)


def matrix_text():
    return "".join(" ".join(map(str, row)) + "\n" for row in MATRIX.tolist())


@pytest.fixture
def load(tmp_path):
    def read(text, name="g.txt", weights="weight", **options):
        (tmp_path / name).write_text(text)
        return sb.graph(tmp_path / name, weights=weights, **options)

    return read


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (lines("{u} {v} {w}"), {}),
        (lines("{u} {v} {w}"), {"weights": 3}),
        (lines("{u} {v} 1999 {w}"), {"weights": "4"}),
        (lines("{u} {v} {{'cost': {w}, 'weight': 1}}"), {"weights": "cost"}),
        (lines("{u} {v} {{'weight': np.float64({w})}}"), {}),
        ("5 5\n" + lines("{u} {v} {w}"), {}),
        ("% sym weighted\n% 5 5 5\n" + lines("{u} {v} {w} 1700000000"), {}),
        ("# u v w\n" + lines("{u} {v} {w}"), {"weights": "w"}),
        ("Weight,source,target\n" + lines("{w},{u},{v}"), {}),
        ("a,b,strength\n" + lines("n{u},n{v},{w}"), {"weights": "strength"}),
        ("source;target;weight\n" + lines("{u};{v};{w}").replace(".", ","), {}),
        (2 * ("source,target,weight\n" + lines("{u},{v},{w}")), {}),
        ("from,to,on,weight\n1,5,0,9\n" + lines("{u},{v},1,{w}"), {"nonzero": "on"}),
        ("2 0 2 0 3\n3 1 1 2 4\n2 .1 -3 .25 7\n", {"format": "edge-index"}),
        (matrix_text(), {}),
        (matrix_text(), {"merge": "sum"}),
        (pd.DataFrame(MATRIX, list("abcde"), list("abcde")).to_csv(), {}),
        ("%%MatrixMarket matrix coordinate real general\n5 5 5\n" + lines("{u} {v} {w}D+00"), {}),
        ("p edge 5 5\n" + lines("e {u} {v} {w}"), {}),
        ("*Vertices 5\n*Edges\n" + lines("{u} {v} {w}"), {}),
        ("*Vertices 5\n*Matrix\n" + matrix_text(), {}),
        ("dl n=5 format=edgelist1\ndata:\n" + lines("{u} {v} {w}"), {}),
        ("dl n=5\ndata:\n" + matrix_text(), {}),
        ("5 5 1\n2 .1 3 .25\n1 .1 3 -3\n1 .25 2 -3 4 2\n3 2 5 7\n4 7\n", {"merge": "sum"}),
        ("1\n2\n3\n4\n5\n#\n" + lines("{u} {v} {w}"), {}),
        ("graph { 1; 2; 3; edge [weight=7]\n" + lines("{u} -- {v} [weight={w}]") + "4 -- 5 }", {}),
        (lines('{{"source": {u}, "target": {v}, "cost": {w}}}'), {"weights": "cost"}),
        (json.dumps(nx.node_link_data(NETWORK)), {}),
        (json.dumps(nx.adjacency_data(NETWORK)), {}),
        (repr(ROWS), {}),
    ],
)
def test_one_weighted_graph_in_many_texts(load, text, options):
    graph = load(text, **options)
    assert weights_of(graph) == EXPECTED
    assert not any("dropped the weights" in note or "keep" in note for note in graph.notes)


def write_sheet(network, path):
    book = openpyxl.Workbook()
    for row in [("source", "target", "weight"), *network.edges(data="weight")]:
        book.active.append(row)
    book.save(path)


def write_lgl(network, path):
    graph = igraph.Graph.from_networkx(network)
    graph.vs["name"] = list(map(str, network))
    graph.write_lgl(str(path))


@pytest.mark.parametrize(
    ("suffix", "write"),
    [
        ("gml", nx.write_gml),
        ("graphml", nx.write_graphml),
        ("gexf", nx.write_gexf),
        ("net", nx.write_pajek),
        ("edges.gz", nx.write_edgelist),
        ("txt", nx.write_multiline_adjlist),
        ("mtx", lambda _, path: scipy_io.mmwrite(path, sparse.coo_array(MATRIX))),
        ("mtx", lambda _, path: scipy_io.mmwrite(path, MATRIX)),
        ("xlsx", write_sheet),
        ("lgl", write_lgl),
    ],
)
def test_weights_as_other_tools_write_them(tmp_path, suffix, write):
    path = tmp_path / f"g.{suffix}"
    write(NETWORK, path)
    assert weights_of(sb.graph(path, weights="weight")) == EXPECTED
    dropped = sb.graph(path)
    assert dropped.weights is None
    assert "to keep weights, give --weights" in dropped.notes[-1]


@pytest.mark.parametrize(
    ("held", "options"),
    [
        (NETWORK, {}),
        (NETWORK.to_directed(), {}),
        (NETWORK.edges, {}),
        (NETWORK.edges(data="weight"), {}),
        (list(NETWORK.edges(data=True)), {}),
        (nx.to_dict_of_dicts(NETWORK), {}),
        (nx.node_link_data(NETWORK), {}),
        (igraph.Graph.from_networkx(NETWORK), {}),
        (ROWS, {}),
        ([(u, v, Fraction(str(w))) for u, v, w in ROWS], {}),
        ([(u, v, Decimal(str(w))) for u, v, w in ROWS], {"weights": 3}),
        (np.array(ROWS), {}),
        (np.array(ROWS).T, {"format": "edge-index"}),
        (list(zip(*ROWS, strict=True)), {"format": "edge-index"}),
        (nx.get_edge_attributes(NETWORK, "weight"), {}),
        (np.array(ROWS, np.float32), {}),
        (FRAME, {}),
        (FRAME.astype({"weight": "Float32"}), {}),
        (FRAME.set_axis(["p", "q", "tie"], axis=1), {"weights": "tie"}),
        (FRAME.to_dict("records"), {}),
        (MATRIX, {}),
        (MATRIX.tolist(), {}),
        (pd.DataFrame(MATRIX), {}),
        (pd.DataFrame(MATRIX).stack(), {}),
        (sparse.csr_array(MATRIX.astype(np.float32)), {"merge": "sum"}),
        (sparse.triu(MATRIX), {}),
        (nx.incidence_matrix(NETWORK, weight="weight"), {"format": "incidence"}),
    ],
)
def test_one_weighted_graph_in_many_objects(held, options):
    assert weights_of(sb.graph(held, **{"weights": "weight", **options})) == EXPECTED


@pytest.mark.parametrize(
    ("name", "make"), [("karate", nx.karate_club_graph), ("lesmis", nx.les_miserables_graph)]
)
def test_the_named_graphs_have_the_weights_of_networkx(name, make):
    ours = sb.graph(name, weights="weight")
    assert weights_of(ours) == weights_of(sb.graph(make(), weights="weight"))
    assert sb.graph(ours, weights="weight") is ours
    assert sb.graph(name).weights is None


@pytest.mark.parametrize("seed", range(20))
def test_sums_are_those_of_plain_fractions(load, seed):
    chance = random.Random(seed)
    values = ["0", "1", "-1", "0.1", "0.2", "-0.3", "1e-30", "1/3", str(2**63 - 1)]
    rows = [(*chance.choices(range(4), k=2), chance.choice(values)) for _ in range(12)]
    rows += [(v, v, "1") for v in range(4)]
    sums = {}
    for u, v, w in rows:
        sums[min(u, v), max(u, v)] = sums.get((min(u, v), max(u, v)), 0) + Fraction(w)
    text = "source,target,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in rows)
    expected = {(u, v): str(w) for (u, v), w in sums.items() if w and u != v}
    assert weights_of(load(text, merge="sum")) == expected


@pytest.mark.parametrize("seed", range(40))
def test_an_array_of_floats_means_what_they_print_as(seed):
    chance = random.Random(seed)
    size, places, step = 10 ** chance.randint(-3, 14), chance.randint(0, 17), chance.choice([1, 25])
    values = [round(chance.uniform(-size, size), places) * step or 1.0 for _ in range(5)]
    values = chance.choice([[], [0.5] * 1001]) + values  # the first ones may mislead
    rows = np.array([(0, v, value) for v, value in enumerate(values, 1)])
    graph = sb.graph(rows, weights="weight", columns=(1, 2))
    meant = [Fraction(repr(value)) for value in values]
    assert [weight * graph.weight_unit for weight in graph.weights.tolist()] == meant
    assert graph.weight_unit == Fraction(1, math.lcm(*(value.denominator for value in meant)))
    texts = [(0, v, repr(value)) for v, value in enumerate(values, 1)]
    written = sb.graph(texts, weights="weight", columns=(1, 2))
    assert (written.weights.tolist(), written.weight_unit) == (
        graph.weights.tolist(),
        graph.weight_unit,
    )


def test_weights_stay_with_their_edges_among_millions_of_nodes():
    last = 2**24
    pairs = [(last - v, v) for v in range(2**13)][::-1]
    graph = sb.Graph.from_pairs(range(last + 1), pairs, weights=[v + 1 for _, v in pairs])
    assert (graph.weights == graph.edges[:, 0] + 1).all()


@pytest.mark.parametrize("heaviest", [2**15 - 1, 2**15, -(2**15), 2**40, 2**70])
def test_each_arc_has_the_weight_of_its_edge(heaviest):
    graph = sb.graph([*((u, v, int(20 * w)) for u, v, w in ROWS), (4, 0, heaviest)], weights=3)
    assert graph.arc_weights.tolist() == graph.weights[graph.arc_edges].tolist()


def test_arrays_need_no_other_library():
    code = (
        "import sys, numpy, switchbound as sb; rows = numpy.array([(0, 1, 2.5), (1, 2, 7)]);"
        "sb.simulate(rows[:, :2], '1/3'); sb.simulate(rows, '1/3', weights='weight');"
        "print(*{'networkx', 'pandas', 'scipy', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-W", "ignore", "-c", code]).strip() == b""


def test_no_digit_is_lost(load):
    fine = "0.10000000000000000001"
    assert weights_of(load(f'[["a", "b", {fine}]]')) == {(0, 1): str(Fraction(fine))}
    odd = 2**60 + 1
    mixed = [[0, odd, 0], [odd, 0, 0.5], [0, 0.5, 0]]
    assert weights_of(sb.graph(mixed, weights="weight")) == {(0, 1): str(odd), (1, 2): "1/2"}
    narrow = np.array([(0, 1, 200), (1, 0, 200)], np.uint8)
    assert weights_of(sb.graph(narrow, weights=3, merge="sum")) == {(0, 1): "400"}


def test_a_weight_of_0_is_no_edge_and_raises_no_doubt(load):
    graph = load("source,target,weight\na,b,1\na,c,0\nb,c,0\n")
    assert (graph.labels, weights_of(graph)) == (["a", "b", "c"], {(0, 1): "1"})
    assert graph.notes[-1] == "read 2 weight(s) of 0 as no edge"


@pytest.mark.parametrize(("other", "notes"), [("15", 1), ("15.000", 0), ("0.125", 0)])
def test_a_point_that_may_mark_thousands_gets_a_note(load, other, notes):
    graph = load(f"source;target;weight\na;b;1.250\nb;c;{other}\n")
    assert weights_of(graph)[0, 1] == "5/4"
    assert sum("not for thousands" in note for note in graph.notes) == notes


def test_matrices_that_are_not_symmetric():
    arcs = np.array([[0, 2, 0], [3, 0, 1], [0, 1, 0]])
    options = {"format": "matrix", "weights": "weight"}
    assert weights_of(sb.graph(arcs, merge="sum", **options)) == {(0, 1): "5", (1, 2): "2"}
    assert weights_of(sb.graph(arcs > 0, **options)) == {(0, 1): "1", (1, 2): "1"}
    with pytest.raises(InputError, match=r"between 0 and 1 .* different weights"):
        sb.graph(arcs, **options)


def test_gephi_leaves_out_a_weight_of_1(load):
    nodes = '<node id="a"/><node id="b"/><node id="c"/>'
    edges = '<edge source="a" target="b"/><edge source="b" target="c" weight="2.5"/>'
    graph = load(f"<gexf><graph>{nodes}{edges}</graph></gexf>")
    assert weights_of(graph) == {(0, 1): "1", (1, 2): "5/2"}
    assert "default of GEXF" in graph.notes[0]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("source,target,weight\na,b,1\nb,c,\n", {}, "g.txt: .* between 'b' and 'c' is missing"),
        ("source,target,weight\na,b,1\nb,c\n", {}, "between 'b' and 'c' is missing"),
        ("source,target,weight\na,b,NA\n", {}, "between 'a' and 'b' is missing"),
        ("source,target,weight\na,b,high\n", {}, "'a' and 'b' is 'high', which is no"),
        ("source,target,weight\na,b,inf\n", {}, "no finite number"),
        ("source,target,weight\na,b,1/0\n", {}, "no finite number"),
        ("source,target,weight\na,b,1e999999999\n", {}, "round it"),
        ('source,target,weight\na,b,"1,234"\nb,c,7\n', {}, "'1,234': write it without"),
        ("source;target;weight\na;b;1,5\nb;c;1.250\n", {}, "'1.250': write it without"),
        ("source,target,weight\na,b,1\nb,a,2\n", {}, "'a' and 'b' .* different weights"),
        ("source,target,cost\na,b,1\n", {}, "no column 'weight'.*'cost'"),
        ("1 2 5\n2 3 7\n", {"weights": 2}, "holds nodes"),
        ("1 2\n2 3\n", {}, "no column 'weight'"),
        ("a: b c\nb: a\n", {}, "the edges have no 'weight'"),
        ("Bw\n", {}, "the edges have no 'weight'"),
        (matrix_text(), {"weights": 3}, r"no 3 .* \['weight'\]"),
        ("graph [ node [ id 1 ] edge [ source 1 target 1 value 2 ] ]", {}, r"\['value'\]"),
        ("*Vertices 3\n*Edges\n1 2 5\n2 3\n", {}, "between '2' and '3' is missing"),
        ("%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 4\n", {}, "skew"),
        ("a b 1\n", {"merge": "max"}, "choose from sum"),
        ("a b 1\n", {"weights": None, "merge": "sum"}, "merge adds up weights"),
        ("a b 1\n", {"weights": True}, "a column's name or number"),
    ],
)
def test_bad_weights_in_files_are_refused_by_name(load, text, options, cause):
    with pytest.raises(InputError, match=cause):
        load(text, **options)


@pytest.mark.parametrize(
    ("held", "weights", "cause"),
    [
        (nx.Graph([(0, 1, {"weight": 2}), (1, 2, {})]), "weight", "1 and 2 is missing"),
        (np.array([(0, 1, 2), (1, 2, np.nan)]), "weight", "1 and 2 is missing"),
        (nx.Graph([(0, 1, {"weight": True})]), "weight", "'True', which is no"),
        (np.array([(0, 1, 5), (1, 2, 7), (2, 3, 9)]), 2, "columns count from 1"),
        (nx.incidence_matrix(nx.path_graph(4), oriented=True), "weight", "format="),
        (np.ma.masked_equal(ROWS, -3), "weight", "masked entries"),
        ({("a", "b"): 2, ("b", "c"): None}, "weight", "'b' and 'c' is missing"),
        ("florentine", "weight", "the edges have no 'weight'"),
        (sb.graph("karate"), "weight", "this Graph has no weights"),
    ],
)
def test_bad_weights_in_objects_are_refused_by_name(held, weights, cause):
    with pytest.raises(InputError, match=cause):
        sb.graph(held, weights=weights)


def test_a_weight_that_python_cannot_print_is_beyond_the_limit():
    with pytest.raises(LimitError, match="round it"):
        sb.graph(nx.Graph([(0, 1, {"weight": 10**5000})]), weights="weight")


@pytest.mark.parametrize("name", ["g.csv", "g.tsv", "g.edges", "g.graphml"])
@pytest.mark.parametrize("values", [(1, -2), (0.1, 1e-7), (Fraction(1, 3), 2**70)])
def test_written_weights_read_back_the_same(tmp_path, name, values):
    rows = [("a", "b", values[0]), ("b", "c", values[1]), ("c", "lone", 0)]
    graph = sb.graph(rows, weights="weight")
    write_graph(tmp_path / name, graph)
    again = sb.graph(tmp_path / name, weights="weight")
    assert (again.labels, weights_of(again)) == (graph.labels, weights_of(graph))


def test_networkx_reads_the_weights_that_we_write(tmp_path):
    for name, read in [("g.graphml", nx.read_graphml), ("g.edges", nx.read_weighted_edgelist)]:
        write_graph(tmp_path / name, sb.graph(NETWORK, weights="weight"))
        theirs = read(tmp_path / name)
        assert all(theirs[str(u)][str(v)]["weight"] == w for u, v, w in ROWS)


def test_graph6_refuses_weights_and_does_not_drop_them(tmp_path):
    path = tmp_path / "g.txt"
    path.write_text(lines("{u} {v} {w}"))
    assert list(map(weights_of, read_graphs(path, weights="weight"))) == [EXPECTED]
    with pytest.raises(InputError, match="cannot take a graph with weights"):
        list(graph6_lines(path, weights="weight"))
    path.write_text("Bw\n")
    with pytest.raises(InputError, match="cannot take a graph with stubborn nodes"):
        list(graph6_lines(path, stubborn=[0]))
