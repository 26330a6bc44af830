"""Nothing is written over an input, another output or a read-only file."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import switchbound as sb
from switchbound.support.files import atomic_write, write_text

EDGES = "a b\nb c\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g.csv").write_text(EDGES)
    Path("link.csv").symlink_to("g.csv")
    Path("hard.csv").hardlink_to("g.csv")


WRITERS = {
    "bound": lambda out: sb.bound("g.csv", "1/3", out=out),
    "simulate": lambda out: sb.simulate(Path("g.csv"), "1/3", out=out),
    "worst": lambda out: sb.worst("g.csv", "1/3", bound_out=out),
    "series": lambda out: sb.series_runs("g.csv", "1/3", out=out),
    "a loaded graph": lambda out: sb.simulate(sb.graph("g.csv"), "1/3", out=out),
    "saving a run": lambda out: sb.simulate("g.csv", "1/3").save(out),
    "saving a bound": lambda out: sb.bound("g.csv", "1/3").save(out),
    "saving the worst case": lambda out: sb.worst("g.csv", "1/3").save(out),
    "a table": lambda out: sb.write_table(sb.simulate("g.csv", "1/3"), out),
}


@pytest.mark.parametrize("name", ["g.csv", "./link.csv", "hard.csv"])
@pytest.mark.parametrize("writer", WRITERS)
def test_an_input_is_kept_under_any_of_its_names(writer, name):
    with pytest.raises(sb.InputError, match="also an input"):
        WRITERS[writer](name)
    assert Path(name).read_text() == EDGES


def test_colours_and_schedules_are_inputs_too():
    Path("colours").write_text("a 0\nb 1\nc 0\n")
    Path("schedule").write_text("a\n")
    for out in ("colours", "schedule"):
        with pytest.raises(sb.InputError, match="also an input"):
            sb.simulate("g.csv", "1/3", colours="colours", schedule="schedule", out=out)


def test_two_outputs_need_two_files_unless_they_are_streams():
    with pytest.raises(sb.InputError, match="another output"):
        sb.build("1/3", levels=2, out="new.json", expand="./new.json")
    assert not Path("new.json").exists()
    assert sb.worst("path:3", "1/3", out=os.devnull, bound_out=os.devnull).exact


def test_a_read_only_file_is_kept():
    Path("g.csv").chmod(0o444)
    with pytest.raises(sb.InputError, match="it is read-only"):
        sb.gadget(3, 5, out="g.csv")
    assert Path("g.csv").read_text() == EDGES


@pytest.mark.parametrize("path", ["", "a\0b", 7, "new/"])
def test_what_is_no_name_of_a_file_is_refused(path):
    with pytest.raises(sb.InputError, match="cannot write"):
        write_text(path, "text")


def test_an_open_file_is_appended_to():
    with open("g.csv", "a") as log:
        write_text(f"/dev/fd/{log.fileno()}", "c d\n")
    assert Path("g.csv").read_text() == EDGES + "c d\n"


def test_a_full_disk_is_named():
    with pytest.raises(sb.InputError, match="No space left"):
        write_text("/dev/full", "text")


def test_a_failed_write_leaves_the_old_content_and_no_other_file():
    before = sorted(os.listdir())
    with pytest.raises(KeyboardInterrupt), atomic_write("g.csv") as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert Path("g.csv").read_text() == EDGES
    assert sorted(os.listdir()) == before


def test_sigterm_in_a_plain_script_leaves_no_temporary_file():
    before = sorted(os.listdir())
    program = """
import signal
from switchbound.support.files import atomic_write
with atomic_write("g.csv") as stream:
    signal.raise_signal(signal.SIGTERM)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True)
    assert done.returncode == -signal.SIGTERM
    assert done.stderr == b""
    assert sorted(os.listdir()) == before
