"""Commands on the lower bound: gadgets, the graphs built from them, and their exponents."""

from typing import Annotated

from typer import Argument, Exit, Option

from ...support.errors import InputError
from .. import options as o
from ..output import FAILED, Output, note, progress_bar

P = Annotated[int | None, Argument(metavar="[P]", help="Inputs that switch in a bracket.")]
Q = Annotated[int | None, Argument(metavar="[Q]", help="All inputs.")]
Pair = Annotated[tuple[int, int] | None, Option(metavar="P Q", help="The same as P and Q.")]
Fresh = Annotated[bool, Option("--fresh", help="Search anew, and do not use the catalogue.")]
WiringFile = Annotated[
    str | None, o.file_option("A certificate, or lines such as 'A: A B C+1', one for each group.")
]


def _one_pair(
    p: int | None, q: int | None, pair: tuple[int, int] | None
) -> tuple[int | None, int | None]:
    if pair is not None and p is not None:
        raise InputError("give the pair once: as P Q, or as --pair P Q")
    return pair or (p, q)


def _note_pair(p: int | None, q: int | None, used: object) -> None:
    if p is not None and f"({p},{q})" != str(used):
        note(f"note: using {used}, the admissible pair with the ratio {p}/{q}")


def gadget(
    p: P = None,
    q: Q = None,
    pair: Pair = None,
    lam: Annotated[
        str | None, Option("--lambda", metavar="L", help="Choose a pair for this λ.")
    ] = None,
    every: Annotated[bool, Option("--all", help="List all partitions and shifts.")] = False,
    limit: Annotated[int, Option(metavar="N", help="The most that --all lists.")] = 1000,
    lossless: Annotated[bool, Option("--lossless", help="Find a small lossless gadget.")] = False,
    length: Annotated[
        int | None, Option(metavar="K", help="With --lossless: all words of this length.")
    ] = None,
    fresh: Fresh = False,
    seed: o.Seed = 0,
    time_limit: o.TimeLimit = 60,
    out: o.Out = None,
    plot: o.RunPlot = None,
    view: o.View = "auto",
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Search the paper's gadget, or a lossless one."""
    from ...constructions.gadgets.gadget import gadget
    from ...render.text.gadget import describe

    output = Output.ready(json, table, plot, view=view, writes=[out])
    p, q = _one_pair(p, q, pair)
    answer = gadget(
        p,
        q,
        lam=lam,
        all=every,
        limit=limit,
        lossless=lossless,
        length=length,
        fresh=fresh,
        seed=seed,
        time_limit=time_limit,
        out=out,
    )
    _note_pair(p, q, answer.pair)
    output.give(answer, describe)


def try_gadget(
    p: P = None,
    q: Q = None,
    pair: Pair = None,
    shift: Annotated[
        str | None, Option(metavar="NUMBERS", help="The shifted numbers: '1, 6..7', or ''.")
    ] = None,
    partition: Annotated[
        str | None, Option(metavar="BLOCKS", help="Two blocks: '1..3 | 4 5'.")
    ] = None,
    sequence: Annotated[
        str | None, Option(metavar="BRACKETS", help="A control sequence: '(12)(23)(34)(41)'.")
    ] = None,
    wiring: WiringFile = None,
    time_limit: o.TimeLimit = 60,
    out: o.Out = None,
    plot: o.RunPlot = None,
    view: o.View = "auto",
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Say whether your own gadget works, or where it stalls (exit code 1)."""
    from ...constructions.trials.attempt import try_gadget
    from ...render.text.gadget import describe_trial

    output = Output.ready(json, table, plot, view=view, reads=[wiring], writes=[out])
    p, q = _one_pair(p, q, pair)
    answer = try_gadget(
        p,
        q,
        shift=shift,
        partition=partition,
        sequence=sequence,
        wiring=wiring,
        time_limit=time_limit,
        out=out,
    )
    _note_pair(p, q, f"({answer.p},{answer.q})")
    output.give(answer, describe_trial)
    if not answer.works:
        raise Exit(FAILED)


def gadget_table(
    max_q: Annotated[int, Option(metavar="Q", help="The largest q.")] = 13,
    fresh: Fresh = False,
    time_limit: Annotated[float, Option(metavar="S", help="In seconds, for each pair.")] = 600,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Prove the smallest known lossless gadget of every small pair."""
    from ...constructions.gadgets.table import gadget_table
    from ...render.text.gadget import describe_table

    output = Output.ready(json, table)
    with progress_bar("pairs") as progress:
        answer = gadget_table(max_q, fresh=fresh, time_limit=time_limit, progress=progress)
    output.give(answer, describe_table)


def build(
    p: P = None,
    q: Q = None,
    pair: Pair = None,
    lam: o.Lambda = None,
    method: Annotated[
        str, Option(metavar="NAME", help="auto, words, levels, mixed, relays or blocks.")
    ] = "auto",
    levels: Annotated[int | None, Option(metavar="N", help="How many levels.")] = None,
    depth: Annotated[int | None, Option(metavar="K", help="The depth of a tree block.")] = None,
    blocks: Annotated[int | None, Option(metavar="B", help="How many tree blocks.")] = None,
    drive: Annotated[int | None, Option(metavar="S", help="How often the top can switch.")] = None,
    wiring: WiringFile = None,
    process: o.Process = "majority",
    out: Annotated[str | None, o.file_option("Write the class run.", *o.OUT)] = None,
    expand: Annotated[
        str | None, o.file_option("Write the real graph: a run (.json), .graphml, .edges or .csv.")
    ] = None,
    weighted: Annotated[
        str | None, o.file_option("Like --expand, but with one weighted node for each class.")
    ] = None,
    colours_out: Annotated[str | None, o.file_option("With either: the colouring.")] = None,
    schedule_out: Annotated[str | None, o.file_option("With either: the schedule.")] = None,
    plot: o.RunPlot = None,
    view: o.View = "auto",
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Build a graph with a long run, for λ or a pair, and replay it."""
    from ...constructions.build import build
    from ...render.text.constructions import describe_construction

    output = Output.ready(
        json,
        table,
        plot,
        view=view,
        reads=[wiring],
        writes=[out, expand, weighted, colours_out, schedule_out],
    )
    p, q = _one_pair(p, q, pair)
    if p is not None and q is None:
        raise InputError("a pair has two numbers, as in: build 5 7")
    answer = build(
        lam,
        pair=None if p is None or q is None else (p, q),
        method=method,
        levels=levels,
        depth=depth,
        blocks=blocks,
        drive=drive,
        wiring=wiring,
        process=process,
        out=out,
        expand=expand,
        weighted=weighted,
        colours_out=colours_out,
        schedule_out=schedule_out,
    )
    _note_pair(p, q, answer.plan.family.pair)
    output.give(answer, describe_construction)


def lower_bound(
    short: o.LambdaArgument = None,
    lam: o.Lambda = None,
    epsilon: Annotated[str, Option(metavar="E", help="How near to f(λ).")] = "0.001",
    method: Annotated[str, Option(metavar="NAME", help="words or blocks.")] = "words",
    out: o.Out = None,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Certify an exponent within ε of f(λ), for any λ."""
    from ...constructions.lower_bound import lower_bound
    from ...render.text.constructions import describe_lower_bound

    output = Output.ready(json, table, plot, writes=[out])
    answer = lower_bound(o.one_lambda(short, lam), epsilon=epsilon, method=method, out=out)
    output.give(answer, describe_lower_bound)
