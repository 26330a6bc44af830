"""The one clock: a deadline, and a halt that any thread can call.

Long work takes a ``Clock`` and asks ``left()`` now and then. Work that cannot ask, such as a
solver or a compiled loop, registers its own way of stopping with ``on_halt``. All clocks
stand still while code is being compiled or loaded, so that the first answer is as good as any.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Self

from .errors import UndecidedError


class _Pauses:
    """The time for which the clocks have stood still. Pauses of several threads may overlap."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._depth = 0
        self._total = 0.0
        self._stopped_at = 0.0

    def now(self) -> float:
        """The time in seconds, from some origin, without the pauses."""
        with self._lock:
            return self._stopped_at if self._depth else time.monotonic() - self._total

    @contextmanager
    def pause(self) -> Iterator[None]:
        """The block counts against no time limit."""
        with self._lock:
            if not self._depth:
                self._stopped_at = time.monotonic() - self._total
            self._depth += 1
        try:
            yield
        finally:
            with self._lock:
                self._depth -= 1
                self._total = time.monotonic() - self._stopped_at


_pauses = _Pauses()
now = _pauses.now
stopped_clocks = _pauses.pause


class Halt(threading.Event):
    """An event that also calls its listeners when it is set."""

    def __init__(self) -> None:
        super().__init__()
        self.listeners: list[Callable[[], object]] = []

    def set(self) -> None:
        super().set()
        for listener in self.listeners.copy():
            listener()


@dataclass(frozen=True)
class Clock:
    """A moment on ``now`` at which work is to end. ``Clock()`` has no deadline."""

    deadline: float = math.inf
    halted: Halt = field(default_factory=Halt)

    @classmethod
    def after(cls, seconds: float) -> Self:
        """A clock that runs out in this many seconds."""
        return cls(now() + seconds)

    def left(self) -> float:
        """The seconds that remain: 0 after the deadline, and after a halt."""
        if self.halted.is_set():
            return 0.0
        return max(0.0, self.deadline - now())

    def require_time(self, task: str) -> float:
        """The seconds that remain. With none left, ``task`` is undecided."""
        left = self.left()
        if not left:
            raise UndecidedError(
                f"undecided: the time limit passed while {task}; try a longer --time-limit"
            )
        return left

    def halt(self) -> None:
        """End the work on this clock, and on every clock that was made from it."""
        self.halted.set()

    def share(self, part: float) -> "Clock":
        """A clock for this part of the time that remains. Halting either halts both."""
        return Clock(now() + part * self.left(), self.halted)

    def earlier(self, seconds: float) -> "Clock":
        """A clock that runs out this much sooner. Halting either halts both."""
        return Clock(self.deadline - seconds, self.halted)

    def within(self, seconds: float) -> "Clock":
        """A clock that runs out in this many seconds at the latest. Halting either halts both."""
        return Clock(min(self.deadline, now() + seconds), self.halted)

    @contextmanager
    def on_halt(self, stop: Callable[[], object]) -> Iterator[None]:
        """Call ``stop`` if the clock is halted before or during the block, perhaps twice."""
        self.halted.listeners.append(stop)
        try:
            if self.halted.is_set():
                stop()
            yield
        finally:
            self.halted.listeners.remove(stop)

    @contextmanager
    def stage(self) -> Iterator["Clock"]:
        """A clock that can be halted without halting this one, and is halted as the block ends."""
        inner = Clock(self.deadline)
        with self.on_halt(inner.halt):
            try:
                yield inner
            finally:
                inner.halt()
