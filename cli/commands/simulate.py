"""The command ``simulate``."""

from typing import Annotated

from typer import Option

from .. import options as o
from ..output import Output
from ..reading import GraphSource, reads_a_graph


@reads_a_graph
def simulate(
    source: GraphSource,
    lam: o.OptionalRule = None,
    process: o.Process = "majority",
    order: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="random (the default), lowest-degree, least-waste, most-waste or synchronous.",
        ),
    ] = None,
    schedule: Annotated[str | None, o.file_option("Switch these nodes, one a line.")] = None,
    colours: o.Colours = None,
    colour_attribute: o.ColourAttribute = None,
    ones: o.Ones = None,
    max_switches: Annotated[int | None, Option(metavar="N", help="Cut the run off here.")] = None,
    seed: o.Seed = 0,
    out: o.Out = None,
    plot: o.RunPlot = None,
    view: o.View = "auto",
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Run the process until it is stable, or its rounds repeat."""
    from ...render.text.runs import describe_run
    from ...search.simulate import simulate

    output = Output.ready(
        json, table, plot, view=view, reads=[*source.files, colours, schedule], writes=[out]
    )
    run = simulate(
        source.load(lam, colours, schedule),
        lam,
        process=process,
        order=order,
        colours=colours,
        colour_attribute=colour_attribute,
        schedule=schedule,
        ones=ones,
        max_switches=max_switches,
        seed=seed,
        out=out,
    )
    output.give(run, describe_run)
