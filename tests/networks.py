"""Threshold networks straight from their definition, in fractions."""

import random
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from itertools import combinations, product

from switchbound.model.graph import Graph

SHARES = [
    (Fraction(1, 2), Fraction(3, 4)),
    (Fraction(1), Fraction(1, 5)),
    (Fraction(3, 10), None),
    (None, Fraction(1, 2)),
    (Fraction(0), None),
    (Fraction(2, 3), Fraction(2, 3)),
    (None, None),
]


@dataclass(eq=False)
class Reference:
    n: int
    weights: dict  # of the pairs u < v
    lam: str = "1/3"
    process: str = "majority"
    shares: dict = field(default_factory=dict)
    stubborn: dict = field(default_factory=dict)

    def __post_init__(self):
        self.around = [[] for _ in range(self.n)]
        for (u, v), weight in self.weights.items():
            self.around[u].append((v, weight))
            self.around[v].append((u, weight))
        self.successors = cache(self.successors)
        self.time = cache(self.time)

    def graph(self):
        is_weighted = any(weight != 1 for weight in self.weights.values())
        weights = list(self.weights.values()) if is_weighted else None
        graph = Graph.from_pairs(range(self.n), list(self.weights), weights=weights)
        shares = [self.shares.get(v) for v in range(self.n)] if self.shares else None
        return replace(graph, shares=shares, stubborn=self.stubborn)

    def may_switch(self, colours, v):
        degree = sum(abs(weight) for _, weight in self.around[v])
        if v in self.stubborn or not degree:
            return False
        conflicts = 0
        for u, weight in self.around[v]:
            wants_to_agree = (weight > 0) == (self.process == "majority")
            if wants_to_agree != (colours[u] == colours[v]):
                conflicts += abs(weight)
        if v in self.shares:
            share = self.shares[v][colours[v]]
            return share is not None and conflicts >= share * degree
        if self.lam == "basic":
            return 2 * conflicts > degree
        return 2 * conflicts >= (1 + Fraction(self.lam)) * degree

    def switchable(self, colours):
        return [v for v in range(self.n) if self.may_switch(colours, v)]

    def successors(self, colours):
        return [(*colours[:v], 1 - colours[v], *colours[v + 1 :]) for v in self.switchable(colours)]

    def after_a_round(self, colours):
        return tuple(colours[v] ^ self.may_switch(colours, v) for v in range(self.n))

    def colourings(self):
        fixed = [self.stubborn.get(v) for v in range(self.n)]
        return list(product(*((0, 1) if colour is None else (colour,) for colour in fixed)))

    def time(self, order, colours):
        if order == "synchronous":
            after = self.after_a_round(colours)
            return 0 if self.after_a_round(after) == colours else 1 + self.time(order, after)
        times = [self.time(order, after) for after in self.successors(colours)]
        if not times:
            return 0
        if order == "random":
            return 1 + Fraction(sum(times), len(times))
        return 1 + (max if order == "adversarial" else min)(times)

    def worst(self, order="adversarial"):
        return max(self.time(order, colours) for colours in self.colourings())

    def some_colours(self, seed):
        chance = random.Random(seed)
        fixed = [self.stubborn.get(v) for v in range(self.n)]
        return tuple(chance.randrange(2) if colour is None else colour for colour in fixed)


def mixed(seed, n, connected=False, density=None):
    """A random network with any mix of the features, and with nodes that are nearly twins."""
    chance = random.Random(seed)
    sizes = chance.choice([[1], [1], [1, 2], [1, 2, 3, 7], range(1, 1000)])
    signs = chance.choice([[1], [1, -1]])
    density = density or chance.choice([0.3, 0.5, 0.9])

    def weight():
        return chance.choice(sizes) * chance.choice(signs)

    copies = chance.randrange(n // 2) if n > 2 else 0
    weights = {
        pair: weight() for pair in combinations(range(n - copies), 2) if chance.random() < density
    }
    if connected:
        weights |= {(chance.randrange(v), v): weight() for v in range(1, n - copies)}
    for v in range(n - copies, n):
        model = chance.randrange(max(0, v - 2), v)
        edges = {a + b - model: w for (a, b), w in weights.items() if model in (a, b)}
        weights |= {(u, v): weight() if chance.random() < 0.1 else w for u, w in edges.items()}
        if chance.random() < 0.5:
            weights[model, v] = weight()

    def some_nodes():
        share = chance.choice([0, 0, 0.2, 0.5])
        return [v for v in range(n) if chance.random() < share]

    shares = {v: chance.choice(SHARES) for v in some_nodes()}
    stubborn = {v: chance.choice([0, 1, None]) for v in some_nodes()[:3]}
    lam = chance.choice(["basic", "1/10", "1/3", "1/2"])
    return Reference(n, weights, lam, chance.choice(["majority", "minority"]), shares, stubborn)
