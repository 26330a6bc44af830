"""The steps of a proof as JSON text, in the format of docs/certificates.md.

A leaf is turned into text as soon as it is found. Text takes no more memory than arrays would, and
can be saved in the moment that is left after Ctrl-C.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import orjson

from ...model.graph import Array
from ...support.files import json_line
from .automaton import END, START, SWITCH
from .leaves import Leaf
from .pattern import Pattern
from .problem import Problem, Relaxation, Split

# What the checker needs for a label of an edge's end, and for a product of two coefficients.
_SECONDS_A_SHARE = (1.1e-6, 0.45e-6)  # at depth 1, and for each further depth
SECONDS_A_PRODUCT = 8e-8


class Step(NamedTuple):
    """One step of a tree, the numbers in it, and a guess at the time to check it."""

    text: bytes
    numbers: int = 0
    seconds: float = 0.0


def split_step(split: Split) -> Step:
    """The text of a split."""
    v, count = split.events[0]
    fields: dict[str, object] = {"split": split.question}
    if split.question == "earliest":
        fields["events"] = split.events
    else:
        fields["node"] = v
    if split.question == "switches":
        fields["count"] = count
    return Step(json_line(fields).encode())


def leaf_step(relaxation: Relaxation, pattern: Pattern, leaf: Leaf) -> Step:
    """The text of a leaf."""
    first, *last = (
        {"tolls": tolls, "node_tolls": node_tolls, "squares": _forms(pattern, squares.entries)}
        for tolls, node_tolls, squares in zip(
            leaf.tolls, leaf.node_tolls, leaf.squares, strict=True
        )
    )
    payments, limits = _payments(relaxation, leaf)
    fields = {
        "scale": leaf.scale,
        "fineness": leaf.squares[0].fineness,
        **first,
        **({"last": last[0]} if last else {}),
        "payments": _cut(payments, limits),
    }
    text = orjson.dumps(fields, option=orjson.OPT_SERIALIZE_NUMPY)  # ten times as quick as json
    sizes = np.array([len(nodes) for each in (first, *last) for nodes, _ in each["squares"]], int)
    a_share = _SECONDS_A_SHARE[0] + (relaxation.table.depth - 1) * _SECONDS_A_SHARE[1]
    seconds = a_share * len(payments) + SECONDS_A_PRODUCT * float(sizes @ sizes) / 2
    numbers = len(payments) + 2 * int(sizes.sum()) + leaf.tolls.size + leaf.node_tolls.size
    return Step(bytes(memoryview(text)), numbers, seconds)  # without orjson's spare room


def _forms(pattern: Pattern, entries: Array) -> list[tuple[Array, Array]]:
    """The nodes and the coefficients of each column of a factor that is not empty."""
    slots = np.flatnonzero(entries)
    ends = np.unique(np.searchsorted(slots, pattern.starts))
    nodes = _cut(pattern.order[pattern.rows[slots]], ends)
    return list(zip(nodes, _cut(entries[slots], ends), strict=True))


def _cut(numbers: Array, limits: Array) -> list[Array]:
    return [numbers[first:end] for first, end in pairwise(limits.tolist())]


def _payments(relaxation: Relaxation, leaf: Leaf) -> tuple[Array, Array]:
    """The payments of all nodes in a row, and the limits between the nodes."""
    table = relaxation.table
    rank = np.select([table.roles == role for role in (END, START, SWITCH)], [0, 1, 2])
    labels = np.lexsort((rank, *table.states.T[::-1]))
    # A node has some rows of bonuses, and then one of shares for each edge. Edges are sorted, so
    # taking its second ends first puts its neighbours in order.
    n, demands, _ = leaf.bonuses.shape
    rows = np.concatenate((*leaf.bonuses.swapaxes(0, 1), leaf.shares[:, 1], leaf.shares[:, 0]))
    owners = np.concatenate((*[np.arange(n)] * demands, *relaxation.edges.T[::-1]))
    by_owner = np.argsort(owners, kind="stable")
    nodes, places = np.nonzero(relaxation.live[:, labels])
    widths = relaxation.degrees + demands
    # Each live label in turn takes its column of its node's rows.
    skips = np.cumsum(widths)[nodes] - np.cumsum(widths[nodes])
    row = by_owner[np.arange(widths[nodes].sum()) + np.repeat(skips, widths[nodes])]
    label = np.repeat(labels[places], widths[nodes])
    if demands > 1:  # only the demands that are listed have a bonus
        is_listed = np.ones(rows.shape, np.bool_)
        least = relaxation.demands.least[..., table.kinds]
        is_listed[n : n * demands] = np.concatenate(least.swapaxes(0, 1)[1:]) > 0
        row, label = row[is_listed[row, label]], label[is_listed[row, label]]
    return rows[row, label], np.append(0, np.cumsum(np.bincount(owners[row], minlength=n)))


def listed_demands(problem: Problem) -> list[list[list[int]]] | None:
    """For each node its further demands, as the document has them, if there are any."""
    worths, least = problem.demands
    if least.shape[1] == 1:
        return None
    start, heads = problem.graph.csr
    listed = []
    for v, needs in enumerate(problem.needs.tolist()):
        arcs = slice(start[v], start[v + 1])
        own = worths[problem.graph.arc_edges[arcs], (heads[arcs] < v).astype(np.int64)]
        kinds = {need: kind for kind, need in enumerate(needs)}
        listed.append(
            [
                [need, int(least[v, row, kind]), *own[:, row, kind].tolist()]
                for need, kind in kinds.items()
                for row in 1 + np.flatnonzero(least[v, 1:, kind])
            ]
        )
    return listed
