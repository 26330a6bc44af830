"""The command ``verify``."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from ...support.errors import InputError
from .. import options as o
from ..output import FAILED, UNDECIDED, progress_bar, say

if TYPE_CHECKING:
    from ...verify.checker.documents import Check, Verdict


def verify(
    files: Annotated[list[str], Argument(metavar="FILE", help="Documents, or - for stdin.")],
    coq: Annotated[bool, Option("--coq", help="Use the checker that Coq has proved.")] = False,
    export_coq: Annotated[
        str | None, o.file_option("Write the claim as a Coq theorem, with its proof: .v.")
    ] = None,
    as_json: o.Json = False,
) -> int:
    """Check documents, without any solver."""
    from ...verify.checker.documents import verdict_on_file, verify_stream

    for name in files:
        _require_readable(name)
    if export_coq is not None:
        return _export(files, export_coq, coq, as_json)
    with _checker(coq) as check:
        verdicts = [
            (n, verify_stream(sys.stdin.buffer, check) if n == "-" else verdict_on_file(n, check))
            for n in files
        ]
    return _report(verdicts, as_json)


@contextmanager
def _checker(coq: bool) -> Iterator["Check"]:
    from ...verify.checker.documents import plain_check

    check: Check = plain_check
    with ExitStack() as running:
        if coq:
            from ...verify.coq.checker.verdicts import proved_check

            with progress_bar("building the proved checker, once") as progress:
                check = running.enter_context(proved_check(progress))
        yield check


def _export(files: list[str], out: str, coq: bool, as_json: bool) -> int:
    from ...verify.checker.documents import verdict_on
    from ...verify.coq.checker import export

    if len(files) > 1:
        raise InputError("--export-coq takes one document: give one file")
    (name,) = files
    export.require_coq_file(out, name)
    with nullcontext(sys.stdin.buffer) if name == "-" else open(name, "rb") as stream:
        document = export.only_document(stream)
    export.require_small(document)
    with _checker(coq) as check:
        verdict = verdict_on(document, check)
    command = export.write_theorem(document, out) if verdict else ""
    return _report([(name, verdict)], as_json, command)


def _report(verdicts: list[tuple[str, "Verdict"]], as_json: bool, command: str = "") -> int:
    answer = _to_json(verdicts)
    if as_json:
        say(json.dumps(answer | ({"command": command} if command else {})))
    else:
        say(*(f"{name}: {verdict.word}: {verdict.detail}" for name, verdict in verdicts))
        if command:
            say(f"Wrote the theorem. To compile it: {command}")
    return 0 if answer["valid"] else UNDECIDED if answer.get("undecided") else FAILED


def _require_readable(name: str) -> None:
    """A file that cannot be read is bad input, and not a rejected document."""
    if name == "-":
        if sys.stdin is None:
            raise InputError("cannot read standard input: it is closed")
    elif os.path.isdir(name):
        raise InputError(f"cannot read {name}: it is a folder")
    elif not os.path.exists(name):
        raise InputError(f"cannot read {name}: there is no such file")
    elif not os.access(name, os.R_OK):
        raise InputError(f"cannot read {name}: permission denied")


def _to_json(verdicts: list[tuple[str, "Verdict"]]) -> dict[str, Any]:
    reasons = [f"{name}: {verdict.detail}" for name, verdict in verdicts if not verdict]
    answer: dict[str, Any] = {"valid": not reasons}
    if len(verdicts) == 1:
        answer |= verdicts[0][1].to_json()
    elif reasons:
        answer["reason"] = "; ".join(reasons)
        if all(verdict or verdict.undecided for _, verdict in verdicts):
            answer["undecided"] = True
    answer["files"] = [{"path": name, **verdict.to_json()} for name, verdict in verdicts]
    return answer
