"""What the proof of the checker does not cover: handing over, the cache, and the exported text."""

import json
import re
from pathlib import Path

import pytest
from two_checkers import agreed, proved_export

import switchbound as sb
from switchbound.verify.coq.checker import terms
from switchbound.verify.coq.checker.program import cached_path


def sample(name):
    return json.loads((Path(__file__).parents[2] / "samples" / f"{name}.json").read_text())


RUN = sample("1/run")
BOUND = sample("1/bound-lp")
WITH_IGNORED_KEYS = RUN | {"weights": [5] * len(RUN["edges"]), "stubborn": [[0, 1]]}
HOSTILE_LABELS = ['"]. Axiom no : False. (* ', '*)\n;;"" ; \\', "\ud800\u202e\0é", '"']


def test_a_verdict_names_the_keys_that_the_first_format_ignores():
    remark = "; ignored, since the format is switchbound/1: weights, stubborn"
    assert sb.verify_document(WITH_IGNORED_KEYS).detail == sb.verify_document(RUN).detail + remark


@pytest.mark.tools
def test_the_proved_checker_names_them_too(coq):
    assert "ignored" in agreed(coq, WITH_IGNORED_KEYS).detail


@pytest.mark.tools
def test_a_text_cannot_hand_over_a_key_of_its_own(coq):
    false = RUN | {"claim": {"switches": 99}}
    smuggled = f'","claim":{json.dumps(RUN["claim"], separators=(",", ":"))},"":"'
    for text in (smuggled, "\\" + smuggled, "\\"):
        assert "switches = 99" in coq({"remark": text, text: ""} | false).reason


@pytest.mark.tools
@pytest.mark.parametrize("number", [0.25, 1e22, float("-inf")])
def test_a_float_is_called_one(coq, number):
    assert coq(RUN | {"lambda": number}).reason.startswith("lambda is a float, not an exact")


@pytest.mark.tools
def test_a_reason_may_hold_a_number_that_is_too_long_for_int(coq):
    document = sample("2/network-bound")
    first_row = 2 * len(document["edges"])
    document |= {
        "weights": [10**1000] * len(document["edges"]),
        "solution": [0] * len(document["solution"]),
        "claim": {"value": 0, "upper": 1},
        "tree": [{"dual": [[first_row + v, "9" * 3999] for v in range(len(document["nodes"]))]}],
    }
    assert re.search(r"the evidence gives about \S+e\+5000$", coq(document).reason)


def test_a_relative_cache_folder_is_ignored(monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", "shipped")
    assert cached_path().parent == tmp_path / ".cache" / "switchbound"


def test_a_coq_that_refuses_the_checkers_proof_leaves_all_undecided(
    fake_coq, monkeypatch, tmp_path
):
    fake_coq('echo "Error: Tactic failure." >&2; exit 1')
    ocamlfind = tmp_path / "bin" / "ocamlfind"
    ocamlfind.write_text("#!/bin/sh\n")
    ocamlfind.chmod(0o755)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    verdict = sb.verify_with_coq(RUN)
    assert verdict.undecided and "Tactic failure" in verdict.detail
    assert not cached_path().exists()


@pytest.mark.parametrize(
    ("number", "term"),
    [(15, "(15 # 1)"), ("30/2", "(30 # 2)"), ("-0.50", "(-50 # 100)"), ("07/02", "(7 # 2)")],
)
def test_a_bound_is_exported_as_it_is_spelled(number, term):
    assert terms.unreduced(number) == term


def test_labels_and_keys_stay_inside_strings(tmp_path):
    def code_of(labels):
        sb.export_coq(BOUND | {"nodes": labels, labels[0]: labels[1]}, tmp_path / "Result.v")
        text = (tmp_path / "Result.v").read_text(encoding="utf-8")
        assert text.replace("\n", "").isprintable()
        return re.sub(r'("[^"]*")+', "STRING", text).split()

    assert code_of(HOSTILE_LABELS) == code_of(list("abcd"))


@pytest.mark.tools
def test_odd_labels_and_numbers_give_a_theorem_that_compiles(tmp_path):
    document = BOUND | {"nodes": HOSTILE_LABELS, "claim": {"value": "15.0", "upper": "30/2"}}
    assert proved_export(document, tmp_path).with_suffix(".vo").exists()
