"""The parent's side of a worker process.

Each worker has pipes of its own, and only the worker holds their far ends. So its death shows as
the end of a pipe, even in the middle of a message. The pools of the standard library and of loky
share one pipe among all workers, and wait for ever for the rest of such a message.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any, TypeAlias

from ..background import in_background
from . import process

Report: TypeAlias = Callable[[Any], object]
Job: TypeAlias = Callable[[Report], object]
"""``job(report)`` runs in the worker, and reports values to the parent. Both can be pickled."""

_living: set["Worker"] = set()
_starting = threading.Lock()


class Worker:
    """A process with a group of its own. Whichever of it and its parent outlives the other ends
    that group, and removes ``folder``, in which the worker then works.
    """

    def __init__(self, *, folder: str | None = None, quiet: bool = False) -> None:
        self._folder = folder
        with _starting:
            self._process = subprocess.Popen(
                [sys.executable, "-P", process.__file__, *([folder] if folder else [])],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL if quiet else None,
                cwd=folder,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                start_new_session=True,  # a terminal's Ctrl-C is for the parent alone
            )
            _living.add(self)

    def reports(self, job: Job) -> Iterator[Any]:
        """Start the job, and give what it reports. The reports end only when the worker does."""
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        pickled = pickle.dumps(job)
        with suppress(EOFError, OSError, ValueError):  # ValueError: `end` has closed the pipe
            process.send(self._process.stdin, pickled)
            while True:
                yield pickle.loads(process.receive(self._process.stdout))

    def kill(self) -> None:
        """End the process, whatever it is doing."""
        if self._process.returncode is None:  # or its number may be another's by now
            process.clear_away(self._process.pid, self._folder)
        self._process.wait()
        process.remove(self._folder)

    def end(self) -> None:
        """Kill the process, and close its pipes."""
        self.kill()
        _living.discard(self)
        with suppress(OSError), self._process:  # leaving closes the pipes
            pass


def abandon_workers() -> None:
    """Kill all workers just before the process exits, and let no other start.

    They would end by themselves, but one that is compiling can be slow to notice.
    """
    _starting.acquire()
    for worker in _living.copy():
        worker.kill()


@contextmanager
def working_on(
    job: Job, take: Callable[[Any], object], *, folder: str | None = None, quiet: bool = False
) -> Iterator[Future[None]]:
    """A worker that lives as long as the block.

    Another thread hands its reports to ``take``. The future is done once ``take`` has returned
    true, or the worker has died.
    """
    worker = Worker(folder=folder, quiet=quiet)

    def listen() -> None:
        for report in worker.reports(job):
            if take(report):
                return

    try:
        yield in_background(listen)
    finally:
        worker.end()
