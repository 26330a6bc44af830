"""What users meet with an empty cache of machine code."""

import json
import os
import subprocess
import sys

import pytest

SMALL_QUESTIONS = """
import sys
import switchbound as sb

sb.simulate("karate", "1/3")
sb.simulate("karate", "1/3", order="least-waste")
assert sb.worst("florentine", "1/3", certificate=True).certified_upper == 15
print(*{"numba", "highspy", "pulp", "networkx", "switchbound.formats.source"} & set(sys.modules))
"""
EVERY_KERNEL = """
from numba.core.event import install_recorder
import switchbound as sb

with install_recorder("numba:compile") as compiled:
    for order in ("random", "lowest-degree", "most-waste"):
        run = sb.simulate("grid:300,300", "1/3", order=order)
    run.reversed()
    sb.worst("gnp:20,0.3,1", "1/3")
    sb.worst("florentine", "1/3", process="minority", colours=[0] * 15)
    sb.worst("gnp:70,0.02,1", "1/3", certificate=True, time_limit=600)
    sb.worst("lesmis", "1/3", process="minority", colours=[0] * 77, time_limit=2)
    sb.worst("grid:300,300", "1/3", time_limit=2)
    sb.gadget(7, 11, lossless=True)
    sb.build("1/6", levels=4, method="words")
print(len(compiled.buffer))
"""


@pytest.fixture
def python(tmp_path):
    def run(*arguments):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.run(
            [sys.executable, *arguments],
            env=environment,
            capture_output=True,
            text=True,
            check=True,
        )

    return run


def test_small_questions_need_no_compiler(python):
    done = python("-c", SMALL_QUESTIONS)
    assert (done.stdout, done.stderr) == ("\n", "")


@pytest.mark.slow
def test_the_first_answer_is_a_good_one_and_nothing_compiles_after_a_warm_up(python):
    command = "-m switchbound worst lesmis --lambda 1/3 --time-limit 4 --json"
    first = python(*command.split())
    assert "note: compiled 1 of" in first.stderr
    assert json.loads(first.stdout)["upper"] < 90  # counting gives 254, and a compiled search 75
    assert "machine code is in" in python("-m", "switchbound", "warm-up").stdout
    later = python("-c", EVERY_KERNEL)
    assert (later.stdout, later.stderr) == ("0\n", "")
