"""Reading files of documents, and giving a verdict on them."""

import json
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO, Any, TypeAlias

from . import bounds, fields, gadgets, lower_bounds, networks, runs, wirings, words
from .fields import Rejected, Undecided, require

MAX_BYTES = 2**29
MAX_CONTAINERS = 25_000_000
MAX_VALUES = 80_000_000
_MOST_STAMPS = 2_000_000  # that are remembered, to notice a repeated line
_EXPECTED = "verify takes a document, such as `simulate --out` or `worst --certificate` writes"

CHECKS = {
    "run": runs.check_run,
    "rounds": runs.check_rounds,
    "class-run": runs.check_class_run,
    "bound": bounds.check_bound,
    "gadget": gadgets.check_gadget,
    "lower-bound": lower_bounds.check_lower_bound,
    "worst": runs.check_worst,
    "changed-program": bounds.check_changed_program,
    "lossless-gadget": words.check_lossless_gadget,
    "gadget-stall": wirings.check_stall,
}
"""The check of each kind of document. It returns what was established, or raises ``Rejected``."""

KINDS = {
    "switchbound/1": [kind for kind in CHECKS if kind != "rounds"],
    "switchbound/2": ["run", "rounds", "worst", "bound", "changed-program"],
}

Check: TypeAlias = Callable[[Any], str]
"""Says what a document establishes, or raises ``Rejected`` or ``Undecided``."""


@dataclass(frozen=True)
class Verdict:
    """Whether every document holds. A verdict is true if so.

    Parameters
    ----------
    valid
        Whether the evidence establishes the claim.
    detail
        What was established, or what went wrong.

    Examples
    --------
    >>> sb.verify_document({"format": "switchbound/1"})
    Verdict(valid=False, detail="the key 'kind' is missing")
    """

    valid: bool
    detail: str

    @property
    def reason(self) -> str | None:
        """Why it is not valid, if it is not."""
        return None if self.valid else self.detail

    @property
    def undecided(self) -> bool:
        """Whether it is not valid only because this checker cannot tell."""
        return False

    @property
    def word(self) -> str:
        """The verdict in one word, as the command prints it."""
        return "valid" if self.valid else "undecided" if self.undecided else "REJECTED"

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        """The object that the command prints with ``--json``."""
        return {"valid": self.valid, "statement" if self.valid else "reason": self.detail}


class _UndecidedVerdict(Verdict):
    @property
    def undecided(self) -> bool:
        return True

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"undecided": True}


def plain_check(document: Any) -> str:
    require(isinstance(document, dict), f"a document must be a JSON object. {_EXPECTED}")
    require("format" in document, f"the key 'format' is missing. {_EXPECTED}")
    kinds = KINDS[fields.choice(document, "format", *KINDS)]
    kind = fields.choice(document, "kind", *kinds)
    return CHECKS[kind](document) + remarks(document)


def remarks(document: fields.Document) -> str:
    """What a reader could mistake in a valid document. The second format allows none of this."""
    if fields.is_second_format(document):
        return ""
    text = ""
    if document["kind"] == "run" and fields.repeated_label(document["nodes"]) is not None:
        text += "; labels repeat, so only their places tell the nodes apart"
    if ignored := [key for key in networks.EXTENSIONS if key in document]:
        text += f"; ignored, since the format is switchbound/1: {', '.join(ignored)}"
    return text


def verify_document(document: Any) -> Verdict:
    """Check that a document's evidence establishes its claim, without any solver.

    Parameters
    ----------
    document
        Plain JSON values, as ``answer.document()`` gives them.

    Examples
    --------
    >>> document = sb.worst("kite", "1/3").run.document()
    >>> sb.verify_document(document).detail
    'a majority run of 8 switches on 10 nodes at lambda = 1/3'
    >>> sb.verify_document(document | {"claim": {"switches": "9"}}).valid
    False
    """
    return verdict_on(document, plain_check)


def verdict_on(document: Any, check: Check) -> Verdict:
    """The verdict of this check on one document."""
    try:
        return Verdict(True, check(document))
    except Rejected as error:
        return Verdict(False, str(error))
    except Undecided as error:
        return _UndecidedVerdict(False, str(error))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "an object repeats a key")
    return dict(pairs)


def _parse(data: bytes) -> Any:
    require(len(data) <= MAX_BYTES, f"a document is above the limit of {MAX_BYTES:,} bytes")
    containers = data.count(b"[") + data.count(b"{")
    is_small = containers <= MAX_CONTAINERS and data.count(b",") <= MAX_VALUES
    require(is_small, f"a document has over {MAX_CONTAINERS:,} lists or {MAX_VALUES:,} values")
    require(data.strip(), "the file is empty")
    return json.loads(data, object_pairs_hook=_without_repeats)


def documents_in(stream: IO[bytes]) -> Iterator[Any]:
    """One document, or one on each line."""
    first = stream.readline(MAX_BYTES + 1)
    try:
        if not first.strip():
            raise ValueError
        document = _parse(first)
    except ValueError:  # the first line is no document, so the whole file must be one
        yield _parse(first + stream.read(MAX_BYTES + 1 - len(first)))
        return
    yield document
    while line := stream.readline(MAX_BYTES + 1):
        if line.strip():
            yield _parse(line)


def verify_file(path: str | os.PathLike[str]) -> Verdict:
    """Check a file that holds one document, or one on each line.

    Parameters
    ----------
    path
        The file. One that cannot be read gives a verdict too, and no error.

    Examples
    --------
    >>> run = sb.simulate("karate", "1/3", out="run.json")
    >>> sb.verify_file("run.json").valid
    True
    """
    return verdict_on_file(path)


def verdict_on_file(path: str | os.PathLike[str], check: Check = plain_check) -> Verdict:
    """The verdict of this check on every document of a file."""
    try:
        with open(path, "rb") as stream:
            return verify_stream(stream, check)
    except OSError as error:
        return Verdict(False, f"cannot read the file: {error.strerror}")


def verify_stream(stream: IO[bytes], check: Check = plain_check) -> Verdict:
    """Check every document of an open file. A rejection counts even after an undecided one."""
    tally = _Tally()
    first_undecided: tuple[int, str] | None = None
    try:
        for document in documents_in(stream):
            try:
                tally.add(check(document), document)
            except Undecided as error:
                tally.count += 1
                first_undecided = first_undecided or (tally.count, str(error))
        if first_undecided is None:
            return Verdict(True, tally.statement())
        number, why = first_undecided
        return _UndecidedVerdict(False, f"document {number}: {why}" if tally.count > 1 else why)
    except Rejected as error:
        reason = str(error)
    except (ValueError, RecursionError) as error:
        reason = f"not JSON, or cut short: {error}"
        if not tally.count:
            reason += f". {_EXPECTED}"
    except MemoryError:
        reason = "there is not enough memory to check it"
    return Verdict(False, f"document {tally.count + 1}: {reason}" if tally.count else reason)


class _Tally:
    """What the valid documents of one file establish together, and what they do not."""

    def __init__(self) -> None:
        self.count = 0
        self._last_statement = ""
        self._kinds: set[str] = set()
        self._stamps: set[str] = set()  # a sweep stamps each line with a digest of it
        self._repeats = 0
        self._has_times = False  # which a sweep in another order notes before its digests

    def add(self, statement: str, document: fields.Document) -> None:
        self.count += 1
        self._last_statement = statement
        self._kinds.add(document["kind"])
        stamp = document.get("sweep")
        if not isinstance(stamp, str):
            return
        self._has_times |= " " in stamp
        if stamp in self._stamps:
            self._repeats += 1
        elif len(self._stamps) < _MOST_STAMPS:
            self._stamps.add(stamp)

    def statement(self) -> str:
        if self.count == 1:
            return self._last_statement
        text = f"all {self.count:,} documents hold, each on its own"
        if self._repeats:
            text += f", and at least {self._repeats:,} of them repeated an earlier line"
        if self._stamps:
            text += "; not confirmed: that the sweep is complete, with each item once"
            if self._has_times:
                text += ", or that the times under the key sweep are the worst ones"
            elif "run" in self._kinds:
                text += ", or that any run is a longest one"
        return text
