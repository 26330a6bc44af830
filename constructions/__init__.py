"""Searching control gadgets, and building the lower-bound graphs from them."""

__all__: list[str] = []
