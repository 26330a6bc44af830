"""The graphs of a sweep: from a file, from networkx's atlas, or from nauty's geng."""

import os
import shutil
import subprocess
from collections.abc import Generator
from contextlib import closing
from typing import TypeAlias

from ..formats import encode_graph6, graph6_lines, read_graphs
from ..formats.graph6_file import is_code
from ..formats.streams import chunks
from ..model.graph import Graph
from ..support.errors import InputError, UndecidedError
from ..support.files import StrPath

Item: TypeAlias = bytes | tuple[bytes, list[str]]
"""A graph6 code, with the labels of the nodes if the file has any."""

ATLAS_NODES = 7
CONNECTED = (1, 1, 1, 2, 6, 21, 112, 853, 11_117, 261_080, 11_716_571, 1_006_700_565)
"""The number of connected graphs on n nodes (OEIS A001349)."""


def from_file(path: StrPath) -> Generator[Item, None, None]:
    """graph6 and sparse6 are streamed. Other files are read whole, and keep their labels."""
    if path != "-" and os.path.isfile(path):
        with closing(chunks(path)) as pieces:
            head = next(pieces, b"").splitlines()
        if not head or not is_code(head[0]):
            for graph in read_graphs(path):
                yield encode_graph6(graph), [str(label) for label in graph.labels]
            return
    yield from graph6_lines(path)


def connected_graphs(n: int) -> Generator[Item, None, None]:
    """Each connected graph on n nodes once."""
    count = 0
    with closing(_atlas(n) if n <= ATLAS_NODES else _geng(n)) as codes:
        for code in codes:
            count += 1
            yield code
    if count != CONNECTED[n]:
        raise UndecidedError(
            f"the generator ended after {count:,} of the {CONNECTED[n]:,} connected graphs"
        )


def _atlas(n: int) -> Generator[bytes, None, None]:
    import networkx as nx

    for graph in nx.graph_atlas_g():
        if len(graph) == n and nx.is_connected(graph):
            yield encode_graph6(Graph.from_networkx(graph))


def _geng(n: int) -> Generator[bytes, None, None]:
    program = shutil.which("geng") or shutil.which("nauty-geng")
    if program is None:
        raise InputError(
            f"nodes={n} needs nauty's `geng` (or `nauty-geng`) on the PATH: install the package "
            f"`nauty`, or give a graph6 file. Up to {ATLAS_NODES} nodes need nothing extra"
        )
    try:
        child = subprocess.Popen(
            [program, "-cq", str(n)], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE
        )
    except OSError as error:
        raise InputError(f"cannot run {program}: {error.strerror}") from None
    with child:
        try:
            for line in child.stdout or ():
                if line.endswith(b"\n"):  # a killed generator may leave half a line
                    yield line.rstrip()
        finally:
            child.kill()
