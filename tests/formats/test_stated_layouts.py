"""A table is read once the user says how it is laid out, and each refusal says how to say so."""

import random
from pathlib import Path

import pytest

import switchbound as sb
from switchbound.formats import graph6_lines, read_graph, read_graphs
from switchbound.support.errors import InputError
from switchbound.sweeps.sources import from_file

INPUTS = Path(__file__).parent / "inputs"


@pytest.fixture
def load(tmp_path):
    def read(text, name="g", **options):
        (tmp_path / name).write_text(text)
        return read_graph(tmp_path / name, **options)

    return read


def edges(graph):
    return " ".join(f"{graph.labels[u]}-{graph.labels[v]}" for u, v in graph.edges.tolist())


@pytest.mark.parametrize(
    ("name", "flags", "size"),
    [
        ("maxcut-counts.txt", "", (10, 12)),
        ("maxcut-zero-weight.txt", "", (10, 12)),
        ("maxcut-zero-weight.txt", "--header", (10, 12)),
        ("maxcut-zero-weight.txt", "--nonzero 3", (10, 10)),
        ("counts-isolated.txt", "", (6, 3)),
        ("counts-isolated.txt", "--format edgelist-header", (6, 3)),
        ("counts-isolated.txt", "--no-header", (6, 4)),
        ("short-header.txt", "", (4, 5)),
        ("short-header.txt", "--columns from to", (4, 5)),
        ("short-header.txt", "--columns 1 2 --header", (4, 5)),
        ("two-titles.tab", "--columns 2 4", (4, 3)),
        ("two-titles.tab", "--columns 2 4 --no-header --skip 2", (4, 3)),
        ("two-titles.tab", "--columns 2 4 --header --skip 1", (4, 3)),
    ],
)
def test_counts_short_headers_and_titles(ask, name, flags, size):
    answer = ask(f"graph {INPUTS / name} {flags}")
    assert (answer["nodes"], answer["edges"]) == size


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("5 3\n0 1\n1 2\n2 4\n", r"edgelist-header for counts \(5 nodes, 3 edges"),
        ("4,2\n1,2\n2,3\n", r"csv-header for counts \(4 nodes, 2 edges"),
        ("9 2\n1 2 0\n2 3 5\n", r"edgelist-header for counts \(9 nodes, 2 edges"),
    ],
)
def test_the_advice_on_doubtful_counts_loses_no_node_or_edge(load, text, advice):
    with pytest.raises(InputError, match=advice):
        load(text)


@pytest.mark.parametrize(
    ("name", "text", "header", "expected"),
    [
        ("g", "source,target\na,b,c\n", True, "a-b"),
        ("g", "user,item\n1,1\n1,2\n2,3\n", True, "1-2 2-3"),
        ("g", "from,to,linked\na,b,1\nc,d,0\n", True, "a-b c-d"),
        ("g", "source,target\n#a,b\nb,c\n", True, "b-c"),
        ("g", "1 2 3 4\n2 3\n", False, "1-2 2-3"),
        ("g", "1 2\n3 ->\n", False, "1-2 3-->"),
        ("g", "a,Flat # 2\na,b\n", False, "Flat # 2-a a-b"),
        ("g", 'a\tb\t"Hi" she said\nb\tc\tno\n', False, "a-b b-c"),
        ("g", "# Nodes: 3 Edges: 3\n1 2\n", False, "1-2"),
        ("g", "3 3\n2 3\n1 3\n1 2\n", True, "1-2 1-3 2-3"),
        ("g", "9\n1 2\n2 3\n", True, "1-2 2-3"),
        ("g", "nodedef>a b\nb c\n", True, "b-c"),
        ("g.net", "a b\nb c\n", False, "a-b b-c"),
    ],
)
def test_no_doubt_refuses_a_stated_layout(load, name, text, header, expected):
    with pytest.raises(InputError):
        load(text, name)
    assert edges(load(text, name, columns=(1, 2), header=header)) == expected


@pytest.mark.parametrize("top", ["From Node To Node", "# source target", "4"])
@pytest.mark.parametrize("skip", [None, 0])
def test_a_stated_header_costs_no_edge(load, top, skip):
    graph = load(f"{top}\n1 2\n2 3\n3 4\n1 3\n", columns=(1, 2), header=True, skip=skip)
    assert edges(graph) == "1-2 1-3 2-3 3-4"


def test_random_tables_are_read_as_stated(load):
    rng = random.Random(1)
    words = ["source", "target", "0", "1", "2", "0.5", "e", "p", "a:", "->", "[1]", "graph", "*x"]
    titles = ['"Our club', "3", "4 3", "", "p edge 2 1", "a;b,c|d", "% bip", "<graphml>", "[1]"]
    for _ in range(300):
        separator = rng.choice(" ,;\t")
        one, other = rng.sample(range(4), 2)
        above = rng.choices(titles, k=rng.choice([0, 1, 2, 15]))
        header = [rng.choices(words, k=rng.randint(2, 5))] * rng.randint(0, 1)
        rows = [rng.choices(words, k=rng.randint(4, 6)) for _ in range(rng.randint(5, 8))]
        text = "\n".join(above + [separator.join(row) for row in header + rows])
        graph = load(text, columns=(one + 1, other + 1), header=bool(header), skip=len(above))
        expected = {frozenset((row[one], row[other])) for row in rows if row[one] != row[other]}
        assert set(map(frozenset, graph.to_networkx().edges)) == expected, text


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1 2\n3\n2 3", {}),
        ("giver,taker\nAnn,Bo", {}),
        ("3 3\n2 3\n1 3\n1 2", {}),
        ("0 1 1\n1 0 0\n", {"format": "matrix"}),
        ("p edge 2 1\ne 1 2\n", {"columns": (1, 2)}),
        ("[1] [2]\n[2] [3]\n", {"columns": (1, 2), "header": False}),
    ],
)
def test_a_refusal_names_the_way_out_once(load, text, options):
    with pytest.raises(InputError, match=r"--columns A B, --header or --no-header") as refusal:
        load(text, **options)
    assert str(refusal.value).count("--skip N") == 1


@pytest.mark.parametrize(
    ("text", "skip", "message"),
    [
        ("title\n\n1 2\n2 3\n4\n2 4\n", 2, "line 5: an edge needs two labels"),
        ("1 2\n2 3\n", 2, "leaves nothing of its 2 line"),
        ("1 2\n", -1, "skip"),
        ("title\n[[1, 2]]\n", 1, "goes with a table"),
    ],
)
def test_skipping_keeps_line_numbers_and_has_limits(load, text, skip, message):
    with pytest.raises(InputError, match=message):
        load(text, skip=skip)


def test_every_reader_skips_lines(tmp_path):
    path = tmp_path / "g"
    path.write_text("Bw\n2020 5\n,a,b\na,0,1\nb,1,0\n")  # the title passes for graph6
    assert edges(sb.graph(path, skip=2)) == "a-b"
    assert [edges(graph) for graph in read_graphs(path, skip=2)] == ["a-b"]
    assert list(graph6_lines(path, skip=2)) == [b"A_"]
    assert list(from_file(path, {"skip": 2})) == [(b"A_", ["a", "b"])]
    with pytest.raises(InputError, match="go with a file"):
        sb.graph([(1, 2)], skip=1)
