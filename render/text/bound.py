"""The answer of a program."""

from collections.abc import Iterator
from decimal import ROUND_CEILING

from ...lp.certified_optimum import Bound
from .layout import columns, paragraph, short_number


def describe_bound(answer: Bound) -> Iterator[str]:
    """The two bounds, and what they mean for runs."""
    if answer.changes:
        kind = "changed program"
    else:
        kind = f"{answer.model.name} {'ILP' if answer.integer else 'LP'}"
    yield from columns(
        [
            ("value", short_number(answer.value), f"a solution of the {kind}, checked exactly"),
            ("upper", short_number(answer.upper, ROUND_CEILING), "certified exactly"),
            ("status", answer.status, _meaning_of_status(answer)),
        ]
    )
    if answer.changes:
        yield from paragraph(f"Changes to the {answer.model.name} model: {answer.changes}.")
    yield answer.meaning
    if answer.advice:
        yield answer.advice


def _meaning_of_status(answer: Bound) -> str:
    if answer.proved:
        return "proved: value = upper"
    if answer.status == "optimal":
        return "the solver says so; only upper is proved"
    return "the optimum may be higher"
