"""The command ``worst``."""

import sys
from typing import Annotated

from typer import Option

from .. import options as o
from ..output import Output, note
from ..reading import GraphSource, reads_a_graph


@reads_a_graph
def worst(
    source: GraphSource,
    lam: o.OptionalRule = None,
    process: o.Process = "majority",
    order: o.Order = "adversarial",
    colours: o.Colours = None,
    colour_attribute: o.ColourAttribute = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
    out: Annotated[str | None, o.file_option("Write the run that reaches lower.")] = None,
    certificate: Annotated[
        str | None, o.file_option("Write the run with a proof of upper, even after Ctrl-C.")
    ] = None,
    for_coq: Annotated[
        bool, Option("--for-coq", help="Let the certificate need verify --coq.")
    ] = False,
    bound_out: Annotated[str | None, o.file_option("Write a program's upper bound.")] = None,
    plot: o.RunPlot = None,
    view: o.View = "auto",
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Find the longest run, or a range around its length."""
    from ...render.text.worst import describe_worst
    from ...search.worst import worst

    def progress(lower: int, upper: int) -> None:
        note(f"so far: from {lower} to {upper}")

    writes = [out, bound_out, certificate]
    output = Output.ready(
        json, table, plot, view=view, reads=[*source.files, colours], writes=writes
    )
    try:
        answer = worst(
            source.load(lam, colours),
            lam,
            process=process,
            order=order,
            colours=colours,
            colour_attribute=colour_attribute,
            time_limit=time_limit,
            seed=seed,
            out=out,
            bound_out=bound_out,
            certificate=certificate,
            for_coq=for_coq,
            progress=progress if sys.stderr.isatty() else None,
        )
    except KeyboardInterrupt as interrupt:
        for line in getattr(interrupt, "__notes__", ()):
            note(line)
        raise
    output.give(answer, describe_worst)
