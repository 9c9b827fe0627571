"""The power spectrum, averaged over rings that do not depend on the image's size."""

import math
import zlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, reduce
from typing import Annotated, Any

import numpy as np
import scipy
from pydantic import Field, field_validator

from leafmosaic._shared.arrays import Array, Sample, Size, Sums
from leafmosaic._shared.batches import Batches, OneSample, add_up
from leafmosaic._shared.curve_fits import log_slope
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jackknife import Doubt
from leafmosaic._shared.jit import kernel
from leafmosaic._shared.parameters import Positive
from leafmosaic.statistics import blocks, holes
from leafmosaic.statistics.base import FIELDS, ImageStatistic
from leafmosaic.statistics.references import GaussianField, Lists, levelled
from leafmosaic.statistics.reports import Axis, Curve, Quantities, Quantity

_OCTAVES = 14
_OCTAVE = 2.4
"""As a ratio of frequencies, with room for the width of a ring."""
_FEWEST_CYCLES = 2
"""Across the shortest side. The window mixes slower waves with the mean."""
_NEGLIGIBLE = 1e-3
"""The share of masked pixels below which filling them is not corrected for."""
_SIMULATED_PIXELS, _MOST_FIELDS = 2**17, 8
_MOST_ROUNDS, _SETTLED = 5, 0.02
"""The simulation is repeated with the corrected spectrum, until that changes by this share."""


class Spectrum(ImageStatistic):
    """Periodograms under a Hann window, scaled so that white noise gives its variance.

    Each ring sums "power", "log_frequency" and "modes". The edges of a mask would spread the
    power of slow waves over all rings, so masked pixels are filled smoothly. What that takes from
    each ring is found by doing the same to Gaussian fields of the same spectrum, and given back.
    """

    kinds = FIELDS
    sees_only_steps = True

    rings_per_octave: Annotated[int, Field(ge=1, le=64)]
    fit_range: tuple[Positive, Positive]
    """In cycles per pixel."""

    @field_validator("fit_range")
    @classmethod
    def _check_range(cls, ends: tuple[float, float]) -> tuple[float, float]:
        if not ends[0] < ends[1] <= 0.5:
            raise ValueError("give a lower and a higher frequency, up to 0.5 cycles per pixel")
        return ends

    def measure(self, sample: Sample) -> Sums:
        image = np.atleast_2d(self.centred(sample))
        masked = ~np.isfinite(image)
        if masked.all():
            return {key: 0 * sums for key, sums in self.in_rings(np.zeros(()), image.shape).items()}
        if masked.any() and 2 * image[box := holes.bounding_box(~masked)].size < image.size:
            image, masked = image[box], masked[box]  # or the window might miss what is known
        canvas = _Canvas(image.shape)
        canvas.image[...] = image
        holes.fill(canvas.image, masked)
        sums = self._periodogram(canvas)
        if np.count_nonzero(masked) < _NEGLIGIBLE * masked.size or not sums["power"].any():
            return sums
        # Each image has its own simulation, so that their errors average out.
        seed = zlib.crc32(np.packbits(image > blocks.finite_mean(image)).tobytes())
        power = sums["power"]
        for _ in range(_MOST_ROUNDS):
            last, held = power, power > 0
            power = sums["power"] / self._kept_share(sums | {"power": last}, masked, canvas, seed)
            if np.abs(np.log(power[held] / last[held])).mean() < _SETTLED:
                break
        return sums | {"power": power}

    def in_rings(self, power: Array, size: Size) -> Sums:
        """The sums of a periodogram in the layout of rfftn, for an image of `size`."""
        rings, copies, geometry = _rings(size, self.rings_per_octave)
        weights = np.broadcast_to(power * copies, rings.shape)
        return {"power": _ring_sums(rings, weights, self.rings_per_octave), **geometry}

    def _periodogram(self, canvas: "_Canvas") -> Sums:
        rings, copies, geometry = _rings(canvas.image.shape, self.rings_per_octave)
        energy, power = canvas.transform(), np.zeros(len(geometry["modes"]) + 2)
        _add_power(canvas.modes.ravel(), copies, rings.ravel(), power)
        return {"power": power[1:-1] / energy, **geometry}

    def _kept_share(self, sums: Sums, masked: Array, canvas: "_Canvas", seed: int) -> Array:
        """Each ring's power with `masked` filled over that without, in fields of this spectrum."""
        held, rings = sums["power"] > 0, _rings(masked.shape, self.rings_per_octave)[0]
        density = sums["power"][held] / sums["modes"][held]
        # The spectrum is taken to be level beyond its ends.
        logs = np.interp(np.arange(-1, len(held) + 1), np.flatnonzero(held), np.log(density))
        amplitudes = np.exp((logs - logs.max()) / 2).astype(np.float32)
        whole, filled = np.zeros((2, len(held)))
        for k in range(min(-(-_SIMULATED_PIXELS // masked.size), _MOST_FIELDS)):
            canvas.draw_field(amplitudes, rings, np.random.default_rng([seed, k]))
            whole += self._periodogram(canvas)["power"]
            canvas.draw_field(amplitudes, rings, np.random.default_rng([seed, k]))
            holes.fill(canvas.image, masked)
            filled += self._periodogram(canvas)["power"]
        return np.divide(filled, whole, out=np.ones(len(held)), where=held & (filled > 0))

    def quantities(self, batches: Batches) -> Quantities:
        meaning = "of power with frequency: -2 is scale invariance in a plane"
        return {"spectrum_slope": Quantity(slope(batches), meaning=meaning, headline=True)}

    def curves(self, batches: Batches) -> list[Curve]:
        own, label = curve(batches), "frequency (cycles per pixel)"
        frequency = Axis("frequency", own["frequency"], label, logarithmic=True)
        return [Curve("power", own["power"].within(0), frequency, "power", logarithmic=True)]

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        is_flatter = reference.of_light and math.isfinite(reference.tau2)
        slope = -reference.dimensions - (reference.tau2 if is_flatter else 0)
        power = levelled(curves["power"], curves["frequency"] ** slope)
        return {"spectrum_slope": slope, "power": power}


class _Canvas:
    """One block of memory, which holds an "image" and its "modes" in turn."""

    def __init__(self, size: Size) -> None:
        *rows, self._length = padded(size)
        self.modes = np.zeros((*rows, self._length // 2 + 1), np.complex64)
        self._reals, self._axes = self.modes.view(np.float32), range(len(rows))
        self.image = self._reals[tuple(map(slice, size))]

    def transform(self) -> float:
        """rfftn of the image less its mean under the window. Gives the window's sum of squares."""
        image, origin = self.image, self.image.flat[0]
        tapers = [_taper(side) for side in image.shape]
        weighted = 0.0
        for strip in blocks.strips(image):
            image[strip] -= origin  # so that a flat image has no power at all
            weighted += float(reduce(np.matmul, tapers[:0:-1], image[strip]) @ tapers[0][strip])
        mean = weighted / math.prod(taper.sum(dtype=float) for taper in tapers)
        unpadded = self.modes[tuple(map(slice, image.shape[:-1]))]
        for strip in blocks.strips(image):
            part = image[strip] - np.float32(mean)
            part *= reduce(np.multiply.outer, tapers[1:], tapers[0][strip])
            unpadded[strip] = scipy.fft.rfft(part, self._length)
        for axis in self._axes:
            self.modes.swapaxes(0, axis)[image.shape[axis] :] = 0
        self._keep(scipy.fft.fftn(self.modes, axes=self._axes, overwrite_x=True))
        return math.prod(np.square(taper).sum(dtype=float) for taper in tapers)

    def draw_field(self, amplitudes: Array, rings: Array, rng: np.random.Generator) -> None:
        """A Gaussian image whose modes have the amplitudes of their rings."""
        rng.standard_normal(dtype=np.float32, out=self._reals)
        for strip in blocks.strips(self.modes):
            self.modes[strip] *= amplitudes[rings[strip]]
        self._keep(scipy.fft.ifftn(self.modes, axes=self._axes, norm="ortho", overwrite_x=True))
        for strip in blocks.strips(self.modes):
            rows = scipy.fft.irfft(self.modes[strip], self._length, norm="ortho")
            self._reals[strip, ..., : self._length] = rows

    def _keep(self, modes: Array) -> None:
        if not np.may_share_memory(modes, self.modes):  # scipy need not work in place
            self.modes[...] = modes


def padded(size: Size) -> Size:
    """The size of the transform: zeros are added up to a length with small factors."""
    return tuple(scipy.fft.next_fast_len(side, real=True) for side in size)


def hann(length: int) -> Array:
    return np.sin(np.pi * (np.arange(length) + 0.5) / length) ** 2


@lru_cache(maxsize=8)
def _taper(length: int) -> Array:
    return hann(length).astype(np.float32)


def _edges(per_octave: int) -> Array:
    """Of the rings, in cycles per pixel. A ring holds its upper edge."""
    return 0.5 * 2.0 ** (np.arange(-_OCTAVES * per_octave, 1) / per_octave)


def _ring_sums(rings: Array, weights: Array, per_octave: int) -> Array:
    return np.bincount(rings.ravel(), weights.ravel(), _OCTAVES * per_octave + 2)[1:-1]


@kernel
def _add_power(modes: Array, copies: Array, rings: Array, sums: Array) -> None:
    """`_ring_sums` of the squared modes."""
    for first in range(0, len(rings), len(copies)):
        row, own = modes[first:], rings[first:]
        for k in range(len(copies)):
            real, imaginary = np.float64(row[k].real), np.float64(row[k].imag)
            sums[own[k]] += (real * real + imaginary * imaginary) * copies[k]


def _frequencies(size: Size, strip: slice) -> Array:
    """Of the modes in a strip of the transform."""
    *others, last = padded(size)
    first, *axes = *map(np.fft.fftfreq, others), np.fft.rfftfreq(last)
    return np.sqrt(sum(axis**2 for axis in np.ix_(first[strip], *axes)))


@lru_cache(maxsize=2)
def _rings(size: Size, per_octave: int) -> tuple[Array, Array, Sums]:
    """Each mode's ring, how often a full transform has each column, and the rings' fixed sums."""
    *others, last = padded(size)
    columns, edges = np.fft.rfftfreq(last), _edges(per_octave) * (1 + 1e-9)
    copies = np.where((columns == 0) | (columns > 0.5 - 1e-12), 1.0, 2.0)
    shortest = min((side for side in size if side > 1), default=1)
    rings = np.empty((*others, len(columns)), np.min_scalar_type(len(edges)))
    sums = {key: np.zeros(len(edges) - 1) for key in ("modes", "log_frequency")}
    for strip in blocks.strips(rings) if others else [slice(None)]:
        frequency = _frequencies(size, strip)
        slow = frequency < _FEWEST_CYCLES / shortest - 1e-12
        rings[strip] = np.where(slow, 0, np.searchsorted(edges, frequency))
        frequency[slow] = 1  # in no ring
        weights = np.broadcast_to(copies, frequency.shape)
        sums["modes"] += _ring_sums(rings[strip], weights, per_octave)
        sums["log_frequency"] += _ring_sums(rings[strip], copies * np.log(frequency), per_octave)
    return rings, copies, sums


def rings(sums: Sums, ends: Sequence[float] = (0, 0.5)) -> tuple[Array, Array]:
    """The mean frequency and power of the rings that hold a mode and lie between `ends`."""
    filled = sums["modes"] > 0
    modes = sums["modes"][filled]
    frequency = np.exp(sums["log_frequency"][filled] / modes)
    chosen = (frequency >= ends[0] * (1 - 1e-9)) & (frequency <= ends[1] * (1 + 1e-9))
    return frequency[chosen], (sums["power"][filled] / modes)[chosen]


def exponent(sums: Sums, ends: Sequence[float]) -> float:
    """The log-log slope, with equal weight for each ring. NaN with under three rings."""
    frequency, power = rings(sums, ends)
    return float(log_slope(frequency, power)) if len(frequency) > 2 else math.nan


def slope(batches: Batches) -> Estimate:
    """Blocks may lack the lowest rings, which are the noisiest.

    An octave of them adds about a half to the error. Blocks that lack more say nothing of it.
    """
    ends, parts = batches.statistic.fit_range, batches.parts
    found = batches.estimate(lambda sums: exponent(sums, ends))
    if not isinstance(parts, OneSample) or not np.isfinite(found.error):
        return found
    lacking = rings(add_up(parts.blocks), ends)[0].min() / rings(batches.total, ends)[0].min()
    if lacking > _OCTAVE:
        return found.without_interval(Doubt.SMALL_BLOCKS)
    return replace(found, error=found.error * math.sqrt(max(lacking, 1)))


def curve(batches: Batches) -> dict[str, Any]:
    """What `plot.scaling.spectrum` draws: "frequency", "power" and the fitted "slope"."""
    return {
        "frequency": rings(batches.total)[0],
        "power": batches.ratio("power", "modes")[batches.total["modes"] > 0],
        "slope": slope(batches),
        "fit_range": list(batches.statistic.fit_range),
    }


def expected(
    statistic: Spectrum, size: Size, reach: float, covariance: Callable[[Sequence[Array]], Array]
) -> Sums:
    """The mean sums of a field whose covariance ends at `reach`, with window and aliasing."""
    spans = [min(int(reach), side - 1) for side in size]
    offsets = np.ix_(*(np.arange(-span, span + 1) for span in spans))
    tapered, torus = covariance(offsets), padded(size)
    for offset, side in zip(offsets, size, strict=True):
        overlap = np.correlate(hann(side), hann(side), "full")
        tapered = tapered * overlap[offset + side - 1] / overlap[side - 1]
    wrapped = np.zeros(torus)
    np.add.at(wrapped, offsets, tapered)
    return statistic.in_rings(scipy.fft.rfftn(wrapped).real, size)
