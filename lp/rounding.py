"""From a solver's floats to exact solutions and exact multipliers."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..model.cps import Amount
from .models import Model
from .program import MAX_DENOMINATOR, Dual, Program

_GRID = 10**12


def _simple(value: float) -> Amount:
    """The simplest fraction that the float may stand for."""
    if not 1e-9 < value < 1e100:
        return 0
    exact = Fraction(value)
    for limit in (1, 100, 10**4, 10**6):
        guess = exact.limit_denominator(limit)
        if abs(guess - exact) < 1e-7 * max(1, value) / math.sqrt(limit):
            break
    return guess.numerator if guess.denominator == 1 else guess


def _all_simple(hint: Sequence[float]) -> list[Amount] | None:
    """The simplest fractions, unless a certificate could not hold their common denominator."""
    simple, common = {}, 1
    for value in dict.fromkeys(hint):
        simple[value] = _simple(value)
        common = math.lcm(common, simple[value].denominator)
        if common > MAX_DENOMINATOR:
            return None
    return [simple[value] for value in hint]


def _steps(value: float, grid: int) -> int:
    return round(value * grid) if 0 < value < 1e100 else 0


def integer_solution(program: Program, hint: Sequence[float]) -> list[Amount] | None:
    """The nearest integers, if they are a solution."""
    if not all(map(math.isfinite, hint)):
        return None
    x: list[Amount] = [round(value) for value in hint[: len(program.ceilings)]]
    return x if program.feasible(x) else None


def rational_solution(model: Model, hint: Sequence[float]) -> list[Amount]:
    """A solution near the hint: simple fractions if they fit, else a repaired point."""
    program, simple = model.program, _all_simple(hint)
    if simple is not None and program.feasible(simple):
        return simple
    steps = [_steps(value, _GRID) for value in hint]
    for v, around in enumerate(model.arcs):
        _repair_node(model, steps, v, list(around.values()))
    fractions = {k: Fraction(k, _GRID) for k in set(steps)}
    factor = math.floor(program.shrinkage([fractions[k] for k in steps]) * _GRID)
    fractions = {k: Fraction(k * factor, _GRID**2) for k in fractions}
    return [fractions[k] for k in steps]


def _repair_node(model: Model, x: list[int], v: int, arcs: list[int]) -> None:
    """Mend the rows whose limit is 0, which shrinking the whole solution cannot mend."""
    waste, spare = model.costs[v]
    s = x[v] = min(x[v], model.program.ceilings[v] * _GRID)
    for j in arcs:
        x[j] = min(x[j], s)
    total = sum(x[j] for j in arcs)
    missing = max(0, int(waste + spare) * s - total) if model.counts_removals else 0
    excess = 0 if model.counts_removals else max(0, total - math.floor(spare * s))
    for j in arcs:
        more, less = min(missing, s - x[j]), min(excess, x[j])
        x[j] += more - less
        missing, excess = missing - more, excess - less


def grid_dual(hint: Sequence[float], grid: int = _GRID) -> Dual:
    """Multipliers rounded to a grid. Any non-negative ones give a valid bound."""
    return {i: Fraction(k, grid) for i, y in enumerate(hint) if y > 0 and (k := _steps(y, grid))}


def duals(hint: Sequence[float]) -> Iterator[Dual]:
    """Roundings of the multipliers to choose from."""
    if (simple := _all_simple(hint)) is not None:
        yield {i: y for i, y in enumerate(simple) if y}
    yield grid_dual(hint)
