"""HiGHS on plain arrays, and the script that runs it in a process of its own.

On a large program HiGHS looks neither at its time limit nor at an interrupt for many seconds.
The script answers at once when its standard input closes, so it cannot outlive its parent either.
It is run by its path, and so imports nothing of ours.
"""

import os
import pickle
import sys
import threading
import time
from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np


def load(counted: int, ceilings: Sequence[float], rows: Sequence[Any]) -> Any:
    """A silent HiGHS that holds the program as a minimisation. ``rows`` is as for ``add_rows``."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.addVars(len(ceilings), np.zeros(len(ceilings)), np.array(ceilings, np.float64))
    highs.changeColsCost(counted, np.arange(counted, dtype=np.int32), -np.ones(counted))
    add_rows(highs, *rows)
    return highs


def add_rows(highs: Any, starts: Any, columns: Any, weights: Any, limits: Any) -> None:
    """Append rows in compressed form."""
    floors = np.full(len(limits), -np.inf)
    highs.addRows(len(limits), floors, limits, len(columns), starts, columns, weights)


def _serve() -> None:
    program, start, deadline = pickle.load(sys.stdin.buffer)
    answer: tuple[bool, Any, Any] = (False, None, None)
    once = threading.Lock()

    def finish() -> None:
        with once:
            try:
                pickle.dump(answer, sys.stdout.buffer)
                sys.stdout.flush()
            finally:
                os._exit(0)

    def watch() -> None:
        sys.stdin.buffer.read()
        finish()

    def improved(event: Any) -> None:
        nonlocal answer
        answer = False, np.asarray(event.data_out.mip_solution).tolist(), None

    threading.Thread(target=watch, daemon=True).start()
    highs = load(*program)
    if start is None:
        highs.setOptionValue("solver", "ipm")
    else:
        columns = np.arange(len(start), dtype=np.int32)
        highs.changeColsIntegrality(len(start), columns, np.ones(len(start), np.uint8))
        highs.setSolution(len(start), columns, np.array(start, np.float64))
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.cbMipImprovingSolution.subscribe(improved)
    highs.setOptionValue("time_limit", max(0.0, deadline - time.time()))
    highs.run()
    solution = highs.getSolution()
    answer = (
        highs.getModelStatus() == highspy.HighsModelStatus.kOptimal,
        solution.col_value if solution.value_valid else answer[1],
        [-y for y in solution.row_dual] if solution.dual_valid else None,
    )
    finish()


if __name__ == "__main__":
    try:
        _serve()
    except BaseException:
        os._exit(1)  # a normal exit would wait for the lock on standard input
