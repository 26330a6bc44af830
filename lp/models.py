"""The models as exact rows, in the order that certificates refer to.

``formulation`` states the same models in PuLP, and the tests hold the two equal. The rows are
built here as well because PuLP 4 keeps only floats, and PuLP takes minutes on a large graph.
docs/certificates.md fixes the order of the variables and the rows.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from ..model.cps import Arc, Cost, own_thresholds
from ..model.graph import Array, Graph
from ..model.network import Network
from ..model.rule import Rule
from . import names
from .certificates.program import Program, Row

ModelName: TypeAlias = Literal["cps", "relaxed", "tight", "cuts"]
MODELS: tuple[ModelName, ...] = ("cps", "relaxed", "tight", "cuts")

Place: TypeAlias = Literal["arc", "node", "edge", "cut"]

_FAMILIES: dict[ModelName, dict[str, Place]] = {
    "cps": {"condition_3": "arc", "condition_1": "node", "condition_2": "node"},
    "relaxed": {
        "condition_3": "arc",
        "condition_1R": "node",
        "condition_2": "node",
        "base": "node",
    },
    "tight": {"once": "arc", "threshold": "node", "loss": "edge"},
    "cuts": {"once": "arc", "threshold": "node", "loss": "edge", "cut": "cut"},
}
"""Each model's families of conditions in order, and what each family has one row for."""


class Cut(NamedTuple):
    """A clique or an odd cycle, whose edges cannot all lose a conflict over a run."""

    shape: Literal["clique", "cycle"]
    nodes: tuple[int, ...]

    def edges(self) -> list[tuple[int, int]]:
        """Its pairs of adjacent nodes."""
        if self.shape == "clique":
            return [(u, v) for i, u in enumerate(self.nodes) for v in self.nodes[:i]]
        return [(self.nodes[i - 1], v) for i, v in enumerate(self.nodes)]

    def max_cut(self) -> int:
        """The most of its edges that join different colours."""
        size = len(self.nodes)
        return size * size // 4 if self.shape == "clique" else size - 1


@dataclass(frozen=True)
class Model:
    """One of ``MODELS`` on a network. ``colours`` ties the tight models to a first colouring.

    Its variables are s(v) for each node, then c(u,v) and c(v,u) for each edge, and last, in the
    relaxed model, z(v) for each node. The tight models have r in the place of c. Only ``cps``
    takes weights, own thresholds and stubborn nodes.
    """

    name: ModelName
    network: Network
    s0: int = 1
    cuts: Sequence[Cut] = ()
    colours: Array | None = None

    def __post_init__(self) -> None:
        if self.name != "cps":
            self.graph.require_plain(f"model={self.name!r}, unlike model='cps',")
        self.network.require_64_bits("a program")

    @property
    def graph(self) -> Graph:
        """The network's graph."""
        return self.network.graph

    @property
    def rule(self) -> Rule:
        """The network's rule."""
        return self.network.rule

    @property
    def counts_removals(self) -> bool:
        """Whether the arc variables are the tight model's r, rather than the CPS's c."""
        return self.name in ("tight", "cuts")

    @property
    def base(self) -> int:
        """The most switches of a base node. Only the relaxed model has such nodes."""
        return self.s0 - 1 if self.name == "relaxed" else 0

    @cached_property
    def costs(self) -> list[Cost]:
        """The cost of a switch at each node."""
        network = self.network
        if self.counts_removals:  # these models round every threshold up
            own = dict(enumerate(map(tuple, network.thresholds.tolist())))
        else:
            own = own_thresholds(network)
        kinds = [(degree, own.get(v)) for v, degree in enumerate(network.degrees.tolist())]
        by_kind = {kind: Cost.of(self.rule, *kind) for kind in set(kinds)}
        return [by_kind[kind] for kind in kinds]

    @cached_property
    def supplies(self) -> list[int]:
        """What each node can spend without any input: the right side of condition 1."""
        degrees = self.network.degrees.tolist()
        return [degree + cost.gap for degree, cost in zip(degrees, self.costs, strict=True)]

    @cached_property
    def has_gaps(self) -> bool:
        """Whether the two thresholds differ at some node."""
        return any(cost.gap for cost in self.costs)

    @cached_property
    def weights(self) -> dict[int, int]:
        """|w| by the variable of each arc."""
        return dict(enumerate(abs(self.network.couplings).repeat(2).tolist(), self.graph.n))

    @cached_property
    def most_switches(self) -> list[int]:
        """A ceiling for each s(v) that the conditions imply, and the relaxed model's big-M.

        Adding up the nodes' conditions cancels every flow, and leaves Σ waste·s ≤ supply.
        """
        if self.name == "cps":
            supply = sum(self.supplies)
        elif self.name == "relaxed":  # the other nodes have only what base nodes send them
            supply = self.base * self.graph.m
        else:
            supply = self.graph.m
        return [
            max(self.base, math.ceil(Fraction(supply) / cost.waste))
            if cost.ceiling is None
            else cost.ceiling
            for cost in self.costs
        ]

    @cached_property
    def first_conflicts(self) -> list[int]:
        """For each edge, 1 if it may start with a conflict, and else 0."""
        if self.colours is None:
            return [1] * self.graph.m
        return [int(flag) for flag in self.network.conflicting(self.colours).tolist()]

    # Where the variables and the rows are.

    @property
    def size(self) -> int:
        """The number of variables."""
        per_node = 2 if self.name == "relaxed" else 1
        return per_node * self.graph.n + 2 * self.graph.m

    def all_arcs(self) -> Iterator[Arc]:
        """Both directions of each edge, in the order of their variables."""
        for u, v in self.graph.edges.tolist():
            yield u, v
            yield v, u

    @cached_property
    def arcs(self) -> list[dict[int, int]]:
        """``arcs[u][v]``: the variable of the arc (u, v)."""
        arcs: list[dict[int, int]] = [{} for _ in range(self.graph.n)]
        for column, (u, v) in enumerate(self.all_arcs(), self.graph.n):
            arcs[u][v] = column
        return arcs

    def arc_number(self, u: int, v: int) -> int:
        """The place of (u, v) in ``all_arcs``."""
        return self.arcs[u][v] - self.graph.n

    def edge_number(self, u: int, v: int) -> int:
        """The place of uv among the graph's edges."""
        return self.arc_number(u, v) // 2

    def z(self, v: int) -> int:
        """The relaxed model's variable that is 1 if v is held to condition 1R."""
        return self.graph.n + 2 * self.graph.m + v

    @cached_property
    def rows_of(self) -> dict[str, range]:
        """The rows of each family of conditions, in the order of its arcs, nodes, edges or cuts."""
        graph = self.graph
        counts = {"arc": 2 * graph.m, "node": graph.n, "edge": graph.m, "cut": len(self.cuts)}
        ranges = {}
        first = 0
        for family, place in _FAMILIES[self.name].items():
            ranges[family] = range(first, first + counts[place])
            first += counts[place]
        return ranges

    # Their names.

    @cached_property
    def _tags(self) -> list[str]:
        return names.tags(self.graph.names)

    def name_of(self, family: str, *nodes: int) -> str:
        """The name of a variable or a condition at these nodes."""
        return f"{family}({','.join(self._tags[v] for v in nodes)})"

    @cached_property
    def variable_names(self) -> list[str]:
        """The name of each variable."""
        found = self._names("s", "node") + self._names("r" if self.counts_removals else "c", "arc")
        if self.name == "relaxed":
            found += self._names("z", "node")
        return found

    @cached_property
    def row_names(self) -> list[str]:
        """The name of each row's condition."""
        families = _FAMILIES[self.name].items()
        return [name for family, place in families for name in self._names(family, place)]

    def _names(self, family: str, place: Place) -> list[str]:
        if place == "cut":
            return [f"{family}({number})" for number in range(len(self.cuts))]
        if place == "node":
            return [self.name_of(family, v) for v in range(self.graph.n)]
        pairs = self.all_arcs() if place == "arc" else self.graph.edges.tolist()
        return [self.name_of(family, u, v) for u, v in pairs]

    # The rows.

    @cached_property
    def program(self) -> Program:
        """The integer program, with the ceilings that its conditions imply."""
        nodes = range(self.graph.n)
        tails = dict(enumerate(self.graph.edges.ravel().tolist(), self.graph.n))  # of each arc
        most = self.most_switches
        ceilings = most + [self.weights[j] * most[v] for j, v in tails.items()]
        rows = [Row((j, v), (1, -self.weights[j]), 0) for j, v in tails.items()]
        if self.name == "cps":
            rows += map(self._condition_1, nodes)
            rows += map(self._condition_2, nodes)
        elif self.name == "relaxed":
            ceilings += [1] * self.graph.n
            rows += map(self._condition_1r, nodes)
            rows += map(self._condition_2, nodes)
            rows += map(self._base, nodes)
        else:
            rows += map(self._threshold, nodes)
            for (u, v), first in zip(self.graph.edges.tolist(), self.first_conflicts, strict=True):
                rows.append(self._loss([(u, v)], first))
            rows += map(self.cut_row, self.cuts)
        return Program(dict.fromkeys(nodes, 1), [0] * self.size, ceilings, [True] * self.size, rows)

    def _condition_1(self, v: int) -> Row:
        """c_out − c_in + waste·s ≤ deg + gap."""
        outputs = list(self.arcs[v].values())
        inputs = [self.arcs[u][v] for u in self.arcs[v]]
        weights = [1] * len(outputs) + [-1] * len(inputs)
        return Row([*outputs, *inputs, v], [*weights, self.costs[v].waste], self.supplies[v])

    def _condition_1r(self, v: int) -> Row:
        """c_out − c_in + waste·s ≤ excuse·(1 − z), where a base node spends at most the excuse."""
        columns, weights, _ = self._condition_1(v)
        excuse = self.costs[v].removed * self.base
        return Row([*columns, self.z(v)], [*weights, excuse], excuse)

    def _condition_2(self, v: int) -> Row:
        """c_out − spare·s ≤ gap/2."""
        outputs = self.arcs[v].values()
        weights = [1] * len(outputs)
        return Row([*outputs, v], [*weights, -self.costs[v].spare], self.costs[v].half_gap)

    def _base(self, v: int) -> Row:
        """s − (M − base)·z ≤ base."""
        return Row((v, self.z(v)), (1, min(0, self.base - self.most_switches[v])), self.base)

    def _threshold(self, v: int) -> Row:
        """threshold·s − r_out ≤ 0."""
        removals = self.arcs[v].values()
        weights = [-1] * len(removals)
        return Row([*removals, v], [*weights, self.costs[v].removed], 0)

    def cut_row(self, cut: Cut) -> Row:
        """The edges of a subgraph lose at most its largest cut in conflicts."""
        return self._loss(cut.edges(), cut.max_cut())

    def _loss(self, edges: list[tuple[int, int]], limit: int) -> Row:
        """Σ 2·(r(u,v) + r(v,u)) − s(u) − s(v) ≤ limit, over these edges uv."""
        weights: dict[int, int] = {}
        for u, v in edges:
            for tail, head in ((u, v), (v, u)):
                weights[self.arcs[tail][head]] = 2
                weights[tail] = weights.get(tail, 0) - 1
        return Row(list(weights), list(weights.values()), limit)
