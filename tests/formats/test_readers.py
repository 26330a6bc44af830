"""Reading graph files: what each format gives, and what is refused."""

import bz2
import csv
import gzip
import io
import lzma
import sys

import networkx as nx
import pytest

from switchbound.formats import FORMATS, graph6_lines, read_graph, read_graphs, source
from switchbound.support.errors import InputError, LimitError


@pytest.fixture
def load(tmp_path):
    def read(content, name="g", **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_graph(path, **options)

    return read


def counts(graph):
    summary = graph.to_json()
    return tuple(summary[key] for key in ("nodes", "edges", "self_loops", "isolated"))


def edges(graph):
    return " ".join(f"{graph.labels[u]}-{graph.labels[v]}" for u, v in graph.edges.tolist())


def graphml(body, keys=""):
    return f"<graphml>{keys}\n<graph>\n{body}\n</graph></graphml>"


def test_public_files_give_the_counts_of_their_manifest(public_graphs):
    with open(public_graphs / "MANIFEST.tsv", encoding="utf-8") as manifest:
        entries = list(csv.DictReader(manifest, delimiter="\t"))
    assert entries
    for entry in entries:
        keys = ("nodes", "simple_undirected_edges", "self_loops", "isolated_nodes")
        found = {counts(graph) for graph in read_graphs(public_graphs / entry["file"])}
        assert found == {tuple(int(entry[key]) for key in keys)}, entry["file"]


def test_public_files_need_no_name(public_graphs, load):
    for path in public_graphs.iterdir():
        if path.name != "MANIFEST.tsv":
            named = read_graph(path, index=1)
            nameless = load(path.read_bytes(), index=1)
            assert (nameless.format, edges(nameless)) == (named.format, edges(named)), path.name


MTX = "%%MatrixMarket matrix "
GML = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] edge [ source 2 target 1 ] ]"
PAJEK = '*Vertices 4\n1 "a"\n2 "b"\n3 "c"\n4 "d"\n'


@pytest.mark.parametrize(
    ("text", "format", "expected"),
    [
        ("a#1 b\nb c", "edgelist", (3, 2, 0, 0)),
        ("% sym unweighted\n% 2 3 3\n1 2\n2 3", "edgelist", (3, 2, 0, 0)),
        ("% sym unweighted\n% 2 4 4\n1 2\n2 4", "edgelist", (4, 2, 0, 1)),
        ("% bip unweighted\n% 3 2 3\n1 1\n1 2\n2 1", "edgelist", (5, 3, 0, 1)),
        ("1 2 0.5\n2 1 0.5\n3 3 1", "edgelist", (3, 1, 1, 1)),
        ("%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1", "mtx", (3, 1, 0, 1)),
        (MTX + "coordinate real general\n3 3 2\n1 2 -1e3\n2 3 0.0", "mtx", (3, 1, 0, 1)),
        (MTX + "array real symmetric\n3 3\n0\n1\n0\n0\n0\n7", "mtx", (3, 1, 1, 1)),
        ("c x\np edge 4 2\ne 1 2\ne 2 1", "dimacs", (4, 1, 0, 2)),
        ("p edge 3 1\nn 1 5\ne 1 2\ne 2 1", "dimacs", (3, 1, 0, 1)),
        ("p tw 4 2\n1 2\nc between\n2 3", "dimacs", (4, 2, 0, 1)),
        ("% x\n4 2\n2\n1 4\n\n2\n", "metis", (4, 2, 0, 1)),
        ("3 2 011 2\n5 5 2 9\n5 5 1 9 3 9\n5 5 2 9", "metis", (3, 2, 0, 0)),
        (">>graph6<<Bw\r\n", "graph6", (3, 3, 0, 0)),
        (":Fa@x^\n", "sparse6", (7, 4, 0, 2)),
        (GML, "gml", (2, 1, 0, 0)),
        (PAJEK + "*Arcs :1\n1 2 1\n*Arcs :2\n2 3 1", "pajek", (4, 2, 0, 1)),
        (PAJEK + "*Edgeslist\n1 2 3 4\n2 3", "pajek", (4, 4, 0, 0)),
        ("*Vertices 3 1\n*Matrix\n0 1", "pajek", (3, 1, 0, 1)),
        ('{"nodes": ["a", "b", 3], "edges": [[0, 1]]}', "json", (3, 1, 0, 1)),
    ],
)
def test_formats_are_told_by_content(load, text, format, expected):
    graph = load(text)
    assert graph.format == format
    assert counts(graph) == expected


TABLE = "Source,Target,Weight\nAnn Lee,Bo,0.5"


@pytest.mark.parametrize("name", ["g", "g.csv", "G.TSV"])
@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        *(TABLE.replace(",", separator) for separator in (";", "\t", "|", " , ")),
        *(TABLE.replace("\n", end) for end in ("\r", "\r\n", "\n\n,,\n")),
        *(TABLE.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        *(module.compress(TABLE.encode()) for module in (bz2, lzma)),
        gzip.compress(TABLE.encode(), mtime=0),
        *(f"{title}\n{TABLE}" for title in ("Friends", "Our club, 2020", "Friends,,\n", "sep=,")),
        "Friends\nof the club\nin May\n" + TABLE,
        '"Source","Target","Weight"\n"Ann Lee","Bo","0.5"',
        'Source Target Weight\n"Ann Lee" Bo 0.5',
        "Source;Target;Weight\nAnn Lee;Bo;0,5",
        "WEIGHT,TARGET,SOURCE\n0.5,Bo,Ann Lee",
        ',from,to,note\n0,Ann Lee,Bo,"two\n# lines"',
        "weight,giver,taker\n0.5,Ann Lee,Bo",
        "Ann Lee,Bo,0.5",
        TABLE + "\n" + TABLE,
    ],
)
def test_spellings_of_one_table(load, content, name):
    graph = load(content, name)
    assert graph.labels == ["Ann Lee", "Bo"]
    assert graph.m == 1


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("007 7\nNA 10\n7 10", "7-007 7-10 10-NA"),
        ("a b {'weight': 3, 'x': 'y, z'}\nb c {}\nc d {'w': 1}", "a-b b-c c-d"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}", "(0, 0)-(0, 1) (0, 1)-(1, 1)"),
        ("1 2 # why, though\n2 3\n# 3 4\n// 4 5", "1-2 2-3"),
        ("1,2 # why\n2,3", "1-2 2-3"),
        ("1\t2\n2\t3\n3 4\n4\t5", "1-2 2-3 3-4 4-5"),
        ("1 2 0,5\n2 3 1,5", "1-2 2-3"),
        ("1 2 5\n2 3", "1-2 2-3"),
        ("u v\n1 2", "1-2"),
        ("Roads from city to city\nsource target\n1 2", "1-2"),
        ("Club\nperson,friend\nAnn,Bo", "Ann-Bo"),
        ("userA userB\nuserC userD", "userA-userB userC-userD"),
        ("Ann,Bo\n" + "Cy,Di\n" * 200 + "Di, Ann", "Ann-Bo Ann-Di Cy-Di"),
        ("u v\nv w", "u-v v-w"),
        ("node1,node2\nnode3,node4", "node1-node2 node3-node4"),
        ("node1,node2\nAnn,Bo", "Ann-Bo"),
        ("score,protein1,protein2,other\n1,x,y,2", "x-y"),
        ("The karate club\n1 2\n2 3", "1-2 2-3"),
        ("# weight source target\n5 1 2", "1-2"),
        ("Lee, Ann;Bo\nBo;Wu, Cy", "Bo-Lee, Ann Bo-Wu, Cy"),
        ('source,target\n"#a",b', "#a-b"),
        ("Zoë Bo\nBo Cy".encode("cp1252"), "Bo-Cy Bo-Zoë"),
    ],
)
def test_edge_lists(load, text, expected):
    assert edges(load(text)) == expected


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g", "1 2\n3\n2 3", "line 2: an edge needs two labels"),
        ("g", "1 2\n" * 30_000 + "3\n", "line 30001: an edge needs two labels"),
        ("g", "a,b\nb,c\nc,\n", "line 3: .* field 2 is empty"),
        ("g", "a\tb\nb\tc\nAnn Lee\n", "line 3: an edge needs two labels"),
        ("g", "a b\nAnn Lee b\n", "line 2: the third field"),
        ("g", "source,target\nLee, Ann,Bo", "line 2: .* no column in the header"),
        ("g", 'a,b\nb,"c\n', "line 2: the quotation mark"),
        ("g", 'a,b\n"b,c\nc",d\n', "line 2: .* spans lines"),
        ("g", "source,target\n#a,b\nb,c", "line 2: .* a comment or a row"),
        ("g", "giver,taker\nAnn,Bo", "line 1: .* csv-header .* --format csv-no-header"),
        ("g", "aa,bb,cc\n1,2,3", "line 1: which columns"),
        ("g", "0.5,1,2\n1.5,2,3", "line 1: which fields"),
        ("g", "1 2\nsource target\n2 3", "line 1: .* a header follows"),
        ("g", "4 3\n1 2\n2 3\n3 4", "line 1: .* count 4 nodes and 3 edges"),
        ("g", "1 2 3 4\n2 3\n", "line 2: .* adjlist"),
        ("g", "1 2 3\n2 3 4\n3 4\n", "adjlist"),
        ("g", "1 2\n2 3\n3 -> 4", "line 3: .*'->'"),
        ("g", "1 2\n2 3\n3, 4\n4 5", "line 3: '3,'"),
        ("g", "3 3\n2 3\n1 3\n1 2", "valid as METIS and as an edge list"),
        ("g", " \n", "empty"),
        ("g", "#N/A\t2\n2\t3", "line 1: .* spreadsheet's error"),
        ("g", "a b\t0.5\nb c\t0.5", "line 1: which fields"),
        ("g", "a\tb 0.5\nb\tc 0.5", "line 1: which fields"),
        ("g", "e 1 2\ne 2 3", "line 1: which fields"),
        ("g", "source,target\n", "no edges"),
        ("g", "Target,Weight\nBo,0.5\nCy,1", "line 1: which columns"),
        ("g", b"PK\x03\x04", "zip"),
        ("g", b"1 2\n2 3\x00", "line 2: this is not text"),
        ("g", "é b\n".encode() + "é c".encode("cp1252"), "line 2: .* not valid utf-8"),
        ("g", gzip.compress(b"1 2\n", mtime=0)[:-3], "damaged or cut short"),
        ("g", "% sym unweighted\n% 3 3 3\n1 2\n2 3", "line 2: .* 3 edges, but the file has 2"),
        ("g", "# Nodes: 3 Edges: 3\n1 2", "line 1: .* 3 edges, but the file has 1"),
        ("g", MTX + "coordinate pattern general\n3 3 2\n2 1", "2 entries, but the file has 1"),
        ("g", MTX + "coordinate pattern general\n3 2 1\n2 1", "square"),
        ("g", MTX + "coordinate pattern general\n3 3 2\n2 1\n0 1", "line 4: '0' is not a node"),
        ("g", "p edge 4 2\ne 1 2", "2 edges, but the file has 1"),
        ("g", "p edge 4 2\ne 1 2\ne 3", "line 3: an edge needs two nodes"),
        ("g", "p cnf 2 1\n1 2 0", "does not hold a graph"),
        ("g.graph", "3 1\n2\n1", "3 nodes, but the file has 2"),
        ("g.graph", "3 1\n2\n3\n\n", "line 2: node 1 lists node 2"),
        ("g.g6", "B!", "line 1: the byte '!' .* out of range"),
        ("g.g6", "Bw\nDw", "line 2: graph6 needs 2 byte.* has 1"),
        ("g.g6", "Bx", "bits set beyond"),
        ("g", GML[:-1], "never closed"),
        ("g", "graph [\nedge [ source 1 target 2 ] ]", "line 2: .* not declared"),
        ("g", graphml('<node id="a"/>\n<node id="a"/>'), "line 4: .* declared twice"),
        ("g", graphml("<hyperedge/>"), "line 3: <hyperedge>"),
        ("g", graphml('<node id="a"><graph/></node>'), "flat graph"),
        ("g", graphml('<node id="a"/>')[:-5], "damaged or cut short"),
        ("g", '<!DOCTYPE graphml SYSTEM "x">' + graphml('<node id="&a;"/>'), "undefined entity"),
        ("g", '*Vertices 3\n1 "a"', "3 nodes, but the file has 1"),
        ("g", PAJEK + "*Edges\n1 5", "line 7: '5' is not a node number from 1 to 4"),
        ("g", '{"nodes": ["a"], "edges": [[0, 1]]}', "not two indices"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_refusals_name_file_and_cause(load, tmp_path, name, text, message):
    with pytest.raises(InputError, match=message) as refusal:
        load(text, name)
    assert str(tmp_path / name) in str(refusal.value)


HUGE = 10**12


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g", f"p edge {HUGE} 1\ne 1 2", "20,000,000"),
        ("g", f"p edge 2 {HUGE}\ne 1 2", "50,000,000"),
        ("g", f"{MTX}coordinate pattern general\n{HUGE} {HUGE} 1\n1 2", "20,000,000"),
        ("g", f"% sym unweighted\n% 1 {HUGE} {HUGE}\n1 2", "20,000,000"),
        ("g", f"*Vertices {HUGE}", "20,000,000"),
        ("g.graph", f"{HUGE} 1\n2\n1", "20,000,000"),
        ("g.s6", ":~~~~~~~~", "20,000,000"),
        ("g.gml", "graph [ " + "a [ " * 200, "limit of 100"),
        ("g", "<graphml>" + "<a>" * 200, "limit of 100"),
        ("g", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entities"),
        ("g.json", "[" * 100_000, "too deeply"),
    ],
    ids=lambda value: value[:30],
)
def test_limits(load, name, text, message):
    with pytest.raises(LimitError, match=message):
        load(text, name)


def test_the_size_limit_counts_decompressed_bytes(load, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 1000)
    with pytest.raises(LimitError, match="1,000 bytes"):
        load(gzip.compress(b"1 2\n" * 1000))


def test_format_settles_what_is_ambiguous(load):
    text = "giver,taker\nAnn,Bo"
    assert edges(load(text, format="csv-header")) == "Ann-Bo"
    assert edges(load(text, format="CSV_noheader")) == "Ann-Bo giver-taker"
    assert edges(load("3 2\n1 2\n1 3", format="Matrix Market")) == "1-2 1-3"
    assert edges(load("1 2 3\n2 3\n4", format="adjlist")) == "1-2 1-3 2-3"
    with pytest.raises(InputError, match="out of range"):
        load("B!", format="g6")
    with pytest.raises(InputError, match=", ".join(FORMATS)):
        load(text, format="parquet")


def test_notes_say_what_changed(load, capsys):
    assert load("Club\nsource,target,w\n1,2,1\n2,1,1\n3,3,1").notes == (
        "skipped the title in line 1",
        "read line 2 as a header, with the ends in 'source' and 'target'",
        "dropped the weights or other columns",
        "merged 1 repeated or reversed edge(s)",
        "dropped 1 self-loop(s)",
        "to keep weights, give --weights NAME (weights=NAME), such as weight or a column",
    )
    assert load("source,target\n1,2").notes == ()
    assert "look alike" in load("source,target\nZo\xeb,Zoe\u0308").notes[0]
    assert load("1 2\n2.0 3").notes == ("'2' and '2.0' look alike, but are two nodes",)
    assert load("#a,b\nb,c").notes == ("skipped 1 comment line(s), from line 1",)
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    "text",
    [
        "A_\nBw\n",
        "graph [ ]\ngraph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] ]",
        '<graphml><graph/><graph><node id="1"/><node id="2"/><node id="3"/></graph></graphml>',
        "*Network a\n*Vertices 1\n*Network b\n*Vertices 3\n",
        '{"nodes": [], "edges": []}\n{"nodes": [1, 2, 3], "edges": []}',
    ],
)
def test_a_file_of_several_graphs(load, tmp_path, text):
    with pytest.raises(InputError, match=r"holds 2 graphs.*--index.*sweep graphs"):
        load(text)
    with pytest.raises(InputError, match=r"no graph 3 .* holds 2"):
        load(text, index=3)
    assert load(text, index=2).n == 3
    assert len(list(read_graphs(tmp_path / "g"))) == len(list(graph6_lines(tmp_path / "g"))) == 2


def test_node_attributes_are_kept(load):
    keys = (
        '<key id="k" for="node" attr.name="team" attr.type="String"><default>x</default></key>'
        '<key id="n" for="node" attr.name="age" attr.type="int"/>'
    )
    body = '<node id="a"><data key="k">007</data><data key="n">3</data></node><node id="b"/>'
    assert load(graphml(body, keys)).attributes == {"team": ["007", "x"], "age": [3, None]}
    gml = load('graph [ node [ id 1 label "R&amp;D" v 1.5 graphics [ x 1 ] ] ]')
    assert gml.labels == ["R&D"]
    assert gml.attributes == {"v": [1.5]}
    project = load("*Vertices 2\n*Edges\n1 2\n*Partition team\n*Vertices 2\n1\n2")
    assert project.attributes == {"team": [1, 2]}


@pytest.mark.parametrize(
    "text",
    ['graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] ]', "*Vertices 2\n1 a\n2 a"],
)
def test_repeated_labels_do_not_merge_nodes(load, text):
    graph = load(text)
    assert graph.labels == ["1", "2"]
    assert graph.attributes["label"] == ["a", "a"]


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"a b\n"))))
    assert edges(read_graph("-")) == "a-b"


def test_unreadable_paths(tmp_path):
    with pytest.raises(InputError, match=r"no such file.*karate.*gnp:N,P,SEED"):
        read_graph(tmp_path / "karat")
    for path in (tmp_path, "a\0b"):
        with pytest.raises(InputError, match="cannot read"):
            read_graph(path)


def test_graph6_lines_are_streamed_and_checked(tmp_path):
    path = tmp_path / "g"
    path.write_bytes(b">>graph6<<A_\r\n\n:Fa@x^\n" + b"Bw\r\n" * 200_000 + b"Bx\r\n")
    lines = graph6_lines(path)
    dense = nx.to_graph6_bytes(nx.from_sparse6_bytes(b":Fa@x^"), header=False).strip()
    assert [next(lines) for _ in range(3)] == [b"A_", dense, b"Bw"]
    with pytest.raises(InputError, match="line 200004"):
        list(lines)
