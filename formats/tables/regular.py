"""The fast path for edge tables that are regular throughout: array operations on their bytes.

It gives exactly what the row-by-row reader would, or declines. It never refuses a file, so every
message comes from the other reader.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.graph import MAX_EDGES, Array
from .rows import SPACE

_CHUNK = 1 << 20
_MAX_LABEL = 64  # bytes
_MASKS = np.array([(1 << 8 * size) - 1 for size in range(9)], dtype=np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_VALUE_STARTS = np.frombuffer(b"0123456789+-.{", dtype=np.uint8)
_ODD_SPACE = re.compile(r"[^\S \t\n]")


class Regular(NamedTuple):
    """The edges of a table in the order of its rows, and how many fields a row has."""

    labels: list[str]
    pairs: Array
    width: int


def read_regular(text: str, separator: str, ends: tuple[int, int]) -> Regular | None:
    """The edges in the columns ``ends``, if the text is rows of one width and nothing else."""
    if separator == SPACE:
        text = text.replace("\t", " ").replace(" \n", "\n")
    elif '"' not in text and SPACE in text:
        text = text.replace(separator + " ", separator)
    text = text.strip("\n") + "\n"
    width = text.count(separator, 0, text.index("\n")) + 1
    if width <= max(ends) or text.count("\n") > MAX_EDGES or not _is_plain(text, separator):
        return None
    parts = []
    for chunk in _chunks(text):
        spans = _label_spans(chunk, separator, width, ends)
        if spans is None:
            return None
        parts.append(_packed(chunk, *spans))
    numbered = _numbered(parts, budget=4 * len(text) + _CHUNK)
    return numbered and Regular(numbered[0], numbered[1].reshape(-1, 2), width)


def _is_plain(text: str, separator: str) -> bool:
    special = "#%\v\f" + ('"(' if separator == SPACE else "")
    if any(c in text for c in special) or ("/" in text and re.search(r"//\s", text)):
        return False
    return text.isascii() or not _ODD_SPACE.search(text)


def _chunks(text: str) -> Iterator[bytes]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _CHUNK) + 1 or len(text)
        yield text[start:end].encode()
        start = end


def _label_spans(
    chunk: bytes, separator: str, width: int, ends: tuple[int, int]
) -> tuple[Array, Array] | None:
    """The offset and the length of each label."""
    data = np.frombuffer(chunk, dtype=np.uint8)
    stops = np.flatnonzero((data == ord(separator)) | (data == ord("\n")))
    rows = chunk.count(b"\n")
    if len(stops) != rows * width or (data[stops[width - 1 :: width]] != ord("\n")).any():
        return None
    starts = np.concatenate(([0], stops[:-1] + 1))
    if b'"' in chunk:
        quoted = (data[starts] == ord('"')) & (data[stops - 1] == ord('"')) & (stops > starts + 1)
        if 2 * np.count_nonzero(quoted) != chunk.count(b'"'):
            return None
        starts, stops = starts + quoted, stops - quoted
    if separator == SPACE:
        firsts = data[starts].reshape(rows, width)
        if (firsts <= 32).any() or (firsts[:, : max(ends) + 1] == ord("{")).any():
            return None
        if width > 2 and max(ends) < 2 and not np.isin(firsts[:, 2], _VALUE_STARTS).all():
            return None
    starts, stops = (column.reshape(rows, width)[:, ends].ravel() for column in (starts, stops))
    sizes = stops - starts
    padded = (data[starts] <= 32).any() or (data[stops - 1] <= 32).any()
    return None if padded or not 0 < sizes.min() <= sizes.max() <= _MAX_LABEL else (starts, sizes)


def _packed(chunk: bytes, starts: Array, sizes: Array) -> list[Array]:
    """The labels as 64-bit words, filled up with zeros: one array for each 8 bytes."""
    buffer = chunk + bytes(_MAX_LABEL + 8)
    at_offset: Array = np.ndarray(len(buffer) - 7, dtype="<u8", buffer=buffer, strides=(1,))
    return [
        at_offset[starts + skip] & _MASKS[np.clip(sizes - skip, 0, 8)]
        for skip in range(0, sizes.max(), 8)
    ]


def _numbered(parts: list[list[Array]], budget: int) -> tuple[list[str], Array] | None:
    """The distinct labels, and which one each is. Labels are sorted by a hash, then compared."""
    depth = max(map(len, parts))
    if 8 * depth * sum(len(part[0]) for part in parts) > budget:
        return None
    words = [
        np.concatenate([part[i] if i < len(part) else np.zeros_like(part[0]) for part in parts])
        for i in range(depth)
    ]
    parts.clear()
    hashes = words[0].byteswap()
    for word in words[1:]:
        hashes = (hashes ^ hashes >> 29) * _MIXER + word
    order = np.argsort(hashes)
    hashes.sort()
    fresh = np.append(True, hashes[1:] != hashes[:-1])
    del hashes
    numbers = np.empty(len(order), dtype=np.int32)
    numbers[order] = np.cumsum(fresh, dtype=np.int32) - 1
    distinct = [word[order[fresh]] for word in words]
    if depth > 1 and any((d[numbers] != w).any() for d, w in zip(distinct, words, strict=True)):
        return None
    labels = np.column_stack(distinct).astype("<u8").view(f"S{8 * depth}").ravel().tolist()
    return list(map(bytes.decode, labels)), numbers
