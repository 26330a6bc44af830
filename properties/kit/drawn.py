"""The random cases of the kit, as Hypothesis strategies."""

import random
from collections.abc import Hashable
from fractions import Fraction

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn

from ...model.rule import Rule
from .cases import LABELS, Case, scrambled
from .networks import varied
from .options import Supported

_NODES = range(2, 15)
_MAX_DENOMINATOR = 20
_BITS_AT_ONCE = 6  # a draw costs far more than a bit, and seeded.py says why it stays below 100
_BITS = st.integers(0, 2**_BITS_AT_ONCE - 1)


@st.composite
def random_cases(draw: DrawFn, supported: Supported) -> Case:
    """Coloured graphs or networks of up to 14 nodes."""
    process = draw(st.sampled_from(supported.processes))
    if supported.rules is None:
        rule = _rule(draw, min(_MAX_DENOMINATOR, supported.max_denominator))
    else:
        rule = draw(st.sampled_from(supported.rules))
    relabel = supported.relabel and draw(st.booleans())
    thin = draw(st.booleans())
    n = draw(st.integers(_NODES.start, min(_NODES[-1], supported.max_nodes or _NODES[-1])))
    edges = _subset(draw, [(u, v) for v in range(n) for u in range(v)])
    if thin:
        edges = _subset(draw, edges)
    colours: dict[Hashable, int] = dict(enumerate(_bits(draw, n)))
    case = Case(range(n), edges, colours, str(rule), process)
    if supported.features:
        case = varied(case, supported, random.Random(draw(_BITS) << _BITS_AT_ONCE | draw(_BITS)))
    if relabel:
        return scrambled(case, draw(st.sampled_from(LABELS)), random.Random(draw(_BITS)))
    return case


def _rule(draw: DrawFn, max_denominator: int) -> Rule:
    q = draw(st.integers(2, max_denominator))
    numerators = st.integers(1, q - 1)
    return Rule(Fraction(min(draw(numerators), draw(numerators)), q))  # a small λ: a longer run


def _bits(draw: DrawFn, count: int) -> list[int]:
    numbers = [draw(_BITS) for _ in range(0, count, _BITS_AT_ONCE)]
    return [number >> place & 1 for number in numbers for place in range(_BITS_AT_ONCE)][:count]


def _subset(draw: DrawFn, pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    return [pair for pair, kept in zip(pairs, _bits(draw, len(pairs)), strict=True) if kept]
