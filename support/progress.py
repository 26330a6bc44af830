"""The one meaning of progress: how many items are done, and how many there are."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[int, int | None], object]
"""``progress(done, total)``, called in the caller's thread. ``total`` is None if it is unknown."""


def silent(done: int, total: int | None) -> None:
    """The progress that nobody watches."""
