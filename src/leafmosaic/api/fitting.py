"""Models fitted to a user's data."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.api.arguments import Encoding, Random, as_config, seed_of
from leafmosaic.inference.results import NestedFit, TextureFit
from leafmosaic.io.intake import Images, Intake
from leafmosaic.io.named_values import Named
from leafmosaic.io.table_options import TableOptions

Folder = str | os.PathLike[str]


def fit_texture(
    images: Images,
    *,
    kind: Literal["image", "signal", "volume"] = "image",
    encoding: Encoding = "auto",
    ignore: Named = None,
    column: str | int | None = None,
    decimal: str | None = None,
    rng: Random = None,
    config_dir: Folder | Sequence[Folder] | None = None,
    free: Mapping[str, Sequence[float]] | None = None,
    search: Mapping[str, Any] | None = None,
    **settings: Any,
) -> TextureFit:
    """Rank the models on samples of one texture, and test whether the leading ones fit.

    `images` and `ignore` are as for `measure_images`. `rng` draws the samples that the texture is
    compared with, and `settings` replace those of config/fit.yaml.

    Its `models` may be your own: names from `config_dir`, which `sample` then knows too, or
    subclasses or instances of `Sampler`. `free` gives their free keys as {key: (low, high)}, in
    place of a file's `_fit_`, and `search` replaces keys of config/own_fit.yaml.

    With another `kind`, the data are as for `measure_signals`, which explains `column` and
    `decimal`, or for `measure_volumes`. Their one model is the cascade.
    """
    from leafmosaic.inference.cascade_fit.ranking import fit_series
    from leafmosaic.inference.simulation.ranking import chosen
    from leafmosaic.inference.textures.selection import rank_models
    from leafmosaic.inference.textures.settings import SMALLEST_SIDE

    if kind != "signal" and (column is not None or decimal is not None):
        raise InputError('column and decimal are for kind="signal"')
    if kind != "image":
        if config_dir is not None or free is not None or search is not None:
            raise InputError("your own models are fitted to images alone")
        options = TableOptions(column=column, decimal=decimal)
        return fit_series(
            images, kind, encoding, options, ignore, as_config(settings), seed_of(rng)
        )
    if config_dir is not None:
        folders = [config_dir] if isinstance(config_dir, str | os.PathLike) else config_dir
        catalog.use_config_dirs(os.fspath(folder) for folder in folders)
    ranges = as_config(free) if isinstance(free, Mapping) else free
    checked, own = chosen(
        as_config(settings), has_folders=bool(config_dir), free=ranges, search=search
    )
    return rank_models(Intake(images, encoding, SMALLEST_SIDE, ignore), checked, seed_of(rng), own)


def fit_nested(
    images: Images,
    *,
    encoding: Encoding = "auto",
    ignore: Named = None,
    grey: bool = False,
    rng: Random = None,
    **settings: Any,
) -> NestedFit:
    """Fit `nested_leaves` to photographs, which takes a few minutes.

    `images` is as for `measure_images`. If most are in colour, so is the fit, unless `grey`.
    `rng` draws the model's images, and `settings` replace those of config/nested_fit.yaml.
    """
    from leafmosaic.inference.nested import fitting, target

    checked, seed = fitting.NestedSettings.with_defaults(as_config(settings)), seed_of(rng)
    intake = Intake(images, encoding, target.SMALLEST_SIDE, ignore)
    return fitting.fit(target.read(intake, checked.crops, encoding, grey=grey), checked, seed)
