"""Running a solver in a worker process, which can be stopped at any moment."""

import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from ...support.background import wait_for
from ...support.clock import Clock
from ...support.workers.process import remove
from ...support.workers.worker import Report, working_on
from .hint import Hint

Solve: TypeAlias = Callable[[Callable[[Hint], None], float], Hint]
"""``solve(report, deadline)`` gives the last hint, and may ``report`` earlier ones. The deadline
is on ``time.time``, which all processes share."""

_GRACE = 0.5  # seconds past the deadline in which a worker may still hand in its answer
_STEP = 0.02  # seconds between two looks at the clock


def run_in_worker(solve: Solve, clock: Clock, *, needs_folder: bool = False) -> Hint:
    """The last hint that the solver gives before it ends or the clock runs out."""
    job = partial(_job, solve, time.time() + clock.left())
    patience = clock.earlier(-_GRACE)
    latest = Hint()
    is_final = False

    def take(report: tuple[Hint, bool]) -> bool:
        nonlocal latest, is_final
        hint, final = report
        latest = hint if hint.x is not None else replace(hint, x=latest.x)
        is_final = final
        return final

    try:
        folder = tempfile.mkdtemp(prefix="switchbound-") if needs_folder else None
    except OSError as error:
        return _cannot_write(error)
    try:
        with working_on(job, take, folder=folder, quiet=True) as listening:
            has_ended = wait_for(listening, lambda: not patience.left(), _STEP)
    except OSError as error:
        remove(folder)
        return Hint(failure=f"the solver's process could not be started: {error.strerror}")
    listening.result()
    if has_ended and not is_final:
        return replace(
            latest, failure="the solver's process was killed, perhaps for want of memory"
        )
    return latest


def _job(solve: Solve, deadline: float, report: Report) -> None:
    """Each report is a hint, and whether it is the last."""

    def interim(hint: Hint) -> None:
        report((hint, False))

    try:
        last = solve(interim, deadline)
    except OSError as error:
        last = _cannot_write(error)
    except Exception as error:
        last = Hint(failure=f"the solver broke down: {error!r}")
    report((last, True))


def _cannot_write(error: OSError) -> Hint:
    return Hint(failure=f"the solver cannot write its files: {error.strerror}")
