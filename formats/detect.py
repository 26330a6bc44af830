"""Telling a file's format: by content that only one format has, then by name."""

import re
from itertools import islice

from ..support.errors import InputError
from .graph6_file import is_code
from .matrix_market import BANNER
from .metis import read_metis
from .names import TABLES, format_of_path
from .source import Source

_SAMPLE = 50
_GML_VALUE = r'(?:"[^"]*+"|[^\s"\[\]]++)'
_SIGNATURES = {
    "graph6": r">>(?:graph6|sparse6|digraph6)<<",
    "graphml": r"<(?:\?xml|!--|!doctype|(?:\w+:)?graphml\b|html\b|gexf\b)",
    "json": r'\{\s*+(?:"[^"\n]*+"\s*+:|\}\s*+$)|\[\s*+[\[{]',
    "pajek": r"\*\s*+(?:vertices\s++\d|network\b|arcs\s*\n|edges\s*\n)",
    "gml": rf"(?:\w++\s++{_GML_VALUE}\s++){{0,10}}?graph\s*+\[\s*+(?:\]|\w++[\s\[]|$)",
    "dimacs": r"(?:c(?!\w).*+\n)*+p[ \t]++[a-z]{2,}+(?:[ \t]++\d++){2,}+\n",
}


def detect_format(source: Source) -> str:
    """The format of a file. Whatever shows no other is an edge list."""
    if BANNER.match(source.text):
        return "mtx"
    content = (text for _, text, _ in source.lines() if text and text[0] not in "#%")
    lines = list(islice((text for text in content if not re.match(r"[cC]\s", text)), _SAMPLE))
    head = "".join(f"{line[:5000]}\n" for line in lines)
    for format, signature in _SIGNATURES.items():
        if re.match(signature, head, re.IGNORECASE):
            return format
    named = format_of_path(source.name)
    if named and named not in TABLES:
        return named
    if lines and is_code(lines[0].encode()) and not re.search(r"[ \t,;]", head):
        return "graph6"
    if lines and not named and _is_metis(source, lines):
        return "metis"
    if re.match(r"(?:strict\s+)?(?:di)?graph\b.*\s*\{\s", head, re.IGNORECASE):
        raise source.error(None, "this looks like DOT, which is not read: convert it to GML")
    return named or "edgelist"


def _is_metis(source: Source, lines: list[str]) -> bool:
    """Whether the whole file is consistent as METIS, which has no mark of its own."""
    header = re.fullmatch(r"([0-9]{1,9})\s+[1-9][0-9]*(?:\s+[01]{1,3}(?:\s+[0-9]+)?)?", lines[0])
    if not header or not 0 <= source.text.count("\n") - int(header[1]) - 1 <= 1000:
        return False
    try:
        graph = read_metis(source)
    except InputError:
        return False
    if graph.degrees.all() and all(len(line.split()) == 2 for line in lines):
        cause = "this is valid as METIS and as an edge list"
        raise source.error(None, f"{cause}: give --format metis or --format edgelist-no-header")
    return True
