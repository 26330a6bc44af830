"""The bound by edge histories, in integers. docs/histories.md has the argument.

Only majority runs are bounded here. A minority run read backwards is a majority run, whose *last*
colouring is then the given one, and in which each node's two thresholds are exchanged.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from .cases import (
    MAX_ORDERS,
    SPLIT_KEYS,
    Case,
    Fate,
    Label,
    Part,
    labels_of,
    orders_between_nodes,
    smaller_cases,
    whole_case,
)
from .demands import Demand, listed_demands
from .edge_paths import Arcs, allowed, best_history, edge_arcs
from .fields import (
    LARGEST_SHORT,
    Document,
    Rejected,
    Work,
    field,
    integer,
    listed,
    only_keys,
    require,
    short_integers,
)
from .squares import four_times_owed

KEYS = ("depth", "anchor", "tree", "demands")
MAX_DEPTH = 6
MAX_HELD = 10**8  # fates and orders, in all the cases that wait for their proofs
MAX_LONG_BITS = 2**25  # of the weights beyond 64 bits, which each label's payments copy
_LEAF_KEYS = ("scale", "fineness", "payments", "tolls", "node_tolls", "squares", "last")

Payments: TypeAlias = dict[tuple[int, int], tuple[int, ...]]
"""From a node to a neighbour: for each label, and then for each if the edge is good."""


class Tolls(NamedTuple):
    """What one colouring owes at each edge and node."""

    edges: list[int]
    nodes: list[int]
    holder: Document | None  # it also has their squares, which a case without a run can omit


def upper_bound(part: Part, proof: Document, work: Work) -> int:
    """The greatest bound at a leaf of the tree, whose steps are listed parents first."""
    depth = integer(field(proof, "depth"), "depth", 1, MAX_DEPTH)
    if part.minority:
        exchanged = [(one, zero) for zero, one in part.network.thresholds]
        part = part._replace(network=part.network._replace(thresholds=exchanged))
    n = len(part.network.around)
    whole = whole_case(part, proof, depth)
    demands = listed_demands(part.network, proof if part.is_strict else {}, work)
    edges = part.network.edges()
    long_bits = sum(w.bit_length() for _, _, w in edges if w.bit_length() > 64)
    require(long_bits <= MAX_LONG_BITS, f"a part's long weights have over {MAX_LONG_BITS:,} bits")

    # An edge has about depth⁴ arcs, so fewer are kept where the words are deep.
    @lru_cache(maxsize=min(2048, 400_000 // depth**4))
    def arcs_of(one: frozenset[Fate], two: frozenset[Fate], negative: bool) -> Arcs:
        arcs = edge_arcs(one, two, negative, depth)
        work.spend(20 * len(arcs.switches))
        return arcs

    unproved = [whole]
    upper = 0
    for step in listed(field(proof, "tree"), "a tree"):
        require(isinstance(step, dict), "a step of a tree must be an object")
        require(unproved, "a tree goes on after its last case")
        case = unproved.pop()
        work.spend(10 * n)
        if "split" in step:
            cases = smaller_cases(case, step, depth)
            if part.is_strict:
                only_keys(step, "a split", "split", *SPLIT_KEYS[step["split"]])
            work.spend(len(cases) ** 2)
            unproved += reversed(cases)
            held = len(unproved) * (n + MAX_ORDERS)
            require(held <= MAX_HELD, "a tree leaves too many cases open at once")
        else:
            if part.is_strict:
                only_keys(step, "a leaf", *_LEAF_KEYS)
            tolls = _first_and_last_tolls(part, step, len(edges))
            pays = _payments(part, case, step, tolls, depth, demands, work)
            upper = max(upper, _leaf_bound(edges, case, step, tolls, pays, arcs_of, work))
    require(not unproved, "a tree leaves a case without a proof")
    return upper


def _first_and_last_tolls(part: Part, leaf: Document, m: int) -> tuple[Tolls, Tolls]:
    """The last colouring owes nothing, unless a leaf in the second format says so."""
    n = len(part.network.around)

    def tolls(holder: Document) -> Tolls:
        return Tolls(
            short_integers(field(holder, "tolls"), "tolls", m),
            short_integers(field(holder, "node_tolls"), "node_tolls", n),
            holder,
        )

    if not (part.is_strict and "last" in leaf):
        return tolls(leaf), Tolls([0] * m, [0] * n, None)
    require(isinstance(leaf["last"], dict), "a leaf's last must be an object")
    only_keys(leaf["last"], "a leaf's last", "tolls", "node_tolls", "squares")
    return tolls(leaf), tolls(leaf["last"])


def _need(part: Part, v: int, label: Label) -> int:
    """The weight of good edges that a label has in a longest run."""
    thresholds, colour = part.network.thresholds[v], label.before[2]
    if label.role == "switch":
        return thresholds[colour]
    if part.colours and label.role == ("end" if part.minority else "start"):
        return 0
    return part.network.degrees[v] - thresholds[colour if label.role == "end" else 1 - colour] + 1


def _payments(
    part: Part,
    case: Case,
    leaf: Document,
    tolls: tuple[Tolls, Tolls],
    depth: int,
    demands: list[dict[int, list[Demand]]],
    work: Work,
) -> Payments:
    """1. Each label pays its edges what is due: the scale for a switch, and else nothing."""
    n = len(case.fates)
    scale = integer(field(leaf, "scale"), "scale", 1, LARGEST_SHORT)
    node_tolls = {"start": tolls[0].nodes, "end": tolls[1].nodes}
    pays: Payments = {}
    for v, row in enumerate(listed(field(leaf, "payments"), "payments", n)):
        others = part.network.around[v]
        weights = [abs(weight) for _, weight in part.network.edges_at(v)]
        labels = labels_of(case.fates[v], depth)
        needs = [_need(part, v, label) for label in labels]
        further = [demands[v].get(need, []) for need in needs]
        bonus_count = len(labels) + sum(map(len, further))
        numbers = short_integers(row, "a node's payments", bonus_count + len(labels) * len(others))
        work.spend(
            bonus_count * part.network.additions(v) if part.network.weights or demands[v] else 0
        )
        plain, if_good = [], []  # for each label, a payment to each neighbour
        at = 0
        for (before, role, _), need, more in zip(labels, needs, further, strict=True):
            bonuses = numbers[at : at + 1 + len(more)]
            shares = numbers[at + len(bonuses) : at + len(bonuses) + len(others)]
            at += len(bonuses) + len(others)
            paid = sum(shares) + (node_tolls[role][v] if role != "switch" and before[2] == 1 else 0)
            plain.append(shares)
            for bonus, (least, worths) in zip(bonuses, [(need, weights), *more], strict=True):
                paid += least * bonus
                if bonus:
                    shares = [a + bonus * worth for a, worth in zip(shares, worths, strict=True)]
            if_good.append(shares)
            if min(bonuses) < 0 or paid < (scale if role == "switch" else 0):
                raise Rejected(f"a {role} of a part's node {v} pays too little")
        columns = list(zip(*plain, *if_good, strict=True)) or [()] * len(others)
        pays.update(zip(((v, u) for u in others), columns, strict=True))
    return pays


def _leaf_bound(
    edges: list[tuple[int, int, int]],
    case: Case,
    leaf: Document,
    tolls: tuple[Tolls, Tolls],
    pays: Payments,
    arcs_of: Callable[[frozenset[Fate], frozenset[Fate], bool], "Arcs"],
    work: Work,
) -> int:
    """No run of the case that is longest in the part has more switches than this."""
    n = len(case.fates)
    scale = integer(leaf["scale"], "scale", 1)
    first, last = tolls

    # 2. Each edge collects no more than its best history, after its tolls.
    orders = orders_between_nodes(case, work)
    collected = 0
    for (u, v, weight), *its_tolls in zip(edges, first.edges, last.edges, strict=True):
        arcs = arcs_of(case.fates[u], case.fates[v], weight < 0)
        arcs = allowed(arcs, orders[u, v], orders[v, u], work)
        best = best_history(arcs, pays[u, v] + pays[v, u], its_tolls, work)
        if best is None:
            return 0  # the case has no run
        collected += best

    # 3. The tolls of a colouring, with the pole as node n, are bounded by a sum of squares.
    fineness = integer(field(leaf, "fineness"), "fineness", 1, LARGEST_SHORT)
    pairs = [(u, v) for u, v, _ in edges] + [(v, n) for v in range(n)]
    owed = 0
    for entry, each in enumerate(tolls, 1):  # of a fate
        if each.holder is not None:
            squares = listed(field(each.holder, "squares"), "squares")
            colours = [{fate[entry] for fate in fates} for fates in case.fates]
            weights = [fineness * toll for toll in each.edges + each.nodes]
            owed += four_times_owed(colours, pairs, weights, squares, work)
    return (4 * fineness * collected + owed) // (4 * fineness * scale)
