"""How a command ends: on a signal, a full disk, a closed pipe or a broken compiler cache."""

import json
import os
import signal
import subprocess
import sys
import threading
import time

import psutil
import pytest

import switchbound as sb
from switchbound.cli.main import run
from switchbound.support import background

PROGRAM = [sys.executable, "-m", "switchbound"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}

# The command, with a thread that prints "ready" once work is going on in the background.
TELLS_WHEN_READY = """
import os, threading, time
from switchbound.cli.main import main
from switchbound.support.background import still_working

def watch():
    looks = 0
    while looks < 50:
        looks += still_working()
        time.sleep(0.01)
    os.write(1, b"ready\\n")

threading.Thread(target=watch, daemon=True).start()
main()
"""


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize(
    ("line", "number"),
    [
        ("bound lesmis --lambda 1/10 --time-limit 600 --out d", signal.SIGINT),
        ("bound lesmis --lambda 1/10 --time-limit 600 --solver cbc --out d", signal.SIGTERM),
        ("worst gnp:33,0.3,1 --lambda 1/10 --time-limit 600 --out d", signal.SIGINT),
        ("gadget 3 599 --all --limit 100000 --time-limit 600 --out d", signal.SIGINT),
        ("sweep pairs --max-q 600 --jobs 2 --table t.csv", signal.SIGINT),
        ("sweep pairs --max-q 600 --jobs 2 --table t.csv", signal.SIGTERM),
    ],
)
def test_a_signal_ends_a_command_within_2_seconds_and_leaves_nothing(tmp_path, line, number):
    command = [sys.executable, "-c", TELLS_WHEN_READY, *line.split()]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, cwd=tmp_path, env=environment, **PIPES) as child:
        try:
            assert child.stdout.readline() == b"ready\n"
            helpers = psutil.Process(child.pid).children(recursive=True)
            sent = time.monotonic()
            child.send_signal(number)
            out, err = child.communicate(timeout=30)
            seconds = time.monotonic() - sent
        finally:
            child.kill()
    assert child.returncode == 128 + number
    assert seconds < 2
    assert out == b""
    assert (b"interrupted" if number == signal.SIGINT else b"terminated") in err
    assert b"Traceback" not in err
    assert os.listdir(tmp_path) == []
    assert not any(map(is_alive, helpers))


def test_a_signal_while_compiling_leaves_no_worker(tmp_path):
    on_two_cores = """
from switchbound.cli.main import main
from switchbound.support.kernels import rehearsals
rehearsals.cores = lambda: 2
main()
"""
    command = [sys.executable, "-c", on_two_cores, "worst", "gnp:33,0.3,1", "--lambda", "1/10"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    with subprocess.Popen(command, env=environment, **PIPES) as child:
        try:
            assert b"compiling" in child.stderr.readline()
            while not (workers := psutil.Process(child.pid).children()):
                time.sleep(0.01)
            for worker in workers:
                worker.suspend()  # so that it cannot notice that its parent has gone
            child.send_signal(signal.SIGINT)
            assert child.wait(timeout=30) == 130
            assert not any(map(is_alive, workers))
        finally:
            child.kill()


def test_an_interrupt_that_a_finaliser_swallows_is_sent_again():
    program = """
import signal, time
from switchbound.cli import main

class Swallows:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

def work(arguments):
    try:
        Swallows()
        while True:
            time.sleep(0.01)
    finally:
        print("cleaned up")

main.run = work
main.main()
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 130
    assert done.stdout == "cleaned up\n"
    assert done.stderr == "interrupted\n"


@pytest.mark.parametrize("line", ["exponent 1/3", "--help"])
def test_a_closed_pipe_is_no_error(line):
    with subprocess.Popen([*PROGRAM, *line.split()], **PIPES) as child:
        child.stdout.close()
        assert child.stderr.read() == b""
        assert child.wait() == 0


@pytest.mark.parametrize("line", ["exponent 1/3", "exponent 1/3 --json", "--help"])
def test_an_answer_that_cannot_be_printed_is_an_error(line):
    with open("/dev/full", "w") as full:
        done = subprocess.run([*PROGRAM, *line.split()], stdout=full, stderr=subprocess.PIPE)
    assert done.stderr == b"error: cannot print the answer: No space left on device\n"
    assert done.returncode == 2


@pytest.mark.parametrize(("line", "code"), [("gadget 6 10", 0), ("exponent 7", 2)])
def test_a_note_that_cannot_be_printed_changes_no_exit_code(line, code):
    with open("/dev/full", "w") as full:
        done = subprocess.run([*PROGRAM, *line.split()], stdout=subprocess.PIPE, stderr=full)
    assert done.returncode == code


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["a", "r+"])
@pytest.mark.parametrize("line", ["gadget 3 5", "sweep graphs --nodes 3 --lambda 1/3"])
def test_a_document_on_stdout_is_added_to_the_log(tmp_path, line, mode):
    log = tmp_path / "log.txt"
    log.write_text("{}\n")
    with open(log, mode) as stdout:
        subprocess.run([*PROGRAM, *line.split(), "--json", "--out", "/dev/stdout"], stdout=stdout)
    text = log.read_text()
    objects = []
    while text.strip():
        value, end = json.JSONDecoder().raw_decode(text.lstrip())
        objects.append(value)
        text = text.lstrip()[end:]
    earlier, *documents, answer = objects
    assert earlier == {}
    assert {document["format"] for document in documents} == {"switchbound/1"}
    assert "format" not in answer


@pytest.mark.parametrize(("stream", "cause"), [("stdin", b"an input"), ("stdout", b"prints")])
def test_a_redirected_file_is_not_written_over(tmp_path, stream, cause):
    (tmp_path / "g.txt").write_text("a b\n")
    command = [*PROGRAM, "bound", "-", "--lambda", "1/3", "--out", "g.txt"]
    with open(tmp_path / "g.txt", "a+") as file:
        streams = {"stdin": subprocess.DEVNULL, stream: file}
        done = subprocess.run(command, cwd=tmp_path, stderr=subprocess.PIPE, **streams)
    assert done.returncode == 2
    assert cause in done.stderr
    assert (tmp_path / "g.txt").read_text() == "a b\n"


@pytest.mark.slow
def test_a_command_compiles_even_where_the_compiler_is_switched_off():
    command = [*PROGRAM, "simulate", "karate", "--lambda", "1/3", "--json"]
    printed = subprocess.check_output(command, env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    assert json.loads(printed)["stable"] is True


def test_verify_reads_standard_input():
    document = json.dumps(sb.gadget(3, 5).document()).encode()
    done = subprocess.run([*PROGRAM, "verify", "-"], input=document)
    assert done.returncode == 0


# `worst`, interrupted in its search, with a save that lasts until the file "go" is there.
SAVES_SLOWLY = """
import os, signal, time
from switchbound.cli.main import main
from switchbound.search.certificate import Certificate
from switchbound.search.narrowing.ledger import Ledger

def interrupted(ledger):
    os.kill(os.getpid(), signal.SIGINT)
    Ledger.is_closed = lambda ledger: True
    time.sleep(60)

def slowly(certificate, text=Certificate._text):
    os.write(1, b"saving\\n")
    while not os.path.exists("go"):
        time.sleep(0.01)
    yield from text(certificate)

Ledger.is_closed = interrupted
Certificate._text = slowly
main()
"""


@pytest.mark.slow
@pytest.mark.parametrize("again", [False, True])
def test_ctrl_c_gives_the_bounds_and_then_the_certificate_unless_it_comes_again(tmp_path, again):
    line = "worst lesmis --lambda 1/3 --certificate c.json"
    command = [sys.executable, "-c", SAVES_SLOWLY, *line.split()]
    with subprocess.Popen(command, cwd=tmp_path, **PIPES) as child:
        try:
            assert any(line.startswith(b"so far: from") for line in child.stderr)
            assert child.stdout.readline() == b"saving\n"
            if again:
                child.send_signal(signal.SIGINT)
            else:
                time.sleep(2)  # longer than any other command gets for cleaning up
                (tmp_path / "go").touch()
            err = child.stderr.read()
            assert child.wait(30) == 130
        finally:
            child.kill()
    if again:
        assert b"c.json was not written" in err
        assert os.listdir(tmp_path) == []
    else:
        assert b"c.json proves from" in err
        assert sb.verify_file(tmp_path / "c.json").valid


def test_a_write_that_outlasts_the_grace_leaves_no_temporary_file(tmp_path):
    program = """
import signal, time
from switchbound.cli import interrupts, main
from switchbound.support.files import atomic_write

def work(arguments):
    with atomic_write("file"):
        try:
            signal.raise_signal(signal.SIGINT)
        finally:
            time.sleep(60)

interrupts._GRACE = 0.05
main.run = work
main.main()
"""
    assert subprocess.run([sys.executable, "-c", program], cwd=tmp_path, **PIPES).returncode == 130
    assert os.listdir(tmp_path) == []


def test_no_room_for_a_thread_is_named(shell, monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    before = set(background._unfinished)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    code, _, err = shell("worst path:4 --lambda 1/3")
    assert code == 3
    assert "not enough memory for a thread" in err
    assert background._unfinished <= before  # or Python would wait for it before it exits


def test_a_figure_needs_no_backend(tmp_path):
    environment = os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    command = [*PROGRAM, "exponent", "1/2", "--plot", "e.svg"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, **PIPES)
    assert "<svg" in (tmp_path / "e.svg").read_text()


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("worst path:4 --lambda 1/3 --certificate -", "{"),
        ("worst path:4 --lambda 1/3 --bound-out -", "{"),
        ("simulate path:4 --lambda 1/3 --out -", "{"),
        ("sweep graphs --nodes 2 --lambda 1/3 --jobs 1 --out -", "{"),
        ("build --lambda 1/3 --levels 2 --drive 2 --expand -", "{"),
        ("bound path:4 --lambda 1/3 --export -", "\\*"),
        ("exponent 1/3 --table -", "quantity,"),
        ("exponent 1/3 --plot -", "<?xml"),
    ],
)
def test_a_dash_sends_the_file_alone_to_stdout(line, start, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    assert run(line.split()) == 0
    out, err = capfd.readouterr()
    assert out.startswith(start)
    assert err.splitlines()[-1] not in out
    assert start != "{" or sb.verify_document(json.loads(out)).valid
    assert os.listdir(tmp_path) == []


@pytest.mark.slow
def test_a_dash_is_stdout_even_while_claims_print_to_stderr(tmp_path):
    command = [*PROGRAM, "check", "E7", "--junit", "-"]
    done = subprocess.run(command, cwd=tmp_path, check=True, **PIPES)
    assert done.stdout.rstrip().endswith((b"</testsuites>", b"</testsuite>"))
