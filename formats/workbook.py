"""Excel workbooks, read by openpyxl. Each sheet becomes a CSV text, with a line for each row."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ..support.errors import InputError, quote
from .markup import require_limits
from .source import Source, decoded

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell

MAX_ROWS = 1 << 20  # as in Excel
MAX_CELLS = 100_000_000  # with the empty ones before a row's last, which cost no bytes


def sheets(whole: Source, data: bytes, archive: zipfile.ZipFile) -> list[Source]:
    """The visible sheets that are not empty."""
    import openpyxl

    for entry in archive.infolist():
        # openpyxl finds its parts through links, so their names do not tell which are XML.
        part = Source(whole.name, member=entry.filename)
        require_limits(part, archive.read(entry))
    try:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        found = []
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # some writers declare too few rows, and others all
                source = Source(whole.name, member=sheet.title, container="xlsx")
                found.append(decoded(source, _lines(source, sheet.iter_rows())))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part causes
        cause = f"this is no .xlsx workbook, or a damaged one ({quote(str(error))})"
        raise whole.error(None, cause) from None
    return [source for source in found if source.text.strip(",\n")]


def _lines(source: Source, rows: Iterable[tuple["ReadOnlyCell", ...]]) -> Iterator[bytes]:
    table = []
    cells = 0
    for number, row in enumerate(rows, 1):
        cells += len(row)
        if number > MAX_ROWS or cells > MAX_CELLS:
            cause = f"the sheet passes the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells"
            raise source.limit(None, cause)
        line = ",".join(_field(source, number, cell) for cell in row).rstrip(",")
        width = max((i for i, cell in enumerate(row, 1) if cell.value not in (None, "")), default=0)
        table.append((line, width))
    widest = max((width for _, width in table), default=0)
    for line, width in table:
        padding = "," * (widest - width) if width else ""
        yield f"{line}{padding}\n".encode(errors="replace")


def _field(source: Source, line: int, cell: "ReadOnlyCell") -> str:
    value = cell.value
    if value is None or value == "":
        return ""
    if cell.data_type == "e":
        raise source.error(line, f"a cell holds the error {quote(value)}")
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return f'"{value}"' if "," in str(value) else str(value)
