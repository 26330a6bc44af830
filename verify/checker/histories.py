"""The bound by edge histories, in integers. docs/certificates.md has the argument.

Only majority runs are bounded here. A minority run read backwards is a majority run, whose *last*
colouring is then the given one, and in which each node's two thresholds are exchanged.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import pairwise, product
from typing import Any, NamedTuple, TypeAlias

from .demands import Demand, listed_demands
from .fields import (
    Document,
    Rejected,
    Work,
    choice,
    field,
    indices,
    integer,
    listed,
    only_keys,
    require,
)
from .networks import Network

KEYS = ("depth", "anchor", "tree", "demands")
MAX_DEPTH = 6
MAX_ORDERS = 400  # in one case
MAX_SQUARE = 4096  # nodes in one square
MAX_HELD = 10**8  # fates and orders, in all the cases that wait for their proofs
_LARGEST = 2**62
_LEAF_KEYS = ("scale", "fineness", "payments", "tolls", "node_tolls", "squares")
_SPLIT_KEYS = {
    "first": ["node"],
    "last": ["node"],
    "switches": ["node", "count"],
    "earliest": ["events"],
}

Fate: TypeAlias = tuple[int, int, int]  # a node's word, first colour and last colour
State: TypeAlias = tuple[int, int, int]  # its word, the switches made but for middle ones, colour
Event: TypeAlias = tuple[int, int]  # (v, j): the switch after which v has made j
Payments: TypeAlias = dict[tuple[int, int], tuple[int, ...]]
"""From a node to a neighbour: for each label, and then for each if the edge is good."""
Term: TypeAlias = tuple[int, int]  # a node, and the coefficient of its spin


class Part(NamedTuple):
    """Some whole components, numbered from 0. ``colours`` is None if any start is allowed."""

    network: Network
    minority: bool
    colours: list[int] | None
    is_strict: bool  # in the second format


class Case(NamedTuple):
    """The runs in which each node has one of its fates, and each (a, b) of ``orders`` holds.

    That is, whenever b has happened, so has a.
    """

    fates: tuple[frozenset[Fate], ...]
    orders: tuple[tuple[Event, Event], ...]

    def where(self, v: int, entry: int, values: range) -> "Case":
        """The runs in which this entry of v's fate has one of these values."""
        kept = frozenset(fate for fate in self.fates[v] if fate[entry] in values)
        return Case((*self.fates[:v], kept, *self.fates[v + 1 :]), self.orders)


def upper_bound(part: Part, proof: Document, work: Work) -> int:
    """The greatest bound at a leaf of the tree, whose steps are listed parents first."""
    depth = integer(field(proof, "depth"), "depth", 1, MAX_DEPTH)
    if part.minority:
        exchanged = [(one, zero) for zero, one in part.network.thresholds]
        part = part._replace(network=part.network._replace(thresholds=exchanged))
    n = len(part.network.around)
    whole = _whole_case(part, proof, depth)
    demands = listed_demands(part.network, proof if part.is_strict else {}, work)
    edges = part.network.edges()

    # An edge has about depth⁴ arcs, so fewer are kept where the words are deep.
    @lru_cache(maxsize=min(2048, 400_000 // depth**4))
    def arcs_of(one: frozenset[Fate], two: frozenset[Fate], negative: bool) -> Arcs:
        arcs = _edge_arcs(one, two, negative, depth)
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
            cases = _smaller_cases(case, step, depth)
            if part.is_strict:
                only_keys(step, "a split", "split", *_SPLIT_KEYS[step["split"]])
            work.spend(len(cases) ** 2)
            unproved += reversed(cases)
            held = len(unproved) * (n + MAX_ORDERS)
            require(held <= MAX_HELD, "a tree leaves too many cases open at once")
        else:
            if part.is_strict:
                only_keys(step, "a leaf", *_LEAF_KEYS)
            pays = _payments(part, case, step, depth, demands, work)
            upper = max(upper, _leaf_bound(edges, case, step, pays, arcs_of, work))
    require(not unproved, "a tree leaves a case without a proof")
    return upper


def _whole_case(part: Part, proof: Document, depth: int) -> Case:
    """The runs that the part is about."""
    network = part.network
    every = product(range(depth + 2), (0, 1), (0, 1))
    fates = [(w, a, b) for w, a, b in every if w > depth or b == (a + w) % 2]

    @cache
    def possible(leaves: tuple[bool, ...], fixed: int | None, given: int | None) -> frozenset[Fate]:
        return frozenset(
            (word, first, last)
            for word, first, last in fates
            if (word < 1 or leaves[first])
            and (word < 2 or leaves[1 - first])
            and fixed in (None, first)
            and given in (None, last if part.minority else first)
        )

    of_nodes = []
    for v, degree in enumerate(network.degrees):
        leaves = tuple(threshold <= degree for threshold in network.thresholds[v])
        given = part.colours[v] if part.colours else None
        of_nodes.append(possible(leaves, network.fixed.get(v), given))
    whole = Case(tuple(of_nodes), ())
    is_anchored = "anchor" in proof if part.is_strict else not part.colours
    if not is_anchored:
        return whole
    # Exchanging the two colours must turn each of the runs into another.
    is_symmetric = not network.fixed and all(zero == one for zero, one in network.thresholds)
    require(is_symmetric and not part.colours, "an anchor needs the two colours to play one part")
    anchor = integer(field(proof, "anchor"), "anchor", 0, len(of_nodes) - 1)
    return whole.where(anchor, 1, range(1))


def _smaller_cases(case: Case, step: Document, depth: int) -> list[Case]:
    """Cases that together hold every run of this one."""

    def node(value: Any) -> int:
        return integer(value, "a split's node", 0, len(case.fates) - 1)

    def count(value: Any) -> int:
        return integer(value, "a split's count", 1, depth + 1)

    question = choice(step, "split", *_SPLIT_KEYS)
    if question == "earliest":
        pairs = [listed(pair, "an event", 2) for pair in listed(field(step, "events"), "events")]
        events = [(node(v), count(j)) for v, j in pairs]
        require(0 < len(events) <= MAX_ORDERS - len(case.orders), "no events, or too many")
        orders = [tuple((first, other) for other in events if other != first) for first in events]
        return [Case(case.fates, case.orders + more) for more in orders]
    v = node(field(step, "node"))
    if question == "switches":
        j = count(field(step, "count"))
        return [case.where(v, 0, range(j)), case.where(v, 0, range(j, depth + 2))]
    entry = 1 if question == "first" else 2
    return [case.where(v, entry, range(1)), case.where(v, entry, range(1, 2))]


class Label(NamedTuple):
    """A letter of a word with a colour. A start and an end leave the state as it is."""

    before: State
    role: str
    after: State


@lru_cache(maxsize=4096)
def _labels(fates: frozenset[Fate], depth: int) -> list[Label]:
    """Every label of a history with one of these fates, in the order of a leaf's payments."""
    labels = set()
    for word, first, last in fates:
        states = [(word, made, (first + made) % 2) for made in range(min(word, depth) + 1)]
        switches = list(pairwise(states))
        if word > depth:
            switches += [((word, depth, c), (word, depth, 1 - c)) for c in (0, 1)]  # middle ones
            switches.append(((word, depth, 1 - last), (word, word, last)))
        labels.add(Label(states[0], "start", states[0]))
        labels.update(Label(before, "switch", after) for before, after in switches)
        labels.add(Label((word, word, last), "end", (word, word, last)))
    return sorted(labels)


def _integers(value: Any, name: str, length: int | None = None) -> list[int]:
    numbers = listed(value, name, length)
    plain = set(map(type, numbers)) <= {int}
    require(plain and max(map(abs, numbers), default=0) < _LARGEST, f"{name}: not 63-bit integers")
    return numbers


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
    depth: int,
    demands: list[dict[int, list[Demand]]],
    work: Work,
) -> Payments:
    """1. Each label pays its edges what is due: the scale for a switch, and else nothing."""
    n = len(case.fates)
    scale = integer(field(leaf, "scale"), "scale", 1, _LARGEST)
    node_tolls = _integers(field(leaf, "node_tolls"), "node_tolls", n)
    pays: Payments = {}
    for v, row in enumerate(listed(field(leaf, "payments"), "payments", n)):
        others = part.network.around[v]
        weights = [abs(weight) for _, weight in part.network.edges_at(v)]
        labels = _labels(case.fates[v], depth)
        needs = [_need(part, v, label) for label in labels]
        further = [demands[v].get(need, []) for need in needs]
        bonus_count = len(labels) + sum(map(len, further))
        numbers = _integers(row, "a node's payments", bonus_count + len(labels) * len(others))
        work.spend(
            bonus_count * part.network.additions(v) if part.network.weights or demands[v] else 0
        )
        plain, if_good = [], []  # for each label, a payment to each neighbour
        at = 0
        for (before, role, _), need, more in zip(labels, needs, further, strict=True):
            bonuses = numbers[at : at + 1 + len(more)]
            shares = numbers[at + len(bonuses) : at + len(bonuses) + len(others)]
            at += len(bonuses) + len(others)
            paid = sum(shares) + (node_tolls[v] if role == "start" and before[2] == 1 else 0)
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
    pays: Payments,
    arcs_of: Callable[[frozenset[Fate], frozenset[Fate], bool], "Arcs"],
    work: Work,
) -> int:
    """No run of the case that is longest in the part has more switches than this."""
    n = len(case.fates)
    scale, node_tolls = integer(leaf["scale"], "scale", 1), leaf["node_tolls"]
    tolls = _integers(field(leaf, "tolls"), "tolls", len(edges))

    # 2. Each edge collects no more than its best history, after its toll.
    orders = _orders_between_nodes(case, work)
    collected = 0
    for (u, v, weight), toll in zip(edges, tolls, strict=True):
        arcs = arcs_of(case.fates[u], case.fates[v], weight < 0)
        arcs = _allowed(arcs, orders[u, v], orders[v, u], work)
        best = _best_history(arcs, pays[u, v] + pays[v, u], toll, work)
        if best is None:
            return 0  # the case has no run
        collected += best

    # 3. The tolls of a colouring, with the pole as node n, are bounded by a sum of squares.
    fineness = integer(field(leaf, "fineness"), "fineness", 1, _LARGEST)
    pairs = [(u, v) for u, v, _ in edges] + [(v, n) for v in range(n)]
    weights = [fineness * toll for toll in tolls + node_tolls]
    owed = _four_times_owed(case, pairs, weights, field(leaf, "squares"), work)
    return (4 * fineness * collected + owed) // (4 * fineness * scale)


def _orders_between_nodes(case: Case, work: Work) -> dict[tuple[int, int], list[tuple[int, int]]]:
    """For u and v, each (i, j) such that u has made i switches whenever v has made j."""
    orders = defaultdict(list)
    for source in {earlier for earlier, _ in case.orders}:
        implying = [source]  # the events that cannot happen without the source
        seen = {source}
        for v, j in implying:
            work.spend(len(case.orders))
            for (u, i), later in case.orders:
                if u == v and i >= j and later not in seen:
                    implying.append(later)
                    seen.add(later)
            orders[source[0], v].append((source[1], j))
    return orders


class Arcs(NamedTuple):
    """The steps of an edge's history. States and payments are given by their places."""

    states: list[tuple[State, State]]
    starts: list[
        tuple[int, int, int, bool]
    ]  # a state, two payments, and whether the colours differ
    ends: list[tuple[int, int, int, bool]]
    switches: list[tuple[int, int, int]]  # a state, the next one, and a payment


def _edge_arcs(one: frozenset[Fate], two: frozenset[Fate], negative: bool, depth: int) -> Arcs:
    sides = (_labels(one, depth), _labels(two, depth))
    node_states = [
        sorted({s for before, _, after in side for s in (before, after)}) for side in sides
    ]
    arcs = Arcs(list(product(node_states[0], node_states[1])), [], [], [])
    place = {state: k for k, state in enumerate(arcs.states)}

    def payment(side: int, label: int, good: bool) -> int:
        return side * 2 * len(sides[0]) + good * len(sides[side]) + label

    for (i, a), (j, b) in product(enumerate(sides[0]), enumerate(sides[1])):
        if a.role == b.role != "switch":
            differ = a.before[2] != b.before[2]
            good = (differ != negative) == (a.role == "start")
            arc = (place[a.before, b.before], payment(0, i, good), payment(1, j, good), differ)
            (arcs.starts if a.role == "start" else arcs.ends).append(arc)
    for side in (0, 1):
        for (k, (before, role, after)), other in product(
            enumerate(sides[side]), node_states[1 - side]
        ):
            if role == "switch":
                tail, head = [place[(other, s) if side else (s, other)] for s in (before, after)]
                good = (before[2] != other[2]) != negative
                arcs.switches.append((tail, head, payment(side, k, good)))
    arcs.switches.sort()
    return arcs


def _allowed(
    arcs: Arcs, ahead: list[tuple[int, int]], behind: list[tuple[int, int]], work: Work
) -> Arcs:
    """The arcs without the switches into a state that breaks an order between the two ends."""
    if not ahead and not behind:
        return arcs
    work.spend(len(arcs.states) * (len(ahead) + len(behind)))
    barred = {
        k
        for k, ((_, one, _), (_, two, _)) in enumerate(arcs.states)
        if any(one < i and two >= j for i, j in ahead)
        or any(two < i and one >= j for i, j in behind)
    }
    return arcs._replace(switches=[arc for arc in arcs.switches if arc[1] not in barred])


def _best_history(arcs: Arcs, pay: tuple[int, ...], toll: int, work: Work) -> int | None:
    """The longest path from a start to an end, if there is any path."""
    best: list[int | None] = [None] * len(arcs.states)
    for state, one, two, differ in arcs.starts:
        best[state] = pay[one] + pay[two] - differ * toll
    length = 1 + max(map(abs, pay), default=0).bit_length() // 1024
    for _ in range(len(best) + 1):
        work.spend(len(arcs.switches) * length)
        improved = False
        for tail, head, payment in arcs.switches:
            if (reached := best[tail]) is not None:
                reached += pay[payment]
                if (known := best[head]) is None or reached > known:
                    best[head] = reached
                    improved = True
        if not improved:  # no arc improves on these numbers, so no path does
            ends = [(best[state], pay[one] + pay[two]) for state, one, two, _ in arcs.ends]
            return max((path + last for path, last in ends if path is not None), default=None)
    raise Rejected("a loop in the history of an edge gains")


def _four_times_owed(
    case: Case, pairs: list[tuple[int, int]], weights: list[int], squares: Any, work: Work
) -> int:
    """Bound 4·Σ w·[the first colours of the pair differ] = Σ 2w·(1 − x·x′), for spins x = ±1.

    Adding squares of linear forms cannot lower this. What is then left of each product of two
    spins is at most the absolute value of its coefficient.
    """
    pole = len(case.fates)
    spins = []  # each as a sign times the spin of a node; known colours use the pole's, which is 1
    for v, fates in enumerate(case.fates):
        colours = {first for _, first, _ in fates}
        spins.append((1 - 2 * min(colours), pole) if len(colours) == 1 else (1, v))
    spins.append((1, pole))

    halves: list[dict[int, int]] = [defaultdict(int) for _ in spins]  # of the coefficients
    constant = 0
    for (u, v), weight in zip(pairs, weights, strict=True):
        (sign_a, a) = spins[u]
        (sign_b, b) = spins[v]
        constant += 2 * weight
        if a == b:
            constant -= 2 * weight * sign_a * sign_b
        else:
            halves[max(a, b)][min(a, b)] -= weight * sign_a * sign_b
    forms = [_linear_form(square, pole) for square in listed(squares, "squares")]
    is_long = any(abs(factor) >= 2**30 for terms in forms for _, factor in terms)
    work.spend(sum(len(terms) ** 2 for terms in forms) // (1 if is_long else 2))
    mentions: list[list[tuple[list[Term], int]]] = [[] for _ in spins]  # a form, and a place in it
    for terms in forms:
        for k, (a, factor) in enumerate(terms):
            constant += factor * factor
            mentions[a].append((terms, k))

    left_over = 0
    for row, mentioned in zip(halves, mentions, strict=True):
        for terms, k in mentioned:
            factor = terms[k][1]
            for b, other in terms[:k]:
                row[b] += factor * other
        left_over += sum(map(abs, row.values()))
        row.clear()  # all rows at once could take the square of the document's size
    return constant + 2 * left_over


def _linear_form(square: Any, pole: int) -> list[Term]:
    """The terms that a square squares, in the order of their nodes."""
    nodes = indices(listed(square, "a square", 2)[0], "a square's nodes", pole + 1)
    require(len(nodes) <= MAX_SQUARE, f"a square is above the limit of {MAX_SQUARE:,} nodes")
    require(len(set(nodes)) == len(nodes), "a square repeats a node")
    return sorted(zip(nodes, _integers(square[1], "a square", len(nodes)), strict=True))
