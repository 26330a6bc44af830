"""What the comments above a SNAP or KONECT edge list declare."""

import re
from dataclasses import dataclass

from ..source import Source
from .words import lettered_ends, named_ends

_KONECT_KIND = re.compile(r"%\s*(sym|asym|bip|bipartite|(?:un)?directed)(?:[\s,;]+[\w-]+)?[\s,;]*")
_KONECT_COUNTS = re.compile(r"%\s*(\d{1,30})(?:[\s,;]+(\d{1,30})[\s,;]+(\d{1,30}))?[\s,;]*")
_SNAP_COUNTS = re.compile(r"#\s*nodes:\s*(\d{1,30})[\s,;]+edges:\s*(\d{1,30})\b")


@dataclass
class Preamble:
    """``nodes`` and ``edges`` are declared at ``line``. KONECT numbers each side from 1.

    ``names`` are the words of the last comment, if there is one for each column.
    """

    konect: bool = False
    bipartite: bool = False
    line: int = 0
    edges: int | None = None
    nodes: int | None = None
    sides: tuple[int, int] | None = None
    names: list[str] | None = None
    ends: tuple[int, int] | None = None


def read_preamble(source: Source, comments: list[tuple[int, str]], width: int) -> Preamble:
    """Read the comments above a table whose rows have ``width`` fields."""
    found = Preamble()
    for line, comment in comments:
        text = comment.lower()
        if kind := _KONECT_KIND.fullmatch(text):
            found.konect = True
            found.bipartite = kind[1].startswith("bip")
            if kind[1] in ("asym", "directed"):
                source.notes.append("dropped the directions")
        elif found.konect and not found.line and (counts := _KONECT_COUNTS.fullmatch(text)):
            found.line = line
            found.edges = int(counts[1])
            if counts[2]:
                found.sides = int(counts[2]), int(counts[3])
                found.nodes = sum(found.sides) if found.bipartite else max(found.sides)
        elif counts := _SNAP_COUNTS.match(text):
            found.line = line
            found.nodes = int(counts[1])
            found.edges = int(counts[2])
        elif text.startswith("# directed graph"):
            source.notes.append("dropped the directions")
    if comments:
        names = re.findall(r"[^\s,;|]+", comments[-1][1].lstrip("#%"))
        if len(names) == width:
            found.names = names
            found.ends = named_ends(names) or lettered_ends(names)
    source.require_size(found.line, found.nodes or 0, found.edges or 0)
    return found
