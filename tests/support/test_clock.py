"""The clock, background work, and the share of the machine."""

import threading

import numpy as np
import pytest

from switchbound.support import machine
from switchbound.support.arguments import seconds
from switchbound.support.background import in_background, interruptible
from switchbound.support.clock import Clock
from switchbound.support.errors import UndecidedError


def test_a_halt_reaches_every_clock_that_was_made_from_one():
    clock = Clock.after(1000)
    derived = [clock.share(0.5), clock.earlier(900), clock.within(10)]
    assert [round(each.left(), -1) for each in derived] == [500, 100, 10]
    with clock.stage() as stage:
        clock.halt()
        assert [each.left() for each in (*derived, stage)] == [0, 0, 0, 0]
    with pytest.raises(UndecidedError, match="while testing"):
        clock.require_time("testing")


def test_a_stage_ends_alone():
    clock = Clock()
    with clock.stage() as stage:
        assert stage.left()
    assert not stage.left()
    assert clock.left()


def test_a_listener_hears_only_a_halt_before_or_during_its_block():
    clock = Clock()
    heard = []
    with clock.on_halt(lambda: heard.append("over")):
        pass
    with clock.on_halt(lambda: heard.append("during")):
        clock.halt()
    with clock.on_halt(lambda: heard.append("before")):
        pass
    assert heard == ["during", "before"]


def test_work_is_cancelled_when_the_caller_fails():
    cancelled = threading.Event()
    with pytest.raises(ZeroDivisionError):
        interruptible(cancelled.wait, cancelled.set, meanwhile=lambda: 1 / 0)
    assert cancelled.is_set()


def test_an_error_in_the_background_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        in_background(lambda: 1 / 0).result()


@pytest.mark.parametrize("limit", [np.float32(5), np.int64(5), 5])
def test_a_time_limit_is_any_real_number(limit):
    assert seconds(limit) == 5


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"cpu.max": "250000 100000\n"}, 3),
        ({"cpu.max": "max 100000\n"}, 64),
        ({"cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 64),
    ],
)
def test_a_containers_quota_limits_the_cores(files, expected, tmp_path, monkeypatch):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "_CGROUP", tmp_path)
    monkeypatch.setattr(machine.os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert machine.cores() == expected
