"""The upper bound by edge histories, and the search for its proofs. See docs/histories.md."""

__all__: list[str] = []
