"""Where machine code is kept, under a name that changes with all the source that it rests on."""

import hashlib
import os
import re
import shutil
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from ..machine import users_cache

_PACKAGE = Path(__file__).parents[2]
_RELATIVE_IMPORT = re.compile(r"^from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def cache_folder() -> Path | None:
    """The first of the usual places that can be written, if there is one.

    It inherits what a read-only place before it holds, as when an image was warmed up by root.
    """
    places = [_PACKAGE / "__pycache__" / "kernels"]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        places = [Path(chosen, "switchbound").absolute()]
    places.append(users_cache() / "kernels")
    for place in places:
        try:
            place.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=place).close()
        except OSError:
            continue
        if place != places[0]:
            _inherit(places[0], place)
        return place
    return None


def _inherit(read_only: Path, folder: Path) -> None:
    with suppress(OSError):
        for file in read_only.rglob("*"):
            copy = folder / file.relative_to(read_only)
            if file.is_file() and not copy.exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, copy)


def short_digest(*parts: object) -> str:
    """A name for these values, which a change in any of them changes."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@cache
def source_digest(module: str) -> str:
    """Of a module's file, and of all that it imports from its package, directly or not.

    numba by itself looks only at the file of the kernel, and not at what the kernel calls.
    """
    files = [Path(sys.modules[module].__file__ or "")]
    for file in files:
        files += [imported for imported in _read(file)[1] if imported not in files]
    return short_digest(*sorted(_read(file)[0] for file in files))


@cache
def _read(file: Path) -> tuple[str, list[Path]]:
    """The digest of a file, and the files that it imports at its top level by relative names."""
    text = file.read_text("utf-8")
    modules = []
    for dots, module, names in _RELATIVE_IMPORT.findall(text):
        path = file.parents[len(dots) - 1].joinpath(*module.split("."))
        modules += [path, *(path / name for name in re.findall(r"\w+", names) if path.is_dir())]
    files = (file for path in modules for file in (f"{path}.py", f"{path}/__init__.py"))
    return short_digest(text), list(map(Path, dict.fromkeys(filter(os.path.isfile, files))))
