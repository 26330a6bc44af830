"""The list of small graphs is complete and has no repeats."""

from collections import defaultdict

import networkx as nx
import pytest

from switchbound.search import small_graphs
from switchbound.search.small_graphs import adjacency_matrices, all_graphs, graph6_codes
from switchbound.support.errors import CheckError, InputError

# Nodes, graphs (OEIS A000088) and connected graphs (A001349).
COUNTS = [
    (1, 1, 1),
    (2, 2, 1),
    (3, 4, 2),
    (4, 11, 6),
    (5, 34, 21),
    (6, 156, 112),
    (7, 1044, 853),
    (8, 12_346, 11_117),
    pytest.param(9, 274_668, 261_080, marks=pytest.mark.slow),
]


@pytest.mark.parametrize(("n", "graphs", "connected"), COUNTS)
def test_the_counts_are_the_known_ones(n, graphs, connected):
    assert len(adjacency_matrices(n)) == graphs
    assert len(set(graph6_codes(n, connected=True))) == connected


def degrees(graph):
    return tuple(sorted(degree for _, degree in graph.degree))


@pytest.mark.parametrize("n", range(1, 7))
def test_each_graph_of_the_atlas_is_listed_once(n):
    ours = defaultdict(list)
    for graph in all_graphs(n):
        ours[degrees(graph.to_networkx())].append(graph.to_networkx())
    for known in nx.graph_atlas_g()[:209]:
        if len(known) == n:
            assert sum(nx.is_isomorphic(known, graph) for graph in ours[degrees(known)]) == 1


@pytest.mark.parametrize("n", [1, 2, 4, 6])
def test_the_codes_are_the_graphs_with_the_fewest_edges_first(n):
    graphs = [graph.to_networkx() for graph in all_graphs(n, connected=True)]
    assert all(map(nx.is_connected, graphs))
    assert [graph.size() for graph in graphs] == sorted(graph.size() for graph in graphs)
    codes = [nx.to_graph6_bytes(graph, header=False).strip() for graph in graphs]
    assert graph6_codes(n, connected=True) == codes


def test_a_weak_fingerprint_is_noticed(monkeypatch):
    adjacency_matrices(4)
    monkeypatch.setattr(small_graphs, "_fingerprints", lambda batch: batch.sum(axis=(1, 2)))
    with pytest.raises(CheckError, match="11 of the 34 graphs"):
        small_graphs._matrices.__wrapped__(5)


@pytest.mark.parametrize("n", [0, 10, 2.5])
def test_other_sizes_are_refused(n):
    with pytest.raises(InputError):
        all_graphs(n)
