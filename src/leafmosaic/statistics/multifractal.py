"""Moments of box averages of light (Chainais 2005, Eqs. 1 and 2)."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches, Unseen, picked, stacked
from leafmosaic._shared.curve_fits import slope
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Positive
from leafmosaic.statistics import blocks, holes
from leafmosaic.statistics.base import FIELDS, ImageStatistic, Statistic
from leafmosaic.statistics.references import GaussianField, Lists
from leafmosaic.statistics.reports import Axis, Curve, Quantities, Quantity, scale_axis

_CHUNK = 2**14
_LEAST_CLEAN = 1e-6
_LARGEST_LOG = 80
FEWEST_CARRIERS = 50
"""The boxes that must carry a moment for the data to support its order."""
_UNSEEN = 1.4
"""tau(q) may be short by q times this share of itself, over the root of their number."""

Power = Annotated[Positive, Field(le=16)]


class Boxes(ImageStatistic):
    """Sums "moments" (scale, order) and "boxes" (scale) over disjoint squares, or cubes or runs.

    The image is cut to whole boxes of the largest fitted scale, so that all fitted scales see the
    same pixels. For the same reason, such a box is left out at all scales if a wide hole reaches
    it. Other boxes average the pixels that are neither masked nor negative.
    """

    kinds = FIELDS

    scales: Annotated[tuple[Count, ...], Field(min_length=2)]
    orders: Annotated[tuple[Power, ...], Field(min_length=1)]
    fit_range: tuple[Count, Count]
    power: Power
    """Pixels are raised to this before they are averaged: a in Q^a."""
    normalise: bool
    """Divide each image by its mean, so that bright images do not outweigh the others."""

    @model_validator(mode="after")
    def _check_boxes(self) -> Self:
        if any(a >= b for values in (self.scales, self.orders) for a, b in pairwise(values)):
            raise ValueError("scales and orders must rise")
        if self.fitted.sum() < 2:
            raise ValueError(f"fit_range={list(self.fit_range)} must hold two of the scales")
        return self

    @property
    def fitted(self) -> Array:
        """Which scales tau(q) is fitted over."""
        return np.array([self.fit_range[0] <= side <= self.fit_range[1] for side in self.scales])

    def measure(self, sample: Sample) -> Sums:
        with np.errstate(all="ignore"):
            image = self.pixels(self._in_range(sample))
            if np.may_share_memory(image, sample["image"]):
                image = image.copy()
            largest = int(np.max(np.array(self.scales)[self.fitted]))
            image = blocks.whole_blocks(image, largest) if min(image.shape) >= largest else image
            if not (image.min() >= 0 and image.max() < np.inf):
                image[~((image >= 0) & (image < np.inf))] = np.nan
                _leave_out_wide_holes(image, largest)
            unit = np.float64(np.fmax.reduce(image, axis=None) or 1)
            image /= np.float32(unit)  # at most 1, so that no power overflows
            if self.power != 1:
                image **= self.power
            levels = list(holes.pyramid(image, self.scales, spoiled=0))
            unit **= self.power
            if self.normalise:
                unit = 1 / np.float64(blocks.finite_mean(levels[0].means))
            if not np.isfinite(unit):  # all masked, or black
                levels, unit = [holes.Level(level.means[:0]) for level in levels], np.float64(1)
            sums = np.array([self._moments(level, unit) for level in levels])
        return {"moments": sums[:, 1:], "boxes": sums[:, 0]}

    def _in_range(self, sample: Sample) -> Sample:
        """Logarithms of light, shifted if their exponentials would overflow or all vanish."""
        if self.normalise and self.domain == "light" and "is_light" not in sample:
            image = sample["image"]
            top = np.fmax.reduce(image, axis=None)
            if _LARGEST_LOG < abs(top) < np.inf:
                return sample | {"image": image - top}
        return sample

    def _moments(self, level: holes.Level, unit: np.float64) -> Array:
        """The count and the sums. A power is the last times a step, which even orders share.

        A box that lacks pixels counts by its share, and has a noisy mean. `clean` frees the square
        of that noise exactly, and the other powers to first order.
        """
        steps = np.diff(self.orders, prepend=0).tolist()
        sums = np.zeros(1 + len(steps))
        flat = [part.ravel() for part in level if part is not None]
        for start in range(0, level.means.size, _CHUNK):
            chunk, *partial = (part[start : start + _CHUNK] for part in flat)
            known = ~np.isnan(chunk) if np.isnan(chunk.sum()) else slice(None)
            running, clean = np.ones(len(chunk[known])), None
            if partial:
                shares, noise = (part[known] for part in partial)
                relative = np.nan_to_num(noise / chunk[known] ** 2, posinf=0)
                running, clean = running * shares, np.maximum(1 - relative, _LEAST_CLEAN)
            chunk = chunk[known] * unit
            factors = {step: chunk**step for step in set(steps)}
            sums[0] += running.sum()
            for k, (step, q) in enumerate(zip(steps, self.orders, strict=True), 1):
                freed = running if clean is None else running * clean ** (q * (q - 1) / 2)
                sums[k] += freed @ factors[step]
                running *= factors[step]
        return sums

    def unseen_sums(self, sums: Sums) -> list[Unseen]:
        """A rarer peak would raise the high moments of small boxes more than those of large."""
        if not {"moments", "boxes"} <= sums.keys() or sums["boxes"].ndim != 1:
            return []
        logs, orders = log_moments(sums).T, np.array(self.orders)
        boxes = np.interp(orders.clip(1), orders, carriers(self, sums))  # the mean is a divisor
        excess = np.nan_to_num(logs - logs[np.flatnonzero(self.fitted)[-1]], posinf=0, neginf=0)
        excess *= excess * (orders - 1) > 0
        likely = np.nan_to_num(np.expm1(_UNSEEN * orders * excess / np.sqrt(boxes)))
        is_few = (boxes < FEWEST_CARRIERS) | (likely[np.argmax(self.fitted)] > 1)
        shares = np.where(is_few, 0, likely), np.where(is_few, np.expm1(excess / 10), 0)
        return [Unseen(*({"moments": sums["moments"] * share} for share in shares))]

    def quantities(self, batches: Batches) -> Quantities:
        found, nouns = tau(batches), {2: "square", 3: "cube"}
        return {
            f"tau{q}": Quantity(
                found[self.orders.index(q)],
                (-math.inf, 0),
                f"exponent of the mean {noun} of box averages of light",
                headline=q == 2,
            )
            for q, noun in nouns.items()
            if q in self.orders
        }

    def curves(self, batches: Batches) -> list[Curve]:
        found, orders = tau(batches), Axis("orders", np.array(self.orders), "order q")
        return [
            Curve("tau", found, orders, "τ(q)"),
            Curve("tau_intervals", np.column_stack([found.low, found.high])),
            Curve("moments", np.exp(log_moments(batches.total)), scale_axis(self.scales)),
            Curve("carriers", carriers(self, batches.total)),
            Curve("highest_order", highest_order(batches)),
        ]

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        q, tau2 = curves["orders"], reference.tau2
        return {"tau3": 3 * tau2, "tau": tau2 * q * (q - 1) / 2}


def _leave_out_wide_holes(image: Array, side: int) -> None:
    """Mask all of each box of `side` that a wide hole reaches."""
    if min(image.shape) >= side:
        reached = blocks.combine(np.logical_or, holes.wide(np.isnan(image)), side)
        image[blocks.enlarged(reached, side, image.shape)] = np.nan


class BoxesOfPowers(Statistic):
    """The sums of `boxes` for the image raised to each of the `powers`, along a first axis."""

    kinds = FIELDS

    boxes: Boxes
    powers: Annotated[tuple[Power, ...], Field(min_length=1)]

    @property
    def raised(self) -> list[Boxes]:
        return [self.boxes.model_copy(update={"power": self.boxes.power * a}) for a in self.powers]

    def measure(self, sample: Sample) -> Sums:
        if self.boxes.domain == "light":  # converted once for all the powers
            with np.errstate(all="ignore"):
                sample = {"image": self.boxes.pixels(sample), "is_light": np.array(True)}
            if (sums := self._at_once(sample["image"])) is not None:
                return sums
        return stacked([boxes.measure(sample) for boxes in self.raised])

    def _at_once(self, light: Array) -> Sums | None:
        """The same sums in fewer passes, or None for light that is masked, black or large."""
        boxes = self.boxes
        if min(light.shape) < boxes.scales[-1] or light.size > blocks.STRIP:
            return None
        light = blocks.whole_blocks(light, max(np.array(boxes.scales)[boxes.fitted]))
        unit = light.max()
        if min(light.shape) < boxes.scales[-1] or not 0 < light.min() <= unit < np.inf:
            return None
        powers, rows = boxes.power * np.array(self.powers), []
        with np.errstate(all="ignore"):
            logs = np.log(light / unit, order="C")
            raised = np.empty_like(logs)
            for power in powers.astype(np.float32):
                np.exp(np.multiply(logs, power, out=raised), out=raised)
                levels = list(blocks.pyramid(raised, boxes.scales))
                rows.append(np.concatenate(levels, axis=None))
            means, counts = np.array(rows, float), np.array([level.size for level in levels])
            first = means[:, : counts[0]].mean(axis=1)
            means *= (1 / first if boxes.normalise else float(unit) ** powers)[:, None]
            steps = np.diff(boxes.orders, prepend=0).tolist()
            factors, running = {step: means**step for step in set(steps)}, np.ones_like(means)
            moments = np.empty((len(powers), len(counts), len(steps)))
            for k, step in enumerate(steps):
                running *= factors[step]
                moments[..., k] = np.add.reduceat(running, np.cumsum(counts) - counts, axis=1)
        return {"moments": moments, "boxes": np.tile(counts.astype(float), (len(powers), 1))}

    def quantities(self, batches: Batches) -> Quantities:
        return {
            f"{name}_{power:g}": quantity
            for power, own in by_power(batches).items()
            for name, quantity in own.statistic.quantities(own).items()
        }


def log_moments(sums: Sums) -> Array:
    """ln E (box average)^q, as (order, scale)."""
    return np.log(sums["moments"].T / sums["boxes"])


def carriers(statistic: Boxes, sums: Sums) -> Array:
    """For each order, about how many of the smallest fitted boxes carry its moment.

    It is the exponential of the entropy of their shares, which is ln Z - q d(ln Z)/dq for the sum Z
    of their qth powers.
    """
    first, orders = np.argmax(statistic.fitted), np.array([0, *statistic.orders])
    logs = np.log([sums["boxes"][first], *sums["moments"][first]])
    slopes = np.gradient(logs, orders, edge_order=2 if len(orders) > 2 else 1)
    return np.minimum.accumulate(np.exp(logs - orders * slopes).clip(1, sums["boxes"][first]))[1:]


def highest_order(batches: Batches) -> float:
    """The highest of the measured orders up to which tau has no heavy tail, or NaN."""
    statistic, total = batches.statistic, batches.total
    with np.errstate(all="ignore"):
        is_endless = statistic.unseen_sums(total)[0].unbounded["moments"].any(axis=0)
        is_carried = ~is_endless & (carriers(statistic, total) >= FEWEST_CARRIERS)
    is_carried = np.logical_and.accumulate(is_carried)
    return float(max(np.array(statistic.orders)[is_carried], default=math.nan))


def exponents(statistic: Boxes, sums: Sums) -> Array:
    """tau(q) for each order."""
    fitted = statistic.fitted
    return slope(np.log(statistic.scales)[fitted], log_moments(sums)[:, fitted])


def tau(batches: Batches) -> Estimate:
    """Averaging lowers the moments above the first and raises those below."""
    orders = np.array(batches.statistic.orders)
    found = batches.estimate(lambda sums: exponents(batches.statistic, sums))
    return found.within(np.where(orders < 1, 0, -np.inf), np.where(orders > 1, 0, np.inf))


def by_power(batches: Batches) -> dict[float, Batches]:
    """The sums of `BoxesOfPowers` as those of `Boxes`, for each power."""
    each = enumerate(batches.statistic.raised)
    return {boxes.power: replace(picked(batches, k), statistic=boxes) for k, boxes in each}


def tau_of(batches: Batches, order: float) -> Estimate:
    return tau(batches)[order_index(batches.statistic, order)]


def mean(batches: Batches) -> Estimate:
    """The mean of the pixels, from boxes that were not normalised."""
    return batches.estimate(lambda s: np.exp(log_moments(s)))[order_index(batches.statistic, 1), 0]


def order_index(statistic: Boxes, order: float) -> int:
    if order not in statistic.orders:
        raise InputError(
            f"orders={list(statistic.orders)} of the box moments must include {order:g}"
        )
    return statistic.orders.index(order)


def self_similarity(batches: Batches) -> dict[str, Any]:
    """Eq. 3 over all scales that the images hold, with p = 2.

    Gives the "log_moments", the "exponents" H(p, q), and the "straightness" R² of each order
    against the moment of order p.
    """
    statistic = batches.statistic
    held, row = batches.total["boxes"] > 0, order_index(statistic, 2)

    def fit(sums: Sums) -> Array:
        moments = log_moments(sums)[:, held]
        if held.sum() < 3:
            return np.full((2, len(moments)), math.nan)
        return np.array([slope(moments[row], moments), np.corrcoef(moments)[row] ** 2])

    fitted = batches.estimate(fit)
    return {
        "orders": np.array(statistic.orders),
        "reference": row,
        "log_moments": batches.estimate(log_moments)[:, held],
        "exponents": fitted[0],
        "straightness": fitted[1],
    }


def curve(batches: Batches) -> dict[str, Any]:
    """What `plot.scaling.exponents` draws."""
    return {"orders": np.array(batches.statistic.orders), "tau": tau(batches)}
