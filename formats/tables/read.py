"""Reading a table only when one reading fits all of it.

Each layout says whether a table fits it, and whether it does so beyond chance. A table that fits
no other layout is a list of edges.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...support.errors import InputError, LimitError
from ..advice import identity, read_or_advise, tried
from ..matrices import MATRICES
from ..matrix_market import read_matrix_market
from ..options import EDGE_LIST, WAY_OUT, AmbiguousError, Reading, Told, certain_among
from ..raw import RawGraph
from ..source import Source
from . import edge_index, matrix, neighbours, sections
from .counts import read_below_counts
from .edgelist import read_edgelist
from .ends import in_columns
from .layout import find_layout
from .table import Table

_BY_LINES: dict[str | None, Callable[[Source], RawGraph]] = {
    "lgl": sections.read_lgl,
    "mtx": read_matrix_market,  # for a first row of counts
    "sif": neighbours.read_sif,
    "tgf": sections.read_tgf,
}
_BY_ROWS: dict[str | None, Callable[[Table], RawGraph]] = {
    "adjlist": neighbours.read_adjlist,
    "edge-index": edge_index.read_edge_index,
    "multiline-adjlist": sections.read_multiline,
    **dict.fromkeys(MATRICES, matrix.read_matrix),
}
_IN_SECTIONS = sections.tgf_readings, sections.lgl_readings, sections.multiline_readings
_IN_ROWS = (
    matrix.matrix_readings,
    neighbours.sif_readings,
    edge_index.edge_index_readings,
    neighbours.adjlist_readings,
)


def read_table(source: Source, told: Told) -> RawGraph:
    """The graph of a table, or a refusal that names the options for each of its readings."""
    try:
        return read_or_advise(partial(_read, source), told, Told.as_flags)
    except LimitError:
        raise
    except InputError as refusal:
        source.require_computed()  # the likelier cause, and one that no option mends
        stop = "" if str(refusal).endswith("?") else "."
        refusal.args = (f"{refusal}{stop} {WAY_OUT}",)
        raise


def _read(source: Source, told: Told) -> RawGraph:
    source = replace(source.copy(), laid_out=told.laid_out)
    if told.format in _BY_LINES or told.format in _BY_ROWS:
        return _read_as(source, told)
    rivals = [] if told.rows_are_edges else neighbours.colon_readings(source)
    if certain_among(rivals):
        return neighbours.read_colon_lists(source)
    table = Table(source, told)
    if not told.first_two_columns and (raw := read_below_counts(table, partial(_read, told=told))):
        return raw
    if not told.rows_are_edges and not table.preamble.says_edges:
        rivals += filter(told.allows, _other_layouts(table))
    if certain := certain_among(rivals):
        return _read_as(source, told.updated(certain.options))
    return _read_despite(table, rivals) if rivals else read_edgelist(table)


def _read_despite(table: Table, rivals: list[Reading]) -> RawGraph:
    """Read a list of edges that fits other layouts too, if they all give the same graph."""
    source, told = table.source, table.told
    try:
        raw = read_edgelist(Table(source.copy(), told))
    except AmbiguousError as doubt:
        raise AmbiguousError(str(doubt), rivals + doubt.readings) from None
    except InputError as error:
        raise AmbiguousError(str(error), rivals) from None
    others = [identity(other) for _, other in tried(partial(_read, source), told, rivals)]
    if others == [identity(raw)] * len(rivals):
        return raw
    cause = "this table could be a list of edges, but also fits another layout"
    # With its ends chosen, a table is still asked whether its zeros are edges.
    ends = in_columns(find_layout(table).ends)
    melted = ends._replace(meaning="an edge where the value is not 0")
    raise source.doubt(None, cause, *rivals, EDGE_LIST, melted)


def _other_layouts(table: Table) -> list[Reading]:
    """The layouts other than an edge list that the table fits, the likeliest first."""
    found = [reading for readings in _IN_SECTIONS for reading in readings(table)]
    if any(reading.certain for reading in found):
        return found
    return found + [reading for readings in _IN_ROWS for reading in readings(table)]


def _read_as(source: Source, told: Told) -> RawGraph:
    """Read a layout that is no edge list."""
    if told.columns is not None or told.nonzero is not None:
        cause = f"--columns and --nonzero go with a list of edges, and this is {told.format}"
        raise source.error(None, cause)
    source.require_computed()
    if told.format in _BY_LINES:
        return _BY_LINES[told.format](source)
    if told.format == "adjlist" and neighbours.colon_readings(source):
        return neighbours.read_colon_lists(source)
    return _BY_ROWS[told.format](Table(source, told))
