"""Puts pictures and tables into a page, small enough for the page to be sent by mail."""

import base64
import io
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

import imagecodecs
from PIL import Image

_WIDEST = 1500
_QUALITIES = (72, 45, 20)
_SMALLEST_SIDE = 64
_PLAIN_BYTES = 2000
"""A table up to this size is held as text, which a browser can save without JavaScript."""


def preview(picture: Image.Image, room: int) -> bytes:
    """The picture as WebP in `room` bytes: coarser if need be, and then smaller."""
    picture = picture.convert("RGB")
    picture.thumbnail((_WIDEST, 2 * _WIDEST), Image.Resampling.HAMMING)
    qualities = iter(_QUALITIES)
    quality = next(qualities)
    while True:
        picture.save(file := io.BytesIO(), "WEBP", quality=quality, method=0)
        excess = file.tell() / room
        if excess <= 1 or min(picture.size) <= _SMALLEST_SIDE:
            return file.getvalue()
        quality = next(qualities, quality)
        if excess > 1.4 or quality == _QUALITIES[-1]:
            shrink = min(0.95, (1.2 / excess) ** 0.5)
            picture.thumbnail(
                (round(picture.width * shrink), picture.height), Image.Resampling.HAMMING
            )


def picture(webp: bytes) -> dict[str, Any]:
    width, height = Image.open(io.BytesIO(webp)).size
    source = f"data:image/webp;base64,{base64.b64encode(webp).decode()}"
    return {"source": source, "width": width, "height": height}


def downloads(tables: Mapping[str, bytes], room: int) -> dict[str, dict[str, str]]:
    """A link for each path. The page holds the smallest tables, and links to the rest."""
    links = {}
    for path, content in sorted(tables.items(), key=lambda entry: len(entry[1])):
        link = {"name": path.removeprefix("figures/").replace("/", "-"), "link": quote(path)}
        packed = ""
        if len(content) <= _PLAIN_BYTES:
            link["link"] = f"data:text/csv;charset=utf-8,{quote(content, safe=',')}"
        elif len(content) < 10 * room:
            packed = base64.b64encode(imagecodecs.gzip_encode(content, 6)).decode()
        room -= len(link["link"]) + len(packed)
        links[path] = link | {"packed": packed if room >= 0 else ""}
    return links
