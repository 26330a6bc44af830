"""The bounds on the longest run."""

from ...search.worst import LOWER_RESTS_ON, Worst
from .layout import columns


def describe_worst(answer: Worst) -> list[str]:
    """The interval, and what each end rests on."""
    lines = columns(
        [
            ("lower", answer.lower, LOWER_RESTS_ON),
            ("upper", answer.upper, answer.upper_rests_on),
            ("exact", answer.exact, ""),
        ]
    )
    return [*lines, answer.advice] if answer.advice else lines
