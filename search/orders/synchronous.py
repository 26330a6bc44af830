"""The most synchronous rounds over all colourings, by running each of them.

Bit v of a colouring is the colour of node v. A node has colour 1 after a round just if its pull,
plus a term for its own colour, reaches its rise. That sum has a part from each half of the bits.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ...model.graph import Array
from ...model.network import Network
from ...support.kernels import kernel
from ..aligned import aligned_zeros
from ..states.budget import Budget
from ..states.exact import SMALL
from ..states.small import moves_of, switchable_sets
from ..states.subsystem import Subsystem, subset_sums

MOST_NODES = 30
_LANES = 32  # a row of a table then fills one cache line
_BATCH = 1 << 10  # colourings that make their rounds together, so that their loads overlap
_SLICE = 1 << 20  # colourings between two looks at the clock
_SECONDS_A_COLOURING = 5e-9  # a hopeful guess


def most_rounds_of_stack(switchable: Array) -> tuple[Array, Array]:
    """For each small graph of a stack, the most rounds and a colouring that takes them."""
    moves = moves_of(switchable)
    first = np.arange(moves.size)
    after = first ^ moves.ravel()
    is_periodic = after[after] == first
    rounds = np.zeros(moves.size, np.int32)
    now = first
    while len(first):
        goes_on = ~is_periodic[now]
        first, now = first[goes_on], after[now[goes_on]]
        rounds[first] += 1
    return rounds.reshape(moves.shape).max(axis=1), rounds.reshape(moves.shape).argmax(axis=1)


def most_rounds(system: Subsystem, budget: Budget) -> tuple[int, int] | None:
    """The most rounds and a colouring that takes them, if the budget allows."""
    if system.n <= SMALL:
        rounds, colourings = most_rounds_of_stack(switchable_sets(system))
        return int(rounds[0]), int(colourings[0])
    count = 1 << (system.n - system.is_symmetric)
    if count * _SECONDS_A_COLOURING > budget.clock.left() * budget.threads:
        return None
    ranks, cuts = _tables(system)

    def on_slice(first: int) -> tuple[int, int] | None:
        if not budget.clock.left():
            return None
        found: tuple[int, int] = _slowest(
            ranks, cuts, system.n // 2, first, min(count, first + _SLICE)
        )
        return found

    with ThreadPoolExecutor(budget.threads) as pool:
        slices = list(pool.map(on_slice, range(0, count, _SLICE)))
    return None if None in slices else max(found for found in slices if found)


def _tables(system: Subsystem) -> tuple[Array, Array]:
    """Node v gets colour 1 just if ``ranks[low half, v] >= cuts[high half, v]``."""
    half = system.n // 2
    terms = system.couplings + np.diag(system.rise - system.fall - 1)
    ranks = aligned_zeros((1 << half, _LANES), np.uint16)
    cuts = aligned_zeros((1 << (system.n - half), _LANES), np.uint16)
    cuts.fill(1)
    for v, row in enumerate(terms):
        sums, ranks[:, v] = np.unique(subset_sums(row[:half]), return_inverse=True)
        cuts[:, v] = np.searchsorted(sums, system.rise[v] - subset_sums(row[half:]))
    return ranks, cuts


@kernel
def _slowest(ranks: Array, cuts: Array, half: int, first: int, last: int) -> tuple[int, int]:
    """The most rounds from any of these colourings, and one that takes them."""
    starts = np.empty(_BATCH, np.uint32)
    earlier = np.empty(_BATCH, np.uint32)
    now = np.empty(_BATCH, np.uint32)
    most, slowest = 0, first
    for batch in range(first, last, _BATCH):
        for k in range(_BATCH):
            starts[k] = now[k] = batch + k
            earlier[k] = 2**32 - 1  # no colouring
        size = _BATCH
        made = 0
        while size:
            if made - 1 > most:  # these are not yet periodic after two rounds fewer
                most, slowest = made - 1, starts[0]
            kept = 0
            for k in range(size):
                colouring = now[k]
                low = np.uint32(colouring & ((1 << half) - 1))
                high = np.uint32(colouring >> half)
                after = np.uint32(0)
                for v in range(_LANES):
                    after |= np.uint32(np.uint32(ranks[low, v] >= cuts[high, v]) << np.uint32(v))
                goes_on = after != earlier[k]
                starts[kept], earlier[kept], now[kept] = starts[k], colouring, after
                kept += goes_on
            size = kept
            made += 1
    return most, slowest


def rounds_bound(network: Network) -> int:
    """A bound on the rounds from any colouring, by the energy of Goles and Olivos (1980).

    Write colours as spins x = ±1. A round gives x′ = sign(Ax + b), where A has the couplings and
    on its diagonal each waste less 1, b = T(1) − T(0), and Ax + b is odd. The energy −x′·Ax −
    b·(x + x′) falls by at least 2 at each round before the period, and has a range of at most
    Σ|A| + 3·Σ|b|. If no node can leave both colours, each round uses up the one switch of a node.
    """
    zero, one = network.thresholds.T
    colours_left = (network.thresholds <= network.degrees[:, None]).sum(axis=1)
    spread = network.degrees + network.wastes - 1 + 3 * np.abs(one - zero)
    by_energy = sum(spread.tolist()) // 2
    return min(by_energy, int(colours_left.sum())) if (colours_left < 2).all() else by_energy
