"""Replaying runs, of nodes and of classes of nodes, and synchronous rounds."""

from collections import Counter
from collections.abc import Callable

from . import fields, networks, worst
from .fields import Document, Rejected, Work, field, indices, integer, listed, require, show
from .networks import Network

_RUN_KEYS = (*networks.KEYS, "process", "colours", "schedule")


def check_run(document: Document) -> str:
    network = networks.network(document)
    counts, colours = _replay(document, network, "node {}".format)
    nodes = range(len(colours))
    claim = field(document, "claim")
    if fields.is_second_format(document):
        fields.only_keys(document, "a run", *_RUN_KEYS)
    if not (fields.is_second_format(document) and isinstance(claim, dict) and "stable" in claim):
        (claimed,) = fields.claim(document, "switches")
        return _statement(document, claimed, counts.total(), len(nodes))
    claimed, _ = fields.claim(document, "switches", "stable")
    fields.choice(claim, "stable", True)
    minority = networks.is_minority(document)
    for v in nodes:
        require(not network.may_switch(colours, v, minority), f"node {v} may switch at the end")
    return f"{_statement(document, claimed, counts.total(), len(nodes))}, which ends stable"


def check_worst(document: Document) -> str:
    """A run, together with a proof of how much longer a run can be."""
    if fields.is_second_format(document):
        fields.only_keys(document, "a worst case", *_RUN_KEYS, "start", "parts")
    network = networks.network(document)
    counts, _ = _replay(document, network, "node {}".format)
    return worst.check_bounds(document, network, counts.total())


def check_rounds(document: Document) -> str:
    """The least t for which the colouring after t + 2 rounds is that after t, and the period."""
    fields.only_keys(document, "a document of rounds", *networks.KEYS, "process", "colours")
    network = networks.network(document)
    minority = networks.is_minority(document)
    rounds, period = fields.claim(document, "rounds", "period")
    most = integer(rounds, "the claim's rounds", 0)
    nodes = range(len(network.around))
    Work().spend((most + 2) * (1 + sum(5 + network.additions(v) for v in nodes)))

    def after(colours: list[int]) -> list[int]:
        return [colours[v] ^ network.may_switch(colours, v, minority) for v in nodes]

    now = networks.first_colours(document, network)
    following = after(now)
    made = 0
    while (later := after(following)) != now:
        require(made < most, f"the rounds go on after {most}")
        now, following = following, later
        made += 1
    fields.same("rounds", rounds, made)
    fields.same("period", period, 1 if following == now else 2)
    return (
        f"{made} synchronous {document['process']} rounds lead to a period of "
        f"{1 if following == now else 2}, on {len(nodes)} nodes {networks.setting(document)}"
    )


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
    towards = [list(others.values()) for others in weights]
    degrees = list(map(sum, towards))
    lam = fields.rule(document)
    thresholds = [(fields.threshold(lam, degree),) * 2 for degree in degrees]
    network = Network(around, towards, degrees, thresholds, fixed={})
    counts, _ = _replay(document, network, lambda v: f"class {named(v)}")
    switches = sum(sizes[v] * count for v, count in counts.items())
    (claimed,) = fields.claim(document, "switches")
    return _statement(document, claimed, switches, sum(sizes))


def _replay(
    document: Document, network: Network, name: Callable[[int], str]
) -> tuple[Counter[int], list[int]]:
    """How often each node or class switches, and the last colours."""
    minority = networks.is_minority(document)
    colours = networks.first_colours(document, network)
    schedule = indices(field(document, "schedule"), "the schedule", len(colours))
    counts = Counter(schedule)
    work = sum(count * network.additions(v) for v, count in counts.items())
    require(work <= fields.MAX_WORK, f"the replay takes over {fields.MAX_WORK:,} additions")
    for step, v in enumerate(schedule, 1):
        conflicts = network.conflicts(colours, v, minority)
        need = network.thresholds[v][colours[v]]
        if conflicts < need:
            raise Rejected(
                f"step {step} is illegal: {name(v)} has {show(conflicts)} conflicts "
                f"and needs {show(need)}"
            )
        colours[v] ^= 1
    return counts, colours


def _statement(document: Document, claimed: object, switches: int, nodes: int) -> str:
    fields.same("switches", claimed, switches)
    return (
        f"a {document['process']} run of {show(switches)} switches on {show(nodes)} nodes "
        f"{networks.setting(document)}"
    )
