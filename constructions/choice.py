"""From the options of ``build`` to a plan: the method, the pair and the size."""

from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, Self

from ..model.sequences import Pair, admissible_pairs
from ..support.arguments import one_of, whole
from ..support.clock import Clock
from ..support.errors import InputError, LimitError, UndecidedError, quote
from .families import METHODS, Family, Method, best_family, pairs_near, suitable_lambda
from .gadgets.binning import binned_words
from .gadgets.catalogue import UNPROVED_BINS, catalogue, wiring_to_build
from .gadgets.lossless import LosslessGadget, is_searchable
from .gadgets.wiring import Wiring
from .gadgets.word_search import smallest_words
from .plans.plan import Plan
from .plans.sizing import choose_plan, choose_word_plan
from .trials.attempt import try_gadget
from .trials.reading import WiringLike

MAX_Q = 100

_SMALL_Q = 21  # the pairs up to here are always candidates
_NEARLY_BEST = Fraction(995, 1000)
_DEFAULT_DEPTH = 2
_PROOF_SECONDS = 600  # for a wiring that is not in the catalogue
_CHOICES: tuple[Method | Literal["auto"], ...] = ("auto", *METHODS)


@dataclass(frozen=True)
class Request:
    """The options of ``build`` that decide on the graph. ``stages`` are levels or blocks."""

    lam: Fraction
    method: Method | Literal["auto"]
    stages: int | None = None
    depth: int | None = None
    drive: int | None = None
    wiring: WiringLike | None = None
    expand: bool = False

    @classmethod
    def of(
        cls,
        lam: Fraction,
        method: str,
        levels: int | None,
        depth: int | None,
        blocks: int | None,
        drive: int | None,
        wiring: WiringLike | None,
        expand: bool,
    ) -> Self:
        """Check the options, and let those that only one method has choose it."""
        chosen = one_of("method", method, _CHOICES)
        levels = None if levels is None else whole("levels", levels, 2, 10**4)
        depth = None if depth is None else whole("depth", depth, 1, 1000)
        blocks = None if blocks is None else whole("blocks", blocks, 1, 1000)
        drive = None if drive is None else whole("drive", drive, 1, 10**9)
        sizes_blocks = depth is not None or blocks is not None
        if chosen == "auto" and sizes_blocks:
            chosen = "blocks"
        elif chosen == "auto" and wiring is not None:
            chosen = "words"
        has_wrong_sizes = levels is not None if chosen == "blocks" else sizes_blocks
        if has_wrong_sizes:
            raise InputError("depth and blocks go with method='blocks', and levels with the others")
        if chosen == "words" and drive is not None:
            raise InputError("drive does not go with method='words', whose top never switches")
        if chosen != "words" and wiring is not None:
            raise InputError("a wiring goes with method='words'")
        return cls(lam, chosen, levels or blocks, depth, drive, wiring, expand)

    def plan(self, pair: tuple[int, int] | None) -> Plan:
        """The plan for this pair, or for the best small one."""
        given = None if pair is None else _given_pair(pair)
        if self.wiring is not None:
            return self._word_plan(_proved(self.wiring, given))
        family = self._best_family() if given is None else self._family(given)
        if family.method != "words":
            return self._other_plan(family)
        if self.method == "words":
            return self._plan_of_pair(family.pair)
        with suppress(LimitError):  # at this size, the paper's wiring may still fit
            return self._plan_of_pair(family.pair)
        return self._other_plan(best_family(self.lam, family.pair))

    def _other_plan(self, family: Family) -> Plan:
        return choose_plan(family, self.depth is not None, self.stages, self.drive, self.expand)

    def _plan_of_pair(self, pair: Pair) -> Plan:
        if pair in UNPROVED_BINS:
            plan = self._word_plan(binned_words(pair.sequence, UNPROVED_BINS[pair]))
            return replace(plan, is_proved=False)
        return self._word_plan(wiring_to_build(pair) or _searched_wiring(pair))

    def _word_plan(self, wiring: Wiring) -> Plan:
        family = Family("words", self.lam, Pair(wiring.sequence.p, wiring.q), wiring.length)
        return choose_word_plan(family, wiring, self.stages, self.expand)

    def _family(self, pair: Pair) -> Family:
        if self.method == "blocks":
            return Family("blocks", self.lam, pair, self.depth or _DEFAULT_DEPTH)
        if self.method != "auto":
            return Family(self.method, self.lam, pair)
        if self.drive is None and not pair.is_shiftable and pair in catalogue():
            return Family("words", self.lam, pair)
        return best_family(self.lam, pair)

    def _serves(self, pair: Pair) -> bool:
        if self.method == "levels":
            return pair.is_shiftable
        return self.method != "words" or pair.is_shiftable or pair in catalogue()

    def _best_family(self) -> Family:
        """The family of the first small pair whose exponent is nearly the best."""
        least_q = pairs_near(self.lam, MAX_Q)[0].q
        pairs = admissible_pairs(max(_SMALL_Q, min(MAX_Q, 3 * least_q // 2)))
        families = [
            self._family(pair) for pair in pairs if pair.mu > self.lam and self._serves(pair)
        ]
        if not families:
            need = "a shift" if self.method == "levels" else "a small gadget"
            raise InputError(
                f"no pair with {need} serves lambda={self.lam}: choose mixed, relays or blocks"
            )
        enough = max(family.exponent.lower for family in families) * _NEARLY_BEST
        return next(family for family in families if family.exponent.lower >= enough)


def lambda_for(pair: tuple[int, int] | None) -> Fraction:
    """The λ of a construction for which none was given."""
    if pair is None:
        raise InputError("give lambda, such as 1/3, or a pair, such as (5, 7)")
    return suitable_lambda(_given_pair(pair))


def _given_pair(pair: tuple[int, int]) -> Pair:
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise InputError(f"pair={quote(pair)} is not allowed: give two numbers (p, q)")
    given = Pair.of(*pair)
    if given.q > MAX_Q:
        raise LimitError(f"the admissible pair has q={quote(given.q)}; the limit is {MAX_Q}")
    return given


def _searched_wiring(pair: Pair) -> Wiring:
    """The first words that have an invariant."""
    try:
        found = smallest_words(pair, Clock.after(_PROOF_SECONDS)) if is_searchable(pair) else None
    except UndecidedError:  # whose advice names an option that `build` does not have
        raise UndecidedError(
            f"undecided: no lossless gadget for {pair} was found in {_PROOF_SECONDS} s: "
            "choose mixed, relays or blocks"
        ) from None
    if found is None:
        raise LimitError(
            f"no lossless gadget for {pair} is known that is small enough to build: "
            "choose mixed, relays or blocks"
        )
    LosslessGadget(pair, found).checked()
    return found.wiring


def _proved(wiring: WiringLike, pair: Pair | None) -> Wiring:
    """The user's wiring, once it is proved to run on any number of levels."""
    numbers = () if pair is None else (pair.p, pair.q)
    trial = try_gadget(*numbers, wiring=wiring, time_limit=_PROOF_SECONDS)
    if not trial.works or trial.wiring is None:
        raise InputError(f"the wiring does not work: {trial.reason}")
    return trial.wiring
