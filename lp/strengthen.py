"""An integer program in the form that solvers finish fastest.

It has the same integer solutions. No certificate depends on it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from ..model.cps import Amount
from ..model.rule import Rule
from .direct import Prices
from .models import Model
from .program import Program, Row


def coarsened(model: Model) -> Model:
    """The model at the simplest λ that has the same integer solutions.

    In integers, conditions 1, 1R and 2 all read λ·k ≤ j with k = deg·s. So λ may rise to the next
    fraction whose denominator is at most the largest k. A solver cannot tell 0.33333334 from 1/3,
    but it can tell that fraction from 1/3.
    """
    lam = model.rule.lam
    if lam is None or model.counts_removals:
        return model
    most = max(len(arcs) * s for arcs, s in zip(model.arcs, model.program.ceilings, strict=False))
    if lam.denominator <= most or not most:
        return model
    near = lam.limit_denominator(most)
    if near < lam:  # its right neighbour c/d in the Farey sequence has b·c − a·d = 1
        a, b = near.numerator, near.denominator
        d = most - (most + pow(a, -1, b)) % b
        near = Fraction((1 + a * d) // b, d)
    return replace(model, rule=Rule(near))


def rounding_cuts(model: Model, prices: Prices) -> Iterator[Row]:
    """Mixed-integer rounding of condition 1, for the outputs to the j dearest neighbours.

    Those carry X ≤ j·s, and X + waste·s ≤ deg + c_in. With deg = a·(waste + j) + rest, every
    whole s has X ≤ j·a + (rest − waste)·(s − a) + c_in.
    """
    for v in prices.order:
        (waste, spare), arcs = model.costs[v], model.arcs[v]
        inputs = [model.arcs[u][v] for u in arcs]
        outputs = [arcs[u] for u in sorted(arcs, key=prices.y.__getitem__, reverse=True)]
        choices = [(j, outputs[:j]) for j in range(min(math.ceil(spare), 8))]
        for j, chosen in [(spare, outputs), *choices]:
            a, rest = divmod(len(arcs), waste + j)
            if rest:
                weights = [*[1] * len(chosen), *[-1] * len(inputs), waste - rest]
                yield Row([*chosen, *inputs, v], weights, (j + waste - rest) * a)


def whole_rows(program: Program, x: Sequence[Amount]) -> tuple[Program, list[Amount]]:
    """Give each fractional multiple of s an integer variable, on which a solver can branch.

    Returns the new program, and the solution ``x`` extended to it.
    """
    ceilings, extended, rows = list(program.ceilings), list(x), []
    for row in program.rows:
        v, weight = row.columns[-1], row.weights[-1]
        if weight.denominator == 1:
            rows.append(row)
            continue
        new, side = len(ceilings), 1 if weight > 0 else -1
        ceilings.append(math.ceil(side * weight * ceilings[v]))
        extended.append(side * math.ceil(weight * x[v]))
        rows.append(Row((v, new), (weight, -side), 0))
        rows.append(Row([*row.columns[:-1], new], [*row.weights[:-1], side], row.limit))
    return Program(program.counted, ceilings, rows), extended
