"""The exported files are standard SMT-LIB, and a second solver agrees with z3 about them."""

import re
from collections import Counter

import cvc5
import pytest
import z3

from switchbound import check, claim
from switchbound.verify.claims import smtlib
from switchbound.verify.claims.registry import all_claims

# cvc5 counts its own steps, so the same files are decided on a busy machine as on an idle one.
RESOURCES = 100_000
# What cvc5 leaves open within them. Each has a quotient or a remainder, and rests on z3 alone.
BEYOND_CVC5 = {
    "E6-1-outputs-run-out",
    "f-convex-1-the-formula-for-h-f-f",
    "f-convex-2-the-formula-for-h-f-lam",
    "f-convex-3-the-formula-for-h-lam-lam",
    "f-decreasing-1-negative-slope",
    "f-decreasing-1-negative-slope-premises",
    "f-derivative-1-derivative",
    "phase-counts-3-the-parity",
    "phi-decreasing-1-f-falls-fast-enough",
    "phi-decreasing-1-f-falls-fast-enough-premises",
    "responsibility-bound-2-a-node-whose-outputs-run-out",
}

x, y = z3.Reals("x y")
i, j = z3.Ints("i j")
function = z3.Function("g", z3.IntSort(), z3.IntSort())


def stated(text):
    return re.search(r"\(set-info :status (\w+)\)", text)[1]


def cvc5_answer(text):
    """``sat``, ``unsat`` or ``unknown``. A file that is not standard raises an error."""
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("strict-parsing", "true")
    solver.setOption("rlimit-per", str(RESOURCES))
    parser = cvc5.InputParser(solver)
    # The stated answer is taken out, so that cvc5 cannot lean on it.
    script = re.sub(r"\(set-info :status \w+\)", "", text)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "exported")
    printed = ""
    while not (command := parser.nextCommand()).isNull():
        printed += command.invoke(solver, parser.getSymbolManager())
    answer = printed.split()[0]
    assert answer in ("sat", "unsat", "unknown"), printed
    return answer


@pytest.mark.parametrize(
    ("formula", "logic"),
    [
        (z3.Or(z3.And(z3.Bool("a")), z3.Or([]), z3.And([])), "QF_UF"),
        (z3.Sum([2 * x]) > -y, "QF_LRA"),
        (i + 3 * j == 2, "QF_LIA"),
        (i + x == z3.Q(1, 2), "QF_LIRA"),
        (function(i) > i, "QF_UFLIA"),
        (x**3 + y**1 > 2, "QF_NRA"),
        (1 / x > 2, "QF_NRA"),
        (i % 2 == 1, "QF_NIA"),
        (z3.ForAll([x], x + y > x), "LRA"),
        (z3.Real("λ (small)") > 0, "QF_LRA"),
        (z3.BitVec("v", 4) == 3, "ALL"),
    ],
)
def test_a_strict_parser_reads_each_kind_of_formula_in_its_logic(formula, logic):
    text = smtlib.script(["A note\n(assert false)"], {"it": formula}, "sat")
    assert f"(set-logic {logic})" in text
    assert cvc5_answer(text) == "sat"


def test_a_file_has_the_statement_and_named_premises(tmp_path):
    @claim("Above 1 means positive.", strength="full")
    def positive(e):
        e.prove("the step", {"above one": x > 1}, x > 0)

    assert check(claims=positive, smt=tmp_path)
    proof = (tmp_path / "positive-1-the-step.smt2").read_text()
    assert proof.startswith("; Claim positive: Above 1 means positive.\n")
    assert "(assert (! (> x 1.0) :named premise_1_above_one))" in proof
    assert cvc5_answer(proof) == stated(proof) == "unsat"
    premises = (tmp_path / "positive-1-the-step-premises.smt2").read_text()
    assert cvc5_answer(premises) == stated(premises) == "sat"


def test_z3_reads_whole_files_to_the_answer_that_they_state(tmp_path):
    assert check(["rule-forms", "rule-limit", "colour-invariant", "tight-cuts"], smt=tmp_path)
    answers = Counter()
    for path in tmp_path.iterdir():
        solver = z3.Solver(ctx=z3.Context())
        solver.from_file(str(path))
        answer = str(solver.check())
        assert answer == stated(path.read_text(encoding="utf-8"))
        answers[answer] += 1
    assert answers["sat"] == answers["unsat"] > 5


@pytest.mark.slow
def test_cvc5_confirms_the_proofs(tmp_path):
    assert check([claim.id for claim in all_claims() if claim.method == "z3"], smt=tmp_path)
    paths = sorted(tmp_path.iterdir())
    assert {path.stem for path in paths} > BEYOND_CVC5
    undecided = set()
    for path in paths:
        text = path.read_text(encoding="utf-8")
        answer = cvc5_answer(text)
        assert answer in (stated(text), "unknown"), path.name
        if answer == "unknown":
            undecided.add(path.stem)
    assert undecided - BEYOND_CVC5 == set()
