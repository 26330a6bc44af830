"""Searching a control gadget for a pair: z3 finds partitions and shifts, plain code checks them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from ...model.rule import Lambda, proportional
from ...model.sequences import Pair
from ...support.arguments import seconds, whole
from ...support.clock import Clock
from ...support.errors import InputError, LimitError, quote
from ...support.files import StrPath, require_writable
from ...support.result import Certified, document
from ..acceptance import require_accepted
from ..families import Family, best_family, pair_for, suitable_lambda
from .lossless import LosslessGadget, smallest_gadget, word_gadget
from .obstructions import Step, odd_cycle, shift_cycle
from .ranges import as_json, numbers_of, spelled
from .solving import find_partitions, find_shifts, least_shift
from .wiring import Wiring

MAX_Q = 600
"""Up to this q, z3 searches and the brackets are listed. Larger pairs get the closed forms."""

MAX_CLOSED_Q = 10**13
MAX_SOLUTIONS = 100_000


@dataclass(frozen=True, repr=False)
class Gadget(Certified):
    """Which gadgets an admissible pair has. Numbers run from 1.

    Parameters
    ----------
    pair
        The admissible pair.
    partition, shift
        Two consistent blocks, and the fewest numbers to shift. None if there is none.
    odd_cycle, shift_cycle
        Where a search found none, the steps (x, y, bracket) that show why.
    lam
        The λ that was asked for, if any.
    partitions, shifts, complete
        All solutions, if they were asked for, and whether the limit left the lists whole.
    searched
        False if the partition and the shift come from the proved closed forms.
    lossless
        The lossless gadget, if it was asked for. ``document`` is then its certificate.

    Examples
    --------
    >>> found = sb.gadget(3, 5)
    >>> found.contradictions
    [(3, 5)]
    >>> found.shift
    [5]
    """

    pair: Pair
    partition: Sequence[Sequence[int]] | None
    shift: Sequence[int] | None
    odd_cycle: list[Step] | None
    shift_cycle: list[Step] | None
    lam: Lambda | None = None
    partitions: list[list[list[int]]] | None = None
    shifts: list[list[int]] | None = None
    complete: bool = True
    searched: bool = True
    lossless: LosslessGadget | None = None

    @property
    def p(self) -> int:
        """The size of a bracket."""
        return self.pair.p

    @property
    def q(self) -> int:
        """The number of inputs."""
        return self.pair.q

    @property
    def is_listed(self) -> bool:
        """Whether the pair is small enough for ``brackets`` and ``contradictions``."""
        return self.q <= MAX_Q

    def _listed_pair(self) -> Pair:
        if not self.is_listed:
            raise LimitError(f"the brackets of {self.pair} are too many: the limit is q = {MAX_Q}")
        return self.pair

    @property
    def brackets(self) -> list[list[int]]:
        """One period of the control sequence."""
        return [list(bracket) for bracket in self._listed_pair().sequence.brackets]

    @cached_property
    def contradictions(self) -> list[tuple[int, int]]:
        """The numbers whose occurrence numbers differ by 2 in a bracket that holds both."""
        return self._listed_pair().contradictions()

    @property
    def wiring(self) -> Wiring | None:
        """The wiring of the lossless gadget if that was asked for, and else the paper's."""
        if self.lossless is not None:
            return self.lossless.wiring
        if self.shift is None:
            return None
        return Wiring.of_shift(self._listed_pair().sequence, self.shift)

    @cached_property
    def _exact_lambda(self) -> Fraction:
        return suitable_lambda(self.pair) if self.lam is None else proportional(self.lam)

    @cached_property
    def family(self) -> Family:
        """The construction that serves the pair, at the given λ or at one that suits the pair."""
        if self.lossless is not None:
            return Family("words", self._exact_lambda, self.pair, self.lossless.length)
        return best_family(self._exact_lambda, self.pair)

    @property
    def lossless_exponent(self) -> float:
        """The exponent that a lossless gadget reaches at that λ. Every pair has one."""
        return float(replace(self.family, method="words").exponent)

    def to_json(self) -> dict[str, Any]:
        found = {**self._evidence(), "brackets": None, "contradictions": None}
        if self.is_listed:
            found["brackets"] = self.brackets
            found["contradictions"] = [list(clash) for clash in self.contradictions]
        if self.shifts is not None:
            found |= {
                "partitions": self.partitions,
                "shifts": self.shifts,
                "complete": self.complete,
            }
        found |= self._claim()
        found["searched"] = self.searched
        found["lambda"] = str(self.family.lam)
        found["method"] = self.family.method
        found["exponent"] = float(self.family.exponent)
        found["lossless_exponent"] = self.lossless_exponent
        if self.lossless is not None:
            found["lossless"] = self.lossless.to_json()
            found |= {"timed_out": self.lossless.timed_out, "advice": self.lossless.advice}
        return found

    def scalars(self) -> dict[str, Any]:
        """The answer in brief, with the partition and the shift written out."""
        blocks = " | ".join(map(spelled, self.partition or ()))
        return {
            "p": self.p,
            "q": self.q,
            "partition": blocks or None,
            "shift": None if self.shift is None else spelled(self.shift),
            **(self.lossless.scalars() if self.lossless else {}),
            "lambda": str(self.family.lam),
            "method": self.family.method,
            "exponent": float(self.family.exponent),
        }

    def rows(self) -> list[dict[str, Any]]:
        if self.lossless is not None:
            return self.lossless.rows()
        if not self.is_listed:
            return super().rows()
        counts = self.pair.counts
        return [
            {
                "bracket": i + 1,
                "numbers": " ".join(map(str, numbers)),
                "occurrences": " ".join(str(counts[i, x - 1]) for x in numbers),
            }
            for i, numbers in enumerate(self.brackets)
        ]

    def _claim(self) -> dict[str, bool]:
        is_free = not self.contradictions if self.searched else self.pair.is_contradiction_free
        return {
            "contradiction_free": is_free,
            "partitionable": self.partition is not None,
            "shiftable": self.shift is not None,
        }

    def _evidence(self) -> dict[str, Any]:
        return {
            "p": self.p,
            "q": self.q,
            "partition": self.partition and [as_json(block) for block in self.partition],
            "shift": None if self.shift is None else as_json(self.shift),
            "odd_cycle": self.odd_cycle and [list(step) for step in self.odd_cycle],
            "shift_cycle": self.shift_cycle and [list(step) for step in self.shift_cycle],
        }

    def document(self) -> dict[str, Any]:
        if self.lossless is not None:
            return self.lossless.document()
        if self.searched:
            return document("gadget", claim=self._claim(), **self._evidence())
        return document("gadget", claim=self._claim(), p=self.p, q=self.q, evidence="closed-forms")


def gadget(
    p: int | None = None,
    q: int | None = None,
    *,
    lam: Lambda | None = None,
    all: bool = False,
    limit: int = 1000,
    lossless: bool = False,
    length: int | None = None,
    fresh: bool = False,
    seed: int = 0,
    time_limit: float = 60,
    out: StrPath | None = None,
) -> Gadget:
    """Find the control gadgets of a pair: the paper's, or a lossless one.

    A control gadget joins two levels of a lower-bound graph, so that p of a node's q inputs switch
    between two of its own switches. The paper's gadget needs a *shift*, which half of all pairs
    lack. A *lossless* gadget exists for every pair.

    Up to q = 600, z3 searches the partition and the smallest shift, and plain code checks its
    answer. Larger pairs, up to q = 10^13, and ``lossless`` use the closed forms.

    Parameters
    ----------
    p, q
        The pair. It is made admissible: the reduced fraction, doubled if its sum is odd.
    lam
        The λ for the exponent. Alone, it chooses the first pair within 0.1% of f(λ).
    all, limit
        List the partitions and the shifts, up to ``limit`` of each.
    lossless
        Also give the smallest lossless gadget that is known or found in time, with its proof.
    length
        With ``lossless``: take all words of this length, and merge no classes.
    fresh, seed
        With ``lossless``: search anew even if the catalogue has the pair, with this seed.
    time_limit
        In seconds. When it passes, z3's search raises ``UndecidedError``, and the search for a
        lossless gadget returns the best so far.
    out
        A file for the certificate.

    Examples
    --------
    >>> sb.gadget(5, 7).shift is None
    True
    >>> sb.gadget(5, 7, lossless=True).lossless.classes
    84
    """
    pair = _pair(p, q, lam)
    clock = Clock.after(seconds(time_limit))
    most = whole("limit", limit, 1, MAX_SOLUTIONS) if all else 0
    seed = whole("seed", seed, 0)
    if not lossless and (length is not None or fresh or seed):
        raise InputError("length, fresh and seed go with lossless")
    if length is not None:
        length = whole("length", length, 1, 1000)
    if all and pair.q > MAX_Q:
        raise LimitError(f"all solutions are listed only up to q = {MAX_Q}, and q is {pair.q}")
    require_writable(out)
    if all or (pair.q <= MAX_Q and not lossless):
        answer = _searched(pair, lam, most, clock)
    else:
        answer = _closed_forms(pair, lam)
    _recheck(answer, clock)
    if length is not None:
        answer = replace(answer, lossless=word_gadget(pair, length, clock))
    elif lossless:
        answer = replace(answer, lossless=smallest_gadget(pair, clock, fresh=fresh, seed=seed))
    if out is not None:
        answer.save(out)
    return answer


def _pair(p: int | None, q: int | None, lam: Lambda | None) -> Pair:
    if p is None and q is None and lam is not None:
        return pair_for(proportional(lam), MAX_Q)
    if p is None or q is None:
        raise InputError("give both p and q, or a lambda")
    pair = Pair.of(p, q)
    if pair.q > MAX_CLOSED_Q:
        raise LimitError(f"the admissible pair has q={quote(pair.q)}, and the limit is 10^13")
    if lam is not None:
        best_family(proportional(lam), pair)  # refuses a λ that the pair cannot serve
    return pair


def _closed_forms(pair: Pair, lam: Lambda | None) -> Gadget:
    partition = None
    if pair.is_contradiction_free:
        partition = [numbers_of(range(1, pair.q + 1)), []]
    elif pair.is_partitionable:
        middle = pair.middle_block()
        rest = numbers_of(range(1, middle.start), range(middle.stop, pair.q + 1))
        partition = [rest, numbers_of(middle)]
    shift = numbers_of(*pair.shifted_runs()) if pair.is_shiftable else None
    return Gadget(pair, partition, shift, None, None, lam, searched=False)


def _searched(pair: Pair, lam: Lambda | None, most: int, clock: Clock) -> Gadget:
    """z3's answer, with up to ``most`` solutions of each kind listed."""
    partitions = find_partitions(pair, most + 1, clock)
    shifts = find_shifts(pair, most + 1, clock)
    answer = Gadget(
        pair,
        partition=partitions[0] if partitions else None,
        shift=least_shift(pair) if shifts else None,
        odd_cycle=None if partitions else odd_cycle(pair),
        shift_cycle=None if shifts else shift_cycle(pair.sequence),
        lam=lam,
    )
    if not most:
        return answer
    return replace(
        answer,
        partitions=sorted(partitions[:most]),
        shifts=sorted(shifts[:most]),
        complete=len(partitions) <= most and len(shifts) <= most,
    )


def _recheck(answer: Gadget, clock: Clock) -> None:
    subject = f"the answer for {answer.pair}"
    first = answer.document()
    require_accepted(first, subject)
    others: list[dict[str, object]] = [{"partition": blocks} for blocks in answer.partitions or ()]
    others += [{"shift": shift} for shift in answer.shifts or ()]
    for change in others:
        clock.require_time("checking the solutions")
        require_accepted(first | change, subject)
