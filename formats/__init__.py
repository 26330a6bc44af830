"""Reading and writing the files in which people keep graphs, colourings and schedules.

A reader gives the graph that the file means, or raises ``InputError`` with the file, the line and
the cause. It never prints: what it changed or skipped is in ``Graph.notes``.
"""

from typing import TYPE_CHECKING

from ..support.lazy import on_first_use

if TYPE_CHECKING:
    from .colours import attribute_colours, read_colours
    from .graph6 import decode_graph6, encode_graph6
    from .names import FORMATS
    from .read import graph6_lines, read_graph, read_graphs
    from .schedule import read_schedule
    from .write import write_colours, write_graph

__getattr__ = on_first_use(__name__)

__all__ = [
    "FORMATS",
    "attribute_colours",
    "decode_graph6",
    "encode_graph6",
    "graph6_lines",
    "read_colours",
    "read_graph",
    "read_graphs",
    "read_schedule",
    "write_colours",
    "write_graph",
]
