"""Documents of gadgets, and seeded changes to them."""

import copy
import json
import random
from pathlib import Path

from switchbound.constructions.gadgets.spelling import read_wiring

SAMPLES = Path(__file__).parent / "samples" / "1"
JUNK = [None, True, 0.5, -1, 10**50, "", "A", "A+", "1/2", "é", [], [[]], {}]


def sample(name):
    return json.loads((SAMPLES / f"{name}.json").read_text())


def change_wiring(document, draw):
    group = draw.choice(list(document["wiring"]))
    entries = document["wiring"][group].split()
    upper = draw.choice(list(document["wiring"]))
    entries[draw.randrange(len(entries))] = upper + draw.choice(["", "", "+1", "+1", "-1", "+2"])
    document["wiring"][group] = " ".join(entries)


def change_lead(document, draw):
    rows = draw.choice(document["leads"])
    c = draw.randrange(len(rows))
    row = list(rows[c])
    h = draw.randrange(len(row))
    row[h] = str(max(0, int(row[h]) + draw.choice((-1, 1))))
    rows[c] = "".join(row)


def change_brackets(document, draw):
    brackets = document["brackets"]
    i, j = draw.sample(range(len(brackets)), 2)
    way = draw.randrange(3)
    if way == 0:
        brackets.append(brackets.pop(0))
    elif way == 1:
        brackets.insert(i, brackets.pop(j))
    else:
        brackets[i][0] = draw.randint(1, document["q"])


def change_cycle(document, draw):
    cycle = document["cycle"]
    switch = draw.choice(cycle)
    way = draw.randrange(4)
    if way == 0:
        switch[0] += draw.choice((-1, 1))
    elif way == 1:
        switch[1] = f"{draw.choice(list(document['wiring']))}{draw.randint(1, document['q'])}"
    elif way == 2:
        switch[2] += draw.choice((-1, 1))
    else:
        cycle.remove(switch)


def mutants(original, changes, count):
    draw = random.Random(0)
    for _ in range(count):
        document = copy.deepcopy(original)
        for change in draw.choices(changes, k=draw.randint(1, 2)):
            change(document, draw)
        yield document


def certificate(invariant):
    wiring = invariant.wiring
    claim = {"length": wiring.length, "classes": str(wiring.classes)}
    kind = {"format": "switchbound/1", "kind": "lossless-gadget", "evidence": "invariant"}
    return kind | {"claim": claim} | wiring.fields() | invariant.fields()


def random_wiring(draw, sequence):
    """Of two groups that follow each other."""
    while True:
        lines = [draw.choices(["A", "B", "A+1", "B+1"], [3, 3, 1, 1], k=sequence.q) for _ in "AB"]
        if any("B" in entry for entry in lines[0]) and any("A" in entry for entry in lines[1]):
            return read_wiring(sequence, {"A": " ".join(lines[0]), "B": " ".join(lines[1])})
