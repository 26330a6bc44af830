"""Wirings of words whose letters are known only roughly, so that far fewer groups are needed.

With the centring shifts, the mean count of a number rises from each number to the next, and falls
back at two places of the circle 1, …, q. That cuts the circle into two *arcs*. Numbers that are
near each other on one arc switch at nearly the same times, so they can share a *bin*. A word's
older letters matter less, and get coarser bins.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ...model.sequences import ControlSequence
from .wiring import Wiring, centring_shifts, mean_lags


class _Bin(NamedTuple):
    arc: int
    place: int


_Word: TypeAlias = tuple[_Bin, ...]


def _arcs(sequence: ControlSequence) -> list[list[int]]:
    """The numbers, from 0, of each arc in rising order of their mean counts."""
    q = sequence.q
    shifts = centring_shifts(sequence).tolist()
    means = [shift - lag for shift, lag in zip(shifts, mean_lags(sequence), strict=True)]
    starts = [number for number in range(q) if means[number] < means[number - 1]]
    ends = [*starts[1:], starts[0] + q]
    return [[x % q for x in range(start, end)] for start, end in zip(starts, ends, strict=True)]


def binned_words(sequence: ControlSequence, bins: Sequence[int]) -> Wiring:
    """The wiring whose groups are words with ``bins[i]`` bins an arc for letter i.

    The oldest letter comes first, and ``bins`` never falls. A class follows the word that drops
    the oldest letter of its group, coarsens the others, and ends in the bin of the class's number.
    """
    bin_of = {
        number: _Bin(arc, place * bins[-1] // len(numbers))
        for arc, numbers in enumerate(_arcs(sequence))
        for place, number in enumerate(numbers)
    }

    def followed(word: _Word, number: int) -> _Word:
        aged = [
            _Bin(letter.arc, letter.place * bins[i] // bins[i + 1])
            for i, letter in enumerate(word[1:])
        ]
        return (*aged, bin_of[number])

    first = (_Bin(0, 0),) * len(bins)
    for _ in bins:  # it becomes a word that follows itself, so that every group has a follower
        first = followed(first, 0)
    words = [first]
    groups = {first: 0}
    follows = []
    for word in words:  # the list grows as new words are met
        uppers = [followed(word, number) for number in range(sequence.q)]
        for upper in uppers:
            if upper not in groups:
                groups[upper] = len(words)
                words.append(upper)
        follows.append([groups[upper] for upper in uppers])
    shifts = np.tile(centring_shifts(sequence), (len(words), 1))
    return Wiring.of_arrays(sequence, np.array(follows), shifts)
