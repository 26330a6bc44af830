"""The command ``graph``."""

from .. import options as o
from ..output import Output
from ..reading import GraphSource, reads_a_graph


@reads_a_graph
def graph(
    source: GraphSource,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Read a graph, and show how it was understood, with its first edges."""
    from ...render.text.graph import describe

    output = Output.ready(json, table, reads=[*source.files])
    output.give(source.load(), describe)
