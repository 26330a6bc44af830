"""The names of the formats, and the file names that suggest them."""

from pathlib import PurePath

from ..support.arguments import one_of

EDGE_TABLES = ("edgelist", "csv", "tsv")
LAYOUTS = {
    "two-mode-edges": "edges between two separate sets of nodes",
    "adjlist": "lists of neighbours",
    "multiline-adjlist": "a node and its degree, then a neighbour a line",
    "matrix": "an adjacency matrix",
    "two-mode": "a two-mode matrix, whose rows and columns are separate nodes",
    "incidence": "an incidence matrix, with a row for each node and a column for each edge",
    "edge-index": "two rows, with an edge in each column",
    "sif": "SIF: a node, a relation and the node's neighbours in each row",
    "tgf": "the Trivial Graph Format: nodes, a line `#`, and edges",
    "lgl": "LGL: `# node`, then a neighbour a line",
}
"""What else a table can be than an edge list. None has a mark by which to know it."""
MARKED = {
    "mtx": "Matrix Market",
    "dimacs": "DIMACS",
    "metis": "METIS",
    "graph6": "graph6",
    "sparse6": "sparse6",
    "gml": "GML",
    "graphml": "GraphML",
    "gexf": "GEXF",
    "dot": "DOT",
    "pajek": "Pajek",
    "dl": "UCINET DL",
    "json": "JSON",
    "python": "a Python literal",
}
"""The formats that are no tables."""
CONTAINERS = ("xlsx", "zip", "tar")
FORMATS = (
    *EDGE_TABLES,
    *LAYOUTS,
    *MARKED,
    *CONTAINERS,
    *(f"{table}-{header}" for table in EDGE_TABLES for header in ("header", "no-header")),
)

_SUFFIXES = {
    **{name: name for name in (*EDGE_TABLES, "adjlist", "sif", "tgf", "lgl", *CONTAINERS)},
    **{name: name for name in MARKED if name != "python"},
    **dict.fromkeys(("edges", "el"), "edgelist"),
    **dict.fromkeys(("col", "clq", "gr"), "dimacs"),
    **dict.fromkeys(("net", "paj"), "pajek"),
    **dict.fromkeys(("jsonl", "cyjs"), "json"),
    "g6": "graph6",
    "graph": "metis",
    "gv": "dot",
    "mm": "mtx",
    "s6": "sparse6",
    "tab": "tsv",
}
_ALIASES = {
    **_SUFFIXES,
    **{name.replace("-", ""): name for name in FORMATS},
    **dict.fromkeys(("snap", "konect", "txt", "ncol"), "edgelist"),
    **dict.fromkeys(("adjacency", "adjacencymatrix"), "matrix"),
    **dict.fromkeys(("nodelink", "cytoscape"), "json"),
    "adjacencylist": "adjlist",
    "biadjacency": "two-mode",
    "chaco": "metis",
    "excel": "xlsx",
    "graphviz": "dot",
    "matrixmarket": "mtx",
    "pace": "dimacs",
    "ucinet": "dl",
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
