import numpy as np

from leafmosaic._shared.elementary import logarithms, powers_of_two


def test_powers_agree_with_numpys_down_to_the_least_float():
    logs = np.append(-np.linspace(0, 63, 100_001), [-70, -np.inf]).astype(np.float32)
    powers_of_two(logs, np.float32(2), found := np.empty_like(logs))
    np.testing.assert_allclose(found, np.exp2(np.maximum(2.0 * logs, -126), dtype=float), 3e-7)


def test_logarithms_agree_with_numpys_and_mark_what_has_none(rng):
    values = np.concatenate([10 ** rng.uniform(-300, 300, 10**5), rng.uniform(0.5, 2, 10**5), [1]])
    logarithms(values, found := np.empty_like(values))
    np.testing.assert_allclose(found, np.log(values), 1e-15)
    logarithms(np.array([0, -1, np.inf, np.nan]), found := np.zeros(4))
    assert np.isnan(found).all()
