"""Some nodes of a network, while all others keep their colours, as sums to compare."""

from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...model.network import Network


class Subsystem(NamedTuple):
    """The *pull* on a node is the sum of its couplings to those of these nodes that have colour 1.

    It may leave colour 0 at a pull of at least its ``rise``, and 1 at one of at most its ``fall``.
    """

    couplings: Array  # a symmetric matrix
    rise: Array
    fall: Array

    @classmethod
    def of(cls, network: Network, nodes: Array, colours: Array) -> "Subsystem":
        """These nodes, in increasing order, while the others have these colours."""
        start, heads = network.graph.csr
        couplings = np.zeros((len(nodes), len(nodes)), np.int64)
        unpulled = np.zeros(len(nodes), np.int64)  # the conflicts at colour 0, with a pull of 0
        for k, v in enumerate(nodes.tolist()):
            others = heads[start[v] : start[v + 1]]
            signed = network.arc_couplings[start[v] : start[v + 1]]
            places = np.minimum(np.searchsorted(nodes, others), len(nodes) - 1)
            is_inside = nodes[places] == others
            couplings[k, places[is_inside]] = signed[is_inside]
            is_one = ~is_inside & (colours[others] == 1)
            unpulled[k] = np.abs(signed[is_one == (signed > 0)]).sum()
        zero, one = network.thresholds[nodes].T
        return cls(couplings, zero - unpulled, network.degrees[nodes] - unpulled - one)

    @property
    def n(self) -> int:
        """The number of nodes."""
        return len(self.couplings)

    @property
    def is_symmetric(self) -> bool:
        """Whether exchanging the two colours turns every run into a run."""
        return bool((self.rise + self.fall == self.couplings.sum(axis=1)).all())

    def switchable(self, colours: Array) -> Array:
        """The nodes that may switch."""
        pulls = self.couplings @ colours
        return np.flatnonzero(np.where(colours, pulls <= self.fall, pulls >= self.rise))


def subset_sums(terms: Array) -> Array:
    """For each x below 2^len(terms), the sum of the terms at the bits of x."""
    sums = np.zeros(1 << len(terms), np.int64)
    for bit, term in enumerate(terms):
        np.add(sums[: 1 << bit], term, out=sums[1 << bit : 2 << bit])
    return sums
