"""However a solver or its caller ends, no process and no file is left, and the cause is named."""

import json
import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress

import psutil
import pytest

import switchbound as sb

PROMPT = 2  # seconds in which a process must be gone
PATIENT = 60  # seconds for a solver to get going on a busy machine

HARD = {
    "highs here": "'lesmis', '1/10'",
    "highs in a worker": "'ba:1000,3,1', '1/10', model='tight'",
    "cbc": "'lesmis', '1/10', solver='cbc'",
}
CBC = pytest.param("cbc", marks=pytest.mark.tools)

SCRIPT = """
import json, sys
import switchbound as sb
from switchbound.lp.solvers import highs

def announcing(solver, clock, obey=highs.obey):
    obey(solver, clock)
    solver.cbMipInterrupt.subscribe(lambda event: open("../solving", "w").close())

highs.obey = announcing
try:
    answer = sb.bound({}, time_limit=600, out="out.json")
except KeyboardInterrupt:
    sys.exit(130)
print(json.dumps(answer.to_json()))
"""


def wait_for(condition, seconds):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"still waiting after {seconds} s"
        time.sleep(0.01)
    return found


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def at_work(script, solver, folder):
    """The script and its descendants, once the solver is working."""
    assert is_running(script)
    family = [script, *script.children(recursive=True)]
    with suppress(psutil.NoSuchProcess):
        if solver == "highs here" and (folder.parent / "solving").exists():
            return family
        if solver == "cbc" and family[-1].name() == "cbc" and family[-1].cpu_times().user > 0.2:
            return family
        if solver == "highs in a worker" and family[1:] and family[1].cpu_times().user > 1:
            return family
    return None


@contextmanager
def solving(solver, tmp_path):
    """A plain script that is busy in a solver, with all its files in one folder."""
    folder = tmp_path / "with a space"
    folder.mkdir()
    command = [sys.executable, "-c", SCRIPT.format(HARD[solver])]
    environment = {**os.environ, "TMPDIR": str(folder)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    family = []
    with psutil.Popen(command, cwd=folder, env=environment, **pipes) as script:
        try:
            family = wait_for(lambda: at_work(script, solver, folder), PATIENT)
            yield family, folder
        finally:
            for process in [script, *family]:
                with suppress(psutil.NoSuchProcess):
                    process.kill()


def all_gone(family):
    return not any(map(is_running, family))


@pytest.mark.parametrize("solver", ["highs here", "highs in a worker", CBC])
def test_ctrl_c_ends_a_solver(solver, tmp_path):
    with solving(solver, tmp_path) as (family, folder):
        family[0].send_signal(signal.SIGINT)
        assert family[0].wait(PROMPT) == 130
        assert all_gone(family[:2])
        wait_for(lambda: all_gone(family), PROMPT)
        assert list(folder.iterdir()) == []


@pytest.mark.parametrize("sent", [signal.SIGTERM, signal.SIGKILL], ids=["SIGTERM", "SIGKILL"])
@pytest.mark.parametrize("solver", [pytest.param("highs in a worker", marks=pytest.mark.slow), CBC])
def test_a_script_that_is_killed_leaves_nothing(solver, sent, tmp_path):
    with solving(solver, tmp_path) as (family, folder):
        family[0].send_signal(sent)
        assert family[0].wait(PROMPT) == -sent
        wait_for(lambda: all_gone(family), PROMPT)
        assert list(folder.iterdir()) == []


@pytest.mark.tools
@pytest.mark.parametrize(
    ("victim", "sent", "message"),
    [
        (1, signal.SIGKILL, "the solver's process was killed"),
        (1, signal.SIGTERM, "the solver's process was killed"),
        (2, signal.SIGKILL, "CBC gave no answer: it was killed"),
    ],
    ids=["worker", "worker politely", "cbc"],
)
def test_a_killed_solver_is_named_and_the_bounds_hold(victim, sent, message, tmp_path):
    with solving("cbc", tmp_path) as (family, folder):
        family[victim].send_signal(sent)
        out, err = family[0].communicate(timeout=PATIENT)
        assert message in err
        assert "Traceback" not in err
        answer = json.loads(out)
        assert answer["status"] == "stopped"
        assert message in answer["failure"]
        wait_for(lambda: all_gone(family), PROMPT)
        assert [path.name for path in folder.iterdir()] == ["out.json"]
        assert sb.verify_file(folder / "out.json").valid


@pytest.mark.tools
def test_a_full_disk_is_named_and_the_bounds_hold(tmp_path):
    """A limit on the size of files makes writing fail as a full disk does."""
    done = subprocess.run(
        [sys.executable, "-m", "switchbound", "bound", "karate", "--lambda=1/3", "--solver=cbc"],
        env={**os.environ, "TMPDIR": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0
    assert "the solver cannot write its files" in done.stderr
    assert "No run has more than 152 switches" in done.stdout
    assert list(tmp_path.iterdir()) == []


@pytest.mark.tools
def test_a_missing_folder_for_temporary_files_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    with pytest.warns(sb.SwitchboundWarning, match="cannot write its files: No such file"):
        assert sb.bound("path:8", "1/3", solver="cbc").upper == 29
