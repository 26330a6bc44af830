"""Telling a file's format: by content that only one format has, then by name."""

import re
from itertools import islice

from ..support.errors import InputError
from .data import is_json, literal
from .graph6_file import is_code
from .matrix_market import BANNER, lacks_size_line
from .metis import read_metis
from .names import CONTAINERS, EDGE_TABLES
from .options import WAY_OUT
from .source import Source

_SAMPLE = 50  # lines
_SAMPLE_WIDTH = 5000  # characters
_MOST_METIS_COMMENTS = 1000  # lines; a text with more lines to spare is not tried as METIS
_GML_VALUE = r'(?:"[^"]*+"|[^\s"\[\]]++)'
_XML_PROLOGUE = r"(?:<[?!][^>]*+>\s*+)*+"
_DOT_GAP = r"(?:\s++|//.*+|/\*(?s:.*?)\*/)*+"
_DOT_TITLE = r'(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"]*+"|[\w.]++)?'
_SIGNATURES = {
    "graph6": r">>(?:graph6|sparse6|digraph6)<<",
    "gexf": rf"{_XML_PROLOGUE}<(?:\w+:)?gexf\b",
    "graphml": r"<(?:\?xml|!--|!doctype|(?:\w+:)?graphml\b|html\b)",
    "json": r'\{\s*+(?:"[^"\n]*+"\s*+:|\}\s*+$)|\[\s*+[\[{]',
    "pajek": r"(?:.*+\n)??\*\s*+vertices\s++\d|\*\s*+(?:network\b|arcs\s*\n|edges\s*\n)",
    "gml": rf"(?:\w++\s++{_GML_VALUE}\s++){{0,10}}?graph\s*+\[\s*+(?:\]|\w++[\s\[]|$)",
    "dimacs": r"(?:c(?!\w).*+\n)*+p[ \t]++[a-z]{2,}+(?:[ \t]++\d++){2,}+\n",
    "dot": rf"{_DOT_GAP}{_DOT_TITLE}{_DOT_GAP}\{{(?!['}}].*\n.)",
    "dl": r"dl[\s,]++(?:n[rcm]?\s*+=|n\s++\d++[\s,]++(?:format|labels|data)|format\s*+=)",
}
_NOT_READ = {
    r"LEDA\.GRAPH\n": "LEDA's format",
    r"nodedef>": "GDF",
    r"\[,1\]\s": "a matrix as R prints it",
    r"\*node (?:data|properties)\n|\*tie data\n": "NetDraw's VNA",
    r"\(tlp\s": "Tulip's format",
    r"&[?-~]++\n(?:&|\Z)": "digraph6",
    r"n\s*+=\s*+\d++\s++(?:\$\s*+=\s*+\d++\s++)?g\b": "the language of dreadnaut",
}


def detect_format(source: Source) -> str | None:
    """The format of a file, or None for a table whose content must show its layout."""
    if source.container == "xlsx":
        return None
    if BANNER.match(source.text):
        if not lacks_size_line(source):
            return "mtx"
        source.note("read a list of edges, since the line of the matrix's size is missing")
        return None
    content = (text for _, text in source.content() if not re.match(r"[cC]\s", text))
    lines = list(islice(content, _SAMPLE))
    head = "".join(f"{line[:_SAMPLE_WIDTH]}\n" for line in lines)
    return _by_mark(source, head) or _without_a_mark(source, lines, head)


def _by_mark(source: Source, head: str) -> str | None:
    marked = next((name for name, mark in _SIGNATURES.items() if re.match(mark, head, re.I)), None)
    if marked in (None, "json"):
        marked = data_format(source) or marked
    for mark, name in _NOT_READ.items():
        if not marked and re.match(mark, head, re.IGNORECASE):
            cause = f"this is {name}, which is not read: convert it to GraphML or a list of edges"
            raise source.error(None, cause)
    return marked


def _without_a_mark(source: Source, lines: list[str], head: str) -> str | None:
    named = source.suggested_format()
    if named and named not in (*EDGE_TABLES, *CONTAINERS):
        return named
    if lines and is_code(lines[0].encode()) and not re.search(r"[ \t,;]", head):
        return "graph6"
    return "metis" if lines and not named and _is_metis(source, lines) else None


def data_format(source: Source) -> str | None:
    """``json`` or ``python``, if the text is lists or dicts in one of these spellings."""
    if re.match(r'\s*+\{\s*+"format"\s*+:', source.text):
        return "json"  # our own documents, which may be too long to parse twice
    if re.match(r"\s*+[\[{]", source.text) and is_json(source):
        return "json"
    return None if literal(source.text) is None else "python"


def _is_metis(source: Source, lines: list[str]) -> bool:
    """Whether the whole file is consistent as METIS, which has no mark of its own."""
    header = re.fullmatch(r"([0-9]{1,9})\s+[1-9][0-9]*(?:\s+[01]{1,3}(?:\s+[0-9]+)?)?", lines[0])
    if not header:
        return False
    spare_lines = source.text.count("\n") - int(header[1]) - 1
    if not 0 <= spare_lines <= _MOST_METIS_COMMENTS:
        return False
    try:
        graph = read_metis(source.copy()).merged
    except InputError:
        return False
    if graph.degrees.all() and all(len(line.split()) == 2 for line in lines):
        cause = "this is valid as METIS and as an edge list"
        fix = "give --format metis or --format edgelist-no-header"
        raise source.error(None, f"{cause}: {fix}. {WAY_OUT}")
    return True
