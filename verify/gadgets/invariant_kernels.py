"""The two rules that raise a table of leads. invariant.py explains them.

``leads[g, c % P, h]`` is an 8-bit entry. Rows are padded, so that the loops over a row become
vector instructions. Each kernel works on the groups ``first`` to ``last`` − 1.
"""

import numpy as np

from ...model.graph import Array
from ...support.kernels import kernel

UNCHANGED, RAISED, CYCLE = 0, 1, 2

LOWEST = -30
"""Every entry starts here, and one above −LOWEST counts as a cycle. So sums fit into 8 bits."""


@kernel
def push_upward(
    leads: Array,
    pending: Array,
    occurrences: Array,
    follows: Array,
    offsets: Array,
    first: int,
    last: int,
) -> int:
    """Apply (I2) to the ``pending`` rows, and mark the rows that this raises.

    ``occurrences[c − LOWEST, j]`` counts the number j+1 in the first c brackets.
    """
    groups, period, width = leads.shape
    q = follows.shape[1]
    span = len(occurrences) + 2 * LOWEST - 1
    latest = np.empty(width, np.int8)
    outcome = UNCHANGED
    for g in range(first, last):
        for residue in range(period):
            if not pending[g, residue]:
                continue
            pending[g, residue] = False
            for c in range(residue, span, period):
                before = occurrences[c - LOWEST]
                after = occurrences[c + 1 - LOWEST]
                # The latest count above that switch c waits for, by group, measured from before[0].
                latest[:] = 2 * LOWEST
                for h in range(groups):
                    waited = c + leads[g, residue, h] - LOWEST
                    for j in range(q):
                        count = occurrences[waited, j] + offsets[h, j] - before[0]
                        latest[follows[h, j]] = max(latest[follows[h, j]], count)
                for j in range(q):
                    if after[j] == before[j]:
                        continue
                    upper = follows[g, j]
                    k = after[j] + offsets[g, j]
                    row = leads[upper, k % period]
                    distance = np.int8(before[0] - k)
                    changes = np.int8(0)
                    for z in range(width):
                        raised = np.int8(max(row[z], np.int8(latest[z] + distance)))
                        changes = np.int8(changes | (raised ^ row[z]))
                        row[z] = raised
                    if changes:
                        if row[upper] > 0 or row.max() > -LOWEST:
                            return CYCLE
                        pending[upper, k % period] = True
                        outcome = RAISED
    return outcome


@kernel
def chain_rows(leads: Array, pending: Array, first: int, last: int) -> int:
    """Apply (I3) once to each row, and mark the rows that this raises."""
    groups, period, width = leads.shape
    chained = np.empty(width, np.int8)
    outcome = UNCHANGED
    for c in range(period):
        for g in range(first, last):
            row = leads[g, c]
            for z in range(width):
                chained[z] = row[z]
            for h in range(groups):
                step = np.int8(row[h] - 1)
                residue = c + step
                if not 0 <= residue < period:  # rare, and a division is slow
                    residue %= period
                for z in range(width):
                    chained[z] = max(chained[z], np.int8(leads[h, residue, z] + step))
            changes = np.int8(0)
            for z in range(width):
                changes = np.int8(changes | (chained[z] ^ row[z]))
                row[z] = chained[z]
            if changes:
                if row[g] > 0 or row.max() > -LOWEST:
                    return CYCLE
                pending[g, c] = True
                outcome = RAISED
    return outcome
