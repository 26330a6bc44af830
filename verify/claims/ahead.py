"""Worker processes that check built-in claims from the end of the list, while the caller begins.

Nobody waits for a worker. The caller checks whatever has no outcome yet, so a worker that is slow
or lost costs only time.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any

from ...support.machine import collect_rarely
from ...support.workers.worker import Report, working_on
from .outcomes import Outcome
from .registry import Claim, all_claims

_CLAIMS_FOR_A_WORKER = 20  # fewer are checked before it has started


@contextmanager
def checking_ahead(
    claims: list[Claim], run: Callable[[Claim], Outcome], workers: int, found: dict[str, Outcome]
) -> Iterator[list[Claim]]:
    """Let workers add to ``found`` during the block. Gives the claims in the caller's order."""
    built_in = all_claims()
    # Laws stay here, since Hypothesis takes over a second to start in each process.
    sent = {
        item.id: item
        for item in claims
        if item in built_in and "law" not in item.check.__code__.co_names
    }
    workers = min(workers, len(sent) // _CLAIMS_FOR_A_WORKER)

    def take(fields: dict[str, Any]) -> None:
        claim = sent[fields.pop("claim")]
        found.setdefault(claim.id, Outcome(claim, **fields))

    with ExitStack() as stack:
        for first in range(workers):
            job = partial(_job, run, list(reversed(sent))[first::workers])
            with suppress(OSError):
                stack.enter_context(working_on(job, take, quiet=True))
        yield sorted(claims, key=lambda item: item.id in sent) if workers else claims


def _job(run: Callable[[Claim], Outcome], ids: list[str], report: Report) -> None:
    """A claim cannot be pickled, so it travels by its id."""
    collect_rarely()
    claims = {item.id: item for item in all_claims()}
    for id in ids:
        report(vars(run(claims[id])) | {"claim": id})
