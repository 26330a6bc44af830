"""The suite passes, says truly how much it has checked, and can be selected from."""

import csv
import re
import subprocess
import sys
import time
from math import gcd
from pathlib import Path

import pytest

from switchbound import InputError, check, write_table
from switchbound.support.clock import Clock
from switchbound.verify.claims import ahead, registry
from switchbound.verify.claims.paper import STATEMENTS, standing
from switchbound.verify.claims.proofs import THEOREM_PROOFS, THEOREM_STEPS, coq_claims
from switchbound.verify.claims.suite import run_claim
from switchbound.verify.pytest_claims import test_claim  # noqa: F401 (this runs every claim)

CLAIMS = {claim.id: claim for claim in registry.all_claims()}
WITH_COQ = CLAIMS | {claim.id: claim for claim in coq_claims()}


def listed(only, **options):
    return [outcome.id for outcome in check(only, list=True, **options).claims]


def test_workers_change_no_outcome_and_no_order(monkeypatch):
    quick = "rule-forms rule-thresholds E15 E19 potential-lemma"
    alone = check(quick)
    monkeypatch.setattr(ahead, "_CLAIMS_FOR_A_WORKER", 1)
    assert check(quick, jobs=3).to_json() == alone.to_json()

    # The caller is quicker than a worker can start, so here it waits.
    found = {}
    patience = Clock.after(120)
    with ahead.checking_ahead([each.claim for each in alone.claims], run_claim, 2, found) as order:
        assert order[0].id == "potential-lemma"
        while len(found) < 4:
            patience.require_time("waiting for the workers")
            time.sleep(0.02)
    for outcome in alone.claims:
        if outcome.id != "potential-lemma":
            assert found[outcome.id].to_json() == outcome.to_json()


def test_the_registry_is_complete():
    assert len({claim.statement for claim in CLAIMS.values()}) == len(CLAIMS) >= 90
    assert set(listed("errata")) == {f"E{n}" for n in range(1, 21)}


@pytest.mark.parametrize("claim", CLAIMS.values(), ids=CLAIMS)
def test_a_scope_has_its_size_and_a_step_says_what_it_leaves(claim):
    assert ("{}" in claim.extent) == (claim.sizes != (0, 0))
    if claim.strength == "step":
        assert any(word in claim.extent for word in ("prose", "assum", "given"))


@pytest.mark.parametrize(
    "name", ["chains-never-overflow", "level-schedule", "responsibility-bound", "E13", "E18"]
)
def test_a_claim_that_rests_on_prose_is_not_called_full(name):
    assert CLAIMS[name].strength == "step"


def test_no_full_claim_has_a_premise_that_it_calls_assumed(tmp_path):
    full = [name for name, claim in CLAIMS.items() if claim.strength == "full"]
    assert check(full, smt=tmp_path)
    assert [path.name for path in tmp_path.iterdir() if "_assumed_" in path.read_text()] == []


def test_deep_widens_the_scope():
    claim = CLAIMS["potential-equality"]
    assert run_claim(claim).scope.endswith("up to 40")
    deep = run_claim(claim, deep=True)
    assert deep.scope.endswith("up to 2000")
    assert deep.status == "checked"


@pytest.mark.parametrize(
    ("only", "expected"),
    [
        ("E15", ["E15"]),
        ("e7, Rule-Forms", ["rule-forms", "E7"]),
        (["Lemma 4"], ["source-edges"]),
        ("lemma-4 coq-theta", ["coq-theta", "source-edges"]),
        ("all", list(CLAIMS)),
        (None, list(CLAIMS)),
    ],
)
def test_selection(only, expected):
    assert listed(only) == expected


def test_coq_adds_its_claims_to_a_selection():
    assert listed("Lemma 4", coq=True) == ["coq-source-edges", "source-edges"]
    assert listed("E15", coq=True) == [*listed("coq"), "E15"]
    assert set(listed(None, coq=True)) == set(WITH_COQ)


def test_theorem_names_the_main_theorem_and_not_the_tree_blocks(shell):
    assert set(listed("theorem")) == set(THEOREM_STEPS)
    assert set(listed("theorem", coq=True)) == {*THEOREM_PROOFS, *THEOREM_STEPS}
    assert "chains-never-overflow" in set(listed("trees")) - set(listed("theorem"))
    assert "coq-theta, is not among these" in shell("check theorem --list")[1]
    assert "not among these" not in shell("check theorem --list --coq")[1]


@pytest.mark.parametrize("lemma", ["Lemma 2", "Lemma 3"])
def test_a_largest_system_needs_isolated_nodes_to_rest(lemma):
    assert "E7" in listed(lemma)
    assert "E7" in next(statement.note for statement in STATEMENTS if statement.name == lemma)


def test_e4_counts_every_pair_of_the_papers_main_case():
    pairs = [(q - 2 * b, q, b) for q in range(61) for b in range(1, q) if gcd(b, q) == 1]
    main_case = [(p, q) for p, q, b in pairs if p >= 2 * b and 5 * p <= 3 * q]
    assert (2, 4) in main_case
    assert f"of the {len(main_case)} pairs with p ≥ 2b" in run_claim(CLAIMS["E4"]).detail


@pytest.mark.parametrize(
    ("only", "cause"),
    [("f-tabel", "did you mean f-table"), ([], "there is no claim"), (15, "give ids")],
)
def test_a_wrong_selection_is_refused(only, cause):
    with pytest.raises(InputError, match=cause):
        check(only)


def test_errata_that_matter_come_first_and_withdrawn_ones_last():
    order = [outcome.id for outcome in check(list=True).errata]
    assert order[:5] == ["E1", "E2", "E3", "E4", "E6"]
    assert order[-3:] == ["E5", "E19", "E20"]


def test_a_withdrawn_erratum_is_not_reported_as_an_error():
    suite = check("E5 E19 E20")
    assert suite.counts == {"proved": 2, "checked": 1}
    assert {entry["kind"] for entry in suite.to_json()["claims"]} == {"withdrawn"}


def test_a_table_tells_the_printed_values_from_the_corrected_ones(tmp_path):
    write_table(check("E15"), tmp_path / "t.csv")
    (row,) = csv.DictReader((tmp_path / "t.csv").read_text(encoding="utf-8").splitlines())
    printed, corrected = row["statement"].split("Corrected:")
    assert printed.startswith("As printed: μ is 0.410")
    assert "0.409" in corrected


def test_the_map_has_every_numbered_statement_and_no_other():
    numbers = [int(statement.name.split()[1]) for statement in STATEMENTS]
    assert numbers == [number for number in range(1, 23) if number != 5]
    cited = {name for claim in WITH_COQ.values() for name in claim.paper}
    assert cited == {statement.name for statement in STATEMENTS}


def test_the_page_of_the_map_cites_only_claims_that_exist():
    page = (Path(__file__).parents[3] / "docs" / "paper.md").read_text(encoding="utf-8")
    cited = set(re.findall(r"`([a-z0-9]+(?:-[a-z0-9]+)+)`", page))
    assert "coq-f-convex" in cited
    assert cited - set(WITH_COQ) == set()


@pytest.mark.parametrize("statement", STATEMENTS, ids=lambda statement: statement.name)
def test_only_whole_proofs_of_a_statement_count_as_its_proof(statement):
    assert statement.proof
    assert all(WITH_COQ[name].method == "coq" for name in statement.proof)
    for name in (*statement.proof, *statement.proof_by_z3):
        assert WITH_COQ[name].strength == "full"
        assert statement.name in WITH_COQ[name].paper
    assert bool(statement.prose) != bool(statement.proof_by_z3)


@pytest.mark.parametrize(
    ("name", "statuses", "verdict"),
    [
        ("Lemma 8", {}, "not checked"),
        ("Lemma 8", {"redistribution": "checked"}, "partly checked"),
        ("Lemma 8", {"coq-cps-degree-classes": "proved"}, "partly checked"),
        ("Lemma 4", {"source-edges": "proved"}, "proved"),
        ("Lemma 4", {"coq-source-edges": "proved"}, "proved"),
        ("Lemma 7", {"coq-dicut-bound": "proved"}, "proved"),
        ("Lemma 7", {"coq-dicut-bound": "unknown", "dicut-bound": "checked"}, "in doubt"),
        ("Lemma 7", {"coq-dicut-bound": "proved", "dicut-bound": "failed"}, "in doubt"),
        ("Lemma 13", {"coq-subtraction": "proved", "E6": "erratum"}, "corrected"),
    ],
)
def test_the_standing_of_a_statement(name, statuses, verdict):
    statement = next(statement for statement in STATEMENTS if statement.name == name)
    found = standing(statement, WITH_COQ.values(), statuses)
    assert found.verdict == verdict
    assert bool(found.left_in_prose) == (verdict not in ("proved", "corrected"))


def test_statements_survive_python_without_docstrings():
    program = "import switchbound as sb; print(sb.check('E15').claims[0].claim.statement[:17])"
    done = subprocess.run([sys.executable, "-OO", "-c", program], capture_output=True, text=True)
    assert done.stdout == "Correctly rounded\n", done.stderr


def test_one_line_runs_the_claims_in_a_users_pytest(tmp_path):
    (tmp_path / "test_paper.py").write_text(
        "from switchbound.verify.pytest_claims import test_claim"
    )
    command = [sys.executable, "-m", "pytest", "-q", "-k", "rule-forms or E7"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert f"2 passed, {len(CLAIMS) - 2} deselected" in done.stdout
