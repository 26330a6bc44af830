"""How the conditions change in the course of a cooling. Tuned on the benchmark's graphs.

A long majority run of a large graph mostly ends with nearly all nodes alike. Left alone, a cooling
forms patches that end in either colour, and loses switches along their borders. Hence the ``pull``.
It misleads where weights are negative, or the two colours play different parts.
"""

from typing import TypeAlias

import numpy as np

from ...model.graph import Array
from .loops import Conditions

Recipe: TypeAlias = tuple[Conditions, Conditions, Conditions]
"""The conditions at the ``_STAGES`` of a cooling. Between them, each changes geometrically."""

_STAGES = (0, 0.85, 1)  # the last stretch freezes the candidate into a legal one

_UNITING = (  # for graphs with many communities
    Conditions(heat=0.65, least_price=1.5, tolerance=0.5, rise=0.05, pull=1),
    Conditions(heat=0.25, least_price=2, tolerance=0.1, rise=0.05, pull=0.3),
    Conditions(heat=0.12, least_price=3, tolerance=0.01, rise=0.05, pull=0.01),
)
_STEADY = (  # prices mostly stay at their least, which suits random graphs
    Conditions(heat=0.65, least_price=1.5, tolerance=0.5, rise=0.2, pull=0.3),
    Conditions(heat=0.25, least_price=2, tolerance=0.5, rise=0.2, pull=0.05),
    Conditions(heat=0.12, least_price=3, tolerance=0.05, rise=0.2, pull=0.001),
)
_STRICT = (  # for a small λ or Rule I, where one illegal switch can set off a long chain
    Conditions(heat=0.9, least_price=2.5, tolerance=0.3, rise=0.2, pull=0.3),
    Conditions(heat=0.3, least_price=3, tolerance=0.1, rise=0.2, pull=0.05),
    Conditions(heat=0.12, least_price=4, tolerance=0.05, rise=0.2, pull=0.001),
)
RESTLESS = (  # each node finds its own price, and the unrest helps a small graph out of traps
    Conditions(heat=0.5, least_price=0.1, tolerance=0.3, rise=0.02, pull=0.001),
    Conditions(heat=0.18, least_price=0.1, tolerance=0.03, rise=0.02, pull=0.001),
    Conditions(heat=0.15, least_price=1, tolerance=0.01, rise=0.05, pull=0.001),
)

RECIPES = (_UNITING, _STEADY, _STRICT, RESTLESS)


def conditions_at(recipe: Recipe, stages: Array, pulls: bool) -> Array:
    """A row for each of these stages, which are between 0 and 1."""
    columns = [np.interp(stages, _STAGES, column) for column in np.log(recipe).T]
    rows: Array = np.exp(np.column_stack(columns))
    rows[:, Conditions._fields.index("pull")] *= pulls
    return rows
