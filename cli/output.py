"""Where a command's answer goes: the terminal, JSON, a table, a figure."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from ..support.clock import Clock
from ..support.errors import InputError
from ..support.files import require_writable
from ..support.progress import Progress
from ..support.result import Result, printable

FAILED = 1
BAD_INPUT = 2
UNDECIDED = 3
INTERRUPTED = 130

_LOG_SECONDS = 5  # between two lines of progress in a log

R = TypeVar("R", bound=Result)


def say(*lines: str) -> None:
    """Print lines of the answer."""
    print("\n".join(printable(line).rstrip() for line in lines), flush=True)


def note(line: str) -> None:
    """Print a line that is no part of the answer."""
    print(printable(line), file=sys.stderr, flush=True)


@dataclass(frozen=True)
class Output:
    """The options that all commands share. ``Output.ready`` checks them before any work."""

    as_json: bool
    table: str | None = None
    plot: str | None = None
    file_on_stdout: bool = False
    view: str = "auto"

    @classmethod
    def ready(
        cls,
        as_json: bool,
        table: str | None = None,
        plot: str | None = None,
        *,
        view: str | None = None,
        reads: Iterable[str | None] = (),
        writes: Iterable[str | None] = (),
    ) -> "Output":
        """Refuse a file that cannot be written, or that would replace an input or an output.

        A command gives ``view`` if its answer holds a run or a gadget.
        """
        files = [*writes, table, plot]
        require_writable(*files, inputs=reads)
        if table is not None:
            from ..render.tables import table_format

            table_format(table)
        if plot is not None:
            from ..render.plots import figure_format, view_name

            figure_format(plot, view and view_name(view))
        elif view not in (None, "auto"):
            raise InputError("--view goes with --plot")
        return cls(as_json, table, plot, file_on_stdout="-" in files, view=view or "auto")

    def give(self, answer: R, describe: Callable[[R], Iterable[str]]) -> None:
        """Write the table and the figure, and print the answer."""
        if self.table is not None:
            from ..render.tables import write_table

            write_table(answer, self.table)
        if self.plot is not None:
            from ..render.plots import plot

            plot(answer, self.plot, view=self.view)
        if self.as_json:
            say(json.dumps(answer.to_json()))
        elif self.file_on_stdout:  # so that the file can go down a pipe by itself
            for line in describe(answer):
                note(line.rstrip())
        else:
            say(*describe(answer))


@contextmanager
def progress_bar(title: str) -> Iterator[Progress]:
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


def _logger(title: str) -> Progress:
    quiet = Clock.after(_LOG_SECONDS)

    def log(done: int, total: int | None) -> None:
        nonlocal quiet
        if not quiet.left():
            quiet = Clock.after(_LOG_SECONDS)
            note(f"{title}: {done:,} of {total:,}" if total else f"{title}: {done:,}")

    return log
