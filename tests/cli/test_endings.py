"""How a command ends: on a signal, a full disk, a closed pipe or a broken compiler cache."""

import json
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

import switchbound as sb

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
