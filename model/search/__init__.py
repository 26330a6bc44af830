"""Searches for long runs: exhaustive where that fits, local otherwise."""

__all__: list[str] = []
