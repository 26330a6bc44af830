"""The verdict on a user's gadget."""

from dataclasses import dataclass, field
from typing import Any, Literal

from ...support.result import Result
from ..gadgets.lossless import LosslessGadget
from ..gadgets.wiring import Wiring
from .stalls import Stall


@dataclass(frozen=True, repr=False)
class Trial(Result):
    """Whether a user's gadget works, and where it stalls if it does not.

    Parameters
    ----------
    tried
        What was given: a shift, a partition, a sequence or a wiring.
    p, q
        The size of a bracket, and the number of inputs.
    reason
        The verdict in words.
    gadget
        The proof that it runs on any number of levels, if it works.
    bracket
        Where it stalls, counted from 1.
    cycle
        The constraints that cannot all hold, in words. A faulty sequence needs none.
    numbers
        The numbers of that bracket which are at fault.
    wiring
        The wiring that was tried, if it came to one.
    stall
        For a wiring, the switches that wait for each other.

    Examples
    --------
    >>> trial = sb.try_gadget(3, 5, shift=[])
    >>> trial.works
    False
    >>> trial.reason
    "the paper's schedule stalls at bracket 3, where 3 is two rounds ahead of 5"
    """

    tried: Literal["shift", "partition", "sequence", "wiring"]
    p: int
    q: int
    reason: str
    gadget: LosslessGadget | None = None
    bracket: int | None = None
    cycle: list[str] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    wiring: Wiring | None = None
    stall: Stall | None = None

    @property
    def works(self) -> bool:
        """Whether it is proved to run on any number of levels."""
        return self.gadget is not None

    def __bool__(self) -> bool:
        return self.works

    def to_json(self) -> dict[str, Any]:
        return {
            "works": self.works,
            "tried": self.tried,
            "p": self.p,
            "q": self.q,
            "reason": self.reason,
            "bracket": self.bracket,
            "numbers": self.numbers,
            "cycle": self.cycle,
            "levels": None if self.stall is None else self.stall.levels,
            "lossless": None if self.gadget is None else self.gadget.to_json(),
        }

    def rows(self) -> list[dict[str, Any]]:
        steps = [{"step": step, "constraint": line} for step, line in enumerate(self.cycle, 1)]
        return steps or super().rows()
