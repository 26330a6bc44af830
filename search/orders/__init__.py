"""The worst case under the benevolent, the random and the synchronous order."""

__all__: list[str] = []
