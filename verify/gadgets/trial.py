"""Trying the user's own shift, partition, control sequence or wiring."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, Literal

import numpy as np

from ...model.constructions.spelling import MAX_SHIFT, read_wiring
from ...model.constructions.wiring import Wiring, group_name
from ...model.graph import Array
from ...model.sequences import ControlSequence, Pair
from ...support.arguments import seconds, whole
from ...support.clock import Clock
from ...support.errors import CheckError, InputError, LimitError, UndecidedError, quote, warn
from ...support.files import StrPath, require_writable, write_document
from ...support.result import Result
from ..checker import verify_document
from .invariant import least_invariant
from .lossless import LosslessGadget
from .merging import periods_for
from .obstructions import shift_cycle, shift_gains
from .runs_of_numbers import spelled
from .stalls import MAX_SWITCHES, Stall, find_stall
from .wiring_files import Brackets, Numbers, WiringLike, read_lists, read_numbers, wiring_lines

MAX_Q = 100
MAX_BRACKETS = 1000

_MOST_LEVELS = 24  # on which a stall is looked for


@dataclass(frozen=True, repr=False)
class Trial(Result):
    """Whether a user's gadget works, and where it stalls if it does not.

    Parameters
    ----------
    tried
        What was given: a shift, a partition, a sequence or a wiring.
    p, q
        The size of a bracket, and the number of inputs.
    reason
        The verdict in words.
    gadget
        The proof that it runs on any number of levels, if it works.
    bracket
        Where it stalls, counted from 1.
    cycle
        The constraints that cannot all hold, in words. A faulty sequence needs none.
    numbers
        The numbers of that bracket which are at fault.
    wiring
        The wiring that was tried, if it came to one.
    stall
        For a wiring, the switches that wait for each other.

    Examples
    --------
    >>> trial = sb.try_gadget(3, 5, shift=[])
    >>> trial.works, trial.bracket, trial.numbers
    (False, 3, [3, 5])
    """

    tried: Literal["shift", "partition", "sequence", "wiring"]
    p: int
    q: int
    reason: str
    gadget: LosslessGadget | None = None
    bracket: int | None = None
    cycle: list[str] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    wiring: Wiring | None = None
    stall: Stall | None = None

    @property
    def works(self) -> bool:
        """Whether it is proved to run on any number of levels."""
        return self.gadget is not None

    def __bool__(self) -> bool:
        return self.works

    def to_json(self) -> dict[str, Any]:
        return {
            "works": self.works,
            "tried": self.tried,
            "p": self.p,
            "q": self.q,
            "reason": self.reason,
            "bracket": self.bracket,
            "numbers": self.numbers,
            "cycle": self.cycle,
            "levels": self.stall and self.stall.levels,
            "lossless": self.gadget and self.gadget.to_json(),
        }

    def rows(self) -> list[dict[str, Any]]:
        steps = [{"step": step, "constraint": line} for step, line in enumerate(self.cycle, 1)]
        return steps or super().rows()


def try_gadget(
    p: int | None = None,
    q: int | None = None,
    *,
    shift: Numbers | None = None,
    partition: Brackets | None = None,
    sequence: Brackets | None = None,
    wiring: WiringLike | None = None,
    time_limit: float = 60,
    out: StrPath | None = None,
) -> Trial:
    """Say whether your own gadget works, and if not, at which bracket it stalls and why.

    A shift, a partition and a sequence are tried in the paper's gadget, with its schedule in
    rounds. A wiring may switch in any order that wastes nothing.

    Parameters
    ----------
    p, q
        The pair. They may be left out if the sequence or the wiring's file has them.
    shift
        The numbers to shift: ``[5]`` or ``"1, 6..7"``.
    partition
        Two blocks, either of which may be the shifted one: ``[[1, 2, 3], [4, 5]]`` or
        ``"1..3 | 4 5"``.
    sequence
        One period of brackets, instead of the paper's: ``"(12)(23)(34)(41)"``, or lists. It may
        go with any of the other three. Alone, it is tried with the best shift.
    wiring
        What each class follows: ``{"A": "A B+1 …", …}``, the lines ``A: A B+1 …`` as text or in a
        file, a ``Wiring``, or the file of a certificate.
    time_limit
        In seconds. With neither a proof nor a stall by then, ``UndecidedError`` is raised.
    out
        A file for the certificate of a gadget that works, or of a wiring that stalls.

    Examples
    --------
    >>> sb.try_gadget(3, 5, shift=[5]).works
    True
    >>> sb.try_gadget(sequence="(12)(34)").reason
    'in bracket 3, number 1 has the wrong colour: it must rest for an even number of brackets'
    """
    clock = Clock.after(seconds(time_limit))
    given = [value for value in (shift, partition, wiring) if value is not None]
    if len(given) > 1 or (not given and sequence is None):
        raise InputError("give one of shift, partition and wiring, or a sequence, or both")
    require_writable(out, inputs=[wiring])
    lines, known = ({}, {}) if wiring is None else wiring_lines(wiring)
    brackets, q = _brackets(p, q, sequence, known)
    answer = _faulty_sequence(brackets, q)
    if answer is None:
        control = ControlSequence(q, tuple(map(tuple, brackets)))
        if wiring is not None:
            answer = try_wiring(read_wiring(control, lines), clock)
        elif shift is not None:
            answer = _try_shifts(control, _marks(q, read_numbers("shift", shift, q)), clock)
        elif partition is not None:
            answer = _try_partition(control, read_lists("partition", partition, q), clock)
        else:
            answer = _try_sequence(control, clock)
    if out is not None:
        _save(answer, out)
    return answer


def _save(answer: Trial, out: StrPath) -> None:
    evidence = answer.gadget or answer.stall
    if evidence is None:
        warn(f"{out} was not written: a {answer.tried} that fails has no certificate")
    else:
        write_document(out, evidence.document())


def _brackets(
    p: Any, q: Any, sequence: Any, known: Mapping[str, object]
) -> tuple[list[list[int]], int]:
    """The brackets to try, and q. The arguments may come from a file, so nothing is assumed."""
    if (p is None) != (q is None):
        raise InputError("give both p and q, or neither")
    if sequence is None and known.get("brackets") is not None:
        sequence = known["brackets"]
    if p is None:
        p, q = known.get("p"), known.get("q")
    if sequence is None:
        if p is None or q is None:
            raise InputError("give p and q, or a sequence")
        pair = Pair.of(p, q)
        _require_small(pair.q, 0)
        return [list(bracket) for bracket in pair.sequence.brackets], pair.q
    brackets = read_lists("the sequence", sequence, None if q is None else whole("q", q, 2))
    if not brackets or not brackets[0]:
        raise InputError("the sequence starts with no bracket: give one such as (1 2)(2 3)")
    if p is not None and p != len(brackets[0]):
        raise InputError(f"p is {quote(p)}, but the first bracket has {len(brackets[0])} numbers")
    q = q or max(max(bracket, default=0) for bracket in brackets)
    _require_small(q, len(brackets))
    return brackets, q


def _require_small(q: int, brackets: int) -> None:
    if q > MAX_Q or brackets > MAX_BRACKETS:
        raise LimitError(f"a trial takes q up to {MAX_Q}, and up to {MAX_BRACKETS:,} brackets")


def _faulty_sequence(brackets: list[list[int]], q: int) -> Trial | None:
    """The first place at which the brackets are no control sequence that wastes nothing."""
    p = len(brackets[0])

    def fault(index: int, numbers: list[int], reason: str) -> Trial:
        return Trial("sequence", p, q, reason, bracket=index, numbers=numbers)

    last_seen: dict[int, int] = {}
    for index, bracket in enumerate(brackets + brackets, 1):  # the second period closes the gaps
        if len(set(bracket)) != p or len(bracket) != p:
            return fault(index, bracket, f"bracket {index} does not hold {p} different numbers")
        for number in bracket:
            if number in last_seen and (index - last_seen[number]) % 2 == 0:
                reason = f"in bracket {index}, number {number} has the wrong colour"
                return fault(
                    index, [number], f"{reason}: it must rest for an even number of brackets"
                )
            last_seen[number] = index
    turns = Counter(number for bracket in brackets for number in bracket)
    rarest = min(range(1, q + 1), key=turns.__getitem__)
    commonest = max(range(1, q + 1), key=turns.__getitem__)
    if turns[rarest] != turns[commonest]:
        reason = (
            f"in a period, number {commonest} occurs {turns[commonest]} times and number {rarest} "
            f"occurs {turns[rarest]} times, but all classes of a level must switch equally often"
        )
        return fault(len(brackets), [commonest, rarest], reason)
    if p == q:
        return fault(1, [], "every input switches in every bracket, so a level gains nothing")
    # A number whose first bracket is an even one starts in conflict.
    conflicts = p + int(ControlSequence(q, tuple(map(tuple, brackets))).inverted.sum())
    if 2 * conflicts != p + q:
        index = 1 if 2 * conflicts < p + q else 2
        found = min(conflicts, p + q - conflicts)
        reason = f"after bracket {index}, only {found} inputs are in conflict, and not (p+q)/2"
        return fault(index, [], reason)
    return None


def _marks(q: int, numbers: Sequence[int]) -> Array:
    """For each number, 1 if it is among these."""
    return np.isin(np.arange(1, q + 1), numbers).astype(np.int64)


def first_clash(
    sequence: ControlSequence, shifts: Array, among: Sequence[int] | None = None
) -> tuple[int, int, int] | None:
    """The first bracket in which some x is two rounds ahead of some y, with that x and y."""
    watched = sequence.present
    if among is not None:
        watched = watched & (_marks(sequence.q, among) == 1)
    for index, rounds in enumerate(np.ma.masked_array(sequence.counts + shifts, ~watched), 1):
        if rounds.count() and rounds.max() - rounds.min() >= 2:
            return index, int(rounds.argmax()) + 1, int(rounds.argmin()) + 1
    return None


def _round_cycle(sequence: ControlSequence, shifts: Array, index: int, x: int, y: int) -> list[str]:
    """Why the paper's schedule cannot run a bracket in which x is two rounds ahead of y."""
    counts = sequence.counts[index - 1]
    ahead = counts[x - 1] + shifts[x - 1]
    behind = counts[y - 1] + shifts[y - 1]
    return [
        f"switch {counts[x - 1]} of number {x} needs round {ahead} of group {group_name(x - 1)}",
        f"round {ahead} opens only after round {behind + 1} of group {group_name(y - 1)}",
        f"that round would waste a switch, unless number {y} has made its switch {counts[y - 1]}",
        f"that switch is in bracket {index}, and is made together with that of number {x}",
    ]


def _try_shifts(sequence: ControlSequence, shifts: Array, clock: Clock) -> Trial:
    wiring = Wiring.of_words(sequence, 2, shifts)
    clash = first_clash(sequence, shifts)
    if clash is None:
        return replace(try_wiring(wiring, clock), tried="shift")
    index, x, y = clash
    return Trial(
        "shift",
        sequence.p,
        sequence.q,
        f"the paper's schedule stalls at bracket {index}, where {x} is two rounds ahead of {y}",
        bracket=index,
        cycle=_round_cycle(sequence, shifts, index, x, y),
        numbers=[x, y],
        wiring=wiring,
    )


def _try_partition(sequence: ControlSequence, blocks: list[list[int]], clock: Clock) -> Trial:
    q = sequence.q
    if len(blocks) != 2 or sorted(blocks[0] + blocks[1]) != list(range(1, q + 1)):
        raise InputError(f"a partition has two blocks, which hold each number from 1 to {q} once")
    unshifted = np.zeros(q, dtype=np.int64)
    for block in blocks:
        if clash := first_clash(sequence, unshifted, block):
            index, x, y = clash
            return Trial(
                "partition",
                sequence.p,
                q,
                f"the block {spelled(sorted(block))} is not consistent: in bracket {index}, "
                f"{x} is two rounds ahead of {y}",
                bracket=index,
                cycle=_round_cycle(sequence, unshifted, index, x, y),
                numbers=[x, y],
                wiring=Wiring.of_words(sequence, 2, unshifted),
            )
    trials = []
    for block in sorted(blocks, key=len):
        trial = _try_shifts(sequence, _marks(q, block), clock)
        reason = f"with {spelled(sorted(block))} shifted, {trial.reason}"
        trials.append(replace(trial, tried="partition", reason=reason))
        if trial.works:
            return trials[-1]
    furthest = max(trials, key=lambda trial: trial.bracket or 0)
    verdict = "the blocks are consistent, but neither is a shift"
    return replace(furthest, reason=f"{verdict}: {furthest.reason}")


def _try_sequence(sequence: ControlSequence, clock: Clock) -> Trial:
    """Try the least shift, which may delay a number by several rounds."""
    steps = shift_cycle(sequence)
    if steps:
        return Trial(
            "sequence",
            sequence.p,
            sequence.q,
            "the brackets are a control sequence, but it has no shift: these constraints sum to "
            "0 ≥ 1 or more",
            bracket=max(index for _, _, index in steps),
            cycle=[shift_constraint(sequence, *step) for step in steps],
            numbers=[x for x, _, _ in steps],
            wiring=Wiring.of_shift(sequence, ()),
        )
    gains = shift_gains(sequence)
    shifts = np.zeros(sequence.q, dtype=np.int64)
    for _ in range(sequence.q):
        shifts = (shifts[:, None] + gains).max(axis=0)
    if shifts.max() > MAX_SHIFT:
        raise LimitError(f"the sequence needs a shift by more than the limit of {MAX_SHIFT} rounds")
    trial = _try_shifts(sequence, shifts, clock)
    shifted = spelled((np.flatnonzero(shifts) + 1).tolist())
    return replace(trial, tried="sequence", reason=f"with {shifted} shifted, {trial.reason}")


def shift_constraint(sequence: ControlSequence, x: int, y: int, index: int) -> str:
    """What a bracket that holds x and y demands of their shifts."""
    counts = sequence.counts[index - 1]
    gain = int(counts[x - 1] - counts[y - 1]) - 1
    term = f" {gain:+}".replace("+", "+ ").replace("-", "− ") if gain else ""
    return f"σ{y} ≥ σ{x}{term}, in bracket {index}"


def try_wiring(wiring: Wiring, clock: Clock) -> Trial:
    """Look in turn for an invariant with a longer period, and for a stall on more levels."""
    sequence = wiring.sequence
    periods = periods_for(sequence, wiring.groups)
    for effort in count():
        invariant = least_invariant(wiring, periods[effort], clock) if periods[effort:] else None
        if invariant is not None:
            gadget = LosslessGadget(Pair(sequence.p, sequence.q), invariant).checked()
            reason = "it wastes nothing, and runs on any number of levels"
            return Trial("wiring", sequence.p, sequence.q, reason, gadget, wiring=wiring)
        brackets = sequence.period * 2**effort
        can_search = wiring.classes * brackets * sequence.q <= MAX_SWITCHES * (
            sequence.q - sequence.p
        )
        if not can_search and not periods[effort + 1 :]:
            break
        for levels in range(2, min(_MOST_LEVELS, 2 * effort + 4) + 1) if can_search else ():
            if stall := find_stall(wiring, levels, brackets, clock):
                return _stalled(stall)
    raise UndecidedError("undecided: within the limits, the wiring has no invariant and no stall")


def _stalled(stall: Stall) -> Trial:
    verdict = verify_document(stall.document())
    if not verdict:
        raise CheckError(f"the stall failed its check: {verdict.reason}")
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
