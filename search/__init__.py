"""Searches for long runs: exhaustive where that fits, local otherwise."""

from .states.exact import worst_case

__all__ = ["worst_case"]
