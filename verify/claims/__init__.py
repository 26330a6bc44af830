"""The claims of the paper, and of this project, each with the check that decides it."""

from .suite import Outcome, Suite, check

__all__ = ["Outcome", "Suite", "check"]
