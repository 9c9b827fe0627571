"""`leafmosaic measure`: the papers' statistics of a user's images."""

import argparse
import math
from collections.abc import Mapping
from itertools import chain
from typing import TYPE_CHECKING, Any

from leafmosaic.arrays import Array
from leafmosaic.bar import bar
from leafmosaic.commands import findings, workers
from leafmosaic.estimate import Estimate
from leafmosaic.fit import curves, survey
from leafmosaic.fit.batches import Batches
from leafmosaic.io.intake import Intake, Tally
from leafmosaic.plot.survey import among_models

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHOWN_SIDE = 1024
_MEANINGS = {
    "alpha": "shape of the derivative's law: 2 is Gaussian, 1 is Laplace",
    "scaling_exponent": "of std(D) with the block side: 0 is scale invariance",
    "std_1": "standard deviation of D, the difference of neighbours",
    "kurtosis_1": "of D: 3 is Gaussian",
    "dv_slope": "of dV/dx with the lag: -1 is scale invariance",
    "spectrum_slope": "of power with frequency: -2 is scale invariance",
    "tau2": "exponent of the mean square of box averages of light",
    "haar_hv": "departure of Haar responses from elliptic contours",
    "lambda_4": "weight of the same object, 4 pixels apart",
    "variance": "of the pixels",
    "components": "bright regions in an image, at Otsu's threshold",
}
"""The rows of the table. JSON has every quantity."""


def run(arguments: argparse.Namespace) -> int:
    intake = Intake(arguments.images, arguments.encoding)
    findings.check_out(arguments, "measure", intake.files)
    with workers.terminate_as_interrupt():
        with bar("Measuring", len(intake.files)) as advance:
            samples = intake.samples(advance)
            first = next(samples)
            step = math.ceil(max(first["image"].shape) / _SHOWN_SIDE)
            example = first["image"][::step, ::step].copy()
            statistics = survey.usual_statistics()
            measured = survey.survey(chain([first], samples), statistics, arguments.cores)
        found = survey.quantities(measured)
        record = _record(intake.tally, measured, found)
        if arguments.out:
            figure = _figure(example, measured, found, arguments.cores)
            title = "Your images among the models"
            findings.write(arguments.out, "measure", figure, title, _note(intake.tally), record)
    print(findings.as_json(record) if arguments.json else _text(intake.tally, found))
    return 0


def _record(
    read: Tally, measured: Mapping[str, Batches], found: dict[str, Estimate]
) -> dict[str, Any]:
    values = {name: estimate.value for name, estimate in found.items()}
    listed = {
        name: {key: v.value if isinstance(v, Estimate) else v for key, v in curve.items()}
        for name, curve in curves.listed(measured).items()
    }
    return findings.record(read) | values | listed | {"intervals": findings.intervals(found)}


def _light(read: Tally) -> str:
    """How floats were taken by the statistics that need light."""
    if not (floats := read.encodings["values"]):
        return ""
    if 0 < read.values_as_light < floats:
        return (
            f"\ntau2 mixes {findings.counted(read.values_as_light, 'positive image')}, taken for "
            "light, with the rest, taken for its logarithm: choose with --encoding"
        )
    return f"; tau2 takes them for {'light' if read.values_as_light else 'logarithms of light'}"


def _text(read: Tally, found: Mapping[str, Estimate]) -> str:
    defined = {name: math.isfinite(found[name].value) for name in _MEANINGS if name in found}
    rows = [("quantity", "value (95% interval)" if read.images > 1 else "value", "")]
    for name, known in defined.items():
        rows.append((name, f"{found[name]:.3g}" if known else "not defined", _MEANINGS[name]))
    last = f"--json gives all {len(found)} quantities and the curves."
    if read.images == 1:
        last = f"Intervals need two images or more. {last}"
    return "\n\n".join([findings.account(read) + _light(read), findings.table(rows), last])


def _figure(
    example: Array, measured: Mapping[str, Batches], found: Mapping[str, Estimate], cores: int
) -> "Figure":
    models = {}
    for name in survey.settings()["models"]:
        samples = survey.model_samples(name, curves.log_contrast(measured))
        theirs = survey.survey(samples, survey.usual_statistics(), cores, batches=1)
        models[name] = curves.comparable(theirs, survey.quantities(theirs))
    yours = curves.comparable(measured, found)
    return among_models(example, yours, curves.haar_density(measured), models)


def _note(read: Tally) -> str:
    chosen = survey.settings()
    return (
        f"{findings.account(read)}\nBars are 95% intervals. Each model's curve comes from "
        f"{chosen['count']} samples of {chosen['size']} x {chosen['size']} pixels, scaled to the "
        "log-contrast of your images and not otherwise fitted. A Gaussian image does not fix λ."
    )
