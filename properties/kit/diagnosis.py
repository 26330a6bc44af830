"""Telling a simulator of another order from one that is just wrong."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import islice

from ..reference import Reference

SIMULTANEOUS = (
    "This looks like simultaneous updates, where single ones were expected. For a synchronous "
    "simulator, give returns='round' and a function that makes one round."
)
IN_PLACE = (
    "This looks like updating in place, one node after the other. In a synchronous round, every "
    "node decides by the colours before the round."
)

_ROUNDS = 100  # a remark is not worth a long wait


def are_rounds(start: Reference, steps: Sequence[Hashable]) -> bool:
    """Whether the steps list the nodes of one synchronous round after the other."""
    state = start.recoloured(start.colours)
    waiting: set[Hashable] = set()
    for node in steps:
        waiting = waiting or set(state.switchable())
        if node not in waiting:
            return False
        waiting.remove(node)
        state.switch(node)
    return True


def rounds_reach(start: Reference, colours: Mapping[Hashable, int]) -> bool:
    """Whether synchronous rounds lead to this colouring."""
    return dict(colours) in islice(start.rounds(), _ROUNDS)


def rounds_never_settle(start: Reference) -> bool:
    """Whether synchronous rounds go on for ever, between two colourings."""
    colourings = [start.colours, *islice(start.rounds(), _ROUNDS)]
    return len(colourings) > 2 and colourings[-3] == colourings[-1] != colourings[-2]


def is_sweep(start: Reference, colours: Mapping[Hashable, int], nodes: Sequence[Hashable]) -> bool:
    """Whether one pass over the nodes gives this colouring, if each sees the switches so far."""
    state = start.recoloured(start.colours)
    for node in nodes:
        if state.may_switch(node):
            state.switch(node)
    return state.colours == colours
