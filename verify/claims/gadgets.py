"""The paper's gadget of 16+16 nodes for λ = 1/3, and the schedule of its figure.

Each level has four groups of four nodes. The lower nodes with the number j have the j-th upper
group as their inputs.
"""

from collections import Counter
from fractions import Fraction
from itertools import product
from typing import TypeAlias

from ...constructions.families import Family
from ...model.sequences import Pair
from .constructions import replayed
from .evidence import Evidence
from .registry import Erratum, claim

Group: TypeAlias = tuple[int, ...]  # the first colours of four nodes
Level: TypeAlias = tuple[Group, ...]

# The figure, from left to right: a group, and the two of its nodes that switch. Capitals are the
# groups of the upper level.
_FIGURE = (
    "A12 B12 a12 b12 c12 d12 C12 D12 B23 b23 c23 d23 a23 C23 a34 b34 c34 d34 D23 A23 "
    "b41 c41 d41 a41 A34 B34 a12 b12 c12 d12 C34 D34 B41 b23 c23 d23 a23 C41 a34 b34 c34 d34 "
    "D41 A41 b41 c41 d41 a41"
)
_UPPER_GROUP = {"1": "A", "2": "B", "3": "C", "4": "D"}
_PAIR = Pair(2, 4)


def _follow_figure(e: Evidence, times: int) -> Counter[str]:
    """The switches of each node. A lower node must have just 3 of its 4 inputs in conflict."""
    colours = dict.fromkeys(map("".join, product("ABCDabcd", "1234")), 0)
    colours |= {f"{group}3": 1 for group in "ABCD"}
    switches = Counter[str]()
    for step in _FIGURE.split() * times:
        group = step[0]
        for number in step[1:]:
            node = group + number
            if group.islower():
                inputs = [colours[_UPPER_GROUP[number] + j] for j in "1234"]
                e.equal(inputs.count(1 - colours[node]), 3, f"the conflicts of {node}")
            colours[node] ^= 1
            switches[node] += 1
    return switches


@claim(
    "In the paper's figure, the lower level runs the upper level's sequence twice, and each of its "
    "nodes switches exactly on its threshold.",
    strength="finite",
    method="replay",
    scope="the printed schedule, {} times in a row",
    sizes=(3, 30),
    place="App. B.1",
    paper="Lemma 15",
)
def figure_schedule(e: Evidence) -> None:
    upper = [step for step in _FIGURE.split() if step[0].isupper()]
    lower = [step.upper() for step in _FIGURE.split() if step[0].islower()]
    e.equal(lower, upper * 2, "the order of the lower level")
    _follow_figure(e, e.size)


@claim(
    "They allow ⌊⌊s/t⌋·(1/μ)⌋ executions: the second division by t is one too many.",
    strength="finite",
    method="replay",
    scope="the pair (2,4), and even s from 4 to {}",
    sizes=(20, 60),
    place="App. B.9",
    erratum=Erratum(
        "typo",
        "If one execution of the sequence switches each node t times, then s switches on a level "
        "allow ⌊⌊s/t⌋·(1/μ)/t⌋ executions on the next.",
    ),
)
def e16(e: Evidence) -> str:
    t = _PAIR.p
    gain = _PAIR.q // _PAIR.p
    for s in range(4, e.size + 1, 2):
        switches = _follow_figure(e, s // t)
        executions = switches["a1"] // t
        e.equal(switches["A1"], s, "the switches of an upper node")
        e.equal(executions, s // t * gain, f"the executions for s={s}")
        e.require(s // t * gain // t < executions, "the printed formula is right")
    return "for s = 4 the formula gives 2 executions, and the gadget makes 4"


def _can_follow(colour: int, group: Group) -> bool:
    """Whether a node of this colour has 3 conflicts after every bracket that the group runs."""
    inputs = list(group)
    for index in range(1, 2 * _PAIR.q + 1):  # after two periods all colours repeat
        for number in _PAIR.bracket(index):
            inputs[number - 1] ^= 1
        if inputs.count(colour) > 1:
            return False
        colour ^= 1
    return True


def _usable_colourings(depth: int) -> list[int]:
    """For each level from the top, how many colourings follow one above and can be followed."""
    followers = {
        group: [colour for colour in (0, 1) if _can_follow(colour, group)]
        for group in product((0, 1), repeat=4)
    }
    usable = [group for group in followers if followers[group]]
    levels: set[Level] = set(product(usable, repeat=4))
    counts = []
    for _ in range(depth):
        counts.append(len(levels))
        below: set[Level] = set()
        for level in levels:
            groups = product(*(followers[upper] for upper in level))
            below.update(product([group for group in groups if group in usable], repeat=4))
        levels = below
    return counts


@claim(
    "With one copy of the gadget, three levels in a row cannot all follow the control sequence. "
    "They can with two copies of opposite colours.",
    strength="finite",
    method="exhaustive",
    scope="all colourings, and a replay of four levels",
    place="App. B.1",
    paper="Lemma 15",
    erratum=Erratum(
        "misstatement",
        "Colours are easily assigned to levels that are made of the gadget of 16+16 nodes.",
        "None. The paper supplies the two copies itself, in App. B.3; App. B.1 only omits to "
        "mention them.",
    ),
)
def e17(e: Evidence) -> str:
    first, second, third = _usable_colourings(3)
    e.require(second > 0, "not even two levels can be coloured")
    e.equal(third, 0, "the number of colourings of a third level")
    replayed(e, Family("levels", Fraction(1, 3), _PAIR), 4)
    return f"the first, second and third level have {first}, {second} and 0 usable colourings"
