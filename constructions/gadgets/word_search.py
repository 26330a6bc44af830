"""Searching words that have an invariant: with whole letters, or with letters in bins."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement
from math import ceil, prod

from ...model.sequences import ControlSequence, Pair
from ...support.clock import Clock
from .binning import binned_words
from .invariant import Invariant, least_invariant, periods_for, shortest_invariant
from .spelling import MAX_GROUPS
from .wiring import Wiring, centring_shifts

_ROUNDINGS = (Fraction(0), Fraction(1, 2))
"""Two ways to round the centring shifts. Trying all q of them found no shorter words."""

_BINS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64)
_MOST_LETTERS = 3  # of a group; more would need a period beyond the checker's limits


def whole_words(sequence: ControlSequence, length: int, clock: Clock) -> Invariant | None:
    """The wiring of all words of this length, with shifts under which it has an invariant."""
    periods = periods_for(sequence, sequence.q ** (length - 1))[:length]
    for period in periods:
        for rounding in _ROUNDINGS:
            wiring = Wiring.of_words(sequence, length, centring_shifts(sequence, rounding))
            if found := least_invariant(wiring, period, clock):
                return found
    return None


def _candidates(pair: Pair) -> Iterator[tuple[int, ...]]:
    """The bins of each letter of a group, in rising order of the number of groups."""
    longest_arc = ceil(pair.q / 2)
    choices = [*(bins for bins in _BINS if bins < longest_arc), longest_arc]
    most_letters = 1 if pair.is_shiftable else _MOST_LETTERS
    sized = [
        (prod(min(pair.q, 2 * count) for count in bins), bins)
        for letters in range(1, most_letters + 1)
        for bins in combinations_with_replacement(choices, letters)
    ]
    for groups, bins in sorted(sized):
        if groups <= MAX_GROUPS and periods_for(pair.sequence, groups):
            yield bins


def smallest_words(pair: Pair, clock: Clock) -> Invariant | None:
    """A single group if that has an invariant, and else the first binned words that have one."""
    if single := whole_words(pair.sequence, 1, clock):
        return single
    for bins in _candidates(pair):
        wiring = binned_words(pair.sequence, bins)
        # Each letter of a group looks one level further down, and may need the next period.
        *shorter, longest = periods_for(pair.sequence, wiring.groups)[: len(bins) + 1]
        if found := least_invariant(wiring, longest, clock):
            return shortest_invariant(wiring, shorter, clock) or found
    return None
