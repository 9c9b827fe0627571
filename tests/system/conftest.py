import pytest
from running import leafmosaic


@pytest.fixture(scope="session")
def quick_run(tmp_path_factory):
    """The whole workflow at the quick scale. Tests copy the folder before they change it."""
    folder = tmp_path_factory.mktemp("quick") / "results"
    leafmosaic("reproduce", "scale=quick", "--out", folder)
    return folder
