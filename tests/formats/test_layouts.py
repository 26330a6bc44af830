"""A table is read only as what it is, and the advice of a refusal leads to that graph."""

import csv
import json
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from switchbound.formats import graph6_lines, read_colours, read_graph
from switchbound.formats.load import graph as load_graph
from switchbound.support.errors import InputError

INPUTS = Path(__file__).parent / "inputs"
SIX = nx.Graph([(1, 2), (2, 3), (3, 4), (4, 5), (5, 1), (1, 3), (2, 6)])
NAMED = nx.relabel_nodes(SIX, dict(enumerate(["ann", "bob", "cy", "dee", "eve", "flo"], 1)))


def edge_set(edges):
    return {frozenset(map(str, edge)) for edge in edges}


def edges_of(graph):
    return edge_set(graph.to_networkx().edges)


def table(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


@pytest.fixture
def follow(shell, ask):
    """The nodes and edges that each piece of advice for a refused file gives at the command."""

    def call(path):
        code, _, message = shell(f"graph {path}")
        assert code == 2
        found = {}
        for flags, nodes, edges in re.findall(
            r"(--.*?) for .*?\((\d+) nodes, (\d+) edges", message
        ):
            answer = ask(f"graph {path} {flags}")
            assert answer["nodes"] == int(nodes)
            assert answer["edges"] == int(edges)
            found[flags] = answer["nodes"], answer["edges"]
        return found

    return call


@pytest.mark.parametrize(
    "name",
    [
        *("sif-str.sif", "sif-space.sif", "pandas-noindex-str.csv", "pandas-default-str.csv"),
        *("r-writetable-fromto-str.txt", "r-writecsv-str.csv", "pandas-matrix.csv"),
        *("gephi-matrix.csv", "matrix-no-index.csv", "melted.csv", "tgf-labels.tgf"),
        *("pylist-str.txt", "nodelink.json", "ig.dot", "ig.lgl"),
    ],
)
@pytest.mark.parametrize("keep_name", [True, False])
def test_files_of_the_named_graph(name, keep_name, tmp_path):
    path = tmp_path / (name if keep_name else "nameless")
    path.write_bytes((INPUTS / name).read_bytes())
    graph = read_graph(path)
    assert graph.n == 6
    assert edges_of(graph) == edge_set(NAMED.edges)


@pytest.mark.parametrize(
    "name", ["hog-adjlist.lst", "nx-multiline.txt", "g.gexf", "ucinet-edgelist.dl"]
)
def test_files_of_the_numbered_graph(name):
    graph = read_graph(INPUTS / name)
    assert graph.n == 6
    assert edges_of(graph) == edge_set(SIX.edges)


@pytest.mark.parametrize(
    ("name", "nodes", "edges"),
    [
        ("two-mode-named.csv", 7, 7),
        ("cubic-adj.txt", 10, 15),
        ("int.gml", 2, 1),
        ("noid.gml", 3, 1),
        ("neg.net", 3, 2),
        ("dx.col", 3, 2),
        ("fortran.mtx", 3, 1),
        ("dir1.graphml", 2, 1),
    ],
)
def test_files_of_other_graphs(name, nodes, edges):
    graph = read_graph(INPUTS / name)
    assert graph.n == nodes
    assert graph.m == edges


def test_details_of_those_files():
    assert read_graph(INPUTS / "dir1.graphml").notes == ("dropped the directions",)
    assert read_graph(INPUTS / "hog-adjlist.lst", format="adjlist").n == 6
    colours = read_colours(INPUTS / "series-colours.csv", load_graph("path:4"))
    assert colours.tolist() == [1, 1, 0, 0]
    with pytest.raises(InputError, match="LEDA"):
        read_graph(INPUTS / "leda.gw")


@pytest.mark.parametrize(
    ("name", "flags", "counts"),
    [
        ("tij-int.dat", "--columns 2 3", (6, 7)),
        ("two-mode.txt", "--format two-mode", (8, 8)),
        ("bip-plain.csv", "--format two-mode-edges", (5, 4)),
        ("gephi-adjlist.csv", "--format adjlist", (6, 7)),
        ("edge-index-2xm.txt", "--format edge-index", (6, 7)),
    ],
)
def test_the_first_advice_reads_these_files(follow, name, flags, counts):
    advice = follow(INPUTS / name)
    assert next(iter(advice.items())) == (flags, counts)
    assert len(advice) > 1


@pytest.mark.parametrize(
    ("text", "flags", "counts"),
    [
        ("giver,taker\nAnn,Bo\n", "--format csv-header", (2, 1)),
        ("4 3\n1 2\n2 3\n1 3\n", "--format mtx", (4, 3)),
        ("4 3\n0 1\n1 2\n2 3\n", "--format edgelist-header", (4, 3)),
        ("a,b;c\nb,c;d\n", "--separator comma --no-header", None),
        ("source,target\n1,2,5\n2,3,7\n", "--columns 1 2", (3, 2)),
        ("from\tto\n1\t5\t6\n2\t6\t7\n", "--columns 2 3", (3, 2)),
        ("0,1\n5,6\n6,7\n", "--format csv-header", (3, 2)),
        ("u v\na b\nb c\n", "--format edgelist-header", (3, 2)),
        ("a,b,1\na,c,0\nb,c,1\n", "--nonzero 3", (3, 2)),
        ("from,to,linked\na,b,1\nc,d,0\n", "--nonzero 3", (4, 1)),
        (
            "1 1 1\n1 2 0\n1 3 1\n2 1 0\n2 2 1\n2 3 1\n",
            "--format two-mode-edges --nonzero 3",
            (5, 4),
        ),
        ("1 0 0\n1 1 0\n0 1 1\n0 0 1\n", "--format incidence", (4, 3)),
        ("a\tb 0.5\nb\tc 0.5\n", "--separator space", (3, 2)),
        ("a,likes,b\nb,hates,c\nc,likes,d\n", "--columns 1 3", (4, 3)),
        ("a binds b c\nb binds c\nd\n", "--format sif", (4, 3)),
        ("20 1 2\n40 1 3\n40 2 3\n80 3 4\n", "--columns 2 3", (4, 4)),
        ("0,0,1\n1,0,2\n2,1,2\n3,2,3\n", "--columns 2 3", (4, 4)),
        ("1 2 3\n2 4 5\n3 6 7\n", "--format adjlist", (7, 6)),
        ("# 1\n2 5\n3 5\n# 2\n3 7\n", "--format lgl", (3, 3)),
        ("6 3\na b\nc d\ne f\n", "--format edgelist-header", (6, 3)),
        ("4 3\n0 1 5\n1 2 5\n2 3 5\n", "--format edgelist-header", (4, 3)),
        ("x,y\nA,B\nB,C\nC,D\n", "--format csv-header", (4, 3)),
        ("giver,how,taker\nann,lends,bob\nbob,lends,cy\n", "--header", (3, 2)),
        ("worker,job\n1,1\n1,2\n2,2\n3,1\n", "--format two-mode-edges", (5, 4)),
        ("2020-01-01 10:00 1 2\n2020-01-02 11:00 2 3\n", "--columns 3 4", (3, 2)),
        ("1 0 2\n2 1 3\n3 0 4\n4 1 5\n5 0 1\n1 1 3\n", "--columns 1 3", (5, 6)),
        ("1 4 5\n3 1 2\n5 2 3\n6 3 4\n6 1 5\n8 1 3\n", "--columns 2 3", (5, 6)),
        ("   0  1\n0  5  6\n1  6  7\n", "--columns 2 3", (3, 2)),
        (",7,8,9\n1,3,0,4\n2,1,1,2\n", "--format two-mode", (5, 5)),
        ("source,b,c,d\na,1,1,0\nb,0,1,0\nc,0,0,1\n", "--format matrix", (4, 4)),
        ("1 1\n1 1\n0 1\n1 0\n0 1\n", "--format two-mode", (7, 7)),
        ("Id,Label\n1,ann\n2,bob\n", "--format edgelist", (4, 2)),
        ("[[0, 1, 1], [1, 0, 1], [1, 1, 1], [0, 0, 1]]", "--format two-mode", (7, 8)),
    ],
)
def test_all_advice_gives_what_it_promises(follow, tmp_path, text, flags, counts):
    (tmp_path / "g").write_text(text)
    advice = follow("g")
    if counts is None:
        assert any("--separator comma" in each for each in advice)
        assert any("--separator semicolon" in each for each in advice)
    else:
        assert advice[flags] == counts


def adjacency(graph):
    return nx.to_pandas_adjacency(graph, dtype=int)


def edge_frame(graph):
    return nx.to_pandas_edgelist(graph)


WRITERS = {
    "frame": lambda g, path: edge_frame(g).to_csv(path),
    "quoted frame": lambda g, path: edge_frame(g).to_csv(path, quoting=csv.QUOTE_ALL, sep=";"),
    "nameless frame": lambda g, path: pd.DataFrame(list(g.edges)).assign(**{"2": 0.5}).to_csv(path),
    "records": lambda g, path: edge_frame(g).to_json(path, orient="records", lines=True),
    "columns": lambda g, path: edge_frame(g).to_json(path),
    "split": lambda g, path: edge_frame(g).to_json(path, orient="split"),
    "index": lambda g, path: edge_frame(g).to_json(path, orient="index"),
    "table": lambda g, path: edge_frame(g).to_json(path, orient="table"),
    "Markdown": lambda g, path: path.write_text(
        table([("", *row, "") for row in [("from", "to"), ("---", ":---"), *g.edges]], "|")
    ),
    "count of nodes": lambda g, path: path.write_text(table([[len(g)], *g.edges])),
    "two counts": lambda g, path: path.write_text(table([[len(g)], [g.size()], *g.edges])),
    "counted lists": lambda g, path: path.write_text(table([[len(g)], *([v, *g[v]] for v in g)])),
    "weighted matrix": lambda g, path: (adjacency(g) * 7).to_csv(path, header=False),
    "matrix": lambda g, path: adjacency(g).to_csv(path),
    "matrix in another order": lambda g, path: adjacency(g).iloc[::-1].to_csv(path, sep="\t"),
    "matrix of truth": lambda g, path: adjacency(g).astype(bool).to_csv(path, index_label="node"),
    "matrix with blanks": lambda g, path: adjacency(g).replace(0, np.nan).to_csv(path),
    "matrix with commas": lambda g, path: (adjacency(g) / 4).to_csv(path, sep=";", decimal=","),
    "matrix without a top": lambda g, path: adjacency(g).to_csv(path, header=False),
    "matrix without a side": lambda g, path: adjacency(g).to_csv(path, index=False),
    "stacked matrix": lambda g, path: adjacency(g).stack().reset_index().to_csv(path),
    "multiline": nx.write_multiline_adjlist,
    "lists": lambda g, path: path.write_text(table([v, *g[v]] for v in g)),
    "colons": lambda g, path: path.write_text(table([f"{v}:", *g[v]] for v in g)),
    "printed view": lambda g, path: path.write_text(repr(g.edges(data=True))),
    "printed dict": lambda g, path: path.write_text(repr(nx.to_dict_of_lists(g))),
    "dates first": lambda g, path: path.write_text(
        table([("when", "i", "j"), *(("2020-01-02", *edge) for edge in g.edges)], ",")
    ),
    "R's table": lambda g, path: path.write_text(
        '"V1" "V2"\n' + table((f'"{i}"', *edge) for i, edge in enumerate(g.edges, 1))
    ),
    "Matlab's table": lambda g, path: path.write_text(
        table([("EndNodes_1", "EndNodes_2", "Weight"), *((*edge, 1) for edge in g.edges)], ",")
    ),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize(
    "graph",
    [SIX, NAMED, nx.petersen_graph(), nx.barabasi_albert_graph(105, 2, seed=1)],
    ids=["numbers", "names", "cubic", "longer than the sample"],
)
def test_what_tools_write_is_read_as_it_is(tmp_path, writer, graph):
    WRITERS[writer](graph, tmp_path / "g")
    assert edges_of(read_graph(tmp_path / "g")) == edge_set(graph.edges)


@pytest.mark.parametrize(
    "text",
    [
        "[1 2; 2 3; 3 4]",
        "{{1, 2}, {2, 3}, {3, 4}}",
        "tensor([[1, 2], [2, 3], [3, 4]], dtype=torch.int32)",
        "4\n0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n",
        "0 2 inf inf\n2 0 3 inf\ninf 3 0 1\ninf inf 1 0\n",
        "1 2 1\n2 1 0\n2 3 1\n3 2 0\n3 4 1\n4 3 1\n",
    ],
)
def test_other_spellings_of_a_path(tmp_path, text):
    (tmp_path / "g").write_text(text)
    assert edges_of(read_graph(tmp_path / "g")) == edge_set(["12", "23", "34"])


@pytest.mark.parametrize(
    "text",
    ["1 2 3\n2 3 1\n", "1 2 5\n1 3 1\n1 1 3\n2 3 2\n2 1 2\n", "1 3 4\n2 4 2\n2 2 1\n4 5 3\n"],
)
def test_tiny_lists_with_weights_stay_lists_of_edges(tmp_path, text):
    (tmp_path / "g").write_text(text)
    rows = [line.split()[:2] for line in text.splitlines()]
    assert edges_of(read_graph(tmp_path / "g")) == edge_set(row for row in rows if row[0] != row[1])


def test_the_codes_for_a_sweep_take_the_options_too():
    [code] = graph6_lines(INPUTS / "tij-int.dat", columns=(2, 3))
    assert nx.is_isomorphic(nx.from_graph6_bytes(code), SIX)


def test_a_matrix_without_names_is_numbered_from_one(tmp_path):
    np.savetxt(tmp_path / "g", nx.to_numpy_array(SIX))
    assert edges_of(read_graph(tmp_path / "g")) == edge_set(SIX.edges)


@pytest.mark.parametrize(
    "header", [(), ("source", "target", "weight"), ("follower_id", "followee_id", "since")]
)
@pytest.mark.parametrize(
    "value",
    [lambda i: 1, lambda i: i, lambda i: i * 7 % 5 + 1, lambda i: i / 4, lambda i: 10**9 + 20 * i],
)
@pytest.mark.parametrize(
    "graph",
    [SIX, NAMED, nx.cycle_graph(9), nx.star_graph(5), nx.complete_bipartite_graph(3, 4)],
)
def test_ordinary_lists_of_edges_are_not_refused(tmp_path, header, value, graph):
    rows = [(*edge, value(i)) for i, edge in enumerate(graph.edges)]
    (tmp_path / "g").write_text(table([header, *rows], ","))
    assert edges_of(read_graph(tmp_path / "g")) == edge_set(graph.edges)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("when,who,whom\n5,a,b\n6,b,c\n", ("who", "WHOM")),
        ("when,who,whom\n5,a,b\n6,b,c\n", (2, "3")),
        ("Our club\nwhen,who,whom\n5,a,b\n6,b,c\n", ("whom", 2)),
        ("# when who whom\n5 a b\n6 b c\n", ("who", "whom")),
        (",0,1\n0,a,b\n1,b,c\n", ("0", "1")),
        (",0,1\n0,a,b\n1,b,c\n", (2, 3)),
        ('"x" "y"\n"1" "a" "b"\n"2" "b" "c"\n', ("x", "y")),
        ("source,target,via\nx,a,b\nx,b,c\n", ("target", "via")),
        ("a x y b\nb x y c\n", (1, 4)),
    ],
)
def test_columns_by_name_and_number(tmp_path, text, columns):
    (tmp_path / "g").write_text(text)
    assert edges_of(read_graph(tmp_path / "g", columns=columns)) == edge_set(["ab", "bc"])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("who,whom\na,b\n", {"columns": ("who", "x")}, "no column 'x'.* 1 to 2, or one of"),
        ("1 2\n", {"columns": (1, 3)}, "no column 3"),
        ("1 2\n2 3\n", {"columns": (0, 1)}, "no column 0"),
        ("who,whom\na,b\n", {"columns": ("who", 1)}, "one column twice"),
        ("1 2\n", {"columns": "12"}, "two different names"),
        ("1 2\n", {"separator": "dot"}, "choose from comma"),
        ("1 2 x\n2 3 y\n", {"nonzero": 3}, "line 2: 'y' is not a number"),
        ("1 2\n", {"nonzero": 2}, "holds nodes"),
        ("1 2\n", {"format": "csv-header", "header": False}, "contradicts"),
        ("p edge 2 1\ne 1 2\n", {"columns": (1, 2)}, "goes with a table"),
        ("0 1 1\n1 0 0\n", {"format": "matrix"}, "2 by 3"),
        (",a,b,c\na,0,1,1\nb,1,0,0\n", {}, "is it cut short"),
        (",a,b,c\na,0,1,1\nb,1,0,0\nd,1,0,0\n", {}, "other names for its rows"),
        ("1 1\n1 1\n1 0\n", {"format": "incidence"}, "column 1 marks 3 nodes"),
        ("1: 2\n2: 1\n\n1: 3\n", {}, "line 4: a second graph"),
        ("1 2\n2 {}\n", {}, "2 neighbours, but the file has 1"),
        ("9\n1 2\n2 3\n", {}, "line 1: a number stands alone.* 3 nodes, 2 edges"),
        ("1 2  2 3  3 4  4 1\n", {}, "each edge on a line of its own"),
        ("1 2 2 4\n2 2 1 3\n3 2 2 4\n4 2 1 3\n", {}, "seems to be a degree"),
        ("1 2 3\n0 2 3\n0 1 3\n0 1 2\n", {}, "neighbours of the nodes 0, 1"),
        (',node,neighbours\n0,a,"[b, c]"\n1,b,[a]\n', {}, "holds lists"),
        (",a,b,c\na,0,one,1\nb,1,0,0\nc,1,0,0\n", {}, "line 2: 'one' is not a number"),
        (table([(u, v, int(u < v)) for u in "abcd" for v in "abcd"])[:-2] + "?", {}, "line 16"),
        ("3,\n1,2\n2,3\n", {}, "line 1: .* field 2 is empty"),
        (adjacency(NAMED).assign(**{"": list(NAMED)}).to_csv(index=False), {}, "which columns"),
        ("a pp\n", {"format": "sif"}, "a node, a relation and a neighbour"),
        ("1 a\n#\n1 2\n", {"format": "tgf"}, "line 3: .* not declared"),
        ("SUID,interaction,name,selected,shared name\n7,pp,a (pp) b,false,x\n", {}, "as SIF"),
    ],
)
def test_wrong_options_and_broken_layouts_name_the_cause(tmp_path, text, options, message):
    (tmp_path / "g").write_text(text)
    with pytest.raises(InputError, match=message):
        read_graph(tmp_path / "g", **options)


def test_the_command_shows_how_a_file_was_understood(shell, ask):
    path = INPUTS / "r-writecsv-str.csv"
    _, out, err = shell(f"graph {path}")
    assert "between fields 2 and 3 ('V1' and 'V2')" in out
    assert "'ann' – 'bob'" in out
    assert err.count("read line 1 as a header") == 1
    answer = ask(f"graph {path}")
    assert answer["reading"] in out
    assert answer["first_edges"][:2] == [["ann", "bob"], ["ann", "cy"]]


def test_a_certificate_of_the_worst_case_is_read_like_a_run():
    path = Path(__file__).parents[1] / "samples" / "1" / "worst.json"
    document = json.loads(path.read_text())
    graph = read_graph(path)
    assert graph.labels == document["nodes"]
    assert graph.edges.tolist() == document["edges"]
