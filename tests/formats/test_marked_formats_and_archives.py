"""JSON, GEXF, DOT, UCINET, workbooks and archives, and the limits that hold inside them."""

import gzip
import io
import json
import tarfile
import zipfile

import igraph
import networkx as nx
import openpyxl
import pytest

from switchbound.formats import read_colours, read_graph, read_graphs, source
from switchbound.model.graph import Graph
from switchbound.support.errors import InputError, LimitError

PATH = nx.Graph([("a", "b"), ("b", "c")])
PATH.add_node("d")
EDGES = "a b\nb c\n"


@pytest.fixture
def load(tmp_path):
    def read(content, **options):
        path = tmp_path / "g"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_graph(path, **options)

    return read


def spelled(graph):
    """The edges, and then the isolated nodes."""
    edges = ["-".join(sorted(edge)) for edge in graph.to_networkx().edges]
    return " ".join(sorted(edges) + list(nx.isolates(graph.to_networkx())))


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:bz2") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content.encode()))
    return buffer.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()  # its first sheet stays empty
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def edited_workbook(old, new):
    with zipfile.ZipFile(io.BytesIO(workbook(edges=[(1, 2)]))) as archive:
        files = {name: archive.read(name).decode() for name in archive.namelist()}
    sheet = "xl/worksheets/sheet2.xml"
    assert old in files[sheet]
    return zipped(files | {sheet: files[sheet].replace(old, new)})


NODES = [{"name": name} for name in "abcd"]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(nx.node_link_data(PATH, edges="links")),
        json.dumps(nx.adjacency_data(PATH)),
        json.dumps(nx.cytoscape_data(PATH)),
        json.dumps(nx.to_dict_of_dicts(PATH)),
        json.dumps({"nodes": NODES, "links": [{"source": i, "target": i + 1} for i in (0, 1)]}),
        json.dumps({"nodes": list("abcd"), "edges": [["a", "b"], ["b", "c", 2]]}),
        json.dumps(
            {
                "graph": {
                    "nodes": {name: {} for name in "abcd"},
                    "edges": [{"from": "a", "to": "b"}, {"from": "b", "to": "c"}],
                }
            }
        ),
        "\n".join(nx.generate_gexf(PATH)),
        "strict graph { a -- b -- c; d }",
        'digraph "g" {\n// c -> d\nrankdir=LR; node [shape=box]\nb:n -> {a "c"} /* -> */ d }',
        "graph { subgraph s { a, c -- b [label=<<i>x</i>>] } <d> }",
        'graph { "a" + "" -- b; subgraph s {c} b -- subgraph s {} d [x=-1.5e-3] }',
        "DL N=4\nlabels:\na,b,c,d\ndata:\n0 1 0 0\n1 0 1 0\n0 1 0 0 0 0 0 0",
        "dl n=4, format=nodelist1 labels embedded\ndata:\nb a c\nd",
        'dl n = 4 format = el1 labels: "a" b c d\ndata:\n1 2 1\n2 3 0.5\n3 4 0',
        "dl n=4 labels embedded: data:\n a b c d\na 0 1 0 0\nb 1 0 1 0\nc 0 1 0 0\nd 0 0 0 0",
        'Our club\n*Vertices 4\n1 "a"\n2 "b"\n3 "c"\n4 "d"\n*Edges\n1 2\n2 3',
    ],
    ids=lambda text: text[:30],
)
def test_one_graph_in_many_formats(load, text):
    assert spelled(load(text)) == "a-b b-c d"


@pytest.mark.parametrize(
    "text",
    [
        "%%MatrixMarket matrix coordinate pattern symmetric\n1 2\n2 3",
        "%%MatrixMarket matrix coordinate real general\n1 2 1\n2 3 1",
        "%MatrixMarket\n1,2\n2,3",
        "[[1 2]\n [2 3]]",
        "(1, 2)\n(2, 3)",
        "edges = [(np.int64(1), 2), (2, 3)]",
        '{"1": [2], "2": [1, 3], "3": [2]}',
        "1 -> 2\n2 -> 3",
    ],
)
def test_other_spellings_of_a_path(load, text):
    assert spelled(load(text)) == "1-2 2-3"


@pytest.mark.parametrize("format", ["dot", "gml", "graphml", "pajek", "lgl", "ncol", "adjacency"])
def test_what_igraph_writes(tmp_path, format):
    graph = igraph.Graph.Famous("Zachary")
    graph.vs["name"] = [f"v{v}" for v in range(34)]
    graph.es["weight"] = [1.5] * 78
    graph.write(str(tmp_path / "g"), format)
    found = read_graph(tmp_path / "g", format="lgl" if format == "lgl" else None)
    assert igraph.Graph(found.n, found.edges.tolist()).isomorphic(graph)


def test_gexf_as_gephi_writes_it(load):
    graph = load("""<gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="directed">
    <attributes class="node"><attribute id="0" title="team" type="integer"><default>2</default>
    </attribute></attributes><nodes><node id="0" label="a" start="1"/>
    <node id="1" label="b"><attvalues><attvalue for="0" value="1"/></attvalues></node></nodes>
    <edges><edge source="0" target="1" type="undirected" weight="2"/></edges></graph></gexf>""")
    assert spelled(graph) == "a-b"
    assert graph.attributes == {"team": [2, 1]}
    *changes, advice = graph.notes
    assert changes == ["dropped the times", "dropped the weights or other edge data"]
    assert advice.startswith("to keep weights")


@pytest.mark.parametrize(
    "content",
    [
        zipped({"README.txt": "1 2", "__MACOSX/._g": "x", "data/": "", "data/g.txt": EDGES}),
        zipped({"g.txt.gz": gzip.compress(EDGES.encode())}),
        tarred({"x/README.x": "read me", "x/meta.x": "name: x", "x/out.x": EDGES}),
        workbook(edges=[("Our club",), (), ("from", "to", "weight"), ("a", "b", 1.5), ("b", "c")]),
        workbook(matrix=[(None, *"abc"), ("a", 0, 1), ("b", 1, 0, 1), ("c", None, 1)]),
        zipped({"readme.md": "x", "g.xlsx": workbook(edges=[("a", "b"), ("b", "c")])}),
    ],
    ids=range(6),
)
def test_archives_and_workbooks(load, content):
    assert spelled(load(content)) == "a-b b-c"


def test_a_sheet_about_the_data_is_left_out(load):
    assert spelled(load(workbook(README=[("Our", "club")], path=[(1, 2), (2, 3)]))) == "1-2 2-3"


def test_cells_keep_their_text_and_whole_numbers_stay_whole(load):
    rows = [("source", "target"), (1.0, "#a, b"), ("007", 1)]
    graph = load(workbook(edges=rows), format="xlsx")
    assert graph.labels == ["1", "007", "#a, b"]
    assert graph.format == "xlsx"


@pytest.mark.parametrize(
    "content",
    [
        zipped({"small": "x y", "path": EDGES}),
        workbook(small=[("x", "y")], path=[("a", "b"), ("b", "c")]),
    ],
    ids=["zip", "xlsx"],
)
def test_one_of_several_members(load, tmp_path, content):
    with pytest.raises(InputError, match="--index 1 for 'small', or --index 2 for 'path'"):
        load(content)
    assert spelled(load(content, index=2)) == "a-b b-c"
    assert [graph.m for graph in read_graphs(tmp_path / "g")] == [1, 2]


def test_colours_from_a_workbook(tmp_path):
    (tmp_path / "c.xlsx").write_bytes(workbook(teams=[("node", "colour"), ("b", 1), ("a", 0)]))
    assert read_colours(tmp_path / "c.xlsx", Graph.from_pairs("ab", [])).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"g": EDGES})[:-30], "damaged, cut short"),
        (zipped({"README": "x"}), "holds no data"),
        (zipped({"inner.zip": zipped({"g": EDGES})}), "inside an archive"),
        (zipped({"g.txt": "a b\nc"}), r"g \(g.txt\), line 2"),
        (zipped({"[Content_Types].xml": "<a/>"}), "no .xlsx workbook"),
        (zipped({"data.npy": "x"}), "numpy or SciPy"),
        (workbook(edges=[("a", "b"), ("b", "#N/A")]), "line 2: a cell holds the error"),
        (workbook(edges=[(1, 2), ("=A1+1", "=B1+1"), (7, 8)]), "cell A2 has no value"),
        (b"\xd0\xcf\x11\xe0\0", "save it as .xlsx"),
        (b"\x80\x04\x95", "pickle"),
        ("&DI?AO?", "digraph6"),
        ("     [,1] [,2]\n[1,] 1 2", "as R prints it"),
        ("nodedef>name VARCHAR\na", "GDF"),
        ("graph {\na -- b", "expected a name, not the end"),
        ("graph {\na -- }", "line 2: expected a name"),
        ("dl nr=2 nc=3\ndata:\n1 0 1\n0 1 1", "this kind of UCINET DL"),
        ("dl n=2\ndata:\n0 1 1", "4 fields, but the file has 3"),
        ('<gexf><edge source="a" target="b"/></gexf>', "not declared"),
        ('{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 2}]}', "not declared"),
        ('{"nodes": [{"id": 1}, {"id": 1}], "links": []}', "declared twice"),
        ("[[0, 1, ..., 1], [1, 0, ..., 0]]", "left out"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 5\n1 2 1", "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_cause(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<gexf>" + "<a>" * 200, "limit of 100"),
        ('<!DOCTYPE gexf [<!ENTITY a "b">]><gexf/>', "entities"),
        ("graph " + "{" * 200, "limit of 100"),
        ('{"a": ' * 200 + "1" + "}" * 200, "limit of 100"),
        ("dl n=99999999999\ndata:\n", "20,000,000"),
        (edited_workbook("<sheetData>", "<a>" * 200 + "<sheetData>"), "limit of 100"),
        (edited_workbook("<worksheet", '<!DOCTYPE w [<!ENTITY a "b">]><worksheet'), "entities"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "workbook",
)
def test_limits(load, content, message):
    with pytest.raises(LimitError, match=message):
        load(content)


def test_the_empty_cells_beside_a_wide_row_count(load, monkeypatch):
    monkeypatch.setattr("switchbound.formats.workbook.MAX_CELLS", 1000)
    with pytest.raises(LimitError, match="1,000 cells"):
        load(workbook(edges=[range(100), *[(1, 2)] * 20]))


def test_a_far_row_of_a_sheet_is_beyond_the_limit(load, monkeypatch):
    monkeypatch.setattr("switchbound.formats.workbook.MAX_ROWS", 100)
    with pytest.raises(LimitError, match="100 rows"):
        load(edited_workbook('<row r="1"', '<row r="999999999"'))


@pytest.mark.parametrize(
    "content",
    [
        zipped({"g": EDGES * 5000}),
        zipped({"g.gz": gzip.compress(EDGES.encode() * 5000)}),
        tarred({"g": EDGES * 5000}),
        workbook(edges=[(1, 2)] * 500),
    ],
    ids=["zip", "gzip in zip", "tar", "xlsx"],
)
def test_the_size_limit_counts_unpacked_bytes(load, monkeypatch, content):
    monkeypatch.setattr(source, "MAX_BYTES", 20_000)
    assert len(content) < 20_000
    with pytest.raises(LimitError, match="20,000 bytes"):
        load(content)
