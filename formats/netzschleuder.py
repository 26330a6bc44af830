"""Archives with a table of nodes beside that of the edges, as Netzschleuder gives them out."""

import re
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath

from ..support.errors import quote
from .archives import Member
from .source import Source
from .tables.rows import Scanner

_FILES = ["edges.csv", "gprops.csv", "nodes.csv"]
_NODE_TABLE = re.compile(r"(?:.*[-_. ])?(?:nodes|vertices|node_?list)\.\w+", re.IGNORECASE)
_HEADER = re.compile(r"# ?index\b")


def with_their_nodes(members: list[Member]) -> list[Member]:
    """The members, where each that has a table of nodes in its folder knows of it."""
    tables = {_path(each).parent: each for each in members if _is_node_table(each)}
    return [
        member._replace(open=partial(_open, member, tables[_path(member).parent]))
        if _path(member).parent in tables and not _is_node_table(member)
        else member
        for member in members
    ]


def graphs_among(members: list[Member]) -> list[Member]:
    """The table of edges if the members are one network of Netzschleuder, and otherwise all."""
    if sorted(_path(member).name for member in members) != _FILES:
        return members
    return [member for member in members if _path(member).name == "edges.csv"]


def _path(member: Member) -> PurePosixPath:
    return PurePosixPath(member.name)


def _is_node_table(member: Member) -> bool:
    return _NODE_TABLE.fullmatch(_path(member).name) is not None


def _open(member: Member, nodes: Member) -> Source:
    source = member.open()
    if (_path(member).name, _path(nodes).name) == ("edges.csv", "nodes.csv"):
        table = replace(nodes.open(), laid_out=True)
        if _HEADER.match(table.text):
            source.listed_nodes = [row.fields[0] for row in Scanner(table, ",").rows()]
            return source
    source.notes.append(f"did not read {quote(nodes.name)}, which may list nodes without an edge")
    return source
