"""The steps of a proof as JSON text, in the format of docs/certificates.md.

A leaf is turned into text as soon as it is found. Text takes no more memory than arrays would, and
can be saved in the moment that is left after Ctrl-C.
"""

from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...support.files import json_line
from ...support.kernels import inner, kernel
from .automaton import END, START, SWITCH
from .leaves import Leaf
from .pattern import Pattern
from .problem import Program, Split

# What the checker needs for a label of an edge's end, and for a product of two coefficients.
_SECONDS_A_SHARE = (1.1e-6, 0.45e-6)  # at depth 1, and for each further depth
SECONDS_A_PRODUCT = 8e-8


class Step(NamedTuple):
    """One step of a tree, the numbers in it, and a guess at the time to check it."""

    text: bytes
    numbers: int = 0
    seconds: float = 0.0


def split_step(split: Split) -> Step:
    """The text of a split."""
    v, count = split.events[0]
    fields: dict[str, object] = {"split": split.question}
    if split.question == "earliest":
        fields["events"] = split.events
    else:
        fields["node"] = v
    if split.question == "switches":
        fields["count"] = count
    return Step(json_line(fields).encode())


def leaf_step(program: Program, pattern: Pattern, leaf: Leaf) -> Step:
    """The text of a leaf."""
    table = program.table
    rank = np.select([table.roles == role for role in (END, START, SWITCH)], [0, 1, 2])
    order = np.lexsort((rank, *table.states.T[::-1]))
    # Edges are sorted, so listing each node's second ends first puts its neighbours in order.
    ends = np.argsort(program.edges.T[::-1].ravel(), kind="stable")
    payments, lengths = _payments(program, leaf.shares, leaf.bonuses, order, ends)

    entries = leaf.squares.entries
    slots = np.flatnonzero(entries)
    columns = np.searchsorted(pattern.starts, slots, side="right") - 1
    sizes = np.bincount(columns)
    sizes = sizes[sizes > 0]
    terms = np.concatenate((pattern.order[pattern.rows[slots]], entries[slots]))
    terms = terms[np.argsort(np.tile(columns, 2), kind="stable")]

    text = b'{"scale":%d,"fineness":%d,' % (leaf.scale, leaf.squares.fineness)
    text += b'"tolls":%b,' % _lists(leaf.tolls, np.array([len(leaf.tolls)]), False).tobytes()
    text += b'"node_tolls":%b,' % _lists(leaf.node_tolls, np.array([len(lengths)]), False).tobytes()
    text += b'"squares":[%b],' % _lists(terms, np.repeat(sizes, 2), True).tobytes()
    text += b'"payments":[%b]}' % _lists(payments, lengths, False).tobytes()
    a_share = _SECONDS_A_SHARE[0] + (table.depth - 1) * _SECONDS_A_SHARE[1]
    seconds = a_share * len(payments) + SECONDS_A_PRODUCT * float(sizes @ sizes) / 2
    return Step(text, len(payments) + len(terms) + len(leaf.tolls) + len(lengths), seconds)


@kernel
def _payments(
    program: Program, shares: Array, bonuses: Array, order: Array, ends: Array
) -> tuple[Array, Array]:
    """The payments of all nodes in a row, and how many each node has.

    ``ends`` lists the edges of each node in turn: e at the second end of e, m + e at its first.
    """
    m = len(shares)
    numbers = np.empty(shares.size + bonuses.size, np.int64)
    lengths = np.zeros(len(bonuses), np.int64)
    count = 0
    first = 0
    for v in range(len(bonuses)):
        degree = program.degrees[v]
        for label in order:
            if program.live[v, label]:
                numbers[count] = bonuses[v, label]
                for k in range(degree):
                    end = ends[first + k]
                    numbers[count + 1 + k] = shares[end % m, 1 - end // m, label]
                count += 1 + degree
                lengths[v] += 1 + degree
        first += degree
    return numbers[:count], lengths


@kernel
def _lists(numbers: Array, lengths: Array, in_pairs: bool) -> Array:
    """ASCII for consecutive lists of these lengths: ``[1,2],[3]``, or in pairs ``[[1,2],[3]]``."""
    longest = 21  # characters of a 64-bit number, with its sign and a comma
    text = np.empty(longest * len(numbers) + 4 * len(lengths), np.uint8)
    size = 0
    done = 0
    for row in range(len(lengths)):
        if row:
            text[size] = ord(",")
            size += 1
        for _ in range(2 if in_pairs and row % 2 == 0 else 1):
            text[size] = ord("[")
            size += 1
        for k in range(lengths[row]):
            if k:
                text[size] = ord(",")
                size += 1
            size = _write_number(text, size, numbers[done + k])
        done += lengths[row]
        for _ in range(2 if in_pairs and row % 2 == 1 else 1):
            text[size] = ord("]")
            size += 1
    return text[:size]


@inner
def _write_number(text: Array, place: int, number: int) -> int:
    """Write a number in decimal, and return the place after it."""
    if number < 0:
        text[place] = ord("-")
        place += 1
    rest = abs(number)
    digits = 1
    higher = rest // 10
    while higher:
        digits += 1
        higher //= 10
    for k in range(digits):
        text[place + digits - 1 - k] = ord("0") + rest % 10
        rest //= 10
    return place + digits
