"""Running the claims, and the result of a run."""

import ctypes
import difflib
import re
import time
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from ...support.arguments import seconds, whole
from ...support.errors import InputError, UndecidedError, quote
from ...support.files import StrPath, require_writable, write_text
from ...support.result import Result, printable
from .evidence import Evidence, Refuted, Vacuous
from .registry import AREAS, Claim, all_claims

STATUSES = {
    "proved": "z3 proved it for all parameters; the scope names any step that is argued in prose",
    "checked": "it holds in the stated finite scope, in exact or interval arithmetic",
    "erratum": "refuted as printed, or a gap in a proof; the correction holds in the stated scope",
    "failed": "a counterexample was found, or the check broke",
    "unknown": "undecided, as after a time limit",
    "vacuous": "its premise held too rarely for the check to mean anything",
}
PASSES = ("proved", "checked", "erratum")


@dataclass(frozen=True, repr=False)
class Outcome(Result):
    """What became of one claim. ``status`` is None in a listing."""

    claim: Claim
    status: str | None
    scope: str
    detail: str = ""
    seconds: float = 0
    reproduce: str = ""

    @property
    def id(self) -> str:
        """The name of the claim."""
        return self.claim.id

    @property
    def passed(self) -> bool:
        """Whether it is proved, checked, or a confirmed erratum."""
        return self.status in PASSES

    def to_json(self) -> dict[str, Any]:
        claim = self.claim
        erratum = claim.erratum and {"erratum": claim.id, **vars(claim.erratum)}
        return {
            "id": claim.id,
            "status": self.status,
            "method": claim.method,
            "scope": self.scope,
            "area": claim.area,
            "place": claim.place,
            "statement": claim.statement,
            **(erratum or {}),
            "detail": self.detail,
            **({"reproduce": self.reproduce} if self.status and not self.passed else {}),
        }


@dataclass(frozen=True, repr=False)
class Suite(Result):
    """The outcomes of the claims that were asked for. It is true if all of them passed."""

    claims: list[Outcome]
    deep: bool
    seed: int

    @property
    def counts(self) -> dict[str, int]:
        """How many claims have each status."""
        return dict(Counter(outcome.status for outcome in self.claims if outcome.status))

    def __bool__(self) -> bool:
        return all(outcome.passed for outcome in self.claims)

    def __repr__(self) -> str:
        return f"Suite({', '.join(f'{k}={v}' for k, v in self.counts.items())})"

    def to_json(self) -> dict[str, Any]:
        claims = [outcome.to_json() for outcome in self.claims]
        return {"claims": claims, "counts": self.counts, "deep": self.deep, "seed": self.seed}

    def rows(self) -> list[dict[str, Any]]:
        keys = ("id", "status", "method", "place", "statement", "scope")
        return [{key: row[key] for key in keys} for row in self.to_json()["claims"]]


def run_claim(
    claim: Claim,
    *,
    deep: bool = False,
    seed: int = 0,
    time_limit: float = 60,
    smt: Path | None = None,
) -> Outcome:
    """Check one claim. A check that crashes has failed."""
    evidence = Evidence(claim.id, claim.sizes[deep], deep, seed, time_limit, smt)
    start = time.perf_counter()
    try:
        remarks = [claim.check(evidence), *evidence.remarks]
        if not evidence.checks or (claim.method == "z3" and not evidence.obligations):
            raise Vacuous("nothing was checked")
        status, detail = claim.success, "; ".join(filter(None, remarks))
    except Vacuous as error:
        status, detail = "vacuous", str(error)
    except UndecidedError as error:
        status, detail = "unknown", str(error)
    except Exception as error:
        if isinstance(error, ctypes.ArgumentError) and "KeyboardInterrupt" in str(error):
            raise KeyboardInterrupt from None  # as z3's bindings report it
        status, detail = "failed", str(error) if isinstance(error, Refuted) else repr(error)
    command = f"switchbound check --only {claim.id} --seed {seed}{' --deep' * deep}"
    return Outcome(claim, status, claim.scope(deep), detail, time.perf_counter() - start, command)


def _selected(only: str | Iterable[str] | None) -> list[Claim]:
    claims = all_claims()
    if only is None:
        return claims
    groups = {area: [c.id for c in claims if c.area == area] for area in AREAS}
    groups |= {"errata": [c.id for c in claims if c.erratum]} | {
        c.id.lower(): [c.id] for c in claims
    }
    names = re.findall(r"[^\s,]+", only if isinstance(only, str) else " ".join(only))
    wanted: set[str] = set()
    for name in names or [""]:
        if name.lower() not in groups:
            near = difflib.get_close_matches(name.lower(), groups, 1)
            hint = f"did you mean {near[0]}?" if near else "`check --list` shows them all"
            raise InputError(f"there is no claim or area {quote(name)}: {hint}")
        wanted.update(groups[name.lower()])
    return [claim for claim in claims if claim.id in wanted]


def _junit(suite: Suite) -> str:
    """An undecided claim is an error, not a skip: it must not look like a pass."""
    tags = [
        None if o.passed else "failure" if o.status == "failed" else "error" for o in suite.claims
    ]
    totals = {"tests": len(tags), "failures": tags.count("failure"), "errors": tags.count("error")}
    root = ElementTree.Element("testsuites")
    group = ElementTree.SubElement(root, "testsuite", {k: str(v) for k, v in totals.items()})
    group.set("name", "switchbound")
    for outcome, tag in zip(suite.claims, tags, strict=True):
        names = {"name": outcome.id, "classname": f"switchbound.{outcome.claim.area}"}
        case = ElementTree.SubElement(group, "testcase", names, time=f"{outcome.seconds:.3f}")
        if tag:
            message = printable(f"{outcome.status}: {outcome.detail}")
            ElementTree.SubElement(case, tag, message=message).text = outcome.reproduce
        ElementTree.SubElement(case, "system-out").text = f"{outcome.status}: {outcome.scope}"
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def check(
    *,
    only: str | Iterable[str] | None = None,
    list: bool = False,
    deep: bool = False,
    seed: int = 0,
    time_limit: float = 60,
    junit: StrPath | None = None,
    smt: StrPath | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Suite:
    """Check all claims, or ``only`` these ids, areas or ``errata``. ``list`` runs nothing.

    ``time_limit`` is for each call of z3, and the folder ``smt`` receives each one as SMT-LIB.
    ``progress(done, total)`` is called before the first claim and after each.
    """
    claims, seed, limit = _selected(only), whole("seed", seed, 0), seconds(time_limit)
    if list:
        if junit is not None or smt is not None:
            raise InputError("a listing runs nothing, so it cannot write junit or smt")
        return Suite([Outcome(claim, None, claim.scope(deep)) for claim in claims], deep, seed)
    require_writable(junit)
    folder = None if smt is None else Path(smt)
    if folder:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {smt}: {error.strerror}") from None
        require_writable(folder / "probe")
    suite, report = Suite([], deep, seed), progress or (lambda *_: None)
    report(0, len(claims))
    for claim in claims:
        suite.claims.append(run_claim(claim, deep=deep, seed=seed, time_limit=limit, smt=folder))
        report(len(suite.claims), len(claims))
    if junit is not None:
        write_text(junit, _junit(suite))
    return suite
