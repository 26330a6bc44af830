"""The responsibility technique: reassigning switches until no path joins two nodes of a class."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from ..support.errors import InputError
from .cps import CPS, Amount, Arc
from .relaxed import RelaxedCPS, topological_order


@dataclass(frozen=True)
class Subtraction:
    """One round: what the outputs of ``node`` caused, and the CPS that is left without it."""

    node: int
    delta_s: dict[int, Fraction]
    delta_c: dict[Arc, Amount]
    rest: CPS
    responsibility: Amount


def truncation_level(loads: Collection[Amount], amount: Amount) -> Fraction:
    """The threshold c_thres at which cutting every load down removes ``amount`` in all."""
    ranked = [*sorted(loads, reverse=True), 0]
    above: Amount = 0
    for count in range(1, len(ranked)):
        above += ranked[count - 1]
        level = Fraction(above - amount, count)
        if level >= ranked[count]:
            return level
    raise InputError(f"cannot remove {amount} from loads that sum to {above}")


def effects(
    cps: CPS, lam: Fraction, origin: int, *, clamp: bool = True
) -> tuple[dict[int, Fraction], dict[Arc, Amount]]:
    """Δs and Δc: the switches and conflicts that are put down to the outputs of ``origin``.

    ``clamp=False`` follows the printed text, where Δs may exceed s (erratum E6).
    """
    passed = (1 - lam) / (1 + lam)
    delta_s: dict[int, Fraction] = {}
    delta_c = {arc: value for arc, value in cps.c.items() if arc[0] == origin}
    for v in topological_order(cps):
        around = cps.graph.neighbours[v]
        lost = sum(delta_c.get((u, v), 0) for u in around)
        if not lost:
            continue
        outputs: Mapping[Arc, Amount] = {(v, w): cps.c[v, w] for w in around if (v, w) in cps.c}
        matched = min(Fraction(lost), sum(outputs.values()) / passed)
        change = matched / ((1 + lam) / 2 * len(around)) + (lost - matched) / (lam * len(around))
        delta_s[v] = min(change, Fraction(cps.s[v])) if clamp else change
        if outputs:
            level = truncation_level(outputs.values(), passed * matched)
            delta_c.update({arc: c - level for arc, c in outputs.items() if c > level})
    return delta_s, delta_c


def degree_class(system: RelaxedCPS, a: int) -> set[int]:
    """The non-base nodes with a ≤ deg < 2a."""
    degrees = system.cps.graph.degrees.tolist()
    return {v for v, degree in enumerate(degrees) if a <= degree < 2 * a} - system.base


def responsibilities(
    system: RelaxedCPS, members: Collection[int], *, clamp: bool = True
) -> list[Subtraction]:
    """Process ``members`` of a system in normal form in topological order, one round each."""
    cps, rounds = system.cps, []
    for origin in (v for v in topological_order(system.cps) if v in members):
        delta_s, delta_c = effects(cps, system.lam, origin, clamp=clamp)
        cps = replace(
            cps,
            s=[s - delta_s.get(v, 0) for v, s in enumerate(cps.s)],
            c={arc: c - delta_c.get(arc, 0) for arc, c in cps.c.items()},
        )
        owed = cps.s[origin] + sum(delta_s.get(v, 0) for v in members)
        rounds.append(Subtraction(origin, delta_s, delta_c, cps, owed))
    return rounds
