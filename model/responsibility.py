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
    passed = (1 - lam) / (1 + lam)  # the most of its input that a switch passes on
    delta_s: dict[int, Fraction] = {}
    delta_c = {arc: value for arc, value in cps.c.items() if arc[0] == origin}
    for v in topological_order(cps):
        around = cps.graph.neighbours[v]
        lost = sum(delta_c.get((u, v), 0) for u in around)
        if not lost:
            continue
        outputs: Mapping[Arc, Amount] = {(v, w): cps.c[v, w] for w in around if (v, w) in cps.c}
        # Lost input is first put down to switches that pass on all they may, as far as the
        # outputs go. The rest of it paid for switches that pass on nothing.
        matched = min(Fraction(lost), sum(outputs.values()) / passed)
        change = matched / ((1 + lam) / 2 * len(around)) + (lost - matched) / (lam * len(around))
        delta_s[v] = min(change, Fraction(cps.s[v])) if clamp else change
        if outputs:
            level = truncation_level(outputs.values(), passed * matched)
            delta_c.update({arc: c - level for arc, c in outputs.items() if c > level})
    return delta_s, delta_c


def degree_class(system: RelaxedCPS, a: int) -> set[int]:
    """The indices of the non-base nodes whose degree is at least a and below 2a.

    Parameters
    ----------
    system
        A ``RelaxedCPS``.
    a
        The least degree of the class.

    Examples
    --------
    >>> cps = sb.CPS(sb.graph("path:3"), s=[2, 3, 3], c={(0, 1): 2, (1, 2): 1})
    >>> system = sb.RelaxedCPS(cps, sb.Rule.of("1/10").lam, s0=3)
    >>> sb.degree_class(system, 2)
    {1}
    """
    degrees = system.cps.graph.degrees.tolist()
    return {v for v, degree in enumerate(degrees) if a <= degree < 2 * a} - system.base


def responsibilities(
    system: RelaxedCPS, members: Collection[int], *, clamp: bool = True
) -> list[Subtraction]:
    """Make each member of a degree class responsible for the switches that it causes in the class.

    The members take turns from the top down. Each round subtracts from the system what the
    outputs of one member cause. It gives a record with the ``node``, the amounts ``delta_s`` and
    ``delta_c``, the CPS that is the ``rest``, and the node's ``responsibility``: its own switches
    and those that it caused in the class.

    Parameters
    ----------
    system
        A ``RelaxedCPS`` in normal form.
    members
        The indices of the class.
    clamp
        False follows the printed text, which may subtract more than a node has (erratum E6).

    Examples
    --------
    >>> cps = sb.CPS(sb.graph("path:3"), s=[2, 3, 3], c={(0, 1): 2, (1, 2): 1})
    >>> system = sb.RelaxedCPS(cps, sb.Rule.of("1/10").lam, s0=3)
    >>> [(turn.node, str(turn.responsibility)) for turn in sb.responsibilities(system, {1, 2})]
    [(1, '6'), (2, '0')]
    """
    cps = system.cps
    rounds = []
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
