"""The time, memory and cores that a search may use."""

from dataclasses import dataclass, field

from ...support.clock import Clock
from ...support.machine import cores, spare_memory

MAX_PART = 2000
"""The most nodes that are searched together."""


@dataclass(frozen=True)
class Budget:
    """A clock, the bytes that may be allocated, and the threads that may run."""

    clock: Clock = field(default_factory=Clock)
    memory: int = field(default_factory=spare_memory)
    threads: int = field(default_factory=cores)
