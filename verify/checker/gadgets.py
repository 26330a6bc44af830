"""Checking whether a pair has contradictions, a partition and a shift.

A listed answer is checked by counting through the brackets. An answer for a larger pair is
compared with the closed forms, which the claims ``…-closed-form`` prove.
"""

from typing import Any

from . import fields
from .fields import Document, field, integer, listed, require
from .sequences import MAX_LISTED_Q, MAX_Q, admissible_pair, period

_PROPERTIES = ("contradiction_free", "partitionable", "shiftable")


class _Brackets:
    """One period, with each bracket as {number: its occurrence number}."""

    def __init__(self, p: int, q: int) -> None:
        self.q = q
        self.rows = [{x + 1: counts[x] for x in bracket} for bracket, counts in period(p, q)]

    def spread(self, shifts: dict[int, int]) -> int:
        """The widest spread of occurrence + shift in a bracket, among the numbers with a shift."""
        widest = 0
        for row in self.rows:
            rounds = [count + shifts[x] for x, count in row.items() if x in shifts]
            widest = max(widest, max(rounds, default=0) - min(rounds, default=0))
        return widest

    def numbers(self, value: Any, name: str) -> list[int]:
        return [integer(x, f"a number in {name}", 1, self.q) for x in listed(value, name)]

    def leads(self, document: Document, key: str) -> list[int]:
        """Steps [x, y, bracket] that close a cycle: by how much each x leads its y."""
        listing = listed(field(document, key), key)
        steps = [self.numbers(listed(step, "a step", 3), key) for step in listing]
        leads = []
        for place, (x, y, bracket) in enumerate(steps):
            require(steps[place - 1][1] == x, f"{key} is open")
            row = self.rows[bracket - 1]
            require(
                x in row and y in row, f"a step of {key} names a bracket that lacks its numbers"
            )
            leads.append(row[x] - row[y])
        return leads


def _check_partition(document: Document, brackets: _Brackets, exists: bool) -> None:
    if exists:
        listing = listed(field(document, "partition"), "partition", 2)
        blocks = [brackets.numbers(block, "a block") for block in listing]
        everyone = list(range(1, brackets.q + 1))
        require(sorted(blocks[0] + blocks[1]) == everyone, "the blocks are no partition")
        for block in blocks:
            require(brackets.spread(dict.fromkeys(block, 0)) <= 1, "a block holds a contradiction")
        return
    require(document.get("partition") is None, "a partition is given and denied")
    leads = brackets.leads(document, "odd_cycle")
    is_odd = len(leads) % 2 == 1
    require(is_odd and all(abs(lead) >= 2 for lead in leads), "no odd cycle of contradictions")


def _check_shift(document: Document, brackets: _Brackets, exists: bool) -> None:
    if exists:
        shifted = set(brackets.numbers(field(document, "shift"), "shift"))
        shifts = {x: int(x in shifted) for x in range(1, brackets.q + 1)}
        require(
            brackets.spread(shifts) <= 1, "the shift leaves a bracket that spreads by 2 or more"
        )
        return
    require(document.get("shift") is None, "a shift is given and denied")
    gains = [lead - 1 for lead in brackets.leads(document, "shift_cycle")]  # σ(y) ≥ σ(x) + gain
    require(sum(gains) >= 1, "shift_cycle does not give 0 >= 1")


def _statement(p: int, q: int, free: bool, partitionable: bool, shiftable: bool) -> str:
    if free:
        return f"({p},{q}) has no contradiction, and it has a partition and a shift"
    if shiftable:
        return f"({p},{q}) has contradictions, but it has a partition and a shift"
    if partitionable:
        return f"({p},{q}) has contradictions and a partition, but no shift"
    return f"({p},{q}) has contradictions, no partition and no shift"


def check_gadget(document: Document) -> str:
    claimed = fields.claim(document, *_PROPERTIES)
    require(all(type(value) is bool for value in claimed), "the claims must be true or false")
    free, partitionable, shiftable = claimed
    if "evidence" in document:
        fields.choice(document, "evidence", "closed-forms")
        p, q = admissible_pair(document, MAX_Q)
        b = (q - p) // 2
        is_bare = "partition" not in document and "shift" not in document
        require(is_bare, "the closed forms confirm no listed partition or shift")
        for name, value, most in zip(
            _PROPERTIES, claimed, (b + 1, 3 * b + 2, 2 * b + 2), strict=True
        ):
            require(value == (p <= most), f"{name} holds exactly when p <= {most}")
        return _statement(p, q, *claimed) + ", by the closed forms"
    p, q = admissible_pair(document, MAX_LISTED_Q)
    brackets = _Brackets(p, q)
    is_free = brackets.spread(dict.fromkeys(range(1, q + 1), 0)) <= 1
    require(free == is_free, f"({p},{q}) has {'no' if is_free else 'a'} contradiction")
    _check_partition(document, brackets, partitionable)
    _check_shift(document, brackets, shiftable)
    return _statement(p, q, free, partitionable, shiftable)
