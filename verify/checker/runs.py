"""Replaying runs, of nodes and of classes of nodes."""

from collections import Counter
from itertools import compress

from . import fields
from .fields import Document, Rejected, field, indices, integer, listed, require, show


def check_run(document: Document) -> str:
    around = fields.simple_graph(document)
    return _replay(document, "node", [1] * len(around), around, None)


def check_class_run(document: Document) -> str:
    """A link [A, B, a, b] gives each node of A a neighbours in B, and each node of B b in A."""
    sizes = [integer(size, "a size", 1) for size in listed(field(document, "sizes"), "sizes")]
    weights: list[dict[int, int]] = [{} for _ in sizes]
    for link in listed(field(document, "links"), "links"):
        one, two = indices(listed(link, "a link", 4)[:2], "a link", len(sizes))
        forth, back = (integer(degree, "a link's degree", 0) for degree in link[2:])
        if one == two or two in weights[one]:
            raise Rejected(f"the link from class {one} to {two} is a loop or is repeated")
        if sizes[one] * forth != sizes[two] * back or forth > sizes[two] or back > sizes[one]:
            raise Rejected(f"no simple graph has the degrees of the link from {one} to {two}")
        weights[one][two], weights[two][one] = forth, back
    around = [list(others) for others in weights]
    return _replay(document, "class", sizes, around, [list(w.values()) for w in weights])


def _replay(
    document: Document,
    noun: str,
    sizes: list[int],
    around: list[list[int]],
    weights: list[list[int]] | None,
) -> str:
    """A class is an independent set, so its nodes are switchable one after another."""
    lam, process = fields.rule(document), fields.choice(document, "process", "majority", "minority")
    (claimed,) = fields.claim(document, "switches")
    colours = list(indices(field(document, "colours"), "colours", 2, len(sizes)))
    schedule = indices(field(document, "schedule"), "the schedule", len(sizes))
    degrees = list(map(sum, weights)) if weights else list(map(len, around))
    needs = [fields.threshold(lam, degree) for degree in degrees]
    counts = Counter(schedule)
    work = sum(
        k * len(around[v]) * (1 + degrees[v].bit_length() // 1024) for v, k in counts.items()
    )
    require(work <= fields.MAX_WORK, f"the replay takes over {fields.MAX_WORK:,} additions")
    colour_of, minority = colours.__getitem__, process == "minority"
    for step, v in enumerate(schedule, 1):
        seen = map(colour_of, around[v])
        ones = sum(compress(weights[v], seen)) if weights else sum(seen)
        conflicts = ones if colours[v] == minority else degrees[v] - ones
        if conflicts < needs[v]:
            raise Rejected(
                f"step {step} is illegal: {noun} {v} has {show(conflicts)} conflicts "
                f"and needs {show(needs[v])}"
            )
        colours[v] ^= 1
    total = sum(sizes[v] * count for v, count in counts.items())
    fields.same("switches", claimed, total)
    return (
        f"a {process} run of {show(total)} switches on {show(sum(sizes))} nodes "
        f"at lambda = {lam or 'basic'}"
    )


KINDS = {"run": check_run, "class-run": check_class_run}
