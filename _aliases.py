"""Released import paths whose code lives elsewhere. Each keeps its public names for good."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_HOMES = {
    "switchbound.cli.plots": "switchbound.render.plots",
    "switchbound.lp.worst": "switchbound.search.worst",
    "switchbound.model.formats": "switchbound.formats",
    "switchbound.model.search": "switchbound.search",
    "switchbound.verify.sweeps": "switchbound.sweeps",
}


class _Aliases(MetaPathFinder, Loader):
    """Makes an alias on its first import: a module with the public names of its home."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(fullname, self) if fullname in _HOMES else None

    def exec_module(self, module: ModuleType) -> None:
        home = import_module(_HOMES[module.__name__])
        for name in ("__all__", "__doc__", *home.__all__):
            setattr(module, name, getattr(home, name))


def install() -> None:
    """Make the aliases importable.

    The finder goes first, since an updated checkout may keep an old folder for its ``__pycache__``,
    which Python would import as an empty package.
    """
    sys.meta_path.insert(0, _Aliases())
