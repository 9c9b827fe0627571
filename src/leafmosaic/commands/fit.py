"""`leafmosaic fit`: the models, ranked on samples of one texture."""

import argparse
import sys
from typing import Any

from leafmosaic import api
from leafmosaic.commands import findings, workers
from leafmosaic.fit.ranking import ModelFit, TextureFit
from leafmosaic.fit.selection import rank_models
from leafmosaic.fit.settings import SMALLEST_SIDE, FitSettings
from leafmosaic.io.intake import Intake
from leafmosaic.plot.texture import fitted_models

_SHOWN_SIDE = 384
_ROUGH = 0.6
"""The share of the largest error from which a fit is called rough."""


def run(arguments: argparse.Namespace) -> int:
    intake = Intake(arguments.images, arguments.encoding, SMALLEST_SIDE)
    findings.check_out(arguments, "fit", intake.files)
    with workers.terminate_as_interrupt():
        settings = FitSettings.with_defaults({})
        fit = rank_models(intake, settings, arguments.seed)
        if fit.read.pixels - fit.read.masked_pixels >= settings.pixels:
            print(
                f"The first {settings.pixels:,} pixels are enough, so reading stopped",
                file=sys.stderr,
            )
        record = _record(fit)
        if arguments.out:
            texture = fit.example[:_SHOWN_SIDE, :_SHOWN_SIDE]
            samples = [
                api.sample(each.model, texture.shape, rng=arguments.seed, **each.parameters)
                for each in fit.ranking
            ]
            figure, note = fitted_models(fit, texture, samples), findings.account(fit.read)
            findings.write(arguments.out, "fit", figure, _verdict(fit), note, record)
    print(findings.as_json(record) if arguments.json else _text(fit))
    return 0


def _command(fit: TextureFit, model: ModelFit) -> str:
    rows, columns = fit.example.shape
    size = f"size={rows}" if rows == columns else f"size=[{rows},{columns}]"
    return model.command(size, "--out", f"{model.model}.npy")


def _record(fit: TextureFit) -> dict[str, Any]:
    ranking = [
        {
            "model": each.model,
            "parameters": each.parameters,
            "intervals": findings.intervals(each.estimates),
            "error": each.error,
            "command": _command(fit, each),
        }
        for each in fit.ranking
    ]
    verdict = {"fits": fit.fits, "objection": fit.objection, "rivals": fit.rivals}
    return findings.record(fit.read) | verdict | {"ranking": ranking}


def _verdict(fit: TextureFit) -> str:
    if not fit.fits:
        return f"None of the models fits: {fit.objection}."
    doubt = f" It is hard to tell from {', '.join(fit.rivals)}." if fit.rivals else ""
    rough = ", which fits only roughly" if fit.best.error > _ROUGH * fit.largest_error else ""
    return f"The best model is {fit.best.model}{rough}.{doubt}"


def _text(fit: TextureFit) -> str:
    rows = [("model", "error", "geometry (95% interval)")]
    for each in fit.ranking:
        keys = (f"{key} {found:.3g}" for key, found in each.estimates.items())
        rows.append((each.model, f"{each.error:.2f}", ", ".join(keys)))
    subject = "it" if fit.fits else "the nearest"
    return "\n\n".join(
        [
            findings.account(fit.read),
            findings.table(rows),
            f"{_verdict(fit)}\nTo draw {subject}:\n{_command(fit, fit.best)}",
        ]
    )
