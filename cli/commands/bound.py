"""The command ``bound``."""

from typing import Annotated

from typer import Option

from .. import options as o
from ..output import Output, note
from ..reading import GraphSource, reads_a_graph


@reads_a_graph
def bound(
    source: GraphSource,
    lam: o.OptionalRule = None,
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
    out: o.Out = None,
    export: Annotated[
        str | None, o.file_option("Write the program for another solver: .lp or .mps.")
    ] = None,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Bound the switches by a program, with a certificate."""
    from ...lp.bound import bound
    from ...lp.export import MPS_NOTE
    from ...render.text.bound import describe_bound

    output = Output.ready(json, table, plot, reads=[*source.files], writes=[out, export])
    answer = bound(
        source.load(lam),
        lam,
        model=model,
        s0=s0,
        lp=lp,
        prove=prove,
        solver=solver,
        time_limit=time_limit,
        out=out,
        export=export,
    )
    if export is not None and export.lower().endswith(".mps"):
        note(f"note: {MPS_NOTE}")
    output.give(answer, describe_bound)
