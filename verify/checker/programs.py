"""The programs that a bound speaks of, rebuilt from the graph and λ. See docs/certificates.md."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from math import ceil
from typing import TypeAlias

from . import fields, networks
from .fields import Document, indices, listed, require

MODELS = ("cps", "relaxed", "tight", "cuts")
MAX_SIZE = 10**6  # nodes and edges, each of which takes up to 2 kB
MAX_S0 = 10**6
MAX_CUT_EDGES = 5_000_000
MAX_ROW_BITS = 2**32  # of all weights together, once their denominators are cleared
MAX_CEILING_BITS = 2**31  # of all ceilings together; one long weight makes each of them long

Number: TypeAlias = int | Fraction
Terms: TypeAlias = dict[int, Number]
Range: TypeAlias = tuple[Number | None, Number | None]
"""The least and the greatest value of a variable, with None where there is none."""
Edge: TypeAlias = tuple[int, int]
Key: TypeAlias = tuple[str, tuple[int, ...]]
"""What a variable or a row is: its family, such as ``s`` or ``condition_1``, and its nodes."""


@dataclass
class Program:
    """Maximise constant + objective·x, over the ranges and rows·x ≤ limits.

    Every row is stored times ``scale``, which makes it integral. The objective, and each end of
    a range, would be integral times ``scale`` too.
    """

    scale: int
    objective: Terms
    constant: Number = 0
    ranges: list[Range] = field(default_factory=list)
    integers: list[bool] = field(default_factory=list)
    rows: list[Terms] = field(default_factory=list)
    limits: list[Number] = field(default_factory=list)

    def add(self, terms: Terms, limit: Number) -> None:
        self.rows.append({j: _plain(weight * self.scale) for j, weight in terms.items()})
        self.limits.append(_plain(limit * self.scale))

    def rescale(self, factor: int) -> None:
        """Multiply the scale, and with it every row."""
        bits = (self.scale * factor).bit_length() * sum(map(len, self.rows))
        require(bits <= MAX_ROW_BITS, "the program is too large for such long denominators")
        self.scale *= factor
        for row in self.rows:
            for j, weight in row.items():
                row[j] = _plain(weight * factor)
        self.limits = [_plain(limit * factor) for limit in self.limits]


def _plain(number: Number) -> Number:
    """An int where possible, since that is much faster."""
    return number.numerator if number.denominator == 1 else number


class Model:
    """The model that a document names: its variables and its conditions, in order."""

    def __init__(self, document: Document) -> None:
        self.document = document
        models = ["cps"] if fields.is_second_format(document) else MODELS
        self.name = fields.choice(document, "model", *models)
        self.integer = fields.choice(document, "integer", True, False)
        self.network = networks.network(document)
        self.around = self.network.around
        self.lam = networks.rule(document)
        self.nodes = range(len(self.around))
        self.edges: list[Edge] = [(u, v) for u, v in document["edges"]]
        size = len(self.nodes) + len(self.edges)
        require(size <= MAX_SIZE, f"a program is above the limit of {MAX_SIZE:,} nodes and edges")
        self.counts_removals = self.name in ("tight", "cuts")
        self.base = 0  # the most switches of a base node
        if self.name == "relaxed":
            self.base = fields.integer(fields.field(document, "s0"), "s0", 1, MAX_S0) - 1

        arcs = (arc for u, v in self.edges for arc in ((u, v), (v, u)))
        self.arc = {arc: j for j, arc in enumerate(arcs, len(self.nodes))}
        self.weight = {(u, v): abs(w) for u in self.nodes for v, w in self.network.edges_at(u)}
        self.waste = [self._waste(v) for v in self.nodes]
        self.gap = [abs(zero - one) for zero, one in self.network.thresholds]
        self.most = self._most_switches()

    def _waste(self, v: int) -> Fraction:
        degree = self.network.degrees[v]
        if degree and (self.counts_removals or self.lam is None or v in self.network.own):
            return Fraction(sum(self.network.thresholds[v]) - degree)
        return (self.lam or Fraction(0)) * degree

    def _ceiling(self, v: int) -> int | None:
        """A node that can leave at most one colour switches at most once."""
        colours = sum(need <= self.network.degrees[v] for need in self.network.thresholds[v])
        return colours if colours < 2 else None

    def _most_switches(self) -> list[int]:
        """Summed over the nodes (relaxed: those with z = 1), the rows give Σ waste·s ≤ supply."""
        per_edge = {"cps": 2, "relaxed": self.base, "tight": 1, "cuts": 1}[self.name]
        supply = per_edge * sum(self.network.degrees) // 2 + sum(self.gap)
        bits = supply.bit_length() * (len(self.nodes) + len(self.arc))
        require(bits <= MAX_CEILING_BITS, "the program is too large for such long weights")
        ceilings = map(self._ceiling, self.nodes)
        return [
            max(self.base, ceil(supply / self.waste[v])) if ceiling is None else ceiling
            for v, ceiling in enumerate(ceilings)
        ]

    def _z(self, v: int) -> int:
        return len(self.nodes) + len(self.arc) + v

    def empty_program(self) -> Program:
        """Maximise Σ s, with no variables and no rows yet."""
        return Program(2 * (self.lam.denominator if self.lam else 1), dict.fromkeys(self.nodes, 1))

    def variables(self) -> Iterator[tuple[Key, int | None, int]]:
        """Each variable, its ceiling by definition, and the ceiling that the conditions imply."""
        for v in self.nodes:
            yield ("s", (v,)), self._ceiling(v), self.most[v]
        for u, v in self.arc:
            yield (
                ("r" if self.counts_removals else "c", (u, v)),
                None,
                self.weight[u, v] * self.most[u],
            )
        if self.name == "relaxed":
            for v in self.nodes:
                yield ("z", (v,)), 1, 1

    def conditions(self) -> Iterator[tuple[Key, Terms, Number]]:
        """Each condition terms·x ≤ limit."""
        for (u, v), j in self.arc.items():
            family = "once" if self.counts_removals else "condition_3"
            yield (family, (u, v)), {j: 1, u: -self.weight[u, v]}, 0
        yield from self._removal_conditions() if self.counts_removals else self._flow_conditions()

    def _outputs(self, v: int, weight: int) -> Terms:
        return {self.arc[v, u]: weight for u in self.around[v]}

    def _flow_conditions(self) -> Iterator[tuple[Key, Terms, Number]]:
        spare = [(self.network.degrees[v] - self.waste[v]) / 2 for v in self.nodes]
        for v in self.nodes:
            inputs = {self.arc[u, v]: -1 for u in self.around[v]}
            spent: Terms = {v: self.waste[v], **self._outputs(v, 1), **inputs}
            if self.name == "cps":
                yield ("condition_1", (v,)), spent, self.network.degrees[v] + self.gap[v]
            else:
                excuse = (self.waste[v] + spare[v]) * self.base
                yield ("condition_1R", (v,)), {**spent, self._z(v): excuse}, excuse
        for v in self.nodes:
            created: Terms = {v: -spare[v], **self._outputs(v, 1)}
            yield ("condition_2", (v,)), created, _plain(Fraction(self.gap[v], 2))
        if self.name == "relaxed":
            for v in self.nodes:
                beyond_base = max(0, self.most[v] - self.base)
                yield ("base", (v,)), {v: 1, self._z(v): -beyond_base}, self.base

    def _removal_conditions(self) -> Iterator[tuple[Key, Terms, Number]]:
        for v in self.nodes:
            threshold = self.network.thresholds[v][0]
            yield ("threshold", (v,)), {v: threshold, **self._outputs(v, -1)}, 0
        for edge, first in zip(self.edges, self._first_conflicts(), strict=True):
            yield ("loss", edge), self._loss([edge]), first
        if self.name == "cuts":
            for number, (edges, largest_cut) in enumerate(self._cuts()):
                yield ("cut", (number,)), self._loss(edges), largest_cut

    def _loss(self, edges: list[Edge]) -> Terms:
        """The conflicts that these edges lose over a run: Σ 2·r(u,v) + 2·r(v,u) − s(u) − s(v)."""
        ends = Counter(v for edge in edges for v in edge)
        terms: Terms = {v: -count for v, count in ends.items()}
        for u, v in edges:
            terms[self.arc[u, v]] = 2
            terms[self.arc[v, u]] = 2
        return terms

    def _first_conflicts(self) -> list[int]:
        """For each edge, 1 if it may start with a conflict."""
        if "colours" not in self.document:
            return [1] * len(self.edges)
        colours = indices(self.document["colours"], "colours", 2, len(self.nodes))
        process = fields.choice(self.document, "process", "majority", "minority")
        if process == "majority":
            return [int(colours[u] != colours[v]) for u, v in self.edges]
        return [int(colours[u] == colours[v]) for u, v in self.edges]

    def _cuts(self) -> Iterator[tuple[list[Edge], int]]:
        """The edges of each listed subgraph, and the size of its largest cut.

        In either process, the conflicts that they lose are the difference between two cuts.
        """
        total = 0
        for cut in listed(fields.field(self.document, "cuts"), "cuts"):
            shape, members = listed(cut, "a cut", 2)
            size = len(indices(members, "a cut", len(self.nodes)))
            require(size == len(set(members)) >= 3, "a cut needs three or more distinct nodes")
            total += size * size // 2 if shape == "clique" else size
            require(total <= MAX_CUT_EDGES, f"the cuts have over {MAX_CUT_EDGES:,} edges")
            if shape == "clique":
                edges = list(combinations(members, 2))
                largest_cut = size * size // 4
            else:
                require(shape == "cycle" and size % 2, "a cut must be a clique or an odd cycle")
                edges = [(members[i - 1], members[i]) for i in range(size)]
                largest_cut = size - 1
            require(all(e in self.arc for e in edges), "a cut uses an edge that the graph lacks")
            yield edges, largest_cut

    def program(self) -> Program:
        """The model as it stands, with the ceilings that its conditions imply."""
        program = self.empty_program()
        program.ranges = [(0, implied) for _, _, implied in self.variables()]
        program.integers = [self.integer] * len(program.ranges)
        for _, terms, limit in self.conditions():
            program.add(terms, limit)
        return program
