"""Graphs and colourings as the users of networkx, igraph, pandas, numpy and SciPy hold them."""

import json
import subprocess
import sys
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import switchbound as sb
from switchbound.formats import write_colours, write_graph
from switchbound.formats.load import colouring

pytestmark = pytest.mark.filterwarnings("ignore::switchbound.SwitchboundWarning")

SIX = nx.empty_graph(6)
SIX.add_edges_from([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (0, 2), (1, 5)], weight=2.5)
NAMED = nx.relabel_nodes(SIX, dict(enumerate(["ann", "bob", "cy", "dee", "eve", "flo"])))
MATRIX = nx.to_numpy_array(SIX)


def edge_set(graph):
    graph = graph.to_networkx() if isinstance(graph, sb.Graph) else graph
    return set(map(frozenset, graph.edges))


def named_igraph(graph):
    return igraph.Graph.TupleList(graph.edges)


HOLDERS = {
    "edges": lambda g: g.edges,
    "edges with data": lambda g: g.edges(data=True),
    "weights": lambda g: list(g.edges(data="weight")),
    "edges with keys": lambda g: nx.MultiGraph(g).edges,
    "adj": lambda g: g.adj,
    "dict of lists": nx.to_dict_of_lists,
    "node-link": lambda g: nx.node_link_data(g, edges="edges"),
    "frame": nx.to_pandas_edgelist,
    "weight first": lambda g: nx.to_pandas_edgelist(g)[["weight", "target", "source"]],
    "nameless frame": lambda g: pd.DataFrame(g.edges(data="weight")),
    "nullable frame": lambda g: nx.to_pandas_edgelist(g).convert_dtypes(),
    "dict of columns": lambda g: nx.to_pandas_edgelist(g).to_dict("list"),
    "records": lambda g: nx.to_pandas_edgelist(g).to_dict("records"),
    "adjacency frame": nx.to_pandas_adjacency,
    "adjacency in another order": lambda g: nx.to_pandas_adjacency(g).iloc[::-1],
    "adjacency with a column of names": lambda g: nx.to_pandas_adjacency(g).reset_index(),
    "melted frame": lambda g: nx.to_pandas_adjacency(g).stack().reset_index(),
    "stacked series": lambda g: nx.to_pandas_adjacency(g).stack(),
    "ends in the index": lambda g: (
        nx.to_pandas_edgelist(g).assign(year=7).set_index(["source", "target"])
    ),
    "records by index": lambda g: nx.to_pandas_edgelist(g).to_dict("index"),
    "named tuples": lambda g: nx.to_pandas_edgelist(g).itertuples(),
    "structured array": lambda g: nx.to_pandas_edgelist(g).to_records(),
    "series of lists": lambda g: pd.Series({v: list(g[v]) for v in reversed(list(g))}),
    "edge index": lambda g: np.array(list(g.edges)).T,
    "igraph": named_igraph,
}


@pytest.mark.parametrize("holder", HOLDERS)
@pytest.mark.parametrize("graph", [SIX, NAMED], ids=["numbers", "names"])
def test_one_graph_in_many_objects(holder, graph):
    assert edge_set(sb.graph(HOLDERS[holder](graph))) == edge_set(graph)


@pytest.mark.parametrize(
    "held",
    [
        MATRIX,
        MATRIX > 0,
        MATRIX.tolist(),
        np.triu(MATRIX),
        np.where(MATRIX > 0, MATRIX, np.inf),
        np.nonzero(MATRIX),
        np.array(list(SIX.edges(data="weight"))),
        pd.DataFrame(MATRIX),
        igraph.Graph(list(SIX.edges)),
        *(kind(MATRIX) for kind in (sparse.csr_array, sparse.coo_matrix, sparse.dok_array)),
    ],
    ids=lambda held: type(held).__name__,
)
def test_numbered_nodes_count_from_zero(held):
    graph = sb.graph(held)
    assert graph.labels == list(range(6))
    assert edge_set(graph) == edge_set(SIX)


def test_a_sparse_matrix_is_never_a_list_of_edges():
    assert sb.graph(sparse.csr_array([[0, 5], [5, 0]])).labels == [0, 1]
    stored_zeros = sparse.coo_array(([0, 1, -1], ([0, 1, 1], [1, 2, 2])), shape=(3, 3))
    assert sb.graph(stored_zeros).m == 0
    assert stored_zeros.nnz == 3


def test_a_dense_two_by_two_array_stays_two_edges_with_a_note():
    with pytest.warns(sb.SwitchboundWarning, match="2×2 array as two edges.*format='matrix'"):
        assert sb.graph(np.array([[0, 5], [5, 0]])).labels == [0, 5]
    assert sb.graph(np.array([[0, 5], [5, 0]]), format="matrix").labels == [0, 1]


TWO_MODE = [[1, 0, 1], [1, 1, 0], [0, 1, 1], [0, 0, 1], [1, 0, 0]]


@pytest.mark.parametrize(
    ("held", "options", "nodes", "edges"),
    [
        (np.array(TWO_MODE), {"format": "two-mode"}, 8, 8),
        (sparse.csr_array(TWO_MODE), {"format": "two-mode"}, 8, 8),
        (nx.incidence_matrix(SIX), {"format": "incidence"}, 6, 7),
        (np.array([[0, 1, 2], [1, 2, 3]]), {"format": "edge-index"}, 4, 3),
        (igraph.Graph.Famous("Petersen").get_adjlist(), {"format": "adjlist"}, 10, 15),
        ([(10**9 + i, *edge) for i, edge in enumerate(SIX.edges)], {"columns": (2, 3)}, 6, 7),
        (pd.DataFrame({"x": [7, 8], "y": [1, 2], "z": [2, 3]}), {"columns": ("y", "z")}, 3, 2),
        (pd.DataFrame({"user": [1, 2], "item": [1, 1]}), {"format": "two-mode-edges"}, 3, 2),
        (pd.crosstab(list("aabc"), list("bccd")).iloc[:2], {"format": "matrix"}, 4, 3),
        ({"x": [1, 2], "y": [2, 3]}, {"columns": ("x", "y")}, 3, 2),
        (iter([("a", "b", 1), ("a", "c", 0), ("b", "c", 1)]), {"nonzero": 3}, 3, 2),
    ],
)
def test_a_doubt_names_the_keywords_that_settle_it(held, options, nodes, edges):
    with pytest.raises(sb.InputError) as refusal:
        sb.graph(held)
    [(name, value)] = options.items()
    advice = str(refusal.value).partition(f"{name}={value!r} for ")[2]
    assert advice.partition("(")[2].startswith(f"{nodes} nodes, {edges} edges")
    if not hasattr(held, "__next__"):
        assert sb.graph(held, **options).m == edges


@pytest.mark.parametrize(
    ("held", "note"),
    [
        (SIX, "dropped the weights"),
        (nx.DiGraph([(0, 1)]), "dropped the directions"),
        (nx.DiGraph([(0, 1)]).edges, "dropped the directions"),
        (igraph.Graph([(0, 1)], directed=True), "dropped the directions"),
        (nx.to_pandas_edgelist(SIX), "dropped the weights"),
        (np.triu(MATRIX), "dropped the weights; dropped the directions"),
        ([(1, "1")], "1 and '1' print alike"),
        (nx.Graph([(1, "1")]), "1 and '1' print alike"),
    ],
)
def test_notes_are_warnings_at_the_line_of_the_caller(held, note):
    with pytest.warns(sb.SwitchboundWarning, match=note) as caught:
        sb.simulate(held, "1/3", seed=1)
    assert [warning.filename for warning in caught] == [__file__]


def test_what_needs_no_note_gives_no_warning():
    noted = sb.graph(SIX)
    with warnings.catch_warnings(action="error"):
        for held in (noted, "karate", "lesmis", nx.path_graph(3), [(0, 1), (1, 2)], MATRIX > 0):
            sb.graph(held)


@pytest.mark.parametrize(
    "held",
    [
        [("a", pd.NA)],
        [("a", float("nan"))],
        nx.Graph([("a", float("nan"))]),
        nx.Graph([("a", pd.NA)]),
        pd.DataFrame({"source": ["a", None], "target": ["b", "c"]}),
        pd.DataFrame({"source": pd.array([1, None]), "target": [2, 3]}),
        pd.DataFrame({"source": [pd.NaT], "target": [2]}),
    ],
)
def test_a_missing_value_is_no_node(held):
    with pytest.raises(sb.InputError, match="missing value"):
        sb.graph(held)


def test_large_signed_and_unsigned_numbers_stay_apart():
    tails = np.array([2**60, 2**60 + 1], np.int64)
    heads = np.array([2**60 + 2, 2**60 + 3], np.uint64)
    for held in (pd.DataFrame({"u": tails, "v": heads}), list(zip(tails, heads, strict=True))):
        assert sb.graph(held).labels == [2**60 + i for i in range(4)]


def test_a_run_on_labels_that_print_alike_loads(tmp_path):
    sb.simulate([(1, "1"), ("1", 2)], "1/3", seed=1).save(tmp_path / "run.json")
    assert json.loads((tmp_path / "run.json").read_text())["nodes"] == ["1 (int)", "1", "2"]
    assert sb.graph(tmp_path / "run.json").m == 2


def test_a_series_is_read_by_its_index():
    colours = pd.Series({"a": 1, "b": 0, "c": 0})
    assert sb.worst([("b", "a"), ("a", "c")], "1/3", colours=colours).lower == 2


@pytest.mark.parametrize(
    "colours",
    [
        [-1, 1, -1],
        np.array([1, 2, 1]),
        ["blue", "red", "Blue"],
        np.array(["0", "1", "0"]),
        np.array([[0], [1], [0]]),
        [[0], [1], [0]],
        {"x": 0, "y": 1, "z": 0}.values(),
        iter([False, True, False]),
        {3: 0, 2: 1, 1: 0},
        [("2", "yes"), ("1", "no"), ("3", "no")],
        pd.Series([0, 1, 0]),
        pd.Series([1, 0, 0], index=[2, 1, 3]),
        pd.Series(["a", "b", "a"], dtype="category"),
        pd.DataFrame({"team": [1, 0, 0]}, index=["2", "1", "3"]),
        pd.DataFrame({"colour": [1, 0, 0], "age": [5, 6, 7], "node": [2, 1, 3]}),
    ],
    ids=lambda colours: type(colours).__name__,
)
def test_colourings_in_many_objects(colours):
    assert colouring(sb.graph([("1", "2"), ("2", "3")]), colours).tolist() == [0, 1, 0]


def test_the_default_index_counts_where_it_is_the_labels():
    backwards = sb.graph(nx.Graph([(2, 1), (1, 0)]))
    assert colouring(backwards, pd.Series([1, 0, 0])).tolist() == [0, 0, 1]


@pytest.mark.parametrize(
    ("colours", "message"),
    [
        (pd.Series([0, pd.NA, 1]), "'b' has no colour"),
        (pd.array([0, None, 1]), "'b' has no colour"),
        ({"a": 0, "b": pd.NA, "c": 1}, "'b' has no colour"),
        (pd.Series([0, 1, 0], index=[2, 0, 1]), "'a' has no colour"),
        (pd.Series([0, 1, 0, 1], index=list("abca")), "'a' has two colours"),
        ([-1, 0, 1], "'c' has a third colour"),
        (["red", "green", "blue"], "'c' has a third colour"),
    ],
)
def test_bad_colourings_name_the_node(colours, message):
    with pytest.raises(sb.InputError, match=message):
        colouring(sb.graph([("a", "b"), ("b", "c")]), colours)


@pytest.mark.parametrize("write", [write_graph, write_colours])
def test_writers_spare_the_file_of_the_graph(tmp_path, write):
    (tmp_path / "g.csv").write_text("1,2\n")
    with pytest.raises(sb.InputError, match="input"):
        write(tmp_path / "g.csv", sb.graph(tmp_path / "g.csv"), colours=[0, 1])
    assert (tmp_path / "g.csv").read_text() == "1,2\n"


@pytest.mark.parametrize("write", [write_graph, write_colours])
def test_no_separator_turns_a_label_into_a_formula(tmp_path, write):
    write(tmp_path / "g.csv", sb.graph([("a;=1+1", "b,@c")]), colours=[0, 1])
    text = (tmp_path / "g.csv").read_text()
    assert ";=" not in text
    assert ",@" not in text


def test_reading_imports_none_of_the_optional_libraries():
    program = (
        "import sys, switchbound as sb; sb.graph([(1, 2)]); "
        "print(sorted({'igraph', 'openpyxl', 'pandas', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"
