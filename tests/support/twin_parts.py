"""A slow and obvious twin of `geometry.parts.fill`: the same law, by other means."""

import numpy as np


def fall(bare, layers, radii, aspect, concavity, direction, stretch, rng):
    """Number from 1 the parts that fall on the true subpixels of `bare`."""
    low, high = radii
    pad = high * np.sqrt(stretch / aspect)
    sides = np.array(bare.shape[::-1]) + 2 * pad
    area = np.pi * 2 * np.log(high / low) / (low**-2 - high**-2)
    y, x = np.indices(bare.shape) + 0.5
    labels = np.zeros(bare.shape, int)
    for k in range(rng.poisson(layers * sides.prod() / area)):
        radius = rng.uniform(high**-2, low**-2) ** -0.5
        z = (x + 1j * y - complex(*(rng.random(2) * sides - pad))) * np.exp(-1j * direction)
        z = z.real / np.sqrt(stretch) + 1j * z.imag * np.sqrt(stretch)
        z *= np.exp(2j * np.pi * rng.random()) / radius
        z = z.real * np.sqrt(aspect) + 1j * z.imag / np.sqrt(aspect)
        inside = (abs(z) < 1) & (abs(z - 2j * (1 - concavity)) >= 1)
        labels[inside & bare & (labels == 0)] = k + 1
    return labels
