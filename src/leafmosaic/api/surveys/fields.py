"""Measures images, signals and volumes, beside the theory of a scale-invariant field."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from leafmosaic._shared.arrays import Sample
from leafmosaic.io import series
from leafmosaic.io.intake import Intake, Tally
from leafmosaic.io.levels import Reading, in_one_way, withdraw_notes_on_zeros
from leafmosaic.io.named_values import Named
from leafmosaic.io.table_options import TableOptions
from leafmosaic.statistics import measuring
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.multifractal import Boxes, tau_of
from leafmosaic.statistics.references import GaussianField
from leafmosaic.statistics.registry import Request
from leafmosaic.statistics.vectors import VectorNeedles


def measure_images(
    intake: Intake,
    request: Request,
    threads: int = 1,
    advance: Callable[[int], None] = lambda _: None,
) -> Measurement:
    """Colours are kept beside the greys only for a statistic that needs them."""

    def measured(intake: Intake) -> Measurement:
        samples = intake.samples(advance)
        if request.includes(VectorNeedles):
            samples = (grey | {"rgb": frame.vectors()} for frame, grey in intake.pictures(advance))
        return _measure(samples, intake.tally, request, threads)

    return intake.in_one_way(measured)


def measure_series(
    data: Any,
    encoding: str,
    request: Request,
    threads: int = 1,
    options: TableOptions | None = None,
    ignore: Named = None,
) -> Measurement:
    """Signals or volumes, as the request says."""
    table = options or TableOptions()

    def measured(reading: Reading) -> Measurement:
        read, kind = Tally(), request.kind
        samples = series.samples(data, kind, encoding, read, table, ignore=ignore, reading=reading)
        return _measure(samples, read, request, threads)

    return in_one_way(data, measured)


def _measure(samples: Iterator[Sample], read: Tally, request: Request, threads: int) -> Measurement:
    first, samples = measuring.peek(samples)
    shape, example = first["image"].shape, measuring.example(first, "image")
    statistics, is_image = request.statistics(first), request.kind == "image"
    del first  # so that a large image does not stay in memory
    notes = [] if is_image else _narrow_boxes(statistics, request, min(shape))
    found = Measurement(measuring.survey(samples, statistics, threads), request)
    found.read, found.example = read, example
    if not is_image and all(getattr(own, "domain", "") != "log" for own in statistics.values()):
        withdraw_notes_on_zeros(read)
    found.notes[:0] = read.notes + notes
    boxes = list(found.of_class(Boxes).values())
    is_light = not is_image and read.values_as_light == read.images
    tau2 = next((float(tau_of(b, 2).value) for b in boxes if 2 in b.statistic.orders), math.nan)

    def field(statistic: Statistic) -> GaussianField:
        domain = getattr(statistic, "domain", "values")
        return GaussianField(
            len(shape), tau2, domain == "light" or (is_light and domain == "values")
        )

    title = "a log-normal cascade" if is_light else "a scale-invariant Gaussian field"
    found.set_theory(title, field)
    return found


def _narrow_boxes(statistics: dict[str, Statistic], request: Request, side: int) -> list[str]:
    """Fit tau over boxes that the data hold, unless the user chose the range. Gives notes."""
    notes = []
    for name, boxes in statistics.items():
        if isinstance(boxes, Boxes) and request.is_default(name, "fit_range"):
            held = [scale for scale in boxes.scales if scale <= side]
            if len(held) > 1 and held[-1] < boxes.fit_range[1]:
                low, high = held[max(len(held) - boxes.fitted.sum(), 0)], held[-1]
                statistics[name] = boxes.model_copy(update={"fit_range": (low, high)})
                notes.append(
                    f"The {request.kind} is small, so tau is fitted over sides {low} to {high}"
                )
    return notes
