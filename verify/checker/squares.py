"""The most that a colouring can owe in tolls, by a sum of squares."""

from collections import defaultdict
from typing import Any, TypeAlias

from .fields import (
    Work,
    indices,
    listed,
    require,
    short_integers,
)

MAX_SQUARE = 4096  # nodes in one square

Term: TypeAlias = tuple[int, int]  # a node, and the coefficient of its spin


def four_times_owed(
    possible: list[set[int]],
    pairs: list[tuple[int, int]],
    weights: list[int],
    squares: list[Any],
    work: Work,
) -> int:
    """Bound 4·Σ w·[the colours of the pair differ] = Σ 2w·(1 − x·x′), for spins x = ±1.

    ``possible`` has the colours that each node may have.
    Adding squares of linear forms cannot lower this. What is then left of each product of two
    spins is at most the absolute value of its coefficient.
    """
    pole = len(possible)
    spins = []  # each as a sign times the spin of a node; known colours use the pole's, which is 1
    for v, colours in enumerate(possible):
        spins.append((1 - 2 * min(colours), pole) if len(colours) == 1 else (1, v))
    spins.append((1, pole))

    halves: list[dict[int, int]] = [defaultdict(int) for _ in spins]  # of the coefficients
    constant = 0
    for (u, v), weight in zip(pairs, weights, strict=True):
        (sign_a, a) = spins[u]
        (sign_b, b) = spins[v]
        constant += 2 * weight
        if a == b:
            constant -= 2 * weight * sign_a * sign_b
        else:
            halves[max(a, b)][min(a, b)] -= weight * sign_a * sign_b
    forms = [_linear_form(square, pole) for square in squares]
    is_long = any(abs(factor) >= 2**30 for terms in forms for _, factor in terms)
    work.spend(sum(len(terms) ** 2 for terms in forms) // (1 if is_long else 2))
    mentions: list[list[tuple[list[Term], int]]] = [[] for _ in spins]  # a form, and a place in it
    for terms in forms:
        for k, (a, factor) in enumerate(terms):
            constant += factor * factor
            mentions[a].append((terms, k))

    left_over = 0
    for row, mentioned in zip(halves, mentions, strict=True):
        for terms, k in mentioned:
            factor = terms[k][1]
            for b, other in terms[:k]:
                row[b] += factor * other
        left_over += sum(map(abs, row.values()))
        row.clear()  # all rows at once could take the square of the document's size
    return constant + 2 * left_over


def _linear_form(square: Any, pole: int) -> list[Term]:
    """The terms that a square squares, in the order of their nodes."""
    nodes = indices(listed(square, "a square", 2)[0], "a square's nodes", pole + 1)
    require(len(nodes) <= MAX_SQUARE, f"a square is above the limit of {MAX_SQUARE:,} nodes")
    require(len(set(nodes)) == len(nodes), "a square repeats a node")
    return sorted(zip(nodes, short_integers(square[1], "a square", len(nodes)), strict=True))
