import gc
import json
import os
import shlex
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

from switchbound.cli.main import run
from switchbound.support.machine import collect_rarely

# The tests already fill every core, so numpy's idle threads would only spin, in each child too.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
collect_rarely()

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    phases=set(Phase) - {Phase.explain},  # which only comments on a failure, and is slow
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


class _PlainFolders:
    """The repository root is the package; collected as one, pytest would import it twice."""

    @pytest.hookimpl(tryfirst=True)
    def pytest_collect_directory(self, path, parent):
        return pytest.Dir.from_parent(parent, path=path)


def pytest_configure(config):
    config.pluginmanager.register(_PlainFolders())
    # A shell starts its background jobs with Ctrl-C ignored, and our children would inherit that.
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_finish():
    """What is loaded by now stays to the end. Searching it for garbage took a tenth of the time."""
    gc.freeze()


@pytest.fixture
def public_graphs():
    """A folder of public graph files beside the checkout, which only some machines have."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "graphs"
    if not folder.is_dir():
        pytest.skip("the public graph files are not on this machine")
    return folder


@pytest.fixture
def shell(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder, and gives its exit code, stdout and stderr."""
    monkeypatch.chdir(tmp_path)

    def call(line):
        code = run(shlex.split(line))
        return code, *capsys.readouterr()

    return call


@pytest.fixture
def ask(shell):
    """Runs a command line with --json, and gives the answer."""

    def call(line, expected=0):
        code, out, err = shell(f"{line} --json")
        assert code == expected, err
        return json.loads(out)

    return call


@pytest.fixture(scope="module")
def coq():
    """Gives the verdict of the proved checker on a document."""
    from switchbound.verify.checker.documents import verdict_on
    from switchbound.verify.coq.checker.verdicts import proved_check

    with proved_check() as check:
        yield lambda document: verdict_on(document, check)
