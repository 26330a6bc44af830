"""A released import path. The code is in ``solvers``."""

from ..support.clock import Clock
from .solvers.cbc import cbc_path, require_cbc
from .solvers.dispatch import solve
from .solvers.highs import LARGE, obey

__all__ = ["LARGE", "Clock", "cbc_path", "obey", "require_cbc", "solve"]
