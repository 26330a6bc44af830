"""The suite passes, can fail, and never takes the undecided for a pass."""

import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest
import z3

from switchbound import Enclosure, InputError, Pair, Rule, check
from switchbound.model import exponent
from switchbound.model.cps import NodeFlow
from switchbound.verify.claims import registry
from switchbound.verify.claims.suite import run_claim
from switchbound.verify.pytest_claims import test_claim  # noqa: F401 (this runs every claim)

CLAIMS = registry.all_claims()
x = z3.Real("x")


def statuses(only):
    return {outcome.id: outcome.status for outcome in check(only=only).claims}


def test_the_registry_is_complete():
    assert sum(claim.success == "proved" for claim in CLAIMS) >= 20
    assert len({claim.statement for claim in CLAIMS}) == len(CLAIMS) >= 50
    assert {claim.id for claim in CLAIMS if claim.erratum} == {f"E{n}" for n in range(1, 21)}
    assert {"z3", "interval", "exhaustive", "LP", "property"} <= {claim.method for claim in CLAIMS}
    assert all(claim.statement and claim.place and "None" not in claim.scope() for claim in CLAIMS)


@pytest.mark.parametrize(
    ("error", "red"), [(-1, "rule-thresholds run-gives-cps"), (1, "rule-thresholds")]
)
def test_a_wrong_threshold_is_caught(monkeypatch, error, red):
    right = Rule.threshold
    monkeypatch.setattr(Rule, "threshold", lambda rule, d: max(1, right(rule, d) + error))
    expected = dict.fromkeys(red.split(), "failed") | {"f-table": "checked"}
    assert statuses(expected) == expected


@pytest.mark.parametrize("condition", ["1", "1R", "2", "3"])
def test_a_dropped_cps_condition_is_caught(monkeypatch, condition):
    right = NodeFlow.sides
    monkeypatch.setattr(NodeFlow, "sides", lambda *args: right(*args) | {condition: (0, 0)})
    expected = {"cps-definition": "failed", "rule-thresholds": "checked"}
    assert statuses(expected) == expected


@pytest.mark.parametrize("factor", [Fraction(99, 100), Fraction(101, 100)])
def test_a_wrong_exponent_is_caught(monkeypatch, factor):
    right = exponent.f_enclosure
    monkeypatch.setattr(
        exponent, "f_enclosure", lambda *args: Enclosure(*(factor * end for end in right(*args)))
    )
    expected = dict.fromkeys(["potential-inequality", "f-one-third", "f-table"], "failed")
    assert statuses([*expected, "rule-waste"]) == expected | {"rule-waste": "proved"}


def test_a_wrong_b_is_caught(monkeypatch):
    monkeypatch.setattr(Pair, "b", property(lambda pair: (pair.q - pair.p) // 2 + 1))
    red = ["sequence-examples", "occurrence-formula", "contradiction-closed-form", "E10"]
    assert statuses([*red, "f-table"]) == dict.fromkeys(red, "failed") | {"f-table": "checked"}


def hard(e):
    a, b, c = z3.Ints("a b c")
    e.prove("cubes", [a > 0, b > 0, c > 0], a * a * a + b * b * b != c * c * c)


@pytest.mark.parametrize(
    ("body", "status", "tag"),
    [
        (lambda e: e.prove("true", [x > 1], x > 0), "proved", None),
        (lambda e: e.prove("false", [x > 0], x > 1), "failed", "failure"),
        (lambda e: 1 / 0, "unknown", "error"),
        (lambda e: e.prove("empty", [x > 1, x < 0], x > 5), "vacuous", "error"),
        (lambda e: e.each([]), "vacuous", "error"),
        (lambda e: None, "vacuous", "error"),
        (hard, "unknown", "error"),
    ],
)
def test_each_ending_has_its_status_and_its_junit_entry(monkeypatch, tmp_path, body, status, tag):
    monkeypatch.setitem(registry._CLAIMS, "trial", replace(CLAIMS[0], id="trial", check=body))
    limit = 0.3 if body is hard else 60
    suite = check(only="trial", seed=7, time_limit=limit, junit=tmp_path / "junit.xml")
    assert (suite.counts, bool(suite)) == ({status: 1}, tag is None)
    case = ElementTree.parse(tmp_path / "junit.xml").find("testsuite/testcase")
    reproduce = [(tag, "switchbound check --only trial --seed 7")] * bool(tag)
    assert [(child.tag, child.text) for child in case if child.tag != "system-out"] == reproduce


def test_exported_obligations_have_the_status_that_they_state(tmp_path):
    assert check(only=["rules", "colour-invariant"], smt=tmp_path / "smt")
    answers = []
    for path in (tmp_path / "smt").iterdir():
        solver = z3.Solver(ctx=z3.Context())
        solver.from_file(str(path))
        answers.append(str(solver.check()))
        assert f"(set-info :status {answers[-1]})" in path.read_text()
    assert answers.count("sat") == answers.count("unsat") > 5


def test_deep_widens_the_scope():
    claim = next(claim for claim in CLAIMS if claim.id == "potential-equality")
    plain, deep = run_claim(claim), run_claim(claim, deep=True)
    assert (plain.scope[-2:], deep.scope[-4:], deep.status) == ("40", "2000", "checked")


def test_selection():
    assert len(check(only="errata", list=True).claims) == 20
    assert [outcome.id for outcome in check(only="e7, Rule-Forms").claims] == ["rule-forms", "E7"]
    with pytest.raises(InputError, match="did you mean f-table"):
        check(only="f-tabel")


def test_one_line_runs_the_claims_in_a_users_pytest(tmp_path):
    (tmp_path / "test_paper.py").write_text(
        "from switchbound.verify.pytest_claims import test_claim"
    )
    command = [sys.executable, "-m", "pytest", "-q", "-k", "rule-forms or E7"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert f"2 passed, {len(CLAIMS) - 2} deselected" in done.stdout
