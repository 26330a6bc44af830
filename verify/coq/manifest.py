"""What is claimed: the entries of the files ``theorems.toml`` beside the proofs."""

import re
import tomllib
from dataclasses import dataclass, fields
from pathlib import Path

from ...support.errors import InputError, quote
from ...support.files import StrPath

SHIPPED = Path(__file__).parent
ROOT = "Switchbound"  # the name by which Coq knows that folder

_NAME = r"[A-Za-z_][A-Za-z0-9_']*"
# For each key with a text: its form, and how to say that. Names are written into a Coq file.
_FORMS = {
    "id": (r"[A-Za-z0-9][A-Za-z0-9.-]*", "letters, digits, dots and hyphens"),
    "module": (rf"{ROOT}(\.{_NAME})+", f"a full name such as {ROOT}.Main"),
    "name": (_NAME, "the name of a theorem in the module"),
    "proposition": (
        rf"{ROOT}(\.{_NAME})*\.({_NAME})?Statement\.{_NAME}",
        f"a full name in a file whose name ends in Statement.v, such as {ROOT}.Statement.f_exists",
    ),
    "statement": (r"(?s)\s*\S.*", "the statement in plain words"),
}


@dataclass(frozen=True)
class Theorem:
    """A proposition of a statement file, and the Coq theorem that is said to prove it.

    Parameters
    ----------
    id
        The name of its claim, such as ``coq-upper-bound``.
    module
        The Coq module that holds the proof, such as ``Switchbound.Main``.
    name
        The name of the proof in that module.
    proposition
        The full name of the definition that it proves.
    statement
        What that definition says, in plain words.
    paper
        The numbered statements of the paper that it concerns.

    Examples
    --------
    >>> from switchbound.verify.coq import theorems
    >>> theorems()[0].proposition
    'Switchbound.Statement.theta_in_n'
    """

    id: str
    module: str
    name: str
    proposition: str
    statement: str
    paper: tuple[str, ...]

    @property
    def modules(self) -> tuple[str, str]:
        """The module of its proposition, and that of its proof."""
        return self.proposition.rpartition(".")[0], self.module


def theorems(folder: StrPath | None = None) -> tuple[Theorem, ...]:
    """The theorems that the manifests list. This needs no Coq, and checks no proof.

    Parameters
    ----------
    folder
        A folder of Coq files with manifests. The default is the one that ships with the package.

    Examples
    --------
    >>> from switchbound.verify.coq import theorems
    >>> [theorem.id for theorem in theorems()][:3]
    ['coq-theta', 'coq-upper-bound', 'coq-lower-bound']
    """
    top = SHIPPED if folder is None else Path(folder)
    found: dict[str, Theorem] = {}
    for path in sorted(top.rglob("theorems.toml"), key=lambda path: (len(path.parts), path)):
        for theorem in _read(path):
            if theorem.id in found:
                raise InputError(f"{path}: the id {quote(theorem.id)} is used twice")
            found[theorem.id] = theorem
    if not found:
        raise InputError(f"{top} has no theorems.toml that lists a theorem")
    return tuple(found.values())


def _read(path: Path) -> list[Theorem]:
    try:
        manifest = tomllib.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {error}") from None
    entries = manifest.pop("theorem", [])
    if manifest or not isinstance(entries, list):
        raise InputError(f"{path} may hold only entries that begin with [[theorem]]")
    return [_theorem(entry, f"{path}, entry {number}") for number, entry in enumerate(entries, 1)]


def _theorem(entry: object, place: str) -> Theorem:
    keys = [field.name for field in fields(Theorem)]
    if not isinstance(entry, dict) or set(entry) != set(keys):
        raise InputError(f"{place}: give exactly the keys {', '.join(keys)}")
    for key, (form, remedy) in _FORMS.items():
        if not isinstance(entry[key], str) or not re.fullmatch(form, entry[key]):
            raise InputError(f"{place}: {key}={quote(entry[key])} is not allowed: give {remedy}")
    paper = entry["paper"]
    if not isinstance(paper, list) or not all(isinstance(item, str) for item in paper):
        raise InputError(f'{place}: paper={quote(paper)} is not allowed: give ["Lemma 6"] or []')
    return Theorem(**{**entry, "paper": tuple(paper)})
