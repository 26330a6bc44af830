"""What all sweeps share: recall what is done, hand the rest out in batches, and keep the order."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import Generic, Protocol, TypeVar

from ..support.arguments import whole
from ..support.errors import InputError
from ..support.files import StrPath, require_writable
from ..support.machine import cores
from ..support.progress import Progress, silent
from ..support.signals import unwinding_on_sigterm
from ..support.workers.pool import locally
from .cluster import connected, remotely
from .journal import Journal, opened, stamped

MAX_JOBS = 1024
_RECALLED_PER_REPORT = 10_000

Item = TypeVar("Item")
Value = TypeVar("Value")


class SweepQuestion(Protocol[Item, Value]):
    """What a sweep asks of each item. It is sent to the workers."""

    def key(self, item: Item) -> bytes:
        """Everything that the item's document depends on."""

    def weight(self, item: Item) -> float:
        """The share of a batch that the item fills."""

    def solve(self, items: list[Item], documents: bool) -> tuple[list[Value], list[bytes]]:
        """The values and, if they are asked for, the documents as JSON."""

    def value(self, item: Item, line: bytes) -> Value:
        """The value in a document that was written before."""

    def remark(self, value: Value) -> str:
        """What the file must keep of a value that its document does not hold."""
        return ""


@dataclass
class _Tally(Generic[Value]):
    """Passes values on, and counts them for the progress."""

    take: Callable[[Value], object]
    progress: Progress
    total: int | None
    done: int = 0

    def add(self, values: list[Value]) -> None:
        for value in values:
            self.take(value)
        self.done += len(values)
        self.progress(self.done, self.total)


def sweep(
    question: SweepQuestion[Item, Value],
    items: Iterable[Item],
    take: Callable[[Value], object],
    total: int | None,
    jobs: int | None,
    scheduler: str | None,
    out: StrPath | None,
    progress: Progress | None,
) -> None:
    """Pass the value of each item to ``take``, in order."""
    if jobs is not None:
        jobs = whole("jobs", jobs, 1, MAX_JOBS)
    require_writable(out)
    tally = _Tally(take, progress or silent, total)
    with unwinding_on_sigterm(), ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(connected(scheduler))
        items = iter(items)
        first = list(islice(items, 1))  # a bad source fails here, before a file is made
        to_do: Iterator[Item] = chain(first, items)
        journal = None if out is None else stack.enter_context(opened(out))
        tally.add([])
        if journal is not None:
            to_do = _recall(question, to_do, journal, tally)

        work = partial(_solve, question, journal is not None)
        batches = _batches(question, to_do)
        if client is None:
            answers = locally(work, batches, jobs or cores())
        else:
            answers = remotely(work, batches, client, jobs)
        for values, lines in stack.enter_context(closing(answers)):
            if journal is not None:
                journal.append(lines)
            tally.add(values)
        if journal is not None:
            journal.finish()
    if not tally.done:
        raise InputError("the source holds no graph")


def _recall(
    question: SweepQuestion[Item, Value],
    items: Iterator[Item],
    journal: Journal,
    tally: _Tally[Value],
) -> Iterator[Item]:
    """Take the values that the journal has, and return the items that remain."""
    values: list[Value] = []
    for item in items:
        line = journal.recall(question.key(item))
        if line is None:
            items = chain([item], items)
            break
        values.append(question.value(item, line))
        if len(values) == _RECALLED_PER_REPORT:
            tally.add(values)
            values = []
    if values:
        tally.add(values)
    return items


def _batches(question: SweepQuestion[Item, Value], items: Iterable[Item]) -> Iterator[list[Item]]:
    batch: list[Item] = []
    weight = 0.0
    for item in items:
        batch.append(item)
        weight += question.weight(item)
        if weight >= 1:
            yield batch
            batch = []
            weight = 0.0
    if batch:
        yield batch


def _solve(
    question: SweepQuestion[Item, Value], documents: bool, items: list[Item]
) -> tuple[list[Value], bytes]:
    """What a worker does with a batch: the values, and the lines for the journal."""
    values, texts = question.solve(items, documents)
    if not documents:
        return values, b""
    lines = map(stamped, map(question.key, items), texts, map(question.remark, values))
    return values, b"".join(lines)
