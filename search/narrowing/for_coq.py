"""Leaving what the state search has settled to the exhaustion of ``verify --coq``.

The limits are those of ``verify/coq/checker/ByExhaustion.v``.
"""

import math
from collections import Counter

import numpy as np

from ..certificate import Part
from ..parts import components, twin_classes
from ..question import Question
from .ledger import Ledger

_LOW = 13  # nodes whose colourings make one block
_MOST_NODES = 64
_MOST_COLOURINGS = 2**32
_MOST_BLOCKS = 2**26  # of all steps together


def leave_to_coq(ledger: Ledger) -> None:
    """Give the method ``exhaustion`` to each searched piece that has no exact proof, if it fits."""
    for piece in ledger.pieces:
        if not piece.searched or piece.proved == piece.lower:
            continue
        graph = piece.question.graph
        lengths = [
            (np.sort(nodes), int(piece.run.counts[nodes].sum()))
            for nodes in components(graph, graph.degrees > 0)
        ]
        if all(_fits(piece.question.on(nodes), length) for nodes, length in lengths):
            piece.parts = tuple(
                Part(piece.nodes[nodes], length, "exhaustion") for nodes, length in lengths
            )
            ledger.publish()


def _fits(question: Question, switches: int) -> bool:
    """Only the number of ones matters among twins that start alike, unless they are in a block."""
    network, colours = question
    if network.graph.n > _MOST_NODES:
        return False
    sizes: list[int] = []
    for twins in twin_classes(network, range(network.graph.n)):
        sizes += [len(twins)] if colours is None else Counter(colours[twins].tolist()).values()
    in_block = _LOW
    outside = []
    for size in sorted(sizes):
        outside.append(max(0, size - in_block))
        in_block = max(0, in_block - size)
    blocks = math.prod(size + 1 for size in outside)
    return blocks << _LOW <= _MOST_COLOURINGS and blocks * (switches + 1) <= _MOST_BLOCKS
