"""Handing documents to the proved checker, and taking its verdicts. This file is trusted."""

import json
import os
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from ....support.errors import UndecidedError
from ....support.files import StrPath
from ....support.progress import Progress, silent
from ...checker import fields
from ...checker.documents import Check, Verdict, remarks, verdict_on, verdict_on_file
from .program import checker_program

# Coq's functions on lists recurse as deep as a list is long.
_WITH_A_LARGE_STACK = ("/bin/sh", "-c", 'ulimit -s "$(ulimit -H -s)"; exec "$0"')


def verify_with_coq(
    source: StrPath | Mapping[str, Any], *, progress: Progress | None = None
) -> Verdict:
    """Check documents with the checker that Coq has proved sound.

    The first call builds that checker, and keeps it in the user's cache folder. The verdict is
    ``undecided``, and so not valid, if Coq, OCaml or Zarith is missing, and for a kind or a method
    that the checker does not cover.

    Parameters
    ----------
    source
        A file that holds one document or one on each line, or a document as plain JSON values.
    progress
        Called during the build, with the number of files that are done and the number of all.

    Examples
    --------
    >>> sb.verify_with_coq(sb.worst("kite", "1/3").run.document()).detail
    'a majority run of 8 switches on 10 nodes at lambda = 1/3'
    """
    with proved_check(progress or silent) as check:
        if isinstance(source, str | os.PathLike):
            return verdict_on_file(source, check)
        return verdict_on(source, check)


@contextmanager
def proved_check(progress: Progress = silent) -> Iterator[Check]:
    """A function that says what a document establishes, for any number of documents."""
    with ExitStack() as running:
        try:
            checker = _Checker(running.enter_context(checker_program(progress)))
            running.callback(checker.stop)
            check: Check = checker.check
        except UndecidedError as error:
            check = partial(_undecided, str(error))
        yield check


def _undecided(why: str, document: Any) -> str:
    raise fields.Undecided(why)


class _Checker:
    """The running program. It reads a document from a line, and answers with a line."""

    def __init__(self, program: Path) -> None:
        self._program = program
        self._process: subprocess.Popen[bytes] | None = None

    def check(self, document: Any) -> str:
        try:
            line = json.dumps(document, separators=(",", ":")).encode("ascii")
        except (TypeError, ValueError, RecursionError) as error:
            raise fields.Rejected(f"not plain JSON: {error}") from None
        status, *pieces = json.loads(self._ask(line), parse_int=_whole, parse_constant=_Inexact)
        text = "".join(map(_words, pieces))
        if status == "undecided":
            raise fields.Undecided(text)
        fields.require(status == "valid", text)
        if document["kind"] in ("run", "worst", "bound"):  # the theorem says nothing of labels
            fields.require_distinct_labels(document)
        return text + remarks(document)

    def _ask(self, line: bytes) -> bytes:
        if self._process is None:
            pipe = subprocess.PIPE
            command = (*_WITH_A_LARGE_STACK, self._program)
            self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe)
        process = self._process
        assert process.stdin and process.stdout and process.stderr
        with suppress(BrokenPipeError):
            process.stdin.writelines((line, b"\n"))
            process.stdin.flush()
        answer: bytes = process.stdout.readline()
        if answer.endswith(b"\n"):
            return answer
        last_words = " ".join(process.stderr.read().decode(errors="replace").split())
        ending = last_words or f"exit code {process.wait()}"
        self.stop()
        raise fields.Undecided(f"the proved checker, {self._program}, gave no answer: {ending}")

    def stop(self) -> None:
        if self._process is not None:
            with suppress(BrokenPipeError), self._process:
                self._process.kill()
            self._process = None


def _whole(digits: str) -> int:
    """``int`` alone refuses a text of over 4,300 digits."""
    return int(Decimal(digits))


class _Inexact(str):
    """The checker keeps no number with a point or an exponent, and prints NaN for each."""

    def __repr__(self) -> str:
        return "a float"


def _words(piece: Any) -> str:
    """A piece of a message, as Json.v describes it."""
    if isinstance(piece, str):
        return piece
    return fields.show(piece[0] if isinstance(piece, list) else piece)
