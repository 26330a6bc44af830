"""Checking answers about a control sequence, by counting through its brackets."""

from collections.abc import Iterator
from math import gcd
from typing import Any

from . import fields
from .fields import Document, field, integer, listed, require

MAX_Q = 1000


def admissible_pair(document: Document, max_q: int) -> tuple[int, int]:
    q = integer(field(document, "q"), "q", 3, max_q)
    p = integer(field(document, "p"), "p", 1, q - 1)
    require((q - p) % 2 == 0 and gcd((q - p) // 2, q) == 1, f"({p},{q}) is not admissible")
    return p, q


def period(p: int, q: int) -> Iterator[tuple[list[int], list[int]]]:
    """Each of q brackets, numbered from 0, with the occurrences of all numbers so far."""
    counts = [0] * q
    for i in range(q):
        first = i * (q - p) // 2 % q
        bracket = [*range(first, min(q, first + p)), *range(first + p - q)]
        for x in bracket:
            counts[x] += 1
        yield bracket, counts
    require(set(counts) == {p}, "the sequence does not repeat after q brackets")


def check_gadget(document: Document) -> str:
    p, q = admissible_pair(document, MAX_Q)
    brackets = [{x + 1: counts[x] for x in bracket} for bracket, counts in period(p, q)]
    names = ("contradiction_free", "partitionable", "shiftable")
    claimed = fields.claim(document, *names)
    require(all(type(value) is bool for value in claimed), "the claims must be true or false")

    def spread(offsets: dict[int, int]) -> int:
        """The widest spread of occurrence + offset in a bracket, among these numbers."""
        rounds = ([k + offsets[x] for x, k in row.items() if x in offsets] for row in brackets)
        return max((max(values) - min(values) for values in rounds if values), default=0)

    def numbers(value: Any, name: str) -> list[int]:
        return [integer(x, f"a number in {name}", 1, q) for x in listed(value, name)]

    def leads(key: str) -> list[int]:
        """Steps [x, y, bracket] that close a cycle: by how much each x leads its y."""
        steps = [
            numbers(listed(step, "a step", 3), key) for step in listed(field(document, key), key)
        ]
        require(all(steps[i - 1][1] == x for i, (x, _, _) in enumerate(steps)), f"{key} is open")
        present = all(x in brackets[i - 1] and y in brackets[i - 1] for x, y, i in steps)
        require(present, f"a step of {key} names a bracket that lacks its numbers")
        return [brackets[i - 1][x] - brackets[i - 1][y] for x, y, i in steps]

    everyone = range(1, q + 1)
    free = spread(dict.fromkeys(everyone, 0)) <= 1
    require(claimed[0] == free, f"({p},{q}) has {'no' if free else 'a'} contradiction")
    if claimed[1]:
        blocks = [
            numbers(b, "a block") for b in listed(field(document, "partition"), "partition", 2)
        ]
        require(sorted(blocks[0] + blocks[1]) == list(everyone), "the blocks are no partition")
        consistent = all(spread(dict.fromkeys(block, 0)) <= 1 for block in blocks)
        require(consistent, "a block holds a contradiction")
    else:
        require(document.get("partition") is None, "a partition is given and denied")
        gaps = leads("odd_cycle")
        require(len(gaps) % 2 and min(map(abs, gaps)) >= 2, "no odd cycle of contradictions")
    if claimed[2]:
        shifted = set(numbers(field(document, "shift"), "shift"))
        valid = spread({x: int(x in shifted) for x in everyone}) <= 1
        require(valid, "the shift leaves a bracket that spreads by 2 or more")
    else:  # each step says σ(y) ≥ σ(x) + lead − 1
        require(document.get("shift") is None, "a shift is given and denied")
        require(
            sum(gap - 1 for gap in leads("shift_cycle")) >= 1, "shift_cycle does not give 0 >= 1"
        )
    facts = (f"{'' if yes else 'not '}{name}" for name, yes in zip(names, claimed, strict=True))
    return f"({p},{q}) is " + ", ".join(facts).replace("_", "-")


KINDS = {"gadget": check_gadget}
