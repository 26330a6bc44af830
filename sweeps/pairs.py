"""The map of all admissible pairs: which have no contradiction, a partition, or a shift."""

import json
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..constructions.gadgets.gadget import MAX_Q, gadget
from ..model.sequences import admissible_pairs
from ..support.arguments import whole
from ..support.files import StrPath, json_line
from ..support.progress import Progress
from ..support.result import Result
from .engine import SweepQuestion, sweep

_FLAGS = ("contradiction_free", "partitionable", "shiftable")


class Entry(NamedTuple):
    """What the gadget search found for one pair."""

    p: int
    q: int
    contradiction_free: bool
    partitionable: bool
    shiftable: bool


@dataclass(frozen=True, repr=False)
class PairSweep(Result):
    """Which pairs have no contradiction, which a partition, and which a shift.

    Parameters
    ----------
    max_q
        The largest q.
    entries
        An entry for each admissible pair, by q and then by p.

    Examples
    --------
    >>> sb.sweep_pairs(7).entries[-1]
    Entry(p=5, q=7, contradiction_free=False, partitionable=True, shiftable=False)
    """

    max_q: int
    entries: list[Entry]

    def to_json(self) -> dict[str, Any]:
        counts = {flag: sum(getattr(entry, flag) for entry in self.entries) for flag in _FLAGS}
        return {"pairs": len(self.entries), **counts, "max_q": self.max_q}

    def rows(self) -> list[dict[str, Any]]:
        return [entry._asdict() for entry in self.entries]


class _Gadgets(SweepQuestion[tuple[int, int], Entry]):
    def key(self, item: tuple[int, int]) -> bytes:
        return b"gadget %d %d" % item

    def weight(self, item: tuple[int, int]) -> float:
        """A batch holds 100 small pairs. From about q = 40 on, the search grows with q²."""
        _, q = item
        return (1 + (q / 40) ** 2) / 100

    def solve(
        self, items: list[tuple[int, int]], documents: bool
    ) -> tuple[list[Entry], list[bytes]]:
        found = [gadget(p, q).document() for p, q in items]
        texts = [json_line(fields).encode() for fields in found] if documents else []
        return [_entry(fields) for fields in found], texts

    def value(self, item: tuple[int, int], line: bytes) -> Entry:
        return _entry(json.loads(line))


def _entry(fields: dict[str, Any]) -> Entry:
    return Entry(fields["p"], fields["q"], *(fields["claim"][flag] for flag in _FLAGS))


def sweep_pairs(
    max_q: int,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: StrPath | None = None,
    progress: Progress | None = None,
) -> PairSweep:
    """Search the paper's kind of gadget for every admissible pair (p, q) up to a size.

    Parameters
    ----------
    max_q
        The largest q.
    jobs
        The number of local processes; by default, one for each core.
    scheduler
        The address of a Dask scheduler, whose workers then do the work.
    out
        A file that receives one ``gadget`` document a line. A rerun resumes it.
    progress
        Called as ``progress(done, total)`` after each batch.

    Examples
    --------
    >>> sb.sweep_pairs(7)
    PairSweep(pairs=8, contradiction_free=5, partitionable=8, shiftable=7, max_q=7)
    """
    max_q = whole("max_q", max_q, 3, MAX_Q)
    pairs = [(pair.p, pair.q) for pair in admissible_pairs(max_q)]
    entries: list[Entry] = []
    sweep(_Gadgets(), pairs, entries.append, len(pairs), jobs, scheduler, out, progress)
    return PairSweep(max_q, entries)
