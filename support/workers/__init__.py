"""Work in other processes, which can be stopped at any moment and never outlive their parent."""

__all__: list[str] = []
