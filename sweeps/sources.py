"""The graphs of a sweep: those of a file, or all connected graphs of one size."""

import os
import shutil
import subprocess
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from typing import TypeAlias

from ..formats import encode_graph6, graph6_lines, read_graphs
from ..formats.graph6 import OFFSET
from ..formats.graph6_file import is_code
from ..formats.options import EachGraphOptions, NetworkOptions, ReadOptions, Told
from ..formats.streams import chunks
from ..model.graph import Graph
from ..search import small_graphs
from ..support.arguments import whole
from ..support.errors import InputError, UndecidedError, quote
from ..support.files import StrPath, require_writable

Item: TypeAlias = bytes | tuple[bytes, list[str]]
"""A graph6 code, with the labels of the nodes if the file has any."""

ATLAS_NODES = 7
CONNECTED = (1, 1, 1, 2, 6, 21, 112, 853, 11_117, 261_080, 11_716_571, 1_006_700_565)
"""The number of connected graphs on n nodes (OEIS A001349)."""


class SourceOptions(EachGraphOptions, total=False):
    """How to read a file of graphs."""

    format: str | None


def code_of(item: Item) -> bytes:
    """The graph6 code."""
    return item if isinstance(item, bytes) else item[0]


def labels_of(item: Item) -> list[str] | None:
    """The labels, if the file had any."""
    return None if isinstance(item, bytes) else item[1]


def numbered(n: int) -> list[str]:
    """The labels that a graph6 code implies."""
    return [str(v) for v in range(n)]


def size_class(item: Item) -> int:
    """The number of nodes, or 63 for any larger number: what the code's first byte says."""
    code = item if isinstance(item, bytes) else item[0]  # calling code_of slows a sweep by a tenth
    return code[0] - OFFSET


@contextmanager
def graphs_to_sweep(
    source: StrPath | None, nodes: int | None, reading: SourceOptions, out: StrPath | None
) -> Iterator[tuple[Iterator[Item], int | None]]:
    """The graphs that the user asked for, and their number if it is known."""
    for name, value in reading.items():
        if name in NetworkOptions.__annotations__ and value is not None:
            raise InputError(f"{name} is not allowed: a sweep takes plain graphs only")
    total = None
    if nodes is not None and source is None:
        unused = [name for name, value in reading.items() if value is not None]
        if unused:
            raise InputError(f"{unused[0]} is an option for reading a file, and none is given")
        n = whole("nodes", nodes, 1, len(CONNECTED) - 1)
        items, total = connected_graphs(n), CONNECTED[n]
    elif nodes is not None or source is None:
        raise InputError("give either a file of graphs or a number of nodes")
    elif not isinstance(source, str | os.PathLike):
        raise InputError(f"source={quote(source)} is not allowed: give a path, or - for stdin")
    else:
        items = from_file(source, reading)
    require_writable(out, inputs=[source])
    with closing(items):
        yield items, total


def from_file(path: StrPath, reading: SourceOptions) -> Generator[Item, None, None]:
    """graph6 and sparse6 are streamed. Other files are read whole, and keep their labels."""
    if path != "-" and os.path.isfile(path):
        with closing(chunks(path)) as pieces:
            head = next(pieces, b"").splitlines()
        is_table = Told.of(ReadOptions(index=None, **reading)).about_a_table
        if is_table or not head or not is_code(head[0]):
            for graph in read_graphs(path, **reading):
                yield encode_graph6(graph), list(graph.names)
            return
    yield from graph6_lines(path, **reading)


def connected_graphs(n: int) -> Generator[Item, None, None]:
    """Each connected graph on n nodes once."""
    count = 0
    with closing(_generated(n)) as codes:
        for code in codes:
            count += 1
            yield code
    if count != CONNECTED[n]:
        raise UndecidedError(
            f"the generator ended after {count:,} of the {CONNECTED[n]:,} connected graphs"
        )


def _generated(n: int) -> Generator[bytes, None, None]:
    """Each source has an order of its own. Released files have the atlas's or geng's."""
    geng = shutil.which("geng") or shutil.which("nauty-geng")
    if n <= ATLAS_NODES:
        yield from _atlas(n)
    elif geng is not None:
        yield from _geng(geng, n)
    elif n <= small_graphs.MAX_NODES:
        yield from small_graphs.graph6_codes(n, connected=True)
    else:
        raise InputError(
            f"nodes={n} needs nauty's `geng` (or `nauty-geng`) on the PATH: install the package "
            f"`nauty`, or give a graph6 file. Up to {small_graphs.MAX_NODES} nodes need no `geng`"
        )


def _atlas(n: int) -> Generator[bytes, None, None]:
    import networkx as nx

    for graph in nx.graph_atlas_g():
        if len(graph) == n and nx.is_connected(graph):
            yield encode_graph6(Graph.from_networkx(graph))


def _geng(program: str, n: int) -> Generator[bytes, None, None]:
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
