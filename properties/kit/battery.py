"""The cases on which ``check_simulator`` tries a simulator, the plainest first."""

import random
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product

from ...model.rule import process_name
from ...support.errors import InputError, quote
from ..walk import tower
from .cases import Case, ties

_THIRD = Fraction(1, 3)
_HIGH_DEGREES = (50, 65, 100, 127, 128, 129, 200, 255, 256, 257, 300, 513, 1030)


def process_names(processes: Sequence[str]) -> list[str]:
    """One process or several, checked."""
    if not processes:
        raise InputError(f"processes={quote(processes)} is empty: give majority, minority or both")
    return [process_name(p) for p in ([processes] if isinstance(processes, str) else processes)]


def battery(
    processes: Sequence[str], examples: int, seed: int, relabel: bool, max_denominator: int
) -> Iterator[Case]:
    """Every case. Only the random graphs and the labels depend on the seed."""
    for process in processes:
        yield from _tiny(process)
    chance = random.Random(seed)
    for index in range(examples):
        case = _random_case(chance, chance.choice(processes))
        yield _scrambled(case, chance, index % 6) if relabel and index % 2 else case
    if "minority" in processes:
        yield from (Case.clock(2, ticks) for ticks in (3, 7, 17))
    for family in (_thresholds, _towers, _high_degrees):
        for process in processes:
            yield from family(process)
    if "minority" in processes:
        yield from (Case.clock(5, 7), Case.clock(8, 13))
    for process in processes:
        yield from _hairlines(process, max_denominator)


def tower_case(height: int, lam: Fraction, process: str) -> Case:
    """The narrowest tower of this many layers."""
    graph, colours = tower(lam, process, [0] * height)
    edges = [(u, v) for u, v in graph.edges.tolist()]
    return Case(range(graph.n), edges, dict(enumerate(colours)), lam, process)


def _tiny(process: str) -> Iterator[Case]:
    """One switch; one on the threshold; then the coloured graphs on up to three nodes."""
    yield Case.poised(2, 2, _THIRD, process)
    yield Case.poised(3, 2, _THIRD, process)
    for n, edges in (
        (1, []),
        (2, [(0, 1)]),
        (3, [(0, 1)]),
        (3, [(0, 1), (1, 2)]),
        (3, [(0, 1), (0, 2), (1, 2)]),
    ):
        for colours in product((0, 1), repeat=n):
            yield Case(range(n), edges, dict(enumerate(colours)), _THIRD, process)


def _random_case(chance: random.Random, process: str) -> Case:
    n, density = chance.randint(4, 14), chance.uniform(0.15, 0.7)
    edges = [pair for pair in combinations(range(n), 2) if chance.random() < density]
    colours: dict[Hashable, int] = {v: chance.getrandbits(1) for v in range(n)}
    q = chance.randint(2, 20)
    p = min(chance.randrange(1, q), chance.randrange(1, q))  # a small λ gives a longer run
    return Case(range(n), edges, colours, Fraction(p, q), process)


def _scrambled(case: Case, chance: random.Random, style: int) -> Case:
    """Nodes, edges and colours each in an order of their own, on 0 … n−1, integers or strings."""
    n = len(case.nodes)
    numbers = chance.sample(range(n) if style == 1 else range(-n, 10 * n), n)
    names: list[Hashable] = [f"v{number}" if style == 5 else number for number in numbers]
    case = case.renamed(dict(zip(case.nodes, names, strict=True)))
    edges = chance.sample(list(case.edges), len(case.edges))
    colours = dict(chance.sample(list(case.colours.items()), n))
    return Case(case.nodes, edges, colours, case.lam, case.process)


def _thresholds(process: str) -> Iterator[Case]:
    """A node exactly on its threshold, and the same node when λ is a little higher."""
    for degree, conflicts, lam in ties(26):
        yield Case.poised(degree, conflicts, lam, process)
        yield Case.poised(degree, conflicts, lam + Fraction(1, 10 * degree), process)


def _high_degrees(process: str) -> Iterator[Case]:
    for degree in _HIGH_DEGREES:
        conflicts = degree - degree // 4
        lam = Fraction(2 * conflicts - degree, degree)
        for count in (conflicts, conflicts - 1, degree, 1):
            yield Case.poised(degree, count, lam, process)


def _towers(process: str) -> Iterator[Case]:
    """Long runs for a simulator that prefers early nodes, and for one that prefers late nodes.

    Majority has no clock: some order always ends it within 2n switches.
    """
    lam = Fraction(1, 50)
    for height in (6, 20):
        case = tower_case(height, lam, process)
        yield case
        last = len(case.nodes) - 1
        flipped = case.renamed({v: last - v for v in range(last + 1)})
        colours = {v: flipped.colours[v] for v in case.nodes}
        yield Case(case.nodes, flipped.edges[::-1], colours, lam, process)


def _hairlines(process: str, max_denominator: int) -> Iterator[Case]:
    """λ so close to a tie that rounding it, or a tolerance, gives the wrong side."""
    for digits in (3, 6, 9, 12, 17):
        k = min(10**digits, max_denominator) // 3 - 1
        yield Case.poised(3, 2, Fraction(k + 1, 3 * k + 2), process)
        yield Case.poised(3, 2, Fraction(k, 3 * k + 1), process)
