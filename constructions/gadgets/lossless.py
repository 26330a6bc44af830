"""A lossless gadget for every pair. docs/gadget-proofs.md has the mathematics.

The search tries words with binned letters, in rising order of size, until some have an invariant
(word_search.py). A seeded walk then merges their groups (merging.py). The period of an invariant
grows as a power of p, so larger pairs often get only the contraction, which takes no time.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from ...model.sequences import Pair
from ...support.clock import Clock
from ...support.errors import CheckError, LimitError, UndecidedError
from ...support.result import Certified, document
from ..acceptance import require_accepted
from ..families import contracting_length
from .catalogue import Entry, catalogue
from .invariant import (
    Invariant,
    checking_seconds,
    least_invariant,
    periods_for,
    shortest_invariant,
)
from .merging import Merger
from .spelling import MAX_GROUPS
from .wiring import Wiring
from .word_search import smallest_words, whole_words

_MAX_DIGITS = 1000  # a longer number of classes is written as a power
_MAX_SHIFTABLE_Q = 600
_MAX_OTHER_Q = 100
_MAX_MU = Fraction(4, 5)
"""Beyond these limits, no words that the checker could take have run, so none are searched."""

_WALK_SHARE = 0.9  # of the time; the rest shortens the period


@dataclass(frozen=True, repr=False)
class LosslessGadget(Certified):
    """A gadget in which every switch is used, with a proof that it runs on any number of levels.

    Its levels need no relays, so its graphs reach the exponent ln(q/p) / ln r in full.

    Parameters
    ----------
    pair
        The pair (p, q) that it serves.
    invariant
        The wiring and the table that proves it. Without one, the gadget consists of all words
        that are long enough to contract.
    timed_out
        Whether the time limit ended the search for a smaller one. ``advice`` says what to try.

    Examples
    --------
    >>> sb.gadget(3, 5, lossless=True).lossless
    LosslessGadget(length=2, classes=10, evidence=invariant, period=1, regular=True)
    >>> sb.gadget(99, 101, lossless=True).lossless.length
    840
    """

    pair: Pair
    invariant: Invariant | None = None
    timed_out: bool = False

    @property
    def advice(self) -> str | None:
        """If the time ran out, that it did and what to try."""
        if not self.timed_out:
            return None
        return "The time ran out in the search for a smaller gadget. Try a longer --time-limit."

    @property
    def evidence(self) -> Literal["invariant", "contraction"]:
        """Why it runs on any number of levels."""
        return "contraction" if self.invariant is None else "invariant"

    @property
    def wiring(self) -> Wiring | None:
        """The links between two levels. Words that contract are too many to list."""
        return None if self.invariant is None else self.invariant.wiring

    @property
    def length(self) -> int:
        """The length of the words."""
        return contracting_length(self.pair) if self.wiring is None else self.wiring.length

    @property
    def classes(self) -> int:
        """The classes of a level, per colour. Up to a million digits are computed."""
        if self.wiring is not None:
            return self.wiring.classes
        if self._digits() > 10**6:
            raise LimitError(f"the {self._classes_text()} classes have over a million digits")
        power: int = self.pair.q**self.length
        return power

    def _digits(self) -> float:
        return self.length * math.log10(self.pair.q)

    def _classes_text(self) -> str:
        if self.wiring is None and self._digits() > _MAX_DIGITS:
            return f"{self.pair.q}^{self.length}"
        return str(self.classes)

    def to_json(self) -> dict[str, Any]:
        found: dict[str, Any] = {
            "length": self.length,
            "classes": self._classes_text(),
            "evidence": self.evidence,
            "timed_out": self.timed_out,
            "advice": self.advice,
        }
        if self.invariant is not None:
            found["period"] = self.invariant.period
            found["regular"] = self.invariant.wiring.is_regular
            found["wiring"] = self.invariant.wiring.spelled()
        return found

    def rows(self) -> list[dict[str, Any]]:
        if self.wiring is None:
            return super().rows()
        return [{"group": name, "follows": line} for name, line in self.wiring.spelled().items()]

    def document(self) -> dict[str, Any]:
        evidence: dict[str, Any] = {"p": self.pair.p, "q": self.pair.q}
        if self.invariant is not None:
            evidence = self.invariant.wiring.fields() | self.invariant.fields()
        claim = {"length": self.length, "classes": self._classes_text()}
        return document("lossless-gadget", claim=claim, evidence=self.evidence, **evidence)

    def checked(self) -> "LosslessGadget":
        """This gadget, once the independent checker has accepted its certificate."""
        require_accepted(self.document(), f"the gadget for {self.pair}")
        return self


def smallest_gadget(
    pair: Pair, clock: Clock, *, fresh: bool = False, seed: int = 0, goal: int = 1
) -> LosslessGadget:
    """The smallest gadget that is proved in time. Contraction needs no time at all."""
    entry = None if fresh else catalogue().get(pair)
    found = LosslessGadget(pair)
    try:
        if entry is not None:
            found = LosslessGadget(pair, _invariant_of(entry, clock))
        elif is_searchable(pair):
            found = _search(pair, clock, seed, goal)
    except UndecidedError:
        found = LosslessGadget(pair, timed_out=True)
    return found.checked()


def _invariant_of(entry: Entry, clock: Clock) -> Invariant:
    if entry.leads is not None:
        return Invariant.of_symbols(entry.smallest(), entry.least_lead, entry.leads)
    invariant = least_invariant(entry.smallest(), entry.period, clock)
    if invariant is None:
        raise CheckError(f"the catalogue's wiring for {entry.pair} has no invariant")
    return invariant


def is_searchable(pair: Pair) -> bool:
    """Whether a search for a small gadget has a chance."""
    if pair.is_shiftable:
        return pair.q <= _MAX_SHIFTABLE_Q
    return pair.q <= _MAX_OTHER_Q and pair.mu <= _MAX_MU


def _search(pair: Pair, clock: Clock, seed: int, goal: int) -> LosslessGadget:
    """Find words that run, and merge them down to ``goal`` groups or as far as time allows."""
    words = smallest_words(pair, clock)
    if words is None:
        return LosslessGadget(pair)
    spare = clock.earlier(checking_seconds(words.wiring, words.period))
    merger = Merger(words, seed, spare.share(_WALK_SHARE))
    timed_out = not merger.shrink(goal)
    found = merger.result()
    shorter = [
        period for period in periods_for(pair.sequence, merger.groups) if period < found.period
    ]
    try:
        found = shortest_invariant(found.wiring, shorter, clock) or found
    except UndecidedError:
        timed_out = True
    return LosslessGadget(pair, found, timed_out)


def word_gadget(pair: Pair, length: int, clock: Clock) -> LosslessGadget:
    """All words of this length, with no classes merged."""
    groups_fit = (length - 1) * math.log(pair.q) <= math.log(MAX_GROUPS + 0.5)
    if not (groups_fit and pair.q <= _MAX_SHIFTABLE_Q):
        raise LimitError(
            f"words of length {length} for {pair} are beyond the limits of {MAX_GROUPS:,} groups "
            f"and q = {_MAX_SHIFTABLE_Q}: leave the length out"
        )
    invariant = None
    if length == 2 and pair.is_shiftable and periods_for(pair.sequence, pair.q):
        invariant = least_invariant(Wiring.of_shift(pair.sequence, pair.standard_shift()), 1, clock)
    invariant = invariant or whole_words(pair.sequence, length, clock)
    if invariant is None:
        raise UndecidedError(
            f"undecided: no invariant was found for the words of length {length} for {pair}; "
            "try longer words, or leave the length out"
        )
    return LosslessGadget(pair, invariant).checked()
