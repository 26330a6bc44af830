"""The manifests, and what can be said about the Coq files without Coq."""

import re

import pytest

from switchbound.support.errors import InputError
from switchbound.verify.coq import theorems
from switchbound.verify.coq.manifest import SHIPPED
from switchbound.verify.coq.scan import code as without_comments

SOURCES = sorted(SHIPPED.rglob("*.v"))


def code(path):
    return without_comments(path.read_text(encoding="utf-8"))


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


def files_under(name):
    """The file that proves this theorem, and all that it loads, as paths in the folder."""
    by_name = {path.stem: path for path in SOURCES}
    (theorem,) = (theorem for theorem in theorems() if theorem.id == name)
    found, wanted = set(), [by_name[theorem.module.rpartition(".")[2]]]
    while wanted:
        path = wanted.pop()
        found.add(path)
        for names in re.findall(r"From Switchbound Require(.*?)\.\s", code(path), re.DOTALL):
            wanted += {by_name[word] for word in names.split() if word != "Import"} - found
    return {path.relative_to(SHIPPED).as_posix() for path in found}


@pytest.mark.parametrize(
    "name",
    [
        "coq-relaxed-degree-class",
        "coq-relaxed-cps-bound",
        "coq-cps-bound-by-paper",
        "coq-run-bound-by-paper",
    ],
)
def test_the_papers_proof_loads_its_lemmas_and_not_our_bound(name):
    files = files_under(name)
    lemmas = ("Potential", "Dicuts", "Subtraction", "Responsibility", "DegreeClasses")
    assert files >= {f"paper/{lemma}.v" for lemma in lemmas}
    assert {file.split("/")[0] for file in files} == {"Statement.v", "common", "paper"}


def test_our_bound_is_found_where_it_is_loaded():
    assert "upper/Weighted.v" in files_under("coq-paper-cps-bound")


def test_lemma_8_follows_from_the_statements_of_the_lemmas_alone():
    files = files_under("coq-lemmas-give-degree-class")
    assert not files & {"upper/Weighted.v", "paper/Dicuts.v", "paper/Responsibility.v"}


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
