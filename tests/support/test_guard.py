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


def coloured(function, path, **options):
    Path(path).write_text("a,0\nb,1\nc,0\n")
    return function("g.csv", "1/3", colours=path, **options)


def scheduled(path):
    Path(path).write_text("a\n")
    return sb.simulate("g.csv", "1/3", colours=[0, 1, 0], schedule=path)


def wired(function, path):
    sb.gadget(5, 7, lossless=True, out=path)
    return function(wiring=path)


def built(path):
    return wired(lambda wiring: sb.build("1/2", wiring=wiring, levels=2), path)


def from_edges(function, path):
    Path(path).write_text(EDGES)
    return function(path)


ANSWERS = {
    "a run, colours": lambda path: coloured(sb.simulate, path),
    "a reversed run, colours": lambda path: coloured(sb.simulate, path).reversed(),
    "a run, schedule": scheduled,
    "the worst case": lambda path: coloured(sb.worst, path),
    "the worst run": lambda path: coloured(sb.worst, path, certificate=True).run,
    "a series of runs": lambda path: coloured(sb.series_runs, path, runs=2),
    "the longest of a series": lambda path: coloured(sb.series_runs, path, runs=2).longest,
    "a construction": built,
    "a trial": lambda path: wired(sb.try_gadget, path),
    "the gadget of a trial": lambda path: wired(sb.try_gadget, path).gadget,
    "a sweep": lambda path: from_edges(lambda g: sb.sweep_graphs(g, lam="1/3", jobs=1), path),
    "a conjecture": lambda path: from_edges(
        lambda g: sb.sweep_conjecture(lambda run: False, g, lam="1/3", jobs=1), path
    ),
    "a counterexample": lambda path: from_edges(
        lambda g: sb.sweep_conjecture(lambda run: False, g, lam="1/3", jobs=1).counterexample, path
    ),
}


@pytest.mark.parametrize("kind", ANSWERS)
def test_an_answer_is_never_written_over_a_file_that_it_came_from(kind):
    answer = ANSWERS[kind]("input.csv")
    content = Path("input.csv").read_bytes()
    Path("input.svg").symlink_to("input.csv")
    writes = [lambda: sb.write_table(answer, "input.csv"), lambda: answer.plot("input.svg")]
    if hasattr(answer, "save"):
        writes.append(lambda: answer.save("input.csv"))
    for write in writes:
        with pytest.raises(sb.InputError, match="also an input"):
            write()
    assert Path("input.csv").read_bytes() == content
    sb.write_table(answer, "other.csv")


def test_a_file_that_was_read_may_be_written_from_something_else():
    graph = sb.graph("g.csv")
    run = coloured(sb.simulate, "c.csv")
    assert run.input_files == (os.path.realpath("g.csv"), os.path.realpath("c.csv"))
    sb.simulate(graph, "1/3", colours="c.csv")
    sb.formats.write_colours("c.csv", run.graph, run.final_colours)
    sb.write_table(sb.simulate(graph, "1/3"), "c.csv")
    sb.formats.write_graph("g.csv", sb.graph("path:5"))
    assert sb.graph("g.csv").n == 5
    run.save("run.json")
    sb.load_run("run.json")
    sb.simulate("path:4", "1/3").save("run.json")
    assert sb.load_run("run.json").graph.n == 4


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
