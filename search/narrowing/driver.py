"""The order in which the methods are tried, and the time that each gets.

1. A greedy run and counting give an interval at once.
2. The state search settles the components that it can.
3. Annealing, the bound by histories and a program race on the others.

Where the state search is slow, yet may fit, it and the race first get a glance each.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...lp.bound import MAX_SIZE
from ...support.clock import Clock
from ...support.machine import spare_memory
from ..annealing.cooling import greedy
from ..histories.tree import Allowance
from ..question import Question
from ..states.budget import Budget
from ..states.exact import SMALL, Searched, search, worst_case
from .ledger import Ledger, Piece, Standing
from .pieces import divided
from .strategies import PROGRAM_SECONDS_AN_ITEM, Annealing, Histories, Programming, Strategy, race

MAX_HISTORY_EDGES = 400_000
"""The most edges, in all pieces together, that are bounded by histories."""

_BORDERLINE = range(30, 65)  # node counts at which the state search is slow, yet may fit
_GLANCE = 1.0  # seconds for each method, before any is given much time
_GLANCE_SIZE = 2000  # the most nodes plus edges at which that is worth trying
_GLANCE_SHARE = 0.1  # of the time limit, if that is less
_SEARCH_SHARE = 0.85  # of the time, for a state search that would close the interval
_LESSER_SEARCH_SHARE = 0.4  # for one that leaves work to do: a larger graph, or a certificate
_PROGRAM_SHARE = 0.1  # of the time, unless its bound is asked for; histories mostly do better
_QUICK_PROGRAM = 1000  # nodes plus edges, at which a program is always worth setting up

# A certificate is kept small enough for ``verify`` to take under a minute and 2 GB.
_CERTIFICATE_NUMBERS = 25_000_000
_CERTIFICATE_SECONDS = 40
_POINT_BYTES = 400_000_000  # for the points of open cases; more would hardly save time
_BYTES_AN_EDGE = 8000  # that the bound by histories takes on a large graph


def narrow(
    question: Question,
    seed: int,
    clock: Clock,
    publish: Callable[[Standing], object],
    *,
    certify: bool,
    needs_bound: bool,
) -> None:
    """Publish ever narrower intervals, until the time is up or the answer is exact.

    To ``certify`` is to keep a certificate. ``needs_bound`` asks for a program of the whole graph.
    """
    ledger = Ledger(question, certify, publish)
    graph = question.graph
    glance = min(_GLANCE, _GLANCE_SHARE * clock.left())
    glances = graph.n >= _BORDERLINE.start and graph.n + graph.m <= _GLANCE_SIZE
    would_close = graph.n < _BORDERLINE.stop and not certify
    search_share = _SEARCH_SHARE if would_close else _LESSER_SEARCH_SHARE

    _begin(ledger, seed, clock.within(glance) if glances else clock.share(search_share))
    if not ledger.is_closed():
        strategies = _strategies(ledger, seed, clock)
        programs = _programs(ledger, clock, needs_bound)
        if glances:
            _glance(ledger, strategies, clock.within(glance), with_program=bool(programs))
            _search_open_pieces(ledger, clock.share(search_share))
            programs = _programs(ledger, clock, needs_bound)
        race(ledger, [*programs, *strategies], clock)
    if needs_bound:
        _finish_the_bound(ledger, clock)


def _begin(ledger: Ledger, seed: int, clock: Clock) -> None:
    """Find a first interval, search the states, and divide the graph into pieces."""
    question = ledger.question
    if question.colours is None and question.graph.n <= SMALL:
        run = worst_case(*question)
        found = Searched(run, np.zeros(0, np.int64))
    else:
        run = greedy(question, seed)
        nodes = np.flatnonzero(question.graph.degrees)
        ledger.pieces = [Piece.of(question, run, nodes)] if len(nodes) else []
        ledger.publish()
        if ledger.is_closed():
            return
        found = search(*question, Budget(clock))
    ledger.pieces = divided(question, run, found, ledger.certify)
    ledger.publish()


def _glance(
    ledger: Ledger, strategies: list[Strategy[Any]], clock: Clock, with_program: bool
) -> None:
    """A short race. On paths and the like a program is exact at once, so it has the first go."""
    if with_program:
        annealing = [strategy for strategy in strategies if isinstance(strategy, Annealing)]
        race(ledger, [Programming(ledger, False, math.inf), *annealing], clock.share(0.5))
    race(ledger, strategies, clock)


def _search_open_pieces(ledger: Ledger, clock: Clock) -> None:
    for piece in ledger.pieces:
        if piece.lower < piece.upper and ledger.lower < ledger.upper:
            found = search(*piece.question, Budget(clock))
            if not len(found.open):
                piece.offer(found.run)
                piece.searched = True
                ledger.publish()


def _strategies(ledger: Ledger, seed: int, clock: Clock) -> list[Strategy[Any]]:
    """Annealing for each piece, and histories for as many as the memory allows, smallest first."""
    unproved = [piece for piece in ledger.pieces if piece.proved > piece.lower]
    strategies: list[Strategy[Any]] = [Annealing(ledger, piece, seed, clock) for piece in unproved]
    memory = spare_memory()
    room = min(MAX_HISTORY_EDGES, memory // _BYTES_AN_EDGE)
    bounded = []
    for piece in sorted(unproved, key=lambda piece: piece.question.graph.m):
        if (ledger.certify or not piece.searched) and piece.question.graph.m <= room:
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
    if ledger.certify or ledger.is_closed():
        return []
    size = sum(piece.question.graph.n + piece.question.graph.m for piece in ledger.pieces)
    overhead = size * PROGRAM_SECONDS_AN_ITEM
    if size > MAX_SIZE or (size > _QUICK_PROGRAM and 2 * overhead > clock.left()):
        return []
    return [Programming(ledger, False, 2 * overhead + _PROGRAM_SHARE * clock.left())]


def _finish_the_bound(ledger: Ledger, clock: Clock) -> None:
    """Give the rest of the time to the program, and at least get some bound from it."""
    if ledger.bound is None or (ledger.bound.upper > ledger.lower and clock.left()):
        programming = Programming(ledger, True, math.inf)
        programming.absorb(programming.task(clock)())
