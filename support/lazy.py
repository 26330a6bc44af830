"""Public names that load on first use, so that importing a package is quick."""

import ast
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any


def on_first_use(package: str) -> Callable[[str], Any]:
    """A package's ``__getattr__``, for the names that it imports under ``if TYPE_CHECKING``.

    Those imports are the only list of where the names live, so types and values cannot disagree.
    """
    loader: Any = sys.modules[package].__loader__
    homes = {
        imported.name: f".{line.module}"
        for block in ast.parse(loader.get_source(package)).body
        if isinstance(block, ast.If)
        for line in block.body
        if isinstance(line, ast.ImportFrom)
        for imported in line.names
    }

    def load(name: str) -> Any:
        is_folder = name not in homes and any(h.startswith(f".{name}.") for h in homes.values())
        if is_folder or f".{name}" in homes.values():
            return import_module(f".{name}", package)
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(homes[name], package), name)

    return load
