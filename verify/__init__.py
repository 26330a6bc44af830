"""Proofs and their checks: the claims, Coq, the gadgets and the document checker."""

__all__: list[str] = []
