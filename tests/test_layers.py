"""The layers hold, and their check notices every way of breaking them."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
LINT = "from importlinter.cli import lint_imports; raise SystemExit(lint_imports(no_cache=True))"
BREAKS = {
    "model/rule.py": ("from .. import lp", "model.rule -> switchbound.lp"),
    "lp/bound.py": (
        "def late():\n    import switchbound.sweeps.engine",
        "lp.bound -> switchbound.sweeps.engine",
    ),
    "verify/checker/runs.py": (
        "from ...model.graph import Graph",
        "checker.runs -> switchbound.model.graph",
    ),
    "verify/checker/fields.py": (
        "from .. import claims",
        "checker.fields -> switchbound.verify.claims",
    ),
}


def lint(folder):
    environment = os.environ | {"PYTHONPATH": str(folder.parent), "COLUMNS": "200"}
    command = [sys.executable, "-c", LINT]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_the_layers_hold_until_an_import_breaks_them(tmp_path):
    copy = tmp_path / "switchbound"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "build"))
    intact = lint(copy)
    assert intact.returncode == 0, intact.stdout
    for name, (line, _) in BREAKS.items():
        with open(copy / name, "a") as source:
            source.write(f"\n{line}\n")
    broken = lint(copy)
    assert broken.returncode == 1
    for _, report in BREAKS.values():
        assert report in broken.stdout
