import numpy as np
import pytest
import scipy

from leafmosaic.geometry.fields import Field


@pytest.mark.parametrize("size", [(50,), (3, 70), (5, 9, 12)])
def test_a_field_is_a_corner_of_the_whole_filtered_torus(size):
    field = Field.with_covariance(size, 6, lambda d: np.exp(-sum(k**2 for k in d) / 4))
    white = np.random.default_rng(1).standard_normal(field.torus, np.float32)
    whole = scipy.fft.irfftn(scipy.fft.rfftn(white) * field.amplitude, field.torus)
    corner = field.sample(size, np.random.default_rng(1))
    np.testing.assert_allclose(corner, whole[tuple(map(slice, size))], atol=1e-6, strict=True)
