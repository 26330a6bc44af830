"""The programs that bound the switches on a graph. docs/documents.md fixes their layout.

Variable v is s(v). Edge number i = (u, v) has the variables n+2i for the arc (u, v) and n+2i+1
for (v, u). The relaxed model adds z(v), which is 1 where v need not be a base node.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..model.cps import Amount
from ..model.graph import Array, Graph
from ..model.rule import Rule
from ..model.run import conflicting
from .program import Program, Row

MODELS = ("cps", "relaxed", "tight", "cuts")


class Cut(NamedTuple):
    """A clique or an odd cycle, whose edges cannot all lose a conflict over a run."""

    shape: str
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


def _plain(value: Fraction) -> Amount:
    return value.numerator if value.denominator == 1 else value


@dataclass(frozen=True)
class Model:
    """One of ``MODELS`` on a graph. ``start`` ties the tight models to (colours, process)."""

    name: str
    graph: Graph
    rule: Rule
    s0: int = 1
    cuts: Sequence[Cut] = ()
    start: tuple[Array, str] | None = None

    @property
    def counts_removals(self) -> bool:
        """Whether the arc variables are the tight model's r, rather than the CPS's c."""
        return self.name in ("tight", "cuts")

    @cached_property
    def arcs(self) -> list[dict[int, int]]:
        """``arcs[u][v]``: the variable of the arc (u, v)."""
        arcs: list[dict[int, int]] = [{} for _ in range(self.graph.n)]
        for i, (u, v) in enumerate(self.graph.edges.tolist()):
            arcs[u][v], arcs[v][u] = self.graph.n + 2 * i, self.graph.n + 2 * i + 1
        return arcs

    @cached_property
    def costs(self) -> list[tuple[Amount, Amount]]:
        """For each node, the conflicts that one switch wastes at least and creates at most."""
        degrees = self.graph.degrees.tolist()
        table: dict[int, tuple[Amount, Amount]] = {}
        for d in set(degrees):
            if self.counts_removals:
                table[d] = 2 * self.rule.threshold(d) - d, d - self.rule.threshold(d)
            else:
                table[d] = _plain(self.rule.waste(d)), _plain(self.rule.spare(d))
        return [table[d] for d in degrees]

    def _most_switches(self) -> list[int]:
        """A bound on each s(v), and the relaxed model's big-M: supply over waste.

        Adding up the node rows cancels every flow, and leaves Σ waste·s ≤ supply. The supply is
        2m for a CPS and m for a run. Non-base nodes are supplied by base nodes alone, with less
        than s0 on each edge.
        """
        base = self.s0 - 1 if self.name == "relaxed" else 0
        supply = self.graph.m * {"cps": 2, "relaxed": base}.get(self.name, 1)
        return [
            max(base, math.ceil(Fraction(supply) / waste)) if around else 0
            for around, (waste, _) in zip(self.arcs, self.costs, strict=True)
        ]

    @cached_property
    def program(self) -> Program:
        """The rows and ranges."""
        most = self._most_switches()
        tails = self.graph.edges.ravel().tolist()
        n = self.graph.n
        ceilings = most + [most[v] for v in tails] + [1] * (n * (self.name == "relaxed"))
        rows = [Row((n + arc, v), (1, -1), 0) for arc, v in enumerate(tails)]
        rows += self._removal_rows() if self.counts_removals else self._flow_rows(most)
        return Program(n, ceilings, rows)

    def _flow_rows(self, most: list[int]) -> list[Row]:
        first, second, choice = [], [], []
        for v, (around, (waste, spare)) in enumerate(zip(self.arcs, self.costs, strict=True)):
            outs, d = list(around.values()), len(around)
            columns = [*outs, *(self.arcs[u][v] for u in around), v]
            weights = [*[1] * d, *[-1] * d, waste]
            second.append(Row([*outs, v], [*[1] * d, -spare], 0))
            if self.name == "cps":
                first.append(Row(columns, weights, d))
                continue
            z, base = self.graph.n + 2 * self.graph.m + v, self.s0 - 1
            excuse = (waste + spare) * base  # the most that a base node spends
            first.append(Row([*columns, z], [*weights, excuse], excuse))
            choice.append(Row((v, z), (1, min(0, base - most[v])), base))
        return first + second + choice

    def _removal_rows(self) -> list[Row]:
        rows = [
            Row([*around.values(), v], [*[-1] * len(around), waste + spare], 0)
            for v, (around, (waste, spare)) in enumerate(zip(self.arcs, self.costs, strict=True))
        ]
        first = conflicting(self.graph, *self.start).tolist() if self.start else [1] * self.graph.m
        for (u, v), limit in zip(self.graph.edges.tolist(), first, strict=True):
            rows.append(self._loss([(u, v)], int(limit)))
        return rows + [self.cut_row(cut) for cut in self.cuts]

    def cut_row(self, cut: Cut) -> Row:
        """The edges of a subgraph lose at most its largest cut in conflicts."""
        return self._loss(cut.edges(), cut.max_cut())

    def _loss(self, edges: list[tuple[int, int]], limit: int) -> Row:
        """Over a run, edge uv loses 2·(r(u,v) + r(v,u)) − s(u) − s(v) conflicts."""
        weights: dict[int, int] = {}
        for u, v in edges:
            for a, b in ((u, v), (v, u)):
                weights[self.arcs[a][b]] = 2
                weights[a] = weights.get(a, 0) - 1
        return Row(list(weights), list(weights.values()), limit)
