"""Answers as text, tables, figures and the report."""

__all__: list[str] = []
