"""A solver is only a source of hints: it may be inexact, wrong or late."""

import math
import random
from fractions import Fraction

import pytest

import switchbound as sb
from switchbound.lp import adapter
from switchbound.lp.certificates import branch, rounding
from switchbound.lp.certificates.program import Program, Row
from switchbound.lp.models import MODELS, Model
from switchbound.lp.solvers import direct, dispatch, highs
from switchbound.lp.solvers.hint import Hint
from switchbound.lp.solvers.relaxation import Relaxation
from switchbound.model.network import Network
from switchbound.support.clock import Clock

CBC = pytest.param("cbc", marks=pytest.mark.tools)


def accepted(answer):
    verdict = sb.verify_document(answer.document())
    assert verdict.valid, verdict.reason
    return answer


def test_a_near_integer_is_rounded_only_if_it_passes_the_exact_check():
    def rounded(limit):
        program = Program({0: 1}, [0], [10], [True], [Row([0], [1], limit)])
        return rounding.integer_solution(program, [6.9999999])

    assert rounded(7) == [7]
    assert rounded(Fraction("6.9999999")) is None


def test_a_solvers_noise_is_rounded_away(monkeypatch):
    solve = dispatch.solve

    def noisy(*arguments):
        hint = solve(*arguments)
        return Hint(hint.optimal, [x - 1e-7 for x in hint.x], hint.y)

    monkeypatch.setattr(dispatch, "solve", noisy)
    answer = accepted(sb.bound("kite", "1/3", model="tight"))
    assert answer.value == 11
    assert answer.status == "optimal"


@pytest.mark.parametrize("values", [(0, 0.4, 7, -3), (0,), (99,), (1, math.nan, math.inf, 1e200)])
@pytest.mark.parametrize("lp", [False, True])
@pytest.mark.parametrize(
    ("model", "optimum"), [("cps", 36), ("relaxed", 29), ("tight", 11)], ids=MODELS[:3]
)
def test_a_lying_solver_changes_no_claim(monkeypatch, model, optimum, lp, values):
    def lie(problem, *_):
        draw = random.Random(1).choices
        x = draw(values, k=len(problem.variables))
        y = draw(values, k=len(problem.row_names))
        return Hint(True, x, y)

    monkeypatch.setattr(dispatch, "solve", lie)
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
def test_a_time_limit_gives_valid_bounds(solver):
    answer = accepted(sb.bound("lesmis", "1/10", time_limit=2, solver=solver))
    assert answer.status == "stopped"
    assert answer.failure is None
    assert answer.timed_out
    assert answer.upper == math.floor(sb.bound("lesmis", "1/10", lp=True).value)
    assert answer.value > answer.upper * Fraction(3, 4)


@pytest.mark.parametrize("options", [{}, {"lp": True}, {"prove": True}])
@pytest.mark.parametrize("model", MODELS)
def test_no_time_at_all_gives_valid_bounds(model, options):
    answer = sb.bound("karate", "1/3", model=model, solver="highs", time_limit=1e-9, **options)
    assert accepted(answer).status == "stopped"
    assert 0 < answer.value < answer.upper
    assert "Try a longer --time-limit" in answer.advice


def test_only_an_answer_that_time_cut_short_says_so(shell, ask):
    assert "The time ran out" in shell("bound karate --lambda 1/3 --time-limit 1e-9")[1]
    assert ask("bound karate --lambda 1/3 --time-limit 1e-9")["timed_out"]
    for options in ("", "--lp", "--prove", "--model cuts"):
        whole = ask(f"bound path:8 --lambda 1/3 {options}")
        assert (whole["timed_out"], whole["advice"]) == (False, None)


def test_a_changed_program_that_time_cut_short_says_so():
    changed = sb.program("lesmis", "1/10")
    changed.problem += changed.s["Valjean"] <= 3
    assert changed.solve(time_limit=1).timed_out


def test_an_unfinished_tree_is_a_certificate(monkeypatch):
    monkeypatch.setattr(branch, "MAX_MULTIPLIERS", 300)
    answer = accepted(sb.bound("path:8", "1/3", prove=True))
    assert 24 < answer.upper < 29
    assert not answer.timed_out


@pytest.mark.parametrize(
    ("lam", "model", "value", "upper"), [("1/3", "tight", 11, 14), ("1/5", "cps", 71, 80)]
)
def test_large_programs_are_solved_in_a_worker(monkeypatch, lam, model, value, upper):
    monkeypatch.setattr(highs, "LARGE", 0)
    monkeypatch.setattr(highs, "solve_problem", None)
    monkeypatch.setattr(highs, "solve_arrays", None)
    answer = accepted(sb.bound("kite", lam, model=model))
    assert answer.value == value
    assert answer.upper == upper
    assert answer.status == "optimal"


@pytest.mark.parametrize("solver", ["highs", CBC])
def test_the_released_adapter_solves_a_models_program(solver):
    program = sb.bound("path:8", "1/3", lp=True).model.program
    relaxed = adapter.solve(program, solver, adapter.Clock.after(60))
    assert relaxed.optimal
    assert sum(relaxed.x[:8]) == pytest.approx(29.25)
    assert float(program.upper(rounding.grid_dual(relaxed.y))) == pytest.approx(29.25, abs=1e-4)
    whole = adapter.solve(program, solver, adapter.Clock.after(60), [0] * program.size)
    assert sum(whole.x[:8]) == pytest.approx(24)


def test_fractions_that_grow_too_long_give_way_to_a_grid():
    answer = accepted(sb.bound("gnp:300,0.03,1", "0.01" + "23456789" * 4, lp=True))
    assert 0 < answer.upper - answer.value < Fraction(1, 10**15)
    assert answer.status == "optimal"


def test_the_direct_method_heeds_the_clock():
    with pytest.raises(TimeoutError):
        direct.solve_directly(Model("cps", Network.of(sb.graph("path:5000"), "1/3")), Clock(0))
