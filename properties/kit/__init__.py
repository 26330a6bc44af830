"""The kit that tests someone else's simulator."""

__all__: list[str] = []
