"""Whether a list of brackets is a lossless control sequence."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from ...model.sequences import ControlSequence
from .answer import Trial


class _Fault(NamedTuple):
    bracket: int
    numbers: list[int]
    reason: str


def first_fault(brackets: list[list[int]], q: int) -> Trial | None:
    """The verdict on brackets that are no control sequence, and None if they are one."""
    faults = chain(_in_brackets(brackets), _in_turns(brackets, q), _in_conflicts(brackets, q))
    fault = next(faults, None)
    if fault is None:
        return None
    p = len(brackets[0])
    return Trial("sequence", p, q, fault.reason, bracket=fault.bracket, numbers=fault.numbers)


def _in_brackets(brackets: list[list[int]]) -> Iterator[_Fault]:
    """Each bracket holds p numbers, and each of their switches makes a conflict with the node."""
    p = len(brackets[0])
    last_seen: dict[int, int] = {}
    for index, bracket in enumerate(brackets + brackets, 1):  # the second period closes the gaps
        if len(set(bracket)) != p or len(bracket) != p:
            yield _Fault(index, bracket, f"bracket {index} does not hold {p} different numbers")
        for number in bracket:
            if number in last_seen and (index - last_seen[number]) % 2 == 0:
                yield _Fault(
                    index,
                    [number],
                    f"in bracket {index}, number {number} has the wrong colour: "
                    "it must rest for an even number of brackets",
                )
            last_seen[number] = index


def _in_turns(brackets: list[list[int]], q: int) -> Iterator[_Fault]:
    """All numbers switch equally often, and less often than the node."""
    turns = Counter(number for bracket in brackets for number in bracket)
    rarest = min(range(1, q + 1), key=lambda number: turns[number])
    commonest = max(range(1, q + 1), key=lambda number: turns[number])
    if turns[rarest] != turns[commonest]:
        yield _Fault(
            len(brackets),
            [commonest, rarest],
            f"in a period, number {commonest} occurs {turns[commonest]} times and number {rarest} "
            f"occurs {turns[rarest]} times, but all classes of a level must switch equally often",
        )
    if len(brackets[0]) == q:
        yield _Fault(1, [], "every input switches in every bracket, so a level gains nothing")


def _in_conflicts(brackets: list[list[int]], q: int) -> Iterator[_Fault]:
    """The node meets (p+q)/2 conflicts. Their number repeats after two brackets."""
    sequence = ControlSequence(q, tuple(map(tuple, brackets)))
    after_first = sequence.p + int(sequence.inverted.sum())
    after_second = q - after_first + sequence.p
    for index, conflicts in enumerate((after_first, after_second), 1):
        if 2 * conflicts < sequence.p + q:
            reason = f"after bracket {index}, only {conflicts} inputs are in conflict"
            yield _Fault(index, [], f"{reason}, and not (p+q)/2")
