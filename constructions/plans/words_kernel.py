"""The compiled loop that orders the switches of a graph of words."""

import numpy as np

from ...model.graph import Array
from ...support.kernels import kernel


@kernel
def run_until_stuck(
    counts: Array,
    needs: Array,
    turns: int,
    follows: Array,
    followers: Array,
    starts: Array,
    order: Array,
) -> None:
    """Switch every class below the top that may switch, and write its two copies into ``order``.

    ``counts[level, class]`` is the state. For its switch c, a consumer needs the class y at the
    count ``needs[c % period, y] + c // period * turns``. The classes that follow group g are
    ``followers[starts[g]:starts[g + 1]]``. Leaves follow the lowest level at once.
    """
    levels, classes = counts.shape
    period = len(needs)
    q = classes // (len(starts) - 1)
    awake = np.ones(levels + 1, np.bool_)
    awake[0] = False
    done = 0
    while awake[1:levels].any():
        for level in range(1, levels):
            if not awake[level]:
                continue
            awake[level] = False
            for x in range(classes):
                c = counts[level, x] + 1
                periods, row = divmod(c, period)
                may = True
                for y in range(follows[x] * q, (follows[x] + 1) * q):
                    if counts[level - 1, y] != needs[row, y] + periods * turns:
                        may = False
                        break
                if may and level + 1 < levels:
                    for z in followers[starts[x // q] : starts[x // q + 1]]:
                        periods, row = divmod(counts[level + 1, z] + 1, period)
                        if needs[row, x] + periods * turns < c:  # it still needs the old count
                            may = False
                            break
                layers = 2 if level + 1 == levels else 1
                if not may or done + 2 * layers > len(order):
                    continue
                counts[level, x] = c
                awake[level - 1 : level + 2] = True
                for layer in range(level, level + layers):
                    order[done] = 2 * (layer * classes + x)
                    order[done + 1] = order[done] + 1
                    done += 2
