"""The cores and the memory that this process may use."""

import os
from contextlib import suppress
from pathlib import Path

MAX_MEMORY = 8 << 30


def cores() -> int:
    """The processors that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def spare_memory() -> int:
    """The bytes that a search may allocate: at most half of what the system has free."""
    limits = [2 * MAX_MEMORY]
    with suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError, ValueError, IndexError):
        free = Path("/proc/meminfo").read_text().split("MemAvailable:")[1]
        limits.append(1024 * int(free.split()[0]))
    for name in ("memory.max", "memory/memory.limit_in_bytes"):  # inside a container
        with suppress(OSError, ValueError):
            limits.append(int(Path("/sys/fs/cgroup", name).read_text()))
    return min(limits) // 2
