"""The Coq files that a file needs, found without Coq."""

import re
from collections.abc import Iterable
from pathlib import Path

from ..manifest import SHIPPED

REQUIRE = re.compile(r"^From Switchbound Require (Import |Export |)([\w\s]+)\.$", re.MULTILINE)
"""How one of our files loads others."""


def needed_files(names: Iterable[str]) -> list[Path]:
    """The files with these names and all that they load, each after those that it loads."""
    by_name = {path.stem: path for path in SHIPPED.rglob("*.v")}
    found: dict[str, Path] = {}

    def visit(name: str) -> None:
        if name not in found:
            for _, loaded in REQUIRE.findall(by_name[name].read_text(encoding="utf-8")):
                for other in loaded.split():
                    visit(other)
            found[name] = by_name[name]

    for name in names:
        visit(name)
    return list(found.values())
