"""Long runs by simulated annealing."""

__all__: list[str] = []
