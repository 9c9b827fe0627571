import itertools

import numpy as np
import pytest

from leafmosaic._shared import catalog
from leafmosaic.inference.cascade_fit.increments import Increments


@pytest.mark.parametrize("shape", [(70,), (19, 23), (16, 17, 18)])
def test_the_table_matches_a_sum_over_pixels(shape, rng):
    logs = rng.standard_normal(shape).astype(np.float32)
    logs[rng.random(shape) < 0.1] = np.nan
    increments = Increments([logs])
    sums, counts = increments.measure(logs)
    first, second = increments.split(sums.sum(axis=0) / counts.sum(axis=0))
    for k, lag in enumerate((1, 2)):  # longer lags skip pixels
        t, steps, bends = increments.frequencies[k], [], []
        for *rest, x in itertools.product(*map(range, shape)):
            row = logs[tuple(rest)]
            if x + lag < len(row):
                steps.append(row[x + lag] - row[x])
            if x + 2 * lag < len(row):
                bends.append((row[x] + row[x + 2 * lag]) / 2 - row[x + lag])
        along = len(shape) - 1
        plain = 1 - np.nanmean(np.cos(np.outer(t, steps)), axis=1)
        assert first[k, along] == pytest.approx(plain, abs=1e-5)
        turns = np.nanmean(np.exp(1j * np.outer(t[1:3], bends)), axis=1)
        assert second[k, along] == pytest.approx([*turns.imag, 1 - turns[1].real], abs=1e-5)


@pytest.mark.parametrize(
    ("size", "law", "kernel"),
    [
        ((2048,), "pareto", "smooth"),
        ((2048,), "normal", "cylinder"),
        ((48, 48), "stable", "smooth"),
        ((48, 48), "log_poisson", "anisotropic"),
        ((48, 48), "uniform", "square"),
        ((16, 16, 16), "gamma", "cylinder"),
        ((16, 16, 16), "log_normal", "smooth"),
    ],
)
def test_samples_have_the_expected_features(size, law, kernel, rng):
    keys = {"law": law, "kernel": kernel, "dimensions": len(size), "density": 1.5, "tau2": -0.1}
    model = catalog.model("cascade", keys | {"inner": 1.5, "outer": 10, "log_contrast": True})
    samples = [model.sample(size, rng)["image"] for _ in range(40)]
    increments = Increments(samples)
    tables = [sums.sum(axis=0) / n.sum(axis=0) for sums, n in map(increments.measure, samples)]
    features = tables @ increments.features

    def worst(inner):
        expected = increments.expected(model.theory, inner, 10) @ increments.features
        return np.abs((features.mean(axis=0) - expected) / features.std(axis=0) * 39**0.5).max()

    assert worst(1.5) < 4.5 < worst(1.3)
