"""What a shrinker tries: dropping parts of a list, and simpler weights and thresholds."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from ..model.rule import Shares
from ..support.clock import Clock

_SIMPLE_SHARES = tuple(map(Fraction, ("1", "1/2", "2/3", "1/3")))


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


def halved(weight: int) -> int:
    """About half the weight, with its sign, and never 0."""
    return (weight + 1) // 2 if weight > 0 else weight // 2


def lighter_weights(weight: int) -> list[int]:
    """Simpler weights, the simplest first. They are negative only if this one is."""
    sign = 1 if weight > 0 else -1
    less = (weight - sign * 2**k for k in reversed(range(abs(weight).bit_length())))
    simpler = dict.fromkeys((1, sign, abs(weight), halved(weight), *less))
    return [other for other in simpler if other not in (0, weight)]


def simpler_shares(pair: Shares) -> Iterator[Shares]:
    """The pair with a smaller denominator in one share. Never stays never, and runs still end."""
    for colour, share in enumerate(pair):
        other = pair[1 - colour]
        for simple in _SIMPLE_SHARES:
            is_simpler = share is not None and simple.denominator < share.denominator
            if is_simpler and (other is None or simple + other > 1):
                yield (other, simple) if colour else (simple, other)
