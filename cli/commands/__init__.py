"""The commands. Each imports its work when it runs, so that ``--help`` answers at once."""

from typing import Annotated

import typer

from ... import __version__
from ..options import NEGATIVE_NUMBERS
from ..output import say
from . import (
    bound,
    claims,
    constructions,
    exponent,
    graph,
    series,
    simulate,
    sweeps,
    verify,
    warm_up,
    worst,
)

__all__: list[str] = []

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Exit codes: 0 answered, 1 a check failed, 2 bad input, 3 undecided, 130 interrupted.",
)


def _version(wanted: bool) -> None:
    if wanted:
        say(f"switchbound {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Verify and bound majority and minority processes on graphs."""


app.command()(claims.check)
app.command(context_settings=NEGATIVE_NUMBERS)(exponent.exponent)
app.command()(graph.graph)
app.command()(simulate.simulate)
app.command()(bound.bound)
app.command()(worst.worst)
app.command(context_settings=NEGATIVE_NUMBERS)(constructions.gadget)
app.command(context_settings=NEGATIVE_NUMBERS)(constructions.try_gadget)
app.command()(constructions.gadget_table)
app.command()(constructions.build)
app.command(context_settings=NEGATIVE_NUMBERS)(constructions.lower_bound)
app.command()(verify.verify)
app.command()(claims.report)
app.command()(warm_up.warm_up)

_sweep = typer.Typer(help="Ask of all pairs, or of many graphs.", rich_markup_mode=None)
_sweep.command()(sweeps.pairs)
_sweep.command()(sweeps.graphs)
_sweep.command()(sweeps.conjecture)
app.add_typer(_sweep, name="sweep")

_series = typer.Typer(help="Vary λ, the size of a graph, or the seed.", rich_markup_mode=None)
_series.command("lambda")(series.lambdas)
_series.command()(series.growth)
_series.command()(series.runs)
app.add_typer(_series, name="series")
