"""The mathematics, with no solver. Its public names are exported by switchbound."""

__all__: list[str] = []
