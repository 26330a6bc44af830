"""The corners of formats in which a file means another graph than it seems to."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import switchbound as sb
from switchbound.formats import read_colours, read_graph, read_graphs
from switchbound.support.errors import InputError

INPUTS = Path(__file__).parent / "inputs"


@pytest.fixture
def load(tmp_path):
    def read(text, **options):
        (tmp_path / "g").write_text(text, encoding="utf-8")
        return read_graph(tmp_path / "g", **options)

    return read


def spelled(graph):
    """The edges, and then the isolated nodes."""
    edges = [f"{graph.labels[u]}-{graph.labels[v]}" for u, v in graph.edges.tolist()]
    return " ".join(edges + [graph.labels[v] for v in range(graph.n) if not graph.degrees[v]])


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("case-embedded.dl", "Ann-Bob Bob-Cat 4"),
        ("case-declared.dl", "ANN-BOB BOB-CAT"),
        ("scoped.dot", "b-c a"),
        ("netz-isolated.csv.zip", "0-1 1-2 3"),
        ("pace-ocr.gr", "1-3 1-4 2-4"),
        ("list-colouring.col", "1-2 2-3"),
        ("jgf-graphs.json", "a-b"),
        ("graphology-id.json", "a-b"),
        ("cytoscape-source.json", "a-b"),
    ],
)
def test_files(name, expected):
    assert spelled(read_graph(INPUTS / name)) == expected
    assert spelled(read_graph(INPUTS / name, index=1)) == expected
    assert list(map(spelled, read_graphs(INPUTS / name))) == [expected]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("dl n=2\nlabels embedded\ndata:\nA B\na 0 1\nb 1 0", "A-B"),
        ("dl n=2 format=edgelist1\nlabels:\na,A\nlabels embedded\ndata:\na A", "a-A"),
        ("graph { subgraph s {a} subgraph s {b} -- c }", "a-c b-c"),
        ("graph { {subgraph s {a}} {subgraph s {b} -- c} }", "b-c a"),
        ("graph { subgraph x {subgraph s {a}} subgraph x {subgraph s {b} -- c} }", "a-c b-c"),
        ("p ocr 2 1 1 1\n1\n3\n2\n1 3", "1-3 2"),
        (
            '{"from": "a", "to": "b", "at": {"x": 1}}\n{"from": "b", "to": "c", "at": {}}',
            "a-b b-c",
        ),
    ],
)
def test_texts(load, text, expected):
    assert spelled(load(text)) == expected


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("uncomputed.xlsx", "the formula in cell B2 has no value yet"),
        ("binary.clq.b", "the binary form of DIMACS"),
        ("records.jsonl", "line 1: this record has no source and target"),
    ],
)
def test_refusals_name_the_true_cause(name, cause):
    with pytest.raises(InputError, match=cause):
        read_graph(INPUTS / name)


def changed_workbook(tmp_path, old, new):
    path = tmp_path / "changed.xlsx"
    with zipfile.ZipFile(INPUTS / "uncomputed.xlsx") as book, zipfile.ZipFile(path, "w") as copy:
        for name in book.namelist():
            copy.writestr(name, book.read(name).replace(old, new))
    return path


def test_a_formula_of_zero_is_refused_only_if_it_is_uncomputed_and_needed(tmp_path):
    assert read_graph(changed_workbook(tmp_path, b' fullCalcOnLoad="1"', b"")).m == 5
    for options in ({"columns": (1, 2), "header": True, "skip": 0}, {"format": "adjlist"}):
        with pytest.raises(InputError, match="no value yet"):
            read_graph(INPUTS / "uncomputed.xlsx", **options)
    with pytest.raises(InputError, match="no value yet"):
        read_colours(INPUTS / "uncomputed.xlsx", sb.graph("path:5"))
    weights = changed_workbook(tmp_path, b"<f>", b"<v>9</v></c><c><f>")  # moves them to column C
    assert read_graph(weights, columns=(1, 2)).m == 5
    with pytest.raises(InputError, match="cell C2 has no value yet"):
        read_graph(weights, columns=(1, 2), nonzero=3)


def test_a_table_of_nodes_that_is_not_read_is_noted(tmp_path):
    with zipfile.ZipFile(tmp_path / "g.zip", "w") as archive:
        archive.writestr("edges.csv", "source,target\na,b\n")
        archive.writestr("nodes.csv", "id\na\nb\nc\n")
    [note] = read_graph(tmp_path / "g.zip", index=1).notes
    assert "did not read 'nodes.csv'" in note


def test_numbers_times_and_directions(load):
    assert read_graph(INPUTS / "byte.gexf").attributes == {"c": [9, 10]}
    assert read_graph(INPUTS / "timestamps.gexf").notes == ("dropped the times",)
    assert read_graph(INPUTS / "jgf-graphs.json").notes == ("dropped the directions",)
    [graph] = json.loads((INPUTS / "jgf-graphs.json").read_text())["graphs"]
    assert load(json.dumps({"graph": graph})).notes == ("dropped the directions",)
    assert load(json.dumps({"graphs": [graph, graph | {"directed": False}]}), index=2).notes == ()


@pytest.mark.parametrize(("one", "other"), [("Dora", "dora"), ("e\u0301", "\xe9")])
@pytest.mark.parametrize(
    "text", ["{} x\n{} x\n", "{}: x\n{}: x\nx:\n", 'graph {{ "{}" -- x -- "{}" }}']
)
def test_labels_that_look_alike_are_two_nodes_with_a_note(load, text, one, other):
    note = f"{one!a} and {other!a} look alike, but are two nodes"
    graph = load(text.format(one, other))
    assert graph.n == 3
    assert note in graph.notes
    with pytest.warns(sb.SwitchboundWarning, match="look alike"):
        assert sb.graph([(one, "x"), (other, "x")]).notes == (note,)


RUNS_ON_SETS = """
import switchbound as sb

edges = [(f"v{u}", f"v{(u * step + 1) % 11}") for u in range(11) for step in (2, 3)]
edges = [edge for edge in edges if edge[0] != edge[1]]
for value in (
    set(edges),
    frozenset(edges),
    set(map(frozenset, edges)),
    list(map(set, edges)),
    {"edges": set(edges)},
    {"hub": {v for _, v in edges}, "v1": frozenset(["w", "x", "y"])},
    {((u, 1), frozenset([v, "x"])) for u, v in edges} | {(1, "v1")},
):
    run = sb.simulate(value, "1/3", seed=1)
    labels = [sorted(v) if isinstance(v, frozenset) else v for v in run.graph.labels]
    print(labels, run.graph.edges.tolist(), run.schedule.tolist())
"""


def test_a_set_gives_one_run_under_every_hash_seed():
    outputs = {
        subprocess.check_output(
            [sys.executable, "-W", "ignore", "-c", RUNS_ON_SETS],
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in "12"
    }
    assert len(outputs) == 1
