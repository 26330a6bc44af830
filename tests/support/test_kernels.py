"""A compiler cache that is full, emptied or damaged never costs an answer."""

import os
import subprocess
import sys

import pytest

MODULE = """
from switchbound.support.kernels import kernel

__name__ = "switchbound.trial"

@kernel
def double(number):
    return 2 * number
"""
USE = """
import sys, trial
sys.modules["switchbound.trial"] = trial
print(trial.double(21), len(trial.double.stats.cache_hits))
"""
FULL_DISK = """
import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
"""
NOTE = "note: compiling the fast loops; later calls reuse them\n"


@pytest.fixture
def python(tmp_path):
    (tmp_path / "trial.py").write_text(MODULE)

    def run(program, **variables):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), **variables}
        command = [sys.executable, "-c", program]
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    return run


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_an_emptied_cache_mends_itself_and_compiling_is_announced(python, tmp_path, suffix):
    assert python(USE).stderr == NOTE
    (cached,) = tmp_path.rglob(f"*.{suffix}")
    cached.write_bytes(b"")
    assert python(USE).stdout == "42 0\n"
    mended = python(USE)
    assert mended.stdout == "42 1\n"
    assert mended.stderr == ""


def test_a_full_cache(python):
    assert python(FULL_DISK + USE).stdout == "42 0\n"


def test_a_compiler_that_is_switched_off_is_named(python):
    assert "InputError: this needs numba's compiler" in python(USE, NUMBA_DISABLE_JIT="1").stderr
