"""The texts in a file: the file itself, the members of an archive, or a workbook's sheets."""

import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from ..support.errors import InputError, quote
from ..support.files import StrPath
from .source import Source, decoded, gathered, require_bytes
from .streams import chunks, decompressed, name_of
from .tables.rows import Scanner

MAX_MEMBERS = 10_000

_ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
_DAMAGE = (
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError),
    *(OSError, EOFError, ValueError, OverflowError, RuntimeError),  # the last: encrypted
)
_ABOUT_THE_DATA = re.compile(
    r"(?:read[-_ ]?me|licen[cs]e|copying|citation|notice|changelog|description)(?:[-_. ].*)?"
    r"|meta\..*|thumbs\.db|\..*|.*\.(?:md|rst|html?|pdf|rtf|docx?|png|jpe?g|svg|bib|cff|py|r|m)",
    re.IGNORECASE,
)
_NODE_TABLE = re.compile(r"(?:.*[-_. ])?(?:nodes|vertices|node_?list)\.\w+", re.IGNORECASE)
_NETZSCHLEUDER = ["edges.csv", "gprops.csv", "nodes.csv"]


class Member(NamedTuple):
    """One text of a file, which is not decoded until it is opened."""

    name: str
    open: Callable[[], Source]

    @property
    def path(self) -> PurePosixPath:
        """The name, in its parts."""
        return PurePosixPath(self.name)


def read_source(path: StrPath) -> Source:
    """The one text of a file, or of standard input for ``-``."""
    members = members_of(name_of(path), chunks(path))
    if len(members) > 1:
        names = quote([member.name for member in members])
        raise InputError(f"{name_of(path)}: it holds several tables, {names}: give one alone")
    source = members[0].open()
    source.require_computed()
    return source


def members_of(name: str, pieces: Iterable[bytes]) -> list[Member]:
    """The texts that may hold data, and at least one. Read-me files and the like are left out."""
    whole = Source(name)
    rest = iter(pieces)
    head = next(rest, b"")
    content = chain([head], rest)
    if head.startswith(_ZIP_STARTS):
        with _unpacking(whole):
            members = _zip_members(whole, bytes(gathered(whole, content)))
    elif head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257]:
        with _unpacking(whole):
            members = _tar_members(whole, bytes(gathered(whole, content)))
    else:
        return [Member("", decoded(whole, content).copy)]
    if not members:
        raise whole.error(None, "it holds no data, only empty files, sheets or documentation")
    return members


@contextmanager
def _unpacking(source: Source) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        cause = f"the archive is damaged, cut short or encrypted ({quote(str(error))})"
        raise source.error(None, cause) from None


def _holds_data(name: str) -> bool:
    path = PurePosixPath(name)
    return "__MACOSX" not in path.parts and not _ABOUT_THE_DATA.fullmatch(path.name)


def _require_few(source: Source, count: int) -> None:
    if count > MAX_MEMBERS:
        raise source.limit(None, f"the archive passes the limit of {MAX_MEMBERS:,} files")


def _zip_members(whole: Source, data: bytes, *, inner: bool = False) -> list[Member]:
    archive = zipfile.ZipFile(io.BytesIO(data))  # in memory, so there is nothing to close
    entries = archive.infolist()
    _require_few(whole, len(entries))
    # zipfile gives no more of a member than its entry declares.
    require_bytes(whole, sum(entry.file_size for entry in entries))
    names = archive.namelist()
    if "[Content_Types].xml" in names or inner:
        from .workbook import sheets

        found = sheets(whole, data, archive)
        with_data = [sheet for sheet in found if _holds_data(sheet.member)] or found
        return [Member(sheet.member, sheet.copy) for sheet in with_data]
    if "mimetype" in names and "content.xml" in names:
        raise whole.error(None, "this is an OpenDocument file: save it as .xlsx or CSV")
    if names and all(name.endswith(".npy") for name in names):
        raise whole.error(None, "this is a numpy or SciPy archive: load it, and give the matrix")
    files = [entry for entry in entries if entry.file_size and _holds_data(entry.filename)]
    if len(files) == 1 and files[0].filename.lower().endswith(".xlsx"):
        return _zip_members(whole, archive.read(files[0]), inner=True)
    return [_member(whole, "zip", entry.filename, partial(archive.open, entry)) for entry in files]


def _tar_members(whole: Source, data: bytes) -> list[Member]:
    archive = tarfile.TarFile(fileobj=io.BytesIO(data))
    files = []
    for count, entry in enumerate(archive, 1):
        _require_few(whole, count)
        if entry.isfile() and entry.size and _holds_data(entry.name):
            files.append(entry)
    require_bytes(whole, sum(entry.size for entry in files))
    return [_member(whole, "tar", each.name, partial(archive.extractfile, each)) for each in files]


def _member(whole: Source, container: str, name: str, stream: Callable[[], Any]) -> Member:
    def open_member() -> Source:
        source = Source(whole.name, member=name, container=container)
        with _unpacking(source), stream() as opened:
            return decoded(source, decompressed(opened))

    return Member(name, open_member)


def graphs_among(members: list[Member]) -> list[Member]:
    """The table of edges if the members are one network of Netzschleuder, and otherwise all."""
    if sorted(member.path.name for member in members) != _NETZSCHLEUDER:
        return members
    return [member for member in members if member.path.name == "edges.csv"]


def with_their_nodes(members: list[Member]) -> list[Member]:
    """The members, where each that has a table of nodes in its folder knows of it."""
    tables = {each.path.parent: each for each in members if _NODE_TABLE.fullmatch(each.path.name)}
    return [
        member._replace(open=partial(_open_beside, member, tables[member.path.parent]))
        if member.path.parent in tables and not _NODE_TABLE.fullmatch(member.path.name)
        else member
        for member in members
    ]


def _open_beside(member: Member, nodes: Member) -> Source:
    source = member.open()
    if (member.path.name, nodes.path.name) == ("edges.csv", "nodes.csv"):
        table = replace(nodes.open(), laid_out=True)
        if re.match(r"# ?index\b", table.text):  # Netzschleuder's header
            source.listed_nodes = [row.fields[0] for row in Scanner(table, ",").rows()]
            return source
    source.note(f"did not read {quote(nodes.name)}, which may list nodes without an edge")
    return source
