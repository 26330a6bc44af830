"""Writing a document's claim as a theorem, in one Coq file that needs nothing of ours."""

import os
import re
import shlex
from collections.abc import Mapping
from itertools import islice
from pathlib import Path
from typing import IO, Any

from ....support.errors import CheckError, InputError, LimitError, UndecidedError, quote
from ....support.files import StrPath, require_writable, write_text
from ...checker.documents import documents_in, verify_document
from ...checker.fields import Document, Rejected
from . import terms
from .exported_kinds import EXPORTS
from .sources import REQUIRE, needed_files

MAX_VALUES = 50_000

_WIDTH = 100
_SCOPES = (
    "Import ListNotations.\nOpen Scope string_scope. Open Scope list_scope. Open Scope Z_scope."
)
_LIBRARIES = "From Coq Require Import String ZArith QArith List."
_HEAD = """\
(* A theorem that was exported by switchbound. Check it with Coq (8.16.1 is tested):

       coqc {name}

   It needs only Coq's standard library, and ends by listing the axioms that it rests on.
   To see what is proved, read as far as the definition of [statement]. The rest is its proof:
   a checker, the proof that the checker is sound, and the evidence on which Coq runs it. *)
Set Warnings "-require-in-module".
"""


def export_coq(source: StrPath | Mapping[str, Any], out: StrPath) -> str:
    """Write a document's claim as a Coq theorem, and give the command that compiles it.

    The file proves the theorem by computation, and needs only Coq's standard library. Writing it
    needs no Coq. A document that ``verify`` rejects raises ``CheckError``, and a kind that the
    proved checker does not cover raises ``UndecidedError``.

    Parameters
    ----------
    source
        A file with one document, or a document as plain JSON values. It may have 50,000 values.
    out
        The file to write. Coq wants a name of letters, digits and _, which ends in ``.v``.

    Examples
    --------
    >>> sb.export_coq(sb.worst("kite", "1/3").run.document(), "Kite.v")
    'coqc Kite.v'
    """
    require_coq_file(out, source)
    document: Any = source
    if isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as stream:
                document = only_document(stream)
        except OSError as error:
            raise InputError(f"cannot read {source}: {error.strerror}") from None
    require_small(document)
    verdict = verify_document(document)
    if not verdict:
        refusal = UndecidedError if verdict.undecided else CheckError
        raise refusal(f"the document is not exported: {verdict.reason}")
    return write_theorem(document, out)


def require_coq_file(out: StrPath, source: object) -> None:
    """Refuse a file that Coq would not compile, or that cannot be written."""
    require_writable(out, inputs=[source])
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*\.v", Path(out).name):
        raise InputError(
            f"Coq cannot compile a file named {quote(Path(out).name)}: "
            "give a letter, then letters, digits or _, and then .v"
        )


def only_document(stream: IO[bytes]) -> Any:
    """The one document of a file."""
    try:
        found = list(islice(documents_in(stream), 2))
    except (Rejected, ValueError, RecursionError) as error:
        raise CheckError(f"the document is not exported: not JSON, or cut short: {error}") from None
    if len(found) > 1:
        raise InputError("the file has several documents, and only one can be exported")
    return found[0]


def require_small(document: Any) -> None:
    """Coq reads and computes far more slowly than the extracted checker does."""
    values = [document]
    for value in values:
        if isinstance(value, list | dict):
            values += value.values() if isinstance(value, dict) else value
        if len(values) > MAX_VALUES:
            raise LimitError(
                f"a document of over {MAX_VALUES:,} values is too large to export: use verify --coq"
            )


def write_theorem(document: Document, out: StrPath) -> str:
    """Write the theorem of a valid document, and give the command that compiles it."""
    if document["kind"] not in EXPORTS:
        raise UndecidedError(f"the proved checker does not cover the kind {document['kind']}")
    try:
        write_text(out, _theorem(document, Path(out).name))
    except RecursionError:
        raise LimitError("the document is nested too deeply to export") from None
    path = os.fspath(out)
    return shlex.join(["coqc", f"./{path}" if path.startswith("-") else path])


def _theorem(document: Document, name: str) -> str:
    exported = EXPORTS[document["kind"]](document)
    to_read = needed_files(exported.statement_files)
    proof_files = ["Json", "Results", *exported.proof_files]
    to_skip = [path for path in needed_files(proof_files) if path not in to_read]
    statement = [
        _LIBRARIES,
        f"Import {' '.join(path.stem for path in to_read)}.",
        _SCOPES,
        *_labels(document),
        _folded(f"Definition claim := {exported.claim}."),
        f"Definition statement : Prop := {exported.holds} claim.",
    ]
    evidence = [
        _LIBRARIES,
        f"Import {' '.join(proof_files)}.",
        _SCOPES,
        _folded(f"Definition document : json := {terms.json_value(document)}."),
        "Lemma checked : Exported.statement.",
        "Proof.",
        f"  apply (by_checking ({exported.sound}) document Exported.claim).",
        "  - vm_cast_no_check (eq_refl (Ok Exported.claim)).",
        "  - vm_cast_no_check (eq_refl true).",
        "Qed.",
    ]
    sections = [
        _HEAD.format(name=name),
        *map(_as_module, to_read),
        _module("Exported", "\n".join(statement)),
        "(* A reader who wants only the statement can stop here. *)\n",
        *map(_as_module, to_skip),
        _module("ExportedEvidence", "\n".join(evidence)),
        "Theorem result : Exported.statement.\nProof. exact ExportedEvidence.checked. Qed.\n",
        "Print Assumptions result.\n",
    ]
    return "\n".join(sections)


def _labels(document: Document) -> list[str]:
    if "edges" not in document or not isinstance(document.get("nodes"), list):
        return []
    labels = terms.listed(terms.text(str(label)) for label in document["nodes"])
    return [
        "(* The names of the nodes 0, 1, ..., for the reader. *)",
        _folded(f"Definition labels : list string := {labels}."),
    ]


def _as_module(path: Path) -> str:
    """One of our files, with its loading of others turned into the opening of their modules."""
    source = path.read_text(encoding="utf-8").rstrip()
    return _module(path.stem, REQUIRE.sub(lambda m: m[1] and f"{m[1]}{m[2]}.", source))


def _module(name: str, body: str) -> str:
    return f"Module {name}.\n{body}\nEnd {name}.\n"


def _folded(code: str) -> str:
    """Long lines, broken after the semicolons that are outside strings."""
    lines = [""]
    for piece in re.findall(r'(?:"[^"]*"|[^";\n])+;? ?|\n', code):
        if piece == "\n":
            lines.append("")
        elif lines[-1] and len(lines[-1]) + len(piece) > _WIDTH:
            lines.append(f"      {piece}")
        else:
            lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)
