"""Driving Hypothesis from a seed, whatever the caller's profile, and leaving no trace.

Hypothesis now and then draws a literal of 100 or more from the source of a loaded module. The
strategies of this package draw smaller integers, so a seed gives the same examples in any program.
"""

import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.configuration import set_hypothesis_home_dir, storage_directory
from hypothesis.errors import Flaky, Unsatisfiable
from hypothesis.strategies import SearchStrategy

from ..support.background import interruptible
from ..support.clock import Clock

T = TypeVar("T")

SMALL_INTEGER = 99
"""The largest integer that Hypothesis never takes from the source of a module."""

_SHRINK_ATTEMPTS = 400
_LOCK_WAIT = 0.1  # seconds between two looks at the clock

# Hypothesis reseeds the global random generators and has one home folder for the whole process,
# and its older versions are not thread-safe at all.
_ONE_AT_A_TIME = threading.RLock()


class _Found(Exception):
    """Tells Hypothesis to shrink this example."""


class _Leave(BaseException):
    """Ends the search at once: Hypothesis would shrink an ordinary exception."""


def search(
    strategy: SearchStrategy[T],
    hit: Callable[[T], bool],
    examples: int,
    seed: int,
    *,
    clock: Clock | None = None,
    score: Callable[[T], float] | None = None,
) -> None:
    """Call ``hit`` on up to ``examples`` examples, and after a hit on simpler and simpler ones.

    The search ends early when ``clock`` runs out or is halted, or when ``hit`` raises an error,
    which is passed on. With ``score``, Hypothesis steers toward examples that score high.
    """
    limit = clock or Clock()
    attempts = 0  # since the first hit
    errors: list[Exception] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        backend="hypothesis",
        database=None,
        deadline=None,
        derandomize=False,
        phases=(Phase.generate, Phase.target, Phase.shrink),
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def probe(example: T) -> None:
        nonlocal attempts
        if attempts > _SHRINK_ATTEMPTS or not limit.left():
            raise _Leave
        try:
            found = hit(example)
        except Exception as error:
            errors.append(error)
            raise _Leave from None
        if found or attempts:
            attempts += 1
        if found:
            raise _Found
        if score is not None:
            hypothesis.target(score(example))

    try:
        with suppress(_Found, _Leave, Unsatisfiable):
            _run_alone(probe, limit)
    except Flaky:
        if not attempts:  # a hit that does not repeat is still a hit
            raise
    if errors:
        raise errors[0]


def _run_alone(test: Callable[[], None], clock: Clock) -> None:
    """Run a Hypothesis test when no other thread runs one of ours, unless time is up before."""
    if hypothesis.currently_in_test_context():
        # Hypothesis refuses a test inside a test of the same thread.
        interruptible(test, clock.halt)
        return
    while clock.left():
        if _ONE_AT_A_TIME.acquire(timeout=_LOCK_WAIT):
            try:
                with _temporary_home():
                    test()
            finally:
                _ONE_AT_A_TIME.release()
            return


@contextmanager
def _temporary_home() -> Iterator[None]:
    """Keep Hypothesis's caches, which no setting turns off, out of the user's folder."""
    storage: Any = storage_directory(intent_to_write=False)
    home = getattr(storage, "path", storage)  # older versions give the path itself
    with tempfile.TemporaryDirectory(prefix="switchbound-") as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(home)
