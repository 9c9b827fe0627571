"""Photographs with outlines, and the files that stand for a world."""

import numpy as np
import pytest
import scipy
from PIL import Image

from leafmosaic._shared.errors import InputError
from leafmosaic.io.datasets import labelled, outlined

PICTURE = np.random.default_rng(2).integers(1, 256, (16, 24, 3), dtype=np.uint8)


def stripes(count):
    return np.tile(10 * (np.arange(24) * count // 24), (16, 1)).astype(np.uint16)


def save_people(path, *maps):
    people = [{"Segmentation": own, "Boundaries": own > 0} for own in maps]
    scipy.io.savemat(path, {"groundTruth": np.array(people)})


def lay_out(pictures, outlines):
    for folder in (pictures, outlines):
        folder.mkdir(parents=True)
    Image.fromarray(PICTURE).save(pictures / "7.jpg")
    (pictures / "Thumbs.db").touch()
    save_people(outlines / "7.mat", *map(stripes, (4, 8, 2, 3)))


@pytest.mark.parametrize(
    "layout",
    [
        ("images", "segmentations"),
        ("images/train", "groundTruth/train"),
        ("BSDS500/data/images/train", "BSDS500/data/groundTruth/train"),
    ],
)
def test_objects_are_the_middle_persons_and_parts_the_finests(layout, tmp_path):
    lay_out(*(tmp_path / part for part in layout))
    photographs = outlined.open_dataset(tmp_path)
    sample = photographs.sample(0)
    assert np.array_equal(sample["labels"], stripes(3) // 10 + 1)
    assert np.array_equal(sample["parts"], stripes(8) // 10 + 1)
    assert list(photographs.hashes()) == ["images/7.jpg", "segmentations/7.mat"]
    assert photographs.about()["credit"] == "the user's files"


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.unlink(), r"7\.jpg has no outlines"),
        (lambda path: save_people(path.with_stem("8"), stripes(2)), r"8\.mat has no photograph"),
        (lambda path: path.write_bytes(path.read_bytes()[:200]), "cut, corrupt"),
        (lambda path: save_people(path, stripes(2).T), r"is 24 x 16, but .*7\.jpg is 16 x 24"),
        (lambda path: save_people(path, stripes(2) / 3), "not whole numbers"),
        (
            lambda path: scipy.io.savemat(path, {"groundTruth": stripes(2)}),
            "cell array groundTruth",
        ),
        (lambda path: path.parent.rename(path.parent.with_name("x")), "must be a folder with"),
    ],
)
def test_missing_or_mismatched_files_are_named(spoil, message, tmp_path):
    lay_out(tmp_path / "images", tmp_path / "segmentations")
    spoil(tmp_path / "segmentations/7.mat")
    with pytest.raises(InputError, match=message):
        outlined.open_dataset(tmp_path).sample(0)


def test_a_world_of_outlines_reads_back(tmp_path, rng):
    sample = {"image": rng.normal(size=(16, 24)), "labels": stripes(2), "parts": stripes(4)}
    outlined.write(tmp_path, [sample, {"image": sample["image"].T, "labels": stripes(3).T}])
    first, second = map(outlined.open_dataset(tmp_path).sample, range(2))
    assert first["image"] == pytest.approx(sample["image"], abs=1e-6)
    assert [own[key].max() for own in (first, second) for key in ("labels", "parts")] == [
        2,
        4,
        3,
        3,
    ]


def test_a_world_of_scenes_is_reduced_and_its_turns_are_the_groups(tmp_path, rng):
    image = rng.standard_normal((512, 768), np.float32)
    labelled.write(tmp_path, [{"image": image, "turn": turn} for turn in range(4)])
    scenes = labelled.open_dataset(tmp_path)
    assert scenes.about()["reduction"] == 8
    assert [np.unique(scenes.sample(k)["groups"]).item() for k in range(4)] == [1, 2, 3, 4]
    assert scenes.sample(0)["image"][1, 2] == pytest.approx(image[8:16, 16:24].mean(), abs=1e-6)
