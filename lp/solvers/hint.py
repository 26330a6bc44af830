"""What a solver hands to the exact code."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Hint:
    """What a solver says: whether it finished, a solution ``x``, and the rows' multipliers ``y``.

    ``failure`` says why it broke down, if it did. Running out of time is no failure.
    """

    optimal: bool = False
    x: Sequence[float] | None = None
    y: Sequence[float] | None = None
    failure: str | None = None
