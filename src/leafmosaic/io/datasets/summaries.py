"""The measurements of real images that ship in place of the images."""

from functools import cache
from pathlib import Path

from leafmosaic._shared.batches import add_up
from leafmosaic._shared.resources import RESOURCES
from leafmosaic.io import sums

Histogram = tuple[tuple[float, ...], tuple[float, ...]]


def path(dataset: str, statistic: str) -> Path:
    """The file of {"parts": the sums of each batch}. The manifest has the parameters."""
    return RESOURCES / dataset / f"{statistic}.npz"


def manifest_path(dataset: str) -> Path:
    return RESOURCES / dataset / "manifest.json"


GREY_STATISTIC = "contrast"
GREY_LAW = path("natural", GREY_STATISTIC)


def histogram_in(paths: list[Path]) -> Histogram:
    """The edges and counts of log-contrast, from stored measurements of GREY_STATISTIC."""
    from leafmosaic.statistics.distribution import grey_law

    return grey_law(add_up(part for file in paths for part in sums.load(file)))


@cache
def grey_histogram() -> Histogram:
    return histogram_in([GREY_LAW])
