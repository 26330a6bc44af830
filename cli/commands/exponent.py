"""The command ``exponent``."""

from typing import Annotated

from typer import Option

from .. import options as o
from ..output import Output


def exponent(
    short: o.LambdaArgument = None,
    lam: o.Lambda = None,
    digits: Annotated[int, Option(metavar="N", help="Decimals to establish.")] = 15,
    plot: o.Plot = None,
    table: o.Table = None,
    json: o.Json = False,
) -> None:
    """Compute the exponent f(λ), with φ*, μ and f̂."""
    from ...model.exponent import exponent
    from ...render.text.exponent import describe_exponent

    output = Output.ready(json, table, plot)
    output.give(exponent(o.one_lambda(short, lam), digits=digits), describe_exponent)
