"""Trials in the paper's gadget, whose upper groups run their brackets in rounds."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.graph import Array
from ...model.sequences import ControlSequence
from ...support.clock import Clock
from ...support.errors import InputError, LimitError
from ..gadgets.obstructions import Clash, first_clash, shift_constraint, shift_cycle, shift_gains
from ..gadgets.ranges import spelled
from ..gadgets.spelling import MAX_SHIFT
from ..gadgets.wiring import Wiring, group_name
from .answer import Trial
from .wirings import try_wiring


def _marks(q: int, numbers: Sequence[int]) -> Array:
    """For each number, 1 if it is among these."""
    return np.isin(np.arange(1, q + 1), numbers).astype(np.int64)


def _with_shifted(numbers: Sequence[int]) -> str:
    return f"with {spelled(sorted(numbers))} shifted" if numbers else "with no shift"


def _stalled(sequence: ControlSequence, shifts: Array, clash: Clash) -> Trial:
    """Why the paper's schedule cannot run a bracket in which x is two rounds ahead of y."""
    bracket, x, y = clash
    counts = sequence.counts[bracket - 1]
    ahead = counts[x - 1] + shifts[x - 1]
    behind = counts[y - 1] + shifts[y - 1]
    cycle = [
        f"switch {counts[x - 1]} of number {x} needs round {ahead} of group {group_name(x - 1)}",
        f"round {ahead} opens only after round {behind + 1} of group {group_name(y - 1)}",
        f"that round would waste a switch, unless number {y} has made its switch {counts[y - 1]}",
        f"that switch is in bracket {bracket}, and is made together with that of number {x}",
    ]
    return Trial(
        "shift",
        sequence.p,
        sequence.q,
        f"the paper's schedule stalls at bracket {bracket}, where {x} is two rounds ahead of {y}",
        bracket=bracket,
        cycle=cycle,
        numbers=[x, y],
        wiring=Wiring.of_words(sequence, 2, shifts),
    )


def _try_delays(sequence: ControlSequence, shifts: Array, clock: Clock) -> Trial:
    """``shifts`` says by how many rounds each number is delayed."""
    if clash := first_clash(sequence, shifts):
        return _stalled(sequence, shifts, clash)
    return replace(try_wiring(Wiring.of_words(sequence, 2, shifts), clock), tried="shift")


def try_shift(sequence: ControlSequence, numbers: Sequence[int], clock: Clock) -> Trial:
    """Try the paper's gadget with these numbers shifted."""
    return _try_delays(sequence, _marks(sequence.q, numbers), clock)


def try_partition(sequence: ControlSequence, blocks: list[list[int]], clock: Clock) -> Trial:
    """Try whether both blocks are consistent, and then each of them as the shift."""
    q = sequence.q
    if len(blocks) != 2 or sorted(blocks[0] + blocks[1]) != list(range(1, q + 1)):
        raise InputError(f"a partition has two blocks, which hold each number from 1 to {q} once")
    unshifted = np.zeros(q, dtype=np.int64)
    for block in blocks:
        if clash := first_clash(sequence, unshifted, block):
            reason = (
                f"the block {spelled(sorted(block))} is not consistent: in bracket "
                f"{clash.bracket}, {clash.ahead} is two rounds ahead of {clash.behind}"
            )
            return replace(_stalled(sequence, unshifted, clash), tried="partition", reason=reason)
    failures = []
    for block in sorted(blocks, key=len):
        trial = try_shift(sequence, block, clock)
        trial = replace(trial, tried="partition", reason=f"{_with_shifted(block)}, {trial.reason}")
        if trial.works:
            return trial
        failures.append(trial)
    furthest = max(failures, key=lambda trial: trial.bracket or 0)
    verdict = "the blocks are consistent, but neither is a shift"
    return replace(furthest, reason=f"{verdict}: {furthest.reason}")


def try_sequence(sequence: ControlSequence, clock: Clock) -> Trial:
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
    trial = _try_delays(sequence, shifts, clock)
    shifted = _with_shifted((np.flatnonzero(shifts) + 1).tolist())
    return replace(trial, tried="sequence", reason=f"{shifted}, {trial.reason}")
