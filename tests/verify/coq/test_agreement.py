"""Coq's rule and the toolkit's agree, and the comparison notices when they do not."""

import shutil
from fractions import Fraction
from math import ceil, floor

import numpy as np
import pytest

from switchbound.model.cps import CPS
from switchbound.model.rule import Rule
from switchbound.support.clock import Clock
from switchbound.support.progress import silent
from switchbound.verify.coq import agreement, check_proofs
from switchbound.verify.coq.agreement import DECISION, compare_rule, generate_cases
from switchbound.verify.coq.build import Build
from switchbound.verify.coq.manifest import SHIPPED
from switchbound.verify.coq.programs import find_programs

PROGRAMS = "Switchbound.rule.Decide"


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    build = Build(SHIPPED, tmp_path_factory.mktemp("coq"), find_programs(), Clock())
    build.compile([PROGRAMS], silent)
    return build


def test_the_cases_reach_the_corners():
    cases = generate_cases(0)
    assert sum(case.ties for case in cases) >= 100
    assert sum(case.lam.denominator > 2**64 for case in cases) >= 40
    assert sum(0 in case.run.graph.degrees for case in cases) >= 20
    assert sum(bool(case.flows) for case in cases) >= 40
    assert {case.run.process for case in cases} == {"majority", "minority"}
    assert all(case.run.stable for case in cases)


@pytest.mark.tools
def test_the_rules_agree():
    report = check_proofs([DECISION], seed=1)
    assert report.status == "proved"
    assert report.rule.status == "checked"
    assert "exactly at the threshold" in report.rule.scope


WRONG_THRESHOLDS = {
    "strict at the threshold": lambda lam, degree: floor((1 + lam) * degree / 2) + 1,
    "rounded down": lambda lam, degree: max(1, floor((1 + lam) * degree / 2)),
    "in floats": lambda lam, degree: max(1, ceil((1 + float(lam)) * degree / 2)),
    "isolated nodes switch": lambda lam, degree: ceil(Fraction((1 + lam) * degree, 2)),
}


@pytest.mark.tools
@pytest.mark.parametrize("fault", WRONG_THRESHOLDS)
def test_a_wrong_threshold_in_the_toolkit_is_noticed(build, monkeypatch, fault):
    wrong = WRONG_THRESHOLDS[fault]
    right = Rule.thresholds

    def thresholds(rule, degrees):
        if rule.lam is None:
            return right(rule, degrees)
        return np.array([wrong(rule.lam, degree) for degree in degrees.tolist()], degrees.dtype)

    monkeypatch.setattr(Rule, "thresholds", thresholds)
    found = compare_rule(build, PROGRAMS, seed=0)
    assert found.status == "failed"
    assert "Coq lets the nodes" in found.reason


@pytest.mark.tools
def test_a_wrong_cps_in_the_toolkit_is_noticed(build, monkeypatch):
    right = agreement.cps_of_run

    def backwards(run):
        cps = right(run)
        return CPS(cps.graph, cps.s, {(v, u): amount for (u, v), amount in cps.c.items()})

    monkeypatch.setattr(agreement, "cps_of_run", backwards)
    found = compare_rule(build, PROGRAMS, seed=0)
    assert found.status == "failed"
    assert "Coq's CPS" in found.reason


@pytest.mark.tools
@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        # The program shares this definition, so its proof still passes, and its answers differ.
        ("Minority => eqb (c v) (c u)", "Minority => negb (eqb (c v) (c u))", "failed"),
        # The program no longer decides this rule, so its answers count for nothing.
        ("INR others >= lambda", "INR others > lambda", "unknown"),
    ],
)
def test_a_wrong_rule_in_coq_is_noticed(tmp_path, old, new, rule):
    folder = shutil.copytree(SHIPPED, tmp_path / "coq")
    text = (folder / "Statement.v").read_text()
    assert old in text
    (folder / "Statement.v").write_text(text.replace(old, new))
    report = check_proofs([DECISION], folder=folder)
    assert report.status == "failed"
    assert report.rule.status == rule
