"""A Coq that is missing, killed or silent proves nothing, and leaves nothing behind."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

from switchbound.cli.main import run
from switchbound.support.background import in_background
from switchbound.support.clock import Clock
from switchbound.support.errors import InputError, UndecidedError
from switchbound.verify.coq import check_proofs, coq_is_installed
from switchbound.verify.coq.__main__ import main


@pytest.fixture
def hanging_coq(fake_coq, tmp_path):
    """A coqc that never ends. Gives a function that waits for it to start, and lists its ids."""
    record = tmp_path / "ids"
    record.touch()
    fake_coq(f'echo $$ >> "{record}"; exec sleep 600')

    def started():
        patience = Clock.after(120)
        while not record.read_text():
            patience.require_time("waiting for coqc")
            time.sleep(0.01)
        return [int(line) for line in record.read_text().split()]

    return started


def assert_ended(ids):
    for process in ids:
        with pytest.raises(ProcessLookupError):
            os.kill(process, 0)


def test_without_coq_the_answer_is_how_to_get_it(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert not coq_is_installed()
    with pytest.raises(UndecidedError, match="apt-get install coq"):
        check_proofs()
    assert main(["--json"]) == 3
    assert json.loads(capsys.readouterr().out)["exit_code"] == 3


def test_an_old_coq_is_refused(fake_coq):
    fake_coq("exit 0", version="8.9.1")
    assert coq_is_installed()
    with pytest.raises(UndecidedError, match=r"8\.9\.1 is too old"):
        check_proofs()


@pytest.mark.parametrize(
    ("compile", "reason"),
    [
        ("kill -9 $$", "by signal 9"),
        ('touch "${file}o"; kill -9 $$', "by signal 9"),
        ("exit 0", "with exit code 0"),
        ("exit 1", "with exit code 1"),
        ("echo Error: Out of memory.; exit 1", "Out of memory"),
        (
            "echo Error: Cannot find a physical path bound to Reals with prefix Stdlib.; exit 1",
            "standard library is missing",
        ),
        ("echo Error: Dynlink error: no such file ltac_plugin.cmxs; exit 1", "is broken"),
        ("echo Error: File Prelude.vo has bad version number 81500; exit 1", "is broken"),
        ('touch "${file}o"', "no list of axioms"),
    ],
)
def test_a_coq_that_gives_no_answer_proves_nothing(toy, fake_coq, scratch, compile, reason):
    fake_coq(compile)
    report = check_proofs(folder=toy(), rule=False)
    assert report.status == "unknown"
    for verdict in report.verdicts:
        assert verdict.status == "unknown"
        assert reason in verdict.reason
    assert not list(scratch.iterdir())


@pytest.mark.parametrize(
    ("ending", "status"),
    [
        ("echo Fatal Error: Type error: IllFormedRecBody; exit 129", "failed"),
        ("echo Fatal Error: Error related to inductive types; exit 129", "failed"),
        ("echo Fatal Error: Anomaly: uncaught exception; exit 129", "unknown"),
        ("echo Fatal Error: Stack overflow; exit 129", "unknown"),
        ("echo Fatal Error: User error: Hard.vo: premature end of file; exit 1", "unknown"),
        ("exit 129", "unknown"),
    ],
)
def test_a_refusal_by_coqchk_is_told_from_a_crash(toy, fake_coq, ending, status):
    fake_coq('touch "${file}o"; echo Closed under the global context > Audit.out', recheck=ending)
    assert check_proofs(folder=toy(), rule=False, coqchk=True).status == status


@pytest.mark.parametrize(
    ("compile", "code"), [("echo Frazzled; exit 2", 3), ("echo Error: Frazzled; exit 1", 1)]
)
def test_a_cause_that_stops_every_proof_is_given_once(fake_coq, capsys, compile, code):
    fake_coq(compile, needs="proofs/Statement.vo")
    for command in (lambda: run(["check", "coq"]), lambda: main([])):
        assert command() == code
        out = capsys.readouterr().out
        assert out.count("Frazzled") == 1
        assert "no axiom" not in out


def test_the_command_tells_an_error_from_no_answer(fake_coq, capsys):
    fake_coq("echo Error: Not so.; exit 1")
    assert main(["coq-theta"]) == 1
    assert "accepted 0 of 1 theorems" in capsys.readouterr().out
    fake_coq("kill -9 $$")
    assert main(["coq-theta", "--json"]) == 3
    assert json.loads(capsys.readouterr().out)["rule"]["status"] == "unknown"


def test_a_halt_ends_every_process(toy, hanging_coq, scratch):
    folder = toy()
    clock = Clock()
    checking = in_background(lambda: check_proofs(folder=folder, rule=False, clock=clock))
    hanging_coq()
    clock.halt()
    assert checking.result(120).status == "unknown"
    assert_ended(hanging_coq())
    assert not list(scratch.iterdir())


def test_the_time_limit_is_no_pass(toy, hanging_coq):
    try:
        status = check_proofs(folder=toy(), rule=False, time_limit=0.3).status
    except UndecidedError:  # on a busy machine, even before the first file
        status = "unknown"
    assert status == "unknown"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_every_process(hanging_coq, scratch, number):
    with subprocess.Popen(
        [sys.executable, "-m", "switchbound.verify.coq"],
        stderr=subprocess.PIPE,
        cwd=scratch,
        # A shell starts its background jobs with Ctrl-C ignored, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        hanging_coq()
        command.send_signal(number)
        errors = command.communicate(timeout=120)[1]
    assert command.returncode in (128 + number, -number)
    assert b"Traceback" not in errors
    assert_ended(hanging_coq())
    assert not list(scratch.iterdir())


@pytest.mark.parametrize("arguments", [{"only": ["coq-fermat"]}, {"only": []}, {"time_limit": 0}])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(InputError):
        check_proofs(**arguments)
