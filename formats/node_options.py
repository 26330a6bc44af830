"""Stubborn nodes and own thresholds: from a mapping, a list, a file, a flag or an attribute."""

import os
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Set
from contextlib import contextmanager, nullcontext
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..model.graph import Graph, is_missing
from ..model.rule import Shares, fraction_just_below, unit_share
from ..support.errors import InputError, quote, warn
from .labels import index_for_reading

_TRUTH = {"true": True, "yes": True, "1": True, "1.0": True}
_TRUTH |= {"false": False, "no": False, "0": False, "0.0": False}
_COLOURS = {"0": 0, "0.0": 0, "1": 1, "1.0": 1, "": None, "none": None}


def stubborn_nodes(graph: Graph, given: Any) -> dict[int, int | None]:
    """The index of each stubborn node, with its colour or None."""
    nodes = _Nodes(graph, "stubborn", _colour)
    if _is_file(given):
        from .node_table import stubborn_rows

        return nodes.of_file(given, stubborn_rows)
    if nodes.is_attribute(given):
        return nodes.of(_flagged(graph, given))
    if isinstance(given, str):
        return nodes.of(nodes.listed(given))
    if isinstance(given, Mapping) or _is_series_by_node(given):
        return nodes.of(given.items())
    return nodes.of((node, None) for node in (given if isinstance(given, Iterable) else [given]))


def own_shares(graph: Graph, given: Any) -> list[Shares | None] | None:
    """The two shares of each node, or None where it follows λ. None if all nodes do."""
    nodes = _Nodes(graph, "thresholds", _shares)
    if _is_file(given):
        from .node_table import threshold_rows

        found = nodes.of_file(given, threshold_rows)
    elif nodes.is_attribute(given):
        values = zip(graph.labels, graph.attributes[given], strict=True)
        found = nodes.of((node, value) for node, value in values if not _is_blank(value))
    elif isinstance(given, str) and re.search("[=:]", given):
        found = nodes.of(nodes.listed(given))
    elif isinstance(given, Mapping) or hasattr(given, "iloc"):
        found = nodes.of(given.items())
    elif _is_list(given) and len(given) == graph.n != 2:
        found = nodes.of(zip(graph.labels, given, strict=True))
    else:
        with nodes.refusing(given):
            shares = _shares(given.split(",") if isinstance(given, str) else given)
        return [shares] * graph.n
    return [found.get(v) for v in range(graph.n)] if found else None


class _Nodes:
    """Finds the nodes that an option names, and reads the value of each by ``meaning``."""

    def __init__(self, graph: Graph, option: str, meaning: Callable[[Any], Any]) -> None:
        self.graph = graph
        self.option = option
        self.meaning = meaning
        self.by_label = {label: v for v, label in enumerate(graph.labels)}
        self.found: dict[int, Any] = {}

    @cached_property
    def by_name(self) -> dict[str, int]:
        return index_for_reading(self.graph)

    def is_attribute(self, given: object) -> bool:
        if not isinstance(given, str) or given not in self.graph.attributes:
            return False
        if self.option == "stubborn" and given in self.by_label:
            raise InputError(f"stubborn={quote(given)} is a node and an attribute: rename one")
        return True

    def of(self, entries: Iterable[tuple[Any, Any]]) -> dict[int, Any]:
        """The meaning of each value, by the index of its node."""
        for node, value in entries:
            v = self._index(node)
            try:
                meant = self.meaning(value)
            except InputError as error:
                raise InputError(f"{self.option}: node {quote(node)}: {error}") from None
            if self.found.setdefault(v, meant) != meant:
                raise InputError(f"{self.option}: node {quote(node)} is given in two ways")
        return self.found

    def of_file(self, path: Any, rows: Callable[..., Any]) -> dict[int, Any]:
        from .archives import read_source

        source = read_source(path)
        for line, node, value in rows(source, self.by_name):
            with source.at(line):
                self.of([(node, value)])
        return self.found

    def listed(self, text: str) -> Iterator[tuple[str, str | None]]:
        """The entries of ``a,b=1``. A colon does as well as ``=``, unless it is part of a label."""
        for item in [text] if text in self.by_name else map(str.strip, text.split(",")):
            cuts = [mark.start() for mark in re.finditer("[=:]", item)]
            known = [cut for cut in cuts if item[:cut].strip() in self.by_name]
            if item in self.by_name or not cuts:
                with self.refusing(text) if item == text else nullcontext():
                    self._index(item)
                if self.option == "thresholds":
                    raise InputError(
                        f"thresholds: node {quote(item)} has no share: write NODE=SHARE"
                    )
                yield item, None
            else:
                cut = known[-1] if known else cuts[0]
                yield item[:cut].strip(), item[cut + 1 :].strip()

    @contextmanager
    def refusing(self, given: object) -> Iterator[None]:
        """Add to a refusal what else a word could have been meant as."""
        try:
            yield
        except InputError as error:
            message = str(error).removeprefix(f"{self.option}: ")
            if isinstance(given, str) and "," not in given:
                message += ". There is no such file or node attribute either"
            raise InputError(f"{self.option}: {message}") from None

    def _index(self, node: Any) -> int:
        """A key that is no label may be one as text: 7 for ``"7"``. True is not the node 1."""
        is_key = isinstance(node, Hashable) and not isinstance(node, bool | np.bool_)
        v = self.by_label.get(node) if is_key and not is_missing(node) else None
        if v is None and (v := self.by_name.get(str(node))) is None:
            raise InputError(f"{self.option}: node {quote(node)} is not in the graph")
        return v


def _is_file(given: object) -> bool:
    is_name = isinstance(given, str) and (given == "-" or os.path.exists(given))
    return isinstance(given, os.PathLike) or (is_name and not os.path.isdir(str(given)))


def _is_series_by_node(given: Any) -> bool:
    """A series may as well be a list of nodes, unless its index is no numbers."""
    if not hasattr(given, "iloc"):
        return False
    if hasattr(given, "columns") or (given.index.dtype.kind in "iu" and given.isin((0, 1)).all()):
        raise InputError("stubborn: is this nodes or colours? Give a list, or a dict by node")
    return bool(given.index.dtype.kind not in "iu")


def _is_list(value: object) -> bool:
    is_ordered = not isinstance(value, str | bytes | Set | Mapping)
    return is_ordered and hasattr(value, "__len__") and getattr(value, "ndim", 1) > 0


def _is_blank(value: object) -> bool:
    return is_missing(value) or (isinstance(value, str) and not value.strip())


def is_true(value: object) -> bool:
    """Whether a truth value, as a file or Python spells it, is true. A blank is not."""
    if not _is_blank(value) and str(value).lower() not in _TRUTH:
        raise InputError(f"{quote(value)} is neither true nor false")
    return _TRUTH.get(str(value).lower(), False)


def _flagged(graph: Graph, name: str) -> Iterator[tuple[Hashable, object]]:
    """The nodes whose attribute is true, each with any colour in the attribute ``NAME_colour``."""
    flags = graph.attributes[name]
    colours = graph.attributes.get(f"{name}_colour", [None] * graph.n)
    if any(map(_is_blank, flags)) and any(str(flag) in ("0", "0.0") for flag in flags):
        cause = f"only some nodes have the attribute {quote(name)}: is its 0 a colour, or false?"
        raise InputError(f"stubborn: {cause} Give it true or false, and colours in {name}_colour")
    for node, flag, colour in zip(graph.labels, flags, colours, strict=True):
        try:
            if is_true(flag):
                yield node, colour
        except InputError as error:
            raise InputError(f"stubborn: node {quote(node)}: {error}") from None


def _colour(value: object) -> int | None:
    """True and False are refused, since ``{v: False}`` would seem to say that v is not stubborn."""
    if (word := str(value).strip().lower()) not in _COLOURS:
        raise InputError(f"{quote(value)} is no colour: give 0 or 1, or None to leave it open")
    return _COLOURS[word]


def _shares(value: Any) -> Shares:
    """One share for both colours, or two: also as the text ``1/2 never``, ``a:b`` or ``(a, b)``."""
    if isinstance(value, str):
        text = re.sub(r"Fraction\((\d+), (\d+)\)", r"\1/\2", value.strip())
        if bracketed := re.fullmatch(r"[(\[](.*)[)\]]", text):
            text = bracketed[1].replace(",", " ")
        value = re.split(r",?\s++(?!%)|:", text.strip())
    parts = list(value) if _is_list(value) else [value]
    if len(parts) not in (1, 2):
        raise InputError(f"{quote(value)} is neither one share nor two")
    shares = [_share(str(part)) for part in parts]
    for part, share in zip(parts, shares, strict=True):
        if isinstance(part, float) and share and (meant := fraction_just_below(share)):
            warn(f'the share {part} is read as that decimal: if you mean {meant}, give "{meant}"')
    return shares[0], shares[-1]


@lru_cache(maxsize=1000)
def _share(text: str) -> Fraction | None:
    if text.strip().lower() in ("never", "none"):
        return None
    return unit_share("share", text)
