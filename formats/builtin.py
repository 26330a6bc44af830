"""Graphs that have a name, such as ``karate`` or ``gnp:26,0.2,1``."""

import re

from ..model.graph import Graph, require_size
from ..support.arguments import whole
from ..support.errors import InputError, LimitError, quote

_FIXED = {
    "karate": "karate_club_graph",
    "florentine": "florentine_families_graph",
    "davis": "davis_southern_women_graph",
    "lesmis": "les_miserables_graph",
    "petersen": "petersen_graph",
    "kite": "krackhardt_kite_graph",
}
_FAMILIES = {"path": "N", "cycle": "N", "complete": "N", "gnp": "N,P,SEED", "ba": "N,M,SEED"}
NAMES = (*_FIXED, *(f"{name}:{arguments}" for name, arguments in _FAMILIES.items()))

_MAX_SIZE = 10_000_000  # nodes plus edges: networkx needs about 400 bytes for each
_DENSE_GNP = 5000


def is_builtin(text: str) -> bool:
    """Whether ``text`` is meant as a built-in name."""
    name, colon, _ = text.lower().partition(":")
    return name in _FAMILIES or (name in _FIXED and not colon)


def builtin_graph(text: str) -> Graph:
    """The graph that networkx generates for this name."""
    import networkx as nx

    if not is_builtin(text):
        raise InputError(f"graph={quote(text)} is unknown: choose from {', '.join(NAMES)}")
    name, _, rest = text.lower().partition(":")
    if name in _FIXED:
        return Graph.from_networkx(getattr(nx, _FIXED[name])(), format="builtin")
    usage = InputError(f"graph={quote(text)} is not allowed: write {name}:{_FAMILIES[name]}")
    count = r"(\d{1,30})"
    pattern = {"gnp": rf"{count},([\d.e-]+),{count}", "ba": f"{count},{count},{count}"}
    match = re.fullmatch(pattern.get(name, count), rest.replace(" ", ""))
    if not match:
        raise usage
    n = whole("N", int(match[1]), {"cycle": 3, "ba": 2}.get(name, 1))
    require_size(n)
    if name == "gnp":
        try:
            chance = float(match[2])
        except ValueError:
            raise usage from None
        if not 0 <= chance <= 1:
            raise InputError(f"P={match[2]} is not allowed: give a number from 0 to 1")
        _require_small(n, int(chance * n * (n - 1) / 2))
        generate = nx.gnp_random_graph if n <= _DENSE_GNP else nx.fast_gnp_random_graph
        made = generate(n, chance, seed=int(match[3]))
    elif name == "ba":
        links = whole("M", int(match[2]), 1, n - 1)
        _require_small(n, links * (n - links))
        made = nx.barabasi_albert_graph(n, links, seed=int(match[3]))
    else:
        _require_small(n, n * (n - 1) // 2 if name == "complete" else n)
        made = getattr(nx, f"{name}_graph")(n)
    return Graph.from_networkx(made, format="builtin")


def _require_small(nodes: int, edges: int) -> None:
    if nodes + edges > _MAX_SIZE:
        raise LimitError(
            f"this graph has {nodes:,} nodes and about {edges:,} edges; the limit for a "
            f"built-in graph is {_MAX_SIZE:,} of both together"
        )
