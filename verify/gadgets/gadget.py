"""Searching a control gadget for a pair: z3 finds partitions and shifts, plain code checks them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...model.constructions.families import Family, best_family, pair_for, suitable_lambda
from ...model.rule import Lambda, proportional
from ...model.sequences import Pair
from ...support.arguments import seconds, whole
from ...support.clock import Clock
from ...support.errors import CheckError, InputError, LimitError, quote
from ...support.files import StrPath, require_writable
from ...support.result import Certified, document
from ..checker import verify_document
from ..smt import assignments
from .obstructions import Step, odd_cycle, shift_cycle

MAX_Q = 600
MAX_SOLUTIONS = 100_000


@dataclass(frozen=True, repr=False)
class Gadget(Certified):
    """What the search found for an admissible pair. Numbers run from 1.

    Where ``partition`` is None, ``odd_cycle`` shows why, and likewise ``shift_cycle`` for
    ``shift``. Their steps are (x, y, bracket). ``partitions`` and ``shifts`` list all solutions
    if that was asked for; ``complete`` is False if the limit cut a list short.
    """

    pair: Pair
    partition: list[list[int]] | None
    shift: list[int] | None
    odd_cycle: list[Step] | None
    shift_cycle: list[Step] | None
    lam: Lambda | None = None
    partitions: list[list[list[int]]] | None = None
    shifts: list[list[int]] | None = None
    complete: bool = True

    @property
    def p(self) -> int:
        """The size of a bracket."""
        return self.pair.p

    @property
    def q(self) -> int:
        """The number of inputs."""
        return self.pair.q

    @property
    def brackets(self) -> list[list[int]]:
        """One period of the control sequence."""
        return [self.pair.bracket(i) for i in range(1, self.q + 1)]

    @cached_property
    def contradictions(self) -> list[tuple[int, int]]:
        """The numbers whose occurrence numbers differ by 2 in a bracket that holds both."""
        return self.pair.contradictions()

    @cached_property
    def family(self) -> Family:
        """The construction that serves the pair, at the given λ or at one that suits the pair."""
        lam = suitable_lambda(self.pair) if self.lam is None else proportional(self.lam)
        return best_family(lam, self.pair)

    def to_json(self) -> dict[str, Any]:
        lists = {"partitions": self.partitions, "shifts": self.shifts, "complete": self.complete}
        return {
            **self._evidence(),
            "brackets": self.brackets,
            "contradictions": [list(clash) for clash in self.contradictions],
            **(lists if self.shifts is not None else {}),
            "lambda": str(self.family.lam),
            "method": self.family.method,
            "exponent": float(self.family.exponent),
        }

    def rows(self) -> list[dict[str, Any]]:
        counts = self.pair.counts
        return [
            {
                "bracket": i + 1,
                "numbers": " ".join(map(str, numbers)),
                "occurrences": " ".join(str(counts[i, x - 1]) for x in numbers),
            }
            for i, numbers in enumerate(self.brackets)
        ]

    def _evidence(self) -> dict[str, Any]:
        cycles = {"odd_cycle": self.odd_cycle, "shift_cycle": self.shift_cycle}
        return {
            "p": self.p,
            "q": self.q,
            "partition": self.partition,
            "shift": self.shift,
            **{name: steps and [list(step) for step in steps] for name, steps in cycles.items()},
        }

    def document(self) -> dict[str, Any]:
        claim = {
            "contradiction_free": not self.contradictions,
            "partitionable": self.partition is not None,
            "shiftable": self.shift is not None,
        }
        return document("gadget", claim=claim, **self._evidence())


def gadget(
    p: int | None = None,
    q: int | None = None,
    *,
    lam: Lambda | None = None,
    all: bool = False,
    limit: int = 1000,
    time_limit: float = 60,
    out: StrPath | None = None,
) -> Gadget:
    """Search a consistent partition and a valid shift for (p, q), or for a pair that suits λ.

    ``all`` lists up to ``limit`` solutions of each kind. A timeout raises ``UndecidedError``.
    """
    pair, clock = _pair(p, q, lam), Clock.after(seconds(time_limit))
    most = whole("limit", limit, 1, MAX_SOLUTIONS) if all else 0
    require_writable(out)
    partitions, shifts = _partitions(pair, most + 1, clock), _shifts(pair, most + 1, clock)
    answer = Gadget(
        pair,
        partitions[0] if partitions else None,
        min(shifts, key=len) if shifts else None,
        None if partitions else odd_cycle(pair),
        None if shifts else shift_cycle(pair),
        lam,
        sorted(partitions[:most]) if all else None,
        sorted(shifts[:most]) if all else None,
        not all or max(len(partitions), len(shifts)) <= most,
    )
    _recheck(answer, clock)
    if out is not None:
        answer.save(out)
    return answer


def _pair(p: int | None, q: int | None, lam: Lambda | None) -> Pair:
    if p is None and q is None and lam is not None:
        return pair_for(proportional(lam), MAX_Q)
    if p is None or q is None:
        raise InputError("give both p and q, or a lambda")
    pair = Pair.of(p, q)
    if pair.q > MAX_Q:
        raise LimitError(f"the admissible pair has q={quote(pair.q)}, and the limit is {MAX_Q}")
    if lam is not None:
        best_family(proportional(lam), pair)  # refuses a λ that the pair cannot serve
    return pair


def _partitions(pair: Pair, most: int, clock: Clock) -> list[list[list[int]]]:
    """Number 1 is in the first block, so that mirror images count once."""
    rules = ["(not x0)", *(f"(xor x{x - 1} x{y - 1})" for x, y in pair.contradictions())]
    numbers = set(range(1, pair.q + 1))
    seconds = ({x + 1 for x in found} for found in assignments(pair.q, rules, most, clock))
    return [[sorted(numbers - block), sorted(block)] for block in seconds]


def _shifts(pair: Pair, most: int, clock: Clock) -> list[list[int]]:
    """Where x leads y by d in a bracket, σ(y) ≥ σ(x) + d − 1."""
    rules = []
    for x, leads in enumerate(pair.leads):
        by_one, by_two = (
            " ".join(f"x{y}" for y in np.flatnonzero(leads == lead)) for lead in (1, 2)
        )
        rules += [f"(=> x{x} (and true {by_one}))"] * bool(by_one)
        rules += [f"(and (not x{x}) {by_two})"] * bool(by_two)
    return [[x + 1 for x in found] for found in assignments(pair.q, rules, most, clock)]


def _recheck(answer: Gadget, clock: Clock) -> None:
    first = answer.document()
    others: list[dict[str, object]] = [{"partition": blocks} for blocks in answer.partitions or ()]
    others += [{"shift": shift} for shift in answer.shifts or ()]
    for change in [{}, *others]:
        if change:
            clock.require_time("checking the solutions")
        if not (verdict := verify_document(first | change)):
            raise CheckError(f"the answer for {answer.pair} failed its check: {verdict.reason}")
