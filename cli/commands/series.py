"""The commands ``series lambda``, ``series growth`` and ``series runs``."""

from typing import Annotated, Any

from typer import Argument, Option

from .. import options as o
from ..output import Output, progress_bar
from ..reading import GraphSource, reads_a_graph, takes_network_options

_Of = Annotated[str, Option(metavar="NAME", help="worst (the longest run) or bound (a program).")]
_Model = Annotated[str | None, Option(metavar="NAME", help="With --of bound; tight by default.")]
_Lp = Annotated[bool, Option("--lp", help="With --of bound: allow fractions.")]
_TimeLimit = Annotated[float, Option(metavar="S", help="Seconds for each point of the series.")]


@reads_a_graph
def lambdas(
    source: GraphSource,
    of: _Of = "worst",
    above: Annotated[str, Option(metavar="L", help="Only λ above this.")] = "0",
    up_to: Annotated[str, Option(metavar="L", help="Only λ up to this.")] = "1",
    process: o.Process = "majority",
    order: o.Order = "adversarial",
    colours: o.Colours = None,
    colour_attribute: o.ColourAttribute = None,
    model: _Model = None,
    lp: _Lp = False,
    time_limit: _TimeLimit = 60,
    seed: o.Seed = 0,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Give the worst case, or a bound, as a step function of λ."""
    from ...render.text.series import describe_lambda_series
    from ...sweeps.series import series_lambda

    output = Output.ready(json, table, plot, reads=[*source.files, colours])
    graph = source.load(None, colours)
    with progress_bar("steps") as progress:
        answer = series_lambda(
            graph,
            of=of,
            above=above,
            up_to=up_to,
            process=process,
            colours=colours,
            colour_attribute=colour_attribute,
            model=model,
            lp=lp,
            time_limit=time_limit,
            order=order,
            seed=seed,
            progress=progress,
        )
    output.give(answer, describe_lambda_series)


@takes_network_options
def growth(
    family: Annotated[
        str, Argument(metavar="FAMILY", help="A built-in name with N for the size, as in grid:N,N.")
    ],
    sizes: Annotated[list[int], Argument(metavar="N…", help="The sizes.")],
    lam: o.OptionalRule = None,
    of: _Of = "worst",
    process: o.Process = "majority",
    order: o.Order = "adversarial",
    model: _Model = None,
    lp: _Lp = False,
    time_limit: _TimeLimit = 60,
    seed: o.Seed = 0,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
    **network: Any,
) -> None:
    """Follow the worst case, or a bound, along a family of graphs."""
    from ...render.text.series import describe_growth_series
    from ...sweeps.series import series_growth

    output = Output.ready(json, table, plot, reads=[network["stubborn"], network["thresholds"]])
    with progress_bar("graphs") as progress:
        answer = series_growth(
            family,
            sizes,
            lam,
            of=of,
            process=process,
            model=model,
            lp=lp,
            time_limit=time_limit,
            order=order,
            seed=seed,
            progress=progress,
            **network,
        )
    output.give(answer, describe_growth_series)


@reads_a_graph
def runs(
    source: GraphSource,
    lam: o.OptionalRule = None,
    runs: Annotated[int, Option(metavar="N", help="How many runs.")] = 100,
    process: o.Process = "majority",
    order: Annotated[
        str,
        Option(
            metavar="NAME", help="random, lowest-degree, least-waste, most-waste or synchronous."
        ),
    ] = "random",
    colours: o.Colours = None,
    colour_attribute: o.ColourAttribute = None,
    ones: o.Ones = None,
    max_switches: Annotated[int | None, Option(metavar="N", help="Cut each run off here.")] = None,
    seed: Annotated[int, Option(metavar="N", help="The seed of the first run.")] = 0,
    out: Annotated[str | None, o.file_option("Write the longest run.", *o.OUT)] = None,
    plot: o.RunPlot = None,
    view: o.View = "auto",
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Give statistics over many seeded runs."""
    from ...render.text.series import describe_run_series
    from ...sweeps.series import series_runs

    output = Output.ready(
        json, table, plot, view=view, reads=[*source.files, colours], writes=[out]
    )
    graph = source.load(lam, colours)
    with progress_bar("runs") as progress:
        answer = series_runs(
            graph,
            lam,
            runs=runs,
            process=process,
            order=order,
            colours=colours,
            colour_attribute=colour_attribute,
            seed=seed,
            out=out,
            ones=ones,
            max_switches=max_switches,
            progress=progress,
        )
    output.give(answer, describe_run_series)
