"""Tree blocks: trees of control classes, joined by chains of relays.

docs/gadget-proofs.md has the proof. These are the sizes behind it.

A level has N nodes. A class at depth i of a tree has N/q^i, and so a relay has N/q^K. All nodes of
a level have the same up-degree U, which is then the down-degree D of the level above. A control
class has U/q neighbours in each input. At the top of a chain, a node of the root above has U/q^K
neighbours in each chain. So U is the least positive number of at least r·D in a tree, or ρ·D in a
chain, that is a multiple of q in a tree, and of q^K at the top of a chain.

This rounding adds at most q^K. With κ = q^K/(ρ−1), a level thus multiplies U + κ by at most its
rate, r or ρ. With Λ = r^K·ρ^R, the largest up-degree U* of B blocks lies between Λ^B/r and κ·Λ^B.
For N = q^K·U*, every class has a whole number of nodes, and at least U*, so the graph is simple.

The roots start with one colour, the inputs of a control class with the colours that its sequence
needs, and the relays of a chain with the colour of their leaf.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from ...support.errors import CheckError
from .classes import ClassRun, stack_edges, stack_sizes, up_degree
from .plan import Plan


@dataclass(frozen=True)
class BlockPlan(Plan):
    """``count`` blocks. A stack of pseudo-levels drives the root above the top one."""

    @property
    def leaves(self) -> int:
        """The chains of a block."""
        count: int = self.family.pair.q**self.family.depth
        return count

    @cached_property
    def roots(self) -> list[int]:
        """The switches of each root, from the top down."""
        counts = [self.drive]
        for _ in range(self.count):
            switches = counts[-1]
            for _ in range(self.family.depth):
                switches = self.family.pair.brackets_within(switches)
            counts.append(switches)
        return counts

    @cached_property
    def degrees(self) -> list[list[int]]:
        """From the bottom up: for each block, the up-degrees of its K + R layers."""
        family = self.family
        # Each layer has a rate, and a number of links among which its up-degree divides evenly.
        layers = [(family.control_rate, family.pair.q)] * family.depth
        layers += [(family.relay_rate, 1)] * (family.relays - 1)
        layers.append((family.relay_rate, self.leaves))
        table: list[list[int]] = []
        degree = 0
        for _ in range(self.count):
            table.append([])
            for rate, multiple in layers:
                degree = up_degree(degree, rate, multiple)
                table[-1].append(degree)
        return table

    @cached_property
    def size(self) -> int:
        """N: the nodes of a layer. The top chain links are the densest."""
        *rest, top = self.degrees[-1]
        return self.leaves * max(*rest, top // self.leaves)

    def switches(self) -> list[Fraction]:
        return [Fraction(count) for count in self.roots]

    def up_degrees(self) -> list[Fraction]:
        top = up_degree(self.degrees[-1][-1], self.family.relay_rate)
        return [Fraction(top), *(Fraction(block[0]) for block in reversed(self.degrees))]

    def links(self) -> int:
        q = self.family.pair.q
        tree = (self.leaves - 1) * q // (q - 1)
        return self.count * (tree + self.leaves * self.family.relays) + self.drive

    def steps(self) -> int:
        tree = sum(self.family.pair.p**i for i in range(self.family.depth))
        chains = self.leaves * self.family.relays * (sum(self.roots[:-1]) + self.count)
        total: int = tree * sum(self.roots[1:]) + chains + self.drive * (self.drive + 1) // 2
        return total

    def _stack(self) -> list[int]:
        return stack_sizes(self.size, self.degrees[-1][-1], self.drive, self.family.relay_rate)

    def stage_nodes(self) -> int:
        return self.size

    def nodes(self) -> int:
        return self.size * sum(map(len, self.degrees)) + sum(self._stack())

    def edges(self) -> int:
        return self.size * sum(map(sum, self.degrees)) + stack_edges(self._stack())

    def options(self) -> dict[str, int]:
        return {"depth": self.family.depth, "blocks": self.count, "drive": self.drive}

    def construct(self, process: str) -> ClassRun:
        return _Builder(self, ClassRun(self.family.lam, process)).finished()


@dataclass
class _Chain:
    """Relays from the leaf up, and whether each is in conflict with its input."""

    relays: list[int]
    stored: list[bool]
    source: int


@dataclass
class _Builder:
    plan: BlockPlan
    run: ClassRun
    inputs: dict[int, list[int]] = field(default_factory=dict)
    chain_of: dict[int, _Chain] = field(default_factory=dict)
    fed_by: dict[int, list[_Chain]] = field(default_factory=dict)
    switches: dict[int, int] = field(default_factory=dict)
    stack: list[int] = field(default_factory=list)

    def finished(self) -> ClassRun:
        plan = self.plan
        run = self.run
        flip = run.agreeing(0) * (plan.family.depth + plan.family.relays)  # minority, by layers
        roots = [
            run.add(plan.size, index * flip % 2, f"root {level}", level)
            for index, level in enumerate(range(plan.count + 1, 0, -1))
        ]
        run.stages = [[root] for root in reversed(roots)]
        for index, degrees in enumerate(plan.degrees):
            self._add_block(roots[index], roots[index + 1], degrees)
        rate = plan.family.relay_rate
        self.stack = run.add_stack(roots[-1], plan.degrees[-1][-1], plan.drive, rate)
        for root, total in zip(roots, reversed(plan.roots), strict=True):
            while self.switches.get(root, 0) < total:
                self._switch(root)  # the block below is done, so its chains need no room
        return run

    def _add_block(self, root: int, source: int, degrees: list[int]) -> None:
        run = self.run
        pair = self.plan.family.pair
        depth = self.plan.family.depth
        level = run.levels[root]
        layer = [root]
        for degree in degrees[:depth]:
            for v in layer:
                self.inputs[v] = []
                for j in range(1, pair.q + 1):
                    colour = run.agreeing(run.colours[v]) ^ pair.inverted(j)
                    u = run.add(run.sizes[v] // pair.q, colour, f"{run.names[v]}.{j}", level)
                    self.inputs[v].append(u)
                    run.join(v, u, degree // pair.q)
            layer = [u for v in layer for u in self.inputs[v]]
        for leaf in layer:
            relays = [leaf]
            for degree in degrees[depth:-1]:
                name = f"relay {len(relays)} above {run.names[leaf]}"
                colour = run.agreeing(run.colours[relays[-1]])
                relays.append(run.add(run.sizes[leaf], colour, name, level))
                run.join(relays[-2], relays[-1], degree)
            run.join(relays[-1], source, degrees[-1])
            spare = run.agreeing(run.colours[relays[-1]]) != run.colours[source]
            self.chain_of[leaf] = _Chain(relays, [False] * (len(relays) - 1) + [spare], source)
            self.fed_by.setdefault(source, []).append(self.chain_of[leaf])

    def _switch(self, v: int) -> None:
        """Switch a class, after whatever it needs from above."""
        if chain := self.chain_of.get(v):
            if not any(chain.stored):
                self._refill(chain.source)
            lowest = chain.stored.index(True)
            chain.stored[lowest] = False
            self.run.schedule += chain.relays[lowest::-1]
            return
        count = self.switches.get(v, 0) + 1
        self.switches[v] = count
        if v not in self.inputs:
            self.run.schedule += self.stack[-count:]
            return
        for j in self.plan.family.pair.bracket(count):
            self._switch(self.inputs[v][j - 1])
        self.run.schedule.append(v)

    def _refill(self, source: int) -> None:
        """Free the top relay of every chain, and then switch the root that feeds them.

        Each relay above a chain's highest free link switches, from the lowest up, and so moves a
        token into the link below it. A leaf has no such link, so no leaf switches.
        """
        for chain in self.fed_by[source]:
            if all(chain.stored):
                raise CheckError("a chain of relays overflowed, which the theorem rules out")
            free = max(place for place, stored in enumerate(chain.stored) if not stored)
            self.run.schedule += chain.relays[free + 1 :]
            chain.stored[free] = True  # and the top one is filled again by the root
        self._switch(source)
