"""The natural, labelled and texture data sets, and class tables."""

import json
import sys

import numpy as np
import pytest
import scipy
from PIL import Image

from leafmosaic._shared.errors import InputError
from leafmosaic.io.datasets import labelled, textures, van_hateren
from leafmosaic.io.datasets.classes import Class, read_classes
from leafmosaic.io.images import frame_of
from leafmosaic.pipeline.config import compose

PICTURE = np.random.default_rng(2).integers(1, 256, (16, 20, 3), dtype=np.uint8)
LABELS = np.tile(np.arange(4, dtype=np.uint8), (16, 5))
TABLE = "label,name,categories\n1,Sky,\n2,forêt,vegetation+bounding_object\n3,man-made,\n"
CLASSES = {
    1: Class("Sky", ("sky",), "sky"),
    2: Class("forêt", ("vegetation", "bounding_object"), "vegetation"),
    3: Class("man-made", ("building", "road_sign", "telegraph_pole", "car"), "man_made"),
}
YAML = "1: Sky\r\n2: {name: forêt, categories: [2, 7]}\r\n3: man-made\r\n"


@pytest.fixture
def folder(tmp_path):
    for part, name, pixels in (("images", "a.bmp", PICTURE), ("labels", "a.png", LABELS)):
        (tmp_path / part).mkdir()
        Image.fromarray(pixels).save(tmp_path / part / name)
    (tmp_path / "classes.csv").write_text(TABLE, encoding="utf-8")
    return tmp_path


def test_van_hateren_files_lose_their_filler_and_zeros(tmp_path, rng):
    light = rng.integers(1, 30000, (1024, 1536)).astype(">u2")
    light[5, 7] = 0
    light.tofile(tmp_path / "imk00001.IMC")
    (tmp_path / "notes.txt").touch()
    images = van_hateren.open_dataset(tmp_path)
    image = images.sample(0)["image"]
    assert (len(images), image.shape) == (1, (1024, 1532))
    assert np.argwhere(np.isnan(image)).tolist() == [[5, 5]]
    assert image[0, 1] - image[0, 0] == pytest.approx(np.log(light[0, 3] / light[0, 2]), abs=1e-5)
    (tmp_path / "imk00002.iml").write_bytes(b"cut")
    with pytest.raises(InputError, match=r"imk00002\.iml has 3 bytes"):
        van_hateren.open_dataset(tmp_path)


def test_the_default_textures_need_no_scikit_image(monkeypatch):
    monkeypatch.setitem(sys.modules, "skimage", None)
    shipped = textures.open_dataset(None)
    assert shipped.about()["images"] == ["brick", "grass", "gravel"]
    assert shipped.sample(2)["image"].shape == (512, 512)
    digests = [digest[:8] for digest in shipped.hashes().values()]
    assert digests == ["7966caf3", "b6b60224", "c48615b4"]


def test_a_labelled_folder(folder):
    scenes = labelled.open_dataset(str(folder))
    sample = scenes.sample(0)
    assert sample["labels"][0, :4].tolist() == [0, 1, 2, 3]
    assert sample["classes"][0, :4].tolist() == [0, 1, 0b1000010, 0b10110100000]
    assert sample["groups"][0, :4].tolist() == [0, 3, 1, 2]
    assert scenes.about()["classes"][0] == {"name": "Sky", "categories": ["sky"], "group": "sky"}
    assert str(folder) not in json.dumps([scenes.about(), scenes.hashes(), scenes.identity()])
    before = scenes.identity(), scenes.hashes()
    (folder / "classes.csv").write_text(TABLE + "4,car,\n", encoding="utf-8")
    assert scenes.identity() != before[0] and scenes.hashes() != before[1]


def test_label_maps_with_a_palette_or_in_colour(folder):
    image = Image.fromarray(LABELS)
    image.putpalette([0, 0, 0, 255, 0, 0, 0, 128, 0, 9, 9, 9])
    image.save(folder / "labels/a.png")
    np.testing.assert_array_equal(labelled.open_dataset(folder).sample(0)["labels"], LABELS)
    image.convert("RGB").save(folder / "labels/a.png")
    with pytest.raises(InputError, match="#008000"):
        labelled.open_dataset(folder).sample(0)
    (folder / "classes.csv").write_text("label,name\n#ff0000,sky\n#008000,road\n#090909,car\n")
    np.testing.assert_array_equal(labelled.open_dataset(folder).sample(0)["labels"], LABELS)


def test_a_missing_table_names_the_fix(folder):
    (folder / "classes.csv").unlink()
    with pytest.raises(InputError, match="classes:camvid"):
        labelled.open_dataset(folder)
    fields = {"images": folder / "images", "labels": folder / "labels", "classes": "camvid"}
    assert labelled.open_dataset(fields).sample(0)["groups"][0, :4].tolist() == [3, 2, 2, 4]
    with pytest.raises(InputError, match="Did you mean 'labels'"):
        labelled.open_dataset(fields | {"lables": ""})


@pytest.mark.parametrize(
    ("pixels", "name", "cause"),
    [
        (LABELS[:, 1:], "a.png", "is 16 x 19"),
        (LABELS + 1, "a.png", "label 4"),
        (LABELS, "b.png", "no label map"),
    ],
)
def test_label_maps_that_do_not_match(folder, pixels, name, cause):
    (folder / "labels/a.png").unlink()
    Image.fromarray(pixels).save(folder / "labels" / name)
    with pytest.raises(InputError, match=cause):
        labelled.open_dataset(folder).sample(0)


def test_a_mat_file(tmp_path):
    cells = np.empty((2, 1), object)
    cells[0, 0], cells[1, 0] = PICTURE, LABELS + 1.0
    path = tmp_path / "scenes.mat"
    scipy.io.savemat(path, {"imgs": cells[:1], "gts": cells[1:]})
    assert labelled.open_dataset(path).sample(0)["groups"][0, :4].tolist() == [3, 1, 0, 4]
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(InputError, match=r"scenes\.mat"):
        labelled.open_dataset(path)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("clean.csv", TABLE.encode()),
        ("excel.CSV", TABLE.replace(",", ";").replace("\n", "\r\n").encode("utf-8-sig")),
        ("unicode.txt", TABLE.replace(",", "\t").encode("utf-16")),
        ("legacy.csv", f"sep=,\nMy classes,,\n,,\n{TABLE},,\n".encode("cp1252")),
        ("typed.csv", TABLE.replace("label,name", "ID,Class").replace(",", " , ").encode()),
        ("bare.csv", TABLE.partition("\n")[2].replace("1,", "1.0,").encode()),
        ("exponents.csv", TABLE.replace("2,", "2.00E+00,").encode()),
        ("ansi.yaml", YAML.encode("cp1252")),
        ("pasted.yaml", YAML.replace(" ", "\xa0").encode()),
        ("notepad.yaml", YAML.encode("utf-8-sig")),
        ("unicode.yml", YAML.encode("utf-16")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_tables_as_people_save_them(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    assert read_classes(tmp_path / name) == CLASSES


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("label,name\n1,vegitation", "line 2.*Did you mean 'vegetation'"),
        ("label,name\n1,sky\n1,road", "line 3.*twice"),
        ("label,name\n1.5,sky", "line 2.*whole number"),
        ("label,name,categories\n1,a,sky,road", "line 2.*more cells"),
        ("label,name,group\n1,a,skies", "line 2.*group"),
        ("label,name,categories\n1,buildings,", "line 2.*Did you mean 'building'"),
        ("label,name\n", "1 to 255 classes"),
        ("", "header"),
    ],
)
def test_bad_tables(tmp_path, text, cause):
    (tmp_path / "classes.csv").write_text(text)
    with pytest.raises(InputError, match=rf"classes\.csv.*{cause}"):
        read_classes(tmp_path / "classes.csv")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", "label,name,categories\n1,небо,sky".encode("cp1251"), "line 2.*UTF-8"),
        ("a.csv", TABLE.encode() + b"4,caf\xe9,", "line 5.*UTF-8"),
        ("a.csv", b"PK\3\4", "workbook"),
        ("a.yaml", b"1: sky\n2: road\n1: car", "line 3.*'1' is given twice"),
        ("a.yaml", b"1:\n\tname: sky", "line 2.*tabs"),
    ],
)
def test_doubtful_text_is_refused(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        read_classes(tmp_path / name)


def test_the_fields_of_a_labelled_set_pass_through_the_config(folder, monkeypatch):
    monkeypatch.chdir(folder)
    fields = "images=images labels=labels classes=camvid encoding=linear"
    config = compose(f"data.labelled.{field}" for field in fields.split())
    image = labelled.open_dataset(config.tree["data"]["labelled"]).sample(0)["image"]
    np.testing.assert_array_equal(image, frame_of(PICTURE).sample("linear")["image"])


def test_the_real_labelled_sets_have_their_sky_above_their_road(shared_data):
    for name, count in (("sowerby", 104), ("camvid", 39)):
        scenes = labelled.open_dataset(shared_data / name)
        rows = np.concatenate([scenes.sample(k)["groups"] for k in range(0, count, 8)], axis=1)
        assert len(scenes) == count
        assert np.nonzero(rows == 3)[0].mean() < len(rows) / 2 < np.nonzero(rows == 4)[0].mean()
