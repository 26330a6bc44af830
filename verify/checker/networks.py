"""The process that a document describes. docs/documents.md specifies both formats."""

from fractions import Fraction
from itertools import compress
from math import ceil
from typing import Any, NamedTuple

from . import fields
from .fields import Document, exact, field, indices, listed, require, show

EXTENSIONS = {"weights": "weights", "thresholds": "own thresholds", "stubborn": "stubborn nodes"}
"""The keys that the second format adds to the paper's process, each with its name in a verdict."""

KEYS = ("format", "kind", "claim", "sweep", "lambda", "nodes", "edges", *EXTENSIONS)
"""The keys that every kind of document may have in the second format."""

_BITS_AN_ADDITION = 1024  # a longer sum counts as several additions
_LARGEST_KEY = 2**16


class Network(NamedTuple):
    """A graph with its thresholds. Without ``weights``, all are 1."""

    around: list[list[int]]
    weights: list[list[int]] | None  # of the edges to these neighbours
    degrees: list[int]
    thresholds: list[tuple[int, int]]  # the conflicts that a node needs to leave colour 0, and 1
    fixed: dict[int, int]  # the colours of stubborn nodes
    own: frozenset[int] = frozenset()  # the nodes that do not follow λ

    def edges_at(self, v: int) -> list[tuple[int, int]]:
        """Each neighbour, with the weight of its edge."""
        weights = self.weights[v] if self.weights else [1] * len(self.around[v])
        return list(zip(self.around[v], weights, strict=True))

    def edges(self) -> list[tuple[int, int, int]]:
        """Each edge as u < v and its weight."""
        return [(u, v, w) for u in range(len(self.around)) for v, w in self.edges_at(u) if u < v]

    def conflicts(self, colours: list[int], v: int, minority: bool) -> int:
        """The weight of the edges at v that are in conflict."""
        seen = map(colours.__getitem__, self.around[v])  # much quicker than a comprehension
        if self.weights:
            # At colour 0, a majority's conflicts are with ones, or with zeros if the weight is < 0.
            weights = self.weights[v]
            at_zero = sum(compress(weights, seen)) + (self.degrees[v] - sum(weights)) // 2
        else:
            at_zero = sum(seen)
        return at_zero if colours[v] == minority else self.degrees[v] - at_zero

    def may_switch(self, colours: list[int], v: int, minority: bool) -> bool:
        return self.conflicts(colours, v, minority) >= self.thresholds[v][colours[v]]

    def additions(self, v: int) -> int:
        """The work of counting the conflicts of v."""
        return len(self.around[v]) * (1 + self.degrees[v].bit_length() // _BITS_AN_ADDITION)

    def on(self, nodes: list[int]) -> "Network":
        """Some whole components, numbered by their places, with neighbours in increasing order."""
        place = {v: k for k, v in enumerate(nodes)}
        require(all(u in place for v in nodes for u in self.around[v]), "an edge leaves a part")
        edges = [sorted((place[u], w) for u, w in self.edges_at(v)) for v in nodes]
        return Network(
            around=[[u for u, _ in at_node] for at_node in edges],
            weights=self.weights and [[w for _, w in at_node] for at_node in edges],
            degrees=[self.degrees[v] for v in nodes],
            thresholds=[self.thresholds[v] for v in nodes],
            fixed={place[v]: self.fixed[v] for v in nodes if v in self.fixed},
        )


def rule(document: Document) -> Fraction | None:
    """λ; or None for Rule I, and where no node follows λ."""
    return None if _has_no_rule(document) else fields.rule(document)


def _has_no_rule(document: Document) -> bool:
    return fields.is_second_format(document) and field(document, "lambda") == "none"


def setting(document: Document) -> str:
    """The rule of a valid document, and what it has beyond the paper's process, in words."""
    extras = [name for key, name in EXTENSIONS.items() if key in document]
    words = [] if _has_no_rule(document) else [f"at lambda = {fields.rule(document) or 'basic'}"]
    if extras and fields.is_second_format(document):
        words.append(f"with {' and '.join(extras)}")
    return ", ".join(words) or "without a rule"


def network(document: Document) -> Network:
    """The first format ignores the keys that the second has added."""
    around = fields.simple_graph(document)
    added = document if fields.is_second_format(document) else {}
    weights = _weights(document, len(around)) if "weights" in added else None
    degrees = [sum(map(abs, each)) for each in weights] if weights else list(map(len, around))
    lam = rule(document)
    # Long degrees could be chosen to have one hash, so only short ones are looked up.
    short = {degree for degree in degrees if degree < _LARGEST_KEY}
    by_degree = {degree: (fields.threshold(lam, degree),) * 2 for degree in short}
    thresholds = [by_degree.get(d) or (fields.threshold(lam, d),) * 2 for d in degrees]

    shares = {}
    if "thresholds" in added:
        for v, pair in enumerate(listed(added["thresholds"], "thresholds", len(around))):
            if pair is not None:
                shares[v] = [_share(share) for share in listed(pair, "a node's thresholds", 2)]
    stubborn = _stubborn(added.get("stubborn", []), len(around))
    for v, (zero, one) in (shares | dict.fromkeys(stubborn, (None, None))).items():
        thresholds[v] = _needed(zero, degrees[v]), _needed(one, degrees[v])
        require(
            sum(thresholds[v]) > degrees[v], f"with the thresholds of node {v}, a run might not end"
        )
    own = frozenset(shares.keys() | stubborn.keys())
    if _has_no_rule(document):
        followers = [v for v, others in enumerate(around) if others and v not in own]
        require(not followers, f"there is no lambda, and node {min(followers, default=0)} needs it")
    fixed = {v: colour for v, colour in stubborn.items() if colour is not None}
    return Network(around, weights, degrees, thresholds, fixed, own)


def _weights(document: Document, n: int) -> list[list[int]]:
    """In the order of ``simple_graph``."""
    weights: list[list[int]] = [[] for _ in range(n)]
    given = listed(document["weights"], "weights", len(document["edges"]))
    for (u, v), value in zip(document["edges"], given, strict=True):
        is_short = type(value) is int and abs(value) < 2**64
        weight = value if is_short else exact(value, "a weight")
        if not weight or weight.denominator != 1:
            raise fields.Rejected(f"a weight is {show(value)}, not an integer other than 0")
        weights[u].append(weight.numerator)
        weights[v].append(weight.numerator)
    return weights


def _share(value: Any) -> Fraction | None:
    if value == "never":
        return None
    share = exact(value, "a threshold")
    require(0 <= share <= 1, f"a threshold is {show(value)}, not a share from 0 to 1")
    return share


def _needed(share: Fraction | None, degree: int) -> int:
    return degree + 1 if share is None or degree == 0 else ceil(share * degree)


def _stubborn(entries: Any, n: int) -> dict[int, int | None]:
    stubborn: dict[int, int | None] = {}
    for entry in listed(entries, "stubborn"):
        (v,) = indices(listed(entry, "a stubborn node", 2)[:1], "a stubborn node", n)
        require(v not in stubborn, f"node {v} is listed twice as stubborn")
        stubborn[v] = None if entry[1] is None else indices(entry[1:], "a stubborn colour", 2)[0]
    return stubborn


def first_colours(document: Document, network: Network) -> list[int]:
    """A copy of the document's colours."""
    colours = list(indices(field(document, "colours"), "colours", 2, len(network.around)))
    for v, colour in network.fixed.items():
        require(colours[v] == colour, f"the stubborn node {v} does not have its colour")
    return colours


def is_minority(document: Document) -> bool:
    return bool(fields.choice(document, "process", "majority", "minority") == "minority")
