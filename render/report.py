"""One self-contained HTML page: the claims, the errata, the figures and the versions."""

import base64
import io
import os
import platform
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from html import escape
from importlib.metadata import version
from typing import Any

from .. import __version__
from ..lp.bound import bound
from ..model.exponent import exponent
from ..search.worst import worst
from ..support.files import StrPath, require_writable, write_text
from ..support.result import Result, html_table
from ..sweeps import sweep_pairs
from ..verify.claims import Suite, check
from ..verify.claims.registry import AREAS, PAPER
from ..verify.claims.suite import STATUSES, Outcome
from ..verify.gadgets.build import build
from ..verify.gadgets.gadget import gadget
from ..verify.gadgets.lower_bound import lower_bound
from .plots import plot
from .plots.canvas import save

_LIBRARIES = "z3-solver python-flint hypothesis pulp highspy numpy numba networkx matplotlib"
_FIGURES: dict[str, tuple[str, Callable[[], object]]] = {
    "exponent 1/3": (
        "The exponent f, and the share of it that each construction reaches.",
        lambda: exponent("1/3"),
    ),
    "sweep pairs --max-q 40": (
        "Which pairs have a gadget. The paper's wiring needs a shift; a partition is not enough.",
        lambda: sweep_pairs(40, jobs=1),
    ),
    "gadget 5 7": ("The smallest pair with a partition and no shift.", lambda: gadget(5, 7)),
    "build --lambda 1/3 --levels 8": (
        "At λ = 1/3 the switches double from level to level.",
        lambda: build("1/3", levels=8),
    ),
    "lower-bound 3/4": (
        "Tree blocks approach f where no pair has a shift.",
        lambda: lower_bound("3/4"),
    ),
    "bound florentine --lambda 1/3": (
        "The largest CPS on Padgett's graph of Florentine families.",
        lambda: bound("florentine", "1/3"),
    ),
    "worst florentine --lambda 1/3": (
        "The longest real run on the same graph is far shorter.",
        lambda: worst("florentine", "1/3"),
    ),
}
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff;
       max-width: 68rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc }
nav a { margin-right: 1rem }
table { border-collapse: collapse }
th, td { text-align: left; vertical-align: top; padding: .4rem .8rem .4rem 0;
         border-bottom: 1px solid #e4e4e4 }
.claims { width: 100%; table-layout: fixed; overflow-wrap: anywhere }
.claims td:first-child { width: 22% } .claims td:nth-child(2) { width: 11% }
small { display: block; color: #555 }
.status { font-weight: 600; color: #fff; background: #b00020; padding: 0 .4rem;
          border-radius: .3rem; white-space: nowrap }
.proved { background: #006b4d } .checked { background: #005a8c } .erratum { background: #8a5a00 }
figure { margin: 2rem 0; break-inside: avoid } img { max-width: 100% }
@media (max-width: 40rem) { .claims td { display: block; width: auto !important; border: 0 }
                            .claims tr { display: block; border-bottom: 1px solid #e4e4e4 } }
"""


@dataclass(frozen=True, repr=False)
class Report(Result):
    """Where the page was written, and the run of the claims that it shows."""

    path: str
    suite: Suite

    def to_json(self) -> dict[str, Any]:
        return {"path": self.path, "counts": self.suite.counts}


def _row(outcome: Outcome) -> str:
    claim, status = outcome.claim, escape(outcome.status or "")
    words = escape(claim.statement)
    if claim.erratum:
        printed = f"<b>As printed ({claim.erratum.kind}):</b> {escape(claim.erratum.printed)}"
        words = f"{printed}<br><b>Corrected:</b> {words}"
    notes = {"Scope": outcome.scope, "Found": outcome.detail}
    notes |= {} if outcome.passed else {"Reproduce": outcome.reproduce}
    small = "".join(
        f"<small>{name}: {escape(text)}</small>" for name, text in notes.items() if text
    )
    return (
        f'<tr id="{claim.id}"><td><b>{claim.id}</b><small>{escape(claim.place)}</small></td>'
        f'<td><span class="status {status}">{status}</span><small>{claim.method}</small></td>'
        f"<td>{words}{small}</td></tr>"
    )


def _table(title: str, outcomes: list[Outcome]) -> str:
    rows = "\n".join(map(_row, outcomes))
    return f'{title}\n<table class="claims">\n{rows}\n</table>' if outcomes else ""


def _summary(suite: Suite, partial: bool) -> Iterator[str]:
    yield f"<p>A machine check of {escape(PAPER)}.</p>"
    open_ids = [outcome.id for outcome in suite.claims if not outcome.passed]
    links = ", ".join(f'<a href="#{name}">{name}</a>' for name in open_ids)
    yield f"<p><b>These claims did not pass: {links}.</b></p>" if open_ids else ""
    extent = "a selection of the claims" if partial else "all claims"
    ranges = "deep" if suite.deep else "default"
    yield f"<p>This run covers {extent}, at the {ranges} ranges, with seed {suite.seed}.</p>"
    rows = [(name, suite.counts.get(name, 0), meaning) for name, meaning in STATUSES.items()]
    yield html_table(("Status", "Claims", "Meaning"), rows)
    if suite and not partial:
        yield "<p>None of the errata refutes a bound of the paper.</p>"


def _figure(command: str) -> str:
    caption, compute = _FIGURES[command]
    stream = io.BytesIO()
    save(plot(compute()), stream, "svg")
    source = "data:image/svg+xml;base64," + base64.b64encode(stream.getvalue()).decode()
    return (
        f'<figure><img src="{source}" alt="{escape(caption)}"><figcaption>{escape(caption)}'
        f"<small><code>switchbound {command} --plot FILE</code></small></figcaption></figure>"
    )


def _page(suite: Suite, partial: bool, figures: list[str]) -> Iterator[str]:
    title = "Majority and minority processes: what was checked"
    yield '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield f"<title>{title}</title>\n<style>{_STYLE}</style>\n<h1>{title}</h1>"
    sections = ("Errata", "Figures", "Claims", "Versions")
    errata, pictures, claims, versions = (f'<h2 id="{name}">{name}</h2>' for name in sections)
    yield "<nav>" + "".join(f'<a href="#{name}">{name}</a>' for name in sections) + "</nav>"
    yield from _summary(suite, partial)
    faults = sorted((o for o in suite.claims if o.claim.erratum), key=lambda o: int(o.id[1:]))
    yield from (errata, _table("", faults), pictures, *figures, claims)
    for area, name in AREAS.items():
        chosen = [o for o in suite.claims if o.claim.area == area and not o.claim.erratum]
        yield _table(f"<h3>{escape(name)}</h3>", chosen)
    used = [("switchbound", __version__), ("Python", platform.python_version())]
    used += [(name, version(name)) for name in _LIBRARIES.split()]
    yield from (versions, html_table(("Program", "Version"), used), "</html>\n")


def report(
    out: StrPath,
    *,
    only: str | Iterable[str] | None = None,
    deep: bool = False,
    seed: int = 0,
    progress: Callable[[int, int], object] | None = None,
) -> Report:
    """Check the claims, draw the figures, and write them all to the page ``out``."""
    require_writable(out)
    tell, extra = progress or (lambda *_: None), len(_FIGURES)
    suite = check(only=only, deep=deep, seed=seed, progress=lambda n, total: tell(n, total + extra))
    figures = []
    for command in _FIGURES:
        figures.append(_figure(command))
        tell(len(suite.claims) + len(figures), len(suite.claims) + extra)
    write_text(out, "\n".join(filter(None, _page(suite, only is not None, figures))))
    return Report(os.fspath(out), suite)
