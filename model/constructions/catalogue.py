"""The wirings that earlier searches found. They are hints: each is proved anew when it is used."""

import json
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from importlib.resources import files

from ..sequences import Pair
from .spelling import read_wiring
from .wiring import Wiring, centring_shifts


@dataclass(frozen=True)
class Entry:
    """What is known for a pair."""

    pair: Pair
    length: int
    """The shortest words that have an invariant when no classes are merged."""
    rounding: Fraction
    """How their centring shifts are rounded."""
    period: int
    """The period of the invariant of the smallest wiring."""
    seed: int = 0
    """With this seed, the search finds the smallest wiring again."""
    lines: dict[str, str] | None = None
    """The smallest wiring, if it is smaller than the words."""

    def words(self) -> Wiring:
        """The wiring of all words. It is regular."""
        sequence = self.pair.sequence
        return Wiring.of_words(sequence, self.length, centring_shifts(sequence, self.rounding))

    def smallest(self) -> Wiring:
        """The smallest wiring that is known."""
        return self.words() if self.lines is None else read_wiring(self.pair.sequence, self.lines)


@cache
def catalogue() -> dict[Pair, Entry]:
    """The entries of catalogue.json, by pair."""
    text = files(__package__).joinpath("catalogue.json").read_text(encoding="utf-8")
    entries = {}
    for item in json.loads(text):
        pair = Pair(item["p"], item["q"])
        entries[pair] = Entry(
            pair,
            item["length"],
            Fraction(item["rounding"]),
            item["period"],
            item.get("seed", 0),
            item.get("wiring"),
        )
    return entries


def regular_wiring(pair: Pair) -> Wiring | None:
    """The paper's wiring if the pair has a shift, and else the words of the catalogue."""
    if pair.is_shiftable:
        return Wiring.of_shift(pair.sequence, pair.standard_shift())
    entry = catalogue().get(pair)
    return None if entry is None else entry.words()
