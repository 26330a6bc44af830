"""Replaying runs, of nodes and of classes of nodes."""

from collections import Counter
from collections.abc import Callable
from itertools import compress

from . import fields, worst
from .fields import Document, Rejected, field, indices, integer, listed, require, show

_BITS_AN_ADDITION = 1024  # a longer sum counts as several additions


def check_run(document: Document) -> str:
    around = fields.simple_graph(document)
    return _statement(document, _length(document, around), len(around))


def check_worst(document: Document) -> str:
    """A run, together with a proof of how much longer a run can be."""
    around = fields.simple_graph(document)
    return worst.check_bounds(document, around, _length(document, around))


def _length(document: Document, around: list[list[int]]) -> int:
    return _replay(document, around, None, "node {}".format).total()


def check_class_run(document: Document) -> str:
    """A link [A, B, a, b] gives each node of A a neighbours in B, and each node of B b in A.

    A class is an independent set, so its nodes are switchable one after another.
    """
    sizes = [integer(size, "a size", 1) for size in listed(field(document, "sizes"), "sizes")]
    names = listed(document["names"], "names", len(sizes)) if "names" in document else []
    require(all(type(name) is str for name in names), "a class's name is not text")

    def named(v: int) -> str:
        return f"{v} ({show(names[v])})" if names else str(v)

    weights: list[dict[int, int]] = [{} for _ in sizes]
    for link in listed(field(document, "links"), "links"):
        one, two = indices(listed(link, "a link", 4)[:2], "a link", len(sizes))
        forth, back = (integer(degree, "a link's degree", 0) for degree in link[2:])
        if one == two or two in weights[one]:
            ends = f"class {named(one)} to {named(two)}"
            raise Rejected(f"the link from {ends} is a loop or is repeated")
        if sizes[one] * forth != sizes[two] * back or forth > sizes[two] or back > sizes[one]:
            ends = f"{named(one)} to {named(two)}"
            raise Rejected(f"no simple graph has the degrees of the link from {ends}")
        weights[one][two] = forth
        weights[two][one] = back
    around = [list(others) for others in weights]
    degrees = [list(others.values()) for others in weights]
    counts = _replay(document, around, degrees, lambda v: f"class {named(v)}")
    switches = sum(sizes[v] * count for v, count in counts.items())
    return _statement(document, switches, sum(sizes))


def _replay(
    document: Document,
    around: list[list[int]],
    weights: list[list[int]] | None,
    name: Callable[[int], str],
) -> Counter[int]:
    """How often each node or class switches. ``weights`` counts the edges to each neighbour."""
    lam = fields.rule(document)
    minority = fields.choice(document, "process", "majority", "minority") == "minority"
    colours = list(indices(field(document, "colours"), "colours", 2, len(around)))
    schedule = indices(field(document, "schedule"), "the schedule", len(around))
    degrees = list(map(sum, weights)) if weights else list(map(len, around))
    needs = [fields.threshold(lam, degree) for degree in degrees]
    counts = Counter(schedule)
    work = sum(
        count * len(around[v]) * (1 + degrees[v].bit_length() // _BITS_AN_ADDITION)
        for v, count in counts.items()
    )
    require(work <= fields.MAX_WORK, f"the replay takes over {fields.MAX_WORK:,} additions")
    colour_of = colours.__getitem__  # with map, much quicker than a comprehension
    for step, v in enumerate(schedule, 1):
        seen = map(colour_of, around[v])
        ones = sum(compress(weights[v], seen)) if weights else sum(seen)
        conflicts = ones if colours[v] == minority else degrees[v] - ones
        if conflicts < needs[v]:
            raise Rejected(
                f"step {step} is illegal: {name(v)} has {show(conflicts)} conflicts "
                f"and needs {show(needs[v])}"
            )
        colours[v] ^= 1
    return counts


def _statement(document: Document, switches: int, nodes: int) -> str:
    (claimed,) = fields.claim(document, "switches")
    fields.same("switches", claimed, switches)
    return (
        f"a {document['process']} run of {show(switches)} switches on {show(nodes)} nodes "
        f"at lambda = {fields.rule(document) or 'basic'}"
    )
