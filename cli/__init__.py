"""Arguments, printing, plots and the report."""

__all__: list[str] = []
