"""The bounds on the worst case."""

from decimal import ROUND_CEILING

from ...search.worst import LOWER_RESTS_ON, Worst, WorstTime
from .layout import columns, paragraph, short_number
from .runs import busiest, with_colour_one

TIMES = {
    "benevolent": "the fewest switches to a stable colouring",
    "random": "the expected number of switches",
    "synchronous": "the rounds before the period",
}
_BACKED = {"both": "both bounds", "neither": "neither bound"}


def describe_worst(answer: Worst | WorstTime) -> list[str]:
    """The interval, what each end rests on, and the colouring behind it."""
    lower_rests_on = LOWER_RESTS_ON if isinstance(answer, Worst) else answer.lower_rests_on
    lines = columns(
        [
            ("lower", short_number(answer.lower), lower_rests_on),
            ("upper", short_number(answer.upper, ROUND_CEILING), answer.upper_rests_on),
            ("exact", answer.exact, ""),
        ]
    )
    if isinstance(answer, Worst):
        lines += paragraph(f"Switched most: {busiest(answer.run.graph, answer.run.counts)}.")
    else:
        backed = _BACKED.get(answer.certificate_backs, f"the {answer.certificate_backs} bound")
        lines += paragraph(
            f"This counts {TIMES[answer.order]}. The first colouring has "
            f"{with_colour_one(answer.run.graph, answer.colours)}. Its document shows "
            f"{answer.certificate_shows}, which backs {backed}."
        )
    return [*lines, answer.advice] if answer.advice else lines
