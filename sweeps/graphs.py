"""The exact worst case of each of many graphs, and the graphs where it is largest."""

from collections import Counter
from contextlib import closing
from dataclasses import dataclass
from os import PathLike
from typing import Any

from ..model.rule import Lambda, Rule, process_name
from ..support.arguments import whole
from ..support.errors import InputError, quote
from ..support.files import StrPath
from ..support.result import Result
from .engine import Progress, sweep
from .runs import LongestRuns
from .sources import CONNECTED, connected_graphs, from_file


@dataclass(frozen=True, repr=False)
class GraphSweep(Result):
    """``counts`` maps each worst case to its number of graphs, and ``examples`` to the first.

    ``extremal`` lists all the graphs that reach ``maximum``. Graphs are given as graph6 codes.
    """

    rule: Rule
    process: str
    counts: dict[int, int]
    examples: dict[int, str]
    extremal: list[str]

    @property
    def graphs(self) -> int:
        """The number of graphs."""
        return sum(self.counts.values())

    @property
    def maximum(self) -> int:
        """The largest worst case."""
        return max(self.counts)

    def to_json(self) -> dict[str, Any]:
        return {
            "graphs": self.graphs,
            "maximum": self.maximum,
            "extremal": self.extremal,
            "counts": {str(switches): count for switches, count in self.counts.items()},
            "lambda": str(self.rule),
            "process": self.process,
        }

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"worst case": switches, "graphs": count, "example": self.examples[switches]}
            for switches, count in self.counts.items()
        ]


def sweep_graphs(
    source: StrPath | None = None,
    *,
    lam: Lambda,
    nodes: int | None = None,
    process: str = "majority",
    jobs: int | None = None,
    scheduler: str | None = None,
    out: StrPath | None = None,
    progress: Progress | None = None,
) -> GraphSweep:
    """Search every graph in the file ``source``, or every connected graph on ``nodes`` nodes.

    ``jobs`` local processes (by default one for each core) do the work, or the Dask cluster at
    ``scheduler``. ``out`` receives one ``run`` document a line, and a rerun resumes it.
    ``progress(done, total)`` is called after each batch; the total of a file is None.
    """
    rule, process = Rule.of(lam), process_name(process)
    if nodes is not None and source is None:
        n = whole("nodes", nodes, 1, len(CONNECTED) - 1)
        items, total = connected_graphs(n), CONNECTED[n]
    elif nodes is not None or source is None:
        raise InputError("give either a file of graphs or a number of nodes")
    elif isinstance(source, str | PathLike):
        items, total = from_file(source), None
    else:
        raise InputError(f"source={quote(source)} is not allowed: give a path, or - for stdin")
    counts, examples = Counter[int](), dict[int, str]()
    extremal: list[str] = []
    maximum = 0

    def take(value: tuple[bytes, int]) -> None:
        nonlocal maximum
        code, switches = value
        counts[switches] += 1
        if switches not in examples:
            examples[switches] = code.decode()
        if switches > maximum:
            maximum = switches
            extremal.clear()
        if switches == maximum:
            extremal.append(code.decode())

    with closing(items):
        sweep(
            LongestRuns(rule, process),
            items,
            take,
            total=total,
            jobs=jobs,
            scheduler=scheduler,
            out=out,
            progress=progress,
        )
    if not counts:
        raise InputError("the source holds no graph")
    return GraphSweep(rule, process, dict(sorted(counts.items())), examples, extremal)
