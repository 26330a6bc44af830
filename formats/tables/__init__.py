"""Telling what a table of text means, and reading it."""

__all__: list[str] = []
