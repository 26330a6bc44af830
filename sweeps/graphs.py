"""The exact worst case of each of many graphs, and the graphs where it is largest."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, Unpack

from ..model.rule import Lambda, Rule, process_name
from ..support.files import StrPath
from ..support.inputs import tracks_inputs
from ..support.progress import Progress
from ..support.result import Result
from .engine import sweep
from .runs import LongestRuns
from .sources import SourceOptions, graphs_to_sweep


@dataclass(frozen=True, repr=False)
class GraphSweep(Result):
    """The worst cases of many graphs. Graphs are given as graph6 codes.

    Parameters
    ----------
    rule, process
        The question that was asked of each graph.
    counts
        For each worst case, the number of graphs that have it.
    examples
        For each worst case, the first graph that has it.
    extremal
        All the graphs that reach ``maximum``.

    Examples
    --------
    >>> sb.sweep_graphs(nodes=4, lam="1/3").counts
    {2: 4, 3: 2}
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
            "maximum": self.maximum,
            "graphs": self.graphs,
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


@tracks_inputs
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
    **reading: Unpack[SourceOptions],
) -> GraphSweep:
    """Find the exact worst case of each of many graphs, and the graphs where it is largest.

    Parameters
    ----------
    source
        A file of graphs, or ``-`` for standard input. Give this or ``nodes``.
    lam
        λ, or ``"basic"`` for Rule I.
    nodes
        Search every connected graph on this many nodes.
    process
        ``"majority"`` or ``"minority"``.
    jobs
        The number of local processes; by default, one for each core.
    scheduler
        The address of a Dask scheduler, whose workers then do the work.
    out
        A file that receives a longest run on each graph, one document a line. A rerun resumes it.
    progress
        Called as ``progress(done, total)`` after each batch. The total of a file is None.
    **reading
        How to read the file: the options of ``graph``, but for ``index``.

    Examples
    --------
    >>> found = sb.sweep_graphs(nodes=6, lam="1/3")
    >>> found.graphs, found.maximum, len(found.extremal)
    (112, 7, 3)
    """
    rule = Rule.of(lam)
    process = process_name(process)
    counts: Counter[int] = Counter()
    examples: dict[int, str] = {}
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

    question = LongestRuns(rule, process)
    with graphs_to_sweep(source, nodes, reading, out) as (items, total):
        sweep(question, items, take, total, jobs, scheduler, out, progress)
    return GraphSweep(rule, process, dict(sorted(counts.items())), examples, extremal)
