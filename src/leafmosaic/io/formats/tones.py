"""What a file says about how its values stand for light: a colour profile, or a gamma."""

from functools import lru_cache

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.io.frame import Tones, from_srgb

_STEPS = 2**16
_SPACES = {b"RGB ": "rgb", b"GRAY": "gray"}
_ALIKE = 0.002
"""Curves of light from 0 to 1 that differ by less are one curve, rounded in two ways."""


def _named(curve: Array) -> Tones:
    ramp = np.linspace(0, 1, _STEPS)
    for name, known in (("linear", ramp), ("srgb", from_srgb(ramp))):
        if np.abs(curve - known).max() < _ALIKE:
            return name
    return curve


@lru_cache(maxsize=4)
def of_gamma(gamma: float | None) -> Tones:
    """PNG's gamma. Writers that know no profiles give 1 / 2.2 for sRGB."""
    if not gamma or not 0.1 < gamma < 10:
        return None
    is_srgb = abs(gamma - 1 / 2.2) < 0.005
    return "srgb" if is_srgb else _named(np.linspace(0, 1, _STEPS) ** (1 / gamma))


@lru_cache(maxsize=4)
def of_profile(profile: bytes | None) -> Tones:
    """The luminance of the greys under an ICC profile. One that is damaged says nothing."""
    if not isinstance(profile, bytes) or not (space := _SPACES.get(profile[16:20])):
        return None
    import imagecodecs

    ramp = np.linspace(0, 1, _STEPS, dtype=np.float32)[None]
    greys = np.dstack([ramp] * 3) if space == "rgb" else ramp
    linear = imagecodecs.cms_profile("gray", gamma=1.0)
    try:
        light = imagecodecs.cms_transform(
            greys, profile, linear, colorspace=space, outcolorspace="gray", intent=1
        ).ravel()
    except imagecodecs.CmsError:
        return None
    return _named(light.astype(float) / light[-1]) if light[-1] > light[0] else None
