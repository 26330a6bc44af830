"""A user's claims: how each can end, how they are loaded, and that threads can share z3."""

import contextlib
import subprocess
import sys
import threading
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import z3
from hypothesis import strategies as st

from switchbound import InputError, check, claim, hunt, verify_document
from switchbound.properties import Law

x = z3.Real("x")
FILE = """
import z3
import switchbound as sb

x = z3.Real("x")

@sb.claim("Squares are not negative.", strength="full", paper="Lemma 6")
def squares(e):
    print("chatter")
    e.prove("all x", [], x**2 >= 0)
"""
LAW = """
from switchbound.properties import Law, runs

def is_short(run):
    assert run.switches <= run.graph.m
    return True

@sb.claim("No run has > m switches.", strength="finite", scope="seeded runs")
def short(e):
    e.law(Law("short", "", runs(), is_short), examples=10)
"""


def hard(e):
    a, b, c = z3.Ints("a b c")
    e.prove("cubes", [a > 0, b > 0, c > 0], a * a * a + b * b * b != c * c * c)


def false_assertion(e):
    assert e.size, "no size"


def law(body, **options):
    return lambda e: e.law(Law("law", "", st.integers(0, 9), body, **options))


def is_small(number):
    assert number < 5
    return True


ENDINGS = {
    "true": (lambda e: e.prove("true", [x > 1], x > 0), "proved", ""),
    "one premise": (lambda e: e.prove("true", x > 1, x > 0, True), "proved", ""),
    "false": (lambda e: e.prove("false", [x > 0], x != 1), "failed", "'false' fails at x = 1"),
    "unequal": (lambda e: e.equal(1, 2, "one"), "failed", "one is 1, not 2"),
    "assert": (false_assertion, "failed", "no size"),
    "false law": (law(is_small), "failed", "5"),
    "crash": (lambda e: 1 / 0, "unknown", "ZeroDivisionError"),
    "exit": (lambda e: sys.exit(0), "unknown", "SystemExit"),
    "error in z3": (lambda e: x.arg(0), "unknown", "Z3Exception"),
    "assert in a library": (lambda e: threading.Thread(group=1), "unknown", "AssertionError"),
    "typo in a law": (law(lambda number: number.swiches), "unknown", "AttributeError"),
    "returns a fact": (lambda e: e.prove("true", [x > 1], x > 0) or False, "unknown", "returned"),
    "formula as a fact": (lambda e: e.require(x == x), "unknown", "give a z3 formula to prove"),
    "no formula": (lambda e: e.prove("sum", [], x + 1), "unknown", "not a z3 formula"),
    "no conclusion": (lambda e: e.prove("none", [x > 0]), "unknown", "no conclusion"),
    "Python's not": (lambda e: e.prove("not", [x > 0], not x == 1), "unknown", "z3.Not"),  # noqa: SIM201
    "rounded float": (lambda e: e.prove("third", [x == 1 / 3], 3 * x < 1), "unknown", "z3.Q(1, 3)"),
    "exact floats": (lambda e: e.prove("exact", [x == 0.1], x > 2**-22), "proved", ""),
    "too hard": (hard, "unknown", "undecided"),
    "contradiction": (lambda e: e.prove("empty", [x > 1, x < 0], x > 5), "vacuous", "contradict"),
    "no case": (lambda e: e.each([]), "vacuous", "no case"),
    "no check": (lambda e: None, "vacuous", "nothing was checked"),
    "no proof": (lambda e: e.require(True), "vacuous", "z3 proved nothing"),
}
JUNIT_TAGS = {"proved": [], "failed": ["failure"], "unknown": ["error"], "vacuous": ["error"]}


@pytest.mark.parametrize("ending", ENDINGS)
def test_each_ending_has_its_status_and_its_junit_entry(tmp_path, ending):
    body, status, cause = ENDINGS[ending]
    trial = claim("A trial.", strength="full", id="trial")(body)
    limit = 0.3 if body is hard else 60
    suite = check(claims=trial, time_limit=limit, junit=tmp_path / "junit.xml")
    assert suite.counts == {status: 1}
    assert bool(suite) == (status == "proved")
    assert cause in suite.claims[0].detail
    case = ElementTree.parse(tmp_path / "junit.xml").find("testsuite/testcase")
    assert [child.tag for child in case] == [*JUNIT_TAGS[status], "system-out"]


def yields(e):
    e.require(True)
    yield


async def waits(e):
    e.require(True)


def catches(e):
    for fact in (False, True):
        with contextlib.suppress(Exception):
            e.require(fact, "caught")


def stopped_hunt():
    return hunt(lambda run: True, "1/3", time_limit=1e-9)


FACTS = {
    "generator": (lambda e: e.require(n == 0 for n in [1]), "unknown", "all(...)"),
    "list": (lambda e: e.require([False]), "unknown", "all(...)"),
    "map": (lambda e: e.require(map(bool, [0])), "unknown", "all(...)"),
    "tuple": (lambda e: e.require((False, "why")), "unknown", "tuple"),
    "method": (lambda e: e.require("a".isdigit), "unknown", "call it"),
    "message first": (lambda e: e.require("message", False), "unknown", "then its message"),
    "two facts": (lambda e: e.require(True, False), "unknown", "one fact"),
    "number": (lambda e: e.require(2 - 5), "unknown", "compare"),
    "nan": (lambda e: e.require(float("nan")), "unknown", "compare"),
    "object": (lambda e: e.require(object()), "unknown", "compare"),
    "numpy": (lambda e: e.require(np.arange(3).sum() == 3), "checked", ""),
    "true verdict": (lambda e: e.require(hunt(lambda r: True, "1/3", max_nodes=2)), "checked", ""),
    "false verdict": (lambda e: e.require(verify_document({}), "invalid"), "failed", "invalid"),
    "no verdict yet": (lambda e: e.require(stopped_hunt()), "unknown", "stopped"),
    "equal arrays": (lambda e: e.equal(np.arange(3), [0, 1, 2]), "checked", ""),
    "unequal arrays": (lambda e: e.equal(np.arange(3), [0, 1, 1]), "failed", "[0, 1, 1]"),
    "array and number": (lambda e: e.equal(np.arange(0), 7), "unknown", "all(...)"),
    "equal methods": (lambda e: e.equal("a".isdigit, "a".isdigit), "unknown", "call it"),
    "yield": (yields, "unknown", "never ran"),
    "async": (waits, "unknown", "never ran"),
    "caught": (catches, "failed", "caught"),
    "exit in a law": (law(lambda number: sys.exit(0)), "unknown", "SystemExit"),
}


@pytest.mark.parametrize("fact", FACTS)
def test_only_a_truth_value_decides_a_claim(fact):
    body, status, cause = FACTS[fact]
    trial = claim("A trial.", strength="finite", scope="one case", id="trial")(body)
    (outcome,) = check(claims=trial).claims
    assert outcome.status == status
    assert cause in outcome.detail


@pytest.mark.filterwarnings("ignore:.*returned False")
def test_a_law_that_returns_false_does_not_pass_in_silence():
    finite = claim("A trial.", strength="finite", scope="digits", id="trial")
    assert check(claims=finite(law(lambda number: number < 5))).counts == {"vacuous": 1}
    with_premise = law(lambda number: number < 5, premise="it is small")
    assert check(claims=finite(with_premise)).counts == {"checked": 1}


def test_a_law_gets_its_own_number_of_examples_before_it_is_called_vacuous():
    positive = Law("law", "", st.integers(0, 9), lambda number: number > 0, premise="it is not 0")
    trial = claim("A trial.", strength="finite", scope="digits", id="trial")
    (outcome,) = check(claims=trial(lambda e: e.law(positive, examples=1))).claims
    assert outcome.detail == "the premise of law held in 9 of 10 examples"


def test_a_broken_dependency_leaves_a_built_in_claim_undecided(monkeypatch):
    def broken(*args, **options):
        raise TypeError("an old version of a library")

    monkeypatch.setattr("switchbound.verify.claims.programs.bound", broken)
    for outcome in check("models-nest no-run-beats-lp").claims:
        assert outcome.status == "unknown"
        assert "an old version of a library" in outcome.detail
        assert "edges=" not in outcome.detail


def test_terms_in_a_context_of_their_own():
    y = z3.Real("y", z3.Context())
    trial = claim("A trial.", strength="full", id="trial")
    assert check(claims=trial(lambda e: e.prove("own", [y > 1, True], y > 0)))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"strength": "whole"}, "choose from full, step, finite"),
        ({"strength": "step"}, "what is left to prose"),
        ({"strength": "finite"}, "which cases"),
        ({"strength": "full", "method": "property"}, "proves nothing"),
        ({"strength": "finite", "scope": "some", "method": "coq"}, "kept for"),
        ({"strength": "full", "sizes": 3}, "default, deep"),
        ({"strength": "full", "id": "../up"}, "letters, digits and hyphens"),
    ],
)
def test_a_wrong_declaration_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        claim("A trial.", **options)(hard)


def test_a_file_appears_in_check_junit_and_smt(ask):
    Path("mine.py").write_text(FILE)
    answer = ask("check --claims mine.py --junit j.xml --smt smt")
    (entry,) = answer["claims"]
    assert entry.items() >= {"id": "squares", "status": "proved", "paper": ["Lemma 6"]}.items()
    assert ElementTree.parse("j.xml").find("testsuite/testcase").get("name") == "squares"
    assert "Squares are not negative." in Path("smt/squares-1-all-x.smt2").read_text()
    assert {entry["verdict"] for entry in answer["paper"]} == {"not checked"}


@pytest.mark.slow
def test_a_lemma_and_a_law_appear_in_the_report(ask):
    Path("mine.py").write_text(FILE + LAW)
    ask("report --claims mine.py --out report.html")
    page = Path("report.html").read_text(encoding="utf-8")
    assert "Squares are not negative." in page
    assert "No run has &gt; m switches." in page


def test_a_law_appears_in_check_and_junit(ask):
    Path("mine.py").write_text(FILE + LAW)
    _, entry = ask("check --claims mine.py --junit j.xml")["claims"]
    assert entry["status"] == "checked"
    assert "held in 10 of 10 examples" in entry["detail"]
    assert ElementTree.parse("j.xml").find("testsuite/testcase[@name='short']") is not None


def test_own_claims_run_beside_others_and_leave_no_trace(ask):
    Path("mine.py").write_text(FILE)
    for _ in range(2):
        both = ask("check E15 squares --claims mine.py")
        assert [entry["id"] for entry in both["claims"]] == ["E15", "squares"]
    assert "no claim" in ask("check squares", 2)["error"]


def test_a_failure_names_the_command_that_repeats_it(shell):
    Path("my claims.py").write_text(FILE.replace(">= 0", "> 0"))
    code, out, _ = shell("check --claims 'my claims.py'")
    assert code == 1
    command = out.partition("Reproduce: switchbound ")[2].splitlines()[0]
    assert shell(command)[:2] == (1, out)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "cannot read mine.py"),
        ("x = 1", "has no claim"),
        ("\ndef f(:", "line 2"),
        ("\n\nimport no_such_module", "line 3: ModuleNotFoundError"),
        ("raise SystemExit(0)", "SystemExit"),
        (FILE + FILE, "two claims have the id 'squares'"),
        (FILE.replace("def squares", "def rule_forms"), "two claims have the id 'rule-forms'"),
        ("import switchbound as sb\n@sb.claim\ndef f(e): pass", "strength"),
    ],
)
def test_a_bad_file_is_refused(ask, text, cause):
    if text is not None:
        Path("mine.py").write_text(text)
    assert cause in ask("check --claims mine.py", 2)["error"]


def test_the_file_is_not_written_over(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(FILE)
    with pytest.raises(InputError, match="input"):
        check(claims=path, junit=path)
    assert path.read_text() == FILE


THREADS = """
from concurrent.futures import ThreadPoolExecutor
import switchbound as sb

def work(_):
    return [sb.check("squares rule-forms f-convex tight-cuts", claims="mine.py") for _ in range(2)]

with ThreadPoolExecutor(4) as pool:
    print(sum(suite.counts["proved"] for suites in pool.map(work, range(4)) for suite in suites))
"""


def test_four_threads_can_check_at_once(tmp_path):
    """In a process of its own, since the fault that it guards against is a crash."""
    (tmp_path / "mine.py").write_text(FILE.replace('print("chatter")', ""))
    command = [sys.executable, "-c", THREADS]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "32\n", done.stderr
