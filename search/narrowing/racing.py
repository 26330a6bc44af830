"""Which strategies race on the open pieces, and what each may use."""

import math
from typing import Any

from ...support.clock import Clock
from ...support.machine import spare_memory
from ..histories.tree import Allowance
from .ledger import Ledger
from .strategies import (
    MAX_HISTORY_EDGES,
    PROGRAM_SECONDS_AN_ITEM,
    Annealing,
    Histories,
    Programming,
    Strategy,
    race,
)

_PROGRAM_SHARE = 0.1  # of the time, unless its bound is asked for; histories mostly do better
_QUICK_PROGRAM = 1000  # nodes plus edges, at which a program is always worth setting up

# A certificate is kept small enough for ``verify`` to take under a minute and 2 GB.
_CERTIFICATE_NUMBERS = 25_000_000
_CERTIFICATE_SECONDS = 40
_POINT_BYTES = 400_000_000  # for the points of open cases; more would hardly save time
_BYTES_AN_EDGE = 8000  # that the bound by histories takes on a large graph


class Race:
    """The strategies for the open pieces of a ledger. They keep their work between two races."""

    def __init__(self, ledger: Ledger, seed: int, clock: Clock, needs_bound: bool) -> None:
        self._ledger = ledger
        self._clock = clock
        self._needs_bound = needs_bound
        self._strategies = _strategies(ledger, seed, clock)

    def briefly(self, clock: Clock) -> None:
        """On paths and the like a program is exact at once, so it has the first go."""
        ledger = self._ledger
        if _programs(ledger, self._clock, self._needs_bound):
            annealing = [each for each in self._strategies if isinstance(each, Annealing)]
            race(ledger, [Programming(ledger, False, math.inf), *annealing], clock.share(0.5))
        race(ledger, self._strategies, clock)

    def to_the_end(self) -> None:
        """Race until the time is up, or there is nothing left to gain."""
        programs = _programs(self._ledger, self._clock, self._needs_bound)
        race(self._ledger, [*programs, *self._strategies], self._clock)


def _strategies(ledger: Ledger, seed: int, clock: Clock) -> list[Strategy[Any]]:
    """Annealing for each piece, and histories for as many as the memory allows, smallest first."""
    unproved = [piece for piece in ledger.pieces if piece.proved > piece.lower]
    strategies: list[Strategy[Any]] = [
        Annealing(ledger, piece, seed, clock)
        for piece in unproved
        if Annealing.supports(piece.question)
    ]
    memory = spare_memory()
    room = min(MAX_HISTORY_EDGES, memory // _BYTES_AN_EDGE)
    bounded = []
    for piece in sorted(unproved, key=lambda piece: piece.question.graph.m):
        is_wanted = ledger.certify or not piece.searched
        if is_wanted and Histories.supports(piece.question) and piece.question.graph.m <= room:
            room -= piece.question.graph.m
            bounded.append(piece)
    edges = sum(piece.question.graph.m for piece in bounded)
    for piece in bounded:
        share = piece.question.graph.m / edges
        points = min(_POINT_BYTES, memory / 2)
        allowance = Allowance(
            share * _CERTIFICATE_NUMBERS, share * _CERTIFICATE_SECONDS, share * points
        )
        strategies.append(Histories(ledger, piece, seed, allowance, clock))
    return strategies


def _programs(ledger: Ledger, clock: Clock, needs_bound: bool) -> list[Programming]:
    """A program, unless it is too large or would add nothing to a certificate."""
    if needs_bound:
        return [Programming(ledger, True, math.inf)]
    if ledger.certify or ledger.is_closed() or not Programming.supports(ledger.question):
        return []
    size = sum(piece.question.graph.n + piece.question.graph.m for piece in ledger.pieces)
    overhead = size * PROGRAM_SECONDS_AN_ITEM
    if size > _QUICK_PROGRAM and 2 * overhead > clock.left():
        return []
    return [Programming(ledger, False, 2 * overhead + _PROGRAM_SHARE * clock.left())]


def finish_the_bound(ledger: Ledger, clock: Clock) -> None:
    """Give the rest of the time to the program, and at least get some bound from it."""
    if ledger.bound is None or (ledger.bound.upper > ledger.lower and clock.left()):
        programming = Programming(ledger, True, math.inf)
        programming.absorb(programming.task(clock)())
