"""Small samplers that are not shipped, as a user would write them."""

import numpy as np
import scipy

import leafmosaic


class Spots(leafmosaic.Sampler):
    """A fixed number of white disks on black, under noise."""

    spots: int
    radius: float
    noise: float = 0.2
    square: bool = False
    """Squares of the disks' area, each turned at random."""

    def sample(self, size, rng, *, labels=False):
        image, reach = np.zeros(size, bool), int(1.3 * self.radius) + 2
        centres = rng.random((self.spots, 2, 1, 1)) * np.reshape(size, (2, 1, 1))
        pixels = centres.astype(int) + np.mgrid[-reach : reach + 1, -reach : reach + 1]
        y, x = np.moveaxis(pixels + 0.5 - centres, 1, 0)
        if self.square:
            turned = (x + 1j * y) * np.exp(2j * np.pi * rng.random((self.spots, 1, 1)))
            inside = np.maximum(abs(turned.real), abs(turned.imag)) < self.radius * np.pi**0.5 / 2
        else:
            inside = x**2 + y**2 < self.radius**2
        image[pixels[:, 0][inside] % size[0], pixels[:, 1][inside] % size[1]] = True
        return {"image": image + self.noise * rng.standard_normal(size, np.float32)}


class Blobs(leafmosaic.Sampler):
    """Smoothed noise above a level, as 0 and 1."""

    length: float
    level: float
    stretch: float = 1.0

    def sample(self, size, rng, *, labels=False):
        down, across = np.fft.fftfreq(size[0])[:, None], np.fft.rfftfreq(size[1])
        gains = np.exp(-2 * (np.pi * self.length) ** 2 * (down**2 + (self.stretch * across) ** 2))
        field = scipy.fft.irfft2(scipy.fft.rfft2(rng.standard_normal(size)) * gains, size)
        return {"image": field > self.level * field.std()}


class Waves(leafmosaic.Sampler):
    """A sine wave under noise, whose angle wavers from image to image."""

    period: float
    angle: float
    noise: float
    clipped: bool = False

    def sample(self, size, rng, *, labels=False):
        y, x = np.ogrid[: size[0], : size[1]]
        angle = np.radians(self.angle + 3 * rng.standard_normal())
        turns = (x * np.cos(angle) + y * np.sin(angle)) / self.period + rng.random()
        wave = np.sin(np.float32(2 * np.pi * turns))
        wave = wave.clip(-0.7, 0.7) if self.clipped else wave
        return {"image": wave + self.noise * rng.standard_normal(size, np.float32)}
