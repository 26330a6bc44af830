"""What a hunt found, and exactly where it looked."""

import html
import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from ...model.rule import NO_RULE, Rule
from ...model.run import Run
from ...support.errors import InputError
from ...support.files import StrPath
from ...support.result import Result, printable
from ..describe import extras

_PRINTED_EDGES = 60


class Coverage(NamedTuple):
    """One part of a hunt: what it tried, on how many graphs, and whether it got to its end."""

    part: str
    scope: str
    graphs: int
    runs: int
    premise_held: int
    complete: bool


@dataclass(frozen=True, repr=False)
class Hunt(Result):
    """The answer of ``hunt``. It is true only when its status is ``checked``.

    Parameters
    ----------
    status
        ``refuted``; ``checked`` if the whole search found no counterexample, which is no proof;
        ``stopped`` if the time ran out before that; or ``vacuous`` if the premise never held.
    counterexample
        A shrunk ``Run`` that meets the premise and refutes the conjecture, or None.
    rule, process
        The switching rule and the process of all the runs.
    covered
        The parts of the search. ``scope`` has them in words, and ``rows()`` as a table.
    has_premise
        Whether the conjecture has a premise. ``premise_held`` counts the runs that met it.
    message
        The message of the assertion that the counterexample fails, if there is one.
    fewest_nodes
        Whether every run on every smaller graph was tried, up to the numbering of the nodes.
    only_asserted
        Whether the conjecture returned nothing on some runs, so that only its assertions counted.
    most_switches_per_node
        The largest ratio of switches to nodes in a run that met the premise. Over all graphs that
        ratio has no bound, so a conjecture that fails only above this one was not tested.
    networks
        What the graphs had beyond the paper's, in words. It is empty in a plain hunt.

    Examples
    --------
    >>> answer = sb.hunt(lambda run: run.switches <= run.graph.m, "1/3", max_nodes=4)
    >>> answer.refuted, answer.status
    (False, 'checked')
    >>> print(answer.scope)
    every run on all 18 graphs with up to 4 nodes; a long and a short run on 1 tower(s) with ...
    """

    status: Literal["refuted", "checked", "stopped", "vacuous"]
    counterexample: Run | None
    rule: Rule
    process: str
    covered: tuple[Coverage, ...]
    has_premise: bool = False
    message: str = ""
    fewest_nodes: bool = False
    only_asserted: bool = False
    most_switches_per_node: Fraction = Fraction(0)
    networks: str = ""

    @property
    def refuted(self) -> bool:
        """Whether a counterexample was found."""
        return self.counterexample is not None

    @property
    def runs(self) -> int:
        """How many runs were tried, before any shrinking. A run may occur in two parts."""
        return sum(part.runs for part in self.covered)

    @property
    def premise_held(self) -> int:
        """In how many of them the premise held."""
        return sum(part.premise_held for part in self.covered)

    @property
    def scope(self) -> str:
        """What was covered, and how often the premise held, in words."""
        return "; ".join(self._scope_lines())

    def __bool__(self) -> bool:
        return self.status == "checked"

    def save(self, path: StrPath) -> None:
        """Write the counterexample as a ``run`` document, which ``verify`` replays."""
        self.require_counterexample("save").save(path)

    def require_counterexample(self, action: str) -> Run:
        """The counterexample, or an error that says that there is none."""
        if self.counterexample is None:
            raise InputError(f"there is no counterexample to {action}: the status is {self.status}")
        return self.counterexample

    def to_json(self) -> dict[str, Any]:
        run = self.counterexample
        return {
            "status": self.status,
            "refuted": self.refuted,
            "lambda": str(self.rule),
            "process": self.process,
            **({"networks": self.networks} if self.networks else {}),
            "runs": self.runs,
            "premise_held": self.premise_held,
            "most_switches_per_node": str(self.most_switches_per_node),
            "scope": self.scope,
            "covered": self.rows(),
            "counterexample": None if run is None else run.document(),
        }

    def rows(self) -> list[dict[str, Any]]:
        return [part._asdict() for part in self.covered]

    def __repr__(self) -> str:
        return "\n".join(map(printable, self._lines()))

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"

    def _lines(self) -> list[str]:
        rule = "" if self.rule == NO_RULE else f"lambda = {self.rule}"
        setting = ", ".join(filter(None, (self.process, rule, self.networks)))
        if self.counterexample is not None:
            return self._refutation(self.counterexample, setting)
        headline = {
            "checked": f"No counterexample in {self.runs:,} runs ({setting}). This is no proof.",
            "stopped": f"Undecided: the time ran out after {self.runs:,} runs ({setting}).",
            "vacuous": f"Nothing was tested: the premise never held ({setting}).",
        }[self.status]
        return [f"{headline} Covered:", *(f"  {line}" for line in self._scope_lines())]

    def _refutation(self, run: Run, setting: str) -> list[str]:
        graph = run.graph
        lines = [
            f"Refuted ({setting}) by a run of {run.switches:,} switch(es) "
            f"on {graph.n:,} node(s) and {graph.m:,} edge(s)."
        ]
        lines += [f"  {line}" for line in self.message.splitlines()]
        if graph.m <= _PRINTED_EDGES:
            lines.append(f"  edges:    {[tuple(edge) for edge in graph.edges.tolist()]}")
            lines += [f"  {name + ':':9} {text}" for name, text in extras(graph).items()]
            lines.append(f"  colours:  {run.colours.tolist()}")
            lines.append(f"  schedule: {run.schedule.tolist()}")
        if self.fewest_nodes:
            lines.append("No graph with fewer nodes has a counterexample.")
        if not run.stable:
            lines.append("The run is unfinished. To leave such runs out: given=lambda r: r.stable")
        return lines

    def _scope_lines(self) -> list[str]:
        lines = []
        for part in self.covered:
            cut_short = not part.complete and not self.refuted
            lines.append(f"{part.scope} (the time ran out)" if cut_short else part.scope)
        if self.only_asserted and not self.refuted:
            lines.append("where the conjecture returned nothing, only its assertions were tested")
        if self.premise_held and not self.refuted:
            rounded_up = math.ceil(100 * self.most_switches_per_node) / 100
            ratio = f"at most {rounded_up:g} switches per node"
            lines.append("no large graphs: a failure that needs one cannot be seen here")
            if self.networks:
                lines += ["only a sample of the networks on each graph, even the smallest", ratio]
            else:
                lines.append(
                    f"{ratio}, a ratio that grows without bound on the large graphs of build()"
                )
        if self.has_premise:
            lines.append(f"the premise held in {self.premise_held:,} of {self.runs:,} runs")
        return lines
