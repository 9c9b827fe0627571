import numpy as np
import pytest
import scipy

from leafmosaic.models.grid_disks import GridDisks


@pytest.mark.parametrize("radius", [0.5, 1, 2.3, 3.5, 5])
@pytest.mark.parametrize("size", [(1, 1), (40, 23)])
def test_the_image_is_the_centres_dilated_by_the_disk(radius, size):
    reach = int(radius)
    disk = np.hypot(*np.indices((2 * reach + 1,) * 2) - reach) <= radius
    draws = np.random.default_rng(0).random(np.add(size, 2 * reach), np.float32)
    covered = scipy.ndimage.binary_dilation(draws < -np.expm1(-0.7 / disk.sum()), disk)
    image = GridDisks(radius=radius, depth=0.7).sample(size, np.random.default_rng(0))["image"]
    np.testing.assert_array_equal(image, covered[reach:, reach:][: size[0], : size[1]])
