"""The map of all admissible pairs: which have no contradiction, a partition, or a shift."""

import json
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..model.sequences import admissible_pairs
from ..support.arguments import whole
from ..support.files import StrPath, json_line
from ..support.result import Result
from ..verify.gadgets.gadget import MAX_Q, gadget
from .engine import Progress, sweep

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
    """An entry for each admissible pair with q ≤ ``max_q``, by q and then by p."""

    max_q: int
    entries: list[Entry]

    def to_json(self) -> dict[str, Any]:
        counts = {flag: sum(getattr(entry, flag) for entry in self.entries) for flag in _FLAGS}
        return {"pairs": len(self.entries), **counts, "max_q": self.max_q}

    def rows(self) -> list[dict[str, Any]]:
        return [entry._asdict() for entry in self.entries]


class _Gadgets:
    def key(self, item: tuple[int, int]) -> bytes:
        return b"gadget %d %d" % item

    def weight(self, item: tuple[int, int]) -> float:
        return (1 + (item[1] / 40) ** 2) / 100

    def solve(
        self, items: list[tuple[int, int]], documents: bool
    ) -> tuple[list[Entry], list[bytes]]:
        found = [gadget(p, q).document() for p, q in items]
        bodies = [json_line(fields)[:-1].encode() for fields in found] if documents else []
        return [_entry(fields) for fields in found], bodies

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
    """Search a gadget for every admissible pair with q ≤ ``max_q``.

    ``jobs`` local processes (by default one for each core) do the work, or the Dask cluster at
    ``scheduler``. ``out`` receives one ``gadget`` document a line, and a rerun resumes it.
    ``progress(done, total)`` is called after each batch.
    """
    max_q = whole("max_q", max_q, 3, MAX_Q)
    pairs = [(pair.p, pair.q) for pair in admissible_pairs(max_q)]
    entries: list[Entry] = []
    sweep(
        _Gadgets(),
        pairs,
        entries.append,
        total=len(pairs),
        jobs=jobs,
        scheduler=scheduler,
        out=out,
        progress=progress,
    )
    return PairSweep(max_q, entries)
