"""Trying the user's own shift, partition, control sequence or wiring."""

__all__: list[str] = []
