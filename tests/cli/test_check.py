"""What `check` prints, and that it counts the proofs in Coq only when Coq has checked them."""

import json
from dataclasses import replace

import pytest

from switchbound import check
from switchbound.render.text.suite import verdict
from switchbound.verify import coq
from switchbound.verify.claims import registry, selection

FEW = ("rule-forms", "rule-thresholds", "tight-model", "E2", "E15")


@pytest.fixture
def few_claims(monkeypatch):
    """Stands in for the whole suite, which tests/verify/claims runs."""
    claims = [claim for claim in registry.all_claims() if claim.id in FEW]
    monkeypatch.setattr(selection, "all_claims", lambda: claims)
    return claims


@pytest.fixture
def pretend_coq(monkeypatch):
    """Stands in for Coq. It accepts each theorem, unless the test gives it another status."""
    statuses = {}

    def check_proofs(only, **options):
        verdicts = tuple(
            coq.Verdict(theorem, statuses.get(theorem.id, "proved"), ("Classical_Prop.classic",))
            for theorem in coq.theorems()
            if theorem.id in only
        )
        return coq.ProofReport(
            verdicts, coq.RuleAgreement("checked", "some"), (), (), "8.16", False
        )

    monkeypatch.setattr(coq, "check_proofs", check_proofs)
    return statuses


def one_line(text):
    return " ".join(text.split())


def test_a_plain_check_prints_only_a_summary(shell, few_claims):
    code, out, _ = shell("check")
    assert code == 0
    for words in (
        "All 5 claims passed.",
        "It was not checked here",
        "1 proved whole by z3, an automatic prover 1 proved in part",
        "1 checked in a finite range",
        "2 errors in the paper",
        f"{len(coq.theorems()) + 1} more were NOT run",
        "E2 The proof of Lemma 17",
        "do not matter: 1 typo",
        "What to try next switchbound check --coq",
    ):
        assert words in one_line(out)
    assert "rule-forms" not in out
    assert "by Coq" not in out
    everything = shell("check --all")[1]
    assert all(f"\n{name} " in f"\n{everything}" for name in FEW)
    assert everything.endswith(out)


def test_the_summary_shows_what_did_not_pass(shell, few_claims):
    few_claims[0] = replace(few_claims[0], check=lambda e: e.equal(1, 2, "one"))
    code, out, _ = shell("check")
    assert code == 1
    assert "Found: one is 1, not 2" in out
    assert "1 of 5 claims did NOT pass: rule-forms." in out
    assert "proved whole by" not in out


def test_json_without_coq_counts_nothing_of_it(ask, few_claims):
    answer = ask("check")
    assert answer["counts"] == {"proved": 2, "checked": 1, "erratum": 2}
    assert answer["strengths"] == {"full": 1, "step": 1, "finite": 1}
    assert "coq-theta" in answer["not_run"]
    assert "axioms" not in answer
    assert {entry["verdict"] for entry in answer["paper"]} == {"partly checked", "not checked"}


def test_with_coq_every_statement_is_proved(ask, shell, few_claims, pretend_coq):
    answer = ask("check --coq")
    assert answer["not_run"] == []
    assert answer["axioms"] == ["Classical_Prop.classic"]
    assert {entry["verdict"] for entry in answer["paper"]} == {"proved", "corrected"}
    out = one_line(shell("check --coq")[1])
    assert "has checked the main theorem" in out
    assert f"{len(coq.theorems())} proved whole by Coq" in out
    assert "NOT" not in out


@pytest.mark.parametrize(("status", "code"), [("failed", 1), ("unknown", 3)])
def test_a_proof_that_coq_does_not_accept_is_no_pass(shell, few_claims, pretend_coq, status, code):
    pretend_coq["coq-theta"] = status
    answer, out, _ = shell("check --coq")
    assert answer == code
    assert "Coq did NOT confirm the main theorem" in one_line(out)


def test_coqchk_is_passed_on_and_reported(ask, shell, few_claims, pretend_coq, monkeypatch):
    asked = []
    pretend = coq.check_proofs

    def check_proofs(only, **options):
        asked.append(options["coqchk"])
        return pretend(only, **options)

    monkeypatch.setattr(coq, "check_proofs", check_proofs)
    assert ask("check --coqchk")["coqchk"] is True
    assert "coqchk, the independent checker" in shell("check --coqchk")[1]
    assert "coqchk" not in shell("check --coq")[1]
    assert asked == [True, True, False]


def test_without_coq_installed_the_flag_says_how_to_get_it(shell, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    code, out, err = shell("check --coq --json")
    assert code == 3
    assert "install" in err
    assert "claims" not in json.loads(out)


def test_a_listing_has_no_verdict():
    assert verdict(check(list=True)) == ["No claim was run."]


@pytest.mark.tools
def test_coq_checks_a_theorem_that_is_named(ask):
    answer = ask("check coq-printed-sequences")
    (entry,) = answer["claims"]
    assert entry.items() >= {"status": "proved", "method": "coq", "strength": "full"}.items()
    assert set(answer["axioms"]) <= set(coq.STANDARD_AXIOMS)
    assert "coq-theta" in answer["not_run"]
