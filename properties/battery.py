"""The cases on which ``check_simulator`` tries a simulator, the plainest first."""

import random
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from itertools import product

from hypothesis import strategies as st

from ..model.errors import InputError, quote
from ..model.graph import Graph
from ..model.rule import process_name
from .cases import Case, ties
from .search import sample
from .strategies import colourings, fractions_between, graphs, lambdas
from .walk import tower

_THIRD = Fraction(1, 3)
_HIGH_DEGREES = (50, 65, 100, 127, 128, 129, 200, 255, 256, 257, 300, 513, 1030)


def process_names(processes: Sequence[str]) -> list[str]:
    """One process or several, checked."""
    if not processes:
        raise InputError(f"processes={quote(processes)} is empty: give majority, minority or both")
    return [process_name(p) for p in ([processes] if isinstance(processes, str) else processes)]


def small_cases(processes: Sequence[str]) -> st.SearchStrategy[Case]:
    """Random graphs, nodes on or just under their threshold, and low towers."""

    def poised(tie: tuple[int, int, Fraction], short: bool, process: str) -> Case:
        return Case.poised(tie[0], tie[1] - short, tie[2], process)

    def layered(height: int, process: str) -> Case:
        return _case(*tower(_THIRD, process, [0] * height), _THIRD, process)

    process = st.sampled_from(processes)
    return st.one_of(
        _random_cases(processes, 1),
        st.builds(poised, st.sampled_from(list(ties(26))), st.booleans(), process),
        st.builds(layered, st.integers(3, 6), process),
    )


def battery(
    processes: Sequence[str], examples: int, seed: int, relabel: bool, max_denominator: int
) -> Iterator[Case]:
    """Every case. Only the random graphs and the labels depend on the seed."""
    for process in processes:
        yield from _tiny(process)
    scramble = random.Random(seed)
    for index, case in enumerate(sample(_random_cases(processes, 4), examples, seed)):
        yield _scrambled(case, scramble, index % 6) if relabel and index % 2 else case
    for family in (_thresholds, _high_degrees, _towers):
        for process in processes:
            yield from family(process)
    if "minority" in processes:
        yield from (Case.clock(*size) for size in ((2, 3), (2, 7), (2, 17), (5, 7), (8, 13)))
    for process in processes:
        yield from _hairlines(process, max_denominator)


def _case(graph: Graph, colours: Sequence[int], lam: Fraction, process: str) -> Case:
    edges = [(u, v) for u, v in graph.edges.tolist()]
    return Case(range(graph.n), edges, dict(enumerate(colours)), lam, process)


def _tiny(process: str) -> Iterator[Case]:
    """One switch; an isolated node; then every coloured graph on two or three nodes."""
    yield Case.poised(2, 2, _THIRD, process)
    for n, edges in (
        (1, []),
        (2, [(0, 1)]),
        (3, [(0, 1)]),
        (3, [(0, 1), (1, 2)]),
        (3, [(0, 1), (0, 2), (1, 2)]),
    ):
        for colours in product((0, 1), repeat=n):
            yield Case(range(n), edges, dict(enumerate(colours)), _THIRD, process)


def _random_cases(processes: Sequence[str], min_nodes: int) -> st.SearchStrategy[Case]:
    def coloured(graph: Graph) -> st.SearchStrategy[Case]:
        colours = colourings(graph).map(lambda colours: list(colours.values()))
        lam = fractions_between(Fraction(1, 12), Fraction(1, 2)) | lambdas()
        return st.builds(_case, st.just(graph), colours, lam, st.sampled_from(processes))

    return graphs(min_nodes=min_nodes, max_nodes=12).flatmap(coloured)


def _scrambled(case: Case, scramble: random.Random, style: int) -> Case:
    """Nodes, edges and colours each in an order of their own, on 0 … n−1, integers or strings."""
    n = len(case.nodes)
    numbers = scramble.sample(range(n) if style == 1 else range(-n, 10 * n), n)
    names: list[Hashable] = [f"v{number}" if style == 5 else number for number in numbers]
    case = case.renamed(dict(zip(case.nodes, names, strict=True)))
    edges = scramble.sample(list(case.edges), len(case.edges))
    colours = dict(scramble.sample(list(case.colours.items()), n))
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
        case = _case(*tower(lam, process, [0] * height), lam, process)
        yield case
        last = len(case.nodes) - 1
        flipped = case.renamed({v: last - v for v in range(last + 1)})
        yield Case(case.nodes, flipped.edges[::-1], flipped.colours, lam, process)


def _hairlines(process: str, max_denominator: int) -> Iterator[Case]:
    """λ so close to a tie that rounding it, or a tolerance, gives the wrong side."""
    for digits in (3, 6, 9, 12, 17):
        k = min(10**digits, max_denominator) // 3 - 1
        yield Case.poised(3, 2, Fraction(k + 1, 3 * k + 2), process)
        yield Case.poised(3, 2, Fraction(k, 3 * k + 1), process)
