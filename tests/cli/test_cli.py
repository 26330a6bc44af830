"""The command line: its JSON keys, its exit codes, and how it ends."""

import json
import os
import shlex
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from switchbound.verify.claims import registry

PROGRAM = [sys.executable, "-m", "switchbound"]


ANSWERS = {
    "exponent 1/3": {"f": 1 / 3, "phi": 1 / 9, "mu": 0.5, "f_hat": ..., "enclosures": ...},
    "graph karate": {"nodes": 34, "edges": 78, "self_loops": 0, "isolated": 0, "format": ...},
    "simulate karate --lambda 12% --seed 5 --order least-waste --process minority --out d": {
        "switches": ...,
        "stable": True,
        "seed": 5,
    },
    "bound karate --lambda 1/3 --out d": {
        "value": "141",
        "upper": "152",
        "status": "optimal",
        "proved": False,
    },
    "bound path:8 --lambda 1/3 --lp --out d": {"value": "117/4", "upper": "117/4", "proved": True},
    "bound path:8 --lambda 1/3 --model relaxed --s0 3 --solver highs --out d": {"value": "19"},
    "bound cycle:5 --lambda 1/3 --model tight --prove --out d": {"upper": "2", "proved": True},
    "worst kite --lambda 1/3 --out d": {"lower": 8, "upper": 8, "exact": True},
    "gadget 3 5 --all --out d": {"contradictions": [[3, 5]], "shift": [5], "partition": ...},
    "gadget 14 18 --out d": {"p": 7, "q": 9, "partition": None, "shift": None, "brackets": ...},
    "gadget --lambda 1/3": {"p": 2, "q": 4, "contradictions": []},
    "build --lambda 0,72 --pair 7 9 --method blocks --depth 1 --blocks 2 --drive 20 --out d": {
        "method": "blocks",
        "nodes": ...,
        "switches": ...,
        "exponent": ...,
    },
    "build --lambda 1/3 --levels 2 --expand d": {"method": "levels", "exponent": 1 / 3},
    "lower-bound 3/4 --epsilon 1e-2 --method blocks --out d": {
        "method": "blocks",
        **dict.fromkeys(["p", "q", "depth", "relays", "exponent", "f"], ...),
    },
    "lower-bound 3/4 --epsilon 1e-2 --out d": {"method": "words", "relays": 0, "depth": ...},
    "gadget 5 7 --lossless --out d": {"lossless": ...},
    "sweep pairs --max-q 7 --jobs 1 --out d": {
        "pairs": 8,
        "contradiction_free": 5,
        "partitionable": 8,
        "shiftable": 7,
    },
    "sweep graphs --nodes 5 --lambda 1/3 --jobs 1 --out d": {
        "graphs": 21,
        "maximum": 5,
        "extremal": ...,
    },
    "check --only E7 rule-forms --seed 3 --junit j.xml": {"claims": ..., "seed": 3},
}


@pytest.mark.parametrize("line", ANSWERS)
def test_each_command_answers_in_json_and_in_text_and_its_document_holds(ask, shell, line):
    answer = ask(line)
    for key, value in ANSWERS[line].items():
        assert key in answer
        assert value is ... or answer[key] == value
    if line.endswith(" d"):
        assert ask("verify d")["valid"] is True
    code, out, _ = shell(f"{line} --table t.csv")
    assert code == 0
    assert out.startswith("{") is False
    assert (out.count("\n") > 1) is True
    assert Path("t.csv").read_text().count("\n") > 1


def test_claims_have_their_keys(ask):
    first, second = ask("check --only rule-forms --only E7")["claims"]
    assert first["status"] == "proved"
    assert first["method"] == "z3"
    assert first["scope"] == "all parameters"
    assert second["status"] == "erratum"
    assert second["erratum"] == "E7"
    assert ("erratum" in first) is False
    assert len(ask("check --list")["claims"]) >= 50


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        *[(f"exponent {lam}", f"'{lam}' is not allowed") for lam in ("0", "1", "-1", "nan", "1/0")],
        ("bound karate --lambda -1", "0 < lambda < 1"),
        ("lower-bound -0.5", "0 < lambda < 1"),
        ("exponent basic", "0 < lambda < 1"),
        ("gadget 5 5", "1 <= p < q"),
        ("gadget -3 5", "p=-3"),
        ("gadget three 5", "valid integer"),
        ("bound karate --lambda 1/3 --model relaxed --s0 0", "s0=0"),
        ("bound karate --lambda 1/3 --time-limit nan", "time_limit=nan"),
        ("bound karate", "--lambda"),
        ("simulate karate --lambda 1/3 --order best", "choose from"),
        ("simulate - --lambda 1/3 --colours -", "only one input"),
        ("graph karate --index 2", "go with a file"),
        ("graph missing.txt", "missing.txt"),
        ("verify missing.json", "no such file"),
        ("verify .", "folder"),
        ("check --only nothing", "no claim"),
        ("build --lambda 1/3 --levels 99", "nearest that fits"),
        ("sweep graphs --lambda 1/3", "either a file"),
        ("gadget 3 5 --out nowhere/d.json", "folder does not exist"),
        ("gadget 3 5 --out d --plot p.jpg", ".svg, .png or .pdf"),
        ("gadget 3 5 --out d --table t.xlsx", ".csv or .tex"),
        ("gadget 3 5 --out t.csv --table ./t.csv", "also another output"),
        ("frobnicate", "frobnicate"),
    ],
)
def test_bad_input_exits_with_2_and_one_line_that_names_the_cause(shell, ask, line, cause):
    code, out, err = shell(line)
    assert code == 2
    assert out == ""
    assert err.count("\n") == 1
    assert cause in err
    assert cause in ask(line, 2)["error"]
    assert not os.listdir()


def test_an_input_is_never_overwritten(shell):
    Path("g.csv").write_text("a,b\nb,c\n")
    assert shell("simulate g.csv --lambda 1/3 --table g.csv")[0] == 2
    assert Path("g.csv").read_text() == "a,b\nb,c\n"


def test_what_reading_changed_is_said_once_on_stderr(shell):
    Path("g.txt").write_text("1 2 0.5\n2 1 0.5\n3 3 1\n")
    code, out, err = shell("bound g.txt --lambda 1/3 --json")
    assert code == 0
    assert json.loads(out)["value"] == "6"
    assert err.count("\n") == 1
    assert "self-loop" in err


def test_users_text_cannot_steer_the_terminal(shell):
    _, out, err = shell("graph 'no\x1b[2J[bold]file'")
    assert "\x1b" not in out + err
    assert "[bold]" in err


def test_a_time_limit_leaves_a_bracket_or_is_undecided(ask):
    answer = ask("bound lesmis --lambda 1/10 --time-limit 2 --out d")
    assert answer["status"] == "stopped"
    assert 0 < Fraction(answer["value"]) < Fraction(answer["upper"])
    assert ask("verify d")["valid"]
    assert "undecided" in ask("gadget 151 199 --time-limit 0.001", 3)["error"]


@pytest.mark.parametrize(("body", "code"), [(lambda e: e.equal(1, 2, "one"), 1), (lambda e: "", 3)])
def test_a_claim_that_does_not_pass_shows_how_to_reproduce_it(shell, monkeypatch, body, code):
    trial = replace(registry.all_claims()[0], id="trial", check=body)
    monkeypatch.setitem(registry._CLAIMS, "trial", trial)
    answer, out, _ = shell("check trial rule-waste")
    assert answer == code
    assert out.count("Reproduce: switchbound check --only trial --seed 0") == 1


def test_one_rejected_file_fails_the_whole_command(ask, shell):
    ask("gadget 5 7 --out good")
    Path("cut").write_text(Path("good").read_text()[:50])
    answer = ask("verify good cut", 1)
    assert answer["valid"] is False
    assert [file["valid"] for file in answer["files"]] == [True, False]
    assert answer["reason"].startswith("cut: ")
    assert "cut: REJECTED" in shell("verify cut")[1]


def test_large_public_graph(ask, public_graphs):
    path = shlex.quote(str(public_graphs / "CA-GrQc.txt"))
    switches = ask(f"simulate {path} --lambda 1/3")["switches"]
    assert 0 < switches <= Fraction(ask(f"bound {path} --lambda 1/3 --lp")["upper"])


def test_stdin_and_a_narrow_encoding():
    options = {"capture_output": True, "env": os.environ | {"PYTHONIOENCODING": "ascii"}}
    done = subprocess.run([*PROGRAM, "graph", "-", "--json"], input=b"a b\nb c\n", **options)
    assert json.loads(done.stdout)["edges"] == 2
    done = subprocess.run([*PROGRAM, "gadget", "5", "7"], **options)
    assert done.returncode == 0
    assert done.stderr == b""


def test_help_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "switchbound", "--help"]
    done = subprocess.run(command, capture_output=True, text=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "lower-bound" in done.stdout
    assert "typer" in loaded
    assert not loaded & {"numpy", "z3", "numba", "networkx", "pulp", "matplotlib", "hypothesis"}
