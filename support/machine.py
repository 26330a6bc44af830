"""The cores and the memory that this process may use, inside a container too."""

import gc
import math
import os
from contextlib import suppress
from pathlib import Path

MAX_MEMORY = 8 << 30

_CGROUP = Path("/sys/fs/cgroup")  # where Linux shows a container its limits


def cores() -> int:
    """The processors that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        limits = [len(os.sched_getaffinity(0))]
    else:
        limits = [os.cpu_count() or 1]
    # A quota is the microseconds of work that are allowed in each period. Version 2 of cgroups
    # keeps both in one file. Without a quota it says "max", and version 1 says -1.
    for names in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):
            text = " ".join((_CGROUP / name).read_text() for name in names)
            quota, period = map(int, text.split())
            if quota > 0:
                limits.append(math.ceil(quota / period))
    return min(limits)


def spare_memory() -> int:
    """The bytes that a search may allocate: at most half of what the system has free."""
    limits = [2 * MAX_MEMORY]
    with suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError, ValueError, IndexError):
        free = Path("/proc/meminfo").read_text().split("MemAvailable:")[1]
        limits.append(1024 * int(free.split()[0]))
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):
            limits.append(int((_CGROUP / name).read_text()))
    return min(limits) // 2


def collect_rarely() -> None:
    """Python looks for garbage after every 700 new objects, which costs `check` half a second."""
    gc.set_threshold(50_000)


def users_cache() -> Path:
    """Our folder in the user's cache, from which we run programs.

    A relative XDG_CACHE_HOME is ignored, as its standard asks. It would let a folder of somebody
    else's documents bring its own checker.
    """
    chosen = os.environ.get("XDG_CACHE_HOME", "")
    home = chosen if os.path.isabs(chosen) else os.path.expanduser("~/.cache")
    return Path(home, "switchbound").absolute()
