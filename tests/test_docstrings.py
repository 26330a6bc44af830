"""Every public function and class explains its parameters, and has an example that runs."""

import doctest
import inspect
import re
import runpy
from pathlib import Path

import pytest

import switchbound as sb

REFERENCE = runpy.run_path(str(Path(__file__).parents[1] / "docs" / "reference.py"))
NEEDS_COQ = {"check_proofs", "ProofReport", "verify_with_coq"}


def public_objects():
    return [
        pytest.param(value, id=name, marks=[pytest.mark.tools] if name in NEEDS_COQ else [])
        for objects in REFERENCE["public_objects"]().values()
        for name, value in objects.items()
    ]


@pytest.mark.parametrize("value", public_objects())
def test_the_examples_run_as_printed(value, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert ">>>" in (value.__doc__ or ""), "the docstring has no example"
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for test in doctest.DocTestFinder().find(value, value.__name__, globs={"sb": sb}):
        runner.run(test)
    assert runner.failures == 0


@pytest.mark.parametrize("value", [p for p in public_objects() if inspect.isfunction(p.values[0])])
def test_every_parameter_is_explained(value):
    section = inspect.getdoc(value).partition("Parameters\n----------\n")[2]
    headings = [line.partition(":")[0] for line in section.splitlines() if line[:1].strip()]
    explained = set(re.findall(r"\w+", " ".join(headings)))
    assert [name for name in inspect.signature(value).parameters if name not in explained] == []
