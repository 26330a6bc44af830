"""Colours that change on a network, with the words that go with them."""

import string
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, product
from typing import Any, Literal, NamedTuple

import numpy as np

from ...model.graph import Array
from ...model.network import Network
from ...support.result import printable
from .layout import busy_nodes, given_places, in_rows, spread_out

MAX_NODES = 1000
MAX_DRAWN_EDGES = 4000
_LONGEST_NAME = 60
_MOST_MARKS = 300

Places = Mapping[Any, Any]
"""A point (x, y) for the label of each node."""


class Level(NamedTuple):
    """Nodes whose mean number of switches is shown."""

    name: str
    nodes: Sequence[int]


@dataclass(frozen=True, eq=False)
class Film:
    """A first colouring, and the steps that change it.

    Parameters
    ----------
    schedule
        The indices of the nodes in switching order.
    ending
        A few words on the last colouring.
    round_ends
        For synchronous rounds, how many switches have been made after 0, 1, 2, … rounds.
        Otherwise each switch is a step.
    notes
        Sentences that a reader needs to understand the picture.
    goal
        Whether a run with ``more`` or with ``fewer`` switches beats this one.
    rows
        For a graph that is built in layers, the row of each node, from the top.
    driven
        Nodes that follow no rule, since what makes them switch is left out.
    waiting
        At the end, each of these nodes waits for the next, and the last for the first.
    fixed_places
        The user's place for each node.
    part
        The nodes to show, if they are not left to the limits.
    """

    title: str
    network: Network
    colours: Array
    schedule: Array
    ending: str
    round_ends: Array | None = None
    notes: Sequence[str] = ()
    goal: Literal["more", "fewer"] | None = None
    rows: Array | None = None
    levels: Sequence[Level] = ()
    driven: Sequence[int] = ()
    waiting: Sequence[int] = ()
    fixed_places: Places | None = None
    part: Array | None = None

    @property
    def steps(self) -> int:
        """The number of switches, or of rounds."""
        return len(self.schedule) if self.round_ends is None else len(self.round_ends) - 1

    def switches_after(self, step: int) -> int:
        """How many switches so many steps have made."""
        return step if self.round_ends is None else int(self.round_ends[step])

    def counts_after(self, step: int) -> Array:
        """How often each node has switched after so many steps."""
        made = self.schedule[: self.switches_after(step)]
        return np.bincount(made, minlength=self.network.graph.n)

    def colours_after(self, step: int) -> Array:
        """The colouring after so many steps."""
        colours: Array = (self.colours + self.counts_after(step)) % 2
        return colours

    def around_the_stall(self) -> "Film":
        """This film with only the nodes that wait, and their inputs."""
        upper, lower = self.network.graph.edges.T
        inputs = upper[np.isin(lower, self.waiting)]
        return replace(self, part=np.union1d(inputs, self.waiting), levels=())

    def name(self, v: int) -> str:
        """A node's label as one short line of text."""
        name = printable(self.network.graph.labels[v])
        return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"

    @cached_property
    def marks(self) -> list[str]:
        """What to write on each shown node. Classes have a mark only in a gadget."""
        names = [self.name(v) for v in self.shown.tolist()]
        if self.driven:  # the row says the level
            return [name.partition(" ")[0] for name in names]
        return _short_names(names) if self.rows is None and len(names) <= _MOST_MARKS else []

    @cached_property
    def shown(self) -> Array:
        """The nodes that are drawn, in increasing order. A gadget is always shown whole."""
        graph = self.network.graph
        if self.part is not None:
            return self.part
        if graph.n <= MAX_NODES or self.driven:
            return np.arange(graph.n)
        return np.sort(busy_nodes(graph, self.counts_after(self.steps), MAX_NODES))

    @property
    def is_whole(self) -> bool:
        """Whether every node is shown."""
        return len(self.shown) == self.network.graph.n

    @cached_property
    def inner_edges(self) -> Array:
        """The numbers of the edges between shown nodes."""
        return np.flatnonzero(np.isin(self.network.graph.edges, self.shown).all(axis=1))

    @cached_property
    def drawn_edges(self) -> Array:
        """The numbers of the edges that are drawn: all inner ones, or a fair sample of them."""
        if len(self.inner_edges) <= MAX_DRAWN_EDGES:
            return self.inner_edges
        return np.sort(np.random.default_rng(0).permutation(self.inner_edges)[:MAX_DRAWN_EDGES])

    def ends_of(self, edges: Array) -> Array:
        """The two ends of these inner edges, as positions in ``shown``."""
        return np.searchsorted(self.shown, self.network.graph.edges[edges])

    @cached_property
    def strengths(self) -> Array:
        """How thick to draw each drawn edge, up to 1. Weights of layers span too wide a range."""
        weights = self.network.graph.weights
        if weights is None or self.rows is not None:
            return np.ones(len(self.drawn_edges))
        sizes = np.abs(weights[self.drawn_edges]).tolist()
        largest = max(sizes, default=1)
        return np.array([0.3 + 0.7 * (size / largest) for size in sizes])

    @cached_property
    def places(self) -> Array:
        """A point for each shown node, with x from 0 to 1 and y downward from 0 to at most 1."""
        if self.fixed_places is not None:
            labels = [self.network.graph.labels[v] for v in self.shown.tolist()]
            return given_places(labels, self.fixed_places)
        if self.rows is not None:
            return in_rows(self.rows[self.shown])
        return spread_out(len(self.shown), self.ends_of(self.inner_edges))

    def legend(self) -> list[str]:
        """What the marks for weights, signs and stubborn nodes mean, where there are any."""
        graph = self.network.graph
        sentences = []
        if graph.weights is not None and self.rows is None:
            sentences.append("Heavier edges are thicker, and conflicts count by weight.")
        if graph.weights is not None and (graph.weights[self.drawn_edges] < 0).any():
            colours = "different" if self.network.alike else "equal"
            sentences.append(f"A dashed edge is negative: {colours} colours conflict across it.")
        if graph.stubborn:
            sentences.append("Square nodes are stubborn.")
        if graph.shares is not None:
            sentences.append("Nodes have thresholds of their own.")
        return sentences

    def left_out(self) -> list[str]:
        """What is not drawn, in sentences."""
        graph = self.network.graph
        sentences = []
        if self.part is not None:
            sentences.append("Only the classes that wait, and their inputs, are shown.")
        elif not self.is_whole:
            sentences.append(f"Only {len(self.shown):,} busy nodes of {graph.n:,} are shown.")
        if len(self.drawn_edges) < len(self.inner_edges):
            sentences.append(f"Only {len(self.drawn_edges):,} of {graph.m:,} edges are drawn.")
        return sentences


def _is_short(name: str) -> bool:
    return name.isascii() and len(name) <= (3 if name.isdigit() else 2)


def _short_names(names: list[str]) -> list[str]:
    """Distinct names that fit on a node, in characters that every font has."""
    taken = set(filter(_is_short, names))
    short = []
    for name in names:
        if not _is_short(name):
            signs = [sign for sign in name if sign.isascii() and sign.isalnum()] or ["n"]
            own = (signs[0] + second for second in [*signs[1:], *string.ascii_lowercase])
            spare = map("".join, product(string.ascii_letters, repeat=2))
            name = next(pair for pair in chain(own, spare) if pair not in taken)
            taken.add(name)
        short.append(name)
    return short
