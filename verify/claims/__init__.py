"""The claims of the paper, and of this project, each with the check that decides it.

docs/claims.md explains the statuses, and how to write a claim of your own.
"""

from .evidence import Evidence
from .outcomes import Outcome, Suite
from .registry import claim
from .suite import check

__all__ = ["Evidence", "Outcome", "Suite", "check", "claim"]
