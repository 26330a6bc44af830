"""The proved checker beside the plain one, and exported theorems, as whole commands.

The certificates of ``search_jobs`` are compared in their own groups.
"""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Case, Job, Work

_SCRATCH = tempfile.TemporaryDirectory()  # for documents, until the exit
_SWITCHBOUND = (sys.executable, "-P", "-m", "switchbound")
_LONG = 1200  # seconds

_WRITERS = {
    "words of length 3 for (11,19)": "gadget 11 19 --lossless --length 3 --time-limit 900 --out",
    "words of length 4 for (7,9)": "gadget 7 9 --lossless --length 4 --time-limit 900 --out",
    "λ = 1/3 on 15 levels": "build --lambda 1/3 --levels 15 --drive 10 --out",
    "CPS LP, ba:20000,3,1": "bound ba:20000,3,1 --lambda 1/10 --lp --out",
    "CPS LP, ba:200000,3,1": "bound ba:200000,3,1 --lambda 1/3 --lp --time-limit 900 --out",
    "CPS ILP, karate": "bound karate --lambda 1/10 --out",
    "connected graphs on 9 nodes": "sweep graphs --nodes 9 --lambda 1/3 --out",
}
"""The commands that write the largest documents of the other groups."""


def writing(command: str, path: str) -> Work:
    """A command whose last option takes the file."""

    def work() -> str:
        subprocess.run(
            [*_SWITCHBOUND, *shlex.split(command), path], capture_output=True, check=True
        )
        return f"{Path(path).stat().st_size / 1e6:.1f} MB"

    return work


def verifying(path: str, coq: bool) -> Work:
    """``verify`` on a valid document. The proved checker is built beforehand."""
    command = [*_SWITCHBOUND, "verify", *(["--coq"] if coq else [])]
    subprocess.run([*command, os.devnull], capture_output=True, check=False)

    def work() -> str:
        subprocess.run([*command, path], capture_output=True, check=True)
        return "valid"

    return work


def first_use(path: str) -> Work:
    """``verify --coq`` with an empty cache."""

    def work() -> str:
        with tempfile.TemporaryDirectory() as cache:
            environment = os.environ | {"XDG_CACHE_HOME": cache}
            command = [*_SWITCHBOUND, "verify", "--coq", path]
            subprocess.run(command, env=environment, capture_output=True, check=True)
        return "valid"

    return work


def compiling(path: str) -> Work:
    """Coq on the theorem that ``--export-coq`` writes."""
    theorem = Path(_SCRATCH.name, "Result.v")
    command = [*_SWITCHBOUND, "verify", path, "--export-coq", str(theorem)]
    subprocess.run(command, capture_output=True, check=True)

    def work() -> str:
        subprocess.run(["coqc", theorem.name], cwd=theorem.parent, capture_output=True, check=True)
        return "compiled"

    return work


def comparison(group: str, name: str, path: str) -> Job:
    """Both checkers on a file that an earlier job writes."""
    proved, plain = (
        Case(verifying, (path, coq), timeout=_LONG, cpu_time=True) for coq in (True, False)
    )
    return Job(group, f"`verify --coq`, {name}", proved, "`verify`", plain)


def _file(name: str) -> str:
    return str(Path(_SCRATCH.name, f"{name.replace('/', ' over ')}.json"))


def _written(group: str, name: str, command: str) -> Job:
    case = Case(writing, (command, _file(name)), timeout=_LONG, cpu_time=True)
    return Job(group, f"writing the document, {name}", case)


def jobs(options: argparse.Namespace) -> Iterator[Job]:
    """None without Coq. The long group ``coq-large`` runs only if it is named."""
    from switchbound.constructions.gadgets.catalogue import catalogue

    if not shutil.which("coqc"):
        return
    for pair in catalogue():
        name = f"the gadget for {pair}"
        yield _written("coq", name, f"gadget {pair.p} {pair.q} --lossless --time-limit 900 --out")
        yield comparison("coq", name, _file(name))

    yield _written("coq", "florentine", "worst florentine --lambda 1/3 --certificate")
    for name in ("florentine", "the gadget for (5,7)"):
        case = Case(compiling, (_file(name),), cpu_time=True)
        yield Job("coq", f"the exported theorem, {name}", case)
    case = Case(first_use, (_file("florentine"),), timeout=_LONG, cpu_time=True)
    yield Job("coq", "the first `verify --coq`, with the build", case)

    command = "worst karate --lambda 1/3 --for-coq --time-limit 300 --certificate"
    yield _written("coq", "karate", command)
    case = Case(verifying, (_file("karate"), True), timeout=_LONG, cpu_time=True)
    yield Job("coq", "`verify --coq`, karate", case)

    if "coq-large" in options.groups:
        for name, command in _WRITERS.items():
            yield _written("coq-large", name, command)
            yield comparison("coq-large", name, _file(name))
