"""The lemmas of the upper bound as laws of relaxed CPSs, and the table of all laws."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import combinations
from typing import Any

from hypothesis import strategies as st

from ..model.cps import CPS
from ..model.potential import compare_potential
from ..model.relaxed import RelaxedCPS, dicut, dipartitions, is_dipartition, sources
from ..model.responsibility import Subtraction, degree_class, responsibilities
from ..model.rule import Rule
from .law import Law
from .network_laws import NETWORK_LAWS
from .run_laws import RELAXATION, REVERSAL, RUN_GIVES_CPS, law_with_premise, require, require_valid
from .systems import relaxed_systems, tower_systems


def _normal_form(system: RelaxedCPS) -> bool:
    require_valid(system.violations(), "the given system")
    normal = system.normal_form()
    base = system.base
    require_valid(normal.violations(), "the normal form")
    require(list(normal.cps.s) == list(system.cps.s), "the normal form has other switches")
    sorter = TopologicalSorter[int]()
    for (u, v), value in normal.cps.c.items():
        require(v not in base, f"base node {v} keeps an input")
        require(value <= system.cps.c.get((u, v), 0), f"c{u, v} grew to {value}")
        sorter.add(v, u)
    try:
        sorter.prepare()
    except CycleError as error:
        raise AssertionError(f"the normal form keeps the cycle {error.args[1]}") from None
    return normal.cps.c != system.cps.c


def _source_edges(system: RelaxedCPS) -> bool:
    require_valid(system.violations(), "the given system")
    first = dicut(system.cps, sources(system.cps))
    for arc in first:
        value = system.cps.c[arc]
        require(value <= system.s0, f"the source edge {arc} carries {value} > s0={system.s0}")
    return bool(first)


def _potential(system: RelaxedCPS) -> bool:
    require_valid(system.violations(), "the given system")
    relays = [node for node in system.cps.nodes if node.inputs and node.outputs]
    for node in relays:
        require(
            compare_potential(node.outputs, node.inputs, system.lam) <= 0,
            f"the potential grows at node {node.label}: inputs {sorted(node.inputs.elements())}, "
            f"outputs {sorted(node.outputs.elements())}",
        )
    return bool(relays)


def _dipartitions(system: RelaxedCPS) -> bool:
    cps = system.cps
    start = sources(cps)
    listed = list(dipartitions(cps))
    rest = sorted(set(range(cps.graph.n)) - start)
    sides = (start.union(more) for k in range(len(rest) + 1) for more in combinations(rest, k))
    every = {side for side in sides if is_dipartition(cps, side)}
    require(len(listed) == len(every) and set(listed) == every, "the list of dipartitions is wrong")
    for side in every - {start}:
        reached = any(side - {v} in every for v in side - start)
        require(reached, f"no dipartition has one node less than {sorted(side)}")
    return len(every) > 2


def _dicut(system: RelaxedCPS) -> bool:
    cps = system.cps
    relayed = False
    start = sources(cps)
    first = [cps.c[arc] for arc in dicut(cps, start)]
    require(
        compare_potential(first, {system.s0: cps.graph.m}, system.lam) <= 0,
        "the trivial dicut has more potential than m edges that carry s0",
    )
    for side in dipartitions(cps):
        cut = dicut(cps, side)
        require(
            compare_potential([cps.c[arc] for arc in cut], first, system.lam) <= 0,
            f"adding {sorted(side - start)} to the sources raises the potential of the dicut",
        )
        relayed |= any(u not in start for u, _ in cut)
    return relayed


def _classes(system: RelaxedCPS) -> Iterator[tuple[set[int], list[Subtraction]]]:
    """The degree classes [a, 2a) that start at a non-base node and lie in no other such class."""
    degrees = system.cps.graph.degrees.tolist()
    base = system.base
    members: set[int] = set()
    for a in sorted({degree for v, degree in enumerate(degrees) if v not in base}):
        if not degree_class(system, a) <= members:
            members = degree_class(system, a)
            yield members, responsibilities(system, members)


def _require_conditions(system: RelaxedCPS, rest: CPS) -> None:
    """Nodes keep their role: 1R binds those that were non-base, however small s has become."""
    rule = Rule(system.lam)
    for before, node in zip(system.cps.nodes, rest.nodes, strict=True):
        if node != before:
            was_base = before.s < system.s0
            violations = node.violations(rule, None if was_base else "1R")
            require_valid(violations, "what is left after a subtraction")


def _subtraction(system: RelaxedCPS) -> bool:
    require_valid(system.violations(), "the given system")
    changed = False
    for _, rounds in _classes(system):
        for step in rounds:
            _require_conditions(system, step.rest)
            require(not step.rest.nodes[step.node].outputs, f"node {step.node} keeps an output")
            changed |= bool(step.delta_s)
    return changed


def _redistribution(system: RelaxedCPS) -> bool:
    moved = False
    for members, rounds in _classes(system):
        switches = sum(system.cps.s[v] for v in members)
        owed = sum(step.responsibility for step in rounds)
        require(owed == switches, f"{sorted(members)} switch {switches} times but owe {owed}")
        left = [arc for arc in rounds[-1].rest.c if arc[0] in members]
        require(not left, f"the real edges {left} still leave the class {sorted(members)}")
        moved |= any(step.delta_s.get(v) for step in rounds for v in members)
    return moved


def _responsibility_bound(system: RelaxedCPS) -> bool:
    lam = system.lam
    degrees = system.cps.graph.degrees.tolist()
    caused = False
    for _, rounds in _classes(system):
        for step in rounds:
            v0 = step.node
            own = rounds[-1].rest.s[v0]
            effect = sum(degrees[v] * change for v, change in step.delta_s.items())
            most = (1 - lam**2) / (4 * lam**2) * degrees[v0] * own
            require(effect <= most, f"node {v0} has the effect {effect} > {most}")
            owed = step.responsibility
            limit = (1 + lam**2) / (2 * lam**2) * own
            require(owed <= limit, f"node {v0} has the responsibility {owed} > {limit}")
            caused |= owed > own
    return caused


_DRAWN = relaxed_systems()
_BOTH = st.one_of(_DRAWN, tower_systems())
_RELAYS = "a non-base node has a real output"
_SHARED = "a node answers for switches of another in its class"
_POTENTIAL = "In normal form, no node but a source puts out more potential than it takes."

_ALL: list[Law[Any]] = [
    RUN_GIVES_CPS,
    RELAXATION,
    law_with_premise(
        "normal-form",
        "Cancelling cycles and dropping the inputs of base nodes keeps a relaxed CPS and its "
        "switches.",
        "the system was not in normal form",
        relaxed_systems(normal=False) | tower_systems(normal=False),
        _normal_form,
        60,
    ),
    law_with_premise(
        "source-edges",
        "In normal form, an edge out of a source carries at most s0.",
        "there is such an edge",
        _BOTH,
        _source_edges,
    ),
    law_with_premise("potential", _POTENTIAL, _RELAYS, _DRAWN, _potential),
    law_with_premise("potential-on-runs", _POTENTIAL, _RELAYS, tower_systems(), _potential),
    law_with_premise(
        "dipartitions",
        "Every dipartition is reached from the trivial one, a node at a time, through "
        "dipartitions.",
        "there are more than two",
        relaxed_systems(max_busy=6),
        _dipartitions,
        60,
    ),
    law_with_premise(
        "dicut",
        "No dicut has more potential than the trivial one, which has at most m·P(s0).",
        _RELAYS,
        _BOTH,
        _dicut,
    ),
    law_with_premise(
        "subtraction",
        "Subtracting Δc and Δs, with Δs at most s, keeps conditions 1R, 2 and 3, and makes the "
        "node a sink.",
        "some Δs is positive",
        _BOTH,
        _subtraction,
        60,
    ),
    law_with_premise(
        "redistribution",
        "The responsibilities of a degree class add up to its switches.",
        _SHARED,
        _BOTH,
        _redistribution,
    ),
    law_with_premise(
        "responsibility-bound",
        "Σ deg·Δs ≤ (1−λ²)/(4λ²)·deg(v0)·s'(v0), and so R(v0) ≤ (1+λ²)/(2λ²)·s'(v0).",
        _SHARED,
        _BOTH,
        _responsibility_bound,
    ),
    REVERSAL,
    *NETWORK_LAWS,
]

LAWS: dict[str, Law[Any]] = {law.name: law for law in _ALL}
"""The lemmas of the upper bound and the laws of networks, by name. docs/testing.md lists them."""
