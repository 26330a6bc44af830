"""Adjacency lists, as networkx writes them: a node and then its neighbours."""

import numpy as np

from ..model.graph import Graph
from .labels import Numbering, in_order
from .source import Source
from .tables.separator import scanner_for


def read_adjlist(source: Source) -> Graph:
    """Read rows of a node and its neighbours. A row of one label is a node."""
    numbering = Numbering()
    pairs: list[int] = []
    for row in scanner_for(source).rows():
        if not row.fields[0] or row.fields[-1].startswith("{"):
            raise source.error(row.line, "expected a node, and then only its neighbours")
        node, *neighbours = (numbering.numbers[field] for field in row.fields if field)
        pairs.extend(end for neighbour in neighbours for end in (node, neighbour))
        source.require_size(row.line, len(numbering.numbers), len(pairs) // 2)
    if not numbering.numbers:
        raise source.error(None, "there are no nodes here, only comments and empty rows")
    return source.graph("adjlist", *in_order(list(numbering.numbers), np.array(pairs, np.int64)))
