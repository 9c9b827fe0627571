"""The dotted paths that users' files may have copied from the config of commit 9e605c9."""

from pathlib import Path

import pytest

from leafmosaic._shared.code import locate
from leafmosaic._shared.parameters import Parameters
from leafmosaic.statistics.base import Statistic

PATHS = Path(__file__).with_name("released_paths.txt").read_text().split()


@pytest.mark.parametrize("path", PATHS)
def test_a_released_path_resolves(path):
    found, name = locate(path), path.rpartition(".")[2]
    if name.endswith("quantities"):
        assert issubclass(found, Statistic)
        assert "quantities" in vars(found)
    else:
        assert found.__name__ == name
        assert issubclass(found, Parameters) if name[0].isupper() else callable(found)
