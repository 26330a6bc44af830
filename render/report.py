"""One self-contained HTML page for a referee. Its text is in report.html.jinja."""

import base64
import io
import os
import platform
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib.metadata import version
from importlib.resources import files
from typing import Any, NamedTuple

from .. import __version__
from ..constructions.gadgets.gadget import gadget
from ..model.exponent import exponent
from ..search.worst import worst
from ..support.files import StrPath, require_writable, write_text
from ..support.progress import Progress, silent
from ..support.result import Result
from ..verify.claims import Outcome, Suite, check
from ..verify.claims.outcomes import STATUSES, STRENGTHS
from ..verify.claims.own import Sources
from ..verify.claims.registry import AREAS, PAPER
from ..verify.coq import STANDARD_AXIOMS
from .text.suite import verdict

_THEOREM = {"coq-theta", "coq-upper-bound", "coq-lower-bound"}
_LIBRARIES = ("z3-solver", "python-flint", "hypothesis", "pulp", "highspy", "numpy", "numba")


class _Figure(NamedTuple):
    command: str
    caption: str
    answer: Callable[[], Result]


_FIGURES = {
    "run": _Figure(
        "worst kite --lambda 1/3",
        "A longest run on a graph of ten nodes.",
        lambda: worst("kite", "1/3"),
    ),
    "exponent": _Figure(
        "exponent 1/3",
        "The exponent f, and the share of it that each construction reaches.",
        lambda: exponent("1/3"),
    ),
    "paper_gadget": _Figure(
        "gadget 2 4",
        "The paper's gadget for λ = 1/3, and the order in which it switches.",
        lambda: gadget(2, 4),
    ),
    "lossless_gadget": _Figure(
        "gadget 5 7 --lossless",
        "The paper's wiring stalls for the pair (5, 7). This gadget runs on any number of levels, "
        "and loses nothing of the exponent.",
        lambda: gadget(5, 7, lossless=True),
    ),
}


@dataclass(frozen=True, repr=False)
class Report(Result):
    """Where the page was written, and the run of the claims that it shows."""

    path: str
    suite: Suite

    def to_json(self) -> dict[str, Any]:
        return {"path": self.path, "counts": self.suite.counts}


def report(
    out: StrPath,
    *,
    only: str | Iterable[str] | None = None,
    claims: Sources | None = None,
    coq: bool = False,
    deep: bool = False,
    seed: int = 0,
    progress: Progress | None = None,
) -> Report:
    """Check the claims, and write one HTML page that a referee can send on.

    The page gives the verdict, the theorem with its statement in Coq, a map of the paper, what
    must be trusted, the errata, the gadget and every claim. It loads nothing and runs no script.

    Parameters
    ----------
    out
        The page to write.
    only, claims, coq, deep, seed
        As in ``check``.
    progress
        Called as ``progress(done, total)`` after each claim and each figure.

    Examples
    --------
    >>> sb.report("report.html", only="E15").suite
    Suite(erratum=1)
    """
    own_files = claims if isinstance(claims, list | tuple) else [claims]
    require_writable(out, inputs=own_files)
    tell = progress or silent

    def checked(done: int, total: int | None) -> None:
        tell(done, None if total is None else total + len(_FIGURES))

    suite = check(only=only, claims=claims, coq=coq, deep=deep, seed=seed, progress=checked)
    figures = {}
    for name, figure in _FIGURES.items():
        figures[name] = figure._asdict() | {"source": _inline_image(figure.answer())}
        checked(len(suite.claims) + len(figures), len(suite.claims))
    is_selection = only not in ("all", ["all"]) and (only is not None or claims is not None)
    write_text(out, _page(suite, figures, is_selection))
    return Report(os.fspath(out), suite)


def _inline_image(answer: Result) -> str:
    figure = answer.plot()
    from .plots.canvas import save  # only now, since drawing takes care in importing matplotlib

    stream = io.BytesIO()
    save(figure, stream, "svg")
    return "data:image/svg+xml;base64," + base64.b64encode(stream.getvalue()).decode()


def _coq_statement() -> dict[str, str]:
    """The main theorem and the definitions before it, as the file that Coq checks has them."""
    text = files("switchbound.verify.coq").joinpath("Statement.v").read_text("utf-8")
    start = text.index("(** ** 4. The main theorem")
    end = text.index("(** A reader who wants only the main theorem")
    return {"definitions": text[:start].strip(), "theorem": text[start:end].strip()}


def _by_area(suite: Suite) -> dict[str, list[Outcome]]:
    """The claims that are no errata, under the title of their area."""
    areas: dict[str, list[Outcome]] = {title: [] for title in AREAS.values()}
    for outcome in suite.claims:
        if outcome.claim.erratum is None:
            areas[AREAS[outcome.claim.area]].append(outcome)
    return {title: outcomes for title, outcomes in areas.items() if outcomes}


def _matters(outcome: Outcome) -> bool:
    return outcome.claim.erratum is not None and outcome.claim.erratum.matters


def _page(suite: Suite, figures: dict[str, dict[str, Any]], is_selection: bool) -> str:
    import jinja2

    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    template = files("switchbound.render").joinpath("report.html.jinja").read_text("utf-8")
    proved = {outcome.id for outcome in suite.claims if outcome.status == "proved"}
    standings = Counter(standing.verdict for standing in suite.paper)
    versions = {"switchbound": __version__, "Python": platform.python_version()}
    tally, *on_the_theorem = verdict(suite)
    return environment.from_string(template).render(
        suite=suite,
        is_selection=is_selection,
        tally=tally,
        on_the_theorem=on_the_theorem,
        coq_statement=_coq_statement(),
        troubled=[outcome for outcome in suite.claims if not outcome.passed],
        proved_whole=standings["proved"] + standings["corrected"],
        checked_in_part=standings["partly checked"],
        confirmed_errors=[outcome for outcome in suite.errata if outcome.status == "erratum"],
        theorem_is_proved=proved >= _THEOREM,
        weighty_errata=[outcome for outcome in suite.errata if _matters(outcome)],
        small_errata=[outcome for outcome in suite.errata if not _matters(outcome)],
        areas=_by_area(suite),
        shown_ids={outcome.id for outcome in suite.claims},
        figures=figures,
        paper=PAPER,
        statuses=STATUSES,
        strengths=STRENGTHS,
        axioms=STANDARD_AXIOMS,
        versions=versions | {name: version(name) for name in _LIBRARIES},
    )
