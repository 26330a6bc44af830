"""The table of the smallest lossless gadgets, proved anew each time that it is asked for."""

from dataclasses import dataclass
from typing import Any

from ...model.sequences import Pair, admissible_pairs
from ...support.arguments import seconds, whole
from ...support.clock import Clock
from ...support.progress import Progress, silent
from ...support.result import Result
from .catalogue import catalogue, unproved_classes
from .lossless import LosslessGadget, smallest_gadget

MAX_Q = 100


@dataclass(frozen=True, repr=False)
class GadgetTable(Result):
    """The smallest lossless gadget that is known for each pair with a contradiction.

    Parameters
    ----------
    gadgets
        By q and then by p. The checker has accepted the certificate of each.

    Examples
    --------
    >>> [row["classes"] for row in sb.gadget_table(6).rows()]
    ['10', '24']
    """

    gadgets: list[LosslessGadget]

    def to_json(self) -> dict[str, Any]:
        small = sum(gadget.wiring is not None for gadget in self.gadgets)
        return {"pairs": len(self.gadgets), "by_invariant": small, "gadgets": self.rows()}

    def rows(self) -> list[dict[str, Any]]:
        return [_row(gadget) for gadget in self.gadgets]


def _row(gadget: LosslessGadget) -> dict[str, Any]:
    pair = gadget.pair
    power = f"{pair.q}^{gadget.length}"
    return {
        "p": pair.p,
        "q": pair.q,
        "shift": pair.is_shiftable,
        "classes": power if gadget.wiring is None else str(gadget.classes),
        "length": gadget.length,
        "evidence": gadget.evidence,
        "period": None if gadget.invariant is None else gadget.invariant.period,
        "unproved": unproved_classes(pair),
    }


def gadget_table(
    max_q: int = 13,
    *,
    fresh: bool = False,
    time_limit: float = 600,
    progress: Progress | None = None,
) -> GadgetTable:
    """Prove the smallest known lossless gadget of every pair that has a contradiction.

    The other pairs need no shift, and ``gadget`` finds theirs in moments.

    Parameters
    ----------
    max_q
        The largest q.
    fresh
        Find each wiring of the catalogue again, by the search and the seed that first found it.
    time_limit
        In seconds, for each pair. A pair for which it is too short gets a larger gadget.
    progress
        Called as ``progress(done, total)`` after each pair.

    Examples
    --------
    >>> sb.gadget_table(5).rows()[0]["evidence"]
    'invariant'
    """
    pairs = admissible_pairs(whole("max_q", max_q, 5, MAX_Q))
    pairs = [pair for pair in pairs if not pair.is_contradiction_free]
    limit = seconds(time_limit)
    gadgets = []
    for pair in pairs:
        gadgets.append(_gadget(pair, fresh, Clock.after(limit)))
        (progress or silent)(len(gadgets), len(pairs))
    return GadgetTable(gadgets)


def _gadget(pair: Pair, fresh: bool, clock: Clock) -> LosslessGadget:
    entry = catalogue().get(pair)
    if not fresh or entry is None:
        return smallest_gadget(pair, clock)
    return smallest_gadget(pair, clock, fresh=True, seed=entry.seed, goal=entry.smallest().groups)
