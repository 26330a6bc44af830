"""The lower-bound graphs, as class graphs with a colouring and a schedule."""

__all__: list[str] = []
