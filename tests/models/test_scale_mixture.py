import numpy as np
import pytest

from leafmosaic._shared import catalog
from leafmosaic._shared.parameters import from_spec


@pytest.mark.parametrize("spread", [0, 0.4])
def test_moments_are_those_of_a_log_normal_gain_at_the_border_and_inside(spread):
    keys = {"exponent": 0, "spread": spread, "length": 2}
    model, rng = (
        from_spec(catalog.defaults("sampler", "scale_mixture") | keys),
        np.random.default_rng(0),
    )
    images = np.array([model.sample((6, 512), rng)["image"] for _ in range(40)])
    for row in (0, 3):
        assert np.mean(images[:, row] ** 2) == pytest.approx(1, rel=0.06)
        mean_size = np.sqrt(2 / np.pi) * np.exp(-(spread**2) / 2)
        assert np.mean(np.abs(images[:, row])) == pytest.approx(mean_size, rel=0.03)
    logs = np.log(np.abs(images))
    shared = np.mean((logs[..., 2:] - logs.mean()) * (logs[..., :-2] - logs.mean()))
    assert shared == pytest.approx(spread**2 / np.e, abs=0.015)
