"""The graph6 and sparse6 codes of nauty, for one graph.

networkx decodes them bit by bit in Python, which is too slow for a sweep.
"""

import re
from collections.abc import Sequence

import numpy as np

from ..model.graph import Array, Graph, require_size
from ..support.errors import InputError, LimitError, quote
from .raw import RawGraph

MAX_GRAPH6_NODES = 20_000
HEADERS = (b">>graph6<<", b">>sparse6<<")
OFFSET = 63  # each byte is six bits plus this, which makes it printable
ALPHABET = bytes(range(OFFSET, OFFSET + 64))


def without_header(line: bytes) -> bytes:
    """The code alone."""
    return line.strip().removeprefix(HEADERS[0]).removeprefix(HEADERS[1]).lstrip()


def check_code(code: bytes) -> tuple[int, bytes]:
    """The number of nodes and the bytes of the edges, if this is valid graph6 or sparse6."""
    if code.startswith((b"&", b";", b">>digraph6<<")):
        raise InputError("digraph6 and incremental sparse6 are not read: convert to graph6")
    body = code.removeprefix(b":")
    if stray := body.translate(None, ALPHABET):
        raise InputError(
            f"the byte {quote(stray[:1])[1:]} ({stray[0]}) is out of range: "
            "graph6 and sparse6 use 63 to 126"
        )
    size = re.match(rb"~~(.{6})|~([^~]..)|([^~])", body)
    if not size:
        raise InputError("the code ends before its number of nodes")
    n = 0
    for byte in size[1] or size[2] or size[3]:
        n = (n << 6) | (byte - OFFSET)
    require_size(n)
    data = body[size.end() :]
    if not code.startswith(b":"):
        _require_small(n)
        bits = n * (n - 1) // 2
        need = (bits + 5) // 6
        if len(data) != need:
            raise InputError(f"graph6 needs {need} byte(s) for {n} nodes, but has {len(data)}")
        spare_bits = 6 * need - bits
        if data and (data[-1] - OFFSET) % (1 << spare_bits):
            raise InputError("the last byte of the graph6 code has bits set beyond the graph")
    return n, data


def decode_graph6(line: bytes) -> Graph:
    """The graph of one graph6 or sparse6 line. Its labels are ``"0"``, ``"1"`` and so on.

    Parameters
    ----------
    line
        The code, with or without its header and its line end.

    Examples
    --------
    >>> sb.formats.decode_graph6(b"Bw").edges.tolist()
    [[0, 1], [0, 2], [1, 2]]
    """
    code = without_header(line.encode(errors="replace") if isinstance(line, str) else line)
    return raw_graph6(code).merged


def raw_graph6(code: bytes) -> RawGraph:
    """The graph of a code without its header."""
    n, data = check_code(code)
    values = np.frombuffer(data, dtype=np.uint8) - OFFSET
    sparse = code.startswith(b":")
    pairs = _sparse_pairs(n, values) if sparse else _dense_pairs(n, values)
    return RawGraph("sparse6" if sparse else "graph6", list(map(str, range(n))), pairs)


def encode_graph6(graph: Graph) -> bytes:
    """The graph6 code of a graph in its node order, without header or line end.

    Parameters
    ----------
    graph
        A graph of at most 20,000 nodes.

    Examples
    --------
    >>> sb.formats.encode_graph6(sb.graph("cycle:3"))
    b'Bw'
    """
    graph.require_plain("graph6, and so a sweep,")
    n = graph.n
    _require_small(n)
    u, v = graph.edges.astype(np.int64).T
    byte, bit = _place_of_edges(u, v)
    bits = n * (n - 1) // 2
    data = np.full((bits + 5) // 6, OFFSET, dtype=np.uint8)
    np.add.at(data, byte, (32 >> bit).astype(np.uint8))
    # From 63 nodes on, the size is six ones and then three groups of six bits.
    size = [n] if n < 63 else [63, n >> 12, (n >> 6) % 64, n % 64]
    return bytes(OFFSET + value for value in size) + data.tobytes()


def adjacency_matrices(codes: Sequence[bytes]) -> Array:
    """The adjacency matrix of each code. They are checked graph6, all of one size below 63."""
    n = codes[0][0] - OFFSET
    values = np.frombuffer(b"".join(codes), np.uint8).reshape(len(codes), -1)[:, 1:] - OFFSET
    u, v = np.triu_indices(n, 1)
    byte, bit = _place_of_edges(u, v)
    present = (values[:, byte] & (32 >> bit).astype(np.uint8)) != 0
    adjacent = np.zeros((len(codes), n, n), np.bool_)
    adjacent[:, u, v] = present
    adjacent[:, v, u] = present
    return adjacent


def _place_of_edges(u: Array, v: Array) -> tuple[Array, Array]:
    """The byte of each edge u < v, and its bit, counted from the highest of the six."""
    byte, bit = np.divmod(v * (v - 1) // 2 + u, 6)
    return byte, bit


def _require_small(n: int) -> None:
    if n > MAX_GRAPH6_NODES:
        raise LimitError(f"too many nodes for graph6: {n}, and the limit is {MAX_GRAPH6_NODES:,}")


def _bits(values: Array) -> Array:
    return np.unpackbits(values[:, None], axis=1)[:, 2:]


def _dense_pairs(n: int, values: Array) -> Array:
    """Bit v(v−1)/2 + u is the edge u < v."""
    require_size(edges=int(np.bitwise_count(values).sum()))
    used = np.flatnonzero(values)
    byte, bit = np.nonzero(_bits(values[used]))
    places = 6 * used[byte] + bit
    starts = np.arange(n) * np.arange(-1, n - 1) // 2
    v = np.searchsorted(starts, places, side="right") - 1
    return np.column_stack((places - starts[v], v))


def _sparse_pairs(n: int, values: Array) -> Array:
    """Each record (b, x) adds b to the current node v, then moves v up to x or joins x to v."""
    width = 1 + max(n - 1, 0).bit_length()
    records = 6 * len(values) // width
    require_size(edges=records // 2)
    bits = _bits(values).ravel()[: records * width].reshape(records, width)
    x = np.zeros(records, dtype=np.int64)
    for column in range(1, width):
        x = x << 1 | bits[:, column]
    steps = np.cumsum(bits[:, 0], dtype=np.int64)
    jumps = np.maximum.accumulate(np.concatenate(([0], x - steps)))
    v = steps + jumps[:-1]
    inside = int(np.count_nonzero(steps + jumps[1:] < n))
    if 6 * len(values) - inside * width >= 6 + width:
        raise InputError(f"the sparse6 code goes on past its last node, {n - 1}")
    edges: Array = np.column_stack((x, v))[(x <= v) & (v < n)]
    return edges
