import numpy as np
import pytest

from leafmosaic.io import sums


def _part(top, length=3):
    return {
        "counts": np.arange(length) + top - length + 1,
        "signed": np.array([-top, 1]),
        "total": np.array(top / 7),
        "nothing": np.zeros((0, 2), np.int32),
    }


@pytest.mark.parametrize(
    "parts",
    [
        [_part(255), _part(256)],
        [_part(2**16)],
        [_part(2**32), _part(2**63 - 4)],
        [_part(9), _part(9, length=4)],
    ],
)
def test_sums_come_back_with_their_values_shapes_and_types(parts, tmp_path):
    sums.save(tmp_path / "sums.npz", parts)
    for back, part in zip(sums.load(tmp_path / "sums.npz"), parts, strict=True):
        assert list(back) == list(part)
        for key in part:
            assert isinstance(back[key], np.ndarray)
            np.testing.assert_array_equal(back[key], part[key], strict=True)
