"""What users wait for before their first answer: compiling, starting, installing and testing."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from command_jobs import python
from harness import Case, Job, Work, beside_the_release

# Between them these questions use every kernel of `worst`, and each ends as soon as it is exact.
_EVERY_KERNEL = """
from switchbound import worst
worst("gnp:20,0.3,1", "1/3")
worst("florentine", "1/3", colours=[0, 1] * 7 + [0])
worst("gnp:70,0.02,1", "1/3", certificate=True, time_limit=600)
"""


def compiling() -> Work:
    """All that ``worst`` compiles, from an empty cache."""
    cache = tempfile.TemporaryDirectory()

    def work() -> str:
        os.environ["NUMBA_CACHE_DIR"] = cache.name
        return str(python("-c", _EVERY_KERNEL)())

    return work


def make(target: str, installed: bool) -> Work:
    """A target of make in a fresh copy of the package's files. pip may use its cache."""
    import switchbound

    folder = tempfile.TemporaryDirectory()
    clone = Path(folder.name, "switchbound")
    unwanted = shutil.ignore_patterns(".git", ".venv", "__pycache__", "*.egg-info", ".*_cache")
    shutil.copytree(Path(switchbound.__file__).parent, clone, ignore=unwanted)
    os.environ.pop("PYTHONPATH", None)

    def run(name: str) -> str:
        command = ["make", name, f"PYTHON={sys.executable}"]
        subprocess.run(
            command, cwd=Path(folder.name, "switchbound"), capture_output=True, check=True
        )
        return ""

    if installed:
        run(".venv/developer")
    return lambda: run(target)


def jobs(options: argparse.Namespace) -> Iterator[Job]:
    """Small commands are set beside the imports that they cannot do without."""
    yield beside_the_release("start", "all that `worst` compiles", Case(compiling))
    imports = Case(python, ("-c", "import numpy, networkx"), repeats=9)
    for line in ("simulate karate", f"worst florentine --certificate {os.devnull}"):
        case = Case(python, ("-m", "switchbound", *line.split(), "--lambda", "1/3"), repeats=9)
        title = f"`{line.removesuffix(os.devnull).strip()}`"
        yield Job("start", title, case, "importing numpy and networkx", imports)
        yield beside_the_release("start", title, case)
    check = Case(python, ("-m", "switchbound", "check"), repeats=3)
    yield beside_the_release("start", "`check`", check)
    yield beside_the_release("make", "`make check` in a fresh clone", Case(make, ("check", False)))
    tests = Case(make, ("test", True), timeout=900)
    yield beside_the_release("make", "`make test`, installed, with an empty cache", tests)
