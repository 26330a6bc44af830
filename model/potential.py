"""The edge potential P(c) = c^(1/f(λ)), compared rigorously."""

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TypeAlias

from flint import ctx

from ..support.arguments import whole
from ..support.errors import InputError, LimitError
from . import exponent
from .cps import Amount, exact_amount
from .intervals import Ball, Enclosure, ball, precision, sign
from .rule import Lambda, proportional

Loads: TypeAlias = Iterable[Amount] | Mapping[Amount, int]
"""The values of c on some edges: a list of them, or a count of edges for each value."""


_MAX_BITS = 10**6


def _counted(loads: Loads) -> Counter[Amount]:
    counts = Counter(loads).items()
    exact = Counter({exact_amount(c): whole("count", count, 0) for c, count in counts})
    if min(exact, default=0) < 0:
        raise InputError(f"c={min(exact)} is not allowed: an edge carries at least 0")
    return exact


def _total(loads: Counter[Amount], lam: Fraction) -> Ball:
    power = 1 / exponent.f_enclosure(lam, ctx.prec).ball()
    return sum((count * ball(c) ** power for c, count in loads.items() if c), ball(0))


def potential(loads: Loads, lam: Lambda) -> Enclosure:
    """The total potential of some edges. An edge that carries c has the potential c^(1/f(λ)).

    Parameters
    ----------
    loads
        The values of c: a list of them, or a mapping from each value to its number of edges.
    lam
        λ.

    Examples
    --------
    >>> round(float(sb.potential([1, 2], "1/3")), 6)  # 1³ + 2³
    9.0
    """
    with precision(96):
        total = _total(_counted(loads), proportional(lam))
        if not total.is_zero() and not abs(total.log()) < _MAX_BITS * ball(2).log():
            raise LimitError(f"this potential has more than {_MAX_BITS:,} bits: compare it instead")
        return Enclosure.of(total)


def compare_potential(left: Loads, right: Loads, lam: Lambda) -> int:
    """−1, 0 or 1 as the potential of ``left`` is below, equal to or above that of ``right``.

    Where 1/f is an integer, as at λ = 1/3, this is rational arithmetic and decides equality.
    Elsewhere equal terms cancel first; a tie that remains raises ``UndecidedError``.

    Parameters
    ----------
    left, right
        Loads, as ``potential`` takes them.
    lam
        λ.

    Examples
    --------
    >>> sb.compare_potential({1: 8}, [2], "1/3")  # 8·1³ = 2³
    0
    """
    exact = proportional(lam)
    net = _counted(left)
    net.subtract(_counted(right))
    f = exponent.f_enclosure(exact)
    if f.lower == f.upper and f.lower.numerator == 1:
        difference = sum(count * c**f.lower.denominator for c, count in net.items())
        if difference == 0:
            return 0
        return 1 if difference > 0 else -1
    only_left = +net
    only_right = -net
    return sign(
        lambda: _total(only_left, exact) - _total(only_right, exact), "a comparison of potentials"
    )
