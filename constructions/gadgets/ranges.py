"""Sets of numbers that consist of a few ranges, such as {1, 6..9}."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import overload

MAX_LISTED = 10**6


@dataclass(frozen=True)
class Ranges(Sequence[int]):
    """Rising numbers that are too many for a list, as ranges."""

    ranges: tuple[range, ...]

    def __len__(self) -> int:
        return sum(map(len, self.ranges))

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self.ranges)

    def __contains__(self, number: object) -> bool:
        return any(number in part for part in self.ranges)

    @overload
    def __getitem__(self, index: int) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> list[int]: ...
    def __getitem__(self, index: int | slice) -> int | list[int]:
        places = range(len(self))
        if isinstance(index, slice):
            return [self[place] for place in places[index]]
        place = places[index]
        for part in self.ranges:
            if place < len(part):
                break
            place -= len(part)
        return part[place]


def numbers_of(*ranges: range) -> Sequence[int]:
    """The numbers of these ranges: a list, unless they are more than a million."""
    parts = Ranges(tuple(part for part in ranges if part))
    return list(parts) if len(parts) <= MAX_LISTED else parts


def _ranges(numbers: Sequence[int]) -> Sequence[range]:
    if isinstance(numbers, Ranges):
        return numbers.ranges
    ranges: list[range] = []
    for number in numbers:
        start = ranges.pop().start if ranges and ranges[-1].stop == number else number
        ranges.append(range(start, number + 1))
    return ranges


def spelled(numbers: Sequence[int]) -> str:
    """A set in braces, with parts of three or more as ranges."""
    parts = []
    for part in _ranges(numbers):
        parts += [f"{part[0]}..{part[-1]}"] if len(part) >= 3 else [str(number) for number in part]
    return "{" + ", ".join(parts) + "}"


def as_json(numbers: Sequence[int]) -> list[int] | list[str]:
    """The list itself, or strings such as ``"2..5000000"`` if it would be too long."""
    if isinstance(numbers, Ranges):
        return [f"{part[0]}..{part[-1]}" for part in numbers.ranges]
    return list(numbers)
