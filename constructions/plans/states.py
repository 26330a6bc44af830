"""The least and the greatest consistent states of a wiring on several levels.

A *state* gives every class a count, as an array [level, top, class], where level 0 is the top. It
is *consistent* if each input's count lies between those that its consumer needs for its last switch
and for its next.
"""

import numpy as np

from ...model.graph import Array
from ...support.errors import CheckError
from ..gadgets.wiring import Wiring

_SWEEPS = 50  # for each level; a wiring that runs settles far sooner
_UNSET = 2**62


class States:
    """Consistent states of a wiring, for several tops at once."""

    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        self.follows = np.ravel(wiring.follows)
        self.by_followed = np.concatenate(wiring.followers)
        self.starts = np.cumsum([0] + [len(followers) for followers in wiring.followers[:-1]])

    def _of_consumers(self, extreme: np.ufunc, below: Array) -> Array:
        """For each class, the extreme count among its consumers."""
        by_group = extreme.reduceat(below[:, self.by_followed], self.starts, axis=1)
        return np.repeat(by_group, self.wiring.q, axis=1)

    def _of_inputs(self, extreme: np.ufunc, above: Array) -> Array:
        """For each class, the extreme value among its inputs."""
        by_group = extreme.reduce(above.reshape(len(above), -1, self.wiring.q), axis=2)
        found: Array = by_group[:, self.follows]
        return found

    def _bound_above(self, below: Array, least: bool) -> Array:
        """The bound that a level puts on the counts of the one above."""
        if least:
            return self.wiring.counts_after(self._of_consumers(np.maximum, below))
        return self.wiring.counts_after(self._of_consumers(np.minimum, below) + 1)

    def _bound_below(self, above: Array, least: bool) -> Array:
        """The bound that a level puts on the counts of the one below."""
        if least:
            return self._of_inputs(np.maximum, self.wiring.brackets_at(above)) - 1
        return self._of_inputs(np.minimum, self.wiring.brackets_at(above + 1)) - 1

    def settled(self, levels: int, known: int, counts: Array, *, least: bool) -> Array:
        """The least consistent state at or above these counts, or the greatest at or below them.

        ``counts`` are those of level ``known``, which is the top or the bottom.
        """
        tighten = np.maximum if least else np.minimum
        state = np.full((levels, *counts.shape), -_UNSET if least else _UNSET)
        state[known] = counts
        downward = [(level, level + 1) for level in range(levels - 1)]
        upward = [(lower, upper) for upper, lower in reversed(downward)]
        sweep = downward + upward if known == 0 else upward + downward
        for _ in range(_SWEEPS * levels):
            before = state.copy()
            for source, target in sweep:
                bound = self._bound_below if target > source else self._bound_above
                state[target] = tighten(state[target], bound(state[source], least))
            if (state == before).all():
                return state
        raise CheckError("the wiring has no consistent state, so it stalls")
