"""The manifests, and what can be said about the Coq files without Coq."""

import re

import pytest

from switchbound.support.errors import InputError
from switchbound.verify.coq import theorems
from switchbound.verify.coq.manifest import SHIPPED

SOURCES = sorted(SHIPPED.rglob("*.v"))


def code(path):
    return re.sub(r"\(\*.*?\*\)", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)


def module(path):
    return ".".join(("Switchbound", *path.relative_to(SHIPPED).with_suffix("").parts))


def test_the_manifests_list_exactly_the_statements():
    stated = {
        f"{module(path)}.{name}"
        for path in SOURCES
        if path.name.endswith("Statement.v")
        for name in re.findall(r"^Definition (\w+) : Prop", code(path), re.MULTILINE)
    }
    assert {theorem.proposition for theorem in theorems()} == stated
    assert "Switchbound.Statement.theta_in_n" in stated


def test_every_listed_module_ships():
    modules = {module(path) for path in SOURCES}
    for theorem in theorems():
        assert set(theorem.modules) <= modules
        assert theorem.id.startswith("coq-")


def test_no_file_admits_a_step_or_states_an_axiom():
    forbidden = r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Unset \w+ Checking)\b"
    for path in SOURCES:
        assert re.search(forbidden, code(path)) is None, path.name


def test_only_the_standard_library_is_used():
    for path in SOURCES:
        for line in re.findall(r"^.*\bRequire\b", code(path), re.MULTILINE):
            assert line in ("From Coq Require", "From Switchbound Require"), path.name


def test_file_names_are_unique():
    """`From Switchbound Require X` looks for X.v in every subfolder."""
    assert len({path.name for path in SOURCES}) == len(SOURCES)


def test_a_manifest_is_read_in_order(toy):
    easy, hard = theorems(toy())
    assert easy.id == "coq-easy"
    assert easy.modules == ("Switchbound.Statement", "Switchbound.deep.Easy")
    assert hard.paper == ()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"coq-hard"', '"coq-easy"', "used twice"),
        ("paper = []", "", "entry 1: give exactly the keys"),
        ("paper = []", 'paper = "Lemma 6"', "paper='Lemma 6' is not allowed"),
        ('"hard_holds"', '"hard_holds. Quit"', "entry 2: name="),
        ("Switchbound.Statement.hard", "Switchbound.Hard.hard", "ends in Statement.v"),
        ('"Zero is neutral."', '" "', "plain words"),
        ("[[theorem]]", "[[theorems]]", "may hold only entries"),
        ("[[theorem]]", "[[theorem", "cannot be read"),
    ],
)
def test_a_faulty_manifest_is_refused(toy, old, new, message):
    path = toy() / "theorems.toml"
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        theorems(path.parent)


def test_a_folder_without_theorems_is_refused(tmp_path):
    with pytest.raises(InputError, match="lists a theorem"):
        theorems(tmp_path)
