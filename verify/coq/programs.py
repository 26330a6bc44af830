"""Finding Coq's programs, and running them so that none outlives its caller."""

import graphlib
import re
import shutil
import subprocess
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ...support.background import interruptible
from ...support.clock import Clock
from ...support.errors import UndecidedError
from ...support.machine import cores
from ...support.progress import Progress, silent

HOW_TO_GET_COQ = (
    "install Coq 8.16 or later: `apt-get install coq libcoq-stdlib` on Debian, "
    "or see https://rocq-prover.org/install"
)

_MOST_AT_ONCE = 4  # each takes about 0.5 GB, and few files are independent of one another
_STEP = 0.02  # seconds between two looks at the processes and the clock
_SHOWN = 600  # characters of an error message
# Coq reports these as errors, but they say nothing about the proof.
_LIMITS = ("Out of memory", "Stack overflow", "User interrupt", "Timeout!", "No space left")
# From version 9 on, the standard library is a package of its own.
_NO_LIBRARY = re.compile(r"Cannot find a physical path .* with prefix (Coq|Stdlib)\b")
# These errors are in the installation: a part is missing, damaged or of another version.
_BROKEN = re.compile(
    r"Cannot find library|Dynlink error|Findlib error|\.cmxs|bad (version|magic) number"
    r"|premature end of file|is corrupted|makes inconsistent assumptions"
)
# coqchk ends with the code 129 when its kernel refuses a proof, but also when it crashes.
_KERNEL_REFUSES = re.compile(
    r"Fatal Error: (Type error|Error related to inductive types|Error: Universe inconsistency)"
)


@dataclass(frozen=True)
class Toolchain:
    """How to call the compiler, the lister of dependencies and the independent checker."""

    compiler: tuple[str, ...]
    dependencies: tuple[str, ...]
    checker: tuple[str, ...]


def find_programs() -> Toolchain:
    """The programs on the PATH. From version 9 on, Coq is called Rocq, and is one program."""
    if coqc := shutil.which("coqc"):
        # Toolchain of different versions cannot read one another's files, so prefer its neighbours.
        beside = Path(coqc).absolute().parent
        coqdep = shutil.which("coqdep", path=beside) or "coqdep"
        coqchk = shutil.which("coqchk", path=beside) or "coqchk"
        return Toolchain((str(Path(coqc).absolute()),), (coqdep,), (coqchk,))
    if rocq := shutil.which("rocq"):
        rocq = str(Path(rocq).absolute())
        return Toolchain((rocq, "compile"), (rocq, "dep"), (rocq, "check"))
    raise UndecidedError(f"no proof was checked, as there is no coqc on the PATH: {HOW_TO_GET_COQ}")


def coq_is_installed() -> bool:
    """Whether ``check_proofs`` would find Coq on the PATH.

    Examples
    --------
    >>> from switchbound.verify.coq import coq_is_installed
    >>> coq_is_installed() in (True, False)
    True
    """
    try:
        find_programs()
    except UndecidedError:
        return False
    return True


@dataclass(frozen=True)
class Job:
    """A command, the names of the jobs that must pass before it, and a file that it must write."""

    command: tuple[str, ...]
    needs: tuple[str, ...] = ()
    product: str | None = None


@dataclass(frozen=True)
class JobResult:
    """How a job ended. It has ``failed`` only if Coq found an error; a limit gives ``unknown``."""

    status: Literal["passed", "failed", "unknown"]
    reason: str = ""
    output: str = ""


class JobRunner:
    """Runs jobs in a folder, a few at a time, until the clock runs out."""

    def __init__(self, folder: Path, clock: Clock) -> None:
        self.folder = folder
        self.clock = clock

    def run_one(self, name: str, job: Job) -> JobResult:
        """The outcome of a single job."""
        return self.run({name: job})[name]

    def run(self, jobs: Mapping[str, Job], progress: Progress = silent) -> dict[str, JobResult]:
        """The outcome of each job. One whose needs did not pass inherits their outcome."""
        outcomes: dict[str, JobResult] = {}
        # In the caller's thread, Ctrl-C could come between starting a process and noting it down.
        with self.clock.stage() as clock:
            interruptible(
                lambda: self._work(jobs, outcomes, clock),
                clock.halt,
                lambda: progress(len(outcomes), len(jobs)),
            )
        progress(len(outcomes), len(jobs))
        late = JobResult("unknown", "the time ran out before Coq had finished")
        return {name: outcomes.get(name, late) for name in jobs}

    def _work(self, jobs: Mapping[str, Job], outcomes: dict[str, JobResult], clock: Clock) -> None:
        """Fill in ``outcomes`` until all jobs have ended or the clock has."""
        order = graphlib.TopologicalSorter({name: job.needs for name, job in jobs.items()})
        order.prepare()
        waiting: list[str] = []
        running: dict[str, subprocess.Popen[bytes]] = {}

        def record(name: str, outcome: JobResult) -> None:
            outcomes[name] = outcome
            order.done(name)

        try:
            while order.is_active() and clock.left():
                waiting.extend(order.get_ready())
                if waiting and len(running) < min(cores(), _MOST_AT_ONCE):
                    name = waiting.pop(0)
                    if obstacle := first_obstacle([outcomes[need] for need in jobs[name].needs]):
                        record(name, obstacle)
                    else:
                        running[name] = self._start(name, jobs[name])
                    continue
                time.sleep(_STEP)
                for name, process in list(running.items()):
                    if process.poll() is not None:
                        del running[name]
                        record(name, self._judge(name, jobs[name], process.returncode))
        finally:
            for process in running.values():
                process.kill()
            for process in running.values():
                process.wait()

    def _log(self, name: str) -> Path:
        return self.folder / f"{name}.log"

    def _start(self, name: str, job: Job) -> "subprocess.Popen[bytes]":
        with self._log(name).open("wb") as log:
            try:
                return subprocess.Popen(
                    job.command, cwd=self.folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log
                )
            except OSError as error:
                raise UndecidedError(
                    f"{job.command[0]} could not be started ({error.strerror}): {HOW_TO_GET_COQ}"
                ) from None

    def _judge(self, name: str, job: Job, code: int) -> JobResult:
        """A killed compiler prints nothing, as a content one does, so silence decides nothing."""
        output = self._log(name).read_text(encoding="utf-8", errors="replace")
        if code == 0 and (job.product is None or (self.folder / job.product).is_file()):
            return JobResult("passed", output=output)
        message = _last_message(output)
        if _NO_LIBRARY.search(message):
            return JobResult("unknown", f"Coq's standard library is missing: {HOW_TO_GET_COQ}")
        if _BROKEN.search(message):
            return JobResult(
                "unknown", f"Coq's installation is broken ({message}): {HOW_TO_GET_COQ}"
            )
        found_error = (code == 1 and "Error" in message) or (
            code > 0 and _KERNEL_REFUSES.search(output)
        )
        if found_error and not any(limit in output for limit in _LIMITS):
            return JobResult("failed", f"Coq rejects {name}: {message}", output)
        ending = f"by signal {-code}" if code < 0 else f"with exit code {code}"
        reason = f"Coq gave no answer on {name}, and ended {ending}. {message}"
        return JobResult("unknown", reason.strip(), output)


def first_obstacle(outcomes: list[JobResult]) -> JobResult | None:
    """The first of these that failed, or else the first that is unknown."""
    for status in ("failed", "unknown"):
        for outcome in outcomes:
            if outcome.status == status:
                return outcome
    return None


def _last_message(output: str) -> str:
    """Coq's last message on one line. Warnings may come before it, each headed by its place."""
    start = max(0, output.rfind('File "'))
    message = " ".join(output[start:].split())
    if len(message) <= _SHOWN:
        return message
    return f"{message[: _SHOWN // 2]} … {message[-_SHOWN // 2 :]}"
