"""A graph6 code, as a sweep prints it, names a graph."""

from pathlib import Path

import networkx as nx
import pytest

import switchbound as sb
from switchbound.support.errors import InputError


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_worst_takes_the_codes_of_a_sweep():
    sweep = sb.sweep_graphs(nodes=4, lam="1/3")
    assert sweep.extremal
    for code in sweep.extremal:
        with pytest.warns(sb.SwitchboundWarning, match="as a graph6 code, since there is no such"):
            assert sb.worst(code, "1/3").lower == sweep.maximum


@pytest.mark.parametrize("encode", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_a_code_with_its_prefix_needs_no_note(encode):
    network = nx.gnp_random_graph(70, 0.2, seed=1)
    graph = sb.graph("graph6:" + encode(network, header=False).decode())
    assert (graph.edges.tolist(), graph.notes) == (sorted(map(list, network.edges)), ())


def test_a_file_or_a_folder_wins_over_a_code():
    Path("Bw").write_text("a b\n")
    assert sb.graph("Bw").labels == ["a", "b"]
    Path("Graphs").mkdir()
    with pytest.raises(InputError, match="cannot read Graphs"):
        sb.graph("Graphs")


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("graph6:Bww", "needs 1 byte"),
        ("graph6:", "ends before"),
        ("graph6:Bé", "out of range"),
        ("Bww", "no such file"),
        ("Bé", "no such file"),
        (Path("Bw"), "no such file"),
    ],
)
def test_what_is_no_code_is_refused(source, cause):
    with pytest.raises(InputError, match=cause):
        sb.graph(source)
