"""The enclosures of f(λ) and its companions."""

from ...model.exponent import Exponent
from .layout import columns


def describe_exponent(answer: Exponent) -> list[str]:
    """Each value exactly, or between two decimals."""
    rows = []
    for name, value in answer.enclosures.items():
        low, high = value.strings()
        rows.append((name, f"= {low}" if low == high else f"in [{low}, {high}]"))
    return columns(rows)
