"""A plain reading of a gadget's document, from the definitions in docs/gadget-formats.md.

It shares no code with the finders or with the checker, and judges both.
"""

import re
from functools import cache
from itertools import count, islice, product

import pytest

SYMBOLS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"


class PlainGadget:
    """A class is a pair such as ("B", 3)."""

    def __init__(self, document):
        self.document = document
        self.brackets = [[int(x) for x in bracket] for bracket in document["brackets"]]
        self.numbers = range(1, int(document["q"]) + 1)
        self.groups = sorted(document["wiring"], key=lambda name: (len(name), name))
        self.classes = list(product(self.groups, self.numbers))
        self.follows = {}
        self.shift = {}
        for group, line in document["wiring"].items():
            for number, entry in zip(self.numbers, line.split(), strict=True):
                upper, shift = re.fullmatch(r"([A-Z]+)(.*)", entry).groups()
                self.follows[group, number] = upper
                self.shift[group, number] = int(shift or 0)
        self.needed = cache(self._needed)

    def _needed(self, member, brackets):
        """The count of a class once its group has run so many brackets."""
        periods, rest = divmod(brackets, len(self.brackets))
        holding = [member[1] in bracket for bracket in self.brackets]
        return periods * sum(holding) + sum(holding[:rest]) - 1 + self.shift[member]

    def inputs(self, member):
        return [(self.follows[member], number) for number in self.numbers]

    def consumers(self, member):
        return [lower for lower in self.classes if self.follows[lower] == member[0]]

    def wastes_nothing(self):
        """Whether some first colours give a node just (p+q)/2 conflicts at each of its switches."""
        p = int(self.document["p"])
        for start in product((False, True), repeat=len(self.numbers)):
            conflicts = {x for x in self.numbers if start[x - 1]}
            for bracket in self.brackets * 2:
                is_useful = len(set(bracket) - conflicts) == p
                conflicts |= set(bracket)
                if not is_useful or 2 * len(conflicts) != p + len(self.numbers):
                    break
                conflicts = set(self.numbers) - conflicts
            else:
                return p < len(self.numbers)
        return False

    def replay(self, levels, first=0, last=40):
        """Raise all counts from ``first`` towards ``last``, and give the counts that are reached.

        A switch waits for no switch beyond ``last``. So all reach it, unless the gadget stalls.
        """
        places = list(product(range(1, levels + 1), self.classes))
        counts = dict.fromkeys(places, first)
        inputs = {member: self.inputs(member) for member in self.classes}
        consumers = {member: self.consumers(member) for member in self.classes}

        def may_switch(level, member):
            reaches = counts[level, member] + 1
            for upper in inputs[member] if level > 1 else ():
                if counts[level - 1, upper] < min(last, self.needed(upper, reaches)):
                    return False
            for lower in consumers[member] if level < levels else ():
                made = counts[level + 1, lower]
                if made < last and self.needed(member, made + 1) < reaches:
                    return False
            return reaches <= last

        before = None
        while counts != before:
            before = dict(counts)
            for place in places:
                while may_switch(*place):
                    counts[place] += 1
        return counts

    def stalls(self, levels, first=0, last=40):
        return min(self.replay(levels, first, last).values()) < last

    def table(self):
        """The document's leads, as {(g, c, h): lead}."""
        least = int(self.document["least_lead"])
        return {
            (g, c, h): SYMBOLS.index(symbol) + least
            for g, rows in zip(self.groups, self.document["leads"], strict=True)
            for c, row in enumerate(rows)
            for h, symbol in zip(self.groups, row, strict=True)
        }

    def every_c(self, period):
        """c = 0, 1, 2, …, until all that (I2) reads is seen to be as it was at 0."""

        def read_at(c):
            counts = [self.needed(member, c) % period for member in self.classes]
            return c % period, c % len(self.brackets), counts

        for c in count():
            if c > 0 and read_at(c) == read_at(0):
                return
            yield c

    def demands(self, lead, period, only_below=None):
        """What (I2) and (I3) ask of a table, as (rule, entry, its least value)."""
        for c in islice(self.every_c(period), only_below):
            for x, y in product(self.classes, repeat=2):
                k = self.needed(x, c + 1)
                if k > self.needed(x, c):
                    latest = self.needed(y, c + lead[x[0], c % period, y[0]])
                    yield "I2", (self.follows[x], k % period, self.follows[y]), latest - k
        for c in range(period):
            for g, h, z in product(self.groups, repeat=3):
                e = lead[g, c, h] - 1
                yield "I3", (g, c, z), e + lead[h, (c + e) % period, z]

    def broken_rule(self):
        """The first of the three conditions that the document's table breaks."""
        lead = self.table()
        if any(value != 0 for (g, _, h), value in lead.items() if g == h):
            return "I1"
        for rule, entry, least in self.demands(lead, int(self.document["period"])):
            if lead[entry] < least:
                return rule
        return None

    def least_table(self, period, start, only_below=None):
        """The least table at or above ``start``, or None if it breaks (I1).

        With ``only_below`` it is a forgery, which meets (I2) for the smaller c alone.
        """
        entries = product(self.groups, range(period), self.groups)
        lead = {(g, c, h): 0 if g == h else start for g, c, h in entries}
        before = None
        while lead != before:
            before = dict(lead)
            for _, entry, least in self.demands(lead, period, only_below):
                lead[entry] = max(lead[entry], least)
            if any(value > 0 for (g, _, h), value in lead.items() if g == h):
                return None
        return lead


@pytest.fixture
def plain():
    return PlainGadget
