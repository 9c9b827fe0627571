"""One picture gives one result, however it was saved; and damaged files are named."""

import os
import struct
import zlib

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image, ImageOps

from leafmosaic._shared.errors import InputError
from leafmosaic.io.images import frame_of, frames_of, identity, only_frame, read_frames
from leafmosaic.io.intake import Intake
from leafmosaic.io.sources import find_files

_rng = np.random.default_rng(1)
GREY = _rng.integers(1, 256, (24, 37), dtype=np.uint8)
DEEP = _rng.integers(1, 65536, (24, 37), dtype=np.uint16)
RGB = _rng.integers(1, 256, (24, 37, 3), dtype=np.uint8)
DEEP_RGB = _rng.integers(1, 65536, (24, 37, 3), dtype=np.uint16)
FLOATS = _rng.standard_normal((24, 37), dtype=np.float32)
SHUFFLE = _rng.permutation(256).astype(np.uint8)
STACK = np.stack([GREY, GREY[::-1], 255 - GREY // 2, GREY[:, ::-1], GREY // 2 + 1])


def log_contrast(pixels):
    light = pixels / np.iinfo(pixels.dtype).max
    if pixels.dtype == np.uint8:
        light = np.where(light <= 0.04045, light / 12.92, ((light + 0.055) / 1.055) ** 2.4)
    logs = np.log(light @ [0.2126, 0.7152, 0.0722] if light.ndim == 3 else light)
    return logs - logs.mean()


def pillow(mode=None, **options):
    return lambda path, a: Image.fromarray(a).convert(mode).save(path, **options)


def tiff(change=lambda a: a, **options):
    return lambda path, a: tifffile.imwrite(path, change(a), **options)


def npy(change=lambda a: a):
    return lambda path, a: np.save(path, change(a))


def png(change=lambda a: a):
    return lambda path, a: path.write_bytes(imagecodecs.png_encode(change(a)))


def pnm(plain=False, white=None):
    def write(path, a):
        kind = (2 if plain else 5) + (a.ndim == 3)
        top = white or np.iinfo(a.dtype).max
        header = f"P{kind}\n# a note\n{a.shape[1]} {a.shape[0]}\n{top}\n".encode()
        text = "\r\n".join(map(str, a.ravel())).encode()
        path.write_bytes(header + (text if plain else a.astype(f">u{a.itemsize}").tobytes()))

    return write


def palette(path, a):
    image = Image.fromarray(np.argsort(SHUFFLE).astype(np.uint8)[a])
    image.putpalette(np.repeat(SHUFFLE, 3).tobytes())
    image.save(path)


def with_alpha(a):
    return np.dstack([a, np.full(a.shape[:2], np.iinfo(a.dtype).max, a.dtype)])


GREYS, COLOURS, DEEPS = [GREY, DEEP], [RGB, DEEP_RGB], [DEEP, DEEP_RGB]
FORMS = [
    ("plain.png", png(), GREYS + COLOURS),
    ("alpha.png", png(with_alpha), GREYS + COLOURS),
    ("as_rgb.png", png(lambda a: np.dstack([a] * 3)), GREYS),
    ("ü [1] $x, é.PNG", png(), [GREY]),
    ("really_tiff.png", tiff(), [GREY]),
    ("plain.bmp", pillow(), [GREY, RGB]),
    ("plain.gif", pillow(), [GREY]),
    ("exact.webp", pillow(lossless=True), [RGB]),
    *((f"palette.{suffix}", palette, [GREY]) for suffix in ("png", "gif", "bmp", "tif")),
    ("little.TIF", tiff(), GREYS + COLOURS),
    ("big.tiff", tiff(byteorder=">", bigtiff=True), GREYS + COLOURS),
    ("tiled.tif", tiff(compression="lzw", tile=(16, 16)), DEEPS),
    ("inverted.tif", tiff(np.invert, photometric="miniswhite"), GREYS),
    ("alpha.tif", tiff(with_alpha, extrasamples=["unassalpha"]), GREYS + COLOURS),
    (
        "planar.tif",
        tiff(lambda a: np.moveaxis(a, 2, 0), photometric="rgb", planarconfig="separate"),
        COLOURS,
    ),
    ("raw.pnm", pnm(), GREYS + COLOURS),
    ("plain.pnm", pnm(plain=True), GREYS + COLOURS),
    ("plain.npy", npy(), GREYS + COLOURS),
    ("swapped.npy", npy(lambda a: np.asfortranarray(a, ">u2")), DEEPS),
    ("one.npy", npy(lambda a: a[None]), GREYS + COLOURS),
    ("wide.npy", npy(lambda a: a.astype(np.int64)), DEEPS),
]


@pytest.mark.parametrize(("name", "write", "pictures"), FORMS, ids=[form[0] for form in FORMS])
def test_every_form_gives_the_same_log_contrast(tmp_path, name, write, pictures):
    for picture in pictures:
        write(tmp_path / name, picture)
        frame = only_frame(tmp_path / name)
        np.testing.assert_array_equal(frame.pixels, picture)
        np.testing.assert_allclose(frame.sample()["image"], log_contrast(picture), atol=1e-6)
        assert frame.resolved("auto") == ("srgb" if picture.itemsize == 1 else "linear")


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("suffix", ["png", "jpg", "tif"])
def test_orientation_is_applied_as_pillow_does(tmp_path, suffix, orientation):
    image, path = Image.fromarray(GREY), tmp_path / f"turned.{suffix}"
    image.getexif()[274] = orientation
    if suffix == "tif":
        tifffile.imwrite(path, GREY, extratags=[(274, "H", 1, orientation)])
    else:
        image.save(path, exif=image.getexif(), quality=100)
    expected = np.asarray(ImageOps.exif_transpose(image))
    np.testing.assert_allclose(only_frame(path).pixels, expected, atol=2 * (suffix == "jpg"))


@pytest.mark.parametrize(
    ("name", "write"),
    [("a.pgm", pnm(white=4095)), ("a.tif", tiff(bitspersample=12))],
)
def test_twelve_bits_are_kept(tmp_path, name, write):
    write(tmp_path / name, DEEP >> 4)
    values = only_frame(tmp_path / name).sample("log")["image"]
    np.testing.assert_allclose(values, (DEEP >> 4) / 4095, rtol=1e-6)


@pytest.mark.parametrize("suffix", ["png", "pbm", "tif", "bmp"])
def test_two_level_images_are_binary_unless_they_are_said_to_be_light(tmp_path, suffix):
    Image.fromarray(GREY > 99).save(tmp_path / f"a.{suffix}")
    frame = only_frame(tmp_path / f"a.{suffix}")
    for encoding in ("log", "auto"):
        np.testing.assert_array_equal(frame.sample(encoding)["image"], GREY > 99)
    assert frame.resolved("auto") == "binary"
    with pytest.raises(InputError, match="--encoding log"):
        frame.sample("srgb")


@pytest.mark.parametrize(("name", "write"), [("a.npy", npy()), ("a.tif", tiff(byteorder=">"))])
def test_floats_are_used_as_they_are(tmp_path, name, write):
    write(tmp_path / name, FLOATS)
    sample = only_frame(tmp_path / name).sample()
    np.testing.assert_array_equal(sample["image"], FLOATS)
    assert "is_light" not in sample


def test_positive_floats_are_light_and_can_become_log_contrast():
    frame = frame_of(np.exp(FLOATS))
    assert "is_light" in frame.sample()
    np.testing.assert_allclose(frame.sample("linear")["image"], FLOATS - FLOATS.mean(), atol=1e-6)
    scaled = frame_of(GREY / 255).sample("srgb")["image"]
    np.testing.assert_allclose(scaled, log_contrast(GREY), atol=1e-6)


@pytest.mark.parametrize(
    "pixels", [RGB / 255, RGB * 1.0, RGB * 257.0, RGB.astype(int), RGB * np.uint16(257)]
)
def test_white_is_found_where_the_type_does_not_state_it(pixels):
    frame = frame_of(pixels)
    np.testing.assert_allclose(frame.sample("srgb")["image"], log_contrast(RGB), atol=1e-6)
    np.testing.assert_allclose(frame.colours(), RGB.reshape(-1, 3) / 255, atol=1e-6)


def test_zero_non_finite_and_transparent_pixels_are_masked(tmp_path):
    for picture in GREYS + COLOURS:
        pixels = with_alpha(picture)
        pixels[0, 0, :-1] = pixels[3, 4, -1] = 0
        png()(tmp_path / "a.png", pixels)
        frame = only_frame(tmp_path / "a.png")
        assert np.argwhere(np.isnan(frame.sample()["image"])).tolist() == [[0, 0], [3, 4]]
        assert np.nanmean(frame.sample()["image"]) == pytest.approx(0, abs=1e-6)
        assert np.isnan(frame.sample("log")["image"]).sum() == 1
        assert frame.colours().shape == (GREY.size - 1, 3)
    floats = np.ma.masked_array(FLOATS.copy())
    floats[0, :4] = np.inf, np.nan, 0, 1
    floats[0, 3] = np.ma.masked
    assert np.flatnonzero(np.isnan(frame_of(floats).sample()["image"])).tolist() == [0, 1, 3]


@pytest.mark.parametrize(("name", "picture"), [("a.png", GREY), ("a.png", DEEP), ("a.gif", GREY)])
def test_a_transparent_value_is_masked(tmp_path, name, picture):
    clear = int(picture[0, 0])
    Image.fromarray(picture).save(tmp_path / name, transparency=clear, optimize=False)
    masked = np.isnan(only_frame(tmp_path / name).sample()["image"])
    np.testing.assert_array_equal(masked, picture == clear)


def test_the_fourth_byte_of_a_bmp_is_alpha_unless_it_is_all_zero(tmp_path):
    for alpha, masked in ((GREY // 9, GREY < 9), (GREY * 0, GREY < 0)):
        Image.fromarray(np.dstack([RGB, alpha])).save(tmp_path / "a.bmp")
        image = only_frame(tmp_path / "a.bmp").sample()["image"]
        np.testing.assert_array_equal(np.isnan(image), masked)


def test_a_bmp_with_alpha_may_run_from_the_top(tmp_path):
    Image.fromarray(np.dstack([RGB, GREY // 9])).save(path := tmp_path / "a.bmp")
    data = path.read_bytes()
    path.write_bytes(data[:22] + (-len(RGB)).to_bytes(4, "little", signed=True) + data[26:])
    np.testing.assert_array_equal(only_frame(path).pixels, RGB[::-1])
    np.testing.assert_array_equal(only_frame(path).opaque, GREY[::-1] >= 9)


def pages(path, stack):
    first, *others = map(Image.fromarray, stack)
    first.save(path, save_all=True, append_images=others)


STACKS = [
    ("a.npy", npy()),
    ("a.tif", tiff()),
    ("b.tif", pages),
    ("one_header.tif", tiff(imagej=True, truncate=True, byteorder=">")),
    ("a.gif", pages),
    ("a.png", pages),
]


@pytest.mark.parametrize(("name", "write"), STACKS)
def test_stacks(tmp_path, name, write):
    write(tmp_path / name, STACK)
    frames = list(read_frames(tmp_path / name))
    np.testing.assert_array_equal([frame.pixels for frame in frames], STACK)
    assert frames[2].name.endswith(f"{name}[2]")
    np.testing.assert_array_equal([frame.pixels for frame in frames_of(STACK)], STACK)


SINGLES = [(f"a.{suffix}", pillow()) for suffix in ("png", "jpg", "gif", "bmp", "tif", "pgm")]


@pytest.mark.parametrize(
    ("name", "write", "pixels"),
    [*((*form, GREY) for form in SINGLES), *((*form, STACK) for form in STACKS)],
)
def test_a_cut_file_is_named(tmp_path, capfd, name, write, pixels):
    path = tmp_path / name
    write(path, pixels)
    whole = path.read_bytes()
    for share in (0, 0.005, 0.1, 0.3, 0.5, 0.7, 0.9):
        path.write_bytes(whole[: int(share * len(whole))])
        with pytest.raises(InputError, match=name):
            list(read_frames(path))
    assert not capfd.readouterr().err


def test_a_tiff_that_lacks_strips_is_not_padded(tmp_path):
    tifffile.imwrite(tmp_path / "a.tif", GREY, compression="zlib")
    with tifffile.TiffFile(tmp_path / "a.tif", mode="r+") as file:
        file.pages[0].tags["ImageLength"].overwrite(99)
    with pytest.raises(InputError, match=r"a\.tif.*strips"):
        only_frame(tmp_path / "a.tif")


def test_a_flipped_bit_in_a_png_is_found(tmp_path):
    data = bytearray(imagecodecs.png_encode(GREY))
    data[-30] ^= 1
    (tmp_path / "a.png").write_bytes(data)
    with pytest.raises(InputError, match=r"a\.png"):
        only_frame(tmp_path / "a.png")


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.full((32, 32), 7, np.uint8), "constant"),
        (np.zeros((32, 32)), "constant"),
        (np.full((32, 32), np.nan), "empty"),
        (GREY[:3], "too small"),
        (np.arange(99), "shape"),
        (np.zeros((0, 32, 32)), "shape"),
        (np.zeros((2, 8, 8, 8)), "shape"),
        (FLOATS.astype(complex), "complex"),
        (GREY.astype(object), "object"),
    ],
)
def test_unusable_arrays_are_named(tmp_path, array, cause):
    np.save(tmp_path / "bad.npy", array)
    with pytest.raises(InputError, match=rf"bad\.npy.*{cause}"):
        [frame.sample() for frame in read_frames(tmp_path / "bad.npy")]


def test_too_many_pixels_are_refused_from_the_header(tmp_path):
    data = bytearray(imagecodecs.png_encode(GREY))
    data[16:24] = struct.pack(">II", 10**5, 10**5)
    data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    (tmp_path / "a.png").write_bytes(data)
    (tmp_path / "a.pgm").write_bytes(b"P5 100000 100000 255 ")
    tifffile.imwrite(tmp_path / "a.tif", GREY, compression="zlib")
    with tifffile.TiffFile(tmp_path / "a.tif", mode="r+") as file:
        file.pages[0].tags["ImageWidth"].overwrite(10**8)
    for path in tmp_path.iterdir():
        with pytest.raises(InputError, match=f"past the limit.*{path.name}"):
            only_frame(path)


def test_strays_are_counted_and_empty_folders_refused(tmp_path):
    for name in ("b.PNG", "a.Tif", ".DS_Store", "._a.tif", "notes.txt"):
        (tmp_path / name).touch()
    (tmp_path / "inner.png").mkdir()
    intake = Intake([tmp_path, tmp_path / "b.PNG"], "auto")
    files, skipped = intake.files, intake.tally.skipped_files
    assert ([file.name for file in files], skipped) == (["a.Tif", "b.PNG"], 4)
    with pytest.raises(InputError, match=r"inner\.png holds no images"):
        find_files([tmp_path / "inner.png"])
    with pytest.raises(InputError, match="absent"):
        find_files([tmp_path / "absent"])


def test_a_pipe_is_refused_and_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "a.png")
    for read in (only_frame, identity):
        with pytest.raises(InputError, match="not a file"):
            read(tmp_path / "a.png")
