"""The work on single cases. Nothing here changes its arguments, so any thread may do it."""

import math
from typing import NamedTuple

from ...support.clock import Clock, now
from .choices import Choice, choices
from .leaves import prove
from .pattern import Pattern
from .problem import Case, Problem
from .relaxation import Iterate, improve, value
from .writing import Step, leaf_step

_COLD_PACE = 0.5  # from the first point, the multipliers have far to go
_WARM_PACE = 2.0  # after a split, the flows have
_COLD_ROUNDS = 300  # between two proofs
_WARM_ROUNDS = 120
_FIRST_ROUNDS = 50  # and then as many as before, up to the above: a large graph has a proof soon
_PROVING_AN_EDGE = 2e-5  # seconds; a guess at the time for a proof, until one has been timed
_MOST_COLD_ROUNDS = 3000  # before a case is split even though its solution is still moving
_MOST_WARM_ROUNDS = 600
_SETTLED = 0.4  # switches between the bound and the relaxation's value, at which it may be split
_MARGIN = 0.15  # by which that value must then lie above what is to be excluded
_LEAST_DROP = 0.01  # of the bound, with which a case is credited even if it has less
_CANDIDATES = 12  # of each sort of split, among which the records decide


class Setting(NamedTuple):
    """What all the cases of one tree share."""

    problem: Problem
    pattern: Pattern
    written: bool  # whether proofs are kept as text


class Solved(NamedTuple):
    """A case, and the best bound for it so far."""

    case: Case
    point: Iterate
    bound: float = math.inf  # for steering; ``upper`` is exact
    upper: float = math.inf  # a whole number, once there is a proof
    proof: Step | None = None
    choices: tuple[Choice, ...] | None = None  # None until more rounds are not worth their time
    rounds: int = 0  # spent on lowering the present ``upper``
    proving: float = 0.0  # the seconds that a proof took


def solve(setting: Setting, solved: Solved, aim: float, clock: Clock, cold: bool = False) -> Solved:
    """Lower the bound of a case until it is below ``aim``, or until the case should be split.

    The whole problem is ``cold``, and gets one batch of rounds at a call, so each gain is seen.
    """
    problem, pattern, written = setting
    relaxation = problem.relaxation(solved.case)
    pace = _COLD_PACE if cold else _WARM_PACE
    batch = min(_COLD_ROUNDS, max(_FIRST_ROUNDS, solved.rounds)) if cold else _WARM_ROUNDS
    proving = solved.proving or _PROVING_AN_EDGE * problem.graph.m
    solved = solved._replace(point=solved.point.copy(), proving=proving)
    best = None
    while clock.left() > 2 * solved.proving:
        hint = improve(
            relaxation, pattern.tied, solved.point, batch, pace, clock.earlier(2 * solved.proving)
        )
        began = now()
        leaf = prove(relaxation, pattern, hint, solved.point.vectors, clock)
        solved = solved._replace(rounds=solved.rounds + batch, proving=now() - began)
        if leaf is not None and leaf.bound < solved.bound:
            solved = solved._replace(bound=float(leaf.bound))
            if (upper := max(0, math.floor(leaf.bound))) < solved.upper:
                best = leaf
                solved = solved._replace(upper=upper)
        if solved.upper < aim:
            solved = solved._replace(rounds=solved.rounds if cold else 0)
            break
        estimate = value(relaxation, solved.point)
        settled = (
            abs(solved.bound - estimate) < _SETTLED and estimate > min(aim, solved.upper) + _MARGIN
        )
        if settled or solved.rounds >= (_MOST_COLD_ROUNDS if cold else _MOST_WARM_ROUNDS):
            found = choices(problem, solved.case, solved.point, _CANDIDATES)
            solved = solved._replace(choices=tuple(found))
            break
        if cold:
            break
    if best is not None and written:
        solved = solved._replace(proof=leaf_step(relaxation, pattern, best))
    return solved


class Trial(NamedTuple):
    """A split, its smaller cases, and how much it is worth."""

    choice: Choice
    cases: list[Solved]
    gain: float


def divide(setting: Setting, solved: Solved, choice: Choice, aim: float, clock: Clock) -> Trial:
    """Try a split. Each of its cases is solved from the point of the larger one."""
    smaller = setting.problem.divide(solved.case, choice.split)
    cases = [solve(setting, Solved(case, solved.point), aim, clock) for case in smaller]
    gap = solved.bound - aim
    # A case that falls below the aim needs no more work, so it counts double.
    drops = [2 * gap if case.upper < aim else solved.bound - case.bound for case in cases]
    return Trial(choice, cases, _gain([max(_LEAST_DROP, drop) for drop in drops]))


def _gain(drops: list[float]) -> float:
    """The g with Σ exp(−drop/g) = 1, which lets splits into few and into many cases be compared.

    If all splits were like this one, closing a gap would take about exp(gap/g) cases.
    """
    low = min(drops) / math.log(len(drops))
    high = max(drops) / math.log(len(drops))
    while high > 1.01 * low:
        middle = math.sqrt(low * high)
        if sum(math.exp(-drop / middle) for drop in drops) > 1:
            high = middle
        else:
            low = middle
    return low
