"""What a user can tell us about a graph's file, and the refusal that asks for more."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias, TypedDict

from ..model.rule import Number
from ..support.arguments import one_of, whole
from ..support.errors import InputError, quote
from ..support.files import StrPath
from .names import EDGE_TABLES, LAYOUTS, format_named

Column: TypeAlias = str | int
"""A column's name, or its number from 1."""
StubbornLike: TypeAlias = StrPath | Mapping[Any, object] | Iterable[object]
ThresholdsLike: TypeAlias = StubbornLike | Number

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
SEPARATOR_NAMES = {mark: name for name, mark in SEPARATORS.items()}
WAY_OUT = (
    "To say how a table is laid out, give --columns A B, --header or --no-header, and --skip N "
    "for the lines above it (0 if none)"
)


class TableOptions(TypedDict, total=False):
    """The options of ``graph`` that only a table can use."""

    columns: Sequence[Column] | None
    header: bool | None
    separator: str | None
    nonzero: Column | None
    skip: int | None


class NetworkOptions(TypedDict, total=False):
    """The options of ``graph`` that give it weights, stubborn nodes and own thresholds."""

    weights: Column | None
    merge: str | None
    stubborn: StubbornLike | None
    thresholds: ThresholdsLike | None


class EachGraphOptions(TableOptions, NetworkOptions, total=False):
    """The options that hold for each graph of a file."""


class ReadOptions(EachGraphOptions, total=False):
    """The options of ``graph``, which every function that takes a graph passes on to it."""

    format: str | None
    index: int | None


@dataclass(frozen=True)
class Told:
    """The options that say how to read one graph, checked. None leaves the matter to the reader."""

    format: str | None = None
    columns: tuple[Column, Column] | None = None
    header: bool | None = None
    separator: str | None = None
    nonzero: Column | None = None
    skip: int | None = None
    weights: Column | None = field(default=None, compare=False)  # says nothing of the layout

    @classmethod
    def of(cls, options: ReadOptions) -> "Told":
        """Check a user's options. A format such as ``csv-header`` sets ``header`` too."""
        header = options.get("header")
        if header is not None and not isinstance(header, bool):
            raise InputError(f"header={quote(header)} is not allowed: give True or False")
        format = options.get("format")
        if format is not None:
            format = format_named(format)
            if format.endswith("-header"):
                format, _, suffix = format.partition("-")
                if header not in (None, suffix == "header"):
                    raise InputError(f"format={format}-{suffix} contradicts header={header}")
                header = suffix == "header"
        nonzero = options.get("nonzero")
        skip = options.get("skip")
        weights = options.get("weights")
        if (merge := options.get("merge")) is not None:
            one_of("merge", merge, ["sum"])
            if weights is None:
                raise InputError("merge adds up weights: say with weights (--weights) which")
        return cls(
            format=format,
            columns=_two_columns(options.get("columns")),
            header=header,
            separator=_separator(options.get("separator")),
            nonzero=None if nonzero is None else _column("nonzero", nonzero),
            skip=None if skip is None else whole("skip", skip, 0),
            weights=None if weights is None else _column("weights", weights),
        )

    @property
    def about_a_table(self) -> bool:
        """Whether any option is given that only a table can use."""
        return replace(self, format=None) != Told()

    @property
    def laid_out(self) -> bool:
        """Whether the user has said where the edges are, so that no doubt may refuse the table."""
        return self.columns is not None and self.header is not None

    @property
    def first_two_columns(self) -> bool:
        """Whether every row is an edge, however the table looks."""
        return self.format in (*EDGE_TABLES, "two-mode-edges") and self.header is False

    @property
    def plain_edges(self) -> bool:
        """Whether the rows are edges within one set of nodes, whatever their values."""
        return self.format == "edgelist" or (self.format in EDGE_TABLES and self.header is False)

    @property
    def two_sets(self) -> bool:
        """Whether the two ends of an edge are in separate sets of nodes."""
        return self.format == "two-mode-edges"

    @property
    def rows_are_edges(self) -> bool:
        """Whether the table is no matrix, list of neighbours or other layout."""
        chosen = self.columns is not None or self.nonzero is not None
        return chosen or self.plain_edges or self.two_sets

    def allows(self, reading: "Reading") -> bool:
        """Whether a rival of the list of edges is certain, or could have the weights asked for."""
        has_them = self.weights == "weight" and reading.options.format != "adjlist"
        return self.weights is None or reading.certain or has_them

    def given(self) -> dict[str, object]:
        """The options on the layout that are set, as keyword arguments."""
        values = {each.name: getattr(self, each.name) for each in fields(self) if each.compare}
        return {name: value for name, value in values.items() if value is not None}

    def require_none(self) -> None:
        """Refuse options for a graph that has only one reading."""
        if names := " and ".join(self.given()):
            raise InputError(f"options such as {names} go with a file or a table, and this is none")

    def updated(self, other: "Told") -> "Told":
        """These options, overridden by those that ``other`` sets."""
        return replace(self, **other.given())  # type: ignore[arg-type]

    def as_flags(self) -> str:
        """The options as a command takes them."""
        header = {True: "header", False: "no-header", None: ""}[self.header]
        flags = [f"--format {self.format}"] if self.format else []
        if header and self.format in EDGE_TABLES:
            flags[0] += f"-{header}"
        elif header:
            flags.append(f"--{header}")
        others = {
            "columns": self.columns and f"{self.columns[0]} {self.columns[1]}",
            "separator": self.separator and SEPARATOR_NAMES[self.separator],
            "nonzero": self.nonzero,
            "skip": self.skip,
        }
        flags += [f"--{name} {value}" for name, value in others.items() if value is not None]
        return " ".join(flags)

    def as_keywords(self) -> str:
        """The options as a function takes them."""
        return ", ".join(f"{name}={value!r}" for name, value in self.given().items())


def is_position(column: Column) -> bool:
    """Whether a column is given by its number."""
    return str(column).isdecimal()


def _column(option: str, column: Column) -> Column:
    if isinstance(column, bool) or not isinstance(column, str | Integral):
        raise InputError(f"{option}={quote(column)} is not allowed: give a column's name or number")
    return column if isinstance(column, str) else whole(option, column, 0)


def _two_columns(columns: Sequence[Column] | None) -> tuple[Column, Column] | None:
    if columns is None:
        return None
    listed = list(columns) if isinstance(columns, Iterable) else []
    if isinstance(columns, str) or len(listed) != 2 or listed[0] == listed[1]:
        raise InputError(
            f"columns={quote(columns)} is not allowed: give two different names, or numbers from 1"
        )
    return _column("columns", listed[0]), _column("columns", listed[1])


def _separator(name: str | None) -> str | None:
    if name is None or name in SEPARATORS.values():
        return name
    return "\t" if name == r"\t" else SEPARATORS[one_of("separator", name, SEPARATORS)]


class Reading(NamedTuple):
    """One thing that a table could mean, and the options that read it so.

    It is ``certain`` if a table that means something else would hardly fit it by chance.
    """

    meaning: str
    options: Told
    certain: bool = False


def as_layout(name: str, *, certain: bool = False) -> Reading:
    """The reading of a table in one of ``LAYOUTS``."""
    return Reading(LAYOUTS[name], Told(name), certain)


def certain_among(readings: Iterable[Reading]) -> Reading | None:
    """The reading that needs no question: the only one that is certain."""
    certain = [reading for reading in readings if reading.certain]
    return certain[0] if len(certain) == 1 else None


EDGE_LIST = Reading("an edge in each row", Told("edgelist"))


class AmbiguousError(InputError):
    """The input fits several readings, or fits its one reading too loosely to go by."""

    def __init__(self, message: str, readings: Sequence[Reading] = ()) -> None:
        super().__init__(message)
        self.readings = list(readings)
