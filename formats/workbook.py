"""Excel workbooks, read by openpyxl. Each sheet becomes a CSV text, with a line for each row."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from ..support.errors import InputError, quote
from .markup import require_limits
from .source import Source, decoded

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell

MAX_ROWS = 1 << 20  # as in Excel
MAX_CELLS = 30_000_000  # in the rectangle around those in use; the empty ones cost no bytes

# Programs write formulas without computing them, and openpyxl then shows an empty cell.
_FORMULA_WITHOUT_VALUE = re.compile(
    rb'<c r="(\w+)"(?: s="\d+")?><f>[^<]*+</f>(?:<v ?/>|<v></v>)?</c>'
)
# XlsxWriter stores 0 instead, and asks the spreadsheet to compute all when it opens the workbook.
_FORMULA_WITH_ZERO = re.compile(rb"(?:</f>|<f [^<>]*/>)<v>0</v>")
_ASKS_TO_COMPUTE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


def sheets(whole: Source, data: bytes, archive: zipfile.ZipFile) -> list[Source]:
    """The visible sheets that are not empty."""
    import openpyxl

    has_zeros = False
    asks_to_compute = False
    for entry in archive.infolist():
        # openpyxl finds its parts through links, so their names do not tell which are XML.
        part = Source(whole.name, member=entry.filename)
        content = archive.read(entry)
        require_limits(part, content)
        if formula := _FORMULA_WITHOUT_VALUE.search(content):
            raise whole.uncomputed_error(formula[1].decode())
        has_zeros |= bool(_FORMULA_WITH_ZERO.search(content))
        asks_to_compute |= bool(_ASKS_TO_COMPUTE.search(content))
    try:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        formulas = None
        if has_zeros and asks_to_compute:
            formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
        found = []
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # some writers declare too few rows, and others all
                source = Source(whole.name, member=sheet.title, container="xlsx")
                found.append(decoded(source, _lines(source, sheet.iter_rows())))
                if formulas is not None:
                    source.uncomputed = _formulas_of_zero(sheet, formulas[sheet.title])
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part causes
        cause = f"this is no .xlsx workbook, or a damaged one ({quote(str(error))})"
        raise whole.error(None, cause) from None
    return [source for source in found if source.text.strip(",\n")]


def _formulas_of_zero(values: Any, formulas: Any) -> dict[int, str]:
    """By column from 0, the first formula whose value is 0. openpyxl shows a sheet in two ways."""
    from openpyxl.utils import range_boundaries

    formulas.reset_dimensions()
    found: dict[int, str] = {}
    for row, written in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        for cell, formula in zip(row, written, strict=True):
            if formula.data_type == "f" and cell.value == 0:
                filled = getattr(formula.value, "ref", cell.coordinate)  # an array fills a range
                first, _, last, _ = range_boundaries(filled)
                for column in range(first - 1, last):
                    found.setdefault(column, cell.coordinate)
    return found


def _lines(source: Source, rows: Iterable[tuple["ReadOnlyCell", ...]]) -> Iterator[bytes]:
    table = []
    widest = 0
    cells = 0
    for number, row in enumerate(rows, 1):
        fields = [_field(source, number, cell) for cell in row]
        cells += len(fields)
        while fields and not fields[-1]:
            fields.pop()
        widest = max(widest, len(fields))
        if number > MAX_ROWS or max(cells, number * widest) > MAX_CELLS:
            cause = f"the sheet passes the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells"
            raise source.limit(None, cause)
        table.append((",".join(fields), len(fields)))
    for line, width in table:
        padding = "," * (widest - width) if width else ""
        yield f"{line}{padding}\n".encode(errors="replace")


def _field(source: Source, line: int, cell: "ReadOnlyCell") -> str:
    value = cell.value
    if value is None or not str(value).strip():
        return ""
    if cell.data_type == "e":
        raise source.error(line, f"a cell holds the error {quote(value)}")
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return f'"{value}"' if "," in str(value) else str(value)
