"""DIMACS (``p edge n m``, then ``e u v``) and PACE (``p tw n m``, then ``u v``).

networkx reads neither.
"""

import re
from dataclasses import replace
from itertools import islice

from ..model.graph import Array
from ..support.errors import quote
from .numbered import counts, joined, numbers_to, regular_pairs, weighted_pairs
from .raw import DIRECTIONS, RawGraph
from .source import Source
from .tables.rows import SPACE, Row, Scanner

_COMMENT = re.compile(r"\n[^\S\n]*+c(?!\w).*")
_FORM = "p edge NODES EDGES"
_NOT_GRAPHS = ("cnf", "wcnf", "sat", "hs", "htd", "aux")


def read_dimacs(source: Source) -> RawGraph:
    """Read a graph whose ``p`` line counts its edge lines, or its edges if each is there twice."""
    text = _COMMENT.sub("\n", "\n" + source.text.lower())[1:]
    source = replace(source, text=text)
    scanner = Scanner(source, SPACE)
    problem = next(scanner.rows(), None)
    if problem and problem.fields[:2] == ["p", "ocr"] and len(problem.fields) in (5, 6):
        problem = _as_one_set(scanner, problem)
    if problem is None or problem.fields[0] != "p" or len(problem.fields) != 4:
        raise source.error(problem and problem.line, f"expected `{_FORM}` before the edges")
    if problem.fields[1] in _NOT_GRAPHS:
        raise source.error(problem.line, f"a `p {problem.fields[1]}` file does not hold a graph")
    n, m = counts(source, problem.line, problem.fields[2:], _FORM)
    source.require_size(problem.line, n, m)
    body = source.text[problem.end :]
    pairs = regular_pairs(body, n, "e " if body.startswith("e ") else "")
    if pairs is None:
        pairs = _edges(scanner, n)
    raw = source.graph("dimacs", numbers_to(n), pairs)
    if m != len(pairs) and m not in (raw.merged.m, raw.merged.m + raw.merged.self_loops):
        raise source.miscount(problem.line, "edges", m, len(pairs))
    return raw


def _as_one_set(scanner: Scanner, problem: Row) -> Row:
    """PACE's ``p ocr`` counts two layers. After a cutwidth, an order of all nodes comes first."""
    form = "p ocr NODES NODES EDGES [CUTWIDTH]"
    fixed, free, m, *cutwidth = counts(scanner.source, problem.line, problem.fields[2:], form)
    scanner.source.require_size(problem.line, fixed + free)
    end = problem.end
    for row in islice(scanner.rows(), fixed + free if cutwidth else 0):
        if len(row.fields) != 1:
            raise scanner.source.error(row.line, "expected the order of the nodes, one on a line")
        end = row.end
    return problem._replace(fields=["p", "ocr", str(fixed + free), str(m)], end=end)


def _edges(scanner: Scanner, n: int) -> Array:
    source = scanner.source
    parts = []
    for block in scanner.blocks():
        for kind, part in block.runs(lambda field: "" if field.isdigit() else field):
            if kind in ("n", "v", "f"):  # f lists the colours that a node may take
                source.note("skipped the lines that describe nodes")
                continue
            if kind in ("d", "x"):  # how the graph was generated
                continue
            if kind not in ("", "e", "a"):
                raise source.error(part.line, f"a line cannot start with {quote(kind)} here")
            if kind == "a":
                source.note(DIRECTIONS)
            parts.append(weighted_pairs(source, part, n, first=1 if kind else 0))
    return joined(parts)
