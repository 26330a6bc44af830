"""Control gadgets: their wirings, the searches for them, and their invariants."""

__all__: list[str] = []
