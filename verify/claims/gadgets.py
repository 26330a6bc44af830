"""The paper's gadget of 16+16 nodes for λ = 1/3, and the schedule of its figure."""

from collections import Counter
from fractions import Fraction
from itertools import product

from ...model.constructions.families import Family
from ...model.sequences import Pair
from .constructions import replayed
from .evidence import Evidence
from .registry import Erratum, claim

# The figure, from left to right. Capitals are groups of the upper level.
_FIGURE = (
    "A12 B12 a12 b12 c12 d12 C12 D12 B23 b23 c23 d23 a23 C23 a34 b34 c34 d34 D23 A23 "
    "b41 c41 d41 a41 A34 B34 a12 b12 c12 d12 C34 D34 B41 b23 c23 d23 a23 C41 a34 b34 c34 d34 "
    "D41 A41 b41 c41 d41 a41"
)
_THIRD = Family("levels", Fraction(1, 3), Pair(2, 4))


def _follow_figure(e: Evidence, times: int) -> Counter[str]:
    """The switches of each node. A lower node must have just 3 of its 4 inputs in conflict."""
    colours = {f"{group}{j}": int(j == 3) for group in "ABCD" for j in range(1, 5)}
    colours |= {f"{group}{j}": 0 for group in "abcd" for j in range(1, 5)}
    switches = Counter[str]()
    for group, *numbers in map(list, _FIGURE.split() * times):
        for node in (group + number for number in numbers):
            if group.islower():
                inputs = [colours[f"{'ABCD'[int(node[1]) - 1]}{j}"] for j in range(1, 5)]
                e.equal(4 - inputs.count(colours[node]), 3, f"the conflicts of {node}")
            colours[node] ^= 1
            switches[node] += 1
    return switches


@claim(
    "In the figure, the lower level runs the upper level's sequence twice, and each of its nodes "
    "switches exactly on its threshold.",
    strength="finite",
    method="replay",
    scope="the printed schedule, {} times in a row",
    sizes=(3, 30),
    place="App. B.1",
    paper="Lemma 15",
)
def figure_schedule(e: Evidence) -> None:
    upper = [step for step in _FIGURE.split() if step[0].isupper()]
    e.equal([step.upper() for step in _FIGURE.split() if step[0].islower()], upper * 2, "its order")
    _follow_figure(e, e.size)


@claim(
    "They allow ⌊⌊s/t⌋·(1/μ)⌋ executions: the second division by t is one too many.",
    strength="finite",
    method="replay",
    scope="the pair (2,4), and even s from 4 to {}",
    sizes=(20, 60),
    place="App. B.9",
    erratum=Erratum("typo", "s switches above allow ⌊⌊s/t⌋·(1/μ)/t⌋ executions below."),
)
def e16(e: Evidence) -> str:
    t = gain = 2
    for s in range(4, e.size + 1, 2):
        switches = _follow_figure(e, s // t)
        e.equal((switches["A1"], switches["a1"] // t), (s, s // t * gain), f"the result for s={s}")
        e.require(s // t * gain // t < switches["a1"] // t, "the printed formula is right")
    return "for s = 4 the formula gives 2 executions, and the gadget makes 4"


def _followers(group: tuple[int, ...]) -> list[int]:
    """The colours from which a node can switch after every bracket of this group."""

    def follows(colour: int) -> bool:
        inputs = list(group)
        for i in range(1, 9):
            for number in _THIRD.pair.bracket(i):
                inputs[number - 1] ^= 1
            if inputs.count(colour) > 1:
                return False
            colour ^= 1
        return True

    return [colour for colour in (0, 1) if follows(colour)]


@claim(
    "Three such levels in a row cannot all follow the control sequence. They can with the two "
    "colour copies that the paper introduces later.",
    strength="finite",
    method="exhaustive",
    scope="all colourings, and a replay",
    place="App. B.1",
    paper="Lemma 15",
    erratum=Erratum("gap", "Colours are easily assigned to levels made of the 16+16 gadget."),
)
def e17(e: Evidence) -> str:
    usable = {group: found for group in product((0, 1), repeat=4) if (found := _followers(group))}
    levels, sizes = set(product(usable, repeat=4)), []
    for _ in range(3):
        sizes.append(len(levels))
        below = (
            [g for g in product(*(usable[group] for group in level)) if g in usable]
            for level in levels
        )
        levels = {level for groups in below for level in product(groups, repeat=4)}
    e.require(sizes[1] and not sizes[2], f"the levels have {sizes} colourings")
    replayed(e, _THIRD, 5)
    return f"the first, second and third level have {sizes[0]}, {sizes[1]} and 0 colourings"
