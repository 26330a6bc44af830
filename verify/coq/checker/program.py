"""Building the proved checker into a program, once for each version of its sources."""

import hashlib
import platform
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from ....support.clock import Clock
from ....support.errors import UndecidedError, warn
from ....support.machine import users_cache
from ....support.progress import Progress
from ....support.signals import unwinding_on_sigterm
from ..audit import audit, with_scan
from ..build import Build
from ..manifest import ROOT, SHIPPED, theorems
from ..programs import Job, JobResult, Toolchain, find_programs
from .sources import needed_files

SOUNDNESS = "coq-checker-is-sound"

_DRIVER = Path(__file__).with_name("driver.ml")
_EXTRACTION = f"{ROOT}.checker.Extract"
_HOW_TO_GET_OCAML = "`apt-get install coq libcoq-stdlib libzarith-ocaml-dev` on Debian"
_COMPILE = (
    *("ocamlopt", "-package", "zarith", "-linkpkg", "-inline", "100", "-w", "-a", "-o", "checker"),
    *("big.ml", "checker.mli", "checker.ml", "driver.ml"),
)


def cached_path() -> Path:
    """Where the program is kept. The name is a digest of all that goes into it."""
    digest = hashlib.sha256(repr((platform.machine(), platform.libc_ver(), _COMPILE)).encode())
    for path in (*needed_files(["CheckerSound", "Extract"]), _DRIVER):
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return users_cache() / f"checker-{digest.hexdigest()[:32]}"


@contextmanager
def checker_program(progress: Progress) -> Iterator[Path]:
    """The program, which is built now unless the cache has it. Without Coq, all is undecided."""
    programs = find_programs()
    path = cached_path()
    with unwinding_on_sigterm(), ExitStack() as cleanup:
        if not path.is_file():
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                _build_once(programs, path, progress)
            except OSError as error:
                warn(f"the proved checker cannot be kept in {path.parent}: {error.strerror}")
                path = Path(cleanup.enter_context(TemporaryDirectory()), path.name)
                _build_once(programs, path, progress)
        yield path


def _build_once(programs: Toolchain, path: Path, progress: Progress) -> None:
    """Others who want the program meanwhile wait for it. It appears whole or not at all."""
    import fcntl  # which Windows lacks

    with open(path.with_name("checker.lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not path.is_file():
            with TemporaryDirectory(dir=path.parent, prefix="building-") as folder:
                _build(programs, Path(folder), progress)
                Path(folder, "checker").replace(path)


def _build(programs: Toolchain, folder: Path, progress: Progress) -> None:
    """No program is made unless its theorem passes the same audit as every other."""
    build = Build(SHIPPED, folder, programs, Clock())
    build.version()
    ocamlfind = _ocamlfind(build)
    (soundness,) = (theorem for theorem in theorems() if theorem.id == SOUNDNESS)
    build.compile([*soundness.modules, _EXTRACTION], progress)
    verdict = with_scan(build, audit(build, [soundness])[SOUNDNESS])
    if verdict.status != "proved":  # which says nothing against any document
        raise UndecidedError(f"the proved checker could not be built: {verdict.reason}")
    _require_passed(build.outcomes[_EXTRACTION])
    shutil.copyfile(_DRIVER, folder / _DRIVER.name)
    (folder / "big.ml").write_text("include Z\n", encoding="utf-8")
    _require_passed(build.runner.run_one("OCaml", Job((ocamlfind, *_COMPILE), product="checker")))


def _ocamlfind(build: Build) -> str:
    """OCaml's front end, once it has compiled a line that needs Zarith."""
    if ocamlfind := shutil.which("ocamlfind"):
        (build.runner.folder / "probe.ml").write_text("let _ = Z.one\n", encoding="utf-8")
        probe = Job((ocamlfind, "ocamlopt", "-package", "zarith", "-linkpkg", "probe.ml"))
        if build.runner.run_one("probe", probe).status == "passed":
            return ocamlfind
    raise UndecidedError(f"the proved checker needs OCaml with Zarith: {_HOW_TO_GET_OCAML}")


def _require_passed(outcome: JobResult) -> None:
    if outcome.status != "passed":
        raise UndecidedError(f"the proved checker could not be built: {outcome.reason}")
