"""What all sweeps share: recall what is done, hand the rest out in batches, and keep the order."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from itertools import chain, islice
from typing import Protocol, TypeAlias, TypeVar

from ..support.arguments import whole
from ..support.files import StrPath, require_writable
from ..support.machine import cores
from .journal import opened, stamped
from .workers import connected, locally, remotely

MAX_JOBS = 1024

Item = TypeVar("Item")
Value = TypeVar("Value")
Progress: TypeAlias = Callable[[int, int | None], object]


class Question(Protocol[Item, Value]):
    """What a sweep asks of each item. It is sent to the workers."""

    def key(self, item: Item) -> bytes:
        """Everything that the item's document depends on."""

    def weight(self, item: Item) -> float:
        """The share of a batch that the item fills."""

    def solve(self, items: list[Item], documents: bool) -> tuple[list[Value], list[bytes]]:
        """The values and, if asked for, the documents without their closing brace."""

    def value(self, item: Item, line: bytes) -> Value:
        """The value in a document that was written before."""


def _solve(
    question: Question[Item, Value], documents: bool, items: list[Item]
) -> tuple[list[Value], bytes]:
    values, bodies = question.solve(items, documents)
    return values, b"".join(map(stamped, map(question.key, items), bodies))


def _batches(question: Question[Item, Value], items: Iterable[Item]) -> Iterator[list[Item]]:
    batch, weight = [], 0.0
    for item in items:
        batch.append(item)
        weight += question.weight(item)
        if weight >= 1:
            yield batch
            batch, weight = [], 0.0
    if batch:
        yield batch


def sweep(
    question: Question[Item, Value],
    items: Iterable[Item],
    take: Callable[[Value], object],
    *,
    total: int | None,
    jobs: int | None,
    scheduler: str | None,
    out: StrPath | None,
    progress: Progress | None,
) -> None:
    """Pass the value of each item to ``take``, in order."""
    jobs = None if jobs is None else whole("jobs", jobs, 1, MAX_JOBS)
    require_writable(out)
    report, done, items = progress or (lambda *_: None), 0, iter(items)
    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(connected(scheduler))
        items = chain(list(islice(items, 1)), items)  # a bad source fails before a file is made
        journal = None if out is None else stack.enter_context(opened(out))
        report(0, total)
        while journal and (item := next(items, None)) is not None:
            if (line := journal.recall(question.key(item))) is None:
                items = chain([item], items)
                break
            take(question.value(item, line))
            done += 1
            if not done % 10_000:
                report(done, total)
        if done % 10_000:
            report(done, total)
        work, batches = partial(_solve, question, out is not None), _batches(question, items)
        if client is None:
            answers = locally(work, batches, jobs or cores())
        else:
            answers = remotely(work, batches, client, jobs)
        for values, text in stack.enter_context(closing(answers)):
            if journal:
                journal.append(text)
            for value in values:
                take(value)
            done += len(values)
            report(done, total)
        if journal:
            journal.finish()
