"""Fills the templates of workflow/report with text, which stays text, pictures and tables."""

import base64
import io
import json
import math
from collections.abc import Mapping
from functools import cache
from typing import Any
from urllib.parse import quote

import imagecodecs
import jinja2
import numpy as np
from PIL import Image

from leafmosaic._shared.resources import REPORT_FILES


def _number(value: Any) -> str:
    """Four figures, or a whole number. Text is left as it is."""
    try:
        number = float(value)
    except ValueError:
        return str(value)
    if not math.isfinite(number):
        return {math.inf: "∞", -math.inf: "-∞"}.get(number, "–")
    return f"{number:.0f}" if abs(number) >= 1e4 else f"{number:.4g}"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(REPORT_FILES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {"number": _number, "json": json.dumps}
    return environment


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values)


_WIDEST = 1500
_QUALITIES = (72, 30, 20)
_SMALLEST_SIDE = 64
_PLAIN_BYTES = 2000
"""A table up to this size is held as text, which a browser can save without JavaScript."""


def preview(picture: Image.Image, room: int) -> bytes:
    """The picture as WebP in `room` bytes: coarser if need be, and then smaller."""
    scale = min(1, _WIDEST / picture.width, 2 * _WIDEST / picture.height)
    excess, coarser = scale**2 * _likely_bytes(picture) / room, iter(_QUALITIES)
    quality = next(coarser)
    while True:
        if excess > 1:
            quality = next(coarser, quality)
        if excess > 1.4 or quality == _QUALITIES[-1]:
            scale *= min(0.95, (1.2 / excess) ** 0.5)
        size = (math.ceil(picture.width * scale), math.ceil(picture.height * scale))
        webp = _webp(picture.resize(size, Image.Resampling.HAMMING), quality)
        excess = len(webp) / room
        if excess <= 1 or min(size) <= _SMALLEST_SIDE:
            return webp


def _webp(picture: Image.Image, quality: int) -> bytes:
    picture.save(file := io.BytesIO(), "WEBP", quality=quality, method=0)
    return file.getvalue()


def _likely_bytes(picture: Image.Image) -> float:
    """At the best quality, judged by every fifth band of 16 columns, which is WebP's block."""
    pixels = np.asarray(picture)
    bands = pixels[:, np.arange(picture.width) % 80 < 16]
    return len(_webp(Image.fromarray(bands), _QUALITIES[0])) * pixels.size / bands.size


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
