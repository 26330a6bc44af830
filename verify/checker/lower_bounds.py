"""Checking the premises of the tree-block theorem (docs/theorem.md), without its graph."""

from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from operator import sub
from typing import Any

from . import fields
from .fields import Document, Rejected, exact, field, integer, listed, require
from .gadgets import admissible_pair, period

MAX_Q = 10**15
MAX_COUNTED_Q = 4000
_CONTEXT = Context(prec=80)


def _ln(x: Fraction) -> tuple[Fraction, Fraction]:
    """Decimal's division and ln are correctly rounded, so the padding is far above the error."""
    near = Fraction(_CONTEXT.ln(_CONTEXT.divide(Decimal(x.numerator), Decimal(x.denominator))))
    return near - Fraction(1, 10**60), near + Fraction(1, 10**60)


def _drift(p: int, q: int, depth: int) -> int:
    """The most by which the switch counts of two classes at this depth of a tree differ."""
    if q > MAX_COUNTED_Q:  # Lemma 4: the drift is an integer below 4/(1−μ)
        return (4 * q - 1) // (q - p)
    least, most = [0], [0]
    for _, counts in period(p, q):
        least.append(min(counts))
        most.append(max(counts))
    most = most[:q] + [count + p for count in most[:q]]
    gap = 1  # the root may be in the middle of a bracket
    for _ in range(depth):
        periods, rest = divmod(gap, q)
        gap, before = periods * p + max(map(sub, most[rest : rest + q], least)), gap
        if gap == before:
            break
    return gap


def _ends(value: Any, name: str) -> list[Fraction]:
    return [exact(end, name) for end in listed(value, name, 2)]


def check_lower_bound(document: Document) -> str:
    lam = fields.rule(document)
    if lam is None:
        raise Rejected("a lower bound needs a number for lambda")
    fields.choice(document, "method", "blocks")
    p, q = admissible_pair(document, MAX_Q)
    depth = integer(field(document, "depth"), "depth", 1, 10**30)
    relays = integer(field(document, "relays"), "relays", 1, 10**30)
    needed = _drift(p, q, depth) + 1
    require(relays >= needed, f"depth {depth} needs {needed} relay layers, not {relays}")

    # A rate is up-degree over down-degree. Only the inputs' conflicts are counted on.
    control, relay = (exact(field(document, key), key) for key in ("control_rate", "relay_rate"))
    require(control > 1 and relay > 1, "the rates must be above 1")
    for name, share, rate in (
        ("control node", Fraction(p + q, 2 * q), control),
        ("relay", 1, relay),
    ):
        require(share * rate >= (1 + lam) / 2 * (rate + 1), f"a {name} misses its threshold")

    claimed = fields.claim(document, "exponent", "f", "epsilon")
    (low, high), (f_low, f_high) = _ends(claimed[0], "exponent"), _ends(claimed[1], "f")
    gain, r, rho = _ln(Fraction(q, p)), _ln(control), _ln(relay)
    require(min(r[0], rho[0]) > 0, "the rates are too near 1")
    ends = [depth * gain[i] / (depth * r[1 - i] + relays * rho[1 - i]) for i in (0, 1)]
    require(low <= ends[0] and ends[1] <= high, "the exponent is not in its claimed enclosure")

    def h(x: Fraction, side: int) -> Fraction:
        """Increases up to (1+λ)/(1+2λ), and is 0 at f(λ)."""
        return (1 - x) * _ln(lam / (1 - x))[side] + x * _ln((1 + lam) / x)[side]

    inside = 0 < f_low <= f_high < (1 + lam) / (1 + 2 * lam) and h(f_low, 1) < 0 < h(f_high, 0)
    require(inside, "f is not in its claimed enclosure")
    epsilon = exact(claimed[2], "epsilon")
    require(f_high - low <= epsilon, f"the exponent is not within {fields.show(epsilon)} of f")
    return (
        f"tree blocks ({p},{q}) of depth {depth} reach an exponent within "
        f"{fields.decimal(epsilon, ROUND_CEILING)} of f({lam})"
    )


KINDS = {"lower-bound": check_lower_bound}
