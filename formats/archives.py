"""The texts in a file: the file itself, the members of an archive, or a workbook's sheets."""

import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain
from pathlib import PurePosixPath
from typing import NamedTuple

from ..support.errors import InputError, quote
from ..support.files import StrPath
from .source import Source, decoded, gathered, require_bytes
from .streams import chunks, decompressed, name_of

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


class Member(NamedTuple):
    """One text of a file, which is not decoded until it is opened."""

    name: str
    open: Callable[[], Source]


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

    def open_member(entry: zipfile.ZipInfo) -> Source:
        source = Source(whole.name, member=entry.filename, container="zip")
        with _unpacking(source), archive.open(entry) as stream:
            return decoded(source, decompressed(stream))

    return [Member(entry.filename, partial(open_member, entry)) for entry in files]


def _tar_members(whole: Source, data: bytes) -> list[Member]:
    archive = tarfile.TarFile(fileobj=io.BytesIO(data))
    files = []
    for count, entry in enumerate(archive, 1):
        _require_few(whole, count)
        if entry.isfile() and entry.size and _holds_data(entry.name):
            files.append(entry)
    require_bytes(whole, sum(entry.size for entry in files))

    def open_member(entry: tarfile.TarInfo) -> Source:
        source = Source(whole.name, member=entry.name, container="tar")
        with _unpacking(source):
            return decoded(source, decompressed(archive.extractfile(entry) or io.BytesIO()))

    return [Member(entry.name, partial(open_member, entry)) for entry in files]
