"""The names of the formats, and the file names that suggest them."""

from pathlib import PurePath

from ..support.arguments import one_of

TABLES = ("edgelist", "csv", "tsv")
FORMATS = (
    *TABLES,
    *("adjlist", "mtx", "dimacs", "metis", "graph6", "sparse6", "gml", "graphml", "pajek", "json"),
    *(f"{table}-{header}" for table in TABLES for header in ("header", "no-header")),
)

_SUFFIXES = {
    **{name: name for name in FORMATS if "-" not in name},
    **dict.fromkeys(("edges", "el"), "edgelist"),
    **dict.fromkeys(("col", "clq", "gr"), "dimacs"),
    **dict.fromkeys(("net", "paj"), "pajek"),
    "g6": "graph6",
    "graph": "metis",
    "jsonl": "json",
    "mm": "mtx",
    "s6": "sparse6",
    "tab": "tsv",
}
_ALIASES = {
    **_SUFFIXES,
    **{name.replace("-", ""): name for name in FORMATS},
    **dict.fromkeys(("snap", "konect", "txt"), "edgelist"),
    "adjacencylist": "adjlist",
    "chaco": "metis",
    "matrixmarket": "mtx",
    "pace": "dimacs",
    "xml": "graphml",
}


def format_named(name: str) -> str:
    """The entry of ``FORMATS`` that a name or an alias stands for."""
    letters = "".join(filter(str.isalnum, str(name).lower()))
    return _ALIASES.get(letters) or one_of("format", name, FORMATS)


def format_of_path(path: str) -> str | None:
    """The format that a file's name suggests, looking past a compression suffix."""
    name = PurePath(path.lower())
    if name.suffix in (".gz", ".bz2", ".xz"):
        name = PurePath(name.stem)
    return _SUFFIXES.get(name.suffix[1:])
