"""Where a command's answer goes: the terminal, JSON, a table, a figure."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TextIO, TypeVar

from ..support.errors import InputError
from ..support.files import require_writable
from ..support.result import Result, printable

FAILED, BAD_INPUT, UNDECIDED, INTERRUPTED = 1, 2, 3, 130

R = TypeVar("R", bound=Result)


def _write(stream: TextIO, text: str) -> None:
    try:
        print(text, file=stream, flush=True)
    except BrokenPipeError:  # as after `| head`: the exit code must still be the answer's
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say(*lines: str) -> None:
    """Print lines of the answer."""
    _write(sys.stdout, "\n".join(printable(line).rstrip() for line in lines))


def note(line: str) -> None:
    """Print a line that is no part of the answer."""
    _write(sys.stderr, printable(line))


@dataclass(frozen=True)
class Output:
    """The options that all commands share. ``Output.ready`` checks them before any work."""

    as_json: bool
    table: str | None = None
    plot: str | None = None

    @classmethod
    def ready(
        cls,
        as_json: bool,
        table: str | None = None,
        plot: str | None = None,
        *,
        reads: Iterable[str | None] = (),
        writes: Iterable[str | None] = (),
    ) -> "Output":
        """Refuse a file that cannot be written, or that would replace an input or an output."""
        taken = {
            os.path.realpath(path): "an input" for path in reads if path and os.path.isfile(path)
        }
        for path in (*writes, table, plot):
            if path is None:
                continue
            require_writable(path)
            real = os.path.realpath(path)
            if real in taken:
                raise InputError(f"cannot write {path}: it is also {taken[real]} of this command")
            taken[real] = "another output"
        if table is not None:
            from ..render.tables import table_format

            table_format(table)
        if plot is not None:
            from ..render.plots import figure_format

            figure_format(plot)
        return cls(as_json, table, plot)

    def give(self, answer: R, describe: Callable[[R], Iterable[str]]) -> None:
        """Write the table and the figure, and print the answer."""
        if self.table is not None:
            from ..render.tables import write_table

            write_table(answer, self.table)
        if self.plot is not None:
            from ..render.plots import plot

            plot(answer, self.plot)
        say(*([json.dumps(answer.to_json())] if self.as_json else describe(answer)))


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int | None], None]]:
    """A ``progress(done, total)`` that draws on stderr. A log gets a line every few seconds."""
    if not sys.stderr.isatty():
        yield _logger(title)
        return
    from rich import progress
    from rich.console import Console

    columns = (
        title,
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _logger(title: str) -> Callable[[int, int | None], None]:
    from time import monotonic

    last = monotonic()

    def log(done: int, total: int | None) -> None:
        nonlocal last
        if monotonic() - last >= 5:
            last = monotonic()
            note(f"{title}: {done:,}" + (f" of {total:,}" if total else ""))

    return log
