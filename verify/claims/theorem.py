"""The steps of the tree-block theorem (docs/theorem.md) that a machine can check."""

from fractions import Fraction

import z3

from ...model.constructions.families import Family, drift, suitable_lambda
from ...model.sequences import Pair, admissible_pairs
from ..gadgets.lower_bound import lower_bound
from .brackets import GIVEN_COUNTS, PAIR, b, c, count, laps, place, q, start, wait, x
from .constructions import replayed
from .evidence import Evidence
from .exponents import TABLE_LAMBDAS
from .registry import BY_THEOREM, ONE_STEP, claim
from .symbols import ints, nonnegative, one_if, reals, unit


@claim(
    "Whatever the colours below it, a node with p+b of q inputs in conflict may switch if its "
    "up-degree is at least r = (1+λ)/(μ−λ) times its down-degree, and r is the least such rate.",
    strength="full",
)
def control_degree(e: Evidence) -> None:
    lam, mu, up, down = reals("lam mu up down")
    switchable = (1 + mu) / 2 * up >= (1 + lam) / 2 * (up + down)
    e.prove("rate", [unit(lam, mu), mu > lam], switchable == (up >= (1 + lam) / (mu - lam) * down))


@claim(
    "After c brackets, every input has switched within 2 of μ·c times. That is at most c − 2W − "
    "[a ≥ q−b] and at least c − 2W − [a>0] − [a>b], where c·b = W·q + a.",
    strength="step",
    scope=GIVEN_COUNTS,
)
def input_rate(e: Evidence) -> None:
    most = c - 2 * laps - one_if(start >= q - b)
    fewest = c - 2 * laps - one_if(start > 0) - one_if(start > b)
    e.prove("extremes", PAIR, count(x) <= most, count(x) >= fewest)
    # As p·c = q·(c − 2W) − 2a, the error q·count − p·c is linear once the count's offset is fixed.
    offset = wait(place(x)) - wait(x) - 2 * one_if(x < start)
    error = z3.Sum([z3.If(offset == k, k * q, 0) for k in range(-4, 3)]) + 2 * start
    e.prove("within 2", PAIR, count(x) == c - 2 * laps + offset, error < 2 * q, error > -2 * q)
    rp, rb, rc, rw, ra = reals("real_p real_b real_c real_laps real_start")
    rq = rp + 2 * rb
    e.prove("identity", [rc * rb == rw * rq + ra], rp * rc == rq * (rc - 2 * rw) - 2 * ra)


@claim(
    "A gap g between the counts at one depth of a tree is below μ·g + 4 at the next, also in the "
    "middle of a bracket. So it stays below 4/(1−μ), however deep the tree.",
    strength="step",
    scope=ONE_STEP + "; the exact gap is compared with counting for q ≤ {}",
    sizes=(15, 40),
)
def drift_bound(e: Evidence) -> None:
    mu, low, high, below, above = reals("mu low high fewest most")
    inputs = [unit(mu), below > mu * low - 2, above < mu * high + 2, (high - low) * (1 - mu) < 4]
    e.prove("one depth", inputs, (above - below) * (1 - mu) < 4)
    for pair in admissible_pairs(e.size):
        gap, numbers = 1, range(1, pair.q + 1)
        for depth in range(1, 5):
            fewest = [min(pair.occurrences(i, j) for j in numbers) for i in range(pair.q)]
            gap = max(pair.most(i + gap) - fewest[i] for i in range(pair.q))
            e.equal(drift(pair, depth), gap, f"the drift of {pair} at depth {depth}")
        e.require(drift(pair, 10**9) * (1 - pair.mu) < 4, f"the drift of {pair} is too large")


@claim(
    "If the leaves' counts drift by at most g, then whenever one leaf finds its chain empty, "
    "every chain of g+1 relays has room for another switch of the root.",
    strength="step",
    scope="one step, for all parameters; the rest is in prose",
)
def chains_never_overflow(e: Evidence) -> None:
    root, g, low, high, asking, other, extra, other_extra = ints(
        "root g low high asking other extra other_extra"
    )
    first_colours = [nonnegative(extra, other_extra), extra <= 1, other_extra <= 1]
    window = [high - low <= g, asking + 1 <= high, other >= low]
    empty = root + extra - asking == 0
    e.prove(
        "room", [*first_colours, *window, empty], root + other_extra - other < g + 1, root < high
    )


@claim(
    "Let a layer have N ≥ q^K·U nodes. A link of up-degree at most U between classes of N/q^K "
    "nodes or more asks no node for more neighbours than the other class has.",
    strength="step",
    scope="one step, for all parameters; the rest is in prose",
)
def links_are_simple(e: Evidence) -> None:
    lower, upper, up, down, most = reals("lower upper up down largest")
    link = [lower >= most, upper >= most, up >= 1, up <= most, lower * up == upper * down]
    e.prove("a link", link, up <= upper, down <= lower)


@claim(
    "A block turns t switches into at least γ·(t − a), with γ = (q/p)^K and a = 2/(1−μ) + 1. So "
    "from a drive above γa/(γ−1), the excess grows by γ in every block.",
    strength="step",
    scope=ONE_STEP,
)
def additive_losses(e: Evidence) -> None:
    mu, scaled, used, more = reals("mu scaled used used_above")
    layer = [unit(mu), used <= scaled + 2 / (1 - mu), more <= mu * used + 2]
    e.prove("one depth", layer, more <= mu * scaled + 2 / (1 - mu))
    gamma, a, t, made = reals("gamma a t made")
    rest = gamma * a / (gamma - 1)
    e.prove("one block", [gamma > 1, made >= gamma * (t - a)], made - rest >= gamma * (t - rest))


@claim(
    "The exponent K·ln(q/p) / (K·ln r + R·ln ρ) is within R·ln ρ/(K·ln r) of g at the pair's φ.",
    strength="full",
    scope="all parameters, with logarithms as free variables",
)
def exponent_limit(e: Evidence) -> None:
    k, relays, gain, r, rho = reals("K R ln_gain ln_r ln_rho")
    loss = gain / r - k * gain / (k * r + relays * rho)
    premises = [k >= 1, relays >= 1, gain > 0, gain <= r, rho > 0]
    e.prove("loss", premises, loss > 0, loss <= relays * rho / (k * r))


@claim(
    "With R = drift + 1, tree blocks run legally, and grow by at least 0.93·(q/p)^K a block.",
    strength="finite",
    method="replay",
    scope="admissible pairs with q ≤ {} at depths 1 and 2, and two at depth 3",
    sizes=(7, 15),
)
def blocks_replay(e: Evidence) -> None:
    cases = [(pair, depth) for pair in admissible_pairs(e.size) for depth in (1, 2)]
    for pair, depth in [*cases, (Pair(3, 5), 3), (Pair(5, 7), 3)]:
        replayed(e, Family("blocks", suitable_lambda(pair), pair, depth), 2)


@claim(
    "Some graphs have runs of Ω(n^(1+f(λ)−ε)) switches.",
    strength="finite",
    method="exact",
    scope=f"ε = 10^-{{}} at each λ of Table 1: {BY_THEOREM}",
    sizes=(3, 7),
    place="§6, for every λ",
    paper=["Theorem 11", "Lemma 16"],
)
def tight_lower_bound(e: Evidence) -> None:
    for lam in TABLE_LAMBDAS:
        found = lower_bound(lam, epsilon=Fraction(1, 10**e.size))
        e.require(
            found.f.upper - found.exponent.lower <= Fraction(1, 10**e.size), f"at lambda={lam}"
        )
