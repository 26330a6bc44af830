"""The trial of a wiring, whose classes may switch in any order that keeps to the brackets."""

from collections.abc import Iterator
from itertools import zip_longest
from math import floor

from ...model.sequences import Pair
from ...support.clock import Clock
from ...support.errors import UndecidedError
from ..acceptance import require_accepted
from ..gadgets.invariant import Invariant, least_invariant, periods_for
from ..gadgets.lossless import LosslessGadget
from ..gadgets.wiring import Wiring
from .answer import Trial
from .stalls import MAX_SWITCHES, Stall, find_stall

_MOST_LEVELS = 24  # on which a stall is looked for


def try_wiring(wiring: Wiring, clock: Clock) -> Trial:
    """Look in turn for an invariant with a longer period, and for a stall in a longer run."""
    periods = periods_for(wiring.sequence, wiring.groups)
    for period, scope in zip_longest(periods, _stall_scopes(wiring)):
        if period is not None and (invariant := least_invariant(wiring, period, clock)):
            return _works(invariant)
        if scope is not None:
            levels, brackets = scope
            if stall := _shallowest_stall(wiring, levels, brackets, clock):
                return _stalled(stall)
    raise UndecidedError("undecided: within the limits, the wiring has no invariant and no stall")


def _stall_scopes(wiring: Wiring) -> Iterator[tuple[int, int]]:
    """Ever more levels and brackets, while their switches fit into one search."""
    sequence = wiring.sequence
    # Each level has p/q times the switches of the one below, so they sum to q/(q−p) times those.
    most_brackets = floor(MAX_SWITCHES / wiring.classes * (1 - sequence.p / sequence.q))
    levels = 4
    brackets = min(sequence.period, most_brackets)
    while 0 < brackets <= most_brackets:
        yield levels, brackets
        levels = min(_MOST_LEVELS, levels + 2)
        brackets *= 2


def _shallowest_stall(wiring: Wiring, levels: int, brackets: int, clock: Clock) -> Stall | None:
    """A stall on as few levels as possible. More levels keep every stall of fewer."""
    found = find_stall(wiring, levels, brackets, clock)
    while found and found.levels > 2:
        shallower = find_stall(wiring, found.levels - 1, brackets, clock)
        if shallower is None:
            break
        found = shallower
    return found


def _works(invariant: Invariant) -> Trial:
    sequence = invariant.wiring.sequence
    gadget = LosslessGadget(Pair(sequence.p, sequence.q), invariant).checked()
    reason = "it is lossless, and runs on any number of levels"
    return Trial("wiring", sequence.p, sequence.q, reason, gadget, wiring=invariant.wiring)


def _stalled(stall: Stall) -> Trial:
    require_accepted(stall.document(), "the stall")
    sequence = stall.wiring.sequence
    late_input = stall.cycle[1]
    return Trial(
        "wiring",
        sequence.p,
        sequence.q,
        f"on {stall.levels} levels it stalls at {stall.place()}",
        bracket=stall.bracket,
        cycle=stall.constraints(),
        numbers=[late_input.member % sequence.q + 1],
        wiring=stall.wiring,
        stall=stall,
    )
