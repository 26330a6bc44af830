"""The public function: reading what was given, and choosing the trial that fits it."""

from collections.abc import Mapping
from typing import Any

from ...model.sequences import ControlSequence, Pair
from ...support.arguments import seconds, whole
from ...support.clock import Clock
from ...support.errors import InputError, LimitError, quote, warn
from ...support.files import StrPath, require_writable, write_document
from ...support.inputs import tracks_inputs
from ..gadgets.spelling import read_wiring
from .answer import Trial
from .reading import (
    Brackets,
    Numbers,
    WiringLike,
    Written,
    read_lists,
    read_numbers,
    written_wiring,
)
from .rounds import try_partition, try_sequence, try_shift
from .sequences import first_fault
from .wirings import try_wiring

MAX_Q = 100
MAX_BRACKETS = 1000


@tracks_inputs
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
    rounds. A wiring may switch in any order that keeps to the control sequence. A trial takes q up
    to 100, 1,000 brackets, 1,000 groups and shifts up to ±9.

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
        raise InputError(
            "give one of shift, partition and wiring, or a sequence, or one and a sequence"
        )
    require_writable(out, inputs=[wiring])
    written = Written() if wiring is None else written_wiring(wiring)
    brackets, q = _brackets(p, q, sequence, written.context)
    answer = first_fault(brackets, q)
    if answer is None:
        control = ControlSequence(q, tuple(map(tuple, brackets)))
        if wiring is not None:
            answer = try_wiring(read_wiring(control, written.lines), clock)
        elif shift is not None:
            answer = try_shift(control, read_numbers("shift", shift, q), clock)
        elif partition is not None:
            answer = try_partition(control, read_lists("partition", partition, q), clock)
        else:
            answer = try_sequence(control, clock)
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
    if sequence is None:
        sequence = known.get("brackets")
    if p is None:
        p = known.get("p")
        q = known.get("q")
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
