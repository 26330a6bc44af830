"""The search for a run that refutes a user's conjecture. See docs/conjectures.md."""

__all__: list[str] = []
