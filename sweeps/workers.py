"""Applying a function to batches: in this process, in local processes, or on a Dask cluster.

Answers always come in the order of the batches, and only a few batches are under way at once.
"""

import logging
import os
import pickle
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, TypeVar

from ..support.errors import InputError, UndecidedError, quote

B = TypeVar("B")
A = TypeVar("A")

CONNECT_SECONDS = 10
IDLE_SECONDS = 120  # that a cluster may go without any worker
_LOSSES = 3  # of workers, with no batch finished in between
_AHEAD = 4  # batches under way for each worker

_LOST = (
    "workers keep dying, perhaps for lack of memory: try fewer jobs. "
    "What is in the output file is kept, and a rerun goes on from there"
)


def locally(work: Callable[[B], A], batches: Iterable[B], jobs: int) -> Generator[A, None, None]:
    """Use up to ``jobs`` processes, and replace them if one is lost."""
    batches = iter(batches)
    waiting = deque(islice(batches, jobs))
    jobs, batches = len(waiting), chain(list(waiting), batches)
    if jobs <= 1:
        yield from map(work, batches)
        return

    from loky import BrokenProcessPool, ProcessPoolExecutor

    waiting.clear()
    losses = 0
    while losses < _LOSSES:
        pool = ProcessPoolExecutor(jobs, initializer=_serve, initargs=(os.getpid(),))
        futures: deque[Any] = deque()
        try:
            while True:
                waiting.extend(islice(batches, _AHEAD * jobs - len(waiting)))
                if not waiting:
                    return
                with _deaf():
                    futures.extend(
                        pool.submit(work, b) for b in islice(waiting, len(futures), None)
                    )
                answer = futures.popleft().result()
                waiting.popleft()
                losses = 0
                yield answer
        except BrokenProcessPool:
            losses += 1
        finally:
            pool.shutdown(kill_workers=True)
            for thread in threading.enumerate():
                if thread.name == "QueueFeederThread":  # cut off at exit, it leaves a warning
                    thread.join(0.2)
    raise UndecidedError(_LOST)


@contextmanager
def _deaf() -> Iterator[None]:
    """Put Ctrl-C off. Workers that start meanwhile inherit this, and leave it to us."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # starting it would lift the mask
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(parent: int) -> None:
    """Make a worker end with its parent, however that ends."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """A client of the Dask scheduler at this address."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "a scheduler needs Dask, which is the extra `cluster`: pip install 'dask[distributed]'"
        ) from None
    if not isinstance(address, str) or not address.strip():  # Dask would start a cluster itself
        raise InputError(f"scheduler={quote(address)} is not allowed: give tcp://HOST:PORT")
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError, OverflowError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {quote(address)} ({error}): "
            "start one with `dask scheduler`, and give its address as tcp://HOST:PORT"
        ) from None
    try:
        yield client
    finally:
        log = logging.getLogger("distributed.client")  # it prints tracebacks while it reconnects
        before, log.disabled = log.disabled, True
        try:
            client.close(timeout=1)
        finally:
            log.disabled = before


def _sealed(task: bytes) -> bytes:
    """Only bytes pass through Dask, which takes seconds to send a long list item by item."""
    work, batch = pickle.loads(task)
    return pickle.dumps(work(batch))


def remotely(
    work: Callable[[B], A], batches: Iterable[B], client: Any, jobs: int | None
) -> Generator[A, None, None]:
    """Use a cluster, which reruns what a lost worker held. ``jobs`` caps the batches under way."""
    from concurrent.futures import CancelledError

    from distributed import KilledWorker

    batches, futures = iter(batches), deque[Any]()
    threads, asked, staffed, patience = 0, -1.0, time.monotonic(), 1
    try:
        while True:
            if (now := time.monotonic()) > asked + 1:
                threads, asked = sum(client.nthreads().values()), now
                staffed = now if threads else staffed
            if now > staffed + IDLE_SECONDS:
                raise UndecidedError(
                    f"the Dask cluster has had no worker for {IDLE_SECONDS} s: "
                    "start some with `dask worker ADDRESS`, and rerun"
                )
            room = (jobs or _AHEAD * max(threads, 1)) - len(futures)
            for batch in islice(batches, max(room, 0)):
                futures.append(client.submit(_sealed, pickle.dumps((work, batch)), pure=False))
            if not futures:
                return
            if not futures[0].done():
                time.sleep(0.005)
                continue
            try:
                answer = pickle.loads(futures[0].result(timeout=patience))
            except TimeoutError:  # its worker has just been lost, or the network is slow
                patience = min(2 * patience, IDLE_SECONDS)
                continue
            futures.popleft()
            yield answer
    except KilledWorker:
        raise UndecidedError(_LOST) from None
    except (CancelledError, OSError):
        raise UndecidedError("the Dask scheduler was lost: a rerun resumes the sweep") from None
    except ImportError as error:
        raise InputError(f"the Dask workers need this version of switchbound: {error}") from None
