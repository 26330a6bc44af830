"""The commands ``sweep pairs`` and ``sweep graphs``."""

from typing import Annotated

from typer import Argument, Option

from .. import options as o
from ..output import Output, progress_bar

_Jobs = Annotated[int | None, Option(metavar="N", help="Local processes; by default, all cores.")]
_Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
_Out = Annotated[str | None, o.file_option("Write one document a line. A rerun resumes it.")]


def pairs(
    max_q: Annotated[int, Option(metavar="Q", help="The largest q.")],
    jobs: _Jobs = None,
    scheduler: _Scheduler = None,
    out: _Out = None,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Search a gadget for every admissible pair."""
    from ...render.text.layout import fields
    from ...sweeps import sweep_pairs

    output = Output.ready(json, table, plot, writes=[out])
    with progress_bar("pairs") as progress:
        answer = sweep_pairs(max_q, jobs=jobs, scheduler=scheduler, out=out, progress=progress)
    output.give(answer, fields)


def graphs(
    lam: o.Rule,
    source: Annotated[
        str | None, Argument(metavar="FILE", help="A file of graphs, or - for stdin.")
    ] = None,
    nodes: Annotated[
        int | None, Option(metavar="N", help="All connected graphs this size.")
    ] = None,
    process: o.Process = "majority",
    jobs: _Jobs = None,
    scheduler: _Scheduler = None,
    out: _Out = None,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Find the graphs with the longest runs."""
    from ...render.text.sweeps import describe_graph_sweep
    from ...sweeps import sweep_graphs

    output = Output.ready(json, table, plot, reads=[source], writes=[out])
    with progress_bar("graphs") as progress:
        answer = sweep_graphs(
            source,
            lam=lam,
            nodes=nodes,
            process=process,
            jobs=jobs,
            scheduler=scheduler,
            out=out,
            progress=progress,
        )
    output.give(answer, describe_graph_sweep)
