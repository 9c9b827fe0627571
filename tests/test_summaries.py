"""The stored summaries are what the pipeline measures on the images."""

import numpy as np
import pytest
from running import leafmosaic

from leafmosaic.io import stored, summaries
from leafmosaic.resources import RESOURCES

SOURCES = {"natural": "vanhateren", "labelled": "sowerby/sowerby_imgs_gt.mat"}


def test_the_summaries_are_small_and_credited():
    assert sum(path.stat().st_size for path in RESOURCES.rglob("*") if path.is_file()) < 3e6
    for dataset in SOURCES:
        manifest = stored.read_json(summaries.manifest_path(dataset))
        assert manifest["about"]["credit"] and manifest["sha256"]
        files = summaries.manifest_path(dataset).parent.glob("*.npz")
        assert {path.stem for path in files} == set(manifest["statistics"])


@pytest.mark.parametrize("dataset", SOURCES)
def test_measuring_again_gives_the_summaries(dataset, shared_data, tmp_path):
    leafmosaic("summarise", f"data.{dataset}={shared_data / SOURCES[dataset]}", "--out", tmp_path)
    manifest = stored.read_json(summaries.manifest_path(dataset))
    assert stored.read_json(tmp_path / dataset / "manifest.json") == manifest
    for name in manifest["statistics"]:
        paths = summaries.path(dataset, name), tmp_path / dataset / f"{name}.npz"
        for old, new in zip(*(stored.load(path)["parts"] for path in paths), strict=True):
            assert old.keys() == new.keys()
            for key in old:
                # Another processor's logarithm may move a few values to the next bin.
                gap = np.abs(np.subtract(old[key], new[key], dtype=float)).sum()
                assert gap <= 1e-3 * np.abs(old[key]).sum(dtype=float), (name, key)
