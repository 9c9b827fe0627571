"""What the estimators should give on a cascade whose range of scales is finite."""

from leafmosaic._shared.arrays import Size, Sums
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic.models.cascade import Cascade
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data
from leafmosaic.statistics import spectrum
from leafmosaic.statistics.spectrum import Spectrum

PRINTED = "printed_measure"


def cascade(data: Data, ensemble: str, dimensions: int = 2) -> Cascade:
    """The ensemble's model, which must be a whole cascade."""
    model = data[ensemble].model
    if not isinstance(model, Cascade) or model.dimensions != dimensions:
        raise InputError(
            f"ensemble.{ensemble}.model must be a cascade with dimensions={dimensions}"
        )
    if model.part is not None or model.log_contrast:
        raise InputError(f"ensemble.{ensemble}.model must give Q itself, and all of it")
    return model


def with_printed_measure(model: Cascade, excess: Estimate) -> dict[str, Estimate]:
    """A control for measured / prescribed - 1: the same if Eq. 8 had the measure as printed.

    That measure is ours times the kernel's volume, so it is no rival where the volume is 1.
    """
    volume = model.theory.kernel.volume
    return {} if volume == 1 else {PRINTED: (excess - -1) * volume - 1}


def against_printed(
    model: Cascade, estimate: Estimate, expected: float | None = None, note: str = ""
) -> Finding:
    """A finding in proportion to the control measure, beside what the printed one would give."""
    volume = model.theory.kernel.volume
    controls = {} if volume == 1 else {PRINTED: estimate * volume}
    return Finding(estimate, expected, note=note, controls=controls)


def spectrum_sums(model: Cascade, statistic: Spectrum, size: Size) -> Sums:
    """The mean periodogram of Q, for a kernel that is flat."""
    theory, scales = model.theory, (model.inner, model.outer)
    return spectrum.expected(
        statistic, size, model.outer, lambda d: theory.product_moment(d, *scales) - 1
    )
