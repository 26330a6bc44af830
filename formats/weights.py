"""The values of edges as exact weights. A number means what it prints as."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ..model.edges import MAX_WEIGHT_DIGITS, whole_weights
from ..model.graph import Array, Graph
from ..support.errors import InputError, LimitError, quote
from .labels import Numbering
from .options import Column
from .raw import Cells, RawGraph, no_weights

_DECIMAL = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?(\d+))?", re.ASCII)
_SHORT_DECIMAL = re.compile(r"-?(?=.{1,15}$)\d+(?:\.\d*)?(?:e-\d\d)?", re.ASCII)
_RATIO = re.compile(r"(?:fraction\()?([-+]?\d+)(?:/|\. )(0*[1-9]\d*)\)?", re.ASCII)
_NUMPY_SCALAR = re.compile(r"np\.\w+\((.*)\)")  # as networkx writes it into a list of edges
_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}[,.]\d{3}")
_BELOW_A_THOUSAND = re.compile(r"[-+−]?[1-9]\d{0,2}")
_MISSING = ("", "none", "null", "na", "n/a", "nan", "<na>")
_ONE_MARK = "write it without a mark for thousands, and give all decimals a point"
_FLOAT_DIGITS = 15
_SAMPLE = 1000  # values, that are tried before all
_TOO_LONG = f"has over {MAX_WEIGHT_DIGITS} digits: round it, as round(weight, 4) does"


def weighted_graph(raw: RawGraph, name: Column, *, add: bool) -> Graph:
    """The graph whose weights are the values of this name. Repeats must agree unless we ``add``."""
    cells = raw.values(name) if raw.values else []
    if len(cells) != len(raw.pairs):
        raise no_weights(name)

    def weight_at(place: int) -> str:
        u, v = (quote(raw.merged.labels[end]) for end in raw.pairs[place])
        return f"the weight of the edge between {u} and {v}"

    notes: list[str] = []
    weights, unit = _exact(cells, weight_at, notes)
    pairs = raw.pairs
    if raw.mirrored and _agree_both_ways(pairs, weights):
        pairs, weights = pairs[raw.forward], weights[raw.forward]
    graph = raw.graph(pairs, weights=weights, merge="sum" if add else None)
    notes += graph.notes
    if zeros := len(weights) - np.count_nonzero(weights):
        notes.append(f"read {zeros} weight(s) of 0 as no edge")
    return replace(graph, weight_unit=unit, notes=tuple(notes))


def _agree_both_ways(pairs: Array, weights: Array) -> bool:
    tails, heads = pairs.T
    there, back = np.lexsort((weights, heads, tails)), np.lexsort((weights, tails, heads))
    return np.array_equal(weights[there], weights[back])


def _exact(
    cells: Cells, weight_at: Callable[[int], str], notes: list[str]
) -> tuple[Array, Fraction]:
    """The cells as whole multiples of a unit. Each value is read once, however often it occurs."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "iu":
        return np.ascontiguousarray(cells), Fraction(1)
    if decimals := _short_decimals(cells):
        return decimals
    texts, which = _distinct(cells)
    if texts and isinstance(cells[0], str):
        notes += _notes_on_points(texts)
    # A decimal of up to 15 digits loses nothing as a float, and numpy reads it far more quickly.
    are_short = all(map(_SHORT_DECIMAL.fullmatch, texts))
    if are_short and (decimals := _short_decimals(np.array(texts, np.float64))):
        return decimals[0][which], decimals[1]
    in_doubt = _perhaps_thousands(texts)
    numbers = []
    for k, text in enumerate(texts):
        try:
            if text in in_doubt:
                raise InputError(f"is {quote(text)}: {_ONE_MARK}")
            numbers.append(_number(text))
        except InputError as error:
            raise type(error)(f"{weight_at(int(np.argmax(which == k)))} {error}") from None
    whole, unit = whole_weights(numbers)
    return whole[which], unit


def _short_decimals(floats: Cells) -> tuple[Array, Fraction] | None:
    """``_exact`` without printing, for an array of floats with few digits, such as rounded ones.

    No two decimals of up to 15 digits have the same nearest float, and a division gives the
    nearest. So a float that equals such a quotient prints as that decimal.
    """
    if not isinstance(floats, np.ndarray) or floats.dtype != np.float64:
        return None
    for scale in (10**places for places in range(_FLOAT_DIGITS + 1)):
        if _scaled(floats[:_SAMPLE], scale) is None or (whole := _scaled(floats, scale)) is None:
            continue
        common = np.gcd.reduce(whole[:_SAMPLE], initial=scale)
        if common > 1:
            common = np.gcd.reduce(whole, initial=common)
            whole //= common
        return whole, Fraction(int(common), scale)
    return None


def _scaled(floats: Array, scale: int) -> Array | None:
    """The whole numbers of up to 15 digits whose quotients by ``scale`` are these floats."""
    with np.errstate(all="ignore"):
        whole: Array = np.rint(floats * scale)
    is_short = (
        whole.min(initial=0) > -(10**_FLOAT_DIGITS) and whole.max(initial=0) < 10**_FLOAT_DIGITS
    )
    return whole.astype(np.int64) if is_short and (whole / scale == floats).all() else None


def _distinct(cells: Cells) -> tuple[list[str], Array]:
    """The different cells as text, and which of them each cell is."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "f":
        values, which = np.unique(cells, return_inverse=True)
        return list(map(str, values)), which
    numbering = Numbering()
    try:
        which = numbering.of(list(map(str, cells)))
    except ValueError:  # Python refuses to print it
        raise LimitError(f"a weight {_TOO_LONG}") from None
    return list(numbering.numbers), which


def _perhaps_thousands(texts: list[str]) -> set[str]:
    """Where there are commas, those such as 1,234 or 1.234, unless all marks are decimal commas."""
    with_comma = [text for text in texts if "," in text]
    if not with_comma:
        return set()
    are_decimal = not all(map(_THOUSANDS.fullmatch, with_comma)) and "." not in "".join(texts)
    return set() if are_decimal else set(filter(_THOUSANDS.fullmatch, texts))


def _notes_on_points(texts: list[str]) -> list[str]:
    """A note if the values are as 15 and 1.250, which in German are whole numbers."""
    with_point = [text for text in texts if "." in text]
    are_groups = with_point and all(map(_THOUSANDS.fullmatch, with_point))
    if are_groups and any(map(_BELOW_A_THOUSAND.fullmatch, texts)):
        return [f"read the point in the weight {with_point[0]} as decimal, and not for thousands"]
    return []


def _number(text: str) -> int | Fraction:
    word = text.strip().lower().replace("−", "-").replace(",", ".")
    if word in _MISSING:
        raise InputError("is missing")
    if len(word) > 2 * MAX_WEIGHT_DIGITS:
        raise LimitError(_TOO_LONG)
    if scalar := _NUMPY_SCALAR.fullmatch(word):
        word = scalar[1]
    if ratio := _RATIO.fullmatch(word):
        return Fraction(int(ratio[1]), int(ratio[2]))
    decimal = _DECIMAL.fullmatch(word.replace("d", "e"))  # Fortran writes 1.0D+00
    if decimal is None:
        raise InputError(f"is {quote(text)}, which is no finite number")
    if int(decimal[1] or 0) > MAX_WEIGHT_DIGITS:
        raise LimitError(_TOO_LONG)
    return int(word) if word.isdecimal() else Fraction(decimal[0])
