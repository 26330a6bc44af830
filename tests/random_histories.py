"""Random proofs by edge histories, written from docs/certificates.md without the finder.

Every leaf meets the conditions, and its numbers are otherwise noise. So the bound is far from the
truth, but depends on each label, order and square, and two checkers must agree on its last digit.
"""

import math
import random
from fractions import Fraction
from itertools import combinations, product

NOISE = 1000
ROLES = END, START, MIDDLE, STEP = range(4)  # in the order of the payments
SHARES = ["1/2", "3/5", "2/3", "3/4", "1", "never"]


def claiming(document, upper):
    """The document with another upper bound."""
    (part,) = document["parts"]
    claim = document["claim"] | {"upper": str(upper)}
    return document | {"claim": claim, "parts": [part | {"upper": upper}]}


def least_worth(weights, worths, need):
    """The least worth of a set of edges whose weight meets the need, if there is one."""
    edges = list(zip(weights, worths, strict=True))
    sets = (chosen for size in range(len(edges) + 1) for chosen in combinations(edges, size))
    sums = [sum(c for _, c in chosen) for chosen in sets if sum(w for w, _ in chosen) >= need]
    return min(sums, default=None)


class RandomProof:
    def __init__(self, seed, version):
        self.chance = chance = random.Random(f"{seed} of {version}")
        self.version = version
        self.depth = chance.choice([1] * 12 + [2] * 8 + [3, 3, 4, 6])
        self.n = n = chance.randint(2, {1: 7, 2: 5}.get(self.depth, 3))
        spanning = {(chance.randrange(v), v) for v in range(1, n)}
        further = {pair for pair in combinations(range(n), 2) if chance.random() < 0.4}
        self.edges = sorted(spanning | further)
        self.around = [[u + w - v for u, w in self.edges if v in (u, w)] for v in range(n)]
        self.minority = chance.random() < 0.5
        self.given = chance.random() < 0.4
        self.colours = chance.choices((0, 1), k=n)
        self.lam = chance.choice(["basic", "1/10", "1/3", "3/5"])
        self.weights = dict.fromkeys(self.edges, 1)
        self.shares = [None] * n
        self.stubborn = {}
        if version == 2:
            self._draw_network()
        self.thresholds = [self._thresholds(v) for v in range(n)]
        has_demands = version == 2 and chance.random() < 0.6
        self.demands = [self._demands(v) for v in range(n)] if has_demands else None
        alike = all(t0 == t1 for t0, t1 in self.thresholds)
        may_anchor = alike and not self.given and set(self.stubborn.values()) <= {None}
        anchored = may_anchor and (version == 1 or chance.random() < 0.7)
        self.anchor = chance.randrange(n) if anchored else None

    # The network

    def _draw_network(self):
        chance = self.chance
        self.weights = {edge: chance.choice([1, 1, 2, 3, 7, -1, -2, -5]) for edge in self.edges}
        if chance.random() < 0.3:
            return
        for v in range(self.n):
            if chance.random() < 0.15:
                self.stubborn[v] = chance.choice([None, self.colours[v]])
            if chance.random() < 0.5:
                pairs = [(chance.choice(SHARES), "3/4"), ("1/4", "1"), ("0", "never")]
                self.shares[v] = chance.sample(chance.choice(pairs), 2)

    def weights_at(self, v):
        return [abs(self.weights[min(u, v), max(u, v)]) for u in self.around[v]]

    def _thresholds(self, v):
        """For each colour, in the majority run that the proof speaks of."""
        degree = sum(self.weights_at(v))
        if v in self.stubborn:
            return [degree + 1] * 2
        if self.shares[v] is None and self.lam == "basic":
            return [degree // 2 + 1] * 2
        shares = self.shares[v] or [(1 + Fraction(self.lam)) / 2] * 2
        both = [degree + 1 if a == "never" else math.ceil(Fraction(a) * degree) for a in shares]
        return both[::-1] if self.minority else both

    def _need(self, v, role, colour):
        if role in (MIDDLE, STEP):
            return self.thresholds[v][colour]
        if self.given and role == (END if self.minority else START):
            return 0
        other_side = self.thresholds[v][colour if role == END else 1 - colour]
        return sum(self.weights_at(v)) - other_side + 1

    def _demands(self, v):
        """Some rows for the node's needs, each with the greatest least that is true."""
        weights = self.weights_at(v)
        rows = []
        for role, colour in product(ROLES, (0, 1)):
            need = self._need(v, role, colour)
            worths = self.chance.choices(range(self.chance.choice([2, 4, 200])), k=len(weights))
            least = min(1024, least_worth(weights, worths, need) or 0)
            if least and self.chance.random() < 0.6:
                rows.append([need, least, *(min(c, least) for c in worths)])
        self.chance.shuffle(rows)
        return rows

    # Fates and labels

    def _first_fates(self, v):
        degree = sum(self.weights_at(v))
        fates = []
        for word, first, last in product(range(self.depth + 2), (0, 1), (0, 1)):
            colours_left = [first, 1 - first][:word]
            conditions = [
                word > self.depth or last == (first + word) % 2,
                all(self.thresholds[v][colour] <= degree for colour in colours_left),
                self.stubborn.get(v) in (None, first),
                not self.given or self.colours[v] == (last if self.minority else first),
                v != self.anchor or first == 0,
            ]
            if all(conditions):
                fates.append((word, first, last))
        return fates

    def _labels(self, fates):
        labels = set()
        for word, first, last in fates:
            labels |= {(word, 0, first, START), (word, word, last, END)}
            for made in range(word):
                colour = 1 - last if made == self.depth else (first + made) % 2
                labels.add((word, made, colour, STEP))
            if word > self.depth:
                labels |= {(word, self.depth, colour, MIDDLE) for colour in (0, 1)}
        return sorted(labels)

    # Leaves

    def _noise(self, count):
        return [self.chance.randint(-NOISE, NOISE) for _ in range(count)]

    def _rows(self, v, need):
        further = self.demands[v] if self.demands else []
        return [[need, need, *self.weights_at(v)], *(row for row in further if row[0] == need)]

    def _payments(self, v, fates, scale, node_tolls):
        weights = self.weights_at(v)
        drift = self._noise(len(weights))  # middle switches pay it and take it back by turns
        t0, t1 = self.thresholds[v]
        drift[0] += NOISE * (t1 - t0) - sum(drift)
        numbers = []
        for _, _, colour, role in self._labels(fates):
            need = self._need(v, role, colour)
            rows = self._rows(v, need)
            if role == MIDDLE:  # as in the method ``counting``, so that no loop gains
                bonuses = [2 * NOISE] + [0] * (len(rows) - 1)
                most_lost = self.chance.choice([0, (NOISE - scale) // len(weights)])
                shares = [
                    -NOISE * w + (-d if colour else d) - self.chance.randint(0, most_lost)
                    for w, d in zip(weights, drift, strict=True)
                ]
            else:
                bonuses = [abs(number) for number in self._noise(len(rows))]
                shares = self._noise(len(weights))
                due = scale if role == STEP else -colour * node_tolls[role][v]
                counted = sum(row[1] * bonus for row, bonus in zip(rows, bonuses, strict=True))
                shares[self.chance.randrange(len(shares))] += due - counted - sum(shares)
            numbers += bonuses + shares
        return numbers

    def _square(self):
        nodes = self.chance.sample(range(self.n + 1), self.chance.randint(0, self.n + 1))
        return [nodes, [self.chance.randint(-40, 40) for _ in nodes]]

    def _tolls(self, node_tolls):
        return {
            "tolls": self._noise(len(self.edges)),
            "node_tolls": node_tolls,
            "squares": [self._square() for _ in range(self.chance.randint(0, 3))],
        }

    def _leaf(self, fates, scale):
        has_last = self.version == 2 and self.chance.random() < 0.6
        first = self._noise(self.n)
        last = self._noise(self.n) if has_last else [0] * self.n
        node_tolls = {START: first, END: last}
        leaf = {
            "scale": scale,
            "fineness": self.chance.randint(1, 3),
            "payments": [self._payments(v, fates[v], scale, node_tolls) for v in range(self.n)],
            **self._tolls(first),
        }
        return leaf | {"last": self._tolls(last)} if has_last else leaf

    # The tree

    def _split(self, fates):
        """A split, and the fates in each of its cases."""
        chance = self.chance
        sort = chance.choice(["first", "last", "switches", "earliest", "earliest", "earliest"])
        if sort == "earliest":
            events = [
                [chance.randrange(self.n), chance.randint(1, self.depth + 1)]
                for _ in range(chance.randint(1, 3))
            ]
            return {"split": sort, "events": events}, [fates] * len(events)
        v = chance.randrange(self.n)
        step = {"split": sort, "node": v}
        if sort == "switches":
            step["count"] = chance.randint(1, self.depth + 1)
        entry = ["switches", "first", "last"].index(sort)
        halves = [[], []]
        for fate in fates[v]:
            halves[fate[entry] >= step.get("count", 1)].append(fate)
        return step, [[*fates[:v], half, *fates[v + 1 :]] for half in halves]

    def _tree(self, fates, levels):
        """One long branch. Its last leaf has the scale 1, so its bound is the tree's as a rule."""
        if not levels:
            return [self._leaf(fates, 1)]
        step, cases = self._split(fates)
        followed = self.chance.choice([k for k, case in enumerate(cases) if all(case)])
        steps = [step]
        for k, case in enumerate(cases):
            is_followed = k == followed
            steps += self._tree(case, levels - 1) if is_followed else [self._leaf(case, NOISE // 2)]
        return steps

    def document(self, most_levels=30):
        chance = self.chance
        fates = [self._first_fates(v) for v in range(self.n)]
        levels = chance.randint(0, chance.choice([most_levels // 4, most_levels]))
        part = {"nodes": list(range(self.n)), "upper": 0, "method": "histories"}
        part |= {"depth": self.depth, "tree": self._tree(fates, levels)}
        if self.anchor is not None:
            part["anchor"] = self.anchor
        if self.demands is not None:
            part["demands"] = self.demands

        # The document numbers the nodes otherwise than the part does.
        chance.shuffle(name := part["nodes"])
        places = sorted(range(self.n), key=name.__getitem__)
        edges = chance.sample(self.edges, len(self.edges))
        document = {
            "format": f"switchbound/{self.version}",
            "kind": "worst",
            "lambda": self.lam,
            "process": "minority" if self.minority else "majority",
            "start": "given" if self.given else "any",
            "claim": {"lower": "0", "upper": "0"},
            "nodes": [f"v{v}" for v in range(self.n)],
            "edges": [[name[u], name[v]] for u, v in edges],
            "colours": [self.colours[v] for v in places],
            "schedule": [],
            "parts": [part],
        }
        if self.version == 2:
            document["weights"] = [self.weights[edge] for edge in edges]
            document["thresholds"] = [self.shares[v] for v in places]
            document["stubborn"] = [[name[v], colour] for v, colour in self.stubborn.items()]
        return document
