"""Comparing the proved checker with the plain one, and compiling exported theorems."""

import json
import re
import subprocess

from switchbound import export_coq, verify_document
from switchbound.verify.coq import STANDARD_AXIOMS


def proved_instead(verdict):
    """The bound that a part proves, if it was rejected for claiming less."""
    found = re.search(r"proves only (\d{1,39})$", verdict.detail)
    return found and int(found[1])


def agreed(coq, document):
    """The proved verdict, if the plain one is the same. They may name different faults."""
    plain, proved = verify_document(document), coq(document)

    def both():
        return f"plain: {plain.detail}\nproved: {proved.detail}\n{json.dumps(document)}"

    assert not plain.undecided and plain.word == proved.word, both()
    if plain.valid and not re.search(r"about|\d\.\d|\d{40}", plain.detail):  # each rounds its way
        assert plain.detail == proved.detail, both()
    if proved_instead(plain) and proved_instead(proved):
        assert proved_instead(plain) == proved_instead(proved), both()
    return proved


def places(value):
    """Each list or object inside a value, with each of its keys."""
    for key in value.keys() if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def _compiled(path):
    return subprocess.run(["coqc", path.name], cwd=path.parent, capture_output=True, text=True)


def proved_export(document, folder):
    """The file of the document's theorem, which Coq has compiled on the four axioms alone."""
    path = folder / "Result.v"
    export_coq(document, path)
    outcome = _compiled(path)
    assert outcome.returncode == 0, outcome.stderr
    axioms = set(re.findall(r"^(?:\w+\.)*(\w+)(?: :|$)", outcome.stdout, re.MULTILINE))
    assert axioms or "Closed under the global context" in outcome.stdout
    assert axioms <= {name.rpartition(".")[2] for name in STANDARD_AXIOMS}
    return path


def error_after_change(path, pattern, replacement, times):
    """What Coq says to a changed claim and evidence. The checker's proof is not compiled again."""
    modules = re.findall(r"^Module Exported.*?^End Exported\w*\.$", path.read_text(), re.M | re.S)
    text, changes = re.subn(pattern, replacement, "\n".join(modules))
    assert changes == times
    changed = path.with_name("Changed.v")
    changed.write_text(f"Require Import {path.stem}.\n{text.replace('Exported', 'Changed')}\n")
    return _compiled(changed).stderr
