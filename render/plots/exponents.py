"""f, f̂ and φ*, and how near each construction comes to f."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import takewhile

import numpy as np
from matplotlib.axes import Axes

from ...constructions.families import Family, Method, ideal_exponent, pairs_near
from ...constructions.lower_bound import LowerBound, papers_best, word_families
from ...model.exponent import Exponent, exponent
from ...model.sequences import Pair
from .canvas import Canvas, draw
from .style import BLACK, GREEN, GREY, PINK, PURPLE, RED

_GRID = [Fraction(k, 200) for k in range(1, 196)]
_MAX_Q = 100


@cache
def _exponents() -> list[Exponent]:
    return [exponent(lam) for lam in _GRID]


@cache
def _candidates(lam: Fraction) -> list[tuple[float, Pair]]:
    """Pairs with the exponent that they would reach without relays, the best first."""
    rated = [(ideal_exponent(lam, pair), pair) for pair in pairs_near(lam, _MAX_Q)]
    return sorted(rated, key=lambda item: -item[0])


@cache
def _shares(method: Method, depth: int = 1) -> list[float]:
    """The best exponent of a method at each λ of the grid, as a share of f."""

    def reach(lam: Fraction) -> float:
        best = 0.0
        for ideal, pair in _candidates(lam):
            if ideal > best:  # no method beats a pair's ideal exponent
                best = max(best, float(Family(method, lam, pair, depth).exponent))
        return best

    return [reach(value.lam) / float(value.f) for value in _exponents()]


def _curves(axes: Axes, here: Exponent) -> None:
    for name, label, colour in (
        ("f", "f", BLACK),
        ("f_hat", "f̂, by relays", RED),
        ("phi", "φ*", GREEN),
    ):
        values = [float(getattr(value, name)) for value in _exponents()]
        axes.plot(np.array(_GRID, float), values, color=colour, label=label)
        axes.plot(float(here.lam), float(getattr(here, name)), "o", color=colour, clip_on=False)
    axes.set(title="The longest run is about n^(1+f(λ))", xlabel="λ", xlim=(0, 1), ylim=(0, 1))
    axes.legend()


def _reach(axes: Axes, lam: Fraction) -> None:
    grid = np.array(_GRID, float)
    relays = [float(value.f_hat) / float(value.f) for value in _exponents()]
    paper = [float(papers_best(value.lam)[1]) / float(value.f) for value in _exponents()]
    axes.plot(grid, _shares("words"), color=GREEN, lw=2.5, label="words")
    axes.plot(grid, _shares("blocks", 1024), color=PURPLE, label="tree blocks, depth 1024")
    axes.plot(grid, _shares("blocks", 32), color=PURPLE, ls=":", label="tree blocks, depth 32")
    axes.plot(grid, _shares("mixed"), color=PINK, label="mixed")
    axes.plot(grid, paper, color=GREY, ls="--", label="the paper's best: levels or relays")
    axes.plot(grid, relays, color=RED, label="relays")
    axes.axvline(float(lam), color=GREY, lw=0.5)
    axes.set(
        title=f"What each construction reaches (q ≤ {_MAX_Q})",
        xlabel="λ",
        ylabel="exponent, as a share of f",
        xlim=(0, 1),
        ylim=(0.4, 1.02),
    )
    axes.legend(loc="lower left")


@draw.register
def draw_exponent(answer: Exponent, canvas: Canvas) -> None:
    """The curves with this λ marked, and the reach of the constructions."""
    left, right = canvas.panels(2)
    _curves(left, answer)
    _reach(right, answer.lam)


def _by_depth(axes: Axes, answer: LowerBound) -> None:
    family = answer.family
    depths = sorted({round(k) for k in np.geomspace(1, 8.0 * family.depth, 80)})
    reached = [float(replace(family, depth=depth).exponent) for depth in depths]
    axes.semilogx(depths, reached, color=PURPLE, label=f"tree blocks for {family.pair}")
    axes.plot(family.depth, float(answer.exponent), "o", color=PURPLE, label="certified")
    axes.set(xlabel="depth K", ylim=(0, 1.08 * float(answer.f)))


def _by_pair(axes: Axes, answer: LowerBound) -> None:
    """For each q around the chosen one, the best words with no more inputs than that."""
    family = answer.family
    most = 100 * family.pair.q
    families = list(takewhile(lambda each: each.pair.q <= most, word_families(family.lam)))
    if family.pair.q <= _MAX_Q:
        families += [Family("words", family.lam, pair) for _, pair in _candidates(family.lam)]
    families.sort(key=lambda each: each.pair.q)
    reached = np.maximum.accumulate([float(each.exponent) for each in families])
    sizes = [each.pair.q for each in families]
    axes.step(
        [*sizes, most], [*reached, reached[-1]], where="post", color=GREEN, lw=2.5, label="words"
    )
    label = f"certified: {family.pair}"
    axes.plot(family.pair.q, float(answer.exponent), "o", color=GREEN, ms=9, label=label)
    f = float(answer.f)
    room = max(f - float(answer.paper[1]), f / 50)  # enough to tell the lines apart
    axes.set(xscale="log", xlabel="inputs q", ylim=(f - 2 * room, f + room / 4))


@draw.register
def draw_lower_bound(answer: LowerBound, canvas: Canvas) -> None:
    """The exponent as the pairs grow or the blocks deepen, and the reach of the constructions."""
    left, right = canvas.panels(2)
    paper_method, paper = answer.paper
    if answer.family.method == "words":
        _by_pair(left, answer)
    else:
        _by_depth(left, answer)
    left.axhline(float(answer.f), color="black", lw=1, label="f, the upper bound")
    left.axhline(float(paper), color=GREY, ls="--", label=f"the paper's best: {paper_method}")
    left.xaxis.set_major_formatter("{x:g}")
    left.set(title=f"Exponents at λ = {answer.family.lam}", ylabel="exponent")
    left.legend(loc="lower right")
    _reach(right, answer.family.lam)
