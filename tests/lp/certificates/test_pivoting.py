"""The exact method ends in a proof from any basis, however poor."""

import random
from collections import Counter
from fractions import Fraction

import pytest
from flint import fmpq

from switchbound.lp.certificates.equations import SingularError, dot, solve_equations
from switchbound.lp.certificates.exact_lp import ExactLP
from switchbound.lp.certificates.pivoting import Empty, Optimum, pivot
from switchbound.lp.certificates.program import Program, Row
from switchbound.lp.solvers.relaxation import Basis
from switchbound.support.clock import Clock


def random_program(rng, noise=0):
    """With noise, the numbers differ from whole ones by less than a solver can see."""

    def number():
        return rng.randint(-3, 3) + noise * rng.randint(-1, 1)

    size = rng.randint(1, 5)
    rows = [Row(range(size), [number() for _ in range(size)], number()) for _ in range(5)]
    floors = [rng.choice([None, 0, 0, -2]) for _ in range(size)]
    ceilings = [rng.choice([None, None, 0, 3]) for _ in range(size)]
    objective = {j: weight for j in range(size) if (weight := number())}
    return Program(objective, floors, ceilings, [False] * size, rows[: rng.randint(0, 5)])


def assert_proved(program, outcome):
    if isinstance(outcome, Optimum):
        assert program.feasible(outcome.x)
        assert program.proves(outcome.dual) == program.value(outcome.x)
    elif isinstance(outcome, Empty):
        assert program.refutes(outcome.dual, {})
    else:
        step = outcome.direction
        assert program.value(step) > 0
        for row in program.rows:
            assert sum(w * step[j] for j, w in zip(row.columns, row.weights, strict=True)) <= 0
        for low, high, move in zip(program.floors, program.ceilings, step, strict=True):
            assert low is None or move >= 0
            assert high is None or move <= 0


def test_from_a_random_basis():
    outcomes = Counter()
    for seed in range(400):
        rng = random.Random(seed)
        program = random_program(rng)
        tight = rng.randint(0, min(program.size, len(program.rows)))
        held = rng.sample(range(program.size), program.size - tight)
        basis = Basis(rng.sample(range(len(program.rows)), tight), held[::2], held[1::2])
        outcome = pivot(program, {}, basis, Clock())
        assert_proved(program, outcome)
        outcomes[type(outcome)] += 1
    assert len(outcomes) == 3
    assert min(outcomes.values()) > 50


def test_where_the_solver_cannot_tell_the_numbers_apart():
    for seed in range(200):
        program = random_program(random.Random(seed), Fraction(1, 10**20))
        assert_proved(program, ExactLP(program, Clock()).solve({}))


def test_equations():
    sides = [{0: fmpq(1), 1: fmpq(2)}, {1: fmpq(1), 2: fmpq(3)}, {0: fmpq(5), 2: fmpq(1)}]
    values = [fmpq(1), fmpq(0), fmpq(1, 7)]
    x = solve_equations(sides, values, Clock())
    assert [dot(side, x) for side in sides] == values
    with pytest.raises(SingularError):
        solve_equations([*sides[:2], {0: fmpq(1), 2: fmpq(-6)}], values, Clock())
