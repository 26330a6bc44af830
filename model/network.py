"""The process on one graph: who may switch, and when. docs/networks.md has the definition."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from ..support.errors import InputError, LimitError, quote
from ..support.result import FIRST_FORMAT, NETWORK_FORMAT, document
from .edges import MAX_TOTAL_WEIGHT
from .graph import Array, Graph
from .rule import NO_RULE, Lambda, Rule, Shares, optional_rule, process_name, share_of

OPEN = -1
"""In place of a fixed colour."""


@dataclass(frozen=True, eq=False)
class Network:
    """A graph, a rule and a process, and all that the searches need to know of them.

    ``rule`` and ``process`` are kept for documents and messages. To compute, use the other members.
    Degrees and conflicts count each edge with the absolute value of its weight.
    """

    graph: Graph
    rule: Rule
    process: str

    def __post_init__(self) -> None:
        if self.rule == NO_RULE:
            self._require_no_follower()
        if self.graph.shares is not None:
            self._require_runs_to_end()

    @classmethod
    def of(cls, graph: Graph, lam: Lambda | None, process: str = "majority") -> "Network":
        """The network for a user's λ and process, which are checked."""
        return cls(graph, optional_rule(lam), process_name(process))

    def _require_no_follower(self) -> None:
        followers = np.flatnonzero(self.follows_rule & (self.graph.degrees > 0))
        if len(followers) or not self.graph.extras:
            reason = "give lam or --lambda, such as 1/3, or basic for Rule I"
            if self.graph.shares is not None:
                reason = f"node {quote(self.graph.labels[followers[0]])} has no thresholds"
            raise InputError(f"lambda is missing: {reason}")

    def _require_runs_to_end(self) -> None:
        for v in np.flatnonzero(self.wastes <= 0)[:1].tolist():
            zero, one = self.thresholds[v]
            raise InputError(
                f"a run might never end: node {quote(self.graph.labels[v])} needs {zero} and {one} "
                f"conflicts to leave its two colours, which together must exceed its degree "
                f"{self.degrees[v]}. Give it two shares that add up to more than 1"
            )

    def require_64_bits(self, what: str) -> None:
        """Refuse weights whose sums need Python's integers, on behalf of compiled code."""
        if self.couplings.dtype == object:
            raise LimitError(
                f"the weights are too fine or too large for {what}: as whole numbers they must add "
                f"up to less than 2^{MAX_TOTAL_WEIGHT.bit_length() - 1}. Round them to fewer "
                "digits first, as round(weight, 4) does"
            )

    @property
    def is_plain(self) -> bool:
        """Whether this is the paper's process: no weights, own thresholds or stubborn nodes."""
        return not self.graph.extras

    @property
    def alike(self) -> int:
        """1 if equal colours conflict across an edge of positive weight, and else 0."""
        return int(self.process == "minority")

    @cached_property
    def couplings(self) -> Array:
        """The weight of each edge, with a minus sign if equal colours conflict across it."""
        return self.couplings_of(self.graph)

    def couplings_of(self, subgraph: Graph) -> Array:
        """The couplings of the edges of any subgraph."""
        if subgraph.weights is None:
            return np.broadcast_to(np.int64(1 - 2 * self.alike), subgraph.m)
        return -subgraph.weights if self.alike else subgraph.weights

    @cached_property
    def arc_couplings(self) -> Array:
        """The coupling for each entry of ``heads`` in ``graph.csr``."""
        if self.graph.weights is None:
            return np.full(2 * self.graph.m, 1 - 2 * self.alike)
        couplings: Array = self.couplings[self.graph.arc_edges]
        return couplings

    @property
    def degrees(self) -> Array:
        """The degree of each node."""
        return self.graph.weighted_degrees

    @cached_property
    def _own_shares(self) -> list[tuple[Shares, Array]]:
        """Shares and the nodes that have them. The stubborn come last, and overrule the others."""
        groups: dict[Shares, list[int]] = defaultdict(list)
        first = 0
        for pair, stretch in groupby(self.graph.shares or ()):  # fractions are slow to hash
            end = first + len(list(stretch))
            if pair is not None:
                groups[pair] += range(first, end)
            first = end
        listed = [*groups.items(), ((None, None), list(self.graph.stubborn))]
        return [(pair, np.array(nodes)) for pair, nodes in listed if nodes]

    @cached_property
    def follows_rule(self) -> Array:
        """Whether each node has the thresholds that λ gives."""
        follows = np.ones(self.graph.n, np.bool_)
        for _, nodes in self._own_shares:
            follows[nodes] = False
        return follows

    @cached_property
    def thresholds(self) -> Array:
        """``thresholds[v, c]``: the fewest conflicts with which v may leave colour c."""
        by_rule = self.rule.thresholds(self.degrees)
        thresholds = np.column_stack((by_rule, by_rule))
        for pair, nodes in self._own_shares:
            for colour, share in enumerate(pair):
                thresholds[nodes, colour] = share_of(self.degrees[nodes], share)
        return thresholds

    @cached_property
    def wastes(self) -> Array:
        """By how much a node's two thresholds exceed its degree.

        If they are equal, this is the fewest conflicts that its switch removes on balance.
        """
        wastes: Array = self.thresholds[:, 0] + self.thresholds[:, 1] - self.degrees
        return wastes

    @cached_property
    def fixed(self) -> Array:
        """The colour that each node must have, or ``OPEN``."""
        fixed = np.full(self.graph.n, OPEN, np.int8)
        for v, colour in self.graph.stubborn.items():
            fixed[v] = OPEN if colour is None else colour
        return fixed

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether exchanging the two colours turns every run into a run."""
        zero, one = self.thresholds.T
        return bool((zero == one).all() and (self.fixed == OPEN).all())

    def with_fixed(self, colours: Array) -> Array:
        """These colours, but for the nodes whose colour is fixed."""
        return np.where(self.fixed == OPEN, colours, self.fixed) if self.graph.stubborn else colours

    def conflicting(self, colours: Array) -> Array:
        """Whether each edge is in conflict."""
        u, v = self.graph.edges.T
        flags: Array = (colours[u] == colours[v]) == (self.couplings < 0)
        return flags

    def conflict_weights(self, colours: Array) -> Array:
        """The weight of each edge that is in conflict, and 0 for the others."""
        return np.where(self.conflicting(colours), np.abs(self.couplings), 0)

    def conflicts(self, colours: Array) -> Array:
        """The conflicts of each node."""
        return self.graph.at_nodes(self.conflict_weights(colours))

    def needs(self, colours: Array) -> Array:
        """The threshold of each node at its present colour."""
        zero, one = self.thresholds.T
        needs: Array = zero if self.graph.shares is None else np.where(colours, one, zero)
        return needs

    def surpluses(self, colours: Array) -> Array:
        """Each node's conflicts less its threshold. It may switch if that is at least 0."""
        surpluses: Array = self.conflicts(colours) - self.needs(colours)
        return surpluses

    def longest_possible(self, colours: Array | None = None) -> int:
        """The bound by counting.

        The conflicts, plus T(0) − T(1) at each node of colour 1, fall at each switch by its waste.
        """
        if not self.graph.m:
            return 0
        first = self.degrees.sum() // 2 if colours is None else self.conflict_weights(colours).sum()
        gaps = np.abs(self.thresholds[:, 0] - self.thresholds[:, 1])
        return (int(first) + int(gaps.sum())) // int(self.wastes[self.degrees > 0].min())

    def twin_key(self, v: int) -> Hashable:
        """What two nodes must share, besides their edges, to be interchangeable."""
        return *self.thresholds[v].tolist(), int(self.fixed[v])

    def key(self) -> Hashable:
        """What two networks of 64 bits share only if they have the same runs, node for node."""
        arrays = (self.graph.edges, self.couplings, self.thresholds, self.fixed)
        return tuple(array.tobytes() for array in arrays)

    def on(self, nodes: Array) -> "Network":
        """The network on some whole components, whose nodes are given in increasing order."""
        if len(nodes) == self.graph.n:
            return self
        return Network(self.graph.subgraph(nodes), self.rule, self.process)

    @cached_property
    def reversed(self) -> "Network":
        """The network whose runs are those of this one, read backwards."""
        graph = self.graph
        if graph.shares is not None:
            graph = replace(graph, shares=[pair and (pair[1], pair[0]) for pair in graph.shares])
        backwards = Network(graph, self.rule, "majority" if self.alike else "minority")
        vars(backwards)["reversed"] = self
        return backwards

    @property
    def format(self) -> str:
        """The oldest format of documents that can describe it."""
        return FIRST_FORMAT if self.is_plain else NETWORK_FORMAT

    def document(self, kind: str, **fields: Any) -> dict[str, Any]:
        """A document about this process."""
        return document(
            kind,
            format=self.format,
            **{"lambda": str(self.rule)},
            process=self.process,
            **fields,
            **self.graph.fields(),
        )
