"""`leafmosaic fit`: the models, ranked on samples of one texture."""

import argparse
import importlib
import sys
from typing import Any

import numpy as np

from leafmosaic._shared.errors import InputError
from leafmosaic.cli import findings, process_pool
from leafmosaic.inference.cascade_fit.ranking import fit_series
from leafmosaic.inference.cascade_fit.result import CascadeFit
from leafmosaic.inference.results import ModelFit, TextureFit, as_typed
from leafmosaic.inference.simulation.ranking import chosen
from leafmosaic.inference.textures.selection import rank_models
from leafmosaic.inference.textures.settings import SMALLEST_SIDE, FitSettings
from leafmosaic.io.intake import Intake
from leafmosaic.io.table_options import TableOptions
from leafmosaic.plot import style
from leafmosaic.plot.cascade_fit import fitted_cascade
from leafmosaic.plot.texture import fitted_models

_NESTED = "nested_leaves"
_NOUNS = {1: "signal", 2: "image", 3: "volume"}
_SHOWN_SIDE = 384
_ROUGH = 0.1
"""The p-value below which a fit is called rough."""
_FITS = {True: "yes", False: "no", None: "not tested"}


@process_pool.terminate_as_interrupt()
def run(arguments: argparse.Namespace) -> int:
    names = list(dict.fromkeys(arguments.model or []))
    if arguments.kind != "signal" and (arguments.column or arguments.decimal):
        raise InputError("--column and --decimal are for --kind signal")
    if _NESTED in names and arguments.kind == "image":
        if len(names) > 1:
            raise InputError(f"--model {_NESTED} is fitted alone: it is not ranked with others")
        return importlib.import_module("leafmosaic.cli.fit_nested").run(arguments)
    if arguments.grey:
        raise InputError(f"--grey is for --model {_NESTED}: the other models are always grey")
    values = {"models": names, "finalists": len(names)} if names else {}
    fit, most = (_fit_images if arguments.kind == "image" else _fit_series)(arguments, values)
    if fit.read.pixels - fit.read.masked_pixels >= most:
        print(f"The first {most:,} pixels are enough, so reading stopped", file=sys.stderr)
    record = _record(fit)
    if arguments.out:
        with style.applied():
            figure = _figure(fit, np.random.default_rng(arguments.seed))
            note = "\n".join([_account(fit), *_caveats(fit)])
            findings.write(arguments.out, "fit", figure, _verdict(fit), note, record)
    print(findings.as_json(record) if arguments.json else _text(fit))
    return 0


def _fit_images(arguments: argparse.Namespace, values: dict[str, Any]) -> tuple[TextureFit, int]:
    """The fit, and the most pixels that it reads."""
    settings, own = chosen(values, has_folders=bool(arguments.config_dir))
    intake = Intake(arguments.images, arguments.encoding, SMALLEST_SIDE, arguments.ignore)
    findings.check_out(arguments, "fit", intake.files)
    return rank_models(intake, settings, arguments.seed, own), settings.pixels


def _fit_series(arguments: argparse.Namespace, values: dict[str, Any]) -> tuple[TextureFit, int]:
    findings.check_out(arguments, "fit", arguments.images)
    options = TableOptions(column=arguments.column, decimal=arguments.decimal)
    given = arguments.images, arguments.kind, arguments.encoding, options, arguments.ignore
    return fit_series(*given, values, arguments.seed), FitSettings.with_defaults({}).pixels


def _figure(fit: TextureFit, rng: np.random.Generator) -> style.Figure:
    if len(fit.ranking) == 1 and isinstance(fit.best, CascadeFit):
        return fitted_cascade(fit.best, fit.example, rng)
    texture = fit.example[:_SHOWN_SIDE, :_SHOWN_SIDE]
    return fitted_models(fit, texture, [each.draw(texture.shape, rng) for each in fit.ranking])


def _account(fit: TextureFit) -> str:
    account, noun = findings.account(fit.read), _NOUNS[fit.example.ndim]
    counts, rest = account.split("\n", 1)
    if noun != "image":
        counts = counts.replace("image", noun).replace("pixel", "value")
    return f"{counts}\n{rest}"


def _command(fit: TextureFit, model: ModelFit) -> str:
    sides = fit.example.shape
    size = f"size={sides[0] if len(set(sides)) == 1 else as_typed(sides)}"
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
        | (each.record() if isinstance(each, CascadeFit) else {})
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
    return "\n\n".join([_account(fit), findings.table(rows), "\n".join(closing)])
