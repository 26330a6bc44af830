"""Linear and integer programs. Their public names are exported by switchbound."""

__all__: list[str] = []
