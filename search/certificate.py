"""A run with a proof of how much longer a run can be. docs/certificates.md has the format."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ..model.graph import Array
from ..model.run import Run
from ..support.files import StrPath, atomic_write, json_line, json_pieces, require_writable
from ..support.result import Certified


class Part(NamedTuple):
    """A bound for some whole components, and what the checker needs to confirm it."""

    nodes: Array
    upper: int
    method: Literal["counting", "exhaustion", "histories"]
    depth: int | None = None
    anchor: int | None = None
    tree: tuple[bytes, ...] = ()  # each step as JSON
    demands: list[list[list[int]]] | None = None

    def text(self) -> Iterator[bytes]:
        """The part as JSON, in pieces."""
        fields = self._asdict() | {"nodes": self.nodes.tolist(), "tree": None}
        opening = json_line({key: value for key, value in fields.items() if value is not None})
        if not self.tree:
            yield opening.encode()
            return
        yield opening.removesuffix("}").encode() + b',"tree":[\n'
        for number, step in enumerate(self.tree):
            yield b",\n" if number else b""
            yield step
        yield b"]}"


@dataclass(frozen=True, eq=False, repr=False)
class Certificate(Certified):
    """A proof that the longest run has from ``lower`` to ``upper`` switches.

    ``worst`` makes it, ``save`` writes it, and ``verify`` checks it.

    Parameters
    ----------
    run
        The run that reaches ``lower``.
    given
        Whether the proof is only about runs that start with the colours of ``run``.
    parts
        A bound for each group of components.
    colour_files
        The file that the first colouring came from, if any. ``save`` will not write over it.

    Examples
    --------
    >>> certificate = sb.worst("florentine", "1/3", certificate=True).certificate
    >>> certificate.lower, certificate.upper
    (15, 15)
    >>> sb.verify_document(certificate.document()).valid
    True
    """

    run: Run
    given: bool
    parts: tuple[Part, ...]
    colour_files: tuple[str, ...] = ()

    @property
    def lower(self) -> int:
        """The length of ``run``."""
        return self.run.switches

    @property
    def upper(self) -> int:
        """The sum of the parts' bounds."""
        return sum(part.upper for part in self.parts)

    @property
    def input_files(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*super().input_files, *self.colour_files]))

    def to_json(self) -> dict[str, Any]:
        return {"lower": self.lower, "upper": self.upper, "parts": len(self.parts)}

    def document(self) -> dict[str, Any]:
        fields: dict[str, Any] = json.loads(b"".join(self._text()))
        return fields

    def save(self, path: StrPath) -> None:
        require_writable(path, inputs=[self])
        with atomic_write(path) as stream:
            stream.writelines(self._text())

    def _text(self) -> Iterator[bytes]:
        run = self.run
        claim = {"lower": str(self.lower), "upper": str(self.upper)}
        fields = run.network.document("worst", start="given" if self.given else "any", claim=claim)
        yield b"{\n"
        for key, value in (fields | {"colours": run.colours, "schedule": run.schedule}).items():
            yield f'"{key}": '.encode()
            yield from json_pieces(value)
            yield b",\n"
        yield b'"parts": ['
        for number, part in enumerate(self.parts):
            yield b",\n" if number else b"\n"
            yield from part.text()
        yield b"]\n}\n"
