"""f, f̂ and φ*, and how near each construction comes to f."""

from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
from matplotlib.axes import Axes

from ...model.constructions.families import Family, ideal_exponent, pairs_near
from ...model.exponent import Exponent, exponent
from ...model.sequences import Pair
from ...verify.gadgets.lower_bound import LowerBound, papers_best
from .canvas import Canvas, draw
from .style import BLUE, GREEN, GREY, ORANGE, PINK, SKY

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
def _shares(method: str, depth: int = 1) -> list[float]:
    """The best exponent of a method at each λ of the grid, as a share of f."""

    def reach(lam: Fraction) -> float:
        if method == "paper":
            return float(papers_best(lam)[1])
        best = 0.0
        for ideal, pair in _candidates(lam):
            if ideal > best:
                best = max(best, float(Family(method, lam, pair, depth).exponent))
        return best

    return [reach(value.lam) / float(value.f) for value in _exponents()]


def _curves(axes: Axes, here: Exponent) -> None:
    for name, label, colour in (
        ("f", "f", BLUE),
        ("f_hat", "f̂, by relays", ORANGE),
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
    axes.plot(grid, _shares("blocks", 1024), color=BLUE, label="tree blocks, depth 1024")
    axes.plot(grid, _shares("blocks", 32), color=SKY, label="tree blocks, depth 32")
    axes.plot(grid, _shares("mixed"), color=PINK, label="mixed")
    axes.plot(
        grid, _shares("paper"), color=GREY, ls="--", label="the paper's best: levels or relays"
    )
    axes.plot(grid, relays, color=ORANGE, label="relays")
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
    (left, right) = canvas.panels(2)
    _curves(left, answer)
    _reach(right, answer.lam)


@draw.register
def draw_lower_bound(answer: LowerBound, canvas: Canvas) -> None:
    """The exponent of the chosen pair as its blocks deepen."""
    (left, right) = canvas.panels(2)
    family, (method, paper) = answer.family, answer.paper
    depths = sorted({round(k) for k in np.geomspace(1, 8.0 * family.depth, 80)})
    reached = [float(replace(family, depth=depth).exponent) for depth in depths]
    left.semilogx(depths, reached, color=BLUE, label=f"tree blocks for {family.pair}")
    left.plot(family.depth, float(answer.exponent), "o", color=BLUE, label="certified")
    left.axhline(float(answer.f), color="black", lw=1, label="f, the upper bound")
    left.axhline(float(paper), color=ORANGE, ls="--", label=f"the paper's best: {method}")
    left.xaxis.set_major_formatter("{x:g}")
    left.set(title=f"Exponents at λ = {family.lam}", xlabel="depth K", ylabel="exponent")
    left.set_ylim(bottom=0)
    left.legend(loc="lower right")
    _reach(right, family.lam)
