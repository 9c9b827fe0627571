"""Statistics of a user's data."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.api.arguments import Encoding, Random, as_config, seed_of
from leafmosaic.api.surveys import fields, labels, points
from leafmosaic.io.images import only_frame
from leafmosaic.io.intake import Images, Intake
from leafmosaic.io.named_values import Named
from leafmosaic.io.table_options import TableOptions
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.measuring import request
from leafmosaic.statistics.registry import Request, Wanted

Keys = Mapping[str, Any]


def _request(kind: str, wanted: Wanted, settings: Mapping[str, Keys]) -> Request:
    for name, values in settings.items():
        if not isinstance(values, Mapping):
            raise InputError(
                f"{name}={values!r}: must be a dict of keys and values, under a statistic's name"
            )
    return request(kind, wanted, {name: as_config(values) for name, values in settings.items()})


def measure_images(
    images: Images,
    *,
    encoding: Encoding = "auto",
    ignore: Named = None,
    statistics: Wanted = None,
    **settings: Keys,
) -> Measurement:
    """Measure the papers' statistics, or those in `statistics`, over images of any sizes.

    `images` is a file, a folder, an image or a stack, or an iterable of them, which is read one
    image at a time. A keyword changes a statistic: `spectrum={"fit_range": (0.01, 0.1)}`.
    `statistics` holds names or instances of `Statistic`, or is a dict of instances by name.
    `ignore` is a value to mask, such as -9999 or "#ff00ff", or a list of them.
    """
    wanted = _request("image", statistics, settings)
    return fields.measure_images(Intake(images, encoding, ignore=ignore), wanted)


def measure_signals(
    signals: Images,
    *,
    encoding: Encoding = "auto",
    ignore: Named = None,
    column: str | int | None = None,
    decimal: str | None = None,
    statistics: Wanted = None,
    **settings: Keys,
) -> Measurement:
    """tau(q) and the spectrum of 1-D arrays, or of the rows of 2-D ones. See `measure_images`.

    In a table, `column` is the signal's name or number from 1, and `decimal` is "point" or "comma".
    """
    wanted, options = (
        _request("signal", statistics, settings),
        TableOptions(column=column, decimal=decimal),
    )
    return fields.measure_series(signals, encoding, wanted, options=options, ignore=ignore)


def measure_volumes(
    volumes: Images,
    *,
    encoding: Encoding = "auto",
    ignore: Named = None,
    statistics: Wanted = None,
    **settings: Keys,
) -> Measurement:
    """tau(q) and the spectrum of 3-D arrays, or of stacks of them. See `measure_images`."""
    wanted = _request("volume", statistics, settings)
    return fields.measure_series(volumes, encoding, wanted, ignore=ignore)


def measure_labels(
    maps: Images,
    *,
    ground: Named = None,
    ignore: Named = None,
    statistics: Wanted = None,
    rng: Random = 0,
    **settings: Keys,
) -> Measurement:
    """Objects, components, W(d), transitions and the test for a random mosaic.

    `maps` are masks, or maps of objects or classes. `ground` is the label or colour of the ground,
    if that is not 0. See `measure_images`.
    """
    wanted = _request("labels", statistics, settings)
    return labels.measure(maps, wanted, seed_of(rng), ground=ground, ignore=ignore)


def measure_points(
    table: Any,
    *,
    window: Any = None,
    by: str | int | Sequence[str | int] | None = None,
    xy: Sequence[str | int] | None = None,
    decimal: str | None = None,
    statistics: Wanted = None,
    rng: Random = 0,
    **settings: Keys,
) -> Measurement:
    """Ripley's K and the pair density, and fits of Poisson, cluster and inhibition models.

    `table` is a file, an array of (x, y) rows, a data frame or a dict of columns, or a list of
    them. `window` is (xmin, xmax, ymin, ymax), a polygon as (x, y) rows or GeoJSON, a 2-D boolean
    mask whose columns are x, or a file of one of these. Without it, bounding boxes are taken.

    `by` is the column that separates patterns, or "none", and `xy` are the coordinates' columns,
    by name or by number from 1. `decimal` is "point" or "comma". Each is guessed if not given.
    """
    wanted, options = (
        _request("points", statistics, settings),
        TableOptions(by, xy, decimal=decimal),
    )
    return points.measure(table, window, wanted, seed_of(rng), options)


def read_image(
    path: str | os.PathLike[str], *, encoding: Encoding = "auto", ignore: Named = None
) -> Array:
    """A file's picture as it is measured: grey, NaN where masked, light as log-contrast.

    It is float32, unless an offset would swamp its values in that type.
    """
    return Intake(path, encoding, ignore=ignore).sample_of(only_frame(Path(path)))["image"]
