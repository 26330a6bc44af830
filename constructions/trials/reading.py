"""The ways in which a user may give a control sequence or a wiring."""

import json
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from ...support.arguments import whole
from ...support.errors import InputError, LimitError, quote
from ...support.files import StrPath
from ...support.inputs import note_input
from ..gadgets.wiring import Wiring, group_name

Numbers: TypeAlias = str | Iterable[int]
Brackets: TypeAlias = str | Iterable[Iterable[int]]
WiringLike: TypeAlias = Wiring | Mapping[str, str] | StrPath

_MAX_BYTES = 2**26  # a certificate with the largest table
_MAX_RUN = 10**4
_LINE = re.compile(r"\s*([A-Z]+)\s*:(.*)")


@dataclass(frozen=True)
class Written:
    """A wiring as it was written down."""

    lines: Mapping[str, str] = field(default_factory=dict)
    """For each group, what its classes follow."""
    context: Mapping[str, object] = field(default_factory=dict)
    """Whatever the source says of ``p``, ``q`` and ``brackets``."""


def read_numbers(name: str, value: Numbers, q: int | None = None) -> list[int]:
    """Numbers from 1 to q, as a list or as text such as ``"1, 4..6"``."""
    if isinstance(value, int):
        value = [value]
    if isinstance(value, str):
        words = re.split(r"[\s,{}()\[\]]+", value)
        value = [number for word in words if word for number in _run(name, word)]
    if not isinstance(value, Iterable):
        raise InputError(f"{name}={quote(value)} is not allowed: give a list of numbers")
    numbers = [whole(f"a number in {name}", number, 1) for number in value]
    if q is not None and max(numbers, default=0) > q:
        raise InputError(f"{name} holds {quote(max(numbers))}, but the numbers run from 1 to {q}")
    return numbers


def _run(name: str, word: str) -> range:
    match = re.fullmatch(r"([0-9]{1,9})(?:\.\.([0-9]{1,9}))?", word)
    run = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
    if not 0 < len(run) <= _MAX_RUN:
        raise InputError(f"{name} holds {quote(word)}: give numbers, or ranges such as 4..6")
    return run


def read_lists(name: str, value: Brackets, q: int | None) -> list[list[int]]:
    """Lists of numbers: ``"1 2 | 3 4"``, ``"(1 2)(3 4)"``, or the paper's ``"(12)(34)"``."""
    if not isinstance(value, str):
        if not isinstance(value, Iterable):
            raise InputError(f"{name}={quote(value)} is not allowed: give lists of numbers")
        return [read_numbers(name, part, q) for part in value]
    parts = re.split(r"\||(?<=[)}\]])[\s,]*(?=[({\[])", value)
    is_unspaced = all(re.fullmatch(r"\s*\(?[1-9]+\)?\s*", part) for part in parts)
    if is_unspaced and (q is None or q <= 9):
        parts = [" ".join(part) for part in parts]
    return [read_numbers(name, part, q) for part in parts]


def written_wiring(value: WiringLike) -> Written:
    """The lines of a wiring, from an object, from text or from a file."""
    if isinstance(value, Wiring):
        return Written(value.spelled(), value.fields())
    if isinstance(value, Mapping):
        return Written({str(name): _line(line) for name, line in value.items()})
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"wiring={quote(value)} is not allowed: give a dict, text or a file")
    is_text = isinstance(value, str) and _LINE.match(value) and not os.path.isfile(value)
    text = str(value) if is_text else _file_text(value)
    if text.lstrip().startswith("{"):
        return _from_json(text, value)
    lines: dict[str, str] = {}
    for line in re.split(r"[;\n]", re.sub(r"#.*", "", text)):
        match = _LINE.fullmatch(line)
        if line.strip() and (match is None or match[1] in lines):
            raise InputError(
                f"the wiring has the line {quote(line.strip())}: give one line for each group, "
                f"such as '{group_name(len(lines))}: A B+1 C'"
            )
        if match:
            lines[match[1]] = match[2]
    return Written(lines)


def _line(line: object) -> str:
    return " ".join(map(str, line)) if isinstance(line, list | tuple) else str(line)


def _file_text(path: StrPath) -> str:
    try:
        with Path(path).open("rb") as stream:
            data = stream.read(_MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"cannot read the wiring {quote(os.fspath(path))}: {cause}") from None
    note_input(os.path.realpath(path))
    if len(data) > _MAX_BYTES:
        raise LimitError(f"the wiring {path} is above the limit of {_MAX_BYTES:,} bytes")
    return data.decode("utf-8-sig", errors="replace")


def _from_json(text: str, source: object) -> Written:
    """A certificate, the output of ``gadget --lossless --json``, or the lines alone."""
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the wiring {source} is not JSON: {error}") from None
    holder = fields["lossless"] if isinstance(fields.get("lossless"), dict) else fields
    if isinstance(holder.get("wiring"), dict):
        return Written(written_wiring(holder["wiring"]).lines, fields)
    if "p" in fields or "kind" in fields:
        raise InputError(f"{source} holds no wiring: only a gadget with an invariant lists one")
    return written_wiring(fields)
