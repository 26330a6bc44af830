"""Tree blocks: the steps of their proof (docs/gadget-proofs.md) that z3 or a replay can check.

The main theorem does not rest on these claims. The certificates of `lower-bound` for blocks do.
Depths that come near f have too many classes to replay. So these steps are in prose only: the
inductions over depths, levels and blocks, the recursion of the run, the stack at every height, the
asymptotic count of the nodes, and the continuity of the exponent in p/q.
"""

import math
from fractions import Fraction
from itertools import pairwise

import z3

from ...constructions.families import MAX_COUNTED_Q, Family, drift, suitable_lambda
from ...constructions.lower_bound import lower_bound
from ...constructions.plans.sizing import choose_plan
from ...model.intervals import ball, precision
from ...model.sequences import Pair, admissible_pairs
from .brackets import GIVEN_COUNTS, PAIR, b, c, count, laps, place, q, start, wait, x
from .constructions import replayed
from .evidence import Evidence
from .exponents import TABLE_LAMBDAS
from .registry import ONE_STEP, claim
from .rules import lam, switchable
from .symbols import ints, nonnegative, one_if, reals, unit, value_at


@claim(
    "Let a node have p+b of every q inputs in conflict, and put μ = p/q. It may switch, whatever "
    "the colours below it, exactly if its up-degree is at least (1+λ)/(μ−λ) times its down-degree.",
    strength="full",
)
def control_degree(e: Evidence) -> None:
    mu, up, down = reals("mu up down")
    rate = (1 + lam) / (mu - lam)
    premises = {"in range": unit(lam, mu), "mu is above lambda": mu > lam}
    e.prove("rate", premises, switchable((1 + mu) / 2 * up, up + down) == (up >= rate * down))
    family = Family("blocks", Fraction(2, 7), Pair(3, 5))
    expected = value_at(rate, {lam: family.lam, mu: Fraction(3, 5)})
    e.equal(family.control_rate, expected, "the toolkit's rate")


@claim(
    "After c brackets, every input has switched within 2 of c·p/q times. With c·b = W·q + a, that "
    "is at most c − 2W − [a ≥ q−b] and at least c − 2W − [a>0] − [a>b].",
    strength="step",
    scope=GIVEN_COUNTS,
)
def input_rate(e: Evidence) -> None:
    most = c - 2 * laps - one_if(start >= q - b)
    fewest = c - 2 * laps - one_if(start > 0) - one_if(start > b)
    e.prove("extremes", PAIR, count(x) <= most, count(x) >= fewest)

    # The error is q·count − p·c. By the identity below it is q·offset + 2·start, and the offset
    # has only seven values, so the error can be written without a product.
    offset = wait(place(x)) - wait(x) - 2 * one_if(x < start)
    error = z3.Sum([z3.If(offset == k, k * q, 0) for k in range(-4, 3)]) + 2 * start
    e.prove(
        "within 2",
        PAIR,
        count(x) == c - 2 * laps + offset,
        z3.And(offset >= -4, offset <= 2),
        z3.And(error > -2 * q, error < 2 * q),
    )
    real_p, real_b, real_c, real_laps, real_start = reals("p b c laps start")
    real_q = real_p + 2 * real_b
    division = {"division by q": real_c * real_b == real_laps * real_q + real_start}
    identity = real_p * real_c == real_q * (real_c - 2 * real_laps) - 2 * real_start
    e.prove("identity", division, identity)


@claim(
    "The drift is the gap between the switch counts at one depth of a tree of inputs. If it is g, "
    "it is below μ·g + 4 at the next depth, so it stays below 4/(1−μ) however deep the tree.",
    strength="step",
    scope=f"{ONE_STEP}; the toolkit's drift is compared with counting for q ≤ {{}}",
    sizes=(15, 40),
)
def drift_bound(e: Evidence) -> None:
    mu, low, high, next_low, next_high = reals("mu low high next_low next_high")
    premises = {
        "mu in range": unit(mu),
        "input-rate": z3.And(next_low > mu * low - 2, next_high < mu * high + 2),
        "the drift so far": (high - low) * (1 - mu) < 4,
    }
    e.prove("one depth", premises, (next_high - next_low) * (1 - mu) < 4)
    for pair in admissible_pairs(e.size):
        numbers = range(1, pair.q + 1)
        fewest = [min(pair.occurrences(i, j) for j in numbers) for i in range(pair.q)]
        gap = 1
        for depth in range(1, 5):
            gap = max(pair.most(i + gap) - fewest[i] for i in range(pair.q))
            e.equal(drift(pair, depth), gap, f"the drift of {pair} at depth {depth}")
        e.require(drift(pair, 10**9) * (1 - pair.mu) < 4, f"the drift of {pair} is too large")


@claim(
    "Suppose that the switch counts of a tree's leaves lie in a window of width g. Whenever one "
    "leaf finds its chain of g+1 relays empty, every chain has room for another switch of the root "
    "above.",
    strength="step",
    scope="the count of one chain, for all parameters; the window is assumed, and is proved only "
    "in prose",
)
def chains_never_overflow(e: Evidence) -> None:
    # A chain holds root + first − leaf tokens, where it starts with ``first`` of them.
    root, asking, other, first, other_first = ints("root asking other first other_first")
    g, low, high = ints("g low high")
    premises = {
        "first tokens": z3.And(nonnegative(first, other_first), first <= 1, other_first <= 1),
        "assumed, the window": z3.And(high - low <= g, asking + 1 <= high, other >= low),
        "one chain is empty": root + first - asking == 0,
    }
    e.prove("room", premises, root + other_first - other < g + 1, root < high)

    counted = Family("blocks", Fraction(1, 2), Pair(5, 7), 3)
    e.equal(counted.relays, drift(counted.pair, 3) + 1, "the relays of a chain")
    e.equal(Family("words", Fraction(1, 2), Pair(5, 7), 3).relays, 0, "the relays of words")
    large = Pair.of(2 * MAX_COUNTED_Q - 3, 2 * MAX_COUNTED_Q + 3)
    widest = math.ceil(4 / (1 - large.mu)) - 1  # the largest whole number below the bound
    e.equal(Family("blocks", Fraction(1, 2), large).relays, widest + 1, "the relays for a large q")


@claim(
    "Let a layer of N nodes have at most Q classes of equal size, and let N ≥ Q·U. Then a link "
    "between two classes with up-degree at most U asks no node for more neighbours than the other "
    "class has.",
    strength="full",
)
def links_are_simple(e: Evidence) -> None:
    layer, classes, largest, lower, upper, up, down = reals("N Q U lower upper up down")
    premises = {
        "a large layer": z3.And(classes >= 1, layer >= classes * largest),
        "the sizes of two classes": z3.And(lower * classes >= layer, upper * classes >= layer),
        "the up-degree": z3.And(up >= 1, up <= largest),
        "both count the same edges": lower * up == upper * down,
    }
    e.prove("a link", premises, up <= upper, down <= lower)
    family = Family("blocks", Fraction(1, 3), Pair(2, 4), 2)
    plan = choose_plan(family, depth_given=True, count=2, drive=3, expand=False)
    run = plan.construct("majority")
    for link in run.links:
        fits = link.up <= run.sizes[link.upper] and link.down <= run.sizes[link.lower]
        e.require(fits, f"the toolkit builds {link}, which no simple graph has")


@claim(
    "A block of depth K turns t switches into at least γ·(t − a), with γ = (q/p)^K and "
    "a = 2/(1−μ) + 1. So the excess of t over γ·a/(γ−1) grows by the factor γ in every block.",
    strength="step",
    scope="one depth and one block, for all parameters, given input-rate; both inductions are in "
    "prose",
)
def additive_losses(e: Evidence) -> None:
    # For c switches of the root, a class at depth i needs at most μ^i·c + 2/(1−μ).
    mu, ideal, needed, needed_above = reals("mu ideal needed needed_above")
    margin = 2 / (1 - mu)
    depth = {
        "mu in range": unit(mu),
        "invariant": needed <= ideal + margin,
        "input-rate": needed_above <= mu * needed + 2,
    }
    e.prove("one depth", depth, needed_above <= mu * ideal + margin)

    gamma, t, made = reals("gamma t made")
    a = margin + 1
    least = gamma * (t - a)
    block = {
        "in range": z3.And(unit(mu), gamma > 1),
        "rounded down": z3.And(made <= gamma * (t - margin), made > gamma * (t - margin) - 1),
        "the invariant at depth K": needed <= made / gamma + margin,
    }
    e.prove("one block", block, needed <= t, made >= least)
    fixed_point = gamma * a / (gamma - 1)
    grown = {"in range": block["in range"], "the step before": made >= least}
    e.prove("the excess", grown, made - fixed_point >= gamma * (t - fixed_point))

    family = Family("blocks", Fraction(1, 2), Pair(3, 5), 3)
    plan = choose_plan(family, depth_given=True, count=3, drive=12, expand=False)
    for above, below in pairwise(plan.switches()):
        at = {mu: family.pair.mu, gamma: Fraction(5, 3) ** 3, t: above}
        e.require(below >= value_at(least, at), f"the toolkit turns {above} switches into {below}")


@claim(
    "Blocks of depth K with R layers of relays have the exponent K·ln(q/p) / (K·ln r + R·ln ρ), "
    "where r and ρ are the rates between degrees. It is within R·ln ρ/(K·ln r) of ln(q/p)/ln r.",
    strength="full",
    scope="all parameters, with logarithms as free variables; that blocks reach this exponent is "
    "no part of the claim",
)
def exponent_limit(e: Evidence) -> None:
    depth, relays, ln_gain, ln_r, ln_rho = reals("K R ln_gain ln_r ln_rho")
    loss = ln_gain / ln_r - depth * ln_gain / (depth * ln_r + relays * ln_rho)
    premises = {
        "some layers": z3.And(depth >= 1, relays >= 1),
        "rates above 1": z3.And(ln_gain > 0, ln_rho > 0),
        "the ideal exponent is at most 1": ln_gain <= ln_r,
    }
    e.prove("loss", premises, loss > 0, loss <= relays * ln_rho / (depth * ln_r))

    family = Family("blocks", Fraction(1, 3), Pair(2, 4), 5)  # q/p = 2, r = 8 and ρ = 2
    e.equal(family.factor, 2**5, "the toolkit's growth in a block")
    e.equal(Family("levels", family.lam, family.pair).factor, 2, "its growth in a level")
    with precision(96):
        expected = ball(Fraction(5, 5 * 3 + family.relays))
        e.require(expected.overlaps(family.exponent.ball()), "the toolkit has another exponent")


@claim(
    "With one more relay in each chain than the drift, tree blocks run legally, and their switches "
    "grow by at least 0.93·(q/p)^K a block.",
    strength="finite",
    method="replay",
    scope="admissible pairs with q ≤ {} at depths 1 and 2, and (3,5) at depth 3",
    sizes=(6, 15),
)
def blocks_replay(e: Evidence) -> None:
    cases = [(pair, depth) for pair in admissible_pairs(e.size) for depth in (1, 2)]
    for pair, depth in [*cases, (Pair(3, 5), 3)]:
        replayed(e, Family("blocks", suitable_lambda(pair), pair, depth), 2)


@claim(
    "Some tree blocks have an exponent within ε of f(λ), and so runs of Ω(n^(1+f−ε)) switches.",
    strength="finite",
    method="exact",
    scope="certificates for ε = 10^-{} at three λ, or at every λ of Table 1 if deep; that blocks "
    "reach their exponent is proved only in prose",
    sizes=(3, 7),
    place="§6, for every λ",
    paper=["Theorem 11", "Lemma 16", "Lemma 17"],
)
def tight_lower_bound(e: Evidence) -> None:
    epsilon = Fraction(1, 10**e.size)
    # The paper's own proof fails at the first two of these (E3, E2), and has none for the third.
    usual = [Fraction("0.42"), Fraction("0.635"), Fraction("0.9")]
    for rate in usual + TABLE_LAMBDAS if e.deep else usual:
        # This has the checker confirm the certificate.
        found = lower_bound(rate, epsilon=epsilon, method="blocks")
        e.require(found.f.upper - found.exponent.lower <= epsilon, f"it misses f at lambda={rate}")
