"""Seeded documents about small random networks, with their true answers from the definition."""

import math
import random
from fractions import Fraction
from functools import cache
from itertools import product

SHARES = ["0", "1/4", "1/2", "0.6", "2/3", "1", "never"]


class RandomNetwork:
    """Some of its nodes are twins of earlier ones, or differ from a twin in one respect."""

    def __init__(self, seed, version, most_nodes=8):
        self.chance = chance = random.Random(seed)
        self.version = version
        self.n = chance.randint(2, most_nodes)
        self.lam = chance.choice(["basic", "1/10", "1/3", "1/2", "0.01"])
        self.process = chance.choice(["majority", "minority"])
        self.weights = {}
        self.shares = [None] * self.n
        self.stubborn = {}
        palette = chance.choice([[1], [1, -1], [1, 2, 3, -2], [3, 2**70, 1 - 2**70]])
        self._palette = palette if version == 2 else [1]
        for v in range(1, self.n):
            self._add_node(v)
        self.around = [self._edges_at(v) for v in range(self.n)]
        for v in range(self.n):
            if self.need(v, 0) + self.need(v, 1) <= sum(map(abs, self.around[v].values())):
                self.shares[v] = None

    def _edges_at(self, v):
        return {sum(edge) - v: w for edge, w in self.weights.items() if v in edge}

    def _add_node(self, v):
        chance = self.chance
        if chance.random() < 0.45:
            twin = v - 1 if chance.random() < 0.5 else chance.randrange(v)
            edges = self._edges_at(twin)
            if not edges or chance.random() < 0.5:
                edges[twin] = chance.choice(self._palette)
            self.shares[v] = self.shares[twin]
        else:
            edges = {u: chance.choice(self._palette) for u in range(v) if chance.random() < 0.5}
        self.weights |= {(u, v) if chance.random() < 0.7 else (v, u): w for u, w in edges.items()}
        if self.version == 2 and chance.random() < 0.2:
            self.shares[v] = chance.choices(SHARES, k=2)
        if self.version == 2 and chance.random() < 0.12:
            self.stubborn[v] = chance.choice([0, 1, None])

    def need(self, v, colour):
        degree = sum(map(abs, self.around[v].values()))
        share = self.shares[v] and self.shares[v][colour]
        if not degree or v in self.stubborn or share == "never":
            return degree + 1
        if share is None and self.lam == "basic":
            return degree // 2 + 1
        return math.ceil(degree * (Fraction(share) if share else (1 + Fraction(self.lam)) / 2))

    def colourings(self):
        fixed = map(self.stubborn.get, range(self.n))
        return list(product(*((0, 1) if colour is None else (colour,) for colour in fixed)))

    def longest_from(self, starts):
        """The first colours and the schedule of a longest run."""
        needs = [(self.need(v, 0), self.need(v, 1)) for v in range(self.n)]
        minority = self.process == "minority"

        @cache
        def longest(colours):
            runs = [()]
            for v, own in enumerate(colours):
                edges = self.around[v].items()
                conflicts = sum(abs(w) for u, w in edges if own ^ colours[u] ^ (w < 0) ^ minority)
                if conflicts >= needs[v][own]:
                    runs.append((v, *longest((*colours[:v], 1 - own, *colours[v + 1 :]))))
            return max(runs, key=len)

        first = max(starts, key=lambda colours: len(longest(colours)))
        return list(first), list(longest(first))

    def document(self, kind, **keys):
        document = {
            "format": f"switchbound/{self.version}",
            "kind": kind,
            "lambda": self.lam,
            "nodes": list(map(str, range(self.n))),
            "edges": list(map(list, self.weights)),
        }
        if self.version == 2:
            document["weights"] = [w if abs(w) < 9 else str(w) for w in self.weights.values()]
            document["thresholds"] = self.shares
            document["stubborn"] = list(map(list, self.stubborn.items()))
        return document | keys

    def run(self):
        colours, schedule = self.longest_from([self.chance.choice(self.colourings())])
        claim = {"switches": str(len(schedule))} | ({"stable": True} if self.version == 2 else {})
        keys = {"process": self.process, "colours": colours, "schedule": schedule}
        return self.document("run", claim=claim, **keys)

    def worst(self):
        """A longest run, with the exact bound by exhaustion."""
        given = self.chance.random() < 0.4
        starts = self.colourings()
        colours, schedule = self.longest_from([self.chance.choice(starts)] if given else starts)
        nodes = [v for v in range(self.n) if self.around[v]]
        self.chance.shuffle(nodes)
        part = {"nodes": nodes, "upper": len(schedule), "method": "exhaustion"}
        return self.document(
            "worst",
            claim=dict.fromkeys(["lower", "upper"], str(len(schedule))),
            process=self.process,
            start="given" if given else "any",
            colours=colours,
            schedule=schedule,
            parts=[part] if nodes else [],
        )

    def bound(self):
        """The solution 0 and a random tree, but no true ``upper`` yet."""
        integer = self.chance.random() < 0.7
        variables = self.n + 2 * len(self.weights)
        return self.document(
            "bound",
            claim={"value": "0", "upper": "0"},
            model="cps",
            integer=integer,
            solution=["0"] * variables,
            tree=self._tree(variables, self.chance.randrange(12) if integer else 0),
        )

    def _tree(self, variables, depth):
        chance = self.chance
        if not depth:
            rows = chance.choices(range(variables + self.n), k=chance.randrange(2 * variables))
            return [{"dual": [[i, f"{chance.randrange(9)}/{chance.randint(1, 6)}"] for i in rows]}]
        j = chance.randrange(variables)
        if chance.random() < 0.15:  # the low case is empty, unless a branch has moved the floor
            return [{"branch": [j, -1]}, {"infeasible": []}, *self._tree(variables, depth - 1)]
        depths = chance.sample([depth - 1, chance.randrange(min(depth, 2))], 2)
        low, high = (self._tree(variables, d) for d in depths)
        return [{"branch": [j, chance.randrange(6)]}, *low, *high]
