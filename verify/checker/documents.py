"""Reading files of documents, and giving a verdict on them."""

import json
import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

from . import bounds, fields, gadgets, lower_bounds, runs
from .fields import Rejected, require

MAX_BYTES = 2**29
MAX_CONTAINERS = 25_000_000
MAX_VALUES = 80_000_000

_CHECKS = runs.KINDS | bounds.KINDS | gadgets.KINDS | lower_bounds.KINDS


@dataclass(frozen=True)
class Verdict:
    """Whether every document holds. ``detail`` says what was established, or what went wrong."""

    valid: bool
    detail: str

    @property
    def reason(self) -> str | None:
        """Why it was rejected, if it was."""
        return None if self.valid else self.detail

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        """The object that the command prints with ``--json``."""
        return {"valid": self.valid, "statement" if self.valid else "reason": self.detail}


def _check(document: Any) -> str:
    require(isinstance(document, dict), "a document must be a JSON object")
    fields.choice(document, "format", "switchbound/1")
    return _CHECKS[fields.choice(document, "kind", *_CHECKS)](document)


def verify_document(document: Any) -> Verdict:
    """Check one document, given as plain JSON values."""
    try:
        return Verdict(True, _check(document))
    except Rejected as error:
        return Verdict(False, str(error))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "an object repeats a key")
    return dict(pairs)


def _parse(data: bytes) -> Any:
    require(len(data) <= MAX_BYTES, f"a document is above the limit of {MAX_BYTES:,} bytes")
    small = data.count(b"[") + data.count(b"{") <= MAX_CONTAINERS and data.count(b",") <= MAX_VALUES
    require(small, f"a document has over {MAX_CONTAINERS:,} lists or {MAX_VALUES:,} values")
    require(data.strip(), "the file is empty")
    return json.loads(data, object_pairs_hook=_without_repeats)


def _documents(stream: IO[bytes]) -> Iterator[Any]:
    """One document, or one on each line."""
    first = stream.readline(MAX_BYTES + 1)
    try:
        document = _parse(first if first.strip() else b"?")
    except ValueError:
        yield _parse(first + stream.read(MAX_BYTES + 1 - len(first)))
        return
    yield document
    while line := stream.readline(MAX_BYTES + 1):
        if line.strip():
            yield _parse(line)


def verify_file(path: str | os.PathLike[str]) -> Verdict:
    """Check a file that holds one document, or one on each line."""
    done, detail = 0, ""
    try:
        with open(path, "rb") as stream:
            for document in _documents(stream):
                detail = _check(document)
                done += 1
        return Verdict(True, detail if done == 1 else f"all {done:,} documents hold")
    except Rejected as error:
        detail = str(error)
    except OSError as error:
        detail = f"cannot read the file: {error.strerror}"
    except (ValueError, RecursionError) as error:
        detail = f"not JSON, or cut short: {error}"
    except MemoryError:
        detail = "there is not enough memory to check it"
    return Verdict(False, f"document {done + 1}: {detail}" if done else detail)
