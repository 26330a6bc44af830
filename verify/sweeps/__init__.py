"""Resumable sweeps over all pairs or all graphs."""

__all__: list[str] = []
