"""The responsibility technique: what is left after subtracting the effects of one node.

A later node loses Δin of its inputs. It makes up for that with Δs of its switches and Δout of its
outputs.
"""

from fractions import Fraction

import z3

from ...model.cps import CPS
from ...model.graph import Graph
from ...model.relaxed import RelaxedCPS
from ...model.responsibility import degree_class, effects, responsibilities
from ...model.upper_bound import responsibility_factor
from .evidence import Evidence
from .registry import Erratum, claim
from .rules import d, lam
from .symbols import Formula, Point, holds_at, reals, unit, value_at
from .systems import NODE, c_in, c_out, condition_1r, condition_2, s

_delta_in, _delta_s, _delta_out = reals("delta_in delta_s delta_out")
_BEFORE = {
    **NODE,
    "condition 1R": condition_1r(s, c_in, c_out),
    "condition 2": condition_2(s, c_out),
    "it loses some input": z3.And(_delta_in > 0, _delta_in <= c_in),
}
_WITH_OUTPUTS = {
    "delta out": (1 + lam) * _delta_out == (1 - lam) * _delta_in,
    "delta s": (1 + lam) * d * _delta_s == 2 * _delta_in,
    "outputs enough": _delta_out <= c_out,
}
_MATCHED = (1 + lam) / (1 - lam) * c_out  # the part of Δin for which the outputs make up
_UNCLAMPED = _MATCHED / ((1 + lam) / 2 * d) + (_delta_in - _MATCHED) / (lam * d)
_WITHOUT_OUTPUTS = {
    "outputs run out": _delta_in > _MATCHED,
    "delta out": _delta_out == c_out,
    "delta s, cut down to s": _delta_s == z3.If(s >= _UNCLAMPED, _UNCLAMPED, s),
}
_AFTER = [
    condition_1r(s - _delta_s, c_in - _delta_in, c_out - _delta_out),
    condition_2(s - _delta_s, c_out - _delta_out),
    s - _delta_s >= 0,
]


def _subtract_in_a_star(
    e: Evidence, formulas: dict[str, Formula], own: int, lost: int, outputs: list[int]
) -> list[Fraction]:
    """Require that the code meets the formulas at a star's centre. Returns the outputs left."""
    rate = Fraction(1, 4)
    degree = 1 + len(outputs)
    heads = range(2, degree + 1)
    star = Graph.from_pairs(range(degree + 1), [(0, 1), *((1, w) for w in heads)])
    loads = {(1, w): load for w, load in zip(heads, outputs, strict=True)}
    delta_s, delta_c = effects(CPS(star, [own] * star.n, {(0, 1): lost, **loads}), rate, 0)
    left = [Fraction(load - delta_c.get(arc, 0)) for arc, load in loads.items()]
    point: Point = {
        lam: rate,
        d: degree,
        s: own,
        c_out: sum(outputs),
        _delta_in: lost,
        _delta_s: delta_s[1],
        _delta_out: sum(outputs) - sum(left),
    }
    for name, formula in formulas.items():
        e.require(holds_at(formula, point), f"the toolkit's subtraction breaks {name!r}")
    return left


@claim(
    "Where a node has outputs enough to give up, the subtraction keeps s ≥ 0 and conditions 1R "
    "and 2.",
    strength="full",
    place="App. A.4.2",
    paper="Lemma 13",
)
def subtraction_with_outputs(e: Evidence) -> None:
    e.prove("the node", {**_BEFORE, **_WITH_OUTPUTS}, *_AFTER)
    _subtract_in_a_star(e, _WITH_OUTPUTS, own=20, lost=15, outputs=[9, 6, 1])


@claim(
    "Cutting a node's largest outputs down to a common level keeps condition 3.",
    strength="step",
    scope="all parameters; two sums over the edges that are cut are assumed",
    place="App. A.4.2",
    paper="Lemma 13",
)
def subtraction_truncation(e: Evidence) -> None:
    level, edges_cut, spare = reals("level edges_cut spare")
    premises = {
        "some edges are cut": z3.And(edges_cut >= 1, level >= 0, _delta_out > 0),
        "assumed, each loses at most s minus the level": _delta_out <= edges_cut * (s - level),
        "assumed, each keeps the level": c_out - _delta_out >= edges_cut * level,
        "delta out": z3.And(spare > 0, _delta_out == spare * _delta_s),
        "condition 2": c_out <= spare * s,
    }
    e.prove("the level", premises, level <= s - _delta_s)
    left = _subtract_in_a_star(e, _WITH_OUTPUTS, own=20, lost=15, outputs=[9, 6, 1])
    e.equal(left, [3, 3, 1], "what is left of the outputs 9, 6 and 1 after 9 are cut")


@claim(
    "Where a node's outputs run out and it has slack in 1R, the printed Δs can be more than its s "
    "switches. With Δs cut down to s, the subtraction keeps the node's conditions. Where 1R is an "
    "equality, the printed Δs is at most s, and the subtraction keeps the equality.",
    strength="step",
    scope="one node, for all parameters; the induction over the nodes is in prose",
    place="App. A.4.2",
    paper="Lemma 13",
    erratum=Erratum(
        "gap",
        "Subtracting the conflicts Δc and the switches Δs that one node causes leaves a CPS.",
        "Lemma 13, a step of the upper bound, is false as printed, but only for a system with "
        "slack in 1R. A change of one line repairs it, and the bound stands. The printed rule, "
        "with the factor of E8, holds if s is first raised, as a real number, until no node but a "
        "base node has slack.",
        matters=True,
    ),
)
def e6(e: Evidence) -> str:
    path = Graph.from_pairs("uvw", [(0, 1), (1, 2)])
    system = RelaxedCPS(CPS(path, [5, 6, 6], {(0, 1): 2, (1, 2): 1}), Fraction(1, 12), 6)
    e.equal(system.violations(), [], "what the counterexample breaks at first")
    (printed,) = responsibilities(system, {1}, clamp=False)
    (corrected,) = responsibilities(system, {1})
    e.equal(printed.rest.s[2], -6, "what is left as printed")
    e.equal(corrected.rest.s[2], 0, "what is left as corrected")

    e.prove("outputs run out", {**_BEFORE, **_WITHOUT_OUTPUTS}, *_AFTER)
    no_slack = {**_BEFORE, "1R is an equality": c_in == lam * d * s + c_out}
    still_none = c_in - _delta_in == lam * d * (s - _delta_s) + c_out - _delta_out
    e.prove("no slack, outputs enough", {**no_slack, **_WITH_OUTPUTS}, still_none)
    e.prove(
        "no slack, outputs run out", {**no_slack, **_WITHOUT_OUTPUTS}, s >= _UNCLAMPED, still_none
    )
    for own in (20, 5):  # only the second is cut down
        _subtract_in_a_star(e, _WITHOUT_OUTPUTS, own=own, lost=15, outputs=[2, 1, 1])
    e.law("subtraction", examples=20)
    return "a path with λ = 1/12, s0 = 6, s = (5, 6, 6) and c = (2, 1) is left with −6 switches"


@claim(
    "The factor is (1+λ)/(1−λ). Only then is the input that is left over a part of Δin.",
    strength="full",
    place="App. A.4.1",
    paper="Lemma 13",
    erratum=Erratum("typo", "The input that outputs cannot match is Δin − (λ+1)/(λ−1)·c_out."),
)
def e8(e: Evidence) -> None:
    case = {
        "lambda in range": unit(lam),
        "outputs run out": z3.And(c_out > 0, c_out < (1 - lam) / (1 + lam) * _delta_in),
    }
    e.prove("as printed", case, _delta_in - (lam + 1) / (lam - 1) * c_out > _delta_in)
    left_over = _delta_in - _MATCHED
    wasted = _MATCHED * 2 * lam / (1 + lam) + left_over
    e.prove("corrected", case, left_over > 0, left_over < _delta_in, wasted + c_out == _delta_in)


@claim(
    "Each node of a degree class takes responsibility for the switches that it causes in the "
    "class. These add up to the switches of the class, and leave it no outputs.",
    strength="finite",
    method="property",
    scope="seeded relaxed systems with a path inside a degree class",
    place="App. A.4.3",
    paper="Lemma 8",
)
def redistribution(e: Evidence) -> None:
    # The degrees are 4, 3, 3, 2, 1 and 1, and node 2 is a base node.
    graph = Graph.from_pairs(range(6), [(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (1, 3), (2, 5)])
    system = RelaxedCPS(CPS(graph, [2, 2, 1, 2, 2, 2], {}), Fraction(1, 3), 2)
    e.equal(degree_class(system, 2), {1, 3}, "the class of the degrees in [2, 4)")
    e.equal(degree_class(system, 1), {4, 5}, "the class of the degrees in [1, 2)")
    e.law("redistribution", examples=40)


@claim(
    "A node of a degree class is responsible for at most (1+λ²)/(2λ²) times the switches that it "
    "keeps.",
    strength="step",
    scope="an invariant of the subtraction, for all parameters; the induction over the nodes is in "
    "prose",
    place="App. A.4.3",
    paper="Lemma 14",
)
def responsibility_bound(e: Evidence) -> None:
    # The nodes lose their inputs one by one. ``effect`` is Σ deg·Δs over those that are done, and
    # ``pending`` is the Δc on the edges into the others. Their weighted sum never grows.
    effect, pending = reals("effect pending")
    weight = (1 + lam) / (2 * lam * lam)
    effect_after = effect + d * _delta_s
    pending_after = pending - _delta_in + _delta_out
    no_growth = effect_after + weight * pending_after <= effect + weight * pending
    shares = {
        "the switches need input": lam * d * _delta_s <= _delta_in,
        "the outputs shrink": (1 + lam) * _delta_out <= (1 - lam) * _delta_in,
    }
    e.prove("a node with outputs enough", {**_BEFORE, **_WITH_OUTPUTS}, *shares.values())
    e.prove("a node whose outputs run out", {**_BEFORE, **_WITHOUT_OUTPUTS}, *shares.values())
    e.prove("the invariant", {"lambda in range": unit(lam), **shares}, no_growth)

    # At the start there is no effect, and the outputs of the responsible node are pending.
    a, caused = reals("a caused_in_class")
    at_the_end = {
        **NODE,
        "condition 2": condition_2(s, c_out),
        "invariant": effect <= weight * c_out,
        "its degree is in the class": z3.And(a >= 1, d <= 2 * a),
        "so are those of the others": a * caused <= effect,
    }
    factor = (1 + lam * lam) / (2 * lam * lam)
    e.prove("responsibility", at_the_end, s + caused <= factor * s)
    for rate in (Fraction(1, 10), Fraction(2, 3)):
        e.equal(responsibility_factor(rate), value_at(factor, {lam: rate}), "the toolkit's factor")
    e.law("responsibility-bound", examples=40)
