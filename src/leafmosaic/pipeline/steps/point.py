"""Works out the quantities at one point of a sweep, and their theory."""

import math
import re
from pathlib import Path
from typing import Any

from leafmosaic._shared.code import locate
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic.io import stored
from leafmosaic.pipeline.steps.gather import gather

_SPANS = ("lags", "scales")
_NEEDS = {
    "Variogram": "a V(x) that rises at every lag of {key}.fit_range",
    "SameLabel": "a P_same(x) above 0 that falls as a power over {key}.fit_range",
    "Covariance": "a covariance above 0 at every lag of {key}.fit_range",
}


def _why(quantity: str, name: str, statistic: Any, size: tuple[int, ...]) -> str:
    """What a quantity needs that these samples do not give."""
    key, side, keys = f"measure.{name}", min(size), statistic.model_dump()
    spans = [span for field in _SPANS for span in keys.get(field, ())]
    own = [span for span in spans if quantity.endswith(f"_{span}")]
    low, high = keys.get("fit_range", (0, 0))
    fitted = [span for span in spans if low <= span <= high]
    if own and 2 * own[0] > side:
        return f"images of {side} pixels are too small for a distance of {own[0]}"
    if high and spans and not own and len(fitted) < 3:
        return f"{key}.fit_range={[low, high]} holds too few of its lags or scales"
    if not own and 2 * max(fitted or spans, default=0) > side:
        return f"images of {side} pixels are too small for the lags or scales of {key}"
    needs = _NEEDS.get(type(statistic).__name__, "images that vary, and enough of them for {key}")
    return f"it needs {needs.format(key=key)}, which these samples do not give"


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    ensemble, theory = gather(spec["data"]), {}
    measured: dict[str, Estimate] = {}
    undefined = {}
    for name, function in spec["quantities"].items():
        own = locate(function)(ensemble[name])
        for quantity in (key for key in own if not re.fullmatch(r"\w[\w.]*", key)):
            raise InputError(f"measure.{name}: {quantity!r} names a file, so it must be one word")
        measured |= own
        for quantity in (key for key, found in own.items() if not math.isfinite(found.value)):
            undefined[quantity] = _why(quantity, name, ensemble[name].statistic, ensemble.size)
    if spec["theory"]:
        statistics = {name: batches.statistic for name, batches in ensemble.measured.items()}
        theory = locate(spec["theory"])(ensemble.model, ensemble.size, statistics)
    numbers = {name: [float(e.value), float(e.low), float(e.high)] for name, e in measured.items()}
    known = {name: float(value) for name, value in theory.items() if name in measured}
    stored.save(outputs[0], {"measured": numbers, "theory": known, "undefined": undefined})
