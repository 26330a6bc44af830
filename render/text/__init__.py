"""Answers as lines for the terminal, a module for each kind of answer."""

__all__: list[str] = []
