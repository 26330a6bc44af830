"""The command ``verify``."""

import json
import os
from typing import Annotated, Any

from typer import Argument

from ...support.errors import InputError
from .. import options as o
from ..output import FAILED, say


def verify(
    files: Annotated[list[str], Argument(metavar="FILE", help="Documents, or - for stdin.")],
    as_json: o.Json = False,
) -> int:
    """Check documents, without any solver."""
    from ...verify.checker import verify_file

    paths = ["/dev/stdin" if name == "-" else name for name in files]
    for path in paths:
        if os.path.isdir(path) or not os.path.exists(path):
            cause = "it is a folder" if os.path.isdir(path) else "there is no such file"
            raise InputError(f"cannot read {path}: {cause}")
    verdicts = [(name, verify_file(path)) for name, path in zip(files, paths, strict=True)]
    rejected = [(name, verdict) for name, verdict in verdicts if not verdict]
    if as_json:
        answer: dict[str, Any] = {"valid": not rejected}
        if len(files) == 1:
            answer |= verdicts[0][1].to_json()
        elif rejected:
            answer["reason"] = "; ".join(f"{name}: {v.detail}" for name, v in rejected)
        say(json.dumps(answer | {"files": [{"path": name, **v.to_json()} for name, v in verdicts]}))
    else:
        say(*(f"{name}: {'valid' if v else 'REJECTED'}: {v.detail}" for name, v in verdicts))
    return FAILED if rejected else 0
