"""The order in which a shrinker tries to drop parts of a list."""

from collections.abc import Callable, Iterator

from ..support.clock import Clock


def slices_to_drop(length: Callable[[], int], clock: Clock) -> Iterator[slice]:
    """The whole list, then its halves, and so on down to single items, while there is time.

    Each round goes from the end, so the caller may drop a slice before it asks for the next.
    """
    size = length()
    while size:
        for stop in range(length(), 0, -size):
            if not clock.left():
                return
            yield slice(max(0, stop - size), stop)
        size //= 2
