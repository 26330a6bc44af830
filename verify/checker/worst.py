"""The worst case of a graph: a run from below, and a proof for each part from above.

docs/certificates.md describes the document. Components do not affect each other, so the longest
run of a graph is the sum of the longest runs of its parts.
"""

from . import fields, histories
from .fields import Document, Work, field, indices, integer, listed, require, show
from .histories import Part

MAX_EXHAUSTED = 24
"""The most nodes of a part whose colourings are all tried."""


def check_bounds(document: Document, around: list[list[int]], switches: int) -> str:
    """Check the claim of a document whose run has been replayed, and has so many switches."""
    lower, upper = fields.claim(document, "lower", "upper")
    fields.same("lower", lower, switches)

    lam = fields.rule(document)
    given = fields.choice(document, "start", "any", "given") == "given"
    uncovered = {v for v, others in enumerate(around) if others}
    work = Work()
    total = 0
    methods = set()
    most_left_out = 0  # nodes of a part
    for proof in listed(field(document, "parts"), "parts"):
        require(isinstance(proof, dict), "a part must be an object")
        nodes = indices(field(proof, "nodes"), "a part's nodes", len(around))
        place = {v: k for k, v in enumerate(nodes)}
        fresh = 0 < len(place) == len(nodes) and uncovered.issuperset(nodes)
        require(fresh, "a part is empty, or has an isolated or a repeated node")
        require(all(u in place for v in nodes for u in around[v]), "an edge leaves a part")
        uncovered.difference_update(nodes)
        part = Part(
            around=[sorted(place[u] for u in around[v]) for v in nodes],
            thresholds=[fields.threshold(lam, len(around[v])) for v in nodes],
            minority=document["process"] == "minority",
            colours=[document["colours"][v] for v in nodes] if given else None,
        )
        claimed = integer(field(proof, "upper"), "a part's upper", 0)
        method = fields.choice(proof, "method", *_METHODS)
        methods.add(method)
        total += claimed
        if method == "exhaustion" and len(nodes) > MAX_EXHAUSTED:
            most_left_out = max(most_left_out, len(nodes))
            continue
        proved = _METHODS[method](part, proof, work)
        require(proved <= claimed, f"a part claims {show(claimed)}, but proves only {show(proved)}")
    require(not uncovered, f"node {min(uncovered, default=0)} is in no part")
    fields.same("upper", upper, total)
    if most_left_out:
        require(switches <= total, "the run is longer than the upper bound")
        raise fields.Undecided(
            f"exhaustion on {most_left_out} nodes needs --coq: "
            f"this checker stops at {MAX_EXHAUSTED}"
        )

    length = f"exactly {total}" if switches == total else f"from {switches} to {show(total)}"
    how = f"; upper bound by {', '.join(sorted(methods))}" if methods else ""
    return (
        f"the longest {document['process']} run from {'the given' if given else 'any'} colouring "
        f"has {length} switches, on {len(around)} nodes at lambda = {lam or 'basic'}{how}"
    )


def _counting(part: Part, proof: Document, work: Work) -> int:
    """A switch removes at least T conflicts and creates at most deg − T."""
    edges = part.edges()
    if colours := part.colours:
        edges = [(u, v) for u, v in edges if (colours[u] == colours[v]) == part.minority]
    pairs = zip(part.thresholds, part.around, strict=True)
    return len(edges) // min(2 * threshold - len(others) for threshold, others in pairs)


def _exhaustion(part: Part, proof: Document, work: Work) -> int:
    """Try every colouring. A set of colourings is an integer, with bit x for the colouring x."""
    n = len(part.around)
    work.spend(n * len(part.edges()) * (1 + 2**n // 256))
    everything = 1
    ones: list[int] = []  # ones[v]: the colourings in which v has colour 1
    for v in range(n):  # each node doubles the colourings
        ones = [bits | bits << 2**v for bits in ones] + [everything << 2**v]
        everything |= everything << 2**v

    switchable = []
    for v, threshold in enumerate(part.thresholds):
        at_least = [everything] + [0] * threshold  # so many conflicts, among the edges so far
        for u in part.around[v]:
            conflict = ones[u] ^ ones[v] ^ (everything if part.minority else 0)
            for count in range(threshold, 0, -1):
                at_least[count] |= at_least[count - 1] & conflict
        switchable.append(at_least[threshold])

    reached = everything  # after ``steps`` switches
    if part.colours:
        reached = 1 << sum(colour << v for v, colour in enumerate(part.colours))
    steps = -1
    while reached:
        following = 0
        for v in range(n):
            movers = reached & switchable[v]
            from_one = movers & ones[v]
            following |= from_one >> 2**v | (movers ^ from_one) << 2**v
        reached = following
        steps += 1
    return steps


_METHODS = {"counting": _counting, "exhaustion": _exhaustion, "histories": histories.upper_bound}
