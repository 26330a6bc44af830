"""Released import paths whose code lives elsewhere.

They are the modules that listed a public name in ``__all__``, or defined one.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_HOMES = {
    "switchbound.cli.plots": "switchbound.render.plots",
    "switchbound.lp.answer": "switchbound.lp.certified_optimum",
    "switchbound.lp.custom": "switchbound.lp.open_program",
    "switchbound.lp.worst": "switchbound.search.worst",
    "switchbound.model.constructions": "switchbound.constructions",
    "switchbound.model.constructions.wiring": "switchbound.constructions.gadgets.wiring",
    "switchbound.model.formats": "switchbound.formats",
    "switchbound.model.search": "switchbound.search",
    "switchbound.verify.gadgets": "switchbound.constructions",
    "switchbound.verify.gadgets.build": "switchbound.constructions.build",
    "switchbound.verify.gadgets.gadget": "switchbound.constructions.gadgets.gadget",
    "switchbound.verify.gadgets.lossless": "switchbound.constructions.gadgets.lossless",
    "switchbound.verify.gadgets.lower_bound": "switchbound.constructions.lower_bound",
    "switchbound.verify.gadgets.table": "switchbound.constructions.gadgets.table",
    "switchbound.verify.gadgets.trials": "switchbound.constructions.trials",
    "switchbound.verify.gadgets.trials.answer": "switchbound.constructions.trials.answer",
    "switchbound.verify.gadgets.trials.attempt": "switchbound.constructions.trials.attempt",
    "switchbound.verify.sweeps": "switchbound.sweeps",
}


class _Aliases(MetaPathFinder, Loader):
    """Makes an alias on its first import: a module that has the names of its home."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(fullname, self, is_package=True) if fullname in _HOMES else None

    def exec_module(self, module: ModuleType) -> None:
        home = import_module(_HOMES[module.__name__])
        vars(module).update(__doc__=home.__doc__, __getattr__=partial(getattr, home))
        for name in getattr(home, "__all__", ()):
            setattr(module, name, getattr(home, name))


def install() -> None:
    """Make the aliases importable.

    The finder goes first, since an updated checkout may keep an old folder for its ``__pycache__``,
    which Python would import as an empty package.
    """
    sys.meta_path.insert(0, _Aliases())
