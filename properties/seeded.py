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
from hypothesis.errors import Flaky, StopTest, Unsatisfiable
from hypothesis.strategies import DrawFn, SearchStrategy, composite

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


def search(strategy: SearchStrategy[T], hit: Callable[[T], bool], examples: int, seed: int) -> None:
    """Call ``hit`` on up to ``examples`` examples, and after a hit on simpler and simpler ones.

    The search ends early when ``hit`` raises an error, which is passed on. So is a test's time-out,
    which Hypothesis would try to repeat, and then call flaky.
    """
    clock = Clock()
    attempts = 0  # since the first hit
    errors: list[BaseException] = []

    @composite
    def guarded(draw: DrawFn) -> T:
        try:
            return draw(strategy)
        except (Exception, StopTest):  # Hypothesis steers its drawing by these
            raise
        except BaseException as error:
            errors.append(error)
            raise _Leave from None

    def probe(example: T) -> None:
        nonlocal attempts
        if attempts > _SHRINK_ATTEMPTS or not clock.left():
            raise _Leave
        try:
            found = hit(example)
        except StopTest:  # where `hit` draws from st.data()
            raise
        except BaseException as error:
            errors.append(error)
            raise _Leave from None
        if found or attempts:
            attempts += 1
        if found:
            raise _Found

    try:
        _run(guarded(), probe, examples, seed, clock, in_this_thread=True)
    except Flaky:
        if not attempts:  # a hit that does not repeat is still a hit
            raise
    if errors:
        raise errors[0]


def drawn(
    strategy: SearchStrategy[T],
    examples: int,
    seed: int,
    *,
    clock: Clock | None = None,
    score: Callable[[T], float] | None = None,
) -> list[T]:
    """Up to ``examples`` examples, or fewer if ``clock`` runs out.

    With ``score``, Hypothesis steers toward examples that score high. It works in another thread,
    so it meets neither the user's code nor a signal, such as the time-out of a test.
    """
    found: list[T] = []
    with (clock or Clock()).stage() as limit:

        def keep(example: T) -> None:
            if not limit.left():
                raise _Leave
            found.append(example)
            if score is not None:
                hypothesis.target(score(example))

        _run(strategy, keep, examples, seed, limit, in_this_thread=False)
    return found


def _settings(examples: int) -> hypothesis.settings:
    return hypothesis.settings(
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


def _run(
    strategy: SearchStrategy[T],
    probe: Callable[[T], None],
    examples: int,
    seed: int,
    clock: Clock,
    *,
    in_this_thread: bool,
) -> None:
    """Run a Hypothesis test when no other thread runs one of ours, unless time is up before."""

    def test() -> None:
        with suppress(_Found, _Leave, Unsatisfiable):
            hypothesis.seed(seed)(_settings(examples)(hypothesis.given(strategy)(probe)))()

    if hypothesis.currently_in_test_context():
        # Hypothesis refuses even to make a test inside a test of the same thread.
        interruptible(test, clock.halt)
        return
    while clock.left():
        if _ONE_AT_A_TIME.acquire(timeout=_LOCK_WAIT):
            try:
                with _temporary_home():
                    if in_this_thread:
                        test()
                    else:
                        interruptible(test, clock.halt)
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
