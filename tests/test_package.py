"""The package installs whole, and has the names that it lists."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PACKAGES = PROJECT["tool"]["setuptools"]["packages"]
LAYERS = PROJECT["tool"]["importlinter"]["contracts"][0]["layers"]
SOURCES = [path.relative_to(ROOT) for name in LAYERS for path in (ROOT / name).rglob("*.py")]

SHIPPED = [
    Path("py.typed"),
    *(
        path.relative_to(ROOT)
        for name in LAYERS
        for path in (ROOT / name).rglob("*")
        if path.suffix in (".py", ".v", ".ml", ".toml", ".json", ".jinja", ".js", ".css")
    ),
]


def test_no_test_is_skipped_for_want_of_a_package():
    skipping = re.compile(r"pytest\.(importorskip|mark\.skip)")
    tests = (ROOT / "tests").rglob("*.py")
    assert [path.name for path in tests if skipping.search(path.read_text("utf-8"))] == []


def test_every_folder_of_the_source_is_a_listed_package():
    folders = {".".join(("switchbound", *path.parent.parts)) for path in SOURCES}
    assert folders | {"switchbound"} == set(PACKAGES)


@pytest.mark.parametrize("package", PACKAGES)
def test_every_public_name_exists(package):
    module = import_module(package)
    assert [name for name in module.__all__ if not hasattr(module, name)] == []


def test_a_wheel_works_beside_a_users_own_modules(tmp_path):
    source = tmp_path / "source"
    site = tmp_path / "site"
    work = tmp_path / "work"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "build"))
    make = "from setuptools import build_meta; build_meta.build_wheel('dist')"
    subprocess.run([sys.executable, "-c", make], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next(source.glob("dist/*.whl"))) as wheel:
        wheel.extractall(site)
    assert [path for path in SHIPPED if not (site / "switchbound" / path).exists()] == []
    work.mkdir()
    for name in LAYERS:
        (work / f"{name}.py").write_text("raise SystemExit('a module of the user was imported')")
    use = (
        "import switchbound as sb; "
        "print(sb.__file__, sb.bound('path:8', '1/3').value, sb.gadget(3, 5).shift, "
        "sb.check(only='E7'))"
    )
    env = os.environ | {"PYTHONPATH": str(site)}
    done = subprocess.run(
        [sys.executable, "-c", use], cwd=work, env=env, capture_output=True, text=True
    )
    assert done.stdout == f"{site / 'switchbound' / '__init__.py'} 24 [5] Suite(erratum=1)\n", (
        done.stderr
    )


def test_the_readers_need_no_import_of_their_own():
    code = "import switchbound as sb; print(sb.formats.decode_graph6(b'Bw').m)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "3\n"
