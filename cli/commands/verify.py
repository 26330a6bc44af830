"""The command ``verify``."""

import json
import os
import sys
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument

from ...support.errors import InputError
from .. import options as o
from ..output import FAILED, say

if TYPE_CHECKING:
    from ...verify.checker import Verdict


def verify(
    files: Annotated[list[str], Argument(metavar="FILE", help="Documents, or - for stdin.")],
    as_json: o.Json = False,
) -> int:
    """Check documents, without any solver."""
    from ...verify.checker.documents import verify_file, verify_stream

    for name in files:
        _require_readable(name)
    verdicts = [
        (name, verify_stream(sys.stdin.buffer) if name == "-" else verify_file(name))
        for name in files
    ]
    if as_json:
        say(json.dumps(_to_json(verdicts)))
    else:
        for name, verdict in verdicts:
            say(f"{name}: {'valid' if verdict else 'REJECTED'}: {verdict.detail}")
    return 0 if all(verdict for _, verdict in verdicts) else FAILED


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
    answer["files"] = [{"path": name, **verdict.to_json()} for name, verdict in verdicts]
    return answer
