"""What the estimators should give on a cascade whose range of scales is finite."""

import numpy as np

from leafmosaic.arrays import Size, Sums
from leafmosaic.errors import InputError
from leafmosaic.fit import spectrum
from leafmosaic.fit.lines import log_slope
from leafmosaic.measure.boxes import Boxes
from leafmosaic.measure.spectrum import Spectrum
from leafmosaic.models.cascade import Cascade
from leafmosaic.papers.item import Data


def cascade(data: Data, ensemble: str) -> Cascade:
    """The ensemble's model, which must be a whole cascade in the plane."""
    model = data[ensemble].model
    if not isinstance(model, Cascade) or model.dimensions != 2:
        raise InputError(f"ensemble.{ensemble}.model must be a cascade in two dimensions")
    if model.part is not None or model.log_contrast:
        raise InputError(f"ensemble.{ensemble}.model must give Q itself, and all of it")
    return model


def box_tau2(model: Cascade, statistic: Boxes) -> float:
    """The slope of the second moment of box averages, for a kernel that is flat."""
    sides = np.array(statistic.scales)[statistic.fitted]
    squares = [model.theory.box_square(s, model.inner, model.outer, statistic.power) for s in sides]
    return float(log_slope(sides, squares))


def spectrum_sums(model: Cascade, statistic: Spectrum, size: Size) -> Sums:
    """The mean periodogram of Q, for a kernel that is flat."""
    theory, scales = model.theory, (model.inner, model.outer)
    return spectrum.expected(
        statistic, size, model.outer, lambda d: theory.product_moment(d, *scales) - 1
    )
