"""`Dataset`, and the maps that come with an image."""

import multiprocessing
import pickle

import numpy as np
import pytest
from PIL import Image

import leafmosaic
from leafmosaic import InputError
from leafmosaic.api.dataset import Dataset
from leafmosaic.cli import main

LEAVES = {"r_min": 1, "r_max": 6, "supersample": 2}


@pytest.mark.parametrize("seed", [{}, {"seed": 4}])
def test_item_k_is_image_k_of_generate(tmp_path, seed):
    words = [f"model.{key}={value}" for key, value in LEAVES.items()]
    words += [*(f"seed={value}" for value in seed.values()), "size=[12,20]", "count=3"]
    assert main(["generate", *words, "--cores", "1", "--out", str(tmp_path / "x.npy")]) == 0
    images, dataset = (
        np.load(tmp_path / "x.npy"),
        Dataset("dead_leaves", (12, 20), 3, **seed, **LEAVES),
    )
    assert len(dataset) == 3
    for k in (2, np.int64(0), -2):
        np.testing.assert_array_equal(dataset[k], images[k], strict=True)
    np.testing.assert_array_equal(list(pickle.loads(pickle.dumps(dataset))), images)
    with pytest.raises(IndexError):
        dataset[3]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_forked_workers_give_the_same_items(tmp_path, rng):
    for name in "abc":
        Image.fromarray(rng.integers(256, size=(9, 9, 3), dtype=np.uint8)).save(
            tmp_path / f"{name}.png"
        )
    dataset = Dataset("dead_leaves", 12, 12, seed=rng, colours=tmp_path, **LEAVES)
    expected = list(dataset)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        np.testing.assert_array_equal(pool.map(dataset.__getitem__, range(12), 1), expected)
    assert len(np.unique(expected, axis=0)) == 12


def test_depth_is_the_share_of_the_image_in_front():
    image, labels, depth = Dataset("dead_leaves", 20, 1, labels=True, maps=["depth"], **LEAVES)[0]
    np.testing.assert_array_equal(image, leafmosaic.sample("dead_leaves", 20, rng=0, **LEAVES))
    assert (labels.dtype, depth.dtype) == (np.int32, np.float32)
    for label in np.unique(labels):
        share = np.mean(labels < label) + np.mean(labels == label) / 2
        np.testing.assert_allclose(depth[labels == label], share, rtol=1e-6)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"count": 0}, "count=0"),
        ({"seed": -1}, "seed=-1"),
        ({"rng": 1}, "seed="),
        ({"maps": ["dept"]}, "Did you mean 'depth'"),
        ({"maps": "parts"}, "no parts"),
        ({"model": "voronoi", "maps": ["depth"]}, "no depth"),
        ({"colours": "absent"}, "absent"),
        ({"r_min": np.ones((300, 300))}, "r_min"),
        ({"size": np.ones((300, 300))}, "size"),
        ({"seed": np.ones((300, 300))}, "seed"),
    ],
)
def test_bad_input_is_refused_at_once_and_briefly(keys, cause):
    with pytest.raises(InputError, match=cause) as error:
        Dataset(**{"model": "dead_leaves", "size": 8, "count": 2} | keys)
    assert len(str(error.value)) < 250
