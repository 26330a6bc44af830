"""Narrowing the interval around the worst case: who works on what, and when."""

__all__: list[str] = []
