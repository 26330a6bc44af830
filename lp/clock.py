"""What passes between the exact code and a solver: a deadline one way, a hint the other."""

import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass
class Clock:
    """A deadline that another thread can bring forward."""

    deadline: float
    halted: threading.Event = field(default_factory=threading.Event)

    @classmethod
    def after(cls, seconds: float) -> "Clock":
        """A clock that runs out in this many seconds."""
        return cls(time.monotonic() + seconds)

    def share(self, part: float) -> "Clock":
        """A clock for this part of the time that remains, which is halted with this one."""
        return Clock(time.monotonic() + part * self.left(), self.halted)

    def earlier(self, seconds: float) -> "Clock":
        """A clock that runs out this much sooner, and is halted with this one."""
        return Clock(self.deadline - seconds, self.halted)

    def left(self) -> float:
        """The seconds that remain."""
        return 0.0 if self.halted.is_set() else max(0.0, self.deadline - time.monotonic())


@dataclass(frozen=True)
class Hint:
    """What a solver says: whether it finished, a solution, and the rows' multipliers."""

    optimal: bool = False
    x: Sequence[float] | None = None
    y: Sequence[float] | None = None
