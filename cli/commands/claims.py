"""The commands that run the claims: ``check`` and ``report``."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ...support.machine import cores
from ...support.progress import Progress
from ...support.user_code import printing_to_stderr
from .. import options as o
from ..output import FAILED, UNDECIDED, Output, progress_bar

if TYPE_CHECKING:
    from ...verify.claims import Suite

_Only = Annotated[
    list[str] | None,
    Option(metavar="ID…", help="Only these claims or areas, `errata`, `theorem` or `lemma-6`."),
]
_MoreIds = Annotated[list[str] | None, Argument(hidden=True, metavar="ID")]
_Claims = Annotated[
    list[str] | None,
    o.file_option("Check your own claims, from this Python file. It is executed.", "--claims"),
]
_Coq = Annotated[bool, Option("--coq", help="Also have Coq check the proofs. It needs Coq.")]


def _wanted(only: list[str] | None, ids: list[str] | None) -> list[str] | None:
    """``--only A B`` arrives as the option A and the argument B."""
    return [*(only or ()), *(ids or ())] or None


@contextmanager
def _running(title: str) -> Iterator[Progress]:
    with progress_bar(title) as progress, printing_to_stderr():
        yield progress


def _exit_code(suite: "Suite") -> int:
    if "failed" in suite.counts:
        return FAILED
    return UNDECIDED if suite.counts and not suite else 0


def check(
    ids: _MoreIds = None,
    only: _Only = None,
    claims: _Claims = None,
    coq: _Coq = False,
    coqchk: Annotated[
        bool, Option("--coqchk", help="As --coq, and also run Coq's independent checker.")
    ] = False,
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
    jobs: o.Jobs = None,
    table: o.Table = None,
    json: o.Json = False,
) -> int:
    """Check the paper, the proofs in Coq, or claims of your own."""
    from ...render.text.suite import describe_suite, summarise_suite
    from ...verify.claims import check

    output = Output.ready(json, table, reads=claims or (), writes=[junit])
    wanted = _wanted(only, ids)
    with _running("claims") as progress:
        suite = check(
            only=wanted,
            claims=claims or None,
            coq=coq,
            coqchk=coqchk,
            list=listing,
            deep=deep,
            seed=seed,
            time_limit=time_limit,
            junit=junit,
            smt=smt,
            progress=progress,
            jobs=cores() if jobs is None else jobs,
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
    claims: _Claims = None,
    coq: _Coq = False,
    deep: o.Deep = False,
    seed: o.Seed = 0,
    json: o.Json = False,
) -> int:
    """Write one HTML page with the verdict, the claims, the errata and figures."""
    from ...render.report import report
    from ...render.text.suite import tally

    output = Output.ready(json, reads=claims or (), writes=[out])
    with _running("claims and figures") as progress:
        page = report(
            out,
            only=_wanted(only, ids),
            claims=claims or None,
            coq=coq,
            deep=deep,
            seed=seed,
            progress=progress,
        )
    output.give(page, lambda _: [tally(page.suite), f"Wrote {page.path}."])
    return _exit_code(page.suite)
