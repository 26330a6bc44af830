"""From a solver's floats to exact solutions and exact multipliers."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from ..model.cps import Amount
from .models import Model
from .program import Dual, Program, common_denominator

_GRID = 10**12


@lru_cache(maxsize=4096)
def _simple(value: float) -> Amount:
    """The simplest fraction that the float may stand for."""
    if not math.isfinite(value) or value <= 0:
        return 0
    exact = Fraction(value)
    for limit in (1, 100, 10**4, 10**6):
        guess = exact.limit_denominator(limit)
        if abs(guess - exact) < 1e-7 * max(1, value) / math.sqrt(limit):
            break
    return guess.numerator if guess.denominator == 1 else guess


def _on_grid(value: float, grid: int = _GRID) -> Fraction:
    return Fraction(round(value * grid), grid) if math.isfinite(value) and value > 0 else Fraction()


def integer_solution(program: Program, hint: Sequence[float]) -> list[Amount] | None:
    """The nearest integers, if they are a solution."""
    if not all(map(math.isfinite, hint)):
        return None
    x: list[Amount] = [round(value) for value in hint[: len(program.ceilings)]]
    return x if program.feasible(x) else None


def rational_solution(model: Model, hint: Sequence[float]) -> list[Amount]:
    """A solution near the hint: simple fractions if they fit, else a repaired point."""
    program = model.program
    x = [_simple(value) for value in hint]
    if common_denominator(x) and program.feasible(x):
        return x
    x = [_on_grid(value) for value in hint]
    for v, around in enumerate(model.arcs):
        _repair_node(model, x, v, list(around.values()))
    factor = Fraction(math.floor(program.shrinkage(x) * _GRID), _GRID)
    return [value * factor for value in x]


def _repair_node(model: Model, x: list[Amount], v: int, arcs: list[int]) -> None:
    """Mend the rows whose limit is 0, which shrinking the whole solution cannot mend."""
    waste, spare = model.costs[v]
    s = x[v] = min(x[v], model.program.ceilings[v])
    for j in arcs:
        x[j] = min(x[j], s)
    total = sum(x[j] for j in arcs)
    missing = max(0, (waste + spare) * s - total) if model.counts_removals else 0
    excess = 0 if model.counts_removals else max(0, total - spare * s)
    for j in arcs:
        more, less = min(missing, s - x[j]), min(excess, x[j])
        x[j] += more - less
        missing, excess = missing - more, excess - less


def grid_dual(hint: Sequence[float], grid: int = _GRID) -> Dual:
    """Multipliers rounded to a grid. Any non-negative ones give a valid bound."""
    return {i: y for i, value in enumerate(hint) if value > 0 and (y := _on_grid(value, grid))}


def best_dual(program: Program, hint: Sequence[float]) -> Dual:
    """The better of two roundings of the multipliers."""
    simple = {i: y for i, value in enumerate(hint) if (y := _simple(value))}
    options = [simple] if common_denominator(simple.values()) else []
    return min([*options, grid_dual(hint)], key=program.upper)
