"""The commands that run the claims: ``check`` and ``report``."""

import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from .. import options as o
from ..output import FAILED, UNDECIDED, Output, progress_bar

if TYPE_CHECKING:
    from ...verify.claims import Suite

_Only = Annotated[
    list[str] | None,
    Option(metavar="ID…", help="Only these claims or areas, `errata` or `lemma-6`."),
]
_MoreIds = Annotated[list[str] | None, Argument(hidden=True, metavar="ID")]
_Claims = Annotated[
    list[str] | None,
    o.file_option("Check your own claims, from this Python file. It is executed.", "--claims"),
]
_Coq = Annotated[bool, Option("--coq", help="Also have Coq check the proofs. It needs Coq.")]


def _exit_code(suite: "Suite") -> int:
    if "failed" in suite.counts:
        return FAILED
    return UNDECIDED if suite.counts and not suite else 0


def check(
    ids: _MoreIds = None,
    only: _Only = None,
    claims: _Claims = None,
    coq: _Coq = False,
    every_claim: Annotated[
        bool, Option("--all", help="Print a line for every claim, before the summary.")
    ] = False,
    listing: Annotated[bool, Option("--list", help="List the claims, and run none.")] = False,
    deep: o.Deep = False,
    seed: o.Seed = 0,
    time_limit: Annotated[float, Option(metavar="S", help="Seconds for each call of z3.")] = 60,
    junit: Annotated[str | None, o.file_option("Write JUnit XML.")] = None,
    smt: Annotated[
        str | None, Option(metavar="FOLDER", help="Write each z3 obligation as SMT-LIB.")
    ] = None,
    table: o.Table = None,
    json: o.Json = False,
) -> int:
    """Check the paper's claims and errata, the proofs in Coq, or claims of your own."""
    from ...render.text.suite import describe_suite, summarise_suite
    from ...verify.claims import check

    output = Output.ready(json, table, reads=claims or (), writes=[junit])
    wanted = [*(only or ()), *(ids or ())]
    # What a user's claims print is no part of the answer, and would spoil the JSON.
    with progress_bar("claims") as progress, redirect_stdout(sys.stderr):
        suite = check(
            only=wanted or None,
            claims=claims or None,
            coq=coq,
            list=listing,
            deep=deep,
            seed=seed,
            time_limit=time_limit,
            junit=junit,
            smt=smt,
            progress=progress,
        )
    if wanted or claims or listing:
        in_full = bool(wanted or claims) and not every_claim
        output.give(suite, lambda _: describe_suite(suite, in_full=in_full))
    else:
        output.give(suite, lambda _: summarise_suite(suite, every_claim=every_claim))
    return _exit_code(suite)


def report(
    out: Annotated[str, o.file_option("The HTML page to write.")],
    ids: _MoreIds = None,
    only: _Only = None,
    deep: o.Deep = False,
    seed: o.Seed = 0,
    json: o.Json = False,
) -> int:
    """Write one HTML page with the claims, errata and figures."""
    from ...render.report import report
    from ...render.text.suite import tally

    output, wanted = Output.ready(json, writes=[out]), [*(only or ()), *(ids or ())]
    with progress_bar("claims and figures") as progress:
        page = report(out, only=wanted or None, deep=deep, seed=seed, progress=progress)
    output.give(page, lambda _: [tally(page.suite), f"Wrote {page.path}."])
    return _exit_code(page.suite)
