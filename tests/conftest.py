import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real images, which cannot be part of the repository."""
    folder = os.environ.get("LEAFMOSAIC_DATA")
    if not folder:
        pytest.skip("LEAFMOSAIC_DATA is not set")
    return Path(folder)
