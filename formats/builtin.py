"""Graphs that have a name, such as ``karate`` or ``gnp:26,0.2,1``."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..model.graph import Array, require_size
from ..support.arguments import whole
from ..support.errors import InputError, LimitError, quote
from .graph6 import raw_graph6, without_header
from .raw import RawGraph, as_pairs, values_in

_MAX_SIZE = 10_000_000  # nodes plus edges: networkx needs about 400 bytes for each
_MAX_LEVELS = 64  # of a hypercube or a branching tree: far past _MAX_SIZE, and quick to count
_DENSE_GNP = 5000  # up to this many nodes, networkx may toss a coin for each pair


def _path(n: int) -> RawGraph:
    _require_small(whole("N", n, 1), n)
    return _numbered(n, _joining(np.arange(n - 1), np.arange(1, n)))


def _cycle(n: int) -> RawGraph:
    _require_small(whole("N", n, 3), n)
    nodes = np.arange(n)
    return _numbered(n, _joining(nodes, np.roll(nodes, 1)))


def _complete(n: int) -> RawGraph:
    _require_small(whole("N", n, 1), n * (n - 1) // 2)
    return _numbered(n, _joining(*np.triu_indices(n, 1)))


def _star(n: int) -> RawGraph:
    _require_small(whole("N", n, 1), n - 1)
    leaves = np.arange(1, n)
    return _numbered(n, _joining(np.zeros_like(leaves), leaves))


def _grid(rows: int, columns: int) -> RawGraph:
    n = whole("R", rows, 1) * whole("C", columns, 1)
    _require_small(n, 2 * n - rows - columns)
    nodes = np.arange(n).reshape(rows, columns)
    across = _joining(nodes[:, :-1], nodes[:, 1:])
    down = _joining(nodes[:-1], nodes[1:])
    return _numbered(n, across, down)


def _torus(rows: int, columns: int) -> RawGraph:
    n = whole("R", rows, 3) * whole("C", columns, 3)
    _require_small(n, 2 * n)
    nodes = np.arange(n).reshape(rows, columns)
    across = _joining(nodes, np.roll(nodes, 1, axis=1))
    down = _joining(nodes, np.roll(nodes, 1, axis=0))
    return _numbered(n, across, down)


def _tree(branching: int, height: int) -> RawGraph:
    if whole("B", branching, 1) == 1:
        return _path(height + 1)
    n = sum(branching**level for level in range(whole("H", height, 0, _MAX_LEVELS) + 1))
    _require_small(n, n - 1)
    children = np.arange(1, n)
    parents = (children - 1) // min(branching, n)  # at height 0, B may pass 64 bits
    return _numbered(n, _joining(parents, children))


def _hypercube(dimension: int) -> RawGraph:
    n = 2 ** whole("D", dimension, 1, _MAX_LEVELS)
    _require_small(n, dimension * n // 2)
    nodes = np.arange(n)
    parts = []
    for place in range(dimension):
        bit = 1 << place
        without_bit = nodes[nodes & bit == 0]
        parts.append(_joining(without_bit, without_bit + bit))
    return _numbered(n, *parts)


def _gnp(n: int, chance: float, seed: int) -> RawGraph:
    import networkx as nx

    whole("N", n, 1)
    if not 0 <= chance <= 1:
        raise InputError(f"P={chance} is not allowed: give a number from 0 to 1")
    _require_small(n, int(chance * n * (n - 1) / 2))
    generate = nx.gnp_random_graph if n <= _DENSE_GNP else nx.fast_gnp_random_graph
    return _numbered(n, as_pairs(list(generate(n, chance, seed=seed).edges)))


def _barabasi_albert(n: int, links: int, seed: int) -> RawGraph:
    import networkx as nx

    whole("N", n, 2)
    whole("M", links, 1, n - 1)
    _require_small(n, links * (n - links))
    return _numbered(n, as_pairs(list(nx.barabasi_albert_graph(n, links, seed=seed).edges)))


class _Family(NamedTuple):
    parameters: str
    build: Callable[..., RawGraph]


_FAMILIES = {
    "path": _Family("N", _path),
    "cycle": _Family("N", _cycle),
    "complete": _Family("N", _complete),
    "star": _Family("N", _star),
    "grid": _Family("R,C", _grid),
    "torus": _Family("R,C", _torus),
    "tree": _Family("B,H", _tree),
    "hypercube": _Family("D", _hypercube),
    "gnp": _Family("N,P,SEED", _gnp),
    "ba": _Family("N,M,SEED", _barabasi_albert),
}
_NAMED = ("karate", "florentine", "davis", "lesmis", "petersen", "kite")
NAMES = (*_NAMED, *(f"{name}:{family.parameters}" for name, family in _FAMILIES.items()))
NAMES += ("graph6:CODE",)


def is_builtin(text: str) -> bool:
    """Whether ``text`` is meant as a built-in name."""
    name, colon, _ = text.lower().partition(":")
    return name in _FAMILIES or (name == "graph6" if colon else name in _NAMED)


def builtin_graph(text: str) -> RawGraph:
    """The graph of this name."""
    if not is_builtin(text):
        raise InputError(f"graph={quote(text)} is unknown: choose from {', '.join(NAMES)}")
    name, _, arguments = text.lower().partition(":")
    if name in _NAMED:
        return _named(name)
    if name == "graph6":
        return graph6_graph(text.partition(":")[2])  # in its own upper and lower case
    family = _FAMILIES[name]
    try:
        given = zip(family.parameters.split(","), arguments.split(","), strict=True)
        values = [_number(parameter, word.replace(" ", "")) for parameter, word in given]
    except ValueError:
        usage = f"{name}:{family.parameters}"
        raise InputError(f"graph={quote(text)} is not allowed: write {usage}") from None
    return family.build(*values)


def graph6_graph(code: str) -> RawGraph:
    """The graph of a graph6 or sparse6 code, as a sweep prints it."""
    raw = raw_graph6(without_header(code.encode(errors="surrogatepass")))
    return replace(raw, reading=f"a {raw.format} code")


def _named(name: str) -> RawGraph:
    """These are kept as data, since importing networkx takes longer than most questions on them."""
    data = json.loads(Path(__file__).with_name("named_graphs.json").read_bytes())[name]
    values = values_in(lambda: data.get("weights", []))
    pairs = as_pairs(data["edges"])
    return RawGraph("builtin", data["labels"], pairs, (), values, data["attributes"])


def _number(parameter: str, word: str) -> float:
    if parameter == "P":
        return float(word)
    if not re.fullmatch(r"\d{1,30}", word):
        raise ValueError(word)
    return int(word)


def _joining(ends: Array, other_ends: Array) -> Array:
    """The edges between the entries at equal places of two arrays."""
    return np.column_stack((ends.ravel(), other_ends.ravel()))


def _numbered(n: int, *edges: Array) -> RawGraph:
    return RawGraph("builtin", np.arange(n), np.concatenate(edges))


def _require_small(nodes: int, edges: int) -> None:
    require_size(nodes)
    if nodes + edges > _MAX_SIZE:
        raise LimitError(
            f"this graph has {nodes:,} nodes and about {edges:,} edges; the limit for a "
            f"built-in graph is {_MAX_SIZE:,} of both together"
        )
