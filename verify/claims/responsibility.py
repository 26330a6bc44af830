"""The responsibility technique: what is left after subtracting the effects of a node."""

from fractions import Fraction

import z3

from ...model.cps import CPS
from ...model.graph import Graph
from ...model.relaxed import RelaxedCPS
from ...model.responsibility import responsibilities
from .evidence import Evidence
from .registry import Erratum, claim
from .symbols import nonnegative, reals, unit
from .systems import NODE, c_in, c_out, condition_1r, condition_2, d, lam, s

_lost, _ds, _out = reals("delta_in delta_s delta_out")
_BEFORE = [*NODE, condition_1r(s, c_in, c_out), condition_2(s, c_out), _lost > 0, _lost <= c_in]
_PASSED = (1 + lam) * _out == (1 - lam) * _lost
_MATCHED = (1 + lam) * d * _ds == 2 * _lost


@claim(
    "Where a node has outputs enough to give up, the subtraction keeps s ≥ 0, 1R and 2.",
    strength="full",
    place="App. A.4.2",
    paper="Lemma 13",
)
def subtraction_with_outputs(e: Evidence) -> None:
    after = condition_1r(s - _ds, c_in - _lost, c_out - _out), condition_2(s - _ds, c_out - _out)
    e.prove("the node", [*_BEFORE, _PASSED, _MATCHED, _out <= c_out], *after, s - _ds >= 0)


@claim(
    "Cutting the largest outputs down to a common level keeps condition 3.",
    strength="step",
    scope="one step, for all parameters; the rest is in prose",
    place="App. A.4.2",
    paper="Lemma 13",
)
def subtraction_truncation(e: Evidence) -> None:
    level, cut, spare = reals("level edges_cut spare")
    truncation = [_out <= cut * (s - level), c_out - _out >= cut * level, cut >= 1, level >= 0]
    condition = [spare > 0, _out == spare * _ds, _out > 0, c_out <= spare * s]
    e.prove("the level", [*truncation, *condition], level <= s - _ds)


@claim(
    "Where a node's outputs run out and 1R has slack, Δs can exceed s. With Δs cut down to s, the"
    " subtraction leaves a CPS, and the rest of the proof stands.",
    strength="step",
    scope="one node, for all parameters; induction along the DAG does the rest",
    place="App. A.4.2",
    paper="Lemma 13",
    erratum=Erratum("gap", "Subtracting Δc and Δs always leaves a CPS."),
)
def e6(e: Evidence) -> str:
    path = Graph.from_pairs("uvw", [(0, 1), (1, 2)])
    system = RelaxedCPS(CPS(path, [5, 6, 6], {(0, 1): 2, (1, 2): 1}), Fraction(1, 12), 6)
    e.equal(system.violations(), [], "what the counterexample breaks at first")
    printed, clamped = (responsibilities(system, {1}, clamp=x)[0].rest.s[2] for x in (False, True))
    e.equal((printed, clamped), (-6, 0), "s' as printed and as corrected")
    matched, full = reals("matched unclamped")
    outputs_run_out = [(1 - lam) * matched == (1 + lam) * c_out, matched < _lost]
    formula = full * lam * (1 + lam) * d == 2 * lam * matched + (1 + lam) * (_lost - matched)
    clamp = _ds == z3.If(full <= s, full, s)
    after = condition_1r(s - _ds, c_in - _lost, 0), s - _ds >= 0, _ds * lam * d <= _lost
    e.prove("outputs run out", [*_BEFORE, *outputs_run_out, formula, clamp], *after)
    e.law("subtraction")
    return "a path with λ = 1/12, s0 = 6, s = (5, 6, 6) and c = (2, 1) is left with s' = −6"


@claim(
    "The factor is (1+λ)/(1−λ). Only then is the unmatched input a part of Δin.",
    strength="full",
    place="App. A.4.1",
    paper="Lemma 13",
    erratum=Erratum("typo", "The input that outputs cannot match is Δin − (λ+1)/(λ−1)·c_out."),
)
def e8(e: Evidence) -> None:
    case = [unit(lam), c_out > 0, c_out < (1 - lam) / (1 + lam) * _lost]
    e.prove("as printed", case, _lost - (lam + 1) / (lam - 1) * c_out > _lost)
    rest = _lost - (1 + lam) / (1 - lam) * c_out
    balance = (_lost - rest) * 2 * lam / (1 + lam) + rest + c_out == _lost
    e.prove("corrected", case, rest > 0, rest < _lost, balance)


@claim(
    "The responsibilities of a degree class add up to its switches, and leave it no outputs.",
    strength="finite",
    method="property",
    scope="seeded relaxed systems with a path inside a degree class",
    place="App. A.4.3",
    paper="Lemma 8",
)
def redistribution(e: Evidence) -> None:
    e.law("redistribution")


@claim(
    "Σ deg·Δs ≤ (1−λ²)/(4λ²)·deg(v0)·s'(v0), and so R(v0) ≤ (1+λ²)/(2λ²)·s'(v0).",
    strength="step",
    scope="all parameters, from the nodes' inequalities summed over the DAG",
    place="App. A.4.3",
    paper="Lemma 14",
)
def responsibility_bound(e: Evidence) -> None:
    flow, effect, a, moved = reals("all_delta_c effect a moved")
    shrinking = (1 + lam) * (flow - c_out) <= (1 - lam) * flow
    bound = 4 * lam * lam * effect <= (1 - lam * lam) * d * s
    e.prove("effects", [*NODE, condition_2(s, c_out), shrinking, lam * effect <= flow], bound)
    in_class = [unit(lam), nonnegative(s), a >= 1, d <= 2 * a, a * moved <= effect]
    e.prove(
        "responsibility", [*in_class, bound], 2 * lam * lam * (s + moved) <= (1 + lam * lam) * s
    )
    e.law("responsibility-bound")
