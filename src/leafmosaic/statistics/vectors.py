"""Sec. 5 of Schachter and Ahuja (1979) for vector colours: RGB at the two ends of a needle."""

from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import Count, Positive
from leafmosaic.statistics import blocks
from leafmosaic.statistics.base import Statistic, require_float32
from leafmosaic.statistics.needles import needle_ends
from leafmosaic.statistics.references import GaussianField, Lists, straight_in_log
from leafmosaic.statistics.reports import Axis, Curve, Quantities, mean_square_curve

_Colour = tuple[float, float, float]


class VectorNeedles(Statistic):
    """Products of the channels at each lag, and the laws of colours at the lag `needle`.

    Bins in three and six dimensions would be nearly empty. So each law is smoothed: a colour x
    counts exp(-|x - c|^2 / 2 window^2) towards each probe c.
    """

    kinds = frozenset({"image"})

    lags: Annotated[tuple[Count, ...], Field(min_length=1)]
    needle: Count
    line: tuple[_Colour, _Colour]
    """The probes are evenly spaced from the first colour to the second."""
    probes: Annotated[int, Field(ge=2, le=64)]
    window: Positive

    @classmethod
    def keys_suited_to(cls, first: Sample) -> dict[str, Any]:
        """A `line` along the colours' main axis, two deviations to each side, and a `window`."""
        colours = first["rgb"].reshape(-1, 3)
        colours = colours[np.isfinite(colours.sum(axis=1))]
        colours = colours[:: -(-len(colours) // blocks.STRIP)].astype(float)
        variances, axes = np.linalg.eigh(np.cov(colours.T))
        deviation = float(np.sqrt(variances[-1])) or 1.0
        reach = 2 * np.copysign(deviation, axes[:, -1].sum()) * axes[:, -1]
        ends = colours.mean(axis=0) + np.array([-reach, reach])
        return {"line": ends.tolist(), "window": deviation / 2}

    @property
    def colours(self) -> Array:
        return np.linspace(*self.line, self.probes)

    @property
    def differences(self) -> Array:
        """The probes of the difference between the ends: the same line, moved to start at 0."""
        return self.colours - self.colours[0]

    def _near(self, values: Array, probes: Array) -> Array:
        values = values - probes[0].astype(np.float32)  # or an offset would swamp the squares
        probes = probes - probes[0]
        exponents = values @ probes.T.astype(np.float32)
        exponents -= np.einsum("...c,...c", values, values)[..., None] / 2
        exponents -= np.square(probes, dtype=np.float32).sum(axis=1) / 2
        exponents *= 1 / self.window**2
        return np.exp(np.maximum(exponents, -40, out=exponents), out=exponents)  # no denormals

    def measure(self, sample: Sample) -> Sums:
        require_float32(self, sample)
        image = sample.get("rgb", sample["image"])
        if image.ndim != 3 or image.shape[-1] != 3:
            raise InputError("vector_needles needs RGB images")
        pairs, products = np.zeros(len(self.lags)), np.zeros((len(self.lags), 3, 3))
        for k, lag in enumerate(self.lags):
            for steps in _steps(image, lag):
                pairs[k] += len(steps)
                products[k] += steps.T @ steps
        needles, difference = 0, np.zeros(self.probes)
        for steps in _steps(image, self.needle):
            needles += len(steps)
            difference += self._near(steps, self.differences).sum(axis=0, dtype=float)
        known = np.isfinite(image.sum(axis=-1))
        near = self._near(image, self.colours)
        near[~known] = 0
        return {
            "pixels": np.array(np.count_nonzero(known)),
            "needles": np.array(needles),
            "pairs": pairs,
            "products": products,
            "histogram": near.sum(axis=(0, 1), dtype=float),
            "cooccurrence": sum(
                (a.T @ b for a, b in _ends(near, self.needle)), np.zeros((self.probes,) * 2)
            ),
            "difference": difference,
        }

    def quantities(self, batches: Batches) -> Quantities:
        return {}

    def curves(self, batches: Batches) -> list[Curve]:
        squares = batches.estimate(lambda s: np.einsum("dcc->d", s["products"]) / s["pairs"])
        products = batches.estimate(lambda s: s["products"] / s["pairs"][:, None, None])
        places = Axis("places", np.linspace(0, 1, self.probes), "place on the line of colours")
        steps = places._replace(label="difference, along that line")
        near = batches.ratio("histogram", "pixels").within(0, 1)
        apart = batches.ratio("difference", "needles").within(0, 1)
        return [
            mean_square_curve(squares, self.lags),
            Curve("products", products),
            Curve("window", self.window),
            Curve("colours", self.colours),
            Curve("near_colour", near, places, "smoothed share of pixels"),
            Curve("near_both", batches.ratio("cooccurrence", "needles").within(0, 1)),
            Curve("near_difference", apart, steps, "smoothed share of pairs"),
        ]

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        return straight_in_log(curves, "lags", "mean_square")

    def remarks(self, name: str) -> list[str]:
        return [f"{name} takes RGB as it is stored"]


def _ends(image: Array, lag: int) -> Iterator[tuple[Array, Array]]:
    """A row for each needle, in strips: float32 cannot add up a whole photograph."""
    channels = image.shape[2]
    for first, second in needle_ends(image, lag):
        for strip in blocks.strips(first) if first.size else ():
            yield first[strip].reshape(-1, channels), second[strip].reshape(-1, channels)


def _steps(image: Array, lag: int) -> Iterator[Array]:
    """The differences along the needles that have no masked end."""
    for first, second in _ends(image, lag):
        steps = second - first
        yield steps if np.isfinite(steps).all() else steps[np.isfinite(steps).all(axis=1)]
