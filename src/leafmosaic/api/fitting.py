"""Models fitted to a user's data."""

from typing import Any

from leafmosaic.api.arguments import Encoding, Random, as_config, seed_of
from leafmosaic.inference.results import NestedFit, TextureFit
from leafmosaic.io.intake import Images, Intake


def fit_texture(
    images: Images, *, encoding: Encoding = "auto", rng: Random = None, **settings: Any
) -> TextureFit:
    """Rank the models on samples of one texture, and test whether the leading ones fit.

    `images` is as for `measure_images`. `rng` draws the samples that the texture is compared with,
    and `settings` replace those of config/fit.yaml.
    """
    from leafmosaic.inference.textures.selection import rank_models
    from leafmosaic.inference.textures.settings import SMALLEST_SIDE, FitSettings

    checked, seed = FitSettings.with_defaults(as_config(settings)), seed_of(rng)
    return rank_models(Intake(images, encoding, SMALLEST_SIDE), checked, seed)


def fit_nested(
    images: Images,
    *,
    encoding: Encoding = "auto",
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
    intake = Intake(images, encoding, target.SMALLEST_SIDE)
    return fitting.fit(target.read(intake, checked.crops, encoding, grey=grey), checked, seed)
