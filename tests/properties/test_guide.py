"""The guide's example and workflow run as printed, and using the kit leaves no trace."""

import re
import shlex
import subprocess
import sys
from importlib.metadata import entry_points
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import Phase, settings
from hypothesis.stateful import run_state_machine_as_test

import switchbound.properties as kit
from switchbound.properties.kit import simulator
from switchbound.support.errors import InputError

GUIDE = (Path(__file__).parents[2] / "docs" / "testing.md").read_text(encoding="utf-8")


def fences(language):
    return re.findall(rf"^```{language}\n(.*?)^```", GUIDE, re.DOTALL | re.MULTILINE)


EXAMPLE = fences("python")[0]


def example(old="", new=""):
    assert old in EXAMPLE
    scope = {"__name__": "example"}
    exec(EXAMPLE.replace(old, new), scope)
    return scope


@pytest.mark.slow
def test_the_workflows_command_passes_on_the_example(tmp_path):
    (tmp_path / "test_process.py").write_text(EXAMPLE, encoding="utf-8")
    python, *arguments = shlex.split(re.findall(r"- run: (.*)", fences("yaml")[0])[-1])
    assert python == "python"
    done = subprocess.run(
        [sys.executable, *arguments], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout
    suite = ElementTree.parse(tmp_path / "report.xml").find("testsuite")
    assert suite.get("tests") == "3"
    assert suite.get("failures") == "0"
    assert suite.get("skipped") == "0"


def test_the_failure_shown_is_the_real_one(monkeypatch):
    monkeypatch.setattr(simulator, "_SHRINK_SECONDS", 600)  # for a busy machine
    with pytest.raises(AssertionError) as caught:
        example("conflicts >= (", "conflicts > (")["test_simulator"]()
    assert f"AssertionError: {caught.value}\n" == fences("text")[0]


def test_every_public_name_and_law_is_in_the_guide():
    assert [name for name in (*kit.__all__, *kit.LAWS) if name not in GUIDE] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "conflicts >= (",
            "conflicts > (",
            r"lacks \d, but node \d has 2 conflict\(s\) at degree 3",
        ),
        ("conflicts > 0 and ", "", "has 0, but node 0 is isolated"),
        ("{v, *self.graph[v]}", "{v}", r"but node \d has \d conflict"),
        ("return self.ready", "return [*self.ready, 'ghost']", "'ghost', which is not a node"),
    ],
    ids=["> for >=", "isolated", "stale", "unknown node"],
)
def test_the_state_machine_catches_a_faulty_stepper(old, new, message):
    machine = kit.process_machine(example(old, new)["Process"])
    options = settings(stateful_step_count=10, report_multiple_bugs=False)
    with pytest.raises(AssertionError, match=message):
        run_state_machine_as_test(machine, settings=options)


def test_the_state_machine_takes_rule_one():
    strict = example("2 * conflicts >= (1 + self.lam) * len", "2 * conflicts > len")["Process"]
    options = settings(
        max_examples=15, stateful_step_count=10, report_multiple_bugs=False, phases=[Phase.generate]
    )
    run_state_machine_as_test(kit.process_machine(strict, lam="basic"), settings=options)
    with pytest.raises(AssertionError, match=r"switchable\(\) has"):
        run_state_machine_as_test(kit.process_machine(strict, lam="9/10"), settings=options)


def test_the_state_machine_needs_something_to_call():
    with pytest.raises(InputError, match="start=3"):
        kit.process_machine(3)


def test_the_kit_adds_no_plugin_changes_no_setting_and_writes_no_file(tmp_path):
    hooks = [*entry_points(group="pytest11"), *entry_points(group="hypothesis")]
    assert not [hook for hook in hooks if "switchbound" in hook.value]
    (tmp_path / "literals.py").write_text("NUMBERS = [101, 202, 303, 404]\n")
    script = """
import random, hypothesis
before = hypothesis.settings.default, random.getstate()
from switchbound.properties import Law, check_law, no_run_beats, runs

def drawn():
    seen = []
    check_law(Law("any", "", runs(), seen.append))
    return [run.document() for run in seen]

first = drawn()
import literals
assert drawn() == first
assert check_law(no_run_beats(lambda graph, rule: 1)).status == "failed"
assert before == (hypothesis.settings.default, random.getstate())
"""
    subprocess.run([sys.executable, "-B", "-c", script], cwd=tmp_path, check=True)
    assert [path.name for path in tmp_path.iterdir()] == ["literals.py"]
