"""A compiler cache that is full, emptied or damaged never costs an answer."""

import os
import subprocess
import sys

import pytest

MODULE = """
from switchbound.support.kernels import kernel

from .helper import FACTOR, times

@kernel
def double(number):
    return times(FACTOR, number)
"""
HELPER = """
from switchbound.support.kernels import inner

FACTOR = 2

@inner
def times(factor, number):
    return factor * number
"""
USE = "from trial.main import double; print(double(21))"
FULL_DISK = """
import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
"""
NOTE = "note: compiling the fast loops; later calls reuse them\n"


@pytest.fixture
def python(tmp_path):
    (tmp_path / "trial").mkdir()
    (tmp_path / "trial" / "main.py").write_text(MODULE)
    (tmp_path / "trial" / "helper.py").write_text(HELPER)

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
    assert python(USE).stdout == "42\n"
    mended = python(USE)
    assert (mended.stdout, mended.stderr) == ("42\n", "")


def test_a_change_in_another_file_that_a_kernel_calls_is_noticed(python, tmp_path):
    assert python(USE).stdout == "42\n"
    (tmp_path / "trial" / "helper.py").write_text(HELPER.replace("* number", "* number + 1"))
    assert python(USE).stdout == "43\n"


def test_a_full_cache(python):
    assert python(FULL_DISK + USE).stdout == "42\n"


@pytest.mark.slow
def test_a_cache_that_cannot_be_made_gives_way_to_the_users(python, tmp_path):
    """A file stands where the folder would be made, which stops root as well."""
    (tmp_path / "cache").touch()
    homes = [str(tmp_path / home) for home in ("cache", "home", "home")]
    runs = [python(USE, XDG_CACHE_HOME=home) for home in homes]
    assert [run.stdout for run in runs] == ["42\n"] * 3
    assert [run.stderr for run in runs] == [NOTE, NOTE, ""]


def test_a_compiler_that_is_switched_off_is_named(python):
    assert "InputError: this needs numba's compiler" in python(USE, NUMBA_DISABLE_JIT="1").stderr
