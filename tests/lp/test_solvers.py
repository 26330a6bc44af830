"""A solver is only a source of hints: it may be inexact, wrong, late or interrupted."""

import math
import random
import signal
import subprocess
import sys
import time
from fractions import Fraction

import pytest

import switchbound as sb
from switchbound.lp import adapter, branch, direct, rounding
from switchbound.lp.hint import Hint
from switchbound.lp.models import MODELS, Model
from switchbound.lp.program import Program, Row
from switchbound.lp.relaxation import Relaxation
from switchbound.support.clock import Clock

CBC = pytest.param("cbc", marks=pytest.mark.skipif(not adapter.cbc_path(), reason="no CBC"))


def accepted(answer):
    verdict = sb.verify_document(answer.document())
    assert verdict.valid, verdict.reason
    return answer


def test_a_near_integer_is_rounded_only_if_it_passes_the_exact_check():
    def rounded(limit):
        return rounding.integer_solution(Program(1, [10], [Row([0], [1], limit)]), [6.9999999])

    assert rounded(7) == [7]
    assert rounded(Fraction("6.9999999")) is None


def test_a_solvers_noise_is_rounded_away(monkeypatch):
    solve = adapter.solve

    def noisy(*arguments):
        hint = solve(*arguments)
        return Hint(hint.optimal, [x - 1e-7 for x in hint.x], hint.y)

    monkeypatch.setattr(adapter, "solve", noisy)
    answer = accepted(sb.bound("kite", "1/3", model="tight"))
    assert (answer.value, answer.status) == (11, "optimal")


@pytest.mark.parametrize("values", [(0, 0.4, 7, -3), (0,), (99,), (1, math.nan, math.inf, 1e200)])
@pytest.mark.parametrize("lp", [False, True])
@pytest.mark.parametrize(
    ("model", "optimum"), [("cps", 36), ("relaxed", 29), ("tight", 11)], ids=MODELS[:3]
)
def test_a_lying_solver_changes_no_claim(monkeypatch, model, optimum, lp, values):
    def lie(program, *_):
        draw = random.Random(1).choices
        return Hint(True, draw(values, k=len(program.ceilings)), draw(values, k=len(program.rows)))

    monkeypatch.setattr(adapter, "solve", lie)
    answer = accepted(sb.bound("kite", "1/3", model=model, lp=lp, solver="highs"))
    assert answer.upper >= optimum
    assert answer.status == "stopped" or answer.proved


def test_a_solver_that_calls_every_branch_empty_proves_nothing(monkeypatch):
    solve = Relaxation.solve

    def lie(self, box):
        return Hint(True, None, solve(self, box).y) if box else solve(self, box)

    monkeypatch.setattr(Relaxation, "solve", lie)
    assert accepted(sb.bound("path:8", "1/3", prove=True)).upper > 24


@pytest.mark.parametrize("solver", ["auto", CBC])
def test_a_time_limit_gives_a_valid_bracket(solver):
    answer = accepted(sb.bound("lesmis", "1/10", time_limit=2, solver=solver))
    assert answer.status == "stopped" and not answer.proved
    assert answer.upper == math.floor(sb.bound("lesmis", "1/10", lp=True).value)
    assert answer.value > answer.upper * Fraction(3, 4)


@pytest.mark.parametrize("options", [{}, {"lp": True}, {"prove": True}])
@pytest.mark.parametrize("model", MODELS)
def test_no_time_at_all_gives_a_valid_bracket(model, options):
    answer = sb.bound("karate", "1/3", model=model, solver="highs", time_limit=1e-9, **options)
    assert accepted(answer).status == "stopped"
    assert 0 < answer.value < answer.upper


def test_an_unfinished_tree_is_a_certificate(monkeypatch):
    monkeypatch.setattr(branch, "MAX_MULTIPLIERS", 300)
    assert 24 < accepted(sb.bound("path:8", "1/3", prove=True)).upper < 29


def test_large_programs_are_solved_in_a_child_process(monkeypatch):
    monkeypatch.setattr(adapter, "LARGE", 0)
    monkeypatch.setattr(adapter, "_formulate", None)
    answer = accepted(sb.bound("kite", "1/3", model="tight"))
    assert (answer.value, answer.upper, answer.status) == (11, 14, "optimal")


def test_fractions_that_grow_too_long_give_way_to_a_grid():
    answer = accepted(sb.bound("gnp:300,0.03,1", "0.01" + "23456789" * 4, lp=True))
    assert 0 < answer.upper - answer.value < Fraction(1, 10**15)
    assert (answer.status, answer.proved) == ("optimal", False)


def test_the_direct_method_heeds_the_clock():
    with pytest.raises(TimeoutError):
        direct.solve_directly(Model("cps", sb.graph("path:5000"), sb.Rule.of("1/3")), Clock(0))


INTERRUPTED = """
import sys
import pulp
from switchbound.lp.bound import bound

print(flush=True)
try:
    bound({}, time_limit=600, out=sys.argv[1])
except KeyboardInterrupt:
    sys.exit(130)
"""


@pytest.mark.parametrize(
    "arguments",
    [
        "'lesmis', '1/10'",
        "'ba:3000,3,1', '1/10', model='tight'",
        pytest.param("'lesmis', '1/10', solver='cbc'", marks=CBC.marks),
    ],
)
def test_ctrl_c_ends_a_solver(arguments, tmp_path):
    command = [sys.executable, "-c", INTERRUPTED.format(arguments), str(tmp_path / "out.json")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=tmp_path) as child:
        try:
            child.stdout.readline()
            time.sleep(1)
            child.send_signal(signal.SIGINT)
            assert child.wait(30) == 130  # long before its time limit
        finally:
            child.kill()
    assert not list(tmp_path.iterdir())
