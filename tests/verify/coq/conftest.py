import os
import tempfile

import pytest

STATEMENT = """
Definition easy : Prop := forall n : nat, 0 + n = n.
Definition hard : Prop := forall n : nat, n + 0 = n.
"""
EASY = """
From Switchbound Require Import Statement.
Theorem easy_holds : easy.
Proof. intros n. reflexivity. Qed.
"""
HARD = "Theorem hard_holds : hard. Proof. intros n. symmetry. apply plus_n_O. Qed."
ENTRY = """
[[theorem]]
id = "coq-{name}"
module = "Switchbound.{module}"
name = "{name}_holds"
proposition = "Switchbound.Statement.{name}"
statement = "Zero is neutral."
paper = []
"""


@pytest.fixture
def toy(tmp_path):
    """Writes a development with two theorems, given the text that is to prove the second."""

    def write(hard=HARD):
        folder = tmp_path / "a toy, with spaces"
        (folder / "deep").mkdir(parents=True)
        (folder / "Statement.v").write_text(STATEMENT)
        (folder / "deep" / "Easy.v").write_text(EASY)
        (folder / "Hard.v").write_text(f"From Switchbound Require Import Statement Easy.\n{hard}\n")
        manifest = ENTRY.format(name="easy", module="deep.Easy")
        manifest += ENTRY.format(name="hard", module="Hard")
        (folder / "theorems.toml").write_text(manifest)
        return folder

    return write


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """The folder in which temporary folders are made."""
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))
    return folder


@pytest.fixture
def fake_coq(tmp_path, monkeypatch):
    """Puts shell scripts in place of Coq. ``compile`` is what coqc does with the file $file.

    ``recheck`` is what coqchk does, and ``needs`` is a compiled file that all others load.
    """
    folder = tmp_path / "bin"
    folder.mkdir()
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")

    def script(name, body):
        (folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / name).chmod(0o755)

    def install(compile, version="8.16.1", recheck="exit 0", needs=""):
        script(
            "coqc",
            f'if [ "$1" = --version ]; then echo "Coq, version {version}"; exit; fi\n'
            f"for file; do :; done\n{compile}",
        )
        script(
            "coqdep",
            f'shift 3; for file; do needs="{needs}"; [ "${{file}}o" = "$needs" ] && needs=\n'
            'echo "${file}o ${file%.v}.glob: $file $needs"; done',
        )
        script("coqchk", recheck)

    return install
