"""The outcomes of the claims."""

from collections.abc import Iterator

from ...verify.claims import Suite
from .layout import columns, paragraph


def tally(suite: Suite) -> str:
    """How many claims have each status."""
    counts = ", ".join(f"{count} {status}" for status, count in sorted(suite.counts.items()))
    total = f"{len(suite.claims)} claim{'s' * (len(suite.claims) != 1)}"
    return f"{total}: {counts}." if counts else f"{total}."


def describe_suite(suite: Suite, *, in_full: bool) -> Iterator[str]:
    """A line for each claim, with the particulars of those that did not pass or were asked for."""
    rows = columns((o.id, o.status, o.claim.method, "") for o in suite.claims)
    for row, outcome in zip(rows, suite.claims, strict=True):
        claim, trouble = outcome.claim, outcome.status and not outcome.passed
        yield row + (claim.place if in_full or trouble else outcome.scope)
        if not (in_full or trouble):
            continue
        particulars = {
            f"As printed ({claim.erratum and claim.erratum.kind})": claim.erratum
            and claim.erratum.printed,
            "Corrected" if claim.erratum else "Statement": claim.statement,
            "Scope": outcome.scope,
            "Found": outcome.detail,
            "Reproduce": trouble and outcome.reproduce,
        }
        for name, words in particulars.items():
            for line in f"{name}: {words}".splitlines() if words else ():
                yield from paragraph(line, "    ")
    yield tally(suite)
