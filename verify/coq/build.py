"""Compiling a copy of the proofs, in the order of their dependencies."""

import graphlib
import re
import shutil
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from ...support.clock import Clock
from ...support.errors import InputError, UndecidedError
from ...support.progress import Progress
from .manifest import ROOT
from .programs import HOW_TO_GET_COQ, Job, JobResult, JobRunner, Toolchain, first_obstacle
from .scan import offence

_OLDEST = (8, 16)
_PROOFS = "proofs"  # the copy's place in the jobs' folder; the files that we write stay outside it
_LOAD_PATH = ("-Q", _PROOFS, ROOT)


class Build:
    """A copy of the Coq files of ``source`` in the empty ``folder``, and what has become of them.

    Only ``.v`` files are copied, so nothing that was compiled earlier can stand in for a proof.
    """

    def __init__(self, source: Path, folder: Path, programs: Toolchain, clock: Clock) -> None:
        self.programs = programs
        self.runner = JobRunner(folder, clock)
        self.files: dict[str, str] = {}  # by module
        self.needs: dict[str, tuple[str, ...]] = {}  # by module, once some are compiled
        self.outcomes: dict[str, JobResult] = {}  # by module
        self.offences: dict[str, str] = {}  # by module, for those that the scan rejects
        for path in sorted(source.rglob("*.v")):
            relative = path.relative_to(source)
            copy = folder / _PROOFS / relative
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
            file = copy.relative_to(folder).as_posix()
            module = _module(file)
            self.files[module] = file
            if found := offence(copy.read_text(encoding="utf-8", errors="replace")):
                self.offences[module] = f"{module} is rejected: {found}"

    def version(self) -> str:
        """The version of Coq, if it is recent enough."""
        output = self._ask("its version", (*self.programs.compiler, "--version"))
        found = re.search(r"version ((\d+)\.(\d+)\S*)", output)
        if not found:
            raise UndecidedError(f"{self.programs.compiler[0]} names no version: {HOW_TO_GET_COQ}")
        if (int(found[2]), int(found[3])) < _OLDEST:
            raise UndecidedError(f"Coq {found[1]} is too old: {HOW_TO_GET_COQ}")
        return found[1]

    def compile(self, modules: Iterable[str], progress: Progress) -> None:
        """Compile these modules, and those that they need."""
        self.needs = self._dependencies()
        jobs = {
            module: self._compiling(self.files[module], self.needs[module])
            for module in self.loaded_by(modules)
        }
        try:
            self.outcomes = self.runner.run(jobs, progress)
        except graphlib.CycleError as error:
            raise InputError(
                f"these modules need one another: {', '.join(error.args[1])}"
            ) from None

    def loaded_by(self, modules: Iterable[str]) -> list[str]:
        """These modules, and all of ours that they load, directly or not."""
        found: list[str] = []
        wanted = list(modules)
        while wanted:
            module = wanted.pop()
            if module not in self.files:
                raise InputError(f"the module {module} is needed, but has no file")
            if module not in found:
                found.append(module)
                wanted.extend(self.needs[module])
        return found

    def offences_under(self, modules: Iterable[str]) -> list[str]:
        """Why the scan rejects any of these modules, or any that they load."""
        return sorted(self.offences[m] for m in self.loaded_by(modules) if m in self.offences)

    def obstacle(self, modules: Iterable[str]) -> JobResult | None:
        """Why one of these modules is not compiled, or None if all are."""
        return first_obstacle([self.outcomes[module] for module in modules])

    def script(self, name: str, text: str) -> Job:
        """Write a Coq file that may load the proofs, and give the job that runs it."""
        (self.runner.folder / f"{name}.v").write_text(text, encoding="utf-8")
        return self._compiling(f"{name}.v", ())

    def redirected(self, name: str) -> str:
        """What a script wrote by ``Redirect "name"``, or nothing if it did not."""
        path = self.runner.folder / f"{name}.out"
        return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""

    def recheck(self, modules: Iterable[str]) -> JobResult:
        """Run coqchk on these modules and on all that they load. It ends by listing the axioms."""
        command = (*self.programs.checker, "-silent", "-o", *_LOAD_PATH, *modules)
        return self.runner.run_one("coqchk", Job(command))

    def _compiling(self, file: str, needs: tuple[str, ...]) -> Job:
        # -q leaves out the user's start-up file.
        return Job((*self.programs.compiler, "-q", *_LOAD_PATH, file), needs, product=f"{file}o")

    def _dependencies(self) -> dict[str, tuple[str, ...]]:
        """For each module, those of ours that it loads. coqdep writes them as rules for make."""
        command = (*self.programs.dependencies, *_LOAD_PATH, *self.files.values())
        needs: dict[str, tuple[str, ...]] = {}
        for line in self._ask("the order of the files", command).splitlines():
            if rule := re.fullmatch(rf"({_PROOFS}/\S+\.vo) [^:]*:(.*)", line):
                loaded = re.findall(rf"(?<!\S){_PROOFS}/\S+\.vo(?!\S)", rule[2])
                needs[_module(rule[1])] = tuple(map(_module, loaded))
        if missing := [file for module, file in self.files.items() if module not in needs]:
            raise UndecidedError(f"no proof was checked, as coqdep left out {missing[0]}")
        return needs

    def _ask(self, question: str, command: tuple[str, ...]) -> str:
        outcome = self.runner.run_one(question, Job(command))
        if outcome.status != "passed":
            raise UndecidedError(f"no proof was checked: {outcome.reason}")
        return outcome.output


def _module(file: str) -> str:
    """The full name of the module in a file of the copy."""
    return ".".join((ROOT, *PurePosixPath(file).with_suffix("").parts[1:]))
