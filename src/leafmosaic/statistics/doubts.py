"""Says why an interval lacks an end, and what would help."""

import math
from collections import defaultdict
from collections.abc import Mapping

from leafmosaic._shared.batches import Batches, OneSample
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jackknife import Doubt
from leafmosaic.statistics import slices

_NAMED = 6
_WORDS = {
    Doubt.HEAVY_TAIL: "a few extreme values carry the moments, and larger ones may not have "
    "occurred yet. Far more data, a lower order or the values' logarithms would help",
    Doubt.ONE_BATCH: "one or two of the samples decide the value. More samples would help",
    Doubt.NO_VARIATION: "all samples give the same value, so they do not show how far another "
    "might lie. More or larger samples would help",
    Doubt.SMALL_BLOCKS: "the blocks of this one sample are too small to measure that in. A larger "
    "sample, or several, would help",
    Doubt.CORRELATED_BLOCKS: "the blocks of this one sample are not independent, as it is "
    "correlated over their length. Several separate samples would help",
    Doubt.COARSE_BINS: "a few extreme values make the bins too wide for the others. The values' "
    "logarithms would help",
    Doubt.NO_MIXTURE: "the differences of pixels are Gaussian, and then any weight fits as well as "
    "another",
    Doubt.ONE_THRESHOLD: "many pixels lie at Otsu's threshold, whose error one sample does not "
    "show. Several samples, or a mask of your own, would help",
    Doubt.LOST_IN_NOISE: "a step of the fitted curve is within its error of 0. More data or a "
    "shorter fit_range would help",
}


def reasons(estimates: Mapping[str, Estimate]) -> dict[str, str]:
    """For each defined quantity that has an error of its own to explain, why it lacks an end."""
    found: dict[str, str] = {}
    for name, own in estimates.items():
        if math.isfinite(own.value) and not math.isfinite(own.high - own.low):
            doubt = Doubt(int(own.doubt) or Doubt.ONE_BATCH * math.isfinite(own.error))
            found |= {name: _WORDS[doubt]} if doubt else {}
    return found


def notes(why: Mapping[str, str]) -> list[str]:
    """A sentence for each of the `reasons`."""
    named = defaultdict(list)
    for name, reason in why.items():
        named[reason].append(name)
    return [f"The interval is open for {_listed(own)}: {reason}" for reason, own in named.items()]


def _listed(names: list[str]) -> str:
    if len(names) <= _NAMED:
        return ", ".join(names)
    return f"{', '.join(names[: _NAMED - 1])} and {len(names) - _NAMED + 1} more"


def source(sums: Mapping[str, Batches], span: float = 1) -> list[str]:
    """Where the intervals come from, unless that is from independent samples."""
    first = next(iter(sums.values()))
    cut = [len(own.parts.blocks) for own in sums.values() if isinstance(own.parts, OneSample)]
    if any(cut):
        return [
            f"There is one sample, so the intervals come from its {max(cut)} blocks. They leave "
            "out whatever varies only between samples"
        ]
    if cut:
        return []
    if first.samples == 1:
        return ["One sample of this size or kind gives no intervals: give a larger one, or several"]
    if span == 1:
        return []
    alike = "Consecutive samples are alike, as slices or frames of one scene are"
    if len(first.parts) > 1:
        return [f"{alike}, so the intervals come from {len(first.parts)} slabs of them"]
    enough = "that is several times as long as its correlation"
    if math.isfinite(span):
        enough = f"of about {math.ceil(slices.FEWEST_SLABS * slices.SLAB * span)}"
    return [f"{alike}, so there are no intervals. They need separate scenes, or a stack {enough}"]
