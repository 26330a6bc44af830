"""A gadget search as lines for the terminal: the brackets, their clashes, and the verdicts."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from ...model.constructions.families import Family
from ...model.exponent import f_enclosure
from ...verify.gadgets.gadget import Gadget
from .layout import WIDTH, paragraph

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_BRACKETS, _CLASHES = 24, 20
_METHODS = {
    "levels": "levels, the paper's gadget",
    "mixed": "mixed, levels with relays on the letters that no shift can mend",
}


def _numbers(numbers: Iterable[int]) -> str:
    """A set, with runs of three or more as ranges."""
    parts = []
    for _, group in groupby(enumerate(numbers), lambda item: item[1] - item[0]):
        run = [str(number) for _, number in group]
        parts += run if len(run) < 3 else [f"{run[0]}..{run[-1]}"]
    return f"{{{', '.join(parts)}}}"


def _brackets(answer: Gadget) -> Iterator[str]:
    yield "Brackets, with occurrence numbers; * marks numbers that are two apart:"
    width = len(str(answer.q)) + len(str(answer.p)) + 1
    fit = (WIDTH - 10) // (width + 1)
    for i, bracket in enumerate(answer.brackets[:_BRACKETS]):
        counts = [int(answer.pair.counts[i, x - 1]) for x in bracket]
        low, high = min(counts), max(counts)
        cells = [
            f"{x}{str(n).translate(_SUBSCRIPTS)}{'*' * (max(n - low, high - n) >= 2)}".ljust(width)
            for x, n in zip(bracket, counts, strict=True)
        ]
        if len(cells) > fit:
            cells[fit // 2 : -(fit // 2)] = ["…"]
        yield f"{i + 1:>4}  ( {' '.join(cells)})"
    if answer.q > _BRACKETS:
        yield f"      and {answer.q - _BRACKETS} more: see --table, --plot or --json"


def _partition(answer: Gadget) -> Iterator[str]:
    if answer.partition:
        yield f"Partition: {' | '.join(map(_numbers, answer.partition))}"
        return
    yield "Partition: none. These contradictions form an odd cycle:"
    for x, y, bracket in answer.odd_cycle or ():
        yield f"    {x} and {y}, in bracket {bracket}"


def _shift(answer: Gadget) -> Iterator[str]:
    if answer.shift is not None:
        yield f"Shift: {_numbers(answer.shift)}{'' if answer.shift else ', as none is needed'}"
        return
    lines, total = [], 0
    for x, y, bracket in answer.shift_cycle or ():
        counts = answer.pair.counts[bracket - 1]
        gain = int(counts[x - 1] - counts[y - 1]) - 1
        total += gain
        term = f" {'+' if gain > 0 else '−'} {abs(gain)}" if gain else ""
        lines.append(f"    σ{y} ≥ σ{x}{term}, in bracket {bracket}")
    yield f"Shift: none. These constraints sum to 0 ≥ {total}:"
    yield from lines


def _construction(family: Family) -> Iterator[str]:
    pair, lam = family.pair, family.lam
    f, f_hat = (float(f_enclosure(lam, relays=relays)) for relays in (False, True))
    yield f"Method: {_METHODS[family.method]}."
    yield (
        f"Exponent at λ = {lam}: {float(family.exponent):.4f} "
        f"(f = {f:.4f}; the paper's relays reach {f_hat:.4f})."
    )
    yield f"Build it: switchbound build --lambda {lam} --pair {pair.p} {pair.q}"
    if pair.late():
        yield f"Tree blocks come as near to f as wanted: switchbound lower-bound {lam}"


def describe(answer: Gadget) -> Iterator[str]:
    """All that the search found."""
    yield f"Pair {answer.pair}, b = {answer.pair.b}."
    yield from _brackets(answer)
    clashes = answer.contradictions
    shown = ", ".join(f"{x}–{y}" for x, y in clashes[:_CLASHES]) or "none"
    more = len(clashes) - _CLASHES
    yield from paragraph(f"Contradictions: {shown}" + f", and {more} more" * (more > 0))
    yield from _partition(answer)
    yield from _shift(answer)
    if answer.partitions is not None and answer.shifts is not None:
        yield f"Partitions listed: {len(answer.partitions)}"
        yield from (f"    {' | '.join(map(_numbers, blocks))}" for blocks in answer.partitions)
        yield f"Shifts listed: {len(answer.shifts)}"
        yield from (f"    {_numbers(shift)}" for shift in answer.shifts)
        yield "The lists are complete." if answer.complete else "There are more: raise --limit."
    yield from _construction(answer.family)
