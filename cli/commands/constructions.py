"""Commands on the lower bound: ``gadget``, ``build`` and ``lower-bound``."""

from typing import Annotated

from typer import Argument, Option

from .. import options as o
from ..output import Output, note


def _note_pair(p: int | None, q: int | None, used: object) -> None:
    if p is not None and f"({p},{q})" != str(used):
        note(f"note: using {used}, the admissible pair with the ratio {p}/{q}")


def gadget(
    p: Annotated[int | None, Argument(metavar="P", help="Inputs that switch in a bracket.")] = None,
    q: Annotated[int | None, Argument(metavar="Q", help="All inputs.")] = None,
    lam: Annotated[
        str | None, Option("--lambda", metavar="L", help="Choose a pair for this λ.")
    ] = None,
    every: Annotated[bool, Option("--all", help="List all partitions and shifts.")] = False,
    limit: Annotated[int, Option(metavar="N", help="The most that --all lists.")] = 1000,
    time_limit: o.TimeLimit = 60,
    out: o.Out = None,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Search a control gadget, or show why there is none."""
    from ...render.text.gadget import describe
    from ...verify.gadgets.gadget import gadget

    output = Output.ready(json, table, plot, writes=[out])
    answer = gadget(p, q, lam=lam, all=every, limit=limit, time_limit=time_limit, out=out)
    _note_pair(p, q, answer.pair)
    output.give(answer, describe)


def build(
    lam: o.Lambda,
    pair: Annotated[
        tuple[int, int] | None, Option(metavar="P Q", help="By default, the best small pair.")
    ] = None,
    method: Annotated[
        str, Option(metavar="NAME", help="auto, levels, mixed, relays or blocks.")
    ] = "auto",
    levels: Annotated[int | None, Option(metavar="N", help="How many levels.")] = None,
    depth: Annotated[int | None, Option(metavar="K", help="The depth of a tree block.")] = None,
    blocks: Annotated[int | None, Option(metavar="B", help="How many tree blocks.")] = None,
    drive: Annotated[int | None, Option(metavar="S", help="How often the top can switch.")] = None,
    process: o.Process = "majority",
    out: Annotated[str | None, o.file_option("Write the class run.")] = None,
    expand: Annotated[
        str | None, o.file_option("Write the real graph: a run (.json), .graphml, .edges or .csv.")
    ] = None,
    colours_out: Annotated[str | None, o.file_option("With --expand: its colouring.")] = None,
    schedule_out: Annotated[str | None, o.file_option("With --expand: its schedule.")] = None,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Build a graph with a long run, and replay it."""
    from ...render.text.constructions import describe_construction
    from ...verify.gadgets.build import build

    output = Output.ready(json, table, plot, writes=[out, expand, colours_out, schedule_out])
    answer = build(
        lam,
        pair=pair,
        method=method,
        levels=levels,
        depth=depth,
        blocks=blocks,
        drive=drive,
        process=process,
        out=out,
        expand=expand,
        colours_out=colours_out,
        schedule_out=schedule_out,
    )
    if pair:
        _note_pair(*pair, answer.plan.family.pair)
    output.give(answer, describe_construction)


def lower_bound(
    lam: o.LambdaArgument,
    epsilon: Annotated[str, Option(metavar="E", help="How near to f(λ).")] = "0.001",
    out: o.Out = None,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Certify an exponent within ε of f(λ), for any λ."""
    from ...render.text.constructions import describe_lower_bound
    from ...verify.gadgets.lower_bound import lower_bound

    output = Output.ready(json, table, plot, writes=[out])
    output.give(lower_bound(lam, epsilon=epsilon, out=out), describe_lower_bound)
