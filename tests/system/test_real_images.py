"""The whole workflow on the images themselves, in place of their stored summaries."""

import numpy as np
from running import leafmosaic, rows

from leafmosaic.io import stored


def test_the_images_give_the_numbers_of_their_summaries(shared_data, tmp_path):
    natural, labelled = shared_data / "vanhateren", shared_data / "sowerby"
    words = [
        "scale=quick",
        f"data.natural={natural}",
        f"data.labelled={labelled}",
        "--out",
        tmp_path,
    ]
    leafmosaic("reproduce", *words)
    assert leafmosaic("check", tmp_path).stdout.startswith("All claims agree")
    assert "stored summaries" not in (tmp_path / "report.html").read_text("utf-8")
    images = (np.fromfile(path, ">u2").reshape(1024, -1)[:, 2:-2] for path in natural.glob("*.iml"))
    zeros = sum(np.count_nonzero(image == 0) for image in images)
    assert stored.load(tmp_path / "work/fit/lee/fig05.npz")["masked"] == zeros > 0

    leafmosaic("reproduce", "ahuja/textures", f"data.textures={shared_data / 'brodatz'}", *words)
    assert len({row["texture"] for row in rows(tmp_path / "tables/ahuja/textures.csv")}) == 10
