"""The exact worst case of each of many graphs, and the graphs where it is largest."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, Unpack

from ..formats.graph6 import decode_graph6
from ..model.network import Network
from ..model.rounds import Rounds
from ..model.rule import Lambda, Rule, process_name
from ..model.run import Run
from ..search.orders.times import Time, exact_time
from ..search.question import Question
from ..search.states.exact import worst_case
from ..search.worst import ORDERS
from ..support.arguments import one_of
from ..support.files import StrPath
from ..support.inputs import tracks_inputs
from ..support.keywords import checks_keywords
from ..support.progress import Progress
from ..support.result import Result
from .engine import SweepQuestion, sweep
from .orders import WorstTimes
from .runs import LongestRuns
from .sources import Item, SourceOptions, graphs_to_sweep

_SHOWS = {
    "adversarial": "a run of that length",
    "benevolent": "that so many switches suffice from one colouring",
    "random": "one possible run from the worst colouring",
    "synchronous": "a colouring that takes so many rounds",
}


@dataclass(frozen=True, repr=False)
class GraphSweep(Result):
    """The worst cases of many graphs. Graphs are given as graph6 codes.

    Parameters
    ----------
    rule, process, order
        The question that was asked of each graph.
    counts
        For each worst case, a fraction in the random order, the number of graphs that have it.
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
    counts: dict[Time, int]
    examples: dict[Time, str]
    extremal: list[str]
    order: str = "adversarial"

    @property
    def graphs(self) -> int:
        """The number of graphs."""
        return sum(self.counts.values())

    @property
    def maximum(self) -> Time:
        """The largest worst case."""
        return max(self.counts)

    def extremal_run(self) -> Run | Rounds:
        """A run, or the rounds, from a worst colouring of the first extremal graph.

        A sweep keeps only the codes, so this searches that graph again.
        """
        graph = decode_graph6(self.extremal[0].encode())
        if self.order == "adversarial":
            return worst_case(graph, self.rule, self.process)
        return exact_time(Question(Network(graph, self.rule, self.process)), self.order).run

    @property
    def certificate_backs(self) -> str:
        """The bound on a graph's worst case that its document backs: ``lower`` or ``neither``."""
        return "lower" if self.order in ("adversarial", "synchronous") else "neither"

    @property
    def certificate_shows(self) -> str:
        """What a replay of a graph's document establishes, in words."""
        return _SHOWS[self.order]

    def to_json(self) -> dict[str, Any]:
        return {
            "maximum": self._cell(self.maximum),
            "graphs": self.graphs,
            "extremal": self.extremal,
            "counts": {str(time): count for time, count in self.counts.items()},
            "lambda": str(self.rule),
            "process": self.process,
            "order": self.order,
            "certificate_backs": self.certificate_backs,
            "certificate_shows": self.certificate_shows,
        }

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"worst case": self._cell(time), "graphs": count, "example": self.examples[time]}
            for time, count in self.counts.items()
        ]

    def _cell(self, time: Time) -> int | str:
        return str(time) if self.order == "random" else int(time)


@tracks_inputs
@checks_keywords
def sweep_graphs(
    source: StrPath | None = None,
    *,
    lam: Lambda,
    nodes: int | None = None,
    process: str = "majority",
    order: str = "adversarial",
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
    order
        As in ``worst``.
    jobs
        The number of local processes; by default, one for each core.
    scheduler
        The address of a Dask scheduler, whose workers then do the work.
    out
        A file that receives a run or the rounds from the worst colouring of each graph, one
        document a line. A rerun resumes it.
    progress
        Called as ``progress(done, total)`` after each batch. The total of a file is None.
    **reading
        How to read the file: the options of ``graph``, but for ``index`` and those that make
        a threshold network. A sweep takes plain graphs only.

    Examples
    --------
    >>> found = sb.sweep_graphs(nodes=6, lam="1/3")
    >>> found.graphs, found.maximum, len(found.extremal)
    (112, 7, 3)
    >>> sb.sweep_graphs(nodes=3, lam="1/3", order="random").counts
    {Fraction(1, 1): 1, Fraction(5, 3): 1}
    """
    rule = Rule.of(lam)
    process = process_name(process)
    order = one_of("order", order, ORDERS)
    counts: Counter[Time] = Counter()
    examples: dict[Time, str] = {}
    extremal: list[str] = []
    maximum: Time = 0

    def take(value: tuple[bytes, Time]) -> None:
        nonlocal maximum
        code, time = value
        counts[time] += 1
        if time not in examples:
            examples[time] = code.decode()
        if time > maximum:
            maximum = time
            extremal.clear()
        if time == maximum:
            extremal.append(code.decode())

    runs = LongestRuns(rule, process)
    question: SweepQuestion[Item, Any] = runs if order == "adversarial" else WorstTimes(runs, order)
    with graphs_to_sweep(source, nodes, reading, out) as (items, total):
        sweep(question, items, take, total, jobs, scheduler, out, progress)
    return GraphSweep(rule, process, dict(sorted(counts.items())), examples, extremal, order)
