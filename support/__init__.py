"""What every other layer stands on: errors, safe files, results, the clock, background work."""

__all__: list[str] = []
