"""Each help page ends in an example that works, and siblings take the same forms."""

import shlex
import subprocess

import pytest
import typer

from switchbound.cli.commands import app
from switchbound.cli.main import run


def command_lines(command, prefix=()):
    yield " ".join(prefix)
    for name, inner in getattr(command, "commands", {}).items():
        if not inner.hidden:
            yield from command_lines(inner, (*prefix, name))


COMMANDS = list(command_lines(typer.main.get_command(app)))


def example_of(command, capsys):
    assert run([*command.split(), "--help"]) == 0
    page, example = capsys.readouterr().out.split("Example:\n")
    assert not any(line.endswith("...") for line in page.splitlines()[1:])
    return [line.strip() for line in example.splitlines()]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_help_ends_in_an_example_of_its_command(command, capsys):
    assert example_of(command, capsys)[-1].startswith(f"switchbound {command}")


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_the_example_works(command, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in example_of(command, capsys):
        program, *arguments = shlex.split(line)
        if program == "switchbound":
            assert run(arguments) == 0
        else:
            subprocess.run(["sh", "-c", line], check=True)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("exponent 1/3", "exponent --lambda 1/3"),
        ("lower-bound 1/3", "lower-bound --lambda 1/3"),
        ("gadget 3 5", "gadget --pair 3 5"),
        ("try-gadget 3 5 --shift 5", "try-gadget --pair 3 5 --shift 5"),
        ("build 2 4 --levels 2", "build --lambda 1/3 --pair 2 4 --levels 2"),
    ],
)
def test_two_forms_mean_the_same(ask, one, other):
    assert ask(one) == ask(other)


@pytest.mark.parametrize(
    "line", ["bound kite --lambda 1/3", "simulate kite --lambda 1/3", "gadget 3 5"]
)
def test_a_document_can_be_asked_for_as_a_certificate(ask, line):
    ask(f"{line} --certificate proof.json")
    assert ask("verify proof.json")["valid"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("exponent", "give lambda once"),
        ("exponent 1/3 --lambda 1/2", "give lambda once"),
        ("gadget 3 5 --pair 2 4", "give the pair once"),
        ("build", "give lambda, such as 1/3, or a pair"),
        ("build 5", "a pair has two numbers"),
        ("hunt --lambda 1/3", "in Python, call switchbound.hunt"),
    ],
)
def test_a_missing_or_doubled_value_is_named(line, cause, capsys):
    assert run(line.split()) == 2
    assert cause in capsys.readouterr().err
