"""Gadgets as lines for the terminal: brackets and their clashes, wirings, and the verdicts."""

from collections.abc import Iterator

from ...constructions.choice import Request
from ...constructions.gadgets.catalogue import catalogue, unproved_classes
from ...constructions.gadgets.gadget import Gadget
from ...constructions.gadgets.lossless import LosslessGadget
from ...constructions.gadgets.obstructions import shift_constraint
from ...constructions.gadgets.ranges import spelled
from ...constructions.gadgets.table import GadgetTable
from ...constructions.gadgets.wiring import Wiring
from ...constructions.lower_bound import MIN_EPSILON
from ...constructions.trials.answer import Trial
from ...model.exponent import f_enclosure
from ...support.errors import InputError
from .layout import WIDTH, columns, paragraph

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SHOWN_BRACKETS = 24
_SHOWN_CLASHES = 20
_SHOWN_GROUPS = 26
_MARGIN = 10  # columns, for a bracket's number and parentheses
_METHODS = {
    "levels": "levels, the paper's gadget",
    "mixed": "mixed, levels with relays on the letters that no shift can mend",
    "words": "words, which lose nothing of the pair's exponent",
}


def _shortened(cells: list[str], width: int) -> str:
    """Cells of one width in a line, without the middle ones if they are too many."""
    half = (WIDTH - _MARGIN) // (width + 1) // 2
    if len(cells) > 2 * half + 1:
        cells = [*cells[:half], "…", *cells[-half:]]
    return " ".join(cell if cell == "…" else cell.ljust(width) for cell in cells)


def _brackets(answer: Gadget) -> Iterator[str]:
    yield "Brackets, with occurrence numbers; * marks numbers that are two apart:"
    width = len(str(answer.q)) + len(str(answer.p)) + 1
    for i, bracket in enumerate(answer.brackets[:_SHOWN_BRACKETS]):
        counts = [int(answer.pair.counts[i, x - 1]) for x in bracket]
        fewest = min(counts)
        most = max(counts)
        cells = []
        for x, count in zip(bracket, counts, strict=True):
            mark = "*" if count - fewest >= 2 or most - count >= 2 else ""
            cells.append(f"{x}{str(count).translate(_SUBSCRIPTS)}{mark}")
        yield f"{i + 1:>4}  ( {_shortened(cells, width)})"
    if answer.q > _SHOWN_BRACKETS:
        yield f"      and {answer.q - _SHOWN_BRACKETS} more: see --table, --plot or --json"


def _contradictions(answer: Gadget) -> list[str]:
    clashes = answer.contradictions
    shown = ", ".join(f"{x}–{y}" for x, y in clashes[:_SHOWN_CLASHES]) or "none"
    if len(clashes) > _SHOWN_CLASHES:
        shown += f", and {len(clashes) - _SHOWN_CLASHES} more"
    return paragraph(f"Contradictions: {shown}")


def _partition(answer: Gadget) -> Iterator[str]:
    if answer.partition:
        yield f"Partition: {' | '.join(map(spelled, answer.partition))}"
    elif answer.odd_cycle is None:
        yield "Partition: none, as p > 3b+2."
    else:
        yield "Partition: none. These contradictions form an odd cycle:"
        for x, y, bracket in answer.odd_cycle:
            yield f"    {x} and {y}, in bracket {bracket}"


def _shift(answer: Gadget) -> Iterator[str]:
    if answer.shift:
        yield f"Shift: {spelled(answer.shift)}"
    elif answer.shift is not None:
        yield "Shift: {}, as none is needed"
    elif answer.shift_cycle is None:
        yield "Shift: none, as p > 2b+2."
    else:
        counts = answer.pair.counts
        steps = answer.shift_cycle
        total = sum(counts[i - 1, x - 1] - counts[i - 1, y - 1] - 1 for x, y, i in steps)
        yield f"Shift: none. These constraints sum to 0 ≥ {total}:"
        for step in steps:
            yield f"    {shift_constraint(answer.pair.sequence, *step)}"


def _lists(answer: Gadget) -> Iterator[str]:
    if answer.partitions is None or answer.shifts is None:
        return
    yield f"Partitions listed: {len(answer.partitions)}"
    for blocks in answer.partitions:
        yield f"    {' | '.join(map(spelled, blocks))}"
    yield f"Shifts listed: {len(answer.shifts)}"
    for shift in answer.shifts:
        yield f"    {spelled(shift)}"
    yield "The lists are complete." if answer.complete else "There are more: raise --limit."


def _can_build(answer: Gadget) -> bool:
    """Whether ``build`` would accept the family, found without any search."""
    family = answer.family
    if family.method == "words" and not (answer.pair.is_shiftable or answer.pair in catalogue()):
        return False
    try:
        Request(family.lam, family.method).plan((answer.p, answer.q))
    except InputError:
        return False
    return True


def _construction(answer: Gadget) -> Iterator[str]:
    family = answer.family
    lam = family.lam
    f = float(f_enclosure(lam))
    f_hat = float(f_enclosure(lam, relays=True))
    style = ".4f" if f >= 0.01 else ".4g"
    yield f"Method: {_METHODS[family.method]}."
    yield (
        f"Exponent at λ = {lam}: {float(family.exponent):{style}} "
        f"(f = {f:{style}}; the paper's relays reach {f_hat:{style}})."
    )
    if _can_build(answer):
        method = "" if family.method == "levels" else f" --method {family.method}"
        yield f"Build it: switchbound build --lambda {lam} --pair {answer.p} {answer.q}{method}"
    elif answer.lossless is not None and 1 - lam >= MIN_EPSILON:
        yield f"Certify an exponent without building a graph: switchbound lower-bound {lam}"
    if answer.shift is None and answer.lossless is None:
        yield (
            f"A lossless gadget exists, and reaches {answer.lossless_exponent:{style}}: "
            f"switchbound gadget {answer.p} {answer.q} --lossless"
        )


def _wiring(wiring: Wiring) -> Iterator[str]:
    yield f"What the classes 1 to {wiring.q} of each group follow, with their shifts:"
    lines = list(wiring.spelled().items())[:_SHOWN_GROUPS]
    width = max(len(entry) for _, line in lines for entry in line.split())
    for name, line in lines:
        yield f"    {name}: {_shortened(line.split(), width)}"
    if wiring.groups > _SHOWN_GROUPS:
        yield f"    and {wiring.groups - _SHOWN_GROUPS} more: see --table, --out or --json"


def _lossless(gadget: LosslessGadget) -> Iterator[str]:
    if gadget.invariant is None:
        yield (
            f"Lossless gadget for {gadget.pair}: all {gadget.pair.q}^{gadget.length} words of "
            f"{gadget.length} letters are its classes."
        )
        yield "It runs on any number of levels, by contraction. No smaller one was proved."
        if classes := unproved_classes(gadget.pair):
            yield (
                f"One of {classes} classes replays, with no proof for all numbers of levels: "
                "see build --method words."
            )
        return
    wiring = gadget.invariant.wiring
    groups = "one group" if wiring.groups == 1 else f"{wiring.groups} groups"
    yield (
        f"Lossless gadget for {gadget.pair}: {wiring.classes} classes a level and colour, "
        f"in {groups}; words of length {wiring.length}."
    )
    yield f"It runs on any number of levels, by an invariant of period {gadget.invariant.period}."
    yield from _wiring(wiring)


def describe(answer: Gadget) -> Iterator[str]:
    """All that the search found."""
    if answer.lossless is not None:
        yield from _lossless(answer.lossless)
    elif answer.searched:
        yield f"Pair {answer.pair}, b = {answer.pair.b}."
        yield from _brackets(answer)
        yield from _contradictions(answer)
    else:
        yield f"Pair {answer.pair}, b = {answer.pair.b}, by the proved closed forms."
        is_free = answer.pair.is_contradiction_free
        yield f"Contradictions: {'none, as p ≤' if is_free else 'some, as p >'} b+1."
    if answer.lossless is None or answer.searched:
        yield from _partition(answer)
        yield from _shift(answer)
        yield from _lists(answer)
    yield from _construction(answer)
    if answer.lossless is not None and answer.lossless.advice:
        yield answer.lossless.advice


def describe_trial(answer: Trial) -> Iterator[str]:
    """The verdict, and the cycle of constraints behind a stall."""
    verdict = "works" if answer.works else "does not work"
    yield from paragraph(
        f"This {answer.tried} for ({answer.p},{answer.q}) {verdict}: {answer.reason}."
    )
    for line in answer.cycle:
        yield f"    {line}"
    if answer.gadget is not None and answer.gadget.invariant is not None:
        classes = answer.gadget.classes
        period = answer.gadget.invariant.period
        yield f"It has {classes} classes a level and colour, and an invariant of period {period}."


def describe_table(answer: GadgetTable) -> list[str]:
    """A line for each pair."""
    header = ("pair", "shift", "classes", "length", "evidence", "period", "unproved")
    rows = [
        (f"({row['p']},{row['q']})", *(row[key] for key in header[1:])) for row in answer.rows()
    ]
    return columns([header, *rows])
