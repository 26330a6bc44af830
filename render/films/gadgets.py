"""The film of a gadget: a few levels as a weighted network, on which every switch is legal.

A class is one node. Its twin always has the other colour, so a link to the twin is drawn as a
negative edge to the class itself. A *state* gives each class its count, as [level, class].
"""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...constructions.families import suitable_lambda
from ...constructions.gadgets.obstructions import Clash, first_clash
from ...constructions.gadgets.wiring import Wiring, group_name
from ...constructions.plans.states import States
from ...constructions.trials.stalls import Stall
from ...model.graph import Array, Graph
from ...model.network import Network
from ...model.rule import Rule
from ...model.sequences import Pair
from ...support.errors import CheckError, LimitError
from .film import Film, Level

MAX_CLASSES = 1000  # in a level
_MOST_SHOWN = 3000  # classes on all the levels of a stall
_MOST_SWITCHES = 30_000  # on the lowest level
_LEAD_IN = 4  # switches of the lowest level that are shown before a stall


def _require_small(wiring: Wiring, levels: int) -> None:
    if wiring.classes > MAX_CLASSES or levels * wiring.classes > _MOST_SHOWN:
        raise LimitError(
            f"{levels} levels of {wiring.classes:,} classes are too many to play: the limits are "
            f"{MAX_CLASSES:,} classes a level, and {_MOST_SHOWN:,} in all"
        )


def _state(wiring: Wiring, levels: int, bottom: Array | int, *, least: bool = True) -> Array:
    """The least or the greatest consistent state with these counts on its lowest level."""
    counts = np.zeros((1, wiring.classes), np.int64) + bottom
    return States(wiring).settled(levels, levels - 1, counts, least=least)[:, 0]


def _ready(wiring: Wiring, state: Array) -> Array:
    """Which classes have their inputs ready, and no consumer that would miss their switch."""
    follows = np.ravel(wiring.follows)
    brackets = wiring.brackets_at(state + 1)
    shape = (len(state), wiring.groups, wiring.q)
    open_brackets = brackets.reshape(shape).min(axis=2)
    slowest = np.full(open_brackets.shape, np.iinfo(np.int64).max)
    np.minimum.at(slowest, (np.arange(len(state) - 1)[:, None], follows), state[1:])
    ready: Array = np.repeat(slowest, wiring.q, axis=1) >= brackets - 1
    ready[1:] &= open_brackets[:-1, follows] > state[1:] + 1
    return ready


def _latest(wiring: Wiring, state: Array) -> Array:
    """Which classes can take their last switch back, since no other switch has waited for it."""
    follows = np.ravel(wiring.follows)
    brackets = wiring.brackets_at(state)
    begun_brackets = brackets.reshape(len(state), wiring.groups, wiring.q).max(axis=2)
    fastest = np.full(begun_brackets.shape, np.iinfo(np.int64).min)
    np.maximum.at(fastest, (np.arange(len(state) - 1)[:, None], follows), state[1:])
    latest: Array = np.repeat(fastest, wiring.q, axis=1) < brackets
    latest[1:] &= begun_brackets[:-1, follows] <= state[1:]
    return latest


def _schedule(wiring: Wiring, first: Array, last: Array) -> Array:
    """Switches that lead from one state to a later one, and waste nothing.

    The lowest level that can goes first, one group's bracket at a time. So each switch comes soon
    after those that caused it.
    """
    state = first.copy()
    schedule: list[int] = []
    while (ready := _ready(wiring, state) & (state < last)).any():
        level = np.flatnonzero(ready.any(axis=1))[-1]
        members = np.flatnonzero(ready[level])
        turns = wiring.brackets_at(state[level] + 1)[members] * wiring.groups + members // wiring.q
        members = members[turns == turns.min()]
        state[level, members] += 1
        schedule += (level * wiring.classes + members).tolist()
    return np.array(schedule, np.int32)


def _crossed(wiring: Wiring, levels: int) -> Array:
    """Which classes are drawn as their twin, so that inputs have the sequence's own colours."""
    crossed = np.zeros((levels, wiring.classes), np.int64)
    crossed[:-1] = ((np.array(wiring.shifts) - 1 + wiring.sequence.inverted) % 2).ravel()
    return crossed


def _network(wiring: Wiring, levels: int, lam: Fraction) -> Network:
    """Each level's edges are just heavy enough for a class to outvote its consumers."""
    p, q = wiring.sequence.p, wiring.q
    consumers = max(map(len, wiring.followers))
    crossed = _crossed(wiring, levels)
    pairs = []
    weights = []
    weight = 1
    for level in range(levels - 1, 0, -1):
        for x, group in enumerate(np.ravel(wiring.follows).tolist()):
            first_input = (level - 1) * wiring.classes + group * q
            pairs += [(level * wiring.classes + x, first_input + j) for j in range(q)]
            weights += [-weight if crossed[level, x] else weight] * q
        weight = math.ceil((1 + lam) * consumers * weight / (p - lam * q))
    names = [
        f"{wiring.class_name(x)} on level {level}"
        for level in range(1, levels + 1)
        for x in range(wiring.classes)
    ]
    return Network(Graph.from_pairs(names, pairs, weights=weights), Rule(lam), "majority")


def _film(wiring: Wiring, title: str, lam: Fraction | None, first: Array, last: Array) -> Film:
    levels, classes = first.shape
    lam = lam or suitable_lambda(Pair(wiring.sequence.p, wiring.q))
    schedule = _schedule(wiring, first, last)
    return Film(
        title,
        _network(wiring, levels, lam),
        ((first + _crossed(wiring, levels)) % 2).ravel().astype(np.int8),
        schedule,
        "and so on",
        notes=[
            f"Each dot is a class, and each row a level, at λ = {lam}. The top level is driven "
            "from above. Higher edges weigh more."
        ],
        goal="more",
        rows=np.repeat(np.arange(levels), classes),
        levels=[
            Level(f"level {k + 1}", range(k * classes, (k + 1) * classes)) for k in range(levels)
        ],
        driven=range(classes),
    )


def film_of_wiring(wiring: Wiring, title: str, lam: Fraction | None) -> Film:
    """A wiring that runs, for so long that each level switches exactly q/p times as often."""
    levels = 4 if wiring.classes <= 16 else 3 if wiring.classes <= 300 else 2
    _require_small(wiring, levels)
    sequence = wiring.sequence
    whole_periods = sequence.period * Fraction(sequence.p, sequence.q).denominator ** (levels - 2)
    switches = min(whole_periods, _MOST_SWITCHES // wiring.classes)
    return _film(wiring, title, lam, _state(wiring, levels, 0), _state(wiring, levels, switches))


def film_of_stall(stall: Stall, title: str, lam: Fraction | None) -> Film:
    """The last switches before a stall, and then who waits for whom."""
    wiring = stall.wiring
    _require_small(wiring, stall.levels)
    try:
        first, last = _lead_in(stall)
    except CheckError:  # the wiring has no consistent state
        first = last = np.zeros((stall.levels, wiring.classes), np.int64)
    film = _film(wiring, title, lam, first, last)
    notes = [] if film.steps else ["No switches were found that lead here, so nothing is played."]
    waiting = [(switch.level - 1) * wiring.classes + switch.member for switch in stall.cycle]
    return _stalled(replace(film, notes=[*film.notes, *notes]), waiting, stall.constraints())


def _lead_in(stall: Stall) -> tuple[Array, Array]:
    """A state shortly before the stall, and the last state that it leads to."""
    wiring = stall.wiring
    stuck = stall.cycle[0]
    bottom = np.full(wiring.classes, stuck.reaches)
    bottom[stuck.member] -= 1
    last = _state(wiring, stall.levels, bottom, least=False)
    earliest = _state(wiring, stall.levels, stuck.reaches - _LEAD_IN, least=False)
    first = last.copy()
    # Going back ends early if it meets another stall.
    while (latest := _latest(wiring, first) & (first > earliest)).any():
        first -= latest
    return first, last


def film_in_rounds(wiring: Wiring, title: str, lam: Fraction | None) -> Film:
    """The paper's wiring: up to the bracket at which its rounds stall, if there is one."""
    clash = first_clash(wiring.sequence, np.array(wiring.shifts[0]))
    if clash is None:
        return film_of_wiring(wiring, title, lam)
    _require_small(wiring, 2)
    first, last = (
        _state(wiring, 2, wiring.counts_after(np.array([brackets])))
        for brackets in (0, clash.bracket - 1)
    )
    return _stalled(_film(wiring, title, lam, first, last), *_waits_in_rounds(wiring, clash))


def _waits_in_rounds(wiring: Wiring, clash: Clash) -> tuple[list[int], list[str]]:
    """Two classes of the lower group A, and one input of each, as nodes and in words."""
    sequence = wiring.sequence
    counts = wiring.counts_after(np.array([clash.bracket]))
    x, y = clash.ahead - 1, clash.behind - 1
    late, early = int(counts[x]), int(counts[y]) + 1

    def first_to_switch(group: int, bracket: int) -> int:
        return group * wiring.q + sequence.brackets[(bracket - 1) % sequence.period][0] - 1

    above_x, above_y = first_to_switch(x, late), first_to_switch(y, early)
    name = wiring.class_name
    lines = [
        f"{name(x)} (level 2) waits for its input {name(above_x)} to switch in bracket {late}",
        f"{name(above_x)} (level 1) waits for {name(above_y)}, since in rounds group "
        f"{group_name(y)} must first run bracket {early}",
        f"{name(above_y)} (level 1) waits for its consumer {name(y)}, or its switch is wasted",
        f"{name(y)} (level 2) waits for {name(x)}, since they run bracket {clash.bracket} together",
    ]
    return [wiring.classes + x, above_x, above_y, wiring.classes + y], lines


def _stalled(film: Film, waiting: list[int], lines: list[str]) -> Film:
    notes = [
        *film.notes,
        "Where it stalls, red arrows show who waits for whom so as to waste no switch:",
    ]
    notes += [f"{line}." for line in lines]
    return replace(film, ending="it stalls", notes=notes, goal=None, waiting=waiting)
