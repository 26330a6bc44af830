"""A conjecture about graphs and their worst cases, tried on each of many graphs."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Unpack

from ..model.rule import Lambda, Rule, process_name
from ..model.run import Run
from ..properties.hunting.judge import Judge, Ruling
from ..support.files import StrPath, json_line
from ..support.inputs import tracks_inputs
from ..support.keywords import checks_keywords
from ..support.progress import Progress
from ..support.result import Result
from ..verify.saved_runs import run_of_document
from .engine import SweepQuestion, sweep
from .runs import LongestRuns
from .sources import Item, SourceOptions, code_of, graphs_to_sweep

MOST_LISTED = 1000
_LARGEST_BATCH = 500  # graphs; each is judged in Python, which costs more than its search


class _Finding(NamedTuple):
    """What one graph says. ``document`` is its longest run, kept only for a counterexample."""

    code: bytes
    ruling: Ruling
    document: Mapping[str, Any] | None


@dataclass(frozen=True)
class _Trials(SweepQuestion[Item, _Finding]):
    """The question. Its documents are those of ``LongestRuns``, whatever the conjecture."""

    runs: LongestRuns
    judge: Judge

    def key(self, item: Item) -> bytes:
        return self.runs.key(item)

    def weight(self, item: Item) -> float:
        return max(self.runs.weight(item), 1 / _LARGEST_BATCH)

    def solve(self, items: list[Item], documents: bool) -> tuple[list[_Finding], list[bytes]]:
        found = list(self.runs.documents(items))
        texts = [json_line(fields).encode() for fields in found] if documents else []
        return list(map(self._judged, items, found)), texts

    def value(self, item: Item, line: bytes) -> _Finding:
        return self._judged(item, json.loads(line))

    def _judged(self, item: Item, fields: Mapping[str, Any]) -> _Finding:
        ruling = self.judge(run_of_document(fields))
        return _Finding(code_of(item), ruling, fields if ruling is Ruling.REFUTES else None)


@dataclass(repr=False)
class ConjectureSweep(Result):
    """What became of a conjecture on each of many graphs. It is true only if ``checked``.

    Parameters
    ----------
    rule, process
        Whose longest runs were tried.
    graphs
        How many graphs were searched.
    premise_held
        On how many of them the premise held.
    failures
        On how many the conjecture was false.
    counterexamples
        The graph6 codes of the first 1,000 of those.
    counterexample
        A longest run on the first of them, or None.

    Examples
    --------
    >>> sb.sweep_conjecture(lambda run: run.switches <= run.graph.n, nodes=5, lam="1/3").status
    'checked'
    """

    rule: Rule
    process: str
    graphs: int = 0
    premise_held: int = 0
    failures: int = 0
    counterexamples: list[str] = field(default_factory=list)
    counterexample: Run | None = None

    @property
    def refuted(self) -> bool:
        """Whether the conjecture was false on some graph."""
        return self.failures > 0

    @property
    def status(self) -> Literal["refuted", "checked", "vacuous"]:
        """``refuted``, ``checked`` on these graphs, or ``vacuous`` if the premise never held."""
        if self.refuted:
            return "refuted"
        return "checked" if self.premise_held else "vacuous"

    @property
    def scope(self) -> str:
        """What was covered."""
        return (
            f"one longest {self.process} run at lambda = {self.rule} on each of {self.graphs:,} "
            f"graphs; the premise held on {self.premise_held:,}"
        )

    def __bool__(self) -> bool:
        return self.status == "checked"

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "refuted": self.refuted,
            "failures": self.failures,
            "premise_held": self.premise_held,
            "graphs": self.graphs,
            "counterexamples": self.counterexamples,
            "scope": self.scope,
            "lambda": str(self.rule),
            "process": self.process,
        }

    def _take(self, finding: _Finding) -> None:
        self.graphs += 1
        if finding.ruling is not Ruling.NO_PREMISE:
            self.premise_held += 1
        if finding.document is None:
            return
        self.failures += 1
        if self.counterexample is None:
            self.counterexample = run_of_document(finding.document)
        if len(self.counterexamples) < MOST_LISTED:
            self.counterexamples.append(finding.code.decode())


@tracks_inputs
@checks_keywords
def sweep_conjecture(
    conjecture: Callable[[Run], object],
    source: StrPath | None = None,
    *,
    lam: Lambda,
    nodes: int | None = None,
    given: Callable[[Run], object] | None = None,
    process: str = "majority",
    jobs: int | None = None,
    scheduler: str | None = None,
    out: StrPath | None = None,
    progress: Progress | None = None,
    **reading: Unpack[SourceOptions],
) -> ConjectureSweep:
    """Try a conjecture about a graph and its worst case on each of many graphs.

    The conjecture gets one longest run on each graph, so ``run.graph`` is the graph and
    ``run.switches`` its worst case. For a conjecture about all runs, use ``hunt``.

    Parameters
    ----------
    conjecture
        A function of a run. It is false for a counterexample, or fails an assertion. Any other
        error in it is raised.
    given
        The premise, a function of a run too. Graphs on which it is false are passed over.
    source, lam, nodes, process, jobs, scheduler, progress, **reading
        As in ``sweep_graphs``.
    out
        The same file as that of ``sweep_graphs``. A rerun takes the runs from it, so another
        conjecture needs no new search.

    Examples
    --------
    >>> found = sb.sweep_conjecture(lambda run: run.switches <= run.graph.n, nodes=6, lam="1/3")
    >>> found.refuted, found.failures, found.counterexample.switches
    (True, 3, 7)
    """
    answer = ConjectureSweep(Rule.of(lam), process_name(process))
    question = _Trials(LongestRuns(answer.rule, answer.process), Judge(conjecture, given))
    with graphs_to_sweep(source, nodes, reading, out) as (items, total):
        sweep(question, items, answer._take, total, jobs, scheduler, out, progress)
    return answer
