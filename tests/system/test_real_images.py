"""The whole workflow on the images themselves, in place of their stored summaries."""

import numpy as np
import pytest
from running import leafmosaic, rows

from leafmosaic.io import stored
from leafmosaic.io.datasets import summaries

SOURCES = {
    "natural": "vanhateren",
    "labelled": "sowerby/sowerby_imgs_gt.mat",
    "outlined": "bsds_train",
}


def test_the_images_give_the_numbers_of_their_summaries(shared_data, tmp_path):
    natural, labelled = shared_data / "vanhateren", shared_data / "sowerby"
    words = [
        "scale=quick",
        f"data.natural={natural}",
        f"data.labelled={labelled}",
        f"data.outlined={shared_data / 'bsds_train'}",
        "--out",
        tmp_path,
    ]
    leafmosaic("reproduce", *words)
    assert "All claims agree" in leafmosaic("check", tmp_path).stdout
    table = {row["id"]: row for row in rows(tmp_path / "claims.csv")}
    assert table["beyond.denoising.grey"]["value"]
    assert "stored summaries" not in (tmp_path / "report.html").read_text("utf-8")
    images = (np.fromfile(path, ">u2").reshape(1024, -1)[:, 2:-2] for path in natural.glob("*.iml"))
    zeros = sum(np.count_nonzero(image == 0) for image in images)
    (numbers,) = tmp_path.glob("work/fit/lee/fig05.*.npz")
    assert stored.load(numbers)["masked"] == zeros > 0

    leafmosaic("reproduce", "ahuja/textures", f"data.textures={shared_data / 'brodatz'}", *words)
    assert len({row["texture"] for row in rows(tmp_path / "tables/ahuja/textures.csv")}) == 10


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
