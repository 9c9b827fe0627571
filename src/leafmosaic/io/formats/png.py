"""A PNG file's chunks. Pillow refuses sound pixels for a fault in any of the others."""

import struct
import zlib
from collections.abc import Iterator

from leafmosaic.io.formats import tones
from leafmosaic.io.frame import Tones

MAGIC = b"\x89PNG\r\n\x1a\n"
_END = b"\0\0\0\0IEND\xaeB`\x82"
_PIXELS = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"acTL", b"fcTL", b"fdAT", b"IEND")
_LONGEST_NOTE, _LONGEST_PROFILE = 2**19, 2**24
_TRANSFERS = {8: "linear", 13: "srgb"}
"""By their codes in a cICP chunk."""


def _chunks(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    """The kind and the whole of each chunk whose checksum holds."""
    start, kind = len(MAGIC), b""
    while kind != b"IEND":
        if start == len(data) and kind == b"IDAT":  # the decoder finds out if pixels are missing
            data += _END
        length, kind = struct.unpack(">I4s", data[start : start + 8].ljust(8, b"\0"))
        chunk = memoryview(data)[start : start + length + 12]
        if len(chunk) < length + 12:
            raise ValueError("it ends before its last chunk")
        if zlib.crc32(chunk[4:-4]) == int.from_bytes(chunk[-4:]):
            yield kind, chunk
        elif kind in _PIXELS:
            raise ValueError(f"the checksum of its {kind.decode()} chunk fails")
        start += len(chunk)


def _inflated(body: bytes, most: int) -> bytes | None:
    """What follows the keyword and the method in an iCCP or zTXt chunk."""
    stream = zlib.decompressobj()
    try:
        text = stream.decompress(body.partition(b"\0")[2][1:], most)
    except zlib.error:
        return None
    return text if stream.eof else None


def _may_orient(kind: bytes, body: bytes) -> bool:
    """Whether it is EXIF data or text, which may hold some, of a size that Pillow takes."""
    after = body.partition(b"\0")[2][:1]
    if kind == b"zTXt":
        return after == b"\0" and _inflated(body, _LONGEST_NOTE) is not None
    is_plain = kind in (b"eXIf", b"tEXt") or (kind == b"iTXt" and after == b"\0")
    return is_plain and len(body) < _LONGEST_NOTE


def essentials(data: bytes) -> tuple[bytes, Tones]:
    """The file with only its pixels and orientation, and what the rest says of its tones."""
    kept: list[bytes | memoryview] = [MAGIC]
    notes: dict[bytes, bytes] = {}
    for kind, chunk in _chunks(data):
        if kind not in _PIXELS:
            notes[kind] = bytes(chunk[8:-4])
        if kind in _PIXELS or _may_orient(kind, notes[kind]):
            kept.append(chunk)
    said = (
        _TRANSFERS.get(int.from_bytes(notes.get(b"cICP", b"")[1:2])),
        tones.of_profile(_inflated(notes.get(b"iCCP", b""), _LONGEST_PROFILE)),
        "srgb" if b"sRGB" in notes else None,
        tones.of_gamma(int.from_bytes(notes.get(b"gAMA", b"")[:4]) / 1e5),
    )
    return b"".join(kept), next((each for each in said if each is not None), None)
