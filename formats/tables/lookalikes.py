"""Refusing tables that would pass for edge lists, but probably mean something else."""

import re
from itertools import islice

from ...model.graph import Array
from ...support.errors import quote
from ..source import Source
from .rows import SPACE, Row, Scanner, is_number

RAGGED = "the rows differ in length: for lists of neighbours, give --format adjlist or metis"

_DEBRIS = re.compile(r"[-<>=–→]+|.*[,;:]")
_TWO_NUMBERS = re.compile(r"\d+[\s,;]+\d+|[(\[]+\d+|\d+[)\]]+")
_WITH_WEIGHT = re.compile(r"\S+ +-?\d+\.\d+")
_CELL_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:REF|VALUE|DIV/0|NUM|NULL)!)")


def refuse_matrix(source: Source, rows: list[Row], remedy: str) -> None:
    """Refuse an adjacency matrix, with or without labels at its sides."""
    top = rows[0].fields
    names = [row.fields[0] for row in rows[1:]]
    labelled = len(names) > 1 and any(
        top[skip : skip + len(names)] == names and len(rows[1].fields) == len(top) + 1 - skip > 2
        for skip in (0, 1)
    )
    labelled = labelled and all(all(map(is_number, row.fields[1:])) for row in rows[1:])
    square = len(top) > 2 and all(len(row.fields) == len(top) for row in rows)
    square = square and (len(rows) == len(top) or len(top) > len(rows) > 50)
    if (labelled and not is_number(top[0])) or (square and _is_adjacency(rows)):
        cause = "this looks like an adjacency matrix, which is read only as Matrix Market"
        raise source.error(rows[0].line, f"{cause}; {remedy}")


def _is_adjacency(rows: list[Row]) -> bool:
    cells = {field for row in rows for field in row.fields}
    if not all(map(is_number, cells)):
        return False
    value = {cell: float(cell.replace(",", ".").replace("−", "-")) for cell in cells}
    hollow = not any(value[row.fields[i]] for i, row in enumerate(rows))
    return hollow or set(value.values()) <= {0, 1}


def refuse_neighbour_lists(source: Source, rows: list[Row], remedy: str) -> None:
    """Refuse rows of several lengths, one for each node, whose later fields are nodes too."""
    firsts = {row.fields[0] for row in rows}
    ends = {field for row in rows for field in row.fields[:2]}
    later = [row.fields[2] for row in rows if len(row.fields) > 2]
    odd = [row for row in rows if len(row.fields) != len(rows[0].fields)]
    if odd and later and len(firsts) == len(rows) and ends.issuperset(later):
        raise source.error(odd[0].line, f"{RAGGED}; {remedy}")


def refuse_other_columns(source: Source, rows: list[Row], remedy: str) -> None:
    """Refuse a table without a header whose first two columns do not look like the ends."""
    table = [[field for field in row.fields if field] for row in rows]
    width = min(3, *map(len, table))
    if width < 2:
        return
    columns = [[fields[i] for fields in table] for i in range(width)]
    one, other, *third = map(_kind, columns)
    odd_one_out = one != other and "text" in (one, other) and third == ["text"]
    weight = one != other and "fraction" in (one, other) and (width > 2 or "text" in (one, other))
    tagged = len(table) > 1 and set(columns[0]) == {"e"} and [other, *third] == ["whole"] * 2
    glued = width == 2 and all(map(_WITH_WEIGHT.fullmatch, columns[1]))
    if odd_one_out or weight or tagged or glued:
        cause = f"which fields of {quote(table[0])} are the ends of the edge?"
        raise source.error(rows[0].line, f"{cause} Add a header with source and target; {remedy}")


def _kind(column: list[str]) -> str:
    if not all(map(is_number, column)):
        return "text"
    return "fraction" if any(re.search(r"[.,]\d*[1-9]", field) for field in column) else "whole"


def refuse_counts(source: Source, top: Row, labels: list[str], pairs: Array, remedy: str) -> None:
    """Refuse a first row that could be the numbers of nodes and of edges."""
    if not all(field.isdecimal() and len(field) < 19 for field in top.fields) or len(pairs) < 2:
        return
    n, *middle, m = map(int, top.fields)
    if m != len(pairs) - 1 or middle not in ([], [n]):
        return
    if all(label.isdecimal() and len(label) < 19 for label in labels):
        values = [int(label) for label in labels]
        if max(values[i] for i in set(pairs[1:].ravel().tolist())) <= n:
            cause = f"is this an edge, or does it count {n} nodes and {m} edges?"
            raise source.error(top.line, f"{cause} For counts, give --format mtx; {remedy}")


def refuse_debris(scanner: Scanner, labels: list[str], remedy: str) -> None:
    """Refuse labels that show a wrong separator, such as ``3,`` or ``->`` or ``1 2``."""
    pattern = _DEBRIS if scanner.separator == SPACE else _TWO_NUMBERS
    source = scanner.source
    if "".join(labels).isalnum():
        return
    for label in islice(filter(pattern.fullmatch, labels), 100):
        if f'"{label}"' not in source.text:
            line = source.line_at(max(source.text.find(label), 0))
            cause = f"{quote(label)} does not look like a label: use one separator throughout"
            raise source.error(line, f"{cause}; {remedy}")


def check_comments(
    scanner: Scanner, comments: list[tuple[int, str]], top: Row, headed: bool
) -> None:
    """Refuse or note comments that could be rows whose first label starts with ``#`` or ``%``."""
    source, doubts = scanner.source, []
    for line, comment in comments:
        if _CELL_ERROR.match(comment):
            raise source.error(line, f"{quote(comment)} starts with a spreadsheet's error value")
        spaced = scanner.separator == SPACE
        width = len(comment.split(None if spaced else scanner.separator))
        row_like = width == len(top.fields) and re.match(r"[#%][^\s#%]", comment)
        if row_like and headed and line > top.line and not spaced:
            fix = f"Quote the label, or put a space after {comment[0]}"
            raise source.error(line, f"is {quote(comment)} a comment or a row? {fix}")
        if row_like or line > top.line:
            doubts.append(line)
    if doubts:
        source.notes.append(f"skipped {len(doubts)} comment line(s), from line {doubts[0]}")
