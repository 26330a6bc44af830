"""The order in which the methods are tried, and the time that each gets.

1. A greedy run and counting give an interval at once.
2. The state search settles the components that it can.
3. Annealing, the bound by histories and a program race on the others.

Where the state search is slow, yet may fit, it and the race first get a short try each.
"""

from collections.abc import Callable

import numpy as np

from ...support.clock import Clock, stopped_clocks
from ..annealing.greedy import greedy
from ..question import Question
from ..states.budget import Budget
from ..states.exact import SMALL, Searched, longest_run, search
from .for_coq import leave_to_coq
from .ledger import Ledger, Piece, Standing
from .pieces import divided

_BORDERLINE = range(30, 65)  # node counts at which the state search is slow, yet may fit
_SHORT_TRY = 1.0  # seconds for each method, before any is given much time
_SHORT_TRY_SIZE = 2000  # the most nodes plus edges at which that is worth it
_SHORT_TRY_SHARE = 0.1  # of the time limit, if that is less
_SEARCH_SHARE = 0.85  # of the time, for a state search that would close the interval
_LESSER_SEARCH_SHARE = 0.4  # for one that leaves work to do: a larger graph, or a certificate


def narrow(
    question: Question,
    seed: int,
    clock: Clock,
    publish: Callable[[Standing], object],
    *,
    certify: bool,
    needs_bound: bool,
    for_coq: bool = False,
) -> None:
    """Publish ever narrower intervals, until the time is up or the answer is exact.

    To ``certify`` is to keep a certificate. ``needs_bound`` asks for a program of the whole graph.
    With ``for_coq``, the certificate may need ``verify --coq``.
    """
    ledger = Ledger(question, certify, publish)
    graph = question.graph
    short = min(_SHORT_TRY, _SHORT_TRY_SHARE * clock.left())
    tries_each = graph.n >= _BORDERLINE.start and graph.n + graph.m <= _SHORT_TRY_SIZE
    would_close = graph.n < _BORDERLINE.stop and (for_coq or not certify)
    search_share = _SEARCH_SHARE if would_close else _LESSER_SEARCH_SHARE

    _begin(ledger, seed, clock.within(short) if tries_each else clock.share(search_share))
    if for_coq:
        leave_to_coq(ledger)
    if ledger.is_closed() and not needs_bound:
        return
    with stopped_clocks():  # a small question is over by now, and has needed no numba or solver
        from ...support.kernels.rehearsals import rehearse
        from ..rehearsals import REHEARSALS
        from .racing import Race, finish_the_bound

        if not ledger.is_closed():
            rehearse(REHEARSALS)
    if not ledger.is_closed():
        race = Race(ledger, seed, clock, needs_bound)
        if tries_each:
            race.briefly(clock.within(short))
            _search_open_pieces(ledger, clock.share(search_share))
            if for_coq:
                leave_to_coq(ledger)
        race.to_the_end()
    if needs_bound:
        finish_the_bound(ledger, clock)


def _begin(ledger: Ledger, seed: int, clock: Clock) -> None:
    """Find a first interval, search the states, and divide the graph into pieces."""
    question = ledger.question
    if question.colours is None and question.graph.n <= SMALL:
        run = longest_run(question)
        found = Searched(run, np.zeros(0, np.int64))
    else:
        run = greedy(question, seed)
        nodes = np.flatnonzero(question.graph.degrees)
        ledger.pieces = [Piece.of(question, run, nodes)] if len(nodes) else []
        ledger.publish()
        if ledger.is_closed():
            return
        found = search(question, Budget(clock))
    ledger.pieces = divided(question, run, found, ledger.certify)
    ledger.publish()


def _search_open_pieces(ledger: Ledger, clock: Clock) -> None:
    for piece in ledger.pieces:
        if piece.lower < piece.upper and ledger.lower < ledger.upper:
            found = search(piece.question, Budget(clock))
            if not len(found.open):
                piece.offer(found.run)
                piece.searched = True
                ledger.publish()
