"""Searches and proofs in z3, the claim suite, sweeps and the document checker."""

__all__: list[str] = []
