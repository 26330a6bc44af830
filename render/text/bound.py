"""The answer of a program."""

import math
from collections.abc import Iterator
from decimal import ROUND_CEILING

from ...lp.bound import Bound
from .layout import columns, short_number


def describe_bound(answer: Bound) -> Iterator[str]:
    """The bracket, and what it means for runs."""
    kind = f"{answer.model.name} {'ILP' if answer.integer else 'LP'}"
    status = "by the solver's word" if answer.status == "optimal" else "the optimum may be higher"
    yield from columns(
        [
            ("value", short_number(answer.value), f"a solution of the {kind}, checked exactly"),
            ("upper", short_number(answer.upper, ROUND_CEILING), "certified exactly"),
            ("status", answer.status, "proved: value = upper" if answer.proved else status),
        ]
    )
    if answer.model.name == "relaxed":
        yield "The relaxed model bounds runs only at a λ that is larger by 1/s0."
    else:
        yield f"No run has more than {math.floor(answer.upper)} switches."
