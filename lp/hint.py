"""What a solver hands to the exact code."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Hint:
    """What a solver says: whether it finished, a solution, and the rows' multipliers."""

    optimal: bool = False
    x: Sequence[float] | None = None
    y: Sequence[float] | None = None
