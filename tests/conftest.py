from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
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


@pytest.fixture
def public_graphs():
    """A folder of public graph files beside the checkout, which only some machines have."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "graphs"
    if not folder.is_dir():
        pytest.skip("the public graph files are not on this machine")
    return folder
