"""The controls of a formula: what it gives if the law of sizes is a little off."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.estimate import Estimate
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.papers.claims import Finding

_STEP = 0.1


def neighbours(radii: PowerLaw, step: float = _STEP) -> dict[str, PowerLaw]:
    """The laws with a slightly lower and a slightly higher exponent, by their names as controls."""
    exponents = radii.exponent - step, radii.exponent + step
    return {f"exponent_{each:g}": replace(radii, exponent=each) for each in exponents}


def against_formula(
    found: Estimate, formula: Callable[[PowerLaw], ArrayLike], radii: PowerLaw, step: float = _STEP
) -> Finding:
    """A simulated value beside its formula. A control is a neighbour's value with its error."""
    rivals = {name: np.asarray(formula(law)) for name, law in neighbours(radii, step).items()}
    controls = {name: replace(found.unbounded(), value=value) for name, value in rivals.items()}
    return Finding(found, np.asarray(formula(radii)).item(), controls=controls)


def of_formula(formula: Callable[[PowerLaw], Sequence[float]], radii: PowerLaw) -> list[Finding]:
    """A finding for each of a formula's exact values."""
    rivals = {name: Estimate.exact(formula(law)) for name, law in neighbours(radii).items()}
    return [
        Finding(Estimate.exact(value), controls={name: own[k] for name, own in rivals.items()})
        for k, value in enumerate(formula(radii))
    ]
