"""The families of lower-bound graphs, their exponents, and the choice among them."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ...support.errors import InputError, LimitError, quote
from ..exponent import f_enclosure, lambda_from_mu, rates
from ..intervals import Enclosure, ball, precision
from ..sequences import Pair

METHODS = ("levels", "mixed", "relays", "blocks")
MAX_COUNTED_Q = 4000
"""Above this q, a block takes its relays from the bound on the drift, not from the drift itself."""


def drift(pair: Pair, depth: int) -> int:
    """The most by which two switch counts at this depth of a tree differ (docs/theorem.md)."""
    q, b, gap = pair.q, pair.b, 1
    for _ in range(depth):
        wider = max(
            gap + behind - (a + gap * b) // q - (a + gap * b + b) // q
            for behind, a in enumerate((0, 1, b + 1))
        )
        if wider == gap:
            break
        gap = wider
    return gap


@dataclass(frozen=True)
class Family:
    """The graphs of one method for a λ and a pair. Only ``blocks`` has a ``depth``."""

    method: str
    lam: Fraction
    pair: Pair
    depth: int = 1

    def __post_init__(self) -> None:
        if self.pair.mu <= self.lam:
            raise InputError(
                f"the pair {self.pair} cannot serve lambda={self.lam}: it needs p/q > lambda"
            )
        if self.method == "levels" and self.pair.late():
            raise InputError(
                f"the pair {self.pair} has no shift, which method='levels' needs: "
                "choose mixed, relays or blocks"
            )

    @property
    def control_rate(self) -> Fraction:
        """r: the least ratio of up-degree to down-degree for a control node."""
        return (1 + self.lam) / (self.pair.mu - self.lam)

    @property
    def relay_rate(self) -> Fraction:
        """ρ: the same for a relay."""
        return (1 + self.lam) / (1 - self.lam)

    @cached_property
    def relays(self) -> int:
        """R: the relay layers of a tree block. One allows for a chain's first colours."""
        if self.pair.q > MAX_COUNTED_Q:
            return math.ceil(4 / (1 - self.pair.mu))
        return drift(self.pair, self.depth) + 1

    @property
    def shift(self) -> list[int]:
        """The shifted numbers of a level."""
        return [] if self.method == "relays" else self.pair.standard_shift()

    @property
    def relayed(self) -> range:
        """The letters of a level that reach the next one through relays."""
        return range(1, self.pair.q + 1) if self.method == "relays" else self.pair.late()

    @property
    def factor(self) -> Fraction:
        """The ideal growth in switches from one level or block to the next."""
        return (1 / self.pair.mu) ** self.depth

    @cached_property
    def exponent(self) -> Enclosure:
        """The e for which the family has about n^(1+e) switches, up to logarithms."""
        with precision(256):
            if self.method == "blocks":
                extra = ball(Fraction(self.relays, self.depth)) * ball(self.relay_rate).log()
            else:
                share = Fraction(len(self.relayed), self.pair.q)
                extra = ball(1 + share * (self.relay_rate - 1)).log()
            cost = ball(self.control_rate).log() + extra
            return Enclosure.of(ball(1 / self.pair.mu).log() / cost)


def best_family(lam: Fraction, pair: Pair) -> Family:
    """The best family that is small enough to replay: ``levels`` if there is a shift."""
    return Family("mixed" if pair.late() else "levels", lam, pair)


def suitable_lambda(pair: Pair) -> Fraction:
    """A short λ for which p/q is nearly the optimal rate, or μ/2 where it is optimal for none."""
    if pair.mu <= Fraction(27847, 100000):
        return pair.mu / 2
    ideal = lambda_from_mu(pair.mu).lower
    slack = min(ideal, pair.mu - ideal) / 200
    return simplest_between(ideal - slack, ideal + slack)


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of least denominator from ``low`` to ``high``, both positive."""
    if math.ceil(low) <= high:
        return Fraction(math.ceil(low))
    whole = math.floor(low)
    return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole))


def pairs_near(lam: Fraction, max_q: int) -> list[Pair]:
    """For each denominator, the admissible pairs on both sides of μ(λ), in order of q."""
    mu = rates(lam, f_enclosure(lam))[1].lower
    ratios = {(p, q) for q in range(2, max_q + 1) for p in (int(mu * q), int(mu * q) + 1)}
    pairs = {Pair.of(p, q) for p, q in ratios if lam * q < p < q}
    found = sorted((pair for pair in pairs if pair.q <= max_q), key=lambda pair: (pair.q, pair.p))
    if not found:
        raise LimitError(
            f"lambda={quote(str(lam))} is too near 1: no pair with q <= {max_q} has p/q > lambda"
        )
    return found


def ideal_exponent(lam: Fraction, pair: Pair) -> float:
    """What the pair would reach without any relay. It only guides choices."""
    return math.log(1 / pair.mu) / math.log((1 + lam) / (pair.mu - lam))


def pair_for(lam: Fraction, max_q: int) -> Pair:
    """The first pair whose ideal exponent is within 0.1% of f(λ), or else the best."""
    enough = 0.999 * float(f_enclosure(lam))
    return max(pairs_near(lam, max_q), key=lambda pair: min(enough, ideal_exponent(lam, pair)))
