"""With Gaussian fields in place of photographs, no conclusion about natural images holds."""

import shutil

import numpy as np
import pytest
from running import leafmosaic, rows

import leafmosaic as lm
from leafmosaic.papers import conclusions
from leafmosaic.pipeline import worlds

FAKES = {
    "blurred noise": {"model": "gaussian_process", "correlation": "gaussian", "length": 4},
    "1/f^2": {"model": "gaussian"},
}


@pytest.mark.parametrize("fake", FAKES)
def test_fake_photographs_bear_nothing_out(quick_run, tmp_path, fake):
    folder = shutil.copytree(quick_run, tmp_path / "results")
    (tmp_path / "fakes").mkdir()
    (tmp_path / "textures").mkdir()
    for k, field in enumerate(lm.sample(size=(1024, 1536), count=10, rng=0, **FAKES[fake]), 1):
        light = 2000 * np.exp(0.5 * (field - field.mean()) / field.std())
        light.clip(1, 65535).astype(">u2").tofile(tmp_path / f"fakes/imk{k:05d}.iml")
        np.save(tmp_path / f"textures/{k % 3}.npy", field[:512, :512])
    natural = [
        key
        for key, each in conclusions.defined().items()
        if {worlds.world(name).data for name in each.false_in} & {"natural", "textures"}
    ]
    items = conclusions.items_of(natural)
    fakes = [f"data.natural={tmp_path}/fakes", f"data.textures={tmp_path}/textures"]
    leafmosaic("reproduce", *items, "scale=quick", *fakes, "--out", folder)
    judged = {row["id"]: row for row in rows(folder / "conclusions.csv")}
    for key in natural:
        assert judged[key]["verdict"] != "holds" and "This run lacks" not in judged[key]["note"], (
            key
        )
    real = {row["id"]: row["verdict"] for row in rows(quick_run / "conclusions.csv")}
    assert "holds" in {real[key] for key in natural}
