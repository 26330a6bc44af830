"""The families of lower-bound graphs, their exponents, and the choice among them."""

import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias, get_args

from ..model.exponent import f_enclosure, lambda_from_mu, rates
from ..model.intervals import Enclosure, ball, precision
from ..model.sequences import Pair
from ..support.errors import InputError, LimitError, quote

Method: TypeAlias = Literal["levels", "mixed", "relays", "blocks", "words"]
METHODS: tuple[Method, ...] = get_args(Method)

MAX_COUNTED_Q = 4000
"""Above this q, a block takes its relays from the bound on the drift, not from the drift itself."""

_USUAL_Q = 100
_LEAST_OPTIMAL_MU = Fraction(27847, 100000)  # μ(λ) falls to 0.27846… as λ goes to 0


def drift(pair: Pair, depth: int) -> int:
    """The most by which two switch counts at this depth of a tree differ.

    docs/gadget-proofs.md bounds it, given that c brackets hold each input within 2 of μ·c times.
    That is so because an input misses bracket j+1 exactly when it lies, modulo q, in [(j−1)·b, j·b)
    or in [(j−2)·b, (j−1)·b). For j < c, the intervals of each kind tile c·b consecutive integers,
    which meet the input's residue a number of times that is less than 1 from c·b/q.
    """
    q = pair.q
    b = pair.b
    gap = 1
    for _ in range(depth):
        # The widest gap starts where the slower input misses none, one or both of two brackets.
        wider = max(
            gap + missed - (phase + gap * b) // q - (phase + gap * b + b) // q
            for missed, phase in enumerate((0, 1, b + 1))
        )
        if wider == gap:
            break
        gap = wider
    return gap


def contracting_length(pair: Pair) -> int:
    """The least K with κ^K ≤ 1/8, where κ = 1 − (1−μ)/8. Words of K letters always run."""
    with precision(256):
        kappa = ball(1 - (1 - pair.mu) / 8)
        return math.ceil(Enclosure.of(ball(8).log() / -kappa.log()).upper)


@dataclass(frozen=True)
class Family:
    """The graphs of one method for a λ and a pair.

    ``depth`` is the depth of a tree for ``blocks``, and the length of the words for ``words``.
    """

    method: Method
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
                "choose words, mixed, relays or blocks"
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
        if self.method == "words":
            return 0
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
        if self.method == "words":
            return range(0)
        return range(1, self.pair.q + 1) if self.method == "relays" else self.pair.late()

    @property
    def factor(self) -> Fraction:
        """The ideal growth in switches from one level or block to the next."""
        return (1 / self.pair.mu) ** (self.depth if self.method == "blocks" else 1)

    @cached_property
    def exponent(self) -> Enclosure:
        """The e for which the family has about n^(1+e) switches.

        Words have Ω(n^(1+e)). The other methods lose a power of log n.
        """
        with precision(256):
            if self.method == "blocks":
                extra = ball(Fraction(self.relays, self.depth)) * ball(self.relay_rate).log()
            else:
                share = Fraction(len(self.relayed), self.pair.q)
                extra = ball(1 + share * (self.relay_rate - 1)).log()
            cost = ball(self.control_rate).log() + extra
            return Enclosure.of(ball(1 / self.pair.mu).log() / cost)


def best_family(lam: Fraction, pair: Pair) -> Family:
    """The best family on the paper's wiring: ``levels`` if there is a shift, else ``mixed``."""
    return Family("mixed" if pair.late() else "levels", lam, pair)


def suitable_lambda(pair: Pair) -> Fraction:
    """A short λ for which p/q is nearly the optimal rate, or μ/2 where it is optimal for none."""
    if pair.mu <= _LEAST_OPTIMAL_MU:
        return pair.mu / 2
    ideal = lambda_from_mu(pair.mu, digits=max(15, 5 + len(str(pair.q)))).lower
    slack = min(ideal, pair.mu - ideal) / 200  # the exponent is flat here, and loses far less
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


def first_pair_reaching(lam: Fraction, exponent: float, max_q: int) -> Pair:
    """The first pair near μ(λ) whose ideal exponent is at least this, or else the best."""

    def best_up_to(q: int) -> Pair:
        return max(pairs_near(lam, q), key=lambda pair: min(exponent, ideal_exponent(lam, pair)))

    if max_q > _USUAL_Q:  # listing thousands of pairs takes most of the time, and is rarely needed
        with suppress(LimitError):
            small = best_up_to(_USUAL_Q)
            if ideal_exponent(lam, small) >= exponent:
                return small
    return best_up_to(max_q)


def pair_for(lam: Fraction, max_q: int) -> Pair:
    """The first pair whose ideal exponent is within 0.1% of f(λ), or else the best."""
    return first_pair_reaching(lam, 0.999 * float(f_enclosure(lam)), max_q)
