"""Files that say what their values mean, that hide images, or whose faults spare the pixels."""

import io
import struct
import zlib

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms

from leafmosaic._shared.errors import InputError
from leafmosaic.io import frame as frame_module
from leafmosaic.io.images import frame_of, only_frame, read_frames
from leafmosaic.io.intake import Intake

_rng = np.random.default_rng(2)
GREY = _rng.integers(40, 240, (24, 32), dtype=np.uint8)
RGB = _rng.integers(40, 240, (24, 32, 3), dtype=np.uint8)
STACK = _rng.integers(500, 3500, (6, 24, 32), dtype=np.uint16)
HOLE = GREY < 60
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


@pytest.fixture(autouse=True)
def no_library_speaks(capfd, caplog, recwarn):
    yield
    assert (capfd.readouterr().err, caplog.get_records("call"), recwarn.list) == ("", [], [])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "image"


def image_of(path):
    return only_frame(path).sample()["image"]


def assert_reads_as(path, pixels, encoding="auto", atol=1e-6):
    expected = frame_of(pixels).sample(encoding)["image"]
    np.testing.assert_allclose(image_of(path), expected, atol=atol)


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png_with(pixels, extra, at=33):
    data = imagecodecs.png_encode(pixels)
    return data[:at] + extra + data[at:]


def saved(pixels, kind, **options):
    Image.fromarray(pixels).save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


@pytest.mark.parametrize(
    ("dtype", "fill", "text"),
    [
        ("f4", -9999, "-9999"),
        ("f4", -99.9, "-99.9"),
        ("f4", np.finfo("f4").min, "-3.40282e+38"),
        ("f8", np.nan, "nan"),
        ("i2", 32767, "32767"),
        ("u1", 255, "255"),
    ],
)
def test_no_data_is_masked(path, dtype, fill, text):
    pixels = np.where(HOLE, fill, GREY.astype(dtype)).astype(dtype)
    for array in (pixels, np.dstack([pixels] * 3)):
        colours = "rgb" if array.ndim == 3 else None
        tifffile.imwrite(path, array, photometric=colours, extratags=[(42113, "s", 0, text)])
        np.testing.assert_array_equal(np.isnan(image_of(path)), HOLE)


def test_a_mask_page_masks(path):
    with tifffile.TiffWriter(path) as file:
        file.write(GREY)
        file.write(~HOLE, subfiletype=4, photometric="mask")
    np.testing.assert_array_equal(np.isnan(image_of(path)), HOLE)


@pytest.mark.parametrize(("bits", "clear"), [(1, 1), (1, 0), (2, 2), (4, 15), (4, 3)])
def test_a_transparent_grey_of_few_bits_is_masked(path, bits, clear):
    levels = GREY % 2**bits
    rows = np.packbits(np.unpackbits(levels[..., None], axis=2)[..., -bits:].reshape(24, -1), 1)
    head = chunk(b"IHDR", struct.pack(">IIBBBBB", 32, 24, bits, 0, 0, 0, 0))
    pixels = chunk(b"IDAT", zlib.compress(np.pad(rows, ((0, 0), (1, 0))).tobytes()))
    key = chunk(b"tRNS", bytes([0, clear]))
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + head + key + pixels + chunk(b"IEND", b""))
    np.testing.assert_array_equal(only_frame(path).opaque, levels != clear)


def test_deep_files_that_say_srgb_are_decoded(path):
    deep = RGB * np.uint16(257)
    for pixels in (deep, RGB / np.float32(255)):
        tifffile.imwrite(path, pixels, photometric="rgb", iccprofile=SRGB)
        assert_reads_as(path, RGB)
    for note in (
        chunk(b"iCCP", b"any\0\0" + zlib.compress(SRGB)),
        chunk(b"sRGB", b"\0"),
        chunk(b"gAMA", struct.pack(">I", 45455)),
        chunk(b"cICP", bytes([1, 13, 0, 1])),
    ):
        path.write_bytes(png_with(deep, note))
        assert_reads_as(path, RGB)
    assert only_frame(path).resolved("linear") == "linear"


@pytest.mark.parametrize("gamma", [1.0, 1.8])
def test_other_gammas_are_decoded(path, gamma):
    light = (GREY / 255) ** gamma
    profile = imagecodecs.cms_profile("gray", gamma=gamma)
    path.write_bytes(png_with(GREY, chunk(b"gAMA", struct.pack(">I", round(1e5 / gamma)))))
    assert_reads_as(path, light, "linear", atol=1e-4)
    tifffile.imwrite(path, GREY * np.uint16(257), iccprofile=profile)
    assert_reads_as(path, light, "linear", atol=2e-3)
    assert only_frame(path).resolved("auto") == ("linear" if gamma == 1 else "profile")


def test_premultiplied_colours_are_undimmed(path):
    alpha = np.where(HOLE, 0, GREY / 255)[..., None]
    pixels = np.dstack([RGB / 255 * alpha, alpha]) * 65535
    options = {"photometric": "rgb", "extrasamples": ["assocalpha"]}
    tifffile.imwrite(path, pixels.round().astype("u2"), **options)
    assert_reads_as(path, np.where(HOLE[..., None], np.nan, RGB), "linear", atol=1e-3)


def test_imagej_tables_are_for_display(path):
    imagej = {"description": "ImageJ=1.54f\n", "metadata": None}
    tifffile.imwrite(path, STACK[0], photometric="miniswhite", **imagej)
    assert_reads_as(path, STACK[0])
    tifffile.imwrite(path, GREY, colormap=_rng.integers(0, 65536, (3, 256), "u2"), **imagej)
    assert_reads_as(path, GREY)
    signed = "ImageJ=1.54f\ncf=0\nc0=-32768.0\nc1=1.0\n"
    tifffile.imwrite(path, STACK[0] + 32768, description=signed, metadata=None)
    assert_reads_as(path, STACK[0])


def test_no_image_of_a_stack_is_lost(path):
    def assert_whole():
        np.testing.assert_array_equal([frame.pixels for frame in read_frames(path)], STACK)

    with tifffile.TiffWriter(path, byteorder=">") as file:
        file.write(STACK[:4].reshape(2, 2, 24, 32), truncate=True, photometric="minisblack")
        file.write(STACK[4:], truncate=True)
    assert_whole()
    with tifffile.TiffWriter(path) as file:
        for image in STACK:
            file.write(image[::2, ::2], subfiletype=1, subifds=1)
            file.write(image)
    assert_whole()
    with tifffile.TiffWriter(path) as file:
        for image in STACK:
            file.write(image, subifds=1)
            file.write(image[::2, ::2], subfiletype=1)
    assert_whole()
    with path.open("wb") as file:
        np.save(file, STACK[0])
        np.save(file, STACK[1:])
    assert_whole()


def test_a_jpeg_gives_its_views_but_not_its_previews(path):
    others = [Image.fromarray(RGB[::-1]), Image.fromarray(RGB[::2, ::2])]
    path.write_bytes(saved(RGB, "MPO", save_all=True, append_images=others))
    assert [frame.pixels.shape for frame in read_frames(path)] == [RGB.shape] * 2
    data = bytearray(path.read_bytes())
    second = data.index(struct.pack("<I", 0x030000), data.index(b"MPF\0")) + 16
    data[second : second + 4] = struct.pack("<I", 0x010002)  # a preview of the full size
    path.write_bytes(data)
    assert len(list(read_frames(path))) == 1


_LONG = zlib.compress(b"x" * 2_000_000)


@pytest.mark.parametrize("at", [33, -12])
@pytest.mark.parametrize(
    "note",
    [
        chunk(b"eXIf", b"unreadable bytes"),
        chunk(b"eXIf", b"II*\0\x08\0\0\0\x09\0cut"),
        chunk(b"iTXt", b"XML:com.adobe.xmp\0\1\0\0\0" + _LONG),
        chunk(b"zTXt", b"Comment\0\0" + _LONG),
        chunk(b"iCCP", b"any\0\0" + _LONG),
        chunk(b"iCCP", b"any\0\0" + zlib.compress(SRGB[:200])),
        chunk(b"tEXt", b"Comment\0edited")[:-4] + bytes(4),
        chunk(b"pHYs", b"\0"),
    ],
    ids=range(8),
)
def test_a_faulty_note_spares_the_pixels_of_a_png(path, note, at):
    for pixels in (RGB, RGB * np.uint16(201)):
        path.write_bytes(png_with(pixels, note, at) + b"trailing bytes")
        assert_reads_as(path, pixels)


@pytest.mark.parametrize(
    "note",
    [
        b"\xe1Exif\0\0unreadable bytes",
        b"\xe1Exif\0\0II*\0\x08\0\0\0\x09\0cut",
        b"\xe2MPF\0unreadable",
        b"\xe2ICC_PROFILE\0",
        b"\xedPhotoshop 3.0\08BIM\x03",
    ],
)
def test_a_faulty_note_spares_the_pixels_of_a_jpeg(path, note):
    data = saved(RGB, "JPEG")
    segment = b"\xff" + note[:1] + struct.pack(">H", len(note) + 1) + note[1:]
    path.write_bytes(data[:2] + segment + data[2:])
    assert_reads_as(path, np.asarray(Image.open(io.BytesIO(data))))


@pytest.mark.parametrize("pixels", [GREY, RGB, np.float32(GREY)])
def test_a_tiff_without_a_photometric_tag_is_grey_or_rgb(path, pixels):
    tifffile.imwrite(path, pixels, byteorder="<")
    data = path.read_bytes()
    path.write_bytes(data.replace(struct.pack("<HH", 262, 3), struct.pack("<HH", 263, 3), 1))
    assert_reads_as(path, pixels)


def test_a_tiff_may_count_a_whole_last_strip(path):
    tifffile.imwrite(path, GREY, rowsperstrip=16)
    with tifffile.TiffFile(path, mode="r+") as file:
        file.pages[0].tags["StripByteCounts"].overwrite((512, 512))
    assert_reads_as(path, GREY)


def test_blank_images_of_a_stack_are_skipped_and_counted():
    stack = np.float32(STACK)
    stack[0], stack[3], stack[5] = 0, np.nan, 7
    intake = Intake(stack, "auto")
    np.testing.assert_array_equal([s["image"] for s in intake.samples()], STACK[[1, 2, 4]])
    assert (intake.tally.images, intake.tally.skipped_images) == (3, 3)
    with pytest.raises(InputError, match=r"array 1\[0\] is constant"):
        list(Intake([stack, stack[[0, 5]]], "auto").samples())


def test_a_blank_file_is_skipped_in_a_folder_but_refused_by_name(tmp_path):
    np.save(tmp_path / "a.npy", GREY * 0)
    with pytest.raises(InputError, match=r"a\.npy is constant"):
        list(Intake(tmp_path, "auto").samples())
    np.save(tmp_path / "b.npy", GREY)
    intake = Intake(tmp_path, "auto")
    assert (len(list(intake.samples())), intake.tally.skipped_images) == (1, 1)
    with pytest.raises(InputError, match=r"a\.npy is constant"):
        list(Intake(sorted(tmp_path.iterdir()), "auto").samples())


def test_a_png_needs_no_end_mark(path):
    for pixels in (RGB, RGB * np.uint16(201)):
        path.write_bytes(imagecodecs.png_encode(pixels)[:-12])
        assert_reads_as(path, pixels)


def test_a_folder_of_files_that_are_not_read_is_told_their_format(tmp_path):
    (tmp_path / "IMG_1.HEIC").write_bytes(b"\0\0\0\x18ftypheic")
    with pytest.raises(InputError, match="is a HEIC"):
        Intake(tmp_path, "auto")


@pytest.mark.parametrize("other", [np.uint8(1), np.uint16(65535), np.uint8([200, 0, 0])])
def test_black_and_one_other_colour_are_binary(other):
    frame = frame_of(np.multiply.outer(HOLE, other))
    assert frame.resolved("auto") == "binary"
    np.testing.assert_array_equal(frame.sample()["image"], HOLE)
    assert frame_of(HOLE + np.uint8(1)).resolved("auto") == frame_of(GREY % 3).resolved("auto")


def test_strips_give_the_numbers_of_the_whole(monkeypatch):
    pixels = RGB * ~HOLE[..., None]
    pixels[:4] = 0
    whole = frame_of(pixels).sample()
    monkeypatch.setattr(frame_module, "_STRIP", 100)
    parts = frame_of(pixels).sample()
    np.testing.assert_allclose(parts["image"], whole["image"], atol=1e-6)
    np.testing.assert_array_equal(parts["black"], ~pixels.any(axis=2))


def tiff_bytes(pixels, **options):
    tifffile.imwrite(file := io.BytesIO(), pixels, **options)
    return file.getvalue()


def ten_bit_bmp():
    head = struct.pack("<IiiHHIIiiII", 40, 32, 24, 1, 32, 3, 3072, 0, 0, 0, 0)
    masks = struct.pack("<III", 1023 << 20, 1023 << 10, 1023)
    return b"BM" + struct.pack("<III", 3138, 0, 66) + head + masks + bytes(3072)


UNREAD = [
    ("HEIC", lambda: b"\0\0\0\x18ftypheic" + bytes(99)),
    ("camera raw", lambda: b"II*\0\x10\0\0\0CR\2\0" + bytes(99)),
    ("camera raw", lambda: tiff_bytes(STACK[0], photometric="cfa")),
    ("CMYK", lambda: tiff_bytes(np.dstack([RGB, GREY]), photometric="separated")),
    ("BMP", ten_bit_bmp),
    ("12-bit JPEG", lambda: imagecodecs.jpeg8_encode(STACK[0], bitspersample=12)),
    ("TGA", lambda: saved(RGB, "TGA")),
]


@pytest.mark.parametrize(("name", "data"), UNREAD)
def test_a_format_that_is_not_read_is_named_and_not_called_corrupt(path, name, data):
    path.write_bytes(data())
    with pytest.raises(InputError, match=f"image is .*{name}.*not read") as raised:
        only_frame(path)
    assert "corrupt" not in str(raised.value)
