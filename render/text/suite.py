"""The outcomes of the claims: a summary for a stranger, and the list behind it."""

from collections.abc import Iterable, Iterator

from ...verify.claims import Outcome, Suite
from .layout import columns, paragraph


def tally(suite: Suite) -> str:
    """How many claims have each status."""
    counts = ", ".join(f"{count} {status}" for status, count in sorted(suite.counts.items()))
    total = _counted(len(suite.claims), "claim")
    return f"{total}: {counts}." if counts else f"{total}."


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def describe_suite(suite: Suite, *, in_full: bool) -> Iterator[str]:
    """A line for each claim, with the particulars of those that did not pass or were asked for."""
    yield from _entries(suite.claims, in_full=in_full)
    yield tally(suite)


def _entries(outcomes: list[Outcome], *, in_full: bool) -> Iterator[str]:
    headings = columns((o.id, o.status, o.claim.strength, o.claim.method, "") for o in outcomes)
    for heading, outcome in zip(headings, outcomes, strict=True):
        if in_full or _is_trouble(outcome):
            yield heading + outcome.claim.place
            yield from _particulars(outcome)
        else:
            yield heading + outcome.scope


def _is_trouble(outcome: Outcome) -> bool:
    return outcome.status is not None and not outcome.passed


def _particulars(outcome: Outcome) -> Iterable[str]:
    claim = outcome.claim
    parts = {}
    if claim.erratum:
        parts[f"As printed ({claim.erratum.kind})"] = claim.erratum.printed
    parts["Corrected" if claim.corrects else "Statement"] = claim.statement
    parts["Scope"] = outcome.scope
    parts["Cause" if outcome.status in ("unknown", "vacuous") else "Found"] = outcome.detail
    for name, words in parts.items():
        if words:
            for line in f"{name}: {words}".splitlines():
                yield from paragraph(line, "    ")
    if _is_trouble(outcome):
        yield f"    Reproduce: {outcome.reproduce}"
