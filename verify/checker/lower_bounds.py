"""Checking the premises of a lower bound, without its graph.

docs/gadget-proofs.md has the theorems for words and for tree blocks.
"""

from decimal import ROUND_CEILING
from fractions import Fraction
from typing import Any

from . import fields
from .fields import Document, Rejected, exact, field, integer, listed, require
from .sequences import MAX_Q, admissible_pair, ln_bounds, period
from .words import require_contraction

MAX_COUNTED_Q = 4000


def _drift(p: int, q: int, depth: int) -> int:
    """The most by which the switch counts of two classes at this depth of a tree differ."""
    if q > MAX_COUNTED_Q:  # the drift is an integer below 4/(1−μ)
        return (4 * q - 1) // (q - p)
    least = [0]
    most = [0]
    for _, counts in period(p, q):
        least.append(min(counts))
        most.append(max(counts))
    most = most[:q] + [count + p for count in most[:q]]  # two periods
    gap = 1  # the root may be in the middle of a bracket
    for _ in range(depth):
        periods, rest = divmod(gap, q)
        wider = periods * p + max(most[start + rest] - least[start] for start in range(q))
        if wider == gap:
            break
        gap = wider
    return gap


def _ends(value: Any, name: str) -> list[Fraction]:
    return [exact(end, name) for end in listed(value, name, 2)]


def _rate(document: Document, key: str, name: str, share: Fraction, lam: Fraction) -> Fraction:
    """Up-degree over down-degree. Only the conflicts with this share of the inputs count."""
    rate = exact(field(document, key), key)
    require(rate > 1, "the rates must be above 1")
    require(share * rate >= (1 + lam) / 2 * (rate + 1), f"a {name} misses its threshold")
    return rate


def _require_f_between(lam: Fraction, low: Fraction, high: Fraction) -> None:
    def h(x: Fraction) -> list[Fraction]:
        """Bounds on the function that increases up to (1+λ)/(1+2λ), and is 0 at f(λ)."""
        logarithms = zip(ln_bounds(lam / (1 - x)), ln_bounds((1 + lam) / x), strict=True)
        return [(1 - x) * first + x * second for first, second in logarithms]

    is_rising = 0 < low <= high < (1 + lam) / (1 + 2 * lam)
    require(is_rising and max(h(low)) < 0 < min(h(high)), "f is not in its claimed range")


def check_lower_bound(document: Document) -> str:
    lam = fields.rule(document)
    if lam is None:
        raise Rejected("a lower bound needs a number for lambda")
    method = fields.choice(document, "method", "words", "blocks")
    p, q = admissible_pair(document, MAX_Q)
    depth = integer(field(document, "depth"), "depth", 1, 10**30)
    relays = integer(field(document, "relays"), "relays", 0, 10**30)
    if method == "words":
        require(relays == 0, "words have no relays")
        require_contraction(p, q, depth)
        construction = f"words of {depth} letters for ({p},{q})"
    else:
        needed = _drift(p, q, depth) + 1
        require(relays >= needed, f"depth {depth} needs {needed} relay layers, not {relays}")
        construction = f"tree blocks ({p},{q}) of depth {depth}"

    control = _rate(document, "control_rate", "control node", Fraction(p + q, 2 * q), lam)
    relay = _rate(document, "relay_rate", "relay", Fraction(1), lam)
    exponent, f, epsilon = fields.claim(document, "exponent", "f", "epsilon")
    low, high = _ends(exponent, "exponent")
    f_low, f_high = _ends(f, "f")
    epsilon = exact(epsilon, "epsilon")

    gain_low, gain_high = (depth * end for end in ln_bounds(Fraction(q, p)))
    logarithms = list(zip(ln_bounds(control), ln_bounds(relay), strict=True))
    require(min(logarithms[0]) > 0, "the rates are too near 1")
    cost_low, cost_high = (depth * r + relays * rho for r, rho in logarithms)
    is_enclosed = low <= gain_low / cost_high and gain_high / cost_low <= high
    require(is_enclosed, "the exponent is not in its claimed range")
    _require_f_between(lam, f_low, f_high)
    require(f_high - low <= epsilon, f"the exponent is not within {fields.show(epsilon)} of f")
    within = fields.decimal(epsilon, ROUND_CEILING)
    return f"{construction} reach an exponent within {within} of f({lam})"
