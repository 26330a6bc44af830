"""Tasks and their answers as bytes, for local workers and for Dask alike.

Dask would take seconds to send a long list item by item, so it too is given only bytes.
"""

import logging
import pickle
import traceback
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from ..errors import InputError, UndecidedError

Batch = TypeVar("Batch")

AHEAD = 4
"""The batches under way for each worker: enough to keep it busy, and few enough for memory."""

WORKERS_LOST = (
    "workers keep dying, perhaps for lack of memory: try fewer jobs. "
    "What is in the output file is kept, and a rerun goes on from there"
)


def pack_task(work: Callable[[Batch], object], batch: Batch) -> bytes:
    """A pickled function without arguments, which returns what ``unpack_answer`` reads."""
    import cloudpickle  # unlike pickle, it can send a lambda

    try:
        packed_work = cloudpickle.dumps(work)
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(f"the question cannot be sent to workers ({error}): use jobs=1") from None
    return pickle.dumps(partial(_perform, packed_work, batch))


def _perform(packed_work: bytes, batch: object) -> bytes:
    import cloudpickle

    logging.getLogger("switchbound").setLevel(logging.ERROR)  # one note for each worker is noise
    try:
        return pickle.dumps((pickle.loads(packed_work)(batch), None))
    except Exception as error:
        trace = "".join(traceback.format_exception(error))
        try:
            error.add_note(f"In a worker of the sweep:\n{trace}")
            reply: bytes = cloudpickle.dumps((None, error))
            pickle.loads(reply)  # some exceptions can be written, but not read back
        except Exception:
            return pickle.dumps((None, UndecidedError(f"a worker failed:\n{trace}")))
        return reply


def unpack_answer(reply: bytes) -> Any:
    """The answer of a task. If the task raised an error, it is raised here."""
    answer, error = pickle.loads(reply)
    if error is not None:
        raise error
    return answer
