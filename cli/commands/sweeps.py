"""The commands ``sweep pairs``, ``sweep graphs`` and ``sweep conjecture``."""

from typing import Annotated, Any

from typer import Argument, Option

from ...support.errors import InputError, SwitchboundError
from .. import options as o
from ..output import FAILED, UNDECIDED, Output, progress_bar
from ..reading import reads_many_graphs

_Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
_Source = Annotated[str | None, Argument(metavar="FILE", help="A file of graphs, or - for stdin.")]
_Nodes = Annotated[int | None, Option(metavar="N", help="All connected graphs this size.")]
_Out = Annotated[str | None, o.file_option("Write one document a line. A rerun resumes it.")]


def pairs(
    max_q: Annotated[int, Option(metavar="Q", help="The largest q.")],
    jobs: o.Jobs = None,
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


@reads_many_graphs
def graphs(
    lam: o.Rule,
    source: _Source = None,
    nodes: _Nodes = None,
    process: o.Process = "majority",
    order: o.Order = "adversarial",
    jobs: o.Jobs = None,
    scheduler: _Scheduler = None,
    out: _Out = None,
    plot: o.RunPlot = None,
    view: o.View = "auto",
    table: o.Table = None,
    json: o.Json = False,
    **reading: Any,
) -> None:
    """Find the graphs with the longest runs, in any order."""
    from ...render.text.sweeps import describe_graph_sweep
    from ...sweeps import sweep_graphs

    output = Output.ready(json, table, plot, view=view, reads=[source], writes=[out])
    with progress_bar("graphs") as progress:
        answer = sweep_graphs(
            source,
            lam=lam,
            nodes=nodes,
            process=process,
            order=order,
            jobs=jobs,
            scheduler=scheduler,
            out=out,
            progress=progress,
            **reading,
        )
    output.give(answer, describe_graph_sweep)


@reads_many_graphs
def conjecture(
    file: Annotated[
        str,
        Argument(metavar="CONJECTURE.py", help="Defines conjecture(run), and perhaps given(run)."),
    ],
    lam: o.Rule,
    source: _Source = None,
    nodes: _Nodes = None,
    process: o.Process = "majority",
    jobs: o.Jobs = None,
    scheduler: _Scheduler = None,
    out: _Out = None,
    plot: o.RunPlot = None,
    view: o.View = "auto",
    table: o.Table = None,
    json: o.Json = False,
    **reading: Any,
) -> int:
    """Try a conjecture on a longest run of each graph."""
    from ...render.text.sweeps import describe_conjecture_sweep
    from ...support.user_code import executed, explained, printing_to_stderr
    from ...sweeps import sweep_conjecture

    output = Output.ready(json, table, plot, view=view, reads=[file, source], writes=[out])
    with progress_bar("graphs") as progress, printing_to_stderr(), executed(file) as module:
        if not hasattr(module, "conjecture"):
            raise InputError(f"{file} has no function conjecture(run)")
        try:
            answer = sweep_conjecture(
                module.conjecture,
                source,
                lam=lam,
                nodes=nodes,
                given=getattr(module, "given", None),
                process=process,
                jobs=jobs,
                scheduler=scheduler,
                out=out,
                progress=progress,
                **reading,
            )
        except (SwitchboundError, MemoryError):
            raise
        except Exception as error:
            raise InputError(f"the conjecture in {file} broke: {explained(error, file)}") from error
    output.give(answer, describe_conjecture_sweep)
    return {"checked": 0, "refuted": FAILED, "vacuous": UNDECIDED}[answer.status]
