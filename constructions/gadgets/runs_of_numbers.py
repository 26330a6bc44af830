"""Sets of numbers that consist of a few runs, such as {1, 6..9}."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import overload

MAX_LISTED = 10**6


@dataclass(frozen=True)
class Runs(Sequence[int]):
    """Rising numbers that are too many for a list, as ranges."""

    ranges: tuple[range, ...]

    def __len__(self) -> int:
        return sum(map(len, self.ranges))

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self.ranges)

    def __contains__(self, number: object) -> bool:
        return any(number in run for run in self.ranges)

    @overload
    def __getitem__(self, index: int) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> list[int]: ...
    def __getitem__(self, index: int | slice) -> int | list[int]:
        places = range(len(self))
        if isinstance(index, slice):
            return [self[place] for place in places[index]]
        place = places[index]
        for run in self.ranges:
            if place < len(run):
                break
            place -= len(run)
        return run[place]


def numbers_of(*ranges: range) -> Sequence[int]:
    """The numbers of these ranges: a list, unless they are more than a million."""
    runs = Runs(tuple(run for run in ranges if run))
    return list(runs) if len(runs) <= MAX_LISTED else runs


def _ranges(numbers: Sequence[int]) -> Sequence[range]:
    if isinstance(numbers, Runs):
        return numbers.ranges
    ranges: list[range] = []
    for number in numbers:
        start = ranges.pop().start if ranges and ranges[-1].stop == number else number
        ranges.append(range(start, number + 1))
    return ranges


def spelled(numbers: Sequence[int]) -> str:
    """A set in braces, with runs of three or more as ranges."""
    parts = []
    for run in _ranges(numbers):
        parts += [f"{run[0]}..{run[-1]}"] if len(run) >= 3 else [str(number) for number in run]
    return "{" + ", ".join(parts) + "}"


def as_json(numbers: Sequence[int]) -> list[int] | list[str]:
    """The list itself, or strings such as ``"2..5000000"`` if it would be too long."""
    if isinstance(numbers, Runs):
        return [f"{run[0]}..{run[-1]}" for run in numbers.ranges]
    return list(numbers)
