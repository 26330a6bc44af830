"""Reading a wiring that is written out in letters, as ``Wiring.spelled`` writes it."""

import re
from collections.abc import Mapping

import numpy as np

from ...model.sequences import ControlSequence
from ...support.errors import InputError, LimitError, quote
from .wiring import Wiring, group_name

MAX_GROUPS = 1000
MAX_SHIFT = 9

_ENTRY = re.compile(r"([A-Z]+)([+-][0-9]{1,6})?")


def read_wiring(sequence: ControlSequence, lines: Mapping[str, str]) -> Wiring:
    """The wiring in which the line ``"A": "B A+1 …"`` says what A1, A2, … follow."""
    if len(lines) > MAX_GROUPS:
        raise LimitError(f"the wiring has {len(lines):,} groups, and the limit is {MAX_GROUPS:,}")
    groups = {group_name(group): group for group in range(len(lines))}
    if not lines or set(lines) != set(groups):
        raise InputError("name the groups of a wiring A, B, C, … with none left out")
    follows = np.zeros((len(groups), sequence.q), dtype=np.int64)
    shifts = np.zeros_like(follows)
    for name, group in groups.items():
        entries = str(lines[name]).replace(",", " ").replace("−", "-").split()
        if len(entries) != sequence.q:
            raise InputError(f"group {name} lists {len(entries)} classes, and needs {sequence.q}")
        for column, entry in enumerate(entries):
            match = _ENTRY.fullmatch(entry)
            if not match or match[1] not in groups:
                raise InputError(
                    f"class {name}{column + 1} follows {quote(entry)}, which is no group of the "
                    "wiring: give a group's letter, and any shift after it, as in B+1"
                )
            follows[group, column] = groups[match[1]]
            shifts[group, column] = int(match[2] or 0)
    if np.abs(shifts).max() > MAX_SHIFT:
        raise LimitError(f"a shift of the wiring is beyond the limit of ±{MAX_SHIFT}")
    wiring = Wiring.of_arrays(sequence, follows, shifts)
    _require_connected(wiring)
    return wiring


def _require_connected(wiring: Wiring) -> None:
    reached = {group for layer in wiring.layers_from(0) for group in layer}
    for group, followers in enumerate(wiring.followers):
        if not followers:
            raise InputError(f"no class follows group {group_name(group)}: leave the group out")
        if group not in reached:
            raise InputError(
                f"no chain of following leads from group A to group {group_name(group)}: "
                "give one gadget at a time"
            )
