"""The arguments and options that several commands share."""

from typing import Annotated, Any

from typer import Argument, Option

from ..support.errors import InputError

NEGATIVE_NUMBERS = {"ignore_unknown_options": True}
"""Lets ``-1`` through as an argument, so that its error can name the allowed range."""

OUT = ("--out", "--certificate")


def file_option(help: str, *names: str) -> Any:
    """An option that takes a path."""
    return Option(*names, metavar="FILE", help=help)


def one_lambda(argument: str | None, option: str | None) -> str:
    """λ, for a command that also takes it without the flag."""
    given = [lam for lam in (argument, option) if lam is not None]
    if len(given) != 1:
        raise InputError("give lambda once, as in --lambda 1/3")
    return given[0]


_LAMBDA = "An exact number between 0 and 1: 1/3, 0.12, 12% or 1e-2."

LambdaArgument = Annotated[str | None, Argument(metavar="[L]", help="Short for --lambda.")]
Lambda = Annotated[str | None, Option("--lambda", metavar="L", help=_LAMBDA)]
Rule = Annotated[str, Option("--lambda", metavar="L", help=f"{_LAMBDA} Or basic, for Rule I.")]
OptionalRule = Annotated[
    str | None,
    Option("--lambda", metavar="L", help=f"{_LAMBDA} Or basic, for Rule I."),
]
Order = Annotated[
    str, Option(metavar="NAME", help="adversarial, benevolent, random or synchronous.")
]
Ones = Annotated[
    str | None,
    Option(metavar="SHARE", help="Start at random, with this share of nodes at colour 1."),
]
Process = Annotated[str, Option(metavar="NAME", help="majority or minority.")]
Colours = Annotated[str | None, file_option("The first colouring: a node and its colour a line.")]
ColourAttribute = Annotated[
    str | None, Option(metavar="NAME", help="Take the first colouring from this node attribute.")
]
Seed = Annotated[int, Option(metavar="N", help="Fixes every random choice.")]
TimeLimit = Annotated[float, Option(metavar="S", help="In seconds.")]
Deep = Annotated[bool, Option("--deep", help="Widen every range.")]
Out = Annotated[str | None, file_option("Write a document that `verify` checks.", *OUT)]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Table = Annotated[str | None, file_option("Write a table: .csv or .tex.")]
Plot = Annotated[str | None, file_option("Write a figure: .svg, .png or .pdf.")]
RunPlot = Annotated[
    str | None, file_option("Write a figure: .svg, .png, .pdf, .tex (TikZ), or .html to play it.")
]
View = Annotated[
    str, Option(metavar="NAME", help="What --plot draws: auto, run (a filmstrip) or summary.")
]
Jobs = Annotated[int | None, Option(metavar="N", help="Local processes; by default, all cores.")]
