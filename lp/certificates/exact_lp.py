"""The exact answer to any linear program, with a solver doing most of the work.

A model's own programs can round freely, since every variable has a ceiling to charge the error
to. A program that a user has changed may have open ranges and equations, and then cannot.
"""

from dataclasses import replace

from ...support.clock import Clock
from ..solvers.hint import Hint
from ..solvers.relaxation import Relaxation
from .pivoting import Empty, LPAnswer, Optimum, Ray, pivot
from .program import Box, Program, Row
from .rounding import simple_dual, simple_fractions


class ExactLP:
    """A program without integrality, to be solved exactly within boxes."""

    def __init__(self, program: Program, clock: Clock) -> None:
        self.program = program
        self.relaxation = Relaxation(program, clock)
        self._clock = clock

    def solve(self, box: Box, hint: Hint | None = None) -> LPAnswer:
        """Solve within the box. Raises ``UndecidedError`` if the clock runs out."""
        if self.program.is_empty(box):
            return Empty({})
        if hint is not None and (outcome := self._rounded(box, hint)):
            return outcome
        hint = self.relaxation.solve(box)
        if outcome := self._rounded(box, hint):
            return outcome
        # Where the solver has found no optimum, its basis can be far from a proof of that.
        if hint.x is None and (outcome := self._emptiness(box) or self._ray(box)):
            return outcome
        return pivot(self.program, box, self.relaxation.basis(), self._clock)

    def _rounded(self, box: Box, hint: Hint) -> LPAnswer | None:
        """The outcome, if the solver's floats stand for simple fractions."""
        dual = simple_dual(hint.y or ())
        if dual is None:
            return None
        if hint.x is None:
            return Empty(dual) if self.program.refutes(dual, box) else None
        x = simple_fractions(hint.x)
        if x is None or not self.program.feasible(x, box):
            return None
        return Optimum(x, dual) if self.program.proves(dual, box) == self.program.value(x) else None

    def _emptiness(self, box: Box) -> Empty | None:
        """Let every row be overstepped by t. If t cannot be 0, the multipliers say why."""
        program = self.program
        t = program.size
        elastic = Program(
            objective={t: -1},
            floors=[*program.floors, 0],
            ceilings=[*program.ceilings, None],
            integers=[False] * (t + 1),
            rows=[Row([*row.columns, t], [*row.weights, -1], row.limit) for row in program.rows],
        )
        best = self._optimum(elastic, box)
        return Empty(best.dual) if best.x[t] > 0 else None

    def _ray(self, box: Box) -> Ray | None:
        """The best direction within the unit cube that no row and no range ever stops."""
        ranges = [self.program.range_in(box, j) for j in range(self.program.size)]
        directions = replace(
            self.program,
            floors=[-1 if low is None else 0 for low, _ in ranges],
            ceilings=[1 if high is None else 0 for _, high in ranges],
            rows=[row._replace(limit=0) for row in self.program.rows],
            constant=0,
        )
        best = self._optimum(directions, {})
        return Ray(best.x) if directions.value(best.x) > 0 else None

    def _optimum(self, program: Program, box: Box) -> Optimum:
        """Solve a program that is known to have an optimum."""
        relaxation = Relaxation(program, self._clock)
        relaxation.solve(box)
        outcome = pivot(program, box, relaxation.basis(), self._clock)
        assert isinstance(outcome, Optimum)
        return outcome
