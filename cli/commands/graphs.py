"""Commands on one graph: ``graph``, ``simulate``, ``bound`` and ``worst``."""

import sys
from typing import TYPE_CHECKING, Annotated

from typer import Option

from ...model.errors import InputError
from .. import options as o
from .. import text
from ..output import Output, note

if TYPE_CHECKING:
    from ...model.graph import Graph


def _load(
    source: str, format: str | None, index: int | None, lam: str | None = None, *others: str | None
) -> "Graph":
    """The graph, with what reading changed on stderr. A wrong λ is refused first."""
    from ...model.load import graph
    from ...model.rule import Rule

    if lam is not None:
        Rule.of(lam)
    if [source, *others].count("-") > 1:
        raise InputError("only one input can come from stdin")
    loaded = graph(source, format=format, index=index)
    if loaded.notes:
        note(f"note: {'; '.join(loaded.notes)}")
    return loaded


def graph(
    source: o.Graph,
    format: o.Format = None,
    index: o.Index = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Read a graph, and say what was read."""
    output = Output.ready(json, table, reads=[source])
    output.give(_load(source, format, index), text.fields)


def simulate(
    source: o.Graph,
    lam: o.Rule,
    process: o.Process = "majority",
    order: Annotated[
        str | None,
        Option(
            metavar="NAME", help="random (the default), lowest-degree, least-waste, most-waste."
        ),
    ] = None,
    schedule: Annotated[str | None, o.file_option("Switch these nodes, one a line.")] = None,
    colours: o.Colours = None,
    colour_attribute: o.ColourAttribute = None,
    seed: o.Seed = 0,
    format: o.Format = None,
    index: o.Index = None,
    out: o.Out = None,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Run the process until it is stable."""
    from ...model.run import simulate

    output = Output.ready(json, table, plot, reads=[source, colours, schedule], writes=[out])
    run = simulate(
        _load(source, format, index, lam, colours, schedule),
        lam,
        process=process,
        order=order,
        colours=colours,
        colour_attribute=colour_attribute,
        schedule=schedule,
        seed=seed,
        out=out,
    )
    output.give(run, text.fields)


def bound(
    source: o.Graph,
    lam: o.Rule,
    model: Annotated[
        str, Option(metavar="NAME", help="cps (the paper's), relaxed, tight, or cuts (tightest).")
    ] = "cps",
    s0: Annotated[
        int | None, Option(metavar="N", help="The base threshold of relaxed; 3 by default.")
    ] = None,
    lp: Annotated[bool, Option("--lp", help="Allow fractions: faster, and weaker.")] = False,
    prove: Annotated[bool, Option("--prove", help="Close the gap by a branch tree.")] = False,
    solver: Annotated[str, Option(metavar="NAME", help="auto, highs or cbc.")] = "auto",
    time_limit: o.TimeLimit = 60,
    format: o.Format = None,
    index: o.Index = None,
    out: o.Out = None,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Bound the switches by a program, with a certificate."""
    from ...lp.bound import bound

    output = Output.ready(json, table, plot, reads=[source], writes=[out])
    answer = bound(
        _load(source, format, index, lam),
        lam,
        model=model,
        s0=s0,
        lp=lp,
        prove=prove,
        solver=solver,
        time_limit=time_limit,
        out=out,
    )
    output.give(answer, text.bound)


def worst(
    source: o.Graph,
    lam: o.Rule,
    process: o.Process = "majority",
    colours: o.Colours = None,
    colour_attribute: o.ColourAttribute = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
    format: o.Format = None,
    index: o.Index = None,
    out: Annotated[str | None, o.file_option("Write the run that reaches lower.")] = None,
    bound_out: Annotated[str | None, o.file_option("Write a certified upper bound.")] = None,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Find the longest run, or a bracket around it."""
    from ...lp.worst import worst

    def progress(lower: int, upper: int) -> None:
        note(f"so far: from {lower} to {upper}")

    output = Output.ready(json, table, plot, reads=[source, colours], writes=[out, bound_out])
    answer = worst(
        _load(source, format, index, lam, colours),
        lam,
        process=process,
        colours=colours,
        colour_attribute=colour_attribute,
        time_limit=time_limit,
        seed=seed,
        out=out,
        bound_out=bound_out,
        progress=progress if sys.stderr.isatty() else None,
    )
    output.give(answer, text.worst)
