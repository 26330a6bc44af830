"""What the comments above a SNAP or KONECT edge list declare."""

import re
from dataclasses import dataclass

from ..source import Source
from .header import named_ends

_KONECT_KIND = re.compile(r"%\s*(sym|asym|bip|bipartite|(?:un)?directed)(?:[\s,;]+[\w-]+)?[\s,;]*")
_KONECT_COUNTS = re.compile(r"%\s*(\d{1,30})(?:[\s,;]+(\d{1,30})[\s,;]+(\d{1,30}))?[\s,;]*")
_SNAP_COUNTS = re.compile(r"#\s*nodes:\s*(\d{1,30})[\s,;]+edges:\s*(\d{1,30})\b")


@dataclass
class Preamble:
    """``nodes`` and ``edges`` are declared at ``line``. KONECT numbers each side from 1."""

    konect: bool = False
    bipartite: bool = False
    line: int = 0
    edges: int | None = None
    nodes: int | None = None
    sides: tuple[int, int] | None = None
    ends: tuple[int, int] | None = None


def read_preamble(source: Source, comments: list[tuple[int, str]], width: int) -> Preamble:
    """Read the comments above a table whose rows have ``width`` fields."""
    found = Preamble()
    for line, comment in comments:
        text = comment.lower()
        if kind := _KONECT_KIND.fullmatch(text):
            found.konect, found.bipartite = True, kind[1].startswith("bip")
            if kind[1] in ("asym", "directed"):
                source.notes.append("dropped the directions")
        elif found.konect and not found.line and (counts := _KONECT_COUNTS.fullmatch(text)):
            found.line, found.edges = line, int(counts[1])
            if counts[2]:
                found.sides = int(counts[2]), int(counts[3])
                found.nodes = sum(found.sides) if found.bipartite else max(found.sides)
        elif counts := _SNAP_COUNTS.match(text):
            found.line, found.nodes, found.edges = line, int(counts[1]), int(counts[2])
        elif text.startswith("# directed graph"):
            source.notes.append("dropped the directions")
    if comments:
        names = re.findall(r"[^\s,;|]+", comments[-1][1].lstrip("#%"))
        found.ends = named_ends(names) if len(names) == width else None
    source.require_size(found.line, found.nodes or 0, found.edges or 0)
    return found
