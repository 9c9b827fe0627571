"""`leafmosaic fit`: the models, ranked on samples of one texture."""

import argparse
import importlib
import sys
from typing import Any

import numpy as np

from leafmosaic._shared.errors import InputError
from leafmosaic.cli import findings, process_pool
from leafmosaic.inference.results import ModelFit, TextureFit
from leafmosaic.inference.simulation.ranking import chosen
from leafmosaic.inference.textures.selection import rank_models
from leafmosaic.inference.textures.settings import SMALLEST_SIDE
from leafmosaic.io.intake import Intake
from leafmosaic.plot import style
from leafmosaic.plot.texture import fitted_models

_NESTED = "nested_leaves"
_SHOWN_SIDE = 384
_ROUGH = 0.1
"""The p-value below which a fit is called rough."""
_FITS = {True: "yes", False: "no", None: "not tested"}


@process_pool.terminate_as_interrupt()
def run(arguments: argparse.Namespace) -> int:
    names = list(dict.fromkeys(arguments.model or []))
    if _NESTED in names:
        if len(names) > 1:
            raise InputError(f"--model {_NESTED} is fitted alone: it is not ranked with others")
        return importlib.import_module("leafmosaic.cli.fit_nested").run(arguments)
    if arguments.grey:
        raise InputError(f"--grey is for --model {_NESTED}: the other models are always grey")
    values = {"models": names, "finalists": len(names)} if names else {}
    settings, own = chosen(values, has_folders=bool(arguments.config_dir))
    intake = Intake(arguments.images, arguments.encoding, SMALLEST_SIDE, arguments.ignore)
    findings.check_out(arguments, "fit", intake.files)
    fit = rank_models(intake, settings, arguments.seed, own)
    if fit.read.pixels - fit.read.masked_pixels >= settings.pixels:
        print(
            f"The first {settings.pixels:,} pixels are enough, so reading stopped", file=sys.stderr
        )
    record = _record(fit)
    if arguments.out:
        texture = fit.example[:_SHOWN_SIDE, :_SHOWN_SIDE]
        rng = np.random.default_rng(arguments.seed)
        samples = [each.draw(texture.shape, rng) for each in fit.ranking]
        with style.applied():
            figure, note = (
                fitted_models(fit, texture, samples),
                "\n".join([findings.account(fit.read), *_caveats(fit)]),
            )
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
            "bounds": {key: found.bound for key, found in each.estimates.items() if found.bound},
            "blur": each.blur,
            "noise": each.noise,
            "error": each.error,
            "p_value": each.p_value,
            "fits": each.fits,
            "command": _command(fit, each),
        }
        for each in fit.ranking
    ]
    verdict = {"fits": fit.fits, "objection": fit.objection, "rivals": fit.rivals}
    return findings.record(fit.read) | verdict | {"notes": fit.notes, "ranking": ranking}


def _verdict(fit: TextureFit) -> str:
    if not fit.fits:
        return f"None of the models fits: {fit.objection}."
    doubt = f" It is hard to tell from {', '.join(fit.rivals)}." if fit.rivals else ""
    rough = ", which fits only roughly" if fit.best.p_value < _ROUGH else ""
    return f"The best model is {fit.best.model}{rough}.{doubt}"


def _caveats(fit: TextureFit) -> list[str]:
    """The notes that the account of the images does not hold."""
    account = findings.account(fit.read)
    return [f"{note.rstrip('.')}." for note in fit.notes if note not in account]


def _text(fit: TextureFit) -> str:
    rows = [("model", "error", "p", "fits", "geometry (95% interval)")]
    for each in fit.ranking:
        keys = (f"{key} {found:.3g}" for key, found in each.estimates.items())
        p_value = "" if each.fits is None else f"{each.p_value:.3f}"
        rows.append((each.model, f"{each.error:.2f}", p_value, _FITS[each.fits], ", ".join(keys)))
    camera = f", and follows a Gaussian blur of {fit.best.blur:.2f} pixels" * bool(fit.best.blur)
    noise = f"The noise has standard deviation {fit.best.noise:.2g}{camera}."
    closing = [
        _verdict(fit),
        *_caveats(fit),
        *[noise] * bool(fit.best.noise or fit.best.blur),
        f"To draw {'it' if fit.fits else 'the nearest'}:",
        _command(fit, fit.best),
    ]
    return "\n\n".join([findings.account(fit.read), findings.table(rows), "\n".join(closing)])
