"""From a solver's floats to exact solutions and exact multipliers."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...model.cps import Amount, plain
from ..models import Model
from .program import MAX_DENOMINATOR, Dual, Program

_GRID = 10**12  # finer than any solver's tolerance
_NOISE = 1e-9  # a smaller float stands for 0
_ABSURD = 1e100  # a larger float is no number at all
_TOLERANCE = 1e-7  # what solvers allow themselves
_DENOMINATORS = (1, 100, 10**4, 10**6)


def _simple(value: float) -> Amount:
    """The simplest fraction that the float may stand for."""
    if not _NOISE < abs(value) < _ABSURD:
        return 0
    exact = Fraction(value)
    for largest in _DENOMINATORS:
        guess = exact.limit_denominator(largest)
        # There are more fractions with a large denominator, so they must come closer.
        if abs(guess - exact) < _TOLERANCE * max(1, abs(value)) / math.sqrt(largest):
            break
    return plain(guess)


def simple_fractions(hint: Sequence[float]) -> list[Amount] | None:
    """The simplest fractions, unless a certificate could not hold their common denominator."""
    simple = {}
    common = 1
    for value in dict.fromkeys(hint):
        simple[value] = _simple(value)
        common = math.lcm(common, simple[value].denominator)
        if common > MAX_DENOMINATOR:
            return None
    return [simple[value] for value in hint]


def _non_negative(hint: Sequence[float]) -> list[float]:
    return [value if value > 0 else 0.0 for value in hint]


def _grid_steps(value: float, grid: int) -> int:
    return round(value * grid) if 0 < value < _ABSURD else 0


def integer_solution(program: Program, hint: Sequence[float]) -> list[Amount] | None:
    """The nearest integers, if they are a solution. The hint may have further variables."""
    if not all(map(math.isfinite, hint)):
        return None
    x: list[Amount] = [round(value) for value in hint[: program.size]]
    return x if program.feasible(x) else None


def rational_solution(model: Model, hint: Sequence[float]) -> list[Amount]:
    """A solution near the hint: simple fractions if they fit, else a repaired point on a grid."""
    simple = simple_fractions(_non_negative(hint))
    if simple is not None and model.program.feasible(simple):
        return simple
    steps = [_grid_steps(value, _GRID) for value in hint]
    for v in range(model.graph.n):
        _repair_node(model, steps, v)
    on_grid = {k: Fraction(k, _GRID) for k in set(steps)}
    factor = math.floor(model.program.shrinkage([on_grid[k] for k in steps]) * _GRID)
    shrunk = {k: Fraction(k * factor, _GRID**2) for k in on_grid}
    return [shrunk[k] for k in steps]


def _repair_node(model: Model, steps: list[int], v: int) -> None:
    """Mend the rows whose limit is 0, which shrinking the whole solution cannot mend."""
    cost = model.costs[v]
    arcs = model.arcs[v].values()
    s = steps[v] = min(steps[v], model.most_switches[v] * _GRID)
    for j in arcs:
        steps[j] = min(steps[j], model.weights[j] * s)
    total = sum(steps[j] for j in arcs)
    if model.counts_removals:
        missing = max(0, int(cost.removed) * s - total)
        for j in arcs:
            added = min(missing, s - steps[j])
            steps[j] += added
            missing -= added
    else:
        excess = max(0, total - math.floor(cost.spare * s + cost.half_gap * _GRID))
        for j in arcs:
            taken = min(excess, steps[j])
            steps[j] -= taken
            excess -= taken


def simple_dual(hint: Sequence[float]) -> Dual | None:
    """Multipliers rounded to simple fractions, unless a certificate could not hold them."""
    simple = simple_fractions(_non_negative(hint))
    return None if simple is None else {i: y for i, y in enumerate(simple) if y}


def grid_dual(hint: Sequence[float], grid: int = _GRID) -> Dual:
    """Multipliers rounded to a grid."""
    steps = {i: _grid_steps(y, grid) for i, y in enumerate(hint) if y > 0}
    return {i: Fraction(k, grid) for i, k in steps.items() if k}


def duals(hint: Sequence[float], heaviest: int = 1) -> Iterator[Dual]:
    """Roundings of the multipliers to choose from. The heavier the edges, the smaller they are."""
    simple = simple_dual(hint)
    if simple is not None:
        yield simple
    yield grid_dual(hint, _GRID * heaviest)
