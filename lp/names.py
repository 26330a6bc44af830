"""The names of a model's variables and conditions, such as ``c(a,b)`` and ``condition_1(a)``."""

import re
from collections.abc import Sequence

_UNSAFE = re.compile(r"[^A-Za-z0-9_]+")
_LONGEST_TAG = 30  # two of them still fit the 100 characters that CBC allows a name


def tags(labels: Sequence[str]) -> list[str]:
    """What stands for each node within a name.

    A short label of ASCII letters, digits and underscores stands for itself. Any other is
    simplified, and followed by a dot and the node's index, so ``a-b`` and ``a b`` stay apart.
    """
    found = []
    for index, label in enumerate(labels):
        simple = _UNSAFE.sub("_", label)[:_LONGEST_TAG]
        found.append(label if simple == label else f"{simple}.{index}")
    return found


def family(name: str) -> str:
    """A name without its nodes: ``condition_1`` for ``condition_1(a)``."""
    return name.partition("(")[0]
