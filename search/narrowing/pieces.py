"""Dividing a graph into the pieces that are worked on apart."""

import numpy as np

from ...model.graph import Array
from ...model.network import OPEN
from ...model.run import Run
from ..certificate import Part
from ..parts import components
from ..question import Question
from ..states.exact import Searched
from .ledger import Piece

_MOST_PIECES = 32  # of each sort; the smallest components beyond these make one piece together
_MOST_EXHAUSTED = 24  # nodes, which is the checker's limit
_EXHAUSTION_SECONDS = 40  # that the checker may spend on trying all colourings
_SECONDS_A_WORD = 2e-8  # for each node, switch and 64 colourings of a component


def divided(question: Question, greedy: Run, found: Searched, certify: bool) -> list[Piece]:
    """The pieces of a graph, some of whose components the state search has ``found`` out."""
    graph = question.graph
    is_open = np.zeros(graph.n, np.bool_)
    is_open[found.open] = True
    is_settled = ~is_open & (graph.degrees > 0)
    pieces = [Piece.of(question, greedy, nodes) for nodes in _grouped(components(graph, is_open))]
    if not is_settled.any():
        return pieces
    if not certify:
        return [*pieces, Piece.of(question, found.run, np.flatnonzero(is_settled), searched=True)]

    settled = components(graph, is_settled)
    exhausted = _exhausted(found.run, settled)
    if exhausted:
        nodes = np.sort(np.concatenate([part.nodes for part in exhausted]))
        pieces.append(Piece.of(question, found.run, nodes, searched=True))
        pieces[-1].parts = tuple(exhausted)
    for nodes in _grouped(settled[len(exhausted) :]):
        pieces.append(Piece.of(question, found.run, nodes, searched=True))
    return pieces


def _grouped(ascending: list[Array]) -> list[Array]:
    smallest = ascending[:-_MOST_PIECES]
    groups = [np.concatenate(smallest)] if smallest else []
    return [np.sort(nodes) for nodes in groups + ascending[-_MOST_PIECES:]]


def _exhausted(longest: Run, ascending: list[Array]) -> list[Part]:
    """The smallest components, as far as the checker can try all their colourings."""
    counts = longest.counts
    parts = []
    seconds = 0.0
    for nodes in ascending:
        free = np.count_nonzero(longest.network.fixed[nodes] == OPEN)
        if free > _MOST_EXHAUSTED:
            break
        steps = max(free, 1 + counts[nodes].sum())  # the checker counts one a node in advance
        seconds += _SECONDS_A_WORD * free * steps * 2 ** int(free) / 64
        if seconds > _EXHAUSTION_SECONDS:
            break
        parts.append(Part(np.sort(nodes), int(counts[nodes].sum()), "exhaustion"))
    return parts
