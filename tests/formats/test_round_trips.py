"""Round trips through our writers and those of networkx, and readers on damaged input."""

import csv
import gzip
import re
from unittest import mock

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from switchbound import formats
from switchbound.formats.graph6 import adjacency_matrices
from switchbound.formats.source import Source
from switchbound.formats.tables import edgelist, regular
from switchbound.formats.tables.rows import Scanner
from switchbound.model.graph import Graph
from switchbound.support.errors import InputError

AWKWARD = (
    *("=1+1", "'=1+1", "-1", "<b>", "a b", "a-b", " a", "#a", "%a", '"', "a,b", "a;b", "a\nb", ""),
    *("007", "7", "NA", "source", "target", "p", "c", "node", "colour", "\\u{41}", "0", "1"),
    *("a;=1+1", "a,@b", "a|-b", "1,-2"),
)
LABELS = st.sampled_from(AWKWARD) | st.text(max_size=4)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("formats")


@st.composite
def graphs(draw, labels=LABELS):
    names = draw(st.lists(labels, max_size=7, unique=True))
    node = st.integers(0, max(len(names) - 1, 0))
    return Graph.from_pairs(names, draw(st.lists(st.tuples(node, node), max_size=2 * len(names))))


@st.composite
def numbered_graphs(draw):
    n = draw(st.sampled_from([2, 3, 4, 5, 8, 16, 28, 60, 62, 63, 64]))
    node = st.integers(0, n - 1)
    graph = nx.empty_graph(n)
    graph.add_edges_from((u, v) for u, v in draw(st.lists(st.tuples(node, node))) if u != v)
    return graph


def content(graph):
    graph = graph.to_networkx() if isinstance(graph, Graph) else graph
    return set(map(str, graph)), {frozenset(map(str, edge)) for edge in graph.edges()}


@pytest.mark.parametrize("name", ["g.txt", "g.csv", "g.tsv.gz", "g.graphml"])
@given(graphs())
def test_what_we_write_reads_back(folder, name, graph):
    if name == "g.graphml" and re.search("[\0-\b\v\f\x0e-\x1f\ufffe\uffff]", "".join(graph.labels)):
        with pytest.raises(InputError, match="XML cannot hold"):
            formats.write_graph(folder / name, graph)
    elif name != "g.graphml" and not graph.n:
        with pytest.raises(InputError, match="without nodes"):
            formats.write_graph(folder / name, graph)
    else:
        formats.write_graph(folder / name, graph)
        assert content(formats.read_graph(folder / name)) == content(graph)


@given(graphs(), st.data())
def test_written_colours_read_back(folder, graph, data):
    colours = data.draw(st.lists(st.integers(0, 1), min_size=graph.n, max_size=graph.n))
    formats.write_colours(folder / "c.csv", graph, colours)
    assert formats.read_colours(folder / "c.csv", graph).tolist() == colours


def test_other_tools_read_what_we_write(folder):
    graph = Graph.from_pairs(["=1+1", "<b>", "@x"], [(0, 1), (1, 2)])
    formats.write_graph(folder / "g.graphml", graph, colours=[0, 1, 0])
    colours = dict(nx.read_graphml(folder / "g.graphml").nodes(data="colour"))
    assert colours == {"=1+1": 0, "<b>": 1, "@x": 0}
    formats.write_graph(folder / "g.csv", graph)
    rows = list(csv.reader((folder / "g.csv").read_text().splitlines()))
    assert rows[1:] == [["'=1+1", "<b>"], ["<b>", "'@x"]]
    formats.write_graph(folder / "g.txt", Graph.from_networkx(nx.petersen_graph()))
    assert content(nx.read_edgelist(folder / "g.txt")) == content(nx.petersen_graph())


def test_a_refused_write_keeps_the_old_file(folder):
    (folder / "old.graphml").write_text("old")
    with pytest.raises(InputError):
        formats.write_graph(folder / "old.graphml", Graph.from_pairs(["\0"], []))
    assert (folder / "old.graphml").read_text() == "old"


@pytest.mark.parametrize("format", ["gml", "graphml", "pajek", "graph6", "sparse6", "adjlist"])
@settings(max_examples=30)
@given(numbered_graphs())
def test_what_networkx_writes(folder, format, graph):
    path = folder / ("g.adjlist" if format == "adjlist" else "nameless")
    getattr(nx, f"write_{format}")(graph, path)
    found = formats.read_graph(path)
    assert found.format == format
    assert content(found) == content(graph)


@settings(max_examples=50)
@given(numbered_graphs())
def test_graph6_agrees_with_networkx(graph):
    code = nx.to_graph6_bytes(graph, header=False).strip()
    assert formats.encode_graph6(Graph.from_networkx(graph)) == code
    assert content(formats.decode_graph6(code)) == content(graph)
    if len(graph) < 63:
        assert (adjacency_matrices([code, code]) == nx.to_numpy_array(graph)).all()


@settings(max_examples=30)
@given(numbered_graphs())
def test_numbered_formats(folder, graph):
    graph = nx.convert_node_labels_to_integers(graph, 1)
    n = len(graph)
    m = graph.number_of_edges()
    for name, lines in {
        "g.mtx": [f"{n} {n} {m}", *(f"{v} {u}" for u, v in graph.edges)],
        "g.col": [f"p edge {n} {m}", *(f"e {u} {v}" for u, v in graph.edges)],
        "g.graph": [f"{n} {m}", *(" ".join(map(str, graph[v])) for v in graph)],
    }.items():
        (folder / name).write_text("\n".join(lines) + "\n")
        assert content(formats.read_graph(folder / name)) == content(graph)


FIELDS = st.sampled_from(["a", "1", "a b", '"a"', '" a,b"', '""', "", " a ", "# a", "{a}", "//"])


@given(st.sampled_from(" ,\t"), st.lists(st.lists(FIELDS, min_size=2, max_size=3)))
def test_bulk_splitting_agrees_with_careful_splitting(separator, table):
    source = Source("g", "".join(separator.join(row) + "\n" for row in table))

    def careful():
        return [(row.line, row.fields) for row in Scanner(source, separator).rows()]

    def bulk():
        return [
            (block.line_of(i), block.fields[i : i + block.width])
            for block in Scanner(source, separator).blocks()
            for i in range(0, len(block.fields), block.width)
        ]

    def outcome(split):
        try:
            return re.sub(r"'\{.*?'", "dict", str(split()))
        except InputError as error:
            return str(error)

    assert outcome(bulk) == outcome(careful)


CELLS = ("1", "2", "007", "a", "é", "a-long-label-1", "a-long-label-2", "0.5")
ODD_CELLS = ("a b", '"a"', '"a,b"', '""', "", " a", "a\t", "\xa0a", "{a}", "#a", "source", "x" * 70)


@settings(max_examples=200)
@given(st.sampled_from(" ,\t"), st.integers(2, 4), st.booleans(), st.data())
def test_the_fast_path_changes_nothing(folder, separator, width, headed, data):
    cell = st.sampled_from(CELLS * 8 + ODD_CELLS)
    table = data.draw(st.lists(st.lists(cell, min_size=width, max_size=width), max_size=4))
    header = data.draw(st.permutations(["source", "target", "w", "x"][:width]))
    text = "".join(separator.join(row) + "\n" for row in [header] * headed + table)
    (folder / "table").write_bytes(text.encode())

    def outcome():
        try:
            graph = formats.read_graph(folder / "table")
        except InputError as error:
            return str(error)
        return graph.labels, graph.edges.tolist(), graph.notes

    with mock.patch.object(regular, "_CHUNK", 30):
        fast = outcome()
    with mock.patch.object(edgelist, "read_regular", return_value=None):
        assert fast == outcome()


def test_labels_with_one_hash_stay_apart():
    text = "aaaaaaaa-1 bbbbbbbb-1\n"
    assert regular.read_regular(text, " ", (0, 1)).pairs.shape == (1, 2)
    with mock.patch.object(regular, "_MIXER", 0):
        assert regular.read_regular(text, " ", (0, 1)) is None


SAMPLES = (
    b'Title\nSource,Target,Weight\n"a b",c,0.5\nc,d,1\n',
    b"node;colour\na;0\nb;1\n",
    b"% bip unweighted\n% 2 2 2\n1 2\n2 1\n",
    b"# Nodes: 3 Edges: 2\n# From To\n1\t2\n2\t3\n",
    b"a b {'weight': 3}\nb c {}\n",
    b"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n2 3 0\n",
    b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n",
    b"c x\np edge 3 2\ne 1 2\ne 2 3\n",
    b"3 2 1\n2 5\n1 5 3 5\n2 5\n",
    b">>graph6<<Bw\n:Fa@x^\n",
    b'graph [ node [ id 1 label "&#97;" ] node [ id 2 ] edge [ source 1 target 2 ] ]',
    b'<graphml><key id="k"/><graph><node id="a"><data key="k">1</data></node></graph></graphml>',
    b'*Vertices 2 1\n1 "a"\n*Arcslist\n1 2\n*Matrix\n1\n*Partition p\n*Vertices 2\n1\n2\n',
    b'{"nodes": ["a", "b"], "edges": [[0, 1]]}',
    b",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n",
    b'"V1" "V2"\n"1" "a" "b"\n"2" "b" "c"\n',
    b"1: 2 3\n2: 1\n3: 1\n",
    b"1 a\n2 b\n#\n1 2\n",
    b"1 2 3 4 5\n2 3 4 5 1\n",
    b"u,v,w\n1,1,0\n1,2,1\n2,1,1\n2,2,0\n",
    b"[('a', 'b', 1), ('b', 'c', 2)]",
    b'{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2}]}',
    b"graph { a -- {b c} [weight=2]; subgraph s { d:n -- <e> } }",
    b"dl n=2 format=fullmatrix labels embedded data:\na b\na 0 1\nb 1 0\n",
    b'<gexf><graph><nodes><node id="a"/></nodes><edge source="a" target="a"/></graph></gexf>',
    gzip.compress(b"1 2\n", mtime=0),
)
SPLICES = st.binary(max_size=2) | st.sampled_from(
    [*(c.encode() for c in '\n\r\t ,;"#%*[]<>{}09-²'), b"9" * 30, b"9" * 5000, b"\xff\xfe"]
)


@st.composite
def damaged(draw):
    data = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        data = data[:start] + draw(SPLICES) + data[start + draw(st.integers(0, 4)) :]
    return data


@settings(max_examples=350)
@given(damaged() | st.binary(), st.sampled_from(formats.FORMATS))
def test_any_bytes_give_an_answer_or_a_refusal(folder, data, format):
    path = folder / "damaged"
    path.write_bytes(data)
    pair = Graph.from_pairs(["a", "b"], [(0, 1)])

    def has_distinct_labels(graph):
        return len({label for label in graph.labels if isinstance(label, str)}) == graph.n

    for check in (
        lambda: all(map(has_distinct_labels, formats.read_graphs(path))),
        lambda: all(map(has_distinct_labels, formats.read_graphs(path, format=format))),
        lambda: all(map(formats.decode_graph6, formats.graph6_lines(path))),
        lambda: set(formats.read_colours(path, pair)) <= {0, 1},
        lambda: set(formats.read_schedule(path, pair)) <= {0, 1},
    ):
        try:
            with mock.patch("switchbound.model.graph.MAX_NODES", 1000):
                assert check()
        except InputError as error:
            assert str(path) in str(error)
