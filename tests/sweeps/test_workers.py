"""Sweeps in real worker processes and on a real cluster, and what happens when those die."""

import os
import signal
import socket
import subprocess
import sys
import time

import cloudpickle
import distributed
import psutil
import pytest

from switchbound.formats import encode_graph6
from switchbound.formats.load import graph as load
from switchbound.support.errors import InputError, LimitError, UndecidedError
from switchbound.support.workers import pool
from switchbound.support.workers.process import __file__ as WORKER_SCRIPT
from switchbound.sweeps import cluster as dask_cluster
from switchbound.sweeps import pairs, sources, sweep_graphs, sweep_pairs
from switchbound.sweeps.runs import LongestRuns

PAUSING = """
import sys, time
from switchbound.sweeps import sweep_graphs, runs

def pause(done, total):
    if done:
        print(done, flush=True)
        time.sleep(100)

runs.LongestRuns.weight = lambda *_: 1 / 8
try:
    sweep_graphs(nodes=6, lam="1/3", jobs=2, out=sys.argv[1], progress=pause)
except KeyboardInterrupt:
    sys.exit(130)
"""


@pytest.fixture
def expected(tmp_path, monkeypatch):
    """The file of a sweep in this process. Later sweeps take many small batches."""
    sweep_graphs(nodes=6, lam="1/3", jobs=1, out=tmp_path / "expected")
    monkeypatch.setattr(LongestRuns, "weight", lambda *_: 1 / 4)
    return (tmp_path / "expected").read_bytes()


def assert_the_same_as_here(order, folder, **workers):
    question = {"nodes": 5, "lam": "1/3", "order": order}
    here, there = folder / f"{order}-here", folder / f"{order}-there"
    answer = sweep_graphs(**question, out=there, **workers)
    assert answer.to_json() == sweep_graphs(**question, out=here, jobs=1).to_json()
    assert there.read_bytes() == here.read_bytes()


def local_workers():
    children = [child for child in psutil.Process().children() if is_alive(child)]
    return [child for child in children if WORKER_SCRIPT in " ".join(child.cmdline())]


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.slow
def test_a_lost_worker_is_replaced(expected, tmp_path):
    def kill_one(done, _):
        if done == 8:
            victims.append(local_workers()[0])
            victims[0].kill()

    victims = []
    sweep_graphs(nodes=6, lam="1/3", jobs=2, out=tmp_path / "out", progress=kill_one)
    assert victims
    assert (tmp_path / "out").read_bytes() == expected
    assert not local_workers()


def test_pairs_do_not_depend_on_the_number_of_workers(tmp_path, monkeypatch):
    alone = sweep_pairs(12, jobs=1, out=tmp_path / "one")
    monkeypatch.setattr(pairs._Gadgets, "weight", lambda *_: 1 / 2)
    assert sweep_pairs(12, jobs=2, out=tmp_path / "two").entries == alone.entries
    assert (tmp_path / "one").read_bytes() == (tmp_path / "two").read_bytes()


@pytest.mark.slow
def test_workers_that_keep_dying_end_the_sweep():
    with pytest.raises(UndecidedError, match="workers keep dying"):
        list(pool.locally(os._exit, [1, 1], 2))


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["ctrl-c", "terminate", "kill"])
def test_a_stopped_sweep_leaves_no_worker_and_resumes(ending, expected, tmp_path):
    out = tmp_path / "out"
    pipe = subprocess.PIPE
    command = [sys.executable, "-c", PAUSING, out]
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, start_new_session=True) as child:
        try:
            assert child.stdout.readline() == b"8\n"
            family = psutil.Process(child.pid).children(recursive=True)
            if ending == "kill":
                child.kill()
            elif ending == "terminate":
                child.terminate()
            else:
                os.killpg(child.pid, signal.SIGINT)  # as a terminal does
            errors = child.communicate(timeout=30)[1]
        finally:
            child.kill()
    assert child.returncode == {"ctrl-c": 130, "terminate": -15, "kill": -9}[ending]
    assert errors == b""
    deadline = time.monotonic() + 30
    while any(map(is_alive, family)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert len(family) >= 2
    assert not any(map(is_alive, family))
    assert out.read_bytes().count(b"\n") == 8
    sweep_graphs(nodes=6, lam="1/3", jobs=1, out=out)
    assert out.read_bytes() == expected


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_same_files(expected, tmp_path):

    def kill_one(done, _):
        if done == 8:
            os.kill(cluster.workers[0].pid, signal.SIGKILL)

    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, **options) as cluster:
        address = cluster.scheduler_address
        out = tmp_path / "out"
        sweep_graphs(nodes=6, lam="1/3", scheduler=address, out=out, progress=kill_one)
        sweep_pairs(8, scheduler=address, out=tmp_path / "there")
        for order in ("benevolent", "random", "synchronous"):
            assert_the_same_as_here(order, tmp_path, scheduler=address)
    sweep_pairs(8, jobs=1, out=tmp_path / "here")
    assert out.read_bytes() == expected
    assert (tmp_path / "there").read_bytes() == (tmp_path / "here").read_bytes()


@pytest.mark.slow
def test_a_cluster_takes_full_batches_and_passes_refusals_on(tmp_path):
    source = tmp_path / "in.g6"
    there = tmp_path / "there"
    here = tmp_path / "here"
    source.write_bytes(b"\n".join([*sources.connected_graphs(6)] * 150))
    options = {"threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, **options) as cluster:
        sweep_graphs(source, lam="1/3", scheduler=cluster.scheduler_address, out=there)
        sweep_graphs(source, lam="1/3", jobs=1, out=here)
        source.write_bytes(encode_graph6(load("lesmis")))
        with pytest.raises(LimitError, match="77 nodes"):
            sweep_graphs(source, lam="1/3", scheduler=cluster.scheduler_address)
    assert there.read_bytes() == here.read_bytes()


def test_a_cluster_without_workers(monkeypatch):
    monkeypatch.setattr(dask_cluster, "IDLE_SECONDS", 0.5)
    with (
        distributed.LocalCluster(n_workers=0, dashboard_address="127.0.0.1:0") as cluster,
        pytest.raises(UndecidedError, match="no worker"),
    ):
        sweep_pairs(5, scheduler=cluster.scheduler_address)


def test_an_unreachable_scheduler(monkeypatch, tmp_path):
    monkeypatch.setattr(dask_cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            sweep_pairs(5, scheduler=address, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
    with pytest.raises(InputError, match="scheduler=''"):
        sweep_pairs(5, scheduler="")


def test_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="extra `cluster`"):
        sweep_pairs(5, scheduler="anything")


def test_a_worker_that_is_killed_in_the_middle_of_its_reply_is_replaced(tmp_path):
    def work(number):
        if number == 1 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()

            def send_half(pipe, message):
                pipe.write(len(message).to_bytes(8, "little") + message[: len(message) // 2])
                pipe.flush()
                os.kill(os.getpid(), signal.SIGKILL)

            sys.modules["__main__"].send = send_half
        print("a user's print does not disturb the replies")
        return bytes([number]) * 1_000_000

    assert [answer[0] for answer in pool.locally(work, range(4), 2)] == [0, 1, 2, 3]
    assert (tmp_path / "died").exists()
    assert not local_workers()


def test_a_parallel_sweep_ends_without_psutil_or_any_program_on_the_path():
    program = (
        "import sys; sys.modules['psutil'] = None\n"
        "from switchbound.support.workers.pool import locally\n"
        "print(list(locally(abs, [-1, -2, -3], 2)))"
    )
    environment = os.environ | {"PATH": ""}
    printed = subprocess.check_output([sys.executable, "-c", program], env=environment, timeout=60)
    assert printed == b"[1, 2, 3]\n"


def test_an_error_in_a_worker_reaches_the_caller_with_its_trace():
    with pytest.raises(ZeroDivisionError) as raised:
        list(pool.locally(lambda number: 1 / number, [1, 0], 2))
    assert "in <lambda>" in raised.value.__notes__[0]


def test_a_scheduler_needs_no_switchbound_and_a_worker_says_that_it_has_none():
    sent = cloudpickle.dumps(dask_cluster._task_runner("1.0.0"))
    program = (
        "import pickle, sys; sys.modules['switchbound'] = None\n"
        "run_task = pickle.load(sys.stdin.buffer); print('loaded'); run_task(b'')"
    )
    done = subprocess.run([sys.executable, "-c", program], input=sent, capture_output=True)
    assert done.stdout == b"loaded\n"
    assert b"ModuleNotFoundError" in done.stderr


@pytest.mark.slow
def test_workers_of_another_version_are_refused(monkeypatch):
    monkeypatch.setattr(dask_cluster, "__version__", "0.0.1")
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=1, **options) as cluster,
        pytest.raises(InputError, match=r"need switchbound 0\.0\.1: one has version"),
    ):
        sweep_pairs(5, scheduler=cluster.scheduler_address)
