"""Finding lossless gadgets, beside the checker's time for the same certificate, and building."""

import argparse
from collections.abc import Iterator

from harness import Case, Job, Work

TIME_LIMIT = 280  # seconds


def _warm_up() -> None:
    """Compile the loops of the search and of the schedule."""
    import switchbound as sb

    sb.gadget(2, 4, lossless=True)
    sb.build("1/3", method="words", levels=2)


def finding(p: int, q: int, length: int | None) -> Work:
    """``gadget --lossless``, with its check: the smallest known, or all words of a length."""
    import switchbound as sb

    _warm_up()

    def work() -> str:
        found = sb.gadget(p, q, lossless=True, length=length, time_limit=TIME_LIMIT).lossless
        return f"{found.classes} classes, by {found.evidence}"

    return work


def checking(p: int, q: int, length: int | None) -> Work:
    """The checker alone, on the certificate that ``finding`` makes."""
    import switchbound as sb

    document = sb.gadget(p, q, lossless=True, length=length, time_limit=TIME_LIMIT).document()
    return lambda: "valid" if sb.verify_document(document) else "rejected"


def searching(p: int, q: int) -> Work:
    """The search that finds the catalogue's wiring, from its recorded seed."""
    from switchbound.constructions.gadgets.catalogue import catalogue
    from switchbound.constructions.gadgets.lossless import smallest_gadget
    from switchbound.model.sequences import Pair
    from switchbound.support.clock import Clock

    _warm_up()
    entry = catalogue()[Pair(p, q)]
    goal = entry.smallest().groups

    def work() -> str:
        clock = Clock.after(TIME_LIMIT)
        found = smallest_gadget(entry.pair, clock, fresh=True, seed=entry.seed, goal=goal)
        return f"{found.classes} classes"

    return work


def building(levels: int) -> Work:
    """``build`` by words for (5,7), with its replay."""
    import switchbound as sb

    _warm_up()

    def work() -> str:
        built = sb.build("33/52", pair=(5, 7), method="words", levels=levels)
        return f"switches / n^(1+e) = {built.constant:.3f}"

    return work


def replaying(levels: int) -> Work:
    """The checker alone, on the graph that ``building`` makes."""
    import switchbound as sb

    document = sb.build("33/52", pair=(5, 7), method="words", levels=levels).document()
    return lambda: "valid" if sb.verify_document(document) else "rejected"


def jobs(options: argparse.Namespace) -> Iterator[Job]:
    """The catalogue, whole words, a fresh search, and a graph."""
    for p, q, whole_length in ((5, 7, 3), (11, 19, 3), (7, 9, 4)):
        for length in (None, whole_length):
            arguments = (p, q, length)
            kind = "the smallest known" if length is None else f"words of length {length}"
            title = f"lossless gadget for ({p},{q}), {kind}"
            baseline = Case(checking, arguments)
            yield Job("gadgets", title, Case(finding, arguments), "its check alone", baseline)
    title = "lossless gadget for (5,7), searched anew"
    baseline = Case(checking, (5, 7, None))
    yield Job("gadgets", title, Case(searching, (5, 7)), "its check alone", baseline)
    title = "graph of words for (5,7), 22 levels"
    yield Job("gadgets", title, Case(building, (22,)), "its replay alone", Case(replaying, (22,)))
