"""Running a solver in a worker process, which can be stopped at any moment.

The worker has a process group of its own. Whichever of the two processes outlives the other
ends that group and removes the worker's folder.
"""

import os
import pickle
import secrets
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import IO, TypeAlias

from ...support.background import has_finished, in_background
from ...support.clock import Clock
from . import worker
from .hint import Hint

Job: TypeAlias = Callable[..., Hint]
"""``job(report, deadline=...)`` gives the last hint, and may ``report`` earlier ones. The deadline
is on ``time.time``, which all processes share."""

_GRACE = 0.5  # seconds past the deadline in which a worker may still hand in its answer
_STEP = 0.02  # seconds between two looks at the clock


def run_in_worker(job: Job, clock: Clock, *, needs_folder: bool = False) -> Hint:
    """The last hint that the job gives before it ends or the clock runs out."""
    pickled_job = pickle.dumps(partial(job, deadline=time.time() + clock.left()))
    patience = clock.earlier(-_GRACE)
    try:
        with _started(pickled_job, needs_folder) as output:
            reading = in_background(lambda: _last_report(output))
            while patience.left() and not has_finished(reading, _STEP):
                pass
            was_stopped = not reading.done()
    except OSError as error:
        return Hint(failure=f"the solver's process could not be started: {error.strerror}")
    hint, final = reading.result()
    if final or was_stopped:
        return hint
    return replace(hint, failure="the solver's process was killed, perhaps for want of memory")


@contextmanager
def _started(pickled_job: bytes, needs_folder: bool) -> Iterator[IO[bytes]]:
    """The output of a worker that lives as long as the block."""
    folder = None
    if needs_folder:  # the worker makes it, so it never exists without a process to remove it
        folder = os.path.join(tempfile.gettempdir(), f"switchbound-{secrets.token_hex(8)}")
    search_path = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", worker.__name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": search_path},
        start_new_session=True,
    )
    assert process.stdin is not None
    assert process.stdout is not None
    try:
        with suppress(BrokenPipeError):  # it was killed, which its output will show
            pickle.dump((folder, pickled_job), process.stdin)
            process.stdin.flush()
        yield process.stdout
    finally:
        worker.clear_away(process.pid, folder)
        process.wait()
        worker.remove(folder)  # a worker that had only just begun may have made it meanwhile
        with suppress(BrokenPipeError):
            process.stdin.close()


def _last_report(output: IO[bytes]) -> tuple[Hint, bool]:
    """The last whole report, and whether it was the final one."""
    hint = Hint()
    final = False
    with output, suppress(EOFError, pickle.UnpicklingError):
        while not final:
            hint, final = pickle.load(output)
    return hint, final
