"""Partitions and shifts, as z3 finds them. The Boolean x0 stands for number 1, and so on."""

import numpy as np

from ...model.sequences import Pair
from ...support.clock import Clock
from ...support.smt import assignments


def find_partitions(pair: Pair, most: int, clock: Clock) -> list[list[list[int]]]:
    """Up to ``most`` partitions. Number 1 is in the first block, so mirror images count once."""
    rules = ["(not x0)", *(f"(xor x{x - 1} x{y - 1})" for x, y in pair.contradictions())]
    numbers = set(range(1, pair.q + 1))
    partitions = []
    for found in assignments(pair.q, rules, most, clock):
        second = {x + 1 for x in found}
        partitions.append([sorted(numbers - second), sorted(second)])
    return partitions


def find_shifts(pair: Pair, most: int, clock: Clock) -> list[list[int]]:
    """Up to ``most`` shifts. Where x leads y by d in a bracket, σ(y) ≥ σ(x) + d − 1."""
    rules = []
    for x, leads in enumerate(pair.leads):
        if one_behind := " ".join(f"x{y}" for y in np.flatnonzero(leads == 1)):
            rules.append(f"(=> x{x} (and true {one_behind}))")
        if two_behind := " ".join(f"x{y}" for y in np.flatnonzero(leads == 2)):
            rules.append(f"(and (not x{x}) {two_behind})")
    return [[x + 1 for x in found] for found in assignments(pair.q, rules, most, clock)]


def least_shift(pair: Pair) -> list[int]:
    """The numbers that every shift holds: those two behind, and those behind a shifted one.

    They are a shift if there is any, so the answer does not depend on which one z3 meets first.
    """
    shifted = (pair.leads >= 2).any(axis=0)
    while True:
        more = shifted | (pair.leads[shifted] >= 1).any(axis=0)
        if (more == shifted).all():
            return [x + 1 for x in np.flatnonzero(shifted).tolist()]
        shifted = more
