"""The worst case of a graph: a run from below, and a proof for each part from above.

docs/certificates.md describes the document. Components do not affect each other, so the longest
run of a graph is the sum of the longest runs of its parts.
"""

from bisect import bisect_left
from itertools import accumulate
from operator import or_

from . import fields, histories, networks
from .cases import Part
from .fields import Document, Work, field, indices, integer, listed, require, show
from .networks import Network

MAX_EXHAUSTED = 24
"""The most nodes without a fixed colour, in a part whose colourings are all tried."""


def check_bounds(document: Document, network: Network, switches: int) -> str:
    """Check the claim of a document whose run has been replayed, and has so many switches."""
    lower, upper = fields.claim(document, "lower", "upper")
    fields.same("lower", lower, switches)

    given = fields.choice(document, "start", "any", "given") == "given"
    uncovered = {v for v, others in enumerate(network.around) if others}
    work = Work()
    total = 0
    methods = set()
    most_left_out = 0  # nodes of a part
    for proof in listed(field(document, "parts"), "parts"):
        require(isinstance(proof, dict), "a part must be an object")
        nodes = indices(field(proof, "nodes"), "a part's nodes", len(network.around))
        fresh = 0 < len(set(nodes)) == len(nodes) and uncovered.issuperset(nodes)
        require(fresh, "a part is empty, or has an isolated or a repeated node")
        uncovered.difference_update(nodes)
        part = Part(
            network=network.on(nodes),
            minority=document["process"] == "minority",
            colours=[document["colours"][v] for v in nodes] if given else None,
            is_strict=fields.is_second_format(document),
        )
        claimed = integer(field(proof, "upper"), "a part's upper", 0)
        method = fields.choice(proof, "method", *_METHODS)
        if part.is_strict:
            more = histories.KEYS if method == "histories" else ()
            fields.only_keys(proof, "a part", "nodes", "upper", "method", *more)
        methods.add(method)
        total += claimed
        free = len(nodes) - len(part.network.fixed)
        if method == "exhaustion" and free > MAX_EXHAUSTED:
            most_left_out = max(most_left_out, free)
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
        f"has {length} switches, on {len(network.around)} nodes "
        f"{networks.setting(document)}{how}"
    )


def _counting(part: Part, proof: Document, work: Work) -> int:
    """The conflicts, plus T(0) − T(1) at each node of colour 1, fall by T(0) + T(1) − deg."""
    network = part.network
    edges = network.edges()
    if colours := part.colours:
        edges = [(u, v, w) for u, v, w in edges if _conflict(part, colours[u], colours[v], w)]
    supply = sum(abs(w) for _, _, w in edges) + sum(abs(a - b) for a, b in network.thresholds)
    pairs = zip(network.thresholds, network.degrees, strict=True)
    return supply // min(zero + one - degree for (zero, one), degree in pairs)


def _conflict(part: Part, one: int, other: int, weight: int) -> int:
    """What an edge counts towards the conflicts of its ends, if they have these colours."""
    return abs(weight) if (one != other) ^ (weight < 0) ^ part.minority else 0


def _exhaustion(part: Part, proof: Document, work: Work) -> int:
    """Try every colouring. A set of colourings is an integer, with bit x for the colouring x."""
    free = [v for v in range(len(part.network.around)) if v not in part.network.fixed]
    n = len(free)
    work_of_a_step = n * (1 + 2**n // 256)
    prepaid = max(0, n - 1)  # steps, which also pay for the sets below
    work.spend(prepaid * work_of_a_step)
    everything = 1
    ones: list[int] = []  # ones[k]: the colourings in which the kth free node has colour 1
    for k in range(n):  # each node doubles the colourings
        ones = [bits | bits << 2**k for bits in ones] + [everything << 2**k]
        everything |= everything << 2**k
    leaves_zero = [_leaving(part, free, v, 0) & ~ones[k] for k, v in enumerate(free)]
    leaves_one = [_leaving(part, free, v, 1) & ones[k] for k, v in enumerate(free)]

    reached = everything  # after ``steps`` switches
    if part.colours:
        reached = 1 << sum(part.colours[v] << k for k, v in enumerate(free))
    steps = -1
    while reached:
        work.spend(work_of_a_step if steps >= prepaid else 0)
        following = 0
        for k in range(n):
            following |= (reached & leaves_one[k]) >> 2**k | (reached & leaves_zero[k]) << 2**k
        reached = following
        steps += 1
    return steps


def _leaving(part: Part, free: list[int], v: int, colour: int) -> int:
    """The colourings in which v would have enough conflicts to leave this colour."""
    weights = dict(part.network.edges_at(v))
    fixed = part.network.fixed
    lacking = part.network.thresholds[v][colour]
    lacking -= sum(_conflict(part, colour, fixed[u], w) for u, w in weights.items() if u in fixed)

    def conflicts_with(nodes: list[int]) -> list[int]:
        sums = [0]  # for each colouring of these nodes
        for u in nodes:
            terms = [_conflict(part, colour, other, weights.get(u, 0)) for other in (0, 1)]
            sums = [total + term for term in terms for total in sums]
        return sums

    # The set is put together from a block for each colouring of the later half of the nodes.
    half = max(3, len(free) // 2)
    early = conflicts_with(free[:half])
    ranked = sorted(range(len(early)), key=early.__getitem__)
    ascending = [early[x] for x in ranked]
    from_rank = [*accumulate((1 << x for x in reversed(ranked)), or_, initial=0)][::-1]
    blocks = [bits.to_bytes(2**half // 8, "little") for bits in from_rank]
    chosen = [
        blocks[bisect_left(ascending, lacking - late)] for late in conflicts_with(free[half:])
    ]
    return int.from_bytes(b"".join(chosen), "little")


_METHODS = {"counting": _counting, "exhaustion": _exhaustion, "histories": histories.upper_bound}
