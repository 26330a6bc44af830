"""Statistics over many seeded runs on one graph."""

import statistics
from dataclasses import dataclass
from typing import Any, Unpack

from ...formats.colouring import ColoursLike, colouring
from ...formats.load import GraphLike, ReadOptions
from ...formats.load import graph as load_graph
from ...model.rule import Lambda, Rule
from ...model.run import Run
from ...search.simulate import simulate
from ...support.arguments import whole
from ...support.files import StrPath, require_writable
from ...support.inputs import tracks_inputs
from ...support.progress import Progress, silent
from ...support.result import Result

MAX_RUNS = 1_000_000


@dataclass(frozen=True, repr=False)
class RunSeries(Result):
    """The lengths of many runs. A sample says nothing certain about the worst case.

    Parameters
    ----------
    seeds
        The seed of each run. ``simulate`` with that seed gives the run again.
    switches
        The length of each run.
    longest
        The first of the longest runs.
    order
        How the next node was chosen.

    Examples
    --------
    >>> series = sb.series_runs("karate", "1/3", runs=20)
    >>> series.longest.switches == max(series.switches)
    True
    """

    seeds: range
    switches: list[int]
    longest: Run
    order: str

    @property
    def mean(self) -> float:
        """The mean length."""
        return statistics.fmean(self.switches)

    @property
    def deviation(self) -> float | None:
        """The sample standard deviation of the lengths. A single run has none."""
        return statistics.stdev(self.switches) if len(self.switches) > 1 else None

    def rows(self) -> list[dict[str, Any]]:
        lengths = zip(self.seeds, self.switches, strict=True)
        return [{"seed": seed, "switches": switches} for seed, switches in lengths]

    def to_json(self) -> dict[str, Any]:
        return {
            "mean": self.mean,
            "deviation": self.deviation,
            "minimum": min(self.switches),
            "median": statistics.median(self.switches),
            "maximum": self.longest.switches,
            "longest_seed": self.longest.seed,
            "runs": len(self.switches),
            "seed": self.seeds.start,
            "order": self.order,
            "lambda": str(self.longest.rule),
            "process": self.longest.process,
            "switches": self.switches,
        }


@tracks_inputs
def series_runs(
    graph: GraphLike,
    lam: Lambda,
    *,
    runs: int = 100,
    process: str = "majority",
    order: str = "random",
    colours: ColoursLike | None = None,
    colour_attribute: str | None = None,
    seed: int = 0,
    out: StrPath | None = None,
    progress: Progress | None = None,
    **reading: Unpack[ReadOptions],
) -> RunSeries:
    """Simulate many runs, each until it is stable, and give statistics of their lengths.

    Parameters
    ----------
    graph
        Anything that ``graph`` reads.
    lam
        λ, or ``"basic"`` for Rule I.
    runs
        How many runs to make.
    process, order, colours, colour_attribute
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
    rule = Rule.of(lam)
    seed = whole("seed", seed, 0)
    seeds = range(seed, seed + whole("runs", runs, 1, MAX_RUNS))
    require_writable(out, inputs=[graph, colours])
    loaded = load_graph(graph, **reading)
    first = colouring(loaded, colours, colour_attribute)
    report = progress or silent
    switches: list[int] = []

    def measured(run_seed: int) -> Run:
        run = simulate(loaded, rule, process=process, order=order, colours=first, seed=run_seed)
        switches.append(run.switches)
        report(len(switches), len(seeds))
        return run

    longest = max(map(measured, seeds), key=lambda run: run.switches)
    if out is not None:
        longest.save(out)
    return RunSeries(seeds, switches, longest, order)
