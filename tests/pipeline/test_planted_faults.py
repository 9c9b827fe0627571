"""The check catches mistakes in the science, even with another seed and its wider tolerance."""

import pytest
from running import Checkout

pytestmark = pytest.mark.xdist_group("planted faults")

FAULTS = {
    "a size exponent of 2.9": (
        "src/leafmosaic/models/leaves.py",
        "self.exponent)",
        "self.exponent - 0.1)",
    ),
    "centres inside the image only": (
        "src/leafmosaic/geometry/germs.py",
        "self.sizes, self.reach = sizes, reach",
        "self.sizes, self.reach = sizes, (reach := 0.0)",
    ),
}


def drifting(checkout):
    """The rows that drift. The other figures' rows are missing, so the check fails anyhow."""
    checkout.leafmosaic("reproduce", "lee/fig02", "scale=quick", "seed=1")
    lines = checkout.leafmosaic("check", status=1).stdout.splitlines()
    return [line.split()[0] for line in lines if line.split()[1] == "drift"]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_caught(fault, tmp_path):
    checkout = Checkout(tmp_path)
    checkout.edit(*FAULTS[fault])
    assert drifting(checkout)


def test_sound_code_does_not_drift(tmp_path):
    assert not drifting(Checkout(tmp_path))
