"""Driving Hypothesis from a seed, whatever the caller's profile, and leaving no trace."""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TypeVar
from unittest import mock

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.errors import Flaky, Unsatisfiable
from hypothesis.strategies import SearchStrategy

T = TypeVar("T")

_CONSTANTS = "hypothesis.internal.conjecture.providers.HypothesisProvider._maybe_draw_constant"
_PATCHING = threading.RLock()
_SHRINK_ATTEMPTS = 400


class _Found(Exception):
    """Tells Hypothesis to shrink this example."""


class _Leave(BaseException):
    """Ends the search at once: Hypothesis would shrink an ordinary exception."""


@contextmanager
def _without_constants() -> Iterator[None]:
    """Hypothesis mixes in the literals of whichever modules are loaded, and caches them on disk.

    One seed would then give different examples in different programs. No setting turns that off.
    """
    with _PATCHING, ExitStack() as stack:
        with suppress(ImportError, AttributeError):
            stack.enter_context(mock.patch(_CONSTANTS, lambda *_, **__: None))
        yield


def search(strategy: SearchStrategy[T], hit: Callable[[T], bool], examples: int, seed: int) -> None:
    """Call ``hit`` on up to ``examples`` examples, and after a hit on simpler and simpler ones."""
    attempts = 0
    errors: list[Exception] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        backend="hypothesis",
        database=None,
        deadline=None,
        derandomize=False,
        phases=(Phase.generate, Phase.shrink),
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def probe(example: T) -> None:
        nonlocal attempts
        if attempts > _SHRINK_ATTEMPTS:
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

    try:
        with _without_constants(), suppress(_Found, _Leave, Unsatisfiable):
            probe()
    except Flaky:
        if not attempts:  # a hit that does not repeat is still a hit
            raise
    if errors:
        raise errors[0]
