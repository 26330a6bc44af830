"""The histories of a node and of an edge, as tables for the kernels.

At *depth* K, a node's history is one of K + 2 *words*. Word w ≤ K is a start, w switches and an
end. Word K + 1 is a start, K switches, any number of middle switches, a last switch and an end. A
*label* is a letter of a word, with the colour that the node has just before it. An edge's history
is a path through the pairs of states of its two ends.
"""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ...model.graph import Array

START, SWITCH, END = range(3)
"""The roles of labels."""


class State(NamedTuple):
    """A node between two letters. ``made`` counts its switches, apart from middle ones."""

    word: int
    made: int
    colour: int


class Label(NamedTuple):
    """A start or an end in a state, or a switch from one state to another."""

    role: int
    before: State
    after: State


class Automaton(NamedTuple):
    """The tables of one depth. A label's number is odd if its colour is 1.

    A *payment* is numbered 2·(side·labels + label) + good, where side is 0 or 1 for the edge's two
    ends, and good says whether the edge counts towards what the label needs.
    """

    depth: int
    roles: Array
    kinds: Array  # kinds[label] = 2·role + colour, on which its need depends
    states: Array  # states[label]: the word, the switches made and the colour before the label
    middle: int  # the middle switch from colour 0; that from colour 1 follows it
    made: Array  # made[edge state, side]
    start_arcs: Array  # rows of an edge state, the payments of both ends, and 1 for a conflict
    end_arcs: Array  # the same
    switch_arcs: Array  # rows of an edge state, the next one, and the payment


def _labels(depth: int) -> list[Label]:
    labels = []
    for word in range(depth + 2):
        letters = [(START, 0, 0)] + [(SWITCH, made, made + 1) for made in range(word)]
        if word > depth:
            letters.insert(-1, (SWITCH, depth, depth))
        letters.append((END, word, word))
        for (role, before, after), colour in product(letters, (0, 1)):
            next_colour = 1 - colour if role == SWITCH else colour
            labels.append(Label(role, State(word, before, colour), State(word, after, next_colour)))
    return labels


@cache
def automaton(depth: int) -> Automaton:
    """The tables that tell apart 0, 1, …, ``depth`` switches, and more."""
    labels = _labels(depth)
    node_states = sorted({label.before for label in labels})
    number = {pair: k for k, pair in enumerate(product(node_states, repeat=2))}

    def payment(side: int, label: int, good: bool) -> int:
        return 2 * (side * len(labels) + label) + good

    def terminal_arcs(role: int) -> Array:
        letters = [(k, label.before) for k, label in enumerate(labels) if label.role == role]
        arcs = []
        for (one, first), (two, second) in product(letters, repeat=2):
            conflict = first.colour != second.colour
            good = conflict if role == START else not conflict
            arcs.append(
                [number[first, second], payment(0, one, good), payment(1, two, good), conflict]
            )
        return np.array(arcs)

    switch_arcs = []
    for k, (role, before, after) in enumerate(labels):
        for other in node_states if role == SWITCH else ():
            good = before.colour != other.colour
            switch_arcs.append([number[before, other], number[after, other], payment(0, k, good)])
            switch_arcs.append([number[other, before], number[other, after], payment(1, k, good)])
    many = depth + 1
    return Automaton(
        depth=depth,
        roles=np.array([label.role for label in labels]),
        kinds=np.array([2 * label.role + label.before.colour for label in labels]),
        states=np.array([label.before for label in labels]),
        middle=labels.index(Label(SWITCH, State(many, depth, 0), State(many, depth, 1))),
        made=np.array([(first.made, second.made) for first, second in number]),
        start_arcs=terminal_arcs(START),
        end_arcs=terminal_arcs(END),
        switch_arcs=np.array(sorted(switch_arcs)),  # in this order, few passes find longest paths
    )


class Fates(NamedTuple):
    """What a history can come to."""

    rows: Array  # of a word, a first colour and a last colour
    uses: Array  # uses[fate, label]: whether a history with this fate can have the label


@cache
def fates(depth: int) -> Fates:
    """The fates that are possible at this depth."""
    table = automaton(depth)
    words, made, colours = table.states.T
    is_middle = np.isin(np.arange(len(words)), (table.middle, table.middle + 1))
    rows = []
    uses = []
    for word, first, last in product(range(depth + 2), (0, 1), (0, 1)):
        expected = (first + made) % 2
        if word > depth:  # the middle switches hide the colour, until the last switch shows it
            expected[table.roles == END] = last
            expected[table.middle + 2 : table.middle + 4] = 1 - last
        elif last != (first + word) % 2:
            continue
        rows.append((word, first, last))
        uses.append((words == word) & ((colours == expected) | is_middle))
    return Fates(np.array(rows), np.array(uses))
