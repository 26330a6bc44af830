"""The commands. Each imports its work when it runs, so that ``--help`` answers at once."""

from collections.abc import Callable
from typing import Annotated

import typer

from ... import __version__
from ...support.errors import InputError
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

_EXIT_CODES = "Exit codes: 0 answered, 1 a check failed, 2 bad input, 3 undecided, 130 interrupted."
_ONLY_IN_PYTHON = {
    "hunt": "hunt, or try `sweep conjecture`",
    "program": "program, or try `bound --export`",
    "check-simulator": "properties.check_simulator",
}


def _ending_in(*example: str) -> str:
    """The end of a help page. The mark before it keeps its lines from being rewrapped."""
    return "\n".join(("\b", "Example:", *(f"  {line}" for line in example)))


def _group(summary: str, *example: str) -> typer.Typer:
    epilog = _ending_in(*example)
    return typer.Typer(help=summary, short_help=summary, epilog=epilog, rich_markup_mode=None)


def _add(
    group: typer.Typer,
    command: Callable[..., object],
    *example: str,
    name: str | None = None,
    takes_numbers: bool = False,
) -> None:
    """Register a command, with a summary that is never cut off."""
    group.command(
        name,
        short_help=command.__doc__,
        epilog=_ending_in(*example),
        context_settings=NEGATIVE_NUMBERS if takes_numbers else None,
    )(command)


def _add_pointer(name: str, function: str) -> None:
    @app.command(name, hidden=True, add_help_option=False, context_settings=NEGATIVE_NUMBERS)
    def point(ignored: Annotated[list[str] | None, typer.Argument()] = None) -> None:
        raise InputError(f"{name} is no command: in Python, call switchbound.{function}")


app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=f"{_EXIT_CODES}\n\n{_ending_in('switchbound worst florentine --lambda 1/3')}",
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


_add(app, graph.graph, "switchbound graph lesmis --weights weight")
_add(app, simulate.simulate, "switchbound simulate karate --lambda 1/3 --ones 0.3 --plot run.svg")
_add(app, worst.worst, "switchbound worst florentine --lambda 1/3 --stubborn Medici=1")
_add(app, bound.bound, "switchbound bound karate --lambda 1/3 --model cuts --out bound.json")
_add(
    app,
    verify.verify,
    "switchbound worst kite --lambda 1/3 --certificate kite.json",
    "switchbound verify kite.json",
)
_add(app, claims.check, "switchbound check definition-1")
_add(app, claims.report, "switchbound report --only definition-1 --out report.html")
_add(app, exponent.exponent, "switchbound exponent --lambda 1/3", takes_numbers=True)
_add(app, constructions.gadget, "switchbound gadget 2 4 --plot gadget.svg", takes_numbers=True)
_add(app, constructions.try_gadget, "switchbound try-gadget 3 5 --shift 5", takes_numbers=True)
_add(app, constructions.gadget_table, "switchbound gadget-table --max-q 5")
_add(
    app, constructions.build, "switchbound build 5 7 --levels 4 --out run.json", takes_numbers=True
)
_add(app, constructions.lower_bound, "switchbound lower-bound --lambda 3/4", takes_numbers=True)
_add(app, warm_up.warm_up, "switchbound warm-up")

_EXTREMAL = "switchbound sweep graphs --nodes 5 --lambda 1/3"
_sweep = _group("Go through all gadget pairs, or all graphs of a size or a file.", _EXTREMAL)
_add(_sweep, sweeps.pairs, "switchbound sweep pairs --max-q 9")
_add(_sweep, sweeps.graphs, _EXTREMAL)
_add(
    _sweep,
    sweeps.conjecture,
    "echo 'def conjecture(run): return run.switches <= run.graph.m' > mine.py",
    "switchbound sweep conjecture mine.py --nodes 5 --lambda 1/3",
)
app.add_typer(_sweep, name="sweep")

_SAMPLE = "switchbound series runs karate --lambda 1/3 --runs 50"
_series = _group("Vary λ, the size of a graph, or the seed.", _SAMPLE)
_add(_series, series.lambdas, "switchbound series lambda kite", name="lambda")
_add(_series, series.growth, "switchbound series growth path:N 4 8 16 --lambda 1/3")
_add(_series, series.runs, _SAMPLE)
app.add_typer(_series, name="series")

for _name, _function in _ONLY_IN_PYTHON.items():
    _add_pointer(_name, _function)
