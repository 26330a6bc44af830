"""A graph as text: its counts, how its file was understood, and its first edges."""

from ...model.graph import Graph
from ...support.errors import quote
from .layout import columns


def describe(graph: Graph) -> list[str]:
    """The lines of the command ``graph``."""
    rows = [(key.replace("_", " "), value) for key, value in graph.scalars().items()]
    edges = [f"{quote(u)} – {quote(v)}" for u, v in graph.to_json()["first_edges"]]
    if graph.m > len(edges):
        edges.append("…")
    rows += [("first edges" if i == 0 else "", edge) for i, edge in enumerate(edges)]
    return columns(rows)
