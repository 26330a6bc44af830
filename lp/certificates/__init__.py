"""Exact arithmetic on programs: solutions that are checked, and bounds that are proved."""

__all__: list[str] = []
