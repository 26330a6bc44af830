"""The smallest wirings that searches have found.

Nothing here is trusted: ``gadget`` has the checker accept an entry's invariant before it shows it,
and ``build`` replays the graph that it makes.
"""

import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from ...model.sequences import Pair
from .binning import binned_words
from .spelling import read_wiring
from .wiring import Wiring, centring_shifts

UNPROVED_BINS = {
    Pair(9, 11): (2, 2, 2, 4),
    Pair(10, 12): (2, 2, 2, 4),
    Pair(11, 13): (2, 2, 2, 4, 4),
}
"""Binned words that ran on 20 levels, for 150 brackets of the lowest, but have no known invariant.

Going by the smaller pairs, a table would need a period of 1,250 or more, and hundreds of millions
of entries. The limits of ``build`` allow about 20 levels for the first two, and only 2 for (11,13),
which take about 2 GB.
"""

_MAX_WHOLE_WORDS = 1000  # with more classes, a few levels already take long to replay


@dataclass(frozen=True)
class Entry:
    """What is known for a pair."""

    pair: Pair
    lines: dict[str, str]
    """The smallest wiring, as ``Wiring.spelled`` writes it."""
    period: int
    """The period of its invariant."""
    seed: int
    """With this seed, the search finds it again."""
    length: int | None
    """The shortest whole words that are known to have an invariant."""
    least_lead: int
    leads: list[list[str]] | None
    """The invariant, as a document writes it. A large one is left out, and computed anew."""

    def smallest(self) -> Wiring:
        """The smallest wiring that is known."""
        return read_wiring(self.pair.sequence, self.lines)


@cache
def catalogue() -> dict[Pair, Entry]:
    """The entries of catalogue.json, by pair."""
    text = files(__package__).joinpath("catalogue.json").read_text(encoding="utf-8")
    entries = {}
    for item in json.loads(text):
        pair = Pair(item["p"], item["q"])
        entries[pair] = Entry(
            pair,
            lines=item["wiring"],
            period=item["period"],
            seed=item["seed"],
            length=item["length"],
            least_lead=item.get("least_lead", 0),
            leads=[rows.split() for rows in item["leads"]] if "leads" in item else None,
        )
    return entries


def unproved_classes(pair: Pair) -> int | None:
    """The classes of the pair's wiring without a proof, if it has one."""
    bins = UNPROVED_BINS.get(pair)
    return None if bins is None else binned_words(pair.sequence, bins).classes


def wiring_to_build(pair: Pair) -> Wiring | None:
    """A known wiring that runs on any number of levels.

    Whole words come first if they are few, since their links are complete.
    """
    sequence = pair.sequence
    if pair.is_shiftable:
        return Wiring.of_shift(sequence, pair.standard_shift())
    entry = catalogue().get(pair)
    if entry is None:
        return None
    if entry.length is not None and pair.q**entry.length <= _MAX_WHOLE_WORDS:
        return Wiring.of_words(sequence, entry.length, centring_shifts(sequence))
    return entry.smallest()
