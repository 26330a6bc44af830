"""Statistics over many seeded runs on one graph."""

import statistics
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Unpack

import numpy as np

from ...formats.colouring import ColoursLike
from ...formats.load import GraphLike, ReadOptions
from ...formats.load import graph as load_graph
from ...model.network import Network
from ...model.rounds import Rounds
from ...model.rule import Lambda, Number, optional_rule, unit_share
from ...model.run import Run
from ...search.question import given_colours
from ...search.simulate import simulate
from ...support.arguments import whole
from ...support.files import StrPath, require_writable
from ...support.inputs import tracks_inputs
from ...support.keywords import checks_keywords
from ...support.progress import Progress, silent
from ...support.result import Result

MAX_RUNS = 1_000_000


@dataclass(frozen=True, repr=False)
class RunSeries(Result):
    """What many runs did. A sample says nothing certain about the worst case.

    Parameters
    ----------
    seeds
        The seed of each run. ``simulate`` with that seed gives the run again.
    switches
        The switches of each run.
    longest
        The first of the longest runs.
    order
        How the next node was chosen.
    rounds
        The rounds of each run if they are synchronous, and else None.
    stable
        Whether each run ends stable. If not, it was cut off, or its rounds have the period 2.
    final_ones
        For each run, the number of nodes that end with colour 1.
    counts
        How often each node switched in all runs together, in the order of the graph's labels.
    ones
        The share of ones that was asked of the first colourings, if any.

    Examples
    --------
    >>> series = sb.series_runs("karate", "1/3", runs=20)
    >>> series.longest.switches == max(series.switches)
    True
    """

    seeds: range
    switches: list[int]
    longest: Run | Rounds
    order: str
    rounds: list[int] | None = None
    stable: Sequence[bool] = ()
    final_ones: Sequence[int] = ()
    counts: Sequence[int] = ()
    ones: Fraction | None = None

    @property
    def unit(self) -> str:
        """What the length of a run counts: ``switches`` or ``rounds``."""
        return "switches" if self.rounds is None else "rounds"

    @property
    def lengths(self) -> list[int]:
        """The length of each run, which the statistics are about."""
        return self.switches if self.rounds is None else self.rounds

    @property
    def mean(self) -> float:
        """The mean length."""
        return statistics.fmean(self.lengths)

    @property
    def deviation(self) -> float | None:
        """The sample standard deviation of the lengths. A single run has none."""
        return statistics.stdev(self.lengths) if len(self.lengths) > 1 else None

    @property
    def final_shares(self) -> tuple[Fraction, Fraction]:
        """The mean share of the nodes that end with colour 0, and with colour 1."""
        nodes = self.longest.graph.n * len(self.seeds)
        ones = sum(self.final_ones)
        return Fraction(nodes - ones, nodes or 1), Fraction(ones, nodes or 1)

    @property
    def switched_most(self) -> list[tuple[Hashable, int]]:
        """The label of each node that switched, with its switches in all runs, the most first."""
        labels = self.longest.graph.labels
        return [(labels[v], self.counts[v]) for v in self._busiest_first()]

    def _busiest_first(self) -> list[int]:
        switched = (v for v, count in enumerate(self.counts) if count)
        return sorted(switched, key=lambda v: -self.counts[v])

    def rows(self) -> list[dict[str, Any]]:
        columns: dict[str, Sequence[object] | None] = {
            "seed": self.seeds,
            "switches": self.switches,
            "rounds": self.rounds,
            "stable": self.stable,
            "final ones": self.final_ones,
        }
        filled = {name: cells for name, cells in columns.items() if cells}
        return [dict(zip(filled, row, strict=True)) for row in zip(*filled.values(), strict=True)]

    def to_json(self) -> dict[str, Any]:
        network = self.longest.network
        return {
            "mean": self.mean,
            "deviation": self.deviation,
            "minimum": min(self.lengths),
            "median": statistics.median(self.lengths),
            "maximum": max(self.lengths),
            "unit": self.unit,
            "longest_seed": self.longest.seed,
            "runs": len(self.seeds),
            "unstable": self.stable.count(False),
            "seed": self.seeds.start,
            "order": self.order,
            "lambda": str(network.rule),
            "process": network.process,
            **({} if self.ones is None else {"ones": str(self.ones)}),
            "switches": self.switches,
            **({} if self.rounds is None else {"rounds": self.rounds}),
            "final_ones": list(self.final_ones),
            "final_shares": list(map(str, self.final_shares)),
            "switched_most": [
                {"node": network.graph.names[v], "switches": self.counts[v]}
                for v in self._busiest_first()
            ],
        }


@tracks_inputs
@checks_keywords
def series_runs(
    graph: GraphLike,
    lam: Lambda | None = None,
    *,
    runs: int = 100,
    process: str = "majority",
    order: str = "random",
    colours: ColoursLike | None = None,
    colour_attribute: str | None = None,
    seed: int = 0,
    out: StrPath | None = None,
    progress: Progress | None = None,
    ones: Number | None = None,
    max_switches: int | None = None,
    **reading: Unpack[ReadOptions],
) -> RunSeries:
    """Simulate many runs, and say how long they take, how they end and who switches most.

    Parameters
    ----------
    graph
        Anything that ``graph`` reads.
    lam
        λ, or ``"basic"`` for Rule I. It may be left out if all nodes have their own thresholds.
    runs
        How many runs to make.
    process, order, colours, colour_attribute, ones, max_switches
        As in ``simulate``. Without colours, each run starts from a random colouring of its own.
    seed
        The seed of the first run. The others take the numbers that follow it.
    out
        A file that receives the longest run.
    progress
        Called as ``progress(done, total)`` after each run.
    **reading
        The options of ``graph``.

    Examples
    --------
    >>> series = sb.series_runs("karate", "1/3", runs=20, seed=5)
    >>> series.switches[2] == sb.simulate("karate", "1/3", seed=7).switches
    True
    """
    rule = optional_rule(lam)
    seed = whole("seed", seed, 0)
    seeds = range(seed, seed + whole("runs", runs, 1, MAX_RUNS))
    share = None if ones is None else unit_share("ones", ones)
    require_writable(out, inputs=[graph, colours])
    loaded = load_graph(graph, **reading)
    first = given_colours(Network.of(loaded, rule, process), colours, colour_attribute)
    report = progress or silent
    switches: list[int] = []
    rounds: list[int] = []
    stable: list[bool] = []
    final_ones: list[int] = []
    counts = np.zeros(loaded.n, np.int64)

    def measured(run_seed: int) -> Run | Rounds:
        run: Run | Rounds = simulate(
            loaded,
            rule,
            process=process,
            order=order,
            colours=first,
            seed=run_seed,
            ones=share,
            max_switches=max_switches,
        )
        switches.append(run.switches)
        if isinstance(run, Rounds):
            rounds.append(run.rounds)
        stable.append(run.stable)
        final_ones.append(int(np.count_nonzero(run.final_colours)))
        counts[:] += run.counts
        report(len(switches), len(seeds))
        return run

    longest = max(map(measured, seeds), key=_length)
    if out is not None:
        longest.save(out)
    return RunSeries(
        seeds, switches, longest, order, rounds or None, stable, final_ones, counts.tolist(), share
    )


def _length(run: Run | Rounds) -> int:
    return run.rounds if isinstance(run, Rounds) else run.switches
