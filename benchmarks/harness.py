"""Measure a job and its baseline, each in a fresh process.

A *case* is a top-level function. It takes JSON values, does its set-up (imports, inputs, warming
the compiler), and returns the work to be timed: a function without arguments, whose result is
shown as the answer. A module of cases has ``jobs(options)``, which yields ``Job`` objects.

This file and the modules of cases import only the standard library at the top, since a baseline
may run under another interpreter.
"""

import importlib
import io
import json
import os
import resource
import signal
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

Work = Callable[[], object]

RELEASE = "6350772"
"""The commit beside which our own progress is measured."""

_ROOT = Path(__file__).resolve().parents[1]
_SCRATCH = tempfile.TemporaryDirectory()

HEADER = (
    "| Job | Seconds | Peak MB | Answer | Baseline | Seconds | Peak MB | Answer | Ratio |\n"
    "|---|--:|--:|---|---|--:|--:|---|--:|"
)


@dataclass(frozen=True)
class Case:
    """``function(*arguments)`` under ``python``. The fastest of ``repeats`` calls counts."""

    function: Callable[..., Work]
    arguments: Sequence[object] = ()
    python: str = sys.executable
    repeats: int = 1
    timeout: float = 300
    released: bool = False  # whether it imports the package as it was at RELEASE
    cpu_time: bool = False  # of the process and its children, in place of wall time


@dataclass(frozen=True)
class Job:
    """A row of the table. ``group`` is the name that selects it on the command line.

    The ratios of a group's ``averaged`` jobs are summed up by their geometric mean.
    """

    group: str
    title: str
    case: Case
    baseline_title: str = ""
    baseline: Case | None = None
    averaged: bool = False


@dataclass(frozen=True)
class Measure:
    """The time of the work alone, and the peak memory of its largest process, set-up included."""

    seconds: float
    megabytes: float
    answer: str
    finished: bool = True

    def cells(self) -> list[str]:
        """Seconds, memory and answer, as the table shows them."""
        if not self.finished:
            return ["", "", self.answer]
        return [f"{self.seconds:.3g}", f"{self.megabytes:.0f}", self.answer]


def beside_the_release(group: str, title: str, case: Case) -> Job:
    """A job whose baseline is the same case at ``RELEASE``, unless git lacks that."""
    if not _unpack_the_release():
        return Job(group, title, case)
    return Job(group, title, case, RELEASE, replace(case, released=True))


@cache
def _unpack_the_release() -> bool:
    try:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=_ROOT)
    except (OSError, subprocess.CalledProcessError):
        return False
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(Path(_SCRATCH.name, "switchbound"), filter="data")
    return True


def measure(case: Case) -> Measure:
    """Run a case in a process of its own. A case that fails raises an error."""
    request = [case.function.__module__, case.function.__name__, case.arguments]
    request += [case.repeats, case.cpu_time]
    command = [case.python, str(Path(__file__).resolve()), json.dumps(request)]
    environment = os.environ | ({"PYTHONPATH": _SCRATCH.name} if case.released else {})
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, env=environment, start_new_session=True
    ) as child:
        try:
            output, _ = child.communicate(timeout=case.timeout)
        except subprocess.TimeoutExpired:
            return Measure(case.timeout, 0, f"none within {case.timeout:g} s", finished=False)
        finally:
            if child.returncode is None:
                os.killpg(child.pid, signal.SIGKILL)
    if child.returncode:
        raise RuntimeError(f"{case.function.__name__} ended with code {child.returncode}")
    return Measure(*json.loads(output.splitlines()[-1]))


def mean(pairs: Sequence[tuple[Measure, Measure]]) -> str:
    """How many times faster than their baselines the jobs are, in the geometric mean.

    A baseline that did not finish counts with its time limit, which makes this a lower bound.
    """
    if not all(ours.finished for ours, _ in pairs):
        return "none"
    times = statistics.geometric_mean(baseline.seconds / ours.seconds for ours, baseline in pairs)
    style = ".1f" if times >= 1 else ".2g"
    return f"{'' if all(baseline.finished for _, baseline in pairs) else '> '}{times:{style}}"


def row(job: Job, ours: Measure, baseline: Measure | None) -> str:
    """The job's line under ``HEADER``."""
    theirs = [*baseline.cells(), mean([(ours, baseline)])] if baseline else [""] * 4
    return f"| {' | '.join([job.title, *ours.cells(), job.baseline_title, *theirs])} |"


def _serve(module: str, name: str, arguments: list[object], repeats: int, cpu_time: bool) -> None:
    now = (lambda: sum(os.times()[:4])) if cpu_time else time.perf_counter
    work = getattr(importlib.import_module(module), name)(*arguments)
    times = []
    for _ in range(repeats):
        start = now()
        answer = work()
        times.append(now() - start)
    whose = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    peak = max(resource.getrusage(who).ru_maxrss for who in whose)
    unit = 1 if sys.platform == "darwin" else 1024
    print("\n" + json.dumps([min(times), peak * unit / 1e6, str(answer)]))


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # notes, such as on how a file was read, would break the table
    _serve(*json.loads(sys.argv[1]))
