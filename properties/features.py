"""Which kinds of network to try, for the kit, the strategies and the hunt alike."""

import random
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Literal, TypeAlias, TypeVar

import numpy as np

from ..model.graph import Graph
from ..model.rule import Shares
from ..support.arguments import one_of
from ..support.truth import truth

T = TypeVar("T")

Weights: TypeAlias = Literal["positive", "signed"]
Thresholds: TypeAlias = Literal["own", "one-way"]

_WEIGHTS: tuple[Weights, ...] = ("positive", "signed")
_THRESHOLDS: tuple[Thresholds, ...] = ("own", "one-way")
_HEAVIEST = (1, 2, 3, 5, 12, 99)  # light weights make ties, and heavy ones long runs
_STUBBORN_SHARES = (0, 0.1, 0.2, 0.4)
_SHARES = list(dict.fromkeys(Fraction(p, q) for q in range(1, 7) for p in range(q, -1, -1)))
_LOW_SUM = Fraction(5, 4)


@dataclass(frozen=True)
class Features:
    """What the networks have beyond the paper's graphs. It is false if that is nothing."""

    weights: Weights | None = None
    stubborn: bool = False
    thresholds: Thresholds | None = None

    @classmethod
    def of(cls, weights: str | None, stubborn: bool, thresholds: str | None) -> "Features":
        """A user's options, checked."""
        return cls(
            None if weights is None else one_of("weights", weights, _WEIGHTS),
            truth(stubborn, "stubborn is"),
            None if thresholds is None else one_of("thresholds", thresholds, _THRESHOLDS),
        )

    def __bool__(self) -> bool:
        return bool(self.weights or self.stubborn or self.thresholds)

    def __str__(self) -> str:
        words = (
            self.weights and f"{self.weights} weights",
            self.stubborn and "stubborn nodes",
            self.thresholds and f"{self.thresholds} thresholds",
        )
        return ", ".join(word for word in words if isinstance(word, str))

    @cached_property
    def share_pairs(self) -> list[Shares]:
        """Thresholds with denominators up to 6, the simplest first. Under all of them runs end."""
        if self.thresholds == "one-way":
            return [(share, None) for share in _SHARES]
        pairs = product([*_SHARES, None], repeat=2)
        ending = [(a, b) for a, b in pairs if a is None or b is None or a + b > 1]
        return sorted(ending, key=lambda pair: sum(2 if s is None else s.denominator for s in pair))

    @cached_property
    def lively_pairs(self) -> list[Shares]:
        """Those of ``share_pairs`` under which nodes switch most readily."""
        low = [(a, b) for a, b in self.share_pairs if a and b and a + b <= _LOW_SUM]
        return list(low or self.share_pairs)

    def equal_shares(self, share: Fraction) -> Shares:
        """This share for each colour that a node may leave."""
        return share, None if self.thresholds == "one-way" else share

    def some_weights(self, count: int, chance: random.Random, most: int = 99) -> list[int] | None:
        """Random weights up to ``most``, if there are to be any."""
        if not self.weights:
            return None
        heaviest = min(most, chance.choice(_HEAVIEST))
        signs = (1, -1) if self.weights == "signed" else (1,)
        return [chance.choice(signs) * chance.randint(1, heaviest) for _ in range(count)]

    def some_stubborn(self, nodes: Iterable[T], chance: random.Random) -> list[T] | None:
        """A few of the nodes, if there are to be stubborn ones."""
        if not self.stubborn:
            return None
        share = chance.choice(_STUBBORN_SHARES)
        return [node for node in nodes if chance.random() < share]

    def some_shares(self, count: int, chance: random.Random) -> list[Shares] | None:
        """Random thresholds for so many nodes, if they are to have their own."""
        if not self.thresholds:
            return None
        return chance.choices(chance.choice((self.share_pairs, self.lively_pairs)), k=count)

    def neutral(self, graph: Graph, lam: Fraction | None) -> Graph:
        """A plain graph with weights of 1, and with the thresholds of Rule II as its own."""
        weights = np.ones(graph.m, np.int64) if self.weights else None
        shares = [self.equal_shares((1 + lam) / 2)] * graph.n if self.thresholds and lam else None
        return replace(graph, weights=weights, shares=shares)

    def on(self, graph: Graph, chance: random.Random) -> Graph:
        """A random network on a plain graph. The colours of its stubborn nodes are open."""
        if not self:
            return graph
        weights = self.some_weights(graph.m, chance)
        return replace(
            graph,
            weights=None if weights is None else np.array(weights, np.int64),
            stubborn=dict.fromkeys(self.some_stubborn(range(graph.n), chance) or ()),
            shares=self.some_shares(graph.n, chance),
        )
