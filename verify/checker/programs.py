"""The programs that a bound speaks of, rebuilt from the graph and λ. See docs/documents.md."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from math import ceil
from typing import Any

from . import fields
from .fields import Document, indices, listed, require

MAX_CUT_EDGES = 5_000_000


@dataclass
class Program:
    """Maximise x[0] + … + x[nodes−1] over 0 ≤ x ≤ ceilings and rows·x ≤ limits.

    Every row is stored times ``scale``, which makes it integral.
    """

    nodes: int
    scale: int
    ceilings: list[int] = field(default_factory=list)
    rows: list[dict[int, int]] = field(default_factory=list)
    limits: list[int] = field(default_factory=list)

    def add(self, terms: dict[int, Any], limit: int | Fraction) -> None:
        self.rows.append({j: int(weight * self.scale) for j, weight in terms.items()})
        self.limits.append(int(limit * self.scale))


def rebuild(document: Document, model: str) -> Program:
    around, lam = fields.simple_graph(document), fields.rule(document)
    n, m, of_runs = len(around), len(document["edges"]), model in ("tight", "cuts")
    arc: dict[tuple[int, int], int] = {}
    for i, (u, v) in enumerate(document["edges"]):
        arc[u, v], arc[v, u] = n + 2 * i, n + 2 * i + 1
    waste = [
        Fraction(2 * fields.threshold(lam, d) - d) if of_runs or lam is None else lam * d
        for d in map(len, around)
    ]
    base = 0
    if model == "relaxed":
        base = fields.integer(fields.field(document, "s0"), "s0", 1, 10**6) - 1
    # Summed over the nodes, the rows give Σ waste·s ≤ supply (over non-base nodes, if relaxed).
    supply = m if of_runs else m * base if model == "relaxed" else 2 * m
    most = [max(base, ceil(supply / waste[v])) if around[v] else 0 for v in range(n)]

    program = Program(n, 2 * (lam.denominator if lam else 1), most + [most[u] for u, _ in arc])
    for (u, _), j in arc.items():
        program.add({j: 1, u: -1}, 0)
    if of_runs:
        for v, others in enumerate(around):
            need = fields.threshold(lam, len(others))
            program.add({v: need} | {arc[v, u]: -1 for u in others}, 0)
        for edges, limit in _losses(document, model, arc):
            terms = {v: -count for v, count in Counter(v for edge in edges for v in edge).items()}
            program.add(terms | {arc[e]: 2 for u, v in edges for e in ((u, v), (v, u))}, limit)
        return program

    spare = [(len(around[v]) - waste[v]) / 2 if around[v] else 0 for v in range(n)]
    for v, others in enumerate(around):
        balance = {v: waste[v]} | {arc[v, u]: 1 for u in others} | {arc[u, v]: -1 for u in others}
        if model == "cps":
            program.add(balance, len(others))
        else:
            excuse = (waste[v] + spare[v]) * base if others else 0
            program.add(balance | {n + 2 * m + v: excuse}, excuse)
    for v, others in enumerate(around):
        program.add({v: -spare[v]} | {arc[v, u]: 1 for u in others}, 0)
    if model == "relaxed":
        program.ceilings += [1] * n
        for v in range(n):
            program.add({v: 1, n + 2 * m + v: min(0, base - most[v])}, base)
    return program


def _losses(
    document: Document, model: str, arc: dict[tuple[int, int], int]
) -> list[tuple[list[tuple[int, int]], int]]:
    """Sets of edges, each with the most conflicts that it can lose over a run."""
    n = len(document["nodes"])
    losses = [([(u, v)], 1) for u, v in document["edges"]]
    if "colours" in document:
        colours = indices(document["colours"], "colours", 2, n)
        alike = fields.choice(document, "process", "majority", "minority") == "minority"
        losses = [([(u, v)], int((colours[u] == colours[v]) == alike)) for ((u, v),), _ in losses]
    total = 0
    for cut in listed(fields.field(document, "cuts"), "cuts") if model == "cuts" else []:
        shape, members = listed(cut, "a cut", 2)
        size = len(indices(members, "a cut", n))
        require(size == len(set(members)) >= 3, "a cut needs three or more distinct nodes")
        total += size * size // 2 if shape == "clique" else size
        require(total <= MAX_CUT_EDGES, f"the cuts have over {MAX_CUT_EDGES:,} edges")
        if shape == "clique":
            edges, limit = list(combinations(members, 2)), size * size // 4
        else:
            require(shape == "cycle" and size % 2, "a cut must be a clique or an odd cycle")
            edges, limit = [(members[i - 1], members[i]) for i in range(size)], size - 1
        require(all(edge in arc for edge in edges), "a cut uses an edge that the graph lacks")
        losses.append((edges, limit))
    return losses
