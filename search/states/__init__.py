"""The exact worst case, by a search over all colourings."""

__all__: list[str] = []
