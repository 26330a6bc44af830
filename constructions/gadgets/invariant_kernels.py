"""The two rules that raise a table of leads. invariant.py explains them.

``leads[g, c % P, h]`` is an 8-bit entry. Rows are padded, so that the loops over a row become
vector instructions. Each kernel does the part ``first`` to ``last`` − 1 of its work, so that
the caller can look at the clock in between.
"""

import numpy as np

from ...model.graph import Array
from ...support.kernels import kernel

UNCHANGED = 0
RAISED = 1
CYCLE = 2

LOWEST = -30
"""Every entry starts here, and one above −LOWEST counts as a cycle. So sums fit into 8 bits."""


@kernel
def push_upward(
    leads: Array,
    pending: Array,
    occurrences: Array,
    lines: Array,
    follows: Array,
    offsets: Array,
    first: int,
    last: int,
) -> int:
    """Apply (I2) to the ``pending`` rows, and mark the rows that this raises.

    Groups whose classes follow alike have the same *line*, and (I2) needs only the greatest lead
    between two lines. Group g has the line ``lines[g]``, which indexes ``follows`` and ``offsets``.
    ``occurrences[c − LOWEST, j]`` counts the number j+1 in the first c brackets.
    """
    groups, period, width = leads.shape
    count, q = follows.shape
    span = len(occurrences) + 2 * LOWEST - 1
    merged = np.empty(width, np.int8)
    line_leads = np.empty(count, np.int8)
    latest = np.empty(width, np.int8)
    outcome = UNCHANGED
    for line in range(first, last):
        for residue in range(period):
            is_pending = False
            merged[:] = LOWEST
            for g in range(groups):
                if lines[g] == line and pending[g, residue]:
                    pending[g, residue] = False
                    is_pending = True
                    for z in range(width):
                        merged[z] = max(merged[z], leads[g, residue, z])
            if not is_pending:
                continue
            line_leads[:] = LOWEST
            for h in range(groups):
                line_leads[lines[h]] = max(line_leads[lines[h]], merged[h])

            for c in range(residue, span, period):
                now = c - LOWEST
                origin = occurrences[now, 0]  # counts are measured from here, to fit into 8 bits
                latest[:] = 2 * LOWEST  # by group, the latest count above that switch c waits for
                for other in range(count):
                    for j in range(q):
                        waited = occurrences[now + line_leads[other], j] + offsets[other, j]
                        upper = follows[other, j]
                        latest[upper] = max(latest[upper], waited - origin)
                for j in range(q):
                    if occurrences[now + 1, j] == occurrences[now, j]:
                        continue
                    upper = follows[line, j]
                    k = occurrences[now + 1, j] + offsets[line, j]
                    place = k % period
                    distance = np.int8(origin - k)
                    changes = np.int8(0)
                    highest = np.int8(0)
                    for z in range(width):
                        old = leads[upper, place, z]
                        raised = np.int8(max(old, np.int8(latest[z] + distance)))
                        changes = np.int8(changes | (raised ^ old))
                        highest = np.int8(max(highest, raised))
                        leads[upper, place, z] = raised
                    if changes:
                        if leads[upper, place, upper] > 0 or highest > -LOWEST:
                            return CYCLE
                        pending[upper, place] = True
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
            for z in range(width):
                chained[z] = leads[g, c, z]
            for h in range(groups):
                step = np.int8(leads[g, c, h] - 1)
                residue = c + step
                if not 0 <= residue < period:  # rare, and a division is slow
                    residue %= period
                for z in range(width):
                    chained[z] = max(chained[z], np.int8(leads[h, residue, z] + step))
            changes = np.int8(0)
            highest = np.int8(0)
            for z in range(width):
                changes = np.int8(changes | (chained[z] ^ leads[g, c, z]))
                highest = np.int8(max(highest, chained[z]))
                leads[g, c, z] = chained[z]
            if changes:
                if chained[g] > 0 or highest > -LOWEST:
                    return CYCLE
                pending[g, c] = True
                outcome = RAISED
    return outcome
