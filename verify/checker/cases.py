"""The cases into which the bound by histories divides the runs, and the labels of each."""

from collections import defaultdict
from functools import cache, lru_cache
from itertools import pairwise, product
from typing import Any, NamedTuple, TypeAlias

from .fields import Document, Work, choice, field, integer, listed, require
from .networks import Network

MAX_ORDERS = 400  # in one case
SPLIT_KEYS = {
    "first": ["node"],
    "last": ["node"],
    "switches": ["node", "count"],
    "earliest": ["events"],
}

Fate: TypeAlias = tuple[int, int, int]  # a node's word, first colour and last colour
State: TypeAlias = tuple[int, int, int]  # its word, the switches made but for middle ones, colour
Event: TypeAlias = tuple[int, int]  # (v, j): the switch after which v has made j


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


def whole_case(part: Part, proof: Document, depth: int) -> Case:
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


def smaller_cases(case: Case, step: Document, depth: int) -> list[Case]:
    """Cases that together hold every run of this one."""

    def node(value: Any) -> int:
        return integer(value, "a split's node", 0, len(case.fates) - 1)

    def count(value: Any) -> int:
        return integer(value, "a split's count", 1, depth + 1)

    question = choice(step, "split", *SPLIT_KEYS)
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
def labels_of(fates: frozenset[Fate], depth: int) -> list[Label]:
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


def orders_between_nodes(case: Case, work: Work) -> dict[tuple[int, int], list[tuple[int, int]]]:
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
